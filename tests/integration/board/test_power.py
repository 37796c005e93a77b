"""A critical message stays lit and bright, and the sign is put back afterwards."""

from datetime import timedelta

from homeassistant.components.conversation import async_converse
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.core import Context
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.led_sign.signlink.sim.quirks import Quirk

from ..rig import FAMILIES

POWER = {"entity_id": "switch.hall_power"}


@pytest.fixture(params=FAMILIES)
async def sign(add_sign, request):
    return await add_sign(request.param)


async def test_an_automations_off_waits_for_the_alert_to_end(sign):
    await sign.show("Smoke", priority="critical", duration=0)
    await sign.use("switch", "power", "turn_off")
    await sign.reload()
    assert await sign.displays("Smoke")
    assert sign.state("switch", "power").state == "on"
    await sign.call("dismiss")
    assert not sign.card.screen_on
    assert sign.state("switch", "power").state == "off"


async def test_a_later_on_takes_the_request_back(rig):
    await rig.show("Smoke", priority="critical", wake=False)
    await rig.use("light", "", "turn_off")
    assert rig.card.screen_on
    await rig.use("light", "", "turn_on")
    await rig.call("dismiss")
    assert rig.card.screen_on


async def test_a_woken_sign_that_was_asked_to_go_dark_does(sign):
    await sign.use("switch", "power", "turn_off")
    await sign.show("Smoke", priority="critical")
    await sign.use("light", "", "turn_off")
    assert sign.card.screen_on
    await sign.call("dismiss")
    assert not sign.card.screen_on


@pytest.mark.parametrize(
    ("action", "data", "overrules"),
    [
        ("switch.turn_off", POWER, True),
        ("homeassistant.toggle", POWER, True),
        ("light.turn_off", {"entity_id": "all"}, False),
        ("light.turn_off", {"entity_id": "light.hall"}, False),
        ("switch.turn_off", {"entity_id": "all"}, False),
        ("script.night", {}, False),
        ("siren.turn_off", {}, False),
        ("scene.apply", {"entities": {"switch.hall_power": "off"}}, False),
    ],
)
async def test_only_a_person_at_the_switch_itself_overrules(
    hass, rig, hass_admin_user, action, data, overrules
):
    night = {"sequence": [{"action": "switch.turn_off", "target": POWER}]}
    for domain in ("homeassistant", "script", "scene"):
        assert await async_setup_component(hass, domain, {"script": {"night": night}})

    async def pass_on(call):
        await hass.services.async_call(
            "switch", "turn_off", POWER, blocking=True, context=call.context
        )

    hass.services.async_register("siren", "turn_off", pass_on)
    await rig.show("Smoke", priority="critical")
    context = Context(user_id=hass_admin_user.id)
    await hass.services.async_call(
        *action.split("."), data, blocking=True, context=context
    )
    assert rig.card.screen_on is not overrules
    await rig.call("dismiss")
    assert not rig.card.screen_on


async def test_a_spoken_command_does_not_overrule(hass, rig, hass_admin_user):
    for domain in ("homeassistant", "conversation"):
        assert await async_setup_component(hass, domain, {})
    async_expose_entity(hass, "conversation", POWER["entity_id"], should_expose=True)
    await rig.show("Smoke", priority="critical")
    context = Context(user_id=hass_admin_user.id)
    await async_converse(hass, "turn off hall power", None, context)
    assert rig.card.screen_on
    await rig.call("dismiss")
    assert not rig.card.screen_on


async def test_a_users_command_that_began_elsewhere_does_not_overrule(
    hass, rig, hass_admin_user
):
    await rig.show("Smoke", priority="critical")
    context = Context(user_id=hass_admin_user.id)
    async_capture_events(hass, "good_night")
    hass.bus.async_fire("good_night", context=context)
    await hass.services.async_call(
        "switch", "turn_off", POWER, blocking=True, context=context
    )
    assert rig.card.screen_on


async def test_an_automation_still_darkens_a_lesser_message(rig):
    await rig.show("Bell", priority="high", wake=True)
    await rig.use("switch", "power", "turn_off")
    await rig.poll()
    assert not rig.card.screen_on


async def test_a_dim_sign_is_made_bright_and_put_back(sign, advance):
    await sign.led.sign.set_brightness(0)
    dim = sign.card.glow
    assert await sign.show("Smoke", priority="critical", duration=10) == "shown"
    assert sign.card.glow == 1
    await sign.hass.config_entries.async_unload(sign.entry.entry_id)
    await advance(11)
    await sign.hass.config_entries.async_setup(sign.entry.entry_id)
    await sign.settle()
    assert sign.card.glow == dim < 0.25


async def test_dimming_during_an_alert_is_applied_after_it(sign):
    await sign.use("light", "", "turn_on", brightness=128)
    half = sign.card.glow
    await sign.show("Smoke", priority="critical")
    assert sign.card.glow == half
    await sign.use("light", "", "turn_on", brightness=10)
    assert sign.card.glow == 1
    await sign.call("dismiss")
    assert 0 < sign.card.glow < 0.25


async def test_a_card_that_stays_off_is_not_pestered(sign, advance, disk):
    await sign.use("switch", "power", "turn_off")
    sign.card.stays_off = True
    requests, writes = sign.card.requests, disk.writes
    assert await sign.show("Smoke", priority="critical", duration=0) == "waiting"
    for _ in range(20):
        await advance(1)
    assert sign.card.requests - requests < 100
    assert disk.writes - writes < 10
    sign.card.stays_off = False
    await advance(31)
    assert await sign.displays("Smoke")


@pytest.mark.usefixtures("hurry")
@pytest.mark.parametrize("quirk", Quirk)
async def test_a_card_that_will_not_switch_off_is_blanked(sign, quirk):
    await sign.show("Open", duration=0)
    sign.card.quirks.commands["set_power"] = quirk
    await sign.use("switch", "power", "turn_off")
    assert sign.card.screen().getbbox() is None
    assert sign.state("switch", "power").state == "off"
    assert await sign.show("Smoke", priority="critical") == "shown"
    assert await sign.displays("Smoke")


async def test_a_wake_ends_on_what_the_schedule_says_by_then(sign, advance):
    on, off = (f"{dt_util.now() + timedelta(hours=h):%H:%M}" for h in (1, 5))
    await sign.call("set_power_schedule", on=on, off=off)
    await advance(23 * 3600)
    assert not sign.card.screen_on
    await sign.show("Smoke", priority="critical", duration=0)
    assert sign.card.screen_on
    await advance(3 * 3600)
    await sign.call("dismiss")
    assert sign.card.screen_on


async def test_removing_a_sign_ends_its_wake(sign):
    await sign.use("light", "", "turn_on", brightness=10)
    await sign.use("switch", "power", "turn_off")
    await sign.show("Smoke", priority="critical", duration=0)
    assert (sign.card.screen_on, sign.card.glow) == (True, 1)
    await sign.hass.config_entries.async_remove(sign.entry.entry_id)
    assert sign.plays_stored_program
    assert not sign.card.screen_on
    await sign.hass.async_block_till_done()
    sign.card.screen_on = True
    assert sign.card.glow < 0.25
