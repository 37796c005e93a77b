"""What the preview and the dashboards are told about the screen."""

from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.led_sign.board.model import Page
from custom_components.led_sign.signlink.errors import RefusedError
from custom_components.led_sign.signlink.links.turns import Urgency, current_urgency
from custom_components.led_sign.signlink.render.preview import screen
from custom_components.led_sign.signlink.scene import Scene


async def looks_like_the_card(rig):
    look, sign = await rig.led.screen.async_look(), rig.led.sign
    drawn = screen(sign.renderer, look.plan, sign.panel, dt_util.now())
    return look.source if drawn.tobytes() == rig.card.screen().tobytes() else None


@pytest.fixture
def shots(rig):
    """Note each screenshot's urgency, and have it take two seconds of the link."""
    taken, sign = [], rig.led.sign
    screenshot = sign.screenshot

    async def slow():
        taken.append(current_urgency())
        sign.peer.link_time += 2
        return await screenshot()

    sign.screenshot = slow
    return taken


async def test_the_real_screen_is_fetched_only_while_someone_looks(rig, shots, advance):
    await advance(60)
    assert shots == []
    changes = []
    stop = rig.led.screen.watch(lambda: changes.append(None))
    for _ in range(25):
        await advance(1)
    assert shots == [Urgency.BULK] * 3
    assert changes
    assert await looks_like_the_card(rig) == "screenshot"

    await rig.show("Привет", duration=0)
    await advance(60)
    assert await looks_like_the_card(rig) == "board"
    stop()
    await rig.call("dismiss")
    await advance(60)
    assert len(shots) == 3
    assert await looks_like_the_card(rig) == "screenshot"


async def test_without_a_screenshot_our_own_program_is_drawn(rig):
    async def refuse():
        raise RefusedError("no")

    async def hours():
        return Scene.of("9-5")

    rig.led.sign.screenshot = refuse
    assert (await rig.led.screen.async_look()).source == "dark"
    rig.led.screen.stored_scene = hours
    look = await rig.led.screen.async_look()
    assert (look.source, look.scene) == ("program", Scene.of("9-5"))
    assert await rig.led.screen.async_look() is look
    await rig.use("switch", "power", "turn_off")
    assert (await rig.led.screen.async_look()).source == "dark"


async def test_page_turns_change_the_preview_once_a_minute(hass, rig, advance):
    rig.led.board.standing.set_pages(
        [Page(key=w, scene=Scene.of(w), text=w) for w in "AB"]
    )
    await rig.settle()
    events = async_capture_events(hass, EVENT_STATE_CHANGED)

    def changes(entity_id):
        return sum(event.data["entity_id"] == entity_id for event in events)

    for _ in range(13):
        await advance(10.01)
    assert changes("sensor.hall_showing") == 13
    assert changes("image.hall_preview") == 2
    assert len(events) == 15
    await rig.show("Bell")
    await rig.settle()
    assert changes("image.hall_preview") == 3
