"""The files and folders on the card's drives."""

from collections.abc import Iterable
from math import inf

from ...errors import FileMissingError, NoSpaceError, RefusedError
from ...model import FileInfo, Progress
from ..controllers import Drive
from ..wire import commands
from ..wire.commands import FailedError
from ..wire.fat import ENTRY_SIZE, decode_entries, folder_of, is_folder, space_for
from .buffer import Buffer
from .transfers import Transfers


class Storage:
    """Takes names that are already tidy."""

    def __init__(self, buffer: Buffer) -> None:
        """Share the buffer."""
        self._channel = buffer.channel
        self._transfers = Transfers(buffer)

    async def free_space(self, drive: Drive) -> int:
        """Return the free bytes."""
        return (await self._channel.ask(commands.free_space(drive))).arg2

    async def check_space(self, drive: Drive, needed: int) -> None:
        """Refuse if the drive has fewer free bytes."""
        if needed > 0 and (free := await self._free(drive)) < needed:
            raise NoSpaceError(
                f"{needed} bytes are needed on {drive.label}, and {free} are free"
            )

    async def entries(self, drive: Drive, folder: str = "") -> list[FileInfo]:
        """List one folder."""
        count = commands.count_entries(drive, folder)
        data = await self._transfers.fetch(count, ENTRY_SIZE)
        return decode_entries(data, folder, drive.label)

    async def listing(
        self, drive: Drive, folders: Iterable[str] | None = None
    ) -> dict[str, FileInfo]:
        """List the root and these folders, or all that a card can open, by name."""
        wanted = None if folders is None else set(folders)
        files = {}
        for entry in await self.entries(drive):
            name = entry.name
            files[name] = entry
            if (
                entry.is_folder
                and is_folder(name)
                and (wanted is None or name in wanted)
            ):
                files |= {file.name: file for file in await self.entries(drive, name)}
        return files

    async def download(
        self, drive: Drive, name: str, progress: Progress | None = None
    ) -> bytes:
        """Return a file's contents."""
        load = commands.load_file(drive, name)
        try:
            data = await self._transfers.fetch(load, progress=progress)
        except FailedError as error:
            if await self._find(drive, name):
                raise
            raise FileMissingError(f"{drive.label} has no file {name}") from error
        if not data and (entry := await self._find(drive, name)) and entry.size:
            raise self._channel.without_effect(load)
        return data

    async def upload(
        self, drive: Drive, name: str, data: bytes, progress: Progress | None = None
    ) -> None:
        """Store a file, unless it would not fit."""
        if await self._free(drive) < space_for(len(data)):
            replaced = await self._find(drive, name)
            freed = space_for(replaced.size) if replaced else 0
            await self.check_space(drive, space_for(len(data)) - freed)
        await self._transfers.store(drive, name, data, progress)

    async def remove(self, drive: Drive, name: str) -> None:
        """Remove a file or an empty folder."""
        unanswered = self._channel.peer.unanswered
        if await self.discard(drive, name):
            return
        if entry := await self._find(drive, name):
            cause = ", which must be empty" if entry.is_folder else ""
            raise RefusedError.of(f"to remove {name}{cause}")
        # After a lost reply, it is the first attempt that removed it.
        if self._channel.peer.unanswered <= unanswered:
            raise FileMissingError(f"{drive.label} has no {name}")

    async def discard(self, drive: Drive, name: str) -> bool:
        """Remove a file or an empty folder, and return whether the card did."""
        if is_folder(name) and await self._channel.attempt(
            commands.remove_folder(drive, name)
        ):
            return True
        return await self._channel.attempt(commands.remove_file(drive, name))

    async def _free(self, drive: Drive) -> float:
        """Return the free bytes. A card that does not tell refuses a save by itself."""
        reply = await self._channel.query(commands.free_space(drive))
        return reply.arg2 if reply else inf

    async def _find(self, drive: Drive, name: str) -> FileInfo | None:
        return (await self.listing(drive, [folder_of(name)])).get(name)
