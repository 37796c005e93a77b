"""Making a dark or dim sign visible, and undoing that."""

from datetime import datetime, time

import pytest

from signlink.model import BrightnessMode, PowerSchedule
from signlink.optional import Lack
from signlink.sim.quirks import Quirk

DAYTIME = PowerSchedule(time(7), time(22))


def at(hour):
    return datetime(2030, 5, 6, hour, 30)


@pytest.mark.parametrize(
    ("schedule", "woken", "ended", "on"),
    [
        (None, 6, 7, False),
        (DAYTIME, 5, 6, False),
        (DAYTIME, 6, 7, True),
        (DAYTIME, 6, 22, False),
        (DAYTIME, 10, 11, False),
        (PowerSchedule(time(20), time(2)), 19, 21, True),
    ],
)
async def test_the_end_of_a_wake_follows_the_schedule(rig, schedule, woken, ended, on):
    rig.card.power_schedule, rig.card.clock = schedule, at(woken)
    rig.card.screen_on = False
    for _ in range(2):
        await rig.sign.wake()
    assert rig.card.screen_on
    rig.card.clock = at(ended)
    await rig.new_driver().end_wake()
    assert (rig.card.screen_on, rig.memory.values) == (on, {})


@pytest.mark.parametrize(("hour", "on"), [(6, False), (8, True)])
async def test_a_wake_of_the_first_release_has_no_note(rig, hour, on):
    rig.card.power_schedule, rig.card.clock = DAYTIME, at(hour)
    rig.card.screen_on = True
    await rig.sign.end_wake()
    assert rig.card.screen_on is on


@pytest.mark.parametrize("switched_off", [False, True])
async def test_a_card_that_does_not_tell_goes_dark_only_if_it_was(rig, switched_off):
    rig.lacks(Quirk.SILENT, "power")
    if switched_off:
        await rig.sign.set_power(on=False)
    await rig.sign.wake()
    assert rig.card.screen_on
    await rig.sign.end_wake()
    assert rig.card.screen_on is not switched_off


async def test_switching_on_during_a_wake_lasts(rig):
    rig.card.screen_on = False
    await rig.sign.wake()
    await rig.sign.set_power(on=True)
    await rig.sign.end_wake()
    assert rig.card.screen_on


async def test_a_schedule_can_be_read_and_one_without_effect_is_named(rig):
    await rig.sign.set_power_schedule(DAYTIME)
    assert await rig.sign.power_schedule() == DAYTIME
    rig.lacks(Quirk.NO_EFFECT, "set_power_schedule")
    await rig.sign.set_power_schedule(None)
    assert rig.sign.optional.missing == {"set_power_schedule": Lack.NO_EFFECT}
    rig.card.quirks.commands = {"power_schedule": Quirk.REFUSED}
    await rig.sign.set_power_schedule(None)
    assert rig.card.power_schedule is None


@pytest.mark.parametrize(
    ("levels", "raised"),
    [
        ([0] * 24, True),
        ([7] * 24, True),
        ([8] * 24, False),
        ([32] * 24, False),
        ([31] * 3 + [2] * 21, True),
        ([2] * 3 + [20] * 21, False),
    ],
)
async def test_a_dim_sign_is_raised_and_put_back_across_a_restart(rig, levels, raised):
    rig.card.brightness, rig.card.clock = levels, at(3)
    for _ in range(2):
        assert await rig.sign.raise_brightness() is raised
    assert rig.card.brightness == ([31] * 24 if raised else levels)
    await rig.new_driver().restore_brightness()
    assert (rig.card.brightness, rig.card.flash_writes) == (levels, 2 * raised)
    rig.took()
    await rig.sign.restore_brightness()
    assert rig.took() == []


@pytest.mark.parametrize("level", [20, 31])
async def test_a_brightness_set_meanwhile_wins(rig, level):
    rig.card.brightness = [1] * 24
    await rig.sign.raise_brightness()
    await rig.sign.set_brightness(level)
    await rig.sign.restore_brightness()
    assert await rig.sign.brightness_schedule() == (level,) * 24


async def test_so_does_one_from_another_program_and_full_is_not_kept_as_manual(rig):
    rig.card.brightness = [1] * 24
    await rig.sign.raise_brightness()
    await rig.sign.set_brightness_mode(BrightnessMode.MANUAL)
    assert rig.card.brightness == [1] * 24
    await rig.sign.raise_brightness()
    rig.card.brightness = [9] * 24
    await rig.sign.restore_brightness()
    assert rig.card.brightness == [9] * 24


@pytest.mark.parametrize("name", ["brightness", "set_brightness"])
@pytest.mark.parametrize("quirk", Quirk)
async def test_a_brightness_that_cannot_be_raised_leaves_no_note(rig, name, quirk):
    rig.card.brightness = [0] * 24
    rig.lacks(quirk, name)
    assert not await rig.sign.raise_brightness()
    rig.took()
    await rig.sign.restore_brightness()
    assert rig.took() == []


async def test_an_inverted_card_is_turned_round(rig):
    rig.card.inverted_brightness = True
    await rig.answer(brightness="brighter")
    assert (await rig.sign.status()).brightness == 0
    assert await rig.sign.raise_brightness()
    assert rig.card.glow == 1
    await rig.sign.set_brightness(0)
    assert rig.card.glow == 0
