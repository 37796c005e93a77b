"""A drawing through time, as a card plays it. Previews and simulators share this."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate, count

from PIL import Image

from ..effects import Effect
from ..scene import Motion
from .drawing import PAGE_SECONDS, Drawing

_RIGHTWARDS = {
    Effect.SCROLL_RIGHT,
    Effect.SCROLL_LEFT_TO_RIGHT,
    Effect.CONTINUOUS_SCROLL_RIGHT,
    Effect.MOVE_RIGHT,
}
_ENDLESS_SIDEWAYS = {Effect.CONTINUOUS_SCROLL_LEFT, Effect.CONTINUOUS_SCROLL_RIGHT}
_ENDLESS_VERTICAL = {Effect.CONTINUOUS_SCROLL_UP, Effect.CONTINUOUS_SCROLL_DOWN}
_ROLLS = {Effect.SCROLL_UP, Effect.SCROLL_DOWN, *_ENDLESS_VERTICAL}
_SLIDES = {Effect.MOVE_UP, Effect.MOVE_DOWN}
_DOWNWARDS = {Effect.SCROLL_DOWN, Effect.CONTINUOUS_SCROLL_DOWN, Effect.MOVE_DOWN}
_FLICKERS = {Effect.FLICKER, Effect.FLICKER_HORIZONTAL, Effect.FLICKER_VERTICAL}
# No source gives the rate.
_FLICKER_MS = 500


class Pages:
    """Frames that take turns. Also a still, which is one frame with no length."""

    def __init__(self, drawing: Drawing) -> None:
        """Work out when each frame ends."""
        self._frames = drawing.frames
        self._ends = list(
            accumulate(round((f.seconds or PAGE_SECONDS) * 1000) for f in self._frames)
        )
        self.milliseconds = self._ends[-1] if self._frames[1:] else 0

    def turn(self, millisecond: int) -> tuple[Image.Image, Image.Image, int, int]:
        """Return the frame, the next, and the milliseconds it has left and in all."""
        moment = millisecond % self._ends[-1]
        number = bisect_right(self._ends, moment)
        start, end = self._ends[number - 1] if number else 0, self._ends[number]
        following = self._frames[(number + 1) % len(self._frames)]
        return self._frames[number].image, following.image, end - moment, end - start

    def at(self, millisecond: int) -> Image.Image:
        """Return the region's pixels."""
        return self.turn(millisecond)[0]

    def moments(self, _step: int) -> Iterator[int]:
        """Yield the moments at which the pixels change."""
        laps = count(0, self._ends[-1])
        return (lap + end for lap in laps for end in self._ends)


class _Strip:
    """Starts with its first words shown, leaves, and comes round again."""

    def __init__(self, drawing: Drawing, width: int, motion: Motion) -> None:
        self._strip = drawing.frames[0].image
        self._width = width
        self._rate = motion.pixels_per_second
        self._rightwards = motion.effect in _RIGHTWARDS or (
            motion.effect is None and drawing.right_to_left
        )
        self._lap = self._strip.width + (0 if drawing.loops else width)
        self.milliseconds = round(self._lap / self._rate * 1000)

    def at(self, millisecond: int) -> Image.Image:
        strip, width = self._strip, self._width
        moved = millisecond * self._rate // 1000
        moved %= self._lap
        image = Image.new("RGB", (width, strip.height))
        for gone in (moved, moved - self._lap):
            left = width - strip.width + gone if self._rightwards else -gone
            image.paste(strip, (left, 0))
        return image

    def moments(self, step: int) -> Iterator[int]:
        return count(0, step)


class _Roll:
    """Each page is pushed out by the next, after standing unless it never stops."""

    def __init__(self, pages: Pages, motion: Motion) -> None:
        self._pages = pages
        self._motion = motion
        self.milliseconds = pages.milliseconds or PAGE_SECONDS * 1000

    def at(self, millisecond: int) -> Image.Image:
        page, following, left, travel = self._pages.turn(millisecond)
        if self._motion.effect not in _ENDLESS_VERTICAL:
            travel = min(travel, page.height * 1000 // self._motion.pixels_per_second)
        moved = page.height * max(0, travel - left) // travel
        heading = 1 if self._motion.effect in _DOWNWARDS else -1
        image = Image.new("RGB", page.size)
        image.paste(page, (0, heading * moved))
        image.paste(following, (0, heading * (moved - page.height)))
        return image

    def moments(self, step: int) -> Iterator[int]:
        return count(0, step)


class _Flicker:
    """Lit first, and then dark for as long."""

    def __init__(self, pages: Pages) -> None:
        self._pages = pages
        self.milliseconds = pages.milliseconds or 2 * _FLICKER_MS

    def at(self, millisecond: int) -> Image.Image:
        page = self._pages.at(millisecond)
        return Image.new("RGB", page.size) if millisecond // _FLICKER_MS % 2 else page

    def moments(self, _step: int) -> Iterator[int]:
        return count(0, _FLICKER_MS)


type Playing = Pages | _Strip | _Roll | _Flicker
"""`at` gives a moment's pixels, and `milliseconds` one round; 0 for a still."""


def play(drawing: Drawing, width: int, motion: Motion) -> Playing:
    """Return a drawing in a region so wide. An effect that only enters is left out."""
    effect, single = motion.effect, len(drawing.frames) == 1
    if drawing.scrolls or (single and effect in _ENDLESS_SIDEWAYS):
        return _Strip(drawing, width, motion)
    pages = Pages(drawing)
    if drawing.frames[0].seconds:  # An animation moves by itself.
        return pages
    if effect in _ROLLS or (effect in _SLIDES and not single):
        return _Roll(pages, motion)
    return _Flicker(pages) if effect in _FLICKERS else pages
