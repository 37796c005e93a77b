"""Waits that grow, so that no failure is repeated at the speed of the link."""

import asyncio
from collections.abc import Awaitable, Callable

from ..coordinator import SignCoordinator
from ..signlink.errors import LinkError, SignError

FIRST_WAIT, LONGEST_WAIT = 1.0, 300.0


def steady_now() -> float:
    """Return the event loop's time, which no change of the host's clock moves."""
    return asyncio.get_running_loop().time()


class Backoff:
    """When something that failed may be tried again."""

    def __init__(self) -> None:
        """Start with no wait."""
        self.until = 0.0
        self._wait = 0.0

    @property
    def is_over(self) -> bool:
        """Return whether it is time to try."""
        return self.until <= steady_now()

    def extend(self, longest: float = LONGEST_WAIT) -> None:
        """Wait again, twice as long as the last time."""
        self._wait = min(self._wait * 2 or FIRST_WAIT, longest)
        self.until = steady_now() + self._wait

    def reset(self) -> None:
        """Forget the failures."""
        self.until = self._wait = 0.0


class Chore:
    """A step that a card may refuse or ignore without holding up any other."""

    def __init__(self, coordinator: SignCoordinator, purpose: str) -> None:
        """`purpose` completes "cannot ..." in the log."""
        self.backoff = Backoff()
        self._coordinator = coordinator
        self._purpose = purpose

    async def async_try(self, job: Callable[[], Awaitable[None]]) -> bool:
        """Run the job unless it failed just now, and return whether it is done."""
        if not self.backoff.is_over:
            return False
        try:
            await self._coordinator.async_insist(job)
        except LinkError:
            raise
        except SignError as error:
            self._coordinator.warn_once(f"cannot {self._purpose}: {error}")
            self.backoff.extend()
            return False
        self.backoff.reset()
        return True
