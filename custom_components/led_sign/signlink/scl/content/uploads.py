"""Checks a playlist or a CONFIG.LY that a user wrote, before it goes to the card."""

from collections.abc import Iterator
import re

from ...errors import FormatError, InvalidInputError
from ..controllers import CONFIG, LAST_AGREED_EFFECT
from ..formats.config import Config
from ..formats.ini import Ini, single_bytes
from ..formats.playlist import RETURN, Area, Playlist, PlayProgram, timer_digits
from ..formats.timers import MAX_TIMERS
from ..wire.fat import tidy_name
from .regions import Encoder

_MOST_WARNINGS = 10
_STEPS = range(1, 9)
_NOT_IN_MANUAL = {
    "a comment after a value": re.compile(
        rb"(?m)^[ \t]*\w+[ \t]*=[^\r\n;]*(;|[ \t](#|//))"
    ),
    "quotes": re.compile(rb'(?m)^[ \t]*\w+[ \t]*=[^\r\n;"]*"'),
    "blanks around a key or a value": re.compile(
        rb"(?m)^[ \t]+[\w\[]|^\w+[ \t]+=|^\w+=[ \t]|^\w+=[^\r\n]*[ \t]\r?$"
    ),
    "line ends of a lone carriage return": re.compile(rb"\r(?!\n)"),
    "no-break or wide spaces": re.compile(
        rb"\xc2\xa0|\xe3\x80\x80|\xe2\x80[\x80-\x8b\xaf]"
    ),
    "zero bytes or an end-of-file mark": re.compile(rb"[\0\x1a]"),
}


def check_ly(
    name: str, data: bytes, encoder: Encoder, digits: int
) -> tuple[bytes, list[str]]:
    """Return a .LY file in an encoding that a card reads, and what else is doubtful.

    The name is tidy, and `digits` is the form of this card's timers.
    """
    converted = single_bytes(data)
    warnings = []
    if converted != data:
        warnings.append("it was converted to plain bytes without a byte-order mark")
    try:
        if name.rpartition("/")[2] == CONFIG:
            warnings += _config_faults(converted)
        else:
            warnings += _playlist_faults(converted, encoder, digits)
    except FormatError as error:
        warnings.append(f"the controller may not be able to use it: {error}")
    warnings += (
        f"it has {what}, which the controller may not read"
        for what, pattern in _NOT_IN_MANUAL.items()
        if pattern.search(converted)
    )
    if (more := len(warnings) - _MOST_WARNINGS) > 1:
        warnings[_MOST_WARNINGS:] = [f"it has {more} more faults"]
    return converted, [f"{name}: {warning}" for warning in warnings]


def _config_faults(data: bytes) -> Iterator[str]:
    config = Config(data)
    if config.startup is None:
        yield "it has no Program_Index in [Startup], so names no program to start with"
    for number, font in enumerate(config.fonts, 1):
        yield from _name_faults(font.file, f"Font{number} in [Font]")


def _playlist_faults(data: bytes, encoder: Encoder, digits: int) -> Iterator[str]:
    programs, ini = Playlist.decode(data).programs, Ini.decode(data)
    if (own := timer_digits(data)) and own != digits:
        yield f"its timers have {own} digits, and this controller likely needs {digits}"
    numbered = (n for n in ini.sections if re.fullmatch(r"program[0-9]{1,3}", n))
    numbers = sorted(int(name.removeprefix("program")) for name in numbered)
    if numbers != list(range(1, len(numbers) + 1)):
        yield "its programs are not numbered from 1 without a gap"
    for number, program in zip(numbers, programs, strict=True):
        name = f"Program{number}"
        if any(f"timer{n + 1}" not in ini.values(name) for n in range(MAX_TIMERS)):
            yield f"[{name}] does not list all eight timers, which slows the controller"
        yield from _program_faults(program, name, encoder)


def _program_faults(program: PlayProgram, name: str, encoder: Encoder) -> Iterator[str]:
    if not program.timers:
        yield f"[{name}] has no timer in use, so it never plays"
    if len(program.areas) > (most := encoder.controller.max_areas):
        yield f"[{name}] has {len(program.areas)} areas, and this controller has {most}"
    if not 1 <= program.main <= len(program.areas):
        yield f"MainScreen in [{name}] names no area"
    for index, area in enumerate(program.areas, 1):
        yield from _area_faults(area, f"[{name}_Screen{index}]", encoder)


def _area_faults(area: Area, name: str, encoder: Encoder) -> Iterator[str]:
    controller, panel = encoder.controller, encoder.panel
    left = controller.right_edge - panel.width
    across = left <= area.left <= controller.right_edge - area.width
    if not across or area.top + area.height > panel.height:
        yield (
            f"Position in {name} is not within the panel, which is"
            f" {left},0,{panel.width},{panel.height}"
        )
    for index, item in enumerate(area.items, 1):
        place = f"Item{index} in {name}"
        if item.file.upper() != RETURN:
            yield from _name_faults(item.file, place)
        if item.step not in _STEPS:
            yield f"{place} has a step that is not 1 to 8"
        if controller.is_scl2008 and item.effect > LAST_AGREED_EFFECT:
            yield f"{place} has effect {item.effect}, whose meaning differs by source"
        elif item.effect not in controller.effects.values():
            yield f"{place} has effect {item.effect}, which is not 0 to 15"


def _name_faults(file: str, place: str) -> Iterator[str]:
    try:
        tidy_name(re.sub(r"^[A-Ca-c]:", "", file))
    except InvalidInputError as error:
        yield f"{place}: {error.reason}"
    if "/" in file:
        yield f"{place} has a forward slash, and a controller takes only backslashes"
