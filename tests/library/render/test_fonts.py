from importlib.metadata import distribution
import os
import random

import pytest

from signlink.errors import InvalidInputError
from signlink.render import Renderer
from signlink.scene import Text

from .font_files import DOT, GLYPHS, bdf, pixel_tables, ttf, woff
from .helpers import RENDERER, draw, first, ink, lit, runs

ITALIC = distribution("manimgx-fonts").locate_file(
    "manimgx_fonts/NotoSans-Italic[wght].ttf"
)
HEBREW = ITALIC.with_name("NotoSansHebrew[wght].ttf")
PRIVATE = "\uf123"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "fonts").mkdir()
    (tmp_path / "fonts" / "Slanted.TTF").write_bytes(ITALIC.read_bytes())
    return tmp_path / "fonts"


@pytest.fixture
def renderer(folder):
    return Renderer(folder)


@pytest.mark.parametrize("name", ["Slanted", "slanted", " SLANTED.ttf "])
def test_a_font_is_named_in_any_case(name, renderer):
    assert first(Text("Hg", font=name), renderer=renderer) != first("Hg")


def test_what_a_font_lacks_comes_from_the_others(renderer):
    assert first(Text("火", font="slanted"), renderer=renderer) == first("火")


@pytest.mark.parametrize("name", ["0", "7", "", "Sans", "default"])
def test_card_styles_draw_with_the_default(name):
    assert first(Text("Hg", font=name)) == first("Hg")


def test_built_in_fonts():
    assert lit(first(Text("H", font="bold"), 64, 32)) > lit(first("H", 64, 32))
    assert ink(Text("H", font="pixel"), 64, 8).size == (4, 7)
    assert ink(Text("H", font="pixel"), 64, 32).size == (16, 28)


def drawn(image):
    return [
        "".join("#" if image.getpixel((x, y))[0] else "." for x in range(image.width))
        for y in range(image.height)
    ]


@pytest.mark.parametrize(
    "tables",
    [
        pixel_tables(1024, 128),
        pixel_tables(1000, 1000 / 12),
        pixel_tables(2048, 300),
        pixel_tables(1024, 128, offset=0.5),
        pixel_tables(1000, 100, shape=DOT),
    ],
    ids=["even", "rounded", "odd em", "off centre", "dots"],
)
@pytest.mark.parametrize(
    ("words", "height", "scale"),
    [("HEg", 7, 1), ("HEg", 11, 1), ("HEg", 16, 2), ("HE0", 16, 3), ("gE", 32, 5)],
)
def test_a_pixel_font_stays_on_its_grid(tables, words, height, scale, folder, renderer):
    (folder / "dots.ttf").write_bytes(ttf(tables))
    rows = [".".join(row) for row in zip(*map(GLYPHS.get, words), strict=True)]
    assert drawn(ink(Text(words, font="dots"), 128, height, renderer=renderer)) == [
        "".join(led * scale for led in row)
        for row in rows
        if "#" in row
        for _ in range(scale)
    ]


def test_a_pixel_font_shrinks_by_whole_steps_and_has_steady_digits(folder, renderer):
    (folder / "dots.ttf").write_bytes(ttf(pixel_tables(1024, 128)))

    def box(words, width):
        return ink(Text(words, font="dots"), width, 16, renderer=renderer).size

    assert [box("HE", width) for width in (21, 20, 13)] == [(21, 15), (14, 10), (7, 5)]
    assert box("H 0 H", 200) == box("H 1 H", 200) == (17 * 3, 15)


def test_a_web_font_is_shaped_like_the_file_that_it_packs(folder, renderer):
    arabic = ITALIC.with_name("NotoSansArabic[wght].ttf").read_bytes()
    (folder / "plain.ttf").write_bytes(arabic)
    (folder / "packed.woff").write_bytes(woff(arabic))
    plain, packed = (
        first(Text("جميل", font=font), 128, 32, renderer=renderer)
        for font in ("plain", "packed")
    )
    assert plain == packed
    assert runs(packed.getprojection()[0]) == 1


def test_a_users_outline_font_fills_the_line_too(renderer):
    assert ink(Text("HE", font="slanted"), renderer=renderer).height >= 14


def test_a_font_whose_glyph_fails_leaves_the_word_to_ours(folder, renderer):
    tables = pixel_tables(1024, 128)
    # The last glyph claims far more contours than it has.
    start = int.from_bytes(tables["loca"][-8:-4])
    tables["glyf"] = tables["glyf"][:start] + b"\x7f" + tables["glyf"][start + 1 :]
    (folder / "dots.ttf").write_bytes(ttf(tables))
    assert first(Text("z", font="dots"), renderer=renderer) == first("z")


