"""TMC files: numbers that the card keeps current, over a fixed background."""

from dataclasses import dataclass
from datetime import date
from enum import IntEnum
import struct

from ...colors import RED, Rgb
from ...errors import FormatError, InvalidInputError
from ...programs import FIRST_YEAR
from .fonts import Font, glyph_size
from .xmp import Bitmap, Encoding

DIGITS = "0123456789+- ."
"""The glyphs of each font, in order."""

_HEADER = struct.Struct("<6H")
_FIELD = struct.Struct("<4BHBbi5Bxhh2x")
_FONT = struct.Struct("<3H")
_VERSIONS = {Encoding.RGB565: 1, Encoding.RED_GREEN: 2, Encoding.TWO_BIT: 3}
_ENCODINGS = {version: encoding for encoding, version in _VERSIONS.items()}


class Kind(IntEnum):
    """What a field shows."""

    YEAR = 1
    MONTH = 2
    DAY = 3
    WEEKDAY = 4
    HOUR = 5
    MINUTE = 6
    SECOND = 7
    TEMPERATURE = 8
    HUMIDITY = 9
    DAY_COUNT = 10
    SERIAL_DATA = 11


@dataclass(frozen=True, slots=True)
class Field:
    """One number. `font` is an index into the file's fonts."""

    kind: Kind
    x: int
    y: int
    digits: int
    color: Rgb = RED
    font: int = 0
    option: int = 0
    """Hours to add; 1 for Fahrenheit or to count down; a serial value's number."""
    hide_zeros: bool = False
    count: int = 0
    counted_on: date | None = None
    """The day on which a day count was `count`."""
    serial_port: int = 0


@dataclass(frozen=True, slots=True)
class Tmc:
    """A file."""

    encoding: Encoding
    fields: tuple[Field, ...]
    fonts: tuple[Font, ...]
    background: Bitmap

    def encode(self) -> bytes:
        """Return the file's bytes."""
        try:
            return b"".join(self._parts())
        except (struct.error, IndexError) as error:
            raise InvalidInputError(
                "clock", f"a value does not fit a TMC file: {error}"
            ) from None

    def _parts(self) -> list[bytes]:
        offsets = [_HEADER.size + _FIELD.size * len(self.fields)]
        fonts = []
        for font in self.fonts:
            size = glyph_size(font.width, font.height)
            fonts.append(_FONT.pack(font.height, font.width, size) + font.data)
            offsets.append(offsets[-1] + len(fonts[-1]))
        back = self.background
        header = _HEADER.pack(
            _VERSIONS[self.encoding],
            back.height,
            back.width,
            len(self.fields),
            len(fonts),
            offsets.pop(),
        )
        fields = [_encode_field(field, offsets[field.font]) for field in self.fields]
        return [header, *fields, *fonts, back.data]

    @classmethod
    def decode(cls, data: bytes) -> Tmc:
        """Read a file."""
        if len(data) < _HEADER.size:
            raise FormatError("the TMC file ends within its header")
        version, height, width, count, font_count, back_at = _HEADER.unpack_from(data)
        if version not in _ENCODINGS:
            raise FormatError(f"TMC version {version} is not known")
        encoding = _ENCODINGS[version]
        size = encoding.file_type.data_size(width, height)
        fonts_at = _HEADER.size + _FIELD.size * count
        if not size or not fonts_at <= back_at <= len(data) - size:
            raise FormatError("the TMC file's length does not match its header")
        records = list(_FIELD.iter_unpack(data[_HEADER.size : fonts_at]))
        starts = sorted({record[4] for record in records})
        if len(starts) > font_count or (starts and starts[0] < fonts_at):
            raise FormatError("a TMC field names a font that the file lacks")
        ends = [*starts[1:], back_at]
        return cls(
            encoding,
            tuple(_decode_field(r, starts.index(r[4])) for r in records),
            tuple(_decode_font(data[a:b]) for a, b in zip(starts, ends, strict=False)),
            Bitmap(width, height, data[back_at : back_at + size]),
        )


def _encode_field(field: Field, font_offset: int) -> bytes:
    day = field.counted_on
    return _FIELD.pack(
        field.kind,
        *field.color,
        font_offset,
        field.digits,
        field.option,
        field.count,
        field.serial_port,
        field.hide_zeros,
        *((day.year % 100, day.month, day.day) if day else (0, 0, 0)),
        field.y,
        field.x,
    )


def _decode_field(record: tuple[int, ...], font: int) -> Field:
    kind, red, green, blue, _, digits, option, count, port, hide = record[:10]
    year, month, day, y, x = record[10:]
    if kind not in Kind:
        raise FormatError(f"TMC field type {kind} is not known")
    try:
        counted_on = date(FIRST_YEAR + year % 100, month, day)
    except ValueError:
        counted_on = None
    return Field(
        Kind(kind),
        x,
        y,
        digits,
        color=(red, green, blue),
        font=font,
        option=option,
        hide_zeros=bool(hide),
        count=count,
        counted_on=counted_on,
        serial_port=port,
    )


def _decode_font(data: bytes) -> Font:
    height, width, size = _FONT.unpack_from(data.ljust(_FONT.size, b"\0"))
    glyphs = data[_FONT.size :][: size * len(DIGITS)]
    if size != glyph_size(width, height) or len(glyphs) != size * len(DIGITS):
        raise FormatError("a TMC font's length does not match its size")
    return Font(width, height, glyphs)
