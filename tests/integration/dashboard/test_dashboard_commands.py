import threading
from unittest.mock import patch

import pytest

from custom_components.led_sign.dashboard import payloads
from custom_components.led_sign.signlink.errors import InvalidInputError

from ..rig import FAMILIES
from .card_client import colors, picture

LONG = "This message is much too long to stand still"


@pytest.fixture
def drawn(monkeypatch):
    """Collect the thread of each drawing."""
    threads, pixels = [], payloads.pixels

    def spy(*arguments):
        threads.append(threading.current_thread())
        return pixels(*arguments)

    monkeypatch.setattr(payloads, "pixels", spy)
    return threads


@pytest.mark.parametrize("family", FAMILIES)
async def test_screen_is_what_the_card_shows(add_sign, open_card, family):
    rig = await add_sign(family)
    card = await open_card()
    await card.subscribe("light.hall")
    await rig.show("Grüße", color="green")
    await card.until(status="message", text="Grüße")

    assert card.parts["film"]["durations"] == [0]
    assert picture(card.parts["film"]).tobytes() == rig.card.screen().tobytes()
    assert set(card.parts["sign"]["effects"]) == rig.led.sign.capabilities.effects


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("priority", ["normal", "critical"])
async def test_the_preview_is_the_screen_to_come(add_sign, open_card, family, priority):
    rig = await add_sign(family, size=(96, 16))
    card = await open_card()
    await card.subscribe()
    for message in ("Dinner is ready", "Smoke! Get out", LONG * 2):
        promised = (await card.preview(message=message, priority=priority))["result"]
        await rig.show(message, key="k", priority=priority)
        await card.until(text=message)
        assert card.parts["film"] == promised | {"continues": False}
        first = picture(promised).crop((0, 0, 96, 16))
        assert first.tobytes() == rig.card.screen().tobytes() or LONG in message


async def test_a_stored_program_of_ours_is_previewed_until_covered(add_sign, open_card):
    rig = await add_sign("scl2008")
    card = await open_card()
    await card.subscribe()
    await card.until(status="program", source=None, program=None, covers=False)
    assert card.parts["film"] is None

    programs = [{"name": "Hours", "message": "9-5", "color": "green"}]
    await rig.call("publish_programs", programs=programs)
    await card.until(status="program", source="program", program="Hours")
    assert picture(card.parts["film"]).tobytes() == rig.card.screen().tobytes()
    assert colors(card.parts["film"]) == {(0, 255, 0)}

    await rig.use("text", "text", "set_value", value="Open")
    await card.until(status="page", source=None, program="Hours", covers=True)
    assert colors(card.parts["film"]) == {(255, 0, 0)}


async def test_screenshots_are_taken_only_while_someone_looks(rig, open_card, advance):
    await rig.call("publish_programs", programs=[{"name": "Hours", "message": "9-5"}])
    card = await open_card()
    with patch.object(
        rig.led.sign, "screenshot", wraps=rig.led.sign.screenshot
    ) as shot:
        await advance(10)
        assert not shot.called
        subscription = (await card.subscribe())["id"]
        await card.until(source="screenshot")
        assert picture(card.parts["film"]).tobytes() == rig.card.screen().tobytes()
        assert colors(card.parts["film"])

        await card.ask("unsubscribe_events", subscription=subscription)
        await rig.settle()
        shot.reset_mock()
        await advance(10)
        assert not shot.called


@pytest.mark.parametrize(
    ("panel", "offered", "usual"),
    [("red", ["red"], "red"), ("red_green", ["red", "green", "yellow"], "green")],
)
async def test_only_the_panels_colors_are_offered(
    add_sign, open_card, panel, offered, usual
):
    options = {"color": "cyan", "duration": 45}
    rig = await add_sign("scl2008", colors=panel, options=options)
    card = await open_card()
    await card.subscribe()

    sign = (await card.next())["sign"]
    assert list(sign["colors"]) == offered
    assert (sign["color"], sign["duration"]) == (usual, 45)
    assert (sign["width"], sign["height"]) == (64, 16)
    assert sign["device_id"] == rig.led.device_id


async def test_scrolling_text_has_a_frame_for_each_step(rig, card):
    await rig.show(LONG)
    await card.until(text=LONG)

    film = card.parts["film"]
    assert len(film["durations"]) > 20
    assert picture(film).size == (64, 16 * len(film["durations"]))


async def test_waiting_message_is_listed_without_a_new_drawing(rig, card):
    await rig.show("Smoke", key="smoke", priority="critical", duration=0)
    await card.until(text="Smoke")
    await rig.show("Bell", key="bell")

    event = await card.next()
    assert event.keys() == {"board"}
    assert [
        (m["key"], m["message"], m["priority"], m["status"], bool(m["expires"]))
        for m in event["board"]["messages"]
    ] == [
        ("smoke", "Smoke", "critical", "shown", False),
        ("bell", "Bell", "normal", "waiting", True),
    ]


