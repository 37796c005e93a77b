import codecs
from datetime import date, datetime, time, timedelta

from hypothesis import given, strategies as st
import pytest

from signlink.errors import FormatError, InvalidInputError
from signlink.programs import Schedule
from signlink.scl.content.schedules import timers_for
from signlink.scl.formats.config import Config, FontEntry
from signlink.scl.formats.playlist import (
    RETURN,
    Area,
    ItemType,
    PlayItem,
    Playlist,
    PlayProgram,
)
from signlink.scl.formats.timers import Timer

from ...cpower.formats.test_formats import is_due

PLAYLIST = """[Program1]
Timer1=07081025060708001200
MainScreen=2
Screen=2
[Program1_Screen1]
Position=896,0,32,16
ItemCount=2
Item1=X,C:\\P01\\NEWS.TXT,3,8,0
Item2=T,FACE.TMC,1,1,9
[Program1_Screen2]
Position=928,0,32,16
ItemCount=1
Item1=S,RETURN,1,1,0
"""
ITEMS = (
    PlayItem(ItemType.TEXT, "C:\\P01\\NEWS.TXT", 3, 8, 0),
    PlayItem(ItemType.CLOCK, "FACE.TMC", 1, 1, 9),
)
PROGRAM = PlayProgram(
    (
        Area(896, 0, 32, 16, ITEMS),
        Area(928, 0, 32, 16, (PlayItem(ItemType.SYSTEM, RETURN),)),
    ),
    2,
    (Timer(months=(7, 8), days=(10, 25), weekdays=(6, 7), times=(800, 1200)),),
)
CONFIG = """[Startup]
Program_Index=3
[Font]
FontCount=2
Font1=\\FON\\ASC.FNT,128,A,8,16
Font2=\\FON\\BIG5.FNT,24576,C,16,16,40
"""
FONTS = [
    FontEntry("\\FON\\ASC.FNT", 128, 8, 16),
    FontEntry("\\FON\\BIG5.FNT", 24576, 16, 16, (0x80, 0x40)),
]
TODAY = date(2026, 12, 19)


def keys_changed(text, change):
    lines = (line.partition("=") for line in text.splitlines())
    return "\n".join(change(key) + equals + value for key, equals, value in lines)


EDITS = {
    "crlf": lambda t: t.replace("\n", "\r\n").encode(),
    "cr": lambda t: t.replace("\n", "\r").encode(),
    "doubled cr": lambda t: t.replace("\n", "\r\r\n").encode(),
    "bom": lambda t: t.encode("utf-8-sig"),
    "utf-16": lambda t: t.encode("utf-16"),
    "utf-16 big": lambda t: codecs.BOM_UTF16_BE + t.encode("utf-16-be"),
    "utf-16 bare": lambda t: t.encode("utf-16-le"),
    "utf-32": lambda t: t.encode("utf-32"),
    "gbk": lambda t: f"; 节目表\n{t}".encode("gbk"),
    "cp1252": lambda t: f"# Café…\n{t}".encode("cp1252"),
    "upper": lambda t: keys_changed(t, str.upper).encode(),
    "lower": lambda t: keys_changed(t, str.lower).encode(),
    "spacing": lambda t: t.translate(
        {61: " =\t", 44: " , ", 91: "  [ ", 93: " ]", 10: " \n\n"}
    ).encode(),
    "no-break space": lambda t: t.translate({61: "\xa0=\xa0", 10: "\xa0\n"}).encode(),
    "comments": lambda t: t.replace("\n", " ; why\n;Screen=9\n").encode(),
    "dos end": lambda t: t.rstrip().encode() + b"\x1a\0\0",
}


@pytest.mark.parametrize("edit", EDITS.values(), ids=EDITS)
def test_hand_edited_files_load_and_can_be_rewritten(edit):
    read = Playlist.decode(edit(PLAYLIST))
    for playlist in (read, Playlist.decode(read.encode())):
        assert playlist.timer_digits == 20
        (program,) = playlist.programs
        assert (program.main, program.timers) == (2, PROGRAM.timers)
        assert [(a.left, a.items) for a in program.areas] == [
            (a.left, a.items) for a in PROGRAM.areas
        ]
    config = Config(edit(CONFIG))
    assert (config.startup, config.fonts) == (3, FONTS)
    config.set_startup(7)
    assert b"Program_Index=7" in config.encode()
    assert (Config(config.encode()).startup, Config(config.encode()).fonts) == (
        7,
        FONTS,
    )


def test_all_eight_timers_are_written():
    data = Playlist((PROGRAM,), 24).encode()
    assert b"Timer1=009907081025060708001200\r\n" in data
    assert b"Timer8=" + b"0" * 24 in data


def test_what_we_do_not_know_survives_a_playlists_rewrite():
    text = PLAYLIST.replace("Screen=2\n[", "Screen=2\nName=菜单\n[")
    data = f"; top\n{text}Border=1\n[Editor]\nZoom=2".encode("gbk")
    rewritten = Playlist.decode(data).encode()
    assert rewritten.startswith(b"; top\n[Program1]")
    assert "Screen=2\nName=菜单\n[Program1_Screen1]".encode("gbk") in rewritten
    assert rewritten.endswith(b"Border=1\n[Editor]\nZoom=2")


def test_a_config_changes_in_the_named_line_only():
    data = "; 配置\r\n[Fan]\r\nOn = 40\r\n[startup]\r\nprogram_index = 3\r\nX=1\r\n"
    config = Config(data.encode("gbk"))
    config.set_startup(4)
    wanted = data.replace("program_index = 3", "Program_Index=4")
    assert config.encode() == wanted.encode("gbk")


