"""Bars, charts and thresholds, read off the simulated screen."""

from datetime import timedelta
import threading
import time

from homeassistant.components.recorder import history
import pytest
from pytest_homeassistant_custom_component.components.recorder.common import (
    async_wait_recording_done,
)

from ..flows.forms import page
from ..rig import FAMILIES
from .conftest import lit, parts, said

RED_ABOVE_8 = [{"above": 8, "color": "red"}, {"above": 4, "color": "yellow"}]


def row(rig, y):
    screen = rig.card.screen()
    return sum(any(screen.getpixel((x, y))) for x in range(screen.width))


def heights(rig):
    screen = rig.card.screen()
    return [
        sum(any(screen.getpixel((x, y))) for y in range(screen.height))
        for x in range(screen.width)
    ]


@pytest.mark.parametrize("family", FAMILIES)
async def test_bars(hass, add_sign, family):
    rig = await add_sign(family)
    for level, filled in ((0, 0), (0.1, 1), (50, 31), (99.9, 61), (250, 62)):
        await rig.call("show", bar=level, key="k")
        assert row(rig, 8) == filled + 2

    hass.states.async_set("input_number.a", "5", {"min": 0, "max": 10})
    data = {"entity": "input_number.a", "bar": True, "key": "k"}
    await rig.call("show", color="green", thresholds=RED_ABOVE_8, **data)
    assert (row(rig, 14), lit(rig.card.screen()), said(rig)) == (32, {"yellow"}, "5")
    await rig.call("show", max=20, **data)
    assert row(rig, 14) == 16
    hass.states.async_set("input_number.a", "unavailable")
    await rig.call("show", **data)
    assert (row(rig, 14), said(rig)) == (0, "--")


@pytest.mark.parametrize("family", FAMILIES)
async def test_a_chart_of_numbers(add_sign, family):
    rig = await add_sign(family)
    chart = {"chart": [0, 5, None, 15], "thresholds": RED_ABOVE_8, "color": "green"}
    await rig.call("show", **chart)
    assert heights(rig)[::16] == [1, 6, 0, 16]
    assert lit(rig.card.screen()) == {"green", "yellow", "red"}


async def test_thresholds_read_the_one_number_in_a_text(rig):
    for message, color in (("Wind 9,5 m/s", "red"), ("9 of 10", "green")):
        await rig.show(message, color="green", thresholds=RED_ABOVE_8, key="k")
        assert lit(rig.card.screen()) == {color}


async def test_more_parts_than_the_controller_has_regions(add_sign):
    rig = await add_sign("scl2008", size=(96, 16))
    regions = [{"x": x, "width": 32, "message": "A", "bar": 50} for x in (0, 32, 64)]
    await rig.call("show", regions=regions, key="k")
    assert row(rig, 14) == 48
    assert rig.card.screen().crop((64, 0, 96, 12)).getbbox()
    assert said(rig) == "A A A"
    await rig.reload()
    assert said(rig) == "A A A"

    response = await rig.call("show", regions=regions, key="k", priority="high")
    assert "bar was left out" in response["warnings"][0]
    assert said(rig) == "A A A"


async def test_without_a_recorder_the_value_still_shows(hass, add_sign):
    rig = await add_sign(size=(64, 32))
    hass.states.async_set("sensor.a", "5")
    response = await rig.call("show", entity="sensor.a", chart=True)
    assert "recorder is not running" in response["warnings"][0]
    assert (said(rig), row(rig, 31), parts(rig)[-1].verbatim) == ("a 5", 63, True)


class TestWithRecorder:
    @pytest.fixture
    def mock_recorder_before_hass(self, async_test_recorder):
        """Have the database ready before Home Assistant."""

    @pytest.mark.usefixtures("recorder_mock")
    async def test_history(self, hass, add_sign, advance, monkeypatch):
        for value, hours_ago in ((10, 5), (20, 3), ("unknown", 2), (15, 1)):
            then = time.time() - timedelta(hours=hours_ago).total_seconds()
            hass.states.async_set("sensor.a", value, {"x": 1}, timestamp=then)
        await async_wait_recording_done(hass)
        threads, read = [], history.get_significant_states

        def counted(*args, **kwargs):
            threads.append(threading.current_thread())
            return read(*args, **kwargs)

        monkeypatch.setattr(history, "get_significant_states", counted)
        shown = [page(entity="sensor.a", chart=True, hours=4)]
        rig = await add_sign(size=(64, 32), subentries=shown)
        await add_sign("scl2008", name="Yard", subentries=shown)
        chart = rig.card.screen().crop((0, 17, 64, 32))
        tops = [chart.crop((x, 0, x + 1, 15)).getbbox() for x in (24, 40, 56)]
        assert [top and top[1] for top in tops] == [0, None, 7]

        hass.states.async_set("sensor.a", "16")
        await advance(1.01)
        assert (said(rig), len(threads)) == ("a 16", 1)
        await advance(60)
        assert len(threads) == 2
        assert threading.current_thread() not in threads

        await rig.call("show", entity="sensor.a", attribute="x", chart=True, key="k")
        assert row(rig, 31) > 1
        monkeypatch.setattr(history, "get_significant_states", None)
        response = await rig.call("show", entity="sensor.a", chart=True, hours=1)
        assert "the recorder failed" in response["warnings"][0]
