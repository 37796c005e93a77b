"""Numbers, dates and spans of time as the home's language and country write them."""

from datetime import datetime
import math

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..signlink.scene import DateOrder

_MINUTE, _HOUR, _DAY = 60, 3600, 86400

_ORDER_BY_COUNTRY = {
    **dict.fromkeys(("US", "PH", "PR", "GU", "AS", "VI", "MP", "FM"), DateOrder.MDY),
    **dict.fromkeys(("CN", "JP", "KR", "TW", "MN", "IR", "BT"), DateOrder.YMD),
    **dict.fromkeys(("HU", "LT", "SE", "CA", "ZA"), DateOrder.YMD),
}
# Plain English says nothing of the order, so it gets the one that cannot be misread.
_YEAR_FIRST = frozenset(("en", "zh-Hans", "zh-Hant", "ja", "ko", "hu", "lt", "sv"))
_DECIMAL_POINT = frozenset(
    ("en", "zh", "ja", "ko", "th", "he", "hi", "bn", "ta", "te", "ml", "ur", "ar")
) | {"fa", "cy", "ga", "gsw"}
_POINT_COUNTRIES = frozenset(("CH", "LI", "MX"))
_SPACE_BEFORE_PERCENT = frozenset(("cs", "de", "fi", "fr", "sk", "sv"))


def _language(hass: HomeAssistant) -> str:
    return hass.config.language.partition("-")[0]


def date_order(hass: HomeAssistant) -> DateOrder:
    """Return the order of the home's country, or else that of its language."""
    if country := hass.config.country:
        return _ORDER_BY_COUNTRY.get(country, DateOrder.DMY)
    return DateOrder.YMD if hass.config.language in _YEAR_FIRST else DateOrder.DMY


def number(hass: HomeAssistant, value: float, precision: int | None) -> str:
    """Write a number. Without a precision it gets the decimals that it needs."""
    if precision is not None:
        digits = f"{value:z.{precision}f}"
    else:
        most = 3 if abs(value) >= 1 else 6
        digits = f"{value:z.{most}f}".rstrip("0").rstrip(".")
    if _language(hass) in _DECIMAL_POINT or hass.config.country in _POINT_COUNTRIES:
        return digits
    return digits.replace(".", ",")


def with_unit(hass: HomeAssistant, value: str, unit: object) -> str:
    """Put a unit, if there is one, after a value."""
    tight = unit == "°" or (
        unit == "%" and _language(hass) not in _SPACE_BEFORE_PERCENT
    )
    return f"{value}{'' if tight else ' '}{unit}" if unit else value


def moment(hass: HomeAssistant, when: datetime, *, all_day: bool = False) -> str:
    """Write a moment as briefly as it is clear today."""
    when, today, order = dt_util.as_local(when), dt_util.now().date(), date_order(hass)
    day, year = f"{when.day}/{when.month}", f"{{}}/{when.year}"
    clock = f"{when:%H:%M}"
    if order is DateOrder.MDY:
        day = f"{when.month}/{when.day}"
        clock = f"{when.hour % 12 or 12}:{when:%M} {('AM', 'PM')[when.hour // 12]}"
    elif order is DateOrder.YMD:
        day, year = f"{when:%m-%d}", f"{when.year}-{{}}"
    if when.year != today.year:
        day = year.format(day)
    if all_day:
        return day
    return clock if when.date() == today else f"{day} {clock}"


def seconds_to_midnight() -> float:
    """Return how long what `moment` wrote stays right."""
    now = dt_util.now()
    return _DAY - (now - dt_util.start_of_local_day(now)).total_seconds()


def span(seconds: float, *, rising: bool = False) -> tuple[str, float]:
    """Write a running time by its two largest units, and say when that changes."""
    whole = max(0, math.floor(seconds) if rising else math.ceil(seconds))
    if whole >= _DAY:
        words, step = f"{whole // _DAY}d {whole % _DAY // _HOUR}h", _HOUR
    elif whole >= _HOUR:
        words, step = f"{whole // _HOUR}h {whole % _HOUR // _MINUTE:02}m", _MINUTE
    else:
        words, step = f"{whole // _MINUTE}:{whole % _MINUTE:02}", 1
    shown = whole - whole % step
    if rising:
        return words, shown + step - seconds
    return words, seconds - shown + 1 if whole else math.inf
