from dataclasses import replace
from datetime import datetime, time, timedelta

import pytest

from signlink.colors import Colors
from signlink.cpower.formats.playbill import Playbill
from signlink.cpower.formats.program import ProgramFile
from signlink.cpower.formats.schedules import TimeLimit, encode_time_limits
from signlink.effects import Effect
from signlink.errors import InvalidInputError, NoSpaceError, UnsupportedError
from signlink.model import CardFile, StoredProgram, WriteReport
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
from signlink.scene import Box, Clock, Fit, Motion, Picture, Scene, Text

from ..conftest import noise, picture_file
from .test_screen import LONG, expected

STILL = Motion()


def program(name, content=None, motion=STILL, box=None, **options):
    item = Item(content or Text(name), motion)
    return Program(name, (ProgramRegion((item,), box),), **options)


OLD = [program("Open"), program("Shut", schedule=Schedule(start_time=time(18)))]
NEW = [
    program("Open"),
    program("Sale", Picture(picture_file(noise(64, 16))), play_time=9),
]


class Copies(dict):
    async def __call__(self, files):
        self.update({file.name: file.data for file in files})


async def test_publishing_writes_the_playlist_last_and_starts_it(rig):
    before, copies, reports = dict(rig.card.files), Copies(), []
    await rig.sign.play_programs([3], save=True)
    report = await rig.sign.publish(OLD, copies, lambda *r: reports.append(r))
    assert report.written[2:] == ("playbill.rsf", "playbill.lpp")
    assert (rig.card.playlist, rig.card.chosen_programs) == (report.written[:2], ())
    assert copies == before
    assert set(before) < set(rig.card.files)
    assert reports == sorted(reports)
    assert reports[-1][0] == reports[-1][1]
    assert await rig.sign.programs() == [
        StoredProgram(1, "Open"),
        StoredProgram(2, "Shut"),
    ]
    assert (await rig.sign.status()).content_lost
    for hour, due in ((17, 1), (19, 2)):
        rig.card.clock = datetime(2030, 1, 1, hour)
        assert rig.card.due_programs == list(rig.card.playlist[:due])


async def test_the_same_programs_are_not_written_again(rig):
    first = await rig.sign.publish(OLD, Copies())
    await rig.sign.play_programs([2])
    writes, copies = rig.card.flash_writes, Copies()
    assert await rig.sign.publish(OLD, copies) == WriteReport(unchanged=first.written)
    assert (rig.card.flash_writes, rig.card.chosen_programs, copies) == (writes, (), {})
    await rig.sign.recover()
    assert rig.card.restarts == 1


async def test_only_our_old_programs_and_stale_schedules_go_and_can_be_restored(rig):
    old = await rig.sign.publish(OLD, Copies())
    rig.card.files["PLAYBILL.LPT"] = encode_time_limits(
        [TimeLimit(0, frozenset(), time(1), time(2))]
    )
    before, copies = dict(rig.card.files), Copies()
    report = await rig.sign.publish(NEW, copies)
    assert set(report.removed) == {"PLAYBILL.LPT", "playbill.rsf", old.written[1]}
    assert report.unchanged == old.written[:1]
    assert len(rig.card.due_programs) == 2
    await rig.sign.restore([CardFile(*file) for file in copies.items()], Copies())
    assert before.items() <= rig.card.files.items()
    assert rig.card.playlist == old.written[:2]
    assert old.written[0] not in rig.card.due_programs


async def test_nothing_is_written_without_space_or_a_copy(make_rig):
    async def full_disk(_):
        raise OSError

    rig, old = await make_rig(), await make_rig(old_firmware=True)
    with pytest.raises(OSError):  # noqa: PT011 - the caller's own
        await rig.sign.publish(OLD, full_disk)
    rig.card.disk.capacity = sum(map(len, rig.card.files.values())) + 1000
    with pytest.raises(NoSpaceError, match="the files need"):
        await rig.sign.publish(OLD, Copies())
    with pytest.raises(UnsupportedError, match=r"playbill\.lpp cannot be saved"):
        await old.sign.publish(OLD, Copies())
    assert rig.card.flash_writes == old.card.flash_writes == 0
    await old.sign.format_storage()
    await old.sign.publish(OLD, Copies())
    assert len(old.card.playlist) == 2


