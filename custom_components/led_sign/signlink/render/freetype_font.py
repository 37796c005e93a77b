"""One font file, shaped by HarfBuzz and drawn by FreeType. Not thread-safe.

Only this module imports those packages, and it is itself imported on first use.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
import ctypes
from functools import cache
from pathlib import Path
from typing import Any

import freetype
from PIL import Image
import uharfbuzz

from ..colors import FULL
from .bitmaps import Ink
from .font import ENGINE_LOCK, Bounds, Contour, Font, Shaped
from .typefaces import Phrase

_LARGEST_GLYPH_EMS = 6
_SUBPIXELS = 64
_ON_CURVE = 1
_FLAGS = uharfbuzz.BufferFlags.REMOVE_DEFAULT_IGNORABLES


@contextmanager
def _as_damage() -> Iterator[None]:
    try:
        yield
    except (freetype.FT_Exception, ValueError) as error:
        raise OSError(str(error)) from error


def _table_reader(face: Any) -> Callable[..., bytes]:  # noqa: ANN401 - untyped package
    """Hand HarfBuzz the tables through FreeType, which also unpacks WOFF."""
    load = freetype.raw._lib.FT_Load_Sfnt_Table  # noqa: SLF001 - it has no wrapper

    # HarfBuzz does not copy a table, so the cache has to keep it.
    @cache
    def table(tag: str) -> bytes:
        code, length = ctypes.c_ulong(int.from_bytes(tag.encode())), ctypes.c_ulong()
        start = face._FT_Face, code, ctypes.c_long()  # noqa: SLF001
        if load(*start, None, ctypes.byref(length)):
            return b""
        data = ctypes.create_string_buffer(length.value)
        load(*start, data, ctypes.byref(length))
        return data.raw

    return lambda _face, tag, _data: table(tag)


class FreeTypeFont(Font):
    """A packaged font by its path, or a user's by its bytes."""

    # On the class, which outlives the module's names when Python exits.
    _lock = ENGINE_LOCK

    def __init__(self, source: Path | bytes, weight: int | None = None) -> None:
        """Open the font, and choose the weight of a variable one."""
        with _as_damage():
            if isinstance(source, Path):
                self._face = freetype.Face(str(source))
                tables = uharfbuzz.Face(uharfbuzz.Blob.from_file_path(str(source)))
            else:
                self._face = freetype.Face.from_bytes(source)
                tables = uharfbuzz.Face.create_for_tables(
                    _table_reader(self._face), None
                )
            self._shaper = uharfbuzz.Font(tables)
            if weight:
                self._face.set_var_design_coords([weight])
                self._shaper.set_variations({"wght": weight})
            self.units = self._face.units_per_EM
            self._em = 0.0
            self.bitmap_height = None
            if not self._face.is_scalable:
                self._face.select_size(0)
                self.bitmap_height = self._face.size.y_ppem

    def __del__(self) -> None:
        """Close the face while no other thread is in FreeType."""
        with self._lock:
            self.__dict__.clear()

    def glyph(self, character: str) -> int:
        """Look in the font's character map."""
        return int(self._face.get_char_index(character))

    def shape(self, phrase: Phrase) -> list[Shaped]:
        """Apply the font's joining, ligatures, kerning and placing of marks."""
        buffer = uharfbuzz.Buffer()
        whole = phrase.before + phrase.text + phrase.after
        buffer.add_codepoints([*map(ord, whole)], len(phrase.before), len(phrase.text))
        buffer.direction = "rtl" if phrase.right_to_left else "ltr"
        buffer.flags = _FLAGS
        buffer.guess_segment_properties()
        # Letters that melt into one are harder to read on LEDs.
        uharfbuzz.shape(self._shaper, buffer, {"liga": not phrase.text.isascii()})
        shaped, pen = [], 0
        places = buffer.glyph_positions or ()
        for info, place in zip(buffer.glyph_infos, places, strict=True):
            x, y = pen + place.x_offset, place.y_offset
            character = whole[info.cluster]
            shaped.append(Shaped(info.codepoint, character, x, y, place.x_advance))
            pen += place.x_advance
        return shaped

    def bounds(self, glyph: int) -> Bounds:
        """Return the unhinted measures."""
        advance = self._shaper.get_glyph_h_advance(glyph)
        if not (box := self._shaper.get_glyph_extents(glyph)):
            return Bounds(0, 0, advance)
        return Bounds(box.x_bearing, box.x_bearing + box.width, advance)

    def contours(self, glyph: int) -> list[Contour]:
        """Return the unhinted outline."""
        with _as_damage():
            self._face.load_glyph(glyph, freetype.FT_LOAD_NO_SCALE)
        outline = self._face.glyph.outline
        points, tags, ends = outline.points, outline.tags, outline.contours
        return [
            Contour(points[a:b], all(tag & _ON_CURVE for tag in tags[a:b]))
            for a, b in zip([0, *(e + 1 for e in ends)], (e + 1 for e in ends))  # noqa: B905
        ]

    def ink(
        self, glyph: int, em: float, shift: tuple[float, float] | None = None
    ) -> Ink:
        """Draw with hinting for one bit, or else unhinted and shifted."""
        flags = freetype.FT_LOAD_TARGET_MONO
        with _as_damage():
            if em != self._em and not self.bitmap_height:
                self._face.set_char_size(0, round(em * _SUBPIXELS))
                self._em = em
            if shift:
                flags |= freetype.FT_LOAD_NO_HINTING | freetype.FT_LOAD_NO_BITMAP
                freetype.FT_Set_Transform(
                    self._face._FT_Face,  # noqa: SLF001 - the wrapper needs a matrix
                    None,
                    ctypes.byref(
                        freetype.Vector(*(round(by * _SUBPIXELS) for by in shift))
                    ),
                )
            self._face.load_glyph(glyph, flags)
            slot = self._face.glyph
            largest = em * _LARGEST_GLYPH_EMS * _SUBPIXELS
            if max(slot.metrics.width, slot.metrics.height) > largest:
                raise OSError("a glyph is far larger than the font")
            slot.render(freetype.FT_RENDER_MODE_MONO)
            advance = round(slot.advance.x / _SUBPIXELS)
            image = _image(slot.bitmap._FT_Bitmap)  # noqa: SLF001 - `buffer` is slow
        return Ink.cropped(image, slot.bitmap_left, -slot.bitmap_top, advance)


def _image(bitmap: Any) -> Image.Image:  # noqa: ANN401 - untyped package
    size, pitch = (bitmap.width, bitmap.rows), bitmap.pitch
    if not all(size):
        return Image.new("L", (0, 0))
    data = ctypes.string_at(bitmap.buffer, pitch * bitmap.rows)
    if bitmap.pixel_mode == freetype.FT_PIXEL_MODE_MONO:
        return Image.frombytes("1", size, data, "raw", "1", pitch).convert("L")
    if bitmap.pixel_mode != freetype.FT_PIXEL_MODE_GRAY:
        raise OSError("its bitmaps are in color")
    grey = Image.frombytes("L", size, data, "raw", "L", pitch)
    return grey.point(lambda level: FULL * (level > FULL // 2))
