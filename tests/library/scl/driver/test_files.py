import asyncio
from contextlib import suppress
from random import Random

import pytest

from signlink.errors import (
    FileMissingError,
    FormatError,
    InvalidInputError,
    LinkError,
    NoSpaceError,
    RefusedError,
    SignError,
    UnsupportedError,
)
from signlink.links.turns import Urgency, urgency
from signlink.model import CardFile
from signlink.scene import Scene
from signlink.scl.wire import commands
from signlink.scl.wire.commands import Code
from signlink.sim.faults import Fault
from signlink.sim.quirks import Quirk
from signlink.sim.wire import Line

from ..rig import Rig, noise, speckles

DATA = noise(20_000)
MIB = 2**20


async def test_a_files_life(wired):
    sign, steps = wired.sign, []
    free = await sign.free_space()
    await sign.upload(CardFile("p07\\logo.xmp", DATA), lambda *step: steps.append(step))
    assert wired.card.files["P07/LOGO.XMP"] == DATA
    assert steps == sorted(set(steps))
    assert steps[-1] == (20_000, 20_000)
    assert await sign.free_space() == free - 20_480
    files = {file.name: file for file in await sign.list_files()}
    assert (files["P07/LOGO.XMP"].size, files["P07"].is_folder) == (20_000, True)
    assert files["P07/LOGO.XMP"].drive == sign.capabilities.drives[0]
    assert (
        await sign.download("/P07/Logo.xmp", None, lambda *s: steps.append(s)) == DATA
    )
    with pytest.raises(RefusedError, match="must be empty"):
        await sign.delete_file("P07")
    await sign.delete_file("P07/LOGO.XMP")
    await sign.delete_file("p07")
    for missing in (sign.download, sign.delete_file):
        with pytest.raises(FileMissingError, match=r"P07/LOGO\.XMP"):
            await missing("P07/LOGO.XMP")
    assert Code.LED_SHOW not in wired.codes()


@pytest.mark.parametrize("size", [0, 1, 1024, 2 * MIB])
async def test_sizes_at_the_edges(scl, size):
    await scl.sign.upload(CardFile("A", noise(size), "c:"))
    assert scl.card.drives["ram"]["A"] == noise(size)
    assert await scl.sign.download("A", "RAM") == noise(size)
    assert scl.card.flash_writes == 0


async def test_a_megabyte_costs_nine_frames_beyond_its_blocks_and_save(scl):
    await scl.sign.upload(CardFile("BIG", noise(MIB)))
    assert scl.card.requests == 1024 + 1 + 9


@pytest.mark.parametrize(
    ("name", "size", "drive", "field"),
    [
        ("A", 2 * MIB + 1, None, "source"),
        ("A", 1, "sd", "drive"),
        ("P01", 1, None, "name"),
        ("P99/A", 1, "ram", "name"),
        ("é.txt", 1, None, "name"),
    ],
)
async def test_an_upload_is_refused_before_a_byte_is_sent(
    scl, name, size, drive, field
):
    with pytest.raises(InvalidInputError, match=f"^{field}"):
        await scl.sign.upload(CardFile(name, bytes(size), drive))
    assert scl.card.requests == 0


async def test_a_full_drive_takes_only_a_replacement(scl):
    await scl.sign.upload(CardFile("A", DATA, "ram"))
    scl.card.drives["ram"].capacity = 21_000
    await scl.sign.upload(CardFile("A", DATA[::-1], "ram"))
    scl.codes()
    with pytest.raises(NoSpaceError, match="20480 bytes are needed on ram"):
        await scl.sign.upload(CardFile("B", DATA, "ram"))
    assert Code.SAVE_FILE not in scl.codes()


async def test_formatting(rig):
    await rig.sign.show(Scene.of("A"))
    await rig.sign.format_storage("ram")
    assert await rig.sign.list_files("ram") == []
    await rig.sign.show(Scene.of("A"))
    await rig.sign.delete_file("P99/A1_0.XMP", "ram")
    await rig.sign.show(Scene.of("A"))
    assert "P99/A1_0.XMP" in rig.card.drives["ram"]
    if rig.family == "supercomm":
        with pytest.raises(UnsupportedError, match="SD card"):
            await rig.sign.format_storage()
    else:
        await rig.sign.format_storage()
        assert rig.card.files == {}


