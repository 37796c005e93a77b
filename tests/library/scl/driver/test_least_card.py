"""A card that lacks commands is still there, and still shows an alert."""

import asyncio
from dataclasses import replace
from datetime import time
from itertools import count

import pytest

from signlink.effects import Effect
from signlink.errors import LinkError, RefusedError, UnsupportedError
from signlink.links.turns import Urgency, urgency
from signlink.model import CardFile, Feature, Identity, PowerSchedule
from signlink.optional import Lack
from signlink.scene import Box, Motion, Region, Scene, Text
from signlink.scl.controllers import SCENE_SLOT, Slot
from signlink.scl.formats.playlist import Playlist
from signlink.scl.formats.xmp import Xmp
from signlink.scl.sim import firmware
from signlink.scl.wire.commands import Code
from signlink.scl.wire.frames import Body
from signlink.scl.wire.names import NEEDED_COMMANDS, OPTIONAL_COMMANDS
from signlink.sim.faults import Fault
from signlink.sim.quirks import Quirk

from ..rig import NOON, Rig, alert, speckles

LONG = "Smoke in the kitchen, leave by the back door now"


def least(rig, quirk=Quirk.SILENT):
    rig.hurry()
    rig.card.quirks.commands = dict.fromkeys(OPTIONAL_COMMANDS, quirk)


@pytest.mark.parametrize("quirk", list(Quirk))
async def test_a_card_with_only_send_save_and_replay(wired, quirk):
    least(wired, quirk)
    sign, card = wired.sign, wired.card
    await sign.ping()
    assert (await sign.connect()).model == (await sign.identify()).model
    status = await sign.status()
    assert (status.power, status.program, status.content_lost) == (None, None, False)
    assert Feature.REVEALS_CONTENT_LOSS not in sign.capabilities.features
    assert {"run_time", "play_info"} <= sign.optional.missing.keys()
    for scene in (Scene.of("Open"), alert("SMOKE")):
        await sign.show(scene)
        assert await wired.previews(scene)
    card.power_cut()
    await sign.refresh(alert("SMOKE"))
    assert wired.shows("SMOKE")
    await wired.restart_host()
    wired.hurry()
    await wired.sign.resume()
    assert (card.windows, card.flash_writes, sign.peer.outages) == (None, 0, 0)


async def test_only_a_card_that_answers_nothing_is_down(rig):
    least(rig)
    await rig.sign.status()
    rig.card.power_off()
    for call in (rig.sign.ping, rig.sign.connect, rig.sign.status):
        with pytest.raises(LinkError):
            await call()


async def test_an_outage_makes_no_command_count_as_missing(rig):
    rig.hurry()
    rig.card.power_off()
    for _ in range(4):
        with pytest.raises(LinkError):
            await rig.sign.status()
    rig.card.power_on()
    assert (await rig.sign.status()).power
    assert rig.sign.optional.missing == {}


CALLS = {
    "set_clock": lambda sign: sign.set_clock(NOON),
    "set_power": lambda sign: sign.set_power(on=False),
    "set_brightness": lambda sign: sign.set_brightness(3),
}


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize(
    ("quirk", "lack"), zip(Quirk, Lack, strict=True), ids=list(Quirk)
)
async def test_a_missing_command_is_named_and_then_left_alone(scl, name, quirk, lack):
    scl.hurry()
    scl.card.quirks.commands[name] = quirk
    with pytest.raises(RefusedError if quirk is Quirk.REFUSED else UnsupportedError):
        await CALLS[name](scl.sign)
    assert scl.sign.optional.missing == {name: lack}
    scl.names()
    with pytest.raises(UnsupportedError):
        await CALLS[name](scl.sign)
    assert name not in scl.names()
    assert not scl.sign.peer.is_down
    scl.card.quirks.commands.clear()
    scl.sign.optional.reconsider()
    await CALLS[name](scl.sign)
    assert scl.sign.optional.missing == {}


async def test_a_command_that_has_worked_is_forgiven_one_refusal(scl):
    await scl.sign.set_relay(on=True)
    scl.card.quirks.commands["set_relay"] = Quirk.REFUSED
    for missing in ({}, {"set_relay": Lack.REFUSED}):
        with pytest.raises(RefusedError, match="refused to switch its relay"):
            await scl.sign.set_relay(on=False)
        assert scl.sign.optional.missing == missing


async def test_power_and_brightness_on_a_card_that_tells_nothing():
    async with Rig("supercomm") as rig:
        sign, card = rig.sign, rig.card
        card.quirks.commands["run_time"] = Quirk.REFUSED
        await sign.wake()
        await sign.end_wake()
        assert card.screen_on
        assert not await sign.raise_brightness()
        await sign.set_power(on=False)
        await sign.set_brightness(2)
        await sign.wake()
        assert (await sign.raise_brightness(), card.screen_on) == (True, True)
        assert card.brightness == 30
        await sign.end_wake()
        await sign.restore_brightness()
        assert (card.screen_on, card.brightness) == (False, 2)
        await sign.set_power_schedule(times := PowerSchedule(time(7), time(22)))
        await sign.wake()
        await sign.end_wake()
        assert card.power_schedule == await sign.power_schedule() == times


