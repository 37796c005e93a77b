import asyncio
from contextlib import asynccontextmanager

from homeassistant.config_entries import ConfigEntryState
import pytest

from custom_components.led_sign.signlink.errors import RefusedError
from custom_components.led_sign.signlink.families import FAMILIES
from custom_components.led_sign.signlink.sim.servers import (
    PtyServer,
    SerialGateway,
    network_server,
)

from ..rig import EVERY_CARD_AND_LINK, until
from .forms import PANEL, Dialog, loopback_only, new_card, unloaded_entry

__all__ = ["loopback_only"]


@asynccontextmanager
async def web_server():
    async def answer(reader, writer):
        await reader.read(1)
        writer.write(b"HTTP/1.1 400 Bad Request\r\n\r\n")
        writer.close()

    async with await asyncio.start_server(answer, "127.0.0.1", 0) as server:
        yield server.sockets[0].getsockname()[1]


async def test_menu(hass):
    dialog = await Dialog.add(hass)
    assert dialog.result["menu_options"] == ["search", "network", "serial", "virtual"]


@pytest.mark.parametrize(("family", "link"), EVERY_CARD_AND_LINK)
async def test_adding_changes_nothing_on_the_card(hass, serve, family, link):
    card, defaults = new_card(family), FAMILIES[family]
    dialog = await Dialog.add(hass, link)
    if link == "network":
        server = await serve(network_server(card))
        await dialog.submit(family=family, host=server.host, port=float(server.port))
        place = {"host": "127.0.0.1", "port": server.port}
        place |= {"id_code": 0xFFFFFFFF} if family == "cpower" else {}
    else:
        server = await serve(PtyServer(card))
        await dialog.submit(family=family, device=f" {server.device} ")
        place = {"device": server.device, "baudrate": defaults.baudrate}
    assert dialog.step == "panel"
    assert card.requests

    await dialog.submit(name=" Hall ", width=64.0, height="16", colors="red")

    entry = dialog.result["result"]
    expected = {"family": family, "address": defaults.address, **place, **PANEL}
    assert (entry.title, entry.version, entry.minor_version) == ("Hall", 1, 2)
    assert entry.data == expected
    assert all(type(entry.data[name]) is type(expected[name]) for name in expected)
    assert entry.runtime_data.coordinator.online
    assert (card.flash_writes, card.windows) == (0, None)


@pytest.mark.parametrize("family", FAMILIES)
async def test_virtual_signs(hass, family):
    for name in ("One", "Two"):
        dialog = await Dialog.add(hass, "virtual")
        await dialog.submit(family=family)
        await dialog.submit(name=name, colors="red")
        entry = dialog.result["result"]
        assert entry.data == {"family": family, **PANEL}
        assert entry.runtime_data.coordinator.online


@pytest.mark.parametrize("family", ["cpower", "scl2008"])
async def test_panel_is_prefilled_from_the_card(hass, serve, family):
    server = await serve(network_server(new_card(family, (128, 32))))
    dialog = await Dialog.add(hass, "network")
    await dialog.submit(family=family, host=server.host, port=server.port)
    assert (dialog.prefilled["width"], dialog.prefilled["height"]) == (128, 32)
    if family == "cpower":
        assert dialog.prefilled["colors"] == "red_green"


@pytest.mark.parametrize(
    ("typed", "host"),
    [
        (" 127.0.0.1:{} ", "127.0.0.1"),
        ("HTTP://127.0.0.1:{}/index.html", "127.0.0.1"),
        ("127.000.000.001 : {}", "127.0.0.1"),
        ("LocalHost:{}", "localhost"),
    ],
)
async def test_host_as_people_type_it(hass, serve, typed, host):
    server = await serve(network_server(new_card()))
    dialog = await Dialog.add(hass, "network")
    await dialog.submit(host=typed.format(server.port), port=1)
    await dialog.submit()
    data = dialog.result["data"]
    assert (data["host"], data["port"]) == (host, server.port)


