"""The triggers and the condition, in real automations."""

import json
from pathlib import Path

from homeassistant.helpers import condition, trigger
from homeassistant.setup import async_setup_component
import probatio
import pytest
from pytest_homeassistant_custom_component.common import async_mock_service

from custom_components import led_sign

HOME = Path(led_sign.__file__).parent
HAPPENINGS = ("shown", "expired", "dismissed", "displaced")


async def listen(hass, *triggers):
    calls = async_mock_service(hass, "test", "heard")
    said = "{{ trigger.platform }} {{ trigger.sign }} {{ trigger.message }}"
    automation = {"triggers": list(triggers), "mode": "parallel"}
    automation["actions"] = [{"action": "test.heard", "data": {"said": said}}]
    assert await async_setup_component(hass, "automation", {"automation": automation})
    return lambda: [call.data["said"].removeprefix("led_sign.") for call in calls]


async def test_each_happening_fires_its_trigger(hass, add_sign, advance):
    hall, yard = await add_sign(), await add_sign(name="Yard")
    target = {"device_id": hall.led.device_id}
    heard = await listen(
        hass,
        *({"trigger": f"led_sign.{what}", "target": target} for what in HAPPENINGS),
    )
    await yard.show("Elsewhere")
    await hall.show("Brief", duration=5)
    await advance(6)
    await hall.show("Held", priority="high", duration=0)
    for number in range(6):
        await hall.use("notify", "", "send_message", message=f"Note {number}")
    await hall.call("dismiss", key=hall.led.board.showing.key)
    await advance(0)
    assert heard() == [
        "shown Hall Brief",
        "expired Hall Brief",
        "shown Hall Held",
        "displaced Hall Note 0",
        "dismissed Hall Held",
        "shown Hall Note 1",
    ]


async def test_a_trigger_can_ask_for_a_key_and_priorities(hass, rig, advance):
    options = {"key": 7, "priority": ["High", "critical"]}
    target = {"entity_id": "notify.hall"}
    heard = await listen(
        hass, {"trigger": "led_sign.shown", "target": target, "options": options}
    )
    await rig.show("Normal", key="7")
    await rig.show("Other", key="8", priority="high")
    await rig.show("Both", key="7", priority="critical")
    await advance(0)
    assert heard() == ["shown Hall Both"]


async def test_is_showing(hass, add_sign):
    hall, yard = await add_sign(), await add_sign(name="Yard")

    async def holds(**options):
        config = {"condition": "led_sign.is_showing", "options": options}
        config["target"] = {"entity_id": ["notify.hall", "sensor.yard_showing"]}
        config = await condition.async_validate_condition_config(hass, config)
        return (await condition.async_from_config(hass, config)).async_check()

    await hall.use("text", "text", "set_value", value="Open")
    assert not await holds()
    await hall.show("Bell", key="bell", priority="high")
    await hall.show("Note", key="note")
    assert await holds()
    assert await holds(key="bell", priority="high")
    assert not await holds(key="note")
    assert not await holds(priority=["low"])
    assert not await holds(behavior="all")
    await yard.show("Bell")
    assert await holds(behavior="all")
    await hass.config_entries.async_unload(yard.entry.entry_id)
    assert not await holds(behavior="all")
    with pytest.raises(probatio.Invalid, match="priority"):
        await holds(priority="urgent")


@pytest.mark.usefixtures("rig")
@pytest.mark.parametrize(
    ("helper", "kind", "names"),
    [(trigger, "trigger", HAPPENINGS), (condition, "condition", ("is_showing",))],
)
async def test_the_automation_editor_offers_them(hass, helper, kind, names):
    def read(name):
        return json.loads((HOME / name).read_text())[f"{kind}s"]

    words = await hass.async_add_executor_job(read, "translations/en.json")
    icons = await hass.async_add_executor_job(read, "icons.json")
    described = await helper.async_get_all_descriptions(hass)
    for name in names:
        description = described[f"led_sign.{name}"]
        assert description["target"]["entity"][0]["integration"] == "led_sign"
        assert description["fields"].keys() == words[name]["fields"].keys()
        assert icons[name][kind].startswith("mdi:")
