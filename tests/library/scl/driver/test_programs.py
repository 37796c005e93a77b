from dataclasses import replace
from datetime import date, datetime, time
from pathlib import Path

from PIL import ImageFont
import pytest

from signlink.effects import Effect
from signlink.errors import FileMissingError, InvalidInputError, LinkError, NoSpaceError
from signlink.model import CardFile, StoredProgram
from signlink.programs import (
    Countdown,
    Item,
    Program,
    ProgramRegion,
    Quantity,
    Reading,
    Schedule,
    Variable,
)
from signlink.scene import Box, Motion, Scene, Text
from signlink.scl.content.card_fonts import build_font
from signlink.scl.formats.config import Config
from signlink.scl.formats.fonts import Font
from signlink.scl.formats.playlist import Playlist
from signlink.scl.formats.tmc import DIGITS, Kind, Tmc
from signlink.scl.wire.commands import Code

from ..rig import RENDERER

LONG = Text("The quick brown fox jumps over the lazy dog")


def program(name, *contents, **options):
    items = [c if isinstance(c, Item) else Item(c) for c in contents or [Text(name)]]
    return Program(name, (ProgramRegion(tuple(items)),), **options)


OLD = [program("Menu"), program("Sale")]
NEW = [program("Menu", Text("Soup")), program("Open")]


async def publish(rig, programs, progress=None):
    return await rig.sign.publish(programs, rig.keep, progress)


async def named(rig):
    return {p.name: p.number for p in await rig.sign.programs() if p.name}


async def test_choosing_and_saving_a_stored_program(wired):
    sign, card = wired.sign, wired.card
    card.files["CONFIG.LY"] = b"[Fan]\r\nOn=40\r\n"
    assert await sign.programs() == [StoredProgram(n) for n in range(3)]
    await sign.play_programs([1])
    assert (card.chosen_programs, card.flash_writes) == ((1,), 0)
    await sign.play_programs([])
    assert card.chosen_programs == ()
    for _ in range(2):
        await sign.play_programs([2], save=True)
    card.power_cut()
    assert (card.chosen_programs, card.flash_writes) == ((2,), 1)
    assert card.files["CONFIG.LY"].startswith(b"[Fan]\r\nOn=40\r\n")


async def test_choices_that_are_refused(scl):
    for numbers in ([1, 2], [100]):
        with pytest.raises(InvalidInputError, match="programs"):
            await scl.sign.play_programs(numbers)
    with pytest.raises(FileMissingError, match="P07"):
        await scl.sign.play_programs([7])


async def test_a_scene_stays_up_through_a_choice_and_a_publish(rig):
    await rig.sign.show(Scene.of("Fire"))
    await rig.sign.play_programs([2])
    assert (await rig.sign.status()).program == 2
    await publish(rig, OLD)
    assert rig.shows("Fire")
    await rig.sign.resume()
    assert rig.shows("Menu")


async def test_published_programs_play_together_alone_and_after_a_power_cut(wired):
    owners = {n: data for n, data in wired.card.files.items() if n != "CONFIG.LY"}
    steps = []
    report = await publish(wired, OLD, lambda *step: steps.append(step))
    assert report.written[-2:] == ("P98/PLAYLIST.LY", "CONFIG.LY")
    assert steps[-1][0] == steps[-1][1] == max(steps)[0]
    assert [file.name for file in wired.copies] == ["CONFIG.LY"]
    assert owners.items() <= wired.card.files.items()
    assert (await wired.sign.status()).program is None
    await wired.sign.play_programs([(await named(wired))["Sale"]])
    assert wired.shows("Sale")
    wired.card.power_cut()
    assert wired.shows("Menu")
    assert wired.shows("Sale", 6)


async def test_all_is_the_published_set_even_after_one_was_saved(scl):
    await publish(scl, OLD)
    await scl.sign.play_programs([4], save=True)
    await scl.sign.play_programs([], save=True)
    assert Config(scl.card.files["CONFIG.LY"]).startup == 98


async def test_an_unchanged_publish_writes_nothing(rig):
    written = (await publish(rig, OLD)).written
    writes, rig.copies = rig.card.flash_writes, []
    report = await publish(rig, OLD)
    assert (report.written, set(report.unchanged)) == ((), set(written))
    assert (rig.card.flash_writes, rig.copies) == (writes, [])


async def test_what_a_publish_replaces_can_be_restored(rig):
    await publish(rig, OLD)
    before, rig.copies = dict(rig.card.files), []
    report = await publish(rig, NEW[:1])
    assert await named(rig) == {"Menu": 3}
    assert "P04" not in rig.card.drives[rig.sign.capabilities.drives[0]].folders
    assert len(report.removed) == 3
    await rig.sign.restore(list(rig.copies), rig.keep)
    assert before.items() <= rig.card.files.items()
    assert rig.shows("Menu")
    assert await named(rig) == {"Menu": 3, "Sale": 4}


