"""Single packets to one card and their replies, and whether the card is there."""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial
from itertools import cycle
from typing import Any

from ...errors import GarbledReplyError, InvalidInputError, NoReplyError
from ...links.bus import Peer
from ...links.exchange import Attempt
from ...links.turns import Urgency, current_urgency
from ...model import Connection
from ..commands import card, templates
from ..commands.base import Code, Command, SubCode, ignored
from ..frames import ANY_CARD, Packet, Parser
from .framing import Framing
from .late_replies import Ledger

_ENVELOPE_SIZE = 24
_PIECE_AT, _LAST_PIECE_AT, _SUB_CODE_AT = 2, 3, 4
_MOST_FENCES = 12
_MISSES_TO_DROP = 2

# Queries that change nothing, of which any card answers one. The last is only the
# first of two packets, which is acknowledged even where the query is unknown.
_KNOCKS: tuple[Command[Any], ...] = (
    card.version(),
    Command(Code.MULTI_WINDOW, templates.status().pieces()[0], ignored),
    Command(Code.MULTI_WINDOW, templates.status().pieces(1)[0], ignored),
)

type _Start = Callable[[], Attempt[Packet]]


class OvertakenError(Exception):
    """Something else needs the card's buffer, so a command must start again."""


class CutShortError(NoReplyError):
    """An alert ended the wait for a reply, and the request cannot be repeated."""

    def __init__(self) -> None:
        """Say that the outcome is open."""
        super().__init__("an alert came before the controller's answer")


class _UnsettledError(Exception):
    """Another request must be answered before this one is sent."""


class _AnsweredError(Exception):
    """The card has answered someone else meanwhile."""


class Line:
    """Sends single packets. Any number of tasks may use it at once."""

    def __init__(self, connection: Connection, peer: Peer) -> None:
        """Choose the envelope, or prepare to ask the card for it."""
        self.peer = peer
        self.address = connection.address or ANY_CARD
        try:
            self.framing = Framing(connection, peer)
        except InvalidInputError:
            peer.bus.peers.discard(peer)  # The caller gets no sign to close.
            raise
        self.replies = 0
        self.latency = 0.0
        """The seconds that the latest reply took."""
        self.heard = False
        """Whether the latest request brought any bytes back."""
        self.loses_frames = False
        """Whether a frame has ever been lost, late or damaged."""
        self._used = self.framing.envelope
        self._ledger = Ledger()
        self._knock_misses: Counter[Command[Any]] = Counter()
        self._buffer_spoilt = False

    async def exchange(self, command: Command[Any]) -> Packet:
        """Send a command that the card knows, and return its reply unread."""
        send = partial(self.peer.exchange, repeatable=command.repeatable)
        return await self._framed(partial(self._in_order, command, send))

    async def ask(self, command: Command[Any], patience: float) -> Packet | None:
        """Try once a command that the card may ignore. It never holds an alert up."""
        send = partial(self.peer.ask, patience=patience)
        return await self._framed(partial(self._in_order, command, send))

    async def knock(self) -> None:
        """Get any answer from the card, or find it down."""
        await self._framed(self._knock)

    async def _knock(self) -> None:
        replies = self.replies
        usable = [k for k in _KNOCKS if self._knock_misses[k] < _MISSES_TO_DROP]
        if self.peer.is_down:  # It gets one try, so the likeliest two take turns.
            usable = [usable[0] if self.peer.outages % 2 else usable[-1]]
        turns, tried = cycle(usable), []

        def start() -> Attempt[Packet]:
            if self.replies != replies:
                raise _AnsweredError
            tried.append(knock := next(turns))
            self._buffer_spoilt |= knock.code is Code.MULTI_WINDOW
            return self._attempt(knock)

        with suppress(_AnsweredError):
            await self.peer.exchange(start, doubtful=True)
            self._knock_misses.update(usable[: usable.index(tried[-1])])
            del self._knock_misses[tried[-1]]

    async def _framed[T](self, send: Callable[[], Awaitable[T]]) -> T:
        """Send, and let a slow answer to the probe explain a silence."""
        is_alert = current_urgency() is Urgency.ALERT
        await self.framing.prepare(at_once=is_alert)
        try:
            return await send()
        except NoReplyError, GarbledReplyError:
            if not self.peer.is_down:
                raise
            if not is_alert:
                await self.framing.wait()
            if self.framing.envelope == self._used:
                self.framing.check_password()
                raise
        return await self._framed(send)

    async def _in_order[T](
        self, command: Command[Any], send: Callable[[_Start], Awaitable[T]]
    ) -> T:
        is_piece = command.code is Code.MULTI_WINDOW
        # An alert takes its chance: the split before its words has another sub-code.
        waits = command.name or current_urgency() is not Urgency.ALERT
        sent = False

        def start() -> Attempt[Packet]:
            nonlocal sent
            if sent and not command.repeatable:
                raise CutShortError
            if is_piece and command.data[_PIECE_AT] and self._buffer_spoilt:
                raise OvertakenError
            if waits and self._ledger.could_mislead(command):
                raise _UnsettledError
            sent = True
            self._buffer_spoilt &= not is_piece
            return self._attempt(command)

        for _ in range(_MOST_FENCES):
            try:
                return await send(start)
            except _UnsettledError:
                await self._knock()
        raise NoReplyError(f"no answer on {self.peer.bus.link.name}")

    def _attempt(self, command: Command[Any]) -> Attempt[Packet]:
        request = command.packet(self.address)
        self._used, self.heard = self.framing.envelope, False
        parser = Parser(self._used)
        clock = asyncio.get_running_loop().time
        started = clock()

        def match(data: bytes) -> Packet | None:
            reply, self.heard = None, True
            for packet in parser.feed(data):
                if reply is None and _answers(packet, request):
                    self._record("received", packet, command.public)
                    self._note_reply(command, clock() - started)
                    reply = packet
                else:
                    self._record("ignored", packet, 0)
                    self.loses_frames = True
            return reply

        if not self.peer.bus.link.reopening_drops_late_replies:
            self._ledger.sent(command)
        self._record("sent", request, command.public)
        return Attempt(
            self._used.wrap(request),
            match,
            command.reply_size + _ENVELOPE_SIZE,
            command.extra_time,
        )

    def _note_reply(self, command: Command[Any], seconds: float) -> None:
        self.replies += 1
        self.latency = seconds
        self.framing.note_reply()
        self._ledger.answered(command)
        if command is _KNOCKS[1] or command is _KNOCKS[2]:
            self._ledger.clear()  # A card that knows only 7B can give no better proof.

    def _record(self, event: str, packet: Packet, public: int) -> None:
        shown = packet.data[:public]
        self.peer.trace.record(
            event, packet.head + shown, len(packet.data) - len(shown)
        )


def _answers(reply: Packet, request: Packet) -> bool:
    if reply.command != request.command or request.card not in {reply.card, ANY_CARD}:
        return False
    is_whole = request.command == Code.MULTI_WINDOW and not request.data[_LAST_PIECE_AT]
    if not is_whole or len(reply.data) <= _SUB_CODE_AT:
        return True
    # The echoed sub-code exposes a doubled reply to the command before.
    sent, echoed = request.data[_SUB_CODE_AT], reply.data[_SUB_CODE_AT]
    misprinted = sent in {SubCode.PROGRAM_TEXT, SubCode.PROGRAM_PICTURE}
    return echoed == sent or (misprinted and echoed == SubCode.TEMPLATE_STATUS)
