"""Template mode: one layout, programs that fill it, and their plans."""

from collections.abc import Callable
from dataclasses import dataclass, field
import struct

from ...scene import Box
from ..binary import Reader, until_nul
from ..codes import bits_color
from ..commands.base import SubCode
from ..commands.templates import FORMAT_FOLLOWS, MAX_PROGRAMS, WindowKind
from ..commands.windows import ClockFace, Pen, Play
from ..formats.schedules import Period, Rule
from .window_content import (
    Content,
    Dial,
    Handler,
    Layers,
    PictureData,
    Reading,
    RefusalError,
    Words,
)

_NO_TEMPLATE, _UNKNOWN_QUERY, _BAD_PROGRAM, _BAD_WINDOW = 0x01, 0x10, 0x11, 0x12
_OFF_SCREEN, _NOT_IN_MODE = 0x13, 0x80


@dataclass(slots=True)
class TemplateProgram:
    """A program's tag and windows, and its properties as they were last sent."""

    tag: bytes
    windows: Layers = field(default_factory=list)
    properties: bytes = b""


def _words(
    kind: int, data: bytes, font: int, color: int, play: Play, align: int
) -> Words:
    if kind & 0x0F:
        return Words(data[1:], None, play, align)
    return Words(until_nul(data), Pen(font, bits_color(color)), play, align)


def _content(window: bytes, kind: int = 0, data: bytes = b"") -> Content | None:
    """Return what a window with these eight bytes of properties shows."""
    match window[0]:
        case WindowKind.TEXT:
            effect, font, color, speed, stay, align = struct.unpack(">x4BHB", window)
            return _words(kind, data, font, color, Play(effect, speed, stay), align)
        case WindowKind.CLOCK:
            return Dial(
                ClockFace(window[6], window[7]), Pen(window[1], bits_color(window[2]))
            )
        case WindowKind.TEMPERATURE:
            return Reading(window[5], Pen(window[1], bits_color(window[2])))
        case WindowKind.PICTURE if data:
            return PictureData(kind, data, Play(*struct.unpack(">xBBH3x", window)))
    return None


