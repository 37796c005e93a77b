"""The choices that live windows and stored programs make alike."""

from dataclasses import replace

from ...effects import Effect
from ...errors import InvalidInputError
from ...model import Panel
from ...render import Drawing, Renderer
from ...scene import Box, Clock, Motion, Picture, Text
from ..binary import flags
from ..codes import FONT_SIZES, SIDEWAYS, font_code
from ..commands.windows import ClockFace, Pen
from .card_font import USUAL_SIZES, glyph_width

_DATE_LENGTH, _TIME_LENGTH, _SECONDS_LENGTH, _MERIDIEM_LENGTH = 10, 5, 3, 3


def draw(
    renderer: Renderer, content: Text | Picture, box: Box, panel: Panel, motion: Motion
) -> Drawing:
    """Draw content that the card's font cannot show. Blocks."""
    if isinstance(content, Text) and content.font and content.font.isdecimal():
        content = replace(content, font=None)
    return renderer.draw(content, box.width, box.height, panel, motion)


def choose_effect(
    motion: Motion, *, scrolls: bool, right_to_left: bool = False
) -> Effect:
    """Return the effect asked for, unless it would hide the end of a long line."""
    if not scrolls or motion.effect in SIDEWAYS:
        return motion.effect or Effect.DRAW
    if motion.effect is Effect.MOVE_RIGHT or (right_to_left and not motion.effect):
        return Effect.CONTINUOUS_SCROLL_RIGHT
    return Effect.CONTINUOUS_SCROLL_LEFT


def fit_font(size: int | None, length: int, box: Box, rows: int = 1) -> int:
    """Return the font for so many characters that the card writes by itself."""
    sizes = [s for s in (FONT_SIZES if size else USUAL_SIZES) if s * rows <= box.height]
    if not sizes:
        raise InvalidInputError(
            "regions", f"the card's own font needs a height of {FONT_SIZES[0]} pixels"
        )
    fitting = (
        s
        for s in sizes
        if (s <= size if size else glyph_width(s) * length <= box.width)
    )
    return font_code(max(fitting, default=min(sizes)))


def fit_clock(clock: Clock, box: Box, panel: Panel) -> tuple[ClockFace, Pen]:
    """Return a clock's face and pen, on two rows where one is too narrow."""
    has_time = clock.time or not clock.date
    has_seconds = has_time and clock.seconds
    date = _DATE_LENGTH * clock.date
    time = has_time * (_TIME_LENGTH + _MERIDIEM_LENGTH * (not clock.hour_24))
    time += _SECONDS_LENGTH * has_seconds
    length = date + time + bool(date and time)
    font = fit_font(clock.size, length, box)
    too_wide = glyph_width(FONT_SIZES[font]) * length > box.width
    two_rows = bool(date and time) and too_wide and box.height >= 2 * FONT_SIZES[0]
    if two_rows:
        font = fit_font(clock.size, max(date, time), box, rows=2)
    short_year = date > 0 and glyph_width(FONT_SIZES[font]) * date > box.width
    face = ClockFace(
        format=flags(clock.hour_24, short_year, two_rows),
        content=flags(date, date, date, time, time, has_seconds),
    )
    return face, Pen(font, panel.visible(clock.color))
