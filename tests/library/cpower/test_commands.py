from datetime import datetime, time
import struct

import pytest

from signlink.cpower.codes import EFFECT_CODES
from signlink.cpower.commands import (
    card,
    disk,
    instant,
    scan,
    settings,
    templates,
    variables,
    windows,
)
from signlink.cpower.commands.card import Climate
from signlink.cpower.commands.windows import Pen, Play
from signlink.cpower.discovery import Announcement, parse_announcement
from signlink.effects import Effect, parse_effect
from signlink.errors import FormatError, InvalidInputError, RefusedError
from signlink.model import PowerSchedule
from signlink.scene import Box
from signlink.variables import TimerAction, TimerCommand


def entry(year):
    stamp = bytes([0, 0, 30, 45, 13, 0, 15, 3]) + struct.pack("<H", year)
    name = b"abc".ljust(32, b"\0") + b"txt".ljust(12, b"\0")
    return (name + b"\0\0\x14\x02" + stamp + b"\0\0\5\0\0\0").hex()


@pytest.mark.parametrize(
    ("command", "reply", "expected"),
    [
        (
            card.version(),
            "01 33 12 04 02 00 00 08 06 ff",
            card.Version(0x33, "1.2", "2.4", "6.8"),
        ),
        (card.clock(), "01 1e 2d 0d 05 0f 03 18", datetime(2024, 3, 15, 13, 45, 30)),
        (card.clock(), "01 1e 2d 0d 05 1f 02 18", None),
        (card.power(), "01 00 07 1e 16 0f 00 00 00 00", False),
        (card.set_power(on=True), "00 01", None),
        (
            card.power_schedule(),
            "01 07 1e 16 0f 00 00",
            PowerSchedule(time(7, 30), time(22, 15)),
        ),
        (card.power_schedule(), "01 07 1e 07 1e 00 00", None),
        (card.power_schedule(), "01 18 00 16 0f 00 00", None),
        (card.brightness(), "01 00 1f 20" + "ff" * 21, (0, 31) + (None,) * 22),
        (card.climate(), "03 0170 0496 00 2d 00", Climate(23, 45)),
        (card.climate(), "03 8038 0199 00 64 00", Climate(-3.5, 100)),
        (card.climate(), "03 0000 0200 00 00 00", Climate(0)),
        (card.climate(), "03 0000 0000 00 00 00", Climate()),
        (card.climate(), "03 ffff ffff 00 ff 00", Climate()),
        (card.climate(), "00 0170 0496 00 2d 00", Climate()),
        (card.climate(), b"\3-3\0\00026\0\0\000100\0".hex(), Climate(-3, 100)),
        (card.climate(), b"\3  2373.4\0 45\0".hex(), Climate(23, 45)),
        (card.climate(), b"\3--  --  \0-- \0".hex(), Climate()),
        (card.running_state(), "01 02 0103 0007", card.RunningState(2, 259, 7)),
        (card.fonts(), "02 02 00 001d 0004", card.FontInfo(2, 29, 4)),
        (disk.free_space(), "01 00100000", 4096),
        (disk.free_space(), "01 0000000001000000", 1 << 32),
        (disk.download_open("a"), "00 0301", (0, 259)),
        (disk.download_open("a"), "ff", None),
        (disk.quick_close(9), "02 0100 0800", (1, 8)),
        (
            disk.file_entry(0),
            "0000" + entry(24),
            disk.Entry("abc.txt", 5, 0x214, datetime(2024, 3, 15, 13, 45, 30)),
        ),
        (
            disk.list_page(0),
            "00 0100 0600" + entry(0xFFFF),
            ([disk.Entry("abc.txt", 5, 0x214, None)], 7),
        ),
        (settings.serial(), "01 02 04", settings.Serial(2, 9600)),
        (
            templates.status(),
            "0a000000 83 03 01 01 77 0040 0010 02",
            templates.TemplateStatus(True, True, (0x77, 64, 16, 2)),
        ),
    ],
)
def test_replies(command, reply, expected):
    assert command.parse(bytes.fromhex(reply)) == expected


