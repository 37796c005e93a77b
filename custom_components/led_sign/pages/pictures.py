"""Keeps a page's pictures, so that a change of its text fetches none of them."""

from dataclasses import dataclass
import math
from typing import override

from homeassistant.const import ATTR_ENTITY_PICTURE
from homeassistant.core import HomeAssistant, State

from ..content.origins import entity_of
from ..content.sources import SourceReader
from ..signlink.errors import SignError

CAMERA_SECONDS = 10
RETRY_SECONDS = 60
_MOST_KEPT = 16


@dataclass(slots=True)
class _Age:
    version: object
    stale_at: float = math.inf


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

    def __init__(self, hass: HomeAssistant) -> None:
        """Start with none."""
        super().__init__(hass)
        self._ages: dict[str, _Age] = {}
        self.stale_at = math.inf
        """The loop time at which a picture that was read since `begin` is old."""

    def begin(self) -> None:
        """Start on another version of the page."""
        self.stale_at = math.inf
        # A template can name a new picture each time.
        for origin in list(self._ages)[:-_MOST_KEPT]:
            del self._ages[origin]
            self._fetched.pop(origin, None)

    def forget_failures(self) -> None:
        """Try again, when it is next needed, each picture that could not be read."""
        for origin, fetched in self._fetched.items():
            if isinstance(fetched.result, SignError):
                self._ages.pop(origin, None)

    @override
    async def async_state(self, entity_id: str) -> State | None:
        return self.hass.states.get(entity_id)

    @override
    async def async_read(self, origin: str) -> bytes:
        state = self.hass.states.get(entity_of(self.hass, origin) or "")
        age = self._ages.pop(origin, None)
        now = self.hass.loop.time
        if not age or age.version != _version(state) or age.stale_at <= now():
            age = _Age(_version(state))
            self._fetched.pop(origin, None)
        self._ages[origin] = age
        keep = CAMERA_SECONDS if state and state.domain == "camera" else math.inf
        try:
            return await super().async_read(origin)
        except SignError:
            keep = min(keep, RETRY_SECONDS)
            raise
        finally:
            age.stale_at = min(age.stale_at, now() + keep)
            self.stale_at = min(self.stale_at, age.stale_at)
