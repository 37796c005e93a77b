"""Switches that make a simulated card or its wire misbehave."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum, auto


class Fault(StrEnum):
    """What goes wrong with one request."""

    DROP_REQUEST = auto()
    DROP_REPLY = auto()
    LATE_REPLY = auto()
    """The reply is held back until the next request arrives, and comes first."""
    DOUBLE_REPLY = auto()
    SPLIT_REPLY = auto()
    CORRUPT_REPLY = auto()
    DISCONNECT = auto()
    """The card obeys, then the connection breaks before the reply."""
    POWER_CUT = auto()
    """The card loses power for a moment instead of obeying."""


@dataclass(slots=True)
class Faults:
    """The standing switches, and the faults of the requests to come."""

    silent: bool = False
    delay: float = 0.0
    script: deque[Fault | None] = field(default_factory=deque)
    """One entry is used up by each request."""
    choose: Callable[[], Fault | None] | None = None
    """Asked for each request once the script is empty."""

    def next(self) -> Fault | None:
        """Return what happens to the request that just arrived."""
        if self.silent:
            return Fault.DROP_REQUEST
        if self.script:
            return self.script.popleft()
        return self.choose() if self.choose else None
