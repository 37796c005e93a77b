"""The files on a controller."""

from itertools import count
from pathlib import Path

from homeassistant.core import SupportsResponse
from homeassistant.helpers import config_validation as cv
from homeassistant.util import slugify
import probatio

from ..const import DOWNLOAD_FOLDER
from ..content import fields
from ..content.origins import file_name, source
from ..content.sources import is_allowed
from ..errors import DiskError
from ..signlink.backup import safe_file_name
from ..signlink.errors import InvalidInputError, RefusedError, UnsupportedError
from ..signlink.model import CardFile, KeepCopy, Progress
from ..signlink.publishing import NoCopyError
from .base import Action, Call, Response


async def _upload_file(call: Call) -> Response:
    led, origin, drive = call.led, call.data["source"], call.data.get("drive")
    name = call.data.get("name") or file_name(origin)
    led.sign.check_upload(name, 1, drive)
    data = await call.reader.async_read(origin)
    led.sign.check_upload(name, len(data), drive)
    file, warnings = await call.hass.async_add_executor_job(
        led.sign.check_file, CardFile(name, data, drive)
    )
    flash = led.programs.flash

    async def upload(keep_copy: KeepCopy, progress: Progress) -> None:
        try:
            await flash.publisher.upload(file, keep_copy, progress)
        except NoCopyError:
            try:
                # It may withhold no more than a file that this playlist plays.
                old = await led.sign.download(name, drive)
            except RefusedError, UnsupportedError:
                warnings.append(
                    f"The controller cannot hand over {name}, so no copy was saved"
                )
            else:
                await keep_copy([CardFile(name, old, drive)])
                warnings.append(f"The copy of {name} lacks the files that it plays")
            await flash.publisher.upload(file, None, progress)

    _, backup = await flash.async_write(upload)
    return {
        "name": name,
        "size": len(file.data),
        "backup": backup and str(backup),
        "warnings": warnings,
    }


async def _list_files(call: Call) -> Response:
    sign, drive = call.led.sign, call.data.get("drive")
    files = [
        {
            "name": file.name,
            "size": file.size,
            "modified": file.modified and file.modified.isoformat(),
            "folder": file.is_folder,
        }
        for file in await sign.list_files(drive)
    ]
    return {"files": files, "free_space": await sign.free_space(drive)}


async def _download_file(call: Call) -> Response:
    led, name = call.led, call.data["name"]
    if call.data.get("folder"):
        # Home Assistant serves its www folder to anyone, as pages of its own.
        await call.async_require_trust()
    folder = await call.hass.async_add_executor_job(_download_folder, call)
    async with led.transfer.running() as progress:
        data = await led.sign.download(name, call.data.get("drive"), progress)
    try:
        path = await call.hass.async_add_executor_job(_save, folder, name, data)
    except OSError as error:
        raise DiskError(str(error)) from error
    return {"path": str(path), "size": len(data)}


def _download_folder(call: Call) -> Path:
    config = call.hass.config
    if not (given := call.data.get("folder")):
        return Path(config.path(DOWNLOAD_FOLDER, slugify(call.led.coordinator.name)))
    folder = Path(config.path(given)).resolve()
    if not is_allowed(call.hass, folder):
        raise InvalidInputError("folder", f"{given} is not in allowlist_external_dirs")
    return folder


def _save(folder: Path, name: str, data: bytes) -> Path:
    """Write a new file: never over another, nor through a link that has its name."""
    folder.mkdir(parents=True, exist_ok=True)
    path = first = folder / safe_file_name(name)
    numbers = count(2)
    while path.exists(follow_symlinks=False):
        path = first.with_stem(f"{first.stem}-{next(numbers)}")
    with path.open("xb") as stream:
        stream.write(data)
    return path


async def _delete_file(call: Call) -> None:
    await call.led.programs.flash.publisher.settle()
    await call.led.sign.delete_file(call.data["name"], call.data.get("drive"))
    await call.led.programs.async_read()


async def _format_storage(call: Call) -> None:
    if not call.data["confirm"]:
        raise InvalidInputError("confirm", "this erases every file; set it to true")
    await call.led.sign.format_storage(call.data.get("drive"))
    await call.led.board.controls.async_programs_replaced()
    await call.led.programs.async_read()


_DRIVE: dict[object, object] = {probatio.Optional("drive"): fields.trimmed}
_FILE = {probatio.Required("name"): fields.trimmed, **_DRIVE}
UPLOAD_FILE = probatio.Schema(
    {
        probatio.Required("source"): probatio.All(
            source, probatio.IsTrue("it is empty")
        ),
        probatio.Optional("name"): fields.trimmed,
        **_DRIVE,
    }
)
DOWNLOAD_FILE = probatio.Schema({**_FILE, probatio.Optional("folder"): fields.path})
FORMAT_STORAGE = probatio.Schema(
    {probatio.Optional("confirm", default=False): cv.boolean, **_DRIVE}
)

ACTIONS = (
    Action(
        "upload_file",
        UPLOAD_FILE,
        _upload_file,
        SupportsResponse.OPTIONAL,
        source_field="source",
    ),
    Action("list_files", probatio.Schema(_DRIVE), _list_files, SupportsResponse.ONLY),
    Action("download_file", DOWNLOAD_FILE, _download_file, SupportsResponse.OPTIONAL),
    Action("delete_file", probatio.Schema(_FILE), _delete_file, admin_only=True),
    Action("format_storage", FORMAT_STORAGE, _format_storage, admin_only=True),
)
