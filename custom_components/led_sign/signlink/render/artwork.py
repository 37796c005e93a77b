"""Finds a picture's flat colours, which of them touch, and its background."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations, pairwise
from math import dist
from statistics import median_low
from typing import cast

from PIL import Image, ImageChops

from ..colors import BLACK, FULL, Rgb

# Distances between colours are the largest difference in one channel.
SAME, DISTINCT = 20, 48
_SAMPLE_PIXELS = 4096
_PIXEL_ART_SIDE = 32
_MOST_COLORS = 10
_SMALLEST_SHARE, _SMALLEST_PIXEL_ART_SHARE, _FLAT_SHARE = 0.004, 0.03, 0.45
_SMALLEST_BORDER_SHARE = 0.04
_OPAQUE = 128
_WHITE = 215
_TILE_SHARE = 0.85
# The shares of the picture, and of its edge, that make a colour the background.
_BACKGROUND_SHARES, _WHITE_SHARES = (0.3, 0.7), (0.12, 0.55)

type _Pixels = list[list[Rgb | None]]


def distance(one: Rgb, other: Rgb) -> int:
    """Return how far two colours are apart, from 0 to 255."""
    return max(abs(one[0] - other[0]), abs(one[1] - other[1]), abs(one[2] - other[2]))


def peak(image: Image.Image) -> Image.Image:
    """Return each pixel's brightest channel."""
    red, green, blue = image.split()[:3]
    return ImageChops.lighter(ImageChops.lighter(red, green), blue)


@dataclass(frozen=True, slots=True)
class Artwork:
    """The colours of a logo or an icon. A photo has none."""

    colors: tuple[Rgb, ...] = ()
    borders: Counter[frozenset[Rgb | None]] = field(default_factory=Counter)
    """The length of the sharp edges between two colours. None is transparent."""
    blends: frozenset[frozenset[Rgb | None]] = frozenset()
    """The pairs that run into each other, as in a gradient."""

    def border(self, one: Rgb | None, other: Rgb | None) -> int:
        """Return the length of the edge between two colours."""
        return self.borders[frozenset((one, other))]


def _sample(frame: Image.Image) -> _Pixels:
    """Return some of an RGBA frame's pixels, unblended."""
    scale = min(1, (_SAMPLE_PIXELS / (frame.width * frame.height)) ** 0.5)
    width, height = (max(1, round(side * scale)) for side in frame.size)
    data = frame.resize((width, height), Image.Resampling.NEAREST).tobytes()
    pixels = [
        (red, green, blue) if alpha >= _OPAQUE else None
        for red, green, blue, alpha in zip(*[iter(data)] * 4, strict=True)
    ]
    return [pixels[start : start + width] for start in range(0, len(pixels), width)]


def _is_blend(color: Rgb, larger: Sequence[Rgb]) -> bool:
    """Return whether a colour lies between two others, as on a smoothed edge."""
    return any(
        dist(one, color) + dist(color, other) < dist(one, other) + SAME // 2
        for one, other in combinations(larger, 2)
    )


