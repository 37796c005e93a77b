"""The .lpb file: one stored program."""

from dataclasses import dataclass, replace
from itertools import accumulate

from ...scene import Box
from ..binary import Reader, pack
from .items import ITEM_TYPES, StoredItem

_SIGNATURE = b"LP\x00\x01"
_HEAD = "<HHH2xHH4I8xHHB3x"
_HEAD_SIZE = 48
_ITEM = "<BBH11sB"
_ITEM_SIZE = 16
_NONE = 0xFFFF
_SUBJECT = "the program file"
# Items may share a resource; unchecked, a small file could unfold to gigabytes.
_MOST_SHARED_BYTES = 256 * 1024


@dataclass(frozen=True, slots=True)
class ProgramWindow:
    """A rectangle whose items take turns."""

    box: Box
    items: tuple[StoredItem, ...]
    waiting: int = 1
    """What it does until the other windows end: 0 stands, 1 loops, 2 hides."""


@dataclass(frozen=True, slots=True)
class ProgramFile:
    """A program that plays `repeat` times or for `seconds`; the other is 0."""

    width: int
    height: int
    screen: int
    windows: tuple[ProgramWindow, ...]
    repeat: int = 1
    seconds: int = 0

    def encode(self) -> bytes:
        """Return the file."""
        windows, items, table, data = (bytearray() for _ in range(4))
        resources = 0
        for number, window in enumerate(self.windows):
            box = window.box
            place = box.x, box.y, box.width, box.height
            row = number, window.waiting, *place, len(window.items), len(items)
            windows += pack("regions", "<BB5HI", *row)
            for item in window.items:
                fields, resource = item.parts()
                index = _NONE if resource is None else resources
                head = item.TYPE, item.transparency, index
                items += pack("items", _ITEM, *head, fields, item.border)
                if resource is not None:
                    table += pack("items", "<I", len(resource))[:3]
                    table += pack("items", "<BI", item.TYPE, len(data))
                    data += resource
                    resources += 1
        offsets = accumulate(map(len, (windows, items, table)), initial=_HEAD_SIZE)
        counts = len(self.windows), resources, _NONE, self.repeat, self.seconds
        screen = self.width, self.height, self.screen
        header = pack("programs", _HEAD, *counts, *offsets, *screen)
        return b"".join((_SIGNATURE, header, windows, items, table, data))

    @classmethod
    def decode(cls, data: bytes) -> ProgramFile:
        """Read the file. Older writers leave the size and the colours at 0."""
        head = Reader(data, _SUBJECT)
        head.expect(_SIGNATURE)
        count, resources, _, repeat, seconds, *rest = head.unpack(_HEAD)
        windows_at, items_at, table_at, data_at, width, height, screen = rest
        table = Reader(data, _SUBJECT, table_at)
        spans = [table.unpack("<II") for _ in range(resources)]
        budget = len(data) + _MOST_SHARED_BYTES

        def read_item(items: Reader) -> StoredItem:
            nonlocal budget
            kind, transparency, index, fields, border = items.unpack(_ITEM)
            if kind not in ITEM_TYPES:
                raise items.error(f"holds an item of the unknown type {kind}")
            if index != _NONE and index >= len(spans):
                raise items.error("names a resource that it lacks")
            size, offset = (0, 0) if index == _NONE else spans[index]
            resource = Reader(data, _SUBJECT, data_at + offset).take(size & 0xFFFFFF)
            if (budget := budget - _ITEM_SIZE - len(resource)) < 0:
                raise items.error("refers to its parts too often")
            item = ITEM_TYPES[kind].read(
                Reader(fields, _SUBJECT), Reader(resource, _SUBJECT)
            )
            return replace(item, transparency=transparency, border=border)

        rows = Reader(data, _SUBJECT, windows_at)
        windows = []
        for _ in range(count):
            (waiting,), box = rows.unpack("xB"), rows.box("<")
            length, first = rows.unpack("<HI")
            items = Reader(data, _SUBJECT, items_at + first)
            contents = tuple(read_item(items) for _ in range(length))
            windows.append(ProgramWindow(box, contents, waiting))
        return cls(width, height, screen, tuple(windows), repeat, seconds)
