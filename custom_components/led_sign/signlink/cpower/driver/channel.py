"""Commands to one card, which may ignore or refuse any but those that show words."""

import asyncio
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...errors import (
    FormatError,
    NoReplyError,
    PasswordError,
    RefusedError,
    UnsupportedError,
)
from ...links.bus import Peer
from ...links.turns import Urgency, current_urgency, urgency
from ...model import Connection
from ...optional import Lack, OptionalCommands
from ..commands.base import Code, Command, describe
from ..commands.names import SubCode, window_command_name
from ..frames import Packet
from .line import CutShortError, Line

_SILENCES_TO_LEARN = 3
_SHORTEST_PATIENCE = 0.2
# A card may obey these without a reply, so their silence proves nothing.
_RESTARTS = {Code.RESTART, Code.RESTART_APPLICATION}
_HAS_A_STAND_IN = window_command_name(SubCode.PURE_TEXT)


class Channel:
    """Learns which commands the card lacks, and never takes one for an outage."""

    def __init__(
        self, connection: Connection, peer: Peer, optional: OptionalCommands
    ) -> None:
        """Keep what is learnt in `optional`."""
        self.peer = peer
        self.line = Line(connection, peer)
        self.optional = optional
        self._silences: Counter[str] = Counter()
        self._hiccups = 0

    @property
    def breaks(self) -> int:
        """Count the signs of a restart that the link gave."""
        peer = self.peer
        return peer.bus.drops + peer.outages + peer.silences + self._hiccups

    def ignores(self, name: str) -> bool:
        """Return whether a command met silence when it was last tried."""
        return self.optional.missing.get(name) is Lack.IGNORED

    def require(self, name: str | None) -> None:
        """Refuse at once a command that the card is known to ignore."""
        if name and self.ignores(name) and not self.optional.is_worth_trying(name):
            raise UnsupportedError(describe(name))

    def tries(self, name: str) -> int:
        """Return after how many silences in a row a command counts as ignored.

        They double for one that has worked, and again on a line that loses frames.
        """
        if self.ignores(name):
            return 1
        doubts = self.line.loses_frames + bool(self.optional.works(name))
        return _SILENCES_TO_LEARN << doubts

    async def run[T](self, command: Command[T], *, quick: bool = False) -> T:
        """Send a command and read its reply. A `quick` one needs no time to think."""
        reply = await self.exchange(command, quick=quick)
        # A file that is not there is no fault of the command.
        with self.judging(None if command.code is Code.REMOVE else command.name):
            return command.parse(reply.data)

    async def poll[T](self, query: Command[T]) -> T | None:
        """Run a query, or return None if the card will not answer it."""
        if self.optional.is_worth_trying(query.name or ""):
            with going_without():
                return await self.run(query, quick=True)
        return None

    @contextmanager
    def judging(self, name: str | None) -> Iterator[None]:
        """Record how a block that reads a command's reply ends."""
        lack = None
        try:
            yield
        except (RefusedError, FormatError) as error:
            lack = Lack.REFUSED if isinstance(error, RefusedError) else Lack.NO_EFFECT
            raise
        finally:
            if name:
                self.optional.note(name, lack)

    async def exchange(self, command: Command[Any], *, quick: bool = False) -> Packet:
        """Send a command and return its reply unread."""
        if not (name := command.name) or command.code in _RESTARTS:
            return await self.line.exchange(command)
        self.require(name)
        level = current_urgency()
        once = level is Urgency.ALERT and name == _HAS_A_STAND_IN
        if not self.optional.works(name):  # It must not hold up other signs' alerts.
            level = max(level, Urgency.NORMAL)
        with urgency(level):
            if self.peer.is_down or self._silences[name]:
                await self.line.knock()
            if command.repeatable:
                reply = await self._insist(command, name, quick=quick, once=once)
            else:
                reply = await self._once(command, name)
        del self._silences[name]
        if not reply:
            self.optional.note(name, Lack.IGNORED)
            raise UnsupportedError(describe(name))
        return reply

    async def _insist(
        self, command: Command[Any], name: str, *, quick: bool, once: bool
    ) -> Packet | None:
        hasty = quick and not self.optional.works(name)
        is_sparse = Lack.IGNORED in self.optional.missing.values()
        was_silent, number = False, 0
        try:
            while number < (1 if once else self.tries(name)):
                patience = self.peer.timeout
                if hasty and (number or is_sparse):
                    patience = min(
                        patience, max(_SHORTEST_PATIENCE, 4 * self.line.latency)
                    )
                if reply := await self.line.ask(command, patience):
                    self.line.loses_frames |= number > 0
                    self._hiccups += was_silent
                    return reply
                was_silent |= not self.line.heard
                self.line.loses_frames |= self.line.heard
                number += 1
                await self.line.knock()
        except asyncio.CancelledError:
            self._hiccups += was_silent  # Nobody will learn that it was no restart.
            raise
        return None

    async def _once(self, command: Command[Any], name: str) -> Packet | None:
        """Send what may not be repeated. Only several calls show that it is ignored."""
        try:
            if self.optional.works(name) or command.extra_time:
                return await self.line.exchange(command)
            if reply := await self.line.ask(command, self.peer.timeout):
                return reply
            failure = NoReplyError(f"no answer on {self.peer.bus.link.name}")
        except CutShortError:
            raise
        except NoReplyError as error:
            failure = error
        self._silences[name] += 1
        if self._silences[name] < self.tries(name):
            raise failure
        await self.line.knock()
        return None


@contextmanager
def going_without() -> Iterator[None]:
    """Leave a block that fails for a command which the card lacks."""
    try:
        yield
    except PasswordError:
        raise
    except UnsupportedError, RefusedError, FormatError:
        pass
