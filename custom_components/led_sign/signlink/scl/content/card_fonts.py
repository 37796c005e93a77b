"""Builds card fonts."""

from collections.abc import Iterator
from pathlib import Path

from ...errors import InvalidInputError, check_range
from ...model import CardFile, Panel, parse_charset
from ...render import Renderer
from ..controllers import BUFFER_SIZE
from ..formats.config import FontEntry
from ..formats.fonts import Font, glyph_size
from .encoded import Clip

_LARGEST_CELL = 128
# In a narrower cell, an m reads as an n.
_NARROWEST_OFFERED, _SMALLEST_OFFERED, _TALLEST_OFFERED = 6, 8, 64
_TURNS = (0, 90, 270)
# The lowest first and second byte, as the manual gives them for Chinese.
_TWO_BYTE_STARTS = {
    "gb2312": (0xA0, 0xA0),
    "euc_kr": (0xA0, 0xA0),
    **dict.fromkeys(("gbk", "big5", "cp950", "cp949"), (0x80, 0x40)),
}


def build_font(
    renderer: Renderer,
    ttf: Path | None,
    width: int,
    height: int,
    charset: str,
    turn: int = 0,
) -> tuple[CardFile, FontEntry]:
    """Return a font's file, named after its bytes, and its line for CONFIG.LY.

    Without a `ttf` it is made of the renderer's own faces.

    For text that runs down a panel, `turn` lays each upright character of that width
    and height on its side, by so many degrees clockwise.
    """
    if turn not in _TURNS:
        raise InvalidInputError("turn", f"{turn} is not 0, 90 or 270")
    check_range("width", width, 1, _LARGEST_CELL)
    check_range("height", height, 1, _LARGEST_CELL)
    charset = parse_charset(charset)
    starts = _TWO_BYTE_STARTS.get(charset)
    if not starts and len("あ".encode(charset, "replace")) > 1:
        choices = ", ".join(_TWO_BYTE_STARTS)
        raise InvalidInputError("charset", f"a two-byte font is one of {choices}")
    characters = [_character(code, charset) for code in _codes(charset, starts)]
    stored = (height, width) if turn else (width, height)
    blank = bytes(glyph_size(*stored))
    if (size := len(characters) * len(blank)) > BUFFER_SIZE:
        raise InvalidInputError(
            "height", f"the font needs {size} bytes, and a file holds {BUFFER_SIZE}"
        )
    drawn = "".join(filter(None, characters))
    upright = renderer.glyph_cells(drawn, width, height, ttf)
    cells = (cell.rotate(-turn, expand=True) for cell in upright)
    clip = Clip.of(
        b"".join(Font.of([next(cells)]).data if c else blank for c in characters)
    )
    name = f"{clip.digest[:8]}.FNT"
    entry = FontEntry(f"\\FON\\{name}", len(characters), *stored, starts)
    return CardFile(f"FON/{name}", clip.data), entry


def offered_sizes(panel: Panel) -> list[tuple[int, int]]:
    """Return the cells of the fonts worth having: for one line, and for two."""
    rows = {min(panel.height // lines, _TALLEST_OFFERED) for lines in (1, 2)}
    cells = [(max(_NARROWEST_OFFERED, (n + 1) // 2), n) for n in sorted(rows)]
    return [(w, h) for w, h in cells if h >= _SMALLEST_OFFERED and w <= panel.width]


def _codes(charset: str, starts: tuple[int, int] | None) -> Iterator[bytes]:
    if starts:
        firsts, seconds = (range(start, 0x100) for start in starts)
        return (bytes((first, second)) for first in firsts for second in seconds)
    return (bytes((code,)) for code in range(0x80 if charset == "ascii" else 0x100))


def _character(code: bytes, charset: str) -> str | None:
    text = code.decode(charset, "replace")
    return text if len(text) == 1 and text.isprintable() and text != "\ufffd" else None
