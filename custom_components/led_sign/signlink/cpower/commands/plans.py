"""When the programs of template mode play: their properties, and plans 1 to 100."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, time

from ...errors import check_range
from ..binary import Reader, flags, pack, pack_date, pack_time
from ..periods import Period, Rule
from .base import SubCode, WindowCommand, ignored
from .templates import check_number, counted, selection

_MOST_PERIODS = 4


@dataclass(frozen=True, kw_only=True, slots=True)
class Properties:
    """What to change about a program; None leaves a property as it is."""

    level: int | None = None
    loops: int | None = None
    """0 hides the program."""
    minutes: int | None = None
    """How long from now it plays; 0 is without end."""
    valid: tuple[datetime, datetime] | None = None
    periods: tuple[tuple[time, time], ...] = ()


def set_properties(
    programs: Sequence[int] | None, new: Properties
) -> WindowCommand[None]:
    """Change some programs, or all for None."""
    given = (
        value is not None for value in (new.level, new.loops, new.minutes, new.valid)
    )
    periods = check_range("periods", len(new.periods), 0, _MOST_PERIODS)
    data = selection(programs) + bytes((flags(*given), periods))
    if new.level is not None:
        data += bytes((check_range("level", new.level, 1, 3),))
    if new.loops is not None:
        data += check_range("loops", new.loops, 0, 255).to_bytes(2)
    if new.minutes is not None:
        data += pack("minutes", ">H", new.minutes)
    data += b"".join(pack_date(at) + pack_time(at.time()) for at in new.valid or ())
    data += b"".join(pack_time(start) + pack_time(end) for start, end in new.periods)
    return WindowCommand(SubCode.PROGRAM_PROPERTIES, data, ignored)


def _tagged(tag: int, *values: int) -> bytes:
    return pack("tag", ">I", tag) + bytes(values)


def set_plan(number: int, rule: Rule, tag: int = 0) -> WindowCommand[None]:
    """Store a plan, whose programs count from 1."""
    head = _tagged(tag, check_number(number, "plan"))
    data = head + rule.period.encode() + counted(rule.programs)
    return WindowCommand(SubCode.SET_PLAN, data, ignored)


def delete_plans(numbers: Sequence[int] | None, tag: int = 0) -> WindowCommand[None]:
    """Delete some plans, or all for None."""
    chosen = b"\0\xff" if numbers is None else counted(numbers, "plan")
    return WindowCommand(SubCode.DELETE_PLANS, _tagged(tag) + chosen, ignored)


def list_plans(tag: int = 0) -> WindowCommand[tuple[int, ...]]:
    """Ask which plans exist."""

    def read(reply: Reader) -> tuple[int, ...]:
        reply.take(5)
        return reply.counted()

    return WindowCommand(SubCode.READ_PLAN, _tagged(tag, 0, 0), read)


def read_plan(number: int, tag: int = 0) -> WindowCommand[Rule]:
    """Ask for one plan."""

    def read(reply: Reader) -> Rule:
        reply.take(6)
        return Rule(Period.read(reply), reply.counted())

    data = _tagged(tag, 1, check_number(number, "plan"))
    return WindowCommand(SubCode.READ_PLAN, data, read)
