"""What the card tells about itself."""

from dataclasses import replace

from ...model import Identity, Status
from ..content.regions import Painter
from .buffer import Buffer
from .controls import Controls
from .playback import Playback
from .screen import Screen


class Monitor:
    """Changes nothing on the card."""

    def __init__(
        self,
        painter: Painter,
        buffer: Buffer,
        controls: Controls,
        playback: Playback,
        screen: Screen,
    ) -> None:
        """Share the driver's other parts."""
        self._painter = painter
        self._buffer = buffer
        self._channel = buffer.channel
        self._controls = controls
        self._playback = playback
        self._screen = screen

    async def identify(self) -> Identity:
        """Learn what the card is."""
        state = await self._controls.run_time()
        self._channel.forget_missing_features()
        led = await self._controls.led_settings()
        mac = await self._controls.mac()
        async with self._buffer.overtake():
            await self._playback.learn_timers(state.slot)
        if slot := self._playback.stored(state.slot):
            await self._playback.starts_with(slot)
        identity = Identity(
            model=self._channel.controller.title, firmware=state.firmware, mac=mac
        )
        encoding = self._painter.encoding
        if (
            led
            and 0 < led.width <= encoding.max_width
            and 0 < led.height <= encoding.max_height
        ):
            return replace(identity, width=led.width, height=led.height)
        return identity

    async def status(self) -> Status:
        """Poll the card."""
        changes = self._screen.changes
        state = await self._controls.run_time()
        lost = self._screen.was_lost(state.slot, changes)
        slot = self._playback.stored(state.slot)
        program = None
        if slot and slot.drive == self._channel.controller.storage:
            program = None if slot == self._playback.published else slot.number
        readings = await self._controls.status(state)
        return replace(
            readings,
            program=program,
            on_own_playlist=await self._playback.starts_with(slot) if slot else None,
            content_lost=lost,
        )
