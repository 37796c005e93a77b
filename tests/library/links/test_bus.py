import asyncio
from dataclasses import replace
import logging

import pytest

from signlink.errors import ConnectError, GarbledReplyError, NoReplyError, RefusedError
from signlink.links import bus
from signlink.links.bus import Bus
from signlink.links.exchange import Attempt, Flight
from signlink.links.trace import Trace
from signlink.links.turns import Turns, Urgency, current_urgency, urgency
from signlink.sim.faults import Fault
from signlink.sim.servers import PtyServer, SerialGateway
from signlink.sim.virtual import VirtualLink

from .conftest import attempt, echo, new_card, until


@pytest.fixture
def card():
    return new_card()


@pytest.fixture
def peer(card, join):
    return join(Bus(VirtualLink(card)), 0.01)


@pytest.mark.parametrize("fault", Fault)
async def test_any_one_fault_is_survived(card, peer, fault):
    card.faults.script.append(fault)
    assert [await echo(peer, words) for words in (b"a", b"b")] == [b"a", b"b"]


@pytest.mark.parametrize(
    ("fault", "error"),
    [(Fault.DROP_REPLY, NoReplyError), (Fault.CORRUPT_REPLY, GarbledReplyError)],
)
async def test_retries_are_bounded_and_a_card_that_is_down_gets_one(
    card, peer, fault, error
):
    card.faults.choose = lambda: fault
    for total in (3, 4):
        with pytest.raises(error):
            await echo(peer)
        assert card.requests == peer.unanswered == total
    assert peer.trace.entries()[-1]["event"] == error.__name__


async def test_the_back_off_grows_and_ends_with_an_answer(card, peer, monkeypatch):
    pauses = []

    async def sleep(seconds):
        pauses.append(seconds)

    card.faults.silent = True
    with monkeypatch.context() as patch:
        patch.setattr(asyncio, "sleep", sleep)
        for _ in range(10):
            with pytest.raises(NoReplyError):
                await echo(peer)
        assert pauses[-3:] == pytest.approx([1.28, 2, 2], abs=0.3)
        card.faults.silent = False
        await echo(peer)
        pauses.clear()
        await echo(peer)
    assert pauses == []


async def test_a_queue_shares_the_verdict_on_a_dead_card(card, peer):
    card.faults.silent = True
    queue = (echo(peer) for _ in range(20))
    errors = await asyncio.gather(*queue, return_exceptions=True)
    assert ({type(error) for error in errors}, card.requests) == ({NoReplyError}, 3)


async def test_one_lost_reply_to_a_single_try_fails_nobody_else(card, peer):
    card.faults.script.append(Fault.DROP_REPLY)
    lost, other = await asyncio.gather(
        echo(peer, repeatable=False), echo(peer), return_exceptions=True
    )
    assert (type(lost), other, card.requests, peer.outages) == (
        NoReplyError,
        b"hi",
        2,
        0,
    )
    card.faults.silent = True
    for _ in range(3):
        with pytest.raises(NoReplyError):
            await echo(peer, repeatable=False)
    assert peer.outages == 1


async def test_silence_to_an_optional_request_is_no_outage(peer):
    for _ in range(4):
        assert await peer.ask(lambda: attempt(b"a", address=2), 0.001) is None
    assert (await peer.ask(lambda: attempt(b"a"), 1), peer.outages) == (b"a", 0)


async def test_a_dead_card_does_not_starve_the_others(start, join):
    dead, alive = new_card(1), new_card(2)
    dead.faults.silent = True
    first = await start(PtyServer(dead, alive), patience=0.02)
    second = join(first.bus)
    failing = asyncio.gather(*(echo(first) for _ in range(10)), return_exceptions=True)
    await asyncio.sleep(0)
    assert await echo(second, address=2) == b"hi"
    await failing
    assert dead.requests <= 4


async def test_the_wait_grows_with_the_time_on_the_wire(card, peer, monkeypatch):
    waits = []

    def timed(attempt, seconds, **options):
        waits.append(seconds)
        return Flight(attempt, seconds, **options)

    monkeypatch.setattr(bus, "Flight", timed)
    peer.bus.link.baudrate, peer.timeout = 19200, 10
    big = replace(attempt(bytes(250)), reply_size=260)
    assert await peer.exchange(lambda: big) == bytes(250)
    assert waits == [pytest.approx(10 + (card.bytes_received + 260) * 10 / 19200)]


async def test_an_alert_cuts_the_wait_for_a_doubtful_request_short(card, peer):
    peer.timeout = 1000
    card.faults.script.append(Fault.DROP_REQUEST)
    asking = asyncio.create_task(peer.ask(lambda: attempt(b"new"), 1000))
    await until(lambda: card.requests)
    with urgency(Urgency.ALERT):
        assert await echo(peer, b"fire") == b"fire"
    # It did not get its whole time, so its silence proved nothing.
    assert (await asking, card.requests) == (b"new", 3)


async def test_an_alert_does_not_share_the_verdict_on_an_ignored_request(card, peer):
    ignored = asyncio.create_task(echo(peer, address=2))
    peer.attempts = 1
    await asyncio.sleep(0)
    peer.timeout = 1000
    with urgency(Urgency.ALERT):
        assert await echo(peer, b"fire") == b"fire"
    with pytest.raises(NoReplyError):
        await ignored
    assert (card.requests, peer.outages) == (1, 1)


