"""Each blueprint, installed by its button and run by the automation component."""

from datetime import timedelta
import json
from pathlib import Path

from homeassistant.components.automation.helpers import async_get_blueprints
from homeassistant.components.calendar import CalendarEntity, CalendarEvent
from homeassistant.components.calendar.const import DATA_COMPONENT
from homeassistant.core import CoreState
from homeassistant.exceptions import HomeAssistantError
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.led_sign.const import EVENT_MESSAGE
from custom_components.led_sign.signlink.colors import NAMED_COLORS
from custom_components.led_sign.signlink.effects import Effect
from custom_components.led_sign.storage import installer

from .rig import FAMILIES, until

SMOKE = "binary_sensor.smoke"
NAMES = ("alert", "brightness", "calendar", "countdown", "doorbell")
V1 = Path(__file__).parent / "installed_v1"


@pytest.fixture(autouse=True)
async def _no_complaints(hass, caplog):
    yield
    if "automation" in hass.config.components:
        await call(hass, "automation.turn_off", entity_id="all")
    assert not [
        record.getMessage()
        for record in caplog.get_records("call")
        if record.levelname in ("WARNING", "ERROR")
        and ("automation" in record.name or "template" in record.name)
    ]


async def call(hass, action, **data):
    await hass.services.async_call(*action.split("."), data, blocking=True)


async def automate(rig, name, *inputs):
    """Start Home Assistant with one automation for each set of inputs."""
    hass = rig.hass
    await rig.use("button", "install_blueprints", "press")
    signs = {} if name == "brightness" else {"signs": [rig.led.device_id]}
    config = [
        {
            "id": str(1700000000000 + number),
            "alias": f"{name} {number}",
            "use_blueprint": {"path": f"led_sign/{name}.yaml", "input": signs | given},
        }
        for number, given in enumerate(inputs)
    ]
    hass.set_state(CoreState.not_running)
    assert await async_setup_component(hass, "automation", {"automation": config})
    await hass.async_start()
    await rig.settle()
    assert hass.states.get(f"automation.{name}_0").state == "on"


async def change(rig, entity_id, state, **attributes):
    rig.hass.states.async_set(entity_id, state, attributes)
    await rig.settle()


def texts(rig):
    return [message.text for message in rig.led.board.messages]


async def test_the_button_adds_them_all_without_a_restart(hass, rig, tmp_path):
    assert await async_setup_component(hass, "automation", {})
    await rig.settle()
    mine = tmp_path / "blueprints/automation/led_sign/alert.yaml"
    await rig.use("button", "install_blueprints", "press")
    found = await async_get_blueprints(hass).async_get_blueprints()
    for name in NAMES:
        assert found[f"led_sign/{name}.yaml"].name.startswith("LED Sign: ")

    edited = mine.read_text().replace("LED Sign: alert", "Mine")
    mine.write_text(edited)
    mine.with_name("calendar.yaml").unlink()
    with pytest.raises(HomeAssistantError, match=r"led_sign/alert\.yaml was kept"):
        await rig.use("button", "install_blueprints", "press")
    assert mine.read_text() == edited
    assert mine.with_name("calendar.yaml").exists()


async def test_a_newer_release_replaces_the_cached_blueprint(
    hass, rig, tmp_path, monkeypatch
):
    (tmp_path / "configuration.yaml").touch()
    assert await async_setup_component(hass, "automation", {})
    await rig.use("button", "install_blueprints", "press")
    blueprints = async_get_blueprints(hass)
    await blueprints.async_get_blueprints()
    relative = "blueprints/automation/led_sign/alert.yaml"
    newer = tmp_path / "newer" / relative
    newer.parent.mkdir(parents=True)
    shipped = Path(__file__).parents[2] / relative
    newer.write_text(shipped.read_text().replace("Sign: alert", "Sign: newer alert"))
    monkeypatch.setattr(installer, "_HERE", tmp_path / "newer")

    await rig.use("button", "install_blueprints", "press")
    assert "newer" in (await blueprints.async_get_blueprint("led_sign/alert.yaml")).name


@pytest.mark.parametrize("family", FAMILIES)
async def test_alert_outlasts_a_sensor_that_drops_out(add_sign, advance, family):
    rig = await add_sign(family)
    await change(rig, SMOKE, "off")
    await automate(
        rig, "alert", {"sensor": SMOKE, "message": "Smoke", "priority": "critical"}
    )
    assert rig.plays_stored_program

    for state in ("on", "unavailable", "unknown"):
        await change(rig, SMOKE, state)
        await advance(100)
        assert rig.holds("Smoke"), state
    assert rig.state("sensor", "showing").attributes["priority"] == "critical"
    await change(rig, SMOKE, "off")
    assert rig.plays_stored_program


