"""Commands to one card and their replies, in the envelope that the card wants."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Any

from ...errors import InvalidInputError, NoReplyError
from ...links.bus import Peer
from ...links.exchange import Attempt
from ...model import Connection, parse_mac
from ..commands.base import Code, Command, SubCode
from ..discovery import ask_card
from ..frames import ANY_CARD, SERIAL, Classic, Delimited, Envelope, Packet, Parser
from .late_replies import Ledger, Ticket, UnsettledError

_PROBE_SECONDS = 0.3
_ENVELOPE_SIZE = 24
_SUB_CODE_AT = 4

type _Start = Callable[[], Attempt[Packet]]


class Channel:
    """Sends single packets. Any number of tasks may use it at once."""

    def __init__(self, connection: Connection, peer: Peer) -> None:
        """Choose the envelope, or prepare to ask the card for it."""
        self.peer = peer
        self.address = connection.address or ANY_CARD
        try:
            self.mac = parse_mac(connection.mac) if connection.mac else None
        except InvalidInputError:
            peer.bus.peers.discard(peer)  # The caller gets no sign to close.
            raise
        self._classic = Classic(connection.id_code)
        self._envelope: Envelope = SERIAL
        if connection.host:
            self._envelope = Delimited(self.mac) if self.mac else self._classic
        self._host_to_probe = None if self.mac else connection.host
        self._probed_after: int | None = None
        self._probing = asyncio.Lock()
        self._ledger = Ledger()

    @property
    def breaks(self) -> int:
        """Count the signs of a restart that the link gave."""
        return self.peer.bus.drops + self.peer.outages + self.peer.silences

    async def run[T](self, command: Command[T]) -> T:
        """Send a command and read its reply."""
        return command.parse((await self.exchange(command)).data)

    async def exchange(self, command: Command[Any]) -> Packet:
        """Send a command and return its reply unread."""
        return await self._in_order(
            command,
            lambda start: self.peer.exchange(start, repeatable=command.repeatable),
        )

    async def ask(self, command: Command[Any], patience: float) -> Packet | None:
        """Try once a command that old firmware meets with silence."""
        return await self._in_order(
            command, lambda start: self.peer.ask(start, patience)
        )

    async def _in_order[T](
        self, command: Command[Any], send: Callable[[_Start], Awaitable[T]]
    ) -> T:
        if self._host_to_probe and self._probed_after != self.peer.outages:
            await self._probe(self._host_to_probe)
        ticket = Ticket(command.code)

        def start() -> Attempt[Packet]:
            if not self.peer.bus.link.reopening_drops_late_replies:
                self._ledger.admit(ticket)
            return self._attempt(command)

        while ticket.sent <= self.peer.attempts:
            try:
                return await send(start)
            except UnsettledError:
                await self.peer.exchange(lambda: self._attempt(self._ledger.fence()))
        raise NoReplyError(f"no answer on {self.peer.bus.link.name}")

    async def _probe(self, host: str) -> None:
        async with self._probing:
            if self._probed_after == (outages := self.peer.outages):
                return
            if card := await ask_card(host, min(_PROBE_SECONDS, self.peer.timeout)):
                self.mac = card.mac and card.mac.lower()
                self._envelope = (
                    Delimited(card.mac) if card.mac_framing else self._classic
                )
            self._probed_after = outages

    def _attempt(self, command: Command[Any]) -> Attempt[Packet]:
        request = command.packet(self.address)
        parser = Parser(self._envelope)

        def match(data: bytes) -> Packet | None:
            reply = None
            for packet in parser.feed(data):
                if reply is None and _answers(packet, request):
                    self._record("received", packet, command.public)
                    self._ledger.answered()
                    reply = packet
                else:
                    self._record("ignored", packet, 0)
            return reply

        self._record("sent", request, command.public)
        return Attempt(
            self._envelope.wrap(request),
            match,
            command.reply_size + _ENVELOPE_SIZE,
            command.extra_time,
        )

    def _record(self, event: str, packet: Packet, public: int) -> None:
        shown = packet.data[:public]
        self.peer.trace.record(
            event, packet.head + shown, len(packet.data) - len(shown)
        )


def _answers(reply: Packet, request: Packet) -> bool:
    if reply.command != request.command or request.card not in {reply.card, ANY_CARD}:
        return False
    one_packet = request.command == Code.MULTI_WINDOW and request.data[3] == 0
    if not one_packet or len(reply.data) <= _SUB_CODE_AT:
        return True
    # The echoed sub-code exposes a doubled reply to the command before.
    sent, echoed = request.data[_SUB_CODE_AT], reply.data[_SUB_CODE_AT]
    misprinted = sent in {SubCode.PROGRAM_TEXT, SubCode.PROGRAM_PICTURE}
    return echoed == sent or (misprinted and echoed == SubCode.TEMPLATE_STATUS)