@pytest.mark.parametrize("idle_neighbour", [False, True])
async def test_a_link_that_went_deaf_is_opened_afresh(start, join, idle_neighbour):
    gateway = SerialGateway(new_card())
    peer = await start(gateway, patience=10)
    if idle_neighbour:
        join(peer.bus)
    await echo(peer)
    gateway.go_deaf()
    peer.timeout = 0.001
    with pytest.raises(NoReplyError):
        await echo(peer)
    peer.timeout = 10
    assert (await echo(peer), gateway.connections) == (b"hi", 2)


async def test_a_local_port_is_opened_afresh_while_its_card_is_silent(start, card):
    peer = await start(PtyServer(card), patience=0.001)
    card.faults.silent = True
    transports = []
    for _ in range(3):
        with pytest.raises(NoReplyError):
            await echo(peer)
        transports.append(peer.bus.link._transport)  # noqa: SLF001 - a pty cannot tell
    card.faults.silent, peer.timeout = False, 10
    assert (len(set(transports)), await echo(peer)) == (3, b"hi")


async def test_one_dead_card_does_not_have_its_neighbours_link_reopened(start, join):
    gateway = SerialGateway(new_card())
    alive = await start(gateway, patience=10)
    dead = join(alive.bus, 0.001)
    for _ in range(3):
        await echo(alive)
        with pytest.raises(NoReplyError):
            await echo(dead, address=2)
    assert (await echo(alive), gateway.connections) == (b"hi", 1)


async def test_urgent_requests_go_first(peer):
    order = []

    async def send(level):
        with urgency(level):
            for _ in range(2):
                await echo(peer)
                order.append(current_urgency().name[0])

    await asyncio.gather(*map(send, reversed(Urgency)))
    assert "".join(order) == "BAANNB"


async def test_a_cancelled_requests_reply_does_not_reach_the_next(card, peer):
    card.faults.delay, peer.timeout = 0.01, 1
    task = asyncio.create_task(echo(peer, b"old"))
    await asyncio.sleep(0)
    task.cancel()
    assert await echo(peer, b"new") == b"new"


async def test_closing_ends_whatever_waits(card, peer):
    card.faults.silent, peer.timeout = True, 100
    waiting = asyncio.gather(echo(peer), echo(peer), return_exceptions=True)
    await asyncio.sleep(0)
    await peer.close()
    assert [type(error) for error in await waiting] == [ConnectError] * 2
    assert not peer.bus.link.is_open


async def test_a_refusal_is_an_answer(card, peer):
    def refuse(_):
        raise RefusedError

    with pytest.raises(RefusedError):
        await peer.exchange(lambda: replace(attempt(b"a"), match=refuse))
    assert (card.requests, peer.unanswered, peer.outages) == (1, 0, 0)


async def test_a_frame_without_a_reply(card, peer):
    await peer.send(attempt(b"a").frame, 0.001)
    assert (card.requests, await echo(peer)) == (1, b"hi")


@pytest.mark.parametrize(
    ("echoes", "pieces", "passed"),
    [
        (None, [b"ab", b"c", b"abX"], b"abX"),
        (None, [b"ab", b"X"], b"abX"),
        (None, [b"?abcX"], b"?X"),
        (True, [b"?a", b"bcX"], b"?X"),
        (True, [b"?aa", b"X"], b"?aaX"),
        (False, [b"abc"], b"abc"),
    ],
)
async def test_only_the_echo_is_taken_out(echoes, pieces, passed):
    heard = []
    flight = Flight(Attempt(b"abc", heard.append), 1, echoes=echoes)
    for piece in pieces:
        flight.received(piece)
    flight.lost()
    assert b"".join(heard) == passed


@pytest.mark.parametrize("loop_turns", [0, 1])
async def test_a_cancelled_waiter_passes_its_turn_on(loop_turns):
    turns = Turns()
    async with turns:
        cancelled, other = (asyncio.create_task(turns.acquire()) for _ in range(2))
        await asyncio.sleep(0)
        assert turns.most_urgent_waiter is Urgency.NORMAL
    for _ in range(loop_turns):
        await asyncio.sleep(0)
    cancelled.cancel()
    await other
    assert turns.most_urgent_waiter is None


async def test_a_turn_that_nobody_takes_is_free_again():
    turns = Turns()
    async with turns:
        waiter = asyncio.create_task(turns.acquire())
        await asyncio.sleep(0)
        waiter.cancel()
    await asyncio.sleep(0)
    async with asyncio.timeout(5), turns:
        assert waiter.cancelled()


def test_the_trace_keeps_the_latest():
    trace = Trace()
    for number in range(100):
        trace.record("sent", bytes([number]), 2)
    assert [entry["bytes"] for entry in trace.entries()][::59] == ["28", "63"]
    trace.clear()
    assert trace.entries() == []


def test_the_debug_log_has_the_frames_as_redacted(caplog):
    with caplog.at_level(logging.DEBUG, "signlink"):
        Trace("hall").record("sent", b"\xa5\x01", 8)
    assert caplog.messages == ["hall: sent a5 01 and 8 redacted bytes"]
