"""What switches the screen: a switch, the card's daily times, or a wake."""

from datetime import time
from typing import NamedTuple

from ...errors import InvalidInputError, UnsupportedError
from ...memory import Memory
from ...model import PowerSchedule
from ..wire import commands
from ..wire.blocks import PowerMode
from .channel import Channel
from .memory_keys import (
    LIT_WITHOUT_WAKE,
    POWER_SCHEDULE,
    SCHEDULE_SUSPENDED,
    UNREAD_POWER_MODE,
)
from .settings import CardSettings, written_times

_BY_SWITCH, _BY_WAKE = "switch", "wake"


class _State(NamedTuple):
    """On a card that does not tell, `lit` is None and the mode is the last one set."""

    mode: PowerMode | None
    lit: bool | None


class Power:
    """A card follows either its times or an order, so an order sets the times aside."""

    def __init__(
        self, channel: Channel, settings: CardSettings, memory: Memory
    ) -> None:
        """Share the channel."""
        self._channel = channel
        self._settings = settings
        self._memory = memory

    async def switch(self, *, on: bool) -> None:
        """Switch the screen, and return to a suspended schedule once it agrees."""
        state = await self._read()
        await self._outlast_wake(lit=on)
        if state.lit == on:
            return
        if state.mode is PowerMode.TIMED:
            await self._memory.set(SCHEDULE_SUSPENDED, _BY_SWITCH)
        elif state.lit is not None and self._memory.get(SCHEDULE_SUSPENDED):
            state = await self._set(PowerMode.TIMED, state)
            if state.lit == on:
                await self._memory.set(SCHEDULE_SUSPENDED, None)
                return
        await self._set(PowerMode(on), state)

    async def wake(self) -> None:
        """Light the screen, and note what that set aside."""
        state = await self._read()
        if state.mode in {PowerMode.OFF, PowerMode.TIMED} or state.lit is False:
            await self._memory.set(LIT_WITHOUT_WAKE, value=False)
        elif self._memory.get(LIT_WITHOUT_WAKE) is None:
            await self._memory.set(LIT_WITHOUT_WAKE, value=True)
        if not state.lit:
            if state.mode is PowerMode.TIMED:
                await self._memory.set(SCHEDULE_SUSPENDED, _BY_WAKE)
            await self._set(PowerMode.ON, state)

    async def end_wake(self) -> None:
        """Go back to the schedule, whatever it says by now, or else to the switch."""
        timed = self._memory.get(SCHEDULE_SUSPENDED) == _BY_WAKE
        state = await self._read()
        stays_lit = self._memory.get(LIT_WITHOUT_WAKE) and not timed
        if state.mode in {PowerMode.ON, None} and not stays_lit:
            await self._set(PowerMode.TIMED if timed else PowerMode.OFF, state)
        if timed:
            await self._memory.set(SCHEDULE_SUSPENDED, None)
        await self._memory.set(LIT_WITHOUT_WAKE, None)

    async def schedule(self) -> PowerSchedule | None:
        """Return the daily times, unless the card has been taken off them."""
        state = await self._read()
        suspended = self._memory.get(SCHEDULE_SUSPENDED)
        if state.mode in {PowerMode.ON, PowerMode.OFF} and not suspended:
            return None
        if not (times := await self._stored_times()):
            raise UnsupportedError("a command to tell its power times")
        return PowerSchedule(*map(time.fromisoformat, times))

    async def set_schedule(self, schedule: PowerSchedule | None) -> None:
        """Hand the screen to daily times, or take it back and light it."""
        if schedule and len(set(written_times(schedule))) == 1:
            raise InvalidInputError("off", "it is the same minute as on")
        state = await self._read()
        if schedule and await self._stored_times() != written_times(schedule):
            await self._channel.ask(commands.set_power_schedule(schedule))
            await self._memory.set(POWER_SCHEDULE, written_times(schedule))
        if state.mode is None or (state.mode is PowerMode.TIMED) != bool(schedule):
            await self._set(PowerMode.TIMED if schedule else PowerMode.ON, state)
        if not schedule and self._memory.get(SCHEDULE_SUSPENDED) == _BY_WAKE:
            await self._outlast_wake(lit=True)
        await self._memory.set(SCHEDULE_SUSPENDED, None)

    async def _outlast_wake(self, *, lit: bool) -> None:
        if self._memory.get(LIT_WITHOUT_WAKE) is not None:
            await self._memory.set(LIT_WITHOUT_WAKE, lit)

    async def _stored_times(self) -> list[str] | None:
        if led := await self._settings.led():
            return written_times(led.power_schedule) if led.power_schedule else None
        kept: list[str] | None = self._memory.get(POWER_SCHEDULE)
        return kept

    async def _read(self) -> _State:
        if state := await self._settings.state():
            return _State(state.power_mode, state.power)
        kept = self._memory.get(UNREAD_POWER_MODE)
        return _State(None if kept is None else PowerMode(kept), None)

    async def _set(self, mode: PowerMode, before: _State) -> _State:
        """Set a mode, see that it took, and return the new state."""
        await self._channel.ask(command := commands.set_power_mode(mode))
        if before.lit is None:
            await self._memory.set(UNREAD_POWER_MODE, int(mode))
        after = await self._read()
        if after == before and after.mode not in {mode, None}:
            raise self._channel.without_effect(command)
        return after
