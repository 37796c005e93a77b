"""A user's font. One that is made of pixels stays on its own grid."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from .bitmaps import Ink
from .font import Contour, Font
from .looks import Look, Reach
from .outline_face import Cut, OutlineFace, Spacing
from .segments import mirrored
from .typefaces import Cache, Face, Phrase, Run

_TALL, _DEEP, _SHAPELY = "HEbdh0", "gjpqy", "HEOSAaegs0238"
_LARGEST_BITMAP = 64
_MEASURING_EM = 256
_DEEPEST_DESCENT = 0.4
_FEWEST_ROWS = 3
_OFF_GRID = 0.06
_CACHE_BYTES = 1024 * 1024


class _Grid(NamedTuple):
    """The em at which each of a font's pixels is one LED, and the shift onto it."""

    em: float
    shift: tuple[float, float] | None = None


def own_face(font: Font) -> Face:
    """Return the face of a font, or raise OSError."""
    if font.bitmap_height:
        if font.bitmap_height > _LARGEST_BITMAP:
            raise OSError(f"its bitmaps are over {_LARGEST_BITMAP} pixels high")
        return GridFace(font, _Grid(font.bitmap_height))
    if not font.units:
        raise OSError("it has no size")
    if grid := _find_grid(font):
        return GridFace(font, grid)
    cut = Cut(0.86, 0.2, Spacing.JOINED, variable=False)
    above, below = _extent(font, _Grid(_MEASURING_EM))
    if above:
        # Its plain letters fill the line, whatever room its designer left round them.
        height = max(above + below, _MEASURING_EM * 0.9)
        cut = replace(
            cut,
            em=_MEASURING_EM / height,
            descent=min(below / height, _DEEPEST_DESCENT),
            flat_em=_MEASURING_EM / max(above, _MEASURING_EM / 2) * 15 / 16,
        )
    return OutlineFace(lambda _: font, cut)


def _inks(font: Font, characters: str, grid: _Grid) -> list[Ink]:
    return [font.ink(glyph, *grid) for glyph in map(font.glyph, characters) if glyph]


def _extent(font: Font, grid: _Grid) -> tuple[int, int]:
    """Return the rows that plain letters take over the baseline, and under it."""
    inks = _inks(font, _TALL + _DEEP, grid)
    return max([0, *(-ink.top for ink in inks)]), max([0, *(i.bottom for i in inks)])


def _find_grid(font: Font) -> _Grid | None:
    """Tell a font of squares or of dots by its outlines, since no table says so."""
    glyphs = filter(None, map(font.glyph, _SHAPELY))
    contours = [
        each for glyph in glyphs for each in font.contours(glyph) if each.points
    ]
    if not contours:
        return None
    boxes = [_box(contour) for contour in contours]
    sides = [side for x, y, right, top in boxes for side in (right - x, top - y)]
    if dotted := max(sides) <= min(sides) * 1.1:
        points = [((x + right) / 2, (y + top) / 2) for x, y, right, top in boxes]
    elif all(map(_is_square_cornered, contours)):
        points = [point for contour in contours for point in contour.points]
    else:
        return None
    xs, ys = ({point[axis] for point in points} for axis in (0, 1))
    for rows in range(_FEWEST_ROWS, _LARGEST_BITMAP + 1):
        unit = (max(ys) - min(ys)) / rows
        if unit > 1 and _is_on_grid([*xs], unit) and _is_on_grid([*ys], unit):
            x, y = (min(each) / unit - dotted / 2 for each in (xs, ys))
            return _Grid(font.units / unit, (round(x) - x, round(y) - y))
    return None


def _box(contour: Contour) -> tuple[int, int, int, int]:
    xs, ys = zip(*contour.points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _is_square_cornered(contour: Contour) -> bool:
    return contour.straight and all(
        min(abs(a[0] - b[0]), abs(a[1] - b[1])) <= 1
        for a, b in pairwise(contour.points)
    )


def _is_on_grid(places: Sequence[float], unit: float) -> bool:
    steps = [(place - places[0]) / unit for place in places]
    return all(abs(step - round(step)) <= _OFF_GRID for step in steps)


class GridFace(Face):
    """A font of pixels, as bitmaps or as outlines, enlarged by whole multiples."""

    def __init__(self, font: Font, grid: _Grid) -> None:
        """Measure the font's plain letters."""
        self._font, self._grid = font, grid
        above, self._below = _extent(font, grid)
        self._above = above or round(grid.em)
        self._digit = max(
            (i.advance for i in _inks(font, "0123456789", grid)), default=0
        )
        self._inks: Cache[tuple[int, int], Ink] = Cache(_CACHE_BYTES)

    def grid(self, reach: Reach) -> int:
        """Leave out the descenders of a text that has none."""
        return self._above + (0 if reach is Reach.FLAT else self._below)

    def has(self, character: str) -> bool:
        """Look in the font's character map."""
        return bool(self._font.glyph(character))

    def run(self, phrase: Phrase, look: Look) -> Run:
        """Keep the font's own spacing. Only a line too low for it squeezes it."""
        scale = max(1, look.size // self.grid(look.reach))
        spare = look.size - scale * self.grid(look.reach)
        descent = max(0, look.size - scale * self._above - max(spare, 0) // 2)
        inks = [
            ink.within(look.size - descent, descent)
            for ink in self._enlarged(phrase, scale)
        ]
        run = Run.of(inks, 0, descent)
        # Ink that overhangs an end of the run would be cut off at the region's edge.
        left = min([0, *(x + ink.left for x, ink in run.shapes)])
        right = max([0, *(x + ink.right for x, ink in run.shapes)])
        advance = max(run.advance, right)
        gap = 0 if phrase.text[-1].isdecimal() else advance - right
        shapes = tuple((x - left, ink) for x, ink in run.shapes)
        return Run(shapes, advance - left, gap, descent)

    def _enlarged(self, phrase: Phrase, scale: int) -> Iterator[Ink]:
        for glyph, character, x, y in self._glyphs(phrase):
            if not (ink := self._inks.get((glyph, scale))):
                ink = self._font.ink(glyph, *self._grid)
                if character in "0123456789":
                    left = ink.left + (self._digit - ink.advance) // 2
                    ink = replace(ink, left=left, advance=self._digit)
                ink = ink.enlarged(scale)
                self._inks.keep((glyph, scale), ink, ink.area)
            yield replace(ink, left=ink.left + x * scale, top=ink.top - y * scale)

    def _glyphs(self, phrase: Phrase) -> Iterator[tuple[int, str, int, int]]:
        """Yield each glyph with its character, and how far it lies from the pen."""
        if self._font.bitmap_height:
            text = mirrored(phrase.text[::-1]) if phrase.right_to_left else phrase.text
            yield from ((self._font.glyph(c), c, 0, 0) for c in text if self.has(c))
            return
        pen, size = 0, self._grid.em / self._font.units
        for glyph, character, x, y, advance in self._font.shape(phrase):
            if glyph:
                yield glyph, character, round((x - pen) * size), round(y * size)
            pen += advance
