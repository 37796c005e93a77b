"""Multi-window commands, whose packets share one buffer on the card."""

from collections.abc import Awaitable, Callable

from ...errors import GarbledReplyError, NoReplyError, RefusedError
from ...links.turns import Turns, current_urgency
from ..commands.base import Code, Command, SubCode, WindowCommand, describe, ignored
from .channel import Channel

_PACKET_HEAD_SIZE = 4
_DAMAGED = {0x01: "a wrong checksum", 0x02: "a packet out of order"}
_TEMPLATE_REFUSALS = {
    0x01: "there is no valid template",
    0x10: "the query is unknown",
    0x11: "the program, the count or the query is wrong",
    0x12: "the window or the plan is wrong",
    0x13: "a window is off the screen",
    0x80: "it is not in template mode",
}


class _OvertakenError(Exception):
    """Something more urgent needs the buffer."""


class _DamagedError(RefusedError):
    """The card did not receive what was sent."""


class Transfers:
    """Lets one job at a time use the buffer, the most urgent first."""

    def __init__(self, channel: Channel) -> None:
        """Start with the buffer free."""
        self._channel = channel
        self._buffer = Turns()

    async def run[T](self, command: WindowCommand[T]) -> T:
        """Send one command as a job of its own."""
        command.check_size("data")
        return await self.exclusively(lambda: self.send(command))

    async def exclusively[T](self, job: Callable[[], Awaitable[T]]) -> T:
        """Run a job that calls `send`. It starts anew if it must give way."""
        while True:
            async with self._buffer:
                try:
                    return await job()
                except _OvertakenError:
                    continue

    async def send[T](self, command: WindowCommand[T]) -> T:
        """Send a command's packets, from the first again whenever one is in doubt."""
        pieces = command.pieces()
        peer = self._channel.peer
        outages = peer.outages
        for _ in range(peer.attempts - 1 if command.repeatable else 0):
            try:
                return await self._send_once(command, pieces)
            except _DamagedError:
                continue
            except NoReplyError, GarbledReplyError:
                if peer.outages != outages:
                    raise
        return await self._send_once(command, pieces)

    async def _send_once[T](self, command: WindowCommand[T], pieces: list[bytes]) -> T:
        public = _PACKET_HEAD_SIZE + 1 + command.public
        is_template = command.code >= SubCode.TEMPLATE
        for number, piece in enumerate(pieces):
            waiter = self._buffer.most_urgent_waiter
            if waiter is not None and waiter < current_urgency():
                raise _OvertakenError
            reply = await self._channel.exchange(
                Command(
                    Code.MULTI_WINDOW,
                    piece,
                    ignored,
                    repeatable=command.repeatable and len(pieces) == 1,
                    reply_size=128 if is_template else 8,
                    public=_PACKET_HEAD_SIZE if number else public,
                )
            )
            if reply.flag:
                raise _refusal(command.code, reply.flag)
        return command.parse(reply.data)


def _refusal(code: SubCode, result: int) -> RefusedError:
    refused = f"the card refused {describe(code)}"
    if code >= SubCode.TEMPLATE and result in _TEMPLATE_REFUSALS:
        return RefusedError(f"{refused}: {_TEMPLATE_REFUSALS[result]}")
    if result in _DAMAGED:
        return _DamagedError(f"{refused}: {_DAMAGED[result]}")
    return RefusedError(f"{refused} with code {result:#04x}")
