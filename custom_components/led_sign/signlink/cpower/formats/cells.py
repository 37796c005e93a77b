"""Text in which each character carries its own colour and size."""

from collections.abc import Iterable
from itertools import batched
from typing import NamedTuple

from ...colors import BLACK, Rgb
from ..codes import bits_color, color_bits

NEW_LINE, ALIGN, STYLE = 0x0D, 0x09, 0x1C


class Cell(NamedTuple):
    """A character's code in the card's font, or one of the three controls."""

    code: int
    color: Rgb = BLACK
    font: int = 0


def control(code: int, value: int, font: int = 0) -> Cell:
    """Return an alignment or style cell, whose value sits where a colour would."""
    return Cell(code, bits_color(value), font)


def encode_cells(cells: Iterable[Cell]) -> bytes:
    """Return three bytes a cell, which hold seven colours and no style."""
    return b"".join(
        bytes((color_bits(color) << 4 | font & 0x0F, code >> 8, code & 0xFF))
        for code, color, font in cells
    )


def decode_cells(data: bytes) -> tuple[Cell, ...]:
    """Read three bytes a cell, up to a cell of zeros if there is one."""
    cells = []
    for look, high, low in batched(data[: len(data) // 3 * 3], 3, strict=True):
        if not look | high | low:
            break
        cells.append(Cell(high << 8 | low, bits_color(look >> 4), look & 0x0F))
    return tuple(cells)


def encode_wide_cells(cells: Iterable[Cell]) -> bytes:
    """Return six bytes a cell, which hold any colour and a style."""
    return b"".join(
        bytes((*color, font, code >> 8, code & 0xFF)) for code, color, font in cells
    )


def decode_wide_cells(data: bytes) -> tuple[Cell, ...]:
    """Read six bytes a cell."""
    rows = batched(data[: len(data) // 6 * 6], 6, strict=True)
    return tuple(
        Cell(high << 8 | low, (red, green, blue), font)
        for red, green, blue, font, high, low in rows
    )
