"""Sets an outline font on a coarse grid of LEDs.

The shaper says which glyphs to draw and how they lie. Hinting then changes their
widths, so each is placed by its neighbour's ink: a join stays closed, a gap open.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache
from typing import NamedTuple
import unicodedata

from .bitmaps import Ink, squeezed
from .font import Bounds, Font, Shaped
from .looks import PIXEL_SIZE, Look, Reach, Width
from .typefaces import Cache, Face, Phrase, Run

_EMS = {Reach.FLAT: 1.22, Reach.DESCENDERS: 0.98, Reach.ACCENTS: 0.86}
_THIN, _USUAL, _HEAVY = 400, 600, 700
_EVEN_BELOW = 24
_MOST_MARKS = 6
_FURTHEST_NUDGE = 3
_CACHE_BYTES = 1024 * 1024


class Spacing(Enum):
    """What decides the room between two glyphs."""

    EVEN = auto()
    """The same gap after each at small sizes, where rounded bearings are uneven."""
    JOINED = auto()
    """What touches in the design touches on the sign."""
    SQUARE = auto()
    """For shapes that fill the line's height and ignore its baseline."""


@dataclass(frozen=True, slots=True)
class Cut:
    """How a font is set in a line. Lengths are shares of the line's height."""

    em: float | None = None
    """None makes the letters as large as the text's reach allows."""
    descent: float | None = None
    spacing: Spacing = Spacing.EVEN
    thin_up_to: int = 12
    """The em up to which stems stay one pixel wide, so that loops stay open."""
    clear_marks: bool = True
    """Marks float beside their letter, rather than grow out of it."""
    variable: bool = True
    flat_em: float | None = None
    """For a line with neither descenders nor accents."""


class _Setting(NamedTuple):
    font: Font
    em: int
    above: int
    below: int

    def pixels(self, units: float) -> float:
        return units * self.em / self.font.units


class _Letter(NamedTuple):
    """A glyph with its marks."""

    base: Shaped
    bounds: Bounds
    ink: Ink
    body: Ink
    """Without the marks."""


def _clusters(shaped: list[Shaped], *, right_to_left: bool) -> list[list[Shaped]]:
    """Return each glyph with the marks that sit on it, from left to right."""
    step = -1 if right_to_left else 1
    clusters: list[list[Shaped]] = []
    for each in shaped[::step]:
        if each.advance or not clusters:
            clusters.append([each])
        elif each.glyph and len(clusters[-1]) <= _MOST_MARKS:
            clusters[-1].append(each)
    return clusters[::step]


