"""What the card keeps on its storage drive: programs, their order, and fonts."""

import asyncio
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from hashlib import sha256
from pathlib import Path
import re
from typing import Any

from ...errors import NoSpaceError
from ...memory import Memory
from ...model import FileInfo, KeepCopy, Progress, StoredProgram, WriteReport
from ...programs import Program
from ..content.card_fonts import build_font
from ..content.programs import CONTENT_NAME, Compiled, compile_programs, in_folder
from ..content.regions import Painter
from ..controllers import CONFIG, PLAYLIST, PUBLISHED_FOLDER, Slot
from ..formats.config import Config, startup_folder
from ..formats.playlist import Playlist, PlayProgram
from ..formats.timers import Timer
from ..wire import commands
from ..wire.blocks import RunTime
from ..wire.commands import FailedError
from ..wire.fat import folder_of
from . import memory_keys
from .buffer import Buffer, file_stamp
from .playback import Playback
from .storage import Storage
from .writer import Change, Place, Writer

_MOST_REMEMBERED = 20


def _digest(playlist: bytes) -> str:
    return sha256(playlist).hexdigest()[:16]


async def _keep_nothing(_: object) -> None:
    """Keep no copy, since a change of one number in CONFIG.LY loses nothing."""


class Publisher:
    """All published programs play from one folder, and each alone from another."""

    def __init__(
        self,
        painter: Painter,
        buffer: Buffer,
        playback: Playback,
        storage: Storage,
        memory: Memory,
    ) -> None:
        """Share the driver's other parts."""
        self._painter = painter
        self._drive = painter.controller.storage
        self._buffer = buffer
        self._playback = playback
        self._storage = storage
        self._memory = memory
        self._writer = Writer(storage, memory, self._start)

    @property
    def _record(self) -> dict[str, Any]:
        return self._memory.get(memory_keys.PUBLISHED) or {"names": {}, "folder": None}

    async def programs(self) -> list[StoredProgram]:
        """List the Pxx folders, less the one that holds all published programs."""
        numbers = sorted(
            int(entry.name[1:])
            for entry in await self._storage.entries(self._drive)
            if entry.is_folder and re.fullmatch(r"P[0-9]{2}", entry.name)
        )
        return [
            StoredProgram(number, self._record["names"].get(str(number)))
            for number in numbers
            if number != self._record["folder"]
        ]

    async def play(self, number: int | None, *, save: bool = False) -> None:
        """Play one folder or the card's own playlist, and perhaps start with it."""
        async with self._buffer.overtake():
            slot = await self._playback.find(number)
            await self._playback.play(slot)
        if save:
            async with self._writer.lock:
                await self._writer.repair()
                files = {(self._drive, CONFIG): await self._config_for(slot.number)}
                change = Change(files, await self._existing(files), start=False)
                await self._writer.apply(change, _keep_nothing, None)

    async def recover(self) -> None:
        """Repair an interrupted change, unless one is still being made."""
        if not self._writer.lock.locked():
            async with self._writer.lock:
                await self._writer.repair()

    async def publish(
        self,
        programs: Sequence[Program],
        keep_copy: KeepCopy,
        progress: Progress | None,
    ) -> WriteReport:
        """Make these programs the card's own playlist."""
        compiled = await self._compile(programs)
        async with self._writer.lock:
            await self._writer.repair()
            change = await self._plan(compiled)
            record: Any = change.published
            playlist = change.files[self._drive, self._slot(record["folder"]).playlist]
            await self._memory.add(
                memory_keys.EVER_PUBLISHED,
                {_digest(playlist): record},
                _MOST_REMEMBERED,
            )
            return await self._writer.apply(change, keep_copy, progress)

    async def restore(
        self, files: dict[Place, bytes], keep_copy: KeepCopy, progress: Progress | None
    ) -> WriteReport:
        """Write files back as they are. A published set gets its names back."""
        known = self._memory.get(memory_keys.EVER_PUBLISHED) or {}
        playlists = (
            data for (_, name), data in files.items() if name.endswith(PLAYLIST)
        )
        earlier = next(filter(None, (known.get(_digest(p)) for p in playlists)), None)
        record = earlier or self._memory.get(memory_keys.PUBLISHED)
        if record and (config := files.get((self._drive, CONFIG))) is not None:
            startup = await asyncio.to_thread(startup_folder, config)
            record = {**record, "plays": startup == record["folder"]}
        async with self._writer.lock:
            await self._writer.repair()
            undone = [
                self._slot(number)
                for number in self._record["names"]
                if earlier and number not in earlier["names"]
            ]
            existing = await self._existing(
                [*files, *((self._drive, slot.playlist) for slot in undone)]
            )
            change = Change(files, existing, published=record)
            for slot in undone:
                if (held := _our_files(slot, existing)) and files.keys().isdisjoint(
                    held
                ):
                    change.remove += [*held, (self._drive, slot.folder)]
            report = await self._writer.apply(change, keep_copy, progress)
        if record and not earlier:
            # A folder whose playlist was replaced holds another program now.
            names = {
                number: None if self._slot(number).playlist in report.written else name
                for number, name in record["names"].items()
            }
            await self._memory.set(memory_keys.PUBLISHED, {**record, "names": names})
        return report

    async def install_font(
        self, ttf: Path, width: int, height: int, charset: str, keep_copy: KeepCopy
    ) -> int:
        """Store a font and register it. Return its number."""
        file, entry = await asyncio.to_thread(
            build_font, self._painter.renderer, ttf, width, height, charset
        )
        async with self._writer.lock:
            await self._writer.repair()
            config = await self._config()
            number = config.add_font(entry)
            font = (self._drive, file.name)
            files = {font: file.data, (self._drive, CONFIG): config.encode()}
            existing = await self._existing(files)
            change = Change(files, existing, trusted=frozenset({font}), start=False)
            await self._writer.apply(change, keep_copy, None)
        return number

    async def _start(self) -> None:
        async with self._buffer.overtake():
            slot = await self._playback.own()
            try:
                await self._playback.play(slot)
            except FailedError:
                # Restored files need not include a playlist.
                if await self._playback.has(slot):
                    raise

    def _slot(self, number: int | str) -> Slot:
        return Slot(self._drive, int(number))

    async def _config(self) -> Config:
        data = await self._storage.read(self._drive, CONFIG)
        return await asyncio.to_thread(Config, data or b"")

    async def _config_for(self, startup: int) -> bytes:
        config = await self._config()
        config.set_startup(startup)
        return config.encode()

    async def _existing(self, places: Iterable[Place]) -> dict[Place, FileInfo]:
        existing: dict[Place, FileInfo] = {}
        for drive in {drive for drive, _ in places}:
            folders = (folder_of(name) for on, name in places if on is drive)
            listing = await self._storage.listing(drive, folders)
            existing |= {(drive, name): entry for name, entry in listing.items()}
        return existing

    async def _compile(self, programs: Sequence[Program]) -> Compiled:
        """Compile before a byte is sent, and again if the card is not as assumed."""

        async def build(digits: int, today: date) -> Compiled:
            return await asyncio.to_thread(
                compile_programs, programs, self._painter, digits, today
            )

        assumed = self._playback.timer_digits, file_stamp().date()
        compiled = await build(*assumed)
        state = RunTime.decode((await self._buffer.channel.ask(commands.RUN_TIME)).data)
        async with self._buffer.overtake():
            await self._playback.learn_timers(state.slot)
        found = self._playback.timer_digits, (state.clock or file_stamp()).date()
        return compiled if found == assumed else await build(*found)

    async def _plan(self, compiled: Compiled) -> Change:
        record, drive = self._record, self._drive
        recorded = [n for n in (record["folder"], *record["names"]) if n is not None]
        existing = await self._existing(
            [(drive, self._slot(n).playlist) for n in recorded] or [(drive, CONFIG)]
        )
        ours = {
            slot.number: held
            for slot in map(self._slot, recorded)
            if (held := _our_files(slot, existing)) is not None
        }
        together, numbers = self._choose_folders(compiled, ours, existing)
        folder = self._slot(together).folder

        def playlist(*programs: PlayProgram) -> bytes:
            digits = self._playback.timer_digits
            return Playlist(programs, digits, self._painter.controller.newline).encode()

        files = {(drive, f"{folder}/{n}"): data for n, data in compiled.files.items()}
        pictures = frozenset(files)
        for name, program in compiled.programs.items():
            # Chosen by name, a program plays whatever its schedule says.
            alone = replace(in_folder(program, folder), timers=(Timer(),))
            files[drive, self._slot(numbers[name]).playlist] = playlist(alone)
        files[drive, f"{folder}/{PLAYLIST}"] = playlist(*compiled.programs.values())
        files[drive, CONFIG] = await self._config_for(together)
        used = {together, *numbers.values()}
        folders = [(drive, self._slot(n).folder) for n in ours if n not in used]
        remove = [p for held in ours.values() for p in held if p not in files]
        remove += [place for place in folders if place in existing]
        published = {
            "version": memory_keys.VERSION,
            "folder": together,
            "names": {str(number): name for name, number in numbers.items()},
            "plays": True,
        }
        return Change(files, existing, remove, pictures, published)

    def _choose_folders(
        self,
        compiled: Compiled,
        ours: Mapping[int, object],
        existing: Mapping[Place, FileInfo],
    ) -> tuple[int, dict[str, int]]:
        """Keep a name's number, and leave P00, which the vendor's editor writes."""
        record = self._record
        kept = {name: int(n) for n, name in record["names"].items() if int(n) in ours}
        numbers = {name: kept[name] for name in compiled.programs if name in kept}
        together = record["folder"] if record["folder"] in ours else None
        free = [
            number
            for number in range(1, PUBLISHED_FOLDER + 1)
            if (
                number in ours
                or (self._drive, self._slot(number).folder) not in existing
            )
            and number not in {together, *numbers.values()}
        ]
        new = [name for name in compiled.programs if name not in numbers]
        if len(free) < len(new) + (together is None):
            raise NoSpaceError("too few of the card's Pxx folders are unused")
        together = free.pop() if together is None else together
        return together, numbers | dict(zip(new, free, strict=False))


def _our_files(slot: Slot, existing: Mapping[Place, FileInfo]) -> list[Place] | None:
    """Return a published folder's files, or None if the owner has taken it over."""
    held = [place for place in existing if folder_of(place[1]) == slot.folder]
    names = (name.rpartition("/")[2] for _, name in held)
    return (
        held if all(n == PLAYLIST or CONTENT_NAME.fullmatch(n) for n in names) else None
    )
