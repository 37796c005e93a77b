"""A home as release 0.1.0 left it, from the sample that its own code made."""

from base64 import b64decode
import json
from pathlib import Path
import shutil

from homeassistant.core import CoreState
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.led_sign.const import DOMAIN
from custom_components.led_sign.signlink.colors import Colors
from custom_components.led_sign.signlink.families import FAMILIES
from custom_components.led_sign.signlink.model import Panel
from custom_components.led_sign.signlink.sim.servers import network_server

from .. import rig

SAMPLE = Path(__file__).parent / "0.1.0"
_OF_AN_ENTRY = ("entry_id", "title", "options", "unique_id", "version", "minor_version")


@pytest.fixture(params=rig.FAMILIES)
def family(request):
    return request.param


@pytest.fixture
def sample(family, tmp_path):
    """What was stored. The backups and blueprints are in the configuration folder."""
    shutil.copytree(SAMPLE / family / "backups", tmp_path / "led_sign/backups")
    shutil.copytree(SAMPLE / "blueprints", tmp_path / "blueprints/automation/led_sign")
    return json.loads((SAMPLE / family / "home.json").read_text())


@pytest.fixture
async def upgrade(hass, hass_storage, add_sign, serve, family, sample, tmp_path):  # noqa: ARG001 - add_sign unloads
    """Return a function that starts Home Assistant on the sample, as it is by then."""

    async def start():
        old = sample["entry"]
        card = FAMILIES[family].simulator(Panel(64, 16, Colors.RED_GREEN))
        card.files.clear()
        card.files.update({n: b64decode(data) for n, data in sample["files"].items()})
        card.power_cut()
        server = await serve(network_server(card))
        entry = MockConfigEntry(
            domain=DOMAIN,
            data=old["data"] | {"port": server.port},
            subentries_data=old["subentries"],
            **{name: old[name] for name in _OF_AN_ENTRY},
        )
        entry.add_to_hass(hass)
        hass_storage[sample["store"]["key"]] = sample["store"]
        device = dr.async_get(hass).async_get_or_create(
            config_entry_id=entry.entry_id,
            identifiers=set(map(tuple, sample["device"]["identifiers"])),
        )
        for entity_id, unique_id in sample["entities"].items():
            platform, name = entity_id.split(".")
            er.async_get(hass).async_get_or_create(
                platform,
                DOMAIN,
                unique_id,
                config_entry=entry,
                device_id=device.id,
                suggested_object_id=name,
            )
        config = json.dumps({"automation": sample["automations"]})
        config = config.replace(sample["device"]["id"], device.id)
        (tmp_path / "configuration.yaml").write_text(config)

        hass.set_state(CoreState.not_running)
        hass.states.async_set("sensor.price", "4.50")
        hass.states.async_set("binary_sensor.smoke", "on")
        assert await hass.config_entries.async_setup(entry.entry_id)
        assert await async_setup_component(hass, "automation", json.loads(config))
        await hass.async_start()
        await (sign := rig.Rig(hass, entry, card, server)).settle()
        return sign

    yield start
    await hass.services.async_call(
        "automation", "turn_off", {"entity_id": "all"}, blocking=True
    )
