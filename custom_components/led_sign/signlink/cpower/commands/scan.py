"""The scan parameters, which tell the card how its panel is wired."""

from collections.abc import Mapping
import struct
from typing import NamedTuple

from ...errors import InvalidInputError, check_range
from ..binary import Reader
from ..frames import checksum
from .base import Code, Command, succeeded

BLOCK_SIZE = 91
_SHORTEST_BLOCK = 64
_FIRST_PACKED_MODEL = 4200
_ONLY_PLAIN_MODEL_WITH_OE = 1200


class _Field(NamedTuple):
    byte: int
    highest: int
    shift: int = 0
    bits: int = 8


_PLAIN = {
    "column_order": _Field(3, 1),
    "data_polarity": _Field(4, 1),
    "oe_polarity": _Field(2, 1),
    "line_adjust": _Field(6, 3),
    "hide_scan": _Field(5, 1),
    "color_order": _Field(14, 1),
    "color_mode": _Field(7, 1),
    "scan_mode": _Field(9, 4),
    "module_size": _Field(8, 4),
    "line_change_space": _Field(10, 3),
    "line_change_direction": _Field(11, 1),
    "signal_reverse": _Field(12, 3),
    "output_board": _Field(19, 1),
}
_PACKED = {
    "column_order": _Field(1, 1, 0, 1),
    "data_polarity": _Field(1, 1, 2, 1),
    "oe_polarity": _Field(1, 1, 1, 1),
    "line_adjust": _Field(1, 3, 6, 2),
    "hide_scan": _Field(0, 3, 6, 2),
    "color_order": _Field(1, 5, 3, 3),
    "color_mode": _Field(8, 15, 0, 4),
    "timing_trim": _Field(8, 3, 4, 2),
    "pulse_trim": _Field(8, 3, 6, 2),
    "scan_mode": _Field(2, 4, 0, 3),
    "module_size": _Field(3, 4, 0, 3),
    "line_change_space": _Field(2, 3, 6, 2),
    "line_change_direction": _Field(3, 1, 3, 1),
    "signal_reverse": _Field(2, 4, 3, 3),
    "output_board": _Field(9, 3, 0, 2),
    "line_reverse": _Field(3, 3, 4, 2),
}
PARAMETERS = tuple(_PACKED)


def _layout(model: int) -> dict[str, _Field]:
    if model >= _FIRST_PACKED_MODEL:
        return _PACKED
    if model == _ONLY_PLAIN_MODEL_WITH_OE:
        return _PLAIN
    return {name: field for name, field in _PLAIN.items() if name != "oe_polarity"}


def values(block: bytes, model: int) -> dict[str, int]:
    """Return the parameters in a block of a model such as 5200."""
    return {
        name: block[field.byte] >> field.shift & (1 << field.bits) - 1
        for name, field in _layout(model).items()
    }


def changed(block: bytes, model: int, changes: Mapping[str, int]) -> bytes:
    """Return a block with these parameters changed and all else as it was."""
    layout = _layout(model)
    result = bytearray(block)
    for name, value in changes.items():
        if not (field := layout.get(name)):
            raise InvalidInputError(name, f"a C-Power{model} has no such parameter")
        check_range(name, value, 0, field.highest)
        result[field.byte] &= ~((1 << field.bits) - 1 << field.shift)
        result[field.byte] |= value << field.shift
    if layout is _PACKED:
        result[15] = (sum(result[:15]) + 0x56) & 0xFF
        struct.pack_into("<H", result, 62, checksum(bytes(result[:62])))
    return bytes(result)


def read_block() -> Command[bytes]:
    """Ask for the block, padded to the size that is written."""

    def read(reply: Reader) -> bytes:
        succeeded(reply)
        block = reply.take(_SHORTEST_BLOCK) + reply.rest()
        return block[:BLOCK_SIZE].ljust(BLOCK_SIZE, b"\0")

    return Command(Code.SCAN_READ, b"\0", read, reply_size=BLOCK_SIZE + 1)


def write_block(block: bytes) -> Command[None]:
    """Write the block. A wrong one garbles the panel."""
    check_range("block", len(block), BLOCK_SIZE, BLOCK_SIZE)
    return Command(Code.SCAN_WRITE, block, succeeded)
