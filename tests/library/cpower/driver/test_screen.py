import asyncio

from hypothesis import given, strategies as st
from PIL import Image
import pytest

from signlink.colors import RED, Colors
from signlink.cpower.content.card_font import lay_out
from signlink.cpower.content.ways import Ways
from signlink.effects import Effect
from signlink.errors import InvalidInputError, LinkError, RefusedError
from signlink.links.turns import Urgency, urgency
from signlink.model import Panel
from signlink.render import preview
from signlink.scene import Align, Box, Clock, Fit, Motion, Picture, Region, Scene, Text
from signlink.sim.faults import Fault

from ..conftest import RENDERER, colors_of, noise, picture_file

LEFT, RIGHT = Box(0, 0, 32, 16), Box(32, 0, 32, 16)
LONG = "The quick brown fox jumps over the dog"
NOISE = Scene.of(Picture(picture_file(noise(64, 16))))


def halves(left, right):
    return Scene((Region(Text(left), LEFT), Region(Text(right), RIGHT)))


def expected(rig, scene, seconds=0):
    return preview.screen(
        RENDERER, scene, rig.sign.panel, rig.card.clock, seconds
    ).tobytes()


async def test_an_update_is_one_frame_of_63_bytes(rig):
    await rig.sign.show(Scene.of("first"))
    assert rig.took() == ["cc01", "cc12"]
    await rig.sign.show(Scene.of(LONG))
    assert rig.took() == ["cc12"]
    assert len(rig.link.frames[-1]) == 63
    assert rig.texts == [LONG]
    assert rig.card.flash_writes == 0


@pytest.mark.parametrize(
    ("size", "text", "effect", "shown", "head", "seconds"),
    [
        ((64, 16), Text("Hello"), None, "Hello", "00 05 06 ffff 02", 0),
        ((128, 32), Text("Hello"), None, "Hello", "00 05 06 ffff 02", 0),
        (
            (64, 32),
            Text("Dinner is ready"),
            None,
            "Dinner\nis ready",
            "00 05 06 ffff 02",
            0,
        ),
        (
            (64, 16),
            Text("Dinner is ready", font="0"),
            None,
            "Dinner is ready",
            "0e 05 06 0000 02",
            184 / 30,
        ),
        ((64, 16), Text("a\n\nb\nc", font="0"), None, "a b c", "00 05 06 ffff 02", 0),
        (
            (64, 16),
            Text("Hi", size=8, font="0", align=Align.RIGHT),
            None,
            "Hi",
            "00 06 06 ffff 00",
            0,
        ),
        ((64, 16), Text("Hi", size=12, font="3"), None, "Hi", "00 05 06 ffff 31", 0),
        (
            (64, 32),
            Text("Open", title="Door"),
            None,
            "Door\nOpen",
            "00 05 06 ffff 02",
            0,
        ),
        ((64, 16), Text("", title="Door"), None, "Door", "00 05 06 ffff 02", 0),
        (
            (64, 8),
            Text("Open", title="Door", font="0"),
            None,
            "Door: Open",
            "0e 05 06 0000 00",
            4.8,
        ),
        ((64, 16), Text("x" * 30), None, "x" * 30, "0e 05 06 0000 02", 304 / 30),
        ((64, 16), Text("Hi"), Effect.SCROLL_LEFT, "Hi", "0b 05 06 0003 02", 80 / 30),
        (
            (64, 16),
            Text("Unbreakable"),
            Effect.SCROLL_LEFT,
            "Unbreakable",
            "0b 05 06 0000 02",
            152 / 30,
        ),
        (
            (32, 16),
            Text("one two six", font="0"),
            Effect.SNOW,
            "one\ntwo\nsix",
            "3f 05 06 0003 02",
            9,
        ),
        (
            (32, 8),
            Text("Unbreakable", font="0"),
            Effect.DRAW,
            "Unbr\neaka\nble",
            "00 05 06 0003 00",
            9,
        ),
        ((64, 16), Text("a\0\x1b\x7fb<p>"), None, "ab<p>", "00 05 06 ffff 02", 0),
        ((64, 16), Text(" "), None, " ", "00 05 06 ffff 02", 0),
    ],
)
async def test_text_is_fitted(make_rig, size, text, effect, shown, head, seconds):
    """The head is the effect, alignment, speed, stay and font on the wire."""
    rig = await make_rig(*size)
    scene = Scene.of(text, Motion(effect))
    assert await rig.sign.prepare(scene) == pytest.approx(seconds)
    await rig.sign.show(scene)
    assert rig.texts == [shown]
    assert rig.link.sent[-1].data[6:12] == bytes.fromhex(head)


