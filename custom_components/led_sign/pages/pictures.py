"""Keeps a page's pictures, so that its text neither fetches them nor waits for them."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass
import math
from typing import override

from homeassistant.const import ATTR_ENTITY_PICTURE
from homeassistant.core import HomeAssistant, State

from ..content.origins import entity_of, public_name
from ..content.sources import Fetched, SourceReader
from ..errors import FetchError
from ..signlink.errors import Reason, SignError

CAMERA_SECONDS = 10
RETRY_SECONDS = 60
PATIENCE = 1.0
_MOST_KEPT = 16


@dataclass(slots=True)
class _Fetch:
    """The latest fetch of one source."""

    version: object
    task: asyncio.Task[float]
    """Gives the loop time at which the picture is old."""
    late: bool = False

    @property
    def stale_at(self) -> float:
        return self.task.result() if self.task.done() else math.inf


def _version(state: State | None) -> object:
    """Return what changes when an entity's picture does."""
    if state is None:
        return None
    # An image's state is the time of its last change, and its address holds a token.
    if state.domain in ("camera", "image"):
        return state.state
    return state.attributes.get(ATTR_ENTITY_PICTURE)


class PagePictures(SourceReader):
    """Fetches again only a camera, an entity's picture that changed, and failures."""

    def __init__(
        self, hass: HomeAssistant, on_late: Callable[[], None] | None = None
    ) -> None:
        """`on_late` is called when a picture comes that was not waited for."""
        super().__init__(hass)
        self._on_late = on_late
        self._fetches: dict[str, _Fetch] = {}
        self._patience: float | None = None
        self.stale_at = math.inf
        """The loop time at which a picture that was read since `begin` is old."""

    def begin(self, *, hurried: bool = False) -> None:
        """Start on another version of the page, which may not want to wait."""
        self.stale_at = math.inf
        self._patience = PATIENCE if hurried else None
        # A template can name a new picture each time.
        for origin in list(self._fetches)[:-_MOST_KEPT]:
            self._forget(origin)

    def forget_failures(self) -> None:
        """Try again, when it is next needed, each picture that could not be read."""
        for origin in list(self._fetches):
            if isinstance(self._fetched[origin].result, SignError):
                self._forget(origin)

    def close(self) -> None:
        """Stop fetching."""
        for origin in list(self._fetches):
            self._forget(origin)

    def _forget(self, origin: str) -> None:
        self._fetches.pop(origin).task.cancel()
        self._fetched.pop(origin, None)

    @override
    async def async_state(self, entity_id: str) -> State | None:
        return self.hass.states.get(entity_id)

    @override
    async def async_read(self, origin: str) -> bytes:
        state = self.hass.states.get(entity_of(self.hass, origin) or "")
        fetch = self._fetches.pop(origin, None)
        if not fetch or (
            fetch.task.done()
            and (
                fetch.version != _version(state)
                or fetch.stale_at <= self.hass.loop.time()
            )
        ):
            task = self.hass.async_create_background_task(
                self._async_fetch(origin, state), "picture of a page", eager_start=False
            )
            fetch = _Fetch(_version(state), task)
        self._fetches[origin] = fetch
        if not fetch.task.done() and not (fetch.late and self._patience):
            await asyncio.wait([fetch.task], timeout=self._patience)
            fetch.late = not fetch.task.done()
        if not fetch.task.cancelled():
            self.stale_at = min(self.stale_at, fetch.stale_at)
        if self._fetched[origin].result is None:
            raise FetchError(
                Reason.of(
                    "source_slow",
                    "{source} is slow, and follows when it comes",
                    source=public_name(origin),
                )
            )
        return await super().async_read(origin)

    async def _async_fetch(self, origin: str, state: State | None) -> float:
        result = await self._attempt(origin)
        self._fetched[origin] = Fetched(result)
        if self._on_late and self._fetches[origin].late:
            self._on_late()
        if state and state.domain == "camera":
            return self.hass.loop.time() + CAMERA_SECONDS
        failed = isinstance(result, Exception)
        return self.hass.loop.time() + RETRY_SECONDS if failed else math.inf
