"""Commands about the card itself: version, clock, power, brightness and probe."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, time
import re
import struct

from ...errors import InvalidInputError, check_range
from ...model import PowerSchedule
from ...programs import FIRST_YEAR
from ..binary import Reader, pack_date, pack_time
from .base import QUERY, SET, Code, Command, ignored, selected, succeeded

HOURS = 24
MAX_BRIGHTNESS = 31
LIGHT_SENSOR = 32
MODELS = {0x12: 1200, 0x21: 2200, 0x22: 3200, 0x32: 4200, 0x33: 5200}

_TYPE_WITH_LATER_LOGIC = 0x62
_TYPES_WITH_NUMBERS_AT_3_AND_5 = {0x62, 0x72, 0x80, 0x81}
_TYPES_WITH_A_NUMBER_AT_5 = {0x10, 0x1E, 0x30, 0x50, 0x70}
_ASCII_CLIMATE_SIZE = 14
_COLDEST, _HOTTEST = -55, 125
_SATURATED = 100
_TEST_PATTERNS = ("fill", "diagonal", "grid")

type Levels = tuple[int | None, ...]
"""A brightness for each hour; None leaves that hour to the light sensor."""


@dataclass(frozen=True, slots=True)
class Version:
    """A card's type and the versions of its three programs."""

    card_type: int
    logic: str
    bios: str
    application: str


@dataclass(frozen=True, slots=True)
class Versions:
    """A newer card's two type bytes, and its numbers, which no source names."""

    card_type: int
    second_type: int
    numbers: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Climate:
    """The probe's readings; None where there is no believable one."""

    temperature: float | None = None
    humidity: int | None = None


@dataclass(frozen=True, slots=True)
class RunningState:
    """What plays now. Types 0 to 3 are: ordinary, chosen, planned and triggered."""

    play_type: int
    program_count: int
    program: int


@dataclass(frozen=True, slots=True)
class FontInfo:
    """The installed fonts. No document says how the sizes are encoded."""

    font_type: int
    ascii_sizes: int
    extended_sizes: int


def version() -> Command[Version]:
    """Ask what the card is."""

    def read(reply: Reader) -> Version:
        # One document calls the first byte reserved, so it decides nothing.
        kind, logic, *bios, later_logic, minor, major = reply.unpack("x5Bx2B")
        logic = later_logic if kind == _TYPE_WITH_LATER_LOGIC else logic
        logic_version = f"{logic >> 4}.{logic & 15}"
        return Version(kind, logic_version, f"{bios[1]}.{bios[0]}", f"{major}.{minor}")

    return Command(Code.VERSION, b"\0", read)


def long_version() -> Command[bytes]:
    """Ask for the longer version block as it comes. `versions` reads it."""
    return Command(Code.LONG_VERSION, b"\0", _undecoded, reply_size=64)


def versions() -> Command[Versions]:
    """Ask for the longer version block, whose layout depends on the card's type."""

    def read(reply: Reader) -> Versions:
        succeeded(reply)
        first, at_3, at_5, kind, second_type, *later = reply.unpack("<3H2B" + "H2x" * 5)
        if len(last := reply.rest()[:2]) == struct.calcsize("H"):
            later.append(int.from_bytes(last, "little"))
        middle = [at_5 & 0xFF, at_5 >> 8]
        if kind in _TYPES_WITH_NUMBERS_AT_3_AND_5:
            middle = [at_3, at_5]
        elif kind in _TYPES_WITH_A_NUMBER_AT_5:
            middle = [at_5]
        return Versions(kind, second_type, (first, *middle, *later))

    return Command(Code.LONG_VERSION, b"\0", read, reply_size=64)


def config(selector: int) -> Command[bytes]:
    """Ask for a part of the config block. No source names a selector or a layout."""
    data = check_range("selector", selector, 0, 0xFFFF).to_bytes(2)
    return Command(Code.CONFIG, data, Reader.rest, reply_size=200, public=2)


def echo(data: bytes = bytes(range(256))) -> Command[bytes]:
    """Have the card send bytes back."""
    check_range("data", len(data), 1, 256)
    return Command(Code.ECHO, data, Reader.rest, reply_size=len(data), public=0)


def restart() -> Command[None]:
    """Restart the whole card."""
    return Command(Code.RESTART, b"\0", succeeded, repeatable=False)


def restart_application() -> Command[None]:
    """Restart the card's player, which then reads its playlist again."""
    return Command(Code.RESTART_APPLICATION, b"APP!", succeeded, repeatable=False)


def clock() -> Command[datetime | None]:
    """Ask for the time. An impossible one reads as None."""

    def read(reply: Reader) -> datetime | None:
        second, minute, hour, day, month, year = reply.unpack("x3Bx3B")
        try:
            return datetime(FIRST_YEAR + year, month, day, hour, minute, second)  # noqa: DTZ001 - cards have no zone
        except ValueError:
            return None

    return Command(Code.CLOCK, QUERY, read)


