"""The days and hours to which a page or a stored program is limited."""

from calendar import Day
from datetime import datetime, timedelta
import re

import probatio

from ..signlink.programs import Schedule
from . import fields

_WEEK = len(Day)
_DAY_GROUPS = {"weekdays": "mon-fri", "weekend": "sat-sun", "weekends": "sat-sun"}


def _weekday(name: str) -> int:
    days = [day for day in Day if day.name.lower().startswith(name)]
    if len(days) != 1:
        raise probatio.Invalid(f"'{name}' is not a day such as mon or friday")
    return days[0].value


def _weekdays(value: object) -> frozenset[int]:
    days: set[int] = set()
    for part in fields.listed(value):
        name = str(part).strip().lower()
        ends = re.split(r"\s*-\s*|\s+to\s+", _DAY_GROUPS.get(name, name), maxsplit=1)
        first, last = _weekday(ends[0]), _weekday(ends[-1])
        days.update((first + n) % _WEEK for n in range((last - first) % _WEEK + 1))
    return frozenset(days)


SCHEDULE = probatio.Schema(
    {
        probatio.Optional("start_date"): fields.day,
        probatio.Optional("end_date"): fields.day,
        probatio.Optional("weekdays"): _weekdays,
        probatio.Optional("start_time"): fields.time_of_day,
        probatio.Optional("end_time"): fields.time_of_day,
    }
)
"""Gives the arguments of a `Schedule`."""


def is_due(schedule: Schedule, now: datetime) -> bool:
    """Return whether a wall time is in a schedule. A night belongs to its evening."""
    day, time = now.date(), now.time()
    start, end = schedule.start_time, schedule.end_time
    if end == Schedule().end_time:
        end = end.max
    if end <= start and time < end:
        day -= timedelta(days=1)
    elif time < start or start < end <= time:
        return False
    first, last = schedule.start_date or day, schedule.end_date or day
    return first <= day <= last and day.weekday() in schedule.weekdays
