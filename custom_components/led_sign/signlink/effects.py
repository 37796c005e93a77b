"""The names of the entry effects, shared by all card families."""

from difflib import get_close_matches
from enum import StrEnum, auto
import re

from .errors import InvalidInputError, Reason


class Effect(StrEnum):
    """How content enters the screen. Each family has its own codes for a subset."""

    DRAW = auto()
    RANDOM = auto()
    SCROLL_LEFT = auto()
    SCROLL_RIGHT = auto()
    SCROLL_UP = auto()
    SCROLL_DOWN = auto()
    CONTINUOUS_SCROLL_LEFT = auto()
    CONTINUOUS_SCROLL_RIGHT = auto()
    CONTINUOUS_SCROLL_UP = auto()
    CONTINUOUS_SCROLL_DOWN = auto()
    SCROLL_LEFT_TO_RIGHT = auto()
    MOVE_LEFT = auto()
    MOVE_RIGHT = auto()
    MOVE_UP = auto()
    MOVE_DOWN = auto()
    FLICKER = auto()
    FLICKER_HORIZONTAL = auto()
    FLICKER_VERTICAL = auto()
    DISSOLVE = auto()
    OPEN_FROM_LEFT = auto()
    OPEN_FROM_RIGHT = auto()
    OPEN_FROM_TOP = auto()
    OPEN_FROM_BOTTOM = auto()
    OPEN_FROM_CENTER_HORIZONTAL = auto()
    OPEN_FROM_CENTER_VERTICAL = auto()
    OPEN_FROM_TOP_LEFT = auto()
    OPEN_FROM_TOP_RIGHT = auto()
    OPEN_FROM_BOTTOM_LEFT = auto()
    OPEN_FROM_BOTTOM_RIGHT = auto()
    OPEN_CLOCKWISE = auto()
    OPEN_ANTICLOCKWISE = auto()
    OPEN_BEVEL = auto()
    OPEN_ANTIBEVEL = auto()
    ENTER_FROM_TOP_LEFT = auto()
    ENTER_FROM_TOP_RIGHT = auto()
    ENTER_FROM_BOTTOM_LEFT = auto()
    ENTER_FROM_BOTTOM_RIGHT = auto()
    ENTER_BEVEL = auto()
    ENTER_ANTIBEVEL = auto()
    SHUTTER_HORIZONTAL = auto()
    SHUTTER_VERTICAL = auto()
    WINDMILL = auto()
    WINDMILL_ANTICLOCKWISE = auto()
    RECTANGLE_OUT = auto()
    RECTANGLE_IN = auto()
    DIAMOND_OUT = auto()
    DIAMOND_IN = auto()
    CIRCLE_OUT = auto()
    CIRCLE_IN = auto()
    ZEBRA_HORIZONTAL = auto()
    ZEBRA_VERTICAL = auto()
    ZEBRA_CROSSING_HORIZONTAL = auto()
    ZEBRA_CROSSING_VERTICAL = auto()
    MOSAIC_BIG = auto()
    MOSAIC_SMALL = auto()
    RADIATE_UP = auto()
    RADIATE_DOWN = auto()
    AMASS = auto()
    DROP = auto()
    COMBINE_HORIZONTAL = auto()
    COMBINE_VERTICAL = auto()
    BACK_OUT = auto()
    SCREW_IN = auto()
    CHESSBOARD_HORIZONTAL = auto()
    CHESSBOARD_VERTICAL = auto()
    GROW_UP = auto()
    SHRINK_DOWN = auto()
    GROW_VERTICAL = auto()
    SNOW = auto()
    FAN = auto()


