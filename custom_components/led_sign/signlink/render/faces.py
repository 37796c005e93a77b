"""Typefaces: outlines through FreeType, and a pixel font for the smallest sizes."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache
from io import BytesIO
from pathlib import Path
import unicodedata

from PIL import Image, ImageDraw, features
from PIL.ImageFont import FreeTypeFont, Layout

from ..colors import FULL
from .bitmaps import Ink

PIXEL_SIZE = 8
SMALLEST_OUTLINE = 11
_PROBE_EM = 16
_NO_SUCH_CHARACTER = "\U0010ffff"
_REGULAR = 400
_LARGEST_GLYPH_EMS = 40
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
    def has(self, character: str) -> bool:
        """Tell whether there is a shape for the character."""

    @abstractmethod
    def ink(self, text: str, size: int) -> Ink:
        """Draw a character, or a word whose letters change each other."""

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


class OutlineFace(Face):
    """A font file that FreeType reads."""

    def __init__(self, path: Path, cut: Cut, sizes_kept: int = 16) -> None:
        """Open nothing until a character is asked for."""
        self._path, self._cut, self.spacing = path, cut, cut.spacing
        self._font: Callable[..., FreeTypeFont] = lru_cache(sizes_kept)(self._open)
        self._absent: tuple[FreeTypeFont, float, Ink] | None = None

    def _source(self) -> Path | BytesIO:
        return self._path

    def _open(self, em: int, engine: Layout = Layout.BASIC) -> FreeTypeFont:
        font = FreeTypeFont(self._source(), em, layout_engine=engine)
        if weight := self._cut.weight:
            thin = em <= self._cut.thin_up_to
            font.set_variation_by_axes([_REGULAR if thin else weight])
        return font

    def _probe_em(self) -> int:
        return _PROBE_EM

    def has(self, character: str) -> bool:
        """Compare with the font's stand-in, since Pillow gives no character map."""
        if not self._absent:
            font = self._open(self._probe_em())
            length = font.getlength(_NO_SUCH_CHARACTER, "1")
            self._absent = font, length, _trace(font, _NO_SUCH_CHARACTER)
        font, length, stand_in = self._absent
        if font.getlength(character, "1") != length:
            return True
        ink = _trace(font, character)
        return bool(ink.image.width) and ink != stand_in

    def ink(self, text: str, size: int) -> Ink:
        """Draw with hinting for one bit."""
        em = max(round(size * self._cut.em), PIXEL_SIZE - 1)
        if len(text) > 1 and _HAS_RAQM:
            return _trace(self._font(em, Layout.RAQM), text)
        return _trace(self._font(em), text)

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
        em = self._fixed_em or _PROBE_EM * 4
        sample = _trace(self._open(em), "Hbdgjpy")
        height = max(em, sample.image.height)
        self._cut = Cut(em / height, min(max(sample.bottom, 0) / height, 0.4), None)

    def _source(self) -> BytesIO:
        return BytesIO(self._data)

    def _find_fixed_em(self) -> int | None:
        """Return the one size of a bitmap font."""
        for em in (None, *range(4, 65)):
            try:
                self._open(em or 101)
            except OSError as error:
                if "pixel size" not in str(error):
                    raise
            else:
                return em
        raise OSError("its bitmaps are over 64 pixels high")

    def _probe_em(self) -> int:
        return self._fixed_em or _PROBE_EM

    def ink(self, text: str, size: int) -> Ink:
        """Enlarge a bitmap font by whole pixels only."""
        if not self._fixed_em:
            return super().ink(text, size)
        ink = _trace(self._font(self._fixed_em), text)
        return ink.enlarged(max(1, size // self._fixed_em))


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

    def ink(self, text: str, size: int) -> Ink:
        """Draw one character."""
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


def _trace(font: FreeTypeFont, text: str) -> Ink:
    left, top, right, bottom = map(int, font.getbbox(text, "1", anchor="ls"))
    if max(right - left, bottom - top) > font.size * _LARGEST_GLYPH_EMS:
        raise OSError("a glyph is far larger than the font")
    image = Image.new("L", (right - left, bottom - top))
    draw = ImageDraw.Draw(image)
    draw.fontmode = "1"
    draw.text((-left, -top), text, FULL, font, "ls")
    return Ink.cropped(image, left, top, round(font.getlength(text, "1")))
