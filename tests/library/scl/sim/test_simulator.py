"""The simulated card refuses what a real one could not do."""

import pytest

from signlink.scl.controllers import BUFFER_SIZE, Drive, Slot
from signlink.scl.formats.playlist import (
    Area,
    ItemType,
    PlayItem,
    Playlist,
    PlayProgram,
)
from signlink.scl.formats.timers import Timer
from signlink.scl.sim import SimulatedScl2008, SimulatedSuperComm, firmware
from signlink.scl.sim.flaws import Flaws
from signlink.scl.wire import commands
from signlink.scl.wire.blocks import PowerMode
from signlink.scl.wire.commands import Code, Setting
from signlink.scl.wire.frames import FAILURE, Body
from signlink.scl.wire.names import NEEDED_COMMANDS, command_name
from signlink.sim.quirks import Quirk

from ..rig import PANEL

ALWAYS = (Timer(),)
REFUSED = {
    "past the buffer": Body(Code.SEND_DATA, BUFFER_SIZE, 1, b"a"),
    "a long read": Body(Code.RECEIVE_DATA, 0, 1025),
    "a forward slash": Body(
        Code.REMOVE_FILE, Drive.SD, 0, bytes(4) + b"P00/PLAYLIST.LY".ljust(32, b"\0")
    ),
    "an SCL2008's command": Body(Code.SMALL_FILE, Drive.SD, 0, b"A" * 5 + bytes(31)),
    "a missing folder": Body(Code.COUNT_ENTRIES, Drive.SD, 4, b"P77\0"),
    "formatting the SD card": Body(Code.FORMAT, Drive.SD),
    "brightness 32": Body(Code.SETTING, Setting.BRIGHTNESS, 5, b"\x20" + bytes(4)),
}


@pytest.mark.parametrize("body", REFUSED.values(), ids=REFUSED)
def test_a_refusal_changes_nothing(body):
    card = SimulatedSuperComm(PANEL)
    files = dict(card.files)
    assert firmware.obey(card, body) == Body(body.code, body.arg1, FAILURE)
    assert (card.files, card.flash_writes) == (files, 0)


def stored(card, *items, timers=ALWAYS, box=(0, 0, 64, 16)):
    """Have the card play one area of these items."""
    left = card.controller.right_edge - card.panel.width + box[0]
    program = PlayProgram((Area(left, *box[1:], items),), timers=timers)
    card.files["P00/PLAYLIST.LY"] = Playlist((program,)).encode()
    card.replay(Slot(card.controller.storage, 0))


def stripes(effect=1):
    return PlayItem(ItemType.PICTURE, "STRIPES.XMP", effect)


def test_every_command_but_those_of_a_scene_is_optional():
    bodies = [Body(code, a, b) for code in Code for a in range(3) for b in range(4)]
    names = {*map(command_name, bodies), command_name(commands.set_relay(on=True).body)}
    assert names == {*SimulatedSuperComm.optional_commands, *NEEDED_COMMANDS}
    assert command_name(Body(0x81)) == "command_81"


@pytest.mark.parametrize(
    ("quirk", "result"),
    [(Quirk.SILENT, None), (Quirk.REFUSED, FAILURE), (Quirk.NO_EFFECT, 0)],
)
def test_a_quirk_takes_the_place_of_one_command(quirk, result):
    card = SimulatedSuperComm(PANEL)
    card.quirks.commands["set_brightness"] = quirk
    reply = firmware.answer(card, commands.set_brightness(3).body)
    firmware.answer(card, commands.set_temperature_offset(2).body)
    assert (reply and reply.arg2) == result
    assert (card.brightness, card.temperature_offset) == (30, 2)


def test_slow_flash_and_a_slow_restart():
    card = SimulatedSuperComm(PANEL)
    card.quirks.flash_rate, card.quirks.restart_seconds = 1000, 5
    for drive, seconds in ((Drive.RAM, 0), (Drive.SD, 3)):
        firmware.answer(card, commands.save_file(drive, "A", 3000, card.clock).body)
        assert card.reply_after == seconds
    card.quirks.restarts_without_reply = True
    assert firmware.answer(card, commands.RESET.body) is None
    assert (card.deaf_after, card.drives["ram"]) == (5, {})


def test_the_buffers_flaws():
    card = SimulatedSuperComm(PANEL)
    card.flaws.save_empties_buffer = card.flaws.silent_at_buffer_end = True
    assert not firmware.answer(card, commands.send_data(BUFFER_SIZE - 2, b"Hi").body)
    firmware.answer(card, commands.send_data(0, b"Hi").body)
    firmware.answer(card, commands.save_file(Drive.RAM, "A", 2, card.clock).body)
    assert (card.drives["ram"]["A"], card.buffer.read(0, 2)) == (b"Hi", bytes(2))


def test_a_replay_can_fall_through_to_p00_and_to_test_mode():
    card = SimulatedSuperComm(PANEL)
    card.flaws.replay_falls_through = True
    assert card.replay(Slot(Drive.SD, 50))
    assert (card.playing, card.in_test_mode) == (Slot(Drive.SD, 0), False)
    card.files.clear()
    assert card.replay(Slot(Drive.SD, 50))
    assert card.in_test_mode
    assert card.screen().getbbox()


def test_the_other_reading_of_the_effects():
    card = SimulatedScl2008(PANEL)

    def moves(effect):
        stored(card, stripes(effect))
        return card.screen(0.1).tobytes() != card.screen().tobytes()

    assert (moves(9), moves(7)) == (True, False)
    card.flaws.gapless_effects = True
    assert (moves(9), moves(7)) == (False, True)
    stored(card, stripes(15))
    assert card.screen().getbbox() is None


def test_the_flaws_that_only_a_look_reveals():
    card = SimulatedScl2008(PANEL)
    never = Timer(years=(0, 0))
    stored(card, stripes(), timers=(never, never, Timer()))
    before = card.screen().tobytes()
    assert (any(before), card.glow) == (True, 1)
    card.flaws.keeps_old_pixels = True
    stored(card, stripes(), box=(0, 0, 2, 2))
    assert card.screen().tobytes() == before
    card.flaws = Flaws(ignores_timer_3=True)
    card.inverted_brightness = True
    stored(card, stripes(), timers=(never, never, Timer()))
    assert (card.screen().getbbox(), card.glow) == (None, 0)
    card.stays_off = True
    firmware.answer(card, commands.set_power_mode(PowerMode.ON).body)
    assert not card.screen_on


def test_text_wraps_stops_at_the_bottom_and_needs_its_font():
    card = SimulatedScl2008(PANEL)
    card.files["CONFIG.LY"] = b"[Font]\nFontCount=1\nFont1=\\FON\\A,128,A,4,8"
    card.files["FON/A"] = b"\xff" * 4 * 128
    card.files["P00/A"] = b"`X004`C00FF00abcdefg"
    card.boot()
    stored(card, PlayItem(ItemType.TEXT, "A"), box=(0, 0, 10, 16))
    lit = {color: count for count, color in card.screen().getcolors()}
    assert (lit[0, 255, 0], card.screen().getbbox()) == (3 * 32, (0, 0, 8, 16))
    card.quirks.missing_font_sizes.add(8)
    assert card.screen().getbbox() is None
