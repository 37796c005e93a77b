import unicodedata

from hypothesis import given, strategies as st
from PIL import Image, ImageDraw
import pytest
import regex

from signlink.render import Renderer, segments
from signlink.render.bitmaps import Ink
from signlink.scene import Align, Text, VerticalAlign

from .helpers import draw, first, ink, lines, lit, runs

SAMPLES = [
    "Åéîõüßłőčșğ ẾệỠữ gjpqy",
    "Ωμέγα ΐ Привет їґ",
    "שָׁלוֹם",
    "السَّلام پچگی ۱۲",
    "น้ำที่ปู่",
    "火災警報 こんにちはカナｶ。안녕",
    "°€£µ²→↗✓“”‘’–—…",
    "🔥⚠️🚨🔔🚪💧✅❌❤️👍🏽👨‍👩‍👧🏃‍♀️🇩🇪1️⃣",
    "नमस्ते Բարեւ 𝐁℃",
]


@pytest.mark.parametrize("height", [8, 16, 32, 64])
def test_every_listed_script_has_glyphs(height, caplog):
    for words in SAMPLES:
        assert lit(first(words, 2000, height))
    assert "No font has" not in caplog.text


@given(
    st.text("".join(SAMPLES), min_size=1, max_size=8),
    st.integers(5, 70),
    st.sampled_from(VerticalAlign),
)
def test_a_tight_region_holds_all_the_ink_of_a_roomy_one(words, size, valign):
    tight = ink(Text(words, size=size, valign=valign), 900, size)
    roomy = ink(Text(words, size=size), 900, size * 3)
    assert lit(tight) == lit(roomy)


@given(st.integers(1, 12), st.integers(0, 4), st.integers(-30, 10), st.integers(1, 30))
def test_a_shape_too_tall_for_its_line_keeps_its_top_and_bottom(
    above, below, top, high
):
    shape = Image.new("L", (3, high))
    ImageDraw.Draw(shape).line((1, 0, 1, high), 255)
    shape.putpixel((0, 0), 255)
    shape.putpixel((2, high - 1), 255)
    fitted = Ink(shape, 0, top, 4).within(above, below)
    assert -above <= fitted.top <= fitted.bottom <= below
    assert list(fitted.image.getprojection()[0]) == [1, 1, 1]


@pytest.mark.parametrize("height", [16, 32, 64])
@pytest.mark.parametrize(
    "letters", ["AÅÂẤẬ", "eêếềệ", ["น", "นี", "นี่", "นี้", "นู"], "gqyv", "بتثن"]
)
def test_outermost_marks_still_tell_letters_apart(letters, height):
    drawn = {first(letter, 80, height).tobytes() for letter in letters}
    assert len(drawn) == len(letters)


def test_marks_stack_clear_of_their_letter():
    assert lines(first("ที่", 64, 32)) == 3
    assert lines(first("x\u0323\u0304", 64, 32)) == 3
    assert first("x" + "\u0304" * 500, 64, 32) == first("x" + "\u0304" * 9, 64, 32)


@pytest.mark.parametrize("height", [8, 12, 16, 32, 64])
def test_arabic_is_joined(height):
    joined = first("جميل", 400, height)
    apart = first("\u200c".join("جميل"), 400, height)
    assert runs(joined.getprojection()[0]) == 1
    assert runs(apart.getprojection()[0]) == 4


@pytest.mark.parametrize("height", [16, 32])
def test_every_letter_that_joins_on_both_sides_does(height):
    # U+0678 is left out: its hamza is drawn apart from the letter.
    block = map(chr, [*range(0x620, 0x678), *range(0x679, 0x700), *range(0x750, 0x780)])
    letters = [c for c in block if regex.match(r"\p{Joining_Type=Dual_Joining}", c)]
    assert len(letters) > 130
    assert [
        unicodedata.name(letter)
        for letter in letters
        if runs(first(f"ه{letter}ه", 128, height).getprojection()[0]) != 1
    ] == []


@pytest.mark.parametrize("word", ["پێنج", "ښځه", "ٹھیک", "يېڭى", "ڪٿي"])
def test_words_of_kurdish_pashto_urdu_uyghur_and_sindhi_are_joined(word):
    assert runs(first(word, 128, 32).getprojection()[0]) == 1
    assert ink(word, 128, 32).width < ink("\u200c".join(word), 128, 32).width


