import asyncio
from datetime import datetime, time, timedelta
import logging

import pytest

from signlink.colors import Colors
from signlink.errors import (
    InvalidInputError,
    NoReplyError,
    PasswordError,
    RefusedError,
    UnsupportedError,
)
from signlink.families import create_sign
from signlink.model import BrightnessMode, CardFile, Connection, Panel, PowerSchedule
from signlink.scene import Box, Scene
from signlink.scl.controllers import Slot
from signlink.scl.formats.text import Blend, TextCode
from signlink.scl.sim import firmware
from signlink.scl.wire import commands
from signlink.sim.faults import Fault
from signlink.sim.quirks import Quirk

from ..rig import PANEL, Rig

DAYTIME = PowerSchedule(time(7), time(22))
NOON, NIGHT = datetime(2027, 1, 1, 12), datetime(2027, 1, 1, 2)


async def test_identify_and_status_change_nothing(wired):
    identity, status = await wired.sign.identify(), await wired.sign.status()
    assert (identity.mac, identity.firmware) == (wired.card.mac, wired.card.firmware)
    size = (64, 16) if wired.family == "scl2008" else (None, None)
    assert (identity.width, identity.height) == size
    assert (status.power, status.brightness, status.relay) == (True, 30, False)
    assert (status.temperature, status.humidity, status.program) == (21, 45, 0)
    assert abs(status.clock - wired.card.clock) < timedelta(seconds=5)
    assert (wired.card.flash_writes, wired.card.drives["ram"]) == (0, {})


@pytest.mark.parametrize("family", ["scl2008", "supercomm"])
async def test_the_virtual_sign(family):
    async with create_sign(Connection(family=family), PANEL) as sign:
        await sign.show(Scene.of("Hi"))
        assert sign.peer.bus.link.card.screen().getbbox()


async def test_a_full_colour_panel_past_the_formats_limit():
    with pytest.raises(InvalidInputError, match="width"):
        create_sign(Connection(family="supercomm"), Panel(641, 16, Colors.RGB))


@pytest.mark.parametrize("silent", [False, True])
async def test_a_card_without_the_settings_blocks_still_identifies(scl, silent):
    scl.hurry()
    scl.card.tells_settings = False
    if silent:
        scl.card.ignored_commands = ignored = set()
        scl.before = lambda body: (ignored.add if body.arg2 else ignored.discard)(0x84)
    identity = await scl.sign.identify()
    assert (identity.model, identity.mac, identity.width) == ("SCL2008", None, None)
    scl.codes()
    assert (await scl.sign.status()).temperature_offset is None
    assert len(scl.codes()) == 1


async def test_a_missing_probe_is_unknown_and_freezing_is_zero(rig):
    async def reads(temperature, humidity):
        rig.card.temperature, rig.card.humidity = temperature, humidity
        status = await rig.sign.status()
        return status.temperature, status.humidity

    assert await reads(None, None) == await reads(0, 0) == (None, None)
    assert await reads(0, 80) == (0, 80)
    assert await reads(-1, None) == (-1, None)
    assert await reads(0, None) == (0, None)


async def test_settings_are_written_once(wired):
    sign, card = wired.sign, wired.card
    for _ in range(2):
        await sign.set_brightness(7)
        await sign.set_temperature_offset(-3)
        await sign.set_power_schedule(DAYTIME)
        await sign.set_relay(on=True)
        await sign.set_clock(NOON)
    assert (card.brightness, card.power_schedule, card.flash_writes) == (7, DAYTIME, 3)
    status = await sign.status()
    assert (status.temperature, status.temperature_offset, status.relay) == (
        18,
        -3,
        True,
    )
    assert status.clock.replace(second=0) == NOON
    await sign.set_power_schedule(None)
    assert (card.power_schedule, card.screen_on) == (None, True)


async def test_manual_brightness_returns_after_auto(rig):
    await rig.sign.set_brightness(0)
    await rig.sign.set_brightness_mode(BrightnessMode.AUTO)
    status = await (await rig.restart_host()).status()
    assert (rig.card.brightness, status.brightness) == (31, None)
    assert status.brightness_mode is BrightnessMode.AUTO
    await rig.sign.set_brightness_mode(BrightnessMode.MANUAL)
    assert rig.card.brightness == 0


async def test_wrong_settings_send_nothing(scl):
    with pytest.raises(InvalidInputError, match="brightness"):
        await scl.sign.set_brightness(31)
    with pytest.raises(UnsupportedError):
        await scl.sign.set_brightness_mode(BrightnessMode.SCHEDULE)
    with pytest.raises(InvalidInputError, match="same minute"):
        await scl.sign.set_power_schedule(PowerSchedule(time(1), time(1, 0, 30)))
    with pytest.raises(InvalidInputError, match="group"):
        await scl.sign.read_settings("scan")
    assert scl.card.requests == 0


