"""Sends everything again to a card that has lost it, or may have unnoticed."""

from ..coordinator import SignCoordinator
from ..signlink.model import Feature
from .backoff import steady_now
from .card_ram import CardRam
from .model import Item, Message, Priority, is_alert
from .screen import Screen

CRITICAL_INTERVAL = 30.0
SHARE_OF_LINK = 0.1


def _is_critical(item: Item | None) -> bool:
    return isinstance(item, Message) and item.priority is Priority.CRITICAL


class Refresh:
    """Spaces one sign's refreshes by the option, and by what they cost its link."""

    def __init__(
        self,
        coordinator: SignCoordinator,
        screen: Screen,
        ram: CardRam,
        interval: float,
    ) -> None:
        """Start counting. An interval of 0 is never."""
        self._coordinator = coordinator
        self._screen = screen
        self._ram = ram
        self._interval = interval
        self._restarts = coordinator.restarts
        self._last = steady_now()
        self._rest_until = 0.0
        self._paid_for: Item | None = None

    @property
    def has_content(self) -> bool:
        """Return whether the card holds anything of ours."""
        return self._screen.covers_program or self._ram.in_use

    def before_sending(self, showing: Item | None) -> None:
        """Forget what a restart wiped, and count from now if all is about to go."""
        if restarted := self._restarts != self._coordinator.restarts:
            self._restarts = self._coordinator.restarts
            self._screen.forget()
            self._ram.forget()
        if restarted or self.due(showing) is None:
            self._last = steady_now()

    def due(self, showing: Item | None) -> float | None:
        """Return the time of the next refresh."""
        # No poll reveals that another client has replaced an alert with its own.
        reveals = self._coordinator.has(Feature.REVEALS_CONTENT_LOSS)
        if not (self._interval and self.has_content) or (
            reveals and not is_alert(showing)
        ):
            return None
        interval, rest_until = self._interval, self._rest_until
        if showing and _is_critical(showing):
            interval = min(interval, CRITICAL_INTERVAL)
            if not self._paid_for or self._paid_for.key != showing.key:
                rest_until = 0.0  # It owes nothing for another's photo.
        # Sending restarts the scroll, so leave time to reach its end.
        interval = max(interval, 2 * showing.pass_time if showing else 0)
        return max(self._last + interval, rest_until)

    async def async_run_if_due(self, showing: Item | None) -> None:
        """Refresh, and then rest until that time on the link is this sign's share."""
        if (due := self.due(showing)) is None or due > steady_now():
            return
        peer = self._coordinator.sign.peer
        before, was_lost = peer.link_time, False
        try:
            was_lost = await self._screen.async_refresh()
            # Variables behind a critical alert must not use up its share.
            if was_lost or not _is_critical(showing):
                self._ram.forget()
                await self._ram.async_restore()
        finally:
            # A repair costs no rest: power that failed once may fail again.
            cost = 0 if was_lost else (peer.link_time - before) * len(peer.bus.peers)
            self._last, self._paid_for = steady_now(), showing
            self._rest_until = self._last + cost / SHARE_OF_LINK
