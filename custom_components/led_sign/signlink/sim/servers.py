"""Put simulated cards on a TCP port, a UDP port or a pseudo-terminal."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Callable
from contextlib import suppress
import os
from typing import Self, cast, override

from .card import Medium, SimulatedCard
from .wire import Line, Wire

LOOPBACK = "127.0.0.1"
_READ_SIZE = 65536
_MOST_UDP_CLIENTS = 16

type Address = tuple[str, int]


class Server(ABC):
    """Serves cards between `start` and `stop`, or for an `async with` block."""

    def __init__(self, *cards: SimulatedCard, line: Line | None = None) -> None:
        """Several cards share the wire as they would an RS-485 bus."""
        self.cards = cards
        self.line = line or Line()

    async def __aenter__(self) -> Self:
        """Start serving."""
        await self.start()
        return self

    async def __aexit__(self, *_: object) -> None:
        """Stop serving."""
        await self.stop()

    @abstractmethod
    async def start(self) -> None:
        """Start serving."""

    @abstractmethod
    async def stop(self) -> None:
        """Stop serving. The cards keep their state."""


class NetworkServer(Server):
    """A server with an address. Port 0 picks a free one, and keeps it."""

    def __init__(
        self,
        *cards: SimulatedCard,
        line: Line | None = None,
        host: str = LOOPBACK,
        port: int = 0,
    ) -> None:
        """Remember where to listen."""
        super().__init__(*cards, line=line)
        self.host = host
        self.port = port


class _Client(asyncio.Protocol):
    def __init__(self, server: TcpServer) -> None:
        self._server = server
        self.is_deaf = False

    @override
    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        server = self._server
        self.transport = stream = cast("asyncio.Transport", transport)
        self._wire = Wire(
            server.cards, server.medium, server.line, self._write, stream.close
        )
        server.clients.add(self)
        server.connections += 1

    def _write(self, data: bytes) -> None:
        if not self.transport.is_closing():
            self.transport.write(data)

    @override
    def data_received(self, data: bytes) -> None:
        if not self.is_deaf:
            self._wire.received(data)

    @override
    def connection_lost(self, exc: Exception | None) -> None:
        self._wire.close()
        self._server.clients.discard(self)


class TcpServer(NetworkServer):
    """A card's own TCP port."""

    medium: Medium = "tcp"
    connections = 0
    _server: asyncio.Server | None = None

    @override
    async def start(self) -> None:
        self.clients: set[_Client] = set()
        self._server = await asyncio.get_running_loop().create_server(
            lambda: _Client(self), self.host, self.port
        )
        self.port = self._server.sockets[0].getsockname()[1]
        if self.medium == "tcp":
            self.cards[0].on_power_loss.append(self.disconnect)

    def go_deaf(self) -> None:
        """Keep every connection open, and pass nothing on. New ones work."""
        for client in self.clients:
            client.is_deaf = True

    def disconnect(self) -> None:
        """Break every connection."""
        for client in tuple(self.clients):
            client.transport.abort()

    @override
    async def stop(self) -> None:
        if server := self._server:
            self._server = None
            with suppress(ValueError):
                self.cards[0].on_power_loss.remove(self.disconnect)
            server.close()
            server.abort_clients()
            await server.wait_closed()


class SerialGateway(TcpServer):
    """A serial device server in front of the cards, reached by `socket://`."""

    medium = "serial"

    @property
    def device(self) -> str:
        """Return the URL to open."""
        return f"socket://{self.host}:{self.port}"


class _Datagrams(asyncio.DatagramProtocol):
    def __init__(self, received: Callable[[bytes, Address], None]) -> None:
        self._received = received

    @override
    def datagram_received(self, data: bytes, addr: Address) -> None:
        self._received(data, addr)


class _DatagramServer(NetworkServer):
    _transport: asyncio.DatagramTransport | None = None

    @override
    async def start(self) -> None:
        self._transport, _ = await asyncio.get_running_loop().create_datagram_endpoint(
            lambda: _Datagrams(self._received), local_addr=(self.host, self.port)
        )
        self.port = self._transport.get_extra_info("sockname")[1]

    @abstractmethod
    def _received(self, data: bytes, sender: Address) -> None: ...

    def _send(self, data: bytes, address: Address) -> None:
        if self._transport:
            self._transport.sendto(data, address)

    @override
    async def stop(self) -> None:
        if self._transport:
            self._transport.close()
            self._transport = None
            await asyncio.sleep(0)  # The socket closes on the loop's next turn.


class UdpServer(_DatagramServer):
    """A card's own UDP port."""

    reply_to_own_port = False
    """Answers to the port number that it listens on, as the vendor's manual has it."""

    @override
    async def start(self) -> None:
        self._wires: dict[Address, Wire] = {}
        await super().start()

    @override
    def _received(self, data: bytes, sender: Address) -> None:
        client = (sender[0], self.port) if self.reply_to_own_port else sender
        if client not in self._wires:
            if len(self._wires) >= _MOST_UDP_CLIENTS:
                self._wires.pop(next(iter(self._wires))).close()
            self._wires[client] = Wire(
                self.cards, "udp", self.line, lambda reply: self._send(reply, client)
            )
        self._wires[client].received(data)

    @override
    async def stop(self) -> None:
        if self._transport:
            for wire in self._wires.values():
                wire.close()
        await super().stop()


class DiscoveryServer(_DatagramServer):
    """Answers discovery probes for the cards of another server."""

    def __init__(self, served: NetworkServer, port: int) -> None:
        """Listen on the other server's host, at the family's discovery port."""
        super().__init__(*served.cards, host=served.host, port=port)
        self._served = served

    @override
    def _received(self, data: bytes, sender: Address) -> None:
        for card in self.cards:
            awake = card.powered and not card.faults.silent
            if awake and (
                answer := card.answer_discovery(data, self.host, self._served.port)
            ):
                self._send(answer, sender)


class PtyServer(Server):
    """A pseudo-terminal, whose path is in `device` once started."""

    device: str
    _ends: tuple[int, int] | None = None

    @override
    async def start(self) -> None:
        import tty  # noqa: PLC0415 - Windows has none, and can run the other servers

        # Our copy of the far end stays open, so that clients can come and go.
        near, far = self._ends = os.openpty()
        tty.setraw(far)
        os.set_blocking(near, False)
        self.device = os.ttyname(far)

        def write(data: bytes) -> None:
            with suppress(BlockingIOError):  # Nobody reads: a real line loses it too.
                os.write(near, data)

        self._wire = Wire(self.cards, "serial", self.line, write)
        asyncio.get_running_loop().add_reader(
            near, lambda: self._wire.received(os.read(near, _READ_SIZE))
        )

    @override
    async def stop(self) -> None:
        if self._ends:
            self._wire.close()
            asyncio.get_running_loop().remove_reader(self._ends[0])
            for end in self._ends:
                os.close(end)
            self._ends = None


def network_server(
    card: SimulatedCard,
    *,
    line: Line | None = None,
    host: str = LOOPBACK,
    port: int = 0,
) -> NetworkServer:
    """Return the kind of server that this card has on a network."""
    kind = TcpServer if card.network == "tcp" else UdpServer
    return kind(card, line=line, host=host, port=port)
