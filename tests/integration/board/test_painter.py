"""Content that a card will not take, clocks that jump and links that go deaf."""

import asyncio

from homeassistant.exceptions import HomeAssistantError
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    async_capture_events,
)

from custom_components.led_sign.board.model import Page, ScreenTakenError
from custom_components.led_sign.signlink.errors import NoReplyError, RefusedError
from custom_components.led_sign.signlink.families import FAMILIES as TABLE, create_sign
from custom_components.led_sign.signlink.model import Panel
from custom_components.led_sign.signlink.scene import Picture, Scene, Text
from custom_components.led_sign.signlink.sim.servers import SerialGateway

from ..rig import FAMILIES, Rig, until


def set_pages(rig, *words):
    rig.led.board.standing.set_pages(
        [Page(key=w, scene=Scene.of(w), text=w) for w in words]
    )


def fail_on(rig, culprit, error):
    """Have the driver fail as it does when the card will not take a content."""
    show = rig.led.sign.show

    async def picky(scene, page=0):
        if any(culprit(region.content) for region in scene.regions):
            raise error
        await show(scene, page)

    rig.led.sign.show = picky


async def test_an_ignored_page_stops_no_other(rig, advance):
    fail_on(rig, lambda content: content == Text("B"), NoReplyError("no answer"))
    set_pages(rig, "A", "B", "C")
    await rig.settle()
    seen = ""
    for _ in range(4):
        seen += "".join(filter(rig.holds, "ABC"))
        await advance(10.1)
    assert seen == "ACAC"
    assert rig.state("binary_sensor", "connection").state == "on"


async def test_a_refused_alert_is_shown_in_plain_words(rig, caplog):
    fail_on(rig, lambda content: content.color[1], RefusedError("no green"))
    with pytest.raises(HomeAssistantError, match="no green"):
        await rig.show("Note", color="green")
    assert await rig.show("Smoke", color="green", priority="high") == "shown"
    assert await rig.displays("Smoke")
    assert "Hall shows an alert in plain words: no green" in caplog.text


async def test_a_refused_picture_leaves_the_words(rig, advance, caplog):
    fail_on(rig, lambda content: isinstance(content, Picture), RefusedError("no room"))
    dot = "data:image/x-portable-bitmap;base64,UDEgMSAxIDAK"
    assert await rig.show("Smoke", image=dot, priority="critical") == "shown"
    for _ in range(3):
        await advance(2)
    assert rig.card.screen().getbbox()[0] >= 16
    assert rig.state("sensor", "showing").state == "Smoke"
    assert caplog.text.count("cannot show an alert's picture: no room") == 1


async def test_the_host_turns_the_pages_of_a_long_alert(rig, advance):
    await rig.show("Дым на кухне, выходите через главный вход", priority="high")
    count = (await rig.led.sign.plan(rig.led.board.scene)).pages
    screens = []
    for _ in range(count + 1):
        screens.append(rig.card.screen().tobytes())
        await advance(3.01)
    assert len(set(screens)) == count > 1
    assert screens[-1] == screens[0]


@pytest.mark.parametrize("step", [-3600, 3600])
async def test_a_step_of_the_hosts_clock_changes_no_span(rig, advance, step):
    await rig.show("Smoke", priority="critical", duration=60)
    await rig.show("Gas", priority="critical", duration=30)
    await advance(step, wall_only=True)
    seen = set()
    for _ in range(4):
        await advance(5.1)
        seen |= set(filter(rig.holds, ("Smoke", "Gas")))
    assert seen == {"Smoke", "Gas"}
    await advance(15)
    [left] = rig.led.board.messages
    assert 0 < left.expires - dt_util.now().timestamp() < 25


@pytest.mark.parametrize("family", ["scl2008", "supercomm"])
async def test_an_alert_that_another_client_replaced_returns(add_sign, advance, family):
    sign = await add_sign(family)
    await sign.show("Smoke", priority="critical", duration=0)
    async with create_sign(sign.led.sign.connection, sign.led.sign.panel) as other:
        await other.show(Scene.of("Sale"))
    assert not await sign.displays("Smoke")
    await advance(31)
    assert await sign.displays("Smoke")


