"""What the options and the pages share: style controls, and a sign to check with."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant

from ..board.drivers import async_create_sign
from ..const import CONF_FAMILY
from ..content.fields import AUTOMATIC
from ..runtime import LedSignConfigEntry
from ..settings import panel_from
from ..signlink.colors import NAMED_COLORS
from ..signlink.effects import Effect
from ..signlink.model import Connection
from ..signlink.scene import FASTEST, MAX_TEXT_SIZE, SLOWEST, Align, Fit, VerticalAlign
from ..signlink.sign import Sign
from . import controls
from .controls import Control


@asynccontextmanager
async def async_sign_of(
    hass: HomeAssistant, entry: LedSignConfigEntry
) -> AsyncIterator[Sign]:
    """Yield an entry's sign, or a virtual one like it while it is not loaded."""
    if entry.state is ConfigEntryState.LOADED:
        yield entry.runtime_data.sign
        return
    virtual = Connection(family=entry.data[CONF_FAMILY])
    async with await async_create_sign(hass, virtual, panel_from(entry.data)) as sign:
        yield sign


async def async_style_controls(hass: HomeAssistant, sign: Sign) -> dict[str, Control]:
    """Return a control for each style field, with the choices that a sign has."""
    fonts = await hass.async_add_executor_job(sign.renderer.font_names)
    effects = [effect for effect in Effect if effect in sign.capabilities.effects]
    return {
        "color": controls.dropdown(NAMED_COLORS, "color", custom=True),
        "effect": controls.dropdown([AUTOMATIC, *effects], "effect"),
        "speed": controls.number(SLOWEST, FASTEST),
        "align": controls.dropdown(Align, "align"),
        "valign": controls.dropdown(VerticalAlign, "valign"),
        "size": controls.number(1, MAX_TEXT_SIZE, "px"),
        "font": controls.dropdown(fonts, custom=True),
        "markup": controls.SWITCH,
        "fit": controls.dropdown(Fit, "fit"),
        "dither": controls.SWITCH,
    }
