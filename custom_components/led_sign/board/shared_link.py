"""Lets the words of an alert reach every sign on a link before any picture does."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from weakref import WeakKeyDictionary

from ..signlink.links.bus import Bus
from ..signlink.sign import Sign

# A dead sign's words are on their way for as long as it is dead.
_LONGEST_WAIT = 10.0


class SharedLink:
    """Counts the words that are on their way to the signs of one link."""

    def __init__(self) -> None:
        """Start with none."""
        self._on_their_way = 0
        self._clear = asyncio.Event()

    @contextmanager
    def words(self) -> Iterator[None]:
        """Hold the link's pictures back for a block."""
        self._on_their_way += 1
        self._clear.clear()
        try:
            yield
        finally:
            self._on_their_way -= 1
            if not self._on_their_way:
                self._clear.set()

    async def async_wait_for_words(self) -> None:
        """Return once it is the turn of pictures."""
        with suppress(TimeoutError):
            async with asyncio.timeout(_LONGEST_WAIT):
                while self._on_their_way:
                    await self._clear.wait()


_LINKS: WeakKeyDictionary[Bus, SharedLink] = WeakKeyDictionary()


def link_of(sign: Sign) -> SharedLink:
    """Return the one count of a sign's link."""
    if (bus := sign.peer.bus) not in _LINKS:
        _LINKS[bus] = SharedLink()
    return _LINKS[bus]
