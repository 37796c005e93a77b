from datetime import datetime, time

from PIL import Image
import pytest

from signlink.cpower.commands import plans, templates
from signlink.cpower.commands.templates import (
    Look,
    Slot,
    TemplateStatus,
    TemplateWindow,
    WindowKind,
)
from signlink.cpower.commands.windows import PictureKind
from signlink.cpower.formats.pictures import encode_simple
from signlink.cpower.formats.schedules import Period, Rule
from signlink.errors import RefusedError
from signlink.scene import Box

LEFT, RIGHT = Box(0, 0, 32, 16), Box(32, 0, 32, 16)
WINDOWS = [TemplateWindow(LEFT), TemplateWindow(RIGHT, WindowKind.BLANK)]
BLOCK = encode_simple(Image.new("RGB", (4, 4), "red"))


@pytest.fixture
async def run(rig):
    await rig.sign.run(templates.define(1, (64, 16), WINDOWS, Look(), enter=True))
    return rig.sign.run


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (templates.set_mode(enter=True), "no valid template"),
        (templates.list_programs(), "no valid template"),
        (templates.text(Slot(1), b"a"), "not in template mode"),
        (plans.list_plans(), "not in template mode"),
    ],
)
async def test_without_a_template(rig, command, words):
    assert await rig.sign.run(templates.status()) == TemplateStatus(False, False, None)
    with pytest.raises(RefusedError, match=words):
        await rig.sign.run(command)


async def test_the_mode_outlives_a_power_cut_only_when_saved(rig, run):
    rig.card.power_cut()
    assert await run(templates.status()) == TemplateStatus(False, True, (1, 64, 16, 2))
    await run(templates.set_mode(enter=True, save=True))
    rig.card.power_cut()
    assert (await run(templates.status())).active


@pytest.mark.parametrize(
    "command",
    [
        templates.text(Slot(5, 2, 77), b"Hi"),
        templates.text(Slot(5, 2, 77), b"\x10\0A" * 100, Look(), cells=True),
        templates.picture(
            Slot(5, 2, 77), PictureKind.SIMPLE, BLOCK, Look(), play_now=True
        ),
        templates.instrument(Slot(5, 2, 77), WindowKind.CLOCK),
        templates.instrument(Slot(5, 2, 77), WindowKind.TEMPERATURE, Look(unit=2)),
        templates.standalone(
            5, [TemplateWindow(RIGHT, WindowKind.PICTURE, Look(), BLOCK, 4)], 77
        ),
    ],
)
async def test_a_program_fills_its_window(rig, run, command):
    assert rig.card.screen().getbbox() is None
    await run(command)
    assert rig.card.screen().getbbox()[0] >= 32
    assert await run(templates.list_programs()) == (5,)
    assert await run(templates.program_tag(5)) == 77


async def test_properties_and_deleting(rig, run):
    for number in (1, 2, 3):
        await run(templates.text(Slot(number), b"a"))
    valid = datetime(2024, 1, 2, 3, 4, 5), datetime(2025, 1, 1)
    new = plans.Properties(minutes=258, valid=valid, periods=((time(7), time(8)),))
    await run(plans.set_properties(None, new))
    sent = "0c01 0102 180102030405 190101000000 070000 080000"
    assert rig.card.templates.programs[3].properties == bytes.fromhex(sent)
    await run(templates.delete_programs([2]))
    assert await run(templates.list_programs()) == (1, 3)
    await run(templates.delete_programs(None))
    assert await run(templates.list_programs()) == ()


async def test_plans(rig, run):
    rule = Rule(Period(weekdays=frozenset({6}), start=time(9), priority=2), (1, 4))
    for number in (1, 7, 9):
        await run(plans.set_plan(number, rule))
    await run(plans.delete_plans([1]))
    assert (await run(plans.list_plans()), await run(plans.read_plan(7))) == (
        (7, 9),
        rule,
    )
    assert (await rig.sign.read_only_commands()["templates"]())[1:] == [(), (7, 9)]
    await run(plans.delete_plans(None))
    assert await run(plans.list_plans()) == ()


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (templates.text(Slot(1, 3), b"a"), "the window or the plan"),
        (plans.read_plan(1), "the window or the plan"),
        (templates.program_tag(1), "the program"),
        (templates.standalone(1, [TemplateWindow(Box(60, 0, 8, 8))]), "off the screen"),
    ],
)
async def test_refusals_name_their_cause(run, command, words):
    with pytest.raises(RefusedError, match=words):
        await run(command)
