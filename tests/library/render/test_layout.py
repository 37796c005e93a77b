from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

from hypothesis import given, strategies as st
import pytest

from signlink.colors import Colors
from signlink.effects import Effect
from signlink.errors import InvalidInputError
from signlink.model import Panel
from signlink.render import PAGE_SECONDS, Renderer, typesetter
from signlink.render.markup import parse
from signlink.scene import Align, Clock, DateOrder, Motion, Text, VerticalAlign

from .helpers import (
    BLACK,
    BLUE,
    GREEN,
    RED,
    RENDERER,
    colors,
    draw,
    first,
    ink,
    lines,
    lit,
)

LONG = "THE WASHER IS DONE AND THE DOOR IS STILL OPEN"


@pytest.mark.parametrize("words", ["", " ", "\n\n", "\x07", "\u200b"])
def test_empty_text_is_a_dark_region(words):
    (frame,) = draw(words, 64, 16).frames
    assert frame.image.size == (64, 16)
    assert colors(frame.image) == {BLACK}


def test_text_shrinks_then_wraps_then_scrolls():
    assert ink("WASHER", 36, 16).height < ink("WASHER", 128, 16).height
    assert lines(first("WASHER DONE", 64, 32)) == 2
    drawing = draw(LONG, 64, 16)
    (frame,) = drawing.frames
    assert drawing.scrolls
    assert lines(frame.image) == 1
    assert ink(LONG, 64, 16).height >= 10
    assert drawing.seconds(64, Motion(speed=1)) == (frame.image.width + 64) / 10


def test_chinese_wraps_without_spaces_but_scrolls_rather_than_turn_to_noise():
    assert not draw("火災警報火災警報", 64, 32).scrolls
    assert draw("火災警報火災警報", 64, 16).scrolls
    assert draw("เปิดไฟในโรงรถแล้ว", 64, 16).scrolls
    assert not draw("เปิดไฟในโรงรถแล้ว", 64, 32).scrolls


def test_a_scroll_effect_keeps_one_large_line():
    assert not draw("WASHER DONE", 64, 16).scrolls
    assert draw("WASHER DONE", 64, 16, effect=Effect.SCROLL_LEFT).scrolls
    assert not draw("HI", 64, 16, effect=Effect.SCROLL_LEFT).scrolls


def test_other_effects_make_pages_that_hold_every_word():
    drawing = draw(Text("AAA\nBBB\n\nCCC DDD", size=16), 48, 16, effect=Effect.DISSOLVE)
    assert [frame.image for frame in drawing.frames] == [
        first(letter * 3, 48, 16) for letter in "ABCD"
    ]
    assert drawing.seconds(48, Motion()) == 4 * PAGE_SECONDS


def test_pages_break_a_word_that_no_size_fits():
    frames = RENDERER.draw_pages(Text("H" * 30), 32, 8, Panel(32, 8)).frames
    assert {frame.image.size for frame in frames} == {(32, 8)}
    assert sum(lit(frame.image) for frame in frames) == 30 * lit(first("H", 4, 8))


@pytest.mark.parametrize(
    ("words", "effect"),
    [
        ("HHH " * 1000, None),
        ("HHH " * 1000, Effect.SCROLL_LEFT),
        ("HHH\n" * 1000, Effect.DRAW),
    ],
    ids=["unmoved", "ticker", "short lines"],
)
def test_the_longest_text_on_a_tall_panel_turns_pages(words, effect):
    drawing = draw(Text(words, size=8), 512, 192, effect=effect)
    assert not drawing.scrolls
    assert sum(lit(frame.image) for frame in drawing.frames) in {
        3000 * lit(first("H", width, 8)) for width in range(4, 12)
    }


def test_too_many_pages_are_refused_by_name():
    with pytest.raises(InvalidInputError, match="message: too long to fit 255 pages"):
        draw("word " * 800, 32, 8, effect=Effect.DRAW)


def test_alignment():
    def box(**style):
        return first(Text("H", size=8, **style), 64, 32).getbbox()

    assert box(align=Align.LEFT, valign=VerticalAlign.TOP)[:2] == (0, 0)
    assert box(align=Align.RIGHT, valign=VerticalAlign.BOTTOM)[2:] == (64, 31)
    assert box() == (29, 12, 35, 19)


def test_an_explicit_size_is_kept_unless_too_tall():
    assert ink(Text("H", size=8), 64, 64).height == 7
    assert draw(Text("WASHER", size=32), 64, 32).scrolls
    assert first(Text("Hg", size=500)) == first("Hg")
    assert first(Text("<size=99>Hg", markup=True)) == first("Hg")


def test_spans_of_two_sizes_share_a_baseline():
    image = first(Text("H<size=8><color=green>H", markup=True), 64, 32)
    red, green, _ = (channel.getbbox() for channel in image.split())
    assert red[3] == green[3]
    assert red[1] < green[1]


def test_a_title_has_its_own_line_if_there_is_room():
    assert first(Text("OPEN", title="DOOR"), 64, 32) == first("DOOR\nOPEN", 64, 32)
    assert first(Text("OPEN", title="DOOR"), 128, 8) == first("DOOR: OPEN", 128, 8)
    assert first(Text(LONG, title="DOOR:"), 32, 8) == first(f"DOOR: {LONG}", 32, 8)
    assert first(Text("", title="<p>", markup=True)) == first("<p>")


