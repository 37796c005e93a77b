"""Multi-window commands, whose packets share one buffer on the card."""

import asyncio
from collections.abc import Awaitable, Callable

from ...errors import GarbledReplyError, NoReplyError, RefusedError
from ...links.turns import Turns, Urgency, current_urgency
from ..commands.base import Code, Command, SubCode, WindowCommand, describe, ignored
from .channel import Channel
from .line import CutShortError, OvertakenError

_PACKET_HEAD_SIZE = 4
# While an alert waits, a command that the card may ignore gets this long.
_GRACE = 0.1
_DAMAGED = {0x01: "a wrong checksum", 0x02: "a packet out of order"}
_TEMPLATE_REFUSALS = {
    0x01: "there is no valid template",
    0x10: "the query is unknown",
    0x11: "the program, the count or the query is wrong",
    0x12: "the window or the plan is wrong",
    0x13: "a window is off the screen",
    0x80: "it is not in template mode",
}


class _DamagedError(RefusedError):
    """The card did not receive what was sent."""


class WindowCommands:
    """Lets one job at a time use the buffer, the most urgent first."""

    def __init__(self, channel: Channel) -> None:
        """Start with the buffer free."""
        self._channel = channel
        self._buffer = Turns()
        self._doubtful_wait: asyncio.Timeout | None = None

    async def run[T](self, command: WindowCommand[T]) -> T:
        """Send one command as a job of its own."""
        command.check_size("data")
        return await self.exclusively(lambda: self.send(command))

    async def exclusively[T](self, job: Callable[[], Awaitable[T]]) -> T:
        """Run a job that calls `send`. It starts anew if it must give way."""
        while True:
            if self._doubtful_wait and current_urgency() is Urgency.ALERT:
                now = asyncio.get_running_loop().time()
                self._doubtful_wait.reschedule(now + _GRACE)
                self._doubtful_wait = None
            async with self._buffer:
                try:
                    return await job()
                except OvertakenError:
                    continue

    async def send[T](self, command: WindowCommand[T], *, quick: bool = False) -> T:
        """Send a command's packets, from the first again whenever one is in doubt."""
        name, pieces = command.name, command.pieces()
        self._channel.require(name)
        peer = self._channel.peer
        outages = peer.outages
        tries = max(peer.attempts, self._channel.tries(name) if name else 0)
        for _ in range(tries - 1 if command.repeatable else 0):
            try:
                return await self._send_once(command, pieces, quick=quick)
            except _DamagedError:
                continue
            except NoReplyError, GarbledReplyError:
                if peer.outages != outages:
                    raise
        return await self._send_once(command, pieces, quick=quick)

    async def _send_once[T](
        self, command: WindowCommand[T], pieces: list[bytes], *, quick: bool
    ) -> T:
        public = _PACKET_HEAD_SIZE + 1 + command.public
        is_template = command.code >= SubCode.TEMPLATE
        for number, piece in enumerate(pieces):
            waiter = self._buffer.most_urgent_waiter
            if waiter is not None and waiter < current_urgency():
                raise OvertakenError
            packet = Command(
                Code.MULTI_WINDOW,
                piece,
                ignored,
                repeatable=command.repeatable and len(pieces) == 1,
                reply_size=128 if is_template else 8,
                public=_PACKET_HEAD_SIZE if number else public,
                ends=command.name if number == len(pieces) - 1 else None,
            )
            exchange = self._channel.exchange(packet, quick=quick)
            if packet.ends:
                exchange = self._giving_way(exchange, repeatable=command.repeatable)
            if (reply := await exchange).flag:
                break
        with self._channel.judging(command.name):
            if reply.flag:
                raise _refusal(command.code, reply.flag)
            return command.parse(reply.data)

    async def _giving_way[T](self, exchange: Awaitable[T], *, repeatable: bool) -> T:
        """Wait for a reply that may never come, unless an alert needs the buffer."""
        if current_urgency() is Urgency.ALERT:
            return await exchange
        try:
            async with asyncio.timeout(None) as self._doubtful_wait:
                return await exchange
        except TimeoutError:
            if repeatable:
                raise OvertakenError from None
            raise CutShortError from None
        finally:
            self._doubtful_wait = None


def _refusal(code: SubCode, result: int) -> RefusedError:
    command = describe(code)
    if code >= SubCode.TEMPLATE and result in _TEMPLATE_REFUSALS:
        return RefusedError.of(f"{command}: {_TEMPLATE_REFUSALS[result]}")
    if result in _DAMAGED:
        return _DamagedError.of(f"{command}: {_DAMAGED[result]}")
    return RefusedError.of(f"{command} with code {result:#04x}")
