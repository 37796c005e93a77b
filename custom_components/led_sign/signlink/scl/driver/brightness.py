"""The brightness: a level, the light sensor, or full for the time of an alert."""

from typing import NamedTuple

from ...errors import RefusedError, UnsupportedError, check_range
from ...memory import Memory
from ...model import BrightnessMode
from ...trials import Findings
from ..content.ways import Way
from ..controllers import AUTO_BRIGHTNESS, MAX_BRIGHTNESS
from ..wire import commands
from ..wire.blocks import LedSettings, RunTime
from .channel import Channel
from .memory_keys import BRIGHTNESS_BEFORE_RAISE, MANUAL_BRIGHTNESS, UNREAD_BRIGHTNESS
from .settings import CardSettings

INVERTED = "brighter"
"""The finding that a lower number is brighter."""


class Reading(NamedTuple):
    """What is not known is None."""

    setting: int | None
    """A level, or `AUTO_BRIGHTNESS`."""
    level: int | None

    @property
    def mode(self) -> BrightnessMode | None:
        """Return what sets the level."""
        if self.setting is None:
            return None
        is_auto = self.setting == AUTO_BRIGHTNESS
        return BrightnessMode.AUTO if is_auto else BrightnessMode.MANUAL


class Brightness:
    """Its levels grow brighter, also on a card that counts the other way."""

    def __init__(
        self, channel: Channel, settings: CardSettings, memory: Memory
    ) -> None:
        """Share the channel."""
        self._channel = channel
        self._settings = settings
        self._memory = memory
        self._findings = Findings(memory)
        self._chose_sensor = False

    def reading(self, state: RunTime | None, led: LedSettings | None) -> Reading:
        """Return what the card's blocks say, or else what it was last set to."""
        told = state.brightness if state else led.brightness if led else None
        if told is None and not state:
            told = self._memory.get(UNREAD_BRIGHTNESS)
        if told is None or told > AUTO_BRIGHTNESS:
            return Reading(None, None)
        level = None if told == AUTO_BRIGHTNESS else self.turned(told)
        auto = self._chose_sensor or (led and led.brightness == AUTO_BRIGHTNESS)
        return Reading(AUTO_BRIGHTNESS if auto or level is None else level, level)

    def turned(self, setting: int) -> int:
        """Return the card's number for one of ours, or ours for one of the card's."""
        inverted = self._findings.answers.get(Way.BRIGHTNESS) == INVERTED
        is_level = setting != AUTO_BRIGHTNESS
        return MAX_BRIGHTNESS - setting if inverted and is_level else setting

    async def read(self) -> Reading:
        """Ask the card."""
        return self.reading(await self._settings.state(), await self._settings.led())

    async def set_level(self, level: int) -> None:
        """Set a fixed level."""
        check_range("brightness", level, 0, MAX_BRIGHTNESS)
        await self.write(level)
        await self._memory.set(BRIGHTNESS_BEFORE_RAISE, None)

    async def set_mode(self, mode: BrightnessMode) -> None:
        """Go to the light sensor, or back to the level from before it."""
        if mode is BrightnessMode.SCHEDULE:
            raise UnsupportedError("a brightness schedule")
        now = await self.read()
        raised_from = self._memory.get(BRIGHTNESS_BEFORE_RAISE)
        setting = now.setting if raised_from is None else raised_from
        if mode is BrightnessMode.AUTO:
            if setting != AUTO_BRIGHTNESS:
                await self._memory.set(MANUAL_BRIGHTNESS, setting)
            await self.write(AUTO_BRIGHTNESS, now)
        elif setting in {AUTO_BRIGHTNESS, None}:
            level = self._memory.get(MANUAL_BRIGHTNESS)
            await self.write(MAX_BRIGHTNESS if level is None else level, now)
        else:
            return
        await self._memory.set(BRIGHTNESS_BEFORE_RAISE, None)

    async def raise_to_full(self) -> bool:
        """Go to full from below a quarter, and return whether it is raised."""
        now = await self.read()
        is_raised = self._memory.get(BRIGHTNESS_BEFORE_RAISE) is not None
        if now.level is None or now.level >= MAX_BRIGHTNESS / 4:
            return is_raised
        await self._memory.set(BRIGHTNESS_BEFORE_RAISE, now.setting)
        try:
            await self.write(MAX_BRIGHTNESS, now)
        except RefusedError, UnsupportedError:
            await self._memory.set(BRIGHTNESS_BEFORE_RAISE, None)
            return False
        return True

    async def restore(self) -> None:
        """Undo `raise_to_full`, unless another client has set a level meanwhile."""
        if (earlier := self._memory.get(BRIGHTNESS_BEFORE_RAISE)) is not None:
            if (now := await self.read()).setting in {MAX_BRIGHTNESS, None}:
                await self.write(earlier, now)
            await self._memory.set(BRIGHTNESS_BEFORE_RAISE, None)

    async def write(self, setting: int, before: Reading | None = None) -> None:
        """Change the setting if it differs, and see that it took."""
        optional, before = self._channel.optional, before or await self.read()
        if before.setting == setting and optional.works("run_time"):
            return
        command = commands.set_brightness(self.turned(setting))
        await self._channel.ask(command)
        self._chose_sensor = False
        if not optional.works("run_time"):
            await self._memory.set(UNREAD_BRIGHTNESS, self.turned(setting))
        after = await self.read()
        if setting == AUTO_BRIGHTNESS:
            # Some cards may report the sensor's level in place of the setting.
            self._chose_sensor = after.setting != AUTO_BRIGHTNESS
        elif after == before and after.setting not in {setting, None}:
            raise self._channel.without_effect(command)
