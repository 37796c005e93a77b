"""What the trials put on the screen, each in the one way that it tests. Blocks."""

from PIL import Image

from ...colors import RED
from ...effects import Effect
from ...model import Panel
from ...render import Drawing, Frame
from ...scene import FASTEST, Align, Box, Motion, VerticalAlign
from ..codes import font_code
from .card_font import Layout, Row, Run, glyph_width
from .regions import EncodedRegion, painted, written
from .ways import PROVEN_SIZE, Ways

_BAR_WIDTH = 4
_FRAME_SECONDS = 0.5
_LONGEST_SIDE = 128


def _block(box: Box, lit: tuple[int, int, int, int], width: int = 0) -> Image.Image:
    image = Image.new("RGB", (width or box.width, box.height))
    image.paste(RED, lit)
    return image


def _corner(panel: Panel) -> Box:
    """Return as much of the panel as a slow link fills quickly."""
    return Box(0, 0, min(panel.width, _LONGEST_SIDE), min(panel.height, 32))


def _words(words: str, size: int, box: Box, *, pure: bool) -> EncodedRegion:
    run = Run(words, RED, font_code(size))
    row = Row((run,), Align.LEFT, glyph_width(size) * len(words), size)
    ways = Ways(pure_text=pure)
    return written(Layout((row,)), VerticalAlign.TOP, box, "ascii", Motion(), ways)


def marker(panel: Panel) -> EncodedRegion:
    """Return a still that no stored program is likely to resemble."""
    box = _corner(panel)
    return painted(Drawing((Frame(_block(box, _marked(box))),)), box, Motion())


def is_marker(screen: Image.Image, panel: Panel) -> bool:
    """Return whether a screenshot shows the marker."""
    return screen.getbbox() == _marked(_corner(panel))


def _marked(box: Box) -> tuple[int, int, int, int]:
    return box.width // 4, box.height // 4, box.width, box.height


def letters(size: int, panel: Panel) -> list[EncodedRegion]:
    """Return letters in the card's font, and on their right a bar of that height."""
    room = max(1, panel.width - 2 * _BAR_WIDTH)
    words = "Ag"[: max(1, room // glyph_width(size))]
    box = Box(0, 0, room, panel.height)
    encoded_regions = [_words(words, size, box, pure=False)]
    if panel.width > 2 * _BAR_WIDTH:
        bar = Box(panel.width - _BAR_WIDTH, 0, _BAR_WIDTH, size)
        still = Drawing((Frame(_block(bar, (0, 0, _BAR_WIDTH, size))),))
        encoded_regions.append(painted(still, bar, Motion()))
    return encoded_regions


def pure_text(panel: Panel) -> EncodedRegion:
    """Return "OK" through CC 12."""
    size = PROVEN_SIZE if panel.height >= PROVEN_SIZE else 8
    return _words("OK", size, Box.of(panel), pure=True)


def _line(box: Box) -> tuple[int, int, int, int]:
    return 0, box.height - 1, box.width, box.height


def wide_picture(panel: Panel) -> EncodedRegion:
    """Return a line that fills the window, with a block beyond its end."""
    box = _corner(panel)
    strip = _block(box, _line(box), 2 * box.width)
    strip.paste(RED, (box.width, 0, strip.width, box.height))
    return painted(
        Drawing((Frame(strip),), scrolls=True),
        box,
        Motion(Effect.CONTINUOUS_SCROLL_LEFT, FASTEST),
    )


def animation(panel: Panel) -> EncodedRegion:
    """Return a line, and then a block."""
    box = _corner(panel)
    shapes = _line(box), (0, 0, box.width, box.height)
    frames = (Frame(_block(box, lit), _FRAME_SECONDS) for lit in shapes)
    return painted(Drawing(tuple(frames)), box, Motion())
