import asyncio

from signlink.links.exchange import Attempt, Flight


async def test_cutting_short_a_flight_that_has_landed_leaves_no_timer(monkeypatch):
    flight = Flight(Attempt(b"?", bytes), 5, echoes=False)
    flight.received(b"!")
    timers = []
    with monkeypatch.context() as patch:
        patch.setattr(
            asyncio.get_running_loop(), "call_at", lambda *a: timers.append(a)
        )
        flight.cut_short(1)
    assert (flight.reply, timers) == (b"!", [])
