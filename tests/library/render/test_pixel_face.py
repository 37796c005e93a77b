from itertools import combinations
import string

from PIL import ImageChops
import pytest

from signlink.render.looks import Look, Width
from signlink.render.pixel_face import PIXEL_FACE
from signlink.render.typefaces import Phrase
from signlink.scene import Text

from .helpers import draw, first, ink, lines, lit, strokes

SENTENCE = "Gate 4 open - mind the step"
EVERYDAY = [
    SENTENCE,
    "Washing machine is finished",
    "Package delivered at door",
    "Someone is at the door",
    "Garage door left open",
    "Dishwasher needs emptying",
    "Take the bins out tonight",
    "Meeting in progress",
    "Back in 5 minutes",
    "Closed for lunch until 2",
    "Please wait to be seated",
    "Water leak in the basement",
    "Smoke detected in kitchen",
    "Happy birthday, Grandma!",
    "Next bus: 12 in 4 min",
    "Bedroom window is open",
    "Rain expected at 17:30",
    "NO PARKING BEYOND THIS GATE",
    "Waschmaschine ist fertig",
    "Дверь гаража открыта",
]


def span(first_code, last_code):
    return "".join(map(chr, range(first_code, last_code + 1)))


def test_the_face_is_narrow():
    assert ink(Text(SENTENCE, font="pixel"), 400, 8).width <= 120
    assert first(SENTENCE, 32, 8).width <= 120
    assert not draw(SENTENCE, 120, 8).scrolls


def test_everyday_messages_stand_still_on_a_small_panel():
    assert [words for words in EVERYDAY if draw(words, 64, 16).scrolls] == []


@pytest.mark.parametrize(
    "characters",
    [
        span(0x21, 0x7E),
        span(0xA1, 0xFF).replace("\xad", ""),
        span(0x100, 0x17E).translate(dict.fromkeys(map(ord, "ĲĳĿŀŉ"))) + "ȘșȚțẞ",
        span(0x391, 0x3A1) + span(0x3A3, 0x3CE) + "ΆΈΉΊΌΎΏΐ",
        span(0x400, 0x45F) + "Ґґ",
        span(0x5D0, 0x5EA),
        "€£¥¢₹₽₩₪₺₴₫฿ ←↑→↓↖↗↘↙↔↕ °µΩ²³₂‰±×÷½".replace(" ", ""),
    ],
    ids=["ascii", "latin-1", "latin-a", "greek", "cyrillic", "hebrew", "signs"],
)
def test_coverage(characters):
    assert [each for each in characters if not PIXEL_FACE.has(each)] == []


@pytest.mark.parametrize(
    "alphabet",
    [
        string.ascii_letters + string.digits + string.punctuation,
        span(0xC0, 0xFF) + string.ascii_letters,
        "ĄąĆćĘęŁłŃńÓóŚśŹźŻżČčĎďĚěŇňŘřŠšŤťŮůŽžŐőŰűĞğİıŞşĂă" + string.ascii_letters,
        span(0x391, 0x3A1) + span(0x3A3, 0x3CE),
        span(0x410, 0x44F) + "ЁёЄєЇї" + string.digits,
        span(0x5D0, 0x5EA),
    ],
    ids=["ascii", "west", "east", "greek", "cyrillic", "hebrew"],
)
@pytest.mark.parametrize(("font", "height"), [("pixel", 8), ("bold", 8), (None, 16)])
def test_no_two_letters_of_an_alphabet_look_the_same(alphabet, font, height):
    seen = {}
    for each in alphabet:
        image = first(Text(each, font=font), 24, height).tobytes()
        assert seen.setdefault(image, each) == each


@pytest.mark.parametrize("group", ["0O8B", "Il1"])
@pytest.mark.parametrize("width", Width)
def test_look_alikes_differ_by_three_leds_in_every_width(group, width):
    def shape(character):
        ((_, drawn),) = PIXEL_FACE.run(Phrase(character), Look(8, width)).shapes
        return drawn.image.crop((0, 0, 16, 8)).convert("RGB")

    for one, other in combinations(group, 2):
        assert lit(ImageChops.difference(shape(one), shape(other))) >= 3, one + other


@pytest.mark.parametrize("words", ["SMOKE", "Exit", "21.5°C", "ВЫХОД", "Free: 142"])
@pytest.mark.parametrize("height", [8, 12, 16, 24, 32, 48, 64])
def test_a_line_without_descenders_fills_seven_eighths(words, height):
    assert ink(words, height * 8, height).height >= height * 7 / 8 - (height > 16)


@pytest.mark.parametrize("words", ["Dinner is ready", "Smoke! Get out"])
def test_letters_get_narrower_before_they_get_lower(words):
    assert lines(first(words, 96, 16)) == 1
    assert ink(words, 96, 16).height >= 14


@pytest.mark.parametrize("height", [12, 16, 24, 32])
def test_strokes_are_two_leds_thick(height):
    image = first("HELLO 80", 400, height)
    assert min(strokes(image) | strokes(image.rotate(90, expand=True))) >= 2


def test_small_letters_are_bold_until_that_no_longer_fits():
    assert min(strokes(first("Smoke! Get out", 64, 16))) == 2
    assert min(strokes(first(SENTENCE, 64, 16))) == 1
    assert draw(Text(SENTENCE, font="bold"), 64, 16).scrolls


@pytest.mark.parametrize("height", [16, 24])
def test_an_accent_does_not_shorten_its_capital_where_there_is_room(height):
    image = first("ÖO", 64, height)
    left, right = image.crop((0, 0, 32, height)), image.crop((32, 0, 64, height))
    top = right.getbbox()[1]
    assert lines(left) == 2
    assert lit(left.crop((0, top, 32, height))) == lit(right)
