"""Words before pictures, on one sign and on all the signs of a link."""

import asyncio
from io import BytesIO
from random import Random
from types import SimpleNamespace

from aiohttp import web
from PIL import Image
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.led_sign.board.screen import has_pictures
from custom_components.led_sign.signlink.colors import Colors
from custom_components.led_sign.signlink.families import FAMILIES as TABLE
from custom_components.led_sign.signlink.model import Panel
from custom_components.led_sign.signlink.sim.servers import PtyServer

from ..rig import FAMILIES, Rig, until

FIRE = {"message": "FIRE", "priority": "critical", "duration": 0, "key": "fire"}


@pytest.fixture
async def photo(hass, aiohttp_server):
    """A picture on a web server, which answers while `ready` is set."""
    ready, file = asyncio.Event(), BytesIO()
    noise = Random(1).randbytes(64 * 64 * 3)
    Image.frombytes("RGB", (64, 64), noise).save(file, "PNG")

    async def answer(_):
        await ready.wait()
        return web.Response(body=file.getvalue())

    app = web.Application()
    app.router.add_get("/photo.png", answer)
    root = f"http://127.0.0.1:{(await aiohttp_server(app)).port}/"
    hass.config.allowlist_external_urls = {root}
    ready.set()
    yield SimpleNamespace(url=f"{root}photo.png", ready=ready)
    ready.set()


def lit(card):
    """Return whether the picture's square is lit, and whether the words' box is."""
    screen = card.screen()
    side = screen.height
    return tuple(
        screen.crop(box).getbbox() is not None and card.windows is not None
        for box in ((0, 0, side, side), (side, 0, screen.width, side))
    )


@pytest.fixture
async def four(hass, serve, add_sign):  # noqa: ARG001 - it unloads them
    panel = Panel(192, 64, Colors.RED_GREEN)
    cards = [TABLE["cpower"].simulator(panel, address) for address in range(1, 5)]
    server = await serve(PtyServer(*cards))
    rigs = []
    for card in cards:
        data = {"family": "cpower", "device": server.device, "address": card.address}
        data |= {"width": 192, "height": 64, "colors": "red_green"}
        entry = MockConfigEntry(domain="led_sign", title=f"S{card.address}", data=data)
        entry.add_to_hass(hass)
        assert await hass.config_entries.async_setup(entry.entry_id)
        rigs.append(Rig(hass, entry, card, server))
    await rigs[0].settle()
    return rigs


def before_each_frame(rigs, look):
    """Have `look` called as each frame reaches any of the cards."""
    for rig in rigs:
        rig.card.faults.choose = lambda: look() and None


async def test_four_signs_have_the_word_before_any_has_a_picture(
    four, photo, monkeypatch
):
    monkeypatch.setattr("custom_components.led_sign.content.compose.PATIENCE", 60)
    link, sent = four[0].led.sign.peer.bus.link, []
    write = link.write

    def noting(frame):
        sent.append((len(frame), [lit(rig.card)[1] for rig in four]))
        write(frame)

    monkeypatch.setattr(link, "write", noting)
    await four[0].call("show", entity_id="all", image=photo.url, **FIRE)
    await four[0].settle()
    assert [lit(rig.card) for rig in four] == [(True, True)] * 4
    early = sum(size for size, words in sent if not all(words))
    # At 9600 baud a link carries 960 bytes a second.
    assert early < 2 * 960 < sum(size for size, _ in sent) / 2
    first = next(number for number, (_, words) in enumerate(sent) if all(words))
    assert all(all(words) for _, words in sent[first:])


async def test_a_refresh_blanks_nothing_and_keeps_to_a_tenth(four, photo, advance):
    await four[0].call("show", entity_id="all", image=photo.url, **FIRE)
    await advance(31)
    seen, refreshes = set(), []
    before_each_frame(four[:1], lambda: seen.add(lit(four[0].card)))
    for rig in four:
        sign = rig.led.sign

        async def slow(*arguments, sign=sign, refresh=sign.refresh):
            await refresh(*arguments)
            sign.peer.link_time += 15
            refreshes.append(15)

        sign.refresh = slow
    for _ in range(13):
        await advance(100)
    assert seen == {(True, True)}
    # Each sign's last refresh has its rest still before it.
    assert 0 < sum(refreshes) - 4 * 15 <= 1300 / 10


async def test_four_photos_do_not_keep_the_words_from_their_refresh(
    four, photo, advance, monkeypatch
):
    link, sent, refreshed = four[0].led.sign.peer.bus.link, [], []
    write = link.write

    def noting(frame):
        sent.append(len(frame))
        write(frame)

    for rig in four:
        sign = rig.led.sign

        async def slow(scene, page, *, sign=sign, show=sign.show):
            await show(scene, page)
            sign.peer.link_time += 15 * has_pictures(scene)

        async def untimed(*arguments, sign=sign, refresh=sign.refresh):
            before, was_lost = sign.peer.link_time, await refresh(*arguments)
            # Not the test machine's time: only a repair sends the photo.
            sign.peer.link_time = before + 15 * was_lost
            refreshed.append(sign)
            return was_lost

        sign.show, sign.refresh = slow, untimed
    await four[0].call("show", entity_id="all", image=photo.url, **FIRE)
    await four[0].settle()
    for _ in range(2):
        four[0].card.power_cut()
        await advance(31)
        assert lit(four[0].card) == (True, True)
    refreshed.clear()
    monkeypatch.setattr(link, "write", noting)
    for _ in range(2):
        await advance(31)
    assert len(refreshed) == 2 * 4
    assert sum(sent) / 960 < 2 * 30 / 10


