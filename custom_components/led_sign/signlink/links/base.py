"""The interface of a byte pipe."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Hashable
from contextlib import suppress
from typing import Protocol, override

from ..errors import ConnectError

_BITS_PER_BYTE = 10  # 8N1


class Listener(Protocol):
    """Hears what happens on an open link."""

    def received(self, data: bytes) -> None:
        """Take bytes: any piece of a stream, or one whole datagram."""

    def lost(self) -> None:
        """Learn that the other end closed the link."""


class Link(ABC):
    """A pipe that can be opened again after it closed."""

    name: str
    baudrate: int | None = None
    reopening_drops_late_replies = False

    @property
    def place(self) -> Hashable:
        """Return what is equal for all links that open the same thing."""
        return type(self), self.name

    @property
    @abstractmethod
    def is_open(self) -> bool:
        """Return whether `write` may be called."""

    @abstractmethod
    async def open(self, listener: Listener) -> None:
        """Open the pipe, or raise ConnectError."""

    @abstractmethod
    def write(self, data: bytes) -> None:
        """Send one frame."""

    @abstractmethod
    def close(self) -> None:
        """Start closing. The listener hears nothing more."""

    async def wait_closed(self) -> None:  # noqa: B027 - most links close at once
        """Wait until the operating system has the port back."""

    def wire_time(self, size: int) -> float:
        """Return the seconds that so many bytes take to travel."""
        return size * _BITS_PER_BYTE / self.baudrate if self.baudrate else 0.0


class _Relay(asyncio.Protocol):
    """Passes one connection's events on until that connection is given up."""

    def __init__(self, listener: Listener) -> None:
        self.listener: Listener | None = listener
        self.closed = asyncio.Event()

    @override
    def data_received(self, data: bytes) -> None:
        if self.listener:
            self.listener.received(data)

    @override
    def connection_lost(self, exc: Exception | None) -> None:
        self.closed.set()
        listener, self.listener = self.listener, None
        if listener:
            listener.lost()


class StreamLink(Link):
    """A link over an asyncio transport."""

    connect_timeout = 3.0
    _transport: asyncio.WriteTransport | None = None
    _relay: _Relay | None = None

    @abstractmethod
    async def connect(self, protocol: asyncio.Protocol) -> asyncio.WriteTransport:
        """Make the transport, or raise OSError."""

    @property
    @override
    def is_open(self) -> bool:
        return self._transport is not None and not self._transport.is_closing()

    @override
    async def open(self, listener: Listener) -> None:
        self.close()
        await self.wait_closed()
        relay = _Relay(listener)
        try:
            async with asyncio.timeout(self.connect_timeout):
                self._transport = await self.connect(relay)
        except TimeoutError as error:
            raise ConnectError(f"{self.name} did not accept a connection") from error
        except OSError as error:
            raise ConnectError.caused_by(self.name, error) from error
        self._relay = relay

    @override
    def write(self, data: bytes) -> None:
        if self._transport:
            self._transport.write(data)

    @override
    def close(self) -> None:
        if self._relay:
            self._relay.listener = None
        if self._transport:
            self._transport.close()
            self._transport = None

    @override
    async def wait_closed(self) -> None:
        if relay := self._relay:
            # A peer that reads nothing can keep a transport from ever draining.
            with suppress(TimeoutError):
                async with asyncio.timeout(self.connect_timeout):
                    await relay.closed.wait()
            self._relay = None
