"""Draws a glyph of the pixel face with a thicker pen, at any height and width.

Each lit LED is a point, and neighbouring points are joined. So stems keep one
thickness, and diagonals stay smooth where plain enlarging would give stairs.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from PIL import Image, ImageDraw

from ..colors import FULL

LIT = "#"
type Rows = Sequence[str]
type Point = tuple[int, int]


def spread(rows: Rows, stretch: float, pen: int) -> list[int]:
    """Return where each column goes. Symmetry is kept, and no opening closes."""
    count = len(rows[0]) - 1
    half = [round(x * stretch) for x in range(count // 2 + 1)]
    span = round(count * stretch) if count % 2 else 2 * half[-1]
    places = half + [span - x for x in reversed(half[: (count + 1) // 2])]
    steps = [places[x + 1] - places[x] for x in range(count)]
    symmetric = all(row == row[::-1] for row in rows)
    for x in range(count - 1):
        if any(row[x : x + 3] == "#.#" for row in rows):
            inner = x + (2 * x + 2 <= count)
            while steps[x] + steps[x + 1] < pen + max(1, pen // 2):
                for at in {inner, count - 1 - inner if symmetric else inner}:
                    steps[at] += 1
    return [0, *accumulate(steps)]


def stroke(
    rows: Rows, xs: Sequence[int], ys: Sequence[int], pen: tuple[int, int]
) -> Image.Image:
    """Draw with a rectangular pen, whose top left corner goes to xs and ys."""
    image = Image.new("L", (xs[-1] + pen[0], max(ys) + pen[1]))
    draw = ImageDraw.Draw(image)

    def fill(left: int, top: int, right: int, bottom: int) -> None:
        draw.rectangle((left, top, right + pen[0] - 1, bottom + pen[1] - 1), FULL)

    lit = {(x, y) for y, row in enumerate(rows) for x, c in enumerate(row) if c == LIT}
    for x, y in lit:
        for right, bottom in (x, y), (x + 1, y), (x, y + 1), (x + 1, y + 1):
            if {(right, y), (x, bottom), (right, bottom)} <= lit:
                fill(xs[x], ys[y], xs[right], ys[bottom])
        for side in -1, 1:
            if _is_diagonal(lit, x, y, side):
                for at in _between((xs[x], ys[y]), (xs[x + side], ys[y + 1])):
                    fill(*at, *at)
    return image


def _is_diagonal(lit: set[Point], x: int, y: int, side: int) -> bool:
    """Tell a slanting stroke from the inside of a corner, which stays sharp."""

    def is_free(step: int) -> bool:
        left, top = x + step * side, y + step
        ends = {(left, top), (left + side, top + 1)}
        return ends <= lit and lit.isdisjoint({(left + side, top), (left, top + 1)})

    return (x + side, y + 1) in lit and (is_free(0) or is_free(-1) or is_free(1))


def _between(start: Point, end: Point) -> Iterator[Point]:
    across, down = end[0] - start[0], end[1] - start[1]
    steps = max(abs(across), down)
    for step in range(1, steps):
        yield (
            start[0] + round(across * step / steps),
            start[1] + round(down * step / steps),
        )
