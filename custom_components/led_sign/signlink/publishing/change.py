"""What a card should hold after a write."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from hashlib import sha256
from typing import NamedTuple, override

from ..model import StoredProgram


def digest(data: bytes) -> str:
    """Return a short name for some bytes."""
    return sha256(data).hexdigest()[:16]


@dataclass(frozen=True, slots=True, eq=False)
class Place:
    """Where a file or a folder is. No card tells ASCII letter cases apart."""

    name: str
    drive: str | None = None

    @property
    def _key(self) -> tuple[bytes, str | None]:
        return self.name.encode().lower(), self.drive

    @override
    def __eq__(self, other: object) -> bool:
        return isinstance(other, Place) and self._key == other._key

    @override
    def __hash__(self) -> int:
        return hash(self._key)

    @property
    def folder(self) -> Place | None:
        """Return the folder that it is in. A card without drives has no folders."""
        name = self.name.rpartition("/")[0]
        return Place(name, self.drive) if name and self.drive else None


class History(NamedTuple):
    """Entries for a note that keeps its latest `most`, by which a restore is known."""

    note: str
    entries: Mapping[str, object]
    most: int


@dataclass(frozen=True, slots=True)
class Change:
    """Files to hold, files to be rid of, and what the driver then remembers."""

    files: Mapping[Place, bytes] = field(default_factory=dict)
    remove: Sequence[Place] = ()
    """Files first, then their folders. They need not exist."""
    notes: Mapping[str, object] = field(default_factory=dict)
    """Values for the memory, set once the files are written."""
    start: bool = False
    """Whether the card's own playlist is started."""
    trusting: bool = False
    """Whether an equal size proves a file that is named after its bytes."""
    watched: Sequence[Place] = ()
    """Playlists that stay but stop playing. A new one there also stops a repair."""
    history: Sequence[History] = ()
    mark: str | None = None
    """Names the set of programs that the files are, if they replace the set."""
    sizes: Mapping[str, int] = field(default_factory=dict)
    """The bytes of each published program, by its name."""
    displaced: Sequence[StoredProgram] = ()
    """The programs that no longer play as they did."""
