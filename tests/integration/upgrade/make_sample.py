"""Makes the folder `0.1.0` beside this file, with that release's own code.

Copy this package into a checkout of the release, and run pytest on this file there.
"""

from base64 import b64encode
from hashlib import sha256
import json
from pathlib import Path
import shutil

from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.led_sign.signlink.sim.faults import Fault

from ..forms import page, png, variable
from ..rig import FAMILIES

SAMPLE = Path(__file__).parent / "0.1.0"
PRICE = "{{ states('sensor.price') }}"
OPTIONS = {
    "duration": 90,
    "speed": 7,
    "placeholder": "n/a",
    "quiet_start": "03:00:00",
    "quiet_end": "03:00:01",
    "program_names": {"0": "Factory"},
}


def automations(device_id):
    signs = {"signs": [device_id]}
    smoke = {"sensor": "binary_sensor.smoke", "message": "Fire", "priority": "critical"}
    inputs = {
        "alert": signs | smoke,
        "brightness": {"lights": ["light.hall"], "sensor": "sensor.lux"},
        "calendar": signs | {"calendars": ["calendar.home"], "color": "red"},
        "countdown": signs | {"timer": "timer.tea", "color": "red"},
    }
    return [
        {
            "id": name,
            "alias": name,
            "use_blueprint": {"path": f"led_sign/{name}.yaml", "input": given},
        }
        for name, given in inputs.items()
    ]


async def publish(rig, *names):
    programs = [{"name": name, "message": name, "color": "green"} for name in names]
    await rig.call("publish_programs", programs=programs)
    await rig.settle()


def stored_screen(rig):
    rig.card.power_cut()
    return sha256(rig.card.screen().tobytes()).hexdigest()[:16]


async def cut_a_publish_short(rig):
    def cut():
        notes = rig.led.sign.memory.values
        if "write" in (
            notes.get("cpower.v1.journal") or notes.get("scl_journal") or ()
        ):
            rig.card.power_off()
            return Fault.DROP_REQUEST
        return None

    rig.card.faults.choose = cut
    with pytest.raises(HomeAssistantError):
        await publish(rig, "Sale")


async def websocket_answers(client):
    target = {"entity_id": "notify.hall"}
    draft = {"message": "Hi", "color": "green", "effect": "draw"}
    await client.send_json_auto_id(
        asked := {"type": "led_sign/preview"} | target | draft
    )
    preview = (await client.receive_json())["result"]
    await client.send_json_auto_id({"type": "led_sign/subscribe"} | target)
    await client.receive_json()
    feed = (await client.receive_json())["event"]
    await client.close()
    feed["film"]["png"] = preview["png"] = ""
    asked.pop("id", None)
    return {"draft": asked, "preview": preview, "feed": feed}


def write(family, sample, folder):
    shutil.rmtree(SAMPLE / family, ignore_errors=True)
    shutil.copytree(folder / "led_sign", SAMPLE / family)
    blueprints = "blueprints/automation/led_sign"
    shutil.copytree(folder / blueprints, SAMPLE / "blueprints", dirs_exist_ok=True)
    lines = (f"{json.dumps(name)}: {json.dumps(part)}" for name, part in sample.items())
    (SAMPLE / family / "home.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


@pytest.mark.parametrize("family", FAMILIES)
async def test_make(hass, hass_storage, hass_ws_client, add_sign, tmp_path, family):
    hass.states.async_set("sensor.price", "4.50")
    subentries = [page("Hours", message="9 to 5"), page("Price", message=PRICE)]
    subentries += [variable(1, PRICE)] * (family == "cpower")
    rig = await add_sign(family, subentries=subentries, options=OPTIONS)
    await rig.use("button", "install_blueprints", "press")
    config = automations(rig.led.device_id)
    assert await async_setup_component(hass, "automation", {"automation": config})

    screens = {}
    for names in (("Welcome", "Lunch"), ("Welcome", "Dinner"), ("Xmas",)):
        await publish(rig, *names)
        screens[names[0]] = stored_screen(rig)
    await rig.use("text", "text", "set_value", value="Open")
    if family == "cpower":
        await rig.call("set_variables", variables={2: "Soup"})
    events = async_capture_events(hass, "led_sign_message")
    await rig.show("Bell", key="bell")
    await rig.settle()
    answers = await websocket_answers(await hass_ws_client(hass))
    await rig.call("dismiss", key="bell")
    await rig.settle()
    bell = [dict(event.data) for event in events]

    await cut_a_publish_short(rig)
    (picture := tmp_path / "www/door.png").parent.mkdir()
    picture.write_bytes(png("lime"))
    hass.config.allowlist_external_dirs.add(str(picture.parent))
    await rig.call("show", image=str(picture), key="door", priority="high", duration=0)
    hass.states.async_set("binary_sensor.smoke", "on")
    await rig.settle()
    await hass.services.async_call("automation", "turn_off", {"entity_id": "all"})
    device = dr.async_get(hass).async_get(rig.led.device_id)
    await hass.config_entries.async_unload(rig.entry.entry_id)

    entities = er.async_entries_for_config_entry(er.async_get(hass), rig.entry.entry_id)
    sample = {
        "entry": json.loads(json.dumps(rig.entry.as_dict(), default=dict)),
        "device": {"id": device.id, "identifiers": sorted(device.identifiers)},
        "entities": {entity.entity_id: entity.unique_id for entity in entities},
        "store": hass_storage[f"led_sign.{rig.entry.entry_id}"],
        "automations": config,
        "files": {name: b64encode(d).decode() for name, d in rig.card.files.items()},
        "screens": screens,
        "events": bell,
        "websocket": answers,
    }
    await hass.async_add_executor_job(write, family, sample, tmp_path)
