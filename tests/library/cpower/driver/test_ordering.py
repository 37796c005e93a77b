"""No reply passes for that of another request."""

import asyncio
from contextlib import suppress
from datetime import datetime
import random

import pytest

from signlink.cpower.commands import card
from signlink.errors import LinkError, NoReplyError, UnsupportedError
from signlink.scene import Scene
from signlink.sim.faults import Fault
from signlink.variables import Push


async def test_a_late_acknowledgement_does_not_confirm_a_lost_push(rig):
    rig.fail(0x7B, Fault.LATE_REPLY, Fault.DROP_REQUEST)
    for value in "ab":
        with pytest.raises(NoReplyError):
            await rig.sign.push_variable(Push(1, value, 3))
    assert rig.took() == ["cc0d", "2e", "cc0d"]


async def test_the_second_reply_to_a_repeated_request_does_not_confirm_the_next(rig):
    await rig.sign.show(Scene.of("a"))
    rig.fail(0x7B, Fault.LATE_REPLY, Fault.LATE_REPLY, Fault.DROP_REQUEST)
    await rig.sign.show(Scene.of("b"))
    await rig.sign.show(Scene.of("c"))
    assert rig.texts == ["c"]


async def test_a_doubled_acknowledgement_of_another_command_is_ignored(rig):
    doubled = [(0, b"\1\0\0\0\1")]
    rig.link.answer = lambda p: (
        doubled.pop() if p.data[4:5] == b"\x12" and doubled else None
    )
    await rig.sign.show(Scene.of("a"))
    assert rig.texts == ["a"]


async def test_a_long_outage_needs_only_one_fence(rig):
    rig.card.power_off()
    for _ in range(3):
        with pytest.raises(NoReplyError):
            await rig.sign.ping()
    rig.card.power_on()
    rig.took()
    await rig.sign.set_clock(datetime(2030, 1, 1))
    assert rig.took()[1:] == ["47", "47"]


async def test_requests_that_are_never_answered_cannot_keep_each_other_alive(make_rig):
    rig = await make_rig(old_firmware=True)
    calls = (
        rig.sign.run(query) for query in (card.power(), card.climate(), card.fonts())
    )
    errors = await asyncio.gather(*calls, return_exceptions=True)
    assert [type(error) for error in errors] == [UnsupportedError] * 3


@pytest.mark.parametrize("seed", range(3))
async def test_concurrent_callers_get_their_own_replies_through_any_fault(rig, seed):
    rng = random.Random(seed)
    sign = rig.new_driver(timeout=0.002)
    rig.link.fault_for = lambda _: rng.choice(
        [*Fault, *[Fault.LATE_REPLY] * 4, *[None] * 30]
    )
    matched = []

    async def caller(name):
        for number in range(40):
            words = b"%d %d" % (name, number)
            with suppress(LinkError):
                matched.append(await sign.run(card.echo(words)) == words)

    await asyncio.gather(*map(caller, range(3)))
    assert len(matched) > 80
    assert all(matched)
