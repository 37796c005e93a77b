from homeassistant.components import frontend
from homeassistant.components.websocket_api import DOMAIN as WEBSOCKET
from homeassistant.setup import async_setup_component
import pytest

from .conftest import Browser

PANEL = "led-signs"


@pytest.mark.usefixtures("rig")
async def test_the_panel_is_served_for_administrators(hass, hass_client):
    assert await async_setup_component(hass, "frontend", {})
    await hass.async_block_till_done()

    panel = hass.data[frontend.DATA_PANELS][PANEL]
    assert (panel.sidebar_title, panel.require_admin) == ("LED signs", True)
    module = await (await hass_client()).get(
        panel.config["_panel_custom"]["module_url"]
    )
    assert panel.config["_panel_custom"]["name"] in await module.text()


async def test_a_dashboard_keeps_its_address(hass, add_sign, caplog):
    assert await async_setup_component(hass, "frontend", {})
    frontend.async_register_built_in_panel(hass, "lovelace", frontend_url_path=PANEL)
    await add_sign()

    assert hass.data[frontend.DATA_PANELS][PANEL].component_name == "lovelace"
    assert "a dashboard has the address /led-signs" in caplog.text


async def test_every_command_is_for_administrators(
    hass, rig, hass_ws_client, hass_admin_user
):
    samples = {"kind": "page", "data": {}, "programs": [], "page_ids": []}
    samples |= {"enabled": True, "entry_id": rig.entry.entry_id}
    browser = Browser(await hass_ws_client(hass), rig)
    hass_admin_user.groups = [await hass.auth.async_get_group("system-users")]
    commands = {
        name: schema
        for name, (_, schema) in hass.data[WEBSOCKET].items()
        if name.startswith("led_sign/editor/")
    }

    assert {"led_sign/editor/signs", "led_sign/editor/programs/store"} < commands.keys()
    for name, schema in commands.items():
        keys = {str(key) for key in schema.schema} if schema else set()
        needed = keys - {"id", "type", "turn", "without_backup"}
        reply = await browser.send(name, **{k: samples.get(k, "x") for k in needed})
        assert reply["error"]["code"] == "unauthorized", name


async def test_the_signs_are_listed_by_name(hass, editor, add_sign):
    other = await add_sign("scl2008", name="bakery")
    await hass.config_entries.async_unload(other.entry.entry_id)

    signs = (await editor.send("led_sign/editor/signs"))["result"]
    assert [(s["name"], s["entity_id"], s["loaded"]) for s in signs] == [
        ("bakery", "notify.bakery", False),
        ("Hall", "notify.hall", True),
    ]


@pytest.mark.parametrize("command", ["follow", "backups"])
async def test_an_unknown_sign_is_refused(editor, command):
    reply = await editor.reply(command, entry_id="gone")
    assert reply["error"]["translation_key"] == "not_a_sign"


async def test_it_follows_a_sign_through_a_reload(hass, rig, editor):
    sign = editor.parts["sign"]
    assert (sign["width"], sign["max_regions"], sign["checked"]) == (64, 8, False)
    assert await editor.ask("typefaces") == list(rig.led.sign.renderer.font_names())

    await hass.config_entries.async_unload(rig.entry.entry_id)
    await editor.until(lambda parts: not parts["loaded"])
    assert (await editor.reply("backups"))["error"]["translation_key"] == "not_loaded"
    await hass.config_entries.async_setup(rig.entry.entry_id)
    await rig.led.pages.book.async_create("Later", {"message": "Hi"})
    await editor.until(lambda parts: parts["loaded"] and parts["pages"])

    await editor.send("unsubscribe_events", subscription=editor.subscription)
    await rig.led.pages.book.async_create("Unheard", {"message": "Ho"})
    await rig.settle()
    await editor.send("ping")
    assert [page["name"] for page in editor.parts["pages"]] == ["Later"]
