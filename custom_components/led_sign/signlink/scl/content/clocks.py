"""Lays out what the card keeps current by itself: clocks, readings and day counts."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from PIL import Image

from ...errors import InvalidInputError
from ...model import Panel
from ...programs import Countdown, Quantity, Reading
from ...render import Renderer
from ...scene import Clock, Text
from ..formats.fonts import Font
from ..formats.tmc import DIGITS, Field, Kind, Tmc
from ..formats.xmp import Encoding

type Face = Clock | Reading | Countdown
type _Row = Sequence[Field | str]

_SMALLEST_CELL = (4, 5)
_TALLEST_CELL = 128
_PIXEL_FONT_WIDTH = 8
_UNITS = {Quantity.CELSIUS: "°C", Quantity.FAHRENHEIT: "°F", Quantity.HUMIDITY: "%"}


class _Grid(NamedTuple):
    cell_height: int
    cell_width: int
    rows: Sequence[_Row]


def _number(kind: Kind, digits: int = 2) -> Field:
    return Field(kind, 0, 0, digits)


def _length(row: _Row) -> int:
    return sum(len(part) if isinstance(part, str) else part.digits for part in row)


def _clock_layouts(clock: Clock) -> list[list[_Row]]:
    if not clock.hour_24 and clock.time:
        raise InvalidInputError("hour_24", "this card's clock has 24 hours only")
    day: _Row = [
        _number(Kind.YEAR, 4),
        "-",
        _number(Kind.MONTH),
        "-",
        _number(Kind.DAY),
    ]
    time: _Row = [_number(Kind.HOUR), ":", _number(Kind.MINUTE)]
    if clock.seconds:
        time = [*time, ":", _number(Kind.SECOND)]
    if clock.date and clock.time:
        return [[[*day, " ", *time]], [day, time]]
    if not clock.date and not clock.time:
        raise InvalidInputError("clock", "show the date, the time or both")
    return [[day if clock.date else time]]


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
        raise InvalidInputError("countdown", "this card counts up from a past day only")
    days = -ahead if countdown.count_up else max(ahead, 0)
    field = replace(
        _number(Kind.DAY_COUNT, len(str(days + 999 * countdown.count_up))),
        option=int(not countdown.count_up),
        hide_zeros=True,
        count=days,
        counted_on=today,
    )
    return [field]


def _grid(rows: Sequence[_Row], width: int, height: int, size: int | None) -> _Grid:
    across = width // max(map(_length, rows))
    down = min(height // len(rows), size or height, 2 * across, _TALLEST_CELL)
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
    grids = (_grid(rows, width, height, face.size) for rows in layouts)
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
    font = Font.of(cells[: len(DIGITS)])
    return Tmc(encoding, tuple(fields), (font,), encoding.pack(background))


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
