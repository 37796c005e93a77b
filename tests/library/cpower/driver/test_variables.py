from datetime import timedelta

import pytest

from signlink.colors import RED
from signlink.cpower.commands import variables
from signlink.errors import InvalidInputError, LinkError
from signlink.model import CardFile
from signlink.scene import Align, Box, Scene
from signlink.sim.faults import Fault
from signlink.variables import Push, TimerAction, TimerCommand, Zone, ZoneKind

from ..conftest import noise, picture_file

BOX = Box(0, 0, 32, 16)


async def test_values_clear_and_save(make_rig):
    rig = await make_rig(charset="latin-1")
    await rig.sign.set_variables({1: "e\u0301\0\x1b\nx", 100: "0"}, save=True)
    await rig.sign.set_variables({2: "y" * 255, 10: "z"}, clear=True, program=3)
    assert rig.card.variables == {2: b"y" * 255, 10: b"z"}
    assert rig.card.chosen_programs == (3,)
    rig.card.power_cut()
    assert rig.card.variables == {1: b"\xe9 x", 100: b"0"}
    assert (rig.card.chosen_programs, rig.card.flash_writes) == ((), 1)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({0: "a"}, "0 is not between 1 and 100"),
        ({101: "a"}, "101 is not between"),
        ({1: "中" * 128}, "holds 255 bytes, not 256"),
        ({100: "x" * 33}, "holds 32 bytes, not 33"),
        ({2: "b", 1: "x" * 33}, "run into variable 2"),
        ({1: "ก"}, "has no 'ก'"),
    ],
)
async def test_wrong_variables(make_rig, values, words):
    rig = await make_rig(charset="gbk")
    with pytest.raises(InvalidInputError, match=words):
        rig.sign.check_variables(values)
    with pytest.raises(InvalidInputError, match=words):
        await rig.sign.set_variables(values, program=1)
    assert rig.took() == []


@pytest.mark.parametrize(("forward", "order"), [(False, b"cb"), (True, b"bc")])
async def test_pushes_move_along(rig, forward, order):
    for value in "abc":
        await rig.sign.push_variable(Push(5, value, 2, forward=forward))
    assert rig.card.variables == {5: order[:1], 6: order[1:]}


@pytest.mark.parametrize(
    "push", [Push(99, "a", 3), Push(1, "a" * 33, 2), Push(1, "a", 1, 2)]
)
async def test_a_push_must_fit_its_run(rig, push):
    with pytest.raises(InvalidInputError):
        await rig.sign.push_variable(push)


@pytest.mark.parametrize(
    "fault", [Fault.DROP_REPLY, Fault.CORRUPT_REPLY, Fault.LATE_REPLY]
)
async def test_a_push_is_never_sent_twice(rig, fault):
    rig.fail(0x7B, fault)
    with pytest.raises(LinkError):
        await rig.sign.push_variable(Push(1, "a", 3))
    assert rig.card.variables == {1: b"a"}


async def test_zones_show_over_the_screen(rig):
    zones = (
        Zone(BOX, first=2, last=3, stay=9, size=8, invert=True, align=Align.RIGHT),
        Zone(Box(32, 0, 32, 8), ZoneKind.TIMER, size=8, hundredths=True, stay=0),
    )
    await rig.sign.show(Scene())
    await rig.sign.set_variables({2: "Hi"})
    await rig.sign.set_zones(zones, save=True)
    assert rig.card.zones == zones
    assert rig.card.screen().crop((0, 0, 32, 16)).getbbox()
    await rig.sign.set_zones([])
    assert rig.card.screen().getbbox() is None
    rig.card.power_cut()
    assert rig.card.zones == zones


async def test_a_zone_shows_a_stored_picture(rig):
    await rig.sign.upload(CardFile("a.gif", picture_file(noise(8, 8), noise(8, 8, 1))))
    await rig.sign.show(Scene())
    command = variables.set_zones_and_variables(
        {3: Zone(BOX, ZoneKind.PICTURE)}, {1: b"A.GIF"}
    )
    await rig.sign.run(command)
    assert rig.card.screen().getbbox() == (0, 0, 8, 8)


async def test_a_zones_colour_is_one_the_panel_has(rig):
    await rig.sign.set_zones([Zone(BOX, color=(0, 0, 255))])
    assert rig.card.zones[0].color == RED


@pytest.mark.parametrize(
    "zones", [[Zone(BOX)] * 9, [Zone(Box(60, 0, 8, 8))], [Zone(BOX, size=10)]]
)
async def test_wrong_zones(rig, zones):
    with pytest.raises(InvalidInputError):
        await rig.sign.set_zones(zones)
    assert rig.took() == []


async def test_a_countdown_that_the_action_ignores_is_refused_only_on_request(rig):
    command = TimerCommand(1, TimerAction.START, timedelta(minutes=1))
    await rig.sign.control_timer(command)
    assert rig.card.timers[1].running
    with pytest.raises(InvalidInputError, match="only initialize and reset"):
        command.checked()


async def test_timers(rig):
    async def control(action, minutes=None, start=False):
        countdown = minutes and timedelta(minutes=minutes)
        await rig.sign.control_timer(
            TimerCommand(3, TimerAction(action), countdown, start)
        )
        timer = rig.card.timers[3]
        return timer.countdown, timer.milliseconds, timer.running

    assert await control("initialize", 1, start=True) == (True, 60000, True)
    assert await control("pause") == (True, 60000, False)
    assert await control("reset", 2) == (True, 120000, False)
    assert await control("reset") == (True, 120000, False)
    assert await control("start") == (True, 120000, True)
    await control("save")
    rig.card.power_cut()
    assert rig.card.timers[3].seconds == 120
