from datetime import timedelta
from io import BytesIO
from pathlib import Path

from homeassistant.components.image import async_get_image
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.util import dt as dt_util
from PIL import Image
import pytest

from custom_components import led_sign

from .rig import FAMILIES, wall_time

COMMON = {
    "binary_sensor.hall_connection",
    "button.hall_dismiss_messages",
    "button.hall_install_blueprints",
    "button.hall_next_page",
    "button.hall_restart",
    "button.hall_sync_clock",
    "image.hall_preview",
    "light.hall",
    "notify.hall",
    "select.hall_brightness_mode",
    "select.hall_page",
    "select.hall_program",
    "sensor.hall_free_space",
    "sensor.hall_humidity",
    "sensor.hall_showing",
    "sensor.hall_temperature",
    "sensor.hall_transfer",
    "switch.hall_power",
    "text.hall_text",
}
SCL_ONLY = {"number.hall_temperature_offset", "switch.hall_relay"}


def old_firmware(card):
    card.old_firmware = True


def entity_ids(rig):
    entries = er.async_entries_for_config_entry(
        er.async_get(rig.hass), rig.entry.entry_id
    )
    return {entry.entity_id for entry in entries}


def level(card):
    return card.brightness[0] if isinstance(card.brightness, list) else card.brightness


async def lit_pixels(rig):
    picture = await async_get_image(rig.hass, rig.entity("image", "preview"))
    with Image.open(BytesIO(picture.content)) as image:
        assert Image.MIME[image.format] == picture.content_type
        return sum(image.convert("RGB").getchannel("R").histogram()[200:])


def test_no_integration_file_names_a_family():
    folder = Path(led_sign.__file__).parent
    files = [f for f in folder.rglob("*.py") if "signlink" not in f.parts]
    assert len(files) > 20
    assert [f.name for f in files for name in FAMILIES if name in f.read_text()] == []


async def test_each_card_gets_the_entities_that_it_can_serve(sign):
    is_scl = sign.entry.data["family"] != "cpower"
    assert entity_ids(sign) == COMMON | (SCL_ONLY if is_scl else set())
    assert float(sign.state("sensor", "temperature").state) == 21
    assert sign.state("sensor", "humidity").state == "45"
    assert float(sign.state("sensor", "free_space").state) > 0
    assert sign.state("select", "program").state == "all"
    device = dr.async_get(sign.hass).async_get(sign.led.device_id)
    assert (
        device.configuration_url == f"homeassistant://led-signs/{sign.entry.entry_id}"
    )
    assert device.model
    assert device.sw_version


@pytest.mark.parametrize("family", FAMILIES)
async def test_a_missing_probe_reads_unknown(add_sign, family):
    def no_probe(card):
        card.temperature = card.humidity = None

    sign = await add_sign(family, prepare=no_probe)
    assert sign.state("sensor", "temperature").state == "unknown"
    assert sign.state("sensor", "humidity").state == "unknown"


async def test_light(sign):
    top = 31 if sign.entry.data["family"] == "cpower" else 30
    await sign.use("light", "", "turn_on", brightness=1)
    assert level(sign.card) == 1
    await sign.use("light", "", "turn_on", brightness=255)
    assert level(sign.card) == top
    assert sign.state("light").attributes["brightness"] == 255

    writes = sign.card.flash_writes
    await sign.use("light", "", "turn_on", brightness=255)
    assert sign.card.flash_writes == writes

    await sign.use("light", "", "turn_off")
    assert not sign.card.screen_on
    assert sign.state("switch", "power").state == "off"
    assert sign.state("sensor", "showing").attributes["status"] == "off"
    await sign.use("switch", "power", "turn_on")
    assert sign.card.screen_on
    assert sign.state("light").state == "on"


async def test_light_sensor_mode_and_back(sign):
    await sign.use("light", "", "turn_on", brightness=85)
    await sign.use("select", "brightness_mode", "select_option", option="auto")
    assert level(sign.card) >= 31
    assert sign.state("select", "brightness_mode").state == "auto"
    await sign.use("select", "brightness_mode", "select_option", option="manual")
    assert level(sign.card) == 10


async def test_the_cards_own_table_comes_back_after_manual(add_sign):
    table = [4] * 7 + [30] * 17

    def dim_at_night(card):
        card.brightness = list(table)

    sign = await add_sign(prepare=dim_at_night)
    assert sign.state("select", "brightness_mode").state == "schedule"
    await sign.use("light", "", "turn_on", brightness=128)
    assert list(sign.card.brightness) == [16] * 24
    await sign.hass.config_entries.async_reload(sign.entry.entry_id)
    await sign.use("select", "brightness_mode", "select_option", option="schedule")
    assert list(sign.card.brightness) == table


async def test_program_select(sign):
    option = sign.state("select", "program").attributes["options"][2]
    await sign.use("select", "program", "select_option", option=option)
    assert len(sign.card.chosen_programs) == 1
    assert sign.state("select", "program").state == option
    await sign.use("select", "program", "select_option", option="all")
    assert sign.card.chosen_programs == ()
    assert sign.state("select", "program").state == "all"


