"""What all of the editor's commands about one sign share."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Any

from homeassistant.components import websocket_api
from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.components.websocket_api.const import WebSocketCommandHandler
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
import probatio

from ...const import DOMAIN
from ...content.sources import SourceReader
from ...runtime import LedSign, async_loaded
from ...signlink.errors import Reason
from ..requests import entry_of, refuse

PREFIX = f"{DOMAIN}/editor/"

type Json = dict[str, Any]


@dataclass(frozen=True, slots=True)
class Request:
    """One command, for a sign that is loaded."""

    hass: HomeAssistant
    connection: ActiveConnection
    led: LedSign
    data: Json

    def new_reader(self) -> SourceReader:
        """Return a reader of pictures, with the caller's permissions."""
        return SourceReader(self.hass, self.connection.context(self.data))


type _Handler = Callable[[Request], Awaitable[object]]


def _with_translations(result: object) -> object:
    """Add the keys of an answer's `errors`, for the editor to word them."""
    if not isinstance(result, dict):
        return result
    translations = {
        path: {"translation_key": why.key, "translation_placeholders": why.placeholders}
        for path, why in result.get("errors", {}).items()
        if isinstance(why, Reason)
    }
    return result | {"error_translations": translations} if translations else result


def command(
    name: str, fields: dict[Any, Any] | None = None
) -> Callable[[_Handler], WebSocketCommandHandler]:
    """Make a command for administrators, which answers with the handler's result."""
    schema: dict[Any, Any] = {
        probatio.Required("type"): PREFIX + name,
        probatio.Required("entry_id"): str,
        **(fields or {}),
    }

    def decorate(handler: _Handler) -> WebSocketCommandHandler:
        async def run(
            hass: HomeAssistant, connection: ActiveConnection, msg: Json
        ) -> None:
            try:
                led = await async_loaded(entry_of(hass, msg["entry_id"]))
                with led.coordinator.command():
                    result = await handler(Request(hass, connection, led, msg))
            except HomeAssistantError as error:
                refuse(connection, msg, error)
            else:
                connection.send_result(msg["id"], _with_translations(result))

        return websocket_api.require_admin(
            websocket_api.websocket_command(schema)(websocket_api.async_response(run))
        )

    return decorate
