"""A card's variables, the zones that show them, and its stopwatches."""

from dataclasses import dataclass
from datetime import timedelta
from enum import StrEnum, auto
from typing import Self

from .colors import RED, Rgb
from .errors import InvalidInputError, check_range
from .scene import MAX_STAY, Align, Box

VARIABLE_COUNT = 100
TIMER_COUNT = 7
MAX_PUSH_COUNT = 16
_LONGEST_COUNTDOWN = timedelta(milliseconds=0xFFFFFFFF)


class ZoneKind(StrEnum):
    """What a zone shows."""

    TEXT = auto()
    PICTURE = auto()
    """The stored GIF that each variable names."""
    HINT = auto()
    """What follows a line break in the text zones that show its variables."""
    TIMER = auto()


@dataclass(frozen=True, slots=True)
class Zone:
    """A rectangle that shows the variables `first` to `last` over every program."""

    box: Box
    kind: ZoneKind = ZoneKind.TEXT
    first: int = 1
    last: int = 1
    stay: int = 3
    size: int = 16
    color: Rgb = RED
    invert: bool = False
    align: Align = Align.LEFT
    hundredths: bool = False

    def __post_init__(self) -> None:
        """Refuse variables that do not exist."""
        check_range("first", self.first, 1, VARIABLE_COUNT)
        check_range("last", self.last, self.first, VARIABLE_COUNT)
        check_range("stay", self.stay, 0, MAX_STAY)


@dataclass(frozen=True, slots=True)
class Push:
    """A value that enters a run of `areas` variables and moves the others along."""

    variable: int
    value: str
    areas: int
    count: int = 1
    forward: bool = False
    save: bool = False

    def __post_init__(self) -> None:
        """Refuse variables that do not exist."""
        check_range("variable", self.variable, 1, VARIABLE_COUNT)
        check_range("areas", self.areas, 1, VARIABLE_COUNT)
        check_range("count", self.count, 1, MAX_PUSH_COUNT)


class TimerAction(StrEnum):
    """What to do with a stopwatch."""

    INITIALIZE = auto()
    RESET = auto()
    START = auto()
    PAUSE = auto()
    SAVE = auto()


@dataclass(frozen=True, slots=True)
class TimerCommand:
    """An order to a stopwatch. Without `countdown` it counts up, or keeps its value."""

    timer: int
    action: TimerAction
    countdown: timedelta | None = None
    start: bool = False

    def __post_init__(self) -> None:
        """Refuse a timer or a time that the card does not have."""
        check_range("timer", self.timer, 1, TIMER_COUNT)
        if self.countdown and not timedelta() <= self.countdown <= _LONGEST_COUNTDOWN:
            raise InvalidInputError("countdown", "it must be between 0 and 49 days")

    def checked(self) -> Self:
        """Also refuse a countdown that the action would ignore, as people mean one."""
        sets_up = self.action in {TimerAction.INITIALIZE, TimerAction.RESET}
        if self.countdown and not sets_up:
            raise InvalidInputError("countdown", "only initialize and reset take one")
        return self
