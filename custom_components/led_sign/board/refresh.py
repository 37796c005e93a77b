"""When to send everything again, to a card that may have lost it unnoticed."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..coordinator import SignCoordinator
from ..signlink.model import Feature
from .backoff import steady_now
from .model import Item, Message, Priority, is_alert

CRITICAL_INTERVAL = 30.0
SHARE_OF_LINK = 0.1


class Refresh:
    """Spaces one sign's refreshes by the option, and by what they cost its link."""

    def __init__(self, coordinator: SignCoordinator, interval: float) -> None:
        """Start counting. An interval of 0 is never."""
        self._coordinator = coordinator
        self._interval = interval
        self._last = steady_now()
        self._rest_until = 0.0
        self._paid_for: str | None = None

    def restart(self) -> None:
        """Count from now, since the card is about to get all that it has."""
        self._last = steady_now()

    def due(self, showing: Item | None) -> float | None:
        """Return the time of the next refresh."""
        # No poll reveals that another client has replaced an alert with its own.
        reveals = self._coordinator.has(Feature.REVEALS_CONTENT_LOSS)
        if not self._interval or (reveals and not is_alert(showing)):
            return None
        interval, rest_until = self._interval, self._rest_until
        if isinstance(showing, Message) and showing.priority is Priority.CRITICAL:
            interval = min(interval, CRITICAL_INTERVAL)
            if showing.key != self._paid_for:  # It owes nothing for another's photo.
                rest_until = 0.0
        # Sending restarts the scroll, so leave time to reach its end.
        interval = max(interval, 2 * showing.pass_time if showing else 0)
        return max(self._last + interval, rest_until)

    @contextmanager
    def measuring(self, showing: Item | None) -> Iterator[None]:
        """Rest after a block until its time on the link is this sign's share."""
        peer = self._coordinator.sign.peer
        before = peer.link_time
        try:
            yield
        finally:
            cost = (peer.link_time - before) * len(peer.bus.peers)
            self._last = steady_now()
            self._rest_until = self._last + cost / SHARE_OF_LINK
            self._paid_for = showing.key if showing else None
