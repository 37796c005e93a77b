"""Backups are whole, and a restore never leaves a playlist without its files."""

from dataclasses import replace
from datetime import time
import re
import shutil

import pytest

from signlink import CardFile, InvalidInputError, Schedule
from signlink.backup import Backup, read_backup, spares_for, write_backup
from signlink.publishing import CardChangedError, NoCopyError
from signlink.sim.quirks import Quirk

from .rig import SAMPLES, programs, sample

SECOND, THIRD = "20261201-120002-00.zip", "20261201-120003-00.zip"


@pytest.mark.parametrize("erased", [False, True])
async def test_a_backup_holds_all_that_its_playlist_needs(rig, erased):
    await rig.publish("Welcome", "Lunch", label="first")
    files, screens = rig.files, rig.screens()
    await rig.publish("Welcome", "Dinner", label="second")
    await rig.publish("Xmas")
    assert rig.publisher.label is None
    if erased:
        rig.load({})
    await rig.sign.restore(rig.backups[1], rig.keep)
    assert (rig.screens(), await rig.names()) == (screens, ["Welcome", "Lunch"])
    assert erased or files.items() <= rig.files.items()
    assert rig.publisher.label == "first"
    rig.card.power_cut()
    assert rig.screens() == screens


async def test_a_new_schedule_alone_can_be_undone(rig):
    await rig.publish("Menu")
    files = rig.files
    late = replace(programs("Menu")[0], schedule=Schedule(start_time=time(23)))
    await rig.sign.publish([late], rig.keep)
    await rig.sign.restore(rig.backups[-1], rig.keep)
    assert rig.files == files


async def test_the_copy_of_an_uploaded_playlist_is_whole(rig):
    await rig.publish("Menu")
    screens = rig.screens()
    await rig.publisher.upload(CardFile(rig.playlist.lower(), b"mine"), rig.keep)
    rig.load({})
    await rig.sign.restore(rig.backups[-1], rig.keep)
    assert rig.screens() == screens


async def test_the_vendors_playlist_is_copied_with_its_files(rig):
    name = rig.playlist.replace("P98", "P01")
    copied = {file.name for file in await rig.publisher.copy([name, "NO.BIN"], None)}
    assert copied == {n for n in rig.files if rig.is_cpower or n.startswith("P01/")}
    assert len(copied) > 1


async def restore_released(rig, folder):
    case = sample(rig.family, "published")
    rig.load(case["files"])
    await rig.restart_host(case["memory"])
    backup = read_backup(folder / SECOND)
    spares = spares_for(backup, folder / SECOND, folder)
    await rig.publisher.restore(backup.files, rig.keep, spares=spares)
    return case["first"]


async def test_a_released_backup_is_completed_from_the_others(rig, tmp_path):
    shutil.copytree(SAMPLES / rig.family, tmp_path, dirs_exist_ok=True)
    (tmp_path / "20261201-120002-01.zip").write_text("damaged")
    first = await restore_released(rig, tmp_path)
    assert first.items() <= rig.files.items()
    assert await rig.names() == ["Welcome", "Lunch"]


async def test_or_refused_before_anything_is_written(rig, tmp_path):
    shutil.copy(SAMPLES / rig.family / SECOND, tmp_path)
    of_another_family = Backup("other", read_backup(SAMPLES / rig.family / THIRD).files)
    write_backup(tmp_path / THIRD, of_another_family)
    with pytest.raises(InvalidInputError, match=r"^backup: its playlist needs \S+"):
        await restore_released(rig, tmp_path)
    assert (rig.card.flash_writes, rig.backups) == (0, [])


async def test_a_whole_copy_of_a_broken_card_goes_back_as_it_was(cpower, tmp_path):
    del cpower.card.files["00020000.lpb"]
    files, path = cpower.files, tmp_path / "a.zip"
    await cpower.publish("Menu")
    write_backup(path, Backup("cpower", cpower.backups[0], whole=True))
    backup = read_backup(path)
    spares = spares_for(backup, path, tmp_path)
    await cpower.publisher.restore(backup.files, cpower.keep, spares=spares)
    assert files.items() <= cpower.files.items()


@pytest.mark.parametrize("quirk", [Quirk.SILENT, Quirk.REFUSED])
@pytest.mark.parametrize(
    "lacks",
    [
        "download_open",
        "file_entry list",
        "list download_open free_space check_programs",
    ],
)
async def test_old_firmware_publishes_without_a_copy(cpower, make_rig, lacks, quirk):
    model = make_rig("cpower")
    cpower.card.quirks.commands |= dict.fromkeys(lacks.split(), quirk)
    assert not (await cpower.publisher.forecast(programs("Menu"))).can_copy
    with pytest.raises(NoCopyError):
        await cpower.publish("Menu")
    assert cpower.card.flash_writes == 0
    for names in (["Menu", "Sale"], ["Menu", "Open"]):
        await model.publish(*names)
        await cpower.publisher.publish(programs(*names), None)
        assert (cpower.files, cpower.screens()) == (model.files, model.screens())


async def test_a_repair_that_cannot_check_the_card_asks(cpower):
    cpower.card.quirks.commands["download_open"] = Quirk.SILENT
    publish = cpower.publisher.publish(programs("Menu"), None)
    await cpower.interrupt(publish, cpower.is_committing)
    with pytest.raises(CardChangedError, match="does not hand over playbill"):
        await cpower.sign.recover()
    await cpower.publisher.finish(cpower.keep)
    assert len(cpower.card.playlist) == 1


async def test_a_publish_downloads_the_playlist_once(cpower):
    opened, listen = [], cpower.card.listen

    def listening(medium):
        parse = listen(medium)
        return lambda data: opened.append(b"rb\0playbill.lpp" in data) or parse(data)

    cpower.card.listen = listening
    await cpower.publish("Menu")
    assert sum(opened) == 1


async def test_what_a_playlist_names_in_vain_is_not_needed(make_rig):
    rig, name = make_rig("scl2008"), "P00/PLAYLIST.LY"
    item = re.search(rb"Item1=P,([^,]+)", rig.files[name])[1]
    for file in (b"C:\\P01\\A.XMP", b"no such name.xmp"):
        playlist = CardFile(name, rig.files[name].replace(item, file))
        item = file
        assert (await rig.sign.restore([playlist], rig.keep)).written == (name,)
