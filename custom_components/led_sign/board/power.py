"""Switches the screen on request, and keeps it lit and bright for messages."""

from contextlib import suppress

from ..const import LOGGER
from ..coordinator import SignCoordinator
from ..signlink.errors import LinkError, RefusedError, SignError, UnsupportedError
from ..signlink.links.turns import Urgency, urgency
from ..signlink.model import Feature
from ..storage.board_store import BoardStore
from .backoff import Backoff, Chore
from .model import Priority
from .scheduler import Scheduler

# The words are up by then, and a slower poll leads to a pass of its own.
_POLL_PATIENCE = 2.0
_DIM = 0.25


class Power:
    """The screen's power. A card that does not switch off gets a blank scene."""

    def __init__(
        self, coordinator: SignCoordinator, store: BoardStore, scheduler: Scheduler
    ) -> None:
        """Start with nothing that wakes the screen."""
        self._coordinator = coordinator
        self._sign = coordinator.sign
        self._store = store
        self._scheduler = scheduler
        self._checked_for: set[str] = set()
        self._waking, self._brightening = Backoff(), Backoff()
        self._switching_back = Chore(coordinator, "switch the screen back off")
        self._dimming = Chore(coordinator, "put the brightness back")
        self.backoffs = (
            self._waking,
            self._brightening,
            self._switching_back.backoff,
            self._dimming.backoff,
        )

    def _wakers(self) -> set[str]:
        """Return the keys that keep a dark sign lit, outranked or not."""
        return {m.key for m in self._scheduler.eligible() if m.wake and not m.overruled}

    def _has_critical(self) -> bool:
        return any(m.priority is Priority.CRITICAL for m in self._scheduler.messages)

    @property
    def needs_blank(self) -> bool:
        """Return whether a blank scene must stand in for the power command."""
        return self._store.state.blanked and not self._wakers()

    @property
    def is_on(self) -> bool:
        """Return whether the screen is lit, as far as anyone can tell."""
        return self._coordinator.data.power is not False and not self.needs_blank

    @property
    def is_known(self) -> bool:
        """Return False where a card with a power command does not tell its state."""
        told = self._coordinator.data.power is not None
        return told or self.needs_blank or not self._coordinator.has(Feature.POWER)

    @property
    def is_owed(self) -> bool:
        """Return whether a message has left something to undo or to catch up on."""
        state = self._store.state
        return state.woken or state.brightened or state.off_pending or state.blanked

    async def async_switch(self, *, on: bool, overrule: bool) -> None:
        """Switch the screen. Without `overrule`, a critical message delays an off."""
        state = self._store.state
        put_off = not (on or overrule) and self.is_on and self._has_critical()
        before = {message: message.overruled for message in self._scheduler.messages}
        for message in before:
            if on or overrule or message.priority is not Priority.CRITICAL:
                message.overruled = not on
        was = state.woken, state.blanked, state.off_pending
        try:
            if put_off:
                state.off_pending = True
                LOGGER.info(
                    "%s stays on until its critical message ends",
                    self._coordinator.name,
                )
            else:
                await self._async_set(on=on)
        except BaseException:
            for message, overruled in before.items():
                message.overruled = overruled
            raise
        if before or was != (state.woken, state.blanked, state.off_pending):
            await self._store.async_save()

    async def _async_set(self, *, on: bool) -> None:
        coordinator, state = self._coordinator, self._store.state
        woken, state.woken = state.woken, False
        try:
            if not coordinator.has(Feature.POWER):
                # A blank scene would wait for an offline sign, and a command must not.
                await self._sign.ping()
            elif on and not state.blanked:
                await self._sign.set_power(on=True)
            else:
                with suppress(RefusedError, UnsupportedError):
                    await self._sign.set_power(on=on)
        except BaseException:
            state.woken = woken
            raise
        await coordinator.async_poll()
        state.off_pending = False
        in_doubt = coordinator.online or not coordinator.has(Feature.POWER)
        state.blanked = not on and in_doubt and coordinator.data.power is not False

    async def async_release(self) -> None:
        """Undo what was done for messages that are over, and switch off if asked."""
        state = self._store.state
        if self._coordinator.data.power is False:
            state.blanked = False  # It was only slow to obey.
        if not (state.woken or state.brightened or state.off_pending) or self._wakers():
            return
        if state.off_pending and not self._has_critical():
            await self._switching_back.async_try(self._async_switch_off_at_last)
        elif state.woken:
            await self._switching_back.async_try(self._async_end_wake)
        if state.brightened:
            await self._dimming.async_try(self._async_dim)

    async def _async_switch_off_at_last(self) -> None:
        if self._store.state.woken:
            await self._async_end_wake()
        await self._async_set(on=False)
        self._store.save_soon()

    async def _async_end_wake(self) -> None:
        await self._sign.end_wake()
        self._store.state.woken = False
        self._store.save_soon()
        await self._coordinator.async_poll(_POLL_PATIENCE)

    async def _async_dim(self) -> None:
        await self._sign.restore_brightness()
        self._store.state.brightened = False
        self._store.save_soon()
        await self._coordinator.async_poll(_POLL_PATIENCE)

    async def async_light(self) -> None:
        """Light a dark or dim screen for the message that is now on it."""
        wakers, coordinator = self._wakers(), self._coordinator
        new = wakers - self._checked_for
        if new or coordinator.data.power:
            self._waking.reset()
        if new:
            self._brightening.reset()
        self._checked_for = wakers
        if not wakers:
            return
        if new and self._is_worth_a_poll():
            # The card's own timer may have switched it since the last poll.
            await coordinator.async_poll(_POLL_PATIENCE)
        with urgency(Urgency.ALERT):
            woke = await self._async_wake(blindly=bool(new))
            brightened = await self._async_brighten()
        if woke or brightened:
            await coordinator.async_poll(_POLL_PATIENCE)

    def _is_worth_a_poll(self) -> bool:
        """Return whether one could find the screen dark or dim, and that be news."""
        data = self._coordinator.data
        if data.power is not None:
            return data.power
        return data.brightness is not None or not self._coordinator.has_readings

    async def _async_wake(self, *, blindly: bool) -> bool:
        power, state = self._coordinator.data.power, self._store.state
        untold = power is None and blindly and self._coordinator.has(Feature.POWER)
        if not (power is False or untold) or not self._waking.is_over:
            return False
        # A failure until a poll says otherwise: some cards only acknowledge.
        self._waking.extend()
        if not state.woken:
            state.woken = True
            self._store.save_soon()
        try:
            await self._sign.wake()
        except SignError as error:
            self._note("switch the screen on", error)
        return power is False

    async def _async_brighten(self) -> bool:
        level, state = self._coordinator.data.brightness, self._store.state
        dim = _DIM * self._sign.capabilities.max_brightness
        if level is None or level >= dim or not self._brightening.is_over:
            return False
        self._brightening.extend()
        if not state.brightened:
            state.brightened = True
            self._store.save_soon()
        try:
            await self._sign.raise_brightness()
        except SignError as error:
            self._note("raise the brightness", error)
        return True

    def _note(self, purpose: str, error: SignError) -> None:
        # A link that is down is for the poll that follows to find.
        if not isinstance(error, LinkError):
            self._coordinator.warn_once(f"cannot {purpose}: {error}")
