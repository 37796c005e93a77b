"""Keeps a sign equal to what the scheduler chooses."""

import asyncio
from collections.abc import Callable
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import partial

from homeassistant.core import callback

from ..coordinator import SignCoordinator
from ..signlink.errors import LinkError, SignError
from ..signlink.links.turns import Urgency, urgency
from ..signlink.scene import Scene
from ..storage.board_store import BoardStore
from .alarm import Alarm
from .backoff import Backoff, steady_now
from .card_ram import CardRam
from .loan import Loan, interrupt
from .model import Item, Message, Page, is_alert
from .power import Power
from .refresh import Refresh
from .scheduler import Scheduler
from .screen import Screen, has_pictures
from .shared_link import link_of

LONGEST_RETRY, LONGEST_ALERT_RETRY = 15.0, 5.0
_BLANK = Page(key="", scene=Scene())


class State(Enum):
    """What the painter is doing, which decides what may interrupt it."""

    IDLE = auto()
    SENDING = auto()
    """An item, or the words of an alert. Gives way to an alert that outranks it."""
    TENDING = auto()
    """Polls, power, variables and refreshes. Gives way to any other alert."""
    PICTURES = auto()
    """Those of an alert whose words are up. Gives way to any change."""
    STOPPED = auto()


@dataclass(slots=True)
class Pass:
    """One round of making the sign right, and how it went."""

    item: Item | None = None
    visible: bool = False
    refusal: SignError | None = None
    """Why the card would not show the item."""
    known: asyncio.Event = field(default_factory=asyncio.Event)
    """Set once the fields above are final."""
    scope: asyncio.Timeout | None = None


def _rank(item: Item | None) -> tuple[int, bool]:
    """Rank by priority, and words before a picture alone."""
    return (item.priority, bool(item.text)) if isinstance(item, Message) else (0, False)


