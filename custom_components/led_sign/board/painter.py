"""Keeps a sign equal to what the scheduler chooses."""

from collections.abc import Callable

from homeassistant.core import callback

from ..coordinator import SignCoordinator
from ..signlink.errors import LinkError, SignError
from ..signlink.scene import Scene
from ..storage.board_store import BoardStore
from .alarm import Alarm
from .backoff import Backoff, steady_now
from .card_ram import CardRam
from .loan import Loan
from .model import Item, Page, is_alert
from .passes import Pass, Passes, State
from .power import Power
from .refresh import Refresh
from .scheduler import Scheduler
from .screen import Screen, has_pictures

LONGEST_RETRY, LONGEST_ALERT_RETRY = 15.0, 5.0
_BLANK = Page(key="", scene=Scene())


class Painter:
    """A pass reaches the card, sends the newest item, lights it and adds the rest."""

    def __init__(
        self,
        coordinator: SignCoordinator,
        store: BoardStore,
        scheduler: Scheduler,
        refresh_interval: float,
        on_change: Callable[[], None],
    ) -> None:
        """Start idle, knowing nothing of the sign."""
        self.showing: Item | None = None
        """What people can see on the sign."""
        self.screen = Screen(coordinator, store)
        self.power = Power(coordinator, store, scheduler)
        self.ram = CardRam(coordinator, store)
        self.loan = Loan()
        self._coordinator = coordinator
        self._scheduler = scheduler
        self._on_change = on_change
        self._refresh = Refresh(coordinator, self.screen, self.ram, refresh_interval)
        self._passes = Passes(coordinator, self._async_pass, self._plan_next_pass)
        self._retry = Backoff()
        self._alarm = Alarm(coordinator.hass, self.request)

    @property
    def is_stopped(self) -> bool:
        """Return whether the sign has been unloaded."""
        return self._passes.is_stopped

    @callback
    def request(self) -> Pass:
        """Have a pass run after whatever changed just now."""
        if self._passes.is_running and not self.is_stopped:
            if self._must_give_way():
                self._passes.cut_short()
            elif self._passes.current.state is State.PICTURES:
                self._alarm.set(self._next_change())  # A turn may end before they do.
        return self._passes.request()

    def paint(self) -> Pass:
        """Request a pass, even of an offline sign."""
        self._retry.until = 0.0
        return self.request()

    async def async_stop(self) -> None:
        """Stop for good, leaving the sign as it is."""
        self.loan.recall()
        self._alarm.set(None)
        await self._passes.async_stop()

    def _must_give_way(self) -> bool:
        this = self._passes.current
        went_dark = this.state is State.PICTURES and not self.power.is_on
        return went_dark or this.gives_way_to(self._scheduler.choose())

    async def _async_pass(self, this: Pass) -> None:
        this.item = self._scheduler.choose()
        if self.loan.is_out and not is_alert(this.item):
            self._hide()
            return
        self.loan.recall()
        try:
            if await self._async_reach(this):
                await self._async_send(this)
                if not (self._passes.coming and self._must_give_way()):
                    await self._async_light(this)
                    await self._async_add_the_rest(this)
        except SignError as error:
            self._note_failure(this, error)

    async def _async_reach(self, this: Pass) -> bool:
        """Return whether to send. Only an alert goes to a card that did not answer."""
        if self._coordinator.online:
            return True
        self._hide()
        if not (self._has_work() and self._retry.is_over):
            return False
        if is_alert(this.item):
            return True
        await self._coordinator.async_poll()
        this.item = self._scheduler.choose()
        if not self._coordinator.online:
            self._retry.extend(LONGEST_RETRY)
        return self._coordinator.online

    async def _async_send(self, this: Pass) -> None:
        if not is_alert(this.item):
            # First, or what follows a message would flash up on a woken screen.
            await self.power.async_release()
        self._refresh.before_sending(self.showing)
        this.state = State.SENDING
        await self.screen.async_show(_BLANK if self.power.needs_blank else this.item)
        this.state = State.TENDING
        self._retry.reset()
        self._coordinator.async_set_online()

    async def _async_light(self, this: Pass) -> None:
        await self.power.async_light()
        if is_alert(this.item):
            await self.power.async_release()
        if this.item and self.power.is_on:
            self.showing, this.visible = this.item, True
            self._scheduler.displayed(this.item)
        else:
            self._hide()

    async def _async_add_the_rest(self, this: Pass) -> None:
        if this.item and is_alert(this.item):  # Its sender waits for the words alone.
            this.known.set()
            self._on_change()
            if this.visible and has_pictures(this.item.scene):
                this.state = State.PICTURES
                if self._must_give_way():
                    return
                self._alarm.set(self._next_change())
                await self.screen.async_add_pictures()
        await self._refresh.async_run_if_due(self.showing)
        this.state = State.TENDING
        await self.ram.async_restore()

    def _note_failure(self, this: Pass, error: SignError) -> None:
        alert = is_alert(this.item)
        self._retry.extend(LONGEST_ALERT_RETRY if alert else LONGEST_RETRY)
        if isinstance(error, LinkError):
            self._coordinator.async_set_offline(error)
            self._hide()
            return
        self._coordinator.warn_once(f"cannot show its content: {error}")
        if this.item and not self.power.needs_blank:
            this.refusal = error
            self._scheduler.set_aside(this.item)
            self.request()

    def _hide(self) -> None:
        self.showing = None
        self._scheduler.hidden()

    def _has_work(self) -> bool:
        scheduler = self._scheduler
        wanted = scheduler.messages or scheduler.pages or self._passes.current.item
        return bool(wanted or self._refresh.has_content or self.power.is_owed)

    def _plan_next_pass(self, last: Pass) -> None:
        """Wake at the first moment that the last pass did not have behind it."""
        self._on_change()
        if self._passes.coming:
            return
        moments = [self._retry.until if self._has_work() else None]
        if self._coordinator.online and not self.loan.is_out:
            backoffs = *self.power.backoffs, self.screen.backoff, self.ram.backoff
            moments += self.screen.turn_at, self._refresh.due(self.showing)
            moments += (backoff.until for backoff in backoffs)
        ahead = [moment for moment in moments if moment and moment > last.began]
        self._alarm.set(min(filter(None, [*ahead, self._next_change()]), default=None))

    def _next_change(self) -> float | None:
        if (change := self._scheduler.next_change()) is None:
            return None
        return steady_now() + change - self._scheduler.now()