class Templates:
    """All of it is in flash but the mode."""

    def __init__(self, wrote_flash: Callable[[], None]) -> None:
        """Start without a template."""
        self.active = self._saved_active = False
        self.programs: dict[int, TemplateProgram] = {}
        self.plans: dict[int, Rule] = {}
        self._wrote_flash = wrote_flash
        self._geometry = self._defaults = b""
        self._windows: list[tuple[Box, bytes]] = []
        self.handlers: dict[int, Handler] = {
            SubCode.TEMPLATE: self._define,
            SubCode.TEMPLATE_MODE: self._set_mode,
            SubCode.TEMPLATE_STATUS: self._status,
            SubCode.DELETE_PROGRAMS: self._delete_programs,
            SubCode.PROGRAM_TEXT: lambda request: self._fill(request, self._text),
            SubCode.PROGRAM_PICTURE: lambda request: self._fill(request, self._picture),
            SubCode.PROGRAM_INSTRUMENT: lambda request: self._fill(
                request, self._instrument
            ),
            SubCode.STANDALONE_PROGRAM: self._standalone,
            SubCode.PROGRAM_INFO: self._program_info,
            SubCode.PROGRAM_PROPERTIES: self._set_properties,
            SubCode.SET_PLAN: self._set_plan,
            SubCode.DELETE_PLANS: self._delete_plans,
            SubCode.READ_PLAN: self._read_plan,
        }

    def boot(self) -> None:
        """Start from flash."""
        self.active = self._saved_active

    def _change(self) -> None:
        if not self.active:
            raise RefusalError(_NOT_IN_MODE)
        self._wrote_flash()

    def _define(self, request: Reader) -> None:
        geometry, options, defaults = request.unpack("6sB16s")
        self._windows = [(request.box(), request.take(8)) for _ in range(geometry[5])]
        self._geometry, self._defaults = geometry, defaults
        self.active |= bool(options & 1)
        self._wrote_flash()

    def _set_mode(self, request: Reader) -> None:
        options = request.byte()
        if options & 1 and not self._windows:
            raise RefusalError(_NO_TEMPLATE)
        self.active = bool(options & 1)
        if options & 0x10:
            self._saved_active = self.active
            self._wrote_flash()

    def _status(self, request: Reader) -> bytes:
        options = request.byte()
        geometry = self._geometry if options & 2 else b""
        return bytes((options, self.active, bool(self._windows))) + geometry

    def _selected(self, request: Reader) -> list[int]:
        self._change()
        numbers = request.counted() if request.byte() & 1 else self.programs
        return [number for number in numbers if number in self.programs]

    def _delete_programs(self, request: Reader) -> None:
        for number in self._selected(request):
            del self.programs[number]

    def _set_properties(self, request: Reader) -> None:
        numbers, properties = self._selected(request), request.rest()
        for number in numbers:
            self.programs[number].properties = properties

    def _head(self, request: Reader) -> tuple[bytes, int]:
        self._change()
        tag, number = request.unpack("4sB")
        if not 0 < number <= MAX_PROGRAMS:
            raise RefusalError(_BAD_PROGRAM)
        return tag, number

    def _fill(
        self, request: Reader, read: Callable[[Reader, int, bytes], Content | None]
    ) -> bytes:
        tag, number = self._head(request)
        window, kind = request.take(2)
        if not 0 < window <= len(self._windows):
            raise RefusalError(_BAD_WINDOW)
        box, properties = self._windows[window - 1]
        program = self.programs.get(number)
        if not program or len(program.windows) != len(self._windows):
            program = TemplateProgram(tag, [(b, _content(p)) for b, p in self._windows])
        program.tag = tag
        program.windows[window - 1] = box, read(request, kind, properties)
        self.programs[number] = program
        return tag + bytes((number, window, 0))

    def _text(self, request: Reader, kind: int, window: bytes) -> Content | None:
        if kind & FORMAT_FOLLOWS:
            look = request.take(8)
        elif window[0] == WindowKind.TEXT:
            return _content(window, kind, request.rest())
        else:
            look = self._defaults[:6] + self._defaults[9:11]
        stay, speed, font, color, effect, align = struct.unpack(">H5Bx", look)
        return _words(
            kind, request.rest(), font, color, Play(effect, speed, stay), align
        )

    def _picture(self, request: Reader, kind: int, _: bytes) -> Content:
        stay, speed, effect = (
            request.unpack(">HBB4x") if kind & FORMAT_FOLLOWS else (3, 1, 0)
        )
        return PictureData(kind & 0x0F, request.rest(), Play(effect, speed, stay))

    def _instrument(self, request: Reader, kind: int, _: bytes) -> Content | None:
        defaults = self._defaults[3:5] + bytes(3) + self._defaults[7:9]
        parameters = request.take(7) if kind & FORMAT_FOLLOWS else defaults
        return _content(bytes((kind & 0x0F,)) + parameters)

    def _standalone(self, request: Reader) -> bytes:
        tag, number = self._head(request)
        rows = [
            (request.box(), *request.unpack("8s3s3s"))
            for _ in range(*request.unpack("4xB"))
        ]
        data, (width, height) = request.rest(), struct.unpack(">xHHx", self._geometry)
        program = TemplateProgram(tag)
        for box, properties, offset, size in rows:
            if box.x + box.width > width or box.y + box.height > height:
                raise RefusalError(_OFF_SCREEN)
            content = data[int.from_bytes(offset) :][: int.from_bytes(size)].ljust(
                2, b"\0"
            )
            program.windows.append((box, _content(properties, content[1], content[2:])))
        self.programs[number] = program
        return tag + bytes((number, 0, 0))

    def _program_info(self, request: Reader) -> bytes:
        query = request.take(6)
        if not self.active:
            raise RefusalError(_NO_TEMPLATE)
        match query[0]:
            case 1:
                return query + bytes((len(self.programs), *sorted(self.programs)))
            case 2 if program := self.programs.get(query[1]):
                return query + bytes((1, query[1])) + program.tag
            case 2:
                raise RefusalError(_BAD_PROGRAM)
        raise RefusalError(_UNKNOWN_QUERY)

    def _set_plan(self, request: Reader) -> bytes:
        tag, number = self._head(request)
        self.plans[number] = Rule(Period.read(request), request.counted())
        return tag + bytes((number,))

    def _delete_plans(self, request: Reader) -> bytes:
        self._change()
        tag, numbers = request.take(4), request.counted()
        for number in numbers or tuple(self.plans):
            self.plans.pop(number, None)
        return tag + bytes((len(numbers),))

    def _read_plan(self, request: Reader) -> bytes:
        tag, (single, number) = request.take(4), request.take(2)
        if not self.active:
            raise RefusalError(_NOT_IN_MODE)
        if not single:
            return tag + bytes((0, len(self.plans), *sorted(self.plans)))
        if not (plan := self.plans.get(number)):
            raise RefusalError(_BAD_WINDOW)
        programs = bytes((len(plan.programs), *plan.programs))
        return tag + bytes((1, number)) + plan.period.encode() + programs
