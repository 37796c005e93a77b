"""The queue in which notifications wait to be seen once each, oldest first."""

from math import inf

from .model import Item, Message

MOST_WAITING = 5
# The seconds on the sign while one other waits, and while several do.
TURN, BURST_TURN = 3.0, 1.5


class Notifications:
    """A view of the queued messages. Only the oldest of them contends for the sign."""

    def __init__(self, messages: list[Message]) -> None:
        """Follow the scheduler's own list."""
        self._messages = messages
        self._on_sign: tuple[Message, float] | None = None
        self._read: Message | None = None

    def _queue(self) -> list[Message]:
        # The newest is first on the board, which settles the order of one instant.
        queued = (message for message in reversed(self._messages) if message.queued)
        return sorted(queued, key=lambda message: message.posted)

    def behind(self) -> list[Message]:
        """Return those that wait for an older one. They do not expire meanwhile."""
        return self._queue()[1:]

    def surplus(self) -> Message | None:
        """Return the oldest unseen one, if too many wait."""
        waiting = [message for message in self._queue() if not self._seen(message)]
        return waiting[0] if len(waiting) > MOST_WAITING else None

    def displayed(self, item: Item | None, now: float) -> None:
        """Note what people can see from now on."""
        if self._on_sign:
            message, since = self._on_sign
            if message is item:
                return
            if now - since >= max(BURST_TURN, message.pass_time):
                self._read = message
        self._on_sign = (
            (item, now) if isinstance(item, Message) and item.queued else None
        )

    def _seen(self, message: Message) -> bool:
        return message in (self._read, self._on_sign and self._on_sign[0])

    def turn_ends(self) -> float | None:
        """Return when the oldest makes way, if another waits and that is known."""
        if len(queue := self._queue()) <= 1:
            return None
        head, *behind = queue
        if head is self._read:
            return 0.0
        if self._on_sign and self._on_sign[0] is head:
            turn = BURST_TURN if behind[1:] else TURN
            return self._on_sign[1] + max(turn, head.pass_time)
        return None

    def finished(self, now: float) -> Message | None:
        """Return the oldest, if its turn or its duration is over."""
        if not (queue := self._queue()):
            return None
        ends = (self.turn_ends(), queue[0].expires)
        first = min((end for end in ends if end is not None), default=inf)
        return queue[0] if first <= now else None

    def move_up(self, now: float) -> Message | None:
        """Give the second its whole duration, if it waited only for the first."""
        head, *behind = self._queue()
        if not behind or not self._seen(head):
            return None
        follower = behind[0]
        if follower.expires is not None:
            follower.expires += now - follower.posted
        return follower
