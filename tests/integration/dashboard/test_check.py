from base64 import b64decode
from io import BytesIO
from types import SimpleNamespace

from PIL import Image
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.led_sign.const import DOMAIN
from custom_components.led_sign.dashboard import check

from ..rig import FAMILIES, until


class Browser:
    def __init__(self, client, rig):
        self.client, self.rig, self.events = client, rig, []

    async def ask(self, command, **data):
        await self.client.send_json_auto_id({"type": command, **data})
        while (reply := await self.client.receive_json())["type"] == "event":
            self.events.append(reply["event"])
        return reply

    async def next(self):
        if self.events:
            return self.events.pop(0)
        return (await self.client.receive_json())["event"]

    async def start(self):
        reply = await self.ask("led_sign/check/start", entry_id=self.rig.entry.entry_id)
        self.number = reply["id"]
        return await self.next()

    async def answer(self, answer):
        return await self.ask(
            "led_sign/check/answer", subscription=self.number, answer=answer
        )

    async def run(self, **answers):
        event = await self.start()
        while event["step"] in ("question", "reading"):
            if event["step"] == "question":
                assert (await self.answer(answers.get(event["trial"])))["success"]
            event = await self.next()
        return event


@pytest.fixture
def browse(hass, hass_ws_client):
    async def open_one(rig, *token):
        return Browser(await hass_ws_client(hass, *token), rig)

    return open_one


@pytest.mark.parametrize("family", FAMILIES)
async def test_a_whole_check_and_its_correction(add_sign, browse, family):
    rig = await add_sign(family)
    await rig.show("Open", duration=0)
    browser = await browse(rig)
    done = await browser.run(edges="yes", colors="red")
    await rig.settle()
    assert rig.holds("Open")
    assert done["report"]["trials"]["edges"]["answer"] == "yes"
    assert done["report"]["given"]["host"] == "**REDACTED**"
    panel = {"width": 64, "height": 16, "colors": "red"}
    assert done["correction"] == panel | {"size_is_wrong": False}

    entry_id = rig.entry.entry_id
    refused = await browser.ask(
        "led_sign/check/correct", entry_id=entry_id, **panel | {"width": 0}
    )
    assert "width" in refused["error"]["message"]
    assert (await browser.ask("led_sign/check/correct", entry_id=entry_id, **panel))[
        "success"
    ]
    await rig.settle()
    assert (rig.led.sign.panel.colors, rig.led.sign.findings.works("edges")) == (
        "red",
        True,
    )


@pytest.mark.parametrize("family", FAMILIES)
async def test_an_alert_ends_it(add_sign, browse, family):
    browser = await browse(rig := await add_sign(family))
    assert (await browser.start())["trial"] == "edges"
    assert await rig.show("SMOKE", priority="critical") == "shown"
    assert ((await browser.next())["reason"], rig.holds("SMOKE")) == ("alert", True)
    assert not (await browser.answer("yes"))["success"]


@pytest.mark.parametrize("family", FAMILIES)
async def test_abandoned_it_gives_the_sign_back(add_sign, browse, family):
    browser = await browse(rig := await add_sign(family))
    await browser.start()
    assert not rig.plays_stored_program
    assert not (await browser.answer("perhaps"))["success"]
    await browser.client.close()
    await until(lambda: rig.plays_stored_program)


async def test_nobody_answers(rig, browse, monkeypatch):
    monkeypatch.setattr(check, "IDLE_SECONDS", 0)
    browser = await browse(rig)
    await browser.start()
    assert (await browser.next())["reason"] == "idle"
    await until(lambda: rig.plays_stored_program)


async def test_a_sign_that_is_dark_silent_or_unloaded(hass, rig, browse):
    browser = await browse(rig)
    await browser.start()
    await hass.config_entries.async_reload(rig.entry.entry_id)
    assert (await browser.next())["reason"] == "error"
    await until(lambda: rig.plays_stored_program)
    rig.card.screen_on = False
    assert (await browser.start())["reason"] == "off"
    rig.card.faults.silent = True
    assert "Hall" in (await browser.start())["message"]


async def test_only_administrators_and_only_signs(
    rig, browse, hass_read_only_access_token
):
    panel = {"width": 8, "height": 8, "colors": "red"}
    for token, entry_id, code in (
        ([hass_read_only_access_token], rig.entry.entry_id, "unauthorized"),
        ([], "none", "home_assistant_error"),
    ):
        browser = await browse(rig, *token)
        for command, more in (("start", {}), ("correct", panel)):
            reply = await browser.ask(
                f"led_sign/check/{command}", entry_id=entry_id, **more
            )
            assert reply["error"]["code"] == code
    assert rig.plays_stored_program


@pytest.mark.parametrize("family", FAMILIES)
async def test_only_a_virtual_sign_is_drawn(hass, add_sign, browse, family):
    real = await browse(await add_sign(family))
    assert (await real.start())["film"] is None

    panel = {"width": 64, "height": 16, "colors": "red", "charset": "ascii"}
    entry = MockConfigEntry(domain=DOMAIN, data={"family": family, **panel})
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    virtual = await browse(SimpleNamespace(entry=entry))
    film = (await virtual.start())["film"]

    frames = Image.open(BytesIO(b64decode(film["png"]))).convert("RGB")
    assert frames.getpixel((63, 15)) == (255, 0, 0)
    assert frames.getpixel((30, 8)) == (0, 0, 0)
    await virtual.answer(None)
    while (event := await virtual.next())["step"] in ("question", "reading"):
        if event["step"] == "question":
            await virtual.answer(None)
    assert event["step"] == "done"
