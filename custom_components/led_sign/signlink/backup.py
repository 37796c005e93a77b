"""Copies of a card's files, as a zip file with a manifest. All of this blocks."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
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
    whole: bool = False
    """Whether it is known to hold all of its playlists' files that the card had."""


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
        if backup.whole:
            manifest["whole"] = True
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


def spares_for(
    backup: Backup, path: Path, folder: Path
) -> Iterator[Sequence[CardFile]] | None:
    """Return the other backups' files, read one by one, or None for a whole backup.

    They come from the backup's own folder and from `folder`. What a backup leaves
    out was saved when it was replaced, so the next later one comes first.
    """

    def read() -> Iterator[Sequence[CardFile]]:
        others = {*path.parent.glob("*.zip"), *folder.glob("*.zip")} - {path}
        ordered = sorted(others, key=lambda other: other.name)
        later = [other for other in ordered if other.name > path.name]
        earlier = [other for other in reversed(ordered) if other.name <= path.name]
        for other in later + earlier:
            with suppress(FormatError, OSError):
                if (spare := read_backup(other)).family == backup.family:
                    yield spare.files

    return None if backup.whole else read()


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
    return Backup(str(manifest["family"]), files, manifest.get("whole") is True)
