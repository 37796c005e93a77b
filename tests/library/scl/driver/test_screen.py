import asyncio
from datetime import datetime

from PIL import Image
import pytest

from signlink.colors import Colors
from signlink.effects import Effect
from signlink.errors import InvalidInputError, NoReplyError, NoSpaceError, RefusedError
from signlink.links.turns import Urgency, urgency
from signlink.model import Panel
from signlink.scene import Box, Clock, Motion, Region, Scene, Text
from signlink.scl.controllers import SCENE_SLOT
from signlink.scl.formats.playlist import Playlist
from signlink.scl.formats.tmc import Kind, Tmc
from signlink.scl.wire.commands import Code
from signlink.sim.faults import Fault

from ..rig import RENDERER, Rig, speckles

LONG = "The quick brown fox jumps over the lazy dog"
LEFT, RIGHT = Box(0, 0, 32, 16), Box(32, 0, 32, 16)


def halves(left, right):
    return Scene((Region(Text(left), LEFT), Region(Text(right), RIGHT)))


def areas(rig):
    return Playlist.decode(rig.card.playlist).programs[0].areas


def joined(pictures):
    strip = Image.new("RGB", (64 * len(pictures), 16))
    for index, picture in enumerate(pictures):
        strip.paste(picture, (64 * index, 0))
    return strip


async def test_a_message_is_drawn_in_ram_and_the_program_returns(wired):
    await wired.sign.play_programs([2])
    before = wired.card.screen().tobytes()
    await wired.sign.show(Scene.of("Fire"))
    assert wired.shows("Fire")
    (window,) = wired.card.windows
    assert (window.box == Box(0, 0, 64, 16)) == (wired.link == "udp")
    await wired.sign.resume()
    assert wired.card.windows is None
    assert wired.card.screen().tobytes() == before
    assert wired.card.flash_writes == 0


async def test_the_area_hangs_from_the_right_edge(rig):
    await rig.sign.show(Scene.of("Hi"))
    assert areas(rig)[0].left == {"scl2008": 4032, "supercomm": 896}[rig.family]


async def test_a_full_colour_panel_gets_its_colours():
    async with Rig("supercomm", panel=Panel(64, 16, Colors.RGB)) as rig:
        await rig.sign.show(Scene.of(Text("Hi", color=(0, 0, 255))))
        assert rig.sign.panel.shades
        assert rig.shows(Text("Hi", color=(0, 0, 255)))
        assert (0, 0, 255) in {color for _, color in rig.card.screen().getcolors()}


async def test_an_update_is_one_exchange_on_scl2008_and_an_equal_scene_none(scl):
    await scl.sign.show(Scene.of("1"))
    scl.codes()
    await scl.sign.show(Scene.of("2"))
    await scl.sign.show(Scene.of("2"))
    assert scl.codes() == [Code.SMALL_FILE]
    assert scl.shows("2")


async def test_only_the_changed_region_is_sent(rig):
    await rig.sign.show(halves("A", "1"))
    rig.codes()
    await rig.sign.show(halves("A", "2"))
    saves = [b for b in rig.seen if b.code in {Code.SAVE_FILE, Code.SMALL_FILE}]
    assert [b"A2_0.XMP" in save.data for save in saves] == [True]
    assert rig.card.windows[1].pictures == (rig.drawn("2", (32, 16)).frames[0].image,)


async def test_a_value_beside_a_ticker_changes_without_restarting_it(rig):
    await rig.sign.show(halves(LONG, "1"))
    playlist = rig.card.playlist
    rig.card.replay = None
    await rig.sign.show(halves(LONG, "2"))
    assert rig.card.windows[1].pictures == (rig.drawn("2", (32, 16)).frames[0].image,)
    assert Playlist.decode(playlist).programs[0].main == 1


async def test_the_screen_is_always_the_old_scene_or_the_new(rig):
    await rig.sign.show(halves("A", "B"))
    old, screens = rig.card.screen().tobytes(), set()
    rig.before = lambda _: screens.add(rig.card.screen().tobytes())
    await rig.sign.show(Scene.of("New"))
    assert screens == {old, rig.card.screen().tobytes()}


