"""PLAYLIST.LY: programs, their areas, and the items that each area plays."""

from dataclasses import dataclass
from enum import StrEnum
import re

from ...errors import FormatError, InvalidInputError, check_range
from .ini import Ini, Line, counted_value, number, parts
from .timers import MAX_TIMERS, WITH_YEARS, WITHOUT_YEARS, Timer

MAX_PROGRAMS = 200
MAX_ITEMS = 200
RETURN = "RETURN"
"""As a system item's file: go back to the playlist that this one interrupted."""

_MAX_AREAS = 4
_ITEM_PARTS = 5
_POSITION_PARTS = 4
_PROGRAM = re.compile(r"program([0-9]{1,3})")
_AREA = re.compile(r"program[0-9]+_screen[0-9]+")
_PROGRAM_KEY = re.compile(r"timer[1-8]|mainscreen|screen")
_AREA_KEY = re.compile(r"position|itemcount|item[0-9]+")
_FILE = re.compile(r"[^\x00-\x1f,;\u0100-\U0010ffff]+")


class ItemType(StrEnum):
    """What an item's file is."""

    ANIMATION = "F"
    PICTURE = "P"
    CLOCK = "T"
    TEXT = "X"
    SYSTEM = "S"


@dataclass(frozen=True, slots=True)
class PlayItem:
    r"""A file, as `A.XMP`, `\P01\A.XMP` or `C:\P01\A.XMP`, and how it enters."""

    type: ItemType
    file: str
    effect: int = 1
    step: int = 1
    stay: int = 0

    def __post_init__(self) -> None:
        """Refuse a name that would read as playlist syntax."""
        if not _FILE.fullmatch(self.file):
            raise InvalidInputError("name", "a playlist cannot hold this file name")


@dataclass(frozen=True, slots=True)
class Area:
    """A rectangle in the card's own coordinates, whose items take turns."""

    left: int
    top: int
    width: int
    height: int
    items: tuple[PlayItem, ...]
    extras: tuple[str, ...] = ()
    """Lines that we do not know, kept for a rewrite. Likewise below."""


@dataclass(frozen=True, slots=True)
class PlayProgram:
    """Areas that play together until the main one, counted from 1, has finished."""

    areas: tuple[Area, ...]
    main: int = 1
    timers: tuple[Timer, ...] = (Timer(),)
    extras: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Playlist:
    """A file."""

    programs: tuple[PlayProgram, ...]
    timer_digits: int = WITH_YEARS
    newline: str = "\r\n"
    extras: tuple[tuple[str, tuple[str, ...]], ...] = ()

    def encode(self) -> bytes:
        """Return the file's bytes."""
        check_range("programs", len(self.programs), 1, MAX_PROGRAMS)
        ini = Ini(newline=self.newline)
        for index, program in enumerate(self.programs, 1):
            _add(ini, f"Program{index}", *self._program_lines(program))
            for place, area in enumerate(program.areas, 1):
                _add(ini, f"Program{index}_Screen{place}", *_area_lines(area))
        for name, lines in self.extras:
            _add(ini, name, *lines)
        return ini.encode()

    def _program_lines(self, program: PlayProgram) -> list[str]:
        check_range("schedule", len(program.timers), 0, MAX_TIMERS)
        timers = [timer.encode(self.timer_digits) for timer in program.timers]
        # A card searches for a long time unless all eight are listed.
        timers += ["0" * self.timer_digits] * (MAX_TIMERS - len(timers))
        return [
            *(f"Timer{index}={timer}" for index, timer in enumerate(timers, 1)),
            f"MainScreen={program.main}",
            f"Screen={len(program.areas)}",
            *program.extras,
        ]

    @classmethod
    def decode(cls, data: bytes) -> Playlist:
        """Read a file, also one edited by hand."""
        ini = Ini.decode(data)
        digits = _timer_digits(ini) or WITH_YEARS
        numbered = sorted(
            (int(match[1]), name)
            for name in ini.sections
            if (match := _PROGRAM.fullmatch(name))
        )
        if not 0 < len(numbered) <= MAX_PROGRAMS:
            raise FormatError(
                f"the file has {len(numbered)} sections such as [Program1], and a"
                f" playlist has 1 to {MAX_PROGRAMS}"
            )
        programs = tuple(_take_program(ini, f"Program{n[7:]}") for _, n in numbered)
        extras = tuple(
            (section.name, lines)
            for name, section in ini.sections.items()
            if (lines := _unknown(section.lines)) and not _AREA.fullmatch(name)
        )
        return cls(programs, digits, ini.newline, extras)


