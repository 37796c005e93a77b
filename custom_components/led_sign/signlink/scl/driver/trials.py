"""The tests of what the sources leave open about an SCL card."""

import asyncio
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import AbstractAsyncContextManager, asynccontextmanager, suppress
from functools import partial

from ...errors import UnsupportedError
from ...scene import Scene
from ...trials import NO, YES, Trial
from ..content import samples
from ..content.regions import Encoder
from ..content.scenes import SceneDrawer
from ..content.slot import SlotFiles, slot_files
from ..content.ways import CardFont, Way, Ways
from ..controllers import MAX_BRIGHTNESS
from ..wire.commands import FailedError
from .brightness import INVERTED, Brightness
from .channel import Channel
from .playback import Playback
from .screen import Screen

_DIM = 6
_BRIGHT_SECONDS = 2.0
_START_SECONDS = 0.5
_DIMMED = "The sign's brightness has just changed. How does it look now?"
_SLIDES = 'Does "OK" keep sliding from left to right?'
# Earlier findings must not keep a way from being tried again.
_AFRESH = Ways()

type _Run = Callable[[], AbstractAsyncContextManager[str | None]]


class Trials:
    """These cards cannot hand their screen over, so most need a look at the sign."""

    def __init__(
        self,
        encoder: Encoder,
        channel: Channel,
        playback: Playback,
        screen: Screen,
        brightness: Brightness,
    ) -> None:
        """Take the parts that show, ask and dim."""
        self._encoder = encoder
        self._panel = encoder.panel
        self._optional = channel.optional
        self._playback = playback
        self._screen = screen
        self._brightness = brightness

    def all(self) -> Sequence[Trial]:
        """Return the trials that fit this card, the one that writes flash last."""
        panel = self._panel
        asked: dict[Way, tuple[str, _Run]] = {
            Way.CLEARING: (
                "Is only the top left corner lit?",
                partial(self._scenes, samples.lit, samples.corner),
            ),
            Way.SCROLLING: (
                "Do the words scroll to the left as one line?",
                partial(self._scenes, samples.long_line),
            ),
            Way.ANIMATION: (
                "Does the light jump between the left and the right half?",
                partial(self._scenes, samples.animation),
            ),
            Way.REREADING: (
                "Is the digit in the right half a 2?",
                partial(self._scenes, *(partial(samples.digit, n) for n in (1, 2))),
            ),
            Way.TIMER_3: ('Does the sign say "OK"?', self._third_timer),
        }
        if self._encoder.controller.is_scl2008:
            asked[Way.SMALL_FILE] = ("Is the top left corner lit?", self._small_file)
            for way in (Way.EFFECTS_AS_IN_MANUAL, Way.EFFECTS_WITHOUT_GAPS):
                asked[way] = (_SLIDES, partial(self._effects, way))
        trials = [
            Trial(name=str(way), question=question, run=run)
            for way, (question, run) in asked.items()
        ]
        fonts = self._screen.ways().fonts
        loaded = [font for font in fonts if font.is_loaded] or fonts
        trials += (
            Trial(
                name=font.trial,
                question=f'Does the sign say "{samples.letters(font, panel)}"?',
                run=partial(self._font, font),
            )
            for font in {font.size: font for font in loaded[::-1]}.values()
            if font.width <= panel.width and font.height <= panel.height
        )
        # A level that cannot be read cannot be put back.
        if not self._optional.missing.keys() & {"run_time", "set_brightness"}:
            trials.append(
                Trial(
                    name=str(Way.BRIGHTNESS),
                    question=_DIMMED,
                    run=self._dimming,
                    answers=("dimmer", INVERTED, "same"),
                    writes_flash=True,
                )
            )
        return trials

    @asynccontextmanager
    async def _scenes(self, *makers: samples.Maker) -> AsyncIterator[str | None]:
        for make in makers:
            await self._screen.show_files(await self._files(make))
        yield None

    @asynccontextmanager
    async def _effects(self, way: Way) -> AsyncIterator[str | None]:
        ways = Ways(frozenset({(way, YES)}))
        await self._screen.show_files(await self._files(samples.sliding, ways))
        yield None

    @asynccontextmanager
    async def _font(self, font: CardFont) -> AsyncIterator[str | None]:
        ways = Ways(frozenset({(font.trial, YES), (Way.REREADING, NO)}), (font,))
        files = await self._files(partial(samples.in_font, font), ways)
        await self._screen.show_files(files)
        yield None

    @asynccontextmanager
    async def _third_timer(self) -> AsyncIterator[str | None]:
        files = await self._files(lambda _: Scene.of("OK"))
        await self._screen.show_files(samples.by_third_timer(files))
        answer = None
        await asyncio.sleep(_START_SECONDS)
        with suppress(FailedError, UnsupportedError):
            answer = samples.TIMER_ANSWERS.get((await self._playback.info()).program)
        yield answer

    @asynccontextmanager
    async def _small_file(self) -> AsyncIterator[str | None]:
        """Have it save a file that is read back, and then start the playlist too."""
        files = await self._files(samples.corner)
        self._optional.reconsider()
        for _ in range(2):
            await self._screen.resume()
            await self._screen.show_files(files, small_files=True)
        playing = await self._playback.playing()
        answer: str | None = NO
        if self._optional.works("small_file"):
            started = playing and self._playback.is_scene(playing)
            answer = None if playing is None else YES if started else NO
        yield answer

    @asynccontextmanager
    async def _dimming(self) -> AsyncIterator[str | None]:
        await self._screen.show_files(await self._files(samples.lit))
        levels, answer = self._brightness, "same"
        if (before := (await levels.read()).setting) is None:
            yield answer
            return
        try:
            changed = False
            with suppress(FailedError, UnsupportedError):
                await levels.write(levels.turned(MAX_BRIGHTNESS - _DIM))
                await asyncio.sleep(_BRIGHT_SECONDS)
                await levels.write(levels.turned(_DIM))
                changed = True
            yield None if changed else answer
        finally:
            with suppress(FailedError, UnsupportedError):
                await levels.write(before)

    async def _files(self, make: samples.Maker, ways: Ways = _AFRESH) -> SlotFiles:
        scene = await asyncio.to_thread(make, self._panel)
        drawn = await SceneDrawer(self._encoder).draw(scene, ways)
        return slot_files(drawn, self._encoder, ways, self._playback.timer_digits, None)
