"""Users' files: checks the names and drives that they give, and does the work."""

from collections.abc import Sequence

from ...errors import InvalidInputError, UnsupportedError
from ...model import CardFile, FileInfo, Progress
from ..controllers import BUFFER_SIZE, SCENE_SLOT, Drive
from ..wire import commands
from ..wire.fat import folder_of, is_folder, tidy_name
from .channel import Channel
from .screen import Screen
from .storage import Storage


def is_reserved(drive: Drive, name: str) -> bool:
    """Return whether a name is the scenes' folder, or in it."""
    return drive is Drive.RAM and SCENE_SLOT.folder in {name, folder_of(name)}


def _check_file(on: Drive, name: str, size: int) -> None:
    if is_folder(name):
        raise InvalidInputError("name", f"{name} is the name of a folder")
    if is_reserved(on, name):
        raise InvalidInputError("name", f"{folder_of(name)} on ram is for messages")
    if size > BUFFER_SIZE:
        raise InvalidInputError("source", f"{size} bytes is over the limit of 2 MB")


class Files:
    """A drive of None is the default one."""

    def __init__(self, channel: Channel, storage: Storage, screen: Screen) -> None:
        """Share the driver's other parts."""
        self._channel = channel
        self._controller = channel.controller
        self._storage = storage
        self._screen = screen

    def place(self, name: str, drive: str | None) -> tuple[Drive, str]:
        """Return a drive and a tidy name, or refuse them."""
        return self._controller.drive(drive), tidy_name(name)

    def check_upload(self, name: str, size: int, drive: str | None) -> None:
        """Refuse what cannot be stored."""
        if not name.isascii():
            raise InvalidInputError("name", "an 8.3 name has ASCII characters only")
        _check_file(*self.place(name, drive), size)

    def restorable(self, files: Sequence[CardFile]) -> dict[tuple[Drive, str], bytes]:
        """Return a backup's files by their places, or refuse one."""
        wanted = {}
        for file in files:
            # A backup of the RAM drive holds a message that is long over.
            if not is_reserved(*(place := self.place(file.name, file.drive))):
                _check_file(*place, len(file.data))
                wanted[place] = file.data
        return wanted

    def formattable(self, drive: str | None) -> Drive:
        """Return a drive that the card can erase, or refuse it."""
        if (on := self._controller.drive(drive)) is Drive.SD:
            raise UnsupportedError("formatting its SD card; use a computer and FAT16")
        return on

    async def upload(self, file: CardFile, progress: Progress | None) -> None:
        """Store a file and verify it."""
        self.check_upload(file.name, len(file.data), file.drive)
        place = self.place(file.name, file.drive)
        await self._storage.upload(*place, file.data, progress)

    async def download(
        self, name: str, drive: str | None, progress: Progress | None
    ) -> bytes:
        """Return a file's contents."""
        return await self._storage.download(*self.place(name, drive), progress)

    async def listing(self, drive: str | None) -> list[FileInfo]:
        """List a whole drive."""
        files = await self._storage.listing(self._controller.drive(drive))
        return list(files.values())

    async def delete(self, name: str, drive: str | None) -> None:
        """Remove a file or an empty folder."""
        place = self.place(name, drive)
        if is_reserved(*place):
            self._screen.forget()
        await self._storage.remove(*place)

    async def make_folder(self, name: str, drive: str | None) -> None:
        """Make FON or one of P00 to P99."""
        on, name = self.place(name, drive)
        if not is_folder(name) or is_reserved(on, name):
            raise InvalidInputError("name", f"{name} is not FON or a free Pxx")
        await self._channel.ask(commands.make_folder(on, name))
