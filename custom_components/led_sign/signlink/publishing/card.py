"""What a family supplies to the transaction: its files, their order, its restart."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any

from ..model import CardFile
from ..programs import Program
from .change import Change, Place
from .survey import Files, Survey


class Card(Files, ABC):
    """One card, as the transaction sees it."""

    most_programs: int
    published_note: str
    """The memory's note of the published programs."""
    journal_note: str
    start_wipes_scene: bool

    # No I/O

    @abstractmethod
    def place(self, name: str, drive: str | None) -> Place:
        """Return a name as the card has it."""

    @abstractmethod
    def placed(self, files: Sequence[CardFile]) -> list[tuple[Place, bytes]]:
        """Return where saved files go, or refuse those that the card cannot store."""

    @abstractmethod
    def rank(self, place: Place) -> int:
        """Return 0 for content, and for a playlist its turn among those written."""

    @abstractmethod
    def needs(self, place: Place, data: bytes) -> list[Place]:
        """Return the files without which a playlist is not whole. May block."""

    @abstractmethod
    def companions(self, place: Place) -> list[Place]:
        """Return the playlists that are restored with this one, where they exist."""

    @abstractmethod
    def read_first_journal(self, stored: Mapping[str, Any]) -> Change:
        """Return what a journal of version 1, each family's own, has left to do."""

    @abstractmethod
    def check(self, program: Program) -> None:
        """Refuse a program that the card cannot play. Blocks."""

    # Changes

    @abstractmethod
    async def publishing(self, programs: Sequence[Program], survey: Survey) -> Change:
        """Compile programs, and return the change that makes them the playlist."""

    @abstractmethod
    async def restoring(self, files: Mapping[Place, bytes], survey: Survey) -> Change:
        """Return the change that brings saved files back."""

    # Writing

    @abstractmethod
    async def start(self, *, changed: bool) -> list[str]:
        """Have the card play its own playlist. Return warnings."""
