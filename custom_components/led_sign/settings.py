"""A config entry's data and options, as typed values."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from typing import Any, Self

from homeassistant.const import (
    CONF_ADDRESS,
    CONF_DEVICE,
    CONF_HOST,
    CONF_MAC,
    CONF_PASSWORD,
    CONF_PORT,
)

from .const import (
    CONF_BAUDRATE,
    CONF_CHARSET,
    CONF_COLORS,
    CONF_DURATION,
    CONF_FAMILY,
    CONF_HEIGHT,
    CONF_ID_CODE,
    CONF_PLACEHOLDER,
    CONF_PROGRAM_NAMES,
    CONF_QUEUE_NOTIFICATIONS,
    CONF_QUIET_END,
    CONF_QUIET_START,
    CONF_REFRESH_INTERVAL,
    CONF_RELEASE_CONNECTION,
    CONF_WIDTH,
    DEFAULT_DURATION,
    DEFAULT_PLACEHOLDER,
    DEFAULT_REFRESH_INTERVAL,
    STYLE_OPTIONS,
)
from .content.fields import STYLE_SCHEMA, validate
from .signlink.colors import Colors
from .signlink.model import ANY_ID_CODE, Connection, Panel

IDLE_RELEASE = 1.0


def connection_from(data: Mapping[str, Any], *, release: bool = False) -> Connection:
    """Return where an entry's card is."""
    return Connection(
        family=data[CONF_FAMILY],
        host=data.get(CONF_HOST),
        port=data.get(CONF_PORT),
        device=data.get(CONF_DEVICE),
        baudrate=data.get(CONF_BAUDRATE),
        address=data.get(CONF_ADDRESS),
        id_code=data.get(CONF_ID_CODE, ANY_ID_CODE),
        mac=data.get(CONF_MAC),
        password=data.get(CONF_PASSWORD, ""),
        idle_release=IDLE_RELEASE if release else None,
    )


def panel_from(data: Mapping[str, Any]) -> Panel:
    """Return an entry's panel."""
    return Panel(
        data[CONF_WIDTH],
        data[CONF_HEIGHT],
        Colors(data[CONF_COLORS]),
        data.get(CONF_CHARSET, "ascii"),
    )


@dataclass(frozen=True, slots=True)
class QuietHours:
    """A daily span of wall time, which may run past midnight."""

    start: time
    end: time

    def cover(self, now: datetime) -> bool:
        """Return whether this local moment is quiet."""
        if self.start <= self.end:
            return self.start <= now.time() < self.end
        return not self.end <= now.time() < self.start

    def next_edge(self, now: datetime) -> float:
        """Return the Unix time at which they next begin or end."""
        # On a night when the clocks change, a wall time has two readings.
        edges = (
            datetime.combine(now.date() + timedelta(days), edge, now.tzinfo)
            .replace(fold=fold)
            .timestamp()
            for days in (0, 1)
            for edge in (self.start, self.end)
            for fold in (0, 1)
        )
        return min(edge for edge in edges if edge > now.timestamp())


@dataclass(frozen=True, kw_only=True, slots=True)
class Options:
    """An entry's options, with the defaults filled in. Times are in seconds."""

    style: Mapping[str, Any]
    duration: float
    quiet_hours: QuietHours | None
    queue_notifications: bool
    refresh_interval: float
    release_connection: bool
    placeholder: str
    program_names: Mapping[int, str]

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> Self:
        """Read what the options flow stored."""
        start, end = options.get(CONF_QUIET_START), options.get(CONF_QUIET_END)
        style = {name: options[name] for name in STYLE_OPTIONS if name in options}
        names = options.get(CONF_PROGRAM_NAMES, {})
        return cls(
            style=validate(STYLE_SCHEMA, style),
            duration=options.get(CONF_DURATION, DEFAULT_DURATION),
            quiet_hours=QuietHours(time.fromisoformat(start), time.fromisoformat(end))
            if start and end
            else None,
            queue_notifications=options.get(CONF_QUEUE_NOTIFICATIONS, True),
            refresh_interval=options.get(
                CONF_REFRESH_INTERVAL, DEFAULT_REFRESH_INTERVAL
            ),
            release_connection=options.get(CONF_RELEASE_CONNECTION, False),
            placeholder=options.get(CONF_PLACEHOLDER, DEFAULT_PLACEHOLDER),
            program_names={int(number): name for number, name in names.items()},
        )
