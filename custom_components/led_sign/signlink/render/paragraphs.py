"""Styled lines as words of clusters, ready to be measured at any size."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple
import unicodedata

from ..colors import Rgb
from ..scene import Align
from . import arabic, bidi, clusters, packaged
from .glyphs import Glyphs
from .markup import Line
from .typefaces import PIXEL_SIZE, Face

_READABLE_OUTLINE = 12
_READABLE_STACKED = 14


class Style(NamedTuple):
    """How a span is drawn. Without a size it takes the one being tried."""

    color: Rgb
    size: int | None
    face: Face | None


class Letter(NamedTuple):
    """A cluster in its style, with its level of writing direction."""

    cluster: str
    style: Style
    level: int


@dataclass(frozen=True, slots=True)
class Paragraph:
    """Words in reading order, each with the spaces after it."""

    words: list[list[Letter]]
    align: Align
    right_to_left: bool
    reordered: bool
    """Some of it is written from right to left."""


def paragraph(line: Line, glyphs: Glyphs, tallest: int) -> Paragraph:
    """Shape a line. Sizes are cut down to the tallest that there is room for."""
    pieces: list[str] = []
    styles: list[Style] = []
    for span in line.spans:
        size = span.size and min(span.size, tallest)
        pieces += clusters.split(span.text)
        style = Style(span.color, size, glyphs.face(span.font))
        styles += [style] * (len(pieces) - len(styles))
    bases = "".join([piece[0] for piece in pieces])
    levels, right_to_left = bidi.levels(bases)
    words: list[list[Letter]] = []
    for cluster, style, level, (before, base) in zip(
        arabic.join(pieces), styles, levels, pairwise(f" {bases}"), strict=True
    ):
        if not words or clusters.may_break(before, base):
            words.append([])
        if cluster:
            shown = cluster.translate(bidi.MIRRORED) if level % 2 else cluster
            words[-1].append(Letter(shown, style, level))
    return Paragraph(words, line.align, right_to_left, any(levels))


@lru_cache(4096)
def _readable(cluster: str) -> int:
    parts = unicodedata.normalize("NFD", cluster)
    if unicodedata.category(parts[0]) in {"Zs", "Cf"} or (
        packaged.PIXEL.has(parts[0]) and not parts[2:]
    ):
        return PIXEL_SIZE
    if unicodedata.category(parts[0]) != "Lo" and not parts[2:]:
        return PIXEL_SIZE if unicodedata.category(parts[0])[0] in "PS" else 11
    wide = unicodedata.east_asian_width(parts[0]) == "W"
    return _READABLE_OUTLINE if wide else _READABLE_STACKED


def smallest_readable(paragraphs: Sequence[Paragraph]) -> int:
    """Return the size below which some script in the text turns to noise."""
    used = {
        letter.cluster
        for each in paragraphs
        for word in each.words
        for letter in word
        if letter.style.size is None
    }
    return max(map(_readable, used), default=PIXEL_SIZE)
