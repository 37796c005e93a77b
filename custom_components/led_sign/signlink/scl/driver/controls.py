"""The card's readings, its power and its brightness."""

from dataclasses import asdict

from ...errors import InvalidInputError, UnsupportedError, check_range
from ...memory import Memory
from ...model import BrightnessMode, PowerSchedule, Status
from ...sign import Settings
from ..controllers import AUTO_BRIGHTNESS, MAX_BRIGHTNESS
from ..wire import commands
from ..wire.blocks import (
    SETTINGS_SIZE,
    LedSettings,
    NetworkSettings,
    PowerMode,
    RunTime,
    decode_mac,
)
from . import memory_keys
from .channel import Channel

_BY_SWITCH, _BY_WAKE = "switch", "wake"


def _written(schedule: PowerSchedule) -> list[str]:
    return [f"{schedule.on:%H:%M}", f"{schedule.off:%H:%M}"]


class Controls:
    """Reads a setting before it writes one, since each may cost a flash write."""

    def __init__(self, channel: Channel, memory: Memory) -> None:
        """Start knowing nothing of the card."""
        self._channel = channel
        self._memory = memory
        self._has_thermometer = False
        self._chose_sensor = False

    async def run_time(self) -> RunTime:
        """Read the run-time block."""
        return RunTime.decode((await self._channel.ask(commands.RUN_TIME)).data)

    async def led_settings(self) -> LedSettings | None:
        """Read the LED block, where the card has one."""
        if not self._channel.controller.is_scl2008:
            return None
        reply = await self._channel.ask_optional("LED block", commands.LED_BLOCK)
        return LedSettings.decode(reply.data) if reply else None

    async def mac(self) -> str | None:
        """Read the MAC address, where the card tells it."""
        reply = await self._channel.ask_optional("MAC block", commands.MAC_BLOCK)
        return decode_mac(reply.data) if reply else None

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
            settings["on"], settings["off"] = _written(led.power_schedule)
        return settings

    async def status(self, state: RunTime) -> Status:
        """Return the readings, with what only the LED block tells."""
        led = await self.led_settings()
        setting = self._brightness_setting(state, led)
        mode = (
            BrightnessMode.AUTO if setting == AUTO_BRIGHTNESS else BrightnessMode.MANUAL
        )
        # A card without probes may well read zero for both.
        self._has_thermometer |= bool(state.temperature)
        measured = self._has_thermometer or state.humidity is not None
        return Status(
            power=state.power,
            brightness=None
            if state.brightness == AUTO_BRIGHTNESS
            else state.brightness,
            brightness_mode=None if setting is None else mode,
            temperature=state.temperature if measured else None,
            humidity=state.humidity,
            relay=state.relay,
            temperature_offset=self._offset(led),
            clock=state.clock,
        )

    async def set_power(self, *, on: bool) -> None:
        """Switch the screen, and return to a suspended schedule once it agrees."""
        state = await self.run_time()
        if state.power == on:
            return
        if state.power_mode is PowerMode.TIMED:
            await self._memory.set(memory_keys.SCHEDULE_SUSPENDED, _BY_SWITCH)
        elif self._memory.get(memory_keys.SCHEDULE_SUSPENDED):
            await self._channel.ask(commands.set_power_mode(PowerMode.TIMED))
            if (await self.run_time()).power == on:
                await self._memory.set(memory_keys.SCHEDULE_SUSPENDED, None)
                return
        await self._channel.ask(commands.set_power_mode(PowerMode(on)))

    async def wake(self) -> None:
        """Light the screen, and note whether that set a schedule aside."""
        state = await self.run_time()
        if not state.power:
            if state.power_mode is PowerMode.TIMED:
                await self._memory.set(memory_keys.SCHEDULE_SUSPENDED, _BY_WAKE)
            await self._channel.ask(commands.set_power_mode(PowerMode.ON))

    async def end_wake(self) -> None:
        """Go back to the schedule, whatever it says by now, or else to dark."""
        timed = self._memory.get(memory_keys.SCHEDULE_SUSPENDED) == _BY_WAKE
        if (await self.run_time()).power_mode is PowerMode.ON:
            mode = PowerMode.TIMED if timed else PowerMode.OFF
            await self._channel.ask(commands.set_power_mode(mode))
        if timed:
            await self._memory.set(memory_keys.SCHEDULE_SUSPENDED, None)

    async def set_power_schedule(self, schedule: PowerSchedule | None) -> None:
        """Hand the screen to daily times, or take it back and light it."""
        if schedule and len(set(_written(schedule))) == 1:
            raise InvalidInputError("off", "it is the same minute as on")
        timed = (await self.run_time()).power_mode is PowerMode.TIMED
        if schedule:
            led = await self.led_settings()
            if led:
                known = _written(led.power_schedule) if led.power_schedule else None
            else:
                known = self._memory.get(memory_keys.POWER_SCHEDULE)
            if known != _written(schedule):
                await self._channel.ask(commands.set_power_schedule(schedule))
                await self._memory.set(memory_keys.POWER_SCHEDULE, _written(schedule))
        if timed != bool(schedule):
            mode = PowerMode.TIMED if schedule else PowerMode.ON
            await self._channel.ask(commands.set_power_mode(mode))
        await self._memory.set(memory_keys.SCHEDULE_SUSPENDED, None)

    async def set_brightness(self, level: int) -> None:
        """Set a fixed level."""
        check_range("brightness", level, 0, MAX_BRIGHTNESS)
        if await self._read_brightness() != level:
            await self._channel.ask(commands.set_brightness(level))
        self._chose_sensor = False

    async def set_brightness_mode(self, mode: BrightnessMode) -> None:
        """Go to the light sensor, or back to the level from before it."""
        if mode is BrightnessMode.SCHEDULE:
            raise UnsupportedError("a brightness schedule")
        setting = await self._read_brightness()
        auto = mode is BrightnessMode.AUTO
        if auto and setting != AUTO_BRIGHTNESS:
            await self._memory.set(memory_keys.MANUAL_BRIGHTNESS, setting)
            await self._channel.ask(commands.set_brightness(AUTO_BRIGHTNESS))
        elif not auto and setting in {AUTO_BRIGHTNESS, None}:
            level = self._memory.get(memory_keys.MANUAL_BRIGHTNESS)
            level = MAX_BRIGHTNESS if level is None else level
            await self._channel.ask(commands.set_brightness(level))
        self._chose_sensor = False
        if auto:
            # Some cards may report the sensor's level in place of the setting.
            self._chose_sensor = await self._read_brightness() != AUTO_BRIGHTNESS

    async def set_temperature_offset(self, degrees: int) -> None:
        """Correct the probe."""
        command = commands.set_temperature_offset(degrees)
        if self._offset(await self.led_settings()) != degrees:
            await self._channel.ask(command)
            await self._memory.set(memory_keys.TEMPERATURE_OFFSET, degrees)

    async def _read_brightness(self) -> int | None:
        return self._brightness_setting(
            await self.run_time(), await self.led_settings()
        )

    def _brightness_setting(
        self, state: RunTime, led: LedSettings | None
    ) -> int | None:
        if self._chose_sensor or (led and led.brightness == AUTO_BRIGHTNESS):
            return AUTO_BRIGHTNESS
        return state.brightness

    def _offset(self, led: LedSettings | None) -> int | None:
        kept: int | None = self._memory.get(memory_keys.TEMPERATURE_OFFSET)
        return led.temperature_offset if led else kept
