import asyncio

import pytest

from signlink.errors import ConnectError, NoReplyError
from signlink.links import bus as bus_module
from signlink.links.bus import Bus
from signlink.links.serial import SerialLink
from signlink.links.tcp import TcpLink
from signlink.sim.faults import Fault
from signlink.sim.servers import PtyServer, SerialGateway, TcpServer
from signlink.sim.wire import Line, Wire

from .conftest import echo, new_card, until

EVERY_BYTE = bytes(range(256))


@pytest.mark.parametrize("kind", [TcpServer, PtyServer, SerialGateway])
@pytest.mark.parametrize("echoes", [False, True])
async def test_every_byte_travels(start, kind, echoes):
    card = new_card()
    peer = await start(kind(card, line=Line(echo=echoes)))
    assert [await echo(peer, EVERY_BYTE) for _ in range(3)] == [EVERY_BYTE] * 3
    assert (card.requests, peer.unanswered) == (3, 0)


async def test_an_adapters_echo_is_not_a_reply(start):
    peer = await start(PtyServer(new_card(), line=Line(echo=True)), patience=0.1)
    peer.attempts = 1  # On a busy machine, two tries' echoes can arrive as one.
    with pytest.raises(NoReplyError):
        await echo(peer, address=2)


class Rfc2217Server(asyncio.Protocol):
    """Agrees to every option and setting, and carries the rest to a card."""

    def __init__(self, card, settings):
        self.card, self.settings, self.pending = card, settings, b""

    def connection_made(self, transport):
        self.write = transport.write
        self.wire = Wire(
            [self.card],
            "serial",
            Line(),
            lambda d: self.write(d.replace(b"\xff", b"\xff\xff")),
        )

    def data_received(self, data):
        self.pending += data
        while used := self.take(self.pending):
            self.pending = self.pending[used:]

    def take(self, data):
        if data[:1] not in {b"", b"\xff"} or data[:2] == b"\xff\xff":
            self.wire.received(data[:1])
            return 1 + (data[0] == 0xFF)
        if data[1:2] == b"\xfa":
            body, ended, _ = data[3:].partition(b"\xff\xf0")
            if ended:
                self.settings[body[0]] = int.from_bytes(body[1:])
                self.write(data[:3] + bytes([body[0] + 100]) + body[1:] + ended)
            return len(body) + 5 if ended else 0
        if len(data) < 3:
            return 0
        if agreed := {0xFB: 0xFD, 0xFD: 0xFB}.get(data[1]):
            self.write(bytes([0xFF, agreed, data[2]]))
        return 3


async def test_rfc2217(join):
    settings = {}
    loop = asyncio.get_running_loop()
    async with await loop.create_server(
        lambda: Rfc2217Server(new_card(), settings), "127.0.0.1", 0
    ) as server:
        url = f"rfc2217://127.0.0.1:{server.sockets[0].getsockname()[1]}"
        peer = join(Bus(SerialLink(url, 9600)))
        try:
            assert await echo(peer, EVERY_BYTE) == EVERY_BYTE
        finally:
            await peer.close()
    assert [settings[option] for option in (1, 2, 3, 4)] == [9600, 8, 1, 1]


@pytest.mark.parametrize("kind", [TcpServer, SerialGateway])
async def test_a_server_that_goes_and_returns(start, kind):
    server = kind(new_card())
    peer = await start(server)
    await echo(peer)
    await server.stop()
    with pytest.raises(ConnectError, match="Connection refused"):
        await echo(peer)
    await server.start()
    assert await echo(peer) == b"hi"
    assert (peer.bus.drops, peer.outages) == (1, 1)


async def test_an_unplugged_adapter(start):
    server = PtyServer(new_card())
    peer = await start(server)
    await echo(peer)
    await server.stop()
    await until(lambda: peer.bus.drops)
    assert not peer.bus.link.is_open


async def test_ports_that_do_not_open(join, tmp_path, monkeypatch):
    # The look-up fails at this step, but Home Assistant's plug-in forbids it earlier.
    monkeypatch.setattr("socket.getaddrinfo", lambda host, *_: host.encode("idna"))
    (tmp_path / "file").touch()
    for link, words in (
        (SerialLink(str(tmp_path / "none"), 9600), "No such file"),
        (SerialLink(str(tmp_path / "file"), 9600), "cannot open"),
        (
            SerialLink("nonsense://user:secret@127.0.0.1?key=secret", 9600),
            "cannot open",
        ),
        (TcpLink("a..b", 1), "not a host name"),
    ):
        with pytest.raises(ConnectError, match=words) as caught:
            await echo(join(Bus(link)))
        assert "secret" not in str(caught.value)


async def test_a_connection_that_is_never_accepted(join):
    class Stalled(TcpLink):
        connect_timeout = 0.01

        async def connect(self, _):
            await asyncio.Event().wait()

    with pytest.raises(ConnectError, match="did not accept"):
        await echo(join(Bus(Stalled("127.0.0.1", 1))))


async def test_a_card_that_hangs_up_is_learned_and_unlearned(start, monkeypatch):
    server = TcpServer(new_card(), line=Line(hang_up=True))
    peer = await start(server)
    for _ in range(3):
        await echo(peer)
    drops = peer.bus.drops
    for _ in range(10):
        assert await echo(peer, repeatable=False) == b"hi"
    assert (peer.bus.drops, server.cards[0].requests) == (drops, 13)
    server.line.hang_up = False
    await echo(peer)
    monkeypatch.setattr(bus_module, "_HANG_UP_TIME", -1)
    connections = server.connections
    await echo(peer)
    assert (peer.bus.hangs_up, server.connections) == (False, connections)


async def test_a_connection_that_keeps_breaking(start):
    card = new_card()
    peer = await start(TcpServer(card))
    card.faults.choose = lambda: Fault.DISCONNECT
    with pytest.raises(NoReplyError, match="closed the connection"):
        await echo(peer)
    assert card.requests == 4


async def test_a_late_reply_dies_with_its_tcp_connection(start):
    card = new_card()
    peer = await start(TcpServer(card), patience=0.05)
    card.faults.script.append(Fault.LATE_REPLY)
    with pytest.raises(NoReplyError):
        await echo(peer, b"old", repeatable=False)
    assert await echo(peer, b"new") == b"new"
    assert peer.bus.drops == 0


async def test_an_idle_connection_is_released(start):
    server = TcpServer(new_card())
    peer = await start(server, idle_release=0.02)
    await echo(peer)
    await echo(peer)
    await until(lambda: not server.clients)
    await echo(peer)
    assert (server.connections, peer.bus.drops) == (2, 0)