class Painter:
    """Runs one pass at a time. Each sends only the newest state, so none pile up."""

    def __init__(
        self,
        coordinator: SignCoordinator,
        store: BoardStore,
        scheduler: Scheduler,
        refresh_interval: float,
        on_change: Callable[[], None],
    ) -> None:
        """Start idle, knowing nothing of the sign."""
        self.state = State.IDLE
        self.showing: Item | None = None
        """What people can see on the sign."""
        self.screen = Screen(coordinator, store)
        self.power = Power(coordinator, store, scheduler)
        self.ram = CardRam(coordinator, store)
        self.loan = Loan()
        self._coordinator = coordinator
        self._store = store
        self._scheduler = scheduler
        self._on_change = on_change
        self._refresh = Refresh(coordinator, refresh_interval)
        self._retry = Backoff()
        self._alarm = Alarm(coordinator.hass, self.request)
        self._restarts = coordinator.restarts
        self._pass = Pass()
        self._next: Pass | None = None
        self._task: asyncio.Task[None] | None = None

    @callback
    def request(self) -> Pass:
        """Have a pass run after whatever changed just now."""
        coming = self._next = self._next or Pass()
        if self.state is State.STOPPED:
            coming.known.set()
        elif self.state is State.IDLE:
            self.state = State.TENDING
            self._task = self._coordinator.config_entry.async_create_background_task(
                self._coordinator.hass, self._async_run(), "paint"
            )
        elif self._must_give_way():
            interrupt(self._pass.scope)
        elif self.state is State.PICTURES:
            self._alarm.set(self._next_change())  # A turn may end before they do.
        return coming

    def paint(self) -> Pass:
        """Request a pass, even of an offline sign."""
        self._retry.until = 0.0
        return self.request()

    async def async_stop(self) -> None:
        """Stop for good, leaving the sign as it is."""
        self.state = State.STOPPED
        self._alarm.set(None)
        self.loan.recall()
        if self._task and self._task.cancel():
            await asyncio.wait([self._task])
        self.request()

    def _must_give_way(self) -> bool:
        """Return whether to abandon a step, which can take a minute."""
        item, wanted = self._pass.item, self._scheduler.choose()
        if self.state is State.PICTURES:
            return wanted is not item
        if not is_alert(wanted):
            return False
        outranks = _rank(wanted) > _rank(item)
        if self.state is State.SENDING:
            return outranks
        return outranks or (wanted and wanted.key) != (item and item.key)

    async def _async_run(self) -> None:
        try:
            while self._next:
                began = steady_now()
                self._pass, self._next = self._next, None
                with suppress(TimeoutError), urgency(Urgency.NORMAL):
                    async with asyncio.timeout(None) as scope:
                        self._pass.scope = scope
                        await self._async_pass(self._pass)
                self._pass.scope = None
                self._announce()
        finally:
            self._pass.scope = None
            self._pass.known.set()
            if self.state is not State.STOPPED:
                self.state = State.IDLE
                self._alarm.set(self._next_pass(began))

    async def _async_pass(self, this: Pass) -> None:
        self.state, this.item = State.TENDING, self._scheduler.choose()
        if self.loan.is_out and not is_alert(this.item):
            self._hide()
            return
        self.loan.recall()
        try:
            if await self._async_reach(this):
                await self._async_send(this)
                await self._async_tend(this)
        except SignError as error:
            alert = is_alert(this.item)
            self._retry.extend(LONGEST_ALERT_RETRY if alert else LONGEST_RETRY)
            if isinstance(error, LinkError):
                self._coordinator.async_set_offline(error)
                self._hide()
            else:
                self._coordinator.warn_once(f"cannot show its content: {error}")
                if this.item and not self.power.needs_blank:
                    this.refusal = error
                    self._scheduler.set_aside(this.item)
                    self.request()

    async def _async_reach(self, this: Pass) -> bool:
        """Return whether to send. Only an alert goes to a card that did not answer."""
        coordinator = self._coordinator
        if not coordinator.online:
            self._hide()
            if not (self._has_work() and self._retry.is_over):
                return False
            if not is_alert(this.item):
                await coordinator.async_poll()
                this.item = self._scheduler.choose()
                if not coordinator.online:
                    self._retry.extend(LONGEST_RETRY)
                    return False
        if self._restarts != coordinator.restarts:
            self._restarts = coordinator.restarts
            self.screen.forget()
            self.ram.forget()
            self._refresh.restart()
        return True

    async def _async_send(self, this: Pass) -> None:
        if not (alert := is_alert(this.item)):
            # First, or what follows a message would flash up on a woken screen.
            await self.power.async_release()
        if self._refresh_due() is None:
            self._refresh.restart()
        self.state = State.SENDING
        item = _BLANK if self.power.needs_blank else this.item
        job = (
            partial(self.screen.async_put, item) if item else self.screen.async_uncover
        )
        with (
            urgency(Urgency.ALERT if alert else Urgency.NORMAL),
            link_of(self._coordinator.sign).words() if alert else nullcontext(),
        ):
            await self._coordinator.async_insist(job)
        self.state = State.TENDING
        self._retry.reset()
        self._coordinator.async_set_online()

    async def _async_tend(self, this: Pass) -> None:
        item, sign = this.item, self._coordinator.sign
        if self._next and self._must_give_way():  # It came during the sending.
            return
        await self.power.async_light()
        if alert := is_alert(item):
            await self.power.async_release()
        if item and self.power.is_on:
            self.showing, this.visible = item, True
            self._scheduler.displayed(item)
        else:
            self._hide()
        if alert:
            self._announce()
        if item and alert and has_pictures(item.scene):
            self.state = State.PICTURES
            if self._must_give_way():
                return
            self._alarm.set(self._next_change())
            if self.screen.wants_pictures:
                await link_of(sign).async_wait_for_words()
                with self._refresh.measuring(item):
                    await self.screen.async_add_pictures()
        if (due := self._refresh_due()) and due <= steady_now():
            with self._refresh.measuring(item):
                self.ram.forget()
                await self.screen.async_refresh()
                await self.ram.async_restore()
        self.state = State.TENDING
        await self.ram.async_restore()

    def _announce(self) -> None:
        self._pass.known.set()
        self._on_change()

    def _hide(self) -> None:
        self.showing = None
        self._scheduler.hidden()

    def _has_content(self) -> bool:
        return self._store.state.covered or self.ram.in_use

    def _has_work(self) -> bool:
        wanted = self._scheduler.messages or self._scheduler.pages or self._pass.item
        return bool(wanted or self._has_content() or self.power.is_owed)

    def _refresh_due(self) -> float | None:
        return self._refresh.due(self.showing) if self._has_content() else None

    def _next_pass(self, since: float) -> float | None:
        """Return the first moment that the last pass did not have behind it."""
        moments = [self._retry.until if self._has_work() else None]
        if self._coordinator.online and not self.loan.is_out:
            backoffs = *self.power.backoffs, self.screen.backoff, self.ram.backoff
            moments += self.screen.turn_at, self._refresh_due()
            moments += (backoff.until for backoff in backoffs)
        ahead = [moment for moment in moments if moment and moment > since]
        return min(filter(None, [*ahead, self._next_change()]), default=None)

    def _next_change(self) -> float | None:
        if (change := self._scheduler.next_change()) is None:
            return None
        return steady_now() + change - self._scheduler.now()
