"""The tubes of an inventory: read from a line, given the library's colours, and told from their namesakes."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from paintmix import limits
from paintmix.color.notation import from_notation
from paintmix.errors import PaintmixError, quote_value, quote_values
from paintmix.names import name_key
from paintmix.paints.palette import Paint, Palette, make_paint
from paintmix.pigments.identify import is_thinner, is_water, tie_note, tie_notes, with_library_color
from paintmix.pigments.library import MEDIUM, find_pigment
from paintmix.pigments.marks import marks_in_label
from paintmix.pigments.search import did_you_mean
from paintmix.pigments.spelling import codes_in, words_of

from .bad_rows import BadRows
from .disk import errors_at, warn
from .rows import Row
from .shapes import labelled_colors

_HEX = re.compile(r"(?<![^\s,;:=(\[–—-])#[0-9a-f]{6}(?!\w)", re.IGNORECASE)
_CODE_START = re.compile(r"(?<=[\s,;:(\[])[PN]", re.IGNORECASE)
#: The most tubes that a note names.
_MOST_NAMED = 100
#: The most unknown tubes for which the nearest name is offered.
_MOST_HINTS = 10


class ListedTube(NamedTuple):
    """A paint as a file gives it, its place there, and its maker, range and product code, best first.

    `wants_color` is set where the file gives no colour, and does not say that none is known.
    """

    place: str
    paint: Paint
    qualifiers: tuple[str, ...] = ()
    wants_color: bool = False


def is_codes(text: str) -> bool:
    """Whether a text holds Colour Index codes and nothing else."""
    return bool(codes_in(text)) and not words_of(text) - {"and", "ci"}


def is_known(label: str) -> bool:
    """Whether a label alone says what a tube's colour is."""
    return len(label) <= limits.NAME_LENGTH and with_library_color(Paint(label)).rgb is not None


def with_codes_apart(paint: Paint) -> Paint:
    """ "Sap Green (PG7, PY110)" as a name and its codes. A name such as "Phthalo Blue (PB15:3)" stays whole."""
    label = paint.label
    at = next((match.start() for match in _CODE_START.finditer(label) if is_codes(label[match.start() :])), 0)
    before = label[:at]
    codes = label[at:].rstrip(")] ")
    name = before.rstrip(" ,;:([-–—")
    is_apart = len(codes_in(codes)) > 1 or before.rstrip().endswith((",", ";"))
    if paint.pigment is not None or not is_apart or not words_of(name) or name.count("(") != name.count(")"):
        return paint
    return paint.named(name).tied(codes)


def listed_tubes(rows: Sequence[Row], file: object, bad_rows: BadRows) -> Iterator[ListedTube]:
    """Names down the page or along one line, each perhaps followed by its codes and its colour."""
    is_apart = len(rows) > 2 and rows[1].line > rows[0].line + 1 and rows[-1].line - rows[1].line == len(rows) - 2
    if is_apart and not is_known(rows[0].cells[0]):
        warn(file, f"line {rows[0].line} stands apart, so {quote_value(rows[0].cells[0])} was taken for a title.")
        rows = rows[1:]
    for row in rows:
        place = f"line {row.line}"
        paints = []
        with bad_rows.catching(row, row.cells[0]):
            paints = _on_line(_rejoined(row.cells), is_whole_list=len(rows) == 1)
        if len(paints) > 1 and len(rows) > 1 and not all(is_known(paint.label) for paint in paints):
            raise PaintmixError(f'{place}: there are several columns and no header. Head the paints\' column "name".')
        yield from (ListedTube(place, paint, wants_color=paint.rgb is None) for paint in paints)


def _rejoined(cells: Sequence[str]) -> list[str]:
    """The cells that hold anything, where a comma in brackets divides none and a hex in the last is one of its own."""
    joined: list[str] = []
    for cell in filter(None, cells):
        if joined and joined[-1].count("(") > joined[-1].count(")"):
            joined[-1] += f", {cell}"
        else:
            joined.append(cell)
    if _HEX.search(joined[-1]) and len(found := labelled_colors(joined[-1:])) == 1:
        label, color = found[0]
        if label or len(joined) == 1:  # a colour alone is named by its hex
            joined[-1:] = [label or color, color]
    return joined


