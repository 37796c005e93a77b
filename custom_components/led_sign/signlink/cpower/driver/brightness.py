"""Three brightness modes on a card that knows only a table of 24 hours."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import asynccontextmanager

from ...errors import InvalidInputError, check_range
from ...memory import Memory
from ...model import BrightnessMode
from ...optional import Lack
from ...trials import Findings
from ..commands import card
from ..commands.card import HOURS, MAX_BRIGHTNESS, Levels
from .channel import Channel, going_without
from .clock import card_time

TRIAL = "brightness"
INVERTED = "brighter"
"""The answer of someone who saw a smaller number make the sign brighter."""

_TABLE = "cpower.v1.brightness_table"
_LEVEL = "cpower.v1.brightness_level"
_BORROWED = "cpower.v1.brightness_before"


def mode_of(levels: Levels) -> BrightnessMode:
    """Return the mode that a table amounts to."""
    if len(set(levels)) > 1:
        return BrightnessMode.SCHEDULE
    return BrightnessMode.AUTO if levels[0] is None else BrightnessMode.MANUAL


class Brightness:
    """Keeps what a change overwrites, so that changing back restores it."""

    def __init__(self, channel: Channel, memory: Memory, findings: Findings) -> None:
        """Keep the table and the manual level in this memory."""
        self._channel = channel
        self._memory = memory
        self._findings = findings
        self._changing = asyncio.Lock()

    async def poll(self) -> Levels | None:
        """Return the levels, if the card tells."""
        raw = await self._channel.poll(card.brightness())
        return raw and self._turned(raw)

    async def read(self) -> Levels:
        """Return the levels, or say why the card does not tell."""
        return self._turned(await self._channel.run(card.brightness()))

    async def set_level(self, level: int) -> None:
        """Set one level for the whole day."""
        check_range("brightness", level, 0, MAX_BRIGHTNESS)
        async with self._changing:
            await self._choose(await self._keep(), (level,) * HOURS)

    async def set_table(self, levels: Sequence[int | None]) -> None:
        """Set a level for each hour."""
        card.set_brightness(levels)
        async with self._changing:
            await self._choose(await self._keep(), levels)
            await self._memory.set(_TABLE, list(levels))

    async def set_mode(self, mode: BrightnessMode) -> None:
        """Change to a mode, with the levels that it had last."""
        wanted: list[int | None]
        async with self._changing:
            current = await self._keep()
            if mode == BrightnessMode.AUTO:
                wanted = [None] * HOURS
            elif mode == BrightnessMode.MANUAL:
                level = self._memory.get(_LEVEL)
                wanted = [MAX_BRIGHTNESS if level is None else level] * HOURS
            elif not (wanted := self._memory.get(_TABLE)):
                raise InvalidInputError(
                    "brightness_mode",
                    "there is no brightness schedule yet; set one first",
                )
            await self._choose(current, wanted)

    async def raise_if_dim(self) -> bool:
        """Go to full from below a quarter. Returns whether it is raised."""
        full = self._turned((MAX_BRIGHTNESS,) * HOURS)
        async with self._changing:
            if not (current := await self._keep()):
                return False
            hour = (await card_time(self._channel)).hour if len({*current}) > 1 else 0
            level = self._turned(current)[hour]
            if level is None or 4 * level >= MAX_BRIGHTNESS:
                return current == full and bool(self._memory.get(_BORROWED))
            with going_without():
                if await self._borrow(current, full):
                    return True
            await self._memory.set(_BORROWED, None)
            return False

    async def restore(self) -> None:
        """Put back what was there before, unless someone has changed it since."""
        async with self._changing:
            if note := self._memory.get(_BORROWED):
                current = await self._channel.poll(card.brightness())
                if current is None or list(current) == note["during"]:
                    await self._write(current, tuple(note["before"]))
                await self._memory.set(_BORROWED, None)

    @asynccontextmanager
    async def borrowed(self) -> AsyncIterator[Callable[[int], Awaitable[bool]]]:
        """Lend a way to set the card's own numbers, and undo that afterwards."""

        async def set_raw(level: int) -> bool:
            async with self._changing:
                current = await self._channel.run(card.brightness())
                return await self._borrow(current, (level,) * HOURS)

        try:
            yield set_raw
        finally:
            await self.restore()

    def _turned(self, levels: Sequence[int | None]) -> Levels:
        """Turn our levels into the card's numbers, or those back."""
        if self._findings.answers.get(TRIAL) != INVERTED:
            return tuple(levels)
        return tuple(None if n is None else MAX_BRIGHTNESS - n for n in levels)

    def _before(self, current: Levels) -> Levels:
        note = self._memory.get(_BORROWED)
        is_ours = note and list(current) == note["during"]
        return tuple(note["before"]) if is_ours else current

    async def _keep(self) -> Levels | None:
        """Note the user's setting, and return the card's own numbers."""
        if current := await self._channel.poll(card.brightness()):
            levels = self._turned(self._before(current))
            if (mode := mode_of(levels)) is BrightnessMode.SCHEDULE:
                await self._memory.set(_TABLE, list(levels))
            elif mode is BrightnessMode.MANUAL:
                await self._memory.set(_LEVEL, levels[0])
        return current

    async def _borrow(self, current: Levels, wanted: Levels) -> bool:
        note = {"before": list(self._before(current)), "during": list(wanted)}
        await self._memory.set(_BORROWED, note)
        return await self._write(current, wanted)

    async def _choose(
        self, current: Levels | None, levels: Sequence[int | None]
    ) -> None:
        await self._write(current, self._turned(levels))
        await self._memory.set(_BORROWED, None)

    async def _write(self, current: Levels | None, wanted: Levels) -> bool:
        """Return False if the card is seen not to have obeyed."""
        if wanted == current:
            return True
        await self._channel.run(card.set_brightness(wanted))
        if current and await self._channel.poll(card.brightness()) == current:
            self._channel.optional.note("set_brightness", Lack.NO_EFFECT)
            return False
        return True
