"""Commands for variables, the zones that show them, and the stopwatches."""

from collections.abc import Mapping, Sequence
from datetime import timedelta
from itertools import pairwise
import struct

from ...errors import InvalidInputError, check_range
from ...variables import (
    TIMER_COUNT,
    VARIABLE_COUNT,
    Push,
    TimerAction,
    TimerCommand,
    Zone,
    ZoneKind,
)
from ..binary import flags, pack, pack_box
from ..codes import align_code, color_bits, font_code
from .base import SubCode, WindowCommand, ignored

AREA_SIZE = 32
MAX_ZONES = 8
ZONE_TYPES = {
    ZoneKind.TEXT: 1,
    ZoneKind.PICTURE: 2,
    ZoneKind.HINT: 6,
    ZoneKind.TIMER: 7,
}
TIMER_BITS = (0, 1, 3, 4, 5, 6, 7)
"""The bit of each timer from the first. Every edition of the manual skips bit 2."""
GAPLESS_TIMER_BITS = tuple(range(TIMER_COUNT))
"""The same, on a card where that gap is only a misprint."""

_LONGEST_VALUE = 255
_MAY_SPILL = 0x80


def _check_length(field: str, number: int, value: bytes, areas: int) -> None:
    if len(value) > (limit := min(_LONGEST_VALUE, areas * AREA_SIZE)):
        raise InvalidInputError(
            field, f"variable {number} holds {limit} bytes, not {len(value)}"
        )


def _table(values: Mapping[int, bytes], *, spill: bool = False) -> bytes:
    for number in values:
        check_range("variables", number, 1, VARIABLE_COUNT)
    for number, following in pairwise([*sorted(values), VARIABLE_COUNT + 1]):
        value = values[number]
        _check_length("variables", number, value, VARIABLE_COUNT + 1 - number)
        if len(value) > (following - number) * AREA_SIZE:
            raise InvalidInputError(
                "variables",
                f"the {len(value)} bytes of variable {number} would run into "
                f"variable {following}; each holds {AREA_SIZE}",
            )
        spill |= len(value) > AREA_SIZE
    head = bytes((len(values) | _MAY_SPILL * spill, *map(len, values.values())))
    return head + b"".join(bytes((n,)) + value for n, value in values.items())


def set_variables(
    values: Mapping[int, bytes],
    *,
    clear: bool = False,
    save: bool = False,
    spill: bool = False,
) -> WindowCommand[None]:
    """Set variables. A long value turns `spill` on, and fills the next ones too."""
    data = bytes((flags(save, clear),)) + _table(values, spill=spill)
    return WindowCommand(SubCode.VARIABLES, data, ignored, public=2)


def play_with_variables(
    program: int,
    values: Mapping[int, bytes],
    *,
    clear: bool = False,
    save_program: bool = False,
    save_values: bool = False,
) -> WindowCommand[None]:
    """Set variables and play one stored program."""
    options = flags(save_program, save_values, clear)
    head = struct.pack(">BH", options, check_range("program", program, 1, 0xFFFF))
    data = head + _table(values)
    return WindowCommand(SubCode.PLAY_WITH_VARIABLES, data, ignored, public=4)


def push_variable(push: Push, value: bytes) -> WindowCommand[None]:
    """Push the encoded value into a run of variables."""
    check_range("areas", push.areas, push.count, VARIABLE_COUNT + 1 - push.variable)
    _check_length("value", push.variable, value, push.count)
    options = flags(push.save, push.forward) | (push.count - 1) << 4
    data = bytes((options, push.areas, len(value), push.variable)) + value
    return WindowCommand(SubCode.PUSH, data, ignored, repeatable=False, public=4)


def served_by(hint: Zone, zones: Mapping[int, Zone]) -> list[int]:
    """Return the text zones that show any of a hint zone's variables, or else all."""
    texts = {n: zone for n, zone in zones.items() if zone.kind is ZoneKind.TEXT}
    sharing = [
        number
        for number, zone in texts.items()
        if zone.first <= hint.last and hint.first <= zone.last
    ]
    return sharing or list(texts)


def _zones(zones: Mapping[int, Zone]) -> bytes:
    return b"".join(_zone(zone, zones) for zone in zones.values())


def _zone(zone: Zone, zones: Mapping[int, Zone]) -> bytes:
    head = bytes((ZONE_TYPES[zone.kind], 0)) + pack_box(zone.box)
    shown = struct.pack(">BBH", zone.first, zone.last, zone.stay)
    if zone.kind is ZoneKind.PICTURE:
        return head + shown + bytes(2)
    font = color_bits(zone.color) << 4 | zone.invert << 3 | font_code(zone.size)
    if zone.kind is ZoneKind.TIMER:
        return head + struct.pack("B?4x", font, zone.hundredths)
    if zone.kind is ZoneKind.HINT:
        served = sum(1 << number - 1 for number in served_by(zone, zones))
        return head + struct.pack(">HHBx", served, zone.stay, font)
    return head + shown + bytes((font, align_code(zone.align)))


def set_zones(
    zones: Sequence[Zone], *, synchronous: bool = False, save: bool = False
) -> WindowCommand[None]:
    """Replace the zones. One byte is reserved, where the manual has two."""
    count = check_range("zones", len(zones), 0, MAX_ZONES)
    data = struct.pack("?B?x", save, count, synchronous)
    data += _zones(dict(enumerate(zones, 1)))
    return WindowCommand(SubCode.ZONES, data, ignored)


def set_zones_and_variables(
    zones: Mapping[int, Zone],
    values: Mapping[int, bytes],
    *,
    plays: int = 0,
    clear_zones: bool = False,
    save: bool = False,
) -> WindowCommand[None]:
    """Set zones by their numbers from 1, and variables. No `plays` is for ever."""
    check_range("zones", len(zones), 1, MAX_ZONES)
    numbers = bytes(check_range("zones", number, 1, MAX_ZONES) for number in zones)
    options = flags(save) | clear_zones << 4
    head = pack(
        "plays", ">h2xBB", check_range("plays", plays, 0, 0x7FFF), options, len(zones)
    )
    head += numbers + _zones(zones)
    data = head + set_variables(values, save=save).data
    return WindowCommand(SubCode.ZONES_WITH_VARIABLES, data, ignored, public=len(head))


def control_timer(
    command: TimerCommand, bits: Sequence[int] = TIMER_BITS
) -> WindowCommand[None]:
    """Set up, start or stop a stopwatch."""
    options = milliseconds = 0
    if command.action in {TimerAction.INITIALIZE, TimerAction.RESET}:
        options = flags(command.countdown is not None, command.start)
        milliseconds = (command.countdown or timedelta()) // timedelta(milliseconds=1)
    action = list(TimerAction).index(command.action) + 1
    timer = 1 << bits[command.timer - 1]
    data = struct.pack(">3BI", timer, action, options, milliseconds)
    return WindowCommand(SubCode.TIMER, data, ignored)
