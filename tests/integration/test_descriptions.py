"""What the UI says about each action matches what the action takes."""

import json
from pathlib import Path
import re

from homeassistant.helpers.service import async_get_all_descriptions
import pytest

from custom_components import led_sign
from custom_components.led_sign.actions import ACTIONS
from custom_components.led_sign.signlink.effects import Effect

HOME = Path(led_sign.__file__).parent
STRINGS = json.loads((HOME / "translations/en.json").read_text())
ICONS = json.loads((HOME / "icons.json").read_text())


def flat(fields):
    for name, field in fields.items():
        yield from flat(field["fields"]) if "fields" in field else [(name, field)]


def names_in(schema):
    """Return a schema's fields, which may follow a step that tidies the keys."""
    shape = schema.schema
    return set(map(str, shape if isinstance(shape, dict) else shape.validators[-1]))


@pytest.mark.usefixtures("rig")
async def test_every_field_has_a_selector_and_words(hass):
    described = (await async_get_all_descriptions(hass))["led_sign"]
    assert described.keys() == {action.name for action in ACTIONS}
    for action in ACTIONS:
        fields = dict(flat(described[action.name]["fields"]))
        words = STRINGS["services"][action.name].get("fields", {})
        assert fields.keys() == words.keys() == names_in(action.schema)
        assert ICONS["services"][action.name]["service"].startswith("mdi:")
        for name, field in fields.items():
            assert words[name].keys() >= {"name", "description"}
            select = field["selector"].get("select", {})
            if key := select.get("translation_key"):
                assert {*select["options"]} <= STRINGS["selector"][key][
                    "options"
                ].keys()
    effects = dict(flat(described["show"]["fields"]))["effect"]["selector"]["select"]
    assert effects["options"] == ["auto", *Effect]


def test_strings_hold_no_html_urls_or_stray_braces():
    def texts(value):
        if isinstance(value, str):
            return [value]
        return [text for part in value.values() for text in texts(part)]

    for text in texts(STRINGS):
        assert text == text.strip()
        assert not re.search(r"<\w|https?://|[{}]|\[%", re.sub(r"\{\w+\}", "", text)), (
            text
        )
