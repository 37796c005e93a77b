"""Replacing the card's set of files so that no interruption loses the playlist.

Files under new names go first, while the old set still plays. Then everything that
overwrites or removes is written to the journal, from which `recover` can finish it.
"""

import asyncio
from base64 import b64decode, b64encode
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from ...errors import (
    FileMissingError,
    InvalidInputError,
    NoSpaceError,
    RefusedError,
    UnsupportedError,
)
from ...memory import Memory
from ...model import CardFile, KeepCopy, Progress, WriteReport
from ..commands import card, disk, windows
from ..commands.disk import SECTOR_SIZE, Entry
from ..formats.playbill import PLAYBILL
from ..formats.schedules import RUNNING_PLAN, TIME_LIMITS
from .channel import Channel
from .disk import Disk, check_upload, no_progress
from .window_commands import Transfers

_JOURNAL = "cpower.v1.journal"
_PUBLISHED = "cpower.v1.published"
_EVER_PUBLISHED = "cpower.v1.ever_published"
_MOST_REMEMBERED = 600
_PLAYLIST_FILES = (TIME_LIMITS, RUNNING_PLAN, PLAYBILL)

type _Upload = Callable[[CardFile], Awaitable[None]]


@dataclass(slots=True)
class _Plan:
    staged: list[CardFile] = field(default_factory=list)
    committed: list[CardFile] = field(default_factory=list)
    unchanged: list[str] = field(default_factory=list)
    removed: list[str] = field(default_factory=list)
    copies: list[CardFile] = field(default_factory=list)
    space: int = 0