class OutlineFace(Face):
    """A font that can be drawn at any size."""

    def __init__(self, opener: Callable[[int | None], Font], cut: Cut) -> None:
        """Take what opens the font at a weight, and open it once."""
        self._font, self._cut = cache(opener), cut
        self._any_weight = self._font(_USUAL if cut.variable else None)
        self._inks: Cache[object, tuple[Ink, Ink]] = Cache(_CACHE_BYTES)

    def has(self, character: str) -> bool:
        """Look in the font's character map."""
        return bool(self._any_weight.glyph(character))

    def run(self, phrase: Phrase, look: Look) -> Run:
        """Shape the phrase, and place its letters."""
        setting = self._setting(look)
        shaped = setting.font.shape(phrase)
        letters = [
            self._letter(cluster, setting)
            for cluster in _clusters(shaped, right_to_left=phrase.right_to_left)
        ]
        shapes = tuple(self._place(letters, setting, look))
        if not shapes:
            return Run((), 0, 0)
        boxes = [
            (x + edge, x + edge + width)
            for (x, _), letter in zip(shapes, letters, strict=True)
            for edge, width in (
                self._box(letter, setting, look),
                (letter.ink.left, letter.ink.image.width),
            )
        ]
        left, right = min(box[0] for box in boxes), max(box[1] for box in boxes)
        neighbour = phrase.before if phrase.right_to_left else phrase.after
        last = letters[-1].bounds
        joins = self._cut.spacing is Spacing.JOINED and last.right >= last.advance
        gap = 0 if neighbour and joins else look.gap
        return Run(
            tuple((x - left, ink) for x, ink in shapes),
            right - left + gap,
            gap,
            setting.below,
            square=self._cut.spacing is Spacing.SQUARE,
        )

    def _setting(self, look: Look) -> _Setting:
        cut = self._cut
        share = cut.em or _EMS[look.reach]
        below = look.descent if cut.descent is None else round(look.size * cut.descent)
        if cut.flat_em and look.reach is Reach.FLAT:
            share, below = cut.flat_em, look.descent
        em = max(round(look.size * share), PIXEL_SIZE - 1)
        weight = _HEAVY if look.heavy else _USUAL
        if em <= cut.thin_up_to or look.width < Width.BOLD:
            weight = _THIN
        font = self._font(weight if cut.variable else None)
        return _Setting(font, em, look.size - below, below)

    def _letter(self, cluster: list[Shaped], setting: _Setting) -> _Letter:
        base, *marks = cluster
        key = (
            setting,
            base.glyph,
            base.y,
            *((m.glyph, m.x - base.x, m.y) for m in marks),
        )
        if not (inks := self._inks.get(key)):
            ink = body = self._raised(base, setting)
            for mark in marks:
                ink = self._with_mark(ink, body, base, mark, setting)
            inks = self._fitted(ink, setting), body
            self._inks.keep(key, inks, ink.area + body.area)
        return _Letter(base, setting.font.bounds(base.glyph), *inks)

    @staticmethod
    def _raised(glyph: Shaped, setting: _Setting) -> Ink:
        ink = setting.font.ink(glyph.glyph, setting.em)
        return replace(ink, top=ink.top - round(setting.pixels(glyph.y)))

    def _with_mark(
        self, ink: Ink, body: Ink, base: Shaped, mark: Shaped, setting: _Setting
    ) -> Ink:
        drawn = self._raised(mark, setting)
        if not drawn.area:
            return ink
        under, over = setting.font.bounds(base.glyph), setting.font.bounds(mark.glyph)
        apart = (
            mark.x - base.x + (over.left + over.right - under.left - under.right) / 2
        )
        centre = (body.left + body.right) / 2 + setting.pixels(apart)
        drawn = replace(drawn, left=round(centre - drawn.image.width / 2))
        if self._cut.clear_marks and ink.area:
            away = -1 if drawn.top + drawn.bottom < body.top + body.bottom else 1
            furthest = max(_FURTHEST_NUDGE, setting.em // 5)
            tries = range(drawn.top, drawn.top + away * furthest, away)
            nudged = (replace(drawn, top=top) for top in tries)
            drawn = next((each for each in nudged if not each.touches(ink)), drawn)
        return ink.overlaid(drawn)

    def _fitted(self, ink: Ink, setting: _Setting) -> Ink:
        if self._cut.spacing is not Spacing.SQUARE:
            return ink.within(setting.above, setting.below)
        image = squeezed(ink.image, setting.above + setting.below)
        top = max(-setting.above, min(ink.top, setting.below - image.height))
        return replace(ink, image=image, top=top)

    def _box(self, letter: _Letter, setting: _Setting, look: Look) -> tuple[int, int]:
        """Return the left edge and the width of the room that a letter takes."""
        character = letter.base.character
        joined = self._cut.spacing is Spacing.JOINED
        ink = letter.body if joined or look.size >= _EVEN_BELOW else letter.ink
        width = ink.image.width
        if character.isdecimal():
            # Digits share one width, so that a changing value keeps its place and size.
            room = max(self._widest_digit(character, setting), width)
        elif not width:
            room = round(setting.pixels(letter.base.advance))
        elif self._cut.spacing is not Spacing.SQUARE:
            room = width
        elif unicodedata.category(character) == "Lo":
            room = max(ink.advance - look.gap, width)
        else:
            room = width + look.gap
        return ink.left - (room - width + 1) // 2, room

    def _widest_digit(self, digit: str, setting: _Setting) -> int:
        zero = ord(digit) - int(digit)
        if not (inks := self._inks.get((setting, zero))):
            glyphs = (setting.font.glyph(chr(zero + n)) for n in range(10))
            drawn = (setting.font.ink(glyph, setting.em) for glyph in glyphs if glyph)
            widest = max(drawn, key=lambda ink: ink.image.width)
            inks = self._inks.keep((setting, zero), (widest, widest), widest.area)
        return inks[0].image.width

    def _place(
        self, letters: list[_Letter], setting: _Setting, look: Look
    ) -> Iterator[tuple[int, Ink]]:
        end = pen = 0
        for before, letter in zip([None, *letters], letters, strict=False):
            edge, width = self._box(letter, setting, look)
            x = end - edge
            if before and self._joins(before, letter):
                x += min(round(self._designed_gap(before, letter, setting)), 0)
                x = _closed(
                    replace(before.body, left=before.body.left + pen), letter, x
                )
            elif before:
                x += self._gap(before, letter, setting, look)
            yield x, letter.ink
            pen, end = x, x + edge + width

    def _joins(self, before: _Letter, after: _Letter) -> bool:
        return (
            self._cut.spacing is Spacing.JOINED
            and before.bounds.right >= before.bounds.advance
            and after.bounds.left <= 0
            and not (
                before.base.character.isdecimal() or after.base.character.isdecimal()
            )
        )

    @staticmethod
    def _designed_gap(before: _Letter, after: _Letter, setting: _Setting) -> float:
        return setting.pixels(
            after.base.x + after.bounds.left - before.base.x - before.bounds.right
        )

    def _gap(
        self, before: _Letter, after: _Letter, setting: _Setting, look: Look
    ) -> int:
        spacing = self._cut.spacing
        if spacing is Spacing.SQUARE or (
            spacing is Spacing.EVEN and look.size < _EVEN_BELOW
        ):
            return look.gap
        if before.base.character.isdecimal() or after.base.character.isdecimal():
            return max(1, look.gap * 2 // 3)
        gap = round(self._designed_gap(before, after, setting))
        # Kerning may tuck one letter under another, but rounding must not join them.
        return gap + 1 if gap < -1 else max(gap, (look.gap + 1) // 2)


def _closed(before: Ink, letter: _Letter, x: int) -> int:
    """Return the nearest place at which a letter meets the one on its left."""
    for place in range(x, x - _FURTHEST_NUDGE, -1):
        if replace(letter.body, left=letter.body.left + place).touches(before):
            return place
    return x