async def test_a_removal_whose_reply_was_lost_has_worked(scl):
    scl.fault_at(0, Fault.DROP_REPLY)
    await scl.sign.delete_file("CONFIG.LY")
    assert "CONFIG.LY" not in scl.card.files


@pytest.mark.parametrize("fault", [Fault.POWER_CUT, Fault.DROP_REPLY])
async def test_a_fault_at_any_packet_damages_no_file(scl, fault):
    for packet in range(11):
        old, new = scl.card.files.get("A"), noise(2500, packet)
        states = set()
        scl.before = lambda _, states=states: states.add(scl.card.files.get("A"))
        scl.fault_at(packet, fault)
        await scl.sign.upload(CardFile("A", new))
        assert states == {old, new}
        scl.fault_at(packet % 6, fault)
        assert await scl.sign.download("A") == new
        scl.card.faults.script.clear()


async def test_a_power_cut_that_loses_no_packet_is_noticed_too(scl):
    for packet in range(14):
        for transfer in ("up", "down"):
            cut_at, data = len(scl.seen) + packet, noise(5500, packet)
            scl.before = lambda _, at=cut_at: len(scl.seen) == at and scl.card.boot()
            if transfer == "up":
                await scl.sign.upload(CardFile("A", data))
                assert scl.card.files["A"] == data
            else:
                assert await scl.sign.download("A") == data


async def test_a_card_that_stores_or_loads_wrongly_is_an_error(scl):
    flash = scl.card.drives["flash"]
    save = flash.save
    flash.save = lambda name, data, at: save(name, data[:-1] + b"?", at)
    with pytest.raises(RefusedError, match="intact"):
        await scl.sign.upload(CardFile("A", DATA))
    flash.save = lambda *_: True
    with pytest.raises(RefusedError, match="intact"):
        await scl.sign.upload(CardFile("B", DATA))
    scl.card.buffer.read = lambda _, size: noise(size, len(scl.seen))
    with pytest.raises(RefusedError, match="kept losing"):
        await scl.sign.download("A")
    flash["HUGE"] = bytes(2 * MIB + 1)
    with pytest.raises(FormatError, match="more than a controller can load"):
        await scl.sign.download("HUGE")


async def test_a_save_that_is_never_answered_is_a_link_error(scl):
    scl.hurry()
    scl.card.ignored_commands.add(Code.SAVE_FILE)
    with pytest.raises(LinkError):
        await scl.sign.upload(CardFile("A", b"a"))
    assert scl.codes().count(Code.SAVE_FILE) == 3


def start_transfer(rig, direction):
    if direction == "up":
        rig.card.files.pop("A", None)
        return asyncio.create_task(rig.sign.upload(CardFile("A", DATA)))
    rig.card.files["A"] = DATA
    return asyncio.create_task(rig.sign.download("A"))


async def packets(rig, count):
    """Return at the moment that the card has received so many more."""
    arrived, goal = asyncio.Event(), len(rig.seen) + count
    rig.before = lambda _: len(rig.seen) >= goal and arrived.set()
    await arrived.wait()


@pytest.mark.parametrize("direction", ["up", "down"])
async def test_an_alert_at_any_packet_goes_first_and_spoils_nothing(rig, direction):
    await rig.sign.show(Scene())
    await rig.sign.show(Scene.of("A"))
    own = {"scl2008": 1, "supercomm": 5}[rig.family]
    for packet in range(1, {"up": 30, "down": 23}[direction]):
        scene = Scene.of(speckles(packet))
        await rig.sign.prepare(scene)
        transfer = start_transfer(rig, direction)
        await packets(rig, packet)
        sent = len(rig.seen)
        with urgency(Urgency.ALERT):
            await rig.sign.show(scene)
        assert len(rig.seen) - sent <= own + 2
        assert rig.shows(speckles(packet))
        assert (await transfer or rig.card.files["A"]) == DATA


@pytest.mark.parametrize("direction", ["up", "down"])
@pytest.mark.parametrize("gap", [0, 0.001])
async def test_a_transfer_ends_while_scenes_never_stop(rig, direction, gap):
    scenes = [Scene.of(speckles(seed)) for seed in (1, 2)]
    transfer, shown = start_transfer(rig, direction), 0
    while not transfer.done():
        await rig.sign.show(scenes[shown % 2])
        await asyncio.sleep(gap)
        shown += 1
        assert shown < 500
    assert (await transfer or rig.card.files["A"]) == DATA


