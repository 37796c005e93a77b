"""The editor in the sidebar, and its websocket commands for administrators."""

from homeassistant.components import panel_custom, websocket_api
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.translation import async_get_translations
from homeassistant.setup import async_when_setup

from ...const import DOMAIN, LOGGER
from . import controller, drafts, pages, programs, signs

_PATH = "led-signs"


@callback
def async_set_up_editor(hass: HomeAssistant, folder_url: str) -> None:
    """Register the commands, and the panel if and when the frontend is set up."""
    for module in (signs, drafts, pages, programs, controller):
        for command in module.COMMANDS:
            websocket_api.async_register_command(hass, command)

    async def add_panel(hass: HomeAssistant, _: str) -> None:
        words = await async_get_translations(
            hass, hass.config.language, "common", [DOMAIN]
        )
        try:
            await panel_custom.async_register_panel(
                hass,
                _PATH,
                "led-sign-panel",
                sidebar_title=words[f"component.{DOMAIN}.common.editor_title"],
                sidebar_icon="mdi:sign-text",
                module_url=f"{folder_url}/editor/panel.js",
                require_admin=True,
            )
        except ValueError:
            LOGGER.warning(
                "The editor is not available, because a dashboard has the address "
                "/%s. Give that dashboard another address and restart",
                _PATH,
            )

    async_when_setup(hass, "frontend", add_panel)
