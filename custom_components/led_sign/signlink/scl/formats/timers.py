"""A playlist's timers, which say when a program may play."""

from dataclasses import dataclass
from datetime import datetime
import re

from ...errors import FormatError

MAX_TIMERS = 8
WITH_YEARS, WITHOUT_YEARS = 24, 20

type Span = tuple[int, int]

ANY_YEAR: Span = (0, 99)


@dataclass(frozen=True, slots=True)
class Timer:
    """Ranges that must all hold. Monday is 1, and 09:30 is 930."""

    years: Span = ANY_YEAR
    months: Span = (1, 12)
    days: Span = (1, 31)
    weekdays: Span = (1, 7)
    times: Span = (0, 2359)

    def holds(self, now: datetime) -> bool:
        """Return whether a program may play at this moment."""
        checks = (
            (self.years, now.year % 100),
            (self.months, now.month),
            (self.days, now.day),
            (self.weekdays, now.isoweekday()),
            (self.times, now.hour * 100 + now.minute),
        )
        return all(first <= value <= last for (first, last), value in checks)

    def encode(self, digits: int) -> str:
        """Return 24 digits, or 20 without the years."""
        pairs = (*self.years, *self.months, *self.days, *self.weekdays)
        text = "".join(f"{value:02}" for value in pairs)
        return f"{text}{self.times[0]:04}{self.times[1]:04}"[-digits:]

    @classmethod
    def decode(cls, text: str, place: str) -> Timer | None:
        """Read either form, or return None for an unused timer."""
        if not text.strip("0"):
            return None
        if not re.fullmatch(r"([0-9]{4})?[0-9]{20}", text):
            raise FormatError(f"{place} does not have 20 or 24 digits")
        text = text if len(text) == WITH_YEARS else f"0099{text}"
        years, months, days, weekdays = (
            (int(text[at : at + 2]), int(text[at + 2 : at + 4])) for at in (0, 4, 8, 12)
        )
        return cls(years, months, days, weekdays, (int(text[16:20]), int(text[20:])))
