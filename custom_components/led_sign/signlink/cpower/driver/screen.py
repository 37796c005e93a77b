"""The live screen, and the stored programs that wait behind it."""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from functools import partial

from ...model import Panel
from ...render import Renderer
from ...scene import Box, Region, Scene
from ..commands import card, variables, windows
from ..commands.base import WindowCommand
from ..content.regions import Dark, Filling, fill
from .channel import Channel
from .firmware import Firmware
from .window_commands import Transfers

type _Windows = tuple[tuple[Box, Filling], ...]


class Screen:
    """Knows what each window holds, so that only changes are sent."""

    def __init__(
        self,
        channel: Channel,
        transfers: Transfers,
        firmware: Firmware,
        panel: Panel,
        renderer: Renderer,
    ) -> None:
        """Start knowing nothing about the card."""
        self._channel = channel
        self._transfers = transfers
        self._firmware = firmware
        self._panel = panel
        self._renderer = renderer
        self._prepared: dict[Region, Filling] = {}
        self._prepared_before: dict[Region, Filling] = {}
        self._scene: _Windows | None = None
        self._choice: WindowCommand[None] | None = None
        self._split: WindowCommand[None] | None = None
        self._contents: dict[int, WindowCommand[None]] = {}
        self._breaks = 0
        self._doubts = 0
        self._calls = 0
        self._latest_done = 0

    def forget(self) -> None:
        """Assume nothing about the windows."""
        self._split = None
        self._doubts += 1

    def reset(self) -> None:
        """Note that the card is back on its own playlist."""
        self.forget()
        self._scene = self._choice = None

    async def prepare(self, scene: Scene) -> _Windows:
        """Return a scene's windows, reusing those of the last two scenes."""
        whole = Box.of(self._panel)
        ready: dict[Region, Filling] = {}
        for region in scene.regions:
            ready[region] = (
                self._prepared.get(region)
                or self._prepared_before.get(region)
                or await fill(region, region.box or whole, self._panel, self._renderer)
            )
        if ready.keys() != self._prepared.keys():
            self._prepared_before, self._prepared = self._prepared, ready
        filled = tuple((region.box or whole, ready[region]) for region in scene.regions)
        return filled or ((whole, Dark()),)

    async def show(self, scene: Scene) -> None:
        """Put a scene up."""
        call = self._calls = self._calls + 1
        wanted = await self.prepare(scene)
        await self._firmware.is_modern()
        await self._unless_outdated(call, partial(self._put_up, wanted))

    async def resume(self) -> None:
        """Take the scene off, and play the chosen programs."""

        async def leave() -> None:
            self.forget()
            self._scene = None
            await self._transfers.send(windows.exit_windows())
            if self._choice:
                await self._transfers.send(self._choice)

        self._calls += 1
        await self._unless_outdated(self._calls, leave)

    async def _unless_outdated(
        self, call: int, job: Callable[[], Awaitable[None]]
    ) -> None:
        """Run a job, unless a later call has overtaken it and changed the screen."""

        async def run() -> None:
            if call > self._latest_done:
                await job()
                self._latest_done = call

        await self._transfers.exclusively(run)

    async def _put_up(self, wanted: _Windows) -> None:
        self._scene = wanted
        modern = await self._firmware.is_modern()
        split = windows.split([box for box, _ in wanted])
        contents = [f.command(n, modern=modern) for n, (_, f) in enumerate(wanted)]
        for _ in range(self._channel.peer.attempts):
            if not self._is_known():
                self.forget()
            self._breaks, doubts = self._channel.breaks, self._doubts
            if self._split != split:
                self._split, self._contents = None, {}
                await self._transfers.send(split)
                self._split = split if doubts == self._doubts else None
            for number, content in enumerate(contents):
                if self._contents.get(number) != content:
                    self._contents.pop(number, None)
                    await self._transfers.send(content)
                    self._contents[number] = content
            # A card that restarted meanwhile took the last packets without the first.
            if self._is_known():
                return

    def _is_known(self) -> bool:
        return self._split is not None and self._breaks == self._channel.breaks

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
                await self._transfers.send(command)
                if self._scene:
                    await self._put_up(self._scene)
            elif meanwhile:
                await self._transfers.send(meanwhile)
            else:
                await self._channel.exchange(card.version())
            self._choice = windows.play_programs(numbers)

        await self._transfers.exclusively(choose)
