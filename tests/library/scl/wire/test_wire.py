from datetime import datetime
import struct

from hypothesis import given, strategies as st
import pytest

from signlink.errors import FormatError, InvalidInputError, PasswordError
from signlink.model import FileInfo
from signlink.scl.controllers import Slot
from signlink.scl.wire import commands
from signlink.scl.wire.blocks import LedSettings, PowerMode, RunTime, decode_mac
from signlink.scl.wire.fat import decode_entries, encode_entries, tidy_name
from signlink.scl.wire.frames import (
    Body,
    Frame,
    SerialFraming,
    UdpFraming,
    password_hash,
)

SERIAL = SerialFraming(b"\x1b&LyTeC")
UDP = UdpFraming(b"TCLY")
ON_SERIAL = bytes.fromhex(
    "1b264c79546543 64 05000000 c997 0c00 050000000200000000000000"
)
ON_UDP = bytes.fromhex("54434c59 05000000 1800 0000 05000000 02000000 00000000")
FRAME = Frame(5, Body(5, 2), 100)

words = st.integers(0, 0xFFFFFFFF)
bodies = st.builds(Body, words, words, words, st.binary(max_size=1024))


def test_literal_frames():
    assert SERIAL.encode(FRAME) == ON_SERIAL
    assert UDP.encode(FRAME) == ON_UDP
    assert SERIAL.parser().feed(ON_SERIAL) == [FRAME]
    assert UDP.feed(ON_UDP) == [Frame(5, Body(5, 2))]


def test_a_serial_frame_byte_by_byte_arrives_with_its_last():
    parser = SERIAL.parser()
    assert [parser.feed(bytes([byte])) for byte in ON_SERIAL] == [[]] * 27 + [[FRAME]]


def test_joined_frames_and_noise_between_them():
    stream = (
        b"\x1b&" + ON_SERIAL * 2 + ON_SERIAL[:9] + b"\xff" * 9 + ON_SERIAL + b"\x1b"
    )
    assert SERIAL.parser().feed(stream) == [FRAME] * 3


@pytest.mark.parametrize("position", [*range(7), *range(12, 28)])
def test_a_corrupt_serial_frame_is_skipped(position):
    corrupt = bytearray(ON_SERIAL)
    corrupt[position] ^= 0x08
    assert SERIAL.parser().feed(bytes(corrupt) + ON_SERIAL) == [FRAME]


@pytest.mark.parametrize("data", [b"", ON_UDP[:-1], ON_UDP + b"\0", b"x" + ON_UDP[1:]])
def test_a_datagram_that_is_not_a_frame(data):
    assert UDP.feed(data) == []


@given(st.lists(bodies, max_size=4), st.integers(1, 300))
def test_any_frames_survive_any_splitting(sent, piece):
    frames = [Frame(number, body, 7) for number, body in enumerate(sent)]
    stream, parser = b"".join(map(SERIAL.encode, frames)), SERIAL.parser()
    pieces = (stream[at : at + piece] for at in range(0, len(stream), piece))
    assert [frame for data in pieces for frame in parser.feed(data)] == frames


def test_the_password():
    assert password_hash("123456") == 0x20E4
    assert "8420" not in repr(Frame(1, Body(0), password=8420))
    with pytest.raises(InvalidInputError, match=r"^password: [^ü]*$"):
        password_hash("tür")
    with pytest.raises(PasswordError):
        commands.free_space(2).accept(Frame(1, Body(5, 2, 9), password=7))


@pytest.mark.parametrize(
    ("build", "field"),
    [
        (lambda: commands.send_data(0, bytes(1025)), "size"),
        (lambda: commands.receive_data(2 * 1024 * 1024, 1), "offset"),
        (lambda: commands.small_file(2, "A", bytes(989), datetime.now()), "size"),
        (lambda: commands.set_clock(datetime(1999, 1, 1)), "year"),
        (lambda: commands.set_temperature_offset(8), "offset"),
        (lambda: commands.replay(Slot(0, 100)), "programs"),
        (lambda: commands.show_string(0, 0, 1, 1, bytes(1024)), "message"),
    ],
)
def test_a_value_just_past_its_limit(build, field):
    with pytest.raises(InvalidInputError, match=f"^{field}"):
        build()


