from itertools import pairwise

import pytest

from signlink.model import Panel
from signlink.render.breaks import word_starts
from signlink.scene import Text

from .helpers import RENDERER, first


@pytest.mark.parametrize(
    "marked",
    [
        "one |two-|three |-5 |.5",
        "火|災。|火|「火」|25度",
        "안녕 |น|เนะ|น",
        "a\xa0b |c",
        "It |is |21.5 °C |and |40 % |now",
        "Soup |4.50 € |or |€ 5 |or |CHF 6 |for |2 |people",
        "Back |in |5 min |with |3 kWh |at |5 pm",
        "5 |men |4 |and |2 |more",
        "Bonjour ! |« Oui » |ça |va ?",
        "Er |sagt |»ja« |und |„nein“ |(oder ) |so ...",
        "Gate |4 - |open",
        "👨‍👩‍👧|🔥",
    ],
)
def test_where_a_line_may_begin(marked):
    text = marked.replace("|", "")
    cuts = pairwise([0, *word_starts(text), len(text)])
    assert "|".join(text[start:end] for start, end in cuts) == marked


@pytest.mark.parametrize(
    ("rows", "size"),
    [
        ("Smoke!\nGet out", (64, 16)),
        ("Smoke!\nGet out", (64, 32)),
        ("Closed\nfor lunch", (64, 16)),
        ("Today's soup\nis now 4 €", (80, 16)),
        ("Tea\n3.50 €", (40, 16)),
    ],
)
def test_rows_are_even(rows, size):
    assert first(rows.replace("\n", " "), *size) == first(rows, *size)


def pages(words, width, height=8, **style):
    drawing = RENDERER.draw_pages(Text(words, **style), width, height, Panel(8, 8))
    return [frame.image for frame in drawing.frames]


def test_a_word_that_must_be_split_keeps_its_punctuation_and_its_number():
    style = {"font": "pixel"}
    assert pages("MMMM!", 23, **style) == pages("MMM\nM!", 23, **style)
    assert pages("12 kWh", 19, **style) == pages("12\nkWh", 19, **style)


def test_a_long_word_gets_smaller_before_it_is_split():
    (page,) = pages("Congratulations", 64, 16, size=16)
    assert page == first("Congratulations", 64, 16)


def test_pages_have_large_letters_only_while_they_stay_few():
    assert len(pages("Evacuate immediately by the north stairs now", 64, 16)) <= 3
    large = pages("MAXIMUM\nMOMENTUM\nMINIMUM", 68, 16)
    assert [page.getbbox()[1::2] for page in large] == [(1, 15)] * 3
