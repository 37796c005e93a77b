"""The sample's last publish, of Sale, was cut short, and two alerts came after it."""

from datetime import timedelta
from hashlib import sha256
import logging
from unittest.mock import ANY

from homeassistant.components.calendar import CalendarEvent
from homeassistant.components.calendar.const import DATA_COMPONENT
from homeassistant.helpers import entity_registry as er, issue_registry as ir
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.led_sign.const import DOMAIN
from custom_components.led_sign.signlink.backup import read_backup

from ..programs.helpers import journal, notice, ours
from ..rig import until
from ..test_blueprints import Diary, call, change

GREEN = (0, 255, 0)


def colors(sign):
    return {color for _, color in sign.card.screen().getcolors()} - {(0, 0, 0)}


def stored_screen(card):
    card.power_cut()
    return sha256(card.screen().tobytes()).hexdigest()[:16]


async def clear_the_alerts(sign):
    await change(sign, "binary_sensor.smoke", "off")
    await sign.call("dismiss", key="door")
    await sign.settle()


def keeps(new, old):
    """Return whether JSON has all the fields that it had, of the same types."""
    if isinstance(old, dict):
        return all(name in new and keeps(new[name], old[name]) for name in old)
    if isinstance(old, list):
        return bool(new) == bool(old) and all(map(keeps, new, old, strict=False))
    return isinstance(new, int | float if isinstance(old, int | float) else type(old))


async def test_alerts_pages_variables_and_options(
    hass, upgrade, sample, advance, caplog
):
    sign = await upgrade()
    assert [m.key for m in sign.led.board.messages] == ["alert-alert", "door"]
    assert await sign.displays("Fire")
    await change(sign, "binary_sensor.smoke", "off")
    assert colors(sign) == {GREEN}
    await sign.call("dismiss", key="door")

    words, seen = ("Open", "9 to 5", "4.50"), set()
    for _ in words:
        await advance(10.1)
        seen.update(filter(sign.holds, words))
    assert seen == set(words)
    if sign.entry.data["family"] == "cpower":
        assert sign.card.variables == {1: b"4.50", 2: b"Soup"}
        await change(sign, "sensor.price", "unavailable")
        await advance(1.1)
        assert sign.card.variables[1] == b"n/a"

    options = sample["entry"]["options"] | {"queue_notifications": False}
    assert (sign.entry.minor_version, sign.entry.options) == (2, options)
    await sign.reload()
    assert (sign.entry.options, sign.led.options.duration) == (options, 90)
    assert sign.state("text", "text").state == "Open"
    assert [issue for issue in ir.async_get(hass).issues if issue[0] == DOMAIN] == []
    ours_logged = (r for r in caplog.records if r.name.startswith("custom_components"))
    assert [r.message for r in ours_logged if r.levelno >= logging.WARNING] == []


async def test_the_journal_is_finished_and_the_backups_restore(
    upgrade, sample, tmp_path
):
    *_, lunch, dinner, _ = sorted(tmp_path.glob("led_sign/backups/*/*.zip"))
    sign = await upgrade()
    assert (await ours(sign), notice(sign)) == (["Sale"], None)
    assert getattr(sign.card, "restarts", 0) == 0
    await clear_the_alerts(sign)
    assert journal(sign) is None
    welcome = sample["screens"]["Welcome"]
    if sign.entry.data["family"] == "cpower":
        # Its programs hold text, which today's simulator draws in today's font.
        card = type(sign.card)(sign.card.panel)
        card.files.update({file.name: file.data for file in read_backup(dinner).files})
        welcome = stored_screen(card)
    assert stored_screen(sign.card) != welcome
    assert colors(sign) == {GREEN}

    # The first of these lacks Welcome's file, which only the second holds.
    for backup, names in (
        (lunch, ["Welcome", "Lunch"]),
        (dinner, ["Welcome", "Dinner"]),
    ):
        await sign.call("restore_backup", backup=backup.name)
        await sign.settle()
        assert sorted(await ours(sign)) == sorted(names)
        assert stored_screen(sign.card) == welcome


async def test_the_journal_asks_if_the_playlist_was_changed(upgrade, sample, family):
    name = "playbill.lpp" if family == "cpower" else "P98/PLAYLIST.LY"
    sample["files"][name] = "IC" + sample["files"][name][2:]
    sign = await upgrade()
    assert notice(sign)
    assert sign.card.flash_writes == 0
    assert await sign.displays("Fire")


async def test_the_other_blueprints_automations(hass, upgrade, advance):
    assert await async_setup_component(hass, "timer", {"timer": {"tea": {}}})
    assert await async_setup_component(hass, "calendar", {})
    sign = await upgrade()
    await clear_the_alerts(sign)

    start = dt_util.now() + timedelta(hours=1)
    diary = Diary([CalendarEvent(start, start + timedelta(hours=1), "Vet")])
    diary.entity_id = "calendar.home"
    await hass.data[DATA_COMPONENT].async_add_entities([diary])
    hass.states.async_set("sensor.lux", "1")
    await advance(301)
    (message,) = sign.led.board.messages
    assert message.text.endswith(f"{start:%H:%M} Vet")
    assert sign.holds(message.text)
    assert sign.state("light").attributes["brightness"] < 64

    await call(hass, "timer.start", entity_id="timer.tea", duration=1200)
    await until(lambda: sign.holds("20 min"))
    await call(hass, "timer.cancel", entity_id="timer.tea")


async def test_entities_events_and_commands_stay(hass, hass_ws_client, upgrade, sample):
    released = sample["entities"]
    sample["entities"] = {}  # So that today's code chooses each id.
    sign = await upgrade()
    await clear_the_alerts(sign)
    entries = er.async_entries_for_config_entry(er.async_get(hass), sign.entry.entry_id)
    assert released.items() <= {e.entity_id: e.unique_id for e in entries}.items()
    assert {entry.device_id for entry in entries} == {sign.led.device_id}

    events = async_capture_events(hass, "led_sign_message")
    await sign.show("Bell", key="bell")
    client, answers = await hass_ws_client(hass), sample["websocket"]
    await client.send_json_auto_id(answers["draft"])
    assert keeps((await client.receive_json())["result"], answers["preview"])
    await client.send_json_auto_id(
        {"type": "led_sign/subscribe", "entity_id": "notify.hall"}
    )
    assert (await client.receive_json())["success"]
    assert keeps((await client.receive_json())["event"], answers["feed"])
    await client.close()

    await sign.call("dismiss", key="bell")
    await sign.settle()
    own = {"device_id": sign.led.device_id, "expires": ANY}
    for event, old in zip(events, sample["events"], strict=True):
        assert {name: event.data[name] for name in old} == old | own
