"""Every line here has --host or --device: without one, `discover` broadcasts."""

import json

import pytest

from signlink.cli import discover
from signlink.cpower import discovery as cpower
from signlink.scl import discovery as scl
from signlink.sim.servers import DiscoveryServer, PtyServer

from .rig import HOST, new_card


@pytest.fixture(autouse=True)
def _no_broadcast(monkeypatch):
    """Keep even a defect in the command on loopback."""
    monkeypatch.setattr(discover, "BROADCAST", HOST)


async def test_on_the_network(signlink, serve, stack):
    search = ("discover", "--host", HOST, "--timeout", "0.2")
    result = await signlink(*search)
    assert (result.status, result.out) == (0, "")
    assert result.err.startswith("No controller answered")
    assert (await signlink(*search, "--json")).out == "[]\n"

    one, two = await serve(), await serve("supercomm", mac="020000000007")
    await stack.enter_async_context(DiscoveryServer(one.server, cpower.DISCOVERY_PORT))
    await stack.enter_async_context(DiscoveryServer(two.server, scl.DISCOVERY_PORT))
    assert (await signlink(*search)).rows == [
        "family host port mac name",
        f"cpower {HOST} 5200 00606e000001 CPBe000001",
        f"supercomm {HOST} 1024 020000000007 SuperComm",
    ]
    found = json.loads((await signlink(*search, "--family", "cpower", "--json")).out)
    assert [(card["host"], card["mac"]) for card in found] == [(HOST, one.card.mac)]


async def test_on_a_bus_of_several_families(signlink, stack):
    cards = [new_card("cpower", address=2), new_card("cpower", address=3)]
    cards.append(new_card("scl2008", address=1))
    bus = await stack.enter_async_context(PtyServer(*cards))
    result = await signlink("discover", "--device", bus.device, "--addresses", "3..1")
    assert result.rows == [
        "family baudrate address",
        "cpower 115200 2",
        "cpower 115200 3",
        "scl2008 38400 1",
    ]
    assert [card.flash_writes for card in cards] == [0, 0, 0]


async def test_wrong_input(signlink, serve):
    device = (await serve(link="pty")).server.device
    for more, words in (
        (("--addresses", "all"), "'all' is not like 1-10"),
        (("--host", HOST), "give either --host or --device"),
        (("--baudrate", "300"), "C-Power runs at 115200"),
        (("--device", ""), "--device is empty"),
    ):
        (await signlink("discover", "--device", device, *more)).failed(2, words)
    result = await signlink("discover", "--device", device, "--device", "./unplugged")
    result.failed(1, "cannot open ./unplugged")


async def test_a_host_that_cannot_be_looked_up(signlink, monkeypatch):
    async def fail(_):
        raise OSError("no name server")

    monkeypatch.setattr(discover, "resolve", fail)
    result = await signlink("discover", "--host", HOST)
    result.failed(1, f"cannot find {HOST}: no name server")