async def test_connecting_touches_no_file_and_drops_another_cards_findings(rig):
    await rig.sign.findings.add(Identity(model="", mac="020000000000"), {"a": "no"})
    await rig.sign.connect()
    assert set(rig.names()) <= {"run_time", "led_block", "mac_block"}
    assert rig.sign.findings.answers == {}


async def test_a_sign_that_is_merely_added_is_never_written_to(wired):
    sign = wired.sign
    for call in (sign.ping, sign.connect, sign.identify, sign.status, sign.fonts):
        await call()
    await sign.recover()
    await sign.resume()
    reads = {"play_info", "run_time", "led_block", "mac_block"}
    assert set(wired.names()) <= {*reads, "load_file", "receive_data"}


@pytest.mark.parametrize("motion", [None, Motion(Effect.SCROLL_RIGHT)])
async def test_an_alert_takes_only_proven_ways(wired, motion):
    await wired.sign.show(alert(LONG, motion))
    assert set(wired.names()) == NEEDED_COMMANDS
    (area,) = Playlist.decode(wired.card.playlist).programs[0].areas
    assert len(area.items) > 1
    for item in area.items:
        (bitmap,) = Xmp.decode(wired.card.drives["ram"][f"P99/{item.file}"]).bitmaps
        assert (bitmap.width, bitmap.height) == (area.width, area.height)
        assert (item.type, item.effect, item.stay) == ("P", 1, 3)


async def test_an_alert_flashes_without_the_disputed_effect(scl):
    await scl.sign.show(alert("FIRE", Motion(Effect.FLICKER)))
    assert scl.shows("FIRE", 0.5)
    assert scl.card.screen(1.5).getbbox() is None
    assert b",15," not in scl.card.playlist


async def test_after_an_alert_the_program_that_a_poll_saw_returns(rig):
    await rig.sign.play_programs([1])
    rig.card.replay(Slot(rig.card.controller.storage, 2))
    await rig.sign.status()
    await rig.sign.show(alert("FIRE"))
    await (await rig.restart_host()).resume()
    assert (rig.card.windows, rig.card.chosen_programs) == (None, (2,))


@pytest.mark.parametrize("quirk", list(Quirk))
async def test_a_card_that_makes_no_folder_plays_the_alert_from_the_root(rig, quirk):
    rig.hurry()
    rig.card.quirks.commands["make_folder"] = quirk
    rig.card.drives["ram"]["OWNERS"] = b"kept"
    for scene in (alert("FIRE"), Scene.of("Safe")):
        await rig.sign.show(scene)
        assert await rig.previews(scene)
    assert not (await rig.sign.status()).content_lost
    rig.fault_at(1)
    await rig.sign.show(alert("GAS"))
    assert rig.shows("GAS")
    await rig.sign.resume()
    assert rig.card.windows is None
    assert "PLAYLIST.LY" not in rig.card.drives["ram"]


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("run_time", lambda sign: sign.status()),
        ("load_file", lambda sign: sign.identify()),
        ("receive_data", lambda sign: sign.play_programs([])),
        ("small_file", lambda sign: sign.show(Scene.of("Open"))),
        ("play_info", lambda sign: sign.resume()),
        ("list", lambda sign: sign.list_files()),
    ],
)
async def test_an_alert_waits_behind_no_ignored_command(scl, name, call):
    scl.sign.peer.timeout = 600
    scl.card.quirks.commands[name] = Quirk.SILENT
    asked = asyncio.Event()
    scl.before = lambda _: name in scl.names() and asked.set()
    task = asyncio.create_task(call(scl.sign))
    await asked.wait()
    scl.card.quirks.commands.clear()
    async with asyncio.timeout(60):
        with urgency(Urgency.ALERT):
            await scl.sign.show(alert("FIRE"))
        await task
    assert scl.shows("FIRE")


async def test_words_go_before_a_picture_and_a_placeholder_costs_nothing(rig):
    words, corner = Region(Text("GAS"), Box(16, 0, 48, 16)), Box(0, 0, 16, 16)
    waiting = Scene((Region(Text(""), corner), words), urgent=True)
    whole = replace(waiting, regions=(Region(speckles(1), corner), words))
    await rig.sign.show(waiting)
    assert rig.names().count("save_file") == 2
    alone = rig.card.screen().tobytes()
    await rig.sign.show(whole)
    assert not any(b"A2_0" in body.data[:20] for body in rig.seen)
    await rig.sign.resume()
    screens = []
    rig.before = lambda _: screens.append(rig.card.screen().tobytes())
    await rig.sign.show(whole)
    assert alone in screens
    assert await rig.previews(whole)


