"""Lays out what the card keeps current by itself: clocks, readings and day counts."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime
from typing import NamedTuple

from PIL import Image

from ...errors import InvalidInputError
from ...model import Panel
from ...programs import Countdown, Quantity, Reading
from ...render import Renderer
from ...scene import Clock, DateOrder, Text
from ..formats.fonts import Font
from ..formats.tmc import DIGITS, Field, Kind, Tmc
from ..formats.xmp import Encoding

type Face = Clock | Reading | Countdown
type _Row = Sequence[Field | str]

_SMALLEST_CELL = (4, 5)
_TALLEST_CELL = 128
# Two fonts of taller cells would pass the 16 bits of a file's offsets.
_TALLEST_WITH_WEEKDAY = 96
_PIXEL_FONT_WIDTH = 8
_UNITS = {Quantity.CELSIUS: "°C", Quantity.FAHRENHEIT: "°F", Quantity.HUMIDITY: "%"}
_DATES = {
    DateOrder.YMD: ((Kind.YEAR, Kind.MONTH, Kind.DAY), "-"),
    DateOrder.DMY: ((Kind.DAY, Kind.MONTH, Kind.YEAR), "/"),
    DateOrder.MDY: ((Kind.MONTH, Kind.DAY, Kind.YEAR), "/"),
}
_TIME = (Kind.HOUR, Kind.MINUTE, Kind.SECOND)
# A card writes the weekday as a digit, so that field gets a font of names. Sunday
# may be 0 or 7.
_WEEKDAYS = ("Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


class _Grid(NamedTuple):
    cell_height: int
    cell_width: int
    rows: Sequence[_Row]


def _number(kind: Kind, digits: int = 2) -> Field:
    return Field(kind, 0, 0, digits)


def _length(row: _Row) -> int:
    return sum(map(_cells, row))


def _cells(part: Field | str) -> int:
    if isinstance(part, str):
        return len(part)
    return len(_WEEKDAYS[0]) if part.kind is Kind.WEEKDAY else part.digits


def _joined(parts: Sequence[_Row], mark: str) -> _Row:
    return [piece for part in parts for piece in (mark, *part)][1:]


def _clock_layouts(clock: Clock) -> list[list[_Row]]:
    """Return the clock in one row, and broken into two at each gap."""
    if not clock.hour_24 and clock.time:
        raise InvalidInputError("hour_24", "this controller's clock has 24 hours only")
    kinds, mark = _DATES[clock.date_order]
    day = [[_number(kind, 4 if kind is Kind.YEAR else 2)] for kind in kinds]
    time = [[_number(kind)] for kind in _TIME[: 2 + clock.seconds]]
    parts: list[_Row] = (
        [[replace(_number(Kind.WEEKDAY, 1), font=1)]] if clock.weekday else []
    )
    parts += [_joined(day, mark)] * clock.date + [_joined(time, ":")] * clock.time
    if not parts:
        raise InvalidInputError("clock", "show the date, the time or the weekday")
    splits = ([parts[:n], parts[n:]] for n in range(1, len(parts)))
    return [[_joined(row, " ") for row in rows] for rows in ([parts], *splits)]


def _reading_row(reading: Reading) -> _Row:
    humidity = reading.quantity is Quantity.HUMIDITY
    field = replace(
        _number(Kind.HUMIDITY if humidity else Kind.TEMPERATURE, 3),
        option=int(reading.quantity is Quantity.FAHRENHEIT),
        hide_zeros=True,
    )
    return [field, _UNITS[reading.quantity]]


def _countdown_row(countdown: Countdown, today: date) -> _Row:
    ahead = (countdown.moment.date() - today).days
    if countdown.count_up and ahead > 0:
        raise InvalidInputError(
            "countdown", "this controller counts up from a past day only"
        )
    days = -ahead if countdown.count_up else max(ahead, 0)
    field = replace(
        _number(Kind.DAY_COUNT, len(str(days + 999 * countdown.count_up))),
        option=int(not countdown.count_up),
        hide_zeros=True,
        count=days,
        counted_on=today,
    )
    return [field]


def _grid(rows: Sequence[_Row], width: int, height: int, tallest: int) -> _Grid:
    across = width // max(map(_length, rows))
    down = min(height // len(rows), 2 * across, tallest)
    return _Grid(down, min(across, max(_PIXEL_FONT_WIDTH, down * 5 // 8)), rows)


def draw_face(
    face: Face,
    size: tuple[int, int],
    renderer: Renderer,
    panel: Panel,
    encoding: Encoding,
    today: date,
) -> Tmc:
    """Return the file that shows this in an area of that size."""
    background = Image.new("RGB", size)
    left = top = 0
    if isinstance(face, Clock):
        layouts = _clock_layouts(face)
    else:
        row = (
            _reading_row(face)
            if isinstance(face, Reading)
            else _countdown_row(face, today)
        )
        layouts = [[row]]
        if face.caption:
            left, top = _draw_caption(background, face, _length(row), renderer, panel)
    width, height = size[0] - left, size[1] - top
    has_weekday = isinstance(face, Clock) and face.weekday
    tallest = _TALLEST_WITH_WEEKDAY if has_weekday else _TALLEST_CELL
    tallest = min(face.size or tallest, tallest)
    grids = (_grid(rows, width, height, tallest) for rows in layouts)
    cell_height, cell_width, rows = max(grids, key=lambda grid: grid[:2])
    if cell_width < _SMALLEST_CELL[0] or cell_height < _SMALLEST_CELL[1]:
        raise InvalidInputError("regions", f"the digits do not fit {width}x{height}")

    marks = "".join(part for row in rows for part in row if isinstance(part, str))
    cells = renderer.glyph_cells(DIGITS + marks, cell_width, cell_height)
    glyphs = dict(zip(DIGITS + marks, cells, strict=True))
    color = panel.visible(face.color)
    fields = []
    y = top + (height - cell_height * len(rows)) // 2
    for row in rows:
        x = left + (width - cell_width * _length(row)) // 2
        for part in row:
            if isinstance(part, Field):
                fields.append(replace(part, x=x, y=y, color=color))
            else:
                for index, mark in enumerate(part):
                    background.paste(color, (x + index * cell_width, y), glyphs[mark])
            x += cell_width * _length([part])
        y += cell_height
    fonts = [Font.of(cells[: len(DIGITS)])]
    if has_weekday:
        fonts.append(_weekday_font(renderer, cell_width, cell_height))
    return Tmc(encoding, tuple(fields), tuple(fonts), encoding.pack(background))


def _weekday_font(renderer: Renderer, width: int, height: int) -> Font:
    # A glyph's columns follow each other, so three letters' bytes are one wide glyph.
    letters = "".join(_WEEKDAYS).ljust(len(DIGITS) * len(_WEEKDAYS[0]))
    data = Font.of(renderer.glyph_cells(letters, width, height)).data
    return Font(width * len(_WEEKDAYS[0]), height, data)


def face_at(
    tmc: Tmc, now: datetime, degrees: int = 0, humidity: int = 0
) -> Image.Image:
    """Return what a card makes of a file, at this moment and with these readings."""
    image = tmc.encoding.unpack(tmc.background)
    for field in tmc.fields:
        font = tmc.fonts[field.font]
        padding = " " if field.hide_zeros else "0"
        number = str(_value(field, now, degrees, humidity)).rjust(field.digits, padding)
        for index, digit in enumerate(number[-field.digits :]):
            corner = field.x + index * font.width, field.y
            image.paste(field.color, corner, font.glyph(DIGITS.index(digit)))
    return image


def _value(field: Field, now: datetime, degrees: int, humidity: int) -> int:
    passed = (now.date() - (field.counted_on or now.date())).days
    return {
        Kind.YEAR: now.year,
        Kind.MONTH: now.month,
        Kind.DAY: now.day,
        Kind.WEEKDAY: now.isoweekday(),
        Kind.HOUR: (now.hour + field.option) % 24,
        Kind.MINUTE: now.minute,
        Kind.SECOND: now.second,
        Kind.TEMPERATURE: round(degrees * 1.8 + 32) if field.option else degrees,
        Kind.HUMIDITY: humidity,
        Kind.DAY_COUNT: max(field.count + (-passed if field.option else passed), 0),
        Kind.SERIAL_DATA: 0,
    }[field.kind]


def _draw_caption(
    background: Image.Image,
    face: Reading | Countdown,
    digits: int,
    renderer: Renderer,
    panel: Panel,
) -> tuple[int, int]:
    """Draw it left of the number or else above, and return the corner of the rest."""
    width, height = background.size
    beside = width * len(face.caption) // (len(face.caption) + digits)
    text = Text(face.caption, color=face.color, size=face.size)
    for box, corner in (
        ((beside, height), (beside, 0)),
        ((width, height // 2), (0, height // 2)),
    ):
        room = (width - corner[0]) // digits
        if min(box) and room >= _SMALLEST_CELL[0]:
            drawing = renderer.draw(text, *box, panel)
            if not drawing.scrolls and len(drawing.frames) == 1:
                background.paste(drawing.frames[0].image)
                return corner
    raise InvalidInputError("caption", f"it does not fit {width}x{height}")