def _sectors(size: int) -> int:
    return -(-size // SECTOR_SIZE) * SECTOR_SIZE


def _playlist_last(file: CardFile) -> int:
    name = file.name.lower()
    return _PLAYLIST_FILES.index(name) if name in _PLAYLIST_FILES else -1


class Publisher:
    """Writes sets of files, and remembers which programs are ours."""

    def __init__(
        self,
        channel: Channel,
        transfers: Transfers,
        files: Disk,
        memory: Memory,
        restart: Callable[[], Awaitable[None]],
    ) -> None:
        """`restart` makes the card read its playlist again."""
        self._channel = channel
        self._transfers = transfers
        self._disk = files
        self._memory = memory
        self._restart = restart
        self._writing = asyncio.Lock()

    @property
    def titles(self) -> dict[str, str]:
        """Return the names of published programs, by their files."""
        return dict(self._memory.get(_PUBLISHED) or {})

    async def format(self) -> None:
        """Erase the card, and with it whatever was left to repair."""
        async with self._writing:
            await self._disk.format()
            await self._memory.set(_JOURNAL, None)
            await self._memory.set(_PUBLISHED, None)

    async def recover(self) -> None:
        """Undo a write that had only added files, or finish one that went further."""
        if not self._writing.locked():
            async with self._writing:
                await self._recover()

    async def write(
        self,
        files: Sequence[CardFile],
        titles: dict[str, str] | None,
        keep_copy: KeepCopy,
        progress: Progress,
    ) -> WriteReport:
        """Write files. With `titles` they replace the programs published before."""
        for file in files:
            check_upload(file.name, len(file.data))
        if len({file.name.lower() for file in files}) < len(files):
            raise InvalidInputError("name", "two of the files have the same name")
        async with self._writing:
            # A repair that keeps failing must not block the set that replaces it.
            with suppress(RefusedError):
                await self._recover()
            retired = (
                [] if titles is None else [n for n in self.titles if n not in titles]
            )
            plan = await self._plan(sorted(files, key=_playlist_last), retired)
            if plan.space > (free := await self._channel.run(disk.free_space())):
                raise NoSpaceError(
                    f"the files need {plan.space} bytes, and the card has {free} free"
                )
            if plan.copies:
                await keep_copy(plan.copies)
            if titles is None:
                known = self._memory.get(_EVER_PUBLISHED) or {}
                restored = (file.name.lower() for file in files)
                titles = self.titles | {n: known[n] for n in restored if n in known}
            else:
                await self._memory.add(_EVER_PUBLISHED, titles, _MOST_REMEMBERED)
            await self._carry_out(plan, titles, progress)
        written = tuple(file.name for file in plan.staged + plan.committed)
        return WriteReport(written, tuple(plan.unchanged), tuple(plan.removed))

    async def _plan(self, files: Sequence[CardFile], retired: Sequence[str]) -> _Plan:
        on_card = {entry.name.lower(): entry for entry in await self._disk.entries()}
        plan = _Plan()
        for file in files:
            if entry := on_card.pop(file.name.lower(), None):
                if (copy := await self._copy(entry)).data == file.data:
                    plan.unchanged.append(file.name)
                    continue
                plan.copies.append(copy)
            in_use = entry or file.name.lower() in _PLAYLIST_FILES
            (plan.committed if in_use else plan.staged).append(file)
            plan.space += max(
                0, _sectors(len(file.data)) - _sectors(entry.size if entry else 0)
            )
        # Schedules go by position, so those of another playlist would mislead.
        has_playlist = any(file.name.lower() == PLAYBILL for file in files)
        for name in (*(_PLAYLIST_FILES if has_playlist else ()), *retired):
            if entry := on_card.get(name):
                plan.copies.append(await self._copy(entry))
                plan.removed.append(entry.name)
        return plan

    async def _copy(self, entry: Entry) -> CardFile:
        try:
            return CardFile(entry.name, await self._disk.download(entry.name))
        except UnsupportedError:
            raise UnsupportedError(
                f"downloading, so {entry.name} cannot be saved before it is replaced"
            ) from None

    async def _carry_out(
        self, plan: _Plan, titles: dict[str, str], progress: Progress
    ) -> None:
        total = sum(len(file.data) for file in plan.staged + plan.committed)
        done = 0

        async def upload(file: CardFile) -> None:
            nonlocal done
            await self._disk.upload(
                file.name, file.data, lambda n, _: progress(done + n, total)
            )
            done += len(file.data)

        if not (plan.staged or plan.committed or plan.removed):
            await self._memory.set(_PUBLISHED, titles or None)
            return
        await self._memory.set(
            _JOURNAL, {"discard": [file.name for file in plan.staged]}
        )
        for file in plan.staged:
            await upload(file)
        journal = {
            "write": [
                [file.name, b64encode(file.data).decode()] for file in plan.committed
            ],
            "remove": plan.removed,
            "titles": titles,
        }
        await self._memory.set(_JOURNAL, journal)
        await self._commit(journal, upload)

    async def _recover(self) -> None:
        if not (journal := self._memory.get(_JOURNAL)):
            return
        if "write" in journal:
            await self._commit(
                journal, lambda f: self._disk.upload(f.name, f.data, no_progress)
            )
            return
        await self._channel.exchange(card.version())
        await self._remove(journal.get("discard", ()))
        # Forgotten first: a card that restarts without a reply must not do so for ever.
        await self._memory.set(_JOURNAL, None)
        if "restart" in journal:
            await self._restart()

    async def _commit(self, journal: dict[str, Any], upload: _Upload) -> None:
        for name, data in journal["write"]:
            await upload(CardFile(name, b64decode(data)))
        await self._remove(journal["remove"])
        # A saved choice of programs also goes by position.
        await self._transfers.run(windows.play_programs((), save=True))
        await self._memory.set(_PUBLISHED, journal["titles"] or None)
        await self._memory.set(_JOURNAL, {"restart": True})
        await self._restart()
        await self._memory.set(_JOURNAL, None)

    async def _remove(self, names: Sequence[str]) -> None:
        for name in names:
            with suppress(FileMissingError):
                await self._disk.remove(name)
