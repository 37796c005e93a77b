"""Which of the commands that an alert can do without a card turned out to lack."""

import asyncio
from enum import StrEnum, auto

from .links.turns import Urgency, current_urgency

RETRY_SECONDS = 3600.0
# A command that used to work may have met a bad moment, so it gets an early retry.
_SECOND_CHANCE_SECONDS = 60


class Lack(StrEnum):
    """How a card that is there fails a command."""

    IGNORED = auto()
    REFUSED = auto()
    NO_EFFECT = auto()


class OptionalCommands:
    """Keeps each command's record by itself, so that one failure spoils no other."""

    def __init__(self) -> None:
        """Start knowing nothing."""
        self.missing: dict[str, Lack] = {}
        """The commands that failed when they were last tried, by name."""
        self._working: set[str] = set()
        self._retry_at: dict[str, float] = {}

    def works(self, name: str) -> bool | None:
        """Return how a command last went, or None if it was never tried."""
        if name in self.missing:
            return False
        return True if name in self._working else None

    def is_worth_trying(self, name: str) -> bool:
        """Return False for a missing command, but for a rare retry outside an alert."""
        return name not in self.missing or (
            current_urgency() is not Urgency.ALERT
            and asyncio.get_running_loop().time() >= self._retry_at[name]
        )

    def note(self, name: str, lack: Lack | None) -> None:
        """Record how a command went. None is a success."""
        if lack is None:
            self.missing.pop(name, None)
            self._working.add(name)
        else:
            wait = _SECOND_CHANCE_SECONDS if self.works(name) else RETRY_SECONDS
            self.missing[name] = lack
            self._retry_at[name] = asyncio.get_running_loop().time() + wait

    def reconsider(self) -> None:
        """Have every missing command tried again, as for a card that was replaced."""
        self._retry_at = dict.fromkeys(self._retry_at, 0.0)