@pytest.mark.parametrize(
    ("state", "expected"),
    [("on", ["Smoke"]), ("off", []), ("unavailable", ["Before"])],
)
async def test_alert_catches_up_after_a_restart(rig, state, expected):
    await rig.show("Before", key="alert-1700000000000", duration=0)
    await change(rig, SMOKE, state)
    await automate(rig, "alert", {"sensor": SMOKE, "message": "Smoke"})
    assert texts(rig) == expected


async def test_alerts_do_not_share_a_key(rig):
    door = "binary_sensor.door"
    await change(rig, SMOKE, "on")
    await change(rig, door, "on")
    await automate(
        rig,
        "alert",
        {"sensor": SMOKE, "message": "Look", "icon": "mdi:fire"},
        {"sensor": door, "message": "Look"},
    )
    assert len(texts(rig)) == 2
    await change(rig, door, "off")
    assert [m.key for m in rig.led.board.messages] == ["alert-1700000000000"]


def alerts(rig):
    return {m.text: m.priority.name.lower() for m in rig.led.board.messages}


async def test_each_sensor_has_its_own_alert_and_priority(rig):
    kinds = ("smoke", "gas", "carbon_monoxide", "moisture", "safety", "door")
    for kind in kinds:
        await change(rig, f"binary_sensor.{kind}", "off")
    sensors = [f"binary_sensor.{kind}" for kind in (*kinds, "deleted")]
    await automate(rig, "alert", {"sensor": sensors[0], "more_sensors": sensors})
    for kind, sensor in zip(kinds, sensors, strict=False):
        await change(rig, sensor, "on", device_class=kind, friendly_name=kind)
    assert alerts(rig) == dict.fromkeys(kinds, "critical") | {"door": "high"}

    await change(rig, "binary_sensor.gas", "unavailable")
    for kind in ("smoke", "carbon_monoxide", "moisture", "safety", "door"):
        await change(rig, f"binary_sensor.{kind}", "off")
    assert rig.holds("gas")
    await change(rig, "binary_sensor.gas", "off")
    assert rig.plays_stored_program


@pytest.mark.parametrize(
    ("message", "shown"),
    [("11.10", "11.10"), ("It's {{ states(sensor) }}", "It's on"), (0, "0")],
)
async def test_a_chosen_priority_and_message_are_obeyed(rig, message, shown):
    await change(rig, SMOKE, "on", device_class="smoke")
    await automate(
        rig, "alert", {"sensor": SMOKE, "message": message, "priority": "low"}
    )
    assert alerts(rig) == {shown: "low"}


@pytest.mark.parametrize("family", FAMILIES)
async def test_alert_can_flash(add_sign, family):
    rig = await add_sign(family)
    await change(rig, SMOKE, "on", device_class="smoke")
    await automate(rig, "alert", {"sensor": [SMOKE], "message": "Fire", "flash": True})
    [region] = rig.led.board.showing.scene.regions
    assert region.motion.effect is Effect.FLICKER
    assert rig.holds("Fire")


@pytest.mark.parametrize("put_back", [True, False])
async def test_a_dismissed_alert_comes_back(rig, advance, put_back):
    door = "binary_sensor.door"
    await change(rig, SMOKE, "on")
    await automate(
        rig, "alert", {"sensor": [door, SMOKE], "message": "Fire", "put_back": put_back}
    )
    await rig.call("dismiss")
    await advance(0)
    assert rig.holds("Fire") == put_back
    await change(rig, door, "off")
    await advance(61)
    assert rig.holds("Fire") == put_back

    await change(rig, SMOKE, "off")
    await advance(61)
    assert rig.plays_stored_program


async def test_an_alert_that_was_overwritten_comes_back(rig, advance):
    await change(rig, SMOKE, "on")
    await automate(rig, "alert", {"sensor": SMOKE, "message": "Fire"})
    await rig.show("Oops", key="alert-1700000000000", duration=1)
    await advance(61)
    assert texts(rig) == ["Fire"]


