"""Installs the fonts that a driver offers, and restarts the controller to load them."""

from functools import partial
from pathlib import Path

from homeassistant.core import callback

from ..board.board import Board
from ..const import LOGGER
from ..coordinator import SignCoordinator
from ..signlink.errors import RefusedError, SignError
from .flash import Flash

_RESTART_DUE = "fonts_await_restart"


class FontInstaller:
    """The restart waits for the end of an alert, also across a reload."""

    def __init__(
        self, coordinator: SignCoordinator, board: Board, flash: Flash
    ) -> None:
        """Watch for the moment of a restart that is due."""
        self._coordinator = coordinator
        self._board = board
        self._flash = flash
        self._memory = coordinator.sign.memory
        self._restarting = False
        entry = coordinator.config_entry
        entry.async_on_unload(coordinator.async_add_listener(self._consider))
        entry.async_on_unload(board.async_add_listener(self._consider))

    async def async_install(self) -> Path | None:
        """Store the fonts, and return the backup of what they replaced."""
        flash, sign = self._flash, self._coordinator.sign
        if flash.has_alert():
            raise RefusedError("loading fonts takes a restart, and an alert is live")
        writes = flash.publisher.writes
        try:
            install = partial(sign.install_offered_fonts, restart=False)
            _, backup = await flash.async_write(install)
        finally:
            # An interrupted write may yet be finished.
            if flash.publisher.writes != writes or flash.publisher.has_journal:
                await self._memory.set(_RESTART_DUE, value=True)
        await self._async_restart()
        return backup

    @property
    def _is_time(self) -> bool:
        return bool(
            self._memory.get(_RESTART_DUE)
            and self._coordinator.online
            and not self._restarting
            and not (self._flash.has_alert() or self._flash.publisher.has_journal)
        )

    @callback
    def _consider(self) -> None:
        if self._is_time:
            self._coordinator.config_entry.async_create_background_task(
                self._coordinator.hass, self._async_restart(), "load fonts"
            )

    async def _async_restart(self) -> None:
        if not self._is_time:
            return
        self._restarting = True
        try:
            await self._coordinator.sign.restart()
        except SignError as error:
            LOGGER.warning(
                "%s: the fonts load at the controller's next start: %s",
                self._coordinator.name,
                error,
            )
        finally:
            self._restarting = False
            await self._memory.set(_RESTART_DUE, None)
        self._board.controls.player_restarted()
