"""Bytes on a serial line to a 128x16 panel, request and reply together."""

import pytest

from signlink.colors import Colors
from signlink.model import Panel
from signlink.optional import Lack
from signlink.scene import Box, Region, Scene, Text
from signlink.scl.wire.commands import Code

from ..rig import SERIAL_OVERHEAD, Rig, alert, speckles

BYTES_PER_SECOND = 960
FOR_THE_HOST = 40
WIDE = Panel(128, 16, Colors.RED_GREEN)


@pytest.fixture(params=["scl2008", "supercomm"])
async def slow(request):
    async with Rig(request.param, "pty", WIDE, baudrate=9600) as rig:
        yield rig


@pytest.fixture
async def supercomm():
    async with Rig("supercomm", "pty", WIDE) as rig:
        yield rig


async def cost(rig, content):
    scene = content if isinstance(content, Scene) else Scene.of(content)
    before = rig.bytes
    await rig.sign.show(scene)
    assert await rig.previews(scene)
    return rig.bytes - before


@pytest.mark.parametrize("first", [141, 880])
async def test_a_number_whose_last_digit_changes(slow, first, record_property):
    await slow.sign.status()
    await cost(slow, str(first))
    costs = []
    for number in range(first + 1, first + 9):
        costs.append(await cost(slow, str(number)))
        assert not (await slow.sign.status()).content_lost
    record_property("bytes", max(costs))
    assert max(costs) <= {"scl2008": 350, "supercomm": 800}[slow.family]


async def test_38_characters_in_the_cards_font(slow, record_property):
    await slow.with_fonts()
    await cost(slow, "Gate 4 is now open, do mind the steps!")
    words = "Next train to Berlin at 14:35 `track 9"
    spent = await cost(slow, words)
    record_property("bytes", spent)
    assert (len(words), slow.card.windows[0].text) == (38, words)
    assert spent <= 250


@pytest.mark.parametrize("covers", [None, "Open today until six"])
@pytest.mark.parametrize(
    "words", ["FIRE", "SMOKE", "EVACUATE now", "Smoke in the kitchen! " * 4]
)
async def test_the_first_word_of_an_alert(slow, words, covers, record_property):
    if covers:
        await cost(slow, covers)
    start, replays = slow.bytes, []

    def note(body):
        if body.code == Code.CONTROL:
            replays.append(slow.bytes - start + SERIAL_OVERHEAD)
        elif len(replays) == 1:
            assert slow.card.screen().getbbox()

    slow.before = note
    await cost(slow, alert(words))
    record_property("bytes", replays)
    seconds = {"scl2008": 1, "supercomm": 2.5}[slow.family]
    assert replays[0] <= seconds * BYTES_PER_SECOND - FOR_THE_HOST


async def test_a_long_alerts_first_page_does_not_wait_for_the_others(slow):
    words, screens = "Smoke in the kitchen, leave by the back door. " * 4, []
    slow.before = lambda _: screens.append(slow.card.screen().tobytes())
    await cost(slow, alert(words))
    assert screens.index(slow.card.screen().tobytes()) < len(screens) * 0.7


async def test_an_alert_that_changes_does_not_start_again_with_one_word(slow):
    await cost(slow, alert("Smoke in the kitchen"))
    slow.names()
    await cost(slow, alert("Smoke in the cellar too"))
    assert slow.names().count("replay") == 1


async def test_a_buffer_that_a_save_empties_is_never_patched(supercomm):
    supercomm.card.flaws.save_empties_buffer = True
    costs = [await cost(supercomm, words) for words in ("141", "142", "143")]
    assert min(costs) > 800
    assert supercomm.sign.optional.missing == {"keep_buffer": Lack.NO_EFFECT}


async def test_a_buffer_that_stops_surviving_is_noticed(supercomm):
    for words in ("141", "142"):
        await cost(supercomm, words)
    supercomm.card.buffer.write(0, b"another client's")
    assert await cost(supercomm, "143") > 800
    assert await cost(supercomm, "144") <= 800
    supercomm.card.flaws.save_empties_buffer = True
    for words in ("145", "146", "147"):
        await cost(supercomm, words)
    assert "keep_buffer" in supercomm.sign.optional.missing


async def test_a_download_or_a_power_cut_between_two_values_spoils_nothing(supercomm):
    await cost(supercomm, "141")
    await supercomm.sign.download("CONFIG.LY")
    assert await cost(supercomm, "142") > 800
    supercomm.card.power_cut()
    assert await cost(supercomm, "143") > 800


async def test_the_box_grows_at_once_and_shrinks_when_that_pays():
    async with Rig("scl2008", "pty", WIDE) as rig:
        widths = []
        for words in ("1", "Wide open today", "1", "Wide open today", *"12345"):
            await cost(rig, words)
            widths.append(rig.card.windows[0].box.width)
        assert widths[0] < widths[1] == widths[2] == widths[3]
        assert widths[-1] < widths[1] / 3


async def test_a_region_that_covers_another_keeps_its_dark_margin(supercomm):
    over = Region(Text("1"), Box(0, 0, 64, 16)), Region(Text(""), Box(64, 0, 8, 8))
    await cost(supercomm, Scene((Region(speckles(1, (128, 16))), *over)))
    assert [w.box for w in supercomm.card.windows[1:]] == [r.box for r in over]