def set_clock(now: datetime) -> Command[None]:
    """Set the time."""
    weekday = bytes((now.isoweekday() % 7,))
    fields = pack_date(now) + weekday + pack_time(now.time())
    return Command(Code.CLOCK, SET + fields[::-1], succeeded)


def power() -> Command[bool]:
    """Ask whether the screen is on."""
    return Command(Code.POWER, QUERY, lambda reply: bool(reply.unpack("xB")[0]))


def set_power(*, on: bool) -> Command[None]:
    """Switch the screen. The reply opens with the 0 of the request, not a failure."""
    return Command(Code.POWER, SET + struct.pack("?8x", on), ignored)


def power_schedule() -> Command[PowerSchedule | None]:
    """Ask for the daily on and off times. None is always on."""

    def read(reply: Reader) -> PowerSchedule | None:
        on_hour, on_minute, off_hour, off_minute = reply.unpack("x4B")
        try:
            on, off = time(on_hour, on_minute), time(off_hour, off_minute)
        except ValueError:
            return None
        return None if on == off else PowerSchedule(on, off)

    return Command(Code.POWER_SCHEDULE, QUERY, read)


def set_power_schedule(schedule: PowerSchedule | None) -> Command[None]:
    """Set the daily on and off times, to the minute."""
    on, off = (schedule.on, schedule.off) if schedule else (time(), time())
    times = struct.pack("4B2x", on.hour, on.minute, off.hour, off.minute)
    return Command(Code.POWER_SCHEDULE, SET + times, succeeded)


def brightness() -> Command[Levels]:
    """Ask for the brightness of each hour."""

    def read(reply: Reader) -> Levels:
        levels = reply.unpack(f"x{HOURS}B")
        return tuple(None if level > MAX_BRIGHTNESS else level for level in levels)

    return Command(Code.BRIGHTNESS, QUERY, read)


def set_brightness(levels: Sequence[int | None]) -> Command[None]:
    """Set the brightness of each hour."""
    if len(levels) != HOURS:
        raise InvalidInputError("levels", f"give {HOURS} levels, not {len(levels)}")
    table = bytes(
        LIGHT_SENSOR
        if level is None
        else check_range("levels", level, 0, MAX_BRIGHTNESS)
        for level in levels
    )
    return Command(Code.BRIGHTNESS, SET + table, succeeded)


def climate() -> Command[Climate]:
    """Ask for the temperature and the humidity."""
    return Command(Code.CLIMATE, b"\x03", _read_climate)


def _read_climate(reply: Reader) -> Climate:
    data = reply.take(8) + reply.rest()
    if len(data) >= _ASCII_CLIMATE_SIZE:
        celsius, fahrenheit, humidity = map(
            _number, struct.unpack("x4s4sx3s", data[:13])
        )
    else:
        celsius, fahrenheit = map(_sixteenths, struct.unpack_from(">xHH", data))
        humidity = data[6]
    # No source gives the reply without a probe, but nothing is 0 on both scales.
    if celsius is not None and (
        not data[0] & 1
        or celsius == fahrenheit == 0
        or not _COLDEST <= celsius <= _HOTTEST
    ):
        celsius = None
    if not humidity or not data[0] & 2 or not 0 < humidity <= _SATURATED:
        return Climate(celsius)
    return Climate(celsius, round(humidity))


def _sixteenths(value: int) -> float:
    return (-(value & 0x7FFF) if value & 0x8000 else value) / 16


def _number(field: bytes) -> float | None:
    digits = re.match(rb"[ \0]*([-+]?\d+(?:\.\d+)?)", field)
    return float(digits[1]) if digits else None


def running_state() -> Command[RunningState]:
    """Ask which program plays."""

    def read(reply: Reader) -> RunningState:
        succeeded(reply)
        return RunningState(*reply.unpack(">BHH"))

    return Command(Code.RUNNING_STATE, b"\x01", read)


def fonts() -> Command[FontInfo]:
    """Ask which fonts are installed."""

    def read(reply: Reader) -> FontInfo:
        selected(reply, b"\x02")
        return FontInfo(*reply.unpack(">BxHH"))

    return Command(Code.RUNNING_STATE, b"\x02", read)


def play_status() -> Command[bytes]:
    """Ask for the play status block as it comes. `watch.play_status` reads it."""
    return Command(
        Code.RUNNING_STATE, b"\x0b\x00", Reader.rest, reply_size=256, public=2
    )


def _undecoded(reply: Reader) -> bytes:
    succeeded(reply)
    return reply.rest()


def show_pattern(pattern: str | None) -> Command[None]:
    """Start a test pattern in all colours over the whole screen, or end it."""
    if pattern is None:
        return Command(Code.TEST_PATTERN, bytes(10), succeeded)
    if (name := pattern.strip().lower()) not in _TEST_PATTERNS:
        choices = ", ".join(_TEST_PATTERNS)
        raise InvalidInputError("pattern", f"'{pattern}' is not one of {choices}")
    data = struct.pack("B4xBxB2x", 0x80, 0x07, _TEST_PATTERNS.index(name))
    return Command(Code.TEST_PATTERN, data, succeeded)
