"""A repair writes only to the card that the interrupted write left."""

import pytest

from signlink import CardFile, FormatError, RefusedError
from signlink.errors import FileMissingError
from signlink.publishing import CardChangedError

from .rig import sample


async def interrupted(rig, make_rig):
    """Cut a publish short, and have another host publish. Return what that left."""
    await rig.publish("Menu")
    other = make_rig(rig.family)
    await other.publish("Theirs", "Too")
    await rig.interrupt(rig.publish("Sale"), rig.is_committing)
    rig.card.files.update(other.files)
    rig.card.power_cut()
    rig.card.flash_writes, rig.backups = 0, []
    return other.files


async def test_a_playlist_of_the_owner_is_left_alone(rig, make_rig):
    await interrupted(rig, make_rig)
    for _ in range(2):
        with pytest.raises(CardChangedError, match="is not what the interrupted"):
            await rig.sign.recover()
    await rig.publisher.forget()
    await rig.sign.recover()
    assert (rig.card.flash_writes, rig.journal) == (0, None)


@pytest.mark.parametrize("family", ["scl2008", "supercomm"])
async def test_a_new_playlist_of_the_vendors_editor_goes_on_playing(make_rig, family):
    """It is in a folder of its own, which the repair would only switch away from."""
    rig = make_rig(family)
    await rig.interrupt(rig.publish("Menu"), rig.is_committing)
    rig.card.files["P00/PLAYLIST.LY"] += b"\r\n"
    files = rig.files
    with pytest.raises(CardChangedError, match="P00/PLAYLIST"):
        await rig.sign.recover()
    assert rig.files == files


async def test_new_content_under_the_old_names_goes_on_playing(rig):
    """The vendor's editor writes the same playlist again, with other programs."""
    name = "00010000.lpb" if rig.is_cpower else "P00/A.XMP"
    if not rig.is_cpower:
        await rig.publish("Theirs")
        (picture,) = (
            name for name in rig.files if name.endswith(".XMP") and "P98" in name
        )
        playlist = rig.files[rig.playlist].replace(picture[4:].encode(), b"A.XMP")
        rig.card.files.update({name: rig.files[picture], "P00/PLAYLIST.LY": playlist})
    await rig.interrupt(rig.publish("Menu"), rig.is_committing)
    rig.card.files[name] += b"new"
    files = rig.files
    with pytest.raises(CardChangedError, match=f"{name} has been written since"):
        await rig.sign.recover()
    assert rig.files == files


async def test_finishing_over_it_keeps_a_whole_copy(rig, make_rig):
    theirs = await interrupted(rig, make_rig)
    screens = rig.screens()
    await rig.publisher.finish(rig.keep)
    assert (await rig.names(), rig.journal) == (["Sale"], None)
    rig.load({})
    await rig.publisher.restore(rig.backups[0], None, spares=None)
    assert rig.files[rig.playlist] == theirs[rig.playlist]
    assert rig.screens() == screens
    assert not (await rig.publisher.finish(rig.keep)).written


async def test_a_new_publish_supersedes_the_question(rig, make_rig):
    await interrupted(rig, make_rig)
    await rig.publish("Open")
    assert (await rig.names(), rig.journal) == (["Open"], None)


async def test_an_upload_leaves_the_question_open(rig, make_rig):
    await interrupted(rig, make_rig)
    journal = rig.journal
    for data in (b"one", b"two"):
        await rig.publisher.upload(CardFile("A.BIN", data), rig.keep)
    assert (rig.files["A.BIN"], rig.journal) == (b"two", journal)


async def test_a_swapped_card_is_left_alone(rig):
    """Its playlist is the same as the one that was being replaced."""
    factory = rig.files
    await rig.interrupt(rig.publish("Menu"), rig.is_committing)
    rig.load(factory)
    with pytest.raises(CardChangedError, match="no longer on the controller"):
        await rig.sign.recover()
    with pytest.raises(FileMissingError):
        await rig.publisher.finish(rig.keep)
    assert rig.files == factory


@pytest.mark.parametrize("theirs", [None, b"the owner's own"])
async def test_only_our_half_file_is_taken_back(rig, theirs):
    upload = rig.publisher.upload(CardFile("A.BIN", b"x" * 2000), rig.keep)
    await rig.interrupt(upload, lambda: rig.files.get("A.BIN"))
    if theirs:
        rig.card.files["A.BIN"] = theirs
    await rig.sign.recover()
    assert (rig.files.get("A.BIN"), rig.journal) == (theirs, None)


