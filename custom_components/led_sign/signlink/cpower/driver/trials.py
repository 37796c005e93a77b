"""The tests of what the sources leave open about a C-Power card."""

import asyncio
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager
from functools import partial

from PIL.Image import Image

from ...errors import PasswordError, RefusedError, UnsupportedError
from ...model import Panel
from ...scene import Scene
from ...trials import NO, YES, Trial
from ..codes import FONT_SIZES
from ..commands.card import MAX_BRIGHTNESS
from ..content import samples
from ..content.regions import EncodedRegion
from ..content.ways import ANIMATION, PURE_TEXT, WIDE_PICTURE, font_trial
from . import brightness
from .brightness import Brightness
from .channel import going_without
from .screen import Screen
from .screenshots import Screenshots
from .variables import AS_IN_MANUAL, GAPLESS, STOPWATCH_TRIAL, Variables

_DIM = 6
_BRIGHT_SECONDS = 2.0
# The vendor's SDK gives a card 80 ms to draw what it has acknowledged.
_DRAWING_SECONDS = 0.1
_LOOKS, _LOOK_SECONDS = 6, 0.3


class Trials:
    """Asks the card's screenshots first, once they are seen to hold live windows."""

    def __init__(
        self,
        screen: Screen,
        shots: Screenshots,
        levels: Brightness,
        variables: Variables,
        panel: Panel,
    ) -> None:
        """Take the parts that show, look, dim and time."""
        self._screen = screen
        self._shots = shots
        self._brightness = levels
        self._variables = variables
        self._panel = panel
        self._sees: bool | None = None

    def all(self) -> Sequence[Trial]:
        """Return the trials that fit this panel, the one that writes flash last."""
        sizes = [size for size in FONT_SIZES if size <= self._panel.height]
        about_text = [
            Trial(
                name=font_trial(size),
                question="Do you see letters, about as tall as the bar beside them?",
                run=partial(self._font, size),
            )
            for size in sizes
        ]
        if sizes:
            about_text.append(
                Trial(
                    name=PURE_TEXT,
                    question='Does the sign say "OK"?',
                    run=self._pure_text,
                )
            )
        # A stopwatch cannot be read, so one in use could not be put back.
        if sizes and not self._variables.uses_later_timers:
            about_text.append(
                Trial(
                    name=STOPWATCH_TRIAL,
                    question="How many minutes does the stopwatch on the sign show?",
                    run=self._stopwatch,
                    answers=(AS_IN_MANUAL, GAPLESS, "neither"),
                )
            )
        return (
            *about_text,
            Trial(
                name=WIDE_PICTURE,
                question="Does a solid block scroll in after the thin line?",
                run=partial(self._moving, samples.wide_picture),
            ),
            Trial(
                name=ANIMATION,
                question="Do a thin line and a solid block take turns?",
                run=partial(self._moving, samples.animation),
            ),
            Trial(
                name=brightness.TRIAL,
                question="The brightness has just changed. How does the sign look now?",
                run=self._dimming,
                answers=("dimmer", brightness.INVERTED, "same"),
                writes_flash=True,
            ),
        )

    @asynccontextmanager
    async def _font(self, size: int) -> AsyncIterator[str | None]:
        letters, *bar = await asyncio.to_thread(samples.letters, size, self._panel)
        await self._show(letters, *bar)
        answer = None
        if shot := await self._look():
            ink = shot.crop((0, 0, letters.box.width, shot.height)).getbbox()
            height = ink[3] - ink[1] if ink else 0
            # A card may write a size that it lacks in another one.
            if not 0 < height <= size:
                answer = NO
            elif height > max((s for s in FONT_SIZES if s < size), default=0):
                answer = YES
        yield answer

    @asynccontextmanager
    async def _pure_text(self) -> AsyncIterator[str | None]:
        answer: str | None = NO
        try:
            await self._show(samples.pure_text(self._panel))
        except PasswordError:
            raise
        except UnsupportedError, RefusedError:
            pass
        else:
            shot = await self._look()
            answer = None if shot is None else (YES if shot.getbbox() else NO)
        yield answer

    @asynccontextmanager
    async def _stopwatch(self) -> AsyncIterator[None]:
        await self._screen.show(Scene(), 0)
        async with self._variables.third_timer_shown():
            yield

    @asynccontextmanager
    async def _moving(
        self, sample: Callable[[Panel], EncodedRegion]
    ) -> AsyncIterator[str | None]:
        """Show a sample whose top row is lit only after it has moved."""
        await self._show(await asyncio.to_thread(sample, self._panel))
        answer = None
        for _ in range(_LOOKS):
            if not (shot := await self._look()):
                break
            if shot.crop((0, 0, shot.width, 1)).getbbox():
                answer = YES
                break
            await asyncio.sleep(_LOOK_SECONDS)
        yield answer

    @asynccontextmanager
    async def _dimming(self) -> AsyncIterator[str | None]:
        await self._show(await asyncio.to_thread(samples.marker, self._panel))
        async with self._brightness.borrowed() as set_number:
            changed = False
            with going_without():
                await set_number(MAX_BRIGHTNESS - _DIM)
                await asyncio.sleep(_BRIGHT_SECONDS)
                changed = await set_number(_DIM)
            yield None if changed else "same"

    async def _show(self, *encoded_regions: EncodedRegion) -> None:
        if self._sees is None:
            marker = await asyncio.to_thread(samples.marker, self._panel)
            await self._screen.show_encoded([marker])
            shot = await self._fetch()
            self._sees = bool(shot and samples.is_marker(shot, self._panel))
        self._screen.forget()  # What was there must not pass for the sample.
        await self._screen.show_encoded(encoded_regions)

    async def _look(self) -> Image | None:
        if not self._sees:
            return None
        return await self._fetch()

    async def _fetch(self) -> Image | None:
        await asyncio.sleep(_DRAWING_SECONDS)
        with going_without():
            return await self._shots.fetch()
        return None
