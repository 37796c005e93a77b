"""Typefaces: outlines through FreeType, and a pixel font for the smallest sizes."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import lru_cache
from io import BytesIO
from pathlib import Path
import unicodedata

from PIL import Image, features
from PIL.ImageFont import FreeTypeFont, Layout

from .bitmaps import Ink

PIXEL_SIZE = 8
SMALLEST_OUTLINE = 11
_NO_SUCH_CHARACTER = "\U0010ffff"
_NEIGHBOURS = ("H", ".", _NO_SUCH_CHARACTER)
_REGULAR = 400
_DEEPEST_DESCENT = 0.4
_LARGEST_BITMAP = 64
_LARGEST_GLYPH_EMS = 12
_HAS_RAQM = bool(features.check("raqm"))


class Spacing(Enum):
    """What decides the room beside a glyph."""

    FONT = auto()
    EVEN = auto()
    """The same gap after each, since rounded bearings are uneven at small sizes."""
    SQUARE = auto()
    """As EVEN, for shapes that fill the line's height and ignore its baseline."""


def usual_descent(size: int) -> int:
    """Return the rows under the baseline in a line so high."""
    return int(size == PIXEL_SIZE) if size <= PIXEL_SIZE else round(size / 5)


class Face(ABC):
    """A source of shapes. A size is the height of the whole line. Not thread-safe."""

    spacing = Spacing.EVEN

    @abstractmethod
    def ink(self, text: str, size: int) -> Ink | None:
        """Draw a character or a shaped word, or return None if the face lacks it."""

    @abstractmethod
    def descent(self, size: int) -> int:
        """Return the rows that this face wants under the baseline."""


@dataclass(frozen=True, slots=True)
class Cut:
    """How an outline font is set in a line. Lengths are shares of the line's height."""

    em: float = 0.86
    descent: float | None = None
    weight: int | None = 550
    """For a variable font."""
    spacing: Spacing = Spacing.EVEN
    thin_up_to: int = 12
    """The em up to which stems stay one pixel wide, so that loops stay open."""


class _SizedFont:
    """A font at one size."""

    def __init__(self, font: FreeTypeFont) -> None:
        self._font = font
        self._stand_in = self._trace(_NO_SUCH_CHARACTER)

    def ink(self, text: str) -> Ink | None:
        """Tell a missing glyph by the font's stand-in, as Pillow has no other way."""
        ink = self._trace(text)
        first = self._trace(text[0]) if text[1:] else ink
        if first == self._stand_in:
            return None
        return ink if text[1:] else self._on_baseline(text, ink)

    def _on_baseline(self, character: str, ink: Ink) -> Ink:
        """Place a glyph by a neighbour, where Pillow may have it a row too high.

        Pillow rounds a glyph's box outwards, and hangs its one-bit shape from the top.
        """
        if not ink.image.width or self._fills_its_box(character, ink):
            return ink
        for neighbour in _NEIGHBOURS:
            known = self._trace(neighbour)
            if known.image.width and self._fills_its_box(neighbour, known):
                both = self._trace(f"{character}   {neighbour}").image
                edge = both.width - known.image.width
                ours = both.crop((0, 0, edge, both.height)).getbbox()
                theirs = both.crop((edge, 0, both.width, both.height)).getbbox()
                if ours and theirs and known.top + ours[1] - theirs[1] == ink.top + 1:
                    return replace(ink, top=ink.top + 1)
                break
        return ink

    def _fills_its_box(self, text: str, ink: Ink) -> bool:
        return self._font.getbbox(text, "1", anchor="ls")[3] <= ink.bottom

    def _trace(self, text: str) -> Ink:
        # ImageDraw would need the size first, and so would load each glyph once more.
        mask, (left, top) = self._font.getmask2(text, "1", anchor="ls")
        if max(mask.size) > self._font.size * _LARGEST_GLYPH_EMS * len(text):
            raise OSError("a glyph is far larger than the font")
        image = Image.new("L", mask.size)
        image.im.paste(mask, (0, 0, *mask.size))
        return Ink.cropped(image, left, top, round(self._font.getlength(text, "1")))


