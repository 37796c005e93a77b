"""File names, time stamps and directory entries, as on FAT16."""

from collections.abc import Iterable
from datetime import datetime
import re
import struct

from ...errors import FormatError, InvalidInputError
from ...model import FileInfo

ENTRY_SIZE = 32

_SECTOR = 512
_ENTRY = struct.Struct("<8s3sB10xHH2xI")
_FOLDER_BIT, _LABEL_BIT = 0x10, 0x08
_UNUSED_MARKS = b"\x00\xe5."
_EPOCH, _LAST_YEAR = 1980, 2107
_LONGEST_SHOWN = 40
_FOLDER = re.compile(r"FON|P[0-9]{2}")
# Above ASCII a name is in the owner's code page, and passes through byte for byte.
_CHARACTER = r"[A-Z0-9!#$%&'()@^_`{}~\x80-\xff-]"
_FILE = re.compile(rf"{_CHARACTER}{{1,8}}(\.{_CHARACTER}{{1,3}})?")


def space_for(size: int) -> int:
    """Return the least that a file takes up."""
    return -(-size // _SECTOR) * _SECTOR


def is_folder(name: str) -> bool:
    """Return whether a tidy name is one that a folder may have."""
    return bool(_FOLDER.fullmatch(name))


def folder_of(name: str) -> str:
    """Return the folder of a tidy name, which is empty for the root."""
    return name.rpartition("/")[0]


def upper(name: str) -> str:
    """Return a name in the card's letter case, which only ASCII has."""
    return re.sub(r"[a-z]+", lambda letters: letters[0].upper(), name)


def tidy_name(name: str) -> str:
    """Return a file's or a folder's name as `P00/A.XMP`, or refuse it."""
    tidy = upper(name.strip(" \t\r\n").replace("\\", "/").strip("/"))
    folder, _, file = tidy.rpartition("/")
    shown = name[:_LONGEST_SHOWN]
    if folder and not is_folder(folder):
        raise InvalidInputError(
            "name", f"'{shown}' is not in the root, in FON or in one of P00 to P99"
        )
    if not _FILE.fullmatch(file):
        raise InvalidInputError(
            "name", f"'{shown}' is not an 8.3 name such as LOGO.XMP"
        )
    return tidy


def encode_stamp(moment: datetime) -> tuple[int, int]:
    """Return a file's time and date."""
    year = min(max(moment.year, _EPOCH), _LAST_YEAR) - _EPOCH
    return (
        moment.hour << 11 | moment.minute << 5 | moment.second // 2,
        year << 9 | moment.month << 5 | moment.day,
    )


def decode_stamp(time: int, date: int) -> datetime | None:
    """Return a file's moment, or None if it is impossible."""
    return possible_moment(
        _EPOCH + (date >> 9),
        date >> 5 & 0xF,
        date & 0x1F,
        time >> 11,
        time >> 5 & 0x3F,
        (time & 0x1F) * 2,
    )


def possible_moment(
    year: int, month: int, day: int, hour: int, minute: int, second: int
) -> datetime | None:
    """Return a moment on the card's clock, or None if there is no such moment."""
    try:
        return datetime(year, month, day, hour, minute, second)  # noqa: DTZ001 - cards have no zone
    except ValueError:
        return None


def encode_entries(files: Iterable[FileInfo]) -> bytes:
    """Return one folder's directory."""
    entries = []
    for file in files:
        stem, _, suffix = file.name.rpartition("/")[2].encode("latin-1").partition(b".")
        stamp = encode_stamp(file.modified) if file.modified else (0, 0)
        attributes = _FOLDER_BIT if file.is_folder else 0
        entries.append(
            _ENTRY.pack(stem.ljust(8), suffix.ljust(3), attributes, *stamp, file.size)
        )
    return b"".join(entries)


def decode_entries(
    data: bytes, folder: str = "", drive: str | None = None
) -> list[FileInfo]:
    """Read a directory, less its deleted entries, dots, labels and long names."""
    if len(data) % ENTRY_SIZE:
        raise FormatError(f"a directory of {len(data)} bytes ends within an entry")
    files = []
    for stem, suffix, attributes, time, date, size in _ENTRY.iter_unpack(data):
        if stem[0] in _UNUSED_MARKS or attributes & _LABEL_BIT:
            continue
        parts = (part.rstrip(b" \0").decode("latin-1") for part in (stem, suffix))
        # Whatever the card reports, a name never reads as a path.
        name = ".".join(re.sub(r"[\x00-\x1f./\\:]", "_", p) for p in parts if p)
        if name:
            files.append(
                FileInfo(
                    upper(f"{folder}/{name}" if folder else name),
                    size,
                    decode_stamp(time, date),
                    drive,
                    is_folder=bool(attributes & _FOLDER_BIT),
                )
            )
    return files