@pytest.mark.parametrize(("edit", "priority"), [("", "critical"), ("#\n", "high")])
async def test_a_released_copy_upgrades_unless_edited(
    hass, add_sign, tmp_path, edit, priority
):
    installed = tmp_path / "blueprints/automation/led_sign/alert.yaml"
    installed.parent.mkdir(parents=True)
    installed.write_text(released := (V1 / "alert.yaml").read_text() + edit)
    hass.set_state(CoreState.not_running)
    rig = await add_sign()
    inputs = {"sensor": SMOKE, "signs": [rig.led.device_id], "message": "Fire"}
    blueprint = {"path": "led_sign/alert.yaml", "input": inputs}
    config = {"automation": [{"id": "7", "use_blueprint": blueprint}]}
    (tmp_path / "configuration.yaml").write_text(json.dumps(config))
    assert await async_setup_component(hass, "automation", config)
    await change(rig, SMOKE, "on", device_class="smoke")
    await hass.async_start()
    await rig.settle()

    assert alerts(rig) == {"Fire": priority}
    assert [message.key for message in rig.led.board.messages] == ["alert-7"]
    assert (installed.read_text() == released) == bool(edit)
    assert [path.name for path in installed.parent.iterdir()] == ["alert.yaml"]


async def test_a_copy_that_cannot_be_renewed_is_logged(add_sign, tmp_path, caplog):
    (tmp_path / "custom_sentences/en/led_sign.yaml").mkdir(parents=True)
    await add_sign()
    assert "Cannot renew the files for conversation" in caplog.text


@pytest.mark.parametrize("family", FAMILIES)
async def test_doorbell_rings_once_and_goes(add_sign, advance, family):
    rig = await add_sign(family)
    await change(rig, "binary_sensor.bell", "off")
    await automate(rig, "doorbell", {"doorbell": ["binary_sensor.bell"], "icon": ""})
    for state in ("on", "off", "on", "off"):
        await change(rig, "binary_sensor.bell", state)
    assert alerts(rig) == {"Doorbell": "high"}
    assert rig.holds("Doorbell", color=NAMED_COLORS["yellow"])
    await advance(31)
    assert rig.plays_stored_program
    for state in ("unavailable", "on"):
        await change(rig, "binary_sensor.bell", state)
    assert rig.plays_stored_program


async def test_doorbell_tells_a_ring_from_a_restored_state(rig):
    bell, now = "event.bell", dt_util.utcnow
    await change(rig, bell, "unknown")
    await automate(rig, "doorbell", {"doorbell": [bell], "event_types": ["ring"]})
    await change(rig, bell, now().isoformat(), event_type="motion")
    await change(rig, bell, "unavailable")
    await change(rig, bell, (now() - timedelta(hours=1)).isoformat(), event_type="ring")
    assert texts(rig) == []
    await change(rig, bell, now().isoformat(), event_type="ring")
    assert texts(rig) == ["Doorbell"]


async def test_doorbell_words_survive_a_missing_camera(rig):
    await change(rig, "input_button.bell", "unknown")
    await automate(
        rig, "doorbell", {"doorbell": "input_button.bell", "camera": "camera.gone"}
    )
    await change(rig, "input_button.bell", dt_util.utcnow().isoformat())
    assert texts(rig) == ["Doorbell"]


async def add_timer(rig, **inputs):
    assert await async_setup_component(rig.hass, "timer", {"timer": {"tea": {}}})
    await automate(rig, "countdown", {"timer": "timer.tea", **inputs})

    async def control(action, **data):
        await call(rig.hass, f"timer.{action}", entity_id="timer.tea", **data)

    return control


@pytest.mark.parametrize("family", FAMILIES)
async def test_countdown_runs_to_its_end(hass, add_sign, family):
    rig = await add_sign(family)
    control = await add_timer(rig, finished_text="Done")
    events = async_capture_events(hass, EVENT_MESSAGE)
    await control("start", duration=2)
    await until(lambda: texts(rig) == ["Done"])
    await rig.settle()
    assert rig.holds("Done", color=NAMED_COLORS["green"])
    assert "0:01" in [event.data["message"] for event in events]
    assert {event.data["type"] for event in events} == {"shown"}
    assert rig.card.flash_writes == 0


async def test_countdown_pauses_changes_and_cancels(rig, advance):
    control = await add_timer(rig, label="Tea")
    await control("start", duration=5430)
    await until(lambda: texts(rig) == ["Tea 1 h 31"])
    await control("change", duration=-3600)
    await until(lambda: texts(rig) == ["Tea 31 min"])
    await control("pause")
    await advance(3000)
    [text] = texts(rig)
    assert text.startswith("Tea 30:")
    assert text.endswith(" paused")
    await control("start")
    await until(lambda: texts(rig) == ["Tea 31 min"])
    await control("cancel")
    await rig.settle()
    assert rig.plays_stored_program


