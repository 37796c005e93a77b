"""A driver's one layout of a scene: what is sent, timed and previewed."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from ..effects import Effect
from ..scene import Box, Motion
from .drawing import PAGE_SECONDS, Drawing

_STILL = Motion(Effect.DRAW)


@dataclass(frozen=True, kw_only=True, slots=True)
class PlannedRegion:
    """One region as the card will play it."""

    box: Box
    draw: Callable[[datetime], Drawing]
    """Gives the pixels at a time of day. Blocks, and only a preview calls it.

    What the card writes in its own font has stand-in letters, in their true places.
    """
    motion: Motion = _STILL
    """The effect that is sent, which may differ from the one asked for."""
    seconds: float = 0.0
    """The time of one pass; 0 for a still."""


@dataclass(frozen=True, slots=True)
class Plan:
    """All the regions of a scene."""

    regions: tuple[PlannedRegion, ...] = ()
    pages: int = 1
    """Over 1, the host turns the pages: it shows the next every `PAGE_SECONDS`."""

    @property
    def seconds(self) -> float:
        """Return the time of one pass; 0 for a still scene."""
        paging = self.pages * PAGE_SECONDS if self.pages > 1 else 0.0
        return max([paging, *(region.seconds for region in self.regions)])
