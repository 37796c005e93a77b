"""Styled lines as words, ready to be measured in any look."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, batched, groupby, pairwise
import re
from typing import NamedTuple
import unicodedata

from ..colors import Rgb
from ..scene import Align
from . import pixel_face
from .breaks import SPACES, word_starts
from .fonts import Choice
from .looks import LARGE, PIXEL_SIZE, SMALLEST_OUTLINE, Look, Reach
from .markup import Line
from .segments import graphemes, levels
from .typefaces import Face, Phrase
from .typesetter import Typesetter

# One-bit emoji have no variants, skin tones, genders, key caps or flags.
_DECORATION = re.compile(
    "\u200d[\u2640\u2642]"
    "|[\u034f\u20e3\ufe00-\ufe0f\U0001f3fb-\U0001f3ff\U000e0000-\U000e01ef]"
)
_FLAG_LETTERS = {0x1F1E6 + offset: ord("A") + offset for offset in range(26)}
_READABLE_WIDE, _READABLE_STACKED = 12, 14
_CONTEXT = 4
# A phrase is set in one go, so this bounds the work done before a text is refused.
_LONGEST_PHRASE = 24


class Style(NamedTuple):
    """How a span is drawn. Without a size it takes the one being tried."""

    color: Rgb
    size: int | None
    font: Choice


class Piece(NamedTuple):
    """A phrase in its style, with its level of writing direction."""

    phrase: Phrase
    style: Style
    level: int


class Word(NamedTuple):
    """What stays on one row, and the spaces after it."""

    pieces: list[Piece]
    spaces: list[Piece]


@dataclass(frozen=True, slots=True)
class Paragraph:
    """Words in reading order."""

    words: list[Word]
    align: Align
    right_to_left: bool
    reordered: bool
    """Some of it is written from right to left."""
    own_sizes: frozenset[int]
    """Those of the spans that do not take the size being tried."""


def paragraph(line: Line, setter: Typesetter, tallest: int | None) -> Paragraph:
    """Split a line. Its spans' sizes are cut down to the tallest, or else ignored."""
    text = ""
    styles: list[Style] = []
    for span in line.spans:
        text += _DECORATION.sub("", span.text).translate(_FLAG_LETTERS)
        size = span.size and tallest and min(span.size, tallest)
        style = Style(span.color, size, setter.font(span.font))
        styles += [style] * (len(text) - len(styles))
    directions, right_to_left = levels(text)
    kinds = list(zip(styles, directions, strict=True))
    words = []
    first = len(text) - len(text.lstrip(SPACES))
    for start, end in pairwise([first, *word_starts(text), len(text)]):
        if stop := len(text[start:end].rstrip(SPACES)):
            stop += start
            pieces = _pieces(text[start:stop], kinds[start:stop])
            words.append(Word([*pieces], [*_pieces(text[stop:end], kinds[stop:end])]))
    sizes = frozenset(style.size for style in {*styles} if style.size)
    return Paragraph(words, line.align, right_to_left, any(directions), sizes)


def _pieces(text: str, kinds: list[tuple[Style, int]]) -> Iterator[Piece]:
    if 0 < len(text) <= _LONGEST_PHRASE and kinds.count(kinds[0]) == len(kinds):
        style, level = kinds[0]
        yield Piece(Phrase(text, level % 2 == 1), style, level)
        return
    start = 0
    for (style, level), same in groupby(kinds):
        part = text[start : start + len([*same])]
        parts = [part]
        if len(part) > _LONGEST_PHRASE:
            parts = [
                *map("".join, batched(letters(part), _LONGEST_PHRASE, strict=False))
            ]
        for end in accumulate(map(len, parts), initial=start):
            if end > start:
                before = text[max(start - _CONTEXT, 0) : start]
                after = text[end : end + _CONTEXT]
                phrase = Phrase(text[start:end], level % 2 == 1, before, after)
                yield Piece(phrase, style, level)
                start = end


def letters(text: str) -> list[str]:
    """Return the least parts that can be shaped by themselves."""
    parts: list[str] = []
    for grapheme in graphemes(text):
        if parts and unicodedata.category(grapheme[0])[0] == "M":
            parts[-1] += grapheme
        else:
            parts.append(grapheme)
    return parts


class _Needs(NamedTuple):
    smallest: int
    """Below this size the character turns to noise."""
    pixel: bool
    reach: Reach


@lru_cache(4096)
def _needs(character: str) -> _Needs:
    kind = unicodedata.category(character)
    if kind[0] not in "LMN":
        return _Needs(PIXEL_SIZE, pixel=True, reach=Reach.FLAT)
    if pixel_face.reads_well(character):
        reach = Reach.DESCENDERS if pixel_face.descends(character) else Reach.FLAT
        if kind == "Lu" and unicodedata.normalize("NFD", character)[1:]:
            reach = Reach.ACCENTS
        return _Needs(PIXEL_SIZE, pixel=True, reach=reach)
    if unicodedata.east_asian_width(character) in "WFH":
        return _Needs(_READABLE_WIDE, pixel=True, reach=Reach.FLAT)
    if (plain := unicodedata.normalize("NFKC", character)) != character:
        return _needs(plain[0])
    smallest = _READABLE_STACKED if kind in {"Lo", "Mn", "Mc"} else SMALLEST_OUTLINE
    return _Needs(smallest, pixel=False, reach=Reach.ACCENTS)


def look_for(characters: Iterable[str]) -> Look:
    """Return the face and the reach that suit characters, at their least size."""
    needs = {*map(_needs, characters)}
    return Look(
        max((need.smallest for need in needs), default=PIXEL_SIZE),
        reach=max((need.reach for need in needs), default=Reach.FLAT),
        outlines_from=LARGE if all(n.pixel for n in needs) else SMALLEST_OUTLINE,
    )


def smallest_look(paragraphs: Sequence[Paragraph]) -> tuple[Look, list[int]]:
    """Return the least look that reads, and the heights of the pixel fonts in use."""
    pieces = [piece for each in paragraphs for w in each.words for piece in w.pieces]
    look = look_for({*"".join([piece.phrase.text for piece in pieces])})
    free = [piece for piece in pieces if piece.style.size is None]
    fonts = {piece.style.font for piece in free}
    grids = [g for f in fonts if isinstance(f, Face) and (g := f.grid(look.reach))]
    if len(free) < len(pieces):
        size = look_for({*"".join([piece.phrase.text for piece in free])}).size
        look = look._replace(size=size)
    return look._replace(size=max([look.size, *grids])), grids
