import asyncio
from pathlib import Path

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers.service import async_get_all_descriptions
import pytest

from custom_components.led_sign.programs.fields import PROGRAM
from custom_components.led_sign.signlink.backup import Backup, read_backup, write_backup
from custom_components.led_sign.signlink.errors import RefusedError
from custom_components.led_sign.signlink.sim.faults import Fault
from custom_components.led_sign.signlink.sim.quirks import Quirk

from ..rig import FAMILIES, until
from .helpers import journal

WELCOME = {"name": "Welcome", "message": "Hello", "color": "green", "stay": "10 s"}
WEEKDAYS = {
    "name": "Opening hours",
    "regions": [
        {"width": 32, "items": [{"clock": True}, {"reading": "Celsius"}]},
        {"x": 32, "countdown": "2030-12-24 18:00"},
    ],
    "schedule": {"weekdays": "Mon-Fri", "start_time": "9:00", "end_time": "5 pm"},
}


def shows_green(sign):
    return {color for _, color in sign.card.screen().getcolors()} == {
        (0, 0, 0),
        (0, 255, 0),
    }


async def test_published_programs_play_alone_and_have_names(sign):
    await sign.call("publish_programs", programs=[WELCOME, WEEKDAYS])
    select = sign.state("select", "program")
    assert select.state == "all"
    assert {"Welcome", "Opening hours"} <= set(select.attributes["options"])
    await sign.use("select", "program", "select_option", option="Opening hours")
    assert sign.state("select", "program").state == "Opening hours"

    await sign.hass.config_entries.async_unload(sign.entry.entry_id)
    sign.card.power_cut()
    assert shows_green(sign)


async def test_an_unchanged_set_is_not_written_again(sign):
    await sign.call("publish_programs", programs=WELCOME)
    writes = sign.card.flash_writes
    response = await sign.call("publish_programs", programs=WELCOME)
    assert (response["written"], response["backup"]) == ([], None)
    assert sign.card.flash_writes == writes


async def test_what_was_replaced_can_be_restored(sign, tmp_path):
    files, screen = dict(sign.card.files), sign.card.screen().tobytes()
    response = await sign.call("publish_programs", programs=[WELCOME])
    assert Path(response["backup"]).is_relative_to(tmp_path / "led_sign" / "backups")
    assert shows_green(sign)

    await sign.call("restore_backup")
    assert files.items() <= sign.card.files.items()
    assert sign.card.screen().tobytes() == screen


async def test_a_restored_set_has_its_names_again(sign):
    def named(*names):
        return [{"name": name, "message": name} for name in names]

    await sign.call("publish_programs", programs=named("Welcome", "Lunch"))
    options, files = (
        sign.state("select", "program").attributes["options"],
        {**sign.card.files},
    )
    await sign.call("publish_programs", programs=named("Xmas", "Night", "Third"))
    await sign.call("restore_backup")
    assert sign.state("select", "program").attributes["options"] == options
    await sign.call("publish_programs", programs=named("Welcome", "Lunch"))
    assert sign.card.files == files


async def test_an_error_says_which_program(rig):
    with pytest.raises(ServiceValidationError, match=r"programs\.2\.message"):
        await rig.call("publish_programs", programs=[WELCOME, {"name": "Empty"}])


async def test_a_live_message_stays_over_the_new_programs(sign):
    await sign.show("Smoke", priority="critical", duration=0)
    await sign.call("publish_programs", programs=[WELCOME])
    assert sign.holds("Smoke")
    await sign.call("dismiss")
    await sign.settle()
    assert shows_green(sign)


@pytest.mark.parametrize("family", FAMILIES)
async def test_an_outage_leaves_the_old_or_the_new_set(add_sign, advance, family):
    sign = await add_sign(family)
    old = sign.card.screen().tobytes()

    def die_after_the_first_write():
        if sign.card.flash_writes:
            sign.card.power_off()
            return Fault.DROP_REQUEST
        return None

    sign.card.faults.choose = die_after_the_first_write
    with pytest.raises(HomeAssistantError, match="Hall cannot be reached"):
        await sign.call("publish_programs", programs=[WELCOME])
    sign.card.faults.choose = None
    sign.card.power_on()
    await advance(31)
    assert sign.card.screen().tobytes() == old or shows_green(sign)
    await sign.call("publish_programs", programs=[WELCOME])
    assert shows_green(sign)


async def test_nothing_is_written_if_no_copy_can_be_kept(rig, tmp_path):
    (tmp_path / "led_sign").write_text("a file where the folder should be")
    with pytest.raises(HomeAssistantError, match="could not be saved"):
        await rig.call("publish_programs", programs=[WELCOME])
    assert rig.card.flash_writes == 0


async def test_a_variable_item_shows_the_live_value(rig):
    program = {"name": "Spaces", "variable": 4, "play_time": "1 min"}
    program["schedule"] = {
        "start_date": "2020/01/01",
        "weekdays": ["weekend", "mon to fri"],
    }
    await rig.call("publish_programs", programs=[program])
    assert rig.card.screen().getbbox() is None
    await rig.call("set_variables", variables={4: 12})
    assert rig.card.screen().getbbox()


