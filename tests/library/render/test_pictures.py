from itertools import product
import random
import subprocess

from hypothesis import given, strategies as st
from PIL import Image, ImageDraw, ImageOps
import pytest

from signlink.colors import Colors
from signlink.errors import InvalidInputError
from signlink.model import Panel
from signlink.scene import Fit, Motion, Picture

from .helpers import (
    BLACK,
    BLUE,
    GREEN,
    RED,
    RENDERER,
    WHITE,
    YELLOW,
    animation,
    colors,
    dot_frames,
    draw,
    file_of,
    first,
    lit,
)

CLEAR = (0, 0, 0, 0)


def halves(mode, dark, light):
    image = Image.new(mode, (16, 16), dark)
    image.paste(Image.new(mode, (8, 16), light), (8, 0))
    return image


def artwork(background, *shapes):
    image = Image.new("RGBA", (320, 320), background)
    for box, color in shapes:
        ImageDraw.Draw(image).rectangle(box, color)
    return image


def noise(size):
    return Image.frombytes(
        "RGB", size, random.Random(0).randbytes(size[0] * size[1] * 3)
    )


@pytest.mark.parametrize(
    ("mode", "dark", "light", "kind"),
    [
        ("1", 0, 1, "PNG"),
        ("L", 10, 240, "JPEG"),
        ("LA", (255, 0), (255, 255), "PNG"),
        ("RGBA", (255, 255, 255, 0), "white", "WEBP"),
        ("RGB", "black", "white", "BMP"),
        ("RGB", "black", "white", "ICO"),
        ("I;16", 3000, 60000, "PNG"),
        ("I;16B", 3000, 60000, "TIFF"),
        ("I", 3000, 2_000_000, "TIFF"),
        ("F", 0.1, 0.9, "TIFF"),
        ("F", 10.0, 250.0, "TIFF"),
        ("CMYK", (0, 0, 0, 255), (0, 0, 0, 0), "JPEG"),
        ("YCbCr", (0, 128, 128), (255, 128, 128), "IM"),
        ("LAB", (0, 128, 128), (255, 128, 128), "TIFF"),
    ],
)
def test_every_mode(mode, dark, light, kind):
    image = first(file_of(halves(mode, dark, light), kind), 16, 16)
    assert image.tobytes() == halves("RGB", BLACK, WHITE).tobytes()


@pytest.mark.parametrize("orientation", range(1, 9))
def test_exif_orientation(orientation):
    image = Image.new("RGB", (4, 2))
    image.putpixel((0, 0), RED)
    image.getexif()[0x0112] = orientation
    upright = ImageOps.exif_transpose(image)
    data = file_of(image, exif=image.getexif())
    assert first(data, *upright.size).tobytes() == upright.tobytes()


def test_damaged_exif_is_passed_over():
    data = file_of(Image.new("RGB", (4, 4), RED), exif=b"Exif\0\0nonsense")
    assert colors(first(data, 4, 4)) == {RED}


@pytest.mark.parametrize(
    ("fit", "box", "count"),
    [
        (Fit.CENTER, (14, 6, 16, 10), 8),
        (Fit.ZOOM, (8, 0, 16, 16), 128),
        (Fit.STRETCH, (0, 0, 16, 16), 256),
        (Fit.TILE, (0, 0, 30, 16), 256),
    ],
)
def test_fits(fit, box, count):
    image = Image.new("RGB", (4, 4))
    image.paste(RED, (0, 0, 2, 4))
    drawn = first(Picture(file_of(image), fit), 32, 16)
    assert (drawn.getbbox(), lit(drawn)) == (box, count)


def test_centre_crops_and_a_sliver_stays_visible():
    data = file_of(halves("RGB", RED, BLUE))
    assert colors(first(Picture(data, Fit.CENTER), 2, 2)) == {RED, BLUE}
    assert lit(first(file_of(Image.new("RGB", (900, 1), RED)), 16, 16)) == 16


def test_a_large_transparent_gif_on_a_small_panel():
    face = artwork(
        CLEAR, ((40, 40, 279, 279), "yellow"), ((100, 100, 139, 139), "black")
    )
    expected = Image.new("RGB", (64, 16))
    expected.paste(YELLOW, (26, 2, 38, 14))
    expected.paste(BLACK, (29, 5, 31, 7))
    assert first(file_of(face, "GIF"), 64, 16) == expected


@pytest.mark.parametrize(
    ("color", "shown"), [("black", WHITE), ("#222", WHITE), ("#000040", BLUE)]
)
@pytest.mark.parametrize("thickness", [4, 40])
def test_dark_artwork_on_nothing_is_lit(color, shown, thickness):
    data = file_of(artwork(CLEAR, ((0, 100, 319, 99 + thickness), color)))
    assert colors(first(data, 16, 16)) == {BLACK, shown}