def timer_digits(data: bytes) -> int | None:
    """Return the form of the timers in the start of a playlist, if it shows one."""
    return _timer_digits(Ini.decode(data))


def _timer_digits(ini: Ini) -> int | None:
    lengths = (
        len(line.value)
        for section in ini.sections.values()
        for line in section.lines
        if line.key.startswith("timer")
    )
    return next((n for n in lengths if n in {WITH_YEARS, WITHOUT_YEARS}), None)


def _add(ini: Ini, name: str, *lines: str) -> None:
    ini.section(name).lines += map(Line, lines)


def _area_lines(area: Area) -> list[str]:
    return [
        f"Position={area.left},{area.top},{area.width},{area.height}",
        f"ItemCount={check_range('items', len(area.items), 0, MAX_ITEMS)}",
        *(
            f"Item{index}={item.type},{item.file},{item.effect},{item.step},{item.stay}"
            for index, item in enumerate(area.items, 1)
        ),
        *area.extras,
    ]


def _unknown(
    lines: list[Line], known: re.Pattern[str] | None = None
) -> tuple[str, ...]:
    return tuple(
        line.text
        for line in lines
        if line.text.strip() and not (known and known.fullmatch(line.key))
    )


def _take(
    ini: Ini, name: str, known: re.Pattern[str]
) -> tuple[dict[str, str], tuple[str, ...]]:
    """Remove a section, and return its values and its unknown lines."""
    if not (section := ini.sections.pop(name.lower(), None)):
        raise FormatError(f"[{name}] is missing")
    return section.values(), _unknown(section.lines, known)


def _count(values: dict[str, str], key: str, name: str, most: int) -> int:
    count = number(values.get(key.lower()), f"{key} in [{name}]")
    if count > most:
        raise FormatError(f"{key} in [{name}] is over {most}")
    return count


def _take_program(ini: Ini, name: str) -> PlayProgram:
    values, extras = _take(ini, name, _PROGRAM_KEY)
    timers = (
        Timer.decode(values.get(f"timer{index}", ""), f"Timer{index} in [{name}]")
        for index in range(1, MAX_TIMERS + 1)
    )
    areas = range(1, _count(values, "Screen", name, _MAX_AREAS) + 1)
    return PlayProgram(
        tuple(_take_area(ini, f"{name}_Screen{index}") for index in areas),
        number(values.get("mainscreen", "1"), f"MainScreen in [{name}]"),
        tuple(filter(None, timers)),
        extras,
    )


def _take_area(ini: Ini, name: str) -> Area:
    values, extras = _take(ini, name, _AREA_KEY)
    position = parts(values.get("position", ""))
    if len(position) != _POSITION_PARTS:
        raise FormatError(f"Position in [{name}] is not left,top,width,height")
    left, top, width, height = (number(p, f"Position in [{name}]") for p in position)
    count = _count(values, "ItemCount", name, MAX_ITEMS)
    keys = [f"Item{index}" for index in range(1, count + 1)]
    items = tuple(
        _read_item(counted_value(values, key, "ItemCount", name), f"{key} in [{name}]")
        for key in keys
    )
    return Area(left, top, width, height, items, extras)


def _read_item(value: str, place: str) -> PlayItem:
    fields = parts(value)
    kind = fields[0].upper()
    whole = len(fields) == _ITEM_PARTS and _FILE.fullmatch(fields[1])
    if not whole or kind not in ItemType:
        raise FormatError(f"{place} is not type,file,effect,step,stay")
    effect, step, stay = (number(field, place) for field in fields[2:])
    return PlayItem(ItemType(kind), fields[1], effect, step, stay)
