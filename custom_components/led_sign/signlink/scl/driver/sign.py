"""The driver, which hands each job to one of its parts."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping, Sequence
from contextlib import AbstractAsyncContextManager, asynccontextmanager, suppress
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import override

from ...errors import InvalidInputError, UnsupportedError, check_range
from ...links.bus import Peer
from ...memory import Memory
from ...model import (
    BrightnessMode,
    CardFile,
    Connection,
    FileInfo,
    Fonts,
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
from ..content.card_fonts import build_font
from ..content.regions import Encoder
from ..content.uploads import check_ly
from ..controllers import LAST_FOLDER, Controller, Drive
from ..formats.text import TextCode
from ..wire import commands
from ..wire.blocks import PlayInfo, RunTime
from ..wire.commands import Command, FailedError
from ..wire.frames import Body
from .brightness import Brightness
from .buffer import Buffer
from .channel import Channel
from .config_file import ConfigFile
from .console import Console, TextStyle, string_command
from .files import Files
from .fonts import CardFonts
from .monitor import Monitor
from .playback import Playback
from .power import Power
from .programs import Programs
from .publisher import SclCard
from .screen import Screen
from .settings import CardSettings
from .storage import Storage
from .trials import Trials


class SclSign(Sign):
    """An SCL2008 or a SuperComm."""

    def __init__(
        self,
        controller: Controller,
        connection: Connection,
        panel: Panel,
        peer: Peer,
        renderer: Renderer,
        memory: Memory,
    ) -> None:
        """Use `create_sign` rather than this. Nothing is sent yet."""
        panel = replace(panel, shades=not controller.is_scl2008)
        super().__init__(connection, panel, peer, renderer, memory)
        self.controller = controller
        self.capabilities = controller.capabilities
        self._encoder = encoder = Encoder(controller, panel, renderer, self.findings)
        try:
            encoder.encoding.check_size(panel.width, panel.height)
            channel = Channel(controller, connection, peer, self.optional)
        except InvalidInputError:
            peer.bus.peers.discard(peer)  # Nobody will be able to close this sign.
            raise
        self._channel = channel
        self._buffer = buffer = Buffer(channel)
        self._storage = storage = Storage(buffer)
        self._playback = playback = Playback(buffer, memory)
        self._settings = settings = CardSettings(channel, memory)
        self._power = Power(channel, settings, memory)
        self._brightness = brightness = Brightness(channel, settings, memory)
        self._fonts = fonts = CardFonts(playback)
        self._screen = screen = Screen(
            encoder, buffer, playback, storage, settings, fonts
        )
        self._console = Console(buffer, memory)
        self._files = files = Files(channel, storage, screen)
        self._programs = programs = Programs(encoder, buffer, playback, storage, memory)
        card = SclCard(buffer, playback, storage, files, programs)
        self.publisher = Publisher(card, memory)
        self._config = ConfigFile(controller, programs, self.publisher)
        self._monitor = Monitor(buffer, settings, brightness, playback, fonts, screen)
        self._trials = Trials(encoder, channel, playback, screen, brightness)
        self.setting_groups = tuple(settings.groups)

    @override
    async def close(self) -> None:
        try:
            await self.publisher.close()
        finally:
            await super().close()

    @override
    async def ping(self) -> None:
        await self._channel.ping()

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
        return status

    @override
    async def recover(self) -> None:
        await self._console.recover()
        await self.publisher.recover()

    @override
    async def restart(self) -> None:
        self.forget()
        await self._console.restart()
        self._fonts.doubt()

    @override
    async def set_clock(self, now: datetime) -> None:
        await self._settings.set_clock(now)

    @override
    async def prepare(self, scene: Scene) -> float:
        return (await self.plan(scene)).seconds

    @override
    async def plan(self, scene: Scene) -> Plan:
        self.check_layout(scene)
        return await self._screen.plan(scene)

    @override
    async def show(self, scene: Scene, page: int = 0) -> None:
        self.check_layout(scene)
        await self._screen.show(scene)

    @override
    async def refresh(self, scene: Scene, page: int = 0) -> bool:
        self.check_layout(scene)
        return await self._screen.refresh(scene)

    @override
    def trials(self) -> Sequence[Trial]:
        return self._trials.all()

    @override
    async def resume(self) -> None:
        await self._screen.resume()

    @override
    def forget(self) -> None:
        self._screen.forget()

    @override
    async def set_power(self, *, on: bool) -> None:
        await self._power.switch(on=on)

    @override
    async def wake(self) -> None:
        await self._power.wake()

    @override
    async def end_wake(self) -> None:
        await self._power.end_wake()

    @override
    async def power_schedule(self) -> PowerSchedule | None:
        return await self._power.schedule()

    @override
    async def set_power_schedule(self, schedule: PowerSchedule | None) -> None:
        await self._power.set_schedule(schedule)

    @override
    async def raise_brightness(self) -> bool:
        return await self._brightness.raise_to_full()

    @override
    async def restore_brightness(self) -> None:
        await self._brightness.restore()

    @override
    async def set_brightness(self, level: int) -> None:
        await self._brightness.set_level(level)

    @override
    async def set_brightness_mode(self, mode: BrightnessMode) -> None:
        await self._brightness.set_mode(mode)

    @override
    async def set_relay(self, *, on: bool) -> None:
        await self._channel.ask(commands.set_relay(on=on))

    @override
    async def set_temperature_offset(self, degrees: int) -> None:
        await self._settings.set_temperature_offset(degrees)

    @override
    async def fonts(self) -> Fonts:
        await self._monitor.learn_fonts()
        return self._fonts.summary(self.panel)

    @override
    async def install_offered_fonts(
        self,
        keep_copy: KeepCopy,
        progress: Progress | None = None,
        *,
        restart: bool = True,
    ) -> None:
        await self._monitor.learn_fonts()
        if fonts := await asyncio.to_thread(self._fonts.build_offered, self._encoder):
            await self._config.install_fonts(fonts, keep_copy, progress)
            # A card that cannot be restarted from here loads them at its next start.
            with suppress(FailedError, UnsupportedError):
                if restart:
                    await self.restart()

    @override
    async def programs(self) -> list[StoredProgram]:
        return await self._programs.listed()

    @override
    def check_programs(self, numbers: Sequence[int]) -> None:
        if len(numbers) > 1:
            raise InvalidInputError("programs", "this controller plays one at a time")
        for number in numbers:
            check_range("programs", number, 0, LAST_FOLDER)

    @override
    async def play_programs(
        self, numbers: Sequence[int], *, save: bool = False
    ) -> None:
        self.check_programs(numbers)
        async with self._buffer.overtake():
            slot = await self._playback.find(numbers[0] if numbers else None)
            await self._playback.play(slot)
        if save:
            await self._config.start_with(slot.number)

    @override
    async def publish(
        self,
        programs: Sequence[Program],
        keep_copy: KeepCopy,
        progress: Progress | None = None,
    ) -> WriteReport:
        return await self.publisher.publish(programs, keep_copy, progress)

    @override
    def check_upload(self, name: str, size: int, drive: str | None = None) -> None:
        self._files.check_upload(name, size, drive)

    @override
    def check_file(self, file: CardFile) -> tuple[CardFile, list[str]]:
        _, name = self._files.place(file.name, file.drive)
        if not name.endswith(".LY"):
            return file, []
        digits = self._playback.timer_digits
        data, warnings = check_ly(name, file.data, self._encoder, digits)
        return replace(file, data=data), warnings

    @override
    async def upload(self, file: CardFile, progress: Progress | None = None) -> None:
        await self._files.upload(file, progress)

    @override
    async def download(
        self, name: str, drive: str | None = None, progress: Progress | None = None
    ) -> bytes:
        return await self._files.download(name, drive, progress)

    @override
    async def list_files(self, drive: str | None = None) -> list[FileInfo]:
        return await self._files.listing(drive)

    @override
    async def delete_file(self, name: str, drive: str | None = None) -> None:
        await self._files.delete(name, drive)

    @override
    async def free_space(self, drive: str | None = None) -> int:
        return await self._storage.free_space(self.controller.drive(drive))

    @override
    async def format_storage(self, drive: str | None = None) -> None:
        on = self._files.formattable(drive)
        erase = partial(self.execute, commands.format_drive(on))
        await (erase() if on is Drive.RAM else self.publisher.erase(erase))

    @override
    async def restore(
        self,
        files: Sequence[CardFile],
        keep_copy: KeepCopy,
        progress: Progress | None = None,
    ) -> WriteReport:
        return await self.publisher.restore(files, keep_copy, progress)

    @override
    async def read_settings(self, group: str) -> Settings:
        if read := self._settings.groups.get(group.strip().lower()):
            return await read()
        groups = ", ".join(self.setting_groups)
        raise InvalidInputError("group", f"this controller has {groups}")

    @override
    def read_only_commands(self) -> Mapping[str, Callable[[], Awaitable[object]]]:
        drives = self.capabilities.drives
        return {
            "play_info": self.play_info,
            "run_time": self.run_time,
            **{f"free_space_{d}": partial(self.free_space, d) for d in drives},
            **{f"list_files_{d}": partial(self.list_files, d) for d in drives},
            **{
                f"{group}_settings": read
                for group, read in self._settings.groups.items()
            },
        }

    # What only these cards have

    async def run_time(self) -> RunTime:
        """Read the run-time block."""
        return RunTime.decode((await self._channel.ask(commands.RUN_TIME)).data)

    async def play_info(self) -> PlayInfo:
        """Ask which playlist, program and items play."""
        return await self._playback.info()

    async def make_folder(self, name: str, drive: str | None = None) -> None:
        """Make FON or one of P00 to P99."""
        await self._files.make_folder(name, drive)

    async def show_string(
        self,
        *parts: str | TextCode,
        box: Box | None = None,
        style: TextStyle | None = None,
    ) -> None:
        """Write over what plays, in an installed font. Only codes are obeyed."""
        await self.execute(
            string_command(self._encoder, parts, box, style or TextStyle())
        )

    async def install_font(
        self, ttf: Path, width: int, height: int, charset: str, keep_copy: KeepCopy
    ) -> int:
        """Store a font, which the card loads at its next start. Return its number."""
        font = await asyncio.to_thread(
            build_font, self.renderer, ttf, width, height, charset
        )
        return (await self._config.install_fonts([font], keep_copy))[0]

    def paused(self) -> AbstractAsyncContextManager[None]:
        """Stop the display for a block. After an outage, `recover` resumes it."""
        return self._console.paused()

    async def release(self) -> None:
        """Tell the card that other clients may have it."""
        await self._channel.ask(commands.RELEASE)

    async def last_result(self, command: Command) -> bool:
        """Return whether the card's last command was of this kind, and succeeded."""
        return await self._channel.attempt(commands.last_result(command))

    async def execute(self, command: Command) -> Body:
        """Send any command of `wire.commands` as it is, and return the reply."""
        return await self._console.execute(command, self.forget)

    @asynccontextmanager
    async def direct(self, command: Command) -> AsyncIterator[Channel]:
        """Keep scenes and transfers off the card while a command goes round them."""
        async with self._console.exclusive(command):
            self.forget()
            yield self._channel
