"""The plan is what the simulated card makes of the bytes."""

from dataclasses import replace
from datetime import datetime
import random

import pytest

from signlink.colors import Colors
from signlink.cpower.codes import EFFECT_CODES
from signlink.cpower.content.card_font import lay_out
from signlink.cpower.content.layout import is_settled, moves
from signlink.cpower.content.programs import compile_programs
from signlink.cpower.content.ways import Ways
from signlink.cpower.formats.program import ProgramFile
from signlink.cpower.sim import SimulatedCPower
from signlink.effects import Effect
from signlink.model import Panel
from signlink.programs import Item, Program, ProgramRegion
from signlink.render import PAGE_SECONDS, preview
from signlink.scene import (
    Align,
    Box,
    Clock,
    Motion,
    Picture,
    Region,
    Scene,
    Text,
    VerticalAlign,
)

from ..conftest import RENDERER, noise, picture_file
from ..driver.test_screen import LONG

NOW = datetime(2030, 5, 6, 19, 8, 9)
EVERYDAY = (
    "Dinner is ready",
    "Smoke! Get out",
    "Closed for lunch",
    "Back in 5 minutes",
)
WORDS = ("Hi", "Gate 4", "open", "mind the step", "\n", "Café", "Выход", "יציאה", "")
TAGS = ("<color=#00ff00>", "<color=orange>", "<p><align=right>", "<font=1><size=8>")
EFFECTS = [e for e in EFFECT_CODES if "scroll" in e or "move" in e or "flicker" in e]


def any_content(rng):
    color = rng.choice([(255, 0, 0), (255, 255, 0), (255, 140, 0), (0, 0, 255)])
    kind = rng.random()
    if kind < 0.12:
        flags = (rng.random() < 0.5 for _ in range(4))
        return Clock(*flags, color, weekday=rng.random() < 0.5)
    if kind < 0.25:
        frames = [noise(24, 16, rng.random()) for _ in range(rng.choice([1, 1, 3]))]
        return Picture(picture_file(*frames))
    markup = rng.random() < 0.3
    words = rng.choices(
        WORDS[: rng.choice([5, 5, 9])] + TAGS * markup, k=rng.randint(1, 6)
    )
    return Text(
        " ".join(words),
        title=rng.choice(["", "", "", "Door"]),
        markup=markup,
        color=color,
        align=rng.choice(list(Align)),
        valign=rng.choice(list(VerticalAlign)),
        size=rng.choice([None, None, None, 8, 16]),
        font=rng.choice([None, None, None, "0"]),
    )


@pytest.mark.parametrize("seed", range(12))
async def test_the_preview_is_the_simulators_screen(make_rig, monkeypatch, seed):
    monkeypatch.setattr(SimulatedCPower, "clock", NOW)
    rng = random.Random(seed)
    width, height = rng.choice([(64, 16), (96, 16), (128, 32), (80, 24)])
    colors = list(Colors)[seed % 3]
    rig = await make_rig(width, height, colors, "latin-1", old_firmware=seed % 4 == 3)
    if seed % 4 == 2:
        await rig.answer(font_24="yes", font_8="yes", pure_text="yes", animation="no")
    for _ in range(12):
        cut = rng.randrange(24, width - 24)
        sides = [Box(0, 0, cut, height), Box(cut, 0, width - cut, height)]
        regions = tuple(
            Region(
                any_content(rng),
                box,
                Motion(
                    rng.choice([None, Effect.DRAW, rng.choice(EFFECTS)]),
                    rng.randint(1, 10),
                ),
            )
            for box in rng.choice([[None], sides])
        )
        scene = Scene(regions, urgent=rng.random() < 0.4)
        plan = await rig.sign.plan(scene)
        await rig.sign.show(scene)
        for seconds in (0, 0.7, 2.9 if plan.pages > 1 else 7.3):
            expected = preview.screen(RENDERER, plan, rig.panel, NOW, seconds)
            assert rig.card.screen(seconds) == expected, (scene, seconds)


@pytest.mark.parametrize("words", EVERYDAY)
async def test_what_would_stand_in_our_face_is_drawn_live_and_stored(make_rig, words):
    rig = await make_rig(96, 16)
    await rig.sign.show(Scene.of(words))
    (frame,) = RENDERER.draw(Text(words), 96, 16, rig.sign.panel).frames
    assert rig.card.screen() == frame.image
    assert stored_kind(words, rig.panel) == "PictureItem"


def stored_kind(words, panel, ways=None):
    program = Program("a", (ProgramRegion((Item(Text(words)),)),))
    file = compile_programs([program], panel, RENDERER, ways).files[0]
    return type(ProgramFile.decode(file.data).windows[0].items[0]).__name__


@pytest.mark.parametrize("words", ["Open", LONG, "x" * 25])
def test_stored_text_that_stands_or_must_scroll_is_in_the_cards_font(words):
    assert stored_kind(words, Panel(64, 16)) == "TextItem"
    failed = Ways(failed_sizes=frozenset({16}))
    assert stored_kind(words, Panel(64, 16), failed) == "PictureItem"


@pytest.mark.parametrize("words", ["Open", LONG])
async def test_planning_the_cards_font_draws_nothing(rig, monkeypatch, words):
    monkeypatch.setattr(RENDERER, "draw", None)
    monkeypatch.setattr("signlink.cpower.content.regions.draw_rows", None)
    await rig.sign.show(Scene.of(words))
    assert rig.texts == [words]


def test_the_shortcut_takes_no_text_that_would_stand_if_drawn():
    rng, panel = random.Random(0), Panel(64, 16)
    box, settled = Box.of(panel), 0
    for _ in range(150):
        letters = rng.sample([chr(code) for code in range(33, 127)], rng.choice([1, 9]))
        text = Text(
            " ".join(
                "".join(rng.choices(letters, k=rng.randint(3, 9))) for _ in range(6)
            )
        )
        if is_settled(lay_out(text, box, panel, None, Ways()), text, box, None):
            settled += 1
            assert moves(RENDERER.draw(text, 64, 16, panel)), text
    assert settled > 20


async def test_stand_in_letters_keep_their_true_places(make_rig):
    rig = await make_rig(64, 48)
    plan = await rig.sign.plan(Scene.of(Text("Dinner is ready", align=Align.RIGHT)))
    screen = preview.screen(RENDERER, plan, rig.panel, NOW)
    first, second = (screen.crop((0, y, 64, y + 16)).getbbox() for y in (8, 24))
    assert (first[0] // 8, second[0] // 8) == (2, 0)
    assert 8 <= screen.getbbox()[1] < screen.getbbox()[3] <= 40
    paged = Scene.of(Text("Dinner is ready " * 2, font="0"), Motion(Effect.DRAW))
    assert await rig.sign.prepare(paged) == 2 * PAGE_SECONDS


async def test_a_clock_gets_its_weekday_and_a_row_for_each_part(make_rig):
    rig = await make_rig(96, 32)
    await rig.sign.show(Scene.of(Clock(time=False, weekday=True)))
    assert rig.link.sent[-1].data[9:12] == bytes.fromhex("01 40 02")
    clock = Clock(date=True)
    await rig.sign.show(Scene.of(clock))
    assert rig.link.sent[-1].data[9:12] == bytes.fromhex("05 1f 02")
    rows = [rig.card.screen().crop((0, y, 96, y + 16)).getbbox() for y in (0, 16)]
    assert [round((right - left) / 8) for left, _, right, _ in rows] == [10, 5]
    await rig.sign.show(Scene.of(replace(clock, weekday=True)))
    assert rig.link.sent[-1].data[9:12] == bytes.fromhex("05 5f 00")
