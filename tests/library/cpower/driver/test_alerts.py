"""Urgent scenes take only proven ways, and a refresh keeps them up."""

import asyncio

import pytest

from signlink.cpower.codes import EFFECT_CODES, SCROLLS
from signlink.cpower.sim import SimulatedCPower
from signlink.effects import Effect
from signlink.families import create_sign
from signlink.links.pool import BusPool
from signlink.model import Connection, Panel
from signlink.render import PAGE_SECONDS, preview
from signlink.scene import Box, Motion, Picture, Region, Scene, Text
from signlink.sim.quirks import Quirk
from signlink.sim.servers import SerialGateway

from ..conftest import RENDERER, noise, picture_file, skip_ahead
from .test_screen import LEFT, LONG, RIGHT, halves

PHOTO = Picture(picture_file(noise(32, 16)), dither=True)
FILM = Picture(picture_file(noise(32, 16), noise(32, 16, 1)), dither=True)
RUSSIAN = "Пожар на кухне, немедленно покиньте здание через главный выход"


def urgent(content, effect=None):
    return Scene((Region(content, motion=Motion(effect)),), urgent=True)


def beside(left, words="FIRE"):
    return Scene((Region(left, LEFT), Region(Text(words), RIGHT)), urgent=True)


@pytest.mark.parametrize(
    "text", [Text("FIRE"), Text("FIRE", font="3"), Text(LONG), Text("FIRE", size=16)]
)
async def test_words_need_only_the_split_and_cells_of_size_16(make_rig, text):
    rig = await make_rig(128, 32)
    rig.lacks(Quirk.NO_EFFECT)
    rig.card.quirks.missing_font_sizes = {8, 12, 24, 32}
    await rig.new_driver().show(urgent(text, Effect.SCROLL_LEFT))
    assert rig.texts == [text.text]
    assert rig.link.sent[-1].data[11::3] == b"\x12" * len(text.text) + b"\0"
    assert rig.took() == ["cc01", "cc02"]


@pytest.mark.parametrize(
    ("size", "text"),
    [
        ((64, 16), Text("SMOKE")),
        ((64, 16), Text(f"SMOKE {LONG * 9}")),
        ((128, 16), Text("SMOKE in the kitchen", icon="mdi:fire")),
        ((192, 64), Text("SMOKE in the kitchen, get out now", icon="mdi:fire")),
        ((128, 32), Text(RUSSIAN)),
    ],
)
async def test_the_first_word_is_within_half_a_second_at_9600(make_rig, size, text):
    """Counted in bytes on the wire, with 14 for each reply."""
    rig = await make_rig(*size)
    rig.link.baudrate = 9600
    rig.link.frames.clear()
    lit = []
    rig.link.fault_for = lambda _: lit.append(
        rig.card.windows and rig.card.screen().getbbox()
    )
    await rig.sign.show(urgent(text))
    frames = rig.link.frames[: lit.count(None)]
    assert sum(len(frame) + 14 for frame in frames) * 10 / 9600 < 0.45
    plan = await rig.sign.plan(urgent(text))
    assert rig.card.screen() == preview.screen(
        RENDERER, plan, rig.panel, rig.card.clock
    )
    rig.took()
    await rig.sign.show(urgent(text))
    assert rig.took() == []


async def test_another_size_is_drawn_for_an_alert_even_in_a_named_style(rig):
    await rig.sign.show(urgent(Text("FIRE", font="0", size=8)))
    assert rig.card.windows[0].pictures[0].getbbox()


@pytest.mark.parametrize("effect", [None, Effect.DRAW, Effect.SCROLL_LEFT])
async def test_the_host_turns_the_pages_of_long_drawn_words(rig, effect):
    regions = Region(Text(RUSSIAN), LEFT, Motion(effect)), Region(Text("!"), RIGHT)
    scene = Scene(regions, urgent=True)
    plan = await rig.sign.plan(scene)
    assert plan.seconds == plan.pages * PAGE_SECONDS > PAGE_SECONDS
    await rig.sign.show(scene)
    for page in (*range(1, plan.pages), 0):
        rig.took()
        await rig.sign.show(scene, page)
        assert rig.took() == ["cc03"]
        assert [p.size for p in rig.card.windows[0].pictures] == [(32, 16)]
        assert rig.card.screen(1) == preview.screen(
            RENDERER, plan, rig.panel, rig.card.clock, page * PAGE_SECONDS
        )


