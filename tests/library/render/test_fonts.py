from importlib.metadata import distribution
import os
import random

import pytest

from signlink.errors import InvalidInputError
from signlink.render import Renderer
from signlink.scene import Text

from .helpers import RENDERER, draw, first, ink, lit

ITALIC = distribution("manimgx-fonts").locate_file(
    "manimgx_fonts/NotoSans-Italic[wght].ttf"
)
HEBREW = ITALIC.with_name("NotoSansHebrew[wght].ttf")
PRIVATE = "\uf123"


def bdf(*characters, height=8):
    """Return a bitmap font whose every character is a solid block of 4 by 6."""
    header = (
        f"STARTFONT 2.1\nFONT block\nSIZE {height} 72 72\nFONTBOUNDINGBOX 4 6 0 0\n"
        f"STARTPROPERTIES 5\nPIXEL_SIZE {height}\nFONT_ASCENT {height}\n"
        'FONT_DESCENT 0\nCHARSET_REGISTRY "ISO10646"\nCHARSET_ENCODING "1"\n'
        f"ENDPROPERTIES\nCHARS {len(characters) + 1}\n"
        "STARTCHAR space\nENCODING 32\nSWIDTH 500 0\nDWIDTH 5 0\n"
        "BBX 1 1 0 0\nBITMAP\n00\nENDCHAR\n"
    )
    glyphs = "".join(
        f"STARTCHAR c{ord(c)}\nENCODING {ord(c)}\nSWIDTH 500 0\nDWIDTH 5 0\n"
        f"BBX 4 6 0 0\nBITMAP\n{'F0\n' * 6}ENDCHAR\n"
        for c in characters
    )
    return f"{header}{glyphs}ENDFONT\n".encode()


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
    assert lit(first(Text("H", font="pixel"), 64, 24)) == 9 * lit(first("H", 64, 8))
    assert first(Text("H", font="bold"), 64, 8) == first("H", 64, 8)


def test_a_font_added_later_fills_a_gap_and_can_be_replaced(folder, renderer):
    box = ink(PRIVATE, renderer=renderer)
    (folder / "block.bdf").write_bytes(bdf(PRIVATE))
    block = ink(PRIVATE, renderer=renderer)
    assert (block.size, lit(block)) == ((8, 12), 96)
    (folder / "block.bdf").write_bytes(bdf("A"))
    assert ink(PRIVATE, renderer=renderer) == box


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


def test_cells_from_a_file_that_is_not_there(tmp_path):
    with pytest.raises(InvalidInputError, match=r"font: .*none\.ttf"):
        RENDERER.glyph_cells("0", 8, 16, tmp_path / "none.ttf")