def _on_line(cells: list[str], *, is_whole_list: bool) -> list[Paint]:
    color = None
    if len(cells) > 1 and (not is_whole_list or cells[-1].startswith("#")):
        width = 3 if len(cells) > 3 and cells[-1][:1].isdigit() and len(cells[-1]) != 6 else 1
        color = from_notation(",".join(cells[-width:]), 255)
        cells = cells[:-width] if color else cells
    paints: list[Paint] = []
    for cell in cells:
        if paints and is_codes(cell) and not (is_whole_list and _is_next_paint(cell, paints[-1])):
            paints[-1] = paints[-1].tied(", ".join(filter(None, [paints[-1].pigment, cell])))
        else:
            paints.append(make_paint(cell))
    last = paints.pop()
    return [*paints, Paint(last.name, color, "", last.pigment)]


def _is_next_paint(code: str, before: Paint) -> bool:
    """Along one line, PY35 is a paint of its own after "PB29" or "Ultramarine", and is a code after "Sap Green"."""
    named = find_pigment(before.label)
    is_other = named is not None and not named.parts and codes_in(code)[0] not in named.codes
    return is_codes(before.label) or (is_other and len(codes_in(code)) == 1)


def gathered(entries: Sequence[ListedTube], file: object, *, names_suffice: bool) -> Palette:
    """The palette of a file's entries, with notes on what was assumed and on the tubes that are not known.

    With `names_suffice` no colour is sought, and a paint may not be listed twice.
    """
    limits.check(len({entry.paint for entry in entries}), limits.PALETTE_PAINTS, "paints", "Split the palette.")
    if names_suffice:
        entries = [e._replace(paint=_with_medium_tied(e.paint)) for e in entries]
        return _without_repeats(entries, list(_told_apart(entries, [e.paint for e in entries], file)), allowed=False)
    entries = [e._replace(paint=with_codes_apart(e.paint)) if e.wants_color else e for e in entries]
    entries = [e._replace(paint=_with_label_opacity(_with_medium_tied(e.paint))) for e in entries]
    paints = [with_library_color(e.paint) if e.wants_color or e.paint.pigment else e.paint for e in entries]
    paints = list(_told_apart(entries, paints, file))
    unknown = [paint for entry, paint in zip(entries, paints, strict=True) if entry.wants_color and paint.rgb is None]
    if unknown and not any(paint.rgb for paint in paints):
        raise PaintmixError(_about_unknown(unknown))
    palette = _without_repeats(entries, paints, allowed=True)
    clauses = ((paint.name, _assumed(entry.paint)) for entry, paint in zip(entries, paints, strict=True))
    notes = {f"{quote_value(name)} {clause}": None for name, clause in clauses if clause}
    if notes:
        more = f" There are {len(notes) - _MOST_NAMED} more such notes." if len(notes) > _MOST_NAMED else ""
        warn(file, ". ".join(list(notes)[:_MOST_NAMED]) + f".{more}")
    if unknown:
        warn(file, f"{_about_unknown(unknown)} The other paints were read.")
    return palette


def _with_medium_tied(paint: Paint) -> Paint:
    """Tie a pot of the kind "medium" to the library's Medium, unless it has a pigment or is water."""
    is_untied = paint.marks.kind == "medium" and paint.pigment is None and not is_water(paint)
    return paint.tied(MEDIUM.name) if is_untied else paint


def _with_label_opacity(paint: Paint) -> Paint:
    """Mark a paint with the opacity that its label states, unless a column has given one."""
    return paint.marked(opacity=paint.marks.opacity or marks_in_label(paint.label).opacity)


def _assumed(paint: Paint) -> str:
    """A paint given by name and colour alone mixes by that colour, so its name matters only if it may be a thinner."""
    is_plain = paint.rgb and not paint.pigment and not codes_in(paint.code)
    return "" if is_plain and not (is_thinner(paint) or is_thinner(Paint(paint.name))) else tie_note(paint)


