from dataclasses import replace

from homeassistant.config_entries import ConfigEntryDisabler, ConfigEntryState
from homeassistant.data_entry_flow import EVENT_DATA_ENTRY_FLOW_PROGRESS_UPDATE
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.service_info.dhcp import DhcpServiceInfo
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.led_sign.const import DOMAIN
from custom_components.led_sign.flows import discovery, existing_signs
from custom_components.led_sign.signlink.cpower import discovery as cpower
from custom_components.led_sign.signlink.families import FAMILIES
from custom_components.led_sign.signlink.scl import discovery as scl
from custom_components.led_sign.signlink.sim.servers import (
    DiscoveryServer,
    PtyServer,
    SerialGateway,
    network_server,
)

from ..rig import until
from .forms import Dialog, loopback_only, new_card, unloaded_entry

__all__ = ["loopback_only"]
MAC = "00:60:6e:00:00:01"


@pytest.fixture
def findable(serve, monkeypatch):
    """Return a function that serves a card where its family's search finds it."""
    monkeypatch.setattr(discovery, "SEARCH_SECONDS", 0.2)

    async def start(card):
        server = await serve(network_server(card))
        answers = await serve(DiscoveryServer(server, 0))
        module, usual = (
            (cpower, "TCP_PORT") if card.network == "tcp" else (scl, "DEFAULT_PORT")
        )
        monkeypatch.setattr(module, "DISCOVERY_PORT", answers.port)
        monkeypatch.setattr(module, usual, server.port)
        return server

    return start


@pytest.fixture
def short_bus(monkeypatch):
    for name, family in FAMILIES.items():
        monkeypatch.setitem(FAMILIES, name, replace(family, addresses=range(1, 6)))


async def search(hass):
    return await (await Dialog.add(hass, "search")).wait()


async def dhcp(hass, mac, ip):
    info = DhcpServiceInfo(ip=ip, hostname="card", macaddress=mac.replace(":", ""))
    result = await hass.config_entries.flow.async_init(
        DOMAIN, context={"source": "dhcp"}, data=info
    )
    await hass.async_block_till_done(wait_background_tasks=True)
    return result["reason"]


async def test_search_offers_both_families(hass, findable):
    first = await findable(new_card(mac_framing_only=True))
    second = await findable(new_card("supercomm"))
    dialog = await search(hass)
    assert dialog.choices("card") == [f"127.0.0.1:{s.port}" for s in (first, second)]

    await dialog.submit()
    assert dialog.prefilled["name"] == "CPBe000001"
    entry = (await dialog.submit()).result["result"]
    assert entry.unique_id == MAC
    assert "mac" not in entry.data
    assert entry.runtime_data.coordinator.online

    assert (await search(hass)).choices("card") == [f"127.0.0.1:{second.port}"]


async def test_found_card_that_needs_a_password(hass, findable):
    await findable(new_card("scl2008", password="secret"))
    dialog = await (await search(hass)).submit()
    assert (dialog.step, dialog.errors) == ("network", {"base": "invalid_auth"})
    await dialog.submit(**dialog.prefilled, advanced={"password": "secret"})
    assert (await dialog.submit()).result["data"]["family"] == "scl2008"


async def test_nothing_new_then_search_again(hass, findable):
    server = await findable(new_card())
    unloaded_entry(hass, host="localhost", port=server.port)
    dialog = await search(hass)
    assert dialog.result["menu_options"] == ["search", "network"]

    await findable(new_card("scl2008"))
    await (await dialog.choose("search")).wait()
    assert dialog.step == "pick"


async def test_search_follows_a_moved_sign(hass, findable):
    server = await findable(new_card())
    entry = unloaded_entry(hass, MAC, host="127.0.0.2", port=server.port)
    dialog = await search(hass)
    assert (dialog.reason, dialog.words) == ("moved", {"signs": "Old"})
    assert entry.data["host"] == "127.0.0.1"
    assert entry.runtime_data.coordinator.online


async def test_moved_sign_and_new_card(hass, findable):
    server = await findable(new_card())
    new = await findable(new_card("scl2008"))
    unloaded_entry(hass, MAC, host="127.0.0.2", port=server.port)
    dialog = await search(hass)
    assert (dialog.step, dialog.words) == ("moved", {"signs": "Old"})
    assert (await dialog.submit()).choices("card") == [f"127.0.0.1:{new.port}"]


