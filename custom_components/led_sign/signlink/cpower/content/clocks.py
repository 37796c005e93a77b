"""The card's own clock: its face and size, and what it then shows."""

from datetime import datetime

from ...model import Panel
from ...render import Drawing
from ...scene import Align, Box, Clock, VerticalAlign
from ..binary import flags
from ..codes import FONT_SIZES, font_size
from ..commands.windows import ClockFace, Pen
from .card_font import Row, Run, glyph_width
from .layout import fit_font
from .stand_in import draw_rows
from .ways import Ways

_DATE_LENGTH, _WEEKDAY_LENGTH = 10, 3
_TIME_LENGTH, _SECONDS_LENGTH, _MERIDIEM_LENGTH = 5, 3, 3
_HOUR_24, _SHORT_YEAR, _MULTI_LINE = 0x01, 0x02, 0x04
_WEEKDAY = 0x40
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def fit_clock(
    clock: Clock, box: Box, panel: Panel, ways: Ways
) -> tuple[ClockFace, Pen]:
    """Return a face and a pen, with a row for each part where one is too narrow.

    The face has no bits for the order of a date, so the card keeps its own.
    """
    has_time = clock.time or not (clock.date or clock.weekday)
    has_seconds = has_time and clock.seconds
    date = _DATE_LENGTH * clock.date
    time = has_time * (_TIME_LENGTH + _MERIDIEM_LENGTH * (not clock.hour_24))
    time += _SECONDS_LENGTH * has_seconds
    parts = [part for part in (date, _WEEKDAY_LENGTH * clock.weekday, time) if part]
    length = sum(parts) + len(parts) - 1
    font = fit_font(clock.size, length, box, ways)
    too_wide = glyph_width(FONT_SIZES[font]) * length > box.width
    stacked = too_wide and 1 < len(parts) <= box.height // FONT_SIZES[0]
    if stacked:
        font = fit_font(clock.size, max(parts), box, ways, rows=len(parts))
    short_year = date > 0 and glyph_width(FONT_SIZES[font]) * date > box.width
    face = ClockFace(
        format=flags(clock.hour_24, short_year, stacked),
        content=flags(date, date, date, time, time, has_seconds, clock.weekday),
    )
    return face, Pen(font, panel.visible(clock.color))


def draw_clock(face: ClockFace, pen: Pen, box: Box, now: datetime) -> Drawing:
    """Draw a stand-in for the card's clock. Blocks."""
    year = "%y" if face.format & _SHORT_YEAR else "%Y"
    hour = "%H" if face.format & _HOUR_24 else "%I"
    fields = [
        now.strftime(field) if face.content >> bit & 1 else ""
        for bit, field in enumerate((year, "%m", "%d", hour, "%M", "%S"))
    ]
    parts = (
        "-".join(filter(None, fields[:3])),
        _WEEKDAYS[now.weekday()] if face.content & _WEEKDAY else "",
        ":".join(filter(None, fields[3:])),
    )
    lines = list(filter(None, parts))
    if not (lines and face.format & _MULTI_LINE):
        lines = [" ".join(lines)]
    size = font_size(pen.font)
    rows = [
        Row(
            (Run(line, pen.color, pen.font),),
            Align.CENTER,
            glyph_width(size) * len(line),
            size,
        )
        for line in lines
    ]
    return Drawing(draw_rows(rows, box, VerticalAlign.MIDDLE, None, "ascii").frames[:1])
