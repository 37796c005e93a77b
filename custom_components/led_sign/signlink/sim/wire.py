"""The cards' end of one connection: faults, echo and pacing."""

import asyncio
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .card import Medium, Request, SimulatedCard
from .faults import Fault

_BITS_PER_BYTE = 10
_SPLIT_GAP = 0.001


@dataclass(slots=True)
class Line:
    """How a server's wire behaves."""

    baudrate: int | None = None
    """Paces bytes in both directions."""
    echo: bool = False
    """Sends back what it hears, as some RS-485 adapters do."""
    hang_up: bool = False
    """Closes the connection after each reply."""


class Wire:
    """Feeds a connection's bytes to the cards on it, and sends their replies."""

    def __init__(
        self,
        cards: Sequence[SimulatedCard],
        medium: Medium,
        line: Line,
        write: Callable[[bytes], None],
        disconnect: Callable[[], None] = lambda: None,
    ) -> None:
        """Give each card a parser of its own."""
        self._listeners = [(card, card.listen(medium)) for card in cards]
        self._medium = medium
        self._line = line
        self._write = write
        self._disconnect = disconnect
        self._loop = asyncio.get_running_loop()
        self._late: list[bytes] = []
        self._steps: deque[tuple[float, Callable[[], None]]] = deque()
        self._timer: asyncio.TimerHandle | None = None
        self._busy_until = 0.0

    def received(self, data: bytes) -> None:
        """Take bytes from the host."""
        if self._line.echo:
            self._write(data)
        self._after(self._travel(data), lambda: self._deliver(data))

    def close(self) -> None:
        """Drop whatever is still on its way."""
        self._steps.clear()
        if self._timer:
            self._timer.cancel()
            self._timer = None

    def _deliver(self, data: bytes) -> None:
        for card, parse in self._listeners:
            if card.powered:
                for request in parse(data):
                    self._handle(card, request)

    def _handle(self, card: SimulatedCard, request: Request) -> None:
        card.requests += 1
        card.bytes_received += len(request.frame)
        if self._loop.time() < card.busy_until:
            return
        while self._late:
            self._send(self._late.pop(0))
        fault = card.faults.next()
        if fault is Fault.POWER_CUT:
            card.power_cut()
        elif fault is not Fault.DROP_REQUEST:
            card.reply_after = card.deaf_after = 0.0
            reply = request.obey()
            if busy := card.reply_after + card.deaf_after:
                card.busy_until = self._loop.time() + busy
            if fault is Fault.DISCONNECT:
                self._after(0, self._disconnect)
            elif reply and fault is not Fault.DROP_REPLY:
                self._reply(reply, fault, card.faults.delay + card.reply_after)

    def _reply(self, reply: bytes, fault: Fault | None, delay: float) -> None:
        match fault:
            case Fault.LATE_REPLY:
                self._late.append(reply)
                return
            case Fault.DOUBLE_REPLY if self._medium == "udp":
                self._send(reply, delay)
                self._send(reply)
            case Fault.DOUBLE_REPLY:
                self._send(reply * 2, delay)
            case Fault.SPLIT_REPLY:
                middle = len(reply) // 2
                self._send(reply[:middle], delay)
                self._send(reply[middle:], _SPLIT_GAP)
            case Fault.CORRUPT_REPLY:
                self._send(self._corrupted(reply), delay)
            case _:
                self._send(reply, delay)
        if self._line.hang_up:
            self._after(0, self._disconnect)

    def _corrupted(self, reply: bytes) -> bytes:
        # UDP's own checksum keeps flipped bits out, so a datagram is cut short.
        if self._medium == "udp":
            return reply[:-1]
        damaged = bytearray(reply)
        damaged[-4] ^= 0x40
        return bytes(damaged)

    def _send(self, data: bytes, delay: float = 0.0) -> None:
        self._after(delay + self._travel(data), lambda: self._write(data))

    def _travel(self, data: bytes) -> float:
        baudrate = self._line.baudrate
        return len(data) * _BITS_PER_BYTE / baudrate if baudrate else 0.0

    def _after(self, seconds: float, step: Callable[[], None]) -> None:
        """Run a step so long after the steps before it: the wire is half duplex."""
        if not seconds and not self._steps:
            step()
            return
        self._busy_until = max(self._busy_until, self._loop.time()) + seconds
        self._steps.append((self._busy_until, step))
        self._arm()

    def _arm(self) -> None:
        if self._steps and not self._timer:
            self._timer = self._loop.call_at(self._steps[0][0], self._run_step)

    def _run_step(self) -> None:
        self._timer = None
        self._steps.popleft()[1]()
        self._arm()
