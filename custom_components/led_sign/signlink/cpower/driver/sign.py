"""The driver of a C-Power card."""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import override

from PIL.Image import Image

from ...colors import Colors
from ...links.bus import Peer
from ...memory import Memory
from ...model import (
    BrightnessMode,
    CardFile,
    Connection,
    FileInfo,
    Identity,
    KeepCopy,
    Panel,
    PowerSchedule,
    Progress,
    Status,
    StoredProgram,
    WriteReport,
)
from ...programs import Program
from ...publishing import Publisher
from ...render import Plan, Renderer
from ...scene import Box, Scene
from ...sign import Settings, Sign
from ...trials import Trial
from ...variables import Push, TimerCommand, Zone
from ..capabilities import CAPABILITIES
from ..commands import card, instant, windows
from ..commands.base import Command, WindowCommand
from ..commands.windows import Pen, Play
from ..content.card_font import encode
from ..content.scenes import plan_of
from . import queries, settings
from .brightness import Brightness
from .channel import Channel
from .disk import Disk, check_drive, check_upload, no_progress
from .monitor import Monitor, program_faults
from .planner import Planner
from .power import Power
from .programs import Programs
from .publisher import CPowerCard
from .screen import Screen
from .trials import Trials
from .variables import Variables
from .window_commands import WindowCommands


