"""The UDP link, the probe, discovery and broadcast. All on loopback."""

import asyncio
from contextlib import AsyncExitStack, closing
from dataclasses import replace
import gc
import socket

import pytest

from signlink.errors import ConnectError, InvalidInputError, NoReplyError
from signlink.families import FAMILIES, create_sign
from signlink.links import probe as probing
from signlink.links.pool import BusPool
from signlink.links.probe import local_host, probe
from signlink.links.udp import UdpLink
from signlink.model import Connection, Found
from signlink.scl import discovery
from signlink.scl.broadcast import broadcast
from signlink.scl.controllers import Slot
from signlink.scl.sim import SimulatedScl2008
from signlink.scl.wire import commands
from signlink.sim.faults import Fault
from signlink.sim.servers import DiscoveryServer, PtyServer, UdpServer

from ..rig import PANEL


def bound(host="127.0.0.1", port=0):
    sock = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    try:
        sock.bind((host, port))
    except OSError:
        sock.close()
        raise
    sock.setblocking(False)
    return closing(sock)


@pytest.fixture
def port():
    """A port that is free, as is the one below it."""
    while True:
        with bound() as sock:
            number = sock.getsockname()[1]
            try:
                with bound(port=number - 1):
                    return number
            except OSError:
                continue


@pytest.fixture(autouse=True)
async def _only_loopback_names(monkeypatch):
    async def look_up(host, *_, **__):
        host.encode("idna")
        if host != "localhost":
            await asyncio.Event().wait()
        return [(0, 0, 0, "", ("127.0.0.1", 0))]

    monkeypatch.setattr(asyncio.get_running_loop(), "getaddrinfo", look_up)


class Ear(asyncio.Queue):
    received = asyncio.Queue.put_nowait


async def serve(stack, port, count):
    cards, signs = [SimulatedScl2008(PANEL) for _ in range(count)], []
    for number, card in enumerate(cards, 2):
        server = UdpServer(card, host=f"127.0.0.{number}", port=port)
        server.reply_to_own_port = bool(number % 2)
        await stack.enter_async_context(server)
        connection = Connection(family="scl2008", host=server.host, port=port)
        signs.append(await stack.enter_async_context(create_sign(connection, PANEL)))
    return cards, signs


async def test_signs_share_the_ports_whichever_way_they_answer(port):
    async with AsyncExitStack() as stack:
        cards, signs = await serve(stack, port, 4)
        for level, card in enumerate(cards):
            card.brightness = level
        polls = await asyncio.gather(*(sign.status() for sign in signs))
        assert [poll.brightness for poll in polls] == [0, 1, 2, 3]
        await signs[0].close()
        await signs[1].ping()
    with bound(port=port), bound(port=port - 1):
        pass


async def test_it_sends_from_the_port_below_and_drops_other_hosts(port):
    link, ear = UdpLink("127.0.0.2", port), Ear()
    with bound("127.0.0.2", port) as card, bound("127.0.0.3") as stranger:
        for _ in range(2):
            await link.open(ear)
            link.write(b"ask")
            asked = await asyncio.get_running_loop().sock_recvfrom(card, 9)
            assert asked == (b"ask", ("127.0.0.1", port - 1))
            stranger.sendto(b"stranger", ("127.0.0.1", port))
            card.sendto(b"card", ("127.0.0.1", port))
            assert await ear.get() == b"card"
    link.close()
    await link.wait_closed()
    assert ear.empty()


async def test_taken_ports_fall_back_to_any(port):
    with bound(port=port), bound(port=port - 1):
        async with AsyncExitStack() as stack:
            (card,), (sign,) = await serve(stack, port, 1)
            await sign.ping()
    assert card.requests == 1


async def test_a_second_event_loop_works_beside_the_first_and_after_it(port):
    async def abandon():
        link = UdpLink("127.0.0.9", port)
        await link.open(Ear())
        return link

    def elsewhere(work):
        return asyncio.wait_for(asyncio.to_thread(asyncio.run, work), 20)

    async def ping(connection):
        async with create_sign(connection, PANEL) as sign:
            await sign.ping()

    with pytest.warns(ResourceWarning):  # noqa: PT031 - the leak is collected late
        await elsewhere(abandon())
        async with AsyncExitStack() as stack:
            cards, signs = await serve(stack, port, 2)
            await signs[1].ping()
            await elsewhere(ping(signs[0].connection))
        gc.collect()
    assert [card.requests for card in cards] == [1, 1]


async def test_a_simulator_on_this_host_keeps_its_port_while_it_is_off(port):
    server = UdpServer(SimulatedScl2008(PANEL), port=port)
    connection = Connection(family="scl2008", host="localhost", port=port, timeout=0.03)
    async with create_sign(connection, PANEL) as sign:
        with pytest.raises(NoReplyError):
            await sign.ping()
        sign.peer.timeout = 1
        async with server:
            await sign.ping()


