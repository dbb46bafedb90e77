"""What each paint is called on a printed sheet, so that no two can look alike."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence

from paintmix.core.names import printable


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
    """Drop the words that most other paints share, the earliest first, until the rest fits."""
    kept = list(range(len(words)))
    while len(" ".join(words[i] for i in kept)) > most and len(kept) > 1:
        kept.remove(max(kept, key=lambda i: sharers[words[i]]))
    # Each gap is marked where it is, or "Phthalo Blue Green Shade" could pass for a green.
    text = " ".join(words[i] if i == 0 or i - 1 in kept else f"…{words[i]}" for i in kept)
    if len(kept) == 1 and len(text) > most + 1:
        return f"{text[: most // 2]}…{text[-(most // 2) :]}"
    return text if len(words) - 1 in kept else f"{text}…"
