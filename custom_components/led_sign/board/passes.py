"""Runs the painter's passes one at a time, and says what may cut one short."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum, auto

from ..const import LOGGER
from ..coordinator import SignCoordinator
from ..signlink.errors import SignError
from ..signlink.links.turns import Urgency, urgency
from .backoff import steady_now
from .loan import interrupt
from .model import Item, Message, is_alert

# How long a sender waits to hear whether an offline sign is back.
OFFLINE_PATIENCE = 1.5


class State(Enum):
    """What a pass is doing, which decides what it gives way to."""

    SENDING = auto()
    """An item, or the words of an alert. Gives way to an alert that outranks it."""
    TENDING = auto()
    """Polls, power, variables and refreshes. Gives way to any other alert."""
    PICTURES = auto()
    """Those of an alert whose words are up. Gives way to any change."""


def _rank(item: Item | None) -> tuple[int, bool]:
    """Rank by priority, and words before a picture alone."""
    return (item.priority, bool(item.text)) if isinstance(item, Message) else (0, False)


@dataclass(slots=True)
class Pass:
    """One round of making the sign right, and how it went."""

    state: State = State.TENDING
    began: float = 0.0
    item: Item | None = None
    visible: bool = False
    refusal: SignError | None = None
    """Why the card would not show the item."""
    known: asyncio.Event = field(default_factory=asyncio.Event)
    """Set once the item, `visible` and `refusal` are final."""

    async def async_wait(self, coordinator: SignCoordinator) -> bool:
        """Wait for the outcome, but only briefly for a sign that stays offline."""
        if not coordinator.online:
            with suppress(TimeoutError):
                async with asyncio.timeout(OFFLINE_PATIENCE):
                    await self.known.wait()
            if not coordinator.online:
                return False
        return await self.known.wait()

    def gives_way_to(self, wanted: Item | None) -> bool:
        """Return whether to abandon this step, which can take a minute."""
        item = self.item
        if self.state is State.PICTURES:
            return wanted is not item
        if wanted is None or not is_alert(wanted):
            return False
        is_another = item is None or wanted.key != item.key
        return _rank(wanted) > _rank(item) or (
            self.state is State.TENDING and is_another
        )


class Passes:
    """All who ask during one pass share the next, so that none pile up."""

    def __init__(
        self,
        coordinator: SignCoordinator,
        run: Callable[[Pass], Awaitable[None]],
        on_end: Callable[[Pass], None],
    ) -> None:
        """`on_end` follows each pass that was not stopped, finished or not."""
        self.current = Pass()
        """The pass that runs, or else the last one."""
        self.coming: Pass | None = None
        self.is_running = self.is_stopped = False
        self._coordinator = coordinator
        self._run = run
        self._on_end = on_end
        self._scope: asyncio.Timeout | None = None
        self._task: asyncio.Task[None] | None = None

    def request(self) -> Pass:
        """Return a pass that has not looked at the board yet."""
        coming = self.coming = self.coming or Pass()
        if self.is_stopped:
            coming.known.set()
        elif not self.is_running:
            self.is_running = True
            self._task = self._coordinator.config_entry.async_create_background_task(
                self._coordinator.hass, self._async_run(), "paint"
            )
        return coming

    def cut_short(self) -> None:
        """Abandon the pass that runs, for the coming one."""
        interrupt(self._scope)

    async def async_stop(self) -> None:
        """Run no more, and let go of all who wait."""
        self.is_stopped = True
        if self._task and self._task.cancel():
            await asyncio.wait([self._task])
        self.request()

    async def _async_run(self) -> None:
        try:
            while this := self.coming:
                self.current, self.coming, this.began = this, None, steady_now()
                await self._async_guarded(this)
                this.known.set()
                self._on_end(this)
        finally:
            self.is_running = False
            self.current.known.set()

    async def _async_guarded(self, this: Pass) -> None:
        try:
            with suppress(TimeoutError), urgency(Urgency.NORMAL):
                async with asyncio.timeout(None) as self._scope:
                    await self._run(this)
        except Exception:  # noqa: BLE001 - an alert may be waiting for the next pass
            LOGGER.exception("%s could not be painted", self._coordinator.name)
        finally:
            self._scope = None
