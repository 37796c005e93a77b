"""The scene's files on the RAM drive: sent, played, checked and cleared away."""

from dataclasses import replace
from datetime import datetime, timedelta

from ...errors import UnsupportedError
from ...optional import Lack
from ..content.encoded import Clip
from ..content.slot import SlotFiles
from ..content.ways import Way, Ways
from ..controllers import PLAYLIST, SCENE_SLOT, Drive
from ..wire import commands
from ..wire.commands import MAX_SMALL_FILE, NAMED, FailedError
from ..wire.fat import ENTRY_SIZE, decode_entries, space_for
from ..wire.frames import MAX_DATA
from .buffer import Buffer
from .channel import FRAME_OVERHEAD
from .patches import Patches, sending_cost
from .playback import Playback
from .storage import Storage

_TRIES = 4
_LONGEST_LISTING = 256 * ENTRY_SIZE
_BY_NAME = 2 * FRAME_OVERHEAD + NAMED.size
_FIRST_STAMP = datetime(2000, 1, 1)  # noqa: DTZ001 - cards have no zone


def _stamp(clip: Clip) -> datetime:
    """Return a time that stands for the contents, so that a listing can vouch."""
    return _FIRST_STAMP + timedelta(seconds=2 * int(clip.digest[:7], 16))


