"""A lock that serves the most urgent waiter first."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import IntEnum
import heapq
from itertools import count


class Urgency(IntEnum):
    """Who goes first on a link."""

    ALERT = 0
    NORMAL = 1
    BULK = 2


_URGENCY = ContextVar("signlink_urgency", default=Urgency.NORMAL)


@contextmanager
def urgency(level: Urgency) -> Iterator[None]:
    """Give every exchange that this task makes in the block this urgency."""
    token = _URGENCY.set(level)
    try:
        yield
    finally:
        _URGENCY.reset(token)


def current_urgency() -> Urgency:
    """Return the urgency that this task runs at."""
    return _URGENCY.get()


class Turns:
    """Serves waiters by urgency, and equals in the order they came."""

    def __init__(self) -> None:
        """Start free."""
        self._taken = False
        self._waiters: list[tuple[Urgency, int, asyncio.Future[None]]] = []
        self._arrivals = count()

    async def __aenter__(self) -> None:
        """Wait for a turn."""
        await self.acquire()

    async def __aexit__(self, *_: object) -> None:
        """End the turn."""
        self.release()

    @property
    def most_urgent_waiter(self) -> Urgency | None:
        """Return the urgency of whoever is next."""
        waiting = (level for level, _, turn in self._waiters if not turn.done())
        return min(waiting, default=None)

    async def acquire(self) -> None:
        """Wait for a turn, at this task's urgency."""
        if not self._taken:
            self._taken = True
            return
        turn = asyncio.get_running_loop().create_future()
        heapq.heappush(self._waiters, (_URGENCY.get(), next(self._arrivals), turn))
        try:
            await turn
        except asyncio.CancelledError:
            if not turn.cancelled():
                self.release()
            raise

    def release(self) -> None:
        """End the turn."""
        if self._waiters:
            # Deferred, so that an alert's next packet queues before bulk work wakes.
            asyncio.get_running_loop().call_soon(self._hand_over)
        else:
            self._taken = False

    def _hand_over(self) -> None:
        while self._waiters:
            *_, turn = heapq.heappop(self._waiters)
            if not turn.done():
                turn.set_result(None)
                return
        self._taken = False
