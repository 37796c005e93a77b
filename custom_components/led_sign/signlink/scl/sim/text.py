"""Writes a text item in a simulated card's one-byte fonts, as manual 9.2 has it."""

from collections.abc import Mapping
from contextlib import suppress

from PIL import Image

from ...colors import RED
from ...errors import FormatError
from ..formats.config import Config
from ..formats.fonts import Font
from ..formats.text import TextCode, decode_text
from ..wire.fat import upper


def load_fonts(config: bytes, files: Mapping[str, bytes]) -> dict[int, Font | None]:
    """Return the fonts by number, up to the first that fails; two-byte ones as None."""
    fonts: dict[int, Font | None] = {}
    with suppress(FormatError, KeyError):
        for number, entry in enumerate(Config(config).fonts, 1):
            data = files[upper(entry.file).replace("\\", "/").lstrip("/")]
            font = Font(entry.width, entry.height, data)
            fonts[number] = None if entry.starts else font
    return fonts


def _moved(position: int, value: str) -> int:
    return int(value) + (0 if value.isdecimal() else position)


def write(
    data: bytes,
    size: tuple[int, int],
    fonts: Mapping[int, Font | None],
    missing_sizes: set[int],
) -> tuple[Image.Image, str]:
    """Return the area and the words that reached it. It obeys A, C, X and Y."""
    image = Image.new("RGB", size)
    font = next((font for font in fonts.values() if font is not None), None)
    color, x, y, words = RED, 0, 0, ""
    for part in decode_text(data, "latin-1"):
        if isinstance(part, TextCode):
            kind, value = part.code[0], part.code[1:]
            if kind == "A":
                font = fonts.get(int(value)) or font
            elif kind == "C":
                blue, green, red = bytes.fromhex(value)
                color = (red, green, blue)
            x = _moved(x, value) if kind == "X" else x
            y, words = (_moved(y, value), f"{words} ") if kind == "Y" else (y, words)
        elif font and font.height not in missing_sizes:
            for character in part:
                if x + font.width > image.width:
                    x, y = 0, y + font.height
                if y + font.height <= image.height:
                    image.paste(color, (x, y), font.glyph(ord(character)))
                    words += character
                x += font.width
    return image, words
