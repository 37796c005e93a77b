import asyncio

from homeassistant.core import Context, CoreState
from homeassistant.exceptions import ServiceValidationError, Unauthorized
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.service import async_get_all_descriptions
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    async_capture_events,
    async_mock_service,
)

from .rig import EVERY_CARD_AND_LINK, FAMILIES, Rig


async def notify(rig, *messages):
    for message in messages:
        await rig.use("notify", "", "send_message", message=message)


async def watch(rig, advance, seconds):
    """Return the texts that are on the sign in turn."""
    seen = []
    for _ in range(seconds):
        words = rig.state("sensor", "showing").state
        assert rig.holds(words) if words else rig.plays_stored_program
        if [words] != seen[-1:]:
            seen.append(words)
        await advance(1)
    return seen


@pytest.mark.parametrize(("family", "link"), EVERY_CARD_AND_LINK)
async def test_message_comes_and_goes(add_sign, advance, family, link):
    rig = await add_sign(family, link)

    await notify(rig, "Hello")
    assert rig.holds("Hello")
    assert not rig.holds("Hallo")
    assert rig.state("sensor", "showing").state == "Hello"

    await advance(59)
    assert rig.holds("Hello")
    await advance(2)
    assert rig.plays_stored_program
    assert rig.card.flash_writes == 0


@pytest.mark.parametrize("family", FAMILIES)
async def test_each_is_seen_once_and_the_newest_stays(add_sign, advance, family):
    rig = await add_sign(family)
    await notify(rig, "Open", "Closed")
    await rig.reload()
    assert await watch(rig, advance, 20) == ["Open", "Closed"]
    await advance(35)
    assert rig.holds("Closed")
    await advance(10)
    assert rig.plays_stored_program


async def test_a_burst_ends_on_its_newest_and_locks_nobody_out(hass, rig, advance):
    events = async_capture_events(hass, "led_sign_message")
    await asyncio.gather(*(notify(rig, f"{level}") for level in range(120)))
    await rig.settle()
    assert len(rig.led.board.waiting) <= 5
    seen = await watch(rig, advance, 15)
    assert seen[-5:] == ["115", "116", "117", "118", "119"]
    displaced = [e.data["message"] for e in events if e.data["type"] == "displaced"]
    assert sorted(map(int, {*displaced, *seen})) == list(range(120))
    assert await rig.show("Next") == "shown"


async def test_a_sign_from_before_the_queue_keeps_its_turns(hass, rig, advance):
    await hass.config_entries.async_unload(rig.entry.entry_id)
    old = MockConfigEntry(
        domain="led_sign",
        title="Yard",
        data=rig.entry.data,
        options={"duration": 90},
        version=1,
        minor_version=1,
    )
    old.add_to_hass(hass)
    assert await hass.config_entries.async_setup(old.entry_id)
    assert (old.minor_version, old.data) == (2, rig.entry.data)
    assert old.options == {"duration": 90, "queue_notifications": False}
    yard = Rig(hass, old, rig.card, rig.server)
    await notify(yard, "Open", "Closed")
    assert (await watch(yard, advance, 12))[:3] == ["Closed", "Open", "Closed"]


async def test_an_entry_of_a_later_version_is_left_alone(hass):
    entry = MockConfigEntry(domain="led_sign", version=2)
    entry.add_to_hass(hass)
    assert not await hass.config_entries.async_setup(entry.entry_id)
    assert entry.options == {}


async def test_quiet_hours_say_that_they_hold_one_back(add_sign, caplog):
    hour = dt_util.now().hour
    options = {"quiet_start": f"{hour:02}:00", "quiet_end": f"{(hour + 2) % 24:02}:00"}
    rig = await add_sign(options=options)
    await notify(rig, "Post", "Parcel")
    assert rig.plays_stored_program
    assert caplog.text.count("Hall: a notification is held back by quiet hours") == 2


async def test_the_alert_integration_reaches_the_sign(hass, rig):
    leak = {"name": "Leak", "entity_id": "binary_sensor.leak", "repeat": 30}
    leak |= {"notifiers": ["hall"], "done_message": "Dry"}
    leak["data"] = {"key": "leak", "priority": "critical", "duration": 0}
    assert await async_setup_component(hass, "alert", {"alert": {"leak": leak}})
    for state, words in (("on", "Leak"), ("off", "Dry")):
        hass.states.async_set("binary_sensor.leak", state)
        await rig.settle()
        assert rig.holds(words)
        [message] = rig.led.board.messages
        assert (message.key, message.is_alert, message.expires) == ("leak", True, None)


async def test_the_action_queues_checks_and_outlasts_a_reload(
    hass, rig, hass_read_only_user
):
    async def call(context=None, **data):
        await hass.services.async_call("notify", "hall", data, True, context)

    await call(message=21.5)
    reload = hass.async_create_task(rig.reload())
    await call(message="Two", data=None)
    await reload
    assert rig.holds("21.5")
    assert [message.text for message in rig.led.board.waiting] == ["Two"]
    with pytest.raises(ServiceValidationError, match="colour"):
        await call(message="Hi", data={"colour": "red"})
    with pytest.raises(Unauthorized):
        await call(Context(user_id=hass_read_only_user.id), message="Hi")
    described = (await async_get_all_descriptions(hass))["notify"]["hall"]
    assert described["fields"].keys() == {"message", "title", "data"}


async def test_the_action_follows_the_entity_and_takes_no_name(hass, add_sign):
    hass.set_state(CoreState.not_running)
    rig = await add_sign()
    theirs = async_mock_service(hass, "notify", "hall")
    await hass.async_start()
    await hass.services.async_call("notify", "hall", {"message": "Hi"}, blocking=True)
    assert len(theirs) == 1

    for old, new in (("hall", "porch"), ("porch", "lobby")):
        er.async_get(hass).async_update_entity(
            f"notify.{old}", new_entity_id=f"notify.{new}"
        )
        await rig.settle()
    await hass.services.async_call("notify", "lobby", {"message": "Hi"}, blocking=True)
    assert rig.holds("Hi")
    await hass.config_entries.async_remove(rig.entry.entry_id)
    left = hass.services.async_services_for_domain("notify").keys()
    assert left & {"hall", "porch", "lobby"} == {"hall"}


async def test_show_takes_a_notify_group(hass, add_sign):
    hall, yard, gate = [await add_sign(name=name) for name in ("Hall", "Yard", "Gate")]
    for name, members in {
        "Inner": ["notify.yard", "notify.outer"],
        "Outer": ["notify.hall", "notify.inner", "notify.phone"],
        "Phones": ["notify.phone"],
    }.items():
        options = {"group_type": "notify", "name": name, "entities": members}
        group = MockConfigEntry(domain="group", title=name, options=options)
        group.add_to_hass(hass)
        assert await hass.config_entries.async_setup(group.entry_id)
    await hall.settle()
    await hall.call("show", entity_id="notify.outer", message="Hi")
    assert [rig.holds("Hi") for rig in (hall, yard, gate)] == [True, True, False]
    with pytest.raises(ServiceValidationError, match=r"notify\.phones"):
        await hall.call("show", entity_id="notify.phones", message="Hi")