async def test_advanced_fields(hass, serve):
    card = new_card(address=7, id_code=0x0A0B0C0D, mac_framing_only=True)
    card.mac = "00606eaabbcc"
    server = await serve(network_server(card))
    dialog = await Dialog.add(hass, "network")
    advanced = {"address": 7, "id_code": "10.11.12.13", "mac": " 00-60-6E-AA-BB-CC"}
    await dialog.submit(host=server.host, port=server.port, advanced=advanced)
    await dialog.submit()

    entry = dialog.result["result"]
    assert (entry.data["id_code"], entry.data["mac"]) == (0x0A0B0C0D, "00606eaabbcc")
    assert entry.unique_id == "00:60:6e:aa:bb:cc-7"


async def test_bad_network_input_is_named_and_kept(hass, serve):
    card = new_card()
    server = await serve(network_server(card))
    good = {"host": server.host, "port": server.port}
    dialog = await Dialog.add(hass, "network")
    for bad, field in [
        ({"host": " "}, "host"),
        ({"host": "two words"}, "host"),
        ({"host": "127.0.0.256"}, "host"),
        ({"host": "127.0.0.1:70000"}, "port"),
        ({"port": 1.5}, "port"),
    ]:
        await dialog.submit(**good | bad)
        assert dialog.errors == {field: "invalid_value"}
    for field, value in [("mac", "00:11"), ("id_code", "1.2.3"), ("address", 0)]:
        await dialog.submit(**good, advanced={field: value})
        assert dialog.errors == {"base": "invalid_field"}
        assert dialog.words["field"] == field
        assert dialog.prefilled["advanced"] == {field: value}
        assert not dialog.result["data_schema"].schema["advanced"].options["collapsed"]
    assert card.requests == 0

    await dialog.submit(**good, advanced={"mac": "", "id_code": " "})
    assert (await dialog.submit()).saved


async def test_refused_silent_and_wrong_protocol_are_told_apart(hass, serve):
    card = new_card()
    server = await serve(network_server(card))
    place = {"host": server.host, "port": server.port}
    dialog = await Dialog.add(hass, "network")

    async with web_server() as port:
        await dialog.submit(host=server.host, port=port)
    assert dialog.errors == {"base": "wrong_protocol"}

    await dialog.submit(host=server.host, port=port)
    assert dialog.errors == {"base": "cannot_connect"}

    card.faults.silent = True
    await dialog.submit(**place)
    assert dialog.errors == {"base": "no_reply"}

    card.faults.silent = False
    await dialog.submit(**place)
    await until(lambda: not server.clients)
    assert (await dialog.submit()).saved


async def test_card_that_refuses(hass, serve, monkeypatch):
    async def refuse(_):
        raise RefusedError("it is busy")

    server = await serve(network_server(new_card()))
    dialog = await Dialog.add(hass, "network")
    with monkeypatch.context() as patch:
        patch.setattr(FAMILIES["cpower"].driver, "identify", refuse)
        await dialog.submit(host=server.host, port=server.port)
    assert (dialog.errors, dialog.words["cause"]) == ({"base": "refused"}, "it is busy")
    await dialog.submit(**dialog.prefilled)
    assert (await dialog.submit()).saved


async def test_wrong_password(hass, serve):
    server = await serve(network_server(new_card("scl2008", password="Se cret")))
    place = {"family": "scl2008", "host": server.host, "port": server.port}
    dialog = await Dialog.add(hass, "network")
    await dialog.submit(**place)
    assert dialog.errors == {"base": "invalid_auth"}

    await dialog.submit(**place, advanced={"password": "Se cret"})
    await dialog.submit()
    assert dialog.result["data"]["password"] == "Se cret"


async def test_serial_errors(hass, serve, tmp_path):
    server = await serve(PtyServer(new_card(address=3)))
    dialog = await Dialog.add(hass, "serial")
    for values, errors in [
        ({"device": str(tmp_path / "none")}, {"base": "cannot_connect"}),
        ({"device": " "}, {"device": "invalid_value"}),
        ({"device": server.device, "baudrate": "9601"}, {"baudrate": "invalid_value"}),
        ({"device": server.device, "address": 2}, {"base": "no_reply"}),
    ]:
        assert (await dialog.submit(**values)).errors == errors

    await dialog.submit(device=server.device, baudrate="9600", address=3.0)
    await dialog.submit()
    assert (dialog.result["data"]["baudrate"], dialog.result["data"]["address"]) == (
        9600,
        3,
    )


