"""A sign's backups, in a folder of its own."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.util import slugify

from ..const import BACKUP_FOLDER
from ..content.sources import is_allowed
from ..errors import DiskError
from ..signlink.backup import (
    Backup,
    new_backup_path,
    read_backup,
    spares_for,
    write_backup,
)
from ..signlink.errors import FormatError, InvalidInputError
from ..signlink.model import CardFile
from ..signlink.publishing.copies import Spares


class Backups:
    """Writes, lists and reads them. None is ever deleted."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, family: str) -> None:
        """Touch no file yet."""
        self._hass = hass
        self._entry = entry
        self._family = family

    async def async_write(self, files: list[CardFile]) -> Path:
        """Save a whole copy, and return where it is."""

        def write() -> Path:
            path = new_backup_path(self._folder())
            write_backup(path, Backup(self._family, files, whole=True))
            return path

        try:
            return await self._hass.async_add_executor_job(write)
        except OSError as error:
            raise DiskError(str(error)) from error

    async def async_list(self) -> list[dict[str, Any]]:
        """Return the name, the time and the size of each, the newest first."""

        def read() -> list[dict[str, Any]]:
            paths = sorted(self._folder().glob("*.zip"), reverse=True)
            return [_describe(path) for path in paths if path.is_file()]

        return await self._hass.async_add_executor_job(read)

    async def async_read(self, name: str | None) -> tuple[Backup, Spares | None]:
        """Return a backup, or the newest, and those that may complete it."""
        return await self._hass.async_add_executor_job(self._read, name)

    def last_released(self) -> Sequence[CardFile]:
        """Return the files of the last backup that release 0.1 made. Blocks."""
        with suppress(FormatError, OSError):
            for path in sorted(self._folder().glob("*.zip"), reverse=True):
                if not (backup := read_backup(path)).whole:
                    return backup.files
        return ()

    def _folder(self) -> Path:
        """Return the folder, which keeps its name if the sign is renamed. Blocks."""
        root = Path(self._hass.config.path(BACKUP_FOLDER))
        ending = self._entry.entry_id[-8:].lower()
        fresh = root / f"{slugify(self._entry.title)}-{ending}"
        return next(root.glob(f"*-{ending}"), fresh)

    def _read(self, name: str | None) -> tuple[Backup, Spares | None]:
        folder = self._folder()
        if name:
            path = (folder / name).resolve()
            is_ours = path.is_relative_to(folder.parent.resolve())
            if not is_ours and not is_allowed(self._hass, path):
                raise InvalidInputError(
                    "backup", f"{name} is not in allowlist_external_dirs"
                )
        elif saved := sorted(folder.glob("*.zip")):
            path = saved[-1]
        else:
            raise InvalidInputError("backup", "none has been made of this sign")
        if not path.is_file():
            raise InvalidInputError("backup", f"there is no file {path}")
        try:
            backup = read_backup(path)
        except (FormatError, OSError) as error:
            raise InvalidInputError("backup", str(error)) from error
        if backup.family != self._family:
            raise InvalidInputError(
                "backup", f"it is from a {backup.family} controller"
            )
        return backup, spares_for(backup, path, folder)


def _describe(path: Path) -> dict[str, Any]:
    stat = path.stat()
    try:
        # A copy of the configuration folder keeps names, but not always times.
        created = datetime.strptime(f"{path.name[:15]}Z", "%Y%m%d-%H%M%S%z")
    except ValueError:
        created = datetime.fromtimestamp(stat.st_mtime, UTC)
    return {"name": path.name, "created": created.isoformat(), "size": stat.st_size}
