"""Colours as people type them, and as a panel can show them."""

from collections.abc import Sequence
from enum import StrEnum
import re

from PIL import ImageColor

from .errors import InvalidInputError, Reason

type Rgb = tuple[int, int, int]

FULL = 255
BLACK: Rgb = (0, 0, 0)
RED: Rgb = (255, 0, 0)

# The web's "green" and "purple" are half dark; on a sign these names mean full LEDs.
NAMED_COLORS: dict[str, Rgb] = {
    "red": RED,
    "green": (0, 255, 0),
    "yellow": (255, 255, 0),
    "amber": (255, 191, 0),
    "orange": (255, 128, 0),
    "blue": (0, 0, 255),
    "purple": (255, 0, 255),
    "cyan": (0, 255, 255),
    "white": (255, 255, 255),
}

_LEVEL = r"(\d{1,3}(?:\.\d*)?)"
_TRIPLE = re.compile(
    rf"(?:rgb)?[(\[]? *{_LEVEL}[,; ]+{_LEVEL}[,; ]+{_LEVEL} *[)\]]?", re.ASCII
)
_BARE_HEX = re.compile(r"(?:0x)?([0-9a-f]{6})")
_LONGEST_NAME = 40


class Colors(StrEnum):
    """The LEDs in each pixel of a panel."""

    RED = "red"
    RED_GREEN = "red_green"
    RGB = "rgb"


def parse_color(value: object, field: str = "color") -> Rgb:
    """Read a name, a hex code or three numbers, in any letter case."""
    if isinstance(value, Sequence) and not isinstance(value, str):
        value = ",".join(str(channel) for channel in value[:4])
    typed = str(value).strip().lower()
    text = typed[:_LONGEST_NAME]
    if triple := _TRIPLE.fullmatch(typed):
        text = "rgb({:.0f},{:.0f},{:.0f})".format(*map(float, triple.groups()))
    elif bare := _BARE_HEX.fullmatch(text):
        text = f"#{bare[1]}"
    text = re.sub(r"[\s_]", "", text)
    if text in NAMED_COLORS:
        return NAMED_COLORS[text]
    try:
        red, green, blue = ImageColor.getrgb(text)[:3]
    except ValueError:
        pass
    else:
        if max(red, green, blue) <= FULL:
            return red, green, blue
    raise InvalidInputError(
        field,
        Reason.of(
            "unknown_color",
            "{value} is not a color; use a name such as red, #ff8000 or 255, 128, 0",
            value=f"'{text}'",
        ),
    )


def visible_color(color: Rgb, colors: Colors, *, shades: bool) -> Rgb:
    """Return the nearest colour that a panel has. Only black maps to black."""
    red, green, blue = color
    peak = max(color)
    if peak == 0:
        return BLACK
    if colors is Colors.RED:
        red, green, blue = peak, 0, 0
    elif colors is Colors.RED_GREEN:
        green, blue = max(green, blue if blue > red else 0), 0
    if shades:
        return red, green, blue
    red, green, blue = (FULL * (2 * level >= peak) for level in (red, green, blue))
    return red, green, blue
