"""One request and the wait for its reply."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass

from ..errors import SignError


@dataclass(frozen=True, slots=True)
class Attempt[T]:
    """One sending of a request."""

    frame: bytes
    match: Callable[[bytes], T | None] | None
    """Fed all that arrives; returns the reply once it is whole. None awaits none."""
    reply_size: int = 32
    extra_time: float = 0.0
    """Seconds that the card needs for this command beyond the usual."""


class Flight[T]:
    """An attempt on the wire. It ends by itself, whether anyone still waits or not."""

    def __init__(
        self, attempt: Attempt[T], seconds: float, *, echoes: bool | None
    ) -> None:
        """Start the clock. `echoes` is None until the link has shown which it does."""
        loop = asyncio.get_running_loop()
        self.reply: T | None = None
        self.error: SignError | None = None
        self.echoed = False
        self.heard = False
        self.link_lost = False
        self.was_cut_short = False
        self.landed = asyncio.Event()
        self.on_landing: Callable[[], None] | None = None
        self.seconds = 0.0
        """How long it took, once it has landed."""
        self._clock = loop.time
        self._started = loop.time()
        self._attempt = attempt
        self._held: bytes | None = None if echoes is False else b""
        self._echo_is_certain = bool(echoes)
        self._timer = loop.call_later(seconds, self._land)
        self._early_timer: asyncio.TimerHandle | None = None

    @property
    def answered(self) -> bool:
        """Return whether the card replied, be it with a refusal."""
        return self.reply is not None or self.error is not None

    def received(self, data: bytes) -> None:
        """Pass bytes to the matcher, less an adapter's echo of the request."""
        if self.landed.is_set() or self._attempt.match is None:
            return
        if not (data := self._without_echo(data)):
            return
        self.heard = True
        try:
            self.reply = self._attempt.match(data)
        except SignError as error:
            self.error = error
        if self.answered:
            self._land()

    def cut_short(self, seconds: float) -> None:
        """End the flight so long after its start, unless a reply is arriving."""

        def give_up() -> None:
            if not self.heard and not self.landed.is_set():
                self.was_cut_short = True
                self._land()

        if self.landed.is_set() or self._early_timer:
            return
        if self._started + seconds < self._timer.when():
            loop = asyncio.get_running_loop()
            self._early_timer = loop.call_at(self._started + seconds, give_up)

    def lost(self) -> None:
        """End the flight, since no reply can come."""
        if not self.landed.is_set():
            self.link_lost = True
            self._land()

    def _without_echo(self, data: bytes) -> bytes:
        if self._held is None:
            return data
        frame, data = self._attempt.frame, self._held + data
        before, echo, after = data.partition(frame)
        if echo:
            self.echoed, self._held = True, None
            return before + after
        # Hold back an ending that may be the start of the echo.
        start = data.find(frame[0], max(0, len(data) - len(frame)))
        while start >= 0 and not frame.startswith(data[start:]):
            start = data.find(frame[0], start + 1)
        if start == 0 or (start > 0 and self._echo_is_certain):
            self._held = data[start:]
            return data[:start]
        self._held = b""
        return data

    def _land(self) -> None:
        self._timer.cancel()
        if self._early_timer:
            self._early_timer.cancel()
            self._early_timer = None
        self.seconds = self._clock() - self._started
        self.landed.set()
        if self.on_landing:
            self.on_landing()
