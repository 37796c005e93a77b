"""Entities as Home Assistant shows them."""

from datetime import datetime, timedelta

from homeassistant.exceptions import ServiceValidationError, Unauthorized
from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util
import pytest

from custom_components.led_sign.content import formats
from custom_components.led_sign.signlink.render.preview import screen
from custom_components.led_sign.signlink.scene import DateOrder, Picture, Text

from ..flows.forms import page
from ..rig import FAMILIES
from .conftest import lit, parts, said

CELSIUS = {"unit_of_measurement": "°C", "device_class": "temperature"}
FREE = {
    "entity": "sensor.free",
    "message": "Free:",
    "icon": "mdi:arrow-right",
    "color": "green",
    "thresholds": [{"below": 1, "color": "red"}],
}


@pytest.fixture
def value_of(hass, rig):
    """Return a function that gives the words and the icon of a state."""

    async def show(entity_id, state, attributes=None, **data):
        hass.states.async_set(entity_id, state, attributes)
        await rig.show("{value}", entity=entity_id, key="k", **data)
        [text] = parts(rig)
        return text.text, text.icon

    return show


async def test_states(value_of):
    battery = {"device_class": "battery", "unit_of_measurement": "%"}
    for given, words, icon in [
        (("sensor.a", "142.0"), "142", "mdi:eye"),
        (("sensor.a", "21.50", CELSIUS), "21.50 °C", "mdi:thermometer"),
        (("sensor.a", "21.3333333", CELSIUS), "21.333 °C", "mdi:thermometer"),
        (("sensor.a", "-0.0", CELSIUS), "0 °C", "mdi:thermometer"),
        (("sensor.a", "007", {"icon": "mdi:star"}), "007", "mdi:star"),
        (("sensor.a", "1.10", {"icon": "hue:bulb"}), "1.10", "mdi:eye"),
        (("sensor.a", "34", battery), "34%", "mdi:battery-30"),
        (
            ("sensor.a", "3", {"device_class": "monetary", "unit_of_measurement": "€"}),
            "3.00 €",
            "mdi:cash",
        ),
        (("sensor.a", "unavailable", CELSIUS), "--", "mdi:thermometer"),
        (("binary_sensor.a", "on", {"device_class": "door"}), "Open", "mdi:door-open"),
        (("person.a", "not_home"), "Away", "mdi:account-arrow-right"),
        (("input_number.a", "5.0"), "5", "mdi:ray-vertex"),
        (("made_up.a", "odd"), "odd", None),
        (
            ("weather.a", "rainy", {"temperature": 12.0, "temperature_unit": "°F"}),
            "12 °F",
            "mdi:weather-rainy",
        ),
        (("timer.a", "paused", {"remaining": "0:04:05"}), "4:05", "mdi:timer-outline"),
        (("timer.a", "idle"), "Idle", "mdi:timer-outline"),
        (("media_player.a", "off"), "Off", "mdi:cast-off"),
    ]:
        assert await value_of(*given) == (words, icon), given


async def test_attributes(value_of):
    attributes = {
        "current_temperature": 20.0,
        "hvac_action": "heating",
        "brightness": 128,
        "hvac_modes": ["a", "b"],
        "wind_speed": 3.25,
        "wind_speed_unit": "m/s",
    }
    for name, words in {
        "current_temperature": "20 °C",
        "hvac_action": "Heating",
        "brightness": "50%",
        "hvac_modes": "a, b",
        "wind_speed": "3.25 m/s",
        "absent": "--",
    }.items():
        assert (await value_of("climate.a", "heat", attributes, attribute=name))[
            0
        ] == words


async def test_the_registry_gives_precision_words_and_icon(hass, value_of):
    registry = er.async_get(hass)
    entity_id = registry.async_get_or_create("sensor", "test", "a").entity_id
    options = {"suggested_display_precision": 2, "display_precision": 0}
    registry.async_update_entity_options(entity_id, "sensor", options)
    assert (await value_of(entity_id, "21.6", CELSIUS))[0] == "22 °C"
    moon = registry.async_get_or_create("sensor", "moon", "a", translation_key="phase")
    assert await value_of(moon.entity_id, "full_moon") == ("Full moon", "mdi:moon-full")


async def test_the_homes_language(hass, value_of):
    hass.config.language, hass.config.country = "de", "DE"
    door = await value_of("binary_sensor.a", "off", {"device_class": "door"})
    assert door[0] == "Geschlossen"
    assert (await value_of("sensor.a", "3.5", {"unit_of_measurement": "%"}))[
        0
    ] == "3,5 %"


