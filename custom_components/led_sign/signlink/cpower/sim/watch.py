"""The card's answers about what it plays: its state, snapshots and faulty programs."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import count
import struct
from typing import Protocol

from PIL import Image

from ...model import Panel
from ...sim.quirks import Quirks
from ..binary import Reader, flags
from ..codes import FONT_SIZES, screen_code
from ..commands.watch import LARGE_PACKET, SIZE_UNIT
from ..formats.pictures import encode_planes, plane_size

_STATE, _FONTS, _CHECK, _WATCH = 0x01, 0x02, 0x0A, 0x0B
_PACKET = 0x02


class Watched(Protocol):
    """What the simulated card lets these commands see."""

    panel: Panel
    quirks: Quirks

    @property
    def playlist(self) -> tuple[str, ...]:
        """Return the files of its programs."""

    @property
    def chosen_programs(self) -> tuple[int, ...]:
        """Return the programs that it was told to play."""

    @property
    def playing(self) -> int:
        """Return the program on the screen, or 0."""

    @property
    def faulty_programs(self) -> Sequence[bool]:
        """Return for each program whether it cannot be read."""

    def snapshot(self) -> Image.Image:
        """Draw the screen as it is now."""


class Watch:
    """Answers CMD 70."""

    def __init__(self, card: Watched) -> None:
        """Serve this card."""
        self._card = card
        self._ids = count(1)
        self._id = bytes(6)
        self._packet_size = LARGE_PACKET
        self._planes: Callable[[], bytes] = bytes

    def answer(self, request: Reader) -> bytes:
        """Return the reply, which opens with the request's selector."""
        card, selector = self._card, request.byte()
        if selector == _STATE:
            current = min(card.chosen_programs, default=1)
            data = struct.pack(">xHH", len(card.playlist), current)
        elif selector == _FONTS:
            sizes = flags(
                *(s not in card.quirks.missing_font_sizes for s in FONT_SIZES)
            )
            data = struct.pack(">BxHH", 1, sizes, sizes & 4)
        elif selector == _CHECK:
            faulty = card.faulty_programs
            bits = flags(*faulty).to_bytes(-(-len(faulty) // 8), "little")
            counts = len(faulty), len(faulty), len(bits)
            data = request.take(1) + struct.pack(">3H", *counts) + bits
        elif selector == _WATCH:
            data = self._watch(request)
        else:
            raise request.error("is unknown")
        return bytes((selector,)) + data

    def _watch(self, request: Reader) -> bytes:
        if (kind := request.byte()) == _PACKET:
            return self._packet(*request.unpack(">H"))
        described = self._take(request.byte()) if kind else b""
        return self._id + struct.pack(">HH8x", self._card.playing, 1) + described

    def _take(self, units: int) -> bytes:
        panel = self._card.panel
        screen = screen_code(panel)
        self._id = next(self._ids).to_bytes(6)
        self._packet_size = units * SIZE_UNIT or LARGE_PACKET
        # Most snapshots only tell the size, so drawing waits for the first packet.
        self._planes = cache(partial(self._draw, screen))
        length = (
            plane_size(panel.width, panel.height, screen) * (screen & 7).bit_count()
        )
        size = self._packet_size // SIZE_UNIT
        return struct.pack(">HHBBI", panel.width, panel.height, screen, size, length)

    def _draw(self, screen: int) -> bytes:
        return encode_planes(self._card.snapshot(), screen)

    def _packet(self, number: int) -> bytes:
        planes, size = self._planes(), self._packet_size
        offset = max(0, number - 1) * size
        data = planes[offset : offset + size]
        total = min(-(-len(planes) // size), 0xFFFF)
        return self._id + struct.pack(">HHIH", total, number, offset, len(data)) + data
