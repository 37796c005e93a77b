"""The links carry any bytes; C-Power's echo command serves as the sample."""

import asyncio
from contextlib import AsyncExitStack

import pytest

from signlink.cpower.frames import SERIAL, Classic, Packet, Parser
from signlink.cpower.sim import SimulatedCPower
from signlink.links.bus import Bus, Peer
from signlink.links.exchange import Attempt
from signlink.links.serial import SerialLink
from signlink.links.tcp import TcpLink
from signlink.model import Panel
from signlink.sim.servers import TcpServer


def new_card(address=1):
    return SimulatedCPower(Panel(8, 8), address)


def attempt(words, envelope=SERIAL, address=1):
    parser = Parser(envelope)

    def match(data):
        return next((packet.data for packet in parser.feed(data)), None)

    return Attempt(envelope.wrap(Packet(address, 1, 1, words)), match)


async def echo(peer, words=b"hi", address=1, **options):
    envelope = Classic(0xFFFFFFFF) if isinstance(peer.bus.link, TcpLink) else SERIAL
    return await peer.exchange(lambda: attempt(words, envelope, address), **options)


async def until(condition):
    async with asyncio.timeout(10):
        while not condition():  # noqa: ASYNC110 - waits for real I/O
            await asyncio.sleep(0.002)


@pytest.fixture
async def stack():
    async with AsyncExitStack() as stack:
        yield stack


@pytest.fixture
def join(stack):
    def join(bus, timeout=1.0):
        peer = Peer(bus, timeout)
        stack.push_async_callback(peer.close)
        return peer

    return join


@pytest.fixture
def start(stack, join):
    async def start(server, patience=1.0, **options):
        await stack.enter_async_context(server)
        if type(server) is TcpServer:
            link = TcpLink(server.host, server.port)
        else:
            link = SerialLink(server.device, 115200)
        return join(Bus(link, **options), patience)

    return start
