"""The board's promises, on all three controllers and each of their links."""

import asyncio
from copy import deepcopy

from homeassistant.exceptions import HomeAssistantError
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from ..rig import EVERY_CARD_AND_LINK, until

DAY = 24 * 3600


@pytest.fixture(params=EVERY_CARD_AND_LINK, ids="-".join)
def card_and_link(request):
    return request.param


@pytest.fixture
async def sign(add_sign, card_and_link):
    return await add_sign(*card_and_link)


@pytest.fixture
def events(hass):
    captured = async_capture_events(hass, "led_sign_message")
    return lambda: [(event.data["type"], event.data["key"]) for event in captured]


async def test_smoke_outranks_the_doorbell_outranks_the_weather(sign, advance):
    assert await sign.show("Rain", priority="low", duration=0) == "shown"
    assert await sign.show("Smoke", priority="critical", key="s", duration=0) == "shown"
    assert await sign.show("Bell", priority="high", duration=20) == "waiting"
    assert sign.holds("Smoke")
    waiting = sign.state("sensor", "showing").attributes["waiting"]
    assert [message["message"] for message in waiting] == ["Bell", "Rain"]

    gaps = []

    def watch():
        gaps.append(not any(map(sign.holds, ("Smoke", "Bell", "Rain"))))

    sign.card.faults.choose = watch
    await sign.call("dismiss", key="s")
    assert sign.holds("Bell")
    await advance(21)
    assert sign.holds("Rain")
    assert gaps
    assert not any(gaps)
    assert sign.card.flash_writes == 0


async def test_only_its_key_replaces_or_dismisses_a_message(sign):
    await sign.show("Leak", key="cellar", priority="high", duration=0)
    await sign.show("Leak")
    await sign.show("Leak", key="attic")
    assert await sign.call("dismiss", key="attic") == {"dismissed": ["attic"]}
    assert await sign.call("dismiss", key="nobody") == {"dismissed": []}
    with pytest.raises(HomeAssistantError, match="key: it is empty"):
        await sign.call("dismiss", key="")
    assert sign.state("sensor", "showing").attributes["key"] == "cellar"
    assert sign.holds("Leak")


async def test_equal_text_without_a_key_replaces(sign, advance):
    first = await sign.call("show", message="Bell", duration=10)
    await advance(8)
    assert await sign.call("show", message="Bell", duration=10) == first
    assert sign.state("sensor", "showing").attributes["waiting"] == []
    await advance(8)
    assert sign.holds("Bell")


async def test_a_message_without_words_is_keyed_by_what_it_shows(rig):
    contents = [{"bar": 10}, {"bar": 90}, {"clock": True}, {"bar": 10}]
    keys = [(await rig.call("show", **content))["key"] for content in contents]
    assert keys[0] == keys[3]
    assert len(set(keys)) == 3


async def test_two_notifications_in_one_instant_are_both_seen(sign, advance):
    await asyncio.gather(
        *(sign.use("notify", "", "send_message", message=m) for m in ("One", "Two"))
    )
    seen = []
    for _ in range(2):
        seen += [words for words in ("One", "Two") if sign.holds(words)]
        await advance(5.1)
    assert sorted(seen) == ["One", "Two"]


async def test_a_timed_message_after_a_held_one_expires(sign, advance, events):
    await sign.show("Held", key="k", duration=0)
    await advance(30 * DAY)
    assert sign.holds("Held")
    await sign.call("dismiss")
    assert sign.plays_stored_program
    await sign.show("Brief", key="k", duration=10)
    await advance(9)
    assert sign.holds("Brief")
    await advance(1.1)
    assert sign.plays_stored_program
    assert [what for what, _ in events()] == ["shown", "dismissed", "shown", "expired"]


async def test_durations_of_days(sign, advance):
    await sign.show("Away", duration={"days": 3})
    await advance(3 * DAY - 60)
    assert sign.holds("Away")
    await advance(61)
    assert sign.plays_stored_program


