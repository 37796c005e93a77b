from homeassistant.core import Context
from homeassistant.helpers import area_registry as ar, device_registry as dr, intent
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.led_sign.const import EVENT_MESSAGE


@pytest.fixture
async def handle(rig):
    hass = rig.hass
    assert await async_setup_component(hass, "intent", {})

    async def run(kind, context=None, **slots):
        response = await intent.async_handle(
            hass,
            "test",
            f"LedSign{kind}",
            {name: {"value": value} for name, value in slots.items()},
            context=context,
        )
        return response.error_code, response.speech["plain"]["speech"]

    return run


async def test_names_and_areas_as_people_say_them(hass, rig, handle, add_sign):
    await add_sign(name="Shop")
    area = ar.async_get(hass).async_create("First floor", aliases={"Upstairs"})
    dr.async_get(hass).async_update_device(
        rig.led.device_id, name_by_user="Bob's Café", area_id=area.id
    )
    for slots in (
        {"name": "BOB'S CAFÉ"},
        {"name": "the bobs café sign"},
        {"name": "upstairs sign"},
        {"area": "first floor"},
        {"area": area.id, "name": "sign"},
    ):
        said = await handle("Show", message=0, **slots)
        assert said == (None, "It's on the Bob's Café sign."), slots
    assert rig.holds("0")
    assert (await handle("Read"))[1] == (
        "More than one sign fits: the Bob's Café sign and the Shop sign. "
        "Say the whole sentence again with the sign's name."
    )
    said = await handle("Read", area="Attic")
    assert said == ("no_valid_targets", "I don't know a sign in Attic.")


@pytest.mark.parametrize(
    ("slots", "cause"),
    [
        ({"message": "Tea", "duration": "soon"}, "Hall: 'soon' is not a duration"),
        ({"message": "a" * 4001}, "over the limit of 4000"),
    ],
)
async def test_bad_input_is_spoken(rig, handle, slots, cause):
    code, said = await handle("Show", **slots)
    assert code == "failed_to_handle"
    assert cause in said
    assert rig.plays_stored_program


async def test_a_dark_sign(rig, handle):
    await rig.use("light", "", "turn_off")
    assert "is switched off. Your message" in (await handle("Show", message="a"))[1]
    await handle("Show", message="b")
    said = await handle("Read")
    assert said == (None, "The Hall sign is switched off. 2 messages are waiting.")


async def test_reading_a_page_and_a_clock(rig, handle):
    await rig.use("text", "text", "set_value", value="Open")
    assert await handle("Read") == (None, "The Hall sign says: Open.")
    await rig.call("show", clock=True)
    assert "a picture or a clock" in (await handle("Read"))[1]


async def test_clearing_shows_no_waiting_message(hass, rig, handle):
    await rig.show("Door", priority="high")
    await rig.show("Tea")
    await rig.settle()
    events = async_capture_events(hass, EVENT_MESSAGE)
    await handle("Dismiss")
    await rig.settle()
    assert [event.data["type"] for event in events] == ["dismissed"] * 2


async def test_a_read_only_user_can_only_read(rig, handle, hass_read_only_user):
    context = Context(user_id=hass_read_only_user.id)
    await rig.show("Tea")
    assert await handle("Dismiss", context) == (
        "failed_to_handle",
        "Sorry, you are not allowed to do that.",
    )
    assert (await handle("Play", context, program=1))[0] == "failed_to_handle"
    assert (await handle("Show", context, message="No"))[0] == "failed_to_handle"
    assert await handle("Read", context) == (None, "The Hall sign says: Tea.")


async def test_a_sign_that_is_not_loaded_or_gone(hass, rig, handle):
    await hass.config_entries.async_unload(rig.entry.entry_id)
    assert "Hall is disabled or could not be loaded" in (await handle("Read"))[1]
    await hass.config_entries.async_remove(rig.entry.entry_id)
    assert (await handle("Read"))[1] == "No LED sign is exposed to this assistant."
