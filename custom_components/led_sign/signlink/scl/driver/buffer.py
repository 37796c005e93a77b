"""The card's one transfer buffer, which scenes and long transfers share."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from dataclasses import replace
from datetime import datetime

from ...links.turns import Turns, Urgency, current_urgency
from ..controllers import BUFFER_SIZE, Drive
from ..wire import commands
from ..wire.commands import Command, FailedError
from ..wire.frames import MAX_DATA, Body
from .channel import Channel


class OvertakenError(Exception):
    """Short work has used the buffer. Never leaves the driver."""


def blocks(size: int) -> range:
    """Return the offsets of the blocks that hold so many bytes."""
    return range(0, size, MAX_DATA)


def file_stamp() -> datetime:
    """Return the time to give a file that is saved now."""
    return datetime.now().astimezone()


class Buffer:
    """Lets short work overtake a transfer, and tells the transfer what it lost.

    A transfer holds no lock that short work waits for. Each of its packets checks,
    at the moment it has the bus, that nothing has come between.
    """

    def __init__(self, channel: Channel) -> None:
        """Start unused."""
        self.channel = channel
        self.transfers = Turns()
        self._short_work = Turns()
        self._idle = asyncio.Event()
        self._idle.set()
        self._overwritten = 0
        self._reserved_packets = 0
        self._unreserved = asyncio.Event()

    # Short work

    @property
    def is_overtaken(self) -> bool:
        """Return whether short work is under way."""
        return not self._idle.is_set()

    @asynccontextmanager
    async def overtake(self) -> AsyncIterator[None]:
        """Have the buffer for the block. `overwrite`, `save` and `glance` need this."""
        while self._reserved_packets and current_urgency() is not Urgency.ALERT:
            await self._unreserved.wait()
        async with self._short_work:
            self._idle.clear()
            try:
                yield
            finally:
                self._idle.set()

    def overwrite(self, size: int) -> None:
        """Note that so much of the buffer's start is about to change."""
        self._overwritten = max(self._overwritten, size)

    async def save(
        self, drive: Drive, name: str, data: bytes, guard: Callable[[], None]
    ) -> None:
        """Store a file unverified, in a RAM folder, which a power cut takes along."""
        self.overwrite(len(data))
        for offset in blocks(len(data)):
            block = data[offset : offset + MAX_DATA]
            await self.channel.ask(commands.send_data(offset, block), guard)
        save = self.save_command(drive, name, len(data))
        await self.channel.ask(replace(save, repeatable=True))

    async def glance(self, load: Command, most: int, unit: int = 1) -> bytes | None:
        """Return up to `most` bytes of what a command loads, unverified, or None."""
        size = BUFFER_SIZE
        try:
            size = (await self.channel.ask(load)).arg2 * unit
        except FailedError:
            size = 0
            return None
        finally:
            self.overwrite(size)
        size = min(size, most)
        reads = (
            commands.receive_data(o, min(MAX_DATA, size - o)) for o in blocks(size)
        )
        return b"".join([(await self.channel.ask(read)).data for read in reads])

    def save_command(self, drive: Drive, name: str, size: int) -> Command:
        """Return a save, with the time that this card needs for it."""
        seconds = size / self.channel.controller.saved_per_second
        seconds += drive is not Drive.RAM
        return commands.save_file(drive, name, size, file_stamp(), seconds)

    # Transfers

    def check_undisturbed(self) -> None:
        """Raise if short work has come between since the last `catch_up`."""
        if self._overwritten or self.is_overtaken:
            raise OvertakenError

    async def step(self, command: Command) -> Body:
        """Send one packet of a transfer, unless it has been overtaken."""
        reply = await self.channel.ask(command, self.check_undisturbed)
        if self._reserved_packets:
            self.reserve(self._reserved_packets - 1)
        return reply

    async def catch_up(self) -> int:
        """Wait for short work to end, and return how many bytes it overwrote."""
        await self._idle.wait()
        overwritten = self._overwritten
        # More short work may have begun meanwhile, with its bytes yet to be sent.
        if not self.is_overtaken:
            self._overwritten = 0
        return overwritten

    def reserve(self, packets: int) -> None:
        """Hold back all short work but alerts for so many steps."""
        self._reserved_packets = packets
        if packets:
            self._unreserved.clear()
        else:
            self._unreserved.set()
