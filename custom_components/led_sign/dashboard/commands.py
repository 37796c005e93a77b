"""The websocket commands with which the card follows a sign and sends to it."""

from functools import partial
from typing import Any, cast

from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.components import websocket_api
from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.const import ATTR_DEVICE_ID
from homeassistant.core import HomeAssistant, callback
import probatio

from ..board.model import Priority
from ..const import DOMAIN
from ..runtime import LedSignConfigEntry, async_loaded
from ..storage.favorites import Favorites
from . import favorites
from .access import Request, sign_command
from .drafts import DRAFT_FIELDS, async_scene_of, draft_in, kept_style
from .feed import Feed
from .payloads import async_film

_EDITS = {probatio.Optional("edits"): str}


@callback
def async_register_commands(hass: HomeAssistant) -> None:
    """Make the commands known to Home Assistant."""
    for command in (_subscribe, _preview, _send, *favorites.COMMANDS):
        websocket_api.async_register_command(hass, command)


@sign_command("subscribe", POLICY_READ)
async def _subscribe(
    hass: HomeAssistant,
    connection: ActiveConnection,
    msg: Request,
    entry: LedSignConfigEntry,
) -> None:
    """Send a sign's screen and messages, now and whenever they change."""
    feed = Feed(hass, entry, partial(connection.send_event, msg["id"]))
    task = hass.async_create_background_task(
        feed.async_run(), f"{DOMAIN} card", eager_start=False
    )
    connection.subscriptions[msg["id"]] = task.cancel
    connection.send_result(msg["id"])


@sign_command("preview", POLICY_CONTROL, DRAFT_FIELDS | _EDITS)
async def _preview(
    hass: HomeAssistant,
    connection: ActiveConnection,
    msg: Request,
    entry: LedSignConfigEntry,
) -> None:
    """Draw a draft for its author alone."""
    led = await async_loaded(entry)
    with led.coordinator.command():
        kept = kept_style(led, msg.get("edits"))
        scene = await async_scene_of(led, draft_in(msg), kept)
        connection.send_result(msg["id"], await async_film(hass, led, scene))


@sign_command(
    "send", POLICY_CONTROL, DRAFT_FIELDS | _EDITS | {probatio.Optional("replaces"): str}
)
async def _send(
    hass: HomeAssistant,
    connection: ActiveConnection,
    msg: Request,
    entry: LedSignConfigEntry,
) -> None:
    """Show a draft, take off the message that it follows, and remember it."""
    led, draft, edits = await async_loaded(entry), draft_in(msg), msg.get("edits")
    data = {ATTR_DEVICE_ID: led.device_id, **kept_style(led, edits), **draft}
    old = edits or msg.get("replaces")
    if any(
        m.key == old and m.priority is Priority.CRITICAL for m in led.board.messages
    ):
        old = None
    # An automation finds its message by its key. An automatic one stands for the words.
    if edits and old and not edits.startswith("auto-"):
        data["key"] = edits
    responses = await hass.services.async_call(
        DOMAIN,
        "show",
        data,
        blocking=True,
        context=connection.context(msg),
        return_response=True,
    )
    response = cast("dict[str, Any]", responses)[led.device_id]
    if old and old != response["key"]:
        board = (await async_loaded(entry)).board
        await board.async_dismiss(old)
        response["status"] = board.delivery(response["key"]).value
    # The end of one message, which an edit keeps, is no choice for the next.
    if "T" in draft.get("until", ""):
        del draft["until"]
    await (await Favorites.async_open(hass, entry.entry_id)).async_remember(draft)
    connection.send_result(msg["id"], response)
