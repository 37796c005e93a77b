"""The two shapes of command: one packet, or a multi-window payload in several."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
import struct

from ...errors import InvalidInputError, RefusedError
from ..binary import Reader
from ..frames import WANTS_REPLY, Packet

PACKET_SIZE = 200
MAX_PACKETS = 256
MAX_PAYLOAD = PACKET_SIZE * MAX_PACKETS
QUERY, SET = b"\x01", b"\x00"
EVERYTHING = 0xFFFF


class Code(IntEnum):
    """A packet's command byte."""

    ECHO = 0x01
    FORMAT = 0x26
    LIST = 0x28
    FREE_SPACE = 0x29
    REMOVE = 0x2C
    RESTART = 0x2D
    VERSION = 0x2E
    UPLOAD_OPEN = 0x30
    UPLOAD_WRITE = 0x32
    UPLOAD_CLOSE = 0x33
    DOWNLOAD_OPEN = 0x35
    DOWNLOAD_READ = 0x36
    FILE_ENTRY = 0x37
    DOWNLOAD_CLOSE = 0x38
    SCAN_WRITE = 0x3A
    SCAN_READ = 0x3B
    NETWORK = 0x3C
    SERIAL = 0x3E
    POWER_SCHEDULE = 0x45
    BRIGHTNESS = 0x46
    CLOCK = 0x47
    LONG_VERSION = 0x4B
    QUICK_OPEN = 0x50
    QUICK_WRITE = 0x51
    QUICK_CLOSE = 0x52
    RUNNING_STATE = 0x70
    INSTANT_MESSAGE = 0x74
    CLIMATE = 0x75
    POWER = 0x76
    TEST_PATTERN = 0x77
    MULTI_WINDOW = 0x7B
    RESTART_APPLICATION = 0xFE


class SubCode(IntEnum):
    """The first byte of a multi-window payload, which the manuals call CC."""

    SPLIT = 0x01
    TEXT = 0x02
    PICTURE = 0x03
    STATIC_TEXT = 0x04
    CLOCK = 0x05
    EXIT = 0x06
    SAVE_WINDOWS = 0x07
    PLAY = 0x08
    PLAY_WIDE = 0x09
    VARIABLES = 0x0A
    PLAY_WITH_VARIABLES = 0x0B
    ZONES = 0x0C
    PUSH = 0x0D
    TIMER = 0x0E
    ZONES_WITH_VARIABLES = 0x0F
    PURE_TEXT = 0x12
    TEMPLATE = 0x81
    TEMPLATE_MODE = 0x82
    TEMPLATE_STATUS = 0x83
    DELETE_PROGRAMS = 0x84
    PROGRAM_TEXT = 0x85
    PROGRAM_PICTURE = 0x86
    PROGRAM_INSTRUMENT = 0x87
    STANDALONE_PROGRAM = 0x88
    PROGRAM_INFO = 0x89
    PROGRAM_PROPERTIES = 0x8A
    SET_PLAN = 0x8B
    DELETE_PLANS = 0x8C
    READ_PLAN = 0x8D


def describe(code: Code | SubCode) -> str:
    """Name a command for people."""
    return f"the {code.name.lower().replace('_', ' ')} command"


def succeeded(reply: Reader) -> None:
    """Read a reply that opens with 0 for a failure."""
    if not reply.byte():
        raise RefusedError


def ignored(_: Reader) -> None:
    """Read a reply whose arrival says it all."""


@dataclass(frozen=True, slots=True)
class Command[T]:
    """A request of one packet."""

    code: Code
    data: bytes = field(repr=False)
    read: Callable[[Reader], T]
    flag: int = WANTS_REPLY
    repeatable: bool = True
    reply_size: int = 32
    extra_time: float = 0.0
    public: int = EVERYTHING
    """How much of the data, in both directions, a trace may hold."""

    def packet(self, card: int) -> Packet:
        """Return the request for the card with this ID."""
        return Packet(card, self.code, self.flag, self.data)

    def parse(self, data: bytes) -> T:
        """Read the reply's data."""
        try:
            return self.read(Reader(data, f"the reply to {describe(self.code)}"))
        except RefusedError:
            raise RefusedError(f"the card refused {describe(self.code)}") from None


@dataclass(frozen=True, slots=True)
class WindowCommand[T]:
    """A request of the multi-window protocol."""

    code: SubCode
    data: bytes = field(repr=False)
    read: Callable[[Reader], T]
    repeatable: bool = True
    public: int = EVERYTHING
    """How much of the data a trace may hold."""

    def check_size(self, field: str) -> None:
        """Refuse a command that does not fit 256 packets."""
        if (size := len(self.data) + 1) > MAX_PAYLOAD:
            raise InvalidInputError(
                field,
                f"it needs {size} bytes, and the controller takes {MAX_PAYLOAD}",
            )

    def pieces(self, size: int = PACKET_SIZE) -> list[bytes]:
        """Return each packet's data."""
        payload = bytes((self.code,)) + self.data
        parts = [payload[at : at + size] for at in range(0, len(payload), size)]
        return [
            struct.pack("<HBB", len(part), number, len(parts) - 1) + part
            for number, part in enumerate(parts)
        ]

    def parse(self, data: bytes) -> T:
        """Read the data of the last packet's reply."""
        return self.read(Reader(data[5:], f"the reply to {describe(self.code)}"))