async def test_status_and_a_raw_command_pass_a_transfer(scl):
    transfer = start_transfer(scl, "up")
    await packets(scl, 5)
    await scl.sign.status()
    await scl.sign.execute(commands.load_file(0, "CONFIG.LY"))
    assert not transfer.done()
    await transfer
    assert scl.card.files["A"] == DATA


@pytest.mark.parametrize(("link", "line"), [("udp", None), ("pty", Line(echo=True))])
async def test_files_and_scenes_together_through_every_fault(link, line):
    random, done = Random(7), 0
    async with Rig("supercomm", link, line=line, timeout=0.01) as rig:
        rig.card.faults.choose = lambda: (
            random.choice(list(Fault)) if random.random() < 0.04 else None
        )

        async def scene(seed):
            with suppress(SignError):
                await asyncio.sleep(random.random() / 300)
                await rig.sign.show(Scene.of(speckles(seed)))

        for seed in range(25):
            data, showing = noise(6000, seed), asyncio.create_task(scene(seed))
            with suppress(LinkError, RefusedError):
                await rig.sign.upload(CardFile("A", data))
                assert rig.card.files["A"] == data
                assert await rig.sign.download("A") == data
                done += 1
            await showing
    assert done >= 20


async def test_a_save_gets_the_time_of_the_slowest_flash(scl, monkeypatch):
    waits, exchange = {}, scl.sign.peer.exchange

    def spy(start, **options):
        def noted():
            attempt = start()
            waits[attempt.frame[12]] = attempt.extra_time / scl.sign.peer.timeout
            return attempt

        return exchange(noted, **options)

    monkeypatch.setattr(scl.sign.peer, "exchange", spy)
    await scl.sign.upload(CardFile("A", noise(100_000)))
    assert waits[Code.SAVE_FILE] >= 100_000 / 23_000


@pytest.mark.parametrize("slow", [False, True])
async def test_an_unanswered_save_is_looked_at_and_not_repeated(rig, slow):
    def lose_the_saves_reply():
        marked = rig.seen and rig.seen[-1].code == Code.RECEIVE_DATA
        return Fault.DROP_REPLY if marked and not rig.card.flash_writes else None

    rig.hurry()
    if slow:  # The reply comes after the driver has stopped waiting for it.
        rig.card.quirks.flash_rate = len(DATA) / 0.4
    else:
        rig.card.faults.choose = lose_the_saves_reply
    await rig.sign.upload(CardFile("A", DATA))
    assert (rig.card.files["A"], rig.card.flash_writes) == (DATA, 1)
    assert rig.sign.peer.unanswered


async def test_a_card_that_is_silent_at_the_buffers_end_lists_and_uploads(rig):
    rig.hurry()
    rig.card.flaws.silent_at_buffer_end = True
    assert "CONFIG.LY" in {file.name for file in await rig.sign.list_files()}
    states, cut_at = set(), len(rig.seen) + 10

    def cut_once(_):
        states.add(rig.card.files.get("A"))
        if len(rig.seen) == cut_at:
            rig.card.boot()

    rig.before = cut_once
    await rig.sign.upload(CardFile("A", DATA))
    assert (await rig.sign.download("A"), states) == (DATA, {None, DATA})
    assert rig.sign.optional.missing.keys() == {"write_buffer_end"}


async def test_a_load_without_effect_is_no_empty_file(scl):
    scl.card.quirks.commands["load_file"] = Quirk.NO_EFFECT
    with pytest.raises(UnsupportedError, match="load CONFIG"):
        await scl.sign.download("CONFIG.LY")


async def test_a_card_that_tells_no_free_space_takes_an_upload(scl):
    scl.card.quirks.commands["free_space"] = Quirk.REFUSED
    await scl.sign.upload(CardFile("A", DATA))
    assert scl.card.files["A"] == DATA


async def test_a_refused_load_of_a_listed_file_is_not_a_missing_file(scl):
    scl.card.quirks.commands["load_file"] = Quirk.REFUSED
    with pytest.raises(RefusedError, match="refused to load CONFIG"):
        await scl.sign.download("CONFIG.LY")
