"""Power cuts, callers that leave, and a host's disk that is full."""

import asyncio
from contextlib import suppress
from itertools import count
import json

import pytest

from signlink import CardFile, LinkError, Scene
from signlink.publishing import ClosedError, publisher
from signlink.sim.faults import Fault


@pytest.mark.parametrize("obeyed", [False, True])
@pytest.mark.parametrize("write", ["first publish", "publish", "restore"])
async def test_a_power_cut_at_every_packet(rig, write, obeyed):
    """The host restarts too. The card then plays the old set or the new one, whole."""
    if write != "first publish":
        await rig.publish("Menu", "Sale")
    if write == "restore":
        await rig.publish("Xmas")

    async def state():
        return rig.files, rig.screens(), await rig.sign.programs()

    async def attempt():
        if write == "restore":
            await rig.sign.restore(rig.backups[1], rig.keep)
        else:
            await rig.publish("Menu", "Open")

    old, remembered = await state(), json.loads(rig.on_disk)
    await rig.restart_host()
    requests = rig.card.requests
    await attempt()
    packets = rig.card.requests - requests
    new, outcomes = await state(), []
    for packet in range(packets):
        rig.load(old[0])
        await rig.restart_host(remembered)
        arrivals = count()

        def cut(arrivals=arrivals, packet=packet):
            if (arrival := next(arrivals)) < packet:
                return None
            if obeyed and arrival == packet:
                return Fault.DROP_REPLY
            rig.card.power_off()
            return Fault.DROP_REQUEST

        rig.card.faults.choose = cut
        with suppress(LinkError):
            await attempt()
        rig.card.faults.choose = None
        rig.card.power_cut()
        await rig.restart_host()
        await rig.sign.recover()
        found = await state()
        assert found in (old, new), packet
        assert rig.journal is None
        outcomes.append(found == new)
    assert outcomes == sorted(outcomes)
    assert set(outcomes) == {False, True}


async def test_a_commit_outlives_its_caller(rig):
    ended = asyncio.Event()
    await rig.cancel(rig.publish("Menu"), rig.is_committing)
    rig.publisher.on_end = ended.set
    assert not rig.publisher.needs_repair
    await ended.wait()
    assert (await rig.names(), rig.journal) == (["Menu"], None)


async def test_closing_waits_for_a_commit(rig):
    await rig.cancel(rig.publish("Menu"), rig.is_committing)
    await rig.restart_host()
    assert (await rig.names(), rig.journal) == (["Menu"], None)


async def test_a_commit_that_outlasts_the_closing_stays_in_the_journal(
    rig, monkeypatch
):
    monkeypatch.setattr(publisher, "CLOSING_PATIENCE", 0)
    await rig.cancel(rig.publish("Menu"), rig.is_committing)
    await rig.restart_host()
    assert rig.publisher.needs_repair
    await rig.sign.recover()
    assert await rig.names() == ["Menu"]


async def test_a_caller_hears_of_a_closing(rig):
    staging = asyncio.Event()
    rig.card.faults.choose = lambda: staging.set() if rig.is_staging() else None
    publish = asyncio.create_task(rig.publish("Menu"))
    await staging.wait()
    await rig.sign.close()
    with pytest.raises(ClosedError, match="finished or undone"):
        await publish


async def test_an_upload_over_the_playlist_outlives_its_caller(rig):
    await rig.publish("Menu")
    wanted = CardFile(rig.playlist, rig.files[rig.playlist] + bytes(600))
    await rig.cancel(rig.publisher.upload(wanted, rig.keep), rig.is_committing)
    await rig.sign.close()
    assert rig.files[rig.playlist] == wanted.data


async def test_a_caller_that_leaves_earlier_leaves_the_old_set(rig):
    old = rig.files
    await rig.cancel(
        rig.publish("Menu", "Sale"), lambda: rig.is_staging() and rig.files != old
    )
    await rig.publisher.settle()
    assert (rig.files, rig.journal) == (old, None)


async def test_nothing_is_written_without_a_journal_on_disk(rig):
    rig.disk_is_full = True
    with pytest.raises(OSError, match="No space"):
        await rig.publish("Menu")
    assert (rig.card.flash_writes, rig.journal) == (0, None)


async def test_nothing_is_replaced_without_a_journal_on_disk(rig):
    def fill_the_disk():
        rig.disk_is_full |= rig.is_staging()

    old, rig.card.faults.choose = rig.files, fill_the_disk
    with pytest.raises(OSError, match="No space"):
        await rig.publish("Menu")
    assert old.items() < rig.files.items()
    await rig.sign.recover()
    assert rig.files == old


@pytest.mark.parametrize("silent", [False, True])
@pytest.mark.parametrize("seconds", [0, 5, 20])
async def test_slow_and_silent_restarts(rig, seconds, silent):
    rig.card.quirks.restart_seconds = seconds
    rig.card.quirks.restarts_without_reply = silent
    report = await rig.publish("Menu")
    assert (await rig.names(), rig.journal) == (["Menu"], None)
    assert bool(report.warnings) == (silent and rig.is_cpower)


async def test_a_lost_restart_is_sent_again(cpower):
    def lose_it():
        if cpower.journal and cpower.journal["start"] and next(starting) == 1:
            return Fault.DROP_REQUEST
        return None

    await cpower.interrupt(
        cpower.publish("Menu"),
        lambda: cpower.is_staging() and cpower.journal["start"],
    )
    cpower.card.restarts, starting = 0, count()
    cpower.card.faults.choose = lose_it
    await cpower.sign.recover()
    assert cpower.card.restarts == 1


@pytest.mark.parametrize("repairing", [False, True])
async def test_an_alert_is_never_off_the_screen(rig, repairing):
    seen = set()
    if repairing:
        await rig.interrupt(rig.publish("Menu"), rig.is_committing)
    await rig.sign.show(Scene(Scene.of("FIRE").regions, urgent=True))
    alert = rig.card.screen().tobytes()
    rig.card.faults.choose = lambda: seen.add(rig.card.screen().tobytes())
    await (rig.sign.recover() if repairing else rig.publish("Menu"))
    await rig.sign.recover()
    assert seen | {rig.card.screen().tobytes()} == {alert}
    assert not rig.publisher.needs_repair

    await rig.sign.resume()
    await rig.sign.recover()
    playing = rig.screens()
    rig.card.power_cut()
    assert (playing, rig.journal) == (rig.screens(), None)


async def test_another_scene_is_back_when_the_publish_ends(rig):
    rig.card.quirks.restart_seconds = 5
    await rig.sign.show(Scene.of("Hi"))
    shown = rig.card.screen().tobytes()
    await rig.publish("Menu")
    assert (rig.card.screen().tobytes(), rig.journal) == (shown, None)
