"""Each trial tells a sound card from a flawed one, and the driver obeys the answer."""

from datetime import time

import pytest

from signlink.effects import Effect
from signlink.errors import InvalidInputError
from signlink.programs import Item, Program, ProgramRegion, Schedule
from signlink.scene import Box, Motion, Region, Scene, Text
from signlink.scl.driver import trials
from signlink.scl.formats.playlist import Playlist
from signlink.sim.quirks import Quirk

from ..rig import Rig, alert, speckles

LONG = "The quick brown fox jumps over the lazy dog"
HEBREW = "שלום עולם " * 6


@pytest.fixture(autouse=True)
def no_waiting(monkeypatch):
    monkeypatch.setattr(trials, "_BRIGHT_SECONDS", 0)
    monkeypatch.setattr(trials, "_START_SECONDS", 0)


def trial(rig, name):
    return next(each for each in rig.sign.trials() if each.name == name).run()


def items(rig):
    areas = Playlist.decode(rig.card.playlist).programs[0].areas
    return [item for area in areas for item in area.items]


def moves(card):
    return card.screen().tobytes() != card.screen(0.15).tobytes()


async def test_only_marked_trials_write_flash_and_all_leave_the_sign_as_it_was(rig):
    await rig.with_fonts()
    await rig.sign.play_programs([2])
    await rig.sign.set_brightness(11)
    for each in rig.sign.trials():
        writes = rig.card.flash_writes
        async with each.run():
            assert rig.card.screen().getbbox(), each.name
        assert (rig.card.flash_writes > writes) == each.writes_flash
    await rig.sign.resume()
    assert (rig.card.windows, rig.card.chosen_programs) == (None, (2,))
    assert rig.card.brightness == 11


@pytest.mark.parametrize("name", ["scrolling", "animation"])
async def test_what_should_move_does(rig, name):
    async with trial(rig, name):
        assert moves(rig.card)


async def test_the_digit_changes_without_a_replay(rig):
    await rig.sign.status()
    async with trial(rig, "rereading"):
        assert rig.card.windows[1].pictures == (
            rig.drawn("2", (32, 16)).frames[0].image,
        )
        assert rig.names().count("replay") <= 1


@pytest.mark.parametrize("gapless", [False, True])
async def test_the_disputed_effects(scl, gapless):
    scl.card.flaws.gapless_effects = gapless
    await scl.sign.show(Scene.of(HEBREW))
    assert {item.effect for item in items(scl)} == {1}
    for name in ("effects_as_in_manual", "effects_without_gaps"):
        async with trial(scl, name):
            await scl.find(**{name: "yes" if moves(scl.card) else "no"})
    for scene in (Scene.of(HEBREW), alert("FIRE", Motion(Effect.FLICKER))):
        await scl.sign.show(scene)
        assert items(scl)[0].effect in ({7, 10} if gapless else {9, 15})
        assert await scl.previews(scene, 0.7)


async def test_failed_ways_are_never_used(scl):
    names = (
        "scrolling",
        "animation",
        "rereading",
        "small_file",
        "effects_as_in_manual",
    )
    await scl.find(**dict.fromkeys(names, "no"))
    left, right = Box(0, 0, 32, 16), Box(32, 0, 32, 16)
    for scene in (
        Scene((Region(Text(LONG), left), Region(Text("1"), right))),
        Scene.of(speckles(1, frames=3)),
        Scene.of("A", Motion(Effect.SHUTTER_VERTICAL)),
    ):
        await scl.sign.show(scene)
        assert {(item.type, item.effect) for item in items(scl)} == {("P", 1)}
        assert len(set(items(scl))) == len(items(scl))
    assert "small_file" not in scl.names()


async def test_confirmed_ways_are_used_for_alerts(scl):
    await scl.with_fonts()
    await scl.find(scrolling="yes", small_file="yes", font_8x16="yes")
    scl.names()
    await scl.sign.show(alert(LONG * 2))
    assert {(item.type, item.effect) for item in items(scl)} == {("X", 3)}
    assert set(scl.names()) == {"make_folder", "small_file"}


@pytest.mark.parametrize("quirk", [None, *Quirk])
async def test_the_card_tells_of_its_small_files(scl, quirk):
    scl.hurry()
    scl.card.quirks.commands = {"small_file": quirk}
    async with trial(scl, "small_file") as answer:
        assert answer == ("no" if quirk else "yes")


@pytest.mark.parametrize("flawed", [False, True])
async def test_the_card_tells_of_its_third_timer(rig, flawed):
    rig.card.flaws.ignores_timer_3 = flawed
    async with trial(rig, "timer_3") as answer:
        assert (answer, rig.shows("OK")) == (("no", False) if flawed else ("yes", True))


async def test_a_schedule_that_needs_a_failed_timer_is_refused(scl):
    await scl.find(timer_3="no")
    days = Schedule(weekdays=frozenset({0, 2, 4}), start_time=time(8))
    program = Program("A", (ProgramRegion((Item(Text("A")),)),), schedule=days)
    with pytest.raises(InvalidInputError, match="3 timers and this controller has 2"):
        await scl.sign.publish([program], scl.keep)


async def test_a_card_that_keeps_old_pixels_gets_whole_pictures():
    async with Rig("scl2008", "pty") as rig:
        for flawed in (False, True):
            rig.card.flaws.keeps_old_pixels = flawed
            async with trial(rig, "clearing"):
                assert (rig.card.screen().getbbox() != (0, 0, 8, 8)) == flawed
        await rig.find(clearing="no")
        await rig.sign.show(alert("A"))
        assert rig.shows("A")


async def test_a_missing_font_size_is_drawn_instead(rig):
    await rig.with_fonts()
    rig.card.quirks.missing_font_sizes.add(16)
    for name in ("font_6x8", "font_8x16"):
        async with trial(rig, name):
            await rig.find(
                **{name: "yes" if rig.card.windows[0].text == "Ab12" else "no"}
            )
    assert rig.sign.findings.answers == {"font_6x8": "yes", "font_8x16": "no"}
    await rig.sign.show(Scene.of("Open"))
    assert rig.shows("Open")


async def test_inverted_brightness(rig):
    rig.card.inverted_brightness = True
    async with trial(rig, "brightness") as answer:
        assert (answer, rig.card.glow > 0.5) == (None, True)
    await rig.find(brightness="brighter")
    assert (await rig.sign.status()).brightness == rig.card.glow == 0
    assert await rig.sign.raise_brightness()
    assert rig.card.glow == 1


async def test_a_card_that_takes_no_brightness_says_so_itself(scl):
    scl.card.quirks.commands["set_brightness"] = Quirk.NO_EFFECT
    async with trial(scl, "brightness") as answer:
        assert answer == "same"
    assert "brightness" not in {each.name for each in scl.sign.trials()}
