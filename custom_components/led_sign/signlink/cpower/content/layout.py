"""The choices that live windows and stored programs make alike."""

from dataclasses import replace
from string import ascii_letters, digits

from ...effects import Effect
from ...errors import InvalidInputError
from ...model import Panel
from ...render import PAGE_SECONDS, Drawing, Renderer
from ...render.markup import plain_text
from ...scene import Box, Motion, Picture, Text
from ..codes import FONT_SIZES, SIDEWAYS, font_code
from .card_font import Layout, glyph_width
from .ways import PROVEN_SIZE, Ways

_UNCHECKED = Ways()
# The least that a character of the smallest drawn face takes, with its gap.
_THIN_WIDTH, _LINE_HEIGHT = 2, 8
_WIDTHS = {
    character: width
    for width, characters in (
        (4, ascii_letters + digits),
        (_THIN_WIDTH, "i"),
        (3, "fjlt"),
        (6, "MWmw"),
    )
    for character in characters
}


def is_settled(layout: Layout, text: Text, box: Box, effect: Effect | None) -> bool:
    """Return whether the card's font is right, without drawing the text to compare."""
    if layout.asked_for or layout.stands or effect in SIDEWAYS:
        return True
    least = sum(_WIDTHS.get(c, _THIN_WIDTH) for c in plain_text(text) if c.isascii())
    # Each line may end without a gap, and swallow a space.
    return least > (box.width + 1 + _THIN_WIDTH) * (box.height // _LINE_HEIGHT)


def moves(drawing: Drawing) -> bool:
    """Return whether a drawing scrolls or turns pages, as the card's font can too."""
    return drawing.scrolls or len(drawing.frames) > 1


def drawable[T: Text | Picture](content: T) -> T:
    """Drop the name of a style of the card's font, which the renderer does not have."""
    if isinstance(content, Text) and content.font and content.font.isdecimal():
        return replace(content, font=None)
    return content


def draw(
    renderer: Renderer, content: Text | Picture, box: Box, panel: Panel, motion: Motion
) -> Drawing:
    """Draw content for a window. Blocks."""
    return renderer.draw(drawable(content), box.width, box.height, panel, motion)


def choose_effect(
    motion: Motion, *, scrolls: bool, right_to_left: bool = False
) -> Effect:
    """Return the effect asked for, unless it would hide the end of a long line."""
    if not scrolls or motion.effect in SIDEWAYS:
        return motion.effect or Effect.DRAW
    if motion.effect is Effect.MOVE_RIGHT or (right_to_left and not motion.effect):
        return Effect.CONTINUOUS_SCROLL_RIGHT
    return Effect.CONTINUOUS_SCROLL_LEFT


def pass_seconds(layout: Layout, effect: Effect, box: Box, motion: Motion) -> float:
    """Return the time that the card takes to show all of some text."""
    if effect in SIDEWAYS:
        return (layout.rows[0].width + box.width) / motion.pixels_per_second
    return layout.pages * PAGE_SECONDS if layout.pages > 1 else 0


def fit_font(
    size: int | None, length: int, box: Box, ways: Ways = _UNCHECKED, rows: int = 1
) -> int:
    """Return the font for so many characters that only the card can write.

    Nothing can be drawn instead, so 8 pixels is tried where 16 do not fit.
    """
    if box.height < FONT_SIZES[0] * rows:
        raise InvalidInputError(
            "regions",
            f"the controller's own font needs a height of {FONT_SIZES[0]} pixels",
        )
    known = FONT_SIZES if size else (FONT_SIZES[0], *ways.sizes)
    sizes = [s for s in known if s * rows <= box.height and s not in ways.failed_sizes]
    fitting = (
        s
        for s in sizes
        if (s <= size if size else glyph_width(s) * length <= box.width)
    )
    return font_code(max(fitting, default=min(sizes, default=PROVEN_SIZE)))
