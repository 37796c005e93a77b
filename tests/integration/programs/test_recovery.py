import asyncio
import json
from pathlib import Path
from random import Random

from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component
import pytest

from custom_components.led_sign.const import DOMAIN
from custom_components.led_sign.repairs import async_create_fix_flow
from custom_components.led_sign.signlink.backup import Backup, read_backup, write_backup
from custom_components.led_sign.signlink.model import CardFile
from custom_components.led_sign.signlink.publishing import ClosedError
from custom_components.led_sign.signlink.sim.quirks import Quirk

from ..rig import until
from .helpers import (
    cut_the_power_in_the_commit,
    is_committing,
    journal,
    named,
    notice,
    ours,
)


async def interrupt(sign, *names):
    cut_the_power_in_the_commit(sign)
    with pytest.raises(HomeAssistantError, match="Hall cannot be reached"):
        await sign.call("publish_programs", programs=named(*names))
    await sign.settle()


async def answer(sign, choice):
    assert await async_setup_component(sign.hass, "repairs", {})
    flows = repairs_flow_manager(sign.hass)
    issue_id = notice(sign).issue_id
    menu = await flows.async_init(
        DOMAIN, context={"issue_id": issue_id}, data={"issue_id": issue_id}
    )
    assert menu["description_placeholders"]["sign"] == "Hall"
    return await flows.async_configure(menu["flow_id"], {"next_step_id": choice})


@pytest.mark.parametrize("reloaded", [False, True])
async def test_a_write_is_finished_when_the_sign_is_back(each, advance, reloaded):
    await interrupt(each, "Menu")
    await advance(31)
    assert not notice(each)
    each.card.power_on()
    await (each.reload() if reloaded else advance(31))
    await each.settle()
    assert "Menu" in each.state("select", "program").attributes["options"]
    (program, *_) = each.led.programs.describe()["programs"]
    assert (program["source"], journal(each)) == (named("Menu")[0], None)


@pytest.mark.parametrize("early", [False, True])
async def test_stopping_the_script_leaves_a_whole_set(each, early):
    files = dict(each.card.files)
    task = asyncio.create_task(each.call("publish_programs", programs=named("A", "B")))

    def stop():
        if each.card.files != files if early else is_committing(each):
            task.cancel()

    each.card.faults.choose = stop
    await asyncio.wait([task])
    await until(lambda: not journal(each))
    await each.settle()
    options = each.state("select", "program").attributes["options"]
    assert task.cancelled()
    assert (each.card.files == files, "B" in options) == (early, not early)
    assert each.state("sensor", "transfer").state == "unknown"


async def test_a_reload_in_a_publish_is_an_error_that_says_so(rig):
    files, rig.card.faults.delay = dict(rig.card.files), 0.05
    publish = asyncio.create_task(
        rig.call("publish_programs", programs=named(*"ABCDEF"))
    )
    await until(lambda: journal(rig))
    old, rig.card.faults.delay = rig.led, 0.2
    await rig.hass.config_entries.async_unload(rig.entry.entry_id)
    with pytest.raises(HomeAssistantError, match="interrupted by closing or reloading"):
        await publish
    with pytest.raises(ClosedError):
        await old.programs.async_restore()
    rig.card.faults.delay = 0
    await rig.reload()
    await rig.settle()
    assert (rig.card.files, journal(rig)) == (files, None)


async def test_a_repair_backs_off_and_raises_a_notice(rig, advance):
    def refuse():
        if is_committing(rig):
            rig.card.quirks.commands["upload_open"] = Quirk.REFUSED

    rig.card.faults.choose = refuse
    with pytest.raises(HomeAssistantError):
        await rig.call("publish_programs", programs=named("Menu"))
    await rig.settle()
    assert not notice(rig)
    tried = []
    for second in range(1, 20):
        requests = rig.card.requests
        await advance(1)
        tried += [second] * (rig.card.requests > requests)
    assert 2 <= len(tried) <= 5
    assert notice(rig).is_fixable

    rig.card.faults.choose, rig.card.quirks.commands = None, {}
    await advance(3600)
    assert (await ours(rig), notice(rig)) == (["Menu"], None)


async def changed_by_the_owner(sign, advance):
    await interrupt(sign, "Menu")
    name = "CONFIG.LY" if "CONFIG.LY" in sign.card.files else "playbill.lpp"
    sign.card.files[name] += b"\r\n; the owner's"
    theirs = dict(sign.card.files)
    sign.card.power_on()
    await advance(31)
    await advance(31)
    assert sign.card.files == theirs
    return name, theirs


async def test_the_owners_playlist_is_left_alone_and_may_stay(each, advance):
    _, theirs = await changed_by_the_owner(each, advance)
    assert (await answer(each, "forget"))["type"] == "create_entry"
    await each.reload()
    assert (each.card.files, notice(each), journal(each)) == (theirs, None, None)


async def test_or_is_replaced_after_a_copy(each, advance, tmp_path):
    name, theirs = await changed_by_the_owner(each, advance)
    assert (await answer(each, "finish"))["type"] == "create_entry"
    assert (await ours(each), notice(each)) == (["Menu"], None)
    newest = max(Path(tmp_path).glob("led_sign/backups/*/*.zip"))
    assert {f.name: f.data for f in read_backup(newest).files}[name] == theirs[name]


