"""The values that all families share refuse what no card can take."""

from datetime import date, timedelta

import pytest

from signlink import (
    Colors,
    Effect,
    InvalidInputError,
    Item,
    Program,
    ProgramRegion,
    Schedule,
    Text,
)
from signlink.colors import parse_color, visible_color
from signlink.effects import parse_effect
from signlink.hosts import parse_host
from signlink.variables import TimerAction, TimerCommand

REGION = ProgramRegion((Item(Text("Open")),))


@pytest.mark.parametrize(
    ("field", "make"),
    [
        ("items", lambda: ProgramRegion(())),
        ("weekdays", lambda: Schedule(weekdays=frozenset())),
        ("end_date", lambda: Schedule(date(2027, 1, 2), date(2027, 1, 1))),
        ("start_date", lambda: Schedule(date(2100, 1, 1))),
        ("name", lambda: Program(" ", (REGION,))),
        ("regions", lambda: Program("Open", ())),
        ("countdown", lambda: TimerCommand(1, TimerAction.RESET, timedelta(days=50))),
        ("color", lambda: parse_color("300, 0, 0")),
        ("effect", lambda: parse_effect("wobble")),
        ("host", lambda: parse_host("192.0.2.300")),
        ("host", lambda: parse_host("two words")),
    ],
)
def test_a_refusal_names_the_field(field, make):
    with pytest.raises(InvalidInputError) as raised:
        make()
    assert raised.value.field == field


@pytest.mark.parametrize(
    "typed",
    [" Orange", "#FF8000", "ff8000", "255, 128, 0", "(255;128;0)", [255, 128, 0]],
)
def test_colors_as_people_type_them(typed):
    assert parse_color(typed) == (255, 128, 0)


@pytest.mark.parametrize("colors", Colors)
@pytest.mark.parametrize("shades", [False, True])
def test_no_color_is_invisible(colors, shades):
    for color in ((0, 0, 255), (0, 90, 0), (1, 1, 1), (255, 0, 255)):
        assert any(visible_color(color, colors, shades=shades))


@pytest.mark.parametrize("typed", ["Scroll to left", "SCROLL-LEFT", "scroll"])
def test_effects_as_people_type_them(typed):
    assert parse_effect(typed) is Effect.SCROLL_LEFT


def test_hosts_as_people_paste_them():
    assert parse_host(" HTTP://192.000.002.007:5200/ ") == ("192.0.2.7", 5200)
    assert parse_host("Sign.lan.") == ("sign.lan", None)
