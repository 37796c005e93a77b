"""Keeps a page's pictures, so that a change of its text fetches none of them."""

from dataclasses import dataclass
import math
import re
from typing import override

from homeassistant.core import HomeAssistant

from ..content.sources import SourceReader
from ..signlink.errors import SignError

CAMERA_SECONDS = 10
RETRY_SECONDS = 60


def picture_entity(origin: str) -> str | None:
    """Return the camera or image entity that a source names, if it names one."""
    name = re.sub(r"^media-source://(camera|image)/", "", origin.lower())
    return name if re.fullmatch(r"(camera|image)\.\w+", name) else None


@dataclass(frozen=True, slots=True)
class _Kept:
    result: bytes | SignError
    state: str | None
    """Its entity's state, which for an image is the time of its last change."""
    stale_at: float


class PagePictures(SourceReader):
    """Fetches again only a camera, an image that changed, and what failed."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start with none."""
        super().__init__(hass)
        self._kept: dict[str, _Kept] = {}
        self.stale_at = math.inf
        """The loop time at which a picture that was read since `begin` is old."""

    def begin(self) -> None:
        """Start on another version of the page."""
        self.stale_at = math.inf

    def forget(self) -> None:
        """Fetch every picture again when it is next needed."""
        self._kept.clear()

    @override
    async def async_read(self, origin: str) -> bytes:
        entity = self.hass.states.get(picture_entity(origin) or "")
        state = entity.state if entity else None
        kept = self._kept.get(origin)
        if not kept or kept.state != state or kept.stale_at <= self.hass.loop.time():
            result: bytes | SignError
            keep = CAMERA_SECONDS if entity and entity.domain == "camera" else math.inf
            try:
                result = await SourceReader(self.hass).async_read(origin)
            except SignError as error:
                result, keep = error, min(keep, RETRY_SECONDS)
            kept = self._kept[origin] = _Kept(
                result, state, self.hass.loop.time() + keep
            )
        self.stale_at = min(self.stale_at, kept.stale_at)
        if isinstance(kept.result, SignError):
            raise kept.result.with_traceback(None)
        return kept.result
