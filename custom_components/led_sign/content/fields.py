"""Reads the fields of actions and forms as people type them."""

from collections.abc import Callable, Mapping
from datetime import date, datetime, time, timedelta
from enum import Enum
import re
from typing import Any

from homeassistant.helpers import config_validation as cv
from homeassistant.util import dt as dt_util
import probatio

from ..signlink.colors import parse_color
from ..signlink.effects import Effect, parse_effect
from ..signlink.errors import InvalidInputError, Reason
from ..signlink.scene import FASTEST, MAX_TEXT_SIZE, SLOWEST, Align, Fit, VerticalAlign

AUTOMATIC = "auto"
LONGEST_DURATION = timedelta(days=3650)
_QUOTED_LENGTH = 40
_LARGEST_NUMBER = 1e100

_UNITS = {
    "milliseconds": ("ms", "millisecond"),
    "seconds": ("s", "sec", "secs", "second"),
    "minutes": ("m", "min", "mins", "minute"),
    "hours": ("h", "hr", "hrs", "hour"),
    "days": ("d", "day"),
    "weeks": ("w", "week"),
}
_UNIT_BY_WORD = {
    word: unit for unit, words in _UNITS.items() for word in (unit, *words)
}
_AMOUNT = re.compile(r"(\d+(?:[.,]\d+)?)\s*([a-z]+)(?:[\s,]|and\b)*")
_ISO_DURATION = re.compile(r"p((?:[\d.,]+[wd])*)(?:t((?:[\d.,]+[hms])+))?")
# A thousand to some, and one to others.
_GROUPED = re.compile(r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?!\d)")
_NEXT_UNIT = {"hours": "minutes", "minutes": "seconds"}
_TIME_OF_DAY = re.compile(r"(\d\d?)(?:[:.h](\d\d)(?::(\d\d))?)?\s*(?:([ap])\.?m\.?)?")
_SPELLINGS = {"centre": "center", "initialise": "initialize", "medium": "normal"}


def validate(schema: probatio.Schema, data: Mapping[str, Any]) -> dict[str, Any]:
    """Return the fields as values, or refuse the first bad one by name."""
    try:
        return dict(schema(_without_blanks(data)))
    except probatio.Invalid as error:
        raise InvalidInputError(_path_of(error), error.error_message) from error


def errors_of(schema: probatio.Schema, data: Mapping[str, Any]) -> dict[str, str]:
    """Return what is wrong with each bad field, by its path."""
    try:
        schema(_without_blanks(data))
    except probatio.MultipleInvalid as found:
        return {_path_of(error): error.error_message for error in found.errors}
    return {}


def _path_of(error: probatio.Invalid) -> str:
    # People count regions and programs from 1.
    steps = (step + 1 if isinstance(step, int) else step for step in error.path)
    return ".".join(str(step)[:_QUOTED_LENGTH] for step in steps)


def is_blank(value: object) -> bool:
    """Return whether a value is empty, as a template gives one that it lacks."""
    if isinstance(value, str):
        return value.strip() in ("", "None", "null")
    return value is None or (isinstance(value, list | tuple) and not value)


def _without_blanks(data: Mapping[str, Any]) -> dict[str, Any]:
    """Leave out the empty fields that have a default, also in regions and the like."""

    def row(value: object) -> object:
        return _without_blanks(value) if isinstance(value, Mapping) else value

    return {
        name: [*map(row, listed(value))]
        if name in _ROWS and isinstance(value, list | Mapping)
        else value
        for name, value in data.items()
        if not (name in _HAVE_DEFAULTS and is_blank(value))
    }


def invalid(key: str, template: str, value: object, **more: object) -> probatio.Invalid:
    """Return the error for a value, which it quotes."""
    quoted = f"'{str(value)[:_QUOTED_LENGTH]}'"
    return probatio.Invalid(Reason.of(key, template, value=quoted, **more))


def parsed_by[T](parse: Callable[[Any], T]) -> Callable[[object], T]:
    """Make a validator of a library function, keeping the reason it gives."""

    def validator(value: object) -> T:
        try:
            return parse(value)
        except InvalidInputError as error:
            raise probatio.Invalid(error.reason) from error

    return validator


def text(value: object) -> str:
    """Read words. A number, or what a template turned into a list, is words too."""
    if value is None:
        raise probatio.Invalid(Reason.of("no_value", "it has no value"))
    words = str(getattr(value, "render_result", value))
    # Half of a surrogate pair cannot be stored as JSON.
    return words if words.isascii() else words.encode(errors="replace").decode()