@pytest.mark.parametrize(
    ("command", "reply", "error", "words"),
    [
        (card.set_clock(datetime(2024, 1, 1)), "00", RefusedError, "the clock command"),
        (disk.upload_close(0, 0), "ff", RefusedError, "upload close"),
        (disk.quick_close(1), "ff", RefusedError, "quick close"),
        (card.brightness(), "01 1f", FormatError, "cut short"),
        (settings.serial(), "01 01 07", FormatError, "baud rate"),
        (
            templates.text(templates.Slot(1), b""),
            "09000000 83 00000000 0101 01 02",
            RefusedError,
            "misses 1",
        ),
    ],
)
def test_bad_replies(command, reply, error, words):
    with pytest.raises(error, match=words):
        command.parse(bytes.fromhex(reply))


@pytest.mark.parametrize(
    ("build", "field"),
    [
        (lambda: windows.text(8, b"", Play(), 0), "window"),
        (lambda: windows.text(0, b"", Play(speed=256), 0), "effect"),
        (lambda: windows.split([]), "regions"),
        (lambda: card.set_clock(datetime(1999, 1, 1)), "year"),
        (lambda: card.show_pattern("plaid"), "pattern"),
        (lambda: disk.remove("a\0b"), "name"),
        (lambda: templates.text(templates.Slot(101), b""), "program"),
        (lambda: templates.text(templates.Slot(1, 0), b""), "window"),
        (lambda: scan.changed(bytes(91), 3200, {"oe_polarity": 1}), "oe_polarity"),
    ],
)
def test_wrong_arguments_are_named(build, field):
    with pytest.raises(InvalidInputError) as caught:
        build()
    assert caught.value.field == field


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("Shutter (vertical)", 5),
        ("Scroll to left", 11),
        ("Circle entad", 26),
        ("Backout", 49),
        ("Gradual bigger (up)", 57),
        ("Snow", 63),
        ("Zebra crossing (Vertical)", 70),
    ],
)
def test_effects_by_the_manuals_names(name, code):
    assert EFFECT_CODES[parse_effect(name)] == code


def test_every_effect_code_has_a_name():
    assert sorted(EFFECT_CODES.values()) == sorted(
        {*range(71), 0x8000} - {55, 56, 59, 68}
    )
    random = Play(EFFECT_CODES[Effect.RANDOM])
    assert windows.text(0, b"", random, 0).data[1] == 0xFF


def test_timers_skip_bit_2():
    commands = (TimerCommand(timer, TimerAction.START) for timer in range(1, 8))
    assert [variables.control_timer(c).data[0] for c in commands] == [
        1,
        2,
        8,
        16,
        32,
        64,
        128,
    ]


def test_a_long_instant_message_marks_only_its_last_piece():
    pieces = instant.instant_message(
        b"x" * 179, Pen(), Play(stay=3), box=Box(0, 0, 8, 8)
    )
    assert [(p.flag, p.data[:6].hex()) for p in pieces] == [
        (1, "00000000c800"),
        (0x11, "c80000000100"),
    ]


def test_an_unset_host_clock_does_not_stop_an_upload():
    assert disk.upload_open("a", 1, datetime(1970, 1, 2)).data[5:8] == b"\0\1\2"


@pytest.mark.parametrize(
    ("datagram", "expected"),
    [
        (
            b"CP~:10.0.0.9\t00606e0a0b0c\tCPB1\t8003\t0002\t0010\t1450\0",
            Announcement("00606e0a0b0c", "CPB1", True),
        ),
        (
            b"CP~:10.0.0.9\t00606e0a0b0c\t\t0003\t0002",
            Announcement("00606e0a0b0c", None, True),
        ),
        (
            b"CP~:10.0.0.9\t00606e0a0b0c\tA\x1b\t0002\t0000",
            Announcement("00606e0a0b0c", "A", False),
        ),
        (b"CP~:10.0.0.9\tnonsense\t\t8003\t0002", Announcement(None, None, False)),
        (b"CP~:", Announcement(None, None, False)),
        (b"CPower~?\0", None),
    ],
)
def test_discovery_answers(datagram, expected):
    assert parse_announcement(datagram) == expected
