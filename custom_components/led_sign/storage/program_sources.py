"""The source and the pictures of the programs that were published to a sign."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, time
from functools import partial
from hashlib import sha256
import json
from pathlib import Path
from shutil import rmtree

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.storage import STORAGE_DIR, Store

from ..const import DOMAIN, LOGGER
from ..errors import DiskError
from ..signlink.host_files import writing_whole
from ..signlink.programs import Schedule
from ..signlink.scene import Region, Scene
from .board_state import DAMAGE, Json, dump_region, load_region

VERSION = 1
MOST_SETS = 20
_MOST_BACKUPS = 200


@dataclass(frozen=True, slots=True)
class Source:
    """One program, as it was given and as it came out."""

    name: str
    fields: Json
    regions: tuple[tuple[Region, ...], ...]
    """For each region of the screen, the items that take turns in it."""
    schedule: Schedule | None = None
    size: int | None = None
    """Its bytes on the controller."""

    @property
    def scenes(self) -> tuple[Scene, ...]:
        """Return the screen at each turn of its longest region."""
        return tuple(
            Scene(tuple(items[turn % len(items)] for items in self.regions))
            for turn in range(max(map(len, self.regions)))
        )


def _digest(data: bytes) -> str:
    return sha256(data).hexdigest()[:32]


class ProgramSources:
    """The latest sets, by the labels under which the driver knows them."""

    def __init__(self, hass: HomeAssistant, entry_id: str) -> None:
        """Start with none."""
        self._hass = hass
        key = f"{DOMAIN}.programs.{entry_id}"
        self._store = Store[Json](hass, VERSION, key, atomic_writes=True)
        self._folder = Path(hass.config.path(STORAGE_DIR, f"{key}.pictures"))
        self._sets: dict[str, Json] = {}
        self._backups: dict[str, list[str]] = {}
        self._read: tuple[str | None, tuple[Source, ...]] = None, ()
        self._is_readable = True

    async def async_load(self) -> None:
        """Read the store. The programs play without it, so it may fail."""
        try:
            if stored := await self._store.async_load():
                self._sets = {
                    label: {**kept, "pictures": dict(kept["pictures"])}
                    for label, kept in stored["sets"].items()
                }
                self._backups = dict(stored["backups"])
        except (HomeAssistantError, NotImplementedError) as error:
            LOGGER.error("Cannot read %s: %r", self._store.path, error)
            # It may be a newer release's, and must stay whole.
            self._store.make_read_only()
            self._is_readable = False
        except DAMAGE as error:
            LOGGER.error("%s is damaged: %r", self._store.path, error)

    def get(self, label: str | None) -> tuple[Source, ...]:
        """Return a set, which is empty if it is not kept or is damaged."""
        if label != self._read[0]:
            try:
                self._read = label, _load_set(self._sets[str(label)])
            except DAMAGE:
                return ()
        return self._read[1]

    def programs_in(self, backup: str) -> list[str]:
        """Return the programs that the controller had when a backup was made."""
        return self._backups.get(backup, [])

    async def async_picture(self, origin: str) -> bytes | None:
        """Return the picture that was last published from an origin."""
        kept = (each["pictures"].get(origin) for each in reversed(self._sets.values()))
        if not (name := next(filter(None, kept), None)):
            return None
        try:
            path = self._folder / Path(name).name
            return await self._hass.async_add_executor_job(path.read_bytes)
        except OSError:
            return None

    async def async_add(
        self, sources: Sequence[Source], pictures: Mapping[str, bytes], keep: str | None
    ) -> str:
        """Keep a set, and return its label. The oldest go, except for `keep`."""
        try:
            stored, label = await self._hass.async_add_executor_job(
                self._prepare, sources, pictures
            )
        except OSError as error:
            raise DiskError(str(error)) from error
        self._sets[label] = self._sets.pop(label, {}) | stored
        for old in [old for old in self._sets if old != keep][:-MOST_SETS]:
            del self._sets[old]
        await self._async_save()
        if self._is_readable:
            used = {
                n for kept in self._sets.values() for n in kept["pictures"].values()
            }
            await self._hass.async_add_executor_job(self._remove_all_but, used)
        return label

    async def async_note_sizes(self, label: str, sizes: Mapping[str, int]) -> None:
        """Record what each program of a set takes on the controller."""
        self._sets[label]["sizes"] = dict(sizes)
        self._read = None, ()
        await self._async_save()

    async def async_note_backup(self, backup: str, programs: list[str]) -> None:
        """Record which programs a backup brings back."""
        latest = [*self._backups.items(), (backup, programs)][-_MOST_BACKUPS:]
        self._backups = dict(latest)
        await self._async_save()

    async def async_remove(self) -> None:
        """Delete the store and the pictures."""
        await self._store.async_remove()
        remove = partial(rmtree, self._folder, ignore_errors=True)
        await self._hass.async_add_executor_job(remove)

    async def _async_save(self) -> None:
        await self._store.async_save({"sets": self._sets, "backups": self._backups})

    def _prepare(
        self, sources: Sequence[Source], pictures: Mapping[str, bytes]
    ) -> tuple[Json, str]:
        names = {origin: _digest(data) for origin, data in pictures.items()}
        for origin, name in names.items():
            if not (path := self._folder / name).exists():
                with writing_whole(path) as stream:
                    stream.write(pictures[origin])
        text = json.dumps({"programs": list(map(_dump, sources)), "pictures": names})
        return json.loads(text), _digest(text.encode())

    def _remove_all_but(self, used: set[str]) -> None:
        for path in self._folder.glob("[0-9a-f]*"):
            if path.name not in used:
                path.unlink(missing_ok=True)


def _dump(source: Source) -> Json:
    schedule = source.schedule
    return {
        "name": source.name,
        "fields": source.fields,
        "regions": [list(map(dump_region, items)) for items in source.regions],
        "schedule": schedule
        and {
            "dates": [d and str(d) for d in (schedule.start_date, schedule.end_date)],
            "weekdays": sorted(schedule.weekdays),
            "times": [str(schedule.start_time), str(schedule.end_time)],
        },
    }


def _load_schedule(stored: Json) -> Schedule:
    first, last = (day and date.fromisoformat(day) for day in stored["dates"])
    start, end = map(time.fromisoformat, stored["times"])
    return Schedule(first, last, frozenset(stored["weekdays"]), start, end)


def _load_set(stored: Json) -> tuple[Source, ...]:
    return tuple(
        Source(
            str(program["name"]),
            dict(program["fields"]),
            tuple(tuple(map(load_region, items)) for items in program["regions"]),
            program["schedule"] and _load_schedule(program["schedule"]),
            stored.get("sizes", {}).get(program["name"]),
        )
        for program in stored["programs"]
    )
