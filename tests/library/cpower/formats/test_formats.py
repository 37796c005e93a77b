from datetime import datetime, time, timedelta
from io import BytesIO
import struct

from hypothesis import given, strategies as st
from PIL import Image, ImageChops, ImageSequence
import pytest

from signlink.cpower.commands.windows import Pen, Play
from signlink.cpower.content.schedules import running_plan
from signlink.cpower.formats import items
from signlink.cpower.formats.cells import Cell
from signlink.cpower.formats.pictures import decode_simple, encode_gif, encode_simple
from signlink.cpower.formats.program import ProgramFile, ProgramWindow
from signlink.cpower.formats.schedules import (
    RunningPlan,
    TimeLimit,
    decode_time_limits,
    encode_time_limits,
)
from signlink.errors import FormatError, InvalidInputError
from signlink.programs import Schedule
from signlink.scene import Box

from ..conftest import noise

byte, word = st.integers(0, 255), st.integers(0, 0xFFFF)
colors = st.tuples(byte, byte, byte)
pens, plays = st.builds(Pen, byte, colors), st.builds(Play, word, word, word)
captions = st.binary(max_size=8).map(lambda data: data.replace(b"\0", b""))
frames = st.builds(
    items.AnimationFrame,
    word,
    st.just(9),
    st.just(2),
    st.just(3),
    st.binary(min_size=8, max_size=8),
)
moments = st.datetimes().map(
    lambda at: at.replace(second=at.second & ~1, microsecond=0)
)
stored_items = st.one_of(
    st.builds(
        items.TextItem,
        st.lists(st.builds(Cell, word, colors, byte)).map(tuple),
        plays,
        byte,
        border=byte,
    ),
    st.builds(
        items.PictureItem,
        word,
        word,
        st.tuples(word, word, word),
        st.binary(),
        plays,
        transparency=byte,
    ),
    st.builds(
        items.AnimationItem, st.lists(frames).map(tuple), st.integers(1, 0x10000)
    ),
    st.builds(items.ClockItem, word, pens, word, captions, word),
    st.builds(items.TemperatureItem, word, pens, word, captions),
    st.builds(
        items.CounterItem, moments, st.booleans(), st.just(Pen()), word, captions, byte
    ),
    st.builds(items.VariableItem, byte, pens, word, st.booleans()),
)
boxes = st.builds(Box, byte, byte, st.integers(1, 255), st.integers(1, 255))
program_windows = st.builds(
    ProgramWindow, boxes, st.lists(stored_items, max_size=3).map(tuple), byte
)
DAY = datetime(2025, 1, 1)
days = st.none() | st.dates(DAY.date(), DAY.date() + timedelta(days=9))
hours = st.builds(time, st.integers(0, 23))


@st.composite
def schedules(draw):
    first, last = draw(days), draw(days)
    if first and last:
        first, last = sorted((first, last))
    weekdays = draw(st.frozensets(st.integers(0, 6), min_size=1))
    return Schedule(first, last, weekdays, draw(hours), draw(hours))


@given(
    st.builds(
        ProgramFile,
        word,
        word,
        byte,
        st.lists(program_windows, max_size=4).map(tuple),
        word,
        word,
    )
)
def test_any_program_reads_back(program):
    assert ProgramFile.decode(program.encode()) == program


def one_item(item):
    return ProgramFile(8, 1, 1, (ProgramWindow(Box(0, 0, 8, 1), (item,)),)).encode()


def test_an_animation_is_laid_out_as_documented():
    data = one_item(
        items.AnimationItem((items.AnimationFrame(100, 8, 1, 1, b"\x81"),), 3)
    )
    assert data[64:72].hex(" ") == "04 00 00 00 01 00 02 00"
    assert (
        data[80:].hex(" ") == "0b 00 00 04 00 00 00 00 64 00 00 00 00 08 00 01 00 01 81"
    )


def shared_text(characters, users):
    data = bytearray(one_item(items.TextItem((Cell(65),) * characters, Play())))
    struct.pack_into("<H", data, 58, users)
    struct.pack_into("<I", data, 20, len(data))
    return bytes(data + data[64:80] * users)


def test_items_may_share_a_resource():
    (window,) = ProgramFile.decode(shared_text(100, 50)).windows
    assert window.items == (items.TextItem((Cell(65),) * 100, Play()),) * 50


