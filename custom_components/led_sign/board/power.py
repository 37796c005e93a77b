"""Switches the screen for people, and wakes it for messages."""

from ..coordinator import SignCoordinator
from ..signlink.model import Feature
from ..storage.board_store import BoardStore
from .model import Message


class Power:
    """The screen's power. A card without the command gets a blank scene instead."""

    def __init__(self, coordinator: SignCoordinator, store: BoardStore) -> None:
        """Start with nothing that wakes the screen."""
        self._coordinator = coordinator
        self._store = store
        self._wakers: set[Message] = set()
        self._overruled: set[Message] = set()
        self._checked_for: set[str] = set()

    @property
    def _native(self) -> bool:
        return self._coordinator.has(Feature.POWER)

    @property
    def needs_blank(self) -> bool:
        """Return whether a blank scene must stand in for the power command."""
        return self._store.state.blanked and not self._native and not self._wakers

    @property
    def is_on(self) -> bool:
        """Return whether the screen is lit."""
        if self._native:
            return self._coordinator.data.power is not False
        return not self.needs_blank

    async def async_switch(self, wakers: set[Message], *, on: bool) -> None:
        """Switch for a person, who outranks the messages that are live now."""
        state = self._store.state
        before = state.woken, state.blanked, self._overruled
        state.woken, state.blanked = False, not on and not self._native
        self._overruled = set() if on else wakers
        self._wakers = wakers - self._overruled
        sign = self._coordinator.sign
        try:
            # A blank scene would wait for an offline sign, and a command must not.
            await (sign.set_power(on=on) if self._native else sign.ping())
        except BaseException:
            state.woken, state.blanked, self._overruled = before
            raise
        if (state.woken, state.blanked) != before[:2]:
            await self._store.async_save()
        await self._coordinator.async_refresh()

    async def async_before_scene(self, wakers: set[Message]) -> None:
        """Switch a woken screen off again, before what follows can flash up."""
        self._overruled &= wakers
        self._wakers = wakers - self._overruled
        self._checked_for &= {message.key for message in self._wakers}
        state = self._store.state
        if state.woken and not self._wakers:
            await self._coordinator.sign.end_wake()
            state.woken = False
            self._store.save_soon()
            await self._coordinator.async_refresh()

    async def async_after_scene(self) -> None:
        """Light a dark screen for the message that is now on it."""
        if not self._wakers or not self._native:
            return
        keys = {message.key for message in self._wakers}
        if keys - self._checked_for:
            # The card's own timer may have switched it since the last poll.
            await self._coordinator.async_refresh()
            self._checked_for = keys
        if self._wakers and not self.is_on:
            self._store.state.woken = True
            await self._store.async_save()
            await self._coordinator.sign.wake()
            await self._coordinator.async_refresh()
