from datetime import time

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
import pytest

from custom_components.led_sign.signlink.model import PowerSchedule
from custom_components.led_sign.signlink.scene import Box
from custom_components.led_sign.signlink.sim.faults import Fault

from ..rig import EVERY_CARD_AND_LINK


@pytest.fixture(params=["network", "serial"])
async def sign(add_sign, request):
    return await add_sign("cpower", request.param, charset="gbk")


async def test_set_variables(sign):
    await sign.call("set_variables", variables={1: 0, "7": "温度"})
    assert sign.card.variables == {1: b"0", 7: b"\xce\xc2\xb6\xc8"}
    await sign.call("set_variables", variables={2: "B"}, clear=True, program=2)
    assert (sign.card.variables, sign.card.chosen_programs) == ({2: b"B"}, (2,))
    assert sign.card.flash_writes == 0
    await sign.call("set_variables", save=True)
    sign.card.power_cut()
    assert sign.card.variables == {2: b"B"}


async def test_variables_and_zones_return_after_a_power_cut(sign, advance):
    await sign.call("set_variables", variables={1: "x" * 40})
    await sign.call("set_variables", variables={2: "B", 9: "Open"})
    zone = {"x": 32, "first": 9, "color": "Green", "stay": "1 min"}
    await sign.call("set_zones", zones=[zone])
    before = dict(sign.card.variables), sign.card.zones
    (sent,) = sign.card.zones
    assert (sent.box, sent.last, sent.stay) == (Box(32, 0, 32, 16), 9, 60)

    sign.card.power_cut()
    assert not sign.card.variables
    await advance(301)
    assert (sign.card.variables, sign.card.zones) == before
    assert sign.card.flash_writes == 0
    await sign.call("set_zones")
    assert sign.card.zones == ()


async def test_a_refresh_does_not_undo_a_push(sign, advance):
    await sign.call("set_variables", variables={1: "A", 5: "Other"})
    await sign.call("push_variable", variable=1, value="B", areas=3)
    await advance(301)
    assert sign.card.variables == {1: b"B", 2: b"A", 5: b"Other"}


async def test_a_push_with_no_reply_is_not_sent_again(sign):
    sign.card.faults.script.append(Fault.DROP_REPLY)
    with pytest.raises(HomeAssistantError, match="Hall cannot be reached"):
        await sign.call("push_variable", variable=1, value="A", areas=3)
    assert sign.card.variables == {1: b"A"}


async def test_control_timer(sign):
    await sign.call(
        "control_timer", timer=3, action="Initialise", countdown="5 min", start=True
    )
    timer = sign.card.timers[3]
    assert (timer.countdown, timer.milliseconds, timer.running) == (True, 300000, True)
    await sign.call("control_timer", timer=3, action="pause")
    assert not sign.card.timers[3].running


async def test_play_programs_by_number_and_name(add_sign):
    sign = await add_sign(options={"program_names": {"3": "Lunch"}})
    for programs, playing in (([1, "LUNCH"], (1, 3)), ("2, 1", (2, 1)), ("All", ())):
        await sign.call("play_programs", programs=programs)
        assert sign.card.chosen_programs == playing
    assert sign.card.flash_writes == 0
    await sign.call("play_programs", programs=2, save=True)
    sign.card.power_cut()
    assert sign.card.chosen_programs == (2,)


@pytest.mark.parametrize(("family", "link"), EVERY_CARD_AND_LINK)
async def test_power_schedule(add_sign, family, link):
    sign = await add_sign(family, link)
    await sign.call("set_power_schedule", on="7.30", off="10:15 PM")
    assert sign.card.power_schedule == PowerSchedule(time(7, 30), time(22, 15))
    writes = sign.card.flash_writes
    as_yaml_reads_it = {"entity_id": "all", True: time(7, 30), False: "22:15:00"}
    await sign.hass.services.async_call(
        "led_sign", "set_power_schedule", as_yaml_reads_it, blocking=True
    )
    assert sign.card.flash_writes == writes
    await sign.call("set_power_schedule")
    assert sign.card.power_schedule is None


async def test_brightness_schedule(sign):
    await sign.call("set_brightness_schedule", levels={"7:00": 31, 22: 4})
    assert list(sign.card.brightness) == [4] * 7 + [31] * 15 + [4] * 2
    assert sign.state("select", "brightness_mode").state == "schedule"
    await sign.call("set_brightness_schedule", levels="Auto " + "3, " * 23)
    assert sign.card.brightness[0] > 31
    assert list(sign.card.brightness[1:]) == [3] * 23


BAD_INPUT = [
    ("set_variables", {"variables": {0: "a"}}, "variables: 0 is not between 1 and 100"),
    ("set_variables", {"variables": {101: "a"}}, "variables: 101 is not between"),
    ("set_variables", {"variables": {1: "温" * 128}}, "variables: .*256"),
    ("set_variables", {"variables": {1: "🔥"}}, "variables: "),
    (
        "set_variables",
        {"variables": {1: "a", "1": "b"}},
        "variables: a number is there",
    ),
    ("set_variables", {"variables": ["a"]}, "variables: give a text for each number"),
    ("set_variables", {}, "variables: there is nothing to set"),
    ("set_variables", {"program": "all"}, "program: name one program"),
    ("push_variable", {"variable": 1, "value": "a"}, "areas: "),
    ("set_zones", {"zones": [{"first": 3, "last": 2}]}, "last: 2 is not between 3"),
    ("set_zones", {"zones": [{}] * 9}, "zones: "),
    ("control_timer", {"timer": 8, "action": "start"}, "timer: 8 is not between"),
    ("control_timer", {"timer": 1, "action": "start", "countdown": 5}, "countdown: "),
    ("play_programs", {"programs": "Dinner"}, "programs: 'Dinner' is not a number or"),
    ("play_programs", {"programs": 70000}, "programs: "),
    ("set_power_schedule", {"on": "07:00"}, "off: give both times"),
    ("set_power_schedule", {"on": "7", "off": "7 am"}, "off: it is the same minute"),
    ("set_power_schedule", {"on": 450, "off": "24:00"}, "on: .* put it in quotes"),
    ("set_power_schedule", {"on": "25:00", "off": "1"}, "on: '25:00' is not a time"),
    ("set_brightness_schedule", {"levels": [1] * 23}, "levels: .* 24 hours, not 23"),
    ("set_brightness_schedule", {"levels": [32] * 24}, "levels: 32 is not between"),
]


async def test_bad_input_is_named_and_nothing_is_sent(sign):
    requests = sign.card.requests
    for action, data, complaint in BAD_INPUT:
        with pytest.raises(ServiceValidationError, match=f"Hall: .*field {complaint}"):
            await sign.call(action, **data)
    assert sign.card.requests == requests


async def test_a_family_says_what_it_lacks(add_sign):
    sign = await add_sign("supercomm")
    for action, data, function in (
        ("push_variable", {"variable": 1, "value": "a", "areas": 2}, "variables"),
        ("set_zones", {}, "zones"),
        ("control_timer", {"timer": 1, "action": "start"}, "timers"),
        ("set_brightness_schedule", {"levels": {0: 1}}, "a brightness schedule"),
    ):
        with pytest.raises(ServiceValidationError, match=f"not support {function}"):
            await sign.call(action, **data)