async def test_the_schedule_returns_when_the_switch_agrees_with_it(rig):
    card = rig.card
    card.power_schedule, card.clock = DAYTIME, NOON
    await rig.sign.set_power(on=True)
    assert card.power_schedule == DAYTIME
    await rig.sign.set_power(on=False)
    assert (card.screen_on, card.power_schedule) == (False, None)
    card.clock = NIGHT
    await (await rig.restart_host()).set_power(on=True)
    assert (card.screen_on, card.power_schedule) == (True, None)
    await rig.sign.set_power(on=False)
    assert (card.screen_on, card.power_schedule) == (False, DAYTIME)


async def test_waking_ends_as_the_schedule_or_the_switch_has_it(rig):
    card = rig.card
    card.power_schedule, card.clock = DAYTIME, NIGHT
    await rig.sign.wake()
    assert card.screen_on
    card.clock = NOON
    await rig.sign.end_wake()
    assert (card.screen_on, card.power_schedule) == (True, DAYTIME)
    card.screen_on = False
    await rig.sign.wake()
    await rig.sign.end_wake()
    assert (card.screen_on, card.flash_writes) == (False, 0)


async def test_a_wake_leaves_a_lit_screen_lit_and_a_later_switch_wins(rig):
    await rig.sign.wake()
    await rig.sign.end_wake()
    assert rig.card.screen_on
    rig.card.screen_on = False
    await rig.sign.wake()
    await rig.sign.set_power(on=True)
    await (await rig.restart_host()).end_wake()
    assert rig.card.screen_on


async def test_a_card_that_stays_off_is_told_once_for_each_wake(rig):
    rig.card.screen_on, rig.card.stays_off = False, True
    for _ in range(2):
        await rig.sign.wake()
    assert rig.names().count("set_power") == 2


async def test_the_power_times_are_read_back(rig):
    assert await rig.sign.power_schedule() is None
    if rig.family == "supercomm":
        rig.card.power_schedule = DAYTIME
        with pytest.raises(UnsupportedError):
            await rig.sign.power_schedule()
    await rig.sign.set_power_schedule(DAYTIME)
    assert await rig.sign.power_schedule() == DAYTIME


@pytest.mark.parametrize(("level", "raised"), [(0, True), (7, True), (8, False)])
async def test_a_dim_screen_is_raised_and_put_back_after_a_restart(rig, level, raised):
    rig.card.brightness = level
    assert (
        await rig.sign.raise_brightness() == await rig.sign.raise_brightness() == raised
    )
    assert rig.card.brightness == (30 if raised else level)
    await (await rig.restart_host()).restore_brightness()
    rig.codes()
    await rig.sign.restore_brightness()
    assert (rig.card.brightness, rig.codes()) == (level, [])


async def test_a_brightness_that_is_set_during_an_alert_wins(rig):
    async def by_another_client():
        rig.card.brightness = 12

    for change, level in (
        (lambda: rig.sign.set_brightness(30), 30),
        (by_another_client, 12),
        (lambda: rig.sign.set_brightness_mode(BrightnessMode.MANUAL), 1),
        (lambda: rig.sign.set_brightness_mode(BrightnessMode.AUTO), 31),
    ):
        rig.card.brightness = 1
        await rig.sign.raise_brightness()
        await change()
        await rig.sign.restore_brightness()
        assert rig.card.brightness == level
    await rig.sign.set_brightness_mode(BrightnessMode.MANUAL)
    rig.card.quirks.commands["set_brightness"] = Quirk.REFUSED
    assert (rig.card.brightness, await rig.sign.raise_brightness()) == (1, False)


@pytest.mark.parametrize("fault", list(Fault))
async def test_a_bad_reply_is_never_taken_for_another_requests(wired, fault):
    wired.fault_at(0, fault)
    drives = wired.card.drives
    for name in (*drives, *drives):
        assert await wired.sign.free_space(name) == drives[name].free


async def test_each_attempt_has_a_fresh_sequence_number(scl):
    scl.fault_at(0, Fault.LATE_REPLY)
    await scl.sign.ping()
    frames = [e for e in scl.sign.peer.trace.entries() if e["bytes"]]
    assert [e["event"] for e in frames] == ["sent", "sent", "late", "received"]
    first, second, late, received = (e["bytes"][12:23] for e in frames)
    assert first == late != second == received