async def test_restoring_the_first_copy_brings_the_owners_program_back(scl):
    screen = scl.card.screen().tobytes()
    await publish(scl, OLD)
    stale = CardFile("P99/PLAYLIST.LY", b"an old message", "ram")
    report = await scl.sign.restore([stale, *scl.copies], scl.keep)
    assert report.written == ("CONFIG.LY",)
    assert scl.card.screen().tobytes() == screen


async def test_restoring_to_a_card_without_a_playlist(scl):
    await scl.sign.format_storage()
    await scl.sign.restore([CardFile("FON/A.FNT", b"a")], scl.keep)
    assert scl.card.files == {"FON/A.FNT": b"a"}


async def test_a_folder_that_the_owner_took_over_is_left_alone(scl):
    await publish(scl, OLD)
    theirs = {"P03/PLAYLIST.LY": b"theirs", "P03/LOGO.XMP": b"logo"}
    scl.card.files.update(theirs)
    await publish(scl, OLD)
    assert theirs.items() <= scl.card.files.items()
    assert await named(scl) == {"Sale": 4, "Menu": 5}


async def test_nothing_is_written_without_space_folders_or_a_copy(scl):
    async def failing(_):
        raise OSError

    with pytest.raises(OSError, match=r"^$"):
        await scl.sign.publish(OLD, failing)
    flash = scl.card.drives["flash"]
    flash.capacity -= flash.free - 2000
    with pytest.raises(NoSpaceError, match="bytes"):
        await publish(scl, OLD)
    flash.update({f"P{number:02}/A": b"" for number in range(98)})
    with pytest.raises(NoSpaceError, match="folders"):
        await publish(scl, OLD)
    assert (scl.card.flash_writes, scl.copies) == (0, [])


async def test_a_playlist_torn_by_a_power_cut_is_repaired(scl):
    await publish(scl, OLD)

    def tear(body):
        if body.code == Code.SAVE_FILE and b"P98\\PLAYLIST" in body.data:
            scl.card.buffer.write(0, bytes(300))
            scl.card.power_off()
            scl.hurry()

    scl.before = tear
    with pytest.raises(LinkError):
        await publish(scl, NEW)
    scl.before = None
    scl.card.power_on()
    assert not scl.shows("Soup")
    await (await scl.restart_host()).recover()
    assert scl.shows("Soup")


async def test_the_card_follows_schedules_except_when_one_is_chosen(rig):
    rig.card.clock = datetime(2027, 3, 1, 9)
    lunch = Schedule(date(2027, 3, 1), date(2027, 3, 9), start_time=time(12))
    await publish(rig, [program("Lunch", schedule=lunch), program("Hi")])
    assert rig.shows("Hi")
    rig.card.clock = datetime(2027, 3, 9, 13)
    assert rig.shows("Lunch")
    rig.card.clock = datetime(2027, 3, 10, 13)
    assert rig.shows("Hi")
    await rig.sign.play_programs([(await named(rig))["Lunch"]])
    assert rig.shows("Lunch")


@pytest.mark.parametrize(
    ("words", "options", "stays"),
    [
        ("AB", {"repeat": 2}, [5] * 4),
        ("AB", {"play_time": 12}, [5, 5, 2]),
        ("A", {"play_time": 9000}, [9000]),
    ],
)
async def test_repeats_and_play_time_are_written_out(scl, words, options, stays):
    await publish(scl, [program("]\n[Program2]", *map(Text, words), **options)])
    (written,) = Playlist.decode(scl.card.playlist).programs
    assert [item.stay for item in written.areas[0].items] == stays


@pytest.mark.parametrize(
    ("content", "kind", "option", "digits"),
    [
        (Reading(), Kind.TEMPERATURE, 0, " 21"),
        (Reading(Quantity.FAHRENHEIT, "In"), Kind.TEMPERATURE, 1, " 70"),
        (Reading(Quantity.HUMIDITY, "Humidity"), Kind.HUMIDITY, 0, " 45"),
        (Countdown(datetime(2027, 3, 13), caption="Days"), Kind.DAY_COUNT, 1, "11"),
        (Countdown(datetime(2020, 1, 1), count_up=True), Kind.DAY_COUNT, 0, "2617"),
    ],
)
async def test_what_the_card_keeps_current(rig, content, kind, option, digits):
    rig.card.clock = datetime(2027, 3, 1, 9)
    name = (await publish(rig, [program("A", content)])).written[0]
    face = Tmc.decode(rig.card.files[name])
    (field,), (font,) = face.fields, face.fonts
    assert (field.kind, field.option) == (kind, option)
    rig.card.clock = datetime(2027, 3, 2, 9)
    red = rig.card.screen().getchannel("R").convert("1")
    assert font.glyph(DIGITS.index(digits[-1])).getbbox()
    for n, cell in enumerate(font.glyph(DIGITS.index(digit)) for digit in digits):
        x = field.x + n * font.width
        shown = red.crop((x, field.y, x + font.width, field.y + font.height))
        assert shown.tobytes() == cell.tobytes()