class SceneFiles:
    """Its caller has overtaken the buffer, and starts again after an interruption.

    A power cut takes the slot's folder along with the buffer. Every later save is
    then refused, so a spoiled picture is never played, and the scene is sent afresh.
    """

    def __init__(self, buffer: Buffer, playback: Playback, storage: Storage) -> None:
        """Start knowing nothing of the card."""
        self.needs_replay = True
        self._buffer = buffer
        self._optional = buffer.channel.optional
        self._is_scl2008 = buffer.channel.controller.is_scl2008
        self._playback = playback
        self._storage = storage
        self._patches = Patches(buffer)
        self._sent: dict[str, Clip] = {}
        self._stamps: dict[str, datetime | None] = {}
        self._names: set[str] = set()
        self._knows_names = False
        self._has_used_folder = False
        self._trusts_small_file = False

    def forget(self) -> None:
        """Assume nothing about the files."""
        self._sent.clear()
        self.needs_replay = True

    def changed(self, wanted: SlotFiles) -> list[str]:
        """Return the names of the files that the card is not known to have."""
        return [n for n, clip in wanted.files.items() if self._sent.get(n) != clip]

    def cost(self, wanted: SlotFiles) -> int:
        """Return the bytes on a serial line until send, save and replay show these."""
        sizes = (len(wanted.files[name].data) for name in self.changed(wanted))
        folder = 0 if self._sent else _BY_NAME
        return folder + sum(sending_cost(s) + _BY_NAME for s in sizes) + FRAME_OVERHEAD

    async def play(self, wanted: SlotFiles, ways: Ways) -> None:
        """Send the files that differ, and have them played."""
        for tries in range(1, _TRIES + 1):
            if not self._sent and self._playback.scene_folder:
                await self._make_folder()
            repeats = self._buffer.repeats
            try:
                await self._send(wanted, ways)
            except FailedError:
                self.forget()
                if tries == _TRIES:
                    self._playback.scene_folder = SCENE_SLOT.folder
                    needed = sum(space_for(len(c.data)) for c in wanted.files.values())
                    await self._storage.check_space(Drive.RAM, needed)
                    raise
                if not self._has_used_folder and repeats == self._buffer.repeats:
                    # No power cut explains it, so this card may make no folders.
                    in_root = not self._playback.scene_folder
                    self._playback.scene_folder = SCENE_SLOT.folder if in_root else ""
                if tries > 1:  # Hardly a power cut again, so make room.
                    self._knows_names = False
                    await self._remove_all_but(set())
            else:
                return

    async def tidy(self, wanted: SlotFiles) -> None:
        """Remove the files of earlier scenes, and learn what the buffer keeps."""
        await self._patches.learn()
        await self._remove_all_but(set(wanted.files))

    async def are_intact(self) -> bool | None:
        """Return whether another client has left them alone, or None if unknown."""
        if not self._sent or self.needs_replay:
            return None
        # An SCL2008's small files may go round the buffer.
        if not self._is_scl2008 and await self._patches.is_untouched():
            return True
        if not (listing := await self._listing()):
            return None
        found = {entry.name: entry for entry in decode_entries(listing)}
        for name, clip in tuple(self._sent.items()):
            if name not in found or found[name].size != len(clip.data):
                return False
            if found[name].modified != self._stamps[name]:
                # It may be a card that gives files its own time.
                if (holds := await self._holds(name, clip)) is not True:
                    return holds
                self._stamps[name] = found[name].modified
        return True

    def _path(self, name: str) -> str:
        return f"{self._playback.scene_folder}/{name}".lstrip("/")

    async def _make_folder(self) -> None:
        if await self._buffer.query(commands.make_folder(Drive.RAM, SCENE_SLOT.folder)):
            self._names, self._knows_names = set(), True

    async def _send(self, wanted: SlotFiles, ways: Ways) -> None:
        changed = self.changed(wanted)
        self.needs_replay |= not wanted.live.issuperset(changed)
        repeats = self._buffer.repeats
        for name in changed:
            then_replay = self.needs_replay and name == changed[-1]
            if await self._save(name, wanted.files[name], ways, replay=then_replay):
                self.needs_replay = False
        if not self._playback.scene_folder and repeats != self._buffer.repeats:
            raise FailedError("the controller kept losing the scene")
        if self.needs_replay:
            repeats = self._buffer.repeats
            await self._buffer.use(commands.replay(SCENE_SLOT))
            if repeats != self._buffer.repeats:
                # A card that restarted in that silence refuses this, having no folder.
                await self._save(PLAYLIST, wanted.files[PLAYLIST], ways, replay=False)
            self.needs_replay = False

    async def _save(self, name: str, clip: Clip, ways: Ways, *, replay: bool) -> bool:
        """Save a file, and return whether that also did the replay."""
        # Until the card has answered, the file could be either.
        self._sent.pop(name, None)
        self._names.add(name)
        saved = replayed = refused = False
        if self._takes_small_file(clip, ways):
            replay &= self._trusts_small_file or ways.is_confirmed(Way.SMALL_FILE)
            try:
                saved = await self._save_small(name, clip, ways, replay=replay)
            except FailedError:
                refused = True
            replayed = saved and replay
        if not saved:
            await self._patches.fill(clip.data, plainly=ways.urgent)
            save = self._buffer.save_command(
                Drive.RAM, self._path(name), len(clip.data), _stamp(clip)
            )
            await self._buffer.use(replace(save, repeatable=True))
            if refused:  # So it was not for want of the folder or of space.
                self._optional.note("small_file", Lack.REFUSED)
        self._has_used_folder |= bool(self._playback.scene_folder)
        self._sent[name], self._stamps[name] = clip, _stamp(clip)
        return replayed

    def _takes_small_file(self, clip: Clip, ways: Ways) -> bool:
        return (
            self._is_scl2008
            and len(clip.data) <= MAX_SMALL_FILE
            and ways.allows(Way.SMALL_FILE)
            and self._optional.is_worth_trying("small_file")
        )

    async def _save_small(
        self, name: str, clip: Clip, ways: Ways, *, replay: bool
    ) -> bool:
        """Return whether the card did it. No program is known to have used this."""
        play = SCENE_SLOT if replay else None
        path, data = self._path(name), clip.data
        command = commands.small_file(Drive.RAM, path, data, _stamp(clip), play)
        # No source says that this command leaves the buffer alone.
        self._buffer.overwrite(len(command.body.data))
        try:
            obeyed = (await self._buffer.use(command)).arg2 == len(data)
        except UnsupportedError:
            return False
        if obeyed and not (self._trusts_small_file or ways.urgent):
            obeyed = bool(await self._holds(name, clip))
        self._trusts_small_file = obeyed
        if not obeyed:
            self._optional.note("small_file", Lack.NO_EFFECT)
        return obeyed

    async def _holds(self, name: str, clip: Clip) -> bool | None:
        load = commands.load_file(Drive.RAM, self._path(name))
        start = await self._buffer.glance(load, MAX_DATA)
        return None if start is None else start == clip.data[:MAX_DATA]

    async def _listing(self) -> bytes | None:
        count = commands.count_entries(Drive.RAM, self._playback.scene_folder)
        return await self._buffer.glance(count, _LONGEST_LISTING, ENTRY_SIZE)

    async def _remove_all_but(self, kept: set[str]) -> None:
        # What else is in the root is not ours.
        if not self._knows_names and self._playback.scene_folder:
            listing = await self._listing()
            self._names |= {file.name for file in decode_entries(listing or b"")}
            self._knows_names = True
        for name in sorted(self._names - kept):
            self._sent.pop(name, None)
            await self._buffer.query(commands.remove_file(Drive.RAM, self._path(name)))
            self._names.discard(name)
