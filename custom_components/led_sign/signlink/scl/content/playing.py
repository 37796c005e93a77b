"""How a card is taken to play an item. No source gives a rate, so all are estimates."""

from collections.abc import Sequence

from PIL import Image

from ...effects import Effect
from ...render import PAGE_SECONDS, Drawing, Frame
from ...scene import FASTEST, SLOWEST, Motion
from ..controllers import FLASH, MOVE_DOWN, MOVE_LEFT, MOVE_RIGHT, MOVE_UP
from ..formats.playlist import ItemType, PlayItem

FRAME_SECONDS = 0.1
_FASTEST_STEP = 8
_SPEEDS_PER_STEP = (FASTEST - SLOWEST) / (_FASTEST_STEP - 1)
_ENDLESS = {
    MOVE_LEFT: Effect.SCROLL_LEFT,
    MOVE_RIGHT: Effect.SCROLL_RIGHT,
    MOVE_UP: Effect.CONTINUOUS_SCROLL_UP,
    MOVE_DOWN: Effect.CONTINUOUS_SCROLL_DOWN,
}
_WITH_STAY = {MOVE_UP: Effect.MOVE_UP, MOVE_DOWN: Effect.MOVE_DOWN}


def step_for(speed: int) -> int:
    """Return the playlist's step for a speed."""
    return 1 + round((speed - SLOWEST) / _SPEEDS_PER_STEP)


def motion_of(item: PlayItem) -> Motion:
    """Return how an item moves whose effect has the manual's number."""
    step = min(max(item.step, 1), _FASTEST_STEP)
    speed = SLOWEST + round((step - 1) * _SPEEDS_PER_STEP)
    if item.type in {ItemType.ANIMATION, ItemType.CLOCK}:
        return Motion(Effect.DRAW, speed)
    effects = (_WITH_STAY if item.stay else _ENDLESS) | {FLASH: Effect.FLICKER}
    return Motion(effects.get(item.effect, Effect.DRAW), speed)


def _is_sideways(item: PlayItem) -> bool:
    return motion_of(item).effect in {Effect.SCROLL_LEFT, Effect.SCROLL_RIGHT}


def seconds_of(item: PlayItem, pages: int, width: int) -> float:
    """Return the time that so many pictures of an item take."""
    if _is_sideways(item):
        return pages * width / motion_of(item).pixels_per_second
    if item.type is ItemType.ANIMATION:
        return pages * FRAME_SECONDS
    return pages * (item.stay or (PAGE_SECONDS if item.effect in _ENDLESS else 1))


def drawing_of(item: PlayItem, pages: Sequence[Image.Image]) -> Drawing:
    """Return an item's pictures as `render.motion.play` takes them."""
    width, height = pages[0].size
    if _is_sideways(item):
        strip = Image.new("RGB", (width * len(pages), height))
        for index, page in enumerate(pages[:: -1 if item.effect == MOVE_RIGHT else 1]):
            strip.paste(page, (index * width, 0))
        return Drawing((Frame(strip),), scrolls=True, loops=True)
    seconds = seconds_of(item, 1, width)
    # A frame with a time of its own would count as an animation, which has no effect.
    own = 0 if seconds == PAGE_SECONDS or len(pages) == 1 else seconds
    return Drawing(tuple(Frame(page, own) for page in pages))
