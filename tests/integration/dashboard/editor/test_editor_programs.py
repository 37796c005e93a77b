from datetime import time

from aiohttp import web
import pytest

from custom_components.led_sign.signlink.model import PowerSchedule
from custom_components.led_sign.signlink.sim.quirks import Quirk

from ...rig import FAMILIES
from .test_editor_pages import lit, picture

HOURS = {
    "name": "Hours",
    "items": [{"message": "9-18"}, {"message": "Sat", "color": "green"}],
}
SALE = {"name": "Sale", "message": "Sale"}


def sources(stored):
    return [program["source"] for program in stored["programs"] if program["source"]]


async def store(editor, *programs):
    await editor.ask("programs/read")
    revision = editor.parts["stored"]["revision"]
    return await editor.ask("programs/store", programs=programs, revision=revision)


@pytest.mark.parametrize("family", FAMILIES)
async def test_check_store_and_restore(add_sign, open_editor, family):
    editor = await open_editor(rig := await add_sign(family))
    writes = rig.card.flash_writes
    plan = await editor.ask("programs/check", programs=[HOURS])
    assert (plan["fits"], rig.card.flash_writes) == (True, writes)

    assert sources((await store(editor, HOURS))["stored"]) == [HOURS]
    await editor.until(
        lambda p: sources(p["stored"]) == [HOURS] and p["percent"] == 100
    )
    plan = await editor.ask("programs/check", programs=[SALE])
    assert [program["name"] for program in plan["replaced"]] == ["Hours"]
    await store(editor, SALE)

    newest, *_ = await editor.ask("backups")
    assert newest["programs"][0] == "Hours"
    restored = await editor.ask("backups/restore", name=newest["name"])
    assert sources(restored["stored"]) == [HOURS]


async def test_programs_published_meanwhile_are_not_overwritten(editor, rig):
    revision = editor.parts["stored"]["revision"]
    await rig.call("publish_programs", programs=[SALE])
    files = dict(rig.card.files)

    answer = await editor.ask("programs/store", programs=[HOURS], revision=revision)
    assert (answer["conflict"], sources(answer["stored"])) == (True, [SALE])
    assert rig.card.files == files


async def test_a_mistake_names_its_program(editor):
    programs = [SALE, HOURS | {"color": "plaid"}]
    checked = await editor.ask("programs/check", programs=programs)
    assert list(checked["errors"]) == ["programs.2.color"]
    assert await store(editor, *programs) == checked


async def test_a_picture_that_cannot_be_fetched(hass, editor, aiohttp_server):
    url = str((await aiohttp_server(web.Application())).make_url("/logo.png"))
    hass.config.allowlist_external_urls = {url}

    drawn = await editor.ask("preview", kind="program", data=SALE | {"image": url})
    assert "404" in drawn["errors"]["image"]


async def test_each_item_is_previewed_in_its_turn(editor):
    for turn, color in enumerate([(255, 0, 0), (0, 255, 0)]):
        drawn = await editor.ask("preview", kind="program", data=HOURS, turn=turn)
        assert lit(picture(drawn)) == {color}


async def test_a_sign_that_is_away_is_named(editor, rig):
    await rig.server.stop()
    reply = await editor.reply("programs/check", programs=[SALE])
    assert reply["error"]["translation_key"] == "offline_no_connection"


@pytest.mark.parametrize("family", FAMILIES)
async def test_the_power_times_are_the_present_ones(add_sign, open_editor, family):
    editor = await open_editor(rig := await add_sign(family))
    assert (await editor.ask("schedules"))["power"] is None

    await rig.call("set_power_schedule", on="7:00", off="22:30")
    times = {"on": "07:00:00", "off": "22:30:00"}
    assert (await editor.ask("schedules"))["power"] == times


async def test_what_the_controller_keeps_to_itself_is_unknown(editor, rig):
    rig.card.brightness = [*range(23), 255]
    rig.card.power_schedule = PowerSchedule(time(7), time(8))
    rig.card.quirks.commands["power_schedule"] = Quirk.REFUSED

    assert await editor.ask("schedules") == {
        "power": None,
        "levels": [*range(23), None],
        "unknown": ["power"],
    }


async def test_fonts_are_offered_where_they_help(editor, add_sign, open_editor):
    assert await editor.ask("fonts") is None
    editor = await open_editor(await add_sign("scl2008", name="Shop"))
    before = await editor.ask("fonts")
    assert before["offered"]

    await editor.ask("fonts/install")
    after = await editor.ask("fonts")
    assert (after["offered"], {*after["installed"]}) == (
        [],
        {*before["installed"], *before["offered"]},
    )