async def test_off_and_offline_signs_are_dark(rig, card):
    await rig.show("Hello")
    await card.until(status="message")
    await rig.use("switch", "power", "turn_off")
    await card.until(status="off", text="")
    assert card.parts["film"] is None

    rig.card.faults.silent = True
    await rig.led.coordinator.async_refresh()
    await card.until(status="offline")
    assert [m["status"] for m in card.parts["board"]["messages"]] == ["offline"]


async def test_a_burst_ends_on_the_last_value_without_a_backlog(rig, card, drawn):
    for number in range(50):
        await rig.show(number, key="count")
    await card.until(text="49")

    assert len(drawn) < 50
    assert threading.main_thread() not in drawn
    assert (
        card.parts["film"]["png"] == (await card.preview(message="49"))["result"]["png"]
    )


async def test_nothing_is_drawn_once_nobody_looks(rig, open_card, drawn):
    card = await open_card()
    subscription = (await card.subscribe())["id"]
    await card.until(status="program")
    assert (await card.ask("unsubscribe_events", subscription=subscription))["success"]
    drawn.clear()

    await rig.show("Hello")
    await rig.settle()
    assert drawn == []


async def test_feed_survives_a_reload(hass, rig, card):
    await rig.show("Before", duration=0)
    await card.until(text="Before")

    await hass.config_entries.async_unload(rig.entry.entry_id)
    await card.until(status="unavailable", messages=[])
    assert card.parts["film"] is None
    refusal = await card.preview(message="Hi")
    assert refusal["error"]["translation_key"] == "not_loaded"

    await hass.config_entries.async_setup(rig.entry.entry_id)
    await card.until(text="Before")
    await rig.show("After", priority="high", color="green")
    await card.until(text="After")
    assert colors(card.parts["film"]) == {(0, 255, 0)}


async def test_a_clock_ticks(rig, card):
    await rig.call("show", clock="time_seconds")
    await card.until(status="message")
    first = card.parts["film"]

    second = (await card.next())["film"]
    assert second["png"] != first["png"]
    assert (first["continues"], second["continues"]) == (False, True)


async def test_a_scene_that_cannot_be_drawn_does_not_end_the_feed(
    rig, card, monkeypatch
):
    def lost_font(*_):
        raise InvalidInputError("font", "it was deleted")

    with monkeypatch.context() as patch:
        patch.setattr(payloads, "pixels", lost_font)
        await rig.show("One", key="k")
        await card.until(text="One")
    assert card.parts["film"] is None

    await rig.show("Two", key="k")
    await card.until(text="Two")
    assert colors(card.parts["film"]) == {(255, 0, 0)}


async def test_preview_reaches_neither_the_sign_nor_other_viewers(rig, open_card):
    card = await open_card()
    before = rig.card.requests, rig.state("image", "preview")

    still = (await card.preview(message="Hi", color="yellow"))["result"]
    moving = (await card.preview(message="Hi", effect="continuous_scroll_left"))[
        "result"
    ]

    assert (colors(still), still["durations"]) == ({(255, 255, 0)}, [0])
    assert len(moving["durations"]) > 1
    assert (rig.card.requests, rig.state("image", "preview")) == before


@pytest.mark.parametrize(
    ("draft", "key", "words"),
    [
        ({"message": "x" * 4001}, "too_many_characters", "4001 characters is over"),
        (
            {"message": "Hi", "color": "plaid"},
            "unknown_color",
            "'plaid' is not a color",
        ),
        ({"message": ""}, "empty_message", "it is empty"),
    ],
)
@pytest.mark.usefixtures("rig")
async def test_bad_draft_is_explained_and_not_logged(
    open_card, caplog, draft, key, words
):
    error = (await (await open_card()).preview(**draft))["error"]

    assert error["translation_key"] == key
    assert words in error["message"]
    assert "Error handling message" not in caplog.text


@pytest.mark.usefixtures("rig")
async def test_other_entities_are_refused(open_card):
    error = (await (await open_card()).subscribe("light.kitchen"))["error"]
    assert error["message"] == "Not an LED sign: light.kitchen"


@pytest.mark.usefixtures("rig")
async def test_permissions(open_card, hass_read_only_user, hass_read_only_access_token):
    card = await open_card(hass_read_only_access_token)
    assert (await card.subscribe())["success"]
    assert (await card.preview(message="Hi"))["error"]["code"] == "unauthorized"

    only_readings = {"entities": {"entity_ids": {"sensor.hall_temperature": True}}}
    hass_read_only_user.mock_policy(only_readings)
    refusal = await card.subscribe("sensor.hall_temperature")
    assert refusal["error"]["code"] == "unauthorized"
