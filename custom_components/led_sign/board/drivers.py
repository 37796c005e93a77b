"""Makes drivers that share Home Assistant's ports and fonts."""

from pathlib import Path

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.singleton import singleton

from ..const import DOMAIN, FONT_FOLDER
from ..signlink.families import create_sign
from ..signlink.links.pool import BusPool
from ..signlink.memory import Memory
from ..signlink.model import Connection, Panel, parse_charset
from ..signlink.render import Renderer
from ..signlink.sign import Sign


@callback
@singleton(f"{DOMAIN}_buses")
def async_get_buses(_: HomeAssistant) -> BusPool:
    """Return the buses that all signs and flows share."""
    return BusPool()


@callback
@singleton(f"{DOMAIN}_renderer")
def async_get_renderer(hass: HomeAssistant) -> Renderer:
    """Return the renderer that all signs share."""
    return Renderer(Path(hass.config.path(FONT_FOLDER)))


async def async_create_sign(
    hass: HomeAssistant,
    connection: Connection,
    panel: Panel,
    memory: Memory | None = None,
) -> Sign:
    """Return a driver, which the caller closes. Nothing is sent."""
    # A code page is imported on first use, which must not be on the event loop.
    await hass.async_add_executor_job(parse_charset, panel.charset)
    return create_sign(
        connection,
        panel,
        buses=async_get_buses(hass),
        renderer=async_get_renderer(hass),
        memory=memory,
    )
