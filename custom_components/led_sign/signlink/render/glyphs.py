"""Clusters as ready columns of pixels. A line is its glyphs' bytes, joined."""

from dataclasses import dataclass, replace
from functools import lru_cache
import logging
from threading import Lock
import unicodedata

from PIL import Image, ImageDraw

from ..colors import FULL
from . import clusters, packaged
from .arabic import JOINED_SIDES, TATWEEL
from .bitmaps import Ink, flipped, squeezed
from .fonts import FontFile, Fonts
from .marks import with_mark
from .typefaces import SMALLEST_OUTLINE, Face, Spacing

_LOGGER = logging.getLogger(__name__)

# The packaged faces are shared by the whole process, and FreeType's are not re-entrant.
_FREETYPE = Lock()
_CACHE_BYTES = 8 * 1024 * 1024
_ENTRY_BYTES = 300
_EVEN_BELOW = 24
_NARROW_SPACES = "\u2009\u200a\u202f"
_MOST_REPORTED = 1000
_MOST_NAMED = 8


@dataclass(frozen=True, slots=True)
class Glyph:
    """A cell as high as its line. All ink is inside it, so none is ever clipped."""

    columns: bytes
    """Column after column, top down, a byte to a pixel."""
    width: int
    gap: int = 0
    """The blank columns at the end, which a line's last glyph does not need."""
    descent: int | None = None
    """The rows under its baseline, if it has one."""
    headroom: int = 0
    missing: str = ""

    def image(self) -> Image.Image:
        """Return the cell as a mask, without its gap."""
        size = len(self.columns) // self.width, self.width - self.gap
        return flipped(Image.frombytes("L", size, self.columns))


