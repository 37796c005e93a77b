from importlib.metadata import distribution
import json

import pytest

from signlink.errors import InvalidInputError
from signlink.render.icons import SYMBOL_ICONS, icon_mask
from signlink.scene import Text

from .helpers import GREEN, YELLOW, draw, first, ink, lit


def test_every_icon_of_home_assistants_picker_is_drawn():
    frontend = distribution("home-assistant-frontend")
    picker = frontend.locate_file("hass_frontend/static/mdi/iconList.json")
    names = [icon["name"] for icon in json.loads(picker.read_text())]
    assert len(names) > 7000
    assert [name for name in names if not icon_mask(f"mdi:{name}", 8).getbbox()] == []


@pytest.mark.parametrize("height", [7, 8, 16, 32, 64])
def test_an_icon_fills_the_height(height):
    assert height * 0.85 <= ink(Text("", icon="mdi:fire-station"), 99, height).height


@pytest.mark.parametrize(
    "name", ["MDI:Door-Open", " door_open ", "mdi: door open", "hass:door-open"]
)
def test_icons_as_people_type_them(name):
    assert lit(first(Text("", icon=name)))
    assert first(Text("", icon=name)) == first(Text("", icon="mdi:door-open"))


@pytest.mark.parametrize(
    ("name", "hint"), [("mdi:thermometr", "mean mdi:thermometer"), ("§§§", "such as")]
)
def test_an_unknown_icon_gets_a_suggestion(name, hint):
    with pytest.raises(InvalidInputError, match=f"icon: .*{hint}"):
        draw(Text("x", icon=name))


@pytest.mark.parametrize(("words", "side"), [("OK", 0), ("שש", 1)])
@pytest.mark.parametrize("repeats", [1, 30])
def test_an_icon_stands_apart_where_reading_starts(words, side, repeats):
    image = ink(Text(words * repeats, icon="mdi:square"), 64, 16)
    columns = bytes(image.getprojection()[0])[:: -1 if side else 1]
    assert columns.startswith(b"\1" * icon_mask("square", 16).width + bytes(4) + b"\1")


@pytest.mark.parametrize(
    "words", ["<color=green>Free <color=yellow>12", "<color=green>שש <color=yellow>ש"]
)
def test_an_icon_takes_the_colour_of_the_text_beside_it(words):
    image = first(Text(words, icon="mdi:square", markup=True))
    plain = first(Text(words, icon="mdi:square", markup=True, color=GREEN))
    assert (
        image
        == plain
        != first(
            Text(
                words.replace("green", "red"),
                icon="mdi:square",
                markup=True,
                color=YELLOW,
            )
        )
    )


def test_each_symbol_names_a_real_icon():
    drawn = {ink(symbol, 64, 32).tobytes() for symbol in SYMBOL_ICONS}
    assert len(drawn) == len(set(SYMBOL_ICONS.values()))
