"""Keeps one open card up to date with one sign."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
import time

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback

from ..board.live_screen import DARK, Source
from ..const import LOGGER
from ..runtime import LedSign, LedSignConfigEntry
from ..signlink.errors import SignError
from ..signlink.scene import Clock
from .payloads import Payload, async_film, board_payload, sign_payload

# However fast the sign changes, a browser gets no more than it can show.
_PAUSE = 0.1
_OF_A_PROGRAM = (Source.SCREENSHOT, Source.PROGRAM)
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
        self._leave: list[CALLBACK_TYPE] = []
        self._sent: Payload = {}
        self._look = DARK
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
        if led is self._led:
            return
        while self._leave:
            self._leave.pop()()
        self._led, self._look, self._film = led, DARK, None
        if led:
            self._leave = [
                led.board.async_add_listener(self._changed.set),
                led.programs.async_add_listener(self._changed.set),
                led.screen.watch(self._changed.set),
            ]

    async def _async_parts(self) -> Payload:
        if not (led := self._led):
            return {"board": _NOT_LOADED, "film": None}
        # Read first, so that the words are never newer than the picture.
        board = board_payload(led)
        try:
            await self._async_draw(led)
        except SignError as error:
            LOGGER.debug("%s: cannot draw the screen: %s", self._entry.title, error)
            self._look, self._film = DARK, None
        source = self._look.source
        board["source"] = source.value if source in _OF_A_PROGRAM else None
        return {"sign": sign_payload(led), "board": board, "film": self._film}

    async def _async_draw(self, led: LedSign) -> None:
        look = await led.screen.async_look()
        if (same := look is self._look) and self._until_tick() != 0:
            return
        self._look, self._drawn_at, self._film = look, time.time(), None
        if look is not DARK:
            film = await async_film(self._hass, led, look.plan)
            self._film = {**film, "continues": same}

    def _until_tick(self) -> float | None:
        """Return the seconds until a clock on the screen reads differently."""
        scene = self._look.scene
        contents = [region.content for region in scene.regions] if scene else []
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
