"""The card's clock, whose jumps give a restart away."""

from datetime import datetime, timedelta

from ...optional import Lack
from ..commands import card
from .channel import Channel

_JITTER = timedelta(seconds=2)
_TOLERANCE = timedelta(minutes=1)


async def card_time(channel: Channel) -> datetime:
    """Return the card's time, or the host's if it does not tell."""
    return await channel.poll(card.clock()) or datetime.now()  # noqa: DTZ005 - cards have no zone


class CardClock:
    """Reads and sets the clock."""

    def __init__(self, channel: Channel) -> None:
        """Start without a reading."""
        self._channel = channel
        self._latest: datetime | None = None
        self.jumps = 0
        """Counts the times that it went backwards by itself."""

    async def read(self) -> datetime | None:
        """Return the time, if the card tells a possible one."""
        now = await self._channel.poll(card.clock())
        if self._latest and self._channel.optional.works("clock"):
            self.jumps += now is None or now < self._latest - _JITTER
        self._latest = now
        return now

    async def set(self, now: datetime) -> None:
        """Set the clock, without mistaking the jump for a restart."""
        try:
            await self._channel.run(card.set_clock(now), quick=True)
        finally:
            self._latest = None
        shown = await self._channel.poll(card.clock())
        if shown and abs(shown - now.replace(tzinfo=None)) > _TOLERANCE:
            self._channel.optional.note("set_clock", Lack.NO_EFFECT)
