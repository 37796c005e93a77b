"""The blocks in which a card reports its state and its settings."""

import codecs
from dataclasses import dataclass, field
from datetime import datetime, time
from enum import IntEnum
from ipaddress import IPv4Address
from itertools import batched
import re
import struct
from typing import Any

from ...errors import FormatError
from ...model import PowerSchedule
from ...programs import FIRST_YEAR, LAST_YEAR
from ..controllers import AUTO_BRIGHTNESS, Magic, Slot
from .fat import possible_moment

PLAY_INFO_SIZE = 7
RUN_TIME_SIZE = 512
SETTINGS_SIZE = 256

RUN_TIME = struct.Struct("<16x4s4s6xHH4xH2xHhH4xBB16x7HH2x192s98xH14xHHH112x")
LED = struct.Struct("<4xB7x4B72xh2xHH158xH")
LED_VALID = 0xAA55
NETWORK = struct.Struct("<16s4sx4sx4sxB224x")
MAC = struct.Struct("<6s242x8s")
DISCOVERY = struct.Struct("<8sI6s2x256s256s")
DISCOVERY_PADDING = bytes(12)

# What a DS18B20 measures. It reads 85 until its first conversion.
_TEMPERATURES = range(-55, 126)
_UNCONVERTED = 85
_HUMIDITIES = range(1, 101)
_SERIAL_VALUE = struct.Struct("8s")
_VALUES_PER_PORT = 8
_GBK = codecs.lookup("gbk")  # Now, since the first look-up reads the disk.


class PowerMode(IntEnum):
    """What switches the screen."""

    OFF = 0
    ON = 1
    TIMED = 2


def _unpack(layout: struct.Struct, data: bytes, what: str) -> tuple[Any, ...]:
    if len(data) != layout.size:
        raise FormatError(f"the {what} has {len(data)} bytes, not {layout.size}")
    return layout.unpack(data)


def _text(data: bytes) -> str:
    """Read up to the first byte that is zero or erased flash."""
    text = _GBK.decode(re.split(rb"[\0\xff]", data)[0], "replace")[0]
    return "".join(filter(str.isprintable, text)).strip()


@dataclass(frozen=True, slots=True)
class PlayInfo:
    """What plays now. All numbers count from 0."""

    slot: Slot
    program: int
    items: tuple[int, ...]

    @classmethod
    def decode(cls, data: bytes) -> PlayInfo:
        """Read the seven bytes."""
        layout = struct.Struct(f"{PLAY_INFO_SIZE}B")
        drive, number, program, *items = _unpack(layout, data, "play info")
        return cls(Slot(drive, number), program, tuple(items))


@dataclass(frozen=True, kw_only=True, slots=True)
class RunTime:
    """The card's state. A value outside its documented range is None."""

    firmware: str | None
    fpga: str
    program_count: int
    program: int
    sd_ready: bool
    humidity: int | None
    temperature: int | None
    power: bool
    slot: Slot
    clock: datetime | None
    brightness: int | None
    power_mode: PowerMode | None
    first_switch: bool
    """The header's SW1. The output that `set_relay` drives is taken to be SW2."""
    relay: bool
    fonts_loaded: int
    serial_values: tuple[tuple[bytes, ...], ...] = field(repr=False)
    """For each of three serial ports, the eight values that a TMC file can show."""

    @classmethod
    def decode(cls, data: bytes) -> RunTime:
        """Read the 512 bytes."""
        fields = _unpack(RUN_TIME, data, "run-time block")
        firmware, fpga, count, program, sd_ready, humidity, degrees, power = fields[:8]
        number, drive, second, minute, hour, day, month, _, year = fields[8:17]
        brightness, received, mode, first_switch, relay, fonts = fields[17:]
        values = (value for (value,) in _SERIAL_VALUE.iter_unpack(received))
        year += FIRST_YEAR
        clock = possible_moment(year, month, day, hour, minute, second)
        measured = degrees in _TEMPERATURES and degrees != _UNCONVERTED
        return cls(
            firmware=_version(firmware),
            fpga=_text(fpga),
            program_count=count,
            program=program,
            sd_ready=bool(sd_ready),
            humidity=humidity if humidity in _HUMIDITIES else None,
            temperature=degrees if measured else None,
            power=bool(power),
            slot=Slot(drive, number),
            clock=clock if year <= LAST_YEAR else None,
            brightness=brightness if brightness <= AUTO_BRIGHTNESS else None,
            power_mode=PowerMode(mode) if mode in PowerMode else None,
            first_switch=bool(first_switch),
            relay=bool(relay),
            fonts_loaded=fonts,
            serial_values=tuple(batched(values, _VALUES_PER_PORT, strict=True)),
        )


def _version(data: bytes) -> str | None:
    if re.fullmatch(rb"[DTF][0-9]{3}|[34]\...", data, re.DOTALL):
        return _text(data)
    return "{}.{}.{}".format(*struct.unpack("<BBH", data)) if any(data) else None


@dataclass(frozen=True, kw_only=True, slots=True)
class LedSettings:
    """An SCL2008's panel settings."""

    brightness: int
    power_schedule: PowerSchedule | None
    temperature_offset: int
    width: int
    height: int

    @classmethod
    def decode(cls, data: bytes) -> LedSettings | None:
        """Read the 256 bytes, or return None if they were never set."""
        fields = _unpack(LED, data, "LED block")
        brightness, on_minute, on_hour, off_minute, off_hour = fields[:5]
        offset, width, height, mark = fields[5:]
        if mark != LED_VALID:
            return None
        try:
            times = PowerSchedule(time(on_hour, on_minute), time(off_hour, off_minute))
        except ValueError:
            times = None
        return cls(
            brightness=brightness,
            power_schedule=times,
            temperature_offset=offset,
            width=width,
            height=height,
        )


@dataclass(frozen=True, slots=True)
class NetworkSettings:
    """The network block, less its access rules and their password hashes."""

    name: str
    ip: str
    mask: str
    gateway: str
    address: int

    @classmethod
    def decode(cls, data: bytes) -> NetworkSettings:
        """Read the 256 bytes."""
        name, *addresses, address = _unpack(NETWORK, data, "network block")
        ip, mask, gateway = (str(IPv4Address(packed)) for packed in addresses)
        return cls(_text(name), ip, mask, gateway, address)


def _mac(data: bytes) -> str | None:
    return data.hex() if data.strip(b"\0") and data.strip(b"\xff") else None


def decode_mac(data: bytes) -> str | None:
    """Return the address in a MAC block, if one was set."""
    return _mac(_unpack(MAC, data[:SETTINGS_SIZE], "MAC block")[0])


def decode_discovery(data: bytes, magic: Magic) -> tuple[str | None, NetworkSettings]:
    """Return the MAC address and the settings in an answer to the discovery probe."""
    opening, _, mac, _, network = _unpack(DISCOVERY, data, "discovery answer")
    if opening != magic.reply:
        raise FormatError("the discovery answer is another kind of controller's")
    return _mac(mac), NetworkSettings.decode(network)
