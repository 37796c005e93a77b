"""One exchange at a time on a link, shared fairly by the cards on it."""

import asyncio
from collections.abc import Callable
from typing import Any

from ..errors import ConnectError, GarbledReplyError, LinkError, NoReplyError
from .base import Link
from .exchange import Attempt, Flight
from .trace import Trace
from .turns import Turns, Urgency, current_urgency

_FIRST_BACKOFF = 0.02
_LONGEST_BACKOFF = 2.0
# So many connections in a row that end after one reply mark a card that hangs up.
_HANG_UPS_TO_LEARN = 2
# A connection that outlives a reply by so many seconds shows that it does not.
_HANG_UP_TIME = 0.5
# While an alert waits, a request that the card may not know gets this long.
_GRACE = 0.15


class Bus:
    """Owns a link: opens it when needed, and runs the flights on it."""

    def __init__(self, link: Link, idle_release: float | None = None) -> None:
        """Close the link after `idle_release` quiet seconds, if that is given."""
        self.link = link
        self.idle_release = idle_release
        self.peers: set[Peer] = set()
        self.drops = 0
        """How often the other end broke a connection that it normally keeps."""
        self.replies = 0
        """Counts the replies of all its cards."""
        self.seems_deaf = False
        """Has the link opened afresh for the next flight."""
        self._turns = Turns()
        self._gives_way_after: float | None = None
        self._flight: Flight[Any] | None = None
        self._echoes: bool | None = None
        self._replies_on_connection = 0
        self._hang_ups = 0
        self._landed_at = 0.0
        self._idle_timer: asyncio.TimerHandle | None = None

    @property
    def hangs_up(self) -> bool:
        """Return whether the card closes the connection after each exchange."""
        return self._hang_ups >= _HANG_UPS_TO_LEARN

    def received(self, data: bytes) -> None:
        """Give bytes to the flight. Between flights they are late, and dropped."""
        if self._flight:
            self._flight.received(data)

    def lost(self) -> None:
        """Note that the other end closed the link."""
        if not self.hangs_up:
            self.drops += 1
            one_reply = self._replies_on_connection + self._has_reply() == 1
            self._hang_ups = self._hang_ups + 1 if one_reply else 0
        if self._flight:
            self._flight.lost()

    def _has_reply(self) -> bool:
        return self._flight is not None and self._flight.answered

    async def fly[T](
        self,
        start: Callable[[], Attempt[T]],
        patience: float,
        check: Callable[[], None],
        *,
        gives_way: bool = False,
    ) -> Flight[T]:
        """Wait for a turn, `check` that it is still wanted, and run one attempt.

        One that `gives_way` does not keep an alert waiting for its reply.
        """
        if current_urgency() is Urgency.ALERT:
            self._make_way()
        await self._turns.acquire()
        try:
            check()
            self._stop_idle_timer()
            if self.seems_deaf:
                self.seems_deaf = False
                self.link.close()
            if self.hangs_up and self.link.is_open:
                self._expect_hang_up()
            if not self.link.is_open:
                await self._open()
                check()
            attempt = start()
        except BaseException:
            self._end_turn()
            raise
        sending = self.link.wire_time(len(attempt.frame))
        seconds = sending + attempt.extra_time
        if attempt.match:
            seconds += patience + self.link.wire_time(attempt.reply_size)
        flight = self._flight = Flight(attempt, seconds, echoes=self._echoes)
        self._gives_way_after = sending + _GRACE if gives_way else None
        if gives_way and self._turns.most_urgent_waiter is Urgency.ALERT:
            self._make_way()
        try:
            self.link.write(attempt.frame)
            await flight.landed.wait()
        finally:
            if flight.landed.is_set():
                self._after_flight(flight)
            else:
                # Cancelled, but the reply is still coming: the next frame must wait.
                flight.on_landing = lambda: self._after_flight(flight)
        return flight

    def _make_way(self) -> None:
        if self._flight and self._gives_way_after is not None:
            self._flight.cut_short(self._gives_way_after)

    def _expect_hang_up(self) -> None:
        if asyncio.get_running_loop().time() - self._landed_at > _HANG_UP_TIME:
            self._hang_ups = 0
        else:
            self.link.close()

    async def _open(self) -> None:
        self._replies_on_connection = 0
        if not self.link.reopening_drops_late_replies:
            self._echoes = None  # Another adapter may have been plugged in.
        await self.link.open(self)

    def _after_flight(self, flight: Flight[Any]) -> None:
        self._flight = None
        self._landed_at = asyncio.get_running_loop().time()
        if flight.answered:
            self.replies += 1
            self.seems_deaf = False
            self._replies_on_connection += 1
            self._echoes = self._echoes or flight.echoed
        elif self.link.reopening_drops_late_replies:
            self.link.close()
        self._end_turn()

    def _end_turn(self) -> None:
        if not self.peers:
            self.link.close()
        elif self.idle_release is not None and self.link.is_open:
            self._stop_idle_timer()
            loop = asyncio.get_running_loop()
            self._idle_timer = loop.call_later(self.idle_release, self.link.close)
        self._turns.release()

    def _stop_idle_timer(self) -> None:
        if self._idle_timer:
            self._idle_timer.cancel()
            self._idle_timer = None

    async def leave(self, peer: Peer) -> None:
        """Take a card off the bus. The last one closes the link."""
        self.peers.discard(peer)
        if not self.peers:
            self._stop_idle_timer()
            self.link.close()
            if self._flight:
                self._flight.lost()
            await self.link.wait_closed()