async def test_dhcp_moves_every_sign_behind_a_mac(hass, serve):
    server = await serve(network_server(new_card()))
    server.cards += (new_card(address=2), new_card(address=3))
    place = {"host": "127.0.0.2", "port": server.port}
    entries = [
        unloaded_entry(hass, MAC, **place),
        unloaded_entry(hass, mac="00606e000001", address=2, **place),
        unloaded_entry(hass, address=3, **place),
    ]
    dr.async_get(hass).async_get_or_create(
        config_entry_id=entries[2].entry_id, connections={("mac", MAC)}
    )
    stranger = unloaded_entry(hass, "00:60:6e:00:00:09", host="127.0.0.3")
    stranger.disabled_by = ConfigEntryDisabler.USER

    assert await dhcp(hass, MAC, "127.0.0.1") == "already_configured"
    assert [entry.data["host"] for entry in entries] == ["127.0.0.1"] * 3
    assert {entry.state for entry in entries} == {ConfigEntryState.LOADED}
    assert stranger.data["host"] == "127.0.0.3"


async def test_dhcp_replaces_a_host_name_only_if_it_is_wrong(hass, serve, monkeypatch):
    async def unknown_name(_):
        raise OSError

    server = await serve(network_server(new_card()))
    entry = unloaded_entry(hass, MAC, host="localhost", port=server.port)
    await dhcp(hass, MAC, "127.0.0.1")
    assert entry.data["host"] == "localhost"

    monkeypatch.setattr(existing_signs, "resolve", unknown_name)
    await dhcp(hass, MAC, "127.0.0.1")
    assert entry.data["host"] == "127.0.0.1"


async def test_dhcp_never_adds(hass):
    assert await dhcp(hass, MAC, "127.0.0.1") == "not_set_up"
    assert not hass.config_entries.async_entries(DOMAIN)


@pytest.mark.usefixtures("short_bus")
@pytest.mark.parametrize("family", ["cpower", "scl2008"])
async def test_scan_skips_signs_that_are_set_up(hass, serve, family):
    server = await serve(PtyServer(*(new_card(family, address=a) for a in (1, 2, 4))))
    port = {"family": family, "device": server.device}
    dialog = await Dialog.add(hass, "serial")
    await dialog.submit(**port, address=2)
    await dialog.submit()
    progress = async_capture_events(hass, EVENT_DATA_ENTRY_FLOW_PROGRESS_UPDATE)

    dialog = await Dialog.add(hass, "serial")
    await (await dialog.submit(**port, address=1, scan=True)).wait()

    assert dialog.choices("address") == ["1", "4"]
    assert [event.data["progress"] for event in progress] == [0.25, 0.5, 0.75, 1]
    await dialog.submit(address="4")
    assert (await dialog.submit()).result["data"]["address"] == 4


@pytest.mark.usefixtures("short_bus")
async def test_scan_errors(hass, serve, tmp_path):
    card = new_card(address=3, powered=False)
    server = await serve(SerialGateway(card))
    dialog = await Dialog.add(hass, "serial")

    await (await dialog.submit(device=str(tmp_path / "none"), scan=True)).wait()
    assert (dialog.step, dialog.errors) == ("serial", {"base": "cannot_connect"})

    await (await dialog.submit(device=server.device, scan=True)).wait()
    assert dialog.errors == {"base": "nothing_on_bus"}
    assert server.connections == 1

    card.power_on()
    await (await dialog.submit(**dialog.prefilled)).wait()
    assert dialog.choices("address") == ["3"]


async def test_live_sign_works_during_a_scan_that_is_then_abandoned(hass, add_sign):
    rig = await add_sign(link="serial")
    bus = rig.led.sign.peer.bus
    dialog = await Dialog.add(hass, "serial")
    await dialog.submit(device=rig.server.device, baudrate=57600, scan=True)
    await until(lambda: len(bus.peers) == 3)

    assert await rig.show("Fire") == "shown"
    assert dialog.manager.async_get(dialog.result["flow_id"])["step_id"] == "scan"

    dialog.manager.async_abort(dialog.result["flow_id"])
    await until(lambda: bus.peers == {rig.led.sign.peer})
    assert await rig.show("Over") == "shown"