@pytest.mark.usefixtures("hurry")
async def test_programs_are_numbered_and_renamed_where_the_card_lists_none(add_sign):
    names = {"2": "Lunch", "3": "Lunch", "12": "Closed"}
    sign = await add_sign(prepare=old_firmware, options={"program_names": names})
    options = sign.state("select", "program").attributes["options"]
    assert options[:5] == ["all", "1", "Lunch", "Lunch (3)", "4"]
    await sign.use("select", "program", "select_option", option="Closed")
    assert sign.card.chosen_programs == (12,)


@pytest.mark.usefixtures("hurry")
async def test_old_firmware_is_switched_off_with_a_blank_screen(add_sign, advance):
    sign = await add_sign(prepare=old_firmware)
    assert sign.state("sensor", "temperature") is None
    await sign.show("Open", duration=0)
    await sign.use("switch", "power", "turn_off")
    await sign.hass.config_entries.async_reload(sign.entry.entry_id)
    await sign.settle()
    assert sign.card.screen().getbbox() is None
    assert sign.state("switch", "power").state == "off"

    assert await sign.show("Smoke", priority="critical", duration=10) == "shown"
    assert sign.holds("Smoke")
    await advance(11)
    assert sign.card.screen().getbbox() is None
    await sign.use("switch", "power", "turn_on")
    assert sign.holds("Open")


@pytest.mark.usefixtures("hurry")
@pytest.mark.parametrize("prepare", [None, old_firmware])
async def test_switching_a_sign_that_just_went_away_raises(add_sign, prepare):
    sign = await add_sign(prepare=prepare)
    await sign.server.stop()
    with pytest.raises(HomeAssistantError, match="Hall cannot be reached") as raised:
        await sign.use("switch", "power", "turn_off")
    assert not isinstance(raised.value, ServiceValidationError)
    assert sign.state("switch", "power").state == "unavailable"
    await sign.server.start()
    await sign.poll()
    assert sign.state("switch", "power").state == "on"


@pytest.mark.parametrize("family", ["scl2008", "supercomm"])
async def test_relay_and_temperature_offset(add_sign, family):
    sign = await add_sign(family)
    await sign.use("switch", "relay", "turn_on")
    await sign.use("number", "temperature_offset", "set_value", value=-3)
    assert (sign.card.relay, sign.card.temperature_offset) == (True, -3)
    assert sign.state("switch", "relay").state == "on"
    assert float(sign.state("number", "temperature_offset").state) == -3
    await sign.use("switch", "relay", "turn_off")
    assert not sign.card.relay


async def test_buttons(sign, advance):
    sign.card.clock_error += timedelta(hours=3)
    await sign.use("button", "sync_clock", "press")
    assert wall_time(sign.card, dt_util.now()) < 5

    await sign.show("Open", duration=0)
    await sign.use("button", "restart", "press")
    assert sign.plays_stored_program
    await advance(6)
    assert sign.holds("Open")

    await sign.use("button", "dismiss_messages", "press")
    assert sign.plays_stored_program


async def test_the_clock_follows_daylight_saving(add_sign, hass, advance):
    await hass.config.async_set_time_zone("Europe/Berlin")
    while dt_util.now().utcoffset() == (dt_util.now() + timedelta(7)).utcoffset():
        await advance(6 * 24 * 3600)
    sign = await add_sign()
    offset = dt_util.now().utcoffset()
    await advance(8 * 24 * 3600)
    assert dt_util.now().utcoffset() != offset
    assert wall_time(sign.card, dt_util.now()) < 5


async def test_the_preview_is_drawn_when_asked_and_shows_a_dry_run(rig, advance):
    assert await lit_pixels(rig) > 0  # A screenshot of the stored program.
    await rig.use("switch", "power", "turn_off")
    assert await lit_pixels(rig) == 0
    await rig.use("switch", "power", "turn_on")
    await rig.show("I", duration=0)
    one_letter = await lit_pixels(rig)
    assert one_letter == await lit_pixels(rig) > 0

    requests, stamp = rig.card.requests, rig.state("image", "preview").state
    assert await rig.show("WWWW", dry_run=True) == "preview"
    assert rig.card.requests == requests
    assert rig.state("sensor", "showing").state == "I"
    assert rig.state("image", "preview").state != stamp
    assert await lit_pixels(rig) > one_letter
    await advance(61)
    assert await lit_pixels(rig) == one_letter

    await rig.call("show", clock=True)
    assert await lit_pixels(rig) > one_letter


async def test_the_preview_moves_when_the_text_scrolls(rig):
    await rig.show("A message that is far too long for this panel")
    picture = await async_get_image(rig.hass, "image.hall_preview")
    assert picture.content_type == "image/gif"
    assert Image.open(BytesIO(picture.content)).n_frames > 10


async def test_showing_is_cut_to_a_states_length(rig):
    await rig.show("x" * 300)
    assert rig.state("sensor", "showing").state == "x" * 255