class OutlineFace(Face):
    """A font file that FreeType reads."""

    def __init__(self, path: Path, cut: Cut, sizes_kept: int = 16) -> None:
        """Open nothing until a character is asked for."""
        self._path, self._cut, self.spacing = path, cut, cut.spacing
        self._font = lru_cache(sizes_kept)(self._open)

    def _source(self) -> Path | BytesIO:
        return self._path

    def _open(self, em: int, engine: Layout = Layout.BASIC) -> _SizedFont:
        font = FreeTypeFont(self._source(), em, layout_engine=engine)
        if weight := self._cut.weight:
            thin = em <= self._cut.thin_up_to
            font.set_variation_by_axes([_REGULAR if thin else weight])
        return _SizedFont(font)

    def ink(self, text: str, size: int) -> Ink | None:
        """Draw with hinting for one bit."""
        em = max(round(size * self._cut.em), PIXEL_SIZE - 1)
        if len(text) > 1 and _HAS_RAQM:
            return self._font(em, Layout.RAQM).ink(text)
        return self._font(em).ink(text)

    def descent(self, size: int) -> int:
        """Follow the cut, since some scripts hang lower than Latin."""
        if self._cut.descent is None:
            return usual_descent(size)
        return round(size * self._cut.descent)


class OwnFace(OutlineFace):
    """A user's font file. One that turns out damaged raises OSError or ValueError."""

    def __init__(self, path: Path) -> None:
        """Read the file, and scale it so that its plain letters fill a line."""
        # FreeType maps a file into memory, and crashes if it is then overwritten.
        self._data = path.read_bytes()
        super().__init__(path, Cut(weight=None, spacing=Spacing.FONT), sizes_kept=2)
        self._fixed_em = self._find_fixed_em()
        em = self._fixed_em or _LARGEST_BITMAP
        if sample := self._font(em).ink("Hbdgjpy"):
            height = max(em, sample.image.height)
            descent = min(max(sample.bottom, 0) / height, _DEEPEST_DESCENT)
            self._cut = Cut(em / height, descent, None)

    def _source(self) -> BytesIO:
        return BytesIO(self._data)

    def _find_fixed_em(self) -> int | None:
        """Return the one size of a bitmap font."""
        if self._opens_at(_LARGEST_BITMAP + 1):
            return None
        for em in range(1, _LARGEST_BITMAP + 1):
            if self._opens_at(em):
                return em
        raise OSError(f"its bitmaps are over {_LARGEST_BITMAP} pixels high")

    def _opens_at(self, em: int) -> bool:
        try:
            self._open(em)
        except OSError as error:
            if "pixel size" not in str(error):
                raise
            return False
        return True

    def ink(self, text: str, size: int) -> Ink | None:
        """Enlarge a bitmap font by whole pixels only."""
        if not self._fixed_em:
            return super().ink(text, size)
        ink = self._font(self._fixed_em).ink(text)
        return ink and ink.enlarged(max(1, size // self._fixed_em))


class PixelFace(Face):
    """Glyphs 8 pixels wide and 8 or 16 high, enlarged by whole pixels."""

    def __init__(self, sheet: Callable[[int], Mapping[str, bytes]]) -> None:
        """Take a loader of the glyphs of one height, a byte to a row."""
        self._sheet = sheet

    def has(self, character: str) -> bool:
        """Leave out Arabic, of which the font lacks many joined forms."""
        return (
            character in self._sheet(PIXEL_SIZE)
            and unicodedata.bidirectional(character) != "AL"
        )

    @staticmethod
    def _height(size: int) -> int:
        """Choose the taller glyphs where they fill the line as well."""
        steps = max(1, size // PIXEL_SIZE)
        return PIXEL_SIZE if steps % 2 else PIXEL_SIZE * 2

    def ink(self, text: str, size: int) -> Ink | None:
        """Draw one character."""
        if not self.has(text):
            return None
        height = self._height(size)
        rows = self._sheet(height).get(text) or self._sheet(PIXEL_SIZE)[text]
        image = Image.frombytes("1", (PIXEL_SIZE, len(rows)), rows).convert("L")
        ink = Ink.cropped(image, 0, usual_descent(len(rows)) - len(rows), PIXEL_SIZE)
        return ink.enlarged(max(1, size // height))

    def descent(self, size: int) -> int:
        """Centre the enlarged glyphs in the line."""
        if size < PIXEL_SIZE:
            return 0
        height = self._height(size)
        return size // height * usual_descent(height) + (size % height + 1) // 2
