"""Copies of a card's files, as a zip file with a manifest. All of this blocks."""

from collections.abc import Sequence
from dataclasses import dataclass
import json
import lzma
from pathlib import Path
import re
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile
import zlib

from .errors import FormatError
from .host_files import stamped_path, writing_whole
from .model import CardFile

FORMAT_VERSION = 1
MAX_BACKUP_BYTES = 256 * 1024 * 1024
_MANIFEST = "manifest.json"
_MAX_MANIFEST_BYTES = 4 * 1024 * 1024
_DAMAGE = (
    BadZipFile,
    EOFError,
    LookupError,
    OSError,  # A damaged offset makes zipfile seek before the start.
    RuntimeError,
    TypeError,
    ValueError,
    lzma.LZMAError,
    zlib.error,
)


@dataclass(frozen=True, slots=True)
class Backup:
    """Files from one card."""

    family: str
    files: Sequence[CardFile]


def safe_file_name(name: str) -> str:
    """Return a local name for whatever a card calls a file: no folder, no dots only."""
    last = re.split(r"[/\\]", name)[-1]
    return re.sub(r"[^\w.~-]", "_", last).lstrip(".")[:64] or "_"


def new_backup_path(folder: Path) -> Path:
    """Return an unused path in the folder. Newer ones sort later."""
    return stamped_path(folder, ".zip")


def write_backup(path: Path, backup: Backup) -> None:
    """Write a backup whole or not at all, and to the disk before returning."""
    listed = []
    with writing_whole(path) as stream, ZipFile(stream, "w", ZIP_DEFLATED) as archive:
        for number, file in enumerate(backup.files):
            member = f"{number}/{safe_file_name(file.name)}"
            archive.writestr(member, file.data)
            listed.append({"name": file.name, "drive": file.drive, "member": member})
        manifest = {"version": FORMAT_VERSION, "family": backup.family, "files": listed}
        archive.writestr(_MANIFEST, json.dumps(manifest, indent=1))


def read_backup(path: Path) -> Backup:
    """Read a backup, or raise FormatError or OSError."""
    with path.open("rb") as stream:
        try:
            with ZipFile(stream) as archive:
                return _unpack(archive)
        except FormatError as error:
            raise FormatError(f"{path.name} {error}") from error
        except _DAMAGE as error:
            raise FormatError(
                f"{path.name} is not a sign's backup, or is damaged"
            ) from error


def _unpack(archive: ZipFile) -> Backup:
    with archive.open(_MANIFEST) as stream:
        manifest = json.loads(stream.read(_MAX_MANIFEST_BYTES))
    if manifest["version"] > FORMAT_VERSION:
        raise FormatError("was made by a newer release")
    listed = [(entry, archive.getinfo(entry["member"])) for entry in manifest["files"]]
    if sum(member.file_size for _, member in listed) > MAX_BACKUP_BYTES:
        raise FormatError("holds more than 256 MB")
    files = []
    for entry, member in listed:
        with archive.open(member) as stream:
            data = stream.read(member.file_size + 1)
        drive = entry["drive"]
        files.append(CardFile(str(entry["name"]), data, drive and str(drive)))
    return Backup(str(manifest["family"]), files)