@pytest.mark.parametrize("colors", Colors)
@pytest.mark.parametrize(
    "content",
    [
        Text("Привет"),
        Text("Привет, как у вас сегодня дела? Всё хорошо"),
        Text("שלום עולם, מה שלומך היום? הכול בסדר גמור"),
        Picture(picture_file(noise(64, 16))),
        Picture(picture_file(noise(8, 8), noise(8, 8, 1)), Fit.TILE),
    ],
)
async def test_drawn_items_play_pixel_for_pixel(make_rig, colors, content):
    rig = await make_rig(colors=colors)
    await rig.sign.publish([program("a", content)], Copies())
    for seconds in (0, 0.3, 2.1):
        assert rig.card.screen(seconds).tobytes() == expected(
            rig, Scene.of(content), seconds
        )


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (Text("Hi"), "TextItem"),
        (Text(LONG), "TextItem"),
        (Text("Hi", size=8), "PictureItem"),
        (Clock(), "ClockItem"),
        (Reading(Quantity.FAHRENHEIT, "T "), "TemperatureItem"),
        (Variable(7), "VariableItem"),
        (Countdown(datetime.now() + timedelta(days=2)), "CounterItem"),
    ],
)
async def test_the_cards_own_items(rig, content, kind):
    await rig.sign.publish([program("a", content, repeat=4)], Copies())
    await rig.sign.set_variables({7: "x"})
    stored = ProgramFile.decode(rig.card.files[rig.card.playlist[0]])
    assert (type(stored.windows[0].items[0]).__name__, stored.repeat) == (kind, 4)
    assert rig.card.screen().getbbox()


@pytest.mark.parametrize(
    ("programs", "field"),
    [
        ([], "programs"),
        ([program("a", Reading(Quantity.HUMIDITY))], "quantity"),
        ([program("a", Reading(caption="é"))], "caption"),
        ([program("a", Variable(101))], "variable"),
        ([program("a", motion=Motion(Effect.DISSOLVE))], "effect"),
        ([program("a", box=Box(60, 0, 8, 8))], "regions"),
        ([replace(OLD[0], regions=OLD[0].regions * 9)], "regions"),
    ],
)
async def test_wrong_programs_send_nothing(rig, programs, field):
    with pytest.raises(InvalidInputError) as caught:
        await rig.sign.publish(programs, Copies())
    assert (caught.value.field, rig.took()) == (field, [])


@pytest.mark.parametrize(("height", "items"), [(1024, 1), (300, 2)])
async def test_a_program_past_the_file_limit_is_refused(make_rig, height, items):
    rig = await make_rig(1024, height, Colors.RGB)
    region = ProgramRegion((Item(Picture(picture_file(noise(2, 2)))),) * items)
    with pytest.raises(InvalidInputError, match=r"limit of 1\.5 MB"):
        await rig.sign.publish([Program("a", (region,))], Copies())


async def test_a_restore_refuses_one_name_twice(rig):
    with pytest.raises(InvalidInputError, match="same name"):
        await rig.sign.restore([CardFile("a", b""), CardFile("A", b"")], Copies())


async def test_programs_of_others_go_by_their_file_names(rig):
    assert (await rig.sign.programs())[1] == StoredProgram(2, "00020000.lpb")
    rig.sign.check_programs([1, 65535])
    with pytest.raises(InvalidInputError):
        rig.sign.check_programs([65536])


async def test_publishing_keeps_the_rotation(rig):
    turned = replace(Playbill.decode(rig.card.files["playbill.lpp"]), rotation=1)
    await rig.sign.upload(CardFile("playbill.lpp", turned.encode()))
    await rig.sign.publish(OLD, Copies())
    after = Playbill.decode(rig.card.files["playbill.lpp"])
    assert (after.rotation, len(after.programs)) == (1, 2)
