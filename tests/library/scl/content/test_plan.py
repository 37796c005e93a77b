"""One layout: what is previewed is what the card shows."""

from datetime import datetime
from random import Random

from PIL import Image
import pytest

from signlink.colors import Colors
from signlink.effects import Effect
from signlink.model import Fonts, Panel
from signlink.scene import (
    Align,
    Box,
    Clock,
    DateOrder,
    Motion,
    Region,
    Scene,
    Text,
    VerticalAlign,
)
from signlink.scl.formats.playlist import Playlist
from signlink.scl.formats.tmc import Kind, Tmc
from signlink.sim.quirks import Quirk

from ..rig import NOON, RENDERER, Rig, alert, speckles

LONG = "The quick brown fox jumps over the lazy dog, twice"
WORDS = (
    "",
    "7",
    "Hi",
    "Back in 5 minutes",
    "a`b `C00FF00",
    "A\nB",
    "Café",
    "שלום עולם " * 4,
    LONG,
)
LAYOUTS = (
    (None,),
    (Box(0, 0, 16, 16), Box(16, 0, 48, 16)),
    (Box(0, 0, 64, 8), Box(0, 8, 64, 8)),
    (None, Box(30, 3, 30, 11)),
)


def random_scene(random, effects):
    def region(box):
        size = (box.width, box.height) if box else (64, 16)
        content = Text(
            random.choice(WORDS),
            color=random.choice([(255, 0, 0), (0, 255, 0), (200, 120, 30)]),
            align=random.choice(list(Align)),
            valign=random.choice(list(VerticalAlign)),
        )
        if random.random() < 0.25:
            content = speckles(random.randrange(9), size, random.choice([1, 3]))
        elif random.random() < 0.1 and not box:
            content = Clock(weekday=random.random() < 0.5)
        effect = random.choice(effects) if random.random() < 0.4 else None
        return Region(content, box, Motion(effect, random.randint(1, 10)))

    return Scene(tuple(map(region, random.choice(LAYOUTS))), random.random() < 0.3)


@pytest.mark.parametrize("fonts", [False, True])
@pytest.mark.parametrize(
    ("family", "link", "colors"),
    [
        ("scl2008", "pty", Colors.RED_GREEN),
        ("scl2008", "udp", Colors.RED),
        ("supercomm", "pty", Colors.RGB),
    ],
)
async def test_the_preview_is_the_simulators_screen(family, link, colors, fonts):
    random = Random(f"{family}{link}{fonts}")
    async with Rig(family, link, Panel(64, 16, colors)) as rig:
        if fonts:
            await rig.with_fonts()
        effects = sorted(rig.sign.capabilities.effects)
        for _ in range(25):
            scene = random_scene(random, effects)
            rig.card.clock = NOON
            await rig.sign.show(scene)
            # Past the longest pass, the card starts all its areas again.
            longest = await rig.sign.prepare(scene) or 0.8
            for seconds in (0, round(random.uniform(0, longest - 0.02), 2)):
                assert await rig.previews(scene, seconds), (scene, seconds)


def kinds(rig):
    areas = Playlist.decode(rig.card.playlist).programs[0].areas
    return {item.type for area in areas for item in area.items}


async def test_fonts_are_offered_and_installed_with_a_copy(rig):
    config = rig.card.files["CONFIG.LY"]
    assert await rig.sign.fonts() == Fonts((), ("6x8", "8x16"))
    assert rig.card.flash_writes == 0
    await rig.sign.install_offered_fonts(rig.keep)
    assert [(copy.name, copy.data) for copy in rig.copies] == [("CONFIG.LY", config)]
    assert await rig.sign.fonts() == Fonts(("6x8", "8x16"), ())
    writes = rig.card.flash_writes
    await (await rig.restart_host()).install_offered_fonts(rig.keep)
    await rig.sign.show(Scene.of("Open"))
    assert (rig.card.windows[0].text, rig.card.flash_writes) == ("Open", writes)


async def test_a_font_is_not_used_until_the_card_has_loaded_it(scl):
    scl.card.quirks.commands["restart"] = Quirk.REFUSED
    await scl.with_fonts()
    await scl.sign.show(Scene.of("Open"))
    assert scl.shows("Open")
    scl.card.power_cut()
    await scl.sign.status()
    await scl.sign.show(Scene.of("Open"))
    assert scl.card.windows[0].text == "Open"


@pytest.mark.parametrize(
    ("scene", "kind"),
    [
        (Scene.of("``A3`"), "X"),
        (Scene.of(LONG * 2), "X"),
        (Scene.of(Text("Hi", font="0")), "X"),
        (Scene.of(Text("Hi", size=8)), "X"),
        (Scene.of(Text("Hi", size=12)), "P"),
        (Scene.of("Nine more"), "P"),
        (Scene.of("Café"), "P"),
        (Scene.of(LONG * 9), "P"),
        (Scene.of(Text("Hi", title="To you")), "P"),
        (Scene.of(Text("Hi", icon="mdi:fire")), "P"),
        (Scene.of(Text("a<color=green>b", markup=True)), "P"),
        (alert("FIRE"), "P"),
    ],
)
async def test_which_text_is_left_to_the_cards_font(scl, scene, kind):
    await scl.with_fonts()
    await scl.sign.show(scene)
    assert kinds(scl) == {kind}
    if kind == "X":
        assert scl.card.windows[0].text.replace(" ", "") == scene.regions[
            0
        ].content.text.replace(" ", "")


async def test_a_font_of_the_panels_code_page_writes_its_letters():
    async with Rig("scl2008", panel=Panel(64, 16, charset="latin-1")) as rig:
        await rig.with_fonts()
        await rig.sign.show(Scene.of("Café"))
        assert rig.card.windows[0].text == "Café"


async def test_the_cards_clock_writes_the_weekdays_name(rig):
    await rig.sign.show(Scene.of(Clock(time=False, weekday=True)))
    tmc = Tmc.decode(rig.card.drives["ram"]["P99/A1_0.TMC"])
    field, font = tmc.fields[0], tmc.fonts[0]
    cells = RENDERER.glyph_cells("SunMonTueWedThuFriSat", font.width // 3, font.height)
    for day, first in ((3, 0), (4, 3)):
        rig.card.clock = datetime(2027, 1, day)
        wanted = Image.new("RGB", (64, 16))
        for n, cell in enumerate(cells[first : first + 3]):
            wanted.paste((255, 0, 0), (field.x + n * cell.width, field.y), cell)
        assert rig.card.screen().tobytes() == wanted.tobytes()


@pytest.mark.parametrize(
    ("order", "first"),
    [
        (DateOrder.YMD, Kind.YEAR),
        (DateOrder.DMY, Kind.DAY),
        (DateOrder.MDY, Kind.MONTH),
    ],
)
async def test_the_date_has_the_homes_order(scl, order, first):
    await scl.sign.show(Scene.of(Clock(date=True, weekday=True, date_order=order)))
    fields = Tmc.decode(scl.card.drives["ram"]["P99/A1_0.TMC"]).fields
    assert [field.kind for field in fields[:2]] == [Kind.WEEKDAY, first]


async def test_an_effect_that_only_enters_is_not_held_for_ever(scl):
    await scl.sign.show(Scene.of("A", Motion(Effect.SCROLL_UP)))
    assert scl.card.playlist.endswith(b",2,4,3600")
