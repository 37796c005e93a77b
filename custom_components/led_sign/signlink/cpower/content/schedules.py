"""Programs' schedules as rules of a running plan."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, time
from itertools import pairwise

from ...errors import InvalidInputError
from ...programs import Schedule
from ..formats.schedules import FIRST_DAY, LAST_DAY, Period, Rule, RunningPlan

_DAY = 24 * 60 * 60
_MOST_RULES = 1000


@dataclass(frozen=True, slots=True)
class _Stretch:
    """A schedule, or its part on one side of midnight."""

    program: int
    days: range
    weekdays: frozenset[int]
    seconds: range


def running_plan(schedules: Sequence[Schedule | None]) -> RunningPlan:
    """Return rules that never overlap: no source says how a card combines them."""
    stretches = [
        stretch
        for program, schedule in enumerate(schedules)
        for stretch in _stretches(program, schedule or Schedule())
    ]
    rules: list[Rule] = []
    for days in _pieces([stretch.days for stretch in stretches]):
        current = [stretch for stretch in stretches if days.start in stretch.days]
        for seconds in _pieces([stretch.seconds for stretch in current]):
            rules += _rules(
                days, seconds, [s for s in current if seconds.start in s.seconds]
            )
            if len(rules) > _MOST_RULES:
                raise InvalidInputError(
                    "schedule", f"the schedules overlap in more than {_MOST_RULES} ways"
                )
    return RunningPlan(len(schedules), tuple(rules))


def _stretches(program: int, schedule: Schedule) -> Iterator[_Stretch]:
    first = (schedule.start_date or FIRST_DAY).toordinal()
    last = (schedule.end_date or LAST_DAY).toordinal()
    start, end = (
        t.hour * 3600 + t.minute * 60 + t.second
        for t in (schedule.start_time, schedule.end_time)
    )
    overnight = end < start
    seconds = range(start, _DAY if overnight else end + 1)
    yield _Stretch(program, range(first, last + 1), schedule.weekdays, seconds)
    if overnight:
        days = range(
            first + bool(schedule.start_date), min(last + 1, LAST_DAY.toordinal()) + 1
        )
        weekdays = frozenset((day + 1) % 7 for day in schedule.weekdays)
        yield _Stretch(program, days, weekdays, range(end + 1))


def _pieces(ranges: Sequence[range]) -> list[range]:
    """Cut at every edge, so that each piece is in a range wholly or not at all."""
    edges = sorted({edge for r in ranges for edge in (r.start, r.stop)})
    return [range(*pair) for pair in pairwise(edges)]


def _rules(
    days: range, seconds: range, stretches: Sequence[_Stretch]
) -> Iterator[Rule]:
    weekdays_of: dict[tuple[int, ...], set[int]] = defaultdict(set)
    for weekday in range(7):
        if programs := {s.program for s in stretches if weekday in s.weekdays}:
            weekdays_of[tuple(sorted(programs))].add(weekday)
    start, end = (
        time(s // 3600, s // 60 % 60, s % 60) for s in (seconds[0], seconds[-1])
    )
    for playing, weekdays in weekdays_of.items():
        period = Period(
            first_day=date.fromordinal(days[0]),
            last_day=date.fromordinal(days[-1]),
            weekdays=frozenset(weekdays),
            start=start,
            end=end,
        )
        yield Rule(period, playing)
