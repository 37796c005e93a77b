"""The form that names a sign and describes its LEDs."""

from typing import Any

from homeassistant.const import CONF_NAME
from homeassistant.core import HomeAssistant
import probatio

from ..const import CONF_CHARSET, CONF_COLORS, CONF_HEIGHT, CONF_WIDTH
from ..content import fields
from ..signlink.colors import Colors
from ..signlink.family import Family
from ..signlink.model import MAX_PANEL_SIDE, Identity, Panel, parse_charset
from . import controls
from .form import Form, Values, filled, require

USUAL_PANEL = Panel(64, 16)
_CHARSETS = (
    *("ascii", "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257"),
    *("gbk", "big5", "shift_jis", "euc_kr"),
)
_SCHEMA = probatio.Schema(
    {
        CONF_NAME: fields.trimmed,
        CONF_WIDTH: fields.whole_number(1, MAX_PANEL_SIDE),
        CONF_HEIGHT: fields.whole_number(1, MAX_PANEL_SIDE),
        CONF_COLORS: fields.one_of(Colors),
        CONF_CHARSET: fields.trimmed,
    }
)


def _panel_data(panel: Panel) -> dict[str, Any]:
    return {
        CONF_WIDTH: panel.width,
        CONF_HEIGHT: panel.height,
        CONF_COLORS: panel.colors.value,
        CONF_CHARSET: panel.charset,
    }


def panel_form(family: Family) -> Form:
    """Return the form, with the choices that a family has."""
    return Form(
        {
            CONF_NAME: controls.TEXT,
            CONF_WIDTH: controls.number(1, family.max_width, "px"),
            CONF_HEIGHT: controls.number(1, family.max_height, "px"),
            CONF_COLORS: controls.dropdown(family.colors, CONF_COLORS),
            CONF_CHARSET: controls.dropdown(_CHARSETS, CONF_CHARSET, custom=True),
        },
        defaults={CONF_NAME: "LED sign", **_panel_data(USUAL_PANEL)},
    )


def revealed(identity: Identity) -> dict[str, Any]:
    """Return what a card told of its panel, as the form's values."""
    return filled(
        {
            CONF_WIDTH: identity.width,
            CONF_HEIGHT: identity.height,
            CONF_COLORS: identity.colors and identity.colors.value,
        }
    )


async def async_read_panel(
    hass: HomeAssistant, family: Family, values: Values
) -> tuple[str, dict[str, Any]]:
    """Return the sign's name, and its panel as an entry stores it."""
    require(values, CONF_NAME, CONF_WIDTH, CONF_HEIGHT, CONF_COLORS)
    read = fields.validate(_SCHEMA, values)
    charset = read.get(CONF_CHARSET, USUAL_PANEL.charset)
    panel = Panel(
        read[CONF_WIDTH],
        read[CONF_HEIGHT],
        read[CONF_COLORS],
        await hass.async_add_executor_job(parse_charset, charset),
    )
    family.check_panel(panel)
    return read[CONF_NAME], _panel_data(panel)
