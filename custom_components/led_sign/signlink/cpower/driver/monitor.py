"""What a card is, how it is doing, and whether it may have restarted."""

from contextlib import suppress
from datetime import datetime, timedelta

from ...errors import FormatError, RefusedError, UnsupportedError
from ...model import MAX_PANEL_SIDE, Identity, Status
from ..codes import screen_colors
from ..commands import card
from ..commands.base import Command
from ..formats.playbill import PLAYBILL, Playbill
from .brightness import mode_of
from .channel import Channel
from .disk import Disk
from .firmware import Firmware

_CLOCK_JITTER = timedelta(seconds=2)


class Monitor:
    """Asks the card about itself, and changes nothing but its clock."""

    def __init__(self, channel: Channel, firmware: Firmware, disk: Disk) -> None:
        """Start with no reason to suspect a restart."""
        self._channel = channel
        self._firmware = firmware
        self._disk = disk
        self._breaks = channel.breaks
        self._clock: datetime | None = None
        self._restarted = False

    def note_restart(self) -> None:
        """Have the next status report lost content."""
        self._restarted = True

    async def set_clock(self, now: datetime) -> None:
        """Set the clock, without mistaking the jump for a restart."""
        try:
            await self._channel.run(card.set_clock(now))
        finally:
            self._clock = None

    async def playbill(self) -> Playbill | None:
        """Return the card's playlist, if it has one and hands it over."""
        with suppress(UnsupportedError, RefusedError, FormatError):
            return Playbill.decode(await self._disk.download(PLAYBILL))
        return None

    async def identify(self) -> Identity:
        """Ask for the version, the newer commands and the panel."""
        version = await self._channel.run(card.version())
        self._firmware.reconsider()
        await self._firmware.is_modern()
        await self._optional(card.climate())
        playbill = await self.playbill()
        width, height = (playbill.width, playbill.height) if playbill else (0, 0)
        sized = all(0 < side <= MAX_PANEL_SIDE for side in (width, height))
        model = card.MODELS.get(version.card_type, f" type {version.card_type:#04x}")
        return Identity(
            model=f"C-Power{model}",
            firmware=version.application,
            mac=self._channel.mac,
            width=width if sized else None,
            height=height if sized else None,
            colors=screen_colors(playbill.screen) if playbill else None,
        )

    async def status(self) -> Status:
        """Poll the clock, the brightness, the power and the probe."""
        clock = await self._channel.run(card.clock())
        if self._clock and (clock is None or clock < self._clock - _CLOCK_JITTER):
            self._restarted = True
        self._clock = clock
        levels = await self._channel.run(card.brightness())
        power = await self._optional(card.power())
        climate = await self._optional(card.climate()) or card.Climate()
        lost = self._restarted or self._breaks != self._channel.breaks
        self._restarted, self._breaks = False, self._channel.breaks
        return Status(
            power=power,
            brightness=levels[(clock or datetime.now()).hour],  # noqa: DTZ005 - cards have no zone
            brightness_mode=mode_of(levels),
            temperature=climate.temperature,
            humidity=climate.humidity,
            clock=clock,
            content_lost=lost,
        )

    async def _optional[T](self, command: Command[T]) -> T | None:
        with suppress(UnsupportedError, FormatError):
            return await self._firmware.run(command)
        return None
