"""A simulated card's drives and its transfer buffer."""

from collections import UserDict
from datetime import datetime

from ...model import FileInfo
from ..wire.fat import folder_of, is_folder, space_for

_PAGE = 1024


class Disk(UserDict[str, bytes]):
    """A drive's files, by names such as `P00/A.XMP`."""

    def __init__(self, capacity: int) -> None:
        """Start empty."""
        super().__init__()
        self.capacity = capacity
        self._folders: set[str] = set()
        self._stamps: dict[str, datetime | None] = {}

    @property
    def folders(self) -> set[str]:
        """Return the folders, also those of files that were put here directly."""
        return self._folders | {folder_of(name) for name in self.data} - {""}

    @property
    def free(self) -> int:
        """Return the free bytes."""
        used = sum(space_for(len(data)) for data in self.data.values())
        return max(self.capacity - used, 0)

    def erase(self) -> None:
        """Remove everything."""
        self.data.clear()
        self._folders.clear()
        self._stamps.clear()

    def save(self, name: str, data: bytes, modified: datetime | None) -> bool:
        """Store a file if its folder exists and it fits."""
        folder = folder_of(name)
        room = self.free + space_for(len(self.data.get(name, b"")))
        if (folder and folder not in self.folders) or space_for(len(data)) > room:
            return False
        self.data[name], self._stamps[name] = data, modified
        return True

    def remove(self, name: str) -> bool:
        """Remove a file, and leave its folder."""
        self._folders = self.folders
        self._stamps.pop(name, None)
        return self.data.pop(name, None) is not None

    def make_folder(self, name: str) -> bool:
        """Make a folder that is new."""
        if not is_folder(name) or name in self.folders:
            return False
        self._folders.add(name)
        return True

    def remove_folder(self, name: str) -> bool:
        """Remove a folder that is empty."""
        if name not in self._folders or self.entries(name):
            return False
        self._folders.remove(name)
        return True

    def entries(self, folder: str) -> list[FileInfo]:
        """List the root or a folder."""
        folders = [] if folder else sorted(self.folders)
        return [FileInfo(name, 0, is_folder=True) for name in folders] + [
            FileInfo(name, len(data), self._stamps.get(name))
            for name, data in self.data.items()
            if folder_of(name) == folder
        ]


class TransferBuffer:
    """Two megabytes of zeros, of which only the written pages take memory."""

    def __init__(self) -> None:
        """Start empty."""
        self._pages: dict[int, bytes] = {}

    def write(self, offset: int, data: bytes) -> None:
        """Change bytes."""
        first, skipped = divmod(offset, _PAGE)
        after = self.read(offset + len(data), -(offset + len(data)) % _PAGE)
        whole = self.read(first * _PAGE, skipped) + data + after
        for page, start in enumerate(range(0, len(whole), _PAGE), first):
            self._pages[page] = whole[start : start + _PAGE]

    def read(self, offset: int, size: int) -> bytes:
        """Return bytes."""
        first, skipped = divmod(offset, _PAGE)
        pages = range(first, -(-(offset + size) // _PAGE))
        whole = b"".join(self._pages.get(page) or bytes(_PAGE) for page in pages)
        return whole[skipped : skipped + size]