async def test_finishing_on_a_swapped_controller_publishes_again(each, advance):
    factory = dict(each.card.files)
    await interrupt(each, "Menu")
    each.card.files.clear()
    each.card.files.update(factory)
    each.card.power_on()
    await advance(31)
    assert each.card.files == factory
    await answer(each, "finish")
    assert (await ours(each), notice(each)) == (["Menu"], None)


async def test_an_answer_that_fails_leaves_the_notice(rig, advance, hass):
    await changed_by_the_owner(rig, advance)
    await hass.config_entries.async_unload(rig.entry.entry_id)
    for choice in ("finish", "forget"):
        result = await answer(rig, choice)
        assert "disabled" in result["description_placeholders"]["cause"]
    assert notice(rig)


async def test_other_notices_are_only_acknowledged(hass):
    flow = await async_create_fix_flow(hass, "damaged_store_1", None)
    assert hasattr(flow, "async_step_confirm")


@pytest.mark.parametrize("repairing", [False, True])
async def test_an_alert_is_never_wiped(each, advance, repairing):
    if repairing:
        await interrupt(each, "Menu")
        each.card.power_on()
    await each.show("Smoke", priority="critical", duration=0)
    await until(lambda: each.holds("Smoke"))
    # Each packet counts, but for a card that has just come back and gets all again.
    seen = set()
    each.card.faults.choose = lambda: seen.add(repairing or each.holds("Smoke"))
    if not repairing:
        await each.call("publish_programs", programs=named("Menu"))
    await advance(31)
    assert (seen, await ours(each)) == ({True}, ["Menu"])
    assert (each.holds("Smoke"), getattr(each.card, "restarts", 0)) == (True, 0)

    await each.call("dismiss")
    await each.settle()
    playing = each.card.screen().tobytes()
    each.card.power_cut()
    assert (playing, journal(each)) == (each.card.screen().tobytes(), None)


async def test_another_message_is_back_after_a_slow_restart(rig):
    rig.card.quirks.restart_seconds = 1
    await rig.show("Hello", duration=0)
    await rig.call("publish_programs", programs=named("Menu"))
    assert rig.holds("Hello")
    assert rig.led.coordinator.online


async def test_a_journal_that_is_not_on_disk_stops_the_write(disk, each):
    disk.is_full = True
    with pytest.raises(HomeAssistantError, match="could not be saved"):
        await each.call("publish_programs", programs=named("Menu"))
    disk.is_full = False
    assert (each.card.flash_writes, journal(each)) == (0, None)


async def test_removing_the_sign_finishes_its_write(each, hass):
    await interrupt(each, "Menu")
    each.card.power_on()
    factory = each.card.screen().tobytes()
    await hass.config_entries.async_remove(each.entry.entry_id)
    each.card.power_cut()
    assert each.card.screen().getbbox()
    assert each.card.screen().tobytes() != factory


async def test_an_unchanged_set_and_a_restore_leave_an_alert_up(each):
    await each.call("publish_programs", programs=named("Menu"))
    await each.show("Smoke", priority="critical", duration=0)
    await each.settle()
    seen = set()
    each.card.faults.choose = lambda: seen.add(each.holds("Smoke"))
    await each.call("publish_programs", programs=named("Menu"))
    await each.call("restore_backup")
    await each.settle()
    assert (seen, each.holds("Smoke")) == ({True}, True)


async def interrupt_a_large_restore(sign, folder, complaint="Hall cannot be reached"):
    data = Random(1).randbytes(20_000)
    sign.card.files["BIG.BIN"] = b"old"
    path = folder / "led_sign/backups/big.zip"
    write_backup(path, Backup(sign.entry.data["family"], [CardFile("BIG.BIN", data)]))
    cut_the_power_in_the_commit(sign)
    with pytest.raises(HomeAssistantError, match=complaint):
        await sign.call("restore_backup", backup=str(path))
    await sign.settle()
    return data


async def test_a_large_journal_stays_out_of_the_board(each, hass_storage, tmp_path):
    data = await interrupt_a_large_restore(each, tmp_path)
    await each.show("Smoke", priority="critical", duration=0)
    assert len(json.dumps(hass_storage[f"led_sign.{each.entry.entry_id}"])) < 4000
    (file,) = tmp_path.glob(".storage/led_sign.notes.*/*")
    file.with_name("left-by-a-crash.json").write_text("{}")
    each.card.power_on()
    await each.reload()
    assert each.card.files["BIG.BIN"] == data
    assert list(file.parent.iterdir()) == []


async def test_a_lost_journal_file_loses_no_alert(rig, hass, tmp_path):
    await interrupt_a_large_restore(rig, tmp_path)
    await rig.show("Smoke", priority="critical", duration=0)
    await hass.config_entries.async_unload(rig.entry.entry_id)
    next(tmp_path.glob(".storage/led_sign.notes.*/*")).unlink()
    rig.card.power_on()
    await rig.reload()
    assert rig.holds("Smoke")
    assert ir.async_get(hass).async_get_issue(
        DOMAIN, f"damaged_store_{rig.entry.entry_id}"
    )


async def test_a_large_journal_that_is_not_on_disk_stops_the_write(rig, tmp_path):
    (tmp_path / ".storage").mkdir(exist_ok=True)
    (tmp_path / f".storage/led_sign.notes.{rig.entry.entry_id}").touch()
    await interrupt_a_large_restore(rig, tmp_path, "could not be saved")
    assert (rig.card.files["BIG.BIN"], journal(rig)) == (b"old", None)
