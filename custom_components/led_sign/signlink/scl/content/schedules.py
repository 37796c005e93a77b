"""Turns a schedule into the few ranges that a playlist's timers can hold."""

from calendar import monthrange
from datetime import date, timedelta
from itertools import groupby, product

from ...errors import InvalidInputError
from ...programs import FIRST_YEAR, LAST_YEAR, Schedule
from ..formats.timers import ANY_YEAR, MAX_TIMERS, WITH_YEARS, Span, Timer

_ALL = Timer()
_FIRST_DAY, _LAST_DAY = date(FIRST_YEAR, 1, 1), date(LAST_YEAR, 12, 31)


def timers_for(
    schedule: Schedule | None, digits: int, today: date, most: int = MAX_TIMERS
) -> tuple[Timer, ...]:
    """Return timers of which one holds whenever the schedule does."""
    if schedule is None:
        return (_ALL,)
    start, end = (
        at.hour * 100 + at.minute for at in (schedule.start_time, schedule.end_time)
    )
    # The hours after midnight belong to the evening before, so they are a day late.
    overnight = schedule.end_time < schedule.start_time
    stretches = [(start, _ALL.times[1]), (0, end)] if overnight else [(start, end)]
    timers = tuple(
        Timer(*days, weekdays, times)
        for days_late, times in enumerate(stretches)
        for days, weekdays in product(
            _dates_of(schedule, timedelta(days=days_late), digits, today),
            _runs(frozenset((day + days_late) % 7 for day in schedule.weekdays)),
        )
    )
    if len(timers) > most:
        raise InvalidInputError(
            "schedule",
            f"it needs {len(timers)} timers and this controller has {most}; use"
            " whole months, or weekdays that follow each other",
        )
    return timers


def _dates_of(
    schedule: Schedule, delay: timedelta, digits: int, today: date
) -> list[tuple[Span, Span, Span]]:
    start, end = schedule.start_date, schedule.end_date
    first = start + delay if start else _FIRST_DAY
    last = min((end or _LAST_DAY) + delay, _LAST_DAY)
    if digits == WITH_YEARS or not (start or end):
        return _dates(first, last)
    _check_yearless(first, last, today)
    return [(ANY_YEAR, months, days) for _, months, days in _dates(first, last)]


def _check_yearless(first: date, last: date, today: date) -> None:
    """Refuse dates that, repeated each year, would play before their start."""

    def year_before(day: date) -> tuple[int, int, int]:
        return day.year - 1, day.month, day.day

    earlier_end = year_before(last)
    if earlier_end >= min(first, today).timetuple()[:3]:
        raise InvalidInputError(
            "schedule",
            "this controller's timers have no year: give a start date and an end date,"
            " less than a year apart and within a year from now",
        )


def _dates(first: date, last: date) -> list[tuple[Span, Span, Span]]:
    """Cover the days with parts of months, whole months and whole years."""
    pieces = []
    while first <= last:
        beyond = last + timedelta(days=1)
        years, months = (first.year, first.year), (first.month, first.month)
        days = _ALL.days
        if (first.month, first.day) == (1, 1) and beyond.year > first.year:
            years, months = (first.year, beyond.year - 1), _ALL.months
        elif first.day == 1 and beyond.replace(day=1) > first:
            months = (first.month, 12 if beyond.year > first.year else beyond.month - 1)
        elif beyond.replace(day=1) > first:
            days = (first.day, days[1])
        else:
            days = (first.day, last.day)
        pieces.append(((years[0] - FIRST_YEAR, years[1] - FIRST_YEAR), months, days))
        end_day = min(days[1], monthrange(years[1], months[1])[1])
        first = date(years[1], months[1], end_day) + timedelta(days=1)
    return pieces


def _runs(weekdays: frozenset[int]) -> list[Span]:
    runs = (
        [day + 1 for _, day in run]
        for _, run in groupby(enumerate(sorted(weekdays)), lambda at: at[1] - at[0])
    )
    return [(run[0], run[-1]) for run in runs]
