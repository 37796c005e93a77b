"""playbill.rsf and playbill.lpt: when the playlist's programs, from 0, may play."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import time

from ...errors import check_range
from ..binary import Reader, pack, pack_weekdays, unpack_weekdays
from ..periods import FIRST_DAY, LAST_DAY, Period, Rule

__all__ = [
    "FIRST_DAY",
    "LAST_DAY",
    "RUNNING_PLAN",
    "TIME_LIMITS",
    "Period",
    "Rule",
    "RunningPlan",
    "TimeLimit",
    "decode_time_limits",
    "encode_time_limits",
]

RUNNING_PLAN = "playbill.rsf"
TIME_LIMITS = "playbill.lpt"

_PLAN_SIGNATURE = b"RS\x01\x00"
_PLAN_HEAD = ">HHH2xBB2x"
_PLAN_HEAD_SIZE = 16
_LIMITS_SIGNATURE = b"LT\x00\x01"


@dataclass(frozen=True, slots=True)
class RunningPlan:
    """The rules for a playlist of `total` programs."""

    total: int
    rules: tuple[Rule, ...]
    default: int = 0
    """What plays outside every rule. 0 is nothing."""

    def encode(self) -> bytes:
        """Return the file."""
        size = (self.total + 7) // 8
        fields = self.total, len(self.rules), _PLAN_HEAD_SIZE, self.default, size
        parts = [_PLAN_SIGNATURE, pack("programs", _PLAN_HEAD, *fields)]
        for rule in self.rules:
            mask = bytearray(size)
            for program in rule.programs:
                check_range("programs", program, 0, self.total - 1)
                mask[program // 8] |= 0x80 >> program % 8
            parts += rule.period.encode(), bytes(mask)
        return b"".join(parts)

    @classmethod
    def decode(cls, data: bytes) -> RunningPlan:
        """Read the file."""
        reader = Reader(data, RUNNING_PLAN)
        reader.expect(_PLAN_SIGNATURE)
        total, count, _, default, size = reader.unpack(_PLAN_HEAD)
        numbers = list(range(min(total, size * 8)))
        rules = []
        for _ in range(count):
            period, mask = Period.read(reader), reader.take(size)
            programs = tuple(n for n in numbers if mask[n // 8] & 0x80 >> n % 8)
            rules.append(Rule(period, programs))
        return cls(total, tuple(rules), default)


@dataclass(frozen=True, slots=True)
class TimeLimit:
    """The weekdays and the time of day, to the minute, of one program."""

    program: int
    weekdays: frozenset[int]
    start: time
    end: time


def encode_time_limits(limits: Sequence[TimeLimit]) -> bytes:
    """Return playbill.lpt, whose head is a byte longer than the manual says."""
    parts = [_LIMITS_SIGNATURE, pack("programs", "<Hx", len(limits))]
    for limit in limits:
        times = limit.start.minute, limit.start.hour, limit.end.minute, limit.end.hour
        days = pack_weekdays(limit.weekdays)
        parts.append(pack("programs", "<H5B", limit.program, days, *times))
    return b"".join(parts)


def decode_time_limits(data: bytes) -> list[TimeLimit]:
    """Read playbill.lpt."""
    reader = Reader(data, TIME_LIMITS)
    reader.expect(_LIMITS_SIGNATURE)
    limits = []
    for _ in range(*reader.unpack("<Hx")):
        program, days = reader.unpack("<HB")
        start, end = (
            Reader(reader.take(2)[::-1] + b"\0", TIME_LIMITS).time() for _ in range(2)
        )
        limits.append(TimeLimit(program, unpack_weekdays(days), start, end))
    return limits
