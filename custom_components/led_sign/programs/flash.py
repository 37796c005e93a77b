"""A controller's flash: what it holds, and every write to it."""

import asyncio
from collections.abc import Awaitable, Callable
from pathlib import Path

from homeassistant.core import callback

from ..board.board import Board
from ..board.model import Priority
from ..const import LOGGER
from ..coordinator import SignCoordinator
from ..signlink.errors import SignError
from ..signlink.model import CardFile, KeepCopy, Progress, StoredProgram
from ..signlink.publishing import ClosedError, publisher_of
from .backups import Backups
from .progress import Transfer
from .recovery import Recovery


class Flash:
    """Follows each write, also a repair and one whose caller has left."""

    def __init__(
        self, coordinator: SignCoordinator, board: Board, transfer: Transfer
    ) -> None:
        """Start knowing nothing of the controller."""
        self.programs: list[StoredProgram] | None = None
        """None until they are read, and where the controller does not tell."""
        self.free_space: int | None = None
        self.publisher = publisher = publisher_of(coordinator.sign)
        entry, family = coordinator.config_entry, coordinator.sign.connection.family
        self.backups = Backups(coordinator.hass, entry, family)
        self._coordinator = coordinator
        self._board = board
        self._transfer = transfer
        self._recovery = recovery = Recovery(coordinator)
        self._starts = self._writes = 0
        self._stopped = False
        self._following: asyncio.Task[None] | None = None
        publisher.is_screen_needed = self.has_alert
        publisher.released_copy = self.backups.last_released
        publisher.on_end = self._follow_soon
        coordinator.on_connect = self._async_catch_up
        entry.async_on_unload(self._stop)
        entry.async_on_unload(coordinator.async_add_listener(recovery.consider))
        entry.async_on_unload(board.async_add_listener(recovery.consider))

    @callback
    def _stop(self) -> None:
        self.publisher.on_end = lambda: None
        self._stopped = True
        self._recovery.stop()

    def has_alert(self) -> bool:
        """Return whether a message is live that no restart may wipe."""
        return any(m.priority >= Priority.HIGH for m in self._board.messages)

    async def _async_catch_up(self) -> None:
        await self._recovery.async_try()
        if not self._following or self._following.done():
            await self.async_read()

    async def async_read(self) -> None:
        """Ask for the stored programs and the free space, each if it can be had."""
        sign = self._coordinator.sign
        try:
            self.programs = await sign.programs()
        except SignError as error:
            LOGGER.debug("%s: no list of programs: %s", self._coordinator.name, error)
        try:
            self.free_space = await sign.free_space()
        except SignError as error:
            LOGGER.debug("%s: no free space: %s", self._coordinator.name, error)
        self._coordinator.async_update_listeners()

    async def async_write[T](
        self, write: Callable[[KeepCopy, Progress], Awaitable[T]]
    ) -> tuple[T, Path | None]:
        """Run a write with its progress shown. Returns its result and its backup."""
        path = None

        async def keep_copy(files: list[CardFile]) -> None:
            nonlocal path
            path = await self.backups.async_write(files)

        async with self._transfer.running() as progress:
            if self._stopped:
                raise ClosedError
            result = await write(keep_copy, progress)
        if self._following:
            await asyncio.wait([self._following])
        return result, path

    @property
    def _is_behind(self) -> bool:
        publisher = self.publisher
        return (self._starts, self._writes) != (publisher.starts, publisher.writes)

    @callback
    def _follow_soon(self) -> None:
        coordinator = self._coordinator
        self._recovery.consider()
        if self._is_behind and (not self._following or self._following.done()):
            self._following = coordinator.config_entry.async_create_background_task(
                coordinator.hass, self._async_follow(), "follow", eager_start=False
            )

    async def _async_follow(self) -> None:
        while self._is_behind:
            started = self._starts != self.publisher.starts
            self._starts, self._writes = self.publisher.starts, self.publisher.writes
            if started:
                for warning in self.publisher.warnings:
                    LOGGER.warning("%s: %s", self._coordinator.name, warning)
                await self._board.controls.async_programs_replaced()
            if self._coordinator.online:
                await self.async_read()
