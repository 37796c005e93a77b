"""Three brightness modes on a card that knows only a table of 24 hours."""

import asyncio
from collections.abc import Sequence

from ...errors import InvalidInputError, check_range
from ...memory import Memory
from ...model import BrightnessMode
from ..commands import card
from ..commands.card import HOURS, MAX_BRIGHTNESS, Levels
from .channel import Channel

_TABLE = "cpower.v1.brightness_table"
_LEVEL = "cpower.v1.brightness_level"


def mode_of(levels: Levels) -> BrightnessMode:
    """Return the mode that a table amounts to."""
    if len(set(levels)) > 1:
        return BrightnessMode.SCHEDULE
    return BrightnessMode.AUTO if levels[0] is None else BrightnessMode.MANUAL


class Brightness:
    """Keeps what a change of mode overwrites, so that changing back restores it."""

    def __init__(self, channel: Channel, memory: Memory) -> None:
        """Keep the table and the manual level in this memory."""
        self._channel = channel
        self._memory = memory
        self._changing = asyncio.Lock()

    async def set_level(self, level: int) -> None:
        """Set one level for the whole day."""
        check_range("brightness", level, 0, MAX_BRIGHTNESS)
        async with self._changing:
            await self._replace(await self._read(), (level,) * HOURS)

    async def set_table(self, levels: Sequence[int | None]) -> None:
        """Set a level for each hour."""
        card.set_brightness(levels)
        async with self._changing:
            await self._replace(await self._read(), tuple(levels))
            await self._memory.set(_TABLE, list(levels))

    async def set_mode(self, mode: BrightnessMode) -> None:
        """Change to a mode, with the levels that it had last."""
        wanted: list[int | None]
        async with self._changing:
            current = await self._read()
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
            await self._replace(current, tuple(wanted))

    async def _read(self) -> Levels:
        levels = await self._channel.run(card.brightness())
        await self._keep(levels)
        return levels

    async def _replace(self, current: Levels, wanted: Levels) -> None:
        if wanted != current:
            await self._channel.run(card.set_brightness(wanted))

    async def _keep(self, levels: Levels) -> None:
        mode = mode_of(levels)
        if mode is BrightnessMode.SCHEDULE:
            await self._memory.set(_TABLE, list(levels))
        elif mode is BrightnessMode.MANUAL:
            await self._memory.set(_LEVEL, levels[0])
