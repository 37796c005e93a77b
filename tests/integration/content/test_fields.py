"""Values as templates and people give them."""

from datetime import datetime, timedelta

from homeassistant.util import dt as dt_util
import probatio
import pytest

from custom_components.led_sign.content import fields
from custom_components.led_sign.content.schedules import SCHEDULE, is_due
from custom_components.led_sign.content.schema import SCENE_SCHEMA
from custom_components.led_sign.signlink.programs import Schedule
from custom_components.led_sign.signlink.scene import Text

from .conftest import parts


def test_durations():
    for typed, seconds in {
        "PT5M": 300,
        "P1DT1H30M": 91800,
        "pt0,5s": 0.5,
        "P2W": 1209600,
        "1h30": 5400,
        "1 h 05": 3900,
        "2m30": 150,
        "0,500 s": 0.5,
        "1:30": 5400,
    }.items():
        assert fields.duration(typed).total_seconds() == seconds, typed
    for typed in (
        "1,000 s",
        "1,000",
        "P1M",
        "P1Y",
        "P",
        "1h90",
        "1d30",
        "1h 1:30",
        "5s3",
    ):
        with pytest.raises(probatio.Invalid):
            fields.duration(typed)


def test_colors_with_fractions():
    for typed in (
        [255.0, 0.0, 0.0],
        "(255.0, 0.0, 0.0)",
        (254.6, 0.4, 0),
        "[ 255, 0, 0 ]",
    ):
        assert fields.color(typed) == (255, 0, 0)
    for typed in ([255.6, 0, 0], [-1.0, 0, 0], [float("nan"), 0, 0]):
        with pytest.raises(probatio.Invalid):
            fields.color(typed)


async def test_an_empty_style_field_means_the_default(add_sign):
    rig = await add_sign(options={"color": "green", "align": "left"})
    expected = Text("A", color=(0, 255, 0), align="left")
    for blank in (None, "", " ", []):
        style = dict.fromkeys(fields.STYLE_NAMES, blank)
        await rig.show("A", key="k", icon=blank, priority=blank, **style)
        assert parts(rig) == [expected]
        await rig.call("show", key="k", regions={"message": "A", "x": blank, **style})
        assert parts(rig) == [expected]


def test_every_mistake_is_named():
    region = {
        "entity": "no entity",
        "bar": "1,000",
        "chart": "1, two",
        "hours": 0,
        "min": "inf",
        "countdown": "tomorrow",
        "thresholds": [{"above": 1}, {"above": 2, "below": 1, "color": "red"}],
    }
    errors = fields.errors_of(SCENE_SCHEMA, {"chart": [1] * 10001, "regions": [region]})
    assert errors.keys() == {"chart"} | {
        f"regions.1.{name}"
        for name in (*list(region)[:-1], "thresholds.1.color", "thresholds.2")
    }
    good = fields.validate(SCENE_SCHEMA, {"bar": "1,5", "chart": "[1, unknown, 2.5]"})
    assert good == {"bar": 1.5, "chart": (1, None, 2.5)}


async def test_end_times(hass, monkeypatch):
    await hass.config.async_set_time_zone("Europe/Berlin")
    # The clocks go forward in the night that follows.
    now = datetime(2027, 3, 27, 18, tzinfo=dt_util.get_default_time_zone())
    monkeypatch.setattr(dt_util, "now", lambda: now)
    for typed, hours in {
        "7 pm": 1,
        "17:00:00": 22,
        "2027-03-27 20:00": 2,
        "2027-03-27T20:00:00Z": 3,
        now + timedelta(hours=4): 4,
    }.items():
        assert fields.end_time(typed).timestamp() - now.timestamp() == hours * 3600
    for typed in ("2027-03-27 17:00", "2027-13-01 10:00", "9999-01-01", 1020, "later"):
        with pytest.raises(probatio.Invalid):
            fields.end_time(typed)


async def test_a_message_ends_at_its_end_time(rig, advance):
    await rig.show("Lunch", until=(dt_util.now() + timedelta(hours=2)).isoformat())
    await advance(7100)
    assert rig.holds("Lunch")
    await advance(101)
    assert rig.plays_stored_program


def test_schedules():
    def due(when, **typed):
        return is_due(Schedule(**SCHEDULE(typed)), datetime.fromisoformat(when))

    friday_night = {"weekdays": "fri", "start_time": "22:00", "end_time": "02:00"}
    assert due("2027-01-01 22:00", **friday_night)
    assert due("2027-01-02 01:59", **friday_night)
    assert not due("2027-01-02 02:00", **friday_night)
    assert not due("2027-01-01 01:00", **friday_night)
    assert due("2027-01-01 23:59:59.5", weekdays="weekdays")
    assert not due("2027-01-01 17:00", start_time="9:00", end_time="17:00")
    assert not due("2027-01-01 08:59", start_time="9:00", end_time="17:00")
    assert due("2027-01-01 12:00", start_date="2027-01-01", end_date="2027-01-01")
    assert not due("2027-01-02 12:00", end_date="2027-01-01")
    with pytest.raises(probatio.Invalid):
        SCHEDULE({"weekdays": "t"})
