"""The driver over real sockets and pseudo-terminals."""

import asyncio
from contextlib import asynccontextmanager

import pytest

from signlink.cpower import discovery
from signlink.cpower.family import CPOWER
from signlink.cpower.sim import SimulatedCPower
from signlink.errors import InvalidInputError, NoReplyError
from signlink.families import create_sign
from signlink.links.pool import BusPool
from signlink.model import CardFile, Connection, Found, Panel
from signlink.scene import Scene
from signlink.sim.faults import Fault
from signlink.sim.servers import DiscoveryServer, PtyServer, SerialGateway, TcpServer
from signlink.sim.wire import Line

from .test_screen import halves

PANEL = Panel(64, 16)


def connect(server, buses=None, **options):
    if type(server) is TcpServer:
        options |= {"host": server.host, "port": server.port}
    else:
        options["device"] = server.device
    return create_sign(Connection(family="cpower", **options), PANEL, buses=buses)


@pytest.fixture
def serve(monkeypatch):
    @asynccontextmanager
    async def serve(card, kind=TcpServer, line=None):
        async with kind(card, line=line) as server:
            if kind is not TcpServer:
                yield server
                return
            async with DiscoveryServer(server, 0) as answering:
                monkeypatch.setattr(discovery, "DISCOVERY_PORT", answering.port)
                yield server

    return serve


@pytest.mark.parametrize("replies_0x68", [False, True])
@pytest.mark.parametrize(
    ("kind", "line"),
    [
        (TcpServer, Line()),
        (TcpServer, Line(hang_up=True)),
        (PtyServer, Line()),
        (PtyServer, Line(echo=True, baudrate=1_000_000)),
        (SerialGateway, Line(echo=True)),
    ],
)
async def test_every_kind_of_wire(serve, kind, line, replies_0x68):
    card = SimulatedCPower(PANEL, replies_0x68=replies_0x68)
    data = bytes(range(256)) * 5
    async with serve(card, kind, line) as server, connect(server) as sign:
        await sign.upload(CardFile("a", data))
        await sign.show(Scene.of("x" * 300))
        assert await sign.download("a") == data
        assert await sign.echo(b"\xa5") == b"\xa5"
        await sign.status()
        assert not (await sign.status()).content_lost
    assert card.windows[0].text == "x" * 300


@pytest.mark.parametrize("first", ["ping", "status", "identify", "show"])
async def test_the_probe_chooses_mac_framing_for_any_first_call(serve, first):
    card = SimulatedCPower(PANEL, mac_framing_only=True)
    async with serve(card) as server, connect(server) as sign:
        await getattr(sign, first)(*[Scene()] * (first == "show"))
        assert (await sign.identify()).mac == card.mac


async def test_a_given_mac_needs_no_probe():
    card = SimulatedCPower(PANEL, mac_framing_only=True)
    async with (
        TcpServer(card) as server,
        connect(server, mac="00:60:6E:00:00:01") as sign,
    ):
        assert (await sign.identify()).mac == card.mac


async def test_a_wrong_mac_leaves_nobody_on_the_bus():
    buses = BusPool()
    async with TcpServer(SimulatedCPower(PANEL)) as server:
        with pytest.raises(InvalidInputError, match="mac"):
            connect(server, buses, mac="12")
        async with connect(server, buses) as sign:
            assert sign.peer.bus.peers == {sign.peer}


async def test_a_card_that_was_off_is_probed_again(serve):
    card = SimulatedCPower(PANEL, mac_framing_only=True)
    card.power_off()
    async with serve(card) as server, connect(server, timeout=0.03) as sign:
        with pytest.raises(NoReplyError):
            await asyncio.gather(sign.ping())
        card.power_on()
        sign.peer.timeout = 1
        await asyncio.gather(sign.ping(), sign.ping())
    assert card.requests == 1


@pytest.mark.parametrize(
    "wrong", [{"id_code": 5}, {"address": 2}, {"mac": "00606e999999"}]
)
async def test_another_cards_frames_are_not_obeyed(serve, wrong):
    card = SimulatedCPower(PANEL)
    async with serve(card) as server, connect(server, timeout=0.02, **wrong) as sign:
        with pytest.raises(NoReplyError):
            await sign.ping()
    assert card.requests == 0


@pytest.mark.parametrize("during", [False, True])
async def test_a_broken_connection_brings_the_whole_scene_back(serve, during):
    card = SimulatedCPower(PANEL)
    async with serve(card) as server, connect(server) as sign:
        await sign.show(halves("a", "b"))
        if during:
            card.faults.script.append(Fault.POWER_CUT)
        else:
            card.power_cut()
        await sign.show(halves("a", "c"))
        assert [window.text for window in card.windows] == ["a", "c"]
        assert (await sign.status()).content_lost


async def test_cards_share_a_port_and_255_reaches_any():
    cards, buses = [SimulatedCPower(PANEL, n) for n in (1, 0xA5)], BusPool()
    async with (
        PtyServer(*cards) as server,
        connect(server, buses, address=1) as one,
        connect(server, buses, address=0xA5) as two,
    ):
        await asyncio.gather(one.show(Scene.of("one")), two.show(Scene.of("two")))
    assert [card.windows[0].text for card in cards] == ["one", "two"]
    async with PtyServer(cards[1]) as server, connect(server, address=255) as sign:
        assert (await sign.read_settings("serial"))["address"] == 0xA5


async def test_discovery(serve):
    async with serve(SimulatedCPower(PANEL)):
        assert await CPOWER.discover(["127.0.0.1"], 0.2) == [
            Found(
                family="cpower",
                host="127.0.0.1",
                port=5200,
                mac="00606e000001",
                name="CPBe000001",
            )
        ]
