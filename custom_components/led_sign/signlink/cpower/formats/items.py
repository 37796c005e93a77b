"""The items of a stored program: eleven bytes of fields each, and a resource."""

from dataclasses import dataclass, field
from datetime import datetime
import struct
from typing import ClassVar, Self

from ...errors import check_range
from ..binary import Reader, pack, until_nul
from ..codes import bits_color, color_bits
from ..commands.windows import Pen, Play
from .cells import (
    Cell,
    decode_cells,
    decode_wide_cells,
    encode_cells,
    encode_wide_cells,
)
from .pictures import plane_size

_NARROW_CELLS, _WIDE_CELLS = b"\x01", b"\x04"

type Parts = tuple[bytes, bytes | None]
"""An item's fields, and its resource if it has one."""


def _play(play: Play) -> bytes:
    return pack("effect", "<3H", play.effect, play.speed, play.stay)


def _pen_and_stay(pen: Pen, stay: int) -> bytes:
    return pen.encode() + pack("stay", "<H", stay)


def _read_pen_and_stay(fields: Reader) -> tuple[Pen, int]:
    font, red, green, blue, stay = fields.unpack("<4BH")
    return Pen(font, (red, green, blue)), stay


def _caption(words: bytes) -> bytes | None:
    return words + b"\0" if words else None


@dataclass(frozen=True, kw_only=True, slots=True)
class _Item:
    transparency: int = 0
    border: int = 0


@dataclass(frozen=True, slots=True)
class PictureItem(_Item):
    """Pages of colour planes, whose depth is the program's."""

    TYPE: ClassVar = 0x01
    width: int
    height: int
    pages: tuple[int, int, int]
    """The count of red, green and blue planes."""
    planes: bytes = field(repr=False)
    play: Play

    def parts(self) -> Parts:
        """Return the fields and the resource."""
        head = pack("image", "<5H", self.width, self.height, *self.pages)
        return _play(self.play), head + self.planes

    @classmethod
    def read(cls, fields: Reader, resource: Reader) -> Self:
        """Read the fields and the resource."""
        width, height, red, green, blue = resource.unpack("<5H")
        play = Play(*fields.unpack("<3H"))
        return cls(width, height, (red, green, blue), resource.rest(), play)


@dataclass(frozen=True, slots=True)
class TextItem(_Item):
    """Words in the card's font."""

    TYPE: ClassVar = 0x03
    cells: tuple[Cell, ...]
    play: Play
    font: int = 0

    def parts(self) -> Parts:
        """Return the fields and the resource, in narrow cells where they suffice."""
        narrow = encode_cells(self.cells)
        if decode_cells(narrow) == self.cells:
            resource = _NARROW_CELLS + narrow
        else:
            resource = _WIDE_CELLS + encode_wide_cells(self.cells)
        return _play(self.play) + pack("font", "B", self.font), resource

    @classmethod
    def read(cls, fields: Reader, resource: Reader) -> Self:
        """Read the fields and the resource."""
        decoders = {_NARROW_CELLS: decode_cells, _WIDE_CELLS: decode_wide_cells}
        if not (decode := decoders.get(resource.take(1))):
            raise resource.error("holds an unknown kind of text")
        return cls(decode(resource.rest()), Play(*fields.unpack("<3H")), fields.byte())


@dataclass(frozen=True, slots=True)
class AnimationFrame:
    """One picture of an animation, and its time in milliseconds."""

    delay: int
    width: int
    height: int
    screen: int
    planes: bytes = field(repr=False)


@dataclass(frozen=True, slots=True)
class AnimationItem(_Item):
    """Frames that play so many times."""

    TYPE: ClassVar = 0x04
    frames: tuple[AnimationFrame, ...]
    repeats: int = 1

    def parts(self) -> Parts:
        """Return the fields and the resource."""
        resource = b"".join(
            pack("image", "<H3xHHB", f.delay, f.width, f.height, f.screen) + f.planes
            for f in self.frames
        )
        return pack("image", "<HH", len(self.frames), self.repeats - 1), resource

    @classmethod
    def read(cls, fields: Reader, resource: Reader) -> Self:
        """Read the fields and the resource."""
        count, further = fields.unpack("<HH")
        frames = []
        for _ in range(count):
            delay, width, height, screen = resource.unpack("<H3xHHB")
            size = plane_size(width, height, screen) * (screen & 7).bit_count()
            frames.append(
                AnimationFrame(delay, width, height, screen, resource.take(size))
            )
        return cls(tuple(frames), further + 1)


