"""Text in the card's font, drawn with other letters in the same places. Blocks."""

from collections.abc import Sequence
from functools import cache, lru_cache

from PIL import Image

from ...effects import Effect
from ...render import Drawing, Frame, Renderer
from ...scene import Align, Box, VerticalAlign
from ..codes import CONTINUOUS, SIDEWAYS, font_size
from .card_font import Row, glyph_width, into_pages

_ASCII = "".join(map(chr, range(32, 127)))
# The user's fonts must not change what stands in for the card's.
_renderer = cache(Renderer)


@cache
def _alphabet(size: int) -> dict[str, Image.Image]:
    cells = _renderer().glyph_cells(_ASCII, glyph_width(size), size)
    return dict(zip(_ASCII, cells, strict=True))


@lru_cache(1024)
def _letter(character: str, size: int, charset: str) -> Image.Image:
    if character in _ASCII:
        return _alphabet(size)[character]
    if len(character.encode(charset, "replace")) > 1:
        return _renderer().glyph_cells(character, 2 * glyph_width(size), size)[0]
    return _renderer().glyph_cells(character + "AWg", glyph_width(size), size)[0]


def _write(image: Image.Image, row: Row, x: int, y: int, charset: str) -> None:
    for text, color, font in row.runs:
        size = font_size(font)
        for character in text:
            letter = _letter(character, size, charset)
            image.paste(color, (x, y + row.height - size), letter)
            x += letter.width


def draw_rows(
    rows: Sequence[Row],
    box: Box,
    valign: VerticalAlign,
    effect: Effect | None,
    charset: str,
) -> Drawing:
    """Return a strip for a row that scrolls, and otherwise pages."""

    def top(height: int) -> int:
        return max(0, box.height - height) * list(VerticalAlign).index(valign) // 2

    if effect in SIDEWAYS and (effect in CONTINUOUS or rows[0].width > box.width):
        strip = Image.new("RGB", (max(1, rows[0].width), box.height))
        _write(strip, rows[0], 0, top(rows[0].height), charset)
        return Drawing((Frame(strip),), scrolls=True)
    frames = []
    for page in into_pages(rows, box.height):
        image = Image.new("RGB", (box.width, box.height))
        y = top(sum(row.height for row in page))
        for row in page:
            x = max(0, box.width - row.width) * list(Align).index(row.align) // 2
            _write(image, row, x, y, charset)
            y += row.height
        frames.append(Frame(image))
    return Drawing(tuple(frames))
