"""The packet that every command shares, and the four envelopes that carry it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from itertools import cycle
import re
import secrets
import struct
from typing import override

REQUEST, REPLY = 0x68, 0xE8
ANY_CARD = 0xFF
WANTS_REPLY = 0x01
PASSWORD_LENGTH = 8

_CARD_TYPE = 0x32
_SHORTEST_BODY = 7
_LONGEST_BODY = 2048
_START, _END = b"\xa5", b"\xae"
# In the order of escaping; the escape byte itself must go first.
_ESCAPES = ((b"\xaa", b"\xaa\x0a"), (_START, b"\xaa\x05"), (_END, b"\xaa\x0e"))
_CLASSIC_HEAD = re.compile(rb"(.{4})(..)\0\0(?=[\x68\xe8]\x32)", re.DOTALL)
_CLASSIC_HEAD_SIZE = 10
_SALT_SIZE = 16
_KEY_ENDING = b"LUMENAES"


def checksum(data: bytes) -> int:
    """Return the 16-bit sum that guards packets and files."""
    return sum(data) & 0xFFFF


@dataclass(frozen=True, slots=True)
class Packet:
    """A request or a reply. Old firmware marks its replies as requests."""

    card: int
    command: int
    flag: int
    data: bytes
    kind: int = REQUEST

    @property
    def head(self) -> bytes:
        """Return the bytes before the data."""
        return bytes((self.kind, _CARD_TYPE, self.card, self.command, self.flag))

    def encode(self) -> bytes:
        """Return the body that goes inside an envelope."""
        body = self.head + self.data
        return body + struct.pack("<H", checksum(body))

    @classmethod
    def decode(cls, body: bytes) -> Packet | None:
        """Read a body, or return None for a damaged one."""
        if not _SHORTEST_BODY <= len(body) <= _LONGEST_BODY:
            return None
        kind, card_type, card, command, flag = body[:5]
        sound = checksum(body[:-2]) == int.from_bytes(body[-2:], "little")
        if sound and kind in {REQUEST, REPLY} and card_type == _CARD_TYPE:
            return cls(card, command, flag, body[5:-2], kind)
        return None


class Envelope(ABC):
    """A way to mark out packets in a stream."""

    @abstractmethod
    def wrap(self, packet: Packet) -> bytes:
        """Return the frame to send."""

    @abstractmethod
    def unwrap(self, stream: bytes, *, strict: bool) -> tuple[list[Packet], bytes]:
        """Return the sound packets, and the ending that may yet become one."""


@dataclass(frozen=True, slots=True)
class Delimited(Envelope):
    """The serial envelope, or with a MAC address the one that some TCP cards need."""

    mac: str | None = None

    @property
    def _prefix(self) -> bytes:
        return self.mac.encode() + b"\0" if self.mac else b""

    def _seal(self, body: bytes) -> bytes:
        return body

    def _open(self, sealed: bytes) -> bytes:
        return sealed

    @override
    def wrap(self, packet: Packet) -> bytes:
        body = self._seal(packet.encode())
        for byte, escaped in _ESCAPES:
            body = body.replace(byte, escaped)
        return _START + self._prefix + body + _END

    @override
    def unwrap(self, stream: bytes, *, strict: bool) -> tuple[list[Packet], bytes]:
        *pieces, rest = stream.split(_END)
        prefix = self._prefix
        packets = []
        for piece in pieces:
            _, started, body = piece.rpartition(_START)
            if started and (not strict or body.startswith(prefix)):
                for byte, escaped in reversed(_ESCAPES):
                    body = body.replace(escaped, byte)
                if packet := Packet.decode(self._open(body[len(prefix) :])):
                    packets.append(packet)
        _, started, rest = rest.rpartition(_START)
        hopeful = started and len(rest) <= len(prefix) + 2 * _LONGEST_BODY
        return packets, _START + rest if hopeful else b""


@dataclass(frozen=True, slots=True)
class Scrambled(Delimited):
    """MAC framing with a password. Any frame gives it away, so none may be logged."""

    password: str = field(default="", repr=False)

    @override
    def _seal(self, body: bytes) -> bytes:
        salt = secrets.token_bytes(_SALT_SIZE)
        return salt + self._open(salt + body)

    @override
    def _open(self, sealed: bytes) -> bytes:
        salt, body = sealed[:_SALT_SIZE], sealed[_SALT_SIZE:]
        key = self.password.encode() + _KEY_ENDING
        return bytes(b ^ s ^ k for b, s, k in zip(body, cycle(salt), cycle(key)))


@dataclass(frozen=True, slots=True, repr=False)
class Classic(Envelope):
    """The manual's TCP envelope: an ID code and a length."""

    id_code: int

    @override
    def wrap(self, packet: Packet) -> bytes:
        body = packet.encode()
        return self.id_code.to_bytes(4) + struct.pack("<Hxx", len(body)) + body

    @override
    def unwrap(self, stream: bytes, *, strict: bool) -> tuple[list[Packet], bytes]:
        packets: list[Packet] = []
        position = 0
        while head := _CLASSIC_HEAD.search(stream, position):
            size = int.from_bytes(head[2], "little")
            end = head.end() + size
            if size <= _LONGEST_BODY:
                if end > len(stream):
                    return packets, stream[head.start() :]
                if packet := Packet.decode(stream[head.end() : end]):
                    if not strict or int.from_bytes(head[1]) == self.id_code:
                        packets.append(packet)
                    position = end
                    continue
            position = head.start() + 1
        return packets, stream[max(position, len(stream) - _CLASSIC_HEAD_SIZE) :]


SERIAL = Delimited()


class Parser:
    """Turns a stream, in pieces of any size, into packets. Damage is skipped."""

    def __init__(self, envelope: Envelope, *, strict: bool = False) -> None:
        """With `strict`, also skip frames with another ID code or MAC address."""
        self.envelope = envelope
        self._strict = strict
        self._rest = b""

    def feed(self, data: bytes) -> list[Packet]:
        """Return the packets that these bytes complete."""
        packets, self._rest = self.envelope.unwrap(
            self._rest + data, strict=self._strict
        )
        return packets
