"""Keeps the reserved playlist slot on the RAM drive equal to the wanted scene."""

from contextlib import suppress
from itertools import count

from ...links.turns import Urgency, current_urgency
from ...scene import Scene
from ..content.regions import Painter
from ..content.scenes import Drawn, SceneDrawer, SlotFiles
from ..controllers import SCENE_SLOT, Drive, Slot
from ..wire import commands
from ..wire.commands import MAX_SMALL_FILE, FailedError
from ..wire.fat import ENTRY_SIZE, decode_entries, space_for
from .buffer import Buffer, OvertakenError, file_stamp
from .playback import Playback
from .storage import Storage

_FOLDER = SCENE_SLOT.folder
_TRIES = 4
_LONGEST_LISTING = 256 * ENTRY_SIZE


class Screen:
    """Shows scenes.

    A power cut takes the slot's folder along with the buffer. Every later save is
    then refused, so a spoiled picture is never played, and the scene is sent afresh.
    """

    def __init__(
        self, painter: Painter, buffer: Buffer, playback: Playback, storage: Storage
    ) -> None:
        """Start knowing nothing of the card."""
        self.drawer = SceneDrawer(painter)
        self.changes = 0
        """Grows whenever the screen has been worked on."""
        self._buffer = buffer
        self._channel = buffer.channel
        self._playback = playback
        self._storage = storage
        self._up = False
        self._digests: dict[str, str] = {}
        self._needs_replay = True
        self._files: set[str] = set()
        self._knows_files = False
        self._tickets = count(1)
        self._latest_ticket = 0
        self._alert_tickets: set[int] = set()

    def forget(self) -> None:
        """Assume nothing about the slot."""
        self._digests.clear()
        self._needs_replay = True

    def was_lost(self, playing: Slot, changes: int) -> bool:
        """Judge a poll that began when `changes` had this value."""
        settled = changes == self.changes and not self._buffer.is_overtaken
        if lost := self._up and settled and playing != SCENE_SLOT:
            self.forget()
        return lost

    async def show(self, scene: Scene) -> None:
        """Send what differs from the scene before, unless a later one replaces it."""
        ticket = next(self._tickets)
        drawn = await self.drawer.draw(scene)
        if current_urgency() is Urgency.ALERT:
            self._alert_tickets.add(ticket)
        try:
            async with self._buffer.overtake():
                if self._take_turn(ticket):
                    with suppress(OvertakenError):
                        await self._show(drawn)
        finally:
            self._alert_tickets.discard(ticket)

    async def resume(self) -> None:
        """Go back to the stored program, if a scene has taken its place."""
        ticket = next(self._tickets)
        async with self._buffer.overtake():
            if not self._take_turn(ticket):
                return
            playing = (await self._playback.info()).slot
            # After a power cut the card plays its start-up program instead.
            strayed = self._up and playing != (self._playback.remembered or playing)
            if playing == SCENE_SLOT or strayed:
                self.forget()
                if not await self._playback.go_back():
                    with suppress(OvertakenError):
                        await self._show(await self.drawer.draw(Scene()))
            self._up = False
            self.forget()

    def _take_turn(self, ticket: int) -> bool:
        """Return False if a later call has already had its way."""
        if ticket < self._latest_ticket:
            return False
        self._latest_ticket = ticket
        self.changes += 1
        return True

    def _give_way(self) -> None:
        """Drop an ordinary scene, which can be minutes of packets, for an alert."""
        latest_alert = max(self._alert_tickets, default=0)
        if (
            latest_alert > self._latest_ticket
            and current_urgency() is not Urgency.ALERT
        ):
            raise OvertakenError

    async def _show(self, drawn: Drawn) -> None:
        if not self._up:
            playing = (await self._playback.info()).slot
            await self._playback.remember(playing)
            await self._playback.learn_timers(playing)
        wanted = self.drawer.slot_files(drawn, self._playback.timer_digits)
        for tries in range(1, _TRIES + 1):
            try:
                await self._send(wanted)
                break
            except FailedError:
                self.forget()
                if tries == _TRIES:
                    needed = sum(space_for(len(c.data)) for c in wanted.files.values())
                    await self._storage.check_space(Drive.RAM, needed)
                    raise
                if tries > 1:  # Hardly a power cut again, so make room.
                    self._knows_files = False
                    await self._remove_all_but(set())
        self._up = True
        self.changes += 1
        await self._remove_all_but(set(wanted.files))

    async def _send(self, wanted: SlotFiles) -> None:
        unanswered = self._channel.peer.unanswered
        if not self._digests and await self._channel.attempt(
            commands.make_folder(Drive.RAM, _FOLDER)
        ):
            self._files, self._knows_files = set(), True
        changed = [
            n for n, c in wanted.files.items() if self._digests.get(n) != c.digest
        ]
        self._needs_replay |= not wanted.live.issuperset(changed)
        for name in changed:
            # Until the card has answered, the file could be either.
            self._digests[name] = ""
            self._files.add(name)
            then_replay = self._needs_replay and name == changed[-1]
            if await self._save(name, wanted.files[name].data, replay=then_replay):
                self._needs_replay = False
            self._digests[name] = wanted.files[name].digest
        if self._needs_replay:
            await self._channel.ask(commands.replay(SCENE_SLOT))
            # A card that restarted in a silence may have started something else.
            silence = self._channel.peer.unanswered > unanswered
            if silence and (await self._playback.info()).slot != SCENE_SLOT:
                raise FailedError("the card did not start the scene")
            self._needs_replay = False

    async def _save(self, name: str, data: bytes, *, replay: bool) -> bool:
        """Save a file, and return whether that also did the replay."""
        path = f"{_FOLDER}/{name}"
        if self._channel.controller.is_scl2008 and len(data) <= MAX_SMALL_FILE:
            play = SCENE_SLOT if replay else None
            command = commands.small_file(Drive.RAM, path, data, file_stamp(), play)
            # No source says that this command leaves the buffer alone.
            self._buffer.overwrite(len(command.body.data))
            if await self._channel.ask_optional("small file", command):
                return replay
        await self._buffer.save(Drive.RAM, path, data, self._give_way)
        return False

    async def _remove_all_but(self, kept: set[str]) -> None:
        if not self._knows_files:
            listing = await self._buffer.glance(
                commands.count_entries(Drive.RAM, _FOLDER), _LONGEST_LISTING, ENTRY_SIZE
            )
            self._files |= {file.name for file in decode_entries(listing or b"")}
            self._knows_files = True
        for name in sorted(self._files - kept):
            self._digests.pop(name, None)
            await self._storage.discard(Drive.RAM, f"{_FOLDER}/{name}")
            self._files.remove(name)
