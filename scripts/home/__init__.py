"""A real Home Assistant on loopback, for the demo, the benchmark and install tests."""

from collections.abc import Mapping
import json
import logging
from pathlib import Path
import sys
from typing import Any

from homeassistant import block_async_io, bootstrap, config, loader
from homeassistant.config_entries import SOURCE_USER, ConfigEntry
from homeassistant.core import HomeAssistant

from .isolation import LOOPBACK, isolate

DOMAIN = "led_sign"


def store(folder: Path, key: str, version: int, data: Mapping[str, Any]) -> None:
    """Write a file of Home Assistant's storage."""
    (folder / ".storage").mkdir(exist_ok=True)
    content = {"version": version, "key": key, "data": data}
    (folder / ".storage" / key).write_text(json.dumps(content))


def listen_on(folder: Path, port: int) -> None:
    """Keep the web server on loopback."""
    store(folder, "http", 1, {"server_host": [LOOPBACK], "server_port": port})


async def async_boot(folder: Path, *, skip_pip: bool = True) -> HomeAssistant:
    """Set up what the folder configures. The caller starts it."""
    isolate()
    # Every custom integration gets this warning, and here it is the point.
    logging.getLogger(loader.__name__).addFilter(
        lambda record: record.msg != loader.CUSTOM_WARNING
    )
    # Not bootstrap's own set-up: its recovery mode may listen on every interface.
    hass = HomeAssistant(str(folder))
    hass.config.skip_pip = skip_pip
    loader.async_setup(hass)
    await bootstrap.async_enable_logging(hass, log_no_color=not sys.stderr.isatty())
    block_async_io.enable()
    await bootstrap.async_from_config_dict(
        await config.async_hass_config_yaml(hass), hass
    )
    return hass


async def async_add_sign(
    hass: HomeAssistant, place: Mapping[str, Any], panel: Mapping[str, Any]
) -> ConfigEntry:
    """Answer the config flow as a user would."""
    flows = hass.config_entries.flow
    step = await flows.async_init(DOMAIN, context={"source": SOURCE_USER})
    serial = "device" in place
    for answer in (
        {"next_step_id": "serial" if serial else "network"},
        dict(place) if serial else {"host": LOOPBACK, "advanced": {}, **place},
        dict(panel),
    ):
        step = await flows.async_configure(step["flow_id"], answer)
        if errors := step.get("errors"):
            raise RuntimeError(f"{panel['name']} could not be added: {errors}")
    return step["result"]
