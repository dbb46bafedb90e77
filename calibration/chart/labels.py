"""What each paint is called on a printed sheet, so that no two can look alike."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence

from paintmix.core.names import printable

#: The letters that an abbreviated word keeps.
_ABBREVIATED = 3


def short_labels(names: Sequence[str], most: int, can_print: Callable[[str], bool]) -> dict[str, str]:
    """Each paint's number, and as much of its name as fits in `most` characters. Words that tell it apart go last."""
    words = {name: printable(name).split() for name in names}
    sharers = Counter(word for own in words.values() for word in set(own))
    labels = {}
    for number, name in enumerate(names, 1):
        text = _shortened(words[name], sharers, most) if can_print(printable(name)) else "(see the checklist)"
        labels[name] = f"#{number} {text}"
    return labels


def _shortened(words: list[str], sharers: Counter[str], most: int) -> str:
    """Drop a maker's name, then abbreviate as a tube does, then drop the words that most other paints share."""
    kept, paints = dict(enumerate(words)), max(sharers.values())
    while len(" ".join(kept.values())) > most and len(kept) > 1:
        commonest = max(kept, key=lambda i: sharers[words[i]])
        longest = max(kept, key=lambda i: len(kept[i]))
        is_a_makers = sharers[words[commonest]] == paints > 1 and commonest == min(kept) and len(kept) > 3
        if len(kept[longest]) > _ABBREVIATED + 1 and not is_a_makers:
            kept[longest] = f"{kept[longest][:_ABBREVIATED]}."
        else:
            del kept[commonest]
    # Each gap is marked where it is, or "Phthalo Blue Green Shade" could pass for a green.
    text = " ".join(word if i == 0 or i - 1 in kept else f"…{word}" for i, word in kept.items())
    if len(kept) == 1 and len(text) > most + 1:
        return f"{text[: most // 2]}…{text[-(most // 2) :]}"
    return text if len(words) - 1 in kept else f"{text}…"
