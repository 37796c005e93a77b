"""Characters in cells of one size, as a card's font or a clock's digits need them."""

from PIL import Image

from ..colors import FULL, RED
from ..model import Panel
from ..scene import Align
from .bitmaps import flipped, squeezed
from .fonts import Choice
from .looks import LARGE, PIXEL_SIZE, Look, Reach, Width, sizes
from .paragraphs import Piece, Style, look_for
from .rows import Cell, Row
from .typefaces import Face, Phrase
from .typesetter import Typesetter

# The few widest letters are narrowed by this much before all are made smaller.
_MOST_NARROWING = 1.35
_PANEL = Panel(8, 8)


def draw_cells(
    characters: str, width: int, height: int, setter: Typesetter, font: Choice
) -> list[Image.Image]:
    """Return a one-bit cell for each character, all on one baseline."""
    # A column stays dark, so that neighbours on the card do not touch.
    room = max(width - 1, 1)

    def row(character: str, look: Look) -> Row:
        piece = Piece(Phrase(character), Style(RED, None, font), 0)
        runs = setter.runs(piece.phrase, look, font)
        wide = sum(run.advance for run in runs) - (runs[-1].gap if runs else 0)
        return Row(
            Align.LEFT, look.size, [Cell(r, piece, look.size) for r in runs], wide
        )

    def suits(look: Look) -> bool:
        widest = max((row(character, look).width for character in deciding), default=0)
        return row("0", look).width <= room and widest <= room * _MOST_NARROWING

    # One wide symbol in a code page must not shrink its whole alphabet.
    deciding = {*filter(str.isascii, characters)} or {*characters}
    if not isinstance(font, Face) and any(map(str.isascii, deciding)):
        # Our face has narrower forms, so one cell need not depend on the others.
        deciding = {"0"}
    looks = _looks(deciding, height, font)
    look = next(filter(suits, looks), looks[-1])
    cells, missing = [], set()
    for character in characters:
        drawn = row(character, look)
        for narrower in Width.BOLD, Width.PLAIN:
            if drawn.width > width and look.width > narrower:
                drawn = row(character, look._replace(width=narrower))
        missing |= {cell.run.missing for cell in drawn.cells if cell.run.missing}
        cells.append(_cell(drawn, width, height, room))
    setter.report(missing)
    return cells


def _looks(characters: set[str], height: int, font: Choice) -> list[Look]:
    """Return the looks to try. A cell is narrow, so the pixel face suits any size."""
    # Characters that are asked for one by one must still share a baseline.
    base = look_for(characters)._replace(reach=Reach.DESCENDERS)
    if base.outlines_from == LARGE and not isinstance(font, Face):
        base = base._replace(outlines_from=height + 1)
    looks = []
    for size in sizes(PIXEL_SIZE, height):
        look = base._replace(size=size)
        widths = sorted({*look.widths(), Width.PLAIN}, reverse=True)
        looks += [look._replace(width=width) for width in widths]
    return looks


def _cell(row: Row, width: int, height: int, room: int) -> Image.Image:
    cell = Image.new("1", (width, height))
    image = Image.new("RGB", (max(row.width, 1), row.height))
    row.paint(image, 0, 0, _PANEL)
    mask = image.getchannel("R")
    if box := mask.getbbox():
        shape = flipped(
            squeezed(flipped(mask.crop((box[0], 0, box[2], row.height))), room)
        )
        cell.paste(
            FULL, ((width - shape.width) // 2, (height - row.height) // 2), shape
        )
    return cell
