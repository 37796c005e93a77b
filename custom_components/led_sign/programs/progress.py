"""The progress of a sign's file transfers."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from ..board.listeners import Observable
from ..signlink.model import Progress


class Transfer(Observable):
    """Lets one transfer run at a time, and tells how far it is."""

    def __init__(self) -> None:
        """Start before any transfer."""
        super().__init__()
        self.percent: int | None = None
        """100 after a success; None before the first transfer, or after a failure."""
        self._lock = asyncio.Lock()

    @asynccontextmanager
    async def running(self) -> AsyncIterator[Progress]:
        """Run a transfer, which reports to the function that this gives."""
        async with self._lock:
            self._set(0)
            ended = False

            def report(done: int, total: int) -> None:
                # A commit goes on reporting after its caller has left.
                if not ended:
                    self._set(min(99, 100 * done // (total or 1)))

            try:
                yield report
            except BaseException:
                ended = True
                self._set(None)
                raise
            self._set(100)

    def _set(self, percent: int | None) -> None:
        if percent != self.percent:
            self.percent = percent
            self.tell_listeners()
