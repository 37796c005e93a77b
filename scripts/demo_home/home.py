"""The demo's Home Assistant. Arguments: its folder, then each sign's port."""

import asyncio
import logging
import os
import signal
import sys
import threading
from types import MappingProxyType

from homeassistant import block_async_io, bootstrap, config, loader, runner
from homeassistant.auth.const import GROUP_ID_ADMIN
from homeassistant.config_entries import SOURCE_USER, ConfigSubentry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.start import async_at_started

from signlink.sim.servers import LOOPBACK

from .isolation import isolate
from .signs import FIRST_ACTIONS, SIGNS, DemoSign

DOMAIN = "led_sign"


async def _add_sign(hass: HomeAssistant, sign: DemoSign, port: int) -> None:
    """Answer the config flow as a user would, then add the pages."""
    flows, panel = hass.config_entries.flow, sign.panel
    step = await flows.async_init(DOMAIN, context={"source": SOURCE_USER})
    size = {"width": panel.width, "height": panel.height}
    for answer in (
        {"next_step_id": "network"},
        {"family": sign.family, "host": LOOPBACK, "port": port, "advanced": {}},
        {"name": sign.name, "colors": panel.colors.value, **size},
    ):
        step = await flows.async_configure(step["flow_id"], answer)
        if errors := step.get("errors"):
            raise RuntimeError(f"{sign.name} could not be added: {errors}")
    for title, page in sign.pages.items():
        hass.config_entries.async_add_subentry(
            step["result"],
            ConfigSubentry(
                data=MappingProxyType(page),
                subentry_type="page",
                title=title,
                unique_id=None,
            ),
        )


async def _announce(hass: HomeAssistant) -> None:
    address = f"http://{LOOPBACK}:{hass.http.server_port}"
    sys.stdout.write(f"Home Assistant is ready at {address} (Ctrl-C stops it)\n")
    sys.stdout.flush()


async def _run(folder: str, ports: list[int]) -> int:
    # Not bootstrap's own set-up: its recovery mode may listen on every interface.
    hass = HomeAssistant(folder)
    hass.config.skip_pip = True
    loader.async_setup(hass)
    await bootstrap.async_enable_logging(hass, log_no_color=not sys.stderr.isatty())
    block_async_io.enable()
    await bootstrap.async_from_config_dict(
        await config.async_hass_config_yaml(hass), hass
    )
    if "frontend" not in hass.config.components:
        await hass.async_stop(force=True)
        return 1
    if not hass.config_entries.async_has_entries(DOMAIN):
        await hass.auth.async_create_user("Demo", group_ids=[GROUP_ID_ADMIN])
        for sign, port in zip(SIGNS, ports, strict=True):
            await _add_sign(hass, sign, port)
        for action, data in FIRST_ACTIONS.items():
            domain, service = action.split(".")
            await hass.services.async_call(domain, service, dict(data), blocking=True)
    async_at_started(hass, _announce)
    return await hass.async_run()


def _stop_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os.kill(os.getpid(), signal.SIGTERM)


if __name__ == "__main__":
    threading.Thread(target=_stop_with_parent, daemon=True).start()
    isolate()
    # Every custom integration gets this warning, and here it is the point.
    logging.getLogger(loader.__name__).addFilter(
        lambda record: record.msg != loader.CUSTOM_WARNING
    )
    home = _run(sys.argv[1], [int(port) for port in sys.argv[2:]])
    sys.exit(asyncio.run(home, loop_factory=runner.create_event_loop))