def trimmed(value: object) -> str:
    """Read a name, without the spaces around it."""
    return text(value).strip()


def path(value: object) -> str:
    """Read the name of a file or a folder on the host."""
    if "\0" in (name := trimmed(value)):
        raise probatio.Invalid("it is not a path")
    return name


def whole_number(lowest: int, highest: int) -> Callable[[object], int]:
    """Make a validator of a number in a range; `3`, `3.0` and `"3"` are all 3."""

    def validator(value: object) -> int:
        if not (digits := re.fullmatch(r"([+-]?\d{1,12})(\.0*)?", str(value).strip())):
            raise invalid("not_a_whole_number", "{value} is not a whole number", value)
        if not lowest <= (number := int(digits[1])) <= highest:
            raise probatio.Invalid(
                Reason.of(
                    "out_of_range",
                    "{value} is not between {lowest} and {highest}",
                    value=number,
                    lowest=lowest,
                    highest=highest,
                )
            )
        return number

    return validator


def as_number(value: object) -> float | None:
    """Return a value as a finite number, or None if it is not one."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        return None
    try:
        found = float(value)
    except ValueError, OverflowError:
        return None
    return found if abs(found) < _LARGEST_NUMBER else None


def number(value: object) -> float:
    """Read a number, with a decimal point or a decimal comma."""
    typed = value
    if isinstance(value, str) and not _GROUPED.search(value):
        typed = value.replace(",", ".")
    if (found := as_number(typed)) is None:
        raise invalid("not_a_number", "{value} is not a number", value)
    return found


def one_of[E: Enum](kind: type[E]) -> Callable[[object], E]:
    """Make a validator of a member's name in any letter case."""
    members = {member.name.lower(): member for member in kind}

    def validator(value: object) -> E:
        name = re.sub(r"[\s-]+", "_", str(value).strip().lower())
        if (member := members.get(_SPELLINGS.get(name, name))) is None:
            raise invalid(
                "not_a_choice",
                "{value} is not one of {choices}",
                value,
                choices=", ".join(members),
            )
        return member

    return validator


def or_none[T](read: Callable[[object], T]) -> Callable[[object], T | None]:
    """Let a value be null. `Any` would leave cyclic garbage for each failed branch."""
    return lambda value: None if value is None else read(value)


def _or_automatic[T](read: Callable[[object], T]) -> Callable[[object], T | None]:
    def validator(value: object) -> T | None:
        automatic = value is None or str(value).strip().lower() in ("", AUTOMATIC)
        return None if automatic else read(value)

    return validator


def duration(value: object) -> timedelta:
    """Read seconds, `1:30:00`, `1h30`, `2 days`, `PT5M`, or a selector's value."""
    try:
        span = _spelled_duration(value) if isinstance(value, str) else _period(value)
    except probatio.Invalid, ArithmeticError, ValueError, KeyError:
        raise invalid(
            "not_a_duration",
            "{value} is not a duration such as 30, 0:05:00 or 10 min",
            value,
        ) from None
    if not timedelta() <= span <= LONGEST_DURATION:
        raise invalid(
            "duration_out_of_range", "{value} is not between 0 and 10 years", value
        )
    return span


def _period(value: object) -> timedelta:
    span: timedelta = cv.time_period(value)
    return span


def _spelled_duration(value: str) -> timedelta:
    rest, span, unit = value.strip().lower(), timedelta(), None
    if len(rest) > _QUOTED_LENGTH * 2 or _GROUPED.search(rest):
        raise ValueError
    if iso := _ISO_DURATION.fullmatch(rest):
        rest = iso[1] + (iso[2] or "")
    while amount := _AMOUNT.match(rest):
        unit = _UNIT_BY_WORD[amount[2]]
        span += timedelta(**{unit: float(amount[1].replace(",", "."))})
        rest = rest[amount.end() :]
    if unit is None:
        return _period(rest.replace(",", "."))
    if not rest:
        return span
    if unit in _NEXT_UNIT and re.fullmatch(r"[0-5]?\d", rest):
        return span + timedelta(**{_NEXT_UNIT[unit]: int(rest)})
    if unit in ("days", "weeks") and re.match(r"\d+:", rest):
        return span + _period(rest)
    raise ValueError


