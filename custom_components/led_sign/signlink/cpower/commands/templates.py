"""Template mode: programs 1 to 100 that fill windows 1 to 10 of one stored layout."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum

from ...errors import RefusedError, check_range
from ...scene import Box
from ..binary import Reader, flags, pack, pack_box
from ..codes import effect_byte
from .base import SubCode, WindowCommand, ignored
from .windows import ClockFace, PictureKind, Play

MAX_PROGRAMS = 100
MAX_TEMPLATE_WINDOWS = 10
FORMAT_FOLLOWS = 0x10
_PLAY_NOW = 0x20


class WindowKind(IntEnum):
    """What a template's window shows."""

    BLANK = 0
    TEXT = 1
    CLOCK = 2
    TEMPERATURE = 3
    PICTURE = 4


@dataclass(frozen=True, kw_only=True, slots=True)
class Look:
    """Every setting of a window, in the card's codes. Each kind uses some."""

    play: Play = field(default_factory=lambda: Play(stay=3))
    font: int = 2
    color_bits: int = 1
    align: int = 0
    picture_mode: int = 0
    face: ClockFace = field(default_factory=ClockFace)
    unit: int = 0
    """0 is Celsius, 1 Fahrenheit and 2 humidity."""

    def parameters(self, kind: WindowKind) -> bytes:
        """Return the seven bytes that describe a window of this kind."""
        play, face, pen = self.play, self.face, (self.font, self.color_bits)
        effect = effect_byte(play.effect)
        layout, *values = {
            WindowKind.BLANK: ("7x",),
            WindowKind.TEXT: (">4BHB", effect, *pen, play.speed, play.stay, self.align),
            WindowKind.CLOCK: (
                ">BBH3B",
                *pen,
                play.stay,
                face.calendar,
                face.format,
                face.content,
            ),
            WindowKind.TEMPERATURE: (">BBHB2x", *pen, play.stay, self.unit),
            WindowKind.PICTURE: (">BBH3x", effect, play.speed, play.stay),
        }[kind]
        return pack("look", str(layout), *values)

    def text_format(self) -> bytes:
        """Return the six bytes that open both the defaults and a text's format."""
        play = self.play
        values = (
            play.stay,
            play.speed,
            self.font,
            self.color_bits,
            effect_byte(play.effect),
        )
        return pack("look", ">H4B", *values)


@dataclass(frozen=True, slots=True)
class TemplateWindow:
    """A window, with its content if it belongs to a standalone program."""

    box: Box
    kind: WindowKind = WindowKind.TEXT
    look: Look = field(default_factory=Look)
    content: bytes = field(default=b"", repr=False)
    """Text with a NUL after it, or a picture."""
    content_kind: int = 0
    """A `PictureKind`, or for text 0, or 1 if it is a byte 1 and then cells."""

    def encode(self) -> bytes:
        """Return the sixteen bytes of the window's place and properties."""
        return (
            pack_box(self.box) + bytes((self.kind,)) + self.look.parameters(self.kind)
        )


@dataclass(frozen=True, slots=True)
class Slot:
    """A window of a program. The card keeps the tag, which can be any 32 bits."""

    program: int
    window: int = 1
    tag: int = 0

    def encode(self) -> bytes:
        """Return the six bytes that open a command."""
        window = check_range("window", self.window, 1, MAX_TEMPLATE_WINDOWS)
        return pack("tag", ">IBB", self.tag, check_number(self.program), window)


@dataclass(frozen=True, slots=True)
class TemplateStatus:
    """The template's state, and its screen byte, width, height and window count."""

    active: bool
    usable: bool
    geometry: tuple[int, ...] | None


def check_number(number: int, name: str = "program") -> int:
    """Return the number of a program or a plan, or refuse it."""
    return check_range(name, number, 1, MAX_PROGRAMS)


def counted(numbers: Sequence[int], name: str = "program") -> bytes:
    """Return a count, and the numbers in rising order."""
    distinct = sorted({check_number(number, name) for number in numbers})
    return bytes((check_number(len(distinct), f"{name}s"), *distinct))


def selection(programs: Sequence[int] | None) -> bytes:
    """Return the bytes that name some programs, or all for None."""
    return b"\0" if programs is None else b"\1" + counted(programs)


def _window_count(windows: Sequence[TemplateWindow]) -> int:
    return check_range("windows", len(windows), 1, MAX_TEMPLATE_WINDOWS)


def _whole(reply: Reader) -> None:
    if len(rest := reply.rest()) > 6 and rest[6]:  # noqa: PLR2004 - after the slot
        raise RefusedError(f"the controller misses {rest[6]} packets of the program")