async def test_old_pictures_go_also_those_of_an_earlier_run(rig):
    await rig.sign.show(halves(LONG, "B"))
    await rig.restart_host()
    await rig.sign.show(Scene.of("C"))
    assert set(rig.card.drives["ram"]) == {"P99/A1_0.XMP", "P99/PLAYLIST.LY"}


async def test_a_full_ram_drive_is_cleared_of_our_pictures_or_named(rig):
    await rig.sign.show(halves(LONG, "B"))
    ram = rig.card.drives["ram"]
    ram.capacity -= ram.free
    await rig.sign.show(Scene((Region(Text("A"), LEFT), Region(Text(LONG), RIGHT))))
    assert len(rig.card.windows[1].pictures) > 1
    ram.capacity = 512
    with pytest.raises(NoSpaceError, match="ram"):
        await rig.sign.show(Scene.of(LONG))


async def test_a_card_that_will_not_play_the_scene_says_so(rig):
    rig.card.replay = lambda _: False
    with pytest.raises(RefusedError, match=r"refused to (play|save) P99"):
        await rig.sign.show(Scene.of("A"))


async def test_an_empty_scene_is_dark(rig):
    await rig.sign.show(Scene())
    assert rig.card.playing == SCENE_SLOT
    assert rig.card.screen().getbbox() is None


async def test_long_text_scrolls_whole(wired):
    seconds = await wired.sign.prepare(Scene.of(LONG))
    await wired.sign.show(Scene.of(LONG))
    strip = wired.drawn(LONG).frames[0].image
    shown = joined(wired.card.windows[0].pictures)
    assert shown.crop((0, 0, *strip.size)).tobytes() == strip.tobytes()
    assert shown.width >= strip.width + 32
    assert seconds > 3
    assert [(item.effect, item.stay) for item in areas(wired)[0].items] == [(3, 0)]
    assert wired.card.screen(0.5).tobytes() == shown.crop((15, 0, 79, 16)).tobytes()


async def test_right_to_left_text_starts_at_its_right_end(scl):
    await scl.find(effects_as_in_manual="yes")
    hebrew = "שלום עולם " * 6
    await scl.sign.show(Scene.of(hebrew))
    strip = scl.drawn(hebrew).frames[0].image
    shown = joined(scl.card.windows[0].pictures[::-1])
    end = shown.crop((shown.width - strip.width, 0, shown.width, 16))
    assert end.tobytes() == strip.tobytes()
    assert areas(scl)[0].items[0].effect == 9


async def test_more_than_255_pages_take_several_files(scl):
    text = Text("W" * 1500, size=16)
    await scl.sign.show(Scene.of(text))
    assert len(areas(scl)[0].items) > 1
    assert (
        len(scl.card.windows[0].pictures) * 64 > scl.drawn(text).frames[0].image.width
    )


async def test_what_is_too_large_is_refused_before_a_byte_is_sent():
    async with Rig("supercomm", panel=Panel(128, 64, Colors.RED)) as rig:
        with pytest.raises(InvalidInputError, match=r"message: \d+ pictures"):
            await rig.sign.prepare(Scene.of(Text("W" * 4000, size=64)))
        assert rig.card.requests == 0


@pytest.mark.parametrize(
    ("content", "motion", "line"),
    [
        (Text("A"), Motion(), "P,A1_0.XMP,1,4,65535"),
        (Text("A"), Motion(Effect.MOVE_LEFT, 1), "P,A1_0.XMP,3,1,3600"),
        (Text("A"), Motion(Effect.CONTINUOUS_SCROLL_UP, 10), "P,A1_0.XMP,2,8,0"),
        (Text("A"), Motion(Effect.FLICKER), "P,A1_0.XMP,15,4,1"),
        (Text(LONG), Motion(Effect.SCROLL_RIGHT), "P,A1_0.XMP,9,4,0"),
        (Text(LONG), Motion(Effect.DISSOLVE), "P,A1_0.XMP,4,4,3"),
        (speckles(1, frames=3), Motion(), "F,A1_0.XMP,1,4,0"),
        (speckles(1, frames=3, milliseconds=2000), Motion(), "P,A1_0.XMP,1,4,2"),
        (Text("]\nItem2=S,RETURN,1,1,1"), Motion(Effect.FAN), None),
    ],
)
async def test_motion_becomes_the_playlists_item(scl, content, motion, line):
    if line is None:
        with pytest.raises(InvalidInputError, match="effect"):
            await scl.sign.show(Scene.of(content, motion))
    else:
        await scl.sign.show(Scene.of(content, motion))
        assert scl.card.playlist.decode().endswith(f"ItemCount=1\nItem1={line}")