class Glyphs:
    """Makes glyphs, and keeps a bounded number of them. Thread-safe."""

    def __init__(self, files: tuple[FontFile, ...]) -> None:
        """Use the packaged fonts and these files."""
        self.files = files
        self._fonts = Fonts(files)
        self._cache: dict[tuple[str, int, Face | None], Glyph] = {}
        self._cached_bytes = 0
        self._reported: set[str] = set()
        self._digit_width = lru_cache(256)(self._widest_digit)

    def names(self) -> list[str]:
        """Return the fonts' names."""
        with _FREETYPE:
            return self._fonts.names()

    def face(self, font: str | None) -> Face | None:
        """Return the face of a name, or None for the default."""
        if font is None:
            return None
        with _FREETYPE:
            return self._fonts.named(font)

    def get(self, cluster: str, size: int, face: Face | None) -> Glyph:
        """Return a cluster's glyph, from the face if it has one."""
        if glyph := self._cache.get((cluster, size, face)):
            return glyph
        with _FREETYPE:
            glyph = self._make(cluster, size, face)
            self._cached_bytes += len(glyph.columns) + _ENTRY_BYTES
            if self._cached_bytes > _CACHE_BYTES:
                self._cache, self._cached_bytes = {}, len(glyph.columns)
            self._cache[cluster, size, face] = glyph
        return glyph

    def icon(self, name: str, size: int) -> Image.Image:
        """Return an icon as a mask without margins, at most so high and wide."""
        glyph = self.get(packaged.icon_character(name), size, packaged.icons())
        image = glyph.image()
        image = image.crop(image.getbbox())
        return flipped(squeezed(flipped(image), size))

    def report(self, missing: set[str]) -> None:
        """Log one line about the characters that were drawn as boxes, once."""
        with _FREETYPE:
            new = sorted(missing - self._reported)
            if not new or len(self._reported) > _MOST_REPORTED:
                return
            self._reported.update(new)
        codes = ", ".join(f"U+{ord(character):04X}" for character in new[:_MOST_NAMED])
        more = f" and {len(new) - _MOST_NAMED} more" if new[_MOST_NAMED:] else ""
        _LOGGER.warning(
            "No font has %s%s, so a box is shown; add a font to the fonts folder",
            codes,
            more,
        )

    def _make(self, cluster: str, size: int, first: Face | None) -> Glyph:
        base, marks = cluster[0], cluster[1:]
        if clusters.is_shaped(cluster):
            base, marks = cluster, ""
        elif unicodedata.category(base) in {"Cc", "Cf"}:
            return Glyph(b"", 0)
        elif base.isspace():
            width = 1 + size // 8 if base in _NARROW_SPACES else max(3, 1 + size // 4)
            return Glyph(bytes(width * size), width, width)
        elif size < SMALLEST_OUTLINE and not first and not packaged.PIXEL.has(base):
            parts = unicodedata.normalize("NFD", base)
            if packaged.PIXEL.has(parts[0]):
                base, marks = parts[0], parts[1:] + marks
        if not (found := self._fonts.trace(base, size, first)):
            return self._substitute(base, size, first)
        face, ink = found
        for mark in marks:
            if drawn := self._fonts.trace(mark, max(size, SMALLEST_OUTLINE), first):
                ink = with_mark(ink, base, drawn[1], mark, size)
        ink, gap = self._spaced(ink, base, size, face)
        return _cell(ink, gap, size, face)

    def _substitute(self, base: str, size: int, first: Face | None) -> Glyph:
        """Draw the plain letters that a fancy one stands for, or else a box."""
        plain = unicodedata.normalize("NFKD", base)
        if plain != base:
            parts = [self._make(part, size, first) for part in clusters.split(plain)]
            if not any(part.missing for part in parts):
                columns = b"".join(part.columns for part in parts)
                return Glyph(columns, len(columns) // size, parts[-1].gap)
        width, height = max(3, size // 2), max(1, round(size * 0.7))
        box = Image.new("L", (width, height))
        ImageDraw.Draw(box).rectangle(
            (0, 0, width - 1, height - 1), outline=FULL, width=_gap(size)
        )
        ink = Ink(box, 0, -height, width + _gap(size))
        return replace(_cell(ink, _gap(size), size, packaged.sans()), missing=base[0])

    def _spaced(self, ink: Ink, base: str, size: int, face: Face) -> tuple[Ink, int]:
        """Return the ink inside its advance, and the blank columns at its end."""
        gap, width = _gap(size), ink.image.width
        if base in JOINED_SIDES and (stroke := self._fonts.trace(TATWEEL, size, face)):
            return _joined(ink, JOINED_SIDES[base], stroke[1], size)
        if len(base) == 1 and base.isdecimal():
            # Digits share one width, so that a changing value keeps its place and size.
            widest = self._digit_width(ord(base) - int(base), size, face)
            left, end = max(widest - width + 1, 0) // 2, max(widest, width)
            return replace(ink, left=left, advance=end + gap), gap
        if face.spacing is Spacing.SQUARE and unicodedata.category(base) != "Lo":
            return replace(ink, left=gap, advance=width + 2 * gap), gap
        even = size < _EVEN_BELOW or face is packaged.PIXEL
        if face.spacing is Spacing.EVEN and even and width:
            return replace(ink, left=0, advance=width + gap), gap
        left = max(ink.left, 0)
        least = left + width + (face.spacing is not Spacing.FONT)
        advance = max(ink.advance, least, 1)
        return replace(ink, left=left, advance=advance), advance - left - width

    def _widest_digit(self, zero: int, size: int, face: Face) -> int:
        digits = (self._fonts.trace(chr(zero + n), size, face) for n in range(10))
        return max(found[1].image.width for found in digits if found)


def _gap(size: int) -> int:
    return max(1, (size + 5) // 12)


def _joined(
    ink: Ink, sides: tuple[bool, bool], stroke: Ink, size: int
) -> tuple[Ink, int]:
    """Carry an Arabic letter's stroke to the edges where it joins its neighbours."""
    left, right = sides
    image = ink.image.copy()
    top, bottom = stroke.top - ink.top, stroke.bottom - ink.top
    if lit := image.crop((0, top, image.width, bottom)).getbbox():
        if left:
            image.paste(FULL, (0, top, lit[0] + 1, bottom))
        if right:
            image.paste(FULL, (lit[2] - 1, top, image.width, bottom))
    gap = 0 if right else _gap(size)
    return Ink(image, 0, ink.top, max(image.width + gap, 1)), gap


def _cell(ink: Ink, gap: int, size: int, face: Face) -> Glyph:
    if square := face.spacing is Spacing.SQUARE:
        image = squeezed(ink.image, size)
        top = size - face.descent(size) + ink.top
        top = max(0, min(top, size - image.height))
    else:
        descent = face.descent(size)
        ink = ink.within(size - descent, descent)
        image, top = ink.image, size - descent + ink.top
    cell = Image.new("L", (ink.advance, size))
    cell.paste(image, (ink.left, top))
    return Glyph(
        flipped(cell).tobytes(), ink.advance, gap, None if square else descent, top
    )