class Peer:
    """One card's place on a bus: its retries, its back-off and its trace.

    A card that misses `attempts` frames in a row is down: it gets one try per
    exchange, after a growing pause in which the other cards have the bus.
    """

    def __init__(self, bus: Bus, timeout: float = 1.0, attempts: int = 3) -> None:
        """Join the bus."""
        self.bus = bus
        self.timeout = timeout
        self.attempts = attempts
        self.trace = Trace(bus.link.name)
        self.unanswered = 0
        """Counts the frames whose reply was not read, and so may yet arrive."""
        self.outages = 0
        """Counts the exchanges that found the card down."""
        self.silences = 0
        """Counts the frames that met silence, as they do while a card restarts."""
        self.link_time = 0.0
        """The seconds for which this card's exchanges have held the link."""
        self._misses = 0
        self._has_answered = False
        self._failure: LinkError | None = None
        self._failed_an_alert = False
        self._backoff = 0.0
        self._retry_at = 0.0
        bus.peers.add(self)

    @property
    def is_down(self) -> bool:
        """Return whether the card has not answered since it missed all its tries."""
        return self._failure is not None

    async def close(self) -> None:
        """Leave the bus."""
        await self.bus.leave(self)

    async def exchange[T](
        self,
        start: Callable[[], Attempt[T]],
        *,
        repeatable: bool = True,
        doubtful: bool = False,
    ) -> T:
        """Send what `start` builds for each attempt, and return the matched reply.

        A request that is not `repeatable` goes on the wire at most once, and one
        lost reply to it does not make the card count as down. A `doubtful` one
        gives way to an alert as in `ask`, and its misses are not among `silences`.
        """
        loop = asyncio.get_running_loop()
        known_failure, replies = self._failure, self.bus.replies
        is_alert = current_urgency() is Urgency.ALERT

        def verdict() -> LinkError | None:
            # What failed may be a command that this card ignores, and no alert needs.
            return self._failure if self._failed_an_alert or not is_alert else None

        def check() -> None:
            self._check_open()
            # Those who queued behind a failed exchange share its verdict.
            if (failure := verdict()) and failure is not known_failure:
                raise failure.with_traceback(None)

        if verdict() and (pause := self._retry_at - loop.time()) > 0:
            await asyncio.sleep(pause)
        try:
            return await self._try(
                start, check, repeatable=repeatable, doubtful=doubtful
            )
        except LinkError as error:
            unlucky = (
                not repeatable
                and not isinstance(error, ConnectError)
                and self._misses < self.attempts
            )
            if error is not self._failure and (self._failure or not unlucky):
                is_news = self._has_answered and not self._failure
                self._go_down(error, alert=is_alert)
                if replies == self.bus.replies:
                    self._suspect_link(at_once=is_news or is_alert)
            raise

    async def ask[T](
        self, start: Callable[[], Attempt[T]], patience: float
    ) -> T | None:
        """Try once a request that the card may not know. Silence is not an outage.

        An alert cuts the wait short, and the request is then sent again after it.
        """
        gives_way = current_urgency() is not Urgency.ALERT
        while True:
            flight = await self._fly(
                start, patience, self._check_open, gives_way=gives_way
            )
            if not flight.was_cut_short:
                return flight.reply

    async def send(self, frame: bytes, pause: float = 0.0) -> None:
        """Send a frame that gets no reply, and keep the bus quiet for `pause`."""
        attempt: Attempt[None] = Attempt(frame, None, extra_time=pause)
        await self.bus.fly(lambda: attempt, 0, self._check_open)

    def _check_open(self) -> None:
        if self not in self.bus.peers:
            raise ConnectError(f"the link to {self.bus.link.name} is closed")

    def _suspect_link(self, *, at_once: bool) -> None:
        """Have the link opened afresh, but not again and again for one dead card.

        An idle neighbour has had no chance to be silent, and no alert can wait for it.
        """
        if at_once or all(peer.is_down for peer in self.bus.peers):
            self.bus.seems_deaf = True

    def _go_down(self, error: LinkError, *, alert: bool) -> None:
        self.trace.record(type(error).__name__)
        self.outages += 1
        self._failure, self._failed_an_alert = error, alert
        self._backoff = min(self._backoff * 2 or _FIRST_BACKOFF, _LONGEST_BACKOFF)
        self._retry_at = asyncio.get_running_loop().time() + self._backoff

    async def _fly[T](
        self,
        start: Callable[[], Attempt[T]],
        patience: float,
        check: Callable[[], None],
        *,
        gives_way: bool = False,
    ) -> Flight[T]:
        def counted_start() -> Attempt[T]:
            attempt = start()
            self.unanswered += 1
            return attempt

        flight = await self.bus.fly(counted_start, patience, check, gives_way=gives_way)
        self.link_time += flight.seconds
        if flight.answered:
            self.unanswered -= 1
            self._has_answered = True
            self._failure, self._backoff, self._misses = None, 0.0, 0
        else:
            self.trace.record("connection lost" if flight.link_lost else "no reply")
        if flight.error:
            raise flight.error
        return flight

    async def _try[T](
        self,
        start: Callable[[], Attempt[T]],
        check: Callable[[], None],
        *,
        repeatable: bool,
        doubtful: bool,
    ) -> T:
        gives_way = doubtful and current_urgency() is not Urgency.ALERT
        tries_left = self.attempts if repeatable and not self._failure else 1
        spare_try = repeatable
        heard = False
        while True:
            flight = await self._fly(start, self.timeout, check, gives_way=gives_way)
            if flight.reply is not None:
                return flight.reply
            if flight.was_cut_short:
                continue
            heard |= flight.heard
            self.silences += not (flight.heard or flight.link_lost or doubtful)
            # A kept connection may have died unnoticed; finding that out costs no try.
            if flight.link_lost and spare_try:
                spare_try = False
                continue
            # Misses add up across callers, or each in a queue would take its own turns.
            self._misses += 1
            if (tries_left := tries_left - 1) <= 0 or self._misses >= self.attempts:
                break
        name = self.bus.link.name
        if heard:
            raise GarbledReplyError(
                f"{name} answered, but not as this controller would"
            )
        if flight.link_lost:
            raise NoReplyError(f"{name} closed the connection without an answer")
        raise NoReplyError(f"no answer on {name}")
