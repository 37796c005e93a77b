"""The card's answers about itself: version, clock, power, probe and settings."""

from datetime import datetime, time
import struct
from typing import Protocol

from ...model import PowerSchedule
from ...sim.quirks import Quirks
from ..binary import Reader, pack_date, pack_time
from ..commands.base import Code
from ..commands.card import HOURS
from ..commands.scan import BLOCK_SIZE
from ..commands.settings import BAUDRATES
from .window_content import Handler

_DONE = b"\1"


class CardState(Protocol):
    """The public attributes of the simulated card that these commands use."""

    address: int
    ascii_temperature: bool
    baudrate: int
    brightness: list[int]
    card_type: int
    clock: datetime
    deaf_after: float
    flash_writes: int
    humidity: int | None
    id_code: int
    old_firmware: bool
    power_schedule: PowerSchedule | None
    quirks: Quirks
    restarts: int
    scan_block: bytes
    screen_on: bool
    stays_off: bool
    temperature: float | None
    test_pattern: int | None

    def boot(self) -> None:
        """Start from flash."""


def _sixteenths(degrees: float) -> int:
    return (degrees < 0) << 15 | min(round(abs(degrees) * 16), 0x7FFF)


class Basics:
    """Reads and writes the card's public attributes."""

    def __init__(self, card: CardState) -> None:
        """Serve this card."""
        self._card = card
        self._network = bytes(
            (192, 168, 1, 222, 192, 168, 1, 1, 255, 255, 255, 0, 0x14, 0x50)
        )
        self.handlers: dict[int, Handler] = {
            Code.ECHO: Reader.rest,
            Code.VERSION: self._version,
            Code.LONG_VERSION: lambda _: struct.pack(
                "<B6xBB20x", 1, *[card.card_type] * 2
            ),
            Code.RESTART: self._restart,
            Code.RESTART_APPLICATION: self._restart,
            Code.CLOCK: self._clock,
            Code.POWER: self._power,
            Code.POWER_SCHEDULE: self._power_schedule,
            Code.BRIGHTNESS: self._brightness,
            Code.CLIMATE: self._climate,
            Code.TEST_PATTERN: self._test_pattern,
            Code.NETWORK: self._network_settings,
            Code.SERIAL: self._serial_settings,
            Code.SCAN_READ: lambda _: _DONE + card.scan_block,
            Code.SCAN_WRITE: self._write_scan,
        }

    def _version(self, _: Reader) -> bytes:
        application = (2, 3) if self._card.old_firmware else (8, 6)
        return bytes((1, self._card.card_type, 0x12, 4, 2, 0, 0, *application))

    def _restart(self, _: Reader) -> bytes | None:
        card = self._card
        card.restarts += 1
        card.boot()
        card.deaf_after = card.quirks.restart_seconds
        return None if card.quirks.restarts_without_reply else _DONE

    def _clock(self, request: Reader) -> bytes:
        if request.byte():
            now = self._card.clock
            day = bytes((now.year % 100,)) + pack_date(now.replace(year=2000))[1:]
            return (
                _DONE
                + (day + bytes((now.isoweekday() % 7,)) + pack_time(now.time()))[::-1]
            )
        fields = Reader(request.take(7)[::-1], "the time")
        day_set, _, moment = fields.date(), fields.byte(), fields.time()
        self._card.clock = datetime.combine(day_set, moment)
        return _DONE + bytes((moment.second, moment.minute))

    def _times(self) -> bytes:
        times = self._card.power_schedule or PowerSchedule(time(), time())
        return pack_time(times.on)[:2] + pack_time(times.off)[:2]

    def _power(self, request: Reader) -> bytes:
        if request.byte():
            return _DONE + bytes((self._card.screen_on,)) + self._times() + bytes(4)
        on = bool(request.byte())
        self._card.screen_on = on and not self._card.stays_off
        return bytes((0, on))

    def _power_schedule(self, request: Reader) -> bytes:
        if request.byte():
            return _DONE + self._times() + bytes(2)
        on, off = (Reader(request.take(2) + b"\0", "the time").time() for _ in range(2))
        self._card.power_schedule = None if on == off else PowerSchedule(on, off)
        return self._stored()

    def _brightness(self, request: Reader) -> bytes:
        if request.byte():
            return _DONE + bytes(self._card.brightness)
        self._card.brightness = list(request.take(HOURS))
        return self._stored() + bytes(self._card.brightness[:6])

    def _climate(self, request: Reader) -> bytes:
        """No source gives the reply without a probe; this one is empty fields."""
        asked, celsius, humidity = (
            request.byte(),
            self._card.temperature,
            self._card.humidity,
        )
        degrees = () if celsius is None else (celsius, celsius * 1.8 + 32)
        if self._card.ascii_temperature:
            fields = [b"%d" % value for value in degrees] or [b"", b""]
            percent = b"" if humidity is None else b"%d" % humidity
            return struct.pack("B4s4sx3sx", asked, *fields, percent)
        both = [_sixteenths(value) for value in degrees] or [0, 0]
        return struct.pack(">BHHxBx", asked, *both, humidity or 0)

    def _test_pattern(self, request: Reader) -> bytes:
        options, pattern = request.unpack("B6xB2x")
        self._card.test_pattern = pattern if options & 0x80 else None
        return _DONE

    def _network_settings(self, request: Reader) -> bytes:
        if request.byte():
            return _DONE + self._network + self._card.id_code.to_bytes(4)
        self._network, self._card.id_code = request.unpack(">14sI")
        return self._stored()

    def _serial_settings(self, request: Reader) -> bytes:
        card = self._card
        if request.byte():
            return _DONE + bytes((card.address, BAUDRATES.index(card.baudrate)))
        address, index = request.take(2)
        if index >= len(BAUDRATES):
            return b"\0"
        card.address, card.baudrate = address, BAUDRATES[index]
        return self._stored()

    def _write_scan(self, request: Reader) -> bytes:
        self._card.scan_block = request.take(BLOCK_SIZE)
        return self._stored()

    def _stored(self) -> bytes:
        self._card.flash_writes += 1
        return _DONE
