"""The blocks that a card reports, its clock and its probe's offset."""

from dataclasses import asdict, replace
from datetime import datetime, timedelta

from ...errors import UnsupportedError
from ...memory import Memory
from ...model import Identity, PowerSchedule
from ...sign import Settings
from ...trials import Findings
from ..formats.xmp import Encoding
from ..wire import commands
from ..wire.blocks import (
    SETTINGS_SIZE,
    LedSettings,
    NetworkSettings,
    RunTime,
    decode_mac,
)
from . import memory_keys
from .channel import Channel

_CLOCK_TOLERANCE = timedelta(minutes=2)


def written_times(schedule: PowerSchedule) -> list[str]:
    """Return the times as the driver's memory holds them."""
    return [f"{schedule.on:%H:%M}", f"{schedule.off:%H:%M}"]


class CardSettings:
    """Reads a setting before it writes one, since each may cost a flash write."""

    def __init__(self, channel: Channel, memory: Memory) -> None:
        """Share the channel."""
        self._channel = channel
        self._memory = memory
        self.groups = {"network": self.network_group}
        """What `read_settings` takes, and what reads each."""
        if channel.controller.is_scl2008:
            self.groups["led"] = self.led_group

    async def state(self) -> RunTime | None:
        """Read the run-time block, where the card tells it."""
        reply = await self._channel.query(commands.RUN_TIME)
        return RunTime.decode(reply.data) if reply else None

    async def led(self) -> LedSettings | None:
        """Read the LED block, where the card has one."""
        if not self._channel.controller.is_scl2008:
            return None
        reply = await self._channel.query(commands.LED_BLOCK)
        return LedSettings.decode(reply.data) if reply else None

    async def mac(self) -> str | None:
        """Read the MAC address, where the card tells it."""
        reply = await self._channel.query(commands.MAC_BLOCK)
        return decode_mac(reply.data) if reply else None

    async def identity(self, state: RunTime | None) -> Identity:
        """Return what the card is, and drop the findings about any other."""
        led = await self.led()
        identity = Identity(
            model=self._channel.controller.title,
            firmware=state.firmware if state else None,
            mac=await self.mac(),
        )
        await Findings(self._memory).keep_if_about(identity)
        most = Encoding.TWO_BIT
        if (
            led
            and 0 < led.width <= most.max_width
            and 0 < led.height <= most.max_height
        ):
            return replace(identity, width=led.width, height=led.height)
        return identity

    async def network_group(self) -> Settings:
        """Return the network settings, without the access rules."""
        if self._channel.controller.is_scl2008:
            block = (await self._channel.ask(commands.NETWORK_BLOCK)).data
        else:
            block = (await self._channel.ask(commands.MAC_BLOCK)).data[SETTINGS_SIZE:]
        settings: Settings = asdict(NetworkSettings.decode(block))
        if mac := await self.mac():
            settings["mac"] = mac
        return settings

    async def led_group(self) -> Settings:
        """Return the panel settings."""
        led = LedSettings.decode((await self._channel.ask(commands.LED_BLOCK)).data)
        if not led:
            raise UnsupportedError("valid LED settings")
        settings: Settings = asdict(led)
        del settings["power_schedule"]
        if led.power_schedule:
            settings["on"], settings["off"] = written_times(led.power_schedule)
        return settings

    async def set_clock(self, now: datetime) -> None:
        """Set the clock, and see that it took."""
        await self._channel.ask(command := commands.set_clock(now))
        state = await self.state()
        shown = state and state.clock
        if shown and abs(shown - now.replace(tzinfo=None)) > _CLOCK_TOLERANCE:
            raise self._channel.without_effect(command)

    async def set_temperature_offset(self, degrees: int) -> None:
        """Correct the probe."""
        command = commands.set_temperature_offset(degrees)
        if self.temperature_offset(await self.led()) != degrees:
            await self._channel.ask(command)
            await self._memory.set(memory_keys.TEMPERATURE_OFFSET, degrees)

    def temperature_offset(self, led: LedSettings | None) -> int | None:
        """Return the card's word for it, or else what it was last set to."""
        kept: int | None = self._memory.get(memory_keys.TEMPERATURE_OFFSET)
        return led.temperature_offset if led else kept