@pytest.mark.parametrize(("characters", "users"), [(1000, 100), (20_000, 8)])
def test_a_shared_resource_cannot_unfold_without_bound(characters, users):
    with pytest.raises(FormatError, match="too often"):
        ProgramFile.decode(shared_text(characters, users))


def test_a_counter_with_an_impossible_date_is_named():
    data = bytearray(one_item(items.CounterItem(DAY, True, Pen(), 1)))
    data[76] &= 0xE0  # The day of the month.
    with pytest.raises(FormatError, match="impossible moment"):
        ProgramFile.decode(bytes(data))


def test_time_limits_have_a_head_of_seven_bytes():
    limits = [TimeLimit(258, frozenset({0, 6}), time(7, 30), time(22, 15))]
    data = bytes.fromhex("4c540001 0100 00 0201 03 1e07 0f16")
    assert encode_time_limits(limits) == data
    assert decode_time_limits(data) == limits


@pytest.mark.parametrize(
    ("color", "expected"),
    [
        ((0, 0, 0), "0100 0000"),
        ((0, 255, 0), "0200 0080"),
        ((255, 0, 255), "0500 0080 0080"),
        ((0, 0, 9), "7400" + "00" * 8 + "09"),
    ],
)
def test_a_simple_picture_has_only_the_planes_it_needs(color, expected):
    image = Image.new("RGB", (9, 1))
    image.putpixel((8, 0), color)
    assert encode_simple(image) == b"I1\x09\0\1\0" + bytes.fromhex(expected)
    assert decode_simple(encode_simple(image)).tobytes() == image.tobytes()


@pytest.mark.parametrize("count", [1, 4])
def test_a_gif_keeps_up_to_256_colours_exactly(count):
    images = [noise(8, 8, seed) for seed in range(count)]
    gif = Image.open(BytesIO(encode_gif(images, [0.5] * count)))
    shown = [frame.convert("RGB").tobytes() for frame in ImageSequence.Iterator(gif)]
    assert shown == [image.tobytes() for image in images]


def test_a_gif_of_more_colours_keeps_each_frames_own():
    ramp, dark = Image.linear_gradient("L"), Image.new("L", (256, 256))
    images = [Image.merge("RGB", b) for b in ((ramp, dark, dark), (dark, ramp, dark))]
    gif = Image.open(BytesIO(encode_gif(images, [1, 1])))
    for image, frame in zip(images, ImageSequence.Iterator(gif), strict=True):
        errors = ImageChops.difference(image, frame.convert("RGB")).getextrema()
        assert max(most for _, most in errors) <= 8


def test_a_gif_takes_equal_frames_for_longer_than_one_may_last():
    images = [noise(8, 8)] * 250 + [noise(8, 8, 1)]
    gif = Image.open(BytesIO(encode_gif(images, [3] * 251)))
    times = [frame.info["duration"] for frame in ImageSequence.Iterator(gif)]
    assert times == [655_350, 3000]


def is_due(schedule, now):
    if schedule is None:
        return True
    start, end = schedule.start_time, schedule.end_time
    for day in (now.date(), now.date() - timedelta(days=1)):
        closes = datetime.combine(day + timedelta(days=end < start), end)
        allowed = (schedule.start_date or day) <= day <= (schedule.end_date or day)
        if (
            allowed
            and day.weekday() in schedule.weekdays
            and datetime.combine(day, start) <= now <= closes
        ):
            return True
    return False


@given(st.lists(st.none() | schedules(), min_size=1, max_size=4))
def test_one_rule_at_most_holds_and_it_names_the_due_programs(wanted):
    plan = RunningPlan.decode(running_plan(wanted).encode())
    for step in range(-10, 120):
        now = DAY + timedelta(minutes=150 * step)
        due = tuple(n for n, schedule in enumerate(wanted) if is_due(schedule, now))
        assert [rule.programs for rule in plan.rules if now in rule.period] == (
            [due] if due else []
        )


def test_too_tangled_schedules_are_refused():
    wanted = [
        Schedule(DAY.date() + timedelta(days=n), start_time=time(1, n))
        for n in range(50)
    ]
    with pytest.raises(InvalidInputError, match="overlap in more than 1000"):
        running_plan(wanted)
