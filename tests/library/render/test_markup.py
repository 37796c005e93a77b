import unicodedata

from hypothesis import given, strategies as st
import pytest

from signlink.errors import InvalidInputError
from signlink.render.markup import Line, Span, escape, parse, plain_text
from signlink.scene import Align, Text

from .helpers import BLUE, GREEN, RED, draw

PIECES = st.sampled_from(
    [
        *"<>=/&;# \n\r\t\0a9é\u0301ש中",
        *(
            "<p>",
            "<P>",
            "<size=",
            "<color=",
            "<align=",
            "<font=",
            "</color>",
            "</size>",
        ),
        *("red>", "16>", "0>", "right>", "pixel>", "&lt;", "&amp;", "\ud800"),
    ]
)
SOUP = st.lists(PIECES | st.characters(), max_size=30).map("".join)


def marked(words):
    return parse(Text(words, markup=True))


def test_tags_style_what_follows_in_any_case():
    assert marked("a<COLOR=#00FF00><Size=8>b<p><align=Right><font=3>c") == (
        Line((Span("a", RED, None, None), Span("b", GREEN, 8, None)), Align.CENTER),
        Line((Span("c", GREEN, 8, "3"),), Align.RIGHT),
    )


def test_a_closing_tag_returns_to_the_style_of_the_message():
    (line,) = parse(Text('<color="blue">a</color>b', markup=True, color=GREEN))
    assert [span.color for span in line.spans] == [BLUE, GREEN]


@pytest.mark.parametrize(
    "words",
    [
        *("<b>x</b>", "<size>", "<size=big>", "<size=0>", "<size=513>", "<color=nope>"),
        *("<align=up>", "<font= >", "<color=red", "1 < 2 > 0", "R&D", "&copy;", "<p"),
    ],
)
def test_unknown_and_malformed_tags_stay_text(words):
    assert marked(words) == parse(Text(words))
    assert plain_text(Text(words, markup=True)) == words


def test_tags_are_text_without_markup_and_in_titles():
    assert plain_text(Text("<p>&lt;")) == "<p>&lt;"
    assert plain_text(Text("<size=8>b", title="<p>", markup=True)) == "<p>: b"
    assert plain_text(Text("", title="Only")) == "Only"


def test_input_as_people_paste_it():
    assert plain_text(Text("\ufeffa\tb\x07\r\ne\u0301\n\n")) == "a b\né"
    assert parse(Text("")) == (Line((), Align.CENTER),)


@given(SOUP)
def test_escaped_words_are_never_obeyed(words):
    assert marked(escape(words)) == parse(Text(words))


@given(SOUP)
def test_spans_are_clean(words):
    for span in (span for line in marked(words) for span in line.spans):
        assert span.text
        assert unicodedata.is_normalized("NFC", span.text)
        assert not {"Cc", "Cs"} & set(map(unicodedata.category, span.text))


@given(SOUP, SOUP)
def test_any_markup_draws_unless_it_names_an_unknown_font(words, title):
    try:
        drawing = draw(Text(words, title, markup=True), 48, 16)
    except InvalidInputError as error:
        field = error.field
        assert field == "font"
    else:
        assert drawing.frames[0].image.height == 16


def test_tags_do_not_count_toward_the_limit():
    tagged = "<color=green>&lt;" * 3000 + "x" * 1000
    assert len(plain_text(Text(tagged, markup=True))) == 4000
    for text, title, markup in (
        (f"{tagged}x", "", True),
        (tagged, "x", True),
        (tagged, "", False),
        ("<color=none at all>" * 300, "", True),
    ):
        with pytest.raises(InvalidInputError, match=r"message: .* limit of 4000"):
            Text(text, title=title, markup=markup)
    with pytest.raises(InvalidInputError, match="with the tags is over the limit"):
        Text("<p>" * 30_000, markup=True)