async def test_a_long_message_scrolls_to_its_end_before_an_equal(sign, advance):
    story = "The lift is out of order until further notice, please use the stairs"
    await sign.show(story, duration=0)
    pass_time = sign.led.board.showing.pass_time
    assert pass_time > 15
    assert await sign.show("Hi", duration=0) == "waiting"
    await advance(pass_time - 3)
    assert sign.holds(story)
    await advance(3.1)
    assert sign.holds("Hi")


async def test_a_burst_ends_on_its_last_value_with_no_backlog(sign):
    await sign.show("start", key="w")
    sign.card.faults.delay = 0.05
    before = sign.card.requests
    await asyncio.gather(*(sign.show(f"{watts} W", key="w") for watts in range(50)))
    assert sign.holds("49 W")
    assert sign.card.requests - before < 25
    sent = sign.card.requests
    await sign.settle()
    assert sign.card.requests == sent


async def test_a_message_waits_for_an_offline_sign_unless_it_expires(sign, advance):
    sign.card.power_off()
    assert await sign.show("Stale", priority="high", duration=20) == "offline"
    assert await sign.show("Kept", duration=0) == "offline"
    await sign.settle()
    showing = sign.state("sensor", "showing")
    assert (showing.state, showing.attributes["status"]) == ("unknown", "offline")
    assert len(showing.attributes["waiting"]) == 2

    await advance(21)
    sign.card.power_on()
    await advance(15.1)
    assert sign.holds("Kept")
    assert sign.state("sensor", "showing").attributes["waiting"] == []


async def test_a_new_message_finds_that_the_sign_is_back(sign):
    sign.card.power_off()
    await sign.poll()
    sign.card.power_on()
    await sign.show("Smoke", priority="critical")
    await until(lambda: sign.holds("Smoke"))


async def test_a_sign_that_is_off_at_start_gets_its_message(sign, advance):
    sign.card.power_off()
    await sign.hass.config_entries.async_reload(sign.entry.entry_id)
    await sign.use("notify", "", "send_message", message="Hello")
    assert sign.state("binary_sensor", "connection").state == "off"
    await sign.settle()
    sign.card.power_on()
    await advance(15.1)
    assert sign.holds("Hello")


async def test_content_returns_after_a_power_cut_between_polls(sign, advance):
    await sign.show("Closed", duration=0)
    sign.card.power_cut()
    assert sign.plays_stored_program
    await advance(301)
    assert sign.holds("Closed")


async def test_a_critical_message_returns_within_a_poll(sign, advance):
    await sign.show("Smoke", priority="critical", duration=0)
    sign.card.power_cut()
    await advance(31)
    assert sign.holds("Smoke")


async def test_held_messages_outlive_a_kill(sign, advance, hass, hass_storage):
    await sign.show("Brief", priority="high", duration=10)
    await advance(1)  # Every write that sending it caused is over.
    await sign.show("Held", duration=0)
    on_disk = deepcopy(hass_storage)
    await hass.config_entries.async_unload(sign.entry.entry_id)
    hass_storage.update(on_disk)
    await advance(11)
    await hass.config_entries.async_setup(sign.entry.entry_id)
    await sign.settle()
    assert sign.holds("Held")
    assert sign.state("sensor", "showing").attributes["waiting"] == []


async def test_a_message_that_expired_while_stopped_leaves_the_sign(sign, advance):
    await sign.use("select", "program", "select_option", option=_second_program(sign))
    playing = sign.card.chosen_programs
    await sign.show("Brief", duration=10)
    await sign.hass.config_entries.async_unload(sign.entry.entry_id)
    await advance(11)
    assert not sign.plays_stored_program
    await sign.hass.config_entries.async_setup(sign.entry.entry_id)
    await sign.settle()
    assert sign.plays_stored_program
    assert sign.card.chosen_programs == playing


def _second_program(sign):
    return sign.state("select", "program").attributes["options"][2]


async def test_the_chosen_program_returns_after_a_power_cut(sign, advance):
    await sign.use("select", "program", "select_option", option=_second_program(sign))
    chosen = sign.card.chosen_programs
    sign.card.power_cut()
    assert sign.card.chosen_programs != chosen
    await advance(301)
    assert sign.card.chosen_programs == chosen
    assert sign.card.flash_writes == 0