async def test_serial_server_in_any_spelling(hass, serve):
    server = await serve(SerialGateway(new_card()))
    dialog = await Dialog.add(hass, "serial")
    await dialog.submit(device=f"SOCKET://127.0.0.1:{server.port}/")
    await dialog.submit()
    assert dialog.result["data"]["device"] == server.device

    dialog = await Dialog.add(hass, "serial")
    await dialog.submit(device=f"socket://localhost:{server.port}")
    assert dialog.reason == "already_configured"


async def test_stable_path_is_preferred(hass, serve, tmp_path, monkeypatch):
    server = await serve(PtyServer(new_card()))
    (by_id := tmp_path / "usb-adapter").symlink_to(server.device)
    monkeypatch.setattr(
        "homeassistant.components.usb.get_serial_by_id", {server.device: str(by_id)}.get
    )
    dialog = await Dialog.add(hass, "serial")
    await dialog.submit(device=server.device)
    await dialog.submit()
    assert dialog.result["data"]["device"] == str(by_id)


async def test_signs_share_a_port_under_another_path(hass, serve, tmp_path):
    server = await serve(PtyServer(new_card(), new_card(address=2)))
    (alias := tmp_path / "alias").symlink_to(server.device)
    dialog = await Dialog.add(hass, "serial")
    await dialog.submit(device=server.device, baudrate=9600)
    first = (await dialog.submit()).result["result"]

    for address in (1, 255):
        dialog = await Dialog.add(hass, "serial")
        await dialog.submit(device=str(alias), baudrate=9600, address=address)
        assert dialog.reason == "already_configured"

    dialog = await Dialog.add(hass, "serial")
    await dialog.submit(device=str(alias), baudrate=19200, address=2)
    assert dialog.errors == {"baudrate": "invalid_value"}
    assert "9600" in dialog.words["cause"]
    await dialog.submit(device=str(alias), baudrate=9600, address=2)
    second = (await dialog.submit()).result["result"]
    assert second.runtime_data.sign.peer.bus is first.runtime_data.sign.peer.bus


async def test_duplicate_without_a_mac(hass, rig):
    dialog = await Dialog.add(hass, "network")
    await dialog.submit(host=f"http://LOCALHOST:{rig.server.port}/")
    assert dialog.reason == "already_configured"


async def test_two_open_forms_add_one_sign(hass, serve):
    server = await serve(network_server(new_card()))
    dialogs = [await Dialog.add(hass, "network") for _ in range(2)]
    for dialog in dialogs:
        await dialog.submit(host=server.host, port=server.port)
    assert (await dialogs[0].submit()).saved
    assert (await dialogs[1].submit()).reason == "already_configured"


async def test_adding_a_known_card_at_a_new_address_moves_it(hass, serve):
    server = await serve(network_server(new_card("scl2008", mac="02aabbccddee")))
    place = {"family": "scl2008", "port": server.port}
    entry = unloaded_entry(hass, "02:aa:bb:cc:dd:ee", host="127.0.0.2", **place)
    dialog = await Dialog.add(hass, "network")
    await dialog.submit(host=server.host, **place)
    assert dialog.reason == "already_configured"
    assert (entry.data["host"], entry.state) == (server.host, ConfigEntryState.LOADED)


async def test_bad_panel(hass):
    dialog = await Dialog.add(hass, "virtual")
    await dialog.submit(family="scl2008")
    assert "rgb" not in dialog.choices("colors")
    for field, value in [
        ("name", " "),
        ("width", 0),
        ("width", 4096),
        ("height", "tall"),
        ("colors", "rgb"),
        ("charset", "utf-8"),
    ]:
        await dialog.submit(**PANEL | {"name": "Hall", field: value})
        assert dialog.errors == {field: "invalid_value"}
    await dialog.submit(**PANEL | {"charset": " Windows-1252"})
    assert dialog.result["data"]["charset"] == "cp1252"


async def test_the_end_links_to_the_editor_and_the_check(hass):
    flows = hass.config_entries.flow
    step = await flows.async_init("led_sign", context={"source": "user"})
    for answer in ({"next_step_id": "virtual"}, {}, {}):
        step = await flows.async_configure(step["flow_id"], answer)
    editor = f"/led-signs/{step['result'].entry_id}"
    assert step["description_placeholders"] == {
        "editor": editor,
        "check": f"{editor}/check",
    }
