"""What newer cards tell of their screen: play status, screenshots, faulty programs."""

from dataclasses import dataclass, field
import struct

from ...errors import check_range
from ...model import MAX_PANEL_SIDE
from ..binary import Reader
from .base import Code, Command, selected

LARGE_PACKET, SMALL_PACKET = 512, 200
SIZE_UNIT = 8
_WATCH, _CHECK = b"\x0b", b"\x0a\x31"
_PACKET_HEAD_SIZE = 17
_PLANES = 3


@dataclass(frozen=True, slots=True)
class PlayStatus:
    """Where the card's player is. Times are in tenths of a second."""

    snapshot: bytes
    program: int
    """From 1. With 0 nothing plays, or a temporary message shows."""
    item: int
    program_time: int
    item_time: int


@dataclass(frozen=True, slots=True)
class Snapshot:
    """A picture of the screen that the card holds ready."""

    status: PlayStatus
    width: int
    height: int
    screen: int
    packet_size: int
    length: int


@dataclass(frozen=True, slots=True)
class SnapshotPacket:
    """A part of a snapshot's colour planes."""

    snapshot: bytes
    total: int
    number: int
    offset: int
    data: bytes = field(repr=False)


@dataclass(frozen=True, slots=True)
class ProgramCheck:
    """Counts of programs. The order of the card's bits is unknown, so not which."""

    listed: int
    checked: int
    faulty: int


def _read_status(reply: Reader) -> PlayStatus:
    selected(reply, _WATCH)
    return PlayStatus(*reply.unpack(">6sHHII"))


def play_status() -> Command[PlayStatus]:
    """Ask what plays."""
    return Command(Code.RUNNING_STATE, _WATCH + b"\0", _read_status)


def take_snapshot(
    packet_size: int = LARGE_PACKET, *, variant: bool = False
) -> Command[Snapshot]:
    """Have the card keep a picture of its screen. No source explains the variant."""

    def read(reply: Reader) -> Snapshot:
        status = _read_status(reply)
        width, height, screen, units, length = reply.unpack(">HHBBI")
        if max(width, height) > MAX_PANEL_SIDE or length > _PLANES * width * height:
            raise reply.error("describes an impossible screen")
        return Snapshot(status, width, height, screen, units * SIZE_UNIT, length)

    units = check_range("packet_size", packet_size // SIZE_UNIT, 0, 0xFF)
    data = _WATCH + bytes((3 if variant else 1, units))
    return Command(Code.RUNNING_STATE, data, read)


def snapshot_packet(number: int, size: int = LARGE_PACKET) -> Command[SnapshotPacket]:
    """Fetch a packet, counted from 1, of about this size."""

    def read(reply: Reader) -> SnapshotPacket:
        selected(reply, _WATCH)
        snapshot, total, answered, offset, count = reply.unpack(">6sHHIH")
        return SnapshotPacket(snapshot, total, answered, offset, reply.take(count))

    return Command(
        Code.RUNNING_STATE,
        _WATCH + struct.pack(">BH", 2, check_range("number", number, 1, 0xFFFF)),
        read,
        reply_size=_PACKET_HEAD_SIZE + size,
        public=_PACKET_HEAD_SIZE,
    )


def check_programs() -> Command[ProgramCheck]:
    """Ask whether the card can read the programs in its playlist."""

    def read(reply: Reader) -> ProgramCheck:
        selected(reply, _CHECK)
        listed, checked, size = reply.unpack(">3H")
        return ProgramCheck(
            listed, checked, int.from_bytes(reply.take(size)).bit_count()
        )

    return Command(Code.RUNNING_STATE, _CHECK, read, reply_size=72)
