"""Graphemes and writing directions, from packages that are imported on first use."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from itertools import accumulate, groupby
import re
import unicodedata

from .typefaces import dispensable

_TURNING = frozenset({"R", "AL", "AN", "RLE", "RLO", "RLI"})


@cache
def _grapheme_finder() -> Callable[[str], list[str]]:
    with dispensable("the package regex"):
        import regex  # noqa: PLC0415 - slow, and may be missing

        return regex.compile(r"\X").findall
    return list


def graphemes(text: str) -> list[str]:
    """Return what a reader takes for one character each."""
    if text.isascii() and text.isprintable():
        return list(text)
    return _grapheme_finder()(text)


@cache
def _bidi() -> tuple[Callable[[str], object], Mapping[int, str]] | None:
    with dispensable("the package python-bidi"):
        from bidi import get_display  # noqa: PLC0415 - slow, and may be missing
        from bidi.mirror import MIRRORED  # noqa: PLC0415

        return lambda text: get_display(text, debug=True), str.maketrans(MIRRORED)
    return None


def levels(text: str) -> tuple[list[int], bool]:
    """Return each character's level, odd for right to left, and if the whole is so."""
    if text.isascii() or _TURNING.isdisjoint(map(unicodedata.bidirectional, text)):
        return [0] * len(text), False
    if not (bidi := _bidi()):
        # Good enough for plain words: all but Latin letters and digits are turned.
        return [1 + (each.isascii() and each.isalnum()) for each in text], True
    # Only this report has the levels: one for each byte, then the paragraph's.
    found = re.findall(r"Level\(\n *(\d+)", str(bidi[0](text)))
    starts = accumulate((len(each.encode()) for each in text[:-1]), initial=0)
    return [int(found[start]) for start in starts], found[-1] == "1"


def mirrored(text: str) -> str:
    """Turn brackets and the like round, for a face that has no shaper."""
    bidi = _bidi()
    return text.translate(bidi[1]) if bidi else text


def visual_order[T](items: Sequence[T], item_levels: Sequence[int]) -> list[T]:
    """Return one row's items from left to right."""
    pairs = list(zip(item_levels, items, strict=True))
    for lowest in range(max(item_levels, default=0), 0, -1):
        runs = groupby(pairs, key=lambda pair: pair[0] >= lowest)
        pairs = [pair for turn, run in runs for pair in list(run)[:: -1 if turn else 1]]
    return [item for _, item in pairs]