@pytest.mark.parametrize(
    ("programs", "field"),
    [
        ([], "programs"),
        ([program("a"), program("A ")], "name"),
        ([program("A", Variable(1))], "variable"),
        ([program("A", Item(Text("A"), Motion(Effect.SNOW)))], "effect"),
        ([program("A", repeat=201)], "repeat"),
        ([program("A", LONG, play_time=9)], "play_time"),
        ([program("A", Text("A"), Text("B"), play_time=1001)], "play_time"),
        ([program("A", Reading(caption="W" * 99))], "caption"),
        ([program("A", Countdown(datetime(2099, 1, 1), count_up=True))], "countdown"),
        ([replace(OLD[0], regions=OLD[0].regions * 4)], "regions"),
        ([Program("A", (ProgramRegion((Item(LONG),), Box(60, 0, 8, 8)),))], "regions"),
    ],
)
async def test_what_the_card_cannot_play_is_refused_by_name(scl, programs, field):
    with pytest.raises(InvalidInputError, match=f"^{field}"):
        await publish(scl, programs)
    assert scl.card.requests == 0


@pytest.fixture
def ttf(tmp_path):
    path = tmp_path / "font.ttf"
    path.write_bytes(ImageFont.load_default(8).font_bytes)
    return path


async def test_installing_fonts(rig, ttf):
    numbers = [
        await rig.sign.install_font(ttf, 8, 16, charset, rig.keep)
        for charset in ("ascii", "Latin-1", "ascii")
    ]
    config = Config(rig.card.files["CONFIG.LY"])
    assert (numbers, config.startup) == ([1, 2, 1], 0)
    assert [entry.count for entry in config.fonts] == [128, 256]
    assert [file.name for file in rig.copies] == ["CONFIG.LY"] * 2
    font = Font(8, 16, rig.card.files[config.fonts[0].file[1:].replace("\\", "/")])
    printable = "".join(map(chr, range(32, 127)))
    wanted = RENDERER.glyph_cells(printable, 8, 16, ttf)[ord("A") - 32]
    assert font.glyph(ord("A")).tobytes() == wanted.tobytes()
    assert font.glyph(ord("A")).getbbox()
    assert not font.glyph(7).getbbox()


@pytest.mark.parametrize(
    ("turn", "moved"), [(90, lambda x, y: (11 - y, x)), (270, lambda x, y: (y, 6 - x))]
)
def test_a_font_on_its_side(ttf, turn, moved):
    file, entry = build_font(RENDERER, ttf, 7, 12, "ascii", turn)
    assert (entry.width, entry.height, entry.size) == (12, 7, len(file.data))
    upright = Font(7, 12, build_font(RENDERER, ttf, 7, 12, "ascii")[0].data).glyph(70)
    turned = Font(12, 7, file.data).glyph(70)
    assert upright.getbbox()
    for x in range(7):
        for y in range(12):
            assert turned.getpixel(moved(x, y)) == upright.getpixel((x, y))


def test_a_font_turns_by_a_quarter_only(ttf):
    with pytest.raises(InvalidInputError, match=r"^turn"):
        build_font(RENDERER, ttf, 8, 8, "ascii", 45)


async def test_a_two_byte_font_is_indexed_from_its_starting_codes(scl, monkeypatch):
    (mark,), (blank,) = (RENDERER.glyph_cells(c, 8, 8) for c in "X ")
    monkeypatch.setattr(
        RENDERER,
        "glyph_cells",
        lambda text, *_: [mark if c == "啊" else blank for c in text],
    )
    await scl.sign.install_font(Path("any.ttf"), 8, 8, "gb2312", scl.keep)
    (entry,) = Config(scl.card.files["CONFIG.LY"]).fonts
    font = Font(8, 8, scl.card.files[entry.file[1:].replace("\\", "/")])
    assert (entry.starts, entry.count, len(font)) == ((0xA0, 0xA0), 9216, 9216)
    assert font.glyph((0xB0 - 0xA0) * 96 + 0xA1 - 0xA0).getbbox()


@pytest.mark.parametrize(
    ("size", "charset", "field"),
    [(0, "ascii", "width"), (32, "gbk", "height"), (16, "shift_jis", "charset")],
)
async def test_a_font_that_a_card_cannot_hold(scl, ttf, size, charset, field):
    with pytest.raises(InvalidInputError, match=f"^{field}"):
        await scl.sign.install_font(ttf, size, size, charset, scl.keep)
