"""What the card tells about itself."""

from dataclasses import replace

from ...links.turns import Urgency, current_urgency
from ...model import Capabilities, Feature, Identity, Status
from ..controllers import Slot
from ..wire.blocks import RunTime
from .brightness import Brightness
from .buffer import Buffer
from .fonts import CardFonts
from .playback import Playback
from .screen import Screen
from .settings import CardSettings


class Monitor:
    """Changes nothing on the card, and needs no one command of it."""

    def __init__(
        self,
        buffer: Buffer,
        settings: CardSettings,
        brightness: Brightness,
        playback: Playback,
        fonts: CardFonts,
        screen: Screen,
    ) -> None:
        """Share the driver's other parts."""
        self._buffer = buffer
        self._channel = buffer.channel
        self._settings = settings
        self._brightness = brightness
        self._playback = playback
        self._fonts = fonts
        self._screen = screen
        self._has_thermometer = False

    @property
    def capabilities(self) -> Capabilities:
        """Return the controller's, less what this card turned out not to reveal."""
        full = self._channel.controller.capabilities
        if not self._playback.is_blind:
            return full
        return replace(full, features=full.features - {Feature.REVEALS_CONTENT_LOSS})

    async def connect(self) -> Identity:
        """Learn what the card is, without touching its buffer."""
        state, _ = await self._look()
        self._fonts.doubt()
        return await self._settings.identity(state)

    async def identify(self) -> Identity:
        """Learn what the card is, and what its files say."""
        self._channel.optional.reconsider()
        identity = await self.connect()
        await self._study(*await self._look())
        return identity

    async def status(self) -> Status:
        """Poll the card."""
        changes = self._screen.changes
        state, playing = await self._look()
        lost = await self._screen.was_lost(playing, changes)
        led = await self._settings.led()
        slot = self._playback.stored(playing) if playing else None
        program = None
        if slot and slot.drive == self._channel.controller.storage:
            program = None if slot == self._playback.published else slot.number
        brightness = self._brightness.reading(state, led)
        status = Status(
            brightness=brightness.level,
            brightness_mode=brightness.mode,
            temperature_offset=self._settings.temperature_offset(led),
            program=program,
            on_own_playlist=await self._study(state, playing),
            content_lost=lost,
        )
        if not state:
            return status
        # A card without probes may well read zero for both.
        self._has_thermometer |= bool(state.temperature)
        measured = self._has_thermometer or state.humidity is not None
        return replace(
            status,
            power=state.power,
            temperature=state.temperature if measured else None,
            humidity=state.humidity,
            relay=state.relay,
            clock=state.clock,
        )

    async def learn_fonts(self) -> None:
        """Read the card's fonts afresh."""
        state, _ = await self._look()
        async with self._buffer.overtake():
            self._fonts.doubt()
            await self._playback.read_config()
            await self._fonts.learn(state)

    async def _look(self) -> tuple[RunTime | None, Slot | None]:
        state = await self._settings.state()
        playing = state.slot if state else await self._playback.playing()
        if playing:
            self._screen.saw(playing)
        else:
            await self._channel.ping()
        return state, playing

    async def _study(self, state: RunTime | None, playing: Slot | None) -> bool | None:
        """Read what is new of the card's files. Return whether it plays its own."""
        if current_urgency() is Urgency.ALERT:
            return None
        slot = self._playback.stored(playing) if playing else None
        on_own = await self._playback.starts_with(slot) if slot else None
        if not (self._playback.knows_timers and self._fonts.are_known(state)):
            async with self._buffer.overtake():
                await self._playback.learn_timers(playing)
                await self._fonts.learn(state)
        return on_own