# Everyday words, and the manuals' names where ours differ by more than "to" or "out".
_ALIASES = {
    Effect.DRAW: ("static", "none", "still", "directly", "instant"),
    Effect.RANDOM: ("random effect",),
    Effect.SCROLL_LEFT: ("scroll",),
    Effect.SCROLL_LEFT_TO_RIGHT: ("scroll from left to right",),
    Effect.MOVE_UP: ("move to top",),
    Effect.MOVE_DOWN: ("move to bottom",),
    Effect.FLICKER: ("flash", "blink"),
    Effect.DISSOLVE: ("melt in",),
    Effect.OPEN_FROM_LEFT: ("cover to right",),
    Effect.OPEN_FROM_RIGHT: ("cover to left",),
    Effect.OPEN_FROM_TOP: ("cover to bottom", "open out from top to bottom"),
    Effect.OPEN_FROM_BOTTOM: ("cover to top",),
    Effect.OPEN_FROM_CENTER_HORIZONTAL: ("expand from center",),
    Effect.OPEN_FROM_TOP_LEFT: ("open out from left up corner",),
    Effect.OPEN_FROM_TOP_RIGHT: ("open out from right up corner",),
    Effect.OPEN_FROM_BOTTOM_LEFT: ("open out from left bottom corner",),
    Effect.OPEN_FROM_BOTTOM_RIGHT: ("open out from right bottom corner",),
    Effect.OPEN_CLOCKWISE: ("clockwise open out",),
    Effect.OPEN_ANTICLOCKWISE: ("anticlockwise open out",),
    Effect.OPEN_BEVEL: ("bevel open out",),
    Effect.OPEN_ANTIBEVEL: ("antibevel open out",),
    Effect.ENTER_FROM_TOP_LEFT: ("enter into from left up corner",),
    Effect.ENTER_FROM_TOP_RIGHT: ("enter into from right up corner",),
    Effect.ENTER_FROM_BOTTOM_LEFT: ("enter into from left bottom corner",),
    Effect.ENTER_FROM_BOTTOM_RIGHT: ("enter into from lower right corner",),
    Effect.ENTER_BEVEL: ("bevel enter into",),
    Effect.ENTER_ANTIBEVEL: ("antibevel enter into",),
    Effect.SHUTTER_HORIZONTAL: ("blinds horizontal",),
    Effect.SHUTTER_VERTICAL: ("shutter", "blinds vertical", "blinds vertically"),
    Effect.RECTANGLE_OUT: ("rectangle forth",),
    Effect.RECTANGLE_IN: ("rectangle entad",),
    Effect.DIAMOND_OUT: ("quadrangle forth", "diamond shaped"),
    Effect.DIAMOND_IN: ("quadrangle entad",),
    Effect.CIRCLE_OUT: ("circle forth",),
    Effect.CIRCLE_IN: ("circle entad",),
    Effect.ZEBRA_HORIZONTAL: ("horizontal zebra crossing",),
    Effect.ZEBRA_VERTICAL: ("vertical zebra crossing",),
    Effect.RADIATE_UP: ("radiation up",),
    Effect.RADIATE_DOWN: ("radiation downwards",),
    Effect.COMBINE_HORIZONTAL: ("combination horizontal",),
    Effect.COMBINE_VERTICAL: ("combination vertical",),
    Effect.SCREW_IN: ("screwing in",),
    Effect.GROW_UP: ("gradual bigger up",),
    Effect.SHRINK_DOWN: ("gradual smaller down",),
    Effect.GROW_VERTICAL: ("gradual bigger vertical",),
    Effect.FAN: ("sector expand", "fan shaped"),
}
_LONGEST_NAME = 60


def _spelling(name: str) -> str:
    words = re.findall(r"[^\W_]+", name.lower().replace("centre", "center"))
    return "".join(word for word in words if word != "to")


_BY_SPELLING = {
    _spelling(name): effect
    for effect in Effect
    for name in (effect.value, *_ALIASES.get(effect, ()))
}


def parse_effect(value: object) -> Effect:
    """Read an effect's name in any letter case, with any separator."""
    name = str(value)[:_LONGEST_NAME]
    if effect := _BY_SPELLING.get(_spelling(name)):
        return effect
    reason = Reason.of("unknown_effect", "{value} is not an effect", value=f"'{name}'")
    if close := get_close_matches(_spelling(name), _BY_SPELLING, n=1):
        reason = Reason.of(
            "misspelled_effect",
            "{value} is not an effect; did you mean {guess}?",
            value=f"'{name}'",
            guess=_BY_SPELLING[close[0]],
        )
    raise InvalidInputError("effect", reason)
