"""What a face needs of a font file."""

from abc import ABC, abstractmethod
from threading import RLock
from typing import NamedTuple

from .bitmaps import Ink
from .typefaces import Phrase

ENGINE_LOCK = RLock()
"""The whole process shares the packaged faces, and FreeType is not re-entrant."""


class Shaped(NamedTuple):
    """A glyph and its place in a phrase, in the font's units."""

    glyph: int
    character: str
    """The first of those that it stands for."""
    x: int
    y: int
    advance: int


class Bounds(NamedTuple):
    """Where a glyph's ink begins and ends, in the font's units."""

    left: int
    right: int
    advance: int


class Contour(NamedTuple):
    """One closed line of a glyph, in the font's units."""

    points: list[tuple[int, int]]
    straight: bool


class Font(ABC):
    """A font file. A damaged one raises OSError."""

    units: int
    """To the em."""
    bitmap_height: int | None
    """The one em of a font that has no outlines."""

    @abstractmethod
    def glyph(self, character: str) -> int:
        """Return a character's glyph, or 0."""

    @abstractmethod
    def shape(self, phrase: Phrase) -> list[Shaped]:
        """Return a phrase's glyphs from left to right."""

    @abstractmethod
    def bounds(self, glyph: int) -> Bounds:
        """Measure a glyph."""

    @abstractmethod
    def contours(self, glyph: int) -> list[Contour]:
        """Return a glyph's outline."""

    @abstractmethod
    def ink(
        self, glyph: int, em: float, shift: tuple[float, float] | None = None
    ) -> Ink:
        """Draw a glyph. With a shift in pixels, its outline is left as it is."""
