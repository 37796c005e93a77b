"""The ways in which one text can be set, from the most striking to the smallest."""

from collections.abc import Iterator
from enum import IntEnum, auto
from typing import NamedTuple

PIXEL_SIZE = 8
SMALLEST_OUTLINE = 11
LARGE = 28
"""From here on, outlines read better than the enlarged pixel face."""
_ROOM_FOR_ACCENTS = 16
_TALL = 14
"""Letters as tall as this need two dark LEDs between their stems."""
# Few sizes, so that few glyphs are made and small changes of text keep their size.
_SIZES = (8, 12, 14, 16, 20, 24, 28, 32, 36, 40, 48, 56, 64, 80, 96, 112, 128, 160)
_HUGE_SIZES = (192, 256, 320, 384)


class Width(IntEnum):
    """How much room letters take. From BOLD up, strokes are at least two LEDs thick."""

    TIGHT = auto()
    PLAIN = auto()
    BOLD = auto()
    NARROW = auto()
    MEDIUM = auto()
    WIDE = auto()


class Reach(IntEnum):
    """What a text needs above and below its capitals."""

    FLAT = auto()
    DESCENDERS = auto()
    ACCENTS = auto()


class Look(NamedTuple):
    """How letters are drawn."""

    size: int
    """The height of a line, which holds all its ink."""
    width: Width = Width.PLAIN
    reach: Reach = Reach.ACCENTS
    outlines_from: int = SMALLEST_OUTLINE
    """LARGE where the pixel face has all the text's letters, or sits well by them."""
    heavy: bool = False

    @property
    def in_pixel_face(self) -> bool:
        """Whether the pixel face comes before the outlines."""
        return self.size < self.outlines_from

    @property
    def is_small(self) -> bool:
        """Whether the pixel face has the height at which it was drawn."""
        return self.size <= PIXEL_SIZE + 1

    @property
    def headroom(self) -> int:
        """The rows kept over capitals. With none, an accent shortens its letter."""
        roomy = self.reach is Reach.ACCENTS and self.size >= _ROOM_FOR_ACCENTS
        return self.size * 3 // 16 if roomy else 0

    @property
    def capitals(self) -> int:
        """The height of the pixel face's capitals."""
        if self.is_small:
            return PIXEL_SIZE - 1
        if self.size <= SMALLEST_OUTLINE:
            return PIXEL_SIZE + 1
        return (self.size * 7 + 4) // 8 - self.headroom

    @property
    def descent(self) -> int:
        """The rows under the baseline."""
        spare = max(self.size - self.capitals - self.headroom, 0)
        if self.reach is Reach.FLAT:
            return (spare + 1) // 2
        return spare if self.in_pixel_face else round(self.size / 5)

    @property
    def gap(self) -> int:
        """The dark columns between two letters."""
        if not self.in_pixel_face:
            return max(1, (self.size + 5) // 12)
        return max(1, (self.size + 4) // (8 if self.width > Width.NARROW else 14))

    @property
    def space(self) -> int:
        """What a space adds to that gap."""
        if self.width <= Width.BOLD and self.size < SMALLEST_OUTLINE:
            return 2 + (self.width is Width.BOLD)
        return max(3, self.size // (5 if self.width <= Width.NARROW else 4))

    def at(self, size: int) -> Look:
        """Return the nearest look of another size."""
        look = self._replace(size=size)
        widths = look.widths()
        return look._replace(
            width=next((each for each in widths if each <= self.width), widths[-1])
        )

    def widths(self) -> tuple[Width, ...]:
        """Return the widths that read well at this size, the widest first."""
        if self.is_small:
            return Width.NARROW, Width.BOLD, Width.PLAIN, Width.TIGHT
        if not self.in_pixel_face:
            return (Width.WIDE,) if self.size >= LARGE else (Width.WIDE, Width.PLAIN)
        if self.size < _TALL:
            return Width.NARROW, Width.BOLD
        return Width.WIDE, Width.MEDIUM, Width.NARROW


def sizes(smallest: int, largest: int, *also: int) -> list[int]:
    """Return the sizes worth trying, the largest first."""
    smallest = min(smallest, largest)
    every = {*_SIZES, *_HUGE_SIZES, smallest, largest, *also}
    return sorted((size for size in every if smallest <= size <= largest), reverse=True)


def ladder(base: Look, heights: list[int]) -> Iterator[Look]:
    """Yield each size in each of its widths."""
    for size in heights:
        look = base._replace(size=size)
        for width in look.widths():
            yield look._replace(width=width)
