from itertools import combinations, product

from PIL import Image, ImageDraw, ImageOps
import pytest

from signlink.colors import Colors
from signlink.scene import Fit, Picture

from .helpers import (
    BLACK,
    BLUE,
    RED,
    WHITE,
    animation,
    colors,
    draw,
    file_of,
    first,
    lit,
)
from .test_pictures import CLEAR, artwork, halves, noise

PANELS = [{"colors": c, "shades": s} for c, s in product(Colors, [False, True])]
every_panel = pytest.mark.parametrize(
    "panel", PANELS, ids=lambda p: f"{p['colors']}-{p['shades']}"
)
BAR = 40, 120, 279, 199
ON_BAR, BESIDE_BAR = (8, 7), (8, 3)
TILES = ["#dc1414", "#ffaa00", "#1877f2", "#25d366", "#909090", "navy"]


def apart(one, other):
    return max(abs(a - b) for a, b in zip(one, other, strict=True)) >= 48


@every_panel
@pytest.mark.parametrize("kind", ["PNG", "JPEG"])
def test_a_flat_background_goes_dark(panel, kind):
    pairs = [(tile, "white") for tile in TILES]
    pairs += [("white", ink) for ink in ("black", "red", "navy", "#ffe060")]
    for background, symbol in (*pairs, ("yellow", "black")):
        logo = artwork(background, (BAR, symbol)).convert("RGB")
        image = first(file_of(logo, kind), 16, 16, **panel)
        bright = image.point(lambda level: 255 * (level > 64))
        assert (bright.getbbox(), lit(bright)) == ((2, 6, 14, 10), 48), background
        assert image.getpixel(BESIDE_BAR) == BLACK


@every_panel
@pytest.mark.parametrize("tile", TILES)
def test_a_symbol_stays_apart_from_its_round_tile(panel, tile):
    logo = Image.new("RGBA", (320, 320), CLEAR)
    ImageDraw.Draw(logo).ellipse((0, 0, 319, 319), tile)
    ImageDraw.Draw(logo).rectangle(BAR, "white")
    image = first(file_of(logo), 16, 16, **panel)
    assert apart(image.getpixel(ON_BAR), image.getpixel(BESIDE_BAR))
    assert image.getpixel((0, 0)) == BLACK


@every_panel
def test_a_symbol_stays_apart_from_a_gradient(panel):
    ramp = Image.linear_gradient("L").resize((320, 320))
    logo = ImageOps.colorize(ramp, "#c020c0", "#ff9000")
    ImageDraw.Draw(logo).rectangle(BAR, "white")
    image = first(file_of(logo), 16, 16, **panel)
    for beside in ((8, 5), (8, 10), (0, 7)):
        assert apart(image.getpixel(ON_BAR), image.getpixel(beside))


@every_panel
def test_any_two_colours_side_by_side_stay_apart(panel):
    inks = ["red", "lime", "blue", "yellow", "white", "orange", "cyan", "gray"]
    for pair in combinations(inks, 2):
        image = first(file_of(halves("RGB", *pair)), 16, 16, **panel)
        assert apart(image.getpixel((3, 8)), image.getpixel((12, 8))), pair


def test_parts_that_one_colour_must_both_show_get_a_seam():
    logo = artwork(CLEAR, ((20, 80, 179, 239), "red"), ((180, 80, 299, 239), "lime"))
    image = first(file_of(logo), 16, 16, colors=Colors.RED)
    assert image.getprojection()[0] == [0, *[1] * 7, 0, *[1] * 6, 0]


def test_separate_parts_get_different_colours_where_one_is_free():
    logo = artwork(CLEAR, ((0, 0, 99, 319), "blue"), ((200, 0, 319, 319), "lime"))
    assert len(colors(first(file_of(logo), 16, 16, colors=Colors.RED_GREEN))) == 3
    assert lit(first(file_of(logo), 16, 16, colors=Colors.RED)) == 11 * 16


def test_a_thin_line_on_white_is_lit():
    logo = artwork("white", ((20, 100, 299, 104), "black"), ((20, 20, 99, 59), "navy"))
    assert colors(first(file_of(logo), 16, 16)) == {WHITE, BLACK, BLUE}


def test_a_smoothed_edge_is_no_colour_of_its_own():
    logo = Image.new("RGBA", (320, 320), CLEAR)
    ImageDraw.Draw(logo).ellipse((0, 0, 319, 319), "#18bcf2")
    ImageDraw.Draw(logo).ellipse((90, 90, 229, 229), "white")
    small = logo.resize((12, 12), Image.Resampling.BILINEAR)
    assert colors(first(file_of(small), 12, 12)) == {BLACK, WHITE, (0, 255, 255)}


def test_every_frame_of_an_animation_loses_the_background():
    frames = [artwork("red", ((x, 40, x + 39, 79), "white")) for x in (40, 120)]
    drawing = draw(animation(frames, "PNG"), 16, 16, colors=Colors.RED)
    assert [lit(frame.image) for frame in drawing.frames] == [4, 4]


def test_a_bright_photo_is_no_solid_block():
    photo = noise((16, 16)).point(lambda level: 128 + level // 2).resize((64, 64))
    assert 64 < lit(first(file_of(photo), 16, 16, colors=Colors.RED)) < 192


def test_a_verbatim_picture_keeps_its_background():
    data = file_of(artwork("red", (BAR, "blue")).resize((16, 16), Image.Resampling.BOX))
    picture = Picture(data, Fit.CENTER, verbatim=True)
    assert colors(first(picture, 16, 16)) == {RED, BLUE}
    assert lit(first(picture, 16, 16, colors=Colors.RED)) == 256