@pytest.mark.parametrize(
    ("answer", "is_urgent", "moves"),
    [
        (None, True, False),
        ("yes", True, True),
        (None, False, True),
        ("no", False, False),
    ],
)
async def test_moving_pictures_follow_the_check(rig, answer, is_urgent, moves):
    if answer:
        await rig.answer(animation=answer, wide_picture=answer)
    for content in (FILM, Text(RUSSIAN)):
        await rig.sign.show(Scene((Region(content),), is_urgent))
        assert (rig.card.screen(0) != rig.card.screen(0.3)) is moves


async def test_confirmed_sizes_serve_alerts_and_failed_ones_nothing(make_rig):
    rig = await make_rig(128, 32)
    await rig.answer(font_32="yes", pure_text="yes")
    await rig.sign.show(urgent(Text("FIRE")))
    assert rig.link.sent[-1].data[4::7][:2] == b"\x12\x04"
    await rig.answer(font_32="no", font_16="no")
    for text in (Text("FIRE"), Text("FIRE", font="0", size=32)):
        await rig.sign.show(Scene.of(text))
        assert rig.card.windows[0].pictures


async def test_the_answers_about_another_card_are_dropped(rig):
    await rig.sign.findings.add(await rig.sign.connect(), {"font_16": "no"})
    await rig.sign.connect()
    assert rig.sign.findings.answers
    rig.card.old_firmware = True
    await rig.sign.connect()
    assert not rig.sign.findings.answers


async def test_no_scroll_effect_has_the_longest_stay(rig):
    for effect in SCROLLS & EFFECT_CODES.keys():
        for content in (Text("Hi"), Text(LONG), Text("Ж"), Text(RUSSIAN), PHOTO):
            rig.took()
            rig.sign.forget()
            await rig.sign.show(Scene.of(content, Motion(effect)))
            data = rig.link.sent[1].data
            assert int.from_bytes(data[8:10] if data[4] == 3 else data[9:11]) <= 3


async def test_words_go_first_and_a_late_picture_needs_no_split(rig):
    await rig.sign.show(beside(Text("")))
    assert (rig.took(), rig.texts) == (["cc01", "cc02", "cc02"], ["FIRE", " "])
    await rig.sign.show(beside(PHOTO))
    assert rig.took() == ["cc03"]
    rig.sign.forget()
    await rig.sign.show(beside(PHOTO))
    assert rig.took() == ["cc01", "cc02", "cc03"]


async def test_overlapping_regions_keep_their_order(rig):
    regions = Region(PHOTO, Box(0, 0, 64, 16)), Region(Text("GAS"), RIGHT)
    await rig.sign.show(Scene(regions, urgent=True))
    assert (rig.took()[:3], rig.texts) == (["cc01", "cc02", "cc03"], [None, "GAS"])


async def test_every_sign_of_a_bus_gets_its_words_before_any_picture():
    panel, buses = Panel(64, 16), BusPool()
    cards = [SimulatedCPower(panel, address) for address in (1, 2, 3, 4)]
    words_at_each_picture = []

    def note():
        windows = [window for card in cards for window in card.windows or ()]
        if any(window.pictures for window in windows):
            words_at_each_picture.append(sum(w.text == "FIRE" for w in windows))

    for card in cards:
        card.faults.choose = note
    async with SerialGateway(*cards) as gateway:
        places = (
            Connection(family="cpower", device=gateway.device, address=card.address)
            for card in cards
        )
        signs = [create_sign(place, panel, buses=buses) for place in places]
        for sign in signs:
            await sign.prepare(beside(PHOTO))
        await asyncio.gather(*(sign.show(beside(PHOTO)) for sign in signs))
        for sign in signs:
            await sign.close()
    assert set(words_at_each_picture) == {4}