def define(
    screen: int,
    size: tuple[int, int],
    windows: Sequence[TemplateWindow],
    defaults: Look,
    *,
    enter: bool = False,
    on_system_disk: bool = False,
) -> WindowCommand[None]:
    """Store the template, for a screen of these colours and this size."""
    options = flags(enter, on_system_disk)
    face = defaults.face
    data = (
        pack("screen", ">BHHBB", screen, *size, _window_count(windows), options)
        + defaults.text_format()
        + pack(
            "look",
            "4B6x",
            defaults.picture_mode,
            face.format,
            face.content,
            defaults.align,
        )
        + b"".join(window.encode() for window in windows)
    )
    return WindowCommand(SubCode.TEMPLATE, data, ignored)


def set_mode(*, enter: bool, save: bool = False) -> WindowCommand[None]:
    """Enter template mode or leave it."""
    return WindowCommand(SubCode.TEMPLATE_MODE, bytes((enter | save << 4,)), ignored)


def status() -> WindowCommand[TemplateStatus]:
    """Ask about the template."""

    def read(reply: Reader) -> TemplateStatus:
        active, state = reply.unpack("x?B")
        geometry = (
            Reader(rest, "the template").unpack(">BHHB")
            if (rest := reply.rest())
            else None
        )
        return TemplateStatus(active, state & 3 == 1, geometry)

    return WindowCommand(SubCode.TEMPLATE_STATUS, b"\x03", read)


def delete_programs(programs: Sequence[int] | None) -> WindowCommand[None]:
    """Delete some programs, or all for None."""
    return WindowCommand(SubCode.DELETE_PROGRAMS, selection(programs), ignored)


def text(
    slot: Slot, words: bytes, look: Look | None = None, *, cells: bool = False
) -> WindowCommand[None]:
    """Put encoded words, or three-byte cells, into a program's window."""
    head = slot.encode() + bytes((cells | FORMAT_FOLLOWS * bool(look),))
    if look:
        head += look.text_format() + pack("align", "Bx", look.align)
    body = b"\1" + words + bytes(3) if cells else words + b"\0"
    return WindowCommand(SubCode.PROGRAM_TEXT, head + body, _whole, public=len(head))


def picture(
    slot: Slot,
    kind: PictureKind,
    data: bytes,
    look: Look | None = None,
    *,
    play_now: bool = False,
) -> WindowCommand[None]:
    """Put a picture into a program's window."""
    head = slot.encode() + bytes(
        (kind | FORMAT_FOLLOWS * bool(look) | _PLAY_NOW * play_now,)
    )
    if look:
        play = look.play
        effect = effect_byte(play.effect)
        head += pack("look", ">H3B3x", play.stay, play.speed, effect, look.picture_mode)
    return WindowCommand(SubCode.PROGRAM_PICTURE, head + data, _whole, public=len(head))


def instrument(
    slot: Slot, kind: WindowKind, look: Look | None = None
) -> WindowCommand[None]:
    """Put the clock or the temperature into a program's window."""
    check_range("kind", kind, WindowKind.CLOCK, WindowKind.TEMPERATURE)
    data = slot.encode() + bytes((kind | FORMAT_FOLLOWS * bool(look),))
    data += look.parameters(kind) if look else b""
    return WindowCommand(SubCode.PROGRAM_INSTRUMENT, data, _whole)


def standalone(
    program: int,
    windows: Sequence[TemplateWindow],
    tag: int = 0,
    *,
    play_now: bool = False,
) -> WindowCommand[None]:
    """Store a program that has windows of its own."""
    fields = tag, check_number(program), _PLAY_NOW * play_now, _window_count(windows)
    head, contents = pack("tag", ">IBB3xB", *fields), b""
    for window in windows:
        content = (
            window.content
            and bytes((window.kind, window.content_kind)) + window.content
        )
        span = (len(contents), len(content)) if content else (0, 0)
        head += window.encode() + b"".join(pack("content", ">I", n)[1:] for n in span)
        contents += content
    return WindowCommand(
        SubCode.STANDALONE_PROGRAM, head + contents, _whole, public=len(head)
    )


def list_programs() -> WindowCommand[tuple[int, ...]]:
    """Ask which programs exist."""

    def read(reply: Reader) -> tuple[int, ...]:
        reply.take(6)
        return reply.counted()

    return WindowCommand(SubCode.PROGRAM_INFO, b"\1" + bytes(5), read)


def program_tag(program: int) -> WindowCommand[int]:
    """Ask for the tag that a program was sent with."""
    data = bytes((2, check_number(program))) + bytes(4)
    return WindowCommand(SubCode.PROGRAM_INFO, data, lambda r: int(r.unpack(">8xI")[0]))
