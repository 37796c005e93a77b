"""A family-neutral description of programs that a card stores and plays alone."""

from dataclasses import dataclass, field
from datetime import date, datetime, time
from enum import StrEnum, auto

from .colors import RED, Rgb
from .errors import InvalidInputError, Reason, check_range
from .scene import MAX_STAY, Box, Content, Motion

EVERY_DAY = frozenset(range(7))
FIRST_YEAR, LAST_YEAR = 2000, 2099


class Quantity(StrEnum):
    """What the card's own probe measures."""

    CELSIUS = auto()
    FAHRENHEIT = auto()
    HUMIDITY = auto()


@dataclass(frozen=True, slots=True)
class Reading:
    """The live value of the card's own probe."""

    quantity: Quantity = Quantity.CELSIUS
    caption: str = ""
    color: Rgb = RED
    size: int | None = None


@dataclass(frozen=True, slots=True)
class Variable:
    """The live value of one of the card's variables."""

    number: int
    color: Rgb = RED
    size: int | None = None


@dataclass(frozen=True, slots=True)
class Countdown:
    """The time until a moment on the card's clock, or since it."""

    moment: datetime
    count_up: bool = False
    caption: str = ""
    color: Rgb = RED
    size: int | None = None


type ItemContent = Content | Reading | Variable | Countdown


@dataclass(frozen=True, slots=True)
class Item:
    """One thing that a region shows for `stay` seconds."""

    content: ItemContent
    motion: Motion = field(default_factory=Motion)
    stay: int = 5

    def __post_init__(self) -> None:
        """Refuse a time that no card stores."""
        check_range("stay", self.stay, 0, MAX_STAY)


@dataclass(frozen=True, slots=True)
class ProgramRegion:
    """A part of the screen whose items take turns. No box is the whole panel."""

    items: tuple[Item, ...]
    box: Box | None = None

    def __post_init__(self) -> None:
        """Refuse an empty region."""
        if not self.items:
            raise InvalidInputError(
                "items", Reason.of("no_items", "a region needs at least one item")
            )


@dataclass(frozen=True, slots=True)
class Schedule:
    """When a program plays: all parts must hold. An earlier end runs past midnight."""

    start_date: date | None = None
    end_date: date | None = None
    weekdays: frozenset[int] = EVERY_DAY
    """Monday is 0, as in `date.weekday`."""
    start_time: time = time(0, 0)
    end_time: time = time(23, 59, 59)

    def __post_init__(self) -> None:
        """Refuse a schedule that never plays, or that no card stores."""
        if not self.weekdays or not self.weekdays <= EVERY_DAY:
            raise InvalidInputError(
                "weekdays",
                Reason.of("no_weekdays", "name at least one day of the week"),
            )
        for name, day in (("start_date", self.start_date), ("end_date", self.end_date)):
            if day:
                check_range(name, day.year, FIRST_YEAR, LAST_YEAR)
        if self.start_date and self.end_date and self.end_date < self.start_date:
            raise InvalidInputError(
                "end_date",
                Reason.of("ends_before_start", "it is before the start date"),
            )


@dataclass(frozen=True, slots=True)
class Program:
    """A stored program. Each turn lasts `repeat` rounds, or `play_time` seconds."""

    name: str
    regions: tuple[ProgramRegion, ...]
    repeat: int = 1
    play_time: int | None = None
    schedule: Schedule | None = None

    def __post_init__(self) -> None:
        """Refuse a program with nothing to play."""
        if not self.name.strip():
            raise InvalidInputError(
                "name", Reason.of("unnamed_program", "a program needs a name")
            )
        if not self.regions:
            raise InvalidInputError("regions", "a program needs something to show")
        check_range("repeat", self.repeat, 1, MAX_STAY)
        if self.play_time is not None:
            check_range("play_time", self.play_time, 1, MAX_STAY)
