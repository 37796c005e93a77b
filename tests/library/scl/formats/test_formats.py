from dataclasses import replace
from datetime import date

from hypothesis import given, strategies as st
from PIL import Image
import pytest

from signlink.errors import FormatError, InvalidInputError
from signlink.scl.controllers import SCL2008_CONTROLLER, SUPERCOMM_CONTROLLER
from signlink.scl.formats.fonts import Font
from signlink.scl.formats.text import Blend, TextCode, decode_text, encode_text
from signlink.scl.formats.tmc import Field, Kind, Tmc
from signlink.scl.formats.xmp import Bitmap, Encoding, FileType, Xmp

from ..rig import noise

RED = Image.new("RGB", (3, 4), (255, 0, 0))
ONE = Xmp.of([RED], Encoding.TWO_BIT)
DIGITS = Font(2, 9, noise(56))
FACE = Tmc(
    Encoding.TWO_BIT,
    tuple(Field(kind, kind, -1, 2, font=kind % 2, option=-2) for kind in Kind),
    (DIGITS, Font(1, 8, noise(14))),
    ONE.bitmaps[0],
)


@given(
    st.sampled_from(Encoding), st.integers(1, 9), st.integers(1, 9), st.integers(1, 3)
)
def test_pictures_survive_each_encoding(encoding, width, height, count):
    colors = [(0, 0, 0), (255, 0, 0), (0, 255, 0), (255, 255, 0)]
    pixels = (noise(width * height, seed) for seed in range(count))
    data = [b"".join(bytes(colors[n % 4]) for n in picked) for picked in pixels]
    images = [Image.frombytes("RGB", (width, height), rgb) for rgb in data]
    read = Xmp.decode(Xmp.of(images, encoding).encode())
    assert [encoding.unpack(bitmap).tobytes() for bitmap in read.bitmaps] == data


def test_odd_pictures_are_read_with_or_without_padding():
    picture = bytes.fromhex("0400 0300 555555")
    head, both = bytes.fromhex("01 02 0400 0300"), ONE.combine(ONE, 22)
    assert both.encode() == head + (picture + b"\0") * 2
    assert Xmp.decode(head + picture * 2) == both


def test_type_two_repeats_no_size():
    data = bytes.fromhex("02 02 0100 0100 1f00 e007")
    read = Xmp.decode(data)
    assert read.bitmaps == (Bitmap(1, 1, b"\x1f\0"), Bitmap(1, 1, b"\xe0\x07"))
    assert read.encode() == data


@pytest.mark.parametrize(
    ("other", "limit", "cause"),
    [
        (Xmp.of([RED], Encoding.RGB565), 999, "color types"),
        (Xmp.of([RED.resize((4, 4))], Encoding.TWO_BIT), 999, "width or height"),
        (Xmp(FileType.TWO_BIT, ONE.bitmaps * 255), 9999, "256 is not between"),
        (ONE, 21, "22 bytes is over"),
    ],
)
def test_what_cannot_be_combined(other, limit, cause):
    with pytest.raises(InvalidInputError, match=cause):
        ONE.combine(other, limit)


def test_size_limits():
    def mebibytes(controller, **kind):
        return [controller.max_picture_file(n, **kind) / 2**20 for n in (1, 2, 3, 4)]

    assert mebibytes(SCL2008_CONTROLLER, smallest=True) == [2, 2, 1, 1]
    assert mebibytes(SUPERCOMM_CONTROLLER) == [2, 1, 1, 1]
    assert mebibytes(SUPERCOMM_CONTROLLER, smallest=True) == [2, 1, 1, 0.5]
    assert [Xmp.capacity(Encoding.TWO_BIT, 3, 4, n) for n in (21, 22)] == [1, 2]
    with pytest.raises(InvalidInputError, match="width"):
        Encoding.RGB565.pack(Image.new("RGB", (641, 1)))


@pytest.mark.parametrize(
    "data", [b"", b"\x09\x01" + bytes(8), ONE.encode()[:8], ONE.encode() + bytes(3)]
)
def test_damaged_pictures(data):
    with pytest.raises(FormatError):
        Xmp.decode(data)