@given(
    st.text("ab \n中", max_size=40),
    st.integers(1, 90),
    st.integers(8, 50),
    st.sampled_from([None, Effect.DRAW]),
)
def test_no_character_is_lost_or_overhangs(words, width, height, effect):
    panel = Panel(width, height, charset="gbk")
    if layout := lay_out(Text(words), Box.of(panel), panel, effect, Ways()):
        shown = "".join(run.text for row in layout.rows for run in row.runs)
        assert "".join(shown.split()) == "".join(words.split())
        assert layout.scrolls or all(row.width <= width for row in layout.rows)
        assert layout.pages > 1 or sum(row.height for row in layout.rows) <= height


async def test_faster_is_smaller_on_the_wire(rig):
    for speed in (1, 10):
        await rig.sign.show(Scene.of(LONG, Motion(speed=speed)))
    assert [packet.data[8] for packet in rig.link.sent[1:]] == [10, 1]


@pytest.mark.parametrize("old", [False, True])
@pytest.mark.parametrize(("charset", "words"), [("latin-1", "Café"), ("gbk", "A中文")])
async def test_the_cards_code_page(make_rig, old, charset, words):
    rig = await make_rig(charset=charset, old_firmware=old)
    await rig.sign.show(Scene.of(words))
    assert rig.texts == [words]
    assert rig.took()[-1] == ("cc02" if old else "cc12")


@pytest.mark.parametrize("old", [False, True])
async def test_show_learns_the_firmware_by_itself(make_rig, old):
    rig = await make_rig(old_firmware=old)
    await rig.new_driver().show(Scene.of("Hi"))
    assert rig.texts == ["Hi"]
    assert rig.took()[-1] == ("cc02" if old else "cc12")


async def test_markup_becomes_cells(make_rig):
    rig = await make_rig(64, 32, Colors.RGB)
    words = "A<color=#00ff00><size=8>B<p><align=right><font=2>C"
    await rig.sign.show(Scene.of(Text(words, markup=True, size=16, font="0")))
    cells = "120041 200042 00000d 200009 20001c 200043 000000"
    assert rig.link.sent[-1].data[11:] == bytes.fromhex(cells)
    assert colors_of(rig.card.screen()) == {RED, (0, 255, 0)}


async def test_blue_is_visible_on_a_red_sign(rig):
    await rig.sign.show(Scene.of(Text("Hi", color=(0, 0, 255))))
    assert colors_of(rig.card.screen()) == {RED}


@pytest.mark.parametrize("colors", Colors)
@pytest.mark.parametrize(
    "content",
    [
        Text("Привет"),
        Text("Привет, как у вас сегодня дела? Всё хорошо"),
        Text("שלום עולם, מה שלומך היום? הכול בסדר גמור"),
        Text("Hi", icon="mdi:bell"),
        Text("Hi", size=10),
        Picture(picture_file(noise(64, 16))),
        Picture(picture_file(noise(8, 8), noise(8, 8, 1)), Fit.TILE),
    ],
)
async def test_what_the_font_lacks_is_drawn_pixel_for_pixel(make_rig, colors, content):
    rig = await make_rig(colors=colors, charset="cp1255")
    scene = Scene.of(content)
    await rig.sign.show(scene)
    assert rig.card.windows[0].pictures
    for seconds in (0, 0.3, 2.1):
        assert rig.card.screen(seconds).tobytes() == expected(rig, scene, seconds)


async def test_pages_are_drawn_as_an_animation(rig):
    scene = Scene.of("Привет, как у вас сегодня дела? Всё хорошо", Motion(Effect.DRAW))
    await rig.sign.show(scene)
    assert len(rig.card.windows[0].pictures) > 1
    assert rig.card.screen(4).tobytes() == expected(rig, scene, 4)


