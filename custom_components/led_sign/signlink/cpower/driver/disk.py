"""Whole files to and from the card, which can hold one open at a time."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from datetime import datetime

from ...errors import (
    FileMissingError,
    FormatError,
    GarbledReplyError,
    InvalidInputError,
    NoReplyError,
    NoSpaceError,
    PasswordError,
    RefusedError,
    UnsupportedError,
)
from ...links.turns import Urgency, urgency
from ...model import Progress
from ...optional import Lack
from ..commands import disk
from ..commands.base import Code, Command, describe
from ..commands.disk import BLOCK_SIZE, MAX_FILE_SIZE, PAGE_ENTRIES, Entry
from ..frames import checksum
from .channel import Channel, going_without

_MOST_STARTS = 5
_MOST_REPAIRS = 8
_LAST_INDEX = 0xFFFF


class _DamagedError(RefusedError):
    """A transfer went wrong in a way that starting again can cure."""


class _UnopenedError(_DamagedError):
    """The card lists a file, and does not open it."""


def check_drive(drive: str | None) -> None:
    """Refuse any drive's name."""
    if drive:
        raise InvalidInputError(
            "drive", "a C-Power controller has only one; leave it out"
        )


def check_upload(name: str, size: int) -> None:
    """Refuse a name or a size that the card cannot store."""
    disk.check_name(name)
    if size > MAX_FILE_SIZE:
        raise InvalidInputError(
            "source", f"{size} bytes is over the controller's limit of 1.5 MB"
        )


def no_progress(_done: int, _total: int) -> None:
    """Stand in for a caller who wants no reports."""


class Disk:
    """Transfers yield to other traffic, and restart rather than repeat a block."""

    def __init__(self, channel: Channel) -> None:
        """Start with no file open."""
        self._channel = channel
        self._open_file = asyncio.Lock()
        self._handle: int | None = None

    async def entries(self) -> list[Entry]:
        """List every file."""
        found: dict[str, Entry] = {}
        start = 0
        while True:
            page, following = await self._needed(disk.list_page(start))
            found |= {entry.name: entry for entry in page if entry.name}
            if len(page) < PAGE_ENTRIES or not start < following <= _LAST_INDEX:
                return list(found.values())
            start = following

    async def free_space(self) -> int:
        """Return the free bytes."""
        return await self._needed(disk.free_space())

    async def _needed[T](self, query: Command[T]) -> T:
        """Run a query whose refusal can only mean that the card lacks it."""
        try:
            return await self._channel.run(query)
        except PasswordError:
            raise
        except RefusedError, FormatError:
            raise UnsupportedError(describe(query.code)) from None

    async def _entry(self, name: str, index: int) -> Entry:
        with suppress(UnsupportedError):
            return await self._needed(disk.file_entry(index))
        if entry := await self._find(name):
            return entry
        raise UnsupportedError(describe(Code.FILE_ENTRY))

    async def _find(self, name: str) -> Entry | None:
        return next(
            (e for e in await self.entries() if e.name.lower() == name.lower()), None
        )

    async def remove(self, name: str) -> None:
        """Delete a file."""
        command = disk.remove(name)
        async with self._open_file:
            unanswered = self._channel.peer.unanswered
            try:
                await self._channel.run(command)
            except RefusedError:
                repeated = self._channel.peer.unanswered != unanswered
                if await self._find(name):
                    raise
                if not repeated:
                    raise FileMissingError(f"the controller has no {name}") from None

    async def format(self) -> None:
        """Erase every file."""
        async with self._open_file:
            await self._channel.run(disk.format_disk())

    async def upload(
        self, name: str, data: bytes, progress: Progress, *, quick: bool = False
    ) -> None:
        """Store a file. After an error it may be incomplete."""
        check_upload(name, len(data))
        write = self._write_numbered if quick else self._write
        opening = disk.quick_open if quick else disk.upload_open

        async def once() -> None:
            await self._close_handle()
            try:
                await self._channel.run(opening(name, len(data), datetime.now()))  # noqa: DTZ005 - cards have no zone
            except RefusedError:
                if (free := await self.free_space()) < len(data):
                    raise NoSpaceError(
                        f"{name} needs {len(data)} bytes, and only {free} are free"
                    ) from None
                raise
            try:
                await write(data, progress)
            except RefusedError as error:
                raise _DamagedError(f"{name} did not arrive intact: {error}") from None
            progress(len(data), len(data))

        await self._until_intact(once)

    async def _write(self, data: bytes, progress: Progress) -> None:
        for at in range(0, len(data), BLOCK_SIZE):
            progress(at, len(data))
            await self._channel.run(disk.upload_write(data[at : at + BLOCK_SIZE]))
        await self._channel.run(disk.upload_close(checksum(data), len(data)))

    async def _write_numbered(self, data: bytes, progress: Progress) -> None:
        blocks = range(-(-len(data) // BLOCK_SIZE))
        missing = tuple(blocks)
        for _ in range(_MOST_REPAIRS):
            for number in filter(blocks.__contains__, missing):
                progress(at := number * BLOCK_SIZE, len(data))
                await self._channel.run(
                    disk.quick_write(number, data[at : at + BLOCK_SIZE])
                )
            if not (missing := await self._channel.run(disk.quick_close(len(blocks)))):
                return
        raise RefusedError(f"{len(missing)} blocks stay damaged")

    async def download(self, name: str, progress: Progress = no_progress) -> bytes:
        """Return a file's contents."""
        opening = disk.download_open(name)
        readings: set[bytes] = set()

        async def once() -> bytes:
            await self._close_handle()
            if not (opened := await self._needed(opening)):
                if await self._find(name):
                    raise _UnopenedError.of(f"to open {name}")
                raise FileMissingError(f"the controller has no {name}")
            self._handle, index = opened
            entry = await self._entry(name, index)
            data = await self._read(self._handle, entry, progress)
            await self._close_handle()
            # The directory's sum may be of another kind, so two equal readings do too.
            if checksum(data) != entry.checksum and data not in readings:
                readings.add(data)
                raise _DamagedError(f"{name} reads differently each time")
            progress(len(data), len(data))
            return data

        try:
            return await self._until_intact(once)
        except _UnopenedError:
            self._channel.optional.note("download_open", Lack.REFUSED)
            raise UnsupportedError(f"a way to hand over {name}") from None

    async def _read(self, handle: int, entry: Entry, progress: Progress) -> bytes:
        if entry.size > 16 * MAX_FILE_SIZE:
            raise RefusedError(
                f"the controller claims {entry.size} bytes for {entry.name}"
            )
        data = bytearray()
        while left := entry.size - len(data):
            progress(len(data), entry.size)
            size = min(left, BLOCK_SIZE)
            block = await self._needed(disk.download_read(handle, size))
            if not 0 < len(block) <= size:
                raise _DamagedError(
                    f"{entry.name} is not as long as the controller says"
                )
            data += block
        return bytes(data)

    async def _close_handle(self) -> None:
        if self._handle is not None:
            with going_without():
                await self._channel.run(disk.download_close(self._handle))
            self._handle = None

    async def _until_intact[T](self, once: Callable[[], Awaitable[T]]) -> T:
        peer = self._channel.peer
        async with self._open_file:
            outages = peer.outages
            with urgency(Urgency.BULK):
                for _ in range(_MOST_STARTS - 1):
                    try:
                        with suppress(_DamagedError):
                            return await once()
                    except NoReplyError, GarbledReplyError:
                        if peer.outages != outages:
                            raise
                return await once()
