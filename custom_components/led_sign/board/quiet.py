"""The hours in which only urgent messages are shown."""

from dataclasses import dataclass
from datetime import datetime, time, timedelta


@dataclass(frozen=True, slots=True)
class QuietHours:
    """A daily span of wall time, which may run past midnight."""

    start: time
    end: time

    def cover(self, now: datetime) -> bool:
        """Return whether this local moment is quiet."""
        if self.start <= self.end:
            return self.start <= now.time() < self.end
        return not self.end <= now.time() < self.start

    def next_edge(self, now: datetime) -> float:
        """Return the Unix time at which they next begin or end."""
        # On a night when the clocks change, a wall time has two readings.
        edges = (
            datetime.combine(now.date() + timedelta(days), edge, now.tzinfo)
            .replace(fold=fold)
            .timestamp()
            for days in (0, 1)
            for edge in (self.start, self.end)
            for fold in (0, 1)
        )
        return min(edge for edge in edges if edge > now.timestamp())