async def test_mixed_shades_and_low_panels_are_drawn(make_rig):
    mixed = Text("a<color=orange>b", markup=True)
    for rig, text in (
        (await make_rig(colors=Colors.RGB), mixed),
        (await make_rig(height=7), Text("Hi", font="1")),
    ):
        await rig.sign.show(Scene.of(text))
        assert rig.card.windows[0].pictures[0].getbbox()


async def test_the_smaller_encoding_is_sent(make_rig):
    rig = await make_rig(colors=Colors.RGB)
    kinds = []
    for image in (noise(64, 16), Image.new("RGB", (64, 16), "orange")):
        await rig.sign.show(Scene.of(Picture(picture_file(image))))
        kinds += [p.data[10] for p in rig.link.sent if p.data[2:5:2] == b"\0\3"]
        rig.took()
    assert kinds == [4, 1]


async def test_past_256_packets_is_refused_offline(make_rig):
    rig = await make_rig(512, 256, Colors.RGB)
    with pytest.raises(InvalidInputError, match=r"image: it needs .* takes 51200"):
        await rig.sign.prepare(Scene.of(Picture(picture_file(noise(512, 256)))))
    assert rig.took() == []


async def test_the_longest_text_arrives_whole(make_rig):
    rig = await make_rig(old_firmware=True)
    await rig.sign.show(Scene.of("x" * 4000))
    assert rig.texts == ["x" * 4000]
    assert max(len(packet.data) for packet in rig.link.sent) == 204


@pytest.mark.parametrize(
    ("size", "clock", "wire"),
    [
        ((64, 16), Clock(), "01 18 02"),
        ((128, 32), Clock(seconds=True, hour_24=False), "00 38 02"),
        ((96, 16), Clock(date=True), "05 1f 00"),
        ((64, 16), Clock(date=True, time=False), "03 07 00"),
        ((64, 16), Clock(size=13), "01 18 01"),
    ],
)
async def test_clocks(make_rig, size, clock, wire):
    rig = await make_rig(*size)
    await rig.sign.show(Scene.of(clock))
    assert rig.link.sent[-1].data[9:12] == bytes.fromhex(wire)
    assert rig.card.windows[0].is_clock
    assert rig.card.screen().getbbox()


async def test_a_clock_needs_eight_rows(rig):
    with pytest.raises(InvalidInputError, match="height of 8"):
        await rig.sign.prepare(Scene((Region(Clock(), Box(0, 0, 64, 7)),)))


async def test_an_empty_scene_is_dark_and_resume_ends_it(rig):
    await rig.sign.show(Scene())
    assert rig.card.screen().getbbox() is None
    await rig.new_driver().resume()
    assert rig.card.windows is None
    assert rig.card.screen().getbbox()


async def test_only_changes_are_sent_and_nothing_is_drawn_twice(rig, monkeypatch):
    drawn, draw = [], RENDERER.draw
    monkeypatch.setattr(
        RENDERER, "draw", lambda text, *a: drawn.append(text.text) or draw(text, *a)
    )
    for scene in (halves("Ж", "1"), halves("Ж", "2"), halves("Ж", "2")):
        await rig.sign.prepare(scene)
        await rig.sign.show(scene)
    assert rig.took() == ["cc01", "cc12", "cc03", "cc12"]
    rig.sign.forget()
    await rig.sign.show(halves("Ж", "2"))
    assert rig.took() == ["cc01", "cc12", "cc03"]
    assert drawn == ["Ж"]


async def test_a_window_is_uncertain_after_a_failure(rig):
    await rig.sign.show(halves("a", "b"))
    rig.link.fault_for = lambda _: Fault.DROP_REPLY
    with pytest.raises(LinkError):
        await rig.sign.show(halves("a", "c"))
    rig.link.fault_for = lambda _: None
    await rig.sign.show(halves("a", "b"))
    assert rig.texts == ["a", "b"]


async def test_silence_may_have_been_a_power_cut(rig):
    await rig.sign.show(halves("a", "b"))
    rig.fail(0x7B, Fault.POWER_CUT)
    await rig.sign.show(halves("a", "c"))
    assert rig.texts == ["a", "c"]
    assert (await rig.sign.status()).content_lost


