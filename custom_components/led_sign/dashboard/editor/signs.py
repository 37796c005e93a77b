"""The list of signs, and the subscription that keeps an open editor up to date."""

from dataclasses import asdict

from homeassistant.components import websocket_api
from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
import probatio

from ...const import DOMAIN
from ...content.permissions import async_notifier_id
from ...content.schema import CLOCKS
from ...pages.book import StoredPage
from ...pages.pictures import PagePictures
from ...runtime import LedSign, LedSignConfigEntry
from ..payloads import sign_payload
from ..requests import entry_of, refuse
from .command import PREFIX, Json, Request, command
from .editable import editable


def page_payload(page: StoredPage) -> Json:
    """Return a page as the editor gets it."""
    return asdict(page) | {"data": editable(page.data)}


def stored_payload(led: LedSign) -> Json:
    """Return the stored programs, with the sources of ours."""
    stored = dict(led.programs.describe())
    stored["programs"] = [
        {**program, "source": program["source"] and editable(program["source"])}
        for program in stored["programs"]
    ]
    return stored


def _entry_payload(hass: HomeAssistant, entry: LedSignConfigEntry) -> Json:
    return {
        "entry_id": entry.entry_id,
        "name": entry.title,
        "entity_id": async_notifier_id(hass, entry),
        "loaded": entry.state is ConfigEntryState.LOADED,
    }


def _details(led: LedSign) -> Json:
    capabilities = led.sign.capabilities
    return {
        **_entry_payload(led.coordinator.hass, led.coordinator.config_entry),
        **sign_payload(led),
        "shades": led.sign.panel.shades,
        "max_regions": capabilities.max_regions,
        "max_brightness": capabilities.max_brightness,
        "features": sorted(capabilities.features),
        "clocks": list(CLOCKS),
        "checked": bool(led.sign.findings.answers),
    }


class Editor:
    """One browser that has a sign open. Calling it ends the subscription."""

    def __init__(
        self, connection: ActiveConnection, number: int, entry: LedSignConfigEntry
    ) -> None:
        """Send all there is, and from then on what changes, also through reloads."""
        self.pictures = PagePictures(connection.hass)
        """So that typing fetches no picture again."""
        self._connection = connection
        self._number = number
        self._entry = entry
        self._sent: Json = {}
        self._leave_sign: list[CALLBACK_TYPE] = []
        self._leave_entry = entry.async_on_state_change(self._follow)
        self._follow()

    def __call__(self) -> None:
        """Stop listening."""
        self._leave_entry()
        self._let_go()

    def _let_go(self) -> None:
        while self._leave_sign:
            self._leave_sign.pop()()

    @callback
    def _follow(self) -> None:
        self._let_go()
        if self._entry.state is not ConfigEntryState.LOADED:
            self._send({"loaded": False})
            return
        led = self._entry.runtime_data

        def send_all() -> None:
            pages = [page_payload(page) for page in led.pages.book.all()]
            parts = {"pages": pages, "stored": stored_payload(led)}
            self._send({"loaded": True, "sign": _details(led), **parts})

        self._leave_sign = [
            led.pages.async_add_listener(send_all),
            led.programs.async_add_listener(send_all),
            led.coordinator.async_add_listener(
                lambda: self._send({"sign": _details(led)})
            ),
            led.transfer.async_add_listener(
                lambda: self._send({"percent": led.transfer.percent})
            ),
        ]
        send_all()

    def _send(self, parts: Json) -> None:
        if changes := {
            name: part for name, part in parts.items() if self._sent.get(name) != part
        }:
            self._sent |= changes
            self._connection.send_event(self._number, changes)


@websocket_api.require_admin
@websocket_api.websocket_command({probatio.Required("type"): f"{PREFIX}signs"})
@callback
def _signs(hass: HomeAssistant, connection: ActiveConnection, msg: Json) -> None:
    entries = hass.config_entries.async_entries(
        DOMAIN, include_ignore=False, include_disabled=False
    )
    entries.sort(key=lambda entry: entry.title.casefold())
    connection.send_result(msg["id"], [_entry_payload(hass, e) for e in entries])


@websocket_api.require_admin
@websocket_api.websocket_command(
    {probatio.Required("type"): f"{PREFIX}follow", probatio.Required("entry_id"): str}
)
@callback
def _follow(hass: HomeAssistant, connection: ActiveConnection, msg: Json) -> None:
    try:
        entry = entry_of(hass, msg["entry_id"])
    except HomeAssistantError as error:
        refuse(connection, msg, error)
        return
    connection.send_result(msg["id"])
    connection.subscriptions[msg["id"]] = Editor(connection, msg["id"], entry)


@command("typefaces")
async def _typefaces(request: Request) -> list[str]:
    """Answer with the fonts that text can be drawn in."""
    names = request.led.sign.renderer.font_names
    return list(await request.hass.async_add_executor_job(names))


COMMANDS = (_signs, _follow, _typefaces)