async def test_an_animation_plays_its_frames(rig):
    picture = speckles(3, frames=3)
    await rig.sign.show(Scene.of(picture))
    frames = [frame.image.tobytes() for frame in rig.drawn(picture).frames]
    assert [rig.card.screen(t).tobytes() for t in (0.05, 0.15, 0.25)] == frames


async def test_the_cards_own_clock_runs_without_traffic(rig):
    rig.card.clock = datetime(2027, 3, 4, 12, 34, 10)
    await rig.sign.show(Scene.of(Clock()))
    assert rig.card.windows[0].is_clock
    tmc = Tmc.decode(rig.card.drives["ram"]["P99/A1_0.TMC"])
    font, first = tmc.fonts[0], tmc.fields[0]
    for seconds, words in ((0, "12:34"), (60, "12:35")):
        wanted = Image.new("RGB", (64, 16))
        for n, cell in enumerate(RENDERER.glyph_cells(words, font.width, font.height)):
            wanted.paste((255, 0, 0), (first.x + n * font.width, first.y), cell)
        assert rig.card.screen(seconds).tobytes() == wanted.tobytes()


async def test_date_and_time_take_two_rows_on_a_narrow_panel(scl):
    await scl.sign.show(Scene.of(Clock(date=True, seconds=True)))
    fields = Tmc.decode(scl.card.drives["ram"]["P99/A1_0.TMC"]).fields
    assert [(field.kind, field.y) for field in fields] == [
        *((kind, 0) for kind in (Kind.YEAR, Kind.MONTH, Kind.DAY)),
        *((kind, 8) for kind in (Kind.HOUR, Kind.MINUTE, Kind.SECOND)),
    ]


@pytest.mark.parametrize(
    ("regions", "field"),
    [
        ([Region(Clock(hour_24=False))], "hour_24"),
        ([Region(Clock(time=False))], "clock"),
        ([Region(Clock(), Box(0, 0, 10, 16))], "regions"),
        ([Region(Text("A"))] * 4, "regions"),
    ],
)
async def test_prepare_refuses_by_name(scl, regions, field):
    with pytest.raises(InvalidInputError) as refusal:
        await scl.sign.prepare(Scene(tuple(regions)))
    assert refusal.value.field == field


async def test_a_prepared_region_is_not_drawn_again(scl, monkeypatch):
    drawn, draw = [], RENDERER.draw
    monkeypatch.setattr(
        RENDERER, "draw", lambda *a: drawn.append(a[0].text) or draw(*a)
    )
    await scl.sign.prepare(halves("A", "1"))
    await scl.sign.prepare(halves("A", "2"))
    await scl.sign.show(halves("A", "1"))
    await scl.sign.show(halves("A", "2"))
    assert drawn == ["A", "1", "2"]


@pytest.mark.parametrize("digits", [20, 24])
async def test_timers_are_written_as_the_cards_own_playlist_has_them(rig, digits):
    own = Playlist.decode(rig.card.files["P00/PLAYLIST.LY"])
    rig.card.files["P00/PLAYLIST.LY"] = Playlist(own.programs, digits).encode()
    await rig.sign.show(Scene.of("A"))
    assert Playlist.decode(rig.card.playlist).timer_digits == digits


async def test_the_program_returns_after_the_host_restarts(rig):
    await rig.sign.play_programs([1])
    await rig.sign.show(Scene.of("A"))
    await (await rig.restart_host()).show(Scene.of("B"))
    await (await rig.restart_host()).resume()
    assert (rig.card.windows, rig.card.chosen_programs) == (None, (1,))


async def test_without_any_memory_resume_plays_the_startup_program(rig):
    rig.card.files["CONFIG.LY"] = b"[Startup]\nProgram_Index=2"
    await rig.sign.show(Scene.of("A"))
    rig.memory.values.clear()
    await (await rig.restart_host()).resume()
    assert (rig.card.windows, rig.card.chosen_programs) == (None, (2,))