class CPowerSign(Sign):
    """A C-Power card. Beyond `Sign`, `run` sends any command of `cpower.commands`."""

    setting_groups = settings.GROUPS

    def __init__(
        self,
        connection: Connection,
        panel: Panel,
        peer: Peer,
        renderer: Renderer,
        memory: Memory,
    ) -> None:
        """Use `create_sign` rather than this. Nothing is sent yet."""
        panel = replace(panel, shades=panel.colors == Colors.RGB)
        super().__init__(connection, panel, peer, renderer, memory)
        self.capabilities = CAPABILITIES
        self._channel = channel = Channel(connection, peer, self.optional)
        self._window_commands = window_commands = WindowCommands(channel)
        self._disk = Disk(channel)
        self._power = Power(channel, memory)
        self._brightness = Brightness(channel, memory, self.findings)
        self._monitor = Monitor(channel, self._disk, self._brightness, self.findings)
        self._planner = Planner(channel, self.findings, panel, renderer)
        self._screen = Screen(channel, window_commands, self._planner)
        self._variables = Variables(window_commands, self._screen, panel, self.findings)
        self._programs = Programs(panel, renderer, memory, self._planner.ways)
        files = CPowerCard(
            channel, self._disk, self._screen, self._programs, self.restart_application
        )
        self.publisher = Publisher(files, memory)
        self.publisher.is_screen_needed = lambda: self._screen.is_urgent

    async def run[T](self, command: Command[T] | WindowCommand[T]) -> T:
        """Send one command and return its reply. The next scene is sent whole."""
        try:
            if isinstance(command, Command):
                return await self._channel.run(command)
            return await self._window_commands.run(command)
        finally:
            self.forget()

    @override
    async def close(self) -> None:
        try:
            await self.publisher.close()
        finally:
            await self._channel.line.framing.close()
            await super().close()

    @override
    async def ping(self) -> None:
        await self._channel.line.knock()

    @override
    async def connect(self) -> Identity:
        identity = await self._monitor.connect()
        self.capabilities = self._monitor.capabilities
        return identity

    @override
    async def identify(self) -> Identity:
        identity = await self._monitor.identify()
        self.capabilities = self._monitor.capabilities
        return identity

    @override
    async def status(self) -> Status:
        status = await self._monitor.status()
        self.capabilities = self._monitor.capabilities
        if status.content_lost:
            self.forget()
        return status

    @override
    async def restart(self) -> None:
        await self._restart(card.restart())

    async def _restart(self, command: Command[None]) -> None:
        try:
            await self._channel.run(command)
        finally:
            self._screen.reset()
            self._monitor.note_restart()

    async def restart_application(self) -> None:
        """Restart only the card's player, which then reads its playlist again."""
        await self._restart(card.restart_application())

    @override
    async def set_clock(self, now: datetime) -> None:
        await self._monitor.clock.set(now)

    async def echo(self, data: bytes = bytes(range(256))) -> bytes:
        """Return what the card makes of these bytes, which should be the same."""
        return await queries.echo(self._channel, data)

    async def running_state(self) -> card.RunningState:
        """Return which stored program plays."""
        return await self._channel.run(card.running_state(), quick=True)

    @override
    async def prepare(self, scene: Scene) -> float:
        return (await self.plan(scene)).seconds

    @override
    async def plan(self, scene: Scene) -> Plan:
        self.check_layout(scene)
        return plan_of(await self._planner.encode_region(scene))

    @override
    async def show(self, scene: Scene, page: int = 0) -> None:
        self.check_layout(scene)
        await self._screen.show(scene, page)

    @override
    async def refresh(self, scene: Scene, page: int = 0) -> bool:
        self.check_layout(scene)
        return await self._screen.refresh(scene, page)

    @override
    async def screenshot(self) -> Image:
        return await self._monitor.screenshots.fetch()

    @override
    def trials(self) -> Sequence[Trial]:
        shots = self._monitor.screenshots
        return Trials(
            self._screen, shots, self._brightness, self._variables, self.panel
        ).all()

    @override
    async def resume(self) -> None:
        await self._screen.resume()

    @override
    def forget(self) -> None:
        self._screen.forget()

    async def show_static_text(
        self, window: int, text: str, area: Box, pen: Pen | None = None, align: int = 0
    ) -> None:
        """Write into an area of a window, counted from 0, in the card's font."""
        words = encode(text, self.panel.charset, "message")
        await self.run(windows.static_text(window, words, pen or Pen(), area, align))

    async def show_instant_message(
        self,
        text: str,
        repeats: int = 1,
        box: Box | None = None,
        pen: Pen | None = None,
        play: Play | None = None,
    ) -> None:
        """Interrupt the playlist so many times; 0 is until something replaces it."""
        words = encode(text, self.panel.charset, "message")
        pieces = instant.instant_message(
            words, pen or Pen(), play or Play(stay=3), repeats, box
        )
        for piece in pieces:
            await self.run(piece)

    async def save_windows(self) -> None:
        """Keep the scene in flash, for the card to show after a power cut."""
        await self._window_commands.run(windows.save_windows())

    async def clear_saved_windows(self) -> None:
        """Erase the scene that `save_windows` kept."""
        await self._window_commands.run(windows.clear_saved_windows())

    @override
    async def set_power(self, *, on: bool) -> None:
        await self._power.set(on=on)

    @override
    async def wake(self) -> None:
        await self._power.wake()

    @override
    async def end_wake(self) -> None:
        await self._power.end_wake()

    @override
    async def power_schedule(self) -> PowerSchedule | None:
        return await self._channel.run(card.power_schedule())

    @override
    async def set_power_schedule(self, schedule: PowerSchedule | None) -> None:
        await self._power.set_schedule(schedule)

    @override
    async def raise_brightness(self) -> bool:
        return await self._brightness.raise_if_dim()

    @override
    async def restore_brightness(self) -> None:
        await self._brightness.restore()

    @override
    async def brightness_schedule(self) -> Sequence[int | None]:
        return await self._brightness.read()

    @override
    async def set_brightness(self, level: int) -> None:
        await self._brightness.set_level(level)

    @override
    async def set_brightness_mode(self, mode: BrightnessMode) -> None:
        await self._brightness.set_mode(mode)

    @override
    async def set_brightness_schedule(self, levels: Sequence[int | None]) -> None:
        await self._brightness.set_table(levels)

    @override
    def check_variables(self, values: Mapping[int, str]) -> None:
        self._variables.check(values)

    @override
    async def set_variables(
        self,
        values: Mapping[int, str],
        *,
        program: int | None = None,
        clear: bool = False,
        save: bool = False,
    ) -> None:
        await self._variables.set(values, program, clear=clear, save=save)

    @override
    async def push_variable(self, push: Push) -> None:
        await self._variables.push(push)

    @override
    async def set_zones(
        self, zones: Sequence[Zone], *, synchronous: bool = False, save: bool = False
    ) -> None:
        await self._variables.set_zones(zones, synchronous=synchronous, save=save)

    @override
    async def control_timer(self, command: TimerCommand) -> None:
        await self._variables.control_timer(command)

    @override
    async def recover(self) -> None:
        await self.publisher.recover()

    @override
    async def programs(self) -> list[StoredProgram] | None:
        playbill = await self._monitor.playbill()
        return self._programs.listed(playbill) if playbill else None

    async def program_faults(self) -> list[str]:
        """Return what the card finds wrong with its programs, if it checks them."""
        return await program_faults(self._channel)

    @override
    def check_programs(self, numbers: Sequence[int]) -> None:
        windows.play_programs(numbers)

    @override
    async def play_programs(
        self, numbers: Sequence[int], *, save: bool = False
    ) -> None:
        await self._screen.play(numbers, save=save)

    @override
    async def publish(
        self,
        programs: Sequence[Program],
        keep_copy: KeepCopy,
        progress: Progress | None = None,
    ) -> WriteReport:
        return await self.publisher.publish(programs, keep_copy, progress)

    @override
    async def restore(
        self,
        files: Sequence[CardFile],
        keep_copy: KeepCopy,
        progress: Progress | None = None,
    ) -> WriteReport:
        return await self.publisher.restore(files, keep_copy, progress)

    @override
    def check_upload(self, name: str, size: int, drive: str | None = None) -> None:
        check_drive(drive)
        check_upload(name, size)

    @override
    async def upload(self, file: CardFile, progress: Progress | None = None) -> None:
        check_drive(file.drive)
        await self._disk.upload(file.name, file.data, progress or no_progress)

    async def quick_upload(
        self, file: CardFile, progress: Progress | None = None
    ) -> None:
        """Store a file in numbered blocks, sending only the lost ones again."""
        check_drive(file.drive)
        await self._disk.upload(
            file.name, file.data, progress or no_progress, quick=True
        )

    @override
    async def download(
        self, name: str, drive: str | None = None, progress: Progress | None = None
    ) -> bytes:
        check_drive(drive)
        return await self._disk.download(name, progress or no_progress)

    @override
    async def list_files(self, drive: str | None = None) -> list[FileInfo]:
        check_drive(drive)
        return [
            FileInfo(e.name, e.size, e.modified) for e in await self._disk.entries()
        ]

    @override
    async def delete_file(self, name: str, drive: str | None = None) -> None:
        check_drive(drive)
        await self._disk.remove(name)

    @override
    async def free_space(self, drive: str | None = None) -> int:
        check_drive(drive)
        return await self._disk.free_space()

    @override
    async def format_storage(self, drive: str | None = None) -> None:
        check_drive(drive)
        await self.publisher.erase(self._disk.format)

    @override
    async def read_settings(self, group: str) -> Settings:
        return await settings.read(self._channel, group)

    @override
    async def write_settings(self, group: str, changes: Settings) -> None:
        await settings.write(self._channel, group, changes)

    @override
    async def show_test_pattern(self, pattern: str | None) -> None:
        await self._channel.run(card.show_pattern(pattern), quick=True)
        self.forget()

    @override
    def read_only_commands(self) -> Mapping[str, Callable[[], Awaitable[object]]]:
        about_files: queries.Queries = {
            "free_space": self.free_space,
            "files": self.list_files,
            "playbill": self._monitor.playbill,
        }
        return queries.read_only(self._channel, self._window_commands, about_files)