async def test_dates_follow_the_home(hass, rig):
    moment = datetime(2001, 2, 3, 16, 5, tzinfo=dt_util.get_default_time_zone())
    for language, country, order, words in [
        ("en", None, DateOrder.YMD, "2001-02-03 16:05"),
        ("fr", None, DateOrder.DMY, "3/2/2001 16:05"),
        ("en", "GB", DateOrder.DMY, "3/2/2001 16:05"),
        ("es", "US", DateOrder.MDY, "2/3/2001 4:05 PM"),
    ]:
        hass.config.language, hass.config.country = language, country
        await rig.call("show", clock="weekday_date", key="k")
        [clock] = parts(rig)
        assert (clock.date_order, clock.weekday) == (order, True)
        assert formats.moment(hass, moment) == words


def test_spans_and_when_they_change():
    assert formats.span(4.25) == ("0:05", 0.25)
    assert formats.span(3600 + 90) == ("1h 01m", 31)
    assert formats.span(86400 * 3 + 7200) == ("3d 2h", 1)
    assert formats.span(-5) == ("0:00", float("inf"))
    assert formats.span(61.25, rising=True) == ("1:01", 0.75)


async def test_an_entity_is_never_markup(hass, rig):
    hass.states.async_set("sensor.a", "<p>&lt;", {"friendly_name": "<p>A"})
    await rig.show("<color=green>Is", entity="sensor.a", markup=True, key="k")
    assert said(rig) == "Is <p>&lt;"
    await rig.call("show", entity="sensor.a", markup=True, key="k")
    assert said(rig) == "<p>A <p>&lt;"


async def test_reading_takes_permission(hass, rig, as_guest):
    hass.states.async_set("sensor.public", "1")
    hass.states.async_set("sensor.private", "2")
    await as_guest(entity="sensor.public")
    with pytest.raises(Unauthorized):
        await as_guest(regions=[{"entity": "sensor.private", "bar": True}])
    assert said(rig) == "public 1"


async def test_fields_that_do_not_go_together(hass, rig):
    hass.states.async_set("sensor.a", "1")
    for data, field in [
        ({"entity": "sensor.typo"}, "entity"),
        ({"entity": "sensor.a", "clock": True}, "clock"),
        ({"entity": "sensor.a", "bar": True, "chart": True}, "bar"),
        ({"message": "a", "attribute": "b"}, "attribute"),
        ({"bar": 1, "min": 5, "max": 5}, "max"),
        ({"bar": 1, "min": 500}, "bar"),
    ]:
        with pytest.raises(ServiceValidationError, match=f"field {field}"):
            await rig.call("show", **data)


@pytest.mark.parametrize(
    ("size", "texts"),
    [
        ((32, 8), ["21 °C"]),
        ((32, 16), ["Out", "21 °C"]),
        ((64, 16), ["", "Out", "21 °C"]),
        ((128, 16), ["Out", "21 °C"]),
        ((64, 32), ["Out", "21 °C"]),
        ((128, 32), ["", "Out", "21 °C"]),
    ],
)
async def test_the_layout_adapts(hass, add_sign, size, texts):
    rig = await add_sign(size=size)
    hass.states.async_set("sensor.a", "21.0", CELSIUS | {"friendly_name": "Out"})
    assert (await rig.call("show", entity="sensor.a"))["warnings"] == []
    assert [part.text for part in parts(rig)] == texts
    icons = [part.icon for part in parts(rig) if part.icon]
    assert icons == (["mdi:thermometer"] if size[0] > 32 else [])


async def test_a_long_name_goes_above_its_value_on_a_wide_panel(hass, add_sign):
    rig = await add_sign(size=(96, 16))
    hass.states.async_set("sensor.a", "21", CELSIUS)
    await rig.call("show", entity="sensor.a", title="Guest room temperature")
    name, value = (region.box for region in rig.led.board.scene.regions[-2:])
    assert (name.x, name.y, value.x, value.y) == (18, 0, 18, 8)


async def test_a_value_stands_still_on_a_narrow_panel(hass, add_sign):
    rig = await add_sign(size=(32, 16))
    hass.states.async_set("sensor.a", "21", CELSIUS)
    hass.states.async_set("weather.home", "sunny", {"temperature": 12})
    for data, icon in (
        ({"entity": "sensor.a", "message": "Out"}, None),
        ({"entity": "weather.home"}, "mdi:weather-sunny"),
    ):
        await rig.call("show", key="k", **data)
        assert ([p.icon for p in parts(rig)], rig.led.board.showing.pass_time) == (
            [icon],
            0,
        )


