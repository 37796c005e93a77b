"""Keeps a driver's large notes out of the board's file, which every alert rewrites."""

from collections.abc import Awaitable, Callable, Collection, Mapping
from contextlib import suppress
from functools import partial
import json
from pathlib import Path
import shutil
from typing import Any, override
from uuid import uuid4

from homeassistant.core import HomeAssistant

from ..errors import DiskError
from ..signlink.host_files import writing_whole
from ..signlink.memory import Memory

_LARGE = 16 * 1024


class LargeNotes:
    """Each is in a file that never changes, which the board's file names."""

    def __init__(self, hass: HomeAssistant, folder: Path) -> None:
        """Touch no file yet."""
        self._hass = hass
        self._folder = folder
        self._values: dict[str, object] = {}

    async def async_add(self, value: object) -> None:
        """Give a value its file if it is large, or raise OSError."""

        def write() -> str | None:
            if len(text := json.dumps(value)) < _LARGE:
                return None
            with writing_whole(path := self._folder / f"{uuid4().hex}.json") as stream:
                stream.write(text.encode())
            return path.name

        if file := await self._hass.async_add_executor_job(write):
            self._values[file] = value

    def files_of(self, notes: Mapping[str, object]) -> dict[str, str]:
        """Return the files of those notes that have one, by the notes' names."""
        return {
            name: file
            for file, value in self._values.items()
            for name, note in notes.items()
            if note is value
        }

    def unused(self, notes: Mapping[str, object]) -> set[str]:
        """Return the files that a board with these notes does not name."""
        return self._values.keys() - self.files_of(notes).values()

    def discard(self, files: Collection[str]) -> None:
        """Delete files, once the board's file no longer names them."""

        def delete() -> None:
            with suppress(OSError):
                for file in files:
                    (self._folder / file).unlink(missing_ok=True)

        for file in files:
            self._values.pop(file, None)
        if files:
            self._hass.async_add_executor_job(delete)

    async def async_load(self, files: Mapping[str, str]) -> dict[str, Any]:
        """Return notes by their names, or raise OSError or ValueError.

        Any other file is what a crash has left, and goes.
        """

        def read() -> dict[str, Any]:
            paths = {name: self._folder / Path(f).name for name, f in files.items()}
            notes = {name: json.loads(p.read_bytes()) for name, p in paths.items()}
            with suppress(OSError):
                for left in {*self._folder.glob("*.json")} - {*paths.values()}:
                    left.unlink()
            return notes

        notes = await self._hass.async_add_executor_job(read)
        self._values = {Path(files[name]).name: note for name, note in notes.items()}
        return notes

    async def async_remove(self) -> None:
        """Delete them all."""
        await self._hass.async_add_executor_job(
            partial(shutil.rmtree, self._folder, ignore_errors=True)
        )


class DriverMemory(Memory):
    """A memory whose journals, which alone can be large, go to `LargeNotes` first."""

    def __init__(
        self,
        values: dict[str, Any],
        save: Callable[[], Awaitable[None]],
        commit: Callable[[], Awaitable[None]],
        large: LargeNotes,
    ) -> None:
        """`save` and `commit` write the board's file."""
        super().__init__(values, save, commit)
        self._large = large

    @override
    async def set(self, name: str, value: object) -> None:
        # A large journal may give way to the earlier one that it held.
        if value and name in self._large.files_of(self.values):
            with suppress(OSError):
                await self._large.async_add(value)
        await super().set(name, value)

    @override
    async def commit(self, name: str, value: object) -> None:
        try:
            await self._large.async_add(value)
        except OSError as error:
            raise DiskError(str(error)) from error
        await super().commit(name, value)