async def test_countdown_of_a_timer_lost_in_a_restart_goes(rig):
    await rig.show("4:00 paused", key="countdown-1700000000000", duration=0)
    await add_timer(rig)
    assert texts(rig) == []


class Diary(CalendarEntity):
    _attr_name = "Diary"
    event = None

    def __init__(self, events):
        self.events = events

    async def async_get_events(self, _hass, start_date, end_date):
        return [
            event
            for event in self.events
            if start_date < event.end_datetime_local
            and event.start_datetime_local < end_date
        ]


@pytest.fixture
async def diary(hass, advance):
    """A calendar, at one minute past nine in the morning."""
    now = dt_util.now()
    nine = (now + timedelta(days=1)).replace(hour=9, minute=1, second=0, microsecond=0)
    await advance(nine.timestamp() - now.timestamp() + 1)
    today = nine.date()

    def timed(summary, hours):
        start = nine + timedelta(hours=hours, minutes=-1)
        return CalendarEvent(start, start + timedelta(hours=1), summary)

    entity = Diary(
        [
            CalendarEvent(today, today + timedelta(days=1), "Bins"),
            timed("Begun", 0),
            timed("{{ Dentist }}", 5),
            timed("Train", 23),
        ]
    )
    assert await async_setup_component(hass, "calendar", {})
    await hass.data[DATA_COMPONENT].async_add_entities([entity])
    return entity


@pytest.mark.parametrize("family", FAMILIES)
async def test_calendar_moves_through_the_day(diary, add_sign, advance, family):
    rig = await add_sign(family)
    await automate(rig, "calendar", {"calendars": ["calendar.diary"], "hours": 24})
    assert rig.state("sensor", "showing").state == "14:00 {{ Dentist }}"
    await advance(5 * 3600)
    assert texts(rig) == ["Today: Bins"]
    del diary.events[0]
    await advance(300)
    assert texts(rig) == ["Tomorrow 08:00 Train"]
    await change(rig, "calendar.diary", "unavailable")
    assert texts(rig) == ["Tomorrow 08:00 Train"]
    diary.events.clear()
    await change(rig, "calendar.diary", "off")
    assert rig.plays_stored_program


async def test_calendar_options(diary, rig):
    calendars = {"calendars": [diary.entity_id]}
    await automate(
        rig,
        "calendar",
        calendars | {"twelve_hour": True},
        calendars | {"hours": 1, "today_text": "Heute"},
        calendars | {"hours": 1, "all_day": False},
    )
    assert sorted(texts(rig)) == ["2:00 PM {{ Dentist }}", "Heute: Bins"]


def percent(rig):
    return rig.state("light").attributes["brightness"] / 2.55


@pytest.mark.parametrize("family", FAMILIES)
async def test_brightness_follows_the_sun_in_few_writes(add_sign, advance, family):
    rig = await add_sign(family)
    await change(rig, "sun.sun", "below_horizon", elevation=-30)
    await automate(rig, "brightness", {"lights": ["light.hall"]})
    assert percent(rig) == pytest.approx(10, abs=2)

    before, levels = rig.card.flash_writes, set()
    for elevation in range(-8, 14):
        await change(rig, "sun.sun", "above_horizon", elevation=elevation)
        await advance(300)
        levels.add(percent(rig))
    assert percent(rig) == 100
    assert len(levels) == 5
    assert rig.card.flash_writes - before <= 4


async def test_brightness_from_a_sensor_does_not_flutter(rig, advance):
    lux = "sensor.lux"
    await change(rig, lux, "50")
    await automate(rig, "brightness", {"lights": ["light.hall"], "sensor": lux})
    assert percent(rig) == pytest.approx(55, abs=2)
    before = rig.card.flash_writes
    for reading in ("80", "95", "unavailable", "85", "100"):
        await change(rig, lux, reading)
        await advance(300)
    assert rig.card.flash_writes == before
    await change(rig, lux, "0")
    await advance(300)
    assert percent(rig) == pytest.approx(10, abs=2)


async def test_brightness_leaves_a_dark_or_woken_sign_alone(add_sign, advance):
    rig, shop = await add_sign(), await add_sign(name="Shop")
    await rig.use("light", "", "turn_off")
    await change(rig, "sun.sun", "below_horizon", elevation=-30)
    await automate(rig, "brightness", {"lights": ["light.hall", "light.shop"]})
    assert not rig.card.screen_on
    assert percent(shop) == pytest.approx(10, abs=2)

    await rig.show("Smoke", priority="critical", duration=0)
    await advance(300)
    assert rig.card.screen_on
    await rig.call("dismiss")
    assert not rig.card.screen_on
