"""Keeps a late reply from passing for the reply to another request.

Replies carry no sequence number, but they come in order. So after a request goes
unanswered, nothing is sent but a fence: a query whose reply looks like none that
may still come. Once that is answered, no older reply is left.
"""

from dataclasses import dataclass

from ..commands import card
from ..commands.base import Command

_FENCES: dict[int, Command[object]] = {
    query.code: query
    for query in (card.version(), card.power_schedule(), card.brightness())
}


class UnsettledError(Exception):
    """A fence must be answered before this request is sent."""


@dataclass(eq=False, slots=True)
class Ticket:
    """One request, however often it is sent."""

    command: int
    is_fence: bool = False
    sent: int = 0


class Ledger:
    """The replies that one card still owes. Use it only while holding the bus."""

    def __init__(self) -> None:
        """Start with none."""
        self._open: Ticket | None = None
        self._unread = 0
        self._answered_twice: int | None = None

    def admit(self, ticket: Ticket) -> None:
        """Note that a request is being sent, unless a fence must go first."""
        if self._open is not ticket:
            if self._open or ticket.command == self._answered_twice:
                raise UnsettledError
            self._open, self._unread = ticket, 0
        self._unread += 1
        ticket.sent += 1

    def fence(self) -> Command[object]:
        """Note that a fence is being sent, and return it."""
        if not (self._open and self._open.is_fence):
            owed = {self._answered_twice, self._open and self._open.command}
            command = next(code for code in _FENCES if code not in owed)
            self._open, self._unread = Ticket(command, is_fence=True), 0
        self._unread += 1
        return _FENCES[self._open.command]

    def answered(self) -> None:
        """Note a reply. If its request was repeated, another may follow."""
        repeated = self._open if self._unread > 1 else None
        self._answered_twice = repeated.command if repeated else None
        self._open = None
