"""Lends the screen to one task, for as long as no alert needs it."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from .model import ScreenTakenError


def interrupt(scope: asyncio.Timeout | None) -> None:
    """Cancel the block that a scope guards, if there is one."""
    if scope and not scope.expired():
        scope.reschedule(0)


class Loan:
    """Knows whether the screen is lent, and can call it back."""

    def __init__(self) -> None:
        """Start with the screen at home."""
        self._scope: asyncio.Timeout | None = None

    @property
    def is_out(self) -> bool:
        """Return whether a borrower has the screen."""
        return self._scope is not None

    @asynccontextmanager
    async def async_out(self) -> AsyncIterator[None]:
        """Count the screen as lent for a block."""
        try:
            async with asyncio.timeout(None) as scope:
                self._scope = scope
                yield
        except TimeoutError:
            if scope.expired():
                raise ScreenTakenError("the screen is wanted back") from None
            raise
        finally:
            self._scope = None

    def recall(self) -> None:
        """Cancel the borrower's block, which then raises `ScreenTakenError`."""
        interrupt(self._scope)
