"""Fills the buffer with a file, by sending only what differs from the one before."""

import re
from secrets import token_bytes

from ...optional import Lack
from ..wire import commands
from ..wire.frames import MAX_DATA
from .buffer import Buffer, blocks
from .channel import FRAME_OVERHEAD

_KEEPS_BUFFER = "keep_buffer"
_PACKET = 2 * FRAME_OVERHEAD
_HEAD = 10
_MARK = 6
_CHECK = 2 * _PACKET + _HEAD + _MARK
_LARGEST = 256 * 1024
_LONGEST_PROOF = 2 * MAX_DATA
# A gap that is shorter than a packet's own bytes is cheaper to send than to skip.
_CHANGE = re.compile(rb"[^\0]+(?:\0{1,%d}[^\0]+)*" % _PACKET)

type _Spans = list[tuple[int, int]]


def sending_cost(size: int) -> int:
    """Return the bytes on a serial line, both ways, of so many put in the buffer."""
    return size + _PACKET * len(blocks(size))


def _changes(old: bytes, new: bytes) -> _Spans:
    difference = (int.from_bytes(old) ^ int.from_bytes(new)).to_bytes(len(new))
    return [change.span() for change in _CHANGE.finditer(difference)]


class Patches:
    """No source says that a buffer outlives a save, so each card has to show it.

    A random mark follows the file. Whoever else uses the buffer starts at its head,
    so the head and the mark are read before each patch. The buffer is overtaken.
    """

    def __init__(self, buffer: Buffer) -> None:
        """Start knowing nothing of the buffer."""
        self._buffer = buffer
        self._optional = buffer.channel.optional
        self._data = self._mark = b""
        self._uses = -1
        self._misses = 0

    @property
    def _held(self) -> bytes:
        """Return the file that nothing of ours has replaced in the buffer."""
        return self._data if self._mark and self._uses == self._buffer.uses else b""

    async def fill(self, data: bytes, *, plainly: bool) -> None:
        """Put a file at the buffer's start. `plainly` needs no other command."""
        spans = None if plainly else await self._patch_for(data)
        mark, self._mark = self._mark, b""
        if spans is None:
            promising = _CHECK + _PACKET < len(data) <= _LARGEST and not plainly
            promising = promising and self._optional.is_worth_trying(_KEEPS_BUFFER)
            mark = token_bytes(_MARK) if promising else b""
            spans = [(0, len(data) + len(mark))]
        self._buffer.overwrite(len(data) + len(mark))
        uses, whole = self._buffer.uses, data + mark
        for start, end in spans:
            for offset in range(start, end, MAX_DATA):
                block = whole[offset : min(offset + MAX_DATA, end)]
                await self._buffer.use(commands.send_data(offset, block))
        self._data, self._mark, self._uses = data, mark, uses

    async def learn(self) -> None:
        """Read back a file that was just saved, unless the card has shown it can."""
        if (held := self._held) and not self._optional.works(_KEEPS_BUFFER):
            start = held[:_LONGEST_PROOF]
            kept = await self._reads(start)
            self._optional.note(_KEEPS_BUFFER, None if kept else Lack.NO_EFFECT)

    async def is_untouched(self) -> bool:
        """Return whether the buffer shows that nobody has used it since our save."""
        held = self._held
        if not held or not self._optional.works(_KEEPS_BUFFER):
            return False
        if await self._reads(held[:_HEAD]):
            self._misses = 0
            return True
        # Once may be another client or a power cut; twice is the card's own way.
        self._mark, self._misses = b"", self._misses + 1
        if self._misses > 1:
            self._optional.note(_KEEPS_BUFFER, Lack.NO_EFFECT)
        return False

    async def _reads(self, start: bytes) -> bool:
        read = self._buffer.read
        return (
            await read(len(self._data), _MARK) == self._mark
            and await read(0, len(start)) == start
        )

    async def _patch_for(self, data: bytes) -> _Spans | None:
        if len(data) != len(self._held):
            return None
        spans = _changes(self._held, data)
        cost = _CHECK + sum(sending_cost(end - start) for start, end in spans)
        cheaper = cost < sending_cost(len(data))
        return spans if cheaper and await self.is_untouched() else None
