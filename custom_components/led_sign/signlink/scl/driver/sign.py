"""The family-neutral interface: checks input, and hands each job to its part."""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from typing import override

from ...errors import InvalidInputError, UnsupportedError, check_range
from ...model import (
    BrightnessMode,
    CardFile,
    FileInfo,
    Identity,
    KeepCopy,
    PowerSchedule,
    Progress,
    Status,
    StoredProgram,
    WriteReport,
)
from ...programs import Program
from ...scene import Scene
from ...sign import Settings
from ..controllers import BUFFER_SIZE, LAST_FOLDER, Drive
from ..wire import commands
from ..wire.fat import folder_of, is_folder
from . import memory_keys
from .base import SclBase, is_reserved


class SclSign(SclBase):
    """An SCL2008 or a SuperComm."""

    @override
    async def ping(self) -> None:
        await self._channel.ask(commands.PLAY_INFO)

    @override
    async def identify(self) -> Identity:
        state = await self.run_time()
        self._channel.forget_missing_features()
        led = await self._controls.led_settings()
        mac = await self._controls.mac()
        async with self._buffer.overtake():
            await self._playback.learn_timers(state.slot)
        if slot := self._playback.stored(state.slot):
            await self._playback.starts_with(slot)
        identity = Identity(
            model=self.controller.title, firmware=state.firmware, mac=mac
        )
        encoding = self._painter.encoding
        if (
            led
            and 0 < led.width <= encoding.max_width
            and 0 < led.height <= encoding.max_height
        ):
            return replace(identity, width=led.width, height=led.height)
        return identity

    @override
    async def status(self) -> Status:
        changes = self._screen.changes
        state = await self.run_time()
        lost = self._screen.was_lost(state.slot, changes)
        slot = self._playback.stored(state.slot)
        program = None
        if slot and slot.drive == self.controller.storage:
            program = None if slot == self._playback.published else slot.number
        readings = await self._controls.status(state)
        return replace(
            readings,
            program=program,
            on_own_playlist=await self._playback.starts_with(slot) if slot else None,
            content_lost=lost,
        )

    @override
    async def recover(self) -> None:
        await self._console.recover()
        await self._publisher.recover()

    @override
    async def restart(self) -> None:
        await self.execute(commands.RESET)

    @override
    async def set_clock(self, now: datetime) -> None:
        await self._channel.ask(commands.set_clock(now))

    @override
    async def prepare(self, scene: Scene) -> float:
        self.check_layout(scene)
        return max(reel.seconds for _, reel in await self._screen.drawer.draw(scene))

    @override
    async def show(self, scene: Scene, page: int = 0) -> None:
        self.check_layout(scene)
        await self._screen.show(scene)

    @override
    async def resume(self) -> None:
        await self._screen.resume()

    @override
    def forget(self) -> None:
        self._screen.forget()

    @override
    async def set_power(self, *, on: bool) -> None:
        await self._controls.set_power(on=on)

    @override
    async def wake(self) -> None:
        await self._controls.wake()

    @override
    async def end_wake(self) -> None:
        await self._controls.end_wake()

    @override
    async def set_power_schedule(self, schedule: PowerSchedule | None) -> None:
        await self._controls.set_power_schedule(schedule)

    @override
    async def set_brightness(self, level: int) -> None:
        await self._controls.set_brightness(level)

    @override
    async def set_brightness_mode(self, mode: BrightnessMode) -> None:
        await self._controls.set_brightness_mode(mode)

    @override
    async def set_relay(self, *, on: bool) -> None:
        await self._channel.ask(commands.set_relay(on=on))

    @override
    async def set_temperature_offset(self, degrees: int) -> None:
        await self._controls.set_temperature_offset(degrees)

    @override
    async def programs(self) -> list[StoredProgram]:
        return await self._publisher.programs()

    @override
    def check_programs(self, numbers: Sequence[int]) -> None:
        if len(numbers) > 1:
            raise InvalidInputError("programs", "this card plays one at a time")
        for number in numbers:
            check_range("programs", number, 0, LAST_FOLDER)

    @override
    async def play_programs(
        self, numbers: Sequence[int], *, save: bool = False
    ) -> None:
        self.check_programs(numbers)
        await self._publisher.play(numbers[0] if numbers else None, save=save)

    @override
    async def publish(
        self,
        programs: Sequence[Program],
        keep_copy: KeepCopy,
        progress: Progress | None = None,
    ) -> WriteReport:
        return await self._publisher.publish(programs, keep_copy, progress)

    @override
    def check_upload(self, name: str, size: int, drive: str | None = None) -> None:
        if not name.isascii():
            raise InvalidInputError("name", "an 8.3 name has ASCII characters only")
        self._check_file(*self._place(name, drive), size)

    @staticmethod
    def _check_file(on: Drive, name: str, size: int) -> None:
        if is_folder(name):
            raise InvalidInputError("name", f"{name} is the name of a folder")
        if is_reserved(on, name):
            raise InvalidInputError("name", f"{folder_of(name)} on ram is for messages")
        if size > BUFFER_SIZE:
            raise InvalidInputError("source", f"{size} bytes is over the limit of 2 MB")

    @override
    async def upload(self, file: CardFile, progress: Progress | None = None) -> None:
        self.check_upload(file.name, len(file.data), file.drive)
        place = self._place(file.name, file.drive)
        await self._storage.upload(*place, file.data, progress)

    @override
    async def download(
        self, name: str, drive: str | None = None, progress: Progress | None = None
    ) -> bytes:
        return await self._storage.download(*self._place(name, drive), progress)

    @override
    async def list_files(self, drive: str | None = None) -> list[FileInfo]:
        return list(
            (await self._storage.listing(self.controller.drive(drive))).values()
        )

    @override
    async def delete_file(self, name: str, drive: str | None = None) -> None:
        place = self._place(name, drive)
        if is_reserved(*place):
            self.forget()
        await self._storage.remove(*place)

    @override
    async def free_space(self, drive: str | None = None) -> int:
        return await self._storage.free_space(self.controller.drive(drive))

    @override
    async def format_storage(self, drive: str | None = None) -> None:
        if (on := self.controller.drive(drive)) is Drive.SD:
            raise UnsupportedError("formatting its SD card; use a computer and FAT16")
        await self.execute(commands.format_drive(on))
        if on is not Drive.RAM:
            for note in (memory_keys.JOURNAL, memory_keys.PUBLISHED):
                await self.memory.set(note, None)

    @override
    async def restore(
        self,
        files: Sequence[CardFile],
        keep_copy: KeepCopy,
        progress: Progress | None = None,
    ) -> WriteReport:
        wanted = {}
        for file in files:
            # A backup of the RAM drive holds a message that is long over.
            if not is_reserved(*(place := self._place(file.name, file.drive))):
                self._check_file(*place, len(file.data))
                wanted[place] = file.data
        return await self._publisher.restore(wanted, keep_copy, progress)

    @override
    async def read_settings(self, group: str) -> Settings:
        if read := self._groups.get(group.strip().lower()):
            return await read()
        raise InvalidInputError("group", f"this card has {', '.join(self._groups)}")

    @override
    def read_only_commands(self) -> Mapping[str, Callable[[], Awaitable[object]]]:
        drives = self.capabilities.drives
        return {
            "play_info": self.play_info,
            "run_time": self.run_time,
            **{f"free_space_{d}": partial(self.free_space, d) for d in drives},
            **{f"list_files_{d}": partial(self.list_files, d) for d in drives},
            **{f"{group}_settings": read for group, read in self._groups.items()},
        }
