"""Which stored playlist plays, now and once a scene has gone."""

from ...errors import FileMissingError
from ...memory import Memory
from ..controllers import CONFIG, LAST_FOLDER, PLAYLIST, SCENE_SLOT, Slot
from ..formats.config import startup_folder
from ..formats.playlist import timer_digits
from ..wire import commands
from ..wire.blocks import PlayInfo
from . import memory_keys
from .buffer import Buffer

_PLAYLIST_START = 512
_CONFIG_START = 16 * 1024


class Playback:
    """Its caller has overtaken the buffer, unless a method says otherwise."""

    def __init__(self, buffer: Buffer, memory: Memory) -> None:
        """Share the buffer."""
        self._buffer = buffer
        self._channel = buffer.channel
        self._controller = buffer.channel.controller
        self._memory = memory
        self._looked_at_timers = False
        self._judged: tuple[Slot, bool] | None = None

    @property
    def remembered(self) -> Slot | None:
        """Return what plays when no scene is up."""
        place = self._memory.get(memory_keys.RESUME)
        return Slot(*place) if place else None

    @property
    def published(self) -> Slot | None:
        """Return where the published programs are, if they are the card's own."""
        record = self._memory.get(memory_keys.PUBLISHED)
        plays = record and record["plays"]
        return Slot(self._controller.storage, record["folder"]) if plays else None

    @property
    def timer_digits(self) -> int:
        """Return the form of timers that this card is thought to read."""
        return (
            self._memory.get(memory_keys.TIMER_DIGITS) or self._controller.timer_digits
        )

    def stored(self, playing: Slot) -> Slot | None:
        """Return the stored playlist that plays, or that waits behind a scene."""
        return self.remembered if playing == SCENE_SLOT else playing

    async def info(self) -> PlayInfo:
        """Ask what plays. Needs no buffer."""
        return PlayInfo.decode((await self._channel.ask(commands.PLAY_INFO)).data)

    async def remember(self, slot: Slot) -> None:
        """Note what to go back to, which is never the scene itself."""
        if slot != SCENE_SLOT and slot.number <= LAST_FOLDER:
            await self._memory.set(memory_keys.RESUME, [int(slot.drive), slot.number])

    async def learn_timers(self, playing: Slot) -> None:
        """Look once at the timers in the card's own playlist."""
        if self._looked_at_timers or self._memory.get(memory_keys.TIMER_DIGITS):
            return
        if playing == SCENE_SLOT or playing.number > LAST_FOLDER:
            playing = Slot(self._controller.storage, 0)
        for name in (playing.playlist, PLAYLIST):
            load = commands.load_file(playing.drive, name)
            if start := await self._buffer.glance(load, _PLAYLIST_START):
                # A timer that was cut short could pass for the shorter form.
                whole_lines = start.rpartition(b"\n")[0] or start.rpartition(b"\r")[0]
                await self._memory.set(
                    memory_keys.TIMER_DIGITS, timer_digits(whole_lines)
                )
                break
        self._looked_at_timers = True

    async def has(self, slot: Slot) -> bool:
        """Return whether a folder holds a playlist."""
        load = commands.load_file(slot.drive, slot.playlist)
        return await self._buffer.glance(load, 0) is not None

    async def own(self) -> Slot:
        """Return the published programs, or else what the card starts with."""
        if (published := self.published) and await self.has(published):
            return published
        return await self._startup()

    async def starts_with(self, slot: Slot) -> bool:
        """Return whether a restart plays this slot. Takes the buffer by itself."""
        if not self._judged or self._judged[0] != slot:
            async with self._buffer.overtake():
                self._judged = slot, slot == await self._startup()
        return self._judged[1]

    async def _startup(self) -> Slot:
        storage = self._controller.storage
        load = commands.load_file(storage, CONFIG)
        config = await self._buffer.glance(load, _CONFIG_START)
        return Slot(storage, startup_folder(config))

    async def find(self, number: int | None) -> Slot:
        """Return a stored program's place, or the card's own playlist's."""
        if number is None:
            return await self.own()
        slot = Slot(self._controller.storage, number)
        if not await self.has(slot):
            raise FileMissingError(f"the card has no {slot.playlist}")
        return slot

    async def play(self, slot: Slot) -> None:
        """Start a playlist, or leave it to `resume` while a scene is up."""
        if (await self.info()).slot != SCENE_SLOT:
            await self._channel.ask(commands.replay(slot))
        await self.remember(slot)

    async def go_back(self) -> bool:
        """Leave a scene, and return whether the card had anything else to play."""
        slot = self.remembered
        if slot and await self._channel.attempt(commands.replay(slot)):
            return True
        return await self._channel.attempt(commands.replay(await self.own()))
