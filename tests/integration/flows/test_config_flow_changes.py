from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import entity_registry as er
import pytest

from custom_components.led_sign.signlink.sim.servers import PtyServer, network_server

from .forms import STRINGS, Dialog, loopback_only, new_card, unloaded_entry

__all__ = ["loopback_only"]


async def test_new_link_keeps_entities_and_board(hass, rig, serve):
    await rig.show("Held", duration=0)
    entities = set(er.async_get(hass).entities)
    rig.card = new_card()
    server = await serve(PtyServer(rig.card))

    dialog = await Dialog.reconfigure(hass, rig.entry, "serial")
    await dialog.submit(device=server.device)
    assert dialog.prefilled["name"] == "Hall"
    await dialog.submit()

    assert dialog.reason == "reconfigure_successful"
    assert "host" not in rig.entry.data
    assert set(er.async_get(hass).entities) == entities
    assert rig.holds("Held")


@pytest.mark.parametrize("link", ["network", "serial"])
async def test_unchanged_connection_is_shared(hass, add_sign, link):
    rig = await add_sign(link=link)
    led = rig.led
    dialog = await Dialog.reconfigure(hass, rig.entry, link)
    await dialog.submit(**dialog.prefilled)
    assert (dialog.step, rig.led) == ("panel", led)
    await dialog.submit(width=32)
    assert rig.led.sign.panel.width == 32


async def test_only_the_baud_rate_changes(hass, add_sign):
    rig = await add_sign(link="serial")
    dialog = await Dialog.reconfigure(hass, rig.entry, "serial")
    assert dialog.prefilled["baudrate"] == "57600"
    await dialog.submit(**dialog.prefilled | {"baudrate": "9600"})
    await dialog.submit()
    assert rig.led.sign.peer.bus.link.baudrate == 9600
    assert await rig.show("Hi") == "shown"


async def test_abandoned_change_leaves_the_sign_running(hass, add_sign):
    rig = await add_sign(link="serial")
    dialog = await Dialog.reconfigure(hass, rig.entry, "serial")
    await dialog.submit(**dialog.prefilled | {"baudrate": "9600", "address": 9})
    assert dialog.errors == {"base": "no_reply"}
    dialog.manager.async_abort(dialog.result["flow_id"])
    await rig.settle()
    assert rig.entry.data["baudrate"] == 57600
    assert await rig.show("Hi") == "shown"


async def test_panel_changes_without_the_card(hass, rig):
    hass.config_entries.async_update_entry(rig.entry, unique_id="00:60:6e:00:00:01")
    await rig.server.stop()
    dialog = await Dialog.reconfigure(hass, rig.entry, "panel")
    await dialog.submit(name="Porch", height=32)
    assert (rig.entry.title, rig.led.sign.panel.height) == ("Porch", 32)
    assert rig.entry.unique_id == "00:60:6e:00:00:01"


async def test_entry_that_is_not_loaded_is_loaded_afterwards(hass, serve):
    server = await serve(network_server(new_card(id_code=0x01020304)))
    entry = unloaded_entry(
        hass, "00:60:6e:00:00:01", host=server.host, port=1, id_code=0x01020304
    )
    dialog = await Dialog.reconfigure(hass, entry, "network")
    assert dialog.prefilled["advanced"] == {"id_code": "1.2.3.4"}
    await dialog.submit(**dialog.prefilled | {"port": server.port})
    await dialog.submit()
    assert entry.state is ConfigEntryState.LOADED
    assert (entry.data["id_code"], entry.unique_id) == (0x01020304, "00:60:6e:00:00:01")


async def test_cannot_take_the_place_of_another_sign(hass, rig, add_sign):
    other = await add_sign(name="Porch")
    dialog = await Dialog.reconfigure(hass, rig.entry, "network")
    await dialog.submit(host=other.server.host, port=other.server.port)
    assert dialog.reason == "already_configured"
    assert rig.entry.data["port"] == rig.server.port


async def test_changed_password(hass, add_sign):
    rig = await add_sign("scl2008")
    rig.card.password = "new"
    await rig.poll()
    flows = hass.config_entries.flow
    [flow] = flows.async_progress()
    dialog = Dialog(
        flows, STRINGS["config"], await flows.async_configure(flow["flow_id"])
    )

    assert (await dialog.submit(password="old")).errors == {"base": "invalid_auth"}
    assert (await dialog.submit(password="new")).reason == "reauth_successful"
    assert await rig.show("Hi") == "shown"
