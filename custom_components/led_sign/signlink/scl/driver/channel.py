"""Sends commands to one card, and matches and traces its replies."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from secrets import randbelow

from ...errors import UnsupportedError
from ...links.bus import Peer
from ...links.exchange import Attempt
from ...links.turns import Urgency, current_urgency, urgency
from ...model import Connection
from ...optional import Lack, OptionalCommands
from ..controllers import Controller
from ..wire import commands
from ..wire.commands import Code, Command, FailedError
from ..wire.frames import (
    BROADCAST,
    Body,
    Frame,
    Framing,
    SerialFraming,
    UdpFraming,
    password_hash,
)
from ..wire.names import NEEDED_COMMANDS, command_name

# The vendor's library fills 16 bits on serial, so a card may echo no more.
_SEQUENCES = 0xFFFF
FRAME_OVERHEAD = 28
# Without a folder, a scene can still go to the root.
_NEVER_LACKING = NEEDED_COMMANDS - {"make_folder"}
# A command that has worked is more likely the victim of a bad link.
_MORE_TRIES_IF_KNOWN = 2
_HARMLESS = {
    command_name(command.body): command
    for command in (commands.PLAY_INFO, commands.receive_data(0, 1))
}

type Guard = Callable[[], None]
"""Runs before each attempt, at the moment it has the bus, and may raise."""


class Channel:
    """One card's end of its link. Only a card that answers nothing counts as down."""

    def __init__(
        self,
        controller: Controller,
        connection: Connection,
        peer: Peer,
        optional: OptionalCommands,
    ) -> None:
        """Choose the envelope that the link needs."""
        self.controller = controller
        self.peer = peer
        self.optional = optional
        self.on_touch: Callable[[], None] = lambda: None
        """Called when a test of the card's presence rewrites the buffer's start."""
        self.is_udp = bool(connection.host)
        framing = UdpFraming if self.is_udp else SerialFraming
        magic = controller.udp if self.is_udp else controller.serial
        self._requests: Framing = framing(magic.request)
        self._replies: Framing = framing(magic.reply)
        self._address = 0 if self.is_udp else connection.address or 0
        self._password = password_hash(connection.password) if self.is_udp else 0
        self._sequence = randbelow(_SEQUENCES)
        self._failures: Counter[str] = Counter()
        self._has_answered = False
        self._first_byte = b"\0"

    async def ask(self, command: Command, guard: Guard | None = None) -> Body:
        """Return the reply. A command that the card ignores is an UnsupportedError."""
        name = command.name or command_name(command.body)
        if name in _NEVER_LACKING:
            start = self._starter(command, guard)
            return await self.peer.exchange(start, repeatable=command.repeatable)
        while self.optional.is_worth_trying(name):
            try:
                reply = await self.ask_once(command, guard)
            except FailedError:
                self._note_refusal(name, command)
                raise
            if reply:
                del self._failures[name]
                self.optional.note(name, None)
                return reply
            await self._prove_presence(name)
            self._failures[name] += 1
            if self._failures[name] >= self._tries(name) or not command.repeatable:
                self.optional.note(name, Lack.IGNORED)
        raise UnsupportedError(f"a command to {command.action}")

    def _tries(self, name: str) -> int:
        # A transfer has the time, and a wrong verdict could cost it a backup.
        tries = self.peer.attempts * (2 if current_urgency() is Urgency.BULK else 1)
        return tries + (_MORE_TRIES_IF_KNOWN if self.optional.works(name) else 0)

    async def ask_once(
        self, command: Command, guard: Guard | None = None
    ) -> Body | None:
        """Return the reply to one attempt, which gives way to an alert, or None."""
        start = self._starter(command, guard)
        if command.repeatable:
            return await self.peer.ask(start, self.peer.timeout)
        # What gives way is sent again afterwards.
        with urgency(Urgency.ALERT):
            return await self.peer.ask(start, self.peer.timeout)

    async def query(self, command: Command) -> Body | None:
        """Return the reply, or None if the card refuses or lacks the command."""
        with suppress(FailedError, UnsupportedError):
            return await self.ask(command)
        return None

    async def attempt(self, command: Command) -> bool:
        """Return whether the card obeyed a command that it may well refuse."""
        return await self.query(command) is not None

    def without_effect(self, command: Command) -> UnsupportedError:
        """Record that the card took a command and did nothing. Return the error."""
        self.optional.note(command_name(command.body), Lack.NO_EFFECT)
        return UnsupportedError(f"a command to {command.action}")

    async def ping(self) -> None:
        """Raise a LinkError unless the card answers something."""
        if not await self.answers():
            await self._touch()

    async def answers(self, other_than: str = "") -> bool:
        """Return whether one try of a command that changes nothing gets an answer."""
        for name, command in _HARMLESS.items():
            lacking = self.optional.missing.get(name) is Lack.IGNORED
            if name != other_than and not lacking:
                with suppress(FailedError):
                    return await self.ask_once(command) is not None
                return True
        return False

    async def _prove_presence(self, silent: str) -> None:
        # A card that is likely gone gets no more of a shared bus than it must.
        likely = self._has_answered and not self.peer.is_down
        if not (likely and await self.answers(other_than=silent)):
            await self._touch()

    async def _touch(self) -> None:
        """Use the one command that every card has, to write a byte that is there."""

        def start() -> Attempt[Body]:
            self.on_touch()
            return self._starter(commands.send_data(0, self._first_byte), None)()

        with suppress(FailedError):
            await self.peer.exchange(start)

    def _note_refusal(self, name: str, command: Command) -> None:
        if command.may_fail:
            del self._failures[name]
            if self.optional.missing.get(name) is Lack.IGNORED:
                self.optional.note(name, None)
            return
        self._failures[name] += 1
        if self._failures[name] > 1 or not self.optional.works(name):
            self.optional.note(name, Lack.REFUSED)

    def _starter(
        self, command: Command, guard: Guard | None
    ) -> Callable[[], Attempt[Body]]:
        def start() -> Attempt[Body]:
            if guard:
                guard()
            body = command.body
            if body.code == Code.SEND_DATA and not body.arg1:
                self._first_byte = body.data[:1] or self._first_byte
            return Attempt(
                self._frame(command, self._address),
                self._matcher(command),
                FRAME_OVERHEAD + max(command.reply_sizes),
                command.extra_time * self.peer.timeout,
            )

        return start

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
                self._has_answered |= ours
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
