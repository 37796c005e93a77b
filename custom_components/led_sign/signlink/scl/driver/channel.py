"""Sends commands to one card, and matches and traces its replies."""

from collections.abc import Callable
from secrets import randbelow

from ...errors import GarbledReplyError, NoReplyError
from ...links.bus import Peer
from ...links.exchange import Attempt
from ...model import Connection
from ..controllers import Controller
from ..wire.commands import PLAY_INFO, Command, FailedError
from ..wire.frames import (
    BROADCAST,
    Body,
    Frame,
    Framing,
    SerialFraming,
    UdpFraming,
    password_hash,
)

# The vendor's library fills 16 bits on serial, so a card may echo no more.
_SEQUENCES = 0xFFFF
_REPLY_OVERHEAD = 28


class Channel:
    """One card's end of its link."""

    def __init__(
        self, controller: Controller, connection: Connection, peer: Peer
    ) -> None:
        """Choose the envelope that the link needs."""
        self.controller = controller
        self.peer = peer
        self.is_udp = bool(connection.host)
        framing = UdpFraming if self.is_udp else SerialFraming
        magic = controller.udp if self.is_udp else controller.serial
        self._requests: Framing = framing(magic.request)
        self._replies: Framing = framing(magic.reply)
        self._address = 0 if self.is_udp else connection.address or 0
        self._password = password_hash(connection.password) if self.is_udp else 0
        self._sequence = randbelow(_SEQUENCES)
        self._has: dict[str, bool] = {}

    async def ask(
        self, command: Command, guard: Callable[[], None] | None = None
    ) -> Body:
        """Return the reply. `guard` runs before each attempt, and may raise."""

        def start() -> Attempt[Body]:
            if guard:
                guard()
            frame = self._frame(command, self._address)
            return Attempt(
                frame,
                self._matcher(command),
                _REPLY_OVERHEAD + max(command.reply_sizes),
                command.extra_time * self.peer.timeout,
            )

        return await self.peer.exchange(start, repeatable=command.repeatable)

    async def attempt(self, command: Command) -> bool:
        """Return whether the card obeyed a command that it may well refuse."""
        try:
            await self.ask(command)
        except FailedError:
            return False
        return True

    async def ask_optional(self, feature: str, command: Command) -> Body | None:
        """Return the reply to a command that not all firmware has, or None.

        A card that ignores it while it answers others is not asked again.
        """
        if (has := self._has.get(feature)) is False:
            return None
        try:
            reply = await self.ask(command)
        except FailedError:
            if has:
                raise
            return None
        except NoReplyError, GarbledReplyError:
            if has:
                raise
            await self.ask(PLAY_INFO)
            self._has[feature] = False
            return None
        self._has[feature] = True
        return reply

    def forget_missing_features(self) -> None:
        """Give the commands that the card ignored another chance."""
        self._has = {feature: True for feature, has in self._has.items() if has}

    def broadcast_frame(self, command: Command) -> bytes:
        """Return a frame that every card of this kind obeys."""
        return self._frame(command, BROADCAST)

    def _frame(self, command: Command, address: int) -> bytes:
        self._sequence = self._sequence % _SEQUENCES + 1
        frame = Frame(self._sequence, command.body, address, self._password)
        encoded = self._requests.encode(frame)
        self._trace("sent", encoded, len(command.body.data) if command.private else 0)
        return encoded

    def _matcher(self, command: Command) -> Callable[[bytes], Body | None]:
        parser, expected = self._replies.parser(), (self._sequence, self._address)

        def match(data: bytes) -> Body | None:
            frames = parser.feed(data)
            if self.is_udp and not frames:
                self.peer.trace.record("unreadable", hidden=len(data))
            for frame in frames:
                ours = (frame.sequence, frame.address) == expected
                asked = frame.body.code == command.body.code
                public = ours and asked and not command.private
                self._trace(
                    "received" if ours else "late",
                    self._replies.encode(frame),
                    0 if public else len(frame.body.data),
                )
                if ours and (body := command.accept(frame)):
                    return body
            return None

        return match

    def _trace(self, event: str, encoded: bytes, hidden: int) -> None:
        shown = self._requests.without_secret(encoded[: len(encoded) - hidden])
        self.peer.trace.record(event, shown, hidden)