async def test_wake_lights_the_sign_and_restores_it(sign, advance):
    await sign.use("switch", "power", "turn_off")
    assert await sign.show("Note", duration=0) == "waiting"
    assert not sign.card.screen_on

    assert await sign.show("Smoke", priority="critical", duration=10) == "shown"
    assert sign.card.screen_on
    assert sign.holds("Smoke")
    await sign.hass.config_entries.async_reload(sign.entry.entry_id)
    await advance(11)
    assert not sign.card.screen_on
    assert sign.state("switch", "power").state == "off"


async def test_an_outranked_message_still_keeps_the_sign_lit(sign, advance):
    await sign.use("switch", "power", "turn_off")
    assert await sign.show("Bell", wake=True, duration=30) == "shown"
    assert await sign.show("Door", priority="high", duration=10) == "shown"
    assert sign.card.screen_on
    await advance(11)
    assert sign.card.screen_on
    assert sign.holds("Bell")
    await advance(20)
    assert not sign.card.screen_on


async def test_the_same_words_do_not_demote_an_alert(rig, advance):
    await rig.show("Smoke", priority="critical", duration=0)
    for _ in range(2):
        await rig.use("notify", "", "send_message", message="Smoke")
    assert len(rig.led.board.messages) == 2
    await advance(61)
    assert rig.state("sensor", "showing").attributes["priority"] == "critical"


async def test_wake_sees_a_sign_that_went_dark_since_the_poll(sign):
    sign.card.screen_on = False
    assert await sign.show("Bell", wake=True) == "shown"
    assert sign.card.screen_on


async def test_a_sign_switched_on_meanwhile_stays_on(sign, advance):
    await sign.use("switch", "power", "turn_off")
    await sign.show("Bell", wake=True, duration=10)
    await sign.use("light", "", "turn_on")
    await advance(11)
    assert sign.card.screen_on


async def test_a_person_overrules_an_alert_until_the_next_one(
    sign, advance, hass_admin_user
):
    await sign.show("Smoke", priority="critical", duration=0)
    await sign.switch_by_hand("turn_off", hass_admin_user)
    assert not sign.card.screen_on
    await sign.reload()
    await advance(31)
    assert not sign.card.screen_on
    await sign.show("Gas", priority="critical")
    assert sign.card.screen_on


async def test_a_critical_message_can_decline_to_wake(sign):
    await sign.use("switch", "power", "turn_off")
    assert await sign.show("Smoke", priority="critical", wake=False) == "waiting"
    assert not sign.card.screen_on


async def test_quiet_hours_hold_back_low_and_normal(add_sign, card_and_link, advance):
    hour = dt_util.now().hour
    options = {"quiet_start": f"{hour:02}:00", "quiet_end": f"{(hour + 2) % 24:02}:00"}
    sign = await add_sign(*card_and_link, options=options)
    assert await sign.show("Note", duration=0) == "waiting"
    assert sign.plays_stored_program
    assert await sign.show("Bell", priority="high") == "shown"
    await advance(2 * 3600)
    assert sign.holds("Note")


async def test_a_full_board(sign, events):
    await sign.show("Alarm", key="top", priority="high", duration=0)
    for number in range(99):
        await sign.show(number, key=number, priority="low", duration=0)
    with pytest.raises(HomeAssistantError, match="Hall: the board is full with 100"):
        await sign.show("More", priority="low")
    assert await sign.show("Smoke", key="smoke", priority="critical") == "shown"
    await sign.settle()
    assert events()[-2:] == [("displaced", "0"), ("shown", "smoke")]


async def test_the_standing_line_is_behind_the_messages(sign, advance):
    await sign.use("text", "text", "set_value", value="Open")
    assert sign.holds("Open")
    await sign.show("Bell", duration=5)
    await sign.hass.config_entries.async_reload(sign.entry.entry_id)
    await advance(6)
    assert sign.holds("Open")
    assert sign.state("text", "text").state == "Open"
    assert sign.state("sensor", "showing").attributes["status"] == "page"
    await sign.use("text", "text", "set_value", value="")
    assert sign.plays_stored_program