def _flat_colors(rows: _Pixels) -> tuple[Rgb, ...]:
    """Return the colours of whole areas, the largest first. Blurred edges have none."""
    is_pixel_art = max(len(rows), len(rows[0])) <= _PIXEL_ART_SIDE
    opaque, flat = 0, Counter[Rgb]()
    for row, below in zip(rows, [*rows[1:], rows[-1]], strict=True):
        for pixel, *near in zip(row, [*row[1:], row[-1]], below, strict=True):
            if pixel:
                opaque += 1
                flat[pixel] += is_pixel_art or all(
                    n and (n == pixel or distance(n, pixel) <= SAME // 2) for n in near
                )
    areas = Counter[Rgb]()
    for color, count in (+flat).most_common():
        areas[next((a for a in areas if distance(a, color) < DISTINCT), color)] += count
    least = opaque * (_SMALLEST_PIXEL_ART_SHARE if is_pixel_art else _SMALLEST_SHARE)
    colors = tuple(color for color, count in areas.most_common() if count >= least)
    if is_pixel_art:
        colors = tuple(c for n, c in enumerate(colors) if not _is_blend(c, colors[:n]))
    enough = sum(areas[color] for color in colors) >= opaque * _FLAT_SHARE
    return colors if enough and len(colors) <= _MOST_COLORS else ()


def study(frame: Image.Image) -> Artwork:
    """Return the flat colours of an RGBA frame."""
    rows = _sample(frame)
    if not (colors := _flat_colors(rows)):
        return Artwork()

    @cache
    def named(pixel: Rgb) -> Rgb:
        return min(colors, key=lambda color: distance(color, pixel))

    borders, blends = Counter[frozenset[Rgb | None]](), set()
    for line in (*rows, *zip(*rows, strict=True)):
        # A pixel that is no flat colour is a blurred edge between those around it.
        known = [p for p in line if not p or distance(named(p), p) < DISTINCT]
        for one, other in pairwise(known):
            pair = frozenset((one and named(one), other and named(other)))
            if len(pair) > 1 and one and other and distance(one, other) < DISTINCT:
                blends.add(pair)
            elif len(pair) > 1:
                borders[pair] += 1
    # A few stray pixels are no edge.
    least = borders.total() * _SMALLEST_BORDER_SHARE
    borders = Counter({pair: n for pair, n in borders.items() if n >= least})
    return Artwork(colors, borders, frozenset(blends))


@dataclass(frozen=True, slots=True)
class Background:
    """The one colour all around a logo."""

    color: Rgb
    reach: int
    """Pixels this near to it belong to it."""

    def removed_from(self, frame: Image.Image) -> Image.Image:
        """Return an RGBA frame that is transparent where it had this colour."""
        kept = _distances(frame, self.color).point(
            lambda apart: FULL * (apart > self.reach)
        )
        cut_out = frame.copy()
        cut_out.putalpha(ImageChops.darker(kept, frame.getchannel("A")))
        return cut_out


def _distances(frame: Image.Image, color: Rgb) -> Image.Image:
    return peak(ImageChops.difference(frame, Image.new("RGBA", frame.size, color)))


def find_background(frame: Image.Image) -> Background | None:
    """Return an RGBA frame's background, unless it is black or all there is."""
    rows = _sample(frame)
    opaque = [pixel for row in rows for pixel in row if pixel]
    if len(opaque) < len(rows) * len(rows[0]) * _TILE_SHARE:
        return None  # A cut-out's outline is part of what it shows.
    lines = (
        [pixel for pixel in line if pixel] for line in (*rows, *zip(*rows, strict=True))
    )
    edge = [pixel for line in lines for pixel in (*line[:1], *line[-1:])]
    color = cast(
        "Rgb", tuple(median_low(channel) for channel in zip(*edge, strict=True))
    )

    def share(pixels: list[Rgb]) -> float:
        return sum(distance(pixel, color) <= SAME for pixel in pixels) / len(pixels)

    of_all, of_edge = _WHITE_SHARES if min(color) >= _WHITE else _BACKGROUND_SHARES
    if (
        distance(color, BLACK) <= SAME
        or share(opaque) < of_all
        or share(edge) <= of_edge
    ):
        return None
    seen = frame.getchannel("A").point(lambda alpha: FULL * (alpha >= _OPAQUE))
    levels = _distances(frame, color).histogram(seen)
    if (farthest := max(level for level, n in enumerate(levels) if n)) < DISTINCT:
        return None
    if not (colors := _flat_colors(rows)):
        return Background(color, SAME)
    apart = (d for other in colors if (d := distance(other, color)) >= DISTINCT)
    return Background(color, max(SAME, min(apart, default=farthest) * 2 // 5))
