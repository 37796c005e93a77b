"""The two envelopes, UDP and serial, around the body that both share."""

from binascii import crc_hqx
from dataclasses import dataclass, field
import struct
from typing import NamedTuple

from ...errors import InvalidInputError

MAX_DATA = 1024
FAILURE = 0xFFFFFFFF
BROADCAST = 255

_BODY = struct.Struct("<III")
_UDP = struct.Struct("<4sIHH")
_SERIAL = struct.Struct("<7sBIHH")
_UDP_PASSWORD = slice(10, 12)
_SERIAL_CHECKED_FROM = 14


@dataclass(frozen=True, slots=True)
class Body:
    """A request or a reply. In a reply `arg2` is the result."""

    code: int
    arg1: int = 0
    arg2: int = 0
    data: bytes = field(default=b"", repr=False)

    def encode(self) -> bytes:
        """Return the bytes."""
        return _BODY.pack(self.code, self.arg1, self.arg2) + self.data

    @classmethod
    def decode(cls, data: bytes) -> Body:
        """Read at least twelve bytes."""
        code, arg1, arg2 = _BODY.unpack_from(data)
        return cls(code, arg1, arg2, data[_BODY.size :])


@dataclass(frozen=True, slots=True)
class Frame:
    """A body in its envelope. Serial frames have an address, datagrams a password."""

    sequence: int
    body: Body
    address: int = 0
    password: int = field(default=0, repr=False)


def password_hash(password: str) -> int:
    """Return what each datagram carries in place of the password."""
    if not password.isascii():
        raise InvalidInputError("password", "a controller takes ASCII characters only")
    return crc_hqx(password.encode(), 0)


class UdpFraming(NamedTuple):
    """Datagrams that open with one magic."""

    magic: bytes

    def encode(self, frame: Frame) -> bytes:
        """Return the datagram."""
        body = frame.body.encode()
        size = _UDP.size + len(body)
        return _UDP.pack(self.magic, frame.sequence, size, frame.password) + body

    def parser(self) -> UdpFraming:
        """Return what reads datagrams, which needs no state."""
        return self

    def feed(self, data: bytes) -> list[Frame]:
        """Return the datagram's frame, if it is one."""
        if not 0 <= len(data) - _UDP.size - _BODY.size <= MAX_DATA:
            return []
        magic, sequence, size, password = _UDP.unpack_from(data)
        if magic != self.magic or size != len(data):
            return []
        return [Frame(sequence, Body.decode(data[_UDP.size :]), password=password)]

    @staticmethod
    def without_secret(encoded: bytes) -> bytes:
        """Return a frame with its password field zeroed."""
        return encoded[: _UDP_PASSWORD.start] + bytes(2) + encoded[_UDP_PASSWORD.stop :]


class SerialFraming(NamedTuple):
    """Serial frames that open with one magic."""

    magic: bytes

    def encode(self, frame: Frame) -> bytes:
        """Return the frame's bytes."""
        body = frame.body.encode()
        crc = crc_hqx(len(body).to_bytes(2, "little") + body, 0)
        head = _SERIAL.pack(self.magic, frame.address, frame.sequence, crc, len(body))
        return head + body

    def parser(self) -> SerialParser:
        """Return a reader for one stream."""
        return SerialParser(self.magic)

    @staticmethod
    def without_secret(encoded: bytes) -> bytes:
        """Return the frame, since a serial one has no password."""
        return encoded


class SerialParser:
    """Finds frames in a stream, and skips whatever lies between them."""

    def __init__(self, magic: bytes) -> None:
        """Start with nothing heard."""
        self._magic = magic
        self._held = b""

    def feed(self, data: bytes) -> list[Frame]:
        """Take any piece of the stream, and return the frames that it completes."""
        data = self._held + data
        frames = []
        position = 0
        while (start := data.find(self._magic, position)) >= 0:
            if len(data) < start + _SERIAL.size:
                break
            _, address, sequence, crc, size = _SERIAL.unpack_from(data, start)
            end = start + _SERIAL.size + size
            position = start + 1
            if not 0 <= size - _BODY.size <= MAX_DATA:
                continue
            if len(data) < end:
                break
            if crc_hqx(data[start + _SERIAL_CHECKED_FROM : end], 0) == crc:
                frames.append(
                    Frame(sequence, Body.decode(data[end - size : end]), address)
                )
                position = end
        else:
            start = max(position, len(data) - len(self._magic) + 1)
        self._held = data[start:]
        return frames


type Framing = UdpFraming | SerialFraming