def test_a_word_stays_joined_across_colours():
    image = first(Text("جم<color=yellow>يل", markup=True), 128, 32)
    assert runs(image.getprojection()[0]) == 1


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("אב 12.5% גד", "דג 12.5% בא"),
        ("ab אב גד cd", "ab דג בא cd"),
        ("אב ab 12", "ab 12 בא"),
        ("اب 10:30!", "!10:30 با"),
        ("ab (אב) 1", "ab (בא) 1"),
        ("אב ab (cd)", "ab (cd) בא"),
        ("א [(ב]", "]ב([ א"),
        ("אב \u2066-5°C\u2069 גד", "דג \u2069-5°C\u2066 בא"),
        ("a \u2067b אב!\u2069 1", "a \u2067!בא b\u2069 1"),
    ],
)
def test_reading_order(typed, shown):
    levels, _ = segments.levels(typed)
    assert "".join(segments.visual_order(typed, levels)) == shown


def test_hebrew_is_drawn_from_the_right_with_digits_in_order():
    def drawn(words):
        return ink(Text(words, align=Align.LEFT))

    assert drawn("ש (12)") == drawn("\u200e(12) \u200eש")
    assert drawn("ש 12") != drawn("\u200e21 \u200eש")
    assert draw("שלום " * 20).right_to_left
    assert not draw("hello שלום " * 20).right_to_left


@pytest.mark.parametrize("height", [8, 16, 32])
def test_an_isolate_keeps_a_temperature_in_order(height):
    image = first("שש \u2066-5°C\u2069", 256, height)
    assert image == first("\u200e-5°C \u200eשש", 256, height)


@pytest.mark.parametrize(
    "parts",
    [
        ["e\u0301", "x"],
        ["\u1112\u1161\u11ab", "\u1100"],
        ["🇩🇪", "🇫🇷"],
        ["👨\u200d👩\u200d👧", "👍🏽"],
        ["न", "म", "स्ते"],
        ["\u0600١", "น้ำ"],
    ],
)
def test_graphemes(parts):
    assert segments.graphemes("".join(parts)) == parts


def test_indic_letters_are_reordered_and_combined():
    # The vowel is typed after its consonant, and drawn before it.
    consonant, syllable = ink("ক", 64, 32), ink("কে", 64, 32)
    half = syllable.width - consonant.width // 2, 0, syllable.width, syllable.height
    end = consonant.width - consonant.width // 2, 0, *consonant.size
    assert syllable.crop(half) == consonant.crop(end)
    assert ink("क्ष", 64, 32).width < ink("क्\u200cष", 64, 32).width * 0.7


def test_digits_rise_to_the_arabic_baseline():
    assert first("ا7", 64, 32).getbbox()[3] == first("ا", 64, 32).getbbox()[3]


@pytest.mark.parametrize(
    ("fancy", "plain"),
    [("⚠️", "⚠"), ("👍🏽", "👍"), ("🏃‍♀️", "🏃"), ("🇩🇪", "DE"), ("1️⃣", "1"), ("𝐁", "B")],
)
def test_variants_draw_as_their_plain_form(fancy, plain):
    assert ink(fancy) == ink(plain)


def test_a_missing_glyph_is_a_box_and_one_log_line(caplog):
    renderer = Renderer()
    box = ink("\U00013000", renderer=renderer)
    draw("\U00013000 again \U00013000", 64, 32, renderer=renderer)
    assert lit(box) == 2 * (box.width + box.height) - 4
    assert len(caplog.messages) == 1
    assert "U+13000" in caplog.text
    draw("".join(map(chr, range(0x13001, 0x13015))), renderer=renderer)
    assert len(caplog.messages) == 2
    assert "and 12 more" in caplog.text


@pytest.mark.parametrize("height", [11, 12, 14, 16, 20, 24, 32])
def test_accented_letters_stand_on_the_baseline(height):
    def foot(letter):
        image = first(Text(f"H {letter}", size=height), height=height)
        left, _, right, _ = image.getbbox()
        middle = (left + right) // 2
        halves = (0, 0, middle, height), (middle, 0, image.width, height)
        capital, accented = (image.crop(half).getbbox()[3] for half in halves)
        return accented - capital

    assert [letter for letter in "éóźñäйÅ" if foot(letter)] == []


def test_a_mark_through_its_letter_adds_no_height():
    plain, struck = ink("o ո", height=32), ink("o\u0336 ո", height=32)
    assert struck.height == plain.height
    assert lit(struck) > lit(plain)
