"""The floor: a bare asyncio client that sends the frames which the driver sent."""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterator, Sequence
from contextlib import asynccontextmanager, contextmanager
from dataclasses import dataclass
import os
from typing import override
from unittest.mock import patch

from custom_components.led_sign.runtime import LedSign
from custom_components.led_sign.signlink.sim.servers import (
    LOOPBACK,
    PtyServer,
    TcpServer,
)

from .bench import AnyServer


@dataclass
class Exchange:
    """A frame, and how many bytes answered it."""

    frame: bytes
    reply_size: int = 0


@contextmanager
def recording(led: LedSign) -> Iterator[list[Exchange]]:
    """Note what goes over a sign's link."""
    exchanges: list[Exchange] = []
    bus = led.sign.peer.bus
    write, receive = bus.link.write, bus.received

    def sent(frame: bytes) -> None:
        exchanges.append(Exchange(frame))
        write(frame)

    def received(data: bytes) -> None:
        if exchanges:
            exchanges[-1].reply_size += len(data)
        receive(data)

    with patch.object(bus.link, "write", sent), patch.object(bus, "received", received):
        yield exchanges


class BareClient(asyncio.Protocol, asyncio.DatagramProtocol):
    """Writes a frame, and counts bytes until its reply is whole. It parses nothing."""

    write: Callable[[bytes], object]

    def __init__(self) -> None:
        """Start with nothing awaited."""
        self._missing = 0
        self._answered: asyncio.Future[None] | None = None

    @override
    def data_received(self, data: bytes) -> None:
        self._missing -= len(data)
        if self._missing <= 0 and self._answered and not self._answered.done():
            self._answered.set_result(None)

    @override
    def datagram_received(self, data: bytes, addr: object) -> None:
        self.data_received(data)

    async def replay(self, exchanges: Sequence[Exchange]) -> float:
        """Return the seconds that the exchanges take."""
        loop = asyncio.get_running_loop()
        start = loop.time()
        for exchange in exchanges:
            self._missing, self._answered = exchange.reply_size, loop.create_future()
            self.write(exchange.frame)
            await self._answered
        return loop.time() - start


@asynccontextmanager
async def network_client(port: int, *, tcp: bool) -> AsyncIterator[BareClient]:
    """Connect to a card's loopback port."""
    loop, client = asyncio.get_running_loop(), BareClient()
    transport: asyncio.BaseTransport
    if tcp:
        transport, _ = await loop.create_connection(lambda: client, LOOPBACK, port)
        client.write = transport.write
    else:
        transport, _ = await loop.create_datagram_endpoint(
            lambda: client, remote_addr=(LOOPBACK, port)
        )
        client.write = transport.sendto
    try:
        yield client
    finally:
        transport.close()


@asynccontextmanager
async def bare_client(led: LedSign, server: AnyServer) -> AsyncIterator[BareClient]:
    """Take a sign out of Home Assistant, and connect to its card instead."""
    hass, entry = led.coordinator.hass, led.coordinator.config_entry
    await hass.config_entries.async_unload(entry.entry_id)
    if not isinstance(server, PtyServer):
        async with network_client(
            server.port, tcp=isinstance(server, TcpServer)
        ) as client:
            yield client
        return
    loop, client = asyncio.get_running_loop(), BareClient()
    port = os.open(server.device, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
    client.write = lambda frame: os.write(port, frame)
    loop.add_reader(port, lambda: client.data_received(os.read(port, 4096)))
    try:
        yield client
    finally:
        loop.remove_reader(port)
        os.close(port)