async def test_a_new_alert_overtakes_the_picture_of_the_last(make_rig):
    rig = await make_rig(512, 64)
    photo = Region(
        Picture(picture_file(noise(400, 64)), dither=True), Box(0, 0, 400, 64)
    )
    first, second = (
        Scene((photo, Region(Text(words), Box(400, 0, width, 64))), urgent=True)
        for words, width in (("GAS", 100), ("FIRE", 112))
    )
    await rig.sign.prepare(first)
    await rig.sign.prepare(second)
    earlier = asyncio.create_task(rig.sign.show(first))
    while len(rig.link.sent) < 4:  # noqa: ASYNC110 - counts turns, not time
        await asyncio.sleep(0)
    await asyncio.gather(rig.sign.show(second), earlier)
    assert rig.texts == ["FIRE", None]
    assert rig.card.windows[1].pictures


@pytest.mark.parametrize("least", [False, True])
@pytest.mark.parametrize(
    ("scene", "sent"),
    [(beside(PHOTO), ["cc02"]), (beside(Text("GAS")), ["cc02", "cc02"])],
)
async def test_a_refresh_never_blanks_an_alert(rig, monkeypatch, least, scene, sent):
    if least:
        rig.lacks(Quirk.SILENT)
    await rig.sign.show(scene)
    showing = rig.card.screen()
    rig.link.fault_for = lambda _: seen.append(rig.card.screen())
    seen = []
    for _ in range(2):
        rig.took()
        assert not await rig.sign.refresh(scene)
        assert [name for name in rig.took() if "cc0" in name] == sent
        skip_ahead(monkeypatch, 1000)
    assert all(screen == showing for screen in seen)


@pytest.mark.parametrize("scene", [beside(PHOTO), halves("a", "b"), Scene.of("Hi")])
async def test_a_refresh_brings_all_back_after_an_unnoticed_power_cut(rig, scene):
    await rig.sign.show(scene)
    showing = rig.card.screen()
    for _ in range(2):
        rig.card.power_cut()
        assert await rig.sign.refresh(scene)
        assert rig.card.screen() == showing


@pytest.mark.parametrize("scene", [halves("c", "b"), beside(Text("GAS"))])
async def test_new_content_hides_no_power_cut(rig, monkeypatch, scene):
    await rig.sign.show(scene)
    showing = rig.card.screen()
    await rig.sign.show(halves("a", "b"))
    rig.card.power_cut()
    skip_ahead(monkeypatch, 60)
    await rig.sign.show(scene)
    assert rig.card.screen() == showing


async def test_words_over_a_picture_come_back_by_a_split(rig, monkeypatch):
    rig.lacks(Quirk.SILENT, "play_status")
    scene = Scene((Region(PHOTO), Region(Text("FIRE"), RIGHT)), urgent=True)
    await rig.sign.show(scene)
    showing = rig.card.screen()
    rig.card.power_cut()
    skip_ahead(monkeypatch, 600)
    await rig.sign.refresh(scene)
    assert rig.card.screen() == showing


async def test_a_card_that_cannot_tell_gets_its_words_back_at_once(rig, monkeypatch):
    rig.lacks(Quirk.SILENT, "play_status")
    await rig.sign.show(beside(PHOTO))
    rig.card.power_cut()
    await rig.sign.refresh(beside(PHOTO))
    assert rig.texts == ["FIRE"]
    await rig.sign.show(halves("a", "b"))
    rig.card.power_cut()
    skip_ahead(monkeypatch, 600)
    await rig.sign.refresh(halves("a", "b"))
    assert rig.texts == ["a", "b"]


async def test_a_play_status_that_counts_on_behind_windows_is_not_believed_twice(rig):
    rig.link.answer = lambda p: b"\x0b" + b"\1" * 18 if p.command == 0x70 else None
    await rig.sign.show(beside(PHOTO))
    rig.took()
    for _ in range(3):
        await rig.sign.refresh(beside(PHOTO))
    assert rig.took().count("cc01") == 1
