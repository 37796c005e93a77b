"""Decides what a sign should show. Pure: no I/O, and the clock is handed in."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from math import inf

from ..errors import BoardFullError
from ..settings import QuietHours
from .model import Happening, Item, Message, Page, Priority
from .notifications import Notifications

CAPACITY = 100
TURN = 5.0
SHORTEST_TURN = 1.0
# Posts under one key that follow this closely are a live value, not news.
STREAM_GAP = 10.0
SET_ASIDE = 10.0
# A card that ignores a page holds the link for seconds at each try.
PAGE_SET_ASIDE = 120.0
_CLOCK_STEP = 2.0

type _Name = tuple[type[Item], str]


def _name(item: Item) -> _Name:
    return type(item), item.key


@dataclass(slots=True)
class _Turn:
    name: _Name
    started: float | None = None
    """When the sign confirmed it. Until then the turn does not run."""
    restarted: bool = False


class Scheduler:
    """The live messages and the pages, each list in the order of its turns."""

    def __init__(
        self,
        clock: Callable[[], datetime],
        report: Callable[[Happening, Message], None],
        quiet_hours: QuietHours | None = None,
        messages: Iterable[Message] = (),
        steady: Callable[[], float] | None = None,
    ) -> None:
        """`clock` gives local time with its zone; `report` hears what happens.

        `steady` gives seconds that never jump, by which a step of `clock` is noticed.
        """
        self._clock = clock
        self._steady = steady
        self._offset = clock().timestamp() - steady() if steady else 0.0
        self._report = report
        self._quiet_hours = quiet_hours
        self.messages = list(messages)
        self.pages: list[Page] = []
        self.pinned: str | None = None
        """The key of the page that stays, while there is such a page."""
        self.on_clock_step: Callable[[], None] = lambda: None
        self._sample: tuple[Page, float] | None = None
        self._inherited = set(self.messages)
        self._queue = Notifications(self.messages)
        self._turn: _Turn | None = None
        self._unannounced: set[Message] = set()
        self._had_turn: set[str] = set()
        self._set_aside: dict[_Name, float] = {}

    def now(self) -> float:
        """Return the Unix time."""
        now = self._clock().timestamp()
        if self._steady:
            step = now - self._steady() - self._offset
            if abs(step) > _CLOCK_STEP:
                self._offset += step
                self._shift(step)
        return now

    def _shift(self, step: float) -> None:
        """Move every moment with the host's clock, so that spans keep their length."""
        for message in self.messages:
            # A host that starts without knowing the time catches up with these.
            if step < 0 or message not in self._inherited:
                message.posted += step
                message.expires = message.expires and message.expires + step
        self._set_aside = {name: end + step for name, end in self._set_aside.items()}
        self._sample = None
        self.hidden()
        if self.messages:
            self.on_clock_step()

    def find(self, key: str) -> Message | None:
        """Return the message with a key."""
        return next((message for message in self.messages if message.key == key), None)

    def post(self, message: Message) -> None:
        """Add a message, or replace the one with its key."""
        self._expire(self.now())
        place = 0
        if old := self.find(message.key):
            if old.priority is message.priority and (
                message.posted - old.posted < STREAM_GAP
            ):
                place = self.messages.index(old)
            self._drop(old)
        elif len(self.messages) >= CAPACITY:
            self._displace_for(message)
        self.messages.insert(place, message)
        self._unannounced.add(message)
        if old and old.scene != message.scene:
            self._restart_turn_of(message)
        if message.queued and (surplus := self._queue.surplus()):
            self._end(surplus, Happening.DISPLACED)

    def _displace_for(self, message: Message) -> None:
        lowest = min(self.messages, key=lambda m: (m.priority, m.posted))
        if lowest.priority >= message.priority:
            raise BoardFullError(str(CAPACITY))
        self._end(lowest, Happening.DISPLACED)

    def _restart_turn_of(self, item: Item) -> None:
        """Give new content a whole turn, but only once while an equal waits."""
        turn = self._turn
        if turn and turn.name == _name(item):
            contested = len(self._contenders()) > 1
            if not (contested and turn.restarted):
                turn.started, turn.restarted = None, contested

    def dismiss(self, key: str | None = None) -> list[Message]:
        """Remove the message with a key, or all, and return what was removed."""
        self._expire(self.now())
        gone = [message for message in self.messages if key in (None, message.key)]
        for message in gone:
            self._end(message, Happening.DISMISSED)
        return gone

    def set_pages(self, pages: Sequence[Page], first: str | None = None) -> None:
        """Replace the pages. The rotation goes on from where it is, or from `first`."""
        for page in pages:
            # What a refused page has become may well be taken.
            if (end := self._set_aside.get(_name(page))) and page not in self.pages:
                self._set_aside[_name(page)] = min(end, self.now() + SET_ASIDE)
        keys = [page.key for page in pages]
        wanted = (first, *(page.key for page in self.pages))
        start = next((keys.index(key) for key in wanted if key in keys), 0)
        self.pages = [*pages[start:], *pages[:start]]

    def next_page(self) -> None:
        """Turn to the following page, and take the pin along."""
        keys = [page.key for page in self.pages]
        if pinned := self.pinned in keys:
            self.pages[:] = self._from(keys.index(self.pinned or ""))
        self.pages[:] = self._from(1)
        if pinned:
            self.pinned = self.pages[0].key

    def _from(self, start: int) -> list[Page]:
        return [*self.pages[start:], *self.pages[:start]]

    def try_out(self, page: Page, seconds: float) -> None:
        """Put a page before all but alerts, for a while."""
        self._sample = page, self.now() + seconds

    def choose(self) -> Item | None:
        """Move on to the present, and return what the sign should show."""
        now = self.now()
        self._expire(now)
        contenders = self._contenders()
        holder, end = self._running_turn(contenders)
        if holder and end is not None:
            if now < end:
                return holder
            # A still message that a newcomer cuts short keeps its place in the line.
            if holder is contenders[0] or holder.pass_time:
                self._send_to_back(holder)
                contenders = self._contenders()
        chosen = contenders[0] if contenders else None
        if chosen is None or chosen is not holder:
            self._turn = _Turn(_name(chosen)) if chosen else None
        return chosen

    def displayed(self, item: Item) -> None:
        """Note that the sign shows an item, which starts its turn."""
        now = self.now()
        if self._turn and self._turn.name == _name(item) and self._turn.started is None:
            self._turn.started = now
        self._queue.displayed(item, now)
        if isinstance(item, Message) and item in self._unannounced:
            self._unannounced.remove(item)
            self._report(Happening.SHOWN, item)

    def hidden(self) -> None:
        """Note that nobody can see the sign, so the turn starts again later."""
        self._queue.displayed(None, self.now())
        if self._turn:
            self._turn.started = None

    def set_aside(self, item: Item) -> None:
        """Pass over an item that the card refuses, for a while."""
        end = self.now() + (PAGE_SET_ASIDE if isinstance(item, Page) else SET_ASIDE)
        self._set_aside[_name(item)] = end
        if self._sample and item is self._sample[0]:
            self._sample = None

    def next_change(self) -> float | None:
        """Return when `choose` may next give another answer by itself."""
        behind = self._queue.behind()
        moments = [m.expires for m in self.messages if m not in behind]
        moments += self._queue.turn_ends(), self._sample and self._sample[1]
        moments += self._set_aside.values()
        moments.append(self._running_turn(self._contenders())[1])
        if self._quiet_hours and self.messages:
            moments.append(self._quiet_hours.next_edge(self._clock()))
        return min((moment for moment in moments if moment is not None), default=None)

    def is_quiet(self) -> bool:
        """Return whether these are quiet hours."""
        return bool(self._quiet_hours and self._quiet_hours.cover(self._clock()))

    def eligible(self) -> list[Message]:
        """Return the messages that nothing but a higher priority holds back."""
        floor = Priority.HIGH if self.is_quiet() else Priority.LOW
        behind = self._queue.behind()
        return [
            message
            for message in self.messages
            if message.priority >= floor
            and message not in behind
            and _name(message) not in self._set_aside
        ]

    def _contenders(self) -> Sequence[Item]:
        """Return the live messages of the highest priority, else the pages."""
        live = self.eligible()
        if self._sample and not any(message.is_alert for message in live):
            return [self._sample[0]]
        if not live:
            pages = [page for page in self.pages if _name(page) not in self._set_aside]
            return [page for page in pages if page.key == self.pinned] or pages
        top = max(message.priority for message in live)
        return [message for message in live if message.priority is top]

    def _running_turn(
        self, contenders: Sequence[Item]
    ) -> tuple[Item | None, float | None]:
        """Return whose turn it is, and its end if it runs and another waits."""
        if not (turn := self._turn):
            return None, None
        holder = next((item for item in contenders if _name(item) == turn.name), None)
        if holder is None or turn.started is None or len(contenders) == 1:
            return holder, None
        if holder is not contenders[0]:
            length = 0.0
        elif isinstance(holder, Page):
            length = holder.seconds
        else:
            length = self._fair_turn(turn.started, contenders)
        return holder, turn.started + max(length, holder.pass_time)

    def _fair_turn(self, started: float, contenders: Sequence[Item]) -> float:
        """Shorten a turn so that no equal expires before it has had one."""
        shares = [
            (other.expires - started) / (place + 1)
            for place, other in enumerate(contenders)
            if place
            and isinstance(other, Message)
            and other.expires is not None
            and other.key not in self._had_turn
        ]
        return max(SHORTEST_TURN, min([TURN, *shares]))

    def _send_to_back(self, item: Item) -> None:
        if isinstance(item, Page):
            self.pages.remove(item)
            self.pages.append(item)
        else:
            self.messages.remove(item)
            self.messages.append(item)
            self._had_turn.add(item.key)

    def _expire(self, now: float) -> None:
        for message in tuple(self.messages):
            if not message.queued and (message.expires or inf) <= now:
                self._end(message, Happening.EXPIRED)
        while finished := self._queue.finished(now):
            follower = self._queue.move_up(now)
            self._end(finished, Happening.EXPIRED)
            if follower:  # Or a stream of notifications would starve their equals.
                self._send_to_back(follower)
        if self._sample and self._sample[1] <= now:
            self._sample = None
        if self._set_aside:
            self._set_aside = {n: t for n, t in self._set_aside.items() if t > now}

    def _end(self, message: Message, happening: Happening) -> None:
        self._drop(message)
        self._had_turn.discard(message.key)
        if self._turn and self._turn.name == _name(message):
            self._turn = None
        self._report(happening, message)

    def _drop(self, message: Message) -> None:
        self.messages.remove(message)
        self._unannounced.discard(message)
        self._inherited.discard(message)
        self._set_aside.pop(_name(message), None)
