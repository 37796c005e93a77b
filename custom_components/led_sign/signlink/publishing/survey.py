"""What a card holds, with each listing and each file asked for once."""

from abc import ABC, abstractmethod
from contextlib import suppress

from ..errors import FileMissingError, PasswordError, RefusedError, UnsupportedError
from ..model import FileInfo, Progress
from .change import Place
from .errors import NoCopyError


class Files(ABC):
    """A card's storage. What its firmware lacks raises `UnsupportedError`."""

    @abstractmethod
    def is_named_after_bytes(self, place: Place) -> bool:
        """Return whether a name is of the kind that we derive from the contents."""

    @abstractmethod
    async def entries(self, drive: str | None, folder: str) -> list[FileInfo]:
        """List one folder; the root has no name."""

    @abstractmethod
    async def free_space(self, drive: str | None) -> int:
        """Return the free bytes."""

    @abstractmethod
    async def read(self, place: Place) -> bytes:
        """Return a file's contents."""

    @abstractmethod
    async def write(self, place: Place, data: bytes, progress: Progress) -> None:
        """Store a file, in a folder that is made if need be, and verify it."""

    @abstractmethod
    async def remove(self, place: Place) -> bool:
        """Remove a file or an empty folder, and return whether there was one."""


class Survey:
    """One look at a card, good until something is written."""

    def __init__(self, files: Files) -> None:
        """Start knowing nothing."""
        self._files = files
        self._can_list = True
        self._folders: dict[Place, dict[Place, FileInfo]] = {}
        self._contents: dict[Place, bytes | None] = {}
        self._withheld: set[Place] = set()

    async def listing(self, folder: Place) -> dict[Place, FileInfo]:
        """Return what is in a folder: nothing if it is missing, or cannot be listed."""
        if folder not in self._folders:
            entries = []
            parent = await self.entry(folder) if folder.name else None
            if self._can_list and (not folder.name or (parent and parent.is_folder)):
                try:
                    entries = await self._files.entries(folder.drive, folder.name)
                except UnsupportedError:
                    self._can_list = False
            self._folders[folder] = {Place(e.name, folder.drive): e for e in entries}
        return self._folders[folder]

    async def entry(self, place: Place) -> FileInfo | None:
        """Return a file's or a folder's entry, if the card lists one."""
        return (await self.listing(place.folder or Place("", place.drive))).get(place)

    async def may_have(self, place: Place) -> bool:
        """Return False only for what is known to be missing."""
        return await self.entry(place) is not None or not self._can_list

    async def read(self, place: Place) -> bytes | None:
        """Return a file, or None if there is none. Raises `NoCopyError`."""
        if place not in self._contents and place not in self._withheld:
            try:
                self._contents[place] = await self._fetch(place)
            except FileMissingError:
                self._contents[place] = None
            except PasswordError:
                raise
            except UnsupportedError, RefusedError:
                self._withheld.add(place)
        if place in self._withheld:
            raise NoCopyError(
                f"downloading, so {place.name} cannot be saved before it is replaced"
            )
        return self._contents[place]

    async def _fetch(self, place: Place) -> bytes | None:
        entry = await self.entry(place)
        if not await self.may_have(place) or (entry and entry.is_folder):
            return None
        return b"" if entry and not entry.size else await self._files.read(place)

    async def peek(self, place: Place) -> bytes | None:
        """Return a file, or None if there is none or the card withholds it."""
        with suppress(NoCopyError):
            return await self.read(place)
        return None

    async def holds(self, place: Place, data: bytes, *, trusting: bool) -> bool:
        """Return whether a file is known to have these contents."""
        entry = await self.entry(place)
        if entry and entry.size != len(data):
            return False
        is_likely = entry is not None and self._files.is_named_after_bytes(place)
        if is_likely and trusting:
            self._contents.setdefault(place, data)
        try:
            return await self.read(place) == data
        except NoCopyError:
            return is_likely