@pytest.mark.usefixtures("add_sign")
@pytest.mark.parametrize("family", FAMILIES)
async def test_an_alert_gets_through_a_link_that_went_deaf(
    hass, serve, advance, family
):
    card = TABLE[family].simulator(Panel(64, 16))
    server = await serve(SerialGateway(card))
    data = {"family": family, "device": server.device, "address": card.address}
    data |= {"width": 64, "height": 16, "colors": "red"}
    entry = MockConfigEntry(domain="led_sign", title="Hall", data=data)
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    sign = Rig(hass, entry, card, server)
    await sign.settle()
    server.go_deaf()
    await sign.show("Smoke", priority="critical")
    await advance(1.1)
    assert await sign.displays("Smoke")


async def test_a_line_that_is_set_as_the_sign_reloads_is_kept(rig):
    old = rig.led.board
    await rig.reload()
    await old.standing.async_set_text("Open")
    assert rig.holds("Open")
    assert rig.state("text", "text").state == "Open"


async def test_a_pinned_page_stays_also_after_a_restart(rig, advance):
    set_pages(rig, "A", "B", "C")
    await rig.led.board.standing.async_next_page()
    assert rig.holds("B")
    await rig.led.board.standing.async_pin_page("C")
    await rig.reload()
    set_pages(rig, "A", "B", "C")
    for _ in range(2):
        await advance(11)
        assert rig.holds("C")
    await rig.led.board.standing.async_next_page()
    assert (rig.led.board.pinned_page, rig.holds("A")) == ("A", True)
    await rig.led.board.standing.async_pin_page(None)
    await advance(11)
    assert rig.holds("B")


async def test_a_try_passes_and_leaves_no_trace(hass, rig, advance, hass_storage):
    await rig.show("Note", duration=0)
    await rig.settle()
    events = async_capture_events(hass, "led_sign_message")
    assert await rig.led.board.controls.async_try(Scene.of("Draft"), 5) == "shown"
    assert rig.holds("Draft")
    await advance(5.1)
    assert rig.holds("Note")
    assert (events, "Draft" in str(hass_storage)) == ([], False)

    fail_on(rig, lambda content: content == Text("Bad"), RefusedError("not that"))
    with pytest.raises(RefusedError):
        await rig.led.board.controls.async_try(Scene.of("Bad"), 5)
    await rig.led.board.controls.async_try(Scene.of("Draft"), 5)
    assert await rig.show("Bell", priority="high") == "shown"
    assert await rig.led.board.controls.async_try(Scene.of("Draft"), 5) == "waiting"
    assert rig.holds("Bell")


async def test_a_borrowed_screen_is_left_alone_and_then_sent_afresh(rig):
    async with rig.led.board.controls.async_borrow():
        await rig.led.sign.show(Scene.of("Test"))
    await rig.settle()
    assert rig.plays_stored_program

    async with rig.led.board.controls.async_borrow():
        await rig.led.sign.show(Scene.of("Test"))
        assert await rig.show("Note") == "waiting"
        assert rig.holds("Test")
        with pytest.raises(ScreenTakenError):
            await rig.led.board.controls.async_borrow().__aenter__()
    await rig.settle()
    assert rig.holds("Note")


async def test_an_alert_ends_a_loan_whatever_the_borrower_does_last(rig):
    async def borrow():
        async with rig.led.board.controls.async_borrow():
            try:
                await rig.led.sign.show(Scene.of("Test"))
                await asyncio.Event().wait()
            finally:
                await rig.led.sign.resume()

    borrower = asyncio.create_task(borrow())
    await until(lambda: rig.holds("Test"))
    await rig.show("Smoke", priority="critical")
    with pytest.raises(ScreenTakenError):
        await borrower
    await rig.settle()
    assert await rig.displays("Smoke")
    with pytest.raises(ScreenTakenError):
        await borrow()
