"""The card's numbers for effects, fonts, colours and alignment."""

from ..colors import FULL, Colors, Rgb, visible_color
from ..effects import Effect
from ..errors import InvalidInputError
from ..model import Panel
from ..scene import FASTEST, Align, VerticalAlign
from .binary import flags

RANDOM_EFFECT = 0x8000
_RANDOM_EFFECT_BYTE = 0xFF

EFFECT_CODES = {
    Effect.DRAW: 0,
    Effect.OPEN_FROM_LEFT: 1,
    Effect.OPEN_FROM_RIGHT: 2,
    Effect.OPEN_FROM_CENTER_HORIZONTAL: 3,
    Effect.OPEN_FROM_CENTER_VERTICAL: 4,
    Effect.SHUTTER_VERTICAL: 5,
    Effect.MOVE_LEFT: 6,
    Effect.MOVE_RIGHT: 7,
    Effect.MOVE_UP: 8,
    Effect.MOVE_DOWN: 9,
    Effect.SCROLL_UP: 10,
    Effect.SCROLL_LEFT: 11,
    Effect.SCROLL_RIGHT: 12,
    Effect.FLICKER: 13,
    Effect.CONTINUOUS_SCROLL_LEFT: 14,
    Effect.CONTINUOUS_SCROLL_RIGHT: 15,
    Effect.SHUTTER_HORIZONTAL: 16,
    Effect.OPEN_CLOCKWISE: 17,
    Effect.OPEN_ANTICLOCKWISE: 18,
    Effect.WINDMILL: 19,
    Effect.WINDMILL_ANTICLOCKWISE: 20,
    Effect.RECTANGLE_OUT: 21,
    Effect.RECTANGLE_IN: 22,
    Effect.DIAMOND_OUT: 23,
    Effect.DIAMOND_IN: 24,
    Effect.CIRCLE_OUT: 25,
    Effect.CIRCLE_IN: 26,
    Effect.OPEN_FROM_TOP_LEFT: 27,
    Effect.OPEN_FROM_TOP_RIGHT: 28,
    Effect.OPEN_FROM_BOTTOM_LEFT: 29,
    Effect.OPEN_FROM_BOTTOM_RIGHT: 30,
    Effect.OPEN_BEVEL: 31,
    Effect.OPEN_ANTIBEVEL: 32,
    Effect.ENTER_FROM_TOP_LEFT: 33,
    Effect.ENTER_FROM_TOP_RIGHT: 34,
    Effect.ENTER_FROM_BOTTOM_LEFT: 35,
    Effect.ENTER_FROM_BOTTOM_RIGHT: 36,
    Effect.ENTER_BEVEL: 37,
    Effect.ENTER_ANTIBEVEL: 38,
    Effect.ZEBRA_HORIZONTAL: 39,
    Effect.ZEBRA_VERTICAL: 40,
    Effect.MOSAIC_BIG: 41,
    Effect.MOSAIC_SMALL: 42,
    Effect.RADIATE_UP: 43,
    Effect.RADIATE_DOWN: 44,
    Effect.AMASS: 45,
    Effect.DROP: 46,
    Effect.COMBINE_HORIZONTAL: 47,
    Effect.COMBINE_VERTICAL: 48,
    Effect.BACK_OUT: 49,
    Effect.SCREW_IN: 50,
    Effect.CHESSBOARD_HORIZONTAL: 51,
    Effect.CHESSBOARD_VERTICAL: 52,
    Effect.CONTINUOUS_SCROLL_UP: 53,
    Effect.CONTINUOUS_SCROLL_DOWN: 54,
    Effect.GROW_UP: 57,
    Effect.SHRINK_DOWN: 58,
    Effect.GROW_VERTICAL: 60,
    Effect.FLICKER_HORIZONTAL: 61,
    Effect.FLICKER_VERTICAL: 62,
    Effect.SNOW: 63,
    Effect.SCROLL_DOWN: 64,
    Effect.SCROLL_LEFT_TO_RIGHT: 65,
    Effect.OPEN_FROM_TOP: 66,
    Effect.FAN: 67,
    Effect.ZEBRA_CROSSING_HORIZONTAL: 69,
    Effect.ZEBRA_CROSSING_VERTICAL: 70,
    Effect.RANDOM: RANDOM_EFFECT,
}
LEFTWARD = frozenset({Effect.SCROLL_LEFT, Effect.CONTINUOUS_SCROLL_LEFT})
SIDEWAYS = LEFTWARD | {
    Effect.SCROLL_RIGHT,
    Effect.CONTINUOUS_SCROLL_RIGHT,
    Effect.SCROLL_LEFT_TO_RIGHT,
}
CONTINUOUS = frozenset(e for e in Effect if e.startswith("continuous"))
SCROLLS = frozenset(e for e in Effect if "scroll" in e)
"""With these, a stay time counts further passes rather than seconds."""

FONT_SIZES = (8, 12, 16, 24, 32, 40, 48, 56)
_PANEL_COLORS = {Colors.RED: 0x01, Colors.RED_GREEN: 0x03, Colors.RGB: 0x07}
# The vendor's programs write this whatever the panel is.
_ANY_SCREEN = 0x77
SHADES = 0x70
"""The bits of a screen's colour byte that mean a byte for each LED."""


def effect_byte(code: int) -> int:
    """Return an effect's code for a field of one byte."""
    return _RANDOM_EFFECT_BYTE if code == RANDOM_EFFECT else code


def speed_code(speed: int) -> int:
    """Turn 1 (slow) to 10 (fast) into the card's scale, where smaller is faster."""
    return FASTEST + 1 - speed


def font_code(size: int, style: int = 0) -> int:
    """Return the byte for a font's height in pixels and its style."""
    if size not in FONT_SIZES:
        sizes = ", ".join(map(str, FONT_SIZES))
        raise InvalidInputError(
            "size", f"the controller's font comes in {sizes} pixels"
        )
    return style << 4 | FONT_SIZES.index(size)


def font_size(code: int) -> int:
    """Return the height in pixels that a font byte asks for."""
    return FONT_SIZES[code & 7]


def color_bits(color: Rgb) -> int:
    """Return the nearest of the seven colours that three bits hold."""
    return flags(*visible_color(color, Colors.RGB, shades=False))


def bits_color(bits: int) -> Rgb:
    """Return the colour of the lowest three bits."""
    return FULL * (bits & 1), FULL * (bits >> 1 & 1), FULL * (bits >> 2 & 1)


def align_code(align: Align, valign: VerticalAlign = VerticalAlign.TOP) -> int:
    """Return the byte for both alignments."""
    return list(VerticalAlign).index(valign) << 2 | list(Align).index(align)


def screen_code(panel: Panel) -> int:
    """Return the byte that describes a panel's colours in files and templates."""
    return _PANEL_COLORS[panel.colors] | (SHADES if panel.shades else 0)


def screen_colors(code: int) -> Colors | None:
    """Return the colours that a screen's byte proves, if it proves any."""
    if code == _ANY_SCREEN:
        return None
    return next((c for c, bits in _PANEL_COLORS.items() if bits == code & 7), None)
