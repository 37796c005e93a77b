"""Keeps a sign equal to what the scheduler chooses."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from homeassistant.core import CALLBACK_TYPE, HassJob, HassJobType, callback
from homeassistant.helpers.event import async_track_point_in_utc_time
from homeassistant.util import dt as dt_util

from ..const import LOGGER
from ..coordinator import SignCoordinator
from ..signlink.errors import LinkError, SignError
from ..signlink.links.turns import Urgency, urgency
from ..signlink.model import Feature
from ..signlink.scene import Scene
from ..storage.board_store import BoardStore
from .card_ram import CardRam
from .model import Item, Message, Priority
from .power import Power
from .scheduler import Scheduler

FIRST_RETRY, LONGEST_RETRY = 1.0, 15.0
CRITICAL_REFRESH = 30.0


@dataclass(slots=True)
class Outcome:
    """How one pass went."""

    item: Item | None = None
    visible: bool = False
    refusal: SignError | None = None
    """Why the card would not show the item."""


def _rank(item: Item | None) -> int:
    return item.priority if isinstance(item, Message) else 0


class Painter:
    """Runs one pass at a time. Each sends only the newest state, so none pile up."""

    def __init__(
        self,
        coordinator: SignCoordinator,
        store: BoardStore,
        scheduler: Scheduler,
        refresh_interval: float,
        on_pass: Callable[[], None],
    ) -> None:
        """Start idle, knowing nothing of the sign."""
        self.power = Power(coordinator, store)
        self.ram = CardRam(coordinator.sign, store)
        self.showing: Item | None = None
        """What people can see on the sign."""
        self._coordinator = coordinator
        self._store = store
        self._scheduler = scheduler
        self._refresh_interval = refresh_interval
        self._on_pass = on_pass
        self._sent: Scene | None = None
        self._restarts = 0
        self._refreshed_at = 0.0
        self._resend_at: float | None = None
        self._retry_at: float | None = None
        self._retry_delay = FIRST_RETRY
        self._last_refusal: str | None = None
        self._wanted = self._running = self._stopped = False
        self._task: asyncio.Task[None] | None = None
        self._waiters: list[asyncio.Future[Outcome]] = []
        self._sending: tuple[Item | None, asyncio.Timeout] | None = None
        self._timer: tuple[float, CALLBACK_TYPE] | None = None
        self._timer_job = HassJob(
            self._on_timer, job_type=HassJobType.Callback, cancel_on_shutdown=True
        )

    @callback
    def request(self) -> None:
        """Have a pass run after whatever changed just now."""
        self._wanted = True
        if self._running:
            self._interrupt_for_alert()
        elif not self._stopped:
            self._running = True
            self._task = self._coordinator.config_entry.async_create_background_task(
                self._coordinator.hass, self._async_run(), "paint"
            )

    def paint(self) -> asyncio.Future[Outcome]:
        """Request a pass, even of an offline sign, and return its outcome to come."""
        waiter = self._coordinator.hass.loop.create_future()
        if self._stopped:
            waiter.set_result(Outcome())
        else:
            self._waiters.append(waiter)
            self._retry_at = None
            self.request()
        return waiter

    @callback
    def resend_in(self, seconds: float) -> None:
        """Send everything again after a while."""
        self._resend_at = self._scheduler.now() + seconds
        self.request()

    async def async_stop(self) -> None:
        """Stop for good, leaving the sign as it is."""
        self._stopped = True
        self._set_timer(None)
        if self._task and self._task.cancel():
            await asyncio.wait([self._task])

    def _interrupt_for_alert(self) -> None:
        """Abandon a transfer, which can take a minute, for what outranks it."""
        if self._sending:
            item, scope = self._sending
            rank = _rank(self._scheduler.choose())
            if rank > _rank(item) and rank >= Priority.HIGH and not scope.expired():
                scope.reschedule(0)

    async def _async_run(self) -> None:
        waiters: list[asyncio.Future[Outcome]] = []
        try:
            while self._wanted:
                self._wanted = False
                waiters, self._waiters = self._waiters, []
                _release(waiters, await self._async_pass())
                self._on_pass()
        finally:
            self._running = False
            _release(waiters + self._waiters, Outcome())
            self._waiters = []
            if not self._stopped:
                self._set_timer(self._next_pass())

    async def _async_pass(self) -> Outcome:
        outcome = Outcome(self._scheduler.choose())
        level = (
            Urgency.ALERT if _rank(outcome.item) >= Priority.HIGH else Urgency.NORMAL
        )
        try:
            with urgency(level):
                if not self._coordinator.online:
                    await self._async_reconnect()
                    outcome.item = self._scheduler.choose()
                if self._coordinator.online:
                    await self._async_bring_up_to_date(outcome)
        except LinkError as error:
            self._coordinator.async_set_offline(error)
            self._hide()
            self._retry_later()
        except SignError as error:
            self._retry_later()
            if str(error) != self._last_refusal:
                self._last_refusal = str(error)
                LOGGER.warning("%s refused content: %s", self._coordinator.name, error)
        return outcome

    async def _async_reconnect(self) -> None:
        self._hide()
        if self._has_work() and (self._retry_at or 0) <= self._scheduler.now():
            await self._coordinator.async_refresh()
            if not self._coordinator.online:
                self._retry_later()

    async def _async_bring_up_to_date(self, outcome: Outcome) -> None:
        item = outcome.item
        self._forget_if_in_doubt()
        await self.power.async_before_scene(self._scheduler.wakers())
        if not await self._async_send(outcome):
            return
        await self.power.async_after_scene()
        if item and self.power.is_on:
            self.showing, outcome.visible = item, True
            self._scheduler.displayed(item)
        else:
            self._hide()
        await self.ram.async_restore()
        self._retry_at, self._retry_delay = None, FIRST_RETRY

    async def _async_send(self, outcome: Outcome) -> bool:
        """Put the item on the sign, unless something more urgent interrupts."""
        item = outcome.item
        scene = Scene() if self.power.needs_blank else item.scene if item else None
        sign, state = self._coordinator.sign, self._store.state
        if scene is None:
            self._sent = None
            if state.covered:
                await sign.resume()
                state.covered = False
                self._store.save_soon()
        elif scene != self._sent:
            self._sent = None
            if not state.covered:
                state.covered = True
                self._store.save_soon()
            try:
                async with asyncio.timeout(None) as scope:
                    self._sending = item, scope
                    await sign.show(scene)
            except TimeoutError:
                return False
            except SignError as error:
                if item and not isinstance(error, LinkError):
                    self._scheduler.set_aside(item)
                    self._wanted, outcome.refusal = True, error
                raise
            finally:
                self._sending = None
            self._sent = scene
        return True

    def _hide(self) -> None:
        self.showing = None
        self._scheduler.hidden()

    def _has_work(self) -> bool:
        scheduler, state = self._scheduler, self._store.state
        content = scheduler.messages or scheduler.pages or self.ram.in_use
        return bool(content or state.covered or state.woken or state.blanked)

    def _retry_later(self) -> None:
        self._retry_at = self._scheduler.now() + self._retry_delay
        self._retry_delay = min(self._retry_delay * 2, LONGEST_RETRY)

    def _forget_if_in_doubt(self) -> None:
        now, due = self._scheduler.now(), self._refresh_due()
        if self._restarts != self._coordinator.restarts or (due and due <= now):
            self._restarts = self._coordinator.restarts
            self._coordinator.sign.forget()
            self._sent = None
            self.ram.forget()
            if self._resend_at and self._resend_at <= now:
                self._resend_at = None
        elif due:
            return
        self._refreshed_at = now

    def _refresh_due(self) -> float | None:
        """Return when to send everything again, to a card that hides a power cut."""
        if self._resend_at:
            return self._resend_at
        if (
            not self._refresh_interval
            or self._coordinator.has(Feature.REVEALS_CONTENT_LOSS)
            or not (self._store.state.covered or self.ram.in_use)
        ):
            return None
        interval = self._refresh_interval
        if _rank(self.showing) == Priority.CRITICAL:
            interval = min(interval, CRITICAL_REFRESH)
        # Sending restarts the scroll, so leave time to reach its end.
        pass_time = self.showing.pass_time if self.showing else 0
        return self._refreshed_at + max(interval, 2 * pass_time)

    def _next_pass(self) -> float | None:
        moments = [self._scheduler.next_change()]
        if self._retry_at and self._has_work():
            moments.append(self._retry_at)
        elif self._coordinator.online:
            moments.append(self._refresh_due())
        return min((moment for moment in moments if moment is not None), default=None)

    def _set_timer(self, moment: float | None) -> None:
        if self._timer:
            # An early pass is harmless, and cheaper than a new timer for each update.
            if moment is not None and self._timer[0] <= moment:
                return
            self._timer[1]()
            self._timer = None
        if moment is not None:
            cancel = async_track_point_in_utc_time(
                self._coordinator.hass,
                self._timer_job,
                dt_util.utc_from_timestamp(moment + 1e-3),
            )
            self._timer = moment, cancel

    @callback
    def _on_timer(self, _: datetime) -> None:
        self._timer = None
        self.request()


def _release(waiters: list[asyncio.Future[Outcome]], outcome: Outcome) -> None:
    for waiter in waiters:
        if not waiter.done():
            waiter.set_result(outcome)