@pytest.mark.parametrize("family", ["scl2008", "supercomm"])
async def test_a_refresh_that_finds_a_loss_puts_the_words_first(
    add_sign, photo, family
):
    sign, seen = await add_sign(family), set()
    await sign.call("show", image=photo.url, **FIRE)
    await sign.settle()
    sign.card.power_cut()
    before_each_frame([sign], lambda: seen.add(lit(sign.card)))
    assert await sign.led.sign.refresh(sign.led.board.scene)
    assert (False, True) in seen
    assert lit(sign.card) == (True, True)


@pytest.mark.parametrize("family", FAMILIES)
async def test_a_slow_picture_follows_and_stays_through_new_words(
    add_sign, photo, family
):
    sign = await add_sign(family)
    photo.ready.clear()
    response = await sign.call("show", image=photo.url, **FIRE)
    assert (response["status"], lit(sign.card)) == ("shown", (False, True))
    photo.ready.set()
    await sign.settle()
    assert lit(sign.card) == (True, True)


async def test_a_picture_that_is_there_stays_through_new_words(rig, photo, monkeypatch):
    monkeypatch.setattr("custom_components.led_sign.content.compose.PATIENCE", 60)
    await rig.call("show", image=photo.url, **FIRE)
    await rig.settle()
    seen = set()
    before_each_frame([rig], lambda: seen.add(lit(rig.card)[0]))
    await rig.call("show", image=photo.url, **FIRE | {"message": "OUT"})
    await rig.settle()
    assert seen == {True}


async def test_a_bar_is_never_blanked_for_its_next_value(rig):
    def draw(level):
        regions = [{"width": 16, "bar": level}, {"x": 16, "message": f"CO {level}"}]
        return rig.call("show", regions=regions, key="co", priority="high")

    await draw(40)
    seen = set()
    before_each_frame([rig], lambda: seen.add(lit(rig.card)))
    await draw(80)
    await rig.settle()
    assert seen == {(True, True)}


@pytest.fixture
async def endless(rig, photo, monkeypatch):
    """A sign with an alert of ten minutes, whose picture is on its way for good."""
    monkeypatch.setattr("custom_components.led_sign.content.compose.PATIENCE", 60)
    show, begun = rig.led.sign.show, asyncio.Event()

    async def slow_link(scene, page=0):
        if has_pictures(scene):
            begun.set()
            await asyncio.Event().wait()
        await show(scene, page)

    rig.led.sign.show = slow_link
    fields = FIRE | {"duration": 600}
    assert (await rig.call("show", image=photo.url, **fields))["status"] == "shown"
    await until(begun.is_set)
    return rig


@pytest.mark.parametrize("ending", ["dismissed", "expired"])
async def test_an_endless_picture_keeps_no_alert_on_the_sign(endless, advance, ending):
    if ending == "dismissed":
        await endless.call("dismiss")
    else:
        await advance(601, settle=False)
    await until(lambda: endless.plays_stored_program)


async def test_an_endless_picture_keeps_no_alert_dark(endless):
    endless.card.screen_on = False
    await endless.led.coordinator.async_refresh()
    await until(lambda: endless.card.screen_on)


async def test_a_late_picture_does_not_bring_a_message_back(rig, photo):
    photo.ready.clear()
    await rig.call("show", image=photo.url, **FIRE)
    await rig.call("show", **FIRE | {"message": "Safe"})
    photo.ready.set()
    await rig.settle()
    assert await rig.displays("Safe")


@pytest.mark.parametrize("priority", ["normal", "critical"])
async def test_saving_the_options_meanwhile_loses_nothing(
    hass, rig, photo, hass_storage, priority
):
    photo.ready.clear()
    old, fields = rig.led, FIRE | {"priority": priority}
    sending = asyncio.create_task(rig.call("show", image=photo.url, **fields))
    await asyncio.sleep(0)
    hass.config_entries.async_update_entry(rig.entry, options={"duration": 5})
    await until(lambda: getattr(rig.entry, "runtime_data", old) is not old)
    await rig.show("Other", priority="low", duration=0)
    photo.ready.set()
    await sending
    await rig.settle()
    assert lit(rig.card) == (True, True)
    stored = hass_storage[f"led_sign.{rig.entry.entry_id}"]["data"]["messages"]
    assert len(stored) == len(rig.led.board.messages) == 2