async def test_a_name_that_is_none(monkeypatch):
    with pytest.raises(ConnectError, match="not a host name"):
        await UdpLink("a..b", 1024).open(Ear())
    monkeypatch.setattr(probing, "_LOOKUP_SECONDS", 0)
    with pytest.raises(ConnectError, match="too long"):
        await UdpLink("slow.invalid", 1024).open(Ear())


def test_only_loopback_is_bound_for_loopback():
    assert local_host("127.0.0.2") == "127.0.0.1"
    assert local_host("127.0.0.2", "192.0.2.1") != "127.0.0.1"


async def test_a_probe_ends_at_a_closed_port_or_without_a_target(port, monkeypatch):
    async with asyncio.timeout(20):
        assert await probe(b"?", ["127.0.0.1"], port, 99, first_only=True) == []
        assert await probe(b"?", ["a..b"], port, 99) == []
        monkeypatch.setattr(probing, "local_host", lambda *_: "::1")
        assert await probe(b"?", ["127.0.0.1"], port, 99) == []


@pytest.mark.parametrize(("first_only", "count"), [(True, 1), (False, 3)])
async def test_a_probes_answers_are_bounded(port, monkeypatch, first_only, count):
    monkeypatch.setattr(probing, "_MOST_ANSWERS", 3)
    with bound(port=port) as card:
        asking = asyncio.create_task(
            probe(b"?", ["a..b", "127.0.0.1"], port, 99, first_only=first_only)
        )
        _, sender = await asyncio.get_running_loop().sock_recvfrom(card, 9)
        for answer in (b"0", b"0", b"1", b"2", b"3"):
            card.sendto(answer, sender)
        assert await asking == [(b"%d" % n, "127.0.0.1") for n in range(count)]


async def test_discovery_finds_its_own_kind(rig, monkeypatch):
    async with DiscoveryServer(rig.server, 0) as server:
        monkeypatch.setattr(discovery, "DISCOVERY_PORT", server.port)

        async def search():
            kinds = (FAMILIES[name] for name in ("scl2008", "supercomm"))
            found = await asyncio.gather(
                *(k.discover(["127.0.0.1"], 0.2) for k in kinds)
            )
            return [card for cards in found for card in cards]

        card = Found(family=rig.family, host="127.0.0.1", port=1024, mac=rig.card.mac)
        assert await search() == [replace(card, name=rig.card.name)]
        rig.card.answer_discovery = lambda *_: bytes(532)
        assert await search() == []


async def test_discovery_finds_a_card_that_misses_the_first_probe(scl, monkeypatch):
    answer, probes = scl.card.answer_discovery, []
    scl.card.answer_discovery = lambda *a: (
        probes.append(a) or (probes[1:] and answer(*a))
    )
    async with DiscoveryServer(scl.server, 0) as server:
        monkeypatch.setattr(discovery, "DISCOVERY_PORT", server.port)
        found = await FAMILIES["scl2008"].discover(["127.0.0.1"], 1.1)
    assert [card.mac for card in found] == [scl.card.mac]


async def test_a_serial_broadcast_is_confirmed_and_resent():
    cards = [SimulatedScl2008(PANEL, address) for address in (1, 2, 3)]
    heard, missed, dead = cards
    buses, play = BusPool(), commands.replay(Slot(0, 2))
    async with AsyncExitStack() as stack:
        server = await stack.enter_async_context(PtyServer(*cards))
        line = Connection(family="scl2008", device=server.device, timeout=0.1)
        signs = [
            await stack.enter_async_context(
                create_sign(replace(line, address=card.address), PANEL, buses=buses)
            )
            for card in cards
        ]
        await signs[1].execute(commands.replay(Slot(0, 1)))
        missed.faults.script.extend([None, Fault.DROP_REQUEST])
        dead.power_off()
        errors = await broadcast(signs, play)
        assert [type(errors[sign]) for sign in signs] == [type(None)] * 2 + [
            NoReplyError
        ]
        assert (heard.chosen_programs, missed.chosen_programs) == ((2,), (2,))
        assert (heard.requests, missed.requests) == (3, 5)
        errors = await broadcast(signs[:1], commands.replay(Slot(0, 9)))
        assert "play P09" in str(errors[signs[0]])


async def test_a_udp_broadcast_is_confirmed_and_resent(port):
    """The first card's address stands in for a broadcast that only it hears."""
    async with AsyncExitStack() as stack:
        cards, signs = await serve(stack, port, 2)
        dim = commands.set_brightness(4)
        assert await broadcast(signs, dim, "127.0.0.2") == dict.fromkeys(signs)
        assert [(card.brightness, card.flash_writes) for card in cards] == [(4, 1)] * 2
        for wrong, field in (
            ((signs, commands.RESET, "127.0.0.2"), "command"),
            ((signs, dim), "address"),
            (([], dim), "signs"),
        ):
            with pytest.raises(InvalidInputError, match=f"^{field}"):
                await broadcast(*wrong)
