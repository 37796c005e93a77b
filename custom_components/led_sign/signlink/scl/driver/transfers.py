"""Whole files to and from the card, intact through scenes and power cuts.

The protocol has no file checksum, and a power cut empties the buffer in silence. So a
transfer first leaves a random mark at the buffer's end, and trusts the buffer only
while the mark is still there.
"""

from collections.abc import AsyncIterator, Callable, Iterable
from contextlib import asynccontextmanager
from dataclasses import replace
from math import ceil
from secrets import token_bytes

from ...errors import FormatError, GarbledReplyError, NoReplyError, RefusedError
from ...links.turns import Urgency, urgency
from ...model import Progress
from ..controllers import BUFFER_SIZE, FLASH_BYTES_PER_SECOND, Drive
from ..wire import commands
from ..wire.commands import Command, FailedError
from ..wire.fat import folder_of
from ..wire.frames import MAX_DATA
from .buffer import Buffer, OvertakenError, blocks

_MARK_SIZE = 16
_MARK_AT = BUFFER_SIZE - _MARK_SIZE
_WRITE_END, _READ_END = "write_buffer_end", "read_buffer_end"
_PASSES = 4
_MOST_UNANSWERED = 3
_SAMPLES = 4
_STALLS_TOLERATED = 2


class _Setbacks:
    """Reserves the buffer for a transfer that scenes keep from getting on."""

    def __init__(self, buffer: Buffer) -> None:
        self._buffer = buffer
        self._fewest_left = BUFFER_SIZE
        self._stalls = 0

    def note(self, blocks_left: int, overwritten: int) -> None:
        self._stalls = self._stalls + 1 if blocks_left >= self._fewest_left else 0
        self._fewest_left = min(self._fewest_left, blocks_left)
        if self._stalls >= _STALLS_TOLERATED:
            # Enough to load, to get past what a scene overwrites, or to save.
            self._buffer.reserve(min(len(blocks(overwritten)), blocks_left) + 2)