async def test_bad_programs_are_named_and_nothing_is_sent(rig):
    requests, hi = rig.card.requests, {"message": "Hi"}
    for program, complaint in (
        ({}, "programs.1.message: .* shows nothing"),
        (hi | {"repeat": 2, "play_time": 9}, "programs.1"),
        (hi | {"items": [hi]}, "programs.1.items: put the other content in an item"),
        (hi | {"variable": 1}, "programs.1.variable: it cannot share .* message"),
        ({"reading": "celsius", "clock": True}, "programs.1.reading: it cannot share"),
        ({"items": [{"clock": True, "bar": 1}]}, "programs.1.items.1.clock: it cannot"),
        ({"items": [hi], "regions": [hi]}, "programs.1.regions: put the other content"),
        ({"count_up": "yesterday"}, "programs.1.count_up: .* is not a date and time"),
        (
            hi | {"schedule": {"weekdays": "s"}},
            "programs.1.schedule.weekdays: 's' is not",
        ),
        (
            hi | {"schedule": {"end_date": "01/02/2027"}},
            "programs.1.schedule.end_date: ",
        ),
    ):
        with pytest.raises(ServiceValidationError, match=f"field {complaint}"):
            await rig.call("publish_programs", programs=[{"name": "A", **program}])
    for programs, complaint in (
        ([], "programs: 0 is not between 1 and 512"),
        (["Hello"], "programs.1: a program has a name"),
        ([WELCOME] * 2, "the same name"),
    ):
        with pytest.raises(ServiceValidationError, match=complaint):
            await rig.call("publish_programs", programs=programs)
    assert rig.card.requests == requests


async def test_bad_backups_are_named(rig, hass, tmp_path):
    hass.config.allowlist_external_dirs = {str(tmp_path / "www")}
    write_backup(tmp_path / "www/other.zip", Backup("scl2008", []))
    (tmp_path / "www/damaged.zip").write_text("half a file")
    for data, complaint in (
        ({}, "none has been made"),
        ({"backup": "gone.zip"}, "there is no file"),
        ({"backup": "../../../secrets.yaml"}, "not in allowlist_external_dirs"),
        ({"backup": str(tmp_path / "www/other.zip")}, "from a scl2008 controller"),
        ({"backup": str(tmp_path / "www/damaged.zip")}, "is damaged"),
    ):
        with pytest.raises(ServiceValidationError, match=complaint):
            await rig.call("restore_backup", **data)
    assert rig.card.flash_writes == 0


@pytest.mark.parametrize("family", FAMILIES[1:])
async def test_fonts_are_installed_after_a_copy_but_not_under_an_alert(
    add_sign, family
):
    sign = await add_sign(family)
    config = sign.card.files["CONFIG.LY"]
    await sign.show("Smoke", priority="high")
    with pytest.raises(RefusedError, match="an alert is live"):
        await sign.led.programs.async_install_fonts()
    await sign.call("dismiss")
    backup = (await sign.led.programs.async_install_fonts())["backup"]
    assert [file.data for file in read_backup(Path(backup)).files] == [config]
    assert any(name.startswith("FON/") for name in sign.card.files)


@pytest.mark.parametrize("family", FAMILIES[1:])
@pytest.mark.parametrize("reloaded", [False, True])
async def test_the_restart_for_fonts_waits_for_an_alert(
    add_sign, monkeypatch, family, reloaded
):
    sign = await add_sign(family)
    boots, boot = [], sign.card.boot
    monkeypatch.setattr(sign.card, "boot", lambda: (boots.append(1), boot()))
    sign.card.faults.delay = 0.01
    install = asyncio.create_task(sign.led.programs.async_install_fonts())
    await until(lambda: journal(sign))
    await sign.show("Smoke", priority="critical", duration=0)
    sign.card.faults.delay = 0
    await install
    await (sign.reload() if reloaded else sign.settle())
    assert (boots, sign.holds("Smoke")) == ([], True)

    await sign.call("dismiss")
    await sign.settle()
    await sign.poll()
    await sign.show("Open")
    assert (boots, sign.card.windows[0].text) == ([1], "Open")


async def test_fonts_wait_for_the_next_start_if_a_restart_is_refused(add_sign, caplog):
    sign = await add_sign("scl2008")
    sign.card.quirks.commands["restart"] = Quirk.REFUSED
    await sign.led.programs.async_install_fonts()
    await sign.poll()
    assert caplog.text.count("the fonts load at the controller's next start") == 1
    assert (await sign.led.sign.fonts()).offered == ()


async def test_the_controllers_own_check_gives_warnings(rig, caplog):
    def spoil():
        if rig.card.restarts:
            rig.card.files[rig.card.playlist[0]] = b"spoiled"

    assert (await rig.call("publish_programs", programs=WELCOME))["warnings"] == []
    rig.card.restarts, rig.card.faults.choose = 0, spoil
    response = await rig.call("publish_programs", programs=[WELCOME, WEEKDAYS])
    assert response["warnings"] == ["The controller cannot play 1 of its 2 programs"]
    assert "Hall: The controller cannot play 1" in caplog.text


@pytest.mark.usefixtures("rig")
async def test_the_action_editor_has_every_field_of_a_program(hass):
    def inner(field):
        return field["selector"]["object"]["fields"]

    actions = (await async_get_all_descriptions(hass))["led_sign"]
    program = inner(actions["publish_programs"]["fields"]["programs"])
    assert program.keys() == set(map(str, PROGRAM.schema))
    assert next(iter(program)) == "name"
    for part in ("items", "regions", "schedule"):
        assert all(field["label"] for field in inner(program[part]).values())
    assert {"x", "first", "kind"} < inner(
        actions["set_zones"]["fields"]["zones"]
    ).keys()