@dataclass(frozen=True, slots=True)
class ClockItem(_Item):
    """The card's clock. The low attribute byte is its content, the high its format."""

    TYPE: ClassVar = 0x05
    attributes: int
    pen: Pen
    stay: int
    caption: bytes = b""
    extra_attributes: int = 0

    def parts(self) -> Parts:
        """Return the fields and the resource."""
        return (
            pack("clock", ">H", self.attributes)
            + _pen_and_stay(self.pen, self.stay)
            + pack("clock", "<H", self.extra_attributes)
        ), _caption(self.caption)

    @classmethod
    def read(cls, fields: Reader, resource: Reader) -> Self:
        """Read the fields and the resource."""
        (attributes,) = fields.unpack(">H")
        pen, stay = _read_pen_and_stay(fields)
        return cls(
            attributes, pen, stay, until_nul(resource.rest()), *fields.unpack("<H")
        )


@dataclass(frozen=True, slots=True)
class TemperatureItem(_Item):
    """The probe's temperature. Unit 0 is Celsius and 1 Fahrenheit."""

    TYPE: ClassVar = 0x06
    unit: int
    pen: Pen
    stay: int
    caption: bytes = b""

    def parts(self) -> Parts:
        """Return the fields and the resource."""
        unit = pack("quantity", "<H", self.unit)
        return unit + _pen_and_stay(self.pen, self.stay), _caption(self.caption)

    @classmethod
    def read(cls, fields: Reader, resource: Reader) -> Self:
        """Read the fields and the resource."""
        (unit,) = fields.unpack("<H")
        return cls(unit, *_read_pen_and_stay(fields), until_nul(resource.rest()))


@dataclass(frozen=True, slots=True)
class CounterItem(_Item):
    """The time until a moment or since it, in steps of two seconds."""

    TYPE: ClassVar = 0x09
    moment: datetime
    countdown: bool
    pen: Pen
    stay: int
    text: bytes = b""
    align: int = 0

    def parts(self) -> Parts:
        """Return the fields and the resource."""
        at = self.moment
        time = at.hour << 11 | at.minute << 5 | at.second // 2
        date = check_range("moment", at.year, 1, 0x7FFF) << 9 | at.month << 5 | at.day
        look = self.pen.font, color_bits(self.pen.color), self.align
        fields = pack("stay", "<H3B?H", time, *look, self.countdown, self.stay)
        return fields + struct.pack("<I", date)[:3], self.text + b"\0"

    @classmethod
    def read(cls, fields: Reader, resource: Reader) -> Self:
        """Read the fields and the resource."""
        time, font, color, align, countdown, stay = fields.unpack("<H3B?H")
        date = int.from_bytes(fields.take(3), "little")
        day = date >> 9, date >> 5 & 15, date & 31
        try:
            moment = datetime(*day, time >> 11, time >> 5 & 63, (time & 31) * 2)  # noqa: DTZ001 - cards have no zone
        except ValueError:
            raise fields.error("counts to an impossible moment") from None
        pen = Pen(font, bits_color(color))
        return cls(moment, countdown, pen, stay, until_nul(resource.rest()), align)


@dataclass(frozen=True, slots=True)
class VariableItem(_Item):
    """A variable's text, or the stored picture that it names."""

    TYPE: ClassVar = 0x0F
    number: int
    pen: Pen
    stay: int
    is_picture: bool = False

    def parts(self) -> Parts:
        """Return the fields; there is no resource."""
        head = pack("variable", "?B", self.is_picture, self.number)
        return head + _pen_and_stay(self.pen, self.stay), None

    @classmethod
    def read(cls, fields: Reader, _: Reader) -> Self:
        """Read the fields."""
        is_picture, number = fields.unpack("?B")
        return cls(number, *_read_pen_and_stay(fields), is_picture)


type StoredItem = (
    PictureItem
    | TextItem
    | AnimationItem
    | ClockItem
    | TemperatureItem
    | CounterItem
    | VariableItem
)
ITEM_TYPES: dict[int, type[StoredItem]] = {
    kind.TYPE: kind
    for kind in (
        PictureItem,
        TextItem,
        AnimationItem,
        ClockItem,
        TemperatureItem,
        CounterItem,
        VariableItem,
    )
}