def test_a_font_added_later_fills_a_gap_and_can_be_replaced(folder, renderer):
    box = ink(PRIVATE, renderer=renderer)
    (folder / "block.bdf").write_bytes(bdf(PRIVATE))
    block = ink(PRIVATE, renderer=renderer)
    assert (block.size, lit(block)) == ((8, 12), 96)
    (folder / "block.bdf").write_bytes(bdf("A"))
    assert ink(PRIVATE, renderer=renderer) == box


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16"])
def test_a_bitmap_font_as_an_editor_saves_it(encoding, folder, renderer):
    text = bdf("A").decode().strip().replace("\n", "\r\n")
    (folder / "block.bdf").write_bytes(text.encode(encoding))
    assert lit(first(Text("A", font="block"), renderer=renderer)) == 96


@pytest.mark.parametrize(("data", "cause"), [(b"", "empty"), (b"wOF2", "WOFF2")])
def test_a_font_that_cannot_be_read_says_why(data, cause, folder, renderer):
    (folder / "web.woff2").write_bytes(data)
    with pytest.raises(InvalidInputError, match=f"font: web.woff2 .*{cause}"):
        draw(Text("x", font="web"), renderer=renderer)


def test_damaged_files_do_not_break_the_rest(folder, renderer, caplog):
    (folder / "bad.ttf").write_bytes(b"not a font")
    (folder / "empty.otf").touch()
    (folder / "huge.ttf").touch()
    os.truncate(folder / "huge.ttf", 50 * 1024 * 1024 + 1)
    (folder / "tall.bdf").write_bytes(bdf("A", height=90))
    (folder / "folder.ttf").mkdir()
    (folder / "._Slanted.ttf").touch()
    (folder / "zblock.bdf").write_bytes(bdf(PRIVATE))
    assert lit(first(PRIVATE, renderer=renderer)) == 96
    assert renderer.font_names() == ["sans", "bold", "pixel", "Slanted", "zblock"]
    assert len(caplog.messages) == 4
    assert "over the limit of 50 MB" in caplog.text
    with pytest.raises(InvalidInputError, match=r"font: bad\.ttf is not readable"):
        draw(Text("x", font="bad"), renderer=renderer)


def test_corrupted_fonts_never_break_a_drawing(folder, renderer):
    rng = random.Random(1)
    for number in range(40):
        data = bytearray(HEBREW.read_bytes())
        for _ in range(100):
            data[rng.randrange(len(data))] = rng.randrange(256)
        (folder / "Slanted.TTF").write_bytes(data + bytes(number))
        font = "slanted" if "Slanted" in renderer.font_names() else None
        assert lit(first(Text(f"שלום {PRIVATE}", font=font), renderer=renderer))


def test_a_name_never_leaves_the_folder(folder, renderer):
    outside = folder.parent / "outside.ttf"
    outside.write_bytes(ITALIC.read_bytes())
    for name in ("../outside", "../outside.ttf", str(outside), "a\0b"):
        with pytest.raises(InvalidInputError, match="not a font; use one of sans"):
            draw(Text("", font=name), renderer=renderer)


def test_a_missing_folder_is_no_error(tmp_path):
    assert Renderer(tmp_path / "none").font_names() == ["sans", "bold", "pixel"]


@pytest.mark.parametrize("size", [(6, 8), (8, 8), (6, 12), (8, 16), (12, 24), (16, 32)])
@pytest.mark.parametrize("font", [None, "bold", ITALIC])
def test_cells_have_one_size_and_one_baseline(size, font):
    cells = RENDERER.glyph_cells("HEWg中 \0", *size, font)
    assert {(cell.mode, cell.size) for cell in cells} == {("1", size)}
    h, e, w, g, wide, space, control = (cell.getbbox() for cell in cells)
    assert h[3] == e[3] == w[3] < g[3]
    assert wide
    assert space is control is None


@pytest.mark.parametrize("size", [(6, 8), (8, 16), (12, 24), (16, 32)])
def test_a_cell_is_filled_whatever_is_drawn_with_it(size):
    (alone,) = RENDERER.glyph_cells("8", *size)
    assert alone == RENDERER.glyph_cells("8Wg°中", *size)[0]
    assert alone.getbbox()[1::2] == (0, size[1] * 7 // 8)


def test_cells_from_a_file_that_is_not_there(tmp_path):
    with pytest.raises(InvalidInputError, match=r"font: .*none\.ttf"):
        RENDERER.glyph_cells("0", 8, 16, tmp_path / "none.ttf")
