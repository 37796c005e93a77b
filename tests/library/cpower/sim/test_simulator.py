"""The simulated card's quirks, seen through raw commands."""

from datetime import datetime, time

import pytest

from signlink.cpower.commands import card, disk, windows
from signlink.cpower.commands.windows import Pen, PictureKind, Play
from signlink.cpower.formats.pictures import encode_gif, encode_simple
from signlink.cpower.frames import SERIAL, Packet, Parser
from signlink.cpower.sim import SimulatedCPower
from signlink.model import Panel, PowerSchedule
from signlink.sim.quirks import Quirk

from ..conftest import noise


@pytest.fixture
def simulated():
    return SimulatedCPower(Panel(64, 16))


def obey(simulated, command):
    """Return the reply to a command's last packet."""
    packets = (
        [Packet(1, 0x7B, 1, piece) for piece in command.pieces()]
        if hasattr(command, "pieces")
        else [command.packet(1)]
    )
    for packet in packets:
        (request,) = simulated.listen("serial")(SERIAL.wrap(packet))
        reply = request.obey()
    return reply and Parser(SERIAL).feed(reply)[0]


def test_each_optional_command_has_one_name():
    names = SimulatedCPower.optional_commands
    assert len(set(names)) == len(names)
    assert {"clock", "set_clock", "show_clock", "pure_text", "fonts"} <= set(names)
    assert not {"split", "text", "picture", "exit"} & set(names)


@pytest.mark.parametrize(
    ("quirk", "basic", "window"),
    [
        (Quirk.SILENT, None, None),
        (Quirk.REFUSED, b"\0", 255),
        (Quirk.NO_EFFECT, b"\1", 0),
    ],
)
def test_a_command_with_a_quirk_changes_nothing(simulated, quirk, basic, window):
    simulated.quirks.commands = {"set_brightness": quirk, "pure_text": quirk}
    reply = obey(simulated, card.set_brightness([1] * 24))
    assert (reply and reply.data) == basic
    reply = obey(simulated, windows.pure_text(0, b"a", Pen(), Play(), 0))
    assert (reply and reply.flag) == window
    assert simulated.windows is None
    assert obey(simulated, card.brightness()).data == b"\1" + b"\x1f" * 24


def test_a_missing_font_size_shows_nothing(simulated):
    simulated.quirks.missing_font_sizes = {8}
    obey(simulated, windows.text(0, b"\x10\0a\x12\0b", Play(), 0))
    assert simulated.windows[0].text == "b"
    obey(simulated, windows.pure_text(0, b"a", Pen(0), Play(), 0))
    assert simulated.screen().getbbox() is None


def test_slow_flash_and_a_slow_silent_restart(simulated):
    quirks = simulated.quirks
    quirks.flash_rate, quirks.restart_seconds = 100, 5
    quirks.restarts_without_reply = True
    obey(simulated, disk.upload_open("a", 198, datetime(2030, 1, 1)))
    obey(simulated, disk.upload_write(bytes(198)))
    assert simulated.reply_after == 2
    assert obey(simulated, card.restart()) is None
    assert (simulated.restarts, simulated.deaf_after) == (1, 5)


def test_a_power_command_holds_until_the_schedule_next_switches(simulated):
    def on_at(day, hour):
        simulated.clock = datetime(2030, 1, day, hour, 30)
        return simulated.screen_on

    simulated.power_schedule = PowerSchedule(time(20), time(2))
    assert [on_at(1, 19), on_at(1, 20), on_at(2, 1), on_at(2, 2)] == [0, 1, 1, 0]
    obey(simulated, card.set_power(on=True))
    assert [on_at(2, 3), on_at(2, 21), on_at(3, 3)] == [1, 1, 0]


def test_a_card_that_stays_off_and_one_whose_brightness_is_inverted(simulated):
    simulated.stays_off = simulated.inverted_brightness = True
    assert obey(simulated, card.set_power(on=True)).data == b"\0\1"
    assert (simulated.screen_on, simulated.glow) == (False, 0)


@pytest.mark.parametrize(
    ("switch", "kind", "data"),
    [
        ("scrolls_wide_pictures", PictureKind.SIMPLE, encode_simple(noise(99, 16))),
        (
            "animates_gifs",
            PictureKind.GIF,
            encode_gif([noise(64, 16), noise(64, 16, 1)], [1, 1]),
        ),
    ],
    ids=["wide", "animated"],
)
def test_pictures_that_stand_still(simulated, switch, kind, data):
    effect = 14 if kind is PictureKind.SIMPLE else 0
    obey(simulated, windows.picture(0, kind, data, Play(effect)))
    assert simulated.screen(0) != simulated.screen(1.5)
    setattr(simulated, switch, False)
    assert simulated.screen(0) == simulated.screen(1.5)
