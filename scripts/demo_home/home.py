"""The demo's Home Assistant. Arguments: its folder, then each sign's port."""

import asyncio
import os
from pathlib import Path
import signal
import sys
import threading
from types import MappingProxyType

from homeassistant import runner
from homeassistant.auth.const import GROUP_ID_ADMIN
from homeassistant.config_entries import ConfigSubentry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.start import async_at_started

from custom_components.led_sign.storage.installer import (
    async_install_blueprints,
    async_install_sentences,
)
from scripts.home import DOMAIN, async_add_sign, async_boot
from scripts.home.isolation import LOOPBACK

from .signs import SIGNS, DemoSign


def _tell(step: str) -> None:
    sys.stderr.write(f"{step}\n")


async def _add_sign(hass: HomeAssistant, sign: DemoSign, port: int) -> None:
    _tell(f"Adding the sign {sign.name}")
    panel = {"width": sign.panel.width, "height": sign.panel.height}
    entry = await async_add_sign(
        hass,
        {"family": sign.family, "port": port},
        {"name": sign.name, "colors": sign.panel.colors.value, **panel},
    )
    for title, page in sign.pages.items():
        hass.config_entries.async_add_subentry(
            entry,
            ConfigSubentry(
                data=MappingProxyType(page),
                subentry_type="page",
                title=title,
                unique_id=None,
            ),
        )
    if sign.programs:
        _tell(f"Storing a program on {sign.name}")
        data = {"device_id": entry.runtime_data.device_id, "programs": sign.programs}
        await hass.services.async_call(DOMAIN, "publish_programs", data, blocking=True)


async def _announce(hass: HomeAssistant) -> None:
    address = f"http://{LOOPBACK}:{hass.http.server_port}"
    sys.stdout.write(f"Home Assistant is ready at {address} (Ctrl-C stops it)\n")
    sys.stdout.flush()


async def _run(folder: str, ports: list[int]) -> int:
    hass = await async_boot(Path(folder))
    if "frontend" not in hass.config.components:
        await hass.async_stop(force=True)
        return 1
    if not hass.config_entries.async_has_entries(DOMAIN):
        await hass.auth.async_create_user("Demo", group_ids=[GROUP_ID_ADMIN])
        for sign, port in zip(SIGNS, ports, strict=True):
            await _add_sign(hass, sign, port)
        _tell("Installing the voice sentences and the blueprints")
        await async_install_sentences(hass)
        await async_install_blueprints(hass)
    async_at_started(hass, _announce)
    return await hass.async_run()


def _stop_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os.kill(os.getpid(), signal.SIGTERM)


if __name__ == "__main__":
    threading.Thread(target=_stop_with_parent, daemon=True).start()
    home = _run(sys.argv[1], [int(port) for port in sys.argv[2:]])
    sys.exit(asyncio.run(home, loop_factory=runner.create_event_loop))
