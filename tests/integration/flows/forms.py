"""Fills in forms as a person would."""

from dataclasses import dataclass
from io import BytesIO
from ipaddress import IPv4Address
import json
from pathlib import Path
import re
from typing import Any

from homeassistant.data_entry_flow import FlowManager, FlowResultType, section
from homeassistant.helpers import config_validation as cv, issue_registry as ir
from PIL import Image
import probatio
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components import led_sign
from custom_components.led_sign.const import DOMAIN
from custom_components.led_sign.signlink.colors import Colors
from custom_components.led_sign.signlink.families import FAMILIES
from custom_components.led_sign.signlink.model import Panel

STRINGS = json.loads(
    (Path(led_sign.__file__).parent / "translations/en.json").read_text()
)
PANEL = {"width": 64, "height": 16, "colors": "red", "charset": "ascii"}


@pytest.fixture(autouse=True)
async def loopback_only(hass, monkeypatch, add_sign):  # noqa: ARG001 - it unloads entries
    """Make loopback the only network that a search knows."""

    async def loopback(_):
        return {IPv4Address("127.0.0.1")}

    monkeypatch.setattr(
        "homeassistant.components.network.async_get_ipv4_broadcast_addresses", loopback
    )
    yield
    await hass.async_block_till_done()


def new_card(family="cpower", size=(64, 16), **settings):
    card = FAMILIES[family].simulator(Panel(*size, Colors.RED_GREEN))
    for name, value in settings.items():
        setattr(card, name, value)
    return card


def unloaded_entry(hass, unique_id=None, title="Old", **data):
    entry = MockConfigEntry(
        domain=DOMAIN,
        title=title,
        unique_id=unique_id,
        data={"family": "cpower", **PANEL, **data},
    )
    entry.add_to_hass(hass)
    return entry


@dataclass
class Dialog:
    """An open flow. Each step is checked to be translated and fit for the frontend."""

    manager: FlowManager
    strings: dict
    result: dict[str, Any]

    def __post_init__(self):
        self._check()

    @classmethod
    async def add(cls, hass, choice=None):
        flows = hass.config_entries.flow
        first = await flows.async_init(DOMAIN, context={"source": "user"})
        dialog = cls(flows, STRINGS["config"], first)
        return await dialog.choose(choice) if choice else dialog

    @classmethod
    async def reconfigure(cls, hass, entry, choice):
        first = await entry.start_reconfigure_flow(hass)
        return await cls(hass.config_entries.flow, STRINGS["config"], first).choose(
            choice
        )

    @classmethod
    async def options(cls, hass, entry):
        flows = hass.config_entries.options
        return cls(flows, STRINGS["options"], await flows.async_init(entry.entry_id))

    @classmethod
    async def subentry(cls, hass, entry, kind, edited=None):
        flows = hass.config_entries.subentries
        context = {"source": "user"}
        if edited:
            context = {"source": "reconfigure", "subentry_id": edited}
        first = await flows.async_init((entry.entry_id, kind), context=context)
        return cls(flows, STRINGS["config_subentries"][kind], first)

    async def choose(self, step):
        return await self.submit(next_step_id=step)

    async def submit(self, **values):
        return await self._configure(values)

    async def wait(self):
        assert self.result["type"] is FlowResultType.SHOW_PROGRESS
        await self.manager.hass.async_block_till_done()
        return await self._configure(None)

    async def _configure(self, values):
        self.result = await self.manager.async_configure(self.result["flow_id"], values)
        self._check()
        if self.result["type"] in (FlowResultType.CREATE_ENTRY, FlowResultType.ABORT):
            await self.manager.hass.async_block_till_done(wait_background_tasks=True)
        return self

    @property
    def step(self):
        return self.result.get("step_id")

    @property
    def errors(self):
        return self.result["errors"]

    @property
    def words(self):
        return self.result["description_placeholders"]

    @property
    def reason(self):
        return self.result.get("reason")

    @property
    def saved(self):
        return self.result["type"] is FlowResultType.CREATE_ENTRY

    @property
    def prefilled(self):
        """Return what the form would send if nothing were changed."""
        return _prefilled(self.result["data_schema"])

    def choices(self, field):
        options = self.result["data_schema"].schema[field].config["options"]
        return [o["value"] if isinstance(o, dict) else o for o in options]

    def _check(self):
        result, texts = self.result, []
        if self.reason:
            texts.append(self.strings["abort"][self.reason])
        elif "progress_action" in result:
            texts.append(self.strings["progress"][result["progress_action"]])
        elif self.step:
            step = self.strings["step"][self.step]
            texts += [step["title"], step["description"]]
            texts += [step["menu_options"][o] for o in result.get("menu_options", ())]
            errors = result.get("errors") or {}
            texts += [self.strings["error"][key] for key in errors.values()]
            if result["type"] is FlowResultType.FORM and result["data_schema"]:
                _check_fields(result["data_schema"], step)
        needed = set(re.findall(r"{(\w+)}", " ".join(texts)))
        assert needed <= set(result.get("description_placeholders") or {})


def _check_fields(schema, strings):
    json.dumps(probatio.to_field_list(schema, custom_serializer=cv.custom_serializer))
    for name, control in schema.schema.items():
        if isinstance(control, section):
            _check_fields(control.schema, strings["sections"][name])
            continue
        assert strings["data"][name]
        assert strings["data_description"][name]
        if key := control.config.get("translation_key"):
            for kind in ("options", "fields"):
                labels = STRINGS["selector"][key].get(kind, {})
                assert set(control.config.get(kind, ())) <= set(labels)


def _prefilled(schema):
    values = {}
    for marker, control in schema.schema.items():
        if isinstance(control, section):
            if inner := _prefilled(control.schema):
                values[str(marker)] = inner
        elif marker.description:
            values[str(marker)] = marker.description["suggested_value"]
        elif marker.default is not probatio.UNDEFINED:
            values[str(marker)] = marker.default()
    return values


def page(title="Page", /, **data):
    return {"subentry_type": "page", "title": title, "unique_id": None, "data": data}


def variable(number, value):
    return page(f"Variable {number}", variable=number, value=value) | {
        "subentry_type": "variable"
    }


def notices(hass):
    """Return the open repair notices' placeholders."""
    issues = ir.async_get(hass).issues.values()
    return [i.translation_placeholders for i in issues if i.domain == DOMAIN]


def png(color):
    stream = BytesIO()
    Image.new("RGB", (16, 16), color).save(stream, "PNG")
    return stream.getvalue()
