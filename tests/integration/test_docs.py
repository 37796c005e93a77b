"""The manual's examples work as they are printed."""

from pathlib import Path
import re

from homeassistant.core import Context
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import parse_yaml
from PIL import Image
import pytest
from pytest_homeassistant_custom_component.common import async_mock_service

from custom_components.led_sign.const import DOMAIN

ROOT = Path(__file__).parents[2]
PAGES = {path.name: path for path in (ROOT / "README.md", *ROOT.glob("docs/*.md"))}


def examples(page, key):
    blocks = re.findall(r"```yaml\n(.*?)```", PAGES[page].read_text(), re.DOTALL)
    return [example for example in map(parse_yaml, blocks) if key in example]


ACTIONS = {page: found for page in PAGES if (found := examples(page, "action"))}
AUTOMATIONS = examples("board.md", "triggers")


@pytest.fixture
async def hall(hass, add_sign, tmp_path):
    Image.new("RGB", (32, 32), "red").save(tmp_path / "logo.gif")
    hass.config.media_dirs = {"local": str(tmp_path)}
    assert await async_setup_component(hass, "media_source", {})
    return await add_sign(size=(128, 32))


@pytest.mark.parametrize("page", sorted(ACTIONS))
async def test_each_action_reaches_the_card(hass, hall, page):
    for example in ACTIONS[page]:
        before = hall.card.requests
        script = Script(hass, cv.SCRIPT_SCHEMA([example]), page, DOMAIN)
        await script.async_run(context=Context())
        await hall.settle()
        assert hall.card.requests > before, example


@pytest.mark.usefixtures("hall")
async def test_every_action_has_an_example(hass):
    shown = {example["action"] for found in ACTIONS.values() for example in found}
    ours = hass.services.async_services_for_domain(DOMAIN)
    assert {f"{DOMAIN}.{name}" for name in ours} <= shown


async def test_the_automations(hass, hall):
    assert await async_setup_component(hass, "automation", {"automation": AUTOMATIONS})
    notices = async_mock_service(hass, "persistent_notification", "create")
    for number in range(100):
        await hall.show(f"Note {number}", priority="low")
    hass.states.async_set("binary_sensor.doorbell", "on")
    await hall.settle()
    await hall.settle()
    assert hall.holds("Someone is at the door")
    assert [call.data["message"] for call in notices] == ["The sign dropped: Note 0"]


async def test_the_entities_page_names_what_exists(hass, add_sign):
    assert await async_setup_component(hass, "homeassistant", {})
    assert await async_setup_component(hass, "conversation", {})
    await add_sign("scl2008")
    named = set(re.findall(r"`(\w+\.hall\w*)`", PAGES["entities.md"].read_text()))
    assert named == {name for name in hass.states.async_entity_ids() if ".hall" in name}
