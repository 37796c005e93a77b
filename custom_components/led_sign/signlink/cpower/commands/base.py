"""The two shapes of command: one packet, or a multi-window payload in several."""

from collections.abc import Callable
from dataclasses import dataclass, field
import struct

from ...errors import FormatError, InvalidInputError, RefusedError
from ..binary import Reader
from ..frames import WANTS_REPLY, Packet
from .names import QUERY, SET, Code, SubCode, command_name, window_command_name

__all__ = ["QUERY", "SET", "Code", "Command", "SubCode", "WindowCommand"]

PACKET_SIZE = 200
MAX_PACKETS = 256
MAX_PAYLOAD = PACKET_SIZE * MAX_PACKETS
EVERYTHING = 0xFFFF


def describe(code: Code | SubCode | str) -> str:
    """Name a command for people."""
    name = code if isinstance(code, str) else code.name.lower()
    return f"the {name.replace('_', ' ')} command"


def selected(reply: Reader, selector: bytes) -> None:
    """Read a reply that opens with the request's selector unless it is a refusal."""
    if reply.take(len(selector)) != selector:
        raise RefusedError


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
    ends: str | None = None
    """For the last packet of a multi-window command, that command's name."""

    @property
    def name(self) -> str | None:
        """Return what its record is kept under; None if every card must answer it."""
        if self.code is Code.MULTI_WINDOW:
            return self.ends
        return command_name(self.code, self.data)

    def packet(self, card: int) -> Packet:
        """Return the request for the card with this ID."""
        return Packet(card, self.code, self.flag, self.data)

    def parse(self, data: bytes) -> T:
        """Read the reply's data."""
        try:
            return self.read(Reader(data, f"the reply to {describe(self.code)}"))
        except (RefusedError, FormatError) as error:
            # A lone 0 is a failure's reply, whatever a success would have held.
            if isinstance(error, FormatError) and data != b"\0":
                raise
            raise RefusedError.of(describe(self.code)) from None


@dataclass(frozen=True, slots=True)
class WindowCommand[T]:
    """A request of the multi-window protocol."""

    code: SubCode
    data: bytes = field(repr=False)
    read: Callable[[Reader], T]
    repeatable: bool = True
    public: int = EVERYTHING
    """How much of the data a trace may hold."""

    @property
    def name(self) -> str | None:
        """Return what its record is kept under; None if every card must answer it."""
        return window_command_name(self.code)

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
