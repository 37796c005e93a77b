"""What the stored programs and the zones show at a moment."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime
from itertools import count

from PIL import Image

from ...colors import RED
from ...errors import FormatError
from ...model import Panel
from ...scene import Box
from ...variables import ZoneKind
from ..binary import Reader, flags
from ..codes import LEFTWARD, SIDEWAYS, align_code, font_code, screen_code
from ..commands.windows import ClockFace, Pen, PictureKind, Play
from ..formats import items
from ..formats.cells import ALIGN, Cell, control
from ..formats.pictures import decode_planes
from ..formats.playbill import PLAYBILL, Playbill
from ..formats.program import ProgramFile, ProgramWindow
from ..formats.schedules import (
    RUNNING_PLAN,
    TIME_LIMITS,
    RunningPlan,
    decode_time_limits,
)
from .canvas import EFFECTS, at_moment
from .disk import Disk
from .variables import Timer, Variables
from .window_content import Content, Dial, Frames, Layers, PictureData, Reading, Words

_SCROLL_SECONDS = 10


def factory_files(panel: Panel) -> dict[str, bytes]:
    """Return a playlist of a greeting, the clock and variable 1."""
    pen = Pen(font_code(16 if panel.height >= 16 else 8))  # noqa: PLR2004 - the font's size
    cells = control(ALIGN, 1), *(Cell(code, RED, pen.font) for code in b"Welcome")
    contents: tuple[items.StoredItem, ...] = (
        items.TextItem(cells, Play(stay=5), pen.font),
        items.ClockItem(0x0118, pen, 5),
        items.VariableItem(1, pen, 5),
    )
    screen = panel.width, panel.height, screen_code(panel)
    files = {
        f"{number:04}0000.lpb": ProgramFile(
            *screen, (ProgramWindow(Box.of(panel), (item,)),)
        ).encode()
        for number, item in enumerate(contents, 1)
    }
    return files | {PLAYBILL: Playbill(*screen, tuple(files)).encode()}


def _read[T](decode: Callable[[bytes], T], data: bytes | None) -> T | None:
    with suppress(FormatError):
        return decode(data or b"")
    return None


def _seconds(item: items.StoredItem) -> float:
    match item:
        case items.AnimationItem():
            return item.repeats * sum(frame.delay for frame in item.frames) / 1000
        case items.TextItem() | items.PictureItem():
            if EFFECTS.get(item.play.effect) in SIDEWAYS:
                return (item.play.stay + 1) * _SCROLL_SECONDS
            return item.play.stay * (
                max(item.pages) if isinstance(item, items.PictureItem) else 1
            )
        case _:
            return item.stay


def _round(windows: Sequence[ProgramWindow]) -> float:
    return max((sum(map(_seconds, window.items)) for window in windows), default=0)


class Player:
    """Reads the playlist and its schedules once, as a card does when it starts."""

    def __init__(self, disk: Disk, variables: Variables, panel: Panel) -> None:
        """Read the playlist."""
        self._disk = disk
        self._variables = variables
        self._screen = screen_code(panel)
        playbill = _read(Playbill.decode, disk.get(PLAYBILL))
        self.playlist = playbill.programs if playbill else ()
        self._plan = _read(RunningPlan.decode, disk.get(RUNNING_PLAN))
        self._limits = _read(decode_time_limits, disk.get(TIME_LIMITS)) or []

    def due(self, choice: Sequence[int], now: datetime) -> list[str]:
        """Return the files of the programs that may play now."""
        if choice:
            return [self.playlist[n - 1] for n in choice if 0 < n <= len(self.playlist)]
        allowed = set(range(len(self.playlist)))
        if self._plan:
            allowed &= {
                n
                for rule in self._plan.rules
                if now in rule.period
                for n in rule.programs
            }
        allowed -= {
            limit.program
            for limit in self._limits
            if now.weekday() not in limit.weekdays
            or not limit.start <= now.time() <= limit.end
        }
        return [self.playlist[number] for number in sorted(allowed)]

    def faulty(self) -> list[bool]:
        """Return for each program whether its file is missing or unreadable."""
        return [not _read(ProgramFile.decode, self._disk.get(n)) for n in self.playlist]

    def layers(
        self, choice: Sequence[int], now: datetime, seconds: float
    ) -> list[tuple[Box, Content | None, float]]:
        """Return each window's content, and how long it has shown."""
        files = (
            _read(ProgramFile.decode, self._disk.get(n)) for n in self.due(choice, now)
        )
        if not (programs := [program for program in files if program]):
            return []
        turns = [p.seconds or p.repeat * _round(p.windows) for p in programs]
        program, seconds = at_moment(programs, turns, seconds)
        layers: list[tuple[Box, Content | None, float]] = []
        for window in (window for window in program.windows if window.items):
            item, age = at_moment(
                window.items, list(map(_seconds, window.items)), seconds
            )
            with suppress(FormatError):
                layers.append(
                    (window.box, self._content(item, program.screen, now), age)
                )
        return layers

    def _content(self, item: items.StoredItem, screen: int, now: datetime) -> Content:
        match item:
            case items.TextItem():
                return Words(item.cells, play=item.play)
            case items.PictureItem() | items.AnimationItem():
                return _frames(item, screen or self._screen)
            case items.ClockItem():
                return Dial(ClockFace(*divmod(item.attributes, 256)), item.pen)
            case items.TemperatureItem():
                return Reading(item.unit, item.pen, item.caption)
            case items.CounterItem():
                span = item.moment - now if item.countdown else now - item.moment
                minutes, _ = divmod(max(0, int(span.total_seconds())), 60)
                left = b"%dd %02d:%02d" % (
                    minutes // 1440,
                    minutes // 60 % 24,
                    minutes % 60,
                )
                return Words(item.text + left, item.pen)
            case _:
                value = self._variables.values.get(item.number, b"")
                picture = PictureData(PictureKind.STORED_GIF, value)
                return picture if item.is_picture else Words(value, item.pen)

    def zones(self, seconds: float) -> Layers:
        """Return what each zone shows."""
        layers: Layers = []
        timers = count(1)  # No field says which timer a zone shows.
        for number, zone in self._variables.zones.items():
            values = self._variables.shown_in(number) or [b""]
            value, _ = at_moment(values, [zone.stay] * len(values), seconds)
            if zone.kind is ZoneKind.TIMER:
                value = b"%02d:%02d" % divmod(
                    int(self._variables.timers.get(next(timers), Timer()).seconds), 60
                )
            if zone.kind is ZoneKind.PICTURE:
                layers.append((zone.box, PictureData(PictureKind.STORED_GIF, value)))
            else:
                pen = Pen(font_code(zone.size), zone.color)
                layers.append(
                    (zone.box, Words(value, pen, align=align_code(zone.align)))
                )
        return layers


def _frames(item: items.PictureItem | items.AnimationItem, screen: int) -> Frames:
    if isinstance(item, items.AnimationItem):
        images = [
            decode_planes(Reader(f.planes, "the frame"), f.width, f.height, f.screen)
            for f in item.frames
        ]
        return Frames(images, [frame.delay / 1000 for frame in item.frames])
    planes = Reader(item.planes, "the picture")
    screen = screen & 0x70 | flags(*item.pages)
    pages = [
        decode_planes(planes, item.width, item.height, screen)
        for _ in range(max(item.pages))
    ]
    effect = EFFECTS.get(item.play.effect)
    if effect not in SIDEWAYS:
        return Frames(pages, [item.play.stay] * len(pages), item.play)
    strip = Image.new("RGB", (item.width * len(pages), item.height))
    for number, page in enumerate(pages if effect in LEFTWARD else reversed(pages)):
        strip.paste(page, (number * item.width, 0))
    return Frames([strip], [0], item.play)
