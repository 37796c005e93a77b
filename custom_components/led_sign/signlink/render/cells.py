"""Characters in cells of one size, as a card's font or a clock's digits need them."""

from PIL import Image

from ..colors import FULL
from . import packaged
from .bitmaps import flipped, squeezed
from .glyphs import Glyphs
from .rows import on_one_baseline
from .typefaces import PIXEL_SIZE, SMALLEST_OUTLINE, Face

# The few widest letters are narrowed by this much before all are made smaller.
_MOST_NARROWING = 1.35


def draw_cells(
    characters: str, width: int, height: int, glyphs: Glyphs, face: Face | None
) -> list[Image.Image]:
    """Return a one-bit cell for each character, all on one baseline."""
    if face is None and (width, height) == (PIXEL_SIZE, PIXEL_SIZE * 2):
        face = packaged.PIXEL
    # A column stays dark, so that neighbours on the card do not touch.
    room = max(width - 1, 1)
    size = height
    # One wide symbol in a code page must not shrink its whole alphabet.
    deciding = {*filter(str.isascii, characters)} or {*characters}
    while size > SMALLEST_OUTLINE:
        drawn = [glyphs.get(character, size, face) for character in deciding]
        widest = max((glyph.width - glyph.gap for glyph in drawn), default=0)
        if widest <= room * _MOST_NARROWING:
            break
        size = max(SMALLEST_OUTLINE, int(size * room * _MOST_NARROWING / widest))
    drawn = [glyphs.get(character, size, face) for character in characters]
    glyphs.report({glyph.missing for glyph in drawn if glyph.missing})
    cells = []
    for columns in on_one_baseline(drawn):
        cell = Image.new("1", (width, height))
        mask = Image.frombytes("L", (size, len(columns) // size), columns)
        if box := mask.getbbox():
            shape = flipped(squeezed(mask.crop((0, box[1], size, box[3])), room))
            cell.paste(FULL, ((width - shape.width) // 2, (height - size) // 2), shape)
        cells.append(cell)
    return cells
