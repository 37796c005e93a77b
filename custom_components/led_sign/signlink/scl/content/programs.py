"""Compiles stored programs into picture files and a playlist's entries."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import cycle
import re

from ...errors import InvalidInputError, Reason, check_range
from ...programs import Program
from ...scene import Box
from ..controllers import LAST_FOLDER
from ..formats.playlist import MAX_ITEMS, Area, PlayItem, PlayProgram
from ..formats.timers import MAX_TIMERS
from .encoded import EncodedRegion
from .regions import Encoder, Job
from .schedules import timers_for
from .ways import Way

CONTENT_NAME = re.compile(r"[0-9A-F]{8}\.(XMP|TMC)")
"""A file that is named after its bytes."""

MOST_PROGRAMS = LAST_FOLDER - 1


@dataclass(frozen=True, slots=True)
class Compiled:
    """Programs by name, whose items name `files` without a folder."""

    programs: dict[str, PlayProgram]
    files: dict[str, bytes]


def compile_programs(
    programs: Sequence[Program], encoder: Encoder, timer_digits: int, today: date
) -> Compiled:
    """Draw every item, or refuse by name what the card cannot play."""
    check_range("programs", len(programs), 1, MOST_PROGRAMS)
    compiled = Compiled({}, {})
    most_timers = MAX_TIMERS if encoder.ways().allows(Way.TIMER_3) else 2
    for program in programs:
        name = program.name.strip()
        if name.casefold() in map(str.casefold, compiled.programs):
            raise InvalidInputError("name", f"two programs are called '{name}'")
        timers = timers_for(program.schedule, timer_digits, today, most_timers)
        drawn = _draw(program, encoder, today)
        areas = [encoder.area(box, _items(r, compiled.files)) for box, r in drawn]
        main = _main_area(program, [encoded_regions for _, encoded_regions in drawn])
        areas[main] = replace(areas[main], items=_one_turn(program, areas[main]))
        for area in areas:
            check_range("items", len(area.items), 1, MAX_ITEMS)
        compiled.programs[name] = PlayProgram(tuple(areas), main + 1, timers)
    return compiled


def in_folder(program: PlayProgram, folder: str) -> PlayProgram:
    """Return a program that finds its files in another folder of its drive."""

    def moved(area: Area) -> Area:
        items = (replace(item, file=f"\\{folder}\\{item.file}") for item in area.items)
        return replace(area, items=tuple(items))

    return replace(program, areas=tuple(map(moved, program.areas)))


def _draw(
    program: Program, encoder: Encoder, today: date
) -> list[tuple[Box, list[EncodedRegion]]]:
    check_range("regions", len(program.regions), 1, encoder.controller.max_areas)
    boxes = [region.box or Box.of(encoder.panel) for region in program.regions]
    drawn, ways = [], encoder.ways()
    for region, box in zip(program.regions, boxes, strict=True):
        box.check_on(encoder.panel, "regions")
        check_range("items", len(region.items), 1, MAX_ITEMS)
        limit = encoder.file_limit(box, boxes)
        encoded_regions = []
        for item in region.items:
            effect = item.motion.effect
            if effect and effect not in encoder.controller.effects:
                raise InvalidInputError(
                    "effect",
                    Reason.of(
                        "missing_effect",
                        "this controller does not have {effect}",
                        effect=effect,
                    ),
                )
            job = Job(item.content, box, item.motion, limit, ways, item.stay, today)
            encoded_regions.append(encoder.encode_region(job))
        drawn.append((box, encoded_regions))
    return drawn


def _items(
    encoded_regions: list[EncodedRegion], files: dict[str, bytes]
) -> tuple[PlayItem, ...]:
    items = []
    for encoded_region in encoded_regions:
        for clip in encoded_region.clips:
            name = f"{clip.digest[:8]}.{encoded_region.suffix}"
            if files.setdefault(name, clip.data) != clip.data:
                raise InvalidInputError("items", "two pictures need the same file name")
            items.append(encoded_region.item(name))
    return tuple(items)


def _main_area(program: Program, areas: list[list[EncodedRegion]]) -> int:
    """Pick the area whose end is the program's."""
    candidates = list(range(len(areas)))
    if program.play_time is not None:
        candidates = [n for n in candidates if not any(r.seconds for r in areas[n])]
        if not candidates:
            raise InvalidInputError(
                "play_time",
                "this controller can time only a region that neither scrolls, pages nor"
                " animates; use repeat",
            )
    return max(candidates, key=lambda n: sum(r.seconds or r.stay for r in areas[n]))


def _one_turn(program: Program, area: Area) -> tuple[PlayItem, ...]:
    """Write a turn out in full, since a playlist has no repeat count or play time."""
    if program.play_time is None:
        if len(area.items) * program.repeat > MAX_ITEMS:
            raise InvalidInputError(
                "repeat", f"with its repeats a region has over {MAX_ITEMS} items"
            )
        return area.items * program.repeat
    left = program.play_time
    if len(area.items) == 1:
        return (replace(area.items[0], stay=left),)
    items: list[PlayItem] = []
    turns = cycle(area.items)
    while left:
        if len(items) == MAX_ITEMS:
            raise InvalidInputError(
                "play_time", f"filling it takes over {MAX_ITEMS} items"
            )
        item = next(turns)
        items.append(replace(item, stay=min(item.stay, left)))
        left -= items[-1].stay
    return tuple(items)
