"""Writes a set of files so that an interruption loses nothing."""

import asyncio
from base64 import b64decode, b64encode
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ...errors import NoSpaceError
from ...memory import Memory
from ...model import CardFile, FileInfo, KeepCopy, Progress, WriteReport
from ..controllers import CONFIG, Drive
from ..wire.commands import FailedError
from ..wire.fat import folder_of, space_for
from . import memory_keys
from .storage import Storage

type Place = tuple[Drive, str]


@dataclass(slots=True)
class Change:
    """What the card should hold afterwards."""

    files: dict[Place, bytes]
    existing: Mapping[Place, FileInfo]
    """What it holds now, in the root and in every folder that is touched."""
    remove: list[Place] = field(default_factory=list)
    """Files first, then their folders."""
    trusted: frozenset[Place] = frozenset()
    """Files that are named after their bytes, so that an equal size is proof."""
    published: dict[str, Any] | None = None
    """The new record of the published programs, if it changes."""
    start: bool = True


def _is_playlist(place: Place) -> bool:
    return place[1].endswith(".LY")


def _names(places: list[Place]) -> tuple[str, ...]:
    return tuple(name for _, name in places)


class _Tally:
    """Adds the progress of several uploads up."""

    def __init__(self, total: int, progress: Progress | None) -> None:
        self.done = 0
        self._total = total
        self._progress = progress

    def __call__(self, done: int, _: int) -> None:
        if self._progress:
            self._progress(self.done + done, self._total)


class Writer:
    """Pictures go first, and are taken back if interrupted. Playlists are finished."""

    def __init__(
        self, storage: Storage, memory: Memory, start: Callable[[], Awaitable[None]]
    ) -> None:
        """`start` plays the card's own playlist."""
        self.lock = asyncio.Lock()
        """Held from the look at the card until its change is written."""
        self._storage = storage
        self._memory = memory
        self._start = start

    async def apply(
        self, change: Change, keep_copy: KeepCopy, progress: Progress | None
    ) -> WriteReport:
        """Check the space, hand over a copy of what goes, and then write."""
        await self._check_space(change)
        unchanged, copies = await self._compare(change)
        if copies:
            await keep_copy(copies)
        changed = [place for place in change.files if place not in unchanged]
        pictures = [place for place in changed if not _is_playlist(place)]
        playlists = sorted(filter(_is_playlist, changed), key=lambda p: p[1] == CONFIG)
        tally = _Tally(sum(len(change.files[place]) for place in changed), progress)

        folders = [(drive, folder_of(name)) for drive, name in pictures if "/" in name]
        places = dict.fromkeys(pictures + folders)
        if new := [[int(p[0]), p[1]] for p in places if p not in change.existing]:
            await self._note({"remove": new})
        for place in pictures:
            await self._upload(place, change.files[place], tally)
        await self._note(
            {
                "write": [
                    [int(p[0]), p[1], b64encode(change.files[p]).decode()]
                    for p in playlists
                ],
                "published": change.published,
                "start": change.start,
                "remove": [[int(drive), name] for drive, name in change.remove],
            }
        )
        await self._finish(tally)
        removed = [p for p in change.remove if not change.existing[p].is_folder]
        return WriteReport(
            _names(pictures + playlists), _names(unchanged), _names(removed)
        )

    async def repair(self) -> None:
        """Do what the journal says is left. The caller holds the lock."""
        if self._memory.get(memory_keys.JOURNAL):
            try:
                await self._finish(_Tally(0, None))
            except FailedError, NoSpaceError:
                # It would be refused for ever, and stand in the way of a new publish.
                await self._memory.set(memory_keys.JOURNAL, None)
                raise

    async def _note(self, journal: dict[str, Any]) -> None:
        await self._memory.set(
            memory_keys.JOURNAL, {"version": memory_keys.VERSION, **journal}
        )

    async def _finish(self, tally: _Tally) -> None:
        journal = self._memory.get(memory_keys.JOURNAL)
        for drive, name, data in journal.get("write", ()):
            await self._upload((Drive(drive), name), b64decode(data), tally)
        if published := journal.get("published"):
            await self._memory.set(memory_keys.PUBLISHED, published)
        if journal.get("start"):
            await self._start()
        for drive, name in journal["remove"]:
            await self._storage.discard(Drive(drive), name)
        await self._memory.set(memory_keys.JOURNAL, None)

    async def _upload(self, place: Place, data: bytes, tally: _Tally) -> None:
        await self._storage.upload(*place, data, tally)
        tally.done += len(data)

    async def _check_space(self, change: Change) -> None:
        """Count on no space from old files, which stay until the new ones play."""
        needed = dict.fromkeys((drive for drive, _ in change.files), 0)
        for place, data in change.files.items():
            old = change.existing.get(place)
            growth = space_for(len(data)) - space_for(old.size if old else 0)
            needed[place[0]] += max(growth, 0)
        for drive, folder in {(d, folder_of(name)) for d, name in change.files}:
            if folder and (drive, folder) not in change.existing:
                needed[drive] += space_for(1)
        for drive, size in needed.items():
            await self._storage.check_space(drive, size)

    async def _compare(self, change: Change) -> tuple[list[Place], list[CardFile]]:
        """Return the files that are already right, and a copy of those that go."""
        unchanged, copies = [], []
        for place in (*change.files, *change.remove):
            old, new = change.existing.get(place), change.files.get(place)
            if old is None or old.is_folder:
                continue
            proven = (
                new is not None and place in change.trusted and old.size == len(new)
            )
            if proven or (data := await self._storage.download(*place)) == new:
                unchanged.append(place)
            else:
                copies.append(CardFile(place[1], data, place[0].label))
        return unchanged, copies