@pytest.mark.parametrize(
    ("name", "encoding"), [("Voilà", "utf-8"), ("啊燷牋", "gbk"), ("也許", "big5")]
)
def test_an_unknown_heading_survives_in_any_code_page(name, encoding):
    config = Config(f"[{name}] ; see [Font]\nOn=40\n[Startup]\n".encode(encoding))
    config.set_startup(4)
    wanted = f"[{name}]\n; see [Font]\nOn=40\n[Startup]\nProgram_Index=4\n"
    assert config.encode() == wanted.encode(encoding)


def test_fonts_are_added_once_and_up_to_the_limits():
    config = Config()
    assert [config.add_font(font) for font in (*FONTS, FONTS[0])] == [1, 2, 1]
    assert config.encode().endswith(b"Font2=\\FON\\BIG5.FNT,24576,C,16,16,40,80")
    assert config.startup is None
    with pytest.raises(InvalidInputError, match="8 MB"):
        config.add_font(FontEntry("HUGE", 65536, 32, 32))
    for number in range(6):
        config.add_font(FontEntry(f"F{number}", 1, 8, 8))
    with pytest.raises(InvalidInputError, match="8 fonts"):
        config.add_font(FontEntry("NINTH", 1, 8, 8))


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("[Program1]", "", "has 0 sections"),
        ("[Program1_Screen2]", "", r"\[Program1_Screen2\] is missing"),
        ("\nScreen=2", "", r"Screen in \[Program1\] is missing"),
        ("\nScreen=2", "\nScreen=5", "over 4"),
        ("ItemCount=2", "ItemCount=3", "Item3 .* missing, but ItemCount"),
        ("S,RETURN,1,1,0", "", "Item1 .* missing, but ItemCount"),
        ("FontCount=2", "FontCount=3", "Font3 .* missing, but FontCount"),
        ("896,0,32,16", "896,0", "Position"),
        ("896,0", "left,0", "'left', not a number"),
        ("=T,", "=Q,", "Item2"),
        ("=0708", "=708", "Timer1"),
        ("Index=3", "Index=100", "Program_Index"),
        ("FontCount=2", "FontCount=9", "FontCount"),
        (",A,", ",B,", "Font1"),
        (",40", ",4G", "Font2"),
    ],
)
def test_a_mistake_is_named(old, new, named):
    def read():
        Playlist.decode(PLAYLIST.replace(old, new).encode())
        config = Config(CONFIG.replace(old, new).encode())
        return config.startup, config.fonts

    with pytest.raises(FormatError, match=named):
        read()


@pytest.mark.parametrize("data", [b"x" * (2**21 + 1), b"\n" * 100_000], ids=len)
def test_a_file_past_the_limits(data):
    with pytest.raises(FormatError, match="than"):
        Config(data)


@pytest.mark.parametrize("name", ["A,1", "A\nItem2=B", "A;B", "日"])
def test_a_file_name_is_never_syntax(name):
    with pytest.raises(InvalidInputError):
        PlayItem(ItemType.PICTURE, name)


days = st.dates(date(2025, 1, 1), date(2029, 12, 31))
minutes = st.builds(time, st.integers(0, 23), st.integers(0, 59))


@given(st.none() | days, st.none() | days)
def test_timers_hold_on_exactly_the_days_of_a_date_range(first, last):
    if first and last and last < first:
        first, last = last, first
    timers = timers_for(Schedule(first, last), 24, TODAY)
    for offset in range(1900):
        now = datetime(2024, 12, 1) + timedelta(days=offset)
        wanted = (first or date.min) <= now.date() <= (last or date.max)
        assert any(timer.holds(now) for timer in timers) == wanted


@given(st.frozensets(st.integers(0, 6), min_size=1), minutes, minutes)
def test_timers_hold_on_exactly_the_weekdays_and_times(weekdays, start, end):
    schedule = Schedule(None, None, weekdays, start, end)
    timers = timers_for(schedule, 20, TODAY)
    for offset in range(0, 7 * 1440, 37):
        now = datetime(2026, 1, 1) + timedelta(minutes=offset)
        assert any(timer.holds(now) for timer in timers) == is_due(schedule, now)


@pytest.mark.parametrize("digits", [20, 24])
def test_a_night_ends_on_the_morning_after_its_last_day(digits):
    last = date(2026, 12, 31)
    schedule = Schedule(TODAY, last, start_time=time(22), end_time=time(2))
    timers = timers_for(schedule, digits, TODAY)
    hours = [datetime(2026, 12, 1) + timedelta(hours=n) for n in range(24 * 40)]
    due = [now for now in hours if any(timer.holds(now) for timer in timers)]
    assert (due[0], due[-1]) == (datetime(2026, 12, 19, 22), datetime(2027, 1, 1, 2))
    assert due == [now for now in hours if is_due(schedule, now)]


def test_dates_without_years_run_over_new_year():
    timers = timers_for(Schedule(date(2026, 12, 24), date(2027, 1, 2)), 20, TODAY)
    assert [timer.encode(20) for timer in timers] == [
        "12122431010700002359",
        "01010102010700002359",
    ]


@pytest.mark.parametrize(
    ("schedule", "digits"),
    [
        (Schedule(start_date=TODAY), 20),
        (Schedule(end_date=TODAY), 20),
        (Schedule(date(2026, 1, 1), date(2027, 1, 1)), 20),
        (Schedule(date(2028, 5, 1), date(2028, 5, 2)), 20),
        (Schedule(date(2027, 1, 5), date(2027, 3, 5), frozenset({0, 2, 4})), 24),
    ],
)
def test_a_schedule_that_timers_cannot_hold(schedule, digits):
    with pytest.raises(InvalidInputError, match=r"^schedule"):
        timers_for(schedule, digits, TODAY)