async def test_leftovers_that_the_owner_now_plays_stay(rig, make_rig):
    other, factory = make_rig(rig.family), rig.files
    await other.publish("Menu")
    await rig.interrupt(rig.publish("Menu"), lambda: rig.files != factory)
    rig.load(other.files)
    await rig.sign.recover()
    assert (rig.files, rig.journal) == (other.files, None)


async def test_a_refused_repair_stays_open_until_it_works(make_rig):
    rig = make_rig("scl2008")
    rig.card.replay = lambda _: False
    for attempt in (rig.publish("Menu"), rig.sign.recover(), rig.sign.recover()):
        with pytest.raises(RefusedError, match="play P98"):
            await attempt
    del rig.card.replay
    await rig.sign.recover()
    assert (rig.card.chosen_programs, rig.journal) == ((), None)


@pytest.mark.parametrize("journal", [{"version": 3}, {"version": 2, "write": 7}, [1]])
async def test_an_unreadable_journal_blocks_no_publish(rig, journal):
    await rig.restart_host({rig.journal_note: journal})
    with pytest.raises(FormatError, match="damaged, or from a newer release"):
        await rig.sign.recover()
    await rig.publish("Menu")
    assert rig.journal is None


async def test_formatting_forgets_the_journal(cpower):
    await cpower.interrupt(cpower.publish("Menu"), cpower.is_committing)
    await cpower.sign.format_storage()
    await cpower.sign.recover()
    assert cpower.files == {}


async def released(rig, name):
    case = sample(rig.family, name)
    rig.load(case["files"])
    await rig.restart_host(case["memory"])
    assert rig.publisher.needs_repair
    return case["files"]


async def test_a_released_journal_takes_new_files_back(rig):
    files = await released(rig, "staging")
    await rig.sign.recover()
    assert len(rig.files) == len(files) - 1
    assert (await rig.names(), rig.journal) == (["Lunch"], None)


async def test_a_released_journal_is_finished_over_its_own_bytes(rig):
    await released(rig, "written")
    await rig.sign.recover()
    assert (await rig.names(), rig.journal) == (["Xmas"], None)
    assert rig.card.screen().getbbox()


async def test_a_released_journal_without_its_copy_asks(rig):
    files = await released(rig, "committing")
    with pytest.raises(CardChangedError):
        await rig.sign.recover()
    assert rig.files == files
    await rig.publisher.finish(rig.keep)
    assert (await rig.names(), len(rig.backups)) == (["Xmas"], 1)


async def test_a_released_copy_does_not_vouch_for_anothers_playlist(rig):
    factory = rig.files
    files = await released(rig, "committing")
    theirs = "playbill.lpp" if rig.is_cpower else "P00/PLAYLIST.LY"
    rig.card.files[rig.playlist] = factory[theirs]
    drive = None if rig.is_cpower else rig.sign.controller.storage.label
    copy = files | {rig.playlist: factory[theirs]}
    rig.publisher.released_copy = lambda: [
        CardFile(name, data, drive)
        for name, data in copy.items()
        if name != theirs or rig.is_cpower
    ]
    with pytest.raises(CardChangedError):
        await rig.sign.recover()


async def test_a_released_journal_restarts_the_player(cpower):
    await released(cpower, "restarting")
    restarts = cpower.card.restarts
    await cpower.sign.recover()
    assert (cpower.card.restarts, cpower.journal) == (restarts + 1, None)


async def test_a_journal_of_version_2(cpower):
    cpower.load({"a.txt": b"ne", "old.txt": b"old", "logo.gif": b"GIF"})
    journal = {
        "version": 2,
        "write": [["a.txt", None, "bmV3"]],
        "remove": [["old.txt", None]],
        "notes": {"published_label": "x"},
        "start": False,
        "before": [["a.txt", None, None], ["old.txt", None, "cba06b5736faf67e"]],
        "needs": [["logo.gif", None, 3]],
        "begun": [],
        "stamps": [["gone.lpb", None, "512 2026-12-01 12:00:00"]],
        "without_copy": False,
        "then": None,
    }
    await cpower.restart_host({cpower.journal_note: journal})
    await cpower.sign.recover()
    assert cpower.files == {"a.txt": b"new", "logo.gif": b"GIF"}
    assert cpower.publisher.label == "x"