async def test_resume_darkens_a_card_that_has_no_program(rig):
    rig.card.files.clear()
    rig.card.files["CONFIG.LY"] = b"[Startup]\nProgram_Index=x"
    rig.card.power_cut()
    await rig.sign.show(Scene.of("A"))
    await rig.sign.resume()
    assert rig.card.screen().getbbox() is None
    expected = {"scl2008": 24, "supercomm": 20}[rig.family]
    assert Playlist.decode(rig.card.playlist).timer_digits == expected


async def test_resume_without_a_scene_only_asks(rig):
    await rig.sign.resume()
    assert rig.codes() == [Code.PLAY_INFO]


async def test_a_power_cut_is_revealed_and_the_chosen_program_survives(wired):
    await wired.sign.play_programs([2])
    await wired.sign.show(Scene.of("A"))
    assert not (await wired.sign.status()).content_lost
    wired.card.power_cut()
    assert (await wired.sign.status()).content_lost
    await wired.sign.show(Scene.of("A"))
    assert wired.shows("A")
    wired.card.power_cut()
    await wired.sign.resume()
    assert wired.card.chosen_programs == (2,)
    assert not (await wired.sign.status()).content_lost


async def test_a_poll_beside_a_show_is_no_loss(rig):
    _, *polls = await asyncio.gather(
        rig.sign.show(Scene.of(LONG)), *(rig.sign.status() for _ in range(5))
    )
    assert not any(poll.content_lost for poll in polls)


@pytest.mark.parametrize("fault", [Fault.POWER_CUT, Fault.DROP_REPLY])
async def test_a_fault_at_any_packet_never_spoils_a_scene(rig, fault):
    await rig.sign.show(Scene.of(speckles(0)))
    for packet in range(5):
        rig.fault_at(packet, fault)
        await rig.sign.show(Scene.of(speckles(packet + 1)))
        assert rig.shows(speckles(packet + 1))
        rig.card.faults.script.clear()


async def test_a_replay_that_falls_back_after_a_power_cut_is_noticed():
    async with Rig("supercomm") as rig:
        await rig.sign.show(Scene.of("A"))
        replay = rig.card.replay
        rig.card.replay = lambda slot: replay(slot) or True
        rig.fault_at(4)
        await rig.sign.show(Scene.of("B"))
        assert rig.shows("B")


async def test_a_cancelled_show_does_not_confuse_the_next(rig):
    await rig.sign.show(Scene.of("A"))
    task = asyncio.create_task(rig.sign.show(Scene.of("B")))
    rig.before = lambda body: body.code != Code.SEND_DATA and task.cancel()
    with pytest.raises(asyncio.CancelledError):
        await task
    await rig.sign.show(Scene.of("A"))
    assert rig.shows("A")


async def test_the_later_of_two_calls_wins(rig):
    await rig.sign.prepare(Scene.of("Quick"))
    await asyncio.gather(
        rig.sign.show(Scene.of(LONG)), rig.sign.show(Scene.of("Quick"))
    )
    assert rig.shows("Quick")


async def test_an_alert_does_not_wait_for_a_long_scene(rig):
    await rig.sign.show(Scene.of("A"))
    await rig.sign.prepare(Scene.of("Fire"))
    started = asyncio.Event()
    rig.before = lambda _: started.set()
    slow = asyncio.create_task(rig.sign.show(Scene.of(speckles(1, frames=100))))
    await started.wait()
    rig.codes()
    with urgency(Urgency.ALERT):
        await rig.sign.show(Scene.of("Fire"))
    await slow
    assert len(rig.codes()) <= 2 + {"scl2008": 2, "supercomm": 7}[rig.family]
    assert rig.shows("Fire")


async def test_an_outage_is_a_link_error_and_nothing_is_assumed(rig):
    await rig.sign.show(Scene.of("A"))
    rig.hurry()
    rig.card.power_off()
    with pytest.raises(NoReplyError):
        await rig.sign.show(Scene.of("B"))
    rig.card.power_on()
    await rig.sign.show(Scene.of("B"))
    assert rig.shows("B")