@pytest.mark.parametrize("family", FAMILIES)
async def test_a_page_sends_only_the_value_again(hass, add_sign, advance, family):
    hass.states.async_set("sensor.a", "21", CELSIUS)
    rig = await add_sign(family, subentries=[page(entity="sensor.a", title="Out")])
    before = list(rig.card.windows)
    hass.states.async_set("sensor.a", "22", CELSIUS)
    await advance(1.01)
    assert said(rig) == "Out 22 °C"
    changed = [old != new for old, new in zip(before, rig.card.windows, strict=True)]
    assert changed == [False, False, True]


@pytest.mark.parametrize("family", FAMILIES)
async def test_free_spaces_turn_red(hass, add_sign, advance, family):
    rig = await add_sign(family, subentries=[page(**FREE)])
    for state, words, color in [
        ("142.0", "Free: 142", "green"),
        ("0", "Free: 0", "red"),
        ("unknown", "Free: --", "green"),
    ]:
        hass.states.async_set("sensor.free", state)
        await advance(1.01)
        assert (said(rig), lit(rig.card.screen())) == (words, {color})


async def test_a_player_hides_while_idle(hass, add_sign, advance, site):
    rig = await add_sign(subentries=[page(entity="media_player.a")])
    song = {"media_title": "Song", "media_artist": "Band"}
    cover = {"entity_picture": f"{site.root}/open/a.png"}
    for attributes, first in ((song, Text), (song | cover, Picture)):
        hass.states.async_set("media_player.a", "playing", attributes)
        await advance(1.01)
        assert (said(rig), type(parts(rig)[0])) == ("Song Band", first)
    await rig.show("Now:", entity="media_player.a", duration=1)
    assert said(rig) == "Now: Song - Band"
    hass.states.async_set("media_player.a", "idle", song)
    await advance(1.01)
    assert rig.plays_stored_program


async def test_a_calendar_gives_its_next_event(hass, add_sign, advance):
    rig = await add_sign(subentries=[page(entity="calendar.a")])
    event = {"message": "Dentist", "start_time": "2099-02-03 16:05:00"}
    for attributes, words in (
        (event, "2099-02-03 16:05 Dentist"),
        (event | {"all_day": True}, "2099-02-03 Dentist"),
    ):
        hass.states.async_set("calendar.a", "off", attributes)
        await advance(1.01)
        assert said(rig) == words
    hass.states.async_set("calendar.a", "off")
    await advance(1.01)
    assert rig.plays_stored_program


@pytest.mark.parametrize("kind", ["timer", "timestamp", "countdown"])
async def test_counting_down(hass, add_sign, advance, kind):
    end = (dt_util.now() + timedelta(hours=2, minutes=30, seconds=50)).isoformat()
    hass.states.async_set("timer.a", "active", {"finishes_at": end})
    hass.states.async_set("sensor.a", end, {"device_class": "timestamp"})
    content = {
        "timer": {"entity": "timer.a"},
        "timestamp": {"entity": "sensor.a"},
        "countdown": {"countdown": end},
    }[kind]
    rig = await add_sign(subentries=[page(message="Ends", **content)])
    assert said(rig) == "Ends 2h 30m"
    await advance(3600)
    assert said(rig) == "Ends 1h 30m"
    await advance(5100)
    first = said(rig)
    await advance(1.1)
    assert "Ends 5:" < said(rig) < first <= "Ends 5:50"
    await advance(400)
    passed = formats.moment(hass, dt_util.parse_datetime(end))
    assert said(rig) == f"Ends {passed if kind == 'timestamp' else '0:00'}"


async def test_everything_on_every_family_and_link(hass, sign):
    hass.states.async_set("sensor.a", "21", CELSIUS)
    for data in (
        {"entity": "sensor.a"},
        {"entity": "sensor.a", "bar": True},
        {"entity": "sensor.a", "chart": [1, 5, 3]},
        {"regions": [{"height": 8, "entity": "sensor.a"}, {"y": 8, "bar": 40}]},
    ):
        for priority in ("normal", "critical"):
            response = await sign.call("show", key="k", priority=priority, **data)
            await sign.settle()
            assert (response["status"], response["warnings"]) == ("shown", [])
            plan = await sign.led.sign.plan(sign.led.board.scene)
            expected = screen(None, plan, sign.led.sign.panel, dt_util.now())
            assert sign.card.screen().tobytes() == expected.tobytes(), data
    for clock in ("weekday", "weekday_time"):
        await sign.call("show", key="k", clock=clock)
        assert any(window.is_clock for window in sign.card.windows)
