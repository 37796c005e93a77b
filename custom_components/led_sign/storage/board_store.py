"""Keeps a sign's wanted state in Home Assistant's storage."""

import asyncio
from collections import deque
from collections.abc import Callable, Hashable
from contextlib import suppress
from pathlib import Path
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.storage import STORAGE_DIR, Store
from homeassistant.util import dt as dt_util
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN, LOGGER
from ..errors import DiskError
from ..signlink.links.turns import Urgency, current_urgency
from ..signlink.memory import Memory
from .board_state import DAMAGE, Json, State, dump_state, load_state
from .large_notes import DriverMemory, LargeNotes

VERSION, MINOR_VERSION = 1, 2
# More changes to one thing within the window are a stream, and are saved in batches.
_BURST, _WINDOW = 5, 60.0
STREAM_DELAY = 15.0
# How long each kind of caller waits for the disk. A driver may be holding its link.
PATIENCE, _NOTE_PATIENCE, _JOURNAL_PATIENCE = 5.0, 0.5, 30.0
_FIRST_RETRY, _LONGEST_RETRY = 1.0, 60.0
# The stores of unloaded signs that know more than their files.
_UNSAVED: HassKey[dict[str, BoardStore]] = HassKey(f"{DOMAIN}_unsaved_boards")


class _File(Store[Json]):
    """A store that tells how each write went, where Home Assistant's only logs it."""

    on_written: Callable[[Exception | None], None]

    @override
    async def _async_write_data(self, data: dict[str, Any]) -> None:
        try:
            await super()._async_write_data(data)
        except (HomeAssistantError, OSError) as error:
            self.on_written(error)
        else:
            self.on_written(None)


class BoardStore:
    """Loads and saves one sign's `state`. A failed write is tried until it works."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        """Use `async_open` rather than this."""
        self.state = State()
        self._hass = hass
        self._entry = entry
        key = f"{DOMAIN}.{entry.entry_id}"
        self._file = _File(
            hass, VERSION, key, atomic_writes=True, minor_version=MINOR_VERSION
        )
        self._file.on_written = self._on_written
        folder = hass.config.path(STORAGE_DIR, f"{DOMAIN}.notes.{entry.entry_id}")
        self._large = LargeNotes(hass, Path(folder))
        self._unused: set[str] = set()
        self._changes: dict[Hashable, deque[float]] = {}
        # Whether the write to come, and the one under way, reached the disk.
        self._next: asyncio.Future[bool] | None = None
        self._writing: asyncio.Future[bool] | None = None
        self._retry_delay = 0.0
        self._closed = False

    @classmethod
    async def async_open(cls, hass: HomeAssistant, entry: ConfigEntry) -> BoardStore:
        """Return a sign's store, with the newest state that there is."""
        if store := hass.data.get(_UNSAVED, {}).pop(entry.entry_id, None):
            return store
        store = cls(hass, entry)
        await store._async_load()
        return store

    async def _async_load(self) -> None:
        """Read the state. A damaged file is set aside, and what it still holds kept."""
        try:
            # Home Assistant sets aside and reports a file that is not JSON at all.
            if (stored := await self._file.async_load()) is None:
                return
            self.state, whole = load_state(stored)
            files = stored.get("large_notes", {})
            self.state.memory |= await self._large.async_load(files)
        except (HomeAssistantError, NotImplementedError, OSError, *DAMAGE):
            whole = False
        # A kill can fall between sending a message and saving that we did.
        self.state.covered |= bool(self.state.messages) or not whole
        if not whole:
            await self._async_set_aside()

    async def _async_set_aside(self) -> None:
        path = Path(self._file.path)
        aside = path.with_name(f"{path.name}.damaged-{dt_util.utcnow():%Y%m%d-%H%M%S}")
        with suppress(OSError):
            await self._hass.async_add_executor_job(path.rename, aside)
        LOGGER.error(
            "%s: the stored board is damaged: see %s", self._entry.title, aside
        )
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            f"damaged_store_{self._entry.entry_id}",
            is_fixable=True,
            is_persistent=True,
            severity=ir.IssueSeverity.WARNING,
            translation_key="damaged_store",
            translation_placeholders={"sign": self._entry.title, "path": str(aside)},
        )
        self.save_soon()

    def driver_memory(self) -> Memory:
        """Return the driver's notes, of which only a journal depends on the disk."""
        return DriverMemory(
            self.state.memory, self._async_save_note, self._async_commit, self._large
        )

    async def _async_save_note(self) -> None:
        if current_urgency() is Urgency.ALERT:
            self.save_soon()
        else:
            await self.async_save(_NOTE_PATIENCE)

    async def _async_commit(self) -> None:
        if not await self.async_save(_JOURNAL_PATIENCE):
            raise DiskError(f"cannot write {self._file.path}")

    @callback
    def save_soon(self, delay: float = 0.0) -> None:
        """Have the state written in the background."""
        # Asking again would put the write off, for as long as a stream lasts.
        if not self._closed and not (self._next and delay):
            self._next = self._next or self._hass.loop.create_future()
            self._file.async_delay_save(self._snapshot, delay)

    async def async_save(self, patience: float = PATIENCE) -> bool:
        """Write the state, and return whether it reached the disk in that time."""
        self.save_soon()
        # While it stops, Home Assistant keeps every write for the very end.
        if not (written := self._next) or self._hass.is_stopping:
            return False
        await asyncio.wait([written], timeout=patience)
        return written.done() and written.result()

    async def async_save_unless_streaming(self, subject: Hashable) -> bool:
        """Write now, or within `STREAM_DELAY` if this subject changes all the time."""
        now = self._hass.loop.time()
        if subject not in self._changes:
            self._changes = {
                other: times
                for other, times in self._changes.items()
                if now - times[-1] < _WINDOW
            }
        times = self._changes.setdefault(subject, deque(maxlen=_BURST))
        streaming = len(times) == _BURST and now - times[0] < _WINDOW
        times.append(now)
        if not streaming:
            return await self.async_save()
        self.save_soon(STREAM_DELAY)
        return not self._retry_delay

    def _snapshot(self) -> Json:
        self._writing, self._next = self._next, None
        stored, notes = dump_state(self.state), self.state.memory
        self._unused = self._large.unused(notes)
        if files := self._large.files_of(notes):
            stored["large_notes"] = files
            for name in files:
                del stored["memory"][name]
        return stored

    def _on_written(self, error: Exception | None) -> None:
        if written := self._writing:
            self._writing = None
            written.set_result(error is None)
        if error is None:
            self._retry_delay = 0.0
            self._large.discard(self._unused)
            return
        if not self._retry_delay:
            LOGGER.error("%s: cannot save the board: %s", self._entry.title, error)
        self._retry_delay = min(self._retry_delay * 2 or _FIRST_RETRY, _LONGEST_RETRY)
        self.save_soon(self._retry_delay)

    async def async_close(self) -> None:
        """Write what is waiting, and nothing after it. Failing that, stay in use."""
        if self._next or self._writing:
            await self.async_save()
        if self._next or self._writing:
            self._hass.data.setdefault(_UNSAVED, {})[self._entry.entry_id] = self
        else:
            self._closed = True

    async def async_remove(self) -> None:
        """Delete the files."""
        self._closed = True
        if self._writing:
            await asyncio.wait([self._writing], timeout=PATIENCE)
        await self._file.async_remove()
        await self._large.async_remove()