async def test_a_window_is_uncertain_after_a_cancellation(rig):
    await rig.sign.show(halves("a", "b"))
    task = asyncio.create_task(rig.sign.show(halves("a", "c")))
    rig.link.fault_for = lambda _: task.cancel() and None
    with pytest.raises(asyncio.CancelledError):
        await task
    assert rig.texts == ["a", "c"]
    await rig.sign.show(halves("a", "b"))
    assert rig.texts == ["a", "b"]


@pytest.mark.parametrize("fault", Fault)
@pytest.mark.parametrize("packet", [0, 5, 15])
async def test_a_picture_survives_a_fault_at_any_packet(make_rig, fault, packet):
    rig = await make_rig(colors=Colors.RGB)
    await rig.sign.show(Scene())
    rig.fail(0x7B, *[None] * packet, fault)
    await rig.sign.show(NOISE)
    assert rig.card.screen().tobytes() == expected(rig, NOISE)


@pytest.mark.parametrize(
    ("result", "words", "tries"), [(1, "wrong checksum", 3), (9, "code 0x09", 1)]
)
async def test_refusals(rig, result, words, tries):
    rig.link.answer = lambda _: (result, bytes(4))
    with pytest.raises(RefusedError, match=words):
        await rig.sign.show(Scene.of("a"))
    assert len(rig.took()) == tries


async def alert_after(rig, packets):
    while len(rig.link.sent) < packets:  # noqa: ASYNC110 - counts turns, not time
        await asyncio.sleep(0)
    before = len(rig.link.sent)
    with urgency(Urgency.ALERT):
        await rig.sign.show(Scene.of("Fire"))
    return len(rig.link.sent) - before


async def test_an_alert_replaces_a_picture_on_its_way(make_rig):
    rig = await make_rig(colors=Colors.RGB)
    await rig.sign.prepare(NOISE)
    _, waited = await asyncio.gather(rig.sign.show(NOISE), alert_after(rig, 4))
    assert waited <= 2
    assert rig.texts == ["Fire"]


async def test_variables_that_an_alert_interrupts_start_again(rig):
    values = dict.fromkeys(range(1, 101), "x" * 32)
    _, waited = await asyncio.gather(
        rig.sign.set_variables(values), alert_after(rig, 4)
    )
    assert waited <= 3
    assert rig.card.variables == dict.fromkeys(range(1, 101), b"x" * 32)


async def test_the_later_call_wins_over_one_that_is_slower_to_draw(rig):
    await asyncio.gather(rig.sign.show(Scene.of("Ж")), rig.sign.show(Scene.of("new")))
    assert rig.texts == ["new"]


async def test_programs_wait_behind_a_scene(rig):
    await rig.sign.show(Scene.of("Fire"))
    rig.took()
    await rig.sign.play_programs([3])
    await rig.sign.set_variables({1: "a"}, program=2)
    assert rig.took() == ["2e", "cc0a"]
    await rig.sign.resume()
    assert (rig.card.windows, rig.card.chosen_programs) == (None, (2,))


async def test_a_saved_choice_goes_at_once_and_the_scene_returns(rig):
    await rig.sign.show(Scene.of("Fire"))
    await rig.sign.play_programs([300, 2], save=True)
    assert rig.texts == ["Fire"]
    rig.card.power_cut()
    assert rig.card.chosen_programs == (300, 2)


async def test_saved_windows_outlive_a_power_cut(rig):
    await rig.sign.show(Scene.of("Keep"))
    await rig.sign.save_windows()
    rig.card.power_cut()
    assert rig.texts == ["Keep"]
    await rig.sign.clear_saved_windows()
    rig.card.power_cut()
    assert rig.card.windows is None


async def test_static_text_and_instant_messages(rig):
    await rig.sign.show(Scene.of("Hi"))
    await rig.sign.show_static_text(0, "still", LEFT)
    assert rig.texts == ["still"]
    await rig.sign.show_instant_message("y" * 300, box=RIGHT)
    assert (rig.texts, rig.card.windows[0].box) == (["y" * 300], RIGHT)
    await rig.sign.show(Scene.of("Hi"))
    assert rig.texts == ["Hi"]
