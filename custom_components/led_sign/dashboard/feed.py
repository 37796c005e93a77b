"""Keeps one open card up to date with one sign."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
import time

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback

from ..const import LOGGER
from ..runtime import LedSign, LedSignConfigEntry
from ..signlink.errors import SignError
from ..signlink.scene import Clock, Scene
from .payloads import Payload, async_film, board_payload, sign_payload

# However fast the sign changes, a browser gets no more than it can show.
_PAUSE = 0.1
_NOT_LOADED: Payload = {"status": "unavailable", "text": "", "messages": []}


class Feed:
    """Sends the parts that changed, always of the newest state."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: LedSignConfigEntry,
        send: Callable[[Payload], None],
    ) -> None:
        """Send nothing before `async_run`."""
        self._hass = hass
        self._entry = entry
        self._send = send
        self._changed = asyncio.Event()
        self._led: LedSign | None = None
        self._leave_board: CALLBACK_TYPE | None = None
        self._sent: Payload = {}
        self._scene: Scene | None = None
        self._film: Payload | None = None
        self._drawn_at = 0.0

    async def async_run(self) -> None:
        """Follow the sign, also through reloads, until cancelled."""
        leave_entry = self._entry.async_on_state_change(self._changed.set)
        try:
            while True:
                self._changed.clear()
                loaded = self._entry.state is ConfigEntryState.LOADED
                self._follow(self._entry.runtime_data if loaded else None)
                self._send_changes(await self._async_parts())
                await asyncio.sleep(_PAUSE)
                with suppress(TimeoutError):
                    async with asyncio.timeout(self._until_tick()):
                        await self._changed.wait()
        finally:
            leave_entry()
            self._follow(None)

    @callback
    def _follow(self, led: LedSign | None) -> None:
        if led is not self._led:
            if self._leave_board:
                self._leave_board()
            self._led, self._scene, self._film = led, None, None
            self._leave_board = (
                led.board.async_add_listener(self._changed.set) if led else None
            )

    async def _async_parts(self) -> Payload:
        if not (led := self._led):
            return {"board": _NOT_LOADED, "film": None}
        parts = {"sign": sign_payload(led), "board": board_payload(led)}
        scene = item.scene if (item := led.board.showing) else None
        same = scene == self._scene
        if not same or self._until_tick() == 0:
            self._scene, self._drawn_at = scene, time.time()
            self._film = await self._async_draw(led, continues=same)
        return {**parts, "film": self._film}

    async def _async_draw(self, led: LedSign, *, continues: bool) -> Payload | None:
        if self._scene is None:
            return None
        try:
            film = await async_film(self._hass, led, self._scene)
        except SignError as error:
            LOGGER.debug("%s: cannot draw the screen: %s", self._entry.title, error)
            return None
        return {**film, "continues": continues}

    def _until_tick(self) -> float | None:
        """Return the seconds until a clock on the screen reads differently."""
        contents = [r.content for r in self._scene.regions] if self._scene else []
        if not (clocks := [c for c in contents if isinstance(c, Clock)]):
            return None
        step = 1 if any(clock.seconds for clock in clocks) else 60
        return max(0, (self._drawn_at // step + 1) * step - time.time())

    def _send_changes(self, parts: Payload) -> None:
        if changes := {
            name: part
            for name, part in parts.items()
            if name not in self._sent or self._sent[name] != part
        }:
            self._sent |= changes
            self._send(changes)
