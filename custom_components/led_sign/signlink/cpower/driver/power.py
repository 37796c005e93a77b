"""The screen's power: by command, by the card's daily times, and for an alert."""

from datetime import datetime

from ...errors import InvalidInputError
from ...memory import Memory
from ...model import PowerSchedule
from ...optional import Lack
from ..commands import card
from ..power_times import last_switch
from .channel import Channel
from .clock import card_time

_WOKEN = "cpower.v1.woken"


class Power:
    """Remembers when a wake began and what it found, so that it can be undone."""

    def __init__(self, channel: Channel, memory: Memory) -> None:
        """Keep an open wake in this memory."""
        self._channel = channel
        self._memory = memory
        self._commanded: bool | None = None

    async def set(self, *, on: bool) -> None:
        """Switch the screen. The end of a wake then keeps it so."""
        await self._switch(on=on)
        if self._memory.get(_WOKEN):
            await self._note_wake(was_on=on)

    async def wake(self) -> None:
        """Switch the screen on."""
        commanded = self._commanded
        was_on = await self._switch(on=True)
        if was_on is False or not self._memory.get(_WOKEN):
            await self._note_wake(was_on=commanded if was_on is None else was_on)

    async def end_wake(self) -> None:
        """Switch off again, unless the screen would be on by now anyway."""
        note = self._memory.get(_WOKEN) or {"at": None, "was_on": False}
        on = note["was_on"]
        if schedule := await self._channel.poll(card.power_schedule()):
            at, scheduled = last_switch(schedule, await card_time(self._channel))
            if on is None or not note["at"] or at > datetime.fromisoformat(note["at"]):
                on = scheduled
        # A screen that is not known to have been dark is left lit.
        if on is False:
            await self._switch(on=False)
        await self._memory.set(_WOKEN, None)

    async def set_schedule(self, schedule: PowerSchedule | None) -> None:
        """Write the daily times, unless the card has them."""
        command = card.set_power_schedule(schedule)
        if schedule and f"{schedule.on:%H%M}" == f"{schedule.off:%H%M}":
            raise InvalidInputError("off", "it is the same minute as the on time")

        async def has_them() -> bool | None:
            times = await self._channel.poll(card.power_schedule())
            if not self._channel.optional.works("power_schedule"):
                return None
            return card.set_power_schedule(times) == command

        if not await has_them():
            await self._channel.run(command)
            if await has_them() is False:
                self._channel.optional.note("set_power_schedule", Lack.NO_EFFECT)

    async def _switch(self, *, on: bool) -> bool | None:
        """Return how the screen was before, if the card tells."""
        channel = self._channel
        if (was_on := await channel.poll(card.power())) != on:
            await channel.run(card.set_power(on=on), quick=True)
            self._commanded = on
            if await channel.poll(card.power()) == (not on):
                channel.optional.note("set_power", Lack.NO_EFFECT)
        return was_on

    async def _note_wake(self, *, was_on: bool | None) -> None:
        now = await card_time(self._channel)
        await self._memory.set(_WOKEN, {"at": now.isoformat(), "was_on": was_on})
