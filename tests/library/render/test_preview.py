from datetime import datetime
from io import BytesIO
import random

from PIL import Image
import pytest

from signlink.colors import Colors
from signlink.effects import Effect
from signlink.model import Panel
from signlink.render import preview
from signlink.scene import Box, Clock, Motion, Picture, Region, Scene, Text

from .helpers import BLACK, RED, RENDERER, animation, colors, dot_frames, file_of, first

NOW = datetime(2026, 3, 4, 17, 5)
PANEL = Panel(64, 16, Colors.RGB)
LONG = "The washing machine has finished its cycle"


def screen(scene, seconds=0.0):
    return preview.screen(RENDERER, scene, PANEL, NOW, seconds)


def test_regions_are_drawn_in_their_boxes():
    image = screen(
        Scene(
            (Region(Text("A"), Box(0, 0, 20, 16)), Region(Clock(), Box(20, 8, 44, 8)))
        )
    )
    assert image.crop((0, 0, 20, 16)) == first("A", 20, 16)
    assert image.crop((20, 8, 64, 16)) == first("17:05", 44, 8)
    assert colors(screen(Scene())) == {BLACK}


def test_a_strip_moves_at_its_speed_and_comes_round():
    strip = first(LONG, 64, 16)
    assert screen(Scene.of(LONG)) == strip.crop((0, 0, 64, 16))
    assert screen(Scene.of(LONG), 1) == strip.crop((30, 0, 94, 16))
    again = (strip.width + 64) / 10
    assert screen(Scene.of(LONG, Motion(speed=1)), again) == screen(Scene.of(LONG))


def test_hebrew_starts_at_its_right_end():
    words = "שלום עולם " * 4
    strip = first(words, 64, 16)
    assert screen(Scene.of(words), 1) == strip.crop(
        (strip.width - 94, 0, strip.width - 30, 16)
    )


def test_only_a_continuous_effect_moves_text_that_fits():
    moving = Scene.of("Hi", Motion(Effect.CONTINUOUS_SCROLL_RIGHT))
    assert screen(moving, 0.1).getbbox()[0] == screen(moving).getbbox()[0] + 3
    assert screen(Scene.of("Hi"), 0.1) == screen(moving)


def test_pages_turn():
    scene = Scene.of(Text("AAAAAA BBBBBB", size=16), Motion(Effect.DISSOLVE))
    assert [screen(scene, seconds) for seconds in (2.9, 3, 6)] == [
        first(words, 64, 16) for words in ("AAAAAA", "BBBBBB", "AAAAAA")
    ]
    assert preview.pixels(RENDERER, scene, PANEL, NOW)[1] == [3000, 3000]


def test_dots_are_apart_and_unlit_ones_are_faint():
    image = Image.new("RGB", (2, 1))
    image.putpixel((0, 0), RED)
    dots = preview.led_dots(image)
    assert dots.size == (16, 8)
    assert [dots.getpixel((x, 3))[0] for x in (3, 7, 11)] == [255, 0, 28]
    assert preview.led_dots(Image.new("RGB", (4032, 16))).size == (4032, 16)


@pytest.mark.parametrize(("words", "kind"), [("Hi", "png"), (LONG, "gif")])
def test_the_preview_moves_when_the_scene_does(words, kind):
    data, content_type = preview.preview(RENDERER, Scene.of(words), PANEL, NOW)
    image = Image.open(BytesIO(data))
    assert content_type == image.get_format_mimetype() == f"image/{kind}"
    assert image.is_animated is (kind == "gif")
    expected = preview.led_dots(screen(Scene.of(words)))
    assert image.convert("RGB").tobytes() == expected.tobytes()


def test_pixels_stacks_the_frames_with_their_times():
    frames = dot_frames(3, (64, 16))
    scene = Scene.of(Picture(animation(frames, duration=[50, 200, 70])))
    data, times = preview.pixels(RENDERER, scene, PANEL, NOW)
    assert times == [50, 200, 70]
    assert Image.open(BytesIO(data)).tobytes() == b"".join(f.tobytes() for f in frames)
    assert preview.pixels(RENDERER, Scene.of("Hi"), PANEL, NOW)[1] == [0]


def test_pixels_covers_one_whole_pass():
    _, times = preview.pixels(RENDERER, Scene.of(LONG), PANEL, NOW)
    assert sum(times) == pytest.approx(
        (first(LONG, 64, 16).width + 64) / 30 * 1000, abs=20
    )


@pytest.mark.parametrize("make", [preview.preview, preview.pixels])
def test_a_film_over_the_byte_limit_loses_its_end(make, monkeypatch):
    rng = random.Random(0)
    frames = [Image.frombytes("RGB", (64, 16), rng.randbytes(3072)) for _ in range(20)]
    scene = Scene.of(Picture(animation(frames, "PNG")))
    panel = Panel(64, 16, Colors.RGB, shades=True)
    limit = len(make(RENDERER, scene, panel, NOW)[0]) // 3
    monkeypatch.setattr(preview, "_MOST_BYTES", limit)
    assert limit / 2 < len(make(RENDERER, scene, panel, NOW)[0]) <= limit


def test_flicker_is_lit_and_dark_in_turn():
    scene = Scene.of("Hi", Motion(Effect.FLICKER))
    assert [screen(scene, s) for s in (0, 0.6, 1)] == [
        screen(Scene.of("Hi")),
        screen(Scene()),
        screen(Scene.of("Hi")),
    ]
    assert preview.pixels(RENDERER, scene, PANEL, NOW)[1] == [500, 500]


@pytest.mark.parametrize(
    ("effect", "seconds", "rows"),
    [
        (Effect.CONTINUOUS_SCROLL_UP, 0.75, [4]),
        (Effect.CONTINUOUS_SCROLL_DOWN, 0.75, [12]),
        (Effect.CONTINUOUS_SCROLL_DOWN, 2.25, [4]),
        (Effect.SCROLL_UP, 2, [8]),
        (Effect.SCROLL_UP, 2.6, [5]),
        (Effect.MOVE_UP, 2.6, [8]),
    ],
)
def test_vertical_scrolling(effect, seconds, rows):
    line = Image.new("RGB", (64, 16))
    line.paste(RED, (0, 8, 64, 9))
    scene = Scene.of(Picture(file_of(line)), Motion(effect))
    lit_rows = screen(scene, seconds).getprojection()[1]
    assert [y for y, lit in enumerate(lit_rows) if lit] == rows
    times = preview.pixels(RENDERER, scene, PANEL, NOW)[1]
    assert sum(times) == (0 if effect is Effect.MOVE_UP else 3000)
