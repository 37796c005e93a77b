"""Our programs' folders, and the changes that replace them.

All published programs play from one folder, and each alone from another.
"""

import asyncio
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date
import re
from typing import Any

from ...errors import NoSpaceError
from ...memory import Memory
from ...model import StoredProgram
from ...programs import Program
from ...publishing.change import Change, History, Place, digest
from ...publishing.survey import Survey
from ..content.programs import CONTENT_NAME, Compiled, compile_programs, in_folder
from ..content.regions import Encoder
from ..controllers import CONFIG, LAST_FOLDER, PLAYLIST, PUBLISHED_FOLDER, Slot
from ..formats.config import Config, startup_folder
from ..formats.playlist import Playlist, PlayProgram
from ..formats.timers import Timer
from ..wire import commands
from ..wire.blocks import RunTime
from . import memory_keys
from .buffer import Buffer, file_stamp
from .playback import Playback
from .storage import Storage

_MOST_REMEMBERED = 20

type _Record = dict[str, Any]


def _folders(record: _Record) -> list[int]:
    return [int(n) for n in (record["folder"], *record["names"]) if n is not None]


class Programs:
    """Knows which of the storage drive's Pxx folders are ours."""

    def __init__(
        self,
        encoder: Encoder,
        buffer: Buffer,
        playback: Playback,
        storage: Storage,
        memory: Memory,
    ) -> None:
        """Share the driver's other parts."""
        self._encoder = encoder
        self._drive = encoder.controller.storage
        self._buffer = buffer
        self._playback = playback
        self._storage = storage
        self._memory = memory
        self._config = Place(CONFIG, self._drive.label)

    @property
    def _record(self) -> _Record:
        return self._memory.get(memory_keys.PUBLISHED) or {"names": {}, "folder": None}

    def _folder(self, number: int) -> Place:
        return Place(Slot(self._drive, number).folder, self._drive.label)

    def _playlist(self, number: int) -> Place:
        return Place(Slot(self._drive, number).playlist, self._drive.label)

    def _stored(self, number: int) -> StoredProgram:
        name = self._record["names"].get(str(number))
        return StoredProgram(number, name, ours=name is not None)

    async def listed(self) -> list[StoredProgram]:
        """List the Pxx folders, less the one that holds all published programs."""
        numbers = sorted(
            int(entry.name[1:])
            for entry in await self._storage.entries(self._drive)
            if entry.is_folder and re.fullmatch(r"P[0-9]{2}", entry.name)
        )
        return [self._stored(n) for n in numbers if n != self._record["folder"]]

    def companions(self, place: Place) -> list[Place]:
        """Return all that decides how our programs play, for one of their playlists."""
        playlists = [self._playlist(number) for number in _folders(self._record)]
        return [*playlists, self._config] if place in playlists else []

    def played_alone(self, place: Place, playlist: bytes) -> list[Place]:
        """Return the playlists that we wrote together with this one."""
        record = self._published_as(place, playlist) or {"names": ()}
        return [self._playlist(int(number)) for number in record["names"]]

    def _published_as(self, place: Place, data: bytes) -> _Record | None:
        if not place.name.endswith(PLAYLIST):
            return None
        record = (self._memory.get(memory_keys.EVER_PUBLISHED) or {}).get(digest(data))
        return record if record and self._playlist(record["folder"]) == place else None

    async def starting_with(self, number: int, survey: Survey) -> dict[Place, bytes]:
        """Return CONFIG.LY with another folder to start with."""
        config = await asyncio.to_thread(Config, await survey.read(self._config) or b"")
        config.set_startup(number)
        return {self._config: config.encode()}

    async def publishing(self, programs: Sequence[Program], survey: Survey) -> Change:
        """Return the change that makes programs the card's own playlist."""
        compiled = await self._compile(programs)
        ours = await self._ours(_folders(self._record), survey)
        taken = await survey.listing(Place("", self._drive.label))
        together, numbers = self._choose_folders(compiled, ours, taken)
        files = await asyncio.to_thread(self._files, compiled, together, numbers)
        files |= await self.starting_with(together, survey)
        record = {
            "version": memory_keys.VERSION,
            "folder": together,
            "names": {str(number): name for name, number in numbers.items()},
            "plays": True,
        }
        unused = [n for n in ours if n not in _folders(record)]
        mark = digest(files[self._playlist(together)])
        return Change(
            files,
            [place for held in ours.values() for place in held if place not in files]
            + [self._folder(number) for number in unused],
            {memory_keys.PUBLISHED: record},
            start=True,
            trusting=True,
            watched=await self._watched(survey),
            history=[
                History(memory_keys.EVER_PUBLISHED, {mark: record}, _MOST_REMEMBERED)
            ],
            mark=mark,
            sizes={name: _size(p, compiled) for name, p in compiled.programs.items()},
            displaced=await self._displaced(files, ours, survey),
        )

    async def restoring(self, files: Mapping[Place, bytes], survey: Survey) -> Change:
        """Return the change that writes files back, and gives ours their names."""
        watched = await self._watched(survey)
        known = (self._published_as(*file) for file in files.items())
        earlier, mark, remove = next(filter(None, known), None), None, list[Place]()
        if not (record := earlier or self._memory.get(memory_keys.PUBLISHED)):
            return Change(files, start=True, watched=watched)
        if (playlist := files.get(self._playlist(record["folder"]))) is not None:
            mark = digest(playlist)
        if (config := files.get(self._config)) is not None:
            startup = await asyncio.to_thread(startup_folder, config)
            record = {**record, "plays": startup == record["folder"]}
        if earlier:
            later = [int(n) for n in self._record["names"] if n not in earlier["names"]]
            for number, held in (await self._ours(later, survey)).items():
                if files.keys().isdisjoint(held):
                    remove += [*held, self._folder(number)]
        else:
            # A folder whose playlist is replaced holds another program then.
            names = dict(record["names"])
            for number in names:
                place = self._playlist(int(number))
                if place in files and files[place] != await survey.peek(place):
                    names[number] = None
            record = {**record, "names": names}
        notes = {memory_keys.PUBLISHED: record}
        return Change(files, remove, notes, start=True, watched=watched, mark=mark)

    def compiled(
        self, programs: Sequence[Program], today: date | None = None
    ) -> Compiled:
        """Return the programs' files, for a card as it is thought to be. Blocks."""
        digits, today = self._playback.timer_digits, today or file_stamp().date()
        return compile_programs(programs, self._encoder, digits, today)

    async def _compile(self, programs: Sequence[Program]) -> Compiled:
        """Compile before a byte is sent, and again if the card is not as assumed."""
        assumed = self._playback.timer_digits, file_stamp().date()
        compiled = await asyncio.to_thread(self.compiled, programs)
        playing, clock = Slot(self._drive, 0), None
        if reply := await self._buffer.channel.query(commands.RUN_TIME):
            state = RunTime.decode(reply.data)
            playing, clock = state.slot, state.clock
        async with self._buffer.overtake():
            await self._playback.learn_timers(playing)
        today = (clock or file_stamp()).date()
        if (self._playback.timer_digits, today) == assumed:
            return compiled
        return await asyncio.to_thread(self.compiled, programs, today)

    async def _ours(self, numbers: list[int], survey: Survey) -> dict[int, list[Place]]:
        """Return the files of our folders, less those that the owner has taken over."""
        ours = {}
        for number in numbers:
            held = list(await survey.listing(self._folder(number)))
            names = (place.name.rpartition("/")[2] for place in held)
            if all(name == PLAYLIST or CONTENT_NAME.fullmatch(name) for name in names):
                ours[number] = held
        return ours

    def _choose_folders(
        self, compiled: Compiled, ours: Collection[int], taken: Collection[Place]
    ) -> tuple[int, dict[str, int]]:
        """Keep a name's number, and leave P00, which the vendor's editor writes."""
        record = self._record
        kept = {name: int(n) for n, name in record["names"].items() if int(n) in ours}
        numbers = {name: kept[name] for name in compiled.programs if name in kept}
        together = record["folder"] if record["folder"] in ours else None
        free = [
            number
            for number in range(1, LAST_FOLDER + 1)
            if (number in ours or self._folder(number) not in taken)
            and number not in {together, *numbers.values()}
        ]
        new = [name for name in compiled.programs if name not in numbers]
        if (short := len(new) + (together is None) - len(free)) > 0:
            raise NoSpaceError(
                f"its unused Pxx folders hold {len(compiled.programs) - short} "
                f"programs, not {len(compiled.programs)}"
            )
        if together is None:
            together = PUBLISHED_FOLDER if PUBLISHED_FOLDER in free else free[-1]
            free.remove(together)
        return together, numbers | dict(zip(new, free, strict=False))

    def _files(
        self, compiled: Compiled, together: int, numbers: Mapping[str, int]
    ) -> dict[Place, bytes]:
        def playlist(*programs: PlayProgram) -> bytes:
            digits = self._playback.timer_digits
            return Playlist(programs, digits, self._encoder.controller.newline).encode()

        folder = self._folder(together)
        files = {
            Place(f"{folder.name}/{name}", folder.drive): data
            for name, data in compiled.files.items()
        }
        for name, program in compiled.programs.items():
            # Chosen by name, a program plays whatever its schedule says.
            alone = replace(in_folder(program, folder.name), timers=(Timer(),))
            files[self._playlist(numbers[name])] = playlist(alone)
        files[self._playlist(together)] = playlist(*compiled.programs.values())
        return files

    async def _startup(self, survey: Survey) -> int:
        return await asyncio.to_thread(startup_folder, await survey.peek(self._config))

    async def _watched(self, survey: Survey) -> list[Place]:
        """Return the playlist that the card starts with, and the vendor's editor's."""
        return [self._playlist(number) for number in {await self._startup(survey), 0}]

    async def _displaced(
        self, files: Mapping[Place, bytes], ours: Collection[int], survey: Survey
    ) -> list[StoredProgram]:
        """Return ours that change or go, and another's that the card starts with."""
        startup = await self._startup(survey)
        numbers = [
            number
            for number in ours
            if number != self._record["folder"]
            for place in [self._playlist(number)]
            if await survey.peek(place) != files.get(place)
        ]
        if startup not in ours and await survey.entry(self._folder(startup)):
            numbers.append(startup)
        return [self._stored(number) for number in sorted(numbers)]


def _size(program: PlayProgram, compiled: Compiled) -> int:
    names = {item.file for area in program.areas for item in area.items}
    return sum(len(compiled.files[name]) for name in names)
