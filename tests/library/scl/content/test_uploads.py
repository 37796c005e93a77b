"""A user's .LY file is converted where a card could not read it, and else warned of."""

import pytest

from signlink.families import create_sign
from signlink.model import CardFile, Connection

from ..rig import CARDS, PANEL

GOOD = CARDS["scl2008"](PANEL).files["P00/PLAYLIST.LY"].decode()


@pytest.fixture
async def sign():
    async with create_sign(Connection(family="scl2008"), PANEL) as sign:
        yield sign


def test_sound_files_and_other_kinds_pass_unchanged(sign):
    for file in (
        CardFile("p00/playlist.ly", GOOD.encode()),
        CardFile("config.ly", b"[Startup]\r\nProgram_Index=3\r\n"),
        CardFile("A.TXT", "text".encode("utf-16")),
    ):
        assert sign.check_file(file) == (file, [])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_wide_encodings_and_marks_are_converted(sign, encoding):
    file, warnings = sign.check_file(CardFile("PLAYLIST.LY", GOOD.encode(encoding)))
    assert file.data == GOOD.encode()
    assert ["converted" in warning for warning in warnings] == [True]


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        ("ItemCount=1", "ItemCount=2", "Item2 in [Program1_Screen1] is missing"),
        ("4032,0", "0,0", "not within the panel, which is 4032,0,64,16"),
        ("MainScreen=1", "MainScreen=2", "MainScreen in [Program1] names no area"),
        ("Timer1=0099", "Timer1=", "20 digits"),
        ("009901120131010700002359", "0" * 24, "never plays"),
        ("Timer8", "Timer9", "all eight timers"),
        ("Program1", "Program2", "numbered from 1"),
        ("STRIPES.XMP", "a long name.xmp", "8.3 name"),
        ("STRIPES.XMP", "/P00/A.XMP", "forward slash"),
        ("XMP,1,1", "XMP,9,1", "effect 9"),
        ("XMP,1,1", "XMP,1,0", "step"),
        ("Screen=1\nScreen=1", "Screen=1 ; the only one\nScreen=1", "comment"),
        ("STRIPES.XMP", '"A.XMP"', "quotes"),
        ("ItemCount=", "ItemCount = ", "blanks"),
        ("ItemCount=1", "ItemCount=1 ", "blanks"),
        ("\n", "\r", "carriage return"),
        (GOOD, "", "0 sections"),
    ],
)
def test_a_playlists_fault_is_named_and_the_file_left_alone(sign, old, new, warning):
    given = CardFile("PLAYLIST.LY", GOOD.replace(old, new).encode())
    file, warnings = sign.check_file(given)
    assert file == given
    assert [warning in each for each in warnings] == [True]


@pytest.mark.parametrize(
    ("data", "warning"),
    [
        (b"", "no Program_Index"),
        (b"[Startup]\nProgram_Index=100", "over 99"),
        (
            b"[Startup]\nProgram_Index=1\n[Font]\nFontCount=1\nFont1=X\\A,1,A,8,8",
            "Font1",
        ),
    ],
)
def test_a_configs_fault_is_named(sign, data, warning):
    (only,) = sign.check_file(CardFile("CONFIG.LY", data))[1]
    assert only.startswith("CONFIG.LY: ")
    assert warning in only


def test_many_faults_are_counted(sign):
    items = "".join(f"\nItem{n}=P,A,1,0,1" for n in range(2, 31))
    data = GOOD.replace("ItemCount=1", "ItemCount=30") + items
    warnings = sign.check_file(CardFile("PLAYLIST.LY", data.encode()))[1]
    assert warnings[10:] == ["PLAYLIST.LY: it has 19 more faults"]
