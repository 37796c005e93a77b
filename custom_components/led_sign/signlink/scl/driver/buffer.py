"""The card's one transfer buffer, which scenes and long transfers share."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from datetime import datetime
from functools import partial

from ...errors import RefusedError, UnsupportedError
from ...links.turns import Turns, Urgency, current_urgency
from ..controllers import BUFFER_SIZE, FLASH_BYTES_PER_SECOND, Drive
from ..wire import commands
from ..wire.commands import Command, FailedError
from ..wire.frames import MAX_DATA, Body
from .channel import Channel

_FLASH_SECONDS = 3.0
_GLANCES = 3


class OvertakenError(Exception):
    """More urgent work has used the buffer. Never leaves the driver."""


def blocks(size: int) -> range:
    """Return the offsets of the blocks that hold so many bytes."""
    return range(0, size, MAX_DATA)


def file_stamp() -> datetime:
    """Return the time to give a file that is saved now."""
    return datetime.now().astimezone()


class Buffer:
    """Lets an alert overtake other short work, and all short work a transfer.

    Nothing holds a lock that more urgent work waits for. Each packet checks, at the
    moment it has the bus, that nothing has come between.
    """

    def __init__(self, channel: Channel) -> None:
        """Start unused."""
        self.channel = channel
        self.transfers = Turns()
        self.is_transferring = False
        self.uses = 0
        """Grows whenever the buffer's start may have changed."""
        self.repeats = 0
        """Counts the packets of short work that had to be sent again."""
        self._short_work = asyncio.Lock()
        self._alerts = asyncio.Lock()
        self._interrupted = False
        self._is_repeating = False
        self._holders = 0
        self._idle = asyncio.Event()
        self._idle.set()
        self._overwritten = 0
        self._reserved_packets = 0
        self._unreserved = asyncio.Event()
        channel.on_touch = partial(self.overwrite, 1)

    # Short work

    @property
    def is_overtaken(self) -> bool:
        """Return whether short work is under way."""
        return not self._idle.is_set()

    @asynccontextmanager
    async def overtake(self) -> AsyncIterator[None]:
        """Have the buffer for the block, as all the methods for short work need."""
        is_alert = current_urgency() is Urgency.ALERT
        while self._reserved_packets and not is_alert:
            await self._unreserved.wait()
        async with self._alerts if is_alert else self._short_work:
            if is_alert:
                self._interrupted = True
            else:
                await self._wait_for_alerts()
            self._holders += 1
            self._idle.clear()
            try:
                yield
            finally:
                self._holders -= 1
                if not self._holders:
                    self._idle.set()

    async def undisturbed[T](self, work: Callable[[], Awaitable[T]]) -> T:
        """Do some work, and do it again after each alert that interrupts it.

        Where calls nest, the outermost starts again, since it may no longer be due.
        """
        if self._is_repeating or current_urgency() is Urgency.ALERT:
            return await work()
        self._is_repeating = True
        try:
            while True:
                with suppress(OvertakenError):
                    return await work()
                await self._wait_for_alerts()
        finally:
            self._is_repeating = False

    async def _wait_for_alerts(self) -> None:
        async with self._alerts:
            self._interrupted = False

    def check_turn(self) -> None:
        """Raise if an alert has interrupted this task's short work."""
        if self._interrupted and current_urgency() is not Urgency.ALERT:
            raise OvertakenError

    def overwrite(self, size: int) -> None:
        """Note that so much of the buffer's start is about to change."""
        self._overwritten = max(self._overwritten, size)
        self.uses += 1

    async def use(self, command: Command) -> Body:
        """Send a command. Neither it nor its result gets past an alert's arrival."""
        is_repeat = False

        def guard() -> None:
            nonlocal is_repeat
            self.check_turn()
            self.repeats += is_repeat
            is_repeat = True

        try:
            reply = await self.channel.ask(command, guard)
        except RefusedError, UnsupportedError:
            self.check_turn()
            raise
        self.check_turn()
        return reply

    async def query(self, command: Command) -> Body | None:
        """Return what `use` does, or None if the card refuses or lacks the command."""
        try:
            return await self.use(command)
        except FailedError, UnsupportedError:
            return None

    async def read(self, offset: int, size: int) -> bytes | None:
        """Return some of the buffer, or None if the card does not tell."""
        data = b""
        for start in blocks(size):
            read = commands.receive_data(offset + start, min(MAX_DATA, size - start))
            if not (reply := await self.query(read)):
                return None
            data += reply.data
        return data

    async def glance(self, load: Command, most: int, unit: int = 1) -> bytes | None:
        """Return up to `most` bytes of what a command loads, or None for nothing."""
        for _ in range(_GLANCES):
            size = BUFFER_SIZE
            try:
                reply = await self.query(load)
                size = reply.arg2 * unit if reply else 0
            finally:
                self.overwrite(size)
            uses = self.uses
            data = await self.read(0, min(size, most)) if size else None
            if not data or uses == self.uses:
                return data
        return None

    def save_command(
        self, drive: Drive, name: str, size: int, stamp: datetime | None = None
    ) -> Command:
        """Return a save, with the time that this card may need for it."""
        if drive is Drive.RAM:
            seconds = size / self.channel.controller.saved_per_second
        else:
            seconds = size / FLASH_BYTES_PER_SECOND + _FLASH_SECONDS
        return commands.save_file(drive, name, size, stamp or file_stamp(), seconds)

    # Transfers

    def check_undisturbed(self) -> None:
        """Raise if short work has come between since the last `catch_up`."""
        if self._overwritten or self.is_overtaken:
            raise OvertakenError

    async def step(self, command: Command) -> Body:
        """Send one packet of a transfer, unless it has been overtaken."""
        self.uses += 1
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