def test_a_black_name_beside_a_logo_is_lit():
    logo = artwork(CLEAR, ((0, 0, 199, 319), "red"), ((240, 100, 319, 199), "black"))
    assert colors(first(file_of(logo), 16, 16)) == {BLACK, RED, WHITE}


def test_a_black_picture_stays_black():
    assert not lit(first(file_of(Image.new("RGB", (8, 8), (3, 3, 3)))))
    assert not lit(first(file_of(Image.new("RGBA", (8, 8), CLEAR))))


@pytest.mark.parametrize(("leds", "shades"), list(product(Colors, [False, True])))
def test_a_plain_picture_gets_the_colour_that_text_gets(leds, shades):
    for color in product([0, 90, 255], repeat=3):
        data = file_of(Image.new("RGB", (1, 1), color))
        expected = Panel(1, 1, leds, shades=shades).visible(color)
        assert colors(first(data, 1, 1, colors=leds, shades=shades)) == {expected}


def test_dither_keeps_the_mean_brightness():
    data = file_of(Image.new("L", (32, 32), 64))
    image = first(Picture(data, dither=True), 32, 32, colors=Colors.RED)
    assert colors(image) == {BLACK, RED}
    assert lit(image) == pytest.approx(256, abs=20)


@pytest.mark.parametrize(
    ("kind", "options"), [("GIF", {}), ("PNG", {}), ("WEBP", {"lossless": True})]
)
def test_animations(kind, options):
    frames = dot_frames(3)
    drawing = draw(animation(frames, kind, duration=[50, 200, 10], **options), 16, 16)
    assert [frame.image for frame in drawing.frames] == frames
    assert [frame.seconds for frame in drawing.frames] == [0.05, 0.2, 0.1]
    assert drawing.seconds(16, Motion()) == pytest.approx(0.35)


@pytest.mark.parametrize(("disposal", "counts"), [(1, [1, 2, 3]), (2, [1, 1, 1])])
def test_gif_disposal(disposal, counts):
    frames = [Image.new("P", (4, 1)) for _ in range(3)]
    for x, frame in enumerate(frames):
        frame.putpalette([*GREEN, *RED])
        frame.putpixel((x, 0), 1)
    data = animation(frames, disposal=disposal, transparency=0, optimize=False)
    assert [lit(frame.image) for frame in draw(data, 4, 1).frames] == counts


def test_posters_pages_and_repeats_are_not_frames():
    assert len(draw(animation(dot_frames(3), "PNG", default_image=True)).frames) == 2
    assert len(draw(animation(dot_frames(3), "TIFF")).frames) == 1
    alike = [Image.new("RGB", (4, 4), (level, 0, 0)) for level in (250, 255)]
    assert [frame.seconds for frame in draw(animation(alike)).frames] == [0]


@pytest.mark.parametrize(("leds", "shades"), list(product(Colors, [False, True])))
@pytest.mark.parametrize("count", [1, 3])
def test_a_shrunk_picture_draws_the_same(leds, shades, count):
    frames = [noise((90, 60)).rotate(40 * number) for number in range(count)]
    picture = Picture(animation(frames, "PNG", duration=70), dither=True)
    small = RENDERER.shrink(picture, 32, 16, Panel(32, 16, leds, shades=shades))
    assert len(small.data) < len(picture.data) / 5
    panel = {"colors": leds, "shades": shades}
    assert draw(small, 32, 16, **panel) == draw(picture, 32, 16, **panel)


def test_a_small_file_is_kept_as_it_is():
    picture = Picture(file_of(Image.new("1", (1, 1), 1)))
    assert RENDERER.shrink(picture, 64, 16, Panel(64, 16)) is picture


def test_postscript_starts_no_program(monkeypatch):
    started = []
    monkeypatch.setattr(subprocess, "Popen", lambda *args, **_: started.append(args))
    with pytest.raises(InvalidInputError, match="image: the file is not a picture"):
        draw(file_of(Image.new("RGB", (4, 4)), "EPS"))
    assert not started


SEEDS = [
    *(animation(dot_frames(3), kind) for kind in ("GIF", "PNG", "WEBP", "TIFF")),
    *(file_of(noise((16, 16)), kind) for kind in ("JPEG", "BMP", "ICO", "PPM", "TGA")),
]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", SEEDS, ids=range(len(SEEDS)))
@given(
    changes=st.lists(st.tuples(st.integers(0, 999), st.integers(0, 255)), max_size=4),
    length=st.none() | st.integers(0, 300),
)
def test_damaged_files_draw_or_are_refused(seed, changes, length):
    data = bytearray(seed)
    for at, value in changes:
        data[at % len(data)] = value
    try:
        outcome = first(bytes(data[:length]), 16, 8).size
    except InvalidInputError as error:
        outcome = error.field
    assert outcome in {(16, 8), "image"}
