"""A disk that fails or hangs holds up no alert, and loses none."""

import asyncio

import pytest

from custom_components.led_sign.errors import DiskError

from ..rig import FAMILIES, until


def stored_words(rig, hass_storage):
    messages = hass_storage[f"led_sign.{rig.entry.entry_id}"]["data"]["messages"]
    return [message["regions"][0]["content"]["text"] for message in messages]


@pytest.mark.parametrize("family", FAMILIES)
async def test_a_failed_write_is_tried_until_it_works(
    add_sign, advance, disk, hass_storage, caplog, family
):
    sign = await add_sign(family)
    disk.is_full, before = True, disk.writes
    response = await sign.call("show", message="Smoke", priority="critical", duration=0)
    assert response["status"] == "shown"
    assert "could not be saved" in response["warnings"][0]
    for _ in range(20):
        await advance(1)
    assert 3 < disk.writes - before < 12
    assert caplog.text.count("cannot save the board") == 1
    disk.is_full = False
    await advance(61)
    assert stored_words(sign, hass_storage) == ["Smoke"]


@pytest.mark.parametrize("family", FAMILIES)
async def test_a_hanging_disk_keeps_no_alert_off_a_dark_sign(add_sign, disk, family):
    sign = await add_sign(family)
    await sign.use("light", "", "turn_on", brightness=10)
    await sign.use("switch", "power", "turn_off")
    disk.turning.clear()
    note = asyncio.create_task(sign.show("Note"))
    smoke = asyncio.create_task(sign.show("Smoke", priority="critical"))
    await until(lambda: sign.state("sensor", "showing").state == "Smoke")
    assert await sign.displays("Smoke")
    assert sign.card.glow == 1
    disk.turning.set()
    assert await smoke == "shown"
    await note


async def test_a_reload_keeps_what_the_disk_would_not_take(rig, disk):
    disk.is_full = True
    await rig.show("Smoke", priority="critical", duration=0)
    await rig.reload()
    assert rig.state("sensor", "showing").state == "Smoke"


async def test_only_a_journal_hears_of_a_failed_write(rig, disk):
    memory = rig.led.sign.memory
    disk.is_full = True
    await memory.set("note", 1)
    with pytest.raises(DiskError):
        await memory.commit("plan", 2)
    assert (memory.get("note"), memory.get("plan")) == (1, None)
    disk.is_full = False
    await memory.commit("plan", 2)
    await rig.reload()
    with pytest.raises(DiskError):
        await memory.commit("plan", 3)
    assert rig.led.sign.memory.get("plan") == 2


async def test_busy_variables_delay_no_changed_alert(rig, hass_storage):
    await rig.show("Smoke", key="alarm", priority="critical", duration=0)
    for value in range(8):
        await rig.call("set_variables", variables={1: value})
        await rig.show(value, key="power", duration=0)
    await rig.show("Fire", key="alarm", priority="critical", duration=0)
    assert "Fire" in stored_words(rig, hass_storage)
