"""Which stored playlist plays, now and once a scene has gone."""

from ...errors import FileMissingError
from ...memory import Memory
from ..controllers import CONFIG, LAST_FOLDER, PLAYLIST, SCENE_SLOT, Drive, Slot
from ..formats.config import startup_folder
from ..formats.playlist import timer_digits
from ..wire import commands
from ..wire.blocks import PlayInfo, RunTime
from . import memory_keys
from .buffer import Buffer

_PLAYLIST_START = 512
_CONFIG_START = 16 * 1024


class Playback:
    """Its caller has overtaken the buffer, unless a method says otherwise."""

    def __init__(self, buffer: Buffer, memory: Memory) -> None:
        """Share the buffer."""
        self.scene_folder = SCENE_SLOT.folder
        """Empty on a card that makes no folders, and so plays scenes from the root."""
        self.has_nothing_stored = False
        """The scenes' slot only keeps the screen dark."""
        self.config: bytes | None = None
        """CONFIG.LY as it was last read; empty if the card has or gives none."""
        self._buffer = buffer
        self._channel = buffer.channel
        self._controller = buffer.channel.controller
        self._memory = memory
        self._seen: Slot | None = None
        self._looked_at_timers = False
        self._judged: tuple[Slot, bool] | None = None

    @property
    def remembered(self) -> Slot | None:
        """Return what plays when no scene is up."""
        place = self._memory.get(memory_keys.RESUME)
        return self._seen or (Slot(*place) if place else None)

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

    @property
    def is_blind(self) -> bool:
        """Return whether the card has not been known to tell what it plays."""
        return not any(map(self._channel.optional.works, ("play_info", "run_time")))

    def is_scene(self, playing: Slot) -> bool:
        """Return whether this is how the card names the scenes' playlist."""
        in_root = not self.scene_folder and playing.drive == Drive.RAM
        return in_root or playing == SCENE_SLOT

    def stored(self, playing: Slot | None) -> Slot | None:
        """Return the stored playlist that plays, or that waits behind a scene."""
        return playing if playing and not self.is_scene(playing) else self.remembered

    async def info(self) -> PlayInfo:
        """Ask what plays. Needs no buffer."""
        return PlayInfo.decode((await self._channel.ask(commands.PLAY_INFO)).data)

    async def playing(self) -> Slot | None:
        """Return the playlist that plays, if the card tells. Needs no buffer."""
        if reply := await self._channel.query(commands.PLAY_INFO):
            return PlayInfo.decode(reply.data).slot
        reply = await self._channel.query(commands.RUN_TIME)
        return RunTime.decode(reply.data).slot if reply else None

    def shows_scene(self, playing: Slot | None) -> bool:
        """Return whether the scenes' playlist plays, by the card's word or our note."""
        if playing:
            return self.is_scene(playing)
        return bool(self._memory.get(memory_keys.SCENE_UP))

    def saw(self, playing: Slot | None) -> None:
        """Note what to go back to, which is never the scene itself."""
        if playing and not self.is_scene(playing) and playing.number <= LAST_FOLDER:
            self._seen = playing

    async def remember(self, *, scene_is_up: bool) -> None:
        """Keep what a restarted host needs to find the way back. Needs no buffer."""
        if seen := self._seen:
            await self._memory.set(memory_keys.RESUME, [int(seen.drive), seen.number])
        noted = scene_is_up and self.is_blind
        await self._memory.set(memory_keys.SCENE_UP, noted or None)

    @property
    def knows_timers(self) -> bool:
        """Return whether `learn_timers` has nothing to do."""
        noted = self._memory.get(memory_keys.TIMER_DIGITS)
        return self._looked_at_timers or bool(noted)

    async def learn_timers(self, playing: Slot | None) -> None:
        """Look once at the timers in the card's own playlist."""
        if self.knows_timers:
            return
        if not playing or self.is_scene(playing) or playing.number > LAST_FOLDER:
            playing = Slot(self._controller.storage, 0)
        for name in (playing.playlist, PLAYLIST):
            if start := await self._start_of(playing.drive, name, _PLAYLIST_START):
                # A timer that was cut short could pass for the shorter form.
                whole_lines = start.rpartition(b"\n")[0] or start.rpartition(b"\r")[0]
                await self._memory.set(
                    memory_keys.TIMER_DIGITS, timer_digits(whole_lines)
                )
                break
        self._looked_at_timers = True

    async def has(self, slot: Slot) -> bool:
        """Return whether a folder holds a playlist."""
        return await self._holds(slot.drive, slot.playlist)

    async def own(self) -> Slot:
        """Return the published programs, or else what the card starts with."""
        if (published := self.published) and await self._may_have(published):
            return published
        return await self._startup()

    async def starts_with(self, slot: Slot) -> bool | None:
        """Return whether a restart plays this slot. Takes the buffer by itself."""
        if not self._judged or self._judged[0] != slot:
            async with self._buffer.overtake():
                self._judged = slot, slot == await self._startup()
        lacking = self._channel.optional.missing.keys() & {"load_file", "receive_data"}
        return None if lacking else self._judged[1]

    async def read_config(self) -> bytes:
        """Read CONFIG.LY afresh."""
        storage = self._controller.storage
        self.config = await self._start_of(storage, CONFIG, _CONFIG_START) or b""
        return self.config

    async def find(self, number: int | None) -> Slot:
        """Return a stored program's place, or the card's own playlist's."""
        if number is None:
            return await self.own()
        slot = Slot(self._controller.storage, number)
        if not await self._may_have(slot):
            raise FileMissingError(f"the controller has no {slot.playlist}")
        return slot

    async def play(self, slot: Slot) -> None:
        """Start a playlist, or leave it to `resume` while a scene is up."""

        async def start() -> None:
            if not self.shows_scene(await self.playing()):
                await self._buffer.use(commands.replay(slot))
            elif self.has_nothing_stored and await self._may_have(slot):
                await self._buffer.use(commands.replay(slot))
                self.has_nothing_stored = False

        await self._buffer.undisturbed(start)
        self.saw(slot)
        noted = self.shows_scene(None) and not self.has_nothing_stored
        await self.remember(scene_is_up=noted)

    async def go_back(self) -> bool:
        """Leave a scene, and return whether the card had anything else to play."""
        slot = await self._way_back()
        if slot and not self.scene_folder:
            # A card looks here for any playlist that it lacks.
            await self._buffer.query(commands.remove_file(Drive.RAM, PLAYLIST))
        return bool(slot and await self._buffer.query(commands.replay(slot)))

    async def _way_back(self) -> Slot | None:
        """Look before a replay, which for a missing playlist may end in test mode."""
        if (remembered := self.remembered) and await self.has(remembered):
            return remembered
        storage = self._controller.storage
        own, first = await self.own(), Slot(storage, 0)
        if await self.has(own) or await self._holds(storage, PLAYLIST):
            return own
        if first not in {own, remembered} and await self.has(first):
            return first
        # A card that cannot find the playlist that it is playing can find none.
        scene = f"{self.scene_folder}/{PLAYLIST}".lstrip("/")
        if await self._holds(Drive.RAM, scene):
            return None
        return remembered or self.published or own

    async def _startup(self) -> Slot:
        return Slot(self._controller.storage, startup_folder(await self.read_config()))

    async def _may_have(self, slot: Slot) -> bool:
        return await self.has(slot) or "load_file" in self._channel.optional.missing

    async def _holds(self, drive: int, name: str) -> bool:
        return await self._start_of(drive, name) is not None

    async def _start_of(self, drive: int, name: str, most: int = 0) -> bytes | None:
        load = commands.load_file(drive, name)
        return await self._buffer.undisturbed(lambda: self._buffer.glance(load, most))
