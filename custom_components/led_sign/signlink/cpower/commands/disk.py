"""Commands for the files on the card."""

from dataclasses import dataclass
from datetime import datetime
import re
import struct

from ...errors import InvalidInputError, RefusedError
from ...programs import FIRST_YEAR, LAST_YEAR
from ..binary import Reader, pack_date, pack_time, until_nul
from .base import Code, Command, ignored, succeeded

BLOCK_SIZE = 512
MAX_FILE_SIZE = 1536 * 1024
SECTOR_SIZE = 4096
PAGE_ENTRIES = 4
FAILED = 0xFF

_USER_DISK = b"\x01"
_ENTRY_SIZE = 64
_CENTURY = 100
_NAME = re.compile(r"[\w!#$%&'()@^`{}~-]{1,8}(\.[\w!#$%&'()@^`{}~-]{1,3})?", re.ASCII)


@dataclass(frozen=True, slots=True)
class Entry:
    """A file as the directory has it."""

    name: str
    size: int
    checksum: int
    modified: datetime | None


def check_name(name: str) -> str:
    """Return a file name, or refuse one that the card cannot store."""
    if not _NAME.fullmatch(name):
        raise InvalidInputError(
            "name",
            f"'{name[:40]}' is not an 8.3 name: up to eight letters or digits, "
            "a dot, and up to three more",
        )
    return name


def _terminated(name: str) -> bytes:
    # Names from the card's own listing must find their way back, whatever they hold.
    if not re.fullmatch(r"[ -\xff]{1,45}", name):
        check_name(name)
    return name.encode("latin-1") + b"\0"


def _stored(reply: Reader) -> None:
    if reply.byte() != 1:
        raise RefusedError


def _closing_time(size: int) -> float:
    return (size // SECTOR_SIZE + 1) * 0.2 + 0.1


def _opening(name: str, size: int, modified: datetime) -> bytes:
    # A host whose clock is not set yet must still be able to upload.
    if not FIRST_YEAR <= modified.year <= LAST_YEAR:
        modified = modified.replace(year=FIRST_YEAR)
    stamp = pack_time(modified.time()) + pack_date(modified)
    return b"wb" + stamp + struct.pack("<xI", size) + _terminated(check_name(name))


def upload_open(name: str, size: int, modified: datetime) -> Command[None]:
    """Create a file, or empty the one of that name."""
    return Command(Code.UPLOAD_OPEN, _opening(name, size, modified), _stored)


def upload_write(block: bytes) -> Command[None]:
    """Append to the open file."""
    data = struct.pack("<H", len(block)) + block
    return Command(Code.UPLOAD_WRITE, data, _stored, repeatable=False, public=2)


def upload_close(file_sum: int, size: int) -> Command[None]:
    """Close the file, which the card refuses unless its sum is this one."""
    return Command(
        Code.UPLOAD_CLOSE,
        struct.pack("<Hx", file_sum),
        _stored,
        repeatable=False,
        extra_time=_closing_time(size),
    )


def quick_open(name: str, size: int, modified: datetime) -> Command[None]:
    """Create a file that takes numbered blocks."""
    return Command(Code.QUICK_OPEN, _opening(name, size, modified), _stored)


def quick_write(number: int, block: bytes) -> Command[None]:
    """Send a block by its number from 0. Closing tells whether it arrived."""
    data = struct.pack("<3H", len(block), number, BLOCK_SIZE) + block
    return Command(Code.QUICK_WRITE, data, ignored, public=6)


def quick_close(blocks: int) -> Command[tuple[int, ...]]:
    """Close the file, or learn the numbers of blocks that must be sent again."""

    def read(reply: Reader) -> tuple[int, ...]:
        if (bad := reply.byte()) == FAILED:
            raise RefusedError
        return reply.unpack(f"<{bad}H")

    # Here the flag is the kind of file, and the other kinds replace the firmware.
    return Command(
        Code.QUICK_CLOSE,
        struct.pack("<Hx", blocks),
        read,
        flag=0x01,
        repeatable=False,
        reply_size=80,
        extra_time=_closing_time(blocks * BLOCK_SIZE),
    )


def download_open(name: str) -> Command[tuple[int, int] | None]:
    """Open a file, for its handle and its index in the directory."""

    def read(reply: Reader) -> tuple[int, int] | None:
        handle = reply.byte()
        return None if handle == FAILED else (handle, reply.unpack("<H")[0])

    return Command(Code.DOWNLOAD_OPEN, b"rb\0" + _terminated(name), read)


def file_entry(index: int) -> Command[Entry]:
    """Ask for one entry of the directory."""

    def read(reply: Reader) -> Entry:
        reply.take(2)
        return _read_entry(reply)

    data = struct.pack("<H", index) + _USER_DISK
    return Command(Code.FILE_ENTRY, data, read, reply_size=_ENTRY_SIZE + 2)


def download_read(handle: int, size: int) -> Command[bytes]:
    """Read on in the open file."""
    return Command(
        Code.DOWNLOAD_READ,
        struct.pack("<HB", size, handle),
        lambda reply: reply.take(*reply.unpack("<H")),
        repeatable=False,
        reply_size=size + 2,
        public=2,
    )


def download_close(handle: int) -> Command[None]:
    """Close the open file. Whether it still was open does not matter."""
    return Command(Code.DOWNLOAD_CLOSE, bytes((handle,)), ignored)


def list_page(start: int) -> Command[tuple[list[Entry], int]]:
    """Ask for the entries from an index on, and for the index after them."""

    def read(reply: Reader) -> tuple[list[Entry], int]:
        count, last = reply.unpack("<xHH")
        return [_read_entry(reply) for _ in range(count)], last + 1

    data = struct.pack("<H", start) + _USER_DISK + b"\0"
    return Command(Code.LIST, data, read, reply_size=PAGE_ENTRIES * _ENTRY_SIZE + 5)


def _read_entry(reply: Reader) -> Entry:
    stem, extension, file_sum = reply.unpack("<32s12s2xH2x")
    second, minute, hour, day, month, year, size = reply.unpack("<3Bx2BH2xI")
    year += FIRST_YEAR if year < _CENTURY else 0
    try:
        modified = datetime(year, month, day, hour, minute, second)  # noqa: DTZ001 - cards have no zone
    except ValueError:
        modified = None
    name = b".".join(filter(None, (until_nul(p).strip() for p in (stem, extension))))
    return Entry(name.decode("latin-1"), size, file_sum, modified)


def remove(name: str) -> Command[None]:
    """Delete a file."""
    return Command(Code.REMOVE, _terminated(name), _stored)


def free_space() -> Command[int]:
    """Ask how many bytes are free."""

    def read(reply: Reader) -> int:
        succeeded(reply)
        low, high = reply.take(4), reply.rest()
        return int.from_bytes(low + high if len(high) == len(low) else low, "little")

    return Command(Code.FREE_SPACE, _USER_DISK, read)


def format_disk() -> Command[None]:
    """Erase every file."""
    return Command(Code.FORMAT, _USER_DISK, _stored, extra_time=2.0)
