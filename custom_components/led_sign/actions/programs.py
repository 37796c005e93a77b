"""Play, publish and restore a card's stored programs."""

from collections.abc import Awaitable, Callable
from pathlib import Path

from homeassistant.core import SupportsResponse
from homeassistant.helpers import config_validation as cv
from homeassistant.util import slugify
import probatio

from ..const import BACKUP_FOLDER
from ..content import fields
from ..content.sources import is_allowed
from ..errors import DiskError
from ..programs.fields import PROGRAM, async_program
from ..programs.names import program_numbers
from ..signlink.backup import Backup, new_backup_path, read_backup, write_backup
from ..signlink.errors import FormatError, InvalidInputError
from ..signlink.model import CardFile, KeepCopy, Progress, WriteReport
from .base import Action, Call, Response


async def _play_programs(call: Call) -> None:
    led = call.led
    choices = [program_numbers(led, name, "programs") for name in call.data["programs"]]
    numbers = [number for choice in choices for number in choice]
    await led.board.ram.async_play(
        numbers if all(choices) else (), save=call.data["save"]
    )
    await led.coordinator.async_refresh()


async def _publish_programs(call: Call) -> Response:
    programs = []
    for number, data in enumerate(call.data["programs"], 1):
        try:
            programs.append(await async_program(data, call))
        except InvalidInputError as error:
            place = f"programs.{number}.{error.field}"
            raise InvalidInputError(place, error.reason) from error
    names = [program.name.casefold() for program in programs]
    if len(set(names)) < len(names):
        raise InvalidInputError("programs", "two programs have the same name")
    return await _async_write(
        call, lambda keep, progress: call.led.sign.publish(programs, keep, progress)
    )


async def _restore_backup(call: Call) -> Response:
    sign = call.led.sign
    backup = await call.hass.async_add_executor_job(_read, call)
    if backup.family != sign.connection.family:
        raise InvalidInputError("backup", f"it is from a {backup.family} card")
    return await _async_write(
        call, lambda keep, progress: sign.restore(backup.files, keep, progress)
    )


def _folder(call: Call) -> Path:
    """Return this sign's backup folder, which keeps its name if the sign is renamed."""
    entry = call.led.coordinator.config_entry
    root = Path(call.hass.config.path(BACKUP_FOLDER))
    ending = entry.entry_id[-8:].lower()
    return next(root.glob(f"*-{ending}"), root / f"{slugify(entry.title)}-{ending}")


def _read(call: Call) -> Backup:
    folder = _folder(call)
    if name := call.data.get("backup"):
        path = (folder / name).resolve()
        if not path.is_relative_to(folder.parent.resolve()) and not is_allowed(
            call.hass, path
        ):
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
        return read_backup(path)
    except (FormatError, OSError) as error:
        raise InvalidInputError("backup", str(error)) from error


async def _async_write(
    call: Call, write: Callable[[KeepCopy, Progress], Awaitable[WriteReport]]
) -> Response:
    """Replace the stored programs, after saving a copy of what they replace."""
    led, kept, path = call.led, list[CardFile](), None

    def save() -> Path:
        target = path or new_backup_path(_folder(call))
        write_backup(target, Backup(led.sign.connection.family, kept))
        return target

    async def keep_copy(files: list[CardFile]) -> None:
        nonlocal path
        kept.extend(files)
        try:
            path = await call.hass.async_add_executor_job(save) if kept else None
        except OSError as error:
            raise DiskError(str(error)) from error

    async with led.transfer.running() as progress:
        report = await write(keep_copy, progress)
    await led.board.async_programs_replaced()
    return {
        "written": list(report.written),
        "unchanged": list(report.unchanged),
        "removed": list(report.removed),
        "backup": path and str(path),
    }


PLAY_PROGRAMS = probatio.Schema(
    {
        probatio.Optional("programs", default=list): probatio.All(
            fields.listed, [fields.trimmed]
        ),
        probatio.Optional("save", default=False): cv.boolean,
    }
)
PUBLISH_PROGRAMS = probatio.Schema(
    {
        probatio.Required("programs"): probatio.All(
            fields.listed,
            probatio.Length(min=1, max=200, msg="give 1 to 200 programs"),
            [PROGRAM],
        )
    }
)
RESTORE_BACKUP = probatio.Schema({probatio.Optional("backup"): fields.path})

ACTIONS = (
    Action("play_programs", PLAY_PROGRAMS, _play_programs),
    Action(
        "publish_programs",
        PUBLISH_PROGRAMS,
        _publish_programs,
        SupportsResponse.OPTIONAL,
    ),
    Action(
        "restore_backup",
        RESTORE_BACKUP,
        _restore_backup,
        SupportsResponse.OPTIONAL,
        admin_only=True,
    ),
)
