"""A short soak. SOAK_OPERATIONS and SOAK_SEED give the long one: see scripts/soak."""

import asyncio
import gc
import logging
import os
from pathlib import Path
import sys

from homeassistant.helpers.storage import Store
import pytest

from custom_components.led_sign.signlink.sim.faults import Fault

from ..rig import EVERY_CARD_AND_LINK
from .operations import Soak

OPERATIONS = int(os.environ.get("SOAK_OPERATIONS", "200"))
SEED = int(os.environ.get("SOAK_SEED", "1"))
BETWEEN_CHECKS, ROUNDS_TO_QUIRKS = 20, 5
# Python's own caches come and go by a few thousand small objects.
SPARE_BLOCKS = 6000


def resources():
    for mock in ("_async_write_data", "_async_load", "async_remove"):
        getattr(Store, mock).reset_mock()  # It keeps every call.
    gc.collect()
    return {
        "tasks": len(asyncio.all_tasks()),
        "descriptors": len(list(Path("/proc/self/fd").iterdir())),
        "memory blocks": sys.getallocatedblocks(),
    }


@pytest.mark.timeout(300 + OPERATIONS)
@pytest.mark.parametrize(("family", "link"), EVERY_CARD_AND_LINK)
async def test_faults_lose_and_damage_nothing(
    hass, add_sign, advance, tmp_path, caplog, record_property, family, link
):
    caplog.set_level(logging.CRITICAL)
    hass.config.allowlist_external_dirs = {str(tmp_path)}
    soak = Soak(await add_sign(family, link), advance, tmp_path, SEED)
    await soak.programs.learn()
    rounds = OPERATIONS // BETWEEN_CHECKS
    for done in range(rounds):
        if done == rounds // 2:
            halfway = resources()
        if done % ROUNDS_TO_QUIRKS == 1:
            await soak.run_with_quirks()
        await soak.run(BETWEEN_CHECKS)
    growth = {name: now - halfway[name] for name, now in resources().items()}

    faults = sum(soak.tally[fault] for fault in Fault)
    failures = soak.tally["reported failures"]
    kinds = "publish", "restore", "cancel", "publish_and_reload"
    writes = sum(soak.tally[kind] for kind in kinds)
    record_property(
        "soak",
        f"{family}, {link}: {soak.tally['operations']} operations, {faults} faults, "
        f"{writes} publishes, {soak.tally['alerts through quirks']} sets of quirks, "
        f"{failures} reported failures; growth in the second half: {growth}",
    )
    assert faults > OPERATIONS / 20
    assert writes > OPERATIONS / 100
    assert failures < OPERATIONS / 4
    assert growth["tasks"] <= 0
    assert growth["descriptors"] <= 0
    assert growth["memory blocks"] < SPARE_BLOCKS
