"""When programs play, as both schedule files and template plans say it."""

from dataclasses import dataclass
from datetime import date, datetime, time

from ..errors import check_range
from ..programs import EVERY_DAY, FIRST_YEAR, LAST_YEAR
from .binary import Reader, pack_date, pack_time, pack_weekdays, unpack_weekdays

FIRST_DAY, LAST_DAY = date(FIRST_YEAR, 1, 1), date(LAST_YEAR, 12, 31)
_EITHER = 0x80


@dataclass(frozen=True, kw_only=True, slots=True)
class Period:
    """Times of day, on some weekdays between two dates. Monday is 0."""

    first_day: date = FIRST_DAY
    last_day: date = LAST_DAY
    weekdays: frozenset[int] = EVERY_DAY
    start: time = time(0, 0)
    end: time = time(23, 59, 59)
    priority: int = 0
    weekday_or_date: bool = False
    """Either the weekday or the date will do. Only files have this."""

    def __contains__(self, now: datetime) -> bool:
        """Return whether a moment is inside."""
        days = (
            now.weekday() in self.weekdays,
            self.first_day <= now.date() <= self.last_day,
        )
        in_time = self.start <= now.time().replace(microsecond=0) <= self.end
        return in_time and (any(days) if self.weekday_or_date else all(days))

    def encode(self) -> bytes:
        """Return the fourteen bytes that files and template plans share."""
        level = check_range("priority", self.priority, 0, 15) << 4 | 1
        days = pack_weekdays(self.weekdays) | _EITHER * self.weekday_or_date
        dates = pack_date(self.first_day) + pack_date(self.last_day)
        return (
            bytes((level, days)) + dates + pack_time(self.start) + pack_time(self.end)
        )

    @classmethod
    def read(cls, reader: Reader) -> Period:
        """Read the fourteen bytes."""
        level, days = reader.take(2)
        return cls(
            first_day=reader.date(),
            last_day=reader.date(),
            start=reader.time(),
            end=reader.time(),
            weekdays=unpack_weekdays(days),
            priority=level >> 4,
            weekday_or_date=bool(days & _EITHER),
        )


@dataclass(frozen=True, slots=True)
class Rule:
    """The programs that play during a period."""

    period: Period
    programs: tuple[int, ...]
