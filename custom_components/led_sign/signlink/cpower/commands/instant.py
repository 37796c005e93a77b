"""The instant message, which interrupts the playlist so many times."""

import struct

from ...scene import Box
from ..binary import pack, pack_box
from ..codes import color_bits
from ..frames import WANTS_REPLY, checksum
from .base import PACKET_SIZE, Code, Command, succeeded
from .windows import Pen, Play

LAST_PIECE = 0x10
_MARK = 0x77


def instant_message(
    words: bytes,
    pen: Pen,
    play: Play,
    repeats: int = 1,
    box: Box | None = None,
    align: int = 0,
) -> list[Command[None]]:
    """Return the pieces to send; up to 178 bytes of words make only one.

    No `repeats` is until it is replaced, and no `box` is the whole screen.
    """
    look = color_bits(pen.color) << 4 | pen.font & 0x0F, pen.font & 0x70 | align
    head = (
        pack("repeats", "B", repeats)
        + (pack_box(box) if box else bytes(8))
        + pack("effect", ">BB2xHBB", *look, play.effect, play.speed, play.stay)
        + pack("message", ">H", len(words))
    )
    block = struct.pack(">BH", _MARK, checksum(head)) + head + words
    pieces = {
        at: block[at : at + PACKET_SIZE] for at in range(0, len(block), PACKET_SIZE)
    }
    return [
        Command(
            Code.INSTANT_MESSAGE,
            struct.pack("<IH", offset, len(piece)) + piece,
            succeeded,
            flag=WANTS_REPLY | LAST_PIECE * (offset + len(piece) == len(block)),
            repeatable=False,
            public=6,
        )
        for offset, piece in pieces.items()
    ]
