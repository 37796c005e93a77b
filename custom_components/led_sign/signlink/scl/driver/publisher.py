"""What an SCL card supplies to `publishing`: its files, their order, its start."""

from base64 import b64decode
from collections.abc import Mapping, Sequence
from contextlib import suppress
import re
from typing import Any, override

from ...errors import FormatError, InvalidInputError
from ...model import CardFile, FileInfo, Progress
from ...programs import Program
from ...publishing.card import Card
from ...publishing.change import Change, Place
from ...publishing.survey import Survey
from ..content.programs import MOST_PROGRAMS
from ..controllers import CONFIG, Drive
from ..formats.playlist import ItemType, Playlist
from ..wire.commands import FailedError
from ..wire.fat import folder_of, tidy_name
from . import memory_keys
from .buffer import Buffer
from .files import Files
from .playback import Playback
from .programs import Programs
from .storage import Storage

_CONTENT_NAME = re.compile(r"(P[0-9]{2}|FON)/[0-9A-F]{8}\.(XMP|TMC|FNT)")


def _drive(label: str | None) -> Drive:
    return Drive[str(label).upper()]


def _item_place(playlist: Place, file: str) -> Place | None:
    r"""Return where `A.XMP`, `\P01\A.XMP` or `B:\P01\A.XMP` is, if it lasts."""
    letter, _, path = file.rpartition(":")
    if letter and letter.upper() != _drive(playlist.drive).letter:
        return None  # The only other drive is RAM.
    if not letter and not path.startswith(("\\", "/")):
        path = f"{folder_of(playlist.name)}/{path}"
    with suppress(InvalidInputError):
        return Place(tidy_name(path), playlist.drive)
    return None


class SclCard(Card):
    """Drives with one level of folders, and a playlist that starts behind a scene."""

    most_programs = MOST_PROGRAMS
    published_note = memory_keys.PUBLISHED
    journal_note = memory_keys.JOURNAL
    start_wipes_scene = False

    def __init__(
        self,
        buffer: Buffer,
        playback: Playback,
        storage: Storage,
        files: Files,
        programs: Programs,
    ) -> None:
        """Share the driver's other parts."""
        self._buffer = buffer
        self._playback = playback
        self._storage = storage
        self._files = files
        self._programs = programs

    @override
    def place(self, name: str, drive: str | None) -> Place:
        on, tidy = self._files.place(name, drive)
        return Place(tidy, on.label)

    @override
    def placed(self, files: Sequence[CardFile]) -> list[tuple[Place, bytes]]:
        wanted = self._files.restorable(files).items()
        return [(Place(name, drive.label), data) for (drive, name), data in wanted]

    @override
    def is_named_after_bytes(self, place: Place) -> bool:
        return bool(_CONTENT_NAME.fullmatch(place.name))

    @override
    def rank(self, place: Place) -> int:
        return place.name.endswith(".LY") + (place.name == CONFIG)

    @override
    def needs(self, place: Place, data: bytes) -> list[Place]:
        try:
            programs = Playlist.decode(data).programs
        except FormatError:
            return []
        items = (item for p in programs for area in p.areas for item in area.items)
        files = dict.fromkeys(i.file for i in items if i.type is not ItemType.SYSTEM)
        content = filter(None, (_item_place(place, file) for file in files))
        return [*content, *self._programs.played_alone(place, data)]

    @override
    def companions(self, place: Place) -> list[Place]:
        return self._programs.companions(place)

    @override
    def read_first_journal(self, stored: Mapping[str, Any]) -> Change:
        published = stored.get("published")
        return Change(
            {
                Place(name, Drive(drive).label): b64decode(data)
                for drive, name, data in stored.get("write", ())
            },
            [Place(name, Drive(drive).label) for drive, name in stored["remove"]],
            {memory_keys.PUBLISHED: published} if published else {},
            start=bool(stored.get("start")),
        )

    @override
    def check(self, program: Program) -> None:
        self._programs.compiled([program])

    @override
    async def publishing(self, programs: Sequence[Program], survey: Survey) -> Change:
        return await self._programs.publishing(programs, survey)

    @override
    async def restoring(self, files: Mapping[Place, bytes], survey: Survey) -> Change:
        return await self._programs.restoring(files, survey)

    @override
    async def entries(self, drive: str | None, folder: str) -> list[FileInfo]:
        return await self._storage.entries(_drive(drive), folder)

    @override
    async def free_space(self, drive: str | None) -> int:
        return await self._storage.free_space(_drive(drive))

    @override
    async def read(self, place: Place) -> bytes:
        return await self._storage.download(_drive(place.drive), place.name)

    @override
    async def write(self, place: Place, data: bytes, progress: Progress) -> None:
        await self._storage.upload(_drive(place.drive), place.name, data, progress)

    @override
    async def remove(self, place: Place) -> bool:
        # After a lost reply, the refusal is of the second attempt.
        await self._storage.discard(_drive(place.drive), place.name)
        return True

    @override
    async def start(self, *, changed: bool) -> list[str]:
        async with self._buffer.overtake():
            slot = await self._playback.own()
            try:
                await self._playback.play(slot)
            except FailedError:
                # Restored files need not include a playlist.
                if await self._playback.has(slot):
                    raise
        return []