async def test_the_password_is_checked_and_no_secret_is_traced(rig, caplog):
    caplog.set_level(logging.DEBUG)
    rig.card.password = "123456"
    with pytest.raises(PasswordError, match="password") as refusal:
        await rig.connect(password="wrong").identify()
    assert "wrong" not in str(refusal.value)
    sign = rig.connect(password="123456")
    sign._channel._sequence = 1  # noqa: SLF001 - a random one could spell the hash
    results = [await read() for read in sign.read_only_commands().values()]
    sign.peer.trace.clear()
    await sign.read_settings("network")
    await sign.upload(CardFile("A", b"private"))
    await sign.show_string("private")
    traced = " ".join(entry["bytes"] for entry in sign.peer.trace.entries())
    assert "e4 20" not in traced
    assert b"private".hex(" ") not in traced
    assert "123456" not in caplog.text + repr(results) + repr(vars(sign))


async def test_settings_groups(rig):
    rig.card.name = "Hall"
    assert await rig.sign.read_settings("Network") == {
        "name": "Hall",
        "ip": "127.0.0.1",
        "mask": "255.0.0.0",
        "gateway": "127.0.0.1",
        "address": 100,
        "mac": rig.card.mac,
    }
    assert ("led" in rig.sign.setting_groups) == (rig.family == "scl2008")


async def test_the_led_group(scl, monkeypatch):
    scl.card.power_schedule = DAYTIME
    assert await scl.sign.read_settings("led") == {
        "brightness": 30,
        "temperature_offset": 0,
        "width": 64,
        "height": 16,
        "on": "07:00",
        "off": "22:00",
    }
    monkeypatch.setattr(firmware, "_led_block", lambda _: bytes(256))
    with pytest.raises(UnsupportedError):
        await scl.sign.read_settings("led")


async def test_show_string_obeys_codes_and_not_words(wired):
    await wired.sign.show_string(TextCode.font(2), "`A3\x1bM3", box=Box(8, 0, 56, 16))
    assert wired.card.last_string == b"`C0000FF`A1`H1`X000`Y000`A2``A3M3"
    assert wired.seen[-1].arg1 == wired.sign.controller.right_edge - 56


async def test_show_string_limits(scl):
    with pytest.raises(InvalidInputError, match="1001 bytes"):
        await scl.sign.show_string("x" * 1001)
    with pytest.raises(UnsupportedError, match="superimposed"):
        await scl.sign.show_string(TextCode.blend(Blend.SUPERIMPOSE))


async def test_the_remaining_commands(rig):
    sign = rig.sign
    await sign.make_folder("fon", "ram")
    await sign.execute(send := commands.send_data(0, b"Hi"))
    assert await sign.last_result(send)
    assert not await sign.last_result(commands.RELEASE)
    await sign.execute(commands.save_file(2, "FON/A", 2, NOON))
    assert (await sign.list_files("ram"))[1].modified == NOON
    await sign.release()
    assert (await sign.play_info()).slot == Slot(sign.controller.storage, 0)
    small = commands.small_file(2, "B", b"Ho", NOON)
    if rig.family == "scl2008":
        await sign.execute(small)
        assert rig.card.drives["ram"] == {"FON/A": b"Hi", "B": b"Ho"}
    else:
        with pytest.raises(UnsupportedError):
            await sign.execute(small)
    with pytest.raises(RefusedError, match="make FON"):
        await sign.make_folder("FON", "ram")
    with pytest.raises(InvalidInputError):
        await sign.make_folder("PICS")


@pytest.mark.parametrize(
    ("link", "version", "codes"),
    [("udp", "D139", [0x84, 8, 10]), ("udp", "D140", [0x84, 10]), ("pty", "D139", [])],
)
async def test_a_supercomm_pauses_as_its_link_and_firmware_need(link, version, codes):
    async with Rig("supercomm", link) as rig:
        rig.card.firmware = version
        async with rig.sign.paused():
            assert rig.codes() == codes
        assert rig.codes() == codes


async def test_a_pause_ends_on_cancellation_and_after_an_outage(scl):
    entered = asyncio.Event()

    async def hold():
        async with scl.sign.paused():
            entered.set()
            await asyncio.Event().wait()

    for outage, error in ((False, asyncio.CancelledError), (True, NoReplyError)):
        entered.clear()
        task = asyncio.create_task(hold())
        await entered.wait()
        await scl.sign.recover()
        assert scl.card.screen().getbbox() is None
        scl.hurry()
        scl.card.faults.silent = outage
        task.cancel()
        with pytest.raises(error):
            await task
        assert scl.card.paused == outage
    scl.card.faults.silent = False
    await (await scl.restart_host()).recover()
    assert not scl.card.paused
    scl.codes()
    await scl.sign.recover()
    assert scl.codes() == []