def _about_unknown(paints: Sequence[Paint]) -> str:
    names = list(dict.fromkeys(paint.label for paint in paints))
    if all(any(note.code == "effect paint" for note in tie_notes(paint)) for paint in paints):
        return f'Give a colour for {quote_values(names, _MOST_NAMED)} in a "hex" column.'
    if len(names) == 1:
        return (
            f"{quote_value(names[0])} has no colour, and is no library pigment or blend.{did_you_mean(names[0])} "
            'Give the codes on its label in a "pigment" column, or its colour in a "hex" column.'
        )
    hints = [f" For {quote_value(name)}:{hint}" for name in names[:_MOST_HINTS] if (hint := did_you_mean(name))]
    return (
        f"{len(names)} tubes have no colour, and are not in the library: {quote_values(names, _MOST_NAMED)}."
        f'{"".join(hints)} Give the codes on their labels in a "pigment" column, or their colours in a "hex" column.'
    )


def _without_repeats(entries: Sequence[ListedTube], paints: Sequence[Paint], *, allowed: bool) -> Palette:
    seen: dict[str, tuple[str, Paint]] = {}
    for entry, paint in zip(entries, paints, strict=True):
        with errors_at(entry.place):
            name = paint.label
            earlier, twin = seen.setdefault(name_key(name), (entry.place, paint))
            if twin.rgb != paint.rgb:
                raise PaintmixError(f"{quote_value(name)} has a different colour at {earlier}. Rename or drop one.")
            if twin is not paint and not allowed:
                raise PaintmixError(f"{quote_value(name)} is already listed at {earlier}. Rename or drop one.")
    if not seen:
        raise PaintmixError("it holds no paints.")
    return Palette(paint for _, paint in seen.values())


def _told_apart(entries: Sequence[ListedTube], paints: Sequence[Paint], file: object) -> Iterator[Paint]:
    """Different tubes of one name, each with its maker, its range or its codes after that name."""
    namesakes: dict[str, list[ListedTube]] = {}
    for entry in entries:
        namesakes.setdefault(name_key(entry.paint.label), []).append(entry)
    suffixes = {key: _suffixes(group) for key, group in namesakes.items() if len(set(map(_identity, group))) > 1}
    renamed = []
    for entry, paint in zip(entries, paints, strict=True):
        suffix = suffixes.get(name_key(entry.paint.label), {}).get(entry)
        if suffix:
            renamed.append(f"{paint.name} ({suffix})")
        yield paint.named(renamed[-1]) if suffix else paint
    if renamed:
        warn(file, f"paints of one name were told apart, as {quote_values(renamed, 2)}.")


def _pigments(entry: ListedTube) -> str:
    stated = entry.paint.pigment or ""
    return ", ".join(codes_in(stated)) or stated


def _identity(entry: ListedTube) -> tuple[object, ...]:
    """What makes two entries one tube: their pigments, and their colour or else their maker and range."""
    return frozenset(_pigments(entry).split(", ")), entry.paint.rgb or tuple(map(name_key, entry.qualifiers))


def _suffixes(group: list[ListedTube]) -> dict[ListedTube, str]:
    """The least that tells these tubes apart: one qualifier, all of them, their pigments, or at last their places."""

    def tells(option: Sequence[str]) -> bool:
        tubes = {(name_key(suffix), _identity(entry)) for suffix, entry in zip(option, group, strict=True)}
        return len(tubes) == len({suffix for suffix, _ in tubes})

    options = [*zip(*(entry.qualifiers for entry in group), strict=True)]
    options.append(tuple(", ".join(filter(None, entry.qualifiers)) for entry in group))
    # Of tubes that differ in their pigments, or that have no colours, one may keep the bare name.
    partial = [tuple(map(_pigments, group))]
    if not any(entry.paint.rgb for entry in group):
        partial += [*options, tuple(", ".join(filter(None, (*e.qualifiers, _pigments(e)))) for e in group)]
    best = next(filter(tells, [*filter(all, options), *partial]), None)
    if best is not None:
        return dict(zip(group, best, strict=True))
    return {entry: entry.place for entry in group} if group[0].qualifiers else {}
