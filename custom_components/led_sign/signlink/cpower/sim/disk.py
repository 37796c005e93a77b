"""The card's flash disk. It writes as blocks arrive, so a cut leaves half a file."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from io import BytesIO
import struct

from ..binary import Reader, until_nul
from ..commands.base import Code
from ..commands.disk import FAILED, MAX_FILE_SIZE, PAGE_ENTRIES
from ..frames import checksum
from .window_content import Handler

_DONE, _REFUSED = b"\1", b"\0"
_MOST_BAD_BLOCKS = 36
_FACTORY_DATE = datetime(2024, 1, 1)  # noqa: DTZ001 - cards have no zone


@dataclass(slots=True)
class _Upload:
    name: str
    size: int
    data: bytearray = field(default_factory=bytearray)
    blocks: set[int] = field(default_factory=set)


class Disk:
    """Names keep their letter case, and match in any."""

    def __init__(
        self, files: dict[str, bytes], wrote_flash: Callable[[], None]
    ) -> None:
        """Start with these files."""
        self.capacity = 4 * 1024 * 1024
        self._files = files
        self._dates: dict[str, datetime] = {}
        self._wrote_flash = wrote_flash
        self._upload: _Upload | None = None
        self._download: BytesIO | None = None
        self.handlers: dict[int, Handler] = {
            Code.UPLOAD_OPEN: self._create,
            Code.UPLOAD_WRITE: self._append,
            Code.UPLOAD_CLOSE: self._close,
            Code.QUICK_OPEN: self._create,
            Code.QUICK_WRITE: self._place,
            Code.QUICK_CLOSE: self._close_numbered,
            Code.DOWNLOAD_OPEN: self._open,
            Code.FILE_ENTRY: self._describe,
            Code.DOWNLOAD_READ: self._read,
            Code.DOWNLOAD_CLOSE: partial(self._done_after, self.close_files),
            Code.LIST: self._list,
            Code.REMOVE: self._remove,
            Code.FREE_SPACE: lambda _: _DONE + struct.pack("<I", self._free()),
            Code.FORMAT: partial(self._done_after, self._format),
        }

    @property
    def files(self) -> dict[str, bytes]:
        """Return the files, a half-written one included."""
        if self._upload:
            self._files[self._upload.name] = bytes(self._upload.data)
        return self._files

    def get(self, name: str) -> bytes | None:
        """Return a file by its name in any letter case."""
        return self.files.get(self._spelling(name))

    def close_files(self) -> None:
        """Leave whatever is open as it stands."""
        self._files = self.files
        self._upload = self._download = None

    def _done_after(self, action: Callable[[], None], _: Reader) -> bytes:
        action()
        return _DONE

    def _spelling(self, name: str) -> str:
        return next((n for n in self._files if n.lower() == name.lower()), name)

    def _name(self, request: Reader) -> str:
        return self._spelling(until_nul(request.rest()).decode("latin-1"))

    def _free(self) -> int:
        return max(0, self.capacity - sum(map(len, self.files.values())))

    def _create(self, request: Reader) -> bytes:
        self.close_files()
        request.expect(b"wb")
        moment, day = request.time(), request.date()
        (size,), name = request.unpack("<xI"), self._name(request)
        if size > min(MAX_FILE_SIZE, self._free() + len(self._files.get(name, b""))):
            return _REFUSED
        self._files[name], self._dates[name] = b"", datetime.combine(day, moment)
        self._upload = _Upload(name, size)
        self._wrote_flash()
        return _DONE

    def _append(self, request: Reader) -> bytes:
        if not (upload := self._upload):
            return _REFUSED
        upload.data += request.take(*request.unpack("<H"))
        self._wrote_flash()
        return _DONE

    def _close(self, request: Reader) -> bytes:
        if not (upload := self._upload):
            return _REFUSED
        self.close_files()
        intact = request.unpack("<H") == (checksum(bytes(upload.data)),)
        return _DONE if intact else bytes((FAILED,))

    def _place(self, request: Reader) -> bytes:
        size, number, block_size = request.unpack("<3H")
        start = number * block_size
        if not (upload := self._upload) or start + size > upload.size:
            return _REFUSED
        upload.data += bytes(max(0, start - len(upload.data)))
        upload.data[start : start + size] = request.take(size)
        upload.blocks.add(number)
        self._wrote_flash()
        return _DONE

    def _close_numbered(self, request: Reader) -> bytes:
        if not (upload := self._upload):
            return bytes((FAILED,))
        bad = sorted(set(range(*request.unpack("<H"))) - upload.blocks)[
            :_MOST_BAD_BLOCKS
        ]
        if not bad:
            self.close_files()
        return struct.pack(f"<B{len(bad)}H", len(bad), *bad)

    def _open(self, request: Reader) -> bytes:
        self.close_files()
        request.expect(b"rb\0")
        if (name := self._name(request)) not in self._files:
            return struct.pack("<B2x", FAILED)
        self._download = BytesIO(self._files[name])
        return struct.pack("<BH", 0, list(self._files).index(name))

    def _read(self, request: Reader) -> bytes:
        block = self._download.read(*request.unpack("<H")) if self._download else b""
        return struct.pack("<H", len(block)) + block

    def _entries(self, start: int, count: int) -> list[bytes]:
        entries = []
        for name, data in list(self.files.items())[start : start + count]:
            stem, _, extension = name.encode("latin-1", "replace").partition(b".")
            at = self._dates.get(name, _FACTORY_DATE)
            stamp = at.second, at.minute, at.hour, at.day, at.month, at.year
            fields = stem, extension, checksum(data), *stamp, len(data)
            entries.append(struct.pack("<32s12s2xH2x3Bx2BH2xI", *fields))
        return entries

    def _describe(self, request: Reader) -> bytes:
        (index,) = request.unpack("<H")
        return struct.pack("<H64s", index, b"".join(self._entries(index, 1)))

    def _list(self, request: Reader) -> bytes:
        (start,) = request.unpack("<H")
        page = self._entries(start, PAGE_ENTRIES)
        last = start + max(0, len(page) - 1)
        return _DONE + struct.pack("<HH", len(page), last) + b"".join(page)

    def _remove(self, request: Reader) -> bytes:
        self.close_files()
        if self._files.pop(self._name(request), None) is None:
            return _REFUSED
        self._wrote_flash()
        return _DONE

    def _format(self) -> None:
        self.close_files()
        self._files.clear()
        self._wrote_flash()