def _sample(size: int) -> Iterable[int]:
    """Pick the first block, the last, and a few between."""
    offsets = blocks(size)
    if len(offsets) <= _SAMPLES:
        return offsets
    return [offsets[n * (len(offsets) - 1) // (_SAMPLES - 1)] for n in range(_SAMPLES)]


class Transfers:
    """Runs one transfer at a time, behind all other work on the link."""

    def __init__(self, buffer: Buffer) -> None:
        """Share the buffer."""
        self._buffer = buffer
        self._channel = buffer.channel

    async def store(
        self, drive: Drive, name: str, data: bytes, progress: Progress | None = None
    ) -> None:
        """Save a file, in a folder that is made if need be, and verify it."""
        save = self._buffer.save_command(drive, name, len(data))
        unanswered = 0
        async with self._turn():
            for _ in range(_PASSES):
                if folder := folder_of(name):
                    await self._channel.attempt(commands.make_folder(drive, folder))
                mark = await self._leave_mark() if len(data) <= _MARK_AT else None
                answered = await self._write(data, save, mark, progress)
                if answered is None:
                    continue
                # An unanswered save may well be done, and another would wear the flash.
                pick = _sample if answered and await self._finds(mark) else blocks
                if await self._matches(drive, name, data, pick):
                    return
                if (unanswered := unanswered + (not answered)) >= _MOST_UNANSWERED:
                    raise NoReplyError(f"no answer to the order to {save.action}")
        raise RefusedError(
            f"{name} did not reach the controller intact in {_PASSES} tries"
        )

    async def fetch(
        self, load: Command, unit: int = 1, progress: Progress | None = None
    ) -> bytes:
        """Return all that a command loads, whose result counts so many bytes each."""
        peer = self._channel.peer
        previous = None
        async with self._turn():
            for _ in range(_PASSES):
                unanswered = peer.unanswered
                mark = await self._leave_mark()
                size, parts = await self._read(load, unit, blocks, progress)
                data = b"".join(parts.values())
                if await self._finds(mark):
                    return data
                # Where loading itself removes the mark, two readings must agree.
                if not mark or size > _MARK_AT or peer.unanswered <= unanswered:
                    if data == previous:
                        return data
                    previous = data
        raise RefusedError(
            f"the controller kept losing data when asked to {load.action}"
        )

    @asynccontextmanager
    async def _turn(self) -> AsyncIterator[None]:
        async with self._buffer.transfers:
            with urgency(Urgency.BULK):
                try:
                    self._buffer.is_transferring = True
                    await self._buffer.catch_up()
                    yield
                finally:
                    self._buffer.is_transferring = False
                    self._buffer.reserve(0)

    async def _leave_mark(self) -> bytes | None:
        """Return the mark, unless the card's buffer does not reach so far."""
        if not self._channel.optional.is_worth_trying(_READ_END):
            return None
        mark = token_bytes(_MARK_SIZE)
        leave = replace(commands.send_data(_MARK_AT, mark), name=_WRITE_END)
        return mark if await self._channel.attempt(leave) else None

    async def _finds(self, mark: bytes | None) -> bool | None:
        """Return whether the mark is still there, or None if the card cannot tell."""
        read = replace(commands.receive_data(_MARK_AT, _MARK_SIZE), name=_READ_END)
        reply = await self._channel.query(read) if mark else None
        return reply.data == mark if reply else None

    async def _lost(self, mark: bytes | None, data: bytes, sent: int) -> bool:
        """Return whether the buffer was emptied since an upload's first block."""
        if (found := await self._finds(mark)) is not None:
            return not found
        # The first bytes that are not zeros do for a mark, until a scene takes them.
        start = len(data) - len(data.lstrip(b"\0"))
        if not (witness := data[start : min(start + _MARK_SIZE, sent)]):
            return False
        reply = await self._buffer.step(commands.receive_data(start, len(witness)))
        return reply.data != witness

    async def _write(
        self, data: bytes, save: Command, mark: bytes | None, progress: Progress | None
    ) -> bool | None:
        """Fill the buffer and save it. Return whether the card answered the save.

        None means that the buffer was emptied, and so not saved.
        """
        peer = self._channel.peer
        pending = dict.fromkeys(blocks(len(data)))
        setbacks = _Setbacks(self._buffer)
        reached = 0
        while True:
            try:
                for offset in tuple(pending):
                    block, unanswered = (
                        data[offset : offset + MAX_DATA],
                        peer.unanswered,
                    )
                    await self._buffer.step(commands.send_data(offset, block))
                    del pending[offset]
                    # A silence may have been a power cut, which is best found early.
                    if peer.unanswered > unanswered and await self._lost(
                        mark, data, min(pending, default=offset)
                    ):
                        return None
                    if progress and offset >= reached:
                        reached = offset + len(block)
                        progress(reached, len(data))
                if await self._lost(mark, data, len(data)):
                    return None
                return await self._save(save)
            except OvertakenError:
                overwritten = await self._buffer.catch_up()
                # These go last, so that later scenes cost nothing more until then.
                pending |= dict.fromkeys(blocks(min(overwritten, len(data))))
                setbacks.note(len(pending), overwritten)

    async def _save(self, save: Command) -> bool:
        """Send a save once, wait until the card is done, and return if it said so."""
        peer = self._channel.peer
        try:
            await self._buffer.step(save)
        except NoReplyError, GarbledReplyError:
            self._buffer.reserve(0)
            # A short timeout shortens the wait for the reply, but not the flash's time.
            left = save.body.arg2 / FLASH_BYTES_PER_SECOND * (1 - peer.timeout)
            for _ in range(ceil(left / peer.timeout)):
                if await self._channel.answers():
                    break
            return False
        self._buffer.reserve(0)
        return True

    async def _matches(
        self, drive: Drive, name: str, data: bytes, pick: Callable[[int], Iterable[int]]
    ) -> bool:
        try:
            size, parts = await self._read(commands.load_file(drive, name), 1, pick)
        except FailedError:
            return False
        return size == len(data) and all(
            data[offset : offset + MAX_DATA] == part for offset, part in parts.items()
        )

    async def _read(
        self,
        load: Command,
        unit: int,
        pick: Callable[[int], Iterable[int]],
        progress: Progress | None = None,
    ) -> tuple[int, dict[int, bytes]]:
        """Return the size that was loaded, and the picked blocks by offset."""
        parts: dict[int, bytes] = {}
        pending: list[int] = []
        setbacks = _Setbacks(self._buffer)
        size, loaded = -1, False
        while not loaded or pending:
            try:
                if not loaded:
                    before, size = size, (await self._buffer.step(load)).arg2 * unit
                    loaded = True
                    if size > BUFFER_SIZE:
                        raise FormatError(
                            f"{size} bytes are more than a controller can load"
                        )
                    if size != before:
                        parts, pending = {}, sorted(pick(size), reverse=True)
                    continue
                offset = pending[-1]
                read = commands.receive_data(offset, min(MAX_DATA, size - offset))
                parts[offset] = (await self._buffer.step(read)).data
                pending.pop()
                if progress:
                    progress(offset + len(parts[offset]), size)
            except OvertakenError:
                overwritten = await self._buffer.catch_up()
                loaded = loaded and overwritten <= pending[-1]
                setbacks.note(len(pending) or BUFFER_SIZE, overwritten)
        self._buffer.reserve(0)
        return size, parts
