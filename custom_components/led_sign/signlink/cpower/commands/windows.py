"""Commands that divide the screen and fill its windows, which count from 0."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

from ...colors import RED, Rgb
from ...errors import check_range
from ...scene import MAX_STAY, Box
from ..binary import flags, pack, pack_box
from ..codes import effect_byte
from .base import MAX_PAYLOAD, SubCode, WindowCommand, ignored

MAX_WINDOWS = 8
MAX_CHOSEN_PROGRAMS = 512
MAX_PICTURE_SIZE = MAX_PAYLOAD - 11
_BYTE = 0xFF


class PictureKind(IntEnum):
    """What the bytes of a picture are."""

    GIF = 1
    STORED_GIF = 2
    """A file name, with a NUL after it."""
    PACKAGED = 3
    """A package's file name, a space and a number, with a NUL after them."""
    SIMPLE = 4


@dataclass(frozen=True, slots=True)
class Play:
    """How content enters and how long it stays, in the card's own codes."""

    effect: int = 0
    speed: int = 1
    stay: int = MAX_STAY


@dataclass(frozen=True, slots=True)
class Pen:
    """A font byte and a colour."""

    font: int = 2
    color: Rgb = RED

    def encode(self) -> bytes:
        """Return the four bytes that commands and files share."""
        return pack("color", "4B", self.font, *self.color)


@dataclass(frozen=True, slots=True)
class ClockFace:
    """A clock's format bits, content bits and calendar, as the manuals list them."""

    format: int = 0x01
    content: int = 0x38
    calendar: int = 0


def _window(number: int) -> bytes:
    return bytes((check_range("window", number, 0, MAX_WINDOWS - 1),))


def _text_head(window: int, play: Play, align: int) -> bytes:
    effect = effect_byte(play.effect)
    return _window(window) + pack(
        "effect", ">3BH", effect, align, play.speed, play.stay
    )


def _filled(code: SubCode, head: bytes, content: bytes) -> WindowCommand[None]:
    return WindowCommand(code, head + content, ignored, public=len(head))


def split(boxes: Sequence[Box]) -> WindowCommand[None]:
    """Divide the screen."""
    count = check_range("regions", len(boxes), 1, MAX_WINDOWS)
    data = bytes((count,)) + b"".join(map(pack_box, boxes))
    return WindowCommand(SubCode.SPLIT, data, ignored)


def text(window: int, cells: bytes, play: Play, align: int) -> WindowCommand[None]:
    """Show three-byte cells, each with its own colour and size."""
    return _filled(SubCode.TEXT, _text_head(window, play, align), cells + bytes(3))


def pure_text(
    window: int, words: bytes, pen: Pen, play: Play, align: int
) -> WindowCommand[None]:
    """Show text in one font and colour. Old firmware lacks this command."""
    head = _text_head(window, play, align) + pen.encode()
    return _filled(SubCode.PURE_TEXT, head, words + b"\0")


def static_text(
    window: int, words: bytes, pen: Pen, area: Box, align: int
) -> WindowCommand[None]:
    """Write text into an area of a window."""
    head = _window(window) + pack("align", "BB", 1, align) + pack_box(area)
    return _filled(SubCode.STATIC_TEXT, head + pen.encode(), words + b"\0")


def picture(
    window: int,
    kind: PictureKind,
    data: bytes,
    play: Play,
    position: tuple[int, int] = (0, 0),
) -> WindowCommand[None]:
    """Show a picture."""
    effect = effect_byte(play.effect)
    head = pack("effect", ">BBHBHH", effect, play.speed, play.stay, kind, *position)
    return _filled(SubCode.PICTURE, _window(window) + head, data)


def clock(
    window: int, face: ClockFace, pen: Pen, stay: int = MAX_STAY, caption: bytes = b""
) -> WindowCommand[None]:
    """Show the card's clock."""
    head = pack("clock", ">H3B", stay, face.calendar, face.format, face.content)
    return _filled(
        SubCode.CLOCK, _window(window) + head + pen.encode(), caption + b"\0"
    )


def exit_windows() -> WindowCommand[None]:
    """Return to the stored programs."""
    return WindowCommand(SubCode.EXIT, b"", ignored)


def save_windows() -> WindowCommand[None]:
    """Keep the windows and their contents in flash."""
    return WindowCommand(SubCode.SAVE_WINDOWS, b"\0\0\0", ignored)


def clear_saved_windows() -> WindowCommand[None]:
    """Erase what `save_windows` kept."""
    return WindowCommand(SubCode.SAVE_WINDOWS, b"\1\0\0", ignored)


def play_programs(numbers: Sequence[int], *, save: bool = False) -> WindowCommand[None]:
    """Play these stored programs, which count from 1. None is the whole playlist."""
    count = check_range("programs", len(numbers), 0, MAX_CHOSEN_PROGRAMS)
    for number in numbers:
        check_range("programs", number, 1, 0xFFFF)
    wide = max((count, *numbers)) > _BYTE
    layout = f">B{count + 1}{'H' if wide else 'B'}"
    data = pack("programs", layout, flags(save), count, *numbers)
    return WindowCommand(SubCode.PLAY_WIDE if wide else SubCode.PLAY, data, ignored)