def block(size, **fields):
    data = bytearray(size)
    for name, value in fields.items():
        packed = (
            value if isinstance(value, bytes) else struct.pack("<H", value & 0xFFFF)
        )
        data[int(name[3:]) : int(name[3:]) + len(packed)] = packed
    return bytes(data)


def test_the_run_time_block_at_its_documented_offsets():
    clock = struct.pack("<7H", 59, 45, 13, 24, 11, 0, 24)
    data = block(
        512,
        at_16=b"T135F200",
        at_30=3,
        at_32=2,
        at_38=1,
        at_42=55,
        at_44=-4,
        at_46=1,
        at_52=b"\x07\x01",
        at_70=clock,
        at_84=29,
        at_88=b"first on",
        at_160=b"second 2",
        at_272=b"last one",
        at_378=2,
        at_396=1,
        at_398=4,
    )
    assert RunTime.decode(data) == RunTime(
        firmware="T135",
        fpga="F200",
        program_count=3,
        program=2,
        sd_ready=True,
        humidity=55,
        temperature=-4,
        power=True,
        slot=Slot(1, 7),
        clock=datetime(2024, 11, 24, 13, 45, 59),
        brightness=29,
        power_mode=PowerMode.TIMED,
        first_switch=False,
        relay=True,
        fonts_loaded=4,
        serial_values=(
            (b"first on", *[bytes(8)] * 7),
            (bytes(8), b"second 2", *[bytes(8)] * 6),
            (*[bytes(8)] * 7, b"last one"),
        ),
    )
    other = RunTime.decode(block(512, at_394=1))
    assert (other.first_switch, other.relay) == (True, False)


@pytest.mark.parametrize("degrees", [85, 126, -56])
def test_impossible_readings_are_unknown(degrees):
    state = RunTime.decode(block(512, at_42=101, at_44=degrees, at_84=32, at_378=3))
    assert state.temperature is state.humidity is state.clock is None
    assert state.brightness is state.power_mode is state.firmware is None


def test_a_binary_firmware_version():
    assert RunTime.decode(block(512, at_16=b"\x05\x02\x01\x01")).firmware == "5.2.257"


def test_the_led_block_at_its_documented_offsets():
    fields = {"at_4": 9, "at_12": b"\x1c\x09\x1e\x15", "at_88": -3, "at_92": 96}
    led = LedSettings.decode(block(256, **fields, at_94=32, at_254=0xAA55))
    assert (led.brightness, led.temperature_offset) == (9, -3)
    assert (led.width, led.height) == (96, 32)
    assert f"{led.power_schedule.on:%H%M}-{led.power_schedule.off:%H%M}" == "0928-2130"
    assert LedSettings.decode(block(256, **fields)) is None
    assert not LedSettings.decode(block(256, at_12=99, at_254=0xAA55)).power_schedule


def test_an_erased_mac_is_none():
    assert decode_mac(b"\xff" * 256) is decode_mac(bytes(256)) is None


def entry(name, attributes=0, stamp=bytes(4), size=0):
    return name + bytes([attributes]) + bytes(10) + stamp + struct.pack("<2xI", size)


def test_directory_entries():
    logo = entry(b"LOGO    XMP", 0, bytes.fromhex("bd6d7859"), 1234)
    skipped = [b"..         ", b"\xe5OLD    XMP", b" " * 11]
    data = b"".join(map(entry, skipped)) + entry(b"LABEL      ", 0x0F) + logo
    file = FileInfo("P01/LOGO.XMP", 1234, datetime(2024, 11, 24, 13, 45, 58), "ram")
    assert decode_entries(data, "P01", "ram") == [file]
    assert encode_entries([file]) == logo
    assert decode_entries(entry(b"P01        ", 0x10))[0].is_folder
    assert decode_entries(entry(b"a/../..\\x  "))[0].name == "A_______.X"
    with pytest.raises(FormatError):
        decode_entries(logo[1:])


@pytest.mark.parametrize(
    "name", ["p01\\logo.xmp", " /P01/Logo.XMP ", "\\P01\\LOGO.XMP"]
)
def test_names_as_people_type_them(name):
    assert tidy_name(name) == "P01/LOGO.XMP"


@pytest.mark.parametrize(
    "name", ["", "ninechars.x", "a.jpeg", "a b", "../a", "pics/a", "P01/P02/a", "a,b"]
)
def test_names_that_a_card_cannot_have(name):
    with pytest.raises(InvalidInputError, match=r"^name"):
        tidy_name(name)