@pytest.mark.parametrize(
    "size", [(24, 8), (32, 8), (64, 16), (40, 16), (64, 32), (128, 32), (192, 64)]
)
@pytest.mark.parametrize(
    "pattern", ["{0}{1}.{0}", "{1},{0} ", "Free: {0}{1}", "น {0}{1}"]
)
def test_changing_digits_move_nothing(size, pattern):
    def unit(*digits):
        text = Text(f"{pattern.format(*digits)}<color=blue>°C", markup=True)
        return first(text, *size).getchannel("B").tobytes()

    assert len({unit(digit, digit * 7 % 10) for digit in range(10)}) == 1


def test_a_figure_space_holds_a_digits_place():
    padded, full = (first(f"{digit}5 %").crop((64, 0, 128, 16)) for digit in "\u20078")
    assert padded == full


@pytest.mark.parametrize("ending", ["\n", "\n \n", "\n\t\n\xa0", "\n\u200b"])
def test_blank_lines_at_the_end_change_nothing(ending):
    assert first(f"Bins{ending}") == first("Bins")
    assert parse(Text(f"Bins{ending}")) == parse(Text("Bins"))


def test_the_field_that_leaves_no_room_is_named():
    def field(text, width):
        with pytest.raises(InvalidInputError) as caught:
            RENDERER.draw_pages(text, width, 8, Panel(8, 8))
        return caught.value.field

    assert field(Text("MM", icon="mdi:square"), 8) == "icon"
    assert field(Text("MM", font="bold"), 6) == "font"
    assert field(Text("MM", icon="mdi:square", font="bold"), 2) == "message"


def test_a_size_gives_way_before_words_are_refused():
    for text in Text("MM", size=32), Text("<size=32>MM", markup=True):
        assert lit(RENDERER.draw_pages(text, 12, 32, Panel(8, 8)).frames[0].image)


def test_colour_is_one_that_the_panel_has():
    assert colors(first(Text("H", color=BLUE), colors=Colors.RED)) == {BLACK, RED}
    assert colors(first(Text("H", color=BLUE), colors=Colors.RED_GREEN)) == {
        BLACK,
        GREEN,
    }
    assert colors(first(Text("H", color=(9, 99, 0)), shades=True)) == {
        BLACK,
        (9, 99, 0),
    }


@given(
    st.text("Wi 1.\n火שبก🔥", max_size=25),
    st.integers(1, 70),
    st.integers(1, 40),
    st.sampled_from([None, "mdi:bell"]),
    st.sampled_from([None, Effect.SCROLL_LEFT, Effect.MOVE_LEFT]),
)
def test_any_region_gets_a_still_or_a_wider_strip(words, width, height, icon, effect):
    drawing = draw(Text(words, icon=icon), width, height, effect=effect)
    (frame,) = drawing.frames
    assert frame.image.height == height
    assert frame.image.width > width if drawing.scrolls else frame.image.width == width
    assert colors(frame.image) <= {BLACK, RED}


@given(st.text("Wi M火ש", max_size=25), st.integers(16, 90), st.sampled_from(Align))
def test_wrapping_loses_no_ink(words, width, align):
    text = Text(words, size=8, align=align, font="pixel")
    pages = draw(text, width, 24, effect=Effect.DRAW).frames
    assert sum(lit(page.image) for page in pages) == lit(first(text, 600, 8))


def test_a_region_must_have_a_size():
    with pytest.raises(InvalidInputError, match="width"):
        RENDERER.draw(Text("x"), 0, 8, Panel(8, 8))


@pytest.mark.parametrize(
    ("clock", "words"),
    [
        (Clock(), "17:05"),
        (Clock(hour_24=False, seconds=True), "05:05:09"),
        (Clock(date=True), "2026-03-04 17:05"),
        (Clock(date=True, time=False, size=32), "2026-03-04"),
        (Clock(date=True, date_order=DateOrder.DMY), "04/03/2026 17:05"),
        (Clock(date=True, time=False, date_order=DateOrder.MDY), "03/04/2026"),
        (Clock(weekday=True), "Wed 17:05"),
        (Clock(weekday=True, time=False), "Wed"),
    ],
)
def test_clock(clock, words):
    now = datetime(2026, 3, 4, 17, 5, 9)
    assert RENDERER.draw_clock(clock, now, 96, 32, Panel(96, 32)) == first(
        words, 96, 32
    )
    assert RENDERER.draw_clock(clock, now, 16, 8, Panel(16, 8)).size == (16, 8)


def test_threads_draw_the_same_while_the_cache_overflows(monkeypatch):
    texts = [f"{number} שלום 火災 🔥" for number in range(24)]
    expected = [first(words) for words in texts]
    monkeypatch.setattr(typesetter, "_CACHE_BYTES", 3000)
    renderer = Renderer()
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda t: first(t, renderer=renderer), texts)) == expected


@pytest.mark.parametrize("height", [16, 48])
def test_a_value_looks_the_same_whatever_was_drawn_before_it(height):
    for width in range(24, 140, 5):
        for words in "Lot 808 free", "Lot 111 free", "Lot iii free", "Lot 11 free":
            alone = first(words, width, height, renderer=Renderer())
            assert first(words, width, height) == alone, (words, width)
