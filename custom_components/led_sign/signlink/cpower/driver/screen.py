"""The live screen, and the stored programs that wait behind it."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ...links.turns import Urgency, current_urgency, urgency
from ...scene import Box, Scene
from ..commands import variables, watch, windows
from ..commands.base import SubCode, WindowCommand
from ..content.regions import EncodedRegion, Kind
from ..content.scenes import words_first
from .channel import Channel, going_without
from .planner import Planner
from .window_commands import WindowCommands

# How often a refresh divides the screen anew, where nothing shows whether it must.
_BLIND_SPLIT_SECONDS = 600
# A card that is spoken to more often than this cannot restart without a silence.
_QUIET_SECONDS = 10


def _now() -> float:
    return asyncio.get_running_loop().time()


@dataclass(frozen=True, slots=True)
class _Wanted:
    encoded_regions: Sequence[EncodedRegion]
    page: int = 0
    scene: Scene | None = None
    """What they were made from, if they can be made another way."""
    urgent: bool = False

    @property
    def words(self) -> int:
        return sum(
            encoded_region.kind.is_words for encoded_region in self.encoded_regions
        )

    @property
    def split(self) -> WindowCommand[None]:
        return windows.split(
            [encoded_region.box for encoded_region in self.encoded_regions]
        )


class Screen:
    """Knows what each window holds, so that only changes are sent."""

    def __init__(
        self, channel: Channel, window_commands: WindowCommands, planner: Planner
    ) -> None:
        """Start knowing nothing about the card."""
        self._channel = channel
        self._window_commands = window_commands
        self._planner = planner
        self._wanted: _Wanted | None = None
        self._lost_in_restart: _Wanted | None = None
        self._choice: WindowCommand[None] | None = None
        self._split: WindowCommand[None] | None = None
        self._split_at = self._sent_at = 0.0
        self._contents: dict[int, WindowCommand[None]] = {}
        self._trusts_play_status = True
        self._breaks = 0
        self._doubts = 0
        self._calls = 0
        self._latest_done = 0

    @property
    def is_urgent(self) -> bool:
        """Return whether an urgent scene is up."""
        return bool(self._wanted and self._wanted.urgent)

    def forget(self) -> None:
        """Assume nothing about the windows."""
        self._split = None
        self._doubts += 1

    def reset(self) -> None:
        """Note that the card is back on its own playlist."""
        self.forget()
        self._lost_in_restart = self._wanted or self._lost_in_restart
        self._wanted = self._choice = None

    async def show(self, scene: Scene, page: int) -> None:
        """Put a scene up. An urgent one's pictures let other signs' words pass."""
        call = self._next_call()
        wanted = await self._fill(scene, page)
        level = current_urgency()
        lost = self._would_hide_a_restart(wanted) and await self._plays_a_program()
        # A card that restarted unnoticed would drop all of a new alert's other windows.
        if lost or (
            scene.urgent and not self.is_urgent and len(wanted.encoded_regions) > 1
        ):
            self.forget()
        if scene.urgent:
            with urgency(Urgency.ALERT):
                await self._open_with_a_word(call, scene, wanted)
                await self._unless_outdated(
                    call, partial(self._put_up, wanted, words_only=bool(wanted.words))
                )
            if wanted.words in {0, len(wanted.encoded_regions)}:
                return
            level = max(level, Urgency.NORMAL)
        with urgency(level):
            await self._unless_outdated(call, partial(self._put_up, wanted))
        if lost:
            await self._check_play_status(call)

    async def show_encoded(self, encoded_regions: Sequence[EncodedRegion]) -> None:
        """Put up windows that were not planned from a scene."""
        job = partial(self._put_up, _Wanted(encoded_regions))
        await self._unless_outdated(self._next_call(), job)

    async def put_back(self) -> None:
        """Show again what was up before a restart, if anything was."""

        async def again() -> None:
            if wanted := self._wanted or self._lost_in_restart:
                self.forget()
                await self._put_up(wanted)

        await self._window_commands.exclusively(again)

    async def refresh(self, scene: Scene, page: int) -> bool:
        """Fill the windows again. A split blanks the screen, so it needs a cause."""
        call = self._next_call()
        wanted = await self._fill(scene, page)
        lost = await self._plays_a_program()

        async def again() -> None:
            if lost or (lost is None and self._is_due_a_split(wanted)):
                self.forget()
            # Only a split brings a lost picture back, so an alert's words will do.
            words_only = wanted.urgent and wanted.words
            for number, encoded_region in enumerate(wanted.encoded_regions):
                if encoded_region.kind.is_words or not words_only:
                    self._contents.pop(number, None)
            await self._put_up(wanted)

        await self._unless_outdated(call, again)
        if lost:
            await self._check_play_status(call)
        return bool(lost)

    async def resume(self) -> None:
        """Take the scene off, and play the chosen programs."""

        async def leave() -> None:
            self.forget()
            self._wanted = self._lost_in_restart = None
            await self._window_commands.send(windows.exit_windows())
            if self._choice:
                with going_without():
                    await self._window_commands.send(self._choice)

        await self._unless_outdated(self._next_call(), leave)

    async def play(self, numbers: Sequence[int], *, save: bool) -> None:
        """Choose the stored programs to play."""
        await self._choose(
            numbers, windows.play_programs(numbers, save=save), None, save=save
        )

    async def play_with_variables(
        self, program: int, values: Mapping[int, bytes], *, clear: bool, save: bool
    ) -> None:
        """Set variables and choose one stored program."""
        both = variables.play_with_variables(
            program, values, clear=clear, save_program=save, save_values=save
        )
        alone = variables.set_variables(values, clear=clear)
        await self._choose([program], both, alone, save=save)

    def _next_call(self) -> int:
        self._calls += 1
        return self._calls

    async def _fill(self, scene: Scene, page: int) -> _Wanted:
        encoded_regions = await self._planner.encode_region(scene)
        ordered = words_first(encoded_regions) if scene.urgent else encoded_regions
        return _Wanted(ordered, page, scene, scene.urgent)

    async def _open_with_a_word(self, call: int, scene: Scene, wanted: _Wanted) -> None:
        """Show a new alert's first word while the rest is on a slow link."""
        first = min(
            wanted.encoded_regions, key=lambda encoded_region: encoded_region.kind
        )
        if self._wanted and first in self._wanted.encoded_regions and self._is_known():
            return
        encoded_regions = await self._planner.encode_region(scene)
        if opening := await self._planner.opening(scene, encoded_regions):
            quick = _Wanted(words_first(opening), scene=scene, urgent=True)
            await self._unless_outdated(
                call, partial(self._put_up, quick, words_only=True)
            )

    async def _plays_a_program(self) -> bool | None:
        if not self._trusts_play_status:
            return None
        status = await self._channel.poll(watch.play_status())
        return None if status is None else status.program > 0

    async def _check_play_status(self, call: int) -> None:
        """Stop believing one that counts on behind the windows just sent."""
        if call == self._calls and await self._plays_a_program():
            self._trusts_play_status = False

    def _would_hide_a_restart(self, wanted: _Wanted) -> bool:
        """Return whether window 0 would end a program that gives a restart away."""
        return (
            not wanted.urgent
            and len(wanted.encoded_regions) > 1
            and _now() - self._sent_at >= _QUIET_SECONDS
            and self._split == wanted.split
            and self._contents.get(0)
            != wanted.encoded_regions[0].command(0, wanted.page)
        )

    def _is_due_a_split(self, wanted: _Wanted) -> bool:
        """Without a split a card has one whole window, which must do for an alert."""
        if [encoded_region.box for encoded_region in wanted.encoded_regions] == [
            Box.of(self._planner.panel)
        ]:
            return False
        # Words that lie over a picture have no other way back.
        if wanted.urgent and (
            wanted.encoded_regions[0].kind.is_words or not wanted.words
        ):
            return False
        return _now() - self._split_at >= _BLIND_SPLIT_SECONDS

    async def _unless_outdated(
        self, call: int, job: Callable[[], Awaitable[None]]
    ) -> None:
        """Run a job, unless a later call has overtaken it and changed the screen."""

        async def run() -> None:
            if call >= self._latest_done:
                await job()
                self._latest_done = call

        await self._window_commands.exclusively(run)

    async def _put_up(self, wanted: _Wanted, *, words_only: bool = False) -> None:
        self._wanted = wanted
        split = wanted.split
        for _ in range(self._channel.peer.attempts):
            if not self._is_known():
                self.forget()
            self._breaks, doubts = self._channel.breaks, self._doubts
            if self._split != split:
                self._split, self._contents = None, {}
                await self._window_commands.send(split)
                self._split = split if doubts == self._doubts else None
                self._split_at = _now()
            if not await self._fill_windows(wanted, words_only=words_only):
                plainer = await self._fill(wanted.scene or Scene(), wanted.page)
                await self._put_up(replace(plainer, scene=None), words_only=words_only)
                return
            # A card that restarted meanwhile took the last packets without the first.
            if self._is_known():
                return

    async def _fill_windows(self, wanted: _Wanted, *, words_only: bool) -> bool:
        """Send what has changed. Return False if the card turns out to lack CC 12."""
        numbered = sorted(
            enumerate(wanted.encoded_regions), key=lambda pair: pair[1].kind
        )
        for number, encoded_region in numbered:
            if words_only and not encoded_region.kind.is_words:
                break
            content = encoded_region.command(number, wanted.page)
            if self._contents.get(number) == content:
                continue
            is_pure = wanted.scene and content.code is SubCode.PURE_TEXT
            if is_pure or (wanted.urgent and encoded_region.kind is Kind.CLOCK):
                with going_without():
                    await self._send(number, content)
            else:
                await self._send(number, content)
            if is_pure and number not in self._contents:
                return False
        return True

    async def _send(self, number: int, content: WindowCommand[None]) -> None:
        self._contents.pop(number, None)
        await self._window_commands.send(content, quick=True)
        self._contents[number], self._sent_at = content, _now()

    def _is_known(self) -> bool:
        return self._split is not None and self._breaks == self._channel.breaks

    async def _choose(
        self,
        numbers: Sequence[int],
        command: WindowCommand[None],
        meanwhile: WindowCommand[None] | None,
        *,
        save: bool,
    ) -> None:
        """Choose programs. That may end a scene, so it waits for `resume` if it can."""

        async def choose() -> None:
            if save or not self._is_known():
                self.forget()
                await self._window_commands.send(command)
                if self._wanted:
                    await self._put_up(self._wanted)
            elif meanwhile:
                await self._window_commands.send(meanwhile)
            self._choice = windows.play_programs(numbers)

        self._channel.require(command.name)
        if not (save or meanwhile) and self._is_known():
            await self._channel.line.knock()
        await self._window_commands.exclusively(choose)
