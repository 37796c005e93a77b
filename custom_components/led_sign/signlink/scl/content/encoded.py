"""What one region's content becomes: files, and how the card plays them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from hashlib import sha256

from PIL.Image import Image

from ...render import PlannedRegion
from ...scene import Box
from ..formats.playlist import ItemType, PlayItem
from .playing import drawing_of, motion_of, seconds_of

HOLD = 3600
"""The longest stay that is known to have run on a card."""
_SUFFIXES = {ItemType.CLOCK: "TMC", ItemType.TEXT: "TXT"}


@dataclass(frozen=True, slots=True)
class Clip:
    """One file's bytes, with a name for them."""

    data: bytes = field(repr=False, compare=False)
    digest: str

    @classmethod
    def of(cls, data: bytes) -> Clip:
        """Name the bytes."""
        return cls(data, sha256(data).hexdigest().upper())


@dataclass(frozen=True, slots=True)
class Entry:
    """How each of a region's pictures enters, and how long it stays."""

    effect: int
    """By the manual's numbers."""
    sent_effect: int
    step: int
    stay: int


@dataclass(frozen=True, kw_only=True, slots=True)
class EncodedRegion:
    """Files that play one after the other."""

    clips: tuple[Clip, ...]
    type: ItemType
    entry: Entry
    width: int
    """That of its area, which may be narrower than its region."""
    pages: int
    look: Callable[[datetime], list[Image]] = field(compare=False)
    """Draws the pages at a time of day, for a preview."""
    ink: Box | None = None
    """What is lit on any page, where the rest could be left out."""
    is_dark: bool = False

    @property
    def stay(self) -> int:
        """Return the seconds for which each page stays."""
        return self.entry.stay

    @property
    def length(self) -> float:
        """Return the seconds until the card is through with it."""
        return seconds_of(self._as_in_manual, self.pages, self.width)

    @property
    def seconds(self) -> float:
        """Return the time of one pass; 0 for one picture."""
        return self.length if self.pages > 1 else 0.0

    @property
    def suffix(self) -> str:
        """Return its files' extension."""
        return _SUFFIXES.get(self.type, "XMP")

    def item(self, file: str) -> PlayItem:
        """Return the playlist's line for one of its files."""
        entry = self.entry
        return PlayItem(self.type, file, entry.sent_effect, entry.step, entry.stay)

    def planned(self, box: Box) -> PlannedRegion:
        """Return how it will look in a region."""
        item = self._as_in_manual
        return PlannedRegion(
            box=Box(box.x, box.y, self.width, box.height),
            draw=lambda now: drawing_of(item, self.look(now)),
            motion=motion_of(item),
            seconds=self.seconds,
        )

    @property
    def _as_in_manual(self) -> PlayItem:
        entry = self.entry
        return PlayItem(self.type, "ANY", entry.effect, entry.step, entry.stay)