def test_a_picture_for_the_other_controller():
    with pytest.raises(FormatError, match="another kind"):
        Encoding.RGB565.unpack(ONE.bitmaps[0])


def test_a_glyph_is_stored_by_column_with_the_top_row_highest():
    cell = Image.new("1", (2, 9))
    for dot in ((0, 0), (0, 8), (1, 1)):
        cell.putpixel(dot, 1)
    font = Font.of([cell, cell])
    assert (len(font), font.data) == (2, bytes.fromhex("8080 4000") * 2)
    assert font.glyph(1).tobytes() == cell.tobytes()
    with pytest.raises(FormatError):
        font.glyph(2)
    with pytest.raises(FormatError):
        Font(2, 9, bytes(5))


def test_a_tmc_file_is_laid_out_as_the_manual_says():
    field = Field(
        Kind.DAY_COUNT,
        x=7,
        y=6,
        digits=3,
        color=(1, 2, 3),
        option=1,
        hide_zeros=True,
        count=300,
        counted_on=date(2026, 12, 19),
        serial_port=2,
    )
    face = Tmc(Encoding.TWO_BIT, (field,), (DIGITS,), ONE.bitmaps[0])
    head = bytes.fromhex(
        "0300 0400 0300 0100 0100 6200"
        "0a 010203 2400 03 01 2c010000 02 01 1a0c13 00 0600 0700 0000"
        "0900 0200 0400"
    )
    assert face.encode() == head + DIGITS.data + b"\x55" * 3
    assert Tmc.decode(face.encode()) == face


def test_every_kind_of_field_and_several_fonts():
    assert Tmc.decode(FACE.encode()) == FACE
    with pytest.raises(InvalidInputError, match="TMC"):
        replace(FACE, fonts=()).encode()


@pytest.mark.parametrize(
    ("position", "value"), [(0, 9), (2, 99), (8, 0), (12, 14), (17, 0), (280, 9)]
)
def test_damaged_tmc_files(position, value):
    data = bytearray(FACE.encode())
    data[position] = value
    with pytest.raises(FormatError):
        Tmc.decode(bytes(data))


def test_every_escape_code():
    parts = [
        TextCode.font(3),
        TextCode.color((0xFF, 0x3F, 0x20), background=True),
        TextCode.color((255, 0, 0)),
        TextCode.direction(vertical=True),
        TextCode.font(1, two_byte=True),
        TextCode.blend(Blend.REVERSE),
        TextCode.clear(8, 10, 96, 32),
        TextCode.spacing(proportional=True),
        TextCode.x(128),
        TextCode.y(-1, relative=True),
        TextCode.area(832, 0, 64, 16),
        "a`b",
    ]
    data = b"`A3`B203FFF`C0000FF`D1`H1`M3`R008010096032`W1`X128`Y-001`Z832000064016a``b"
    assert encode_text(parts, "ascii") == data
    assert decode_text(data + b"\0junk", "ascii") == parts
    assert decode_text(b"\x1bA3", "ascii") == parts[:1]


@given(st.text("`\x1bAC1 0F\0\né", max_size=20))
def test_users_text_is_never_a_code(words):
    data = encode_text([words], "latin-1")
    assert all(isinstance(part, str) for part in decode_text(data, "latin-1"))
    assert not set(data) & {0, 0x1B}
    assert b"\xe9`" not in data


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: encode_text(["é"], "ascii"), InvalidInputError),
        (lambda: encode_text([b"\x81`".decode("gbk")], "gbk"), InvalidInputError),
        (lambda: TextCode("A9"), InvalidInputError),
        (lambda: TextCode.x(1000), InvalidInputError),
        (lambda: decode_text(b"\xff", "ascii"), FormatError),
        (lambda: decode_text(b"`Q", "ascii"), FormatError),
    ],
)
def test_text_that_is_refused(call, error):
    with pytest.raises(error):
        call()


def test_a_tmc_year_is_of_this_century():
    data = bytearray(FACE.encode())
    data[26:29] = 126, 12, 19  # The first field's date, with years from 1900.
    face = Tmc.decode(bytes(data))
    assert face.fields[0].counted_on == date(2026, 12, 19)
    assert Tmc.decode(face.encode()) == face
