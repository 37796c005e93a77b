"""The card's variables, zones and stopwatches."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from time import monotonic

from ...errors import InvalidInputError
from ...scene import Align
from ...variables import TimerAction, Zone, ZoneKind
from ..binary import Reader
from ..codes import bits_color, font_size
from ..commands.base import SubCode
from ..commands.variables import AREA_SIZE, TIMER_BITS, ZONE_TYPES
from .live import Live
from .window_content import Handler

_ZONE_KINDS = {code: kind for kind, code in ZONE_TYPES.items()}
_ACTIONS = dict(enumerate(TimerAction, 1))


@dataclass(slots=True)
class Timer:
    """A stopwatch. `milliseconds` is where a countdown starts."""

    countdown: bool = False
    milliseconds: int = 0
    running: bool = False
    _elapsed: float = 0.0
    _since: float = 0.0

    @property
    def seconds(self) -> float:
        """Return what it reads now."""
        elapsed = self._elapsed + self.running * (monotonic() - self._since)
        return (
            max(0.0, self.milliseconds / 1000 - elapsed) if self.countdown else elapsed
        )

    def run(self, *, running: bool) -> None:
        """Start or pause."""
        now = monotonic()
        self._elapsed += self.running * (now - self._since)
        self.running, self._since = running, now


def _zone(request: Reader) -> tuple[Zone, int]:
    """Return a zone, and for a hint the bits of the zones that it serves."""
    kind, box = _ZONE_KINDS.get(request.unpack("Bx")[0]), request.box()
    first, last, stay, font, align = request.unpack(">BBHBB")
    hundredths, served = False, 0
    if kind is ZoneKind.HINT:
        served, first, last = first << 8 | last, 1, 1
    if kind is ZoneKind.TIMER:
        font, hundredths, first, last = first, bool(last), 1, 1
    if kind is None:
        raise request.error("holds an unknown kind of zone")
    try:
        look = font_size(font), bits_color(font >> 4), bool(font & 8)
        return Zone(
            box, kind, first, last, stay, *look, list(Align)[align % 3], hundredths
        ), served
    except InvalidInputError:
        raise request.error("names a variable that does not exist") from None


class Variables:
    """All three are in RAM unless they are saved."""

    def __init__(self, live: Live, wrote_flash: Callable[[], None]) -> None:
        """Start with nothing saved."""
        self.timer_bits: Sequence[int] = TIMER_BITS
        self._live = live
        self._wrote_flash = wrote_flash
        self._saved_values: dict[int, bytes] = {}
        self._saved_zones: dict[int, tuple[Zone, int]] = {}
        self._saved_timers: dict[int, tuple[bool, int]] = {}
        self.handlers: dict[int, Handler] = {
            SubCode.VARIABLES: self._set,
            SubCode.PLAY_WITH_VARIABLES: self._set_and_play,
            SubCode.ZONES: self._set_zones,
            SubCode.ZONES_WITH_VARIABLES: self._set_zones_and_values,
            SubCode.PUSH: self._push,
            SubCode.TIMER: self._control_timers,
        }
        self.boot()

    def boot(self) -> None:
        """Start from flash."""
        self.values = dict(self._saved_values)
        self._zones = dict(self._saved_zones)
        self.timers = {
            number: Timer(*kept) for number, kept in self._saved_timers.items()
        }

    @property
    def zones(self) -> dict[int, Zone]:
        """Return the zones by their numbers."""
        return {number: zone for number, (zone, _) in self._zones.items()}

    def shown_in(self, number: int) -> list[bytes]:
        """Return the values that take turns in a zone. A line feed starts a hint."""
        zone, served = self._zones[number]
        is_hint = zone.kind is ZoneKind.HINT
        sources = [z for n, z in self.zones.items() if served << 1 >> n & 1]
        return [
            value.partition(b"\n")[2 if is_hint else 0]
            for source in (sources if is_hint else [zone])
            for variable in range(source.first, source.last + 1)
            if (value := self.values.get(variable))
        ]

    def _set(self, request: Reader) -> None:
        self._read_table(request, request.byte())

    def _set_and_play(self, request: Reader) -> None:
        options, program = request.unpack(">BH")
        self._read_table(request, options >> 1)
        self._live.choose((program,), save=bool(options & 1))

    def _read_table(self, request: Reader, options: int) -> None:
        count = request.byte()
        given = [
            (request.byte(), request.take(size)) for size in request.take(count & 0x7F)
        ]
        if options & 2:
            self.values.clear()
        for number, value in given:
            self.values[number] = value if count & 0x80 else value[:AREA_SIZE]
            for covered in range(1, -(-len(self.values[number]) // AREA_SIZE)):
                self.values.pop(number + covered, None)
        self._save_values(options)

    def _save_values(self, options: int) -> None:
        if options & 1:
            self._saved_values = dict(self.values)
            self._wrote_flash()

    def _push(self, request: Reader) -> None:
        options, areas, size, first = request.take(4)
        value, step = request.take(size), (options >> 4) + 1
        run = list(range(first, first + areas))
        if options & 2:
            run.reverse()
        moved = [self.values.pop(number, None) for number in run]
        for number, old in zip(run[step:], moved, strict=False):
            if old is not None:
                self.values[number] = old
        self.values[min(run[:step], default=first)] = value
        self._save_values(options)

    def _set_zones(self, request: Reader) -> None:
        options, count = request.unpack("BB2x")
        self._zones = {number + 1: _zone(request) for number in range(count)}
        self._save_zones(options)

    def _set_zones_and_values(self, request: Reader) -> None:
        (options,) = request.unpack("4xB")
        given = {number: _zone(request) for number in request.counted()}
        self._zones = given if options & 0x10 else self._zones | given
        self._save_zones(options)
        self._set(request)

    def _save_zones(self, options: int) -> None:
        if options & 1:
            self._saved_zones = dict(self._zones)
            self._wrote_flash()

    def _control_timers(self, request: Reader) -> None:
        chosen, code, options, value = request.unpack(">3BI")
        action, start = _ACTIONS.get(code), bool(options & 2)
        for number in (
            n for n, bit in enumerate(self.timer_bits, 1) if chosen >> bit & 1
        ):
            timer = self.timers.setdefault(number, Timer())
            if action is TimerAction.SAVE:
                self._saved_timers[number] = timer.countdown, timer.milliseconds
                self._wrote_flash()
            elif action in {TimerAction.START, TimerAction.PAUSE}:
                timer.run(running=action is TimerAction.START)
            else:
                if action is TimerAction.INITIALIZE:
                    timer = Timer(bool(options & 1), value)
                else:
                    timer = Timer(
                        timer.countdown, value if options & 1 else timer.milliseconds
                    )
                timer.run(running=start)
                self.timers[number] = timer
