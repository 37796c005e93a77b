"""What a C-Power card supplies to `publishing`: its files, their order, its restart."""

import asyncio
from base64 import b64decode
from collections.abc import Awaitable, Callable, Mapping, Sequence
from contextlib import suppress
import re
from typing import Any, override

from ...errors import FileMissingError, LinkError, RefusedError, UnsupportedError
from ...model import CardFile, FileInfo, Progress
from ...programs import Program
from ...publishing.card import Card
from ...publishing.change import Change, Place
from ...publishing.survey import Survey
from ..commands import windows
from ..formats.playbill import PLAYBILL
from .channel import Channel
from .disk import Disk, check_drive, check_upload
from .monitor import program_faults
from .programs import PLAYLISTS, PUBLISHED, Programs, read_playbill
from .screen import Screen

RESTART_PATIENCE = 30.0
_PAUSE = 0.25
_CONTENT_NAME = re.compile(r"[0-9a-f]{8}\.lpb")
# The vendor's editor numbers its programs: 00010000.lpb, 00020000.lpb and so on.
_NUMBERED_NAME = re.compile(r"[0-9]{4}0000\.lpb")
_UNCONFIRMED = (
    "The controller did not confirm its restart; if the old programs still play, "
    "switch it off and on"
)


class CPowerCard(Card):
    """One flat drive, and a player that reads its playlist only when it restarts."""

    most_programs = windows.MAX_CHOSEN_PROGRAMS
    published_note = PUBLISHED
    journal_note = "cpower.v1.journal"
    start_wipes_scene = True

    def __init__(
        self,
        channel: Channel,
        disk: Disk,
        screen: Screen,
        programs: Programs,
        restart: Callable[[], Awaitable[None]],
    ) -> None:
        """`restart` sends the command that restarts the player."""
        self._channel = channel
        self._disk = disk
        self._screen = screen
        self._programs = programs
        self._restart = restart

    @override
    def place(self, name: str, drive: str | None) -> Place:
        check_drive(drive)
        return Place(name)

    @override
    def placed(self, files: Sequence[CardFile]) -> list[tuple[Place, bytes]]:
        for file in files:
            check_upload(file.name, len(file.data))
        return [(self.place(file.name, file.drive), file.data) for file in files]

    @override
    def is_named_after_bytes(self, place: Place) -> bool:
        name = place.name.lower()
        return bool(_CONTENT_NAME.fullmatch(name) and not _NUMBERED_NAME.match(name))

    @override
    def rank(self, place: Place) -> int:
        return PLAYLISTS.index(place) + 1 if place in PLAYLISTS else 0

    @override
    def needs(self, place: Place, data: bytes) -> list[Place]:
        playbill = read_playbill(data) if place == Place(PLAYBILL) else None
        return [Place(name) for name in playbill.programs if name] if playbill else []

    @override
    def companions(self, place: Place) -> list[Place]:
        return list(PLAYLISTS) if place in PLAYLISTS else []

    @override
    def read_first_journal(self, stored: Mapping[str, Any]) -> Change:
        if "write" not in stored:
            leftovers = list(map(Place, stored.get("discard", ())))
            return Change(remove=leftovers, start="restart" in stored)
        return Change(
            {Place(name): b64decode(data) for name, data in stored["write"]},
            list(map(Place, stored["remove"])),
            {PUBLISHED: stored["titles"] or None},
            start=True,
        )

    @override
    def check(self, program: Program) -> None:
        self._programs.compiled([program])

    @override
    async def publishing(self, programs: Sequence[Program], survey: Survey) -> Change:
        return await self._programs.publishing(programs, survey)

    @override
    async def restoring(self, files: Mapping[Place, bytes], survey: Survey) -> Change:
        return self._programs.restoring(files)

    @override
    async def entries(self, drive: str | None, folder: str) -> list[FileInfo]:
        return [
            FileInfo(e.name, e.size, e.modified) for e in await self._disk.entries()
        ]

    @override
    async def free_space(self, drive: str | None) -> int:
        return await self._disk.free_space()

    @override
    async def read(self, place: Place) -> bytes:
        return await self._disk.download(place.name)

    @override
    async def write(self, place: Place, data: bytes, progress: Progress) -> None:
        await self._disk.upload(place.name, data, progress)

    @override
    async def remove(self, place: Place) -> bool:
        # Firmware that cannot list cannot tell a missing file from a refusal.
        with suppress(FileMissingError, UnsupportedError):
            await self._disk.remove(place.name)
            return True
        return False

    @override
    async def start(self, *, changed: bool) -> list[str]:
        # A saved choice of programs goes by position, as schedules do.
        with suppress(RefusedError, UnsupportedError):
            await self._screen.play((), save=changed)
        confirmed = not changed or await self._restart_player()
        # Silence is a lost request, or a card that restarts before it replies.
        if not confirmed and not self._screen.is_urgent:
            confirmed = await self._restart_player()
        if changed:
            with suppress(RefusedError, UnsupportedError):
                await self._screen.put_back()
        faults = await program_faults(self._channel)
        return faults if confirmed else [_UNCONFIRMED, *faults]

    async def _restart_player(self) -> bool:
        """Restart it, wait until it is back, and return whether it had replied."""
        confirmed = False
        with suppress(LinkError, RefusedError, UnsupportedError):
            await self._restart()
            confirmed = True
        clock = asyncio.get_running_loop().time
        deadline = clock() + RESTART_PATIENCE
        while True:
            try:
                await self._channel.line.knock()
            except LinkError:
                if clock() >= deadline:
                    raise
                await asyncio.sleep(_PAUSE)
            else:
                return confirmed