def whole_seconds(lowest: int, highest: int) -> Callable[[object], int]:
    """Make a validator of a duration that a card stores in seconds."""
    in_range = whole_number(lowest, highest)
    return lambda value: in_range(round(duration(value).total_seconds()))


def time_of_day(value: object) -> time:
    """Read `7:30`, `07:30:00`, `7.30` or `7:30 pm`."""
    if isinstance(value, time):
        return value
    # YAML reads an unquoted 7:30 as the number 450, and 7.30 as 7.3.
    if not isinstance(value, str):
        raise invalid(
            "unquoted_time",
            '{value} is not a time; put it in quotes, as in "07:30"',
            value,
        )
    if parts := _TIME_OF_DAY.fullmatch(value.strip().lower()):
        hour, minute, second = (int(part or 0) for part in parts.groups()[:3])
        if parts[4] and hour in range(1, 13):
            hour = hour % 12 + (12 if parts[4] == "p" else 0)
        if (hour, minute, second) == (24, 0, 0):
            return time(23, 59, 59)
        if hour in range(24) and minute in range(60) and second in range(60):
            return time(hour, minute, second)
    raise invalid("not_a_time", "{value} is not a time such as 07:30", value)


def day(value: object) -> date:
    """Read a date with the year first, the only order that is not ambiguous."""
    if found := dt_util.parse_date(re.sub(r"[/.]", "-", str(value).strip())):
        return found
    raise invalid("not_a_date", "{value} is not a date such as 2027-12-24", value)


def local_moment(value: object) -> datetime:
    """Read a date and time as the wall time of Home Assistant's zone."""
    try:
        moment = dt_util.parse_datetime(str(value).strip(), raise_on_error=True)
        local = dt_util.as_local(moment)
    except ValueError, OverflowError:
        raise invalid(
            "not_a_moment",
            "{value} is not a date and time such as 2027-12-24 18:00",
            value,
        ) from None
    return local.replace(tzinfo=None)


def end_time(value: object) -> datetime:
    """Read a moment that is still to come. A time of day is its next occurrence."""
    now = dt_util.now()
    if isinstance(value, str | date) and re.match(r"\s*\d{4}-", str(value)):
        try:
            end = dt_util.parse_datetime(str(value).strip(), raise_on_error=True)
        except ValueError:
            raise invalid(
                "not_a_moment",
                "{value} is not a date and time such as 2027-12-24 18:00",
                value,
            ) from None
        end = end.replace(tzinfo=end.tzinfo or now.tzinfo)
    else:
        end = datetime.combine(now.date(), time_of_day(value), now.tzinfo)
        end += timedelta(days=end <= now)
    if not timedelta() < end - now <= LONGEST_DURATION:
        raise invalid(
            "end_out_of_range", "{value} is not within the next 10 years", value
        )
    return end


def listed(value: object) -> list[Any]:
    """Read a list, one value, or values with commas between."""
    if isinstance(value, str):
        return [part.strip() for part in value.split(",") if part.strip()]
    if isinstance(value, list | tuple):
        return list(value)
    return [] if value is None else [value]


color = parsed_by(parse_color)
effect: Callable[[object], Effect | None] = _or_automatic(parsed_by(parse_effect))

STYLE_FIELDS: dict[Any, Any] = {
    probatio.Optional("color"): color,
    probatio.Optional("effect"): effect,
    probatio.Optional("speed"): whole_number(SLOWEST, FASTEST),
    probatio.Optional("align"): one_of(Align),
    probatio.Optional("valign"): one_of(VerticalAlign),
    probatio.Optional("size"): _or_automatic(whole_number(1, MAX_TEXT_SIZE)),
    probatio.Optional("font"): _or_automatic(trimmed),
    probatio.Optional("markup"): cv.boolean,
    probatio.Optional("fit"): one_of(Fit),
    probatio.Optional("dither"): cv.boolean,
}
STYLE_SCHEMA = probatio.Schema(STYLE_FIELDS)
STYLE_NAMES = tuple(str(marker) for marker in STYLE_FIELDS)
_HAVE_DEFAULTS = frozenset(STYLE_NAMES).union(
    ("x", "y", "width", "height", "icon", "image", "clock", "priority", "wake"),
    ("entity", "attribute", "bar", "min", "max", "chart", "hours", "thresholds"),
    ("above", "below", "until"),
)
_ROWS = frozenset(("regions", "items", "programs", "zones", "thresholds"))