@pytest.mark.parametrize("quirk", [*Quirk, "echoes the size"])
async def test_a_small_file_command_that_fails_is_given_up(scl, quirk, monkeypatch):
    scl.hurry()
    if quirk in Quirk:
        scl.card.quirks.commands["small_file"] = quirk
    else:
        obey = firmware.obey
        monkeypatch.setattr(
            firmware,
            "obey",
            lambda card, body: (
                Body(body.code, body.arg1, body.arg2)
                if body.code == Code.SMALL_FILE
                else obey(card, body)
            ),
        )
    await scl.sign.show(Scene.of("A"))
    assert scl.shows("A")
    scl.names()
    await scl.sign.show(Scene.of("B"))
    assert scl.shows("B")
    assert "small_file" in scl.sign.optional.missing.keys() - scl.names()


async def test_a_power_cut_is_not_held_against_the_small_file_command(scl):
    await scl.sign.show(Scene.of("A"))
    scl.card.power_cut()
    await scl.sign.show(Scene.of("B"))
    assert scl.shows("B")
    assert scl.sign.optional.works("small_file")


async def test_with_nothing_stored_a_dismissal_goes_dark_and_not_to_test_mode(rig):
    card = rig.card
    program = {n: card.files[n] for n in ("P01/PLAYLIST.LY", "P01/STRIPES.XMP")}
    card.flaws.replay_falls_through = True
    card.files.clear()
    card.power_cut()
    await rig.sign.status()
    await rig.sign.show(alert("FIRE"))
    await rig.sign.resume()
    assert (card.playing, card.screen().getbbox()) == (SCENE_SLOT, None)
    card.files.update(program)
    await rig.sign.play_programs([1])
    assert (card.windows, card.chosen_programs) == (None, (1,))


@pytest.mark.parametrize("kept", ["P00/PLAYLIST.LY", "PLAYLIST.LY"])
async def test_a_dismissal_finds_what_the_card_would_fall_back_on(scl, kept):
    await scl.sign.play_programs([2])
    await scl.sign.show(alert("FIRE"))
    playlist = scl.card.files["P00/PLAYLIST.LY"]
    scl.card.files.clear()
    scl.card.files.update({kept: playlist, "CONFIG.LY": b"[Startup]\nProgram_Index=2"})
    await scl.sign.resume()
    assert scl.card.playlist == playlist


@pytest.mark.parametrize("own_times", [False, True])
async def test_another_clients_scene_is_a_loss(rig, own_times):
    rig.card.flaws.ignores_file_times = own_times
    ours = rig.sign
    await ours.show(Scene.of("Ours"))
    assert not (await ours.status()).content_lost
    await ours.show(Scene.of("Still"))
    await rig.connect().show(Scene.of("Other"))
    assert (await ours.status()).content_lost
    await ours.refresh(Scene.of("Still"))
    assert rig.shows("Still")
    assert not (await ours.status()).content_lost


async def test_a_refresh_never_blanks_and_resends_only_what_is_lost(rig):
    await rig.sign.show(alert(LONG))
    rig.names()
    await rig.sign.refresh(alert(LONG))
    assert not NEEDED_COMMANDS & {*rig.names()}
    least(rig, Quirk.REFUSED)
    screens = set()
    rig.before = lambda _: screens.add(rig.card.screen().tobytes())
    await rig.sign.refresh(alert(LONG))
    assert "replay" in rig.names()
    assert screens == {rig.card.screen().tobytes()}


async def test_a_restart_needs_no_reply_and_an_ignored_one_is_noticed(rig):
    rig.card.quirks.restarts_without_reply = True
    await rig.sign.show(Scene.of("A"))
    rig.names()
    await rig.sign.restart()
    assert (rig.card.windows, rig.names().count("restart")) == (None, 1)
    for quirk, error in (
        (Quirk.SILENT, UnsupportedError),
        (Quirk.REFUSED, RefusedError),
    ):
        rig.sign.optional.reconsider()
        rig.card.quirks.commands["restart"] = quirk
        with pytest.raises(error):
            await rig.sign.restart()
    with pytest.raises(UnsupportedError):
        await rig.sign.restart()


async def test_a_lost_packet_on_a_least_card_spoils_no_scene(rig):
    least(rig, Quirk.REFUSED)
    rig.card.faults.script.extend([None, None, Fault.DROP_REPLY] * 3)
    await asyncio.gather(rig.sign.show(alert(speckles(1))), rig.sign.status())
    assert rig.shows(speckles(1))


async def test_a_few_lost_frames_do_not_take_a_transfers_command_away(rig):
    rig.hurry()
    await rig.sign.upload(CardFile("A.BIN", b"abc"))
    sign, tries = rig.connect(), count(1)

    def lose_four(body):
        if body.code == Code.LOAD_FILE:
            lost = next(tries) <= 4
            rig.card.quirks.commands = {"load_file": Quirk.SILENT} if lost else {}

    rig.before = lose_four
    rig.hurry()
    assert await sign.download("A.BIN") == b"abc"
    assert "load_file" not in sign.optional.missing
