"""Keeps a late reply from passing for the reply to another request.

Replies carry no sequence number, but they name their command and come in order. So
a request waits while a different one of the same command is unanswered, until the
reply to any later request shows that no older one is left.
"""

from collections import deque
from typing import Any

from ..commands.base import Code, Command

# A card has no queue to speak of: older requests than these will never be answered.
_MOST_OWED = 4


class Ledger:
    """The replies that one card may still owe. Use it only while holding the bus."""

    def __init__(self) -> None:
        """Start with none."""
        self._owed: deque[tuple[Code, bytes | None]] = deque(maxlen=_MOST_OWED)

    def could_mislead(self, command: Command[Any]) -> bool:
        """Return whether a reply that may still come would pass for this one's."""
        return any(
            code is command.code and data != command.data for code, data in self._owed
        )

    def sent(self, command: Command[Any]) -> None:
        """Note a request. A reply to its repetition is as good as its own."""
        self._owed.append((command.code, command.data if command.repeatable else None))

    def answered(self, command: Command[Any]) -> None:
        """Note a reply, which at worst is that to the oldest request of its kind."""
        while self._owed and self._owed.popleft()[0] is not command.code:
            pass

    def clear(self) -> None:
        """Owe nothing."""
        self._owed.clear()
