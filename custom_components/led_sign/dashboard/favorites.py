"""The websocket commands for recent and favourite messages."""

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.core import HomeAssistant

from ..runtime import LedSignConfigEntry, async_loaded
from ..storage.favorites import Favorites
from .access import Request, is_allowed, sign_command
from .drafts import DRAFT_FIELDS, async_scene_of, draft_in


@sign_command("favorites/subscribe", POLICY_CONTROL)
async def _subscribe(
    hass: HomeAssistant,
    connection: ActiveConnection,
    msg: Request,
    entry: LedSignConfigEntry,
) -> None:
    """Send both lists, now and after each change."""
    lists = await Favorites.async_open(hass, entry.entry_id)

    def send() -> None:
        if is_allowed(hass, connection, entry, POLICY_CONTROL):
            connection.send_event(msg["id"], lists.as_dict())

    connection.subscriptions[msg["id"]] = lists.async_add_listener(send)
    connection.send_result(msg["id"])
    send()


@sign_command("favorites/save", POLICY_CONTROL, DRAFT_FIELDS)
async def _save(
    hass: HomeAssistant,
    connection: ActiveConnection,
    msg: Request,
    entry: LedSignConfigEntry,
) -> None:
    """Keep a draft as a favourite, if the sign could show it."""
    led, draft = await async_loaded(entry), draft_in(msg)
    with led.coordinator.command():
        await async_scene_of(led, draft, {})
    await (await Favorites.async_open(hass, entry.entry_id)).async_save(draft)
    connection.send_result(msg["id"])


@sign_command("favorites/forget", POLICY_CONTROL, DRAFT_FIELDS)
async def _forget(
    hass: HomeAssistant,
    connection: ActiveConnection,
    msg: Request,
    entry: LedSignConfigEntry,
) -> None:
    """Take a draft off both lists."""
    await (await Favorites.async_open(hass, entry.entry_id)).async_forget(draft_in(msg))
    connection.send_result(msg["id"])


COMMANDS = (_subscribe, _save, _forget)
