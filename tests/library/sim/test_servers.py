import asyncio
import socket

import pytest

from signlink.sim.faults import Fault
from signlink.sim.servers import TcpServer, UdpServer, network_server
from signlink.sim.wire import Line, Wire

from ..links.conftest import attempt, new_card, until

REQUEST = attempt(b"a").frame
REPLY = bytes.fromhex("a5e832010101617e01ae")


@pytest.mark.parametrize(
    ("fault", "sent"),
    [
        (None, [REPLY]),
        (Fault.DROP_REQUEST, []),
        (Fault.DROP_REPLY, []),
        (Fault.LATE_REPLY, [REPLY]),
        (Fault.DOUBLE_REPLY, [REPLY * 2]),
        (Fault.SPLIT_REPLY, [REPLY[:5], REPLY[5:]]),
        (Fault.CORRUPT_REPLY, [REPLY.replace(b"a", b"!")]),
        (Fault.DISCONNECT, ["closed"]),
        (Fault.POWER_CUT, []),
    ],
)
async def test_faults_on_the_wire(fault, sent):
    card, written = new_card(), []
    card.faults.script.append(fault)
    wire = Wire(
        [card], "serial", Line(), written.append, lambda: written.append("closed")
    )
    wire.received(REQUEST * 2)
    await until(lambda: len(written) > len(sent))
    assert written == [*sent, REPLY]


async def test_pacing_delays_and_closing_drops():
    loop, written = asyncio.get_running_loop(), []
    wire = Wire(
        [new_card()], "serial", Line(9600), lambda _: written.append(loop.time())
    )
    started = loop.time()
    wire.received(REQUEST)
    await until(lambda: written)
    assert written[0] - started >= 0.02
    wire.received(REQUEST)
    wire.close()
    await asyncio.sleep(0.03)
    assert len(written) == 1


async def test_udp_answers_each_sender_in_datagrams():
    loop, card = asyncio.get_running_loop(), new_card()
    listen = card.listen
    card.listen = lambda _: listen("serial")
    card.faults.script.extend([Fault.DOUBLE_REPLY, Fault.CORRUPT_REPLY])
    async with UdpServer(card) as server:
        for replies in ([REPLY, REPLY], [REPLY[:-1]], *[[REPLY]] * 20):
            with socket.socket(type=socket.SOCK_DGRAM) as client:
                client.setblocking(False)
                client.connect((server.host, server.port))
                client.send(REQUEST)
                assert [await loop.sock_recv(client, 99) for _ in replies] == replies


def test_a_card_gets_its_kind_of_server():
    assert type(network_server(new_card())) is TcpServer
