"""Datagrams to and from a card, on local ports that all cards share."""

import asyncio
from contextlib import suppress
import socket
from typing import override

from ..errors import ConnectError
from .base import Link, Listener
from .probe import local_host, resolve

type _Address = tuple[str, int]


class _Port(asyncio.DatagramProtocol):
    """A bound socket, which closes when its last link leaves."""

    def __init__(self, address: _Address) -> None:
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        try:
            self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
            self.socket.bind(address)
        except OSError:
            self.socket.close()
            raise
        self.loop = asyncio.get_running_loop()
        self.listeners: dict[str, dict[UdpLink, Listener]] = {}
        self.closed = asyncio.Event()
        self._address = address
        self._transport: asyncio.BaseTransport | None = None
        self.opening = self.loop.create_task(
            self.loop.create_datagram_endpoint(lambda: self, sock=self.socket)
        )

    def leave(self, link: UdpLink, host: str) -> None:
        del self.listeners[host][link]
        if not self.listeners[host]:
            del self.listeners[host]
        if not self.listeners:
            self.opening.add_done_callback(self._close)

    def _close(self, _: object) -> None:
        if self._transport:
            self._transport.close()

    @override
    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = transport

    @override
    def connection_lost(self, exc: Exception | None) -> None:
        if _SHARED.get(self._address) is self:
            del _SHARED[self._address]
        self.closed.set()

    @override
    def datagram_received(self, data: bytes, addr: _Address) -> None:
        listeners = self.listeners.get(addr[0], {})
        # A card may answer from any port, so the port only decides between links.
        exact = [link for link in listeners if link.port == addr[1]]
        for link in exact or tuple(listeners):
            listeners[link].received(data)


_SHARED: dict[_Address, _Port] = {}


async def _shared_port(address: _Address) -> _Port | None:
    """Return the port at this address, unless someone else has it."""
    loop = asyncio.get_running_loop()
    while port := _SHARED.get(address):
        if port.loop.is_closed():
            _SHARED.pop(address).socket.close()
        elif port.loop is not loop:
            return None
        elif port.listeners:
            return port
        else:
            await port.closed.wait()
    with suppress(OSError):
        _SHARED[address] = _Port(address)
    return _SHARED.get(address)


class UdpLink(Link):
    """Sends from one port below the card's, and listens there and on the card's.

    Some cards answer the sender, and some the port number that they listen on.
    """

    def __init__(self, host: str, port: int) -> None:
        """Remember where the card is."""
        self.host = host
        self.port = port
        self.name = f"{host}:{port}"
        self._address = ""
        self._ports: list[_Port] = []
        self._closing: list[_Port] = []

    @property
    @override
    def is_open(self) -> bool:
        return bool(self._ports)

    @override
    async def open(self, listener: Listener) -> None:
        self.close()
        try:
            self._address = await resolve(self.host)
            await self._bind(listener)
        except BaseException as error:
            self.close()
            if isinstance(error, OSError):
                raise ConnectError.caused_by(self.name, error) from error
            raise
        # Silence then closes the link, so a name that has moved is looked up again.
        self.reopening_drops_late_replies = self._address != self.host

    async def _bind(self, listener: Listener) -> None:
        def join(port: _Port) -> None:
            port.listeners.setdefault(self._address, {})[self] = listener
            self._ports.append(port)

        local = local_host(self._address)
        # A card at our own address is a simulator: leave it and its kin their ports.
        habit = local != self._address and self.port > 1
        sender = await _shared_port((local, self.port - 1)) if habit else None
        join(sender or _Port((local, 0)))
        if habit and (receiver := await _shared_port((local, self.port))):
            join(receiver)
        for port in tuple(self._ports):
            await asyncio.shield(port.opening)

    @override
    def write(self, data: bytes) -> None:
        if self._ports:
            with suppress(OSError):  # The datagram is lost, as on the way.
                self._ports[0].socket.sendto(data, (self._address, self.port))

    @override
    def close(self) -> None:
        if self._ports:
            for port in self._ports:
                port.leave(self, self._address)
            self._closing = [port for port in self._ports if not port.listeners]
            self._ports = []

    @override
    async def wait_closed(self) -> None:
        for port in self._closing:
            await port.closed.wait()
