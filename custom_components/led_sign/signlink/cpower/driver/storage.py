"""The half of the driver that deals with files and stored programs."""

from abc import ABC
import asyncio
from collections.abc import Sequence
from dataclasses import replace
from typing import override

from ...colors import Colors
from ...errors import InvalidInputError
from ...links.bus import Peer
from ...memory import Memory
from ...model import (
    CardFile,
    Connection,
    FileInfo,
    KeepCopy,
    Panel,
    Progress,
    StoredProgram,
    WriteReport,
)
from ...programs import Program
from ...render import Renderer
from ...sign import Sign
from ..commands import card, disk, windows
from ..commands.base import Command
from ..content.programs import compile_programs
from .channel import Channel
from .disk import Disk, check_upload, no_progress
from .firmware import CAPABILITIES, Firmware
from .monitor import Monitor
from .publisher import Publisher
from .screen import Screen
from .window_commands import Transfers


def _check_drive(drive: str | None) -> None:
    if drive:
        raise InvalidInputError("drive", "a C-Power card has only one; leave it out")


class CPowerStorage(Sign, ABC):
    """Holds the driver's parts. `CPowerSign` completes it."""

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
        self._channel = channel = Channel(connection, peer)
        self._transfers = transfers = Transfers(channel)
        self._firmware = firmware = Firmware(channel)
        self._disk = Disk(channel, firmware)
        self._monitor = Monitor(channel, firmware, self._disk)
        self._screen = Screen(channel, transfers, firmware, panel, renderer)
        self._publisher = Publisher(
            channel, transfers, self._disk, memory, self.restart_application
        )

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
    async def recover(self) -> None:
        await self._publisher.recover()

    @override
    async def programs(self) -> list[StoredProgram] | None:
        if not (playbill := await self._monitor.playbill()):
            return None
        titles = self._publisher.titles
        return [
            StoredProgram(number, titles.get(name.lower(), name) or None)
            for number, name in enumerate(playbill.programs, 1)
        ]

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
        compiled = await asyncio.to_thread(
            compile_programs, programs, self.panel, self.renderer
        )
        present = await self._monitor.playbill()
        files = compiled.turned(present.rotation if present else 0)
        return await self._write(files, compiled.titles, keep_copy, progress)

    @override
    async def restore(
        self,
        files: Sequence[CardFile],
        keep_copy: KeepCopy,
        progress: Progress | None = None,
    ) -> WriteReport:
        for file in files:
            _check_drive(file.drive)
        return await self._write(files, None, keep_copy, progress)

    async def _write(
        self,
        files: Sequence[CardFile],
        titles: dict[str, str] | None,
        keep_copy: KeepCopy,
        progress: Progress | None,
    ) -> WriteReport:
        report = await self._publisher.write(
            files, titles, keep_copy, progress or no_progress
        )
        if not (report.written or report.removed):
            await self.play_programs(())
        return report

    @override
    def check_upload(self, name: str, size: int, drive: str | None = None) -> None:
        _check_drive(drive)
        check_upload(name, size)

    @override
    async def upload(self, file: CardFile, progress: Progress | None = None) -> None:
        _check_drive(file.drive)
        await self._disk.upload(file.name, file.data, progress or no_progress)

    async def quick_upload(
        self, file: CardFile, progress: Progress | None = None
    ) -> None:
        """Store a file in numbered blocks, sending only the lost ones again."""
        _check_drive(file.drive)
        await self._disk.upload(
            file.name, file.data, progress or no_progress, quick=True
        )

    @override
    async def download(
        self, name: str, drive: str | None = None, progress: Progress | None = None
    ) -> bytes:
        _check_drive(drive)
        return await self._disk.download(name, progress or no_progress)

    @override
    async def list_files(self, drive: str | None = None) -> list[FileInfo]:
        _check_drive(drive)
        return [
            FileInfo(e.name, e.size, e.modified) for e in await self._disk.entries()
        ]

    @override
    async def delete_file(self, name: str, drive: str | None = None) -> None:
        _check_drive(drive)
        await self._disk.remove(name)

    @override
    async def free_space(self, drive: str | None = None) -> int:
        _check_drive(drive)
        return await self._channel.run(disk.free_space())

    @override
    async def format_storage(self, drive: str | None = None) -> None:
        _check_drive(drive)
        await self._publisher.format()
