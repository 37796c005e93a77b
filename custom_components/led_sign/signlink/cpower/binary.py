"""Packing and unpacking that fail with this library's errors."""

from collections.abc import Iterable
from datetime import date, time
import struct
from typing import Any

from ..errors import FormatError, InvalidInputError, check_range
from ..programs import FIRST_YEAR, LAST_YEAR
from ..scene import Box


def pack(field: str, layout: str, *values: object) -> bytes:
    """Pack values, or refuse the named field when one does not fit."""
    try:
        return struct.pack(layout, *values)
    except struct.error as error:
        raise InvalidInputError(field, f"a value is out of range ({error})") from None


def pack_box(box: Box) -> bytes:
    """Return a rectangle as commands carry it."""
    return struct.pack(">4H", box.x, box.y, box.width, box.height)


def pack_date(day: date) -> bytes:
    """Return the year of the century, the month and the day."""
    year = check_range("year", day.year, FIRST_YEAR, LAST_YEAR) - FIRST_YEAR
    return bytes((year, day.month, day.day))


def pack_time(moment: time) -> bytes:
    """Return the hour, the minute and the second."""
    return bytes((moment.hour, moment.minute, moment.second))


def pack_weekdays(weekdays: Iterable[int]) -> int:
    """Turn days counted from Monday into bits counted from Sunday."""
    return sum({1 << (day + 1) % 7 for day in weekdays})


def unpack_weekdays(bits: int) -> frozenset[int]:
    """Turn bits counted from Sunday into days counted from Monday."""
    return frozenset(day for day in range(7) if bits >> (day + 1) % 7 & 1)


def flags(*bits: object) -> int:
    """Return a number from its bits, the lowest first."""
    return sum(1 << place for place, bit in enumerate(bits) if bit)


def until_nul(data: bytes) -> bytes:
    """Return a terminated string without its terminator."""
    return data.partition(b"\0")[0]


class Reader:
    """A cursor over bytes from a card, which are never trusted."""

    def __init__(self, data: bytes, subject: str, position: int = 0) -> None:
        """Name the `subject` as errors should."""
        self._data = data
        self._subject = subject
        self._position = position

    def error(self, problem: str) -> FormatError:
        """Return an error about this data."""
        return FormatError(f"{self._subject} {problem}")

    def expect(self, signature: bytes) -> None:
        """Refuse data that does not go on with these bytes."""
        if self.take(len(signature)) != signature:
            raise self.error("has an unknown signature or version")

    def take(self, size: int) -> bytes:
        """Return the next bytes."""
        start, self._position = self._position, self._position + size
        if self._position > len(self._data):
            raise self.error("is cut short")
        return self._data[start : self._position]

    def rest(self) -> bytes:
        """Return all that is left."""
        return self.take(max(0, len(self._data) - self._position))

    def byte(self) -> int:
        """Return the next byte."""
        return self.take(1)[0]

    def counted(self) -> tuple[int, ...]:
        """Return the bytes that follow a one-byte count."""
        return tuple(self.take(self.byte()))

    def unpack(self, layout: str) -> tuple[Any, ...]:
        """Return the next fields."""
        return struct.unpack(layout, self.take(struct.calcsize(layout)))

    def box(self, byte_order: str = ">") -> Box:
        """Return the next rectangle."""
        try:
            return Box(*self.unpack(f"{byte_order}4H"))
        except InvalidInputError:
            raise self.error("holds an impossible rectangle") from None

    def date(self) -> date:
        """Return the next year of the century, month and day."""
        year, month, day = self.take(3)
        try:
            return date(FIRST_YEAR + year, month, day)
        except ValueError:
            raise self.error("holds an impossible date") from None

    def time(self) -> time:
        """Return the next hour, minute and second."""
        hour, minute, second = self.take(3)
        try:
            return time(hour, minute, second)
        except ValueError:
            raise self.error("holds an impossible time") from None
