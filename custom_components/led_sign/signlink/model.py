"""Values that all card families share."""

import codecs
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field
from datetime import datetime, time
from enum import StrEnum, auto
import re

from .colors import Colors, Rgb, visible_color
from .effects import Effect
from .errors import InvalidInputError, check_range

MAX_PANEL_SIDE = 4096
ANY_ID_CODE = 0xFFFFFFFF
# Where a family has this address, every card on a bus answers to it.
EVERY_CARD = 0xFF

type Progress = Callable[[int, int], None]
"""Called with the bytes done and the bytes in all."""


def parse_mac(value: str) -> str:
    """Return a MAC address as twelve lower-case hex digits."""
    digits = re.sub(r"[\s:.-]", "", value).lower()
    if not re.fullmatch(r"[0-9a-f]{12}", digits):
        raise InvalidInputError("mac", f"'{value}' is not a MAC address")
    return digits


def parse_id_code(value: str) -> int:
    """Read a network ID code: eight hex digits, or four numbers with dots."""
    text = re.sub(r"^0x|\s", "", value.strip().lower())
    if re.fullmatch(r"[0-9a-f]{1,8}", text):
        return int(text, 16)
    if re.fullmatch(r"([0-9]{1,3}\.){3}[0-9]{1,3}", text):
        octets = [check_range("id_code", int(o), 0, 255) for o in text.split(".")]
        return int.from_bytes(bytes(octets))
    raise InvalidInputError(
        "id_code", f"'{value}' is neither like FFFFFFFF nor like 255.255.255.255"
    )


def parse_charset(value: str) -> str:
    """Return Python's name for a card font's code page. The first call reads disk."""
    try:
        name = codecs.lookup(value.strip()).name
        keeps_ascii = "Az 09~".encode(name) == b"Az 09~"
    except LookupError, ValueError:
        raise InvalidInputError("charset", f"'{value}' is not a code page") from None
    if not keeps_ascii or name.startswith(("utf", "iso2022", "unicode", "raw", "idna")):
        raise InvalidInputError(
            "charset",
            f"controller fonts use a code page such as latin-1 or gbk, not {value}",
        )
    return name


@dataclass(frozen=True, kw_only=True, slots=True)
class Connection:
    """Where a card is: a host, a serial device, or neither for a virtual one.

    A port, baud rate or address of None means the family's default.
    """

    family: str
    host: str | None = None
    port: int | None = None
    device: str | None = None
    baudrate: int | None = None
    address: int | None = None
    id_code: int = field(default=ANY_ID_CODE, repr=False)
    mac: str | None = None
    password: str = field(default="", repr=False)
    idle_release: float | None = None
    """Seconds after which an idle TCP connection is closed. None keeps it."""
    timeout: float = 1.0
    """Seconds that a card may take to answer, on top of the time on the wire."""
    attempts: int = 3


@dataclass(frozen=True, slots=True)
class Panel:
    """The LEDs that a card drives."""

    width: int
    height: int
    colors: Colors = Colors.RED
    charset: str = "ascii"
    shades: bool = False
    """Whether an LED has levels between off and on. The driver sets this."""

    def __post_init__(self) -> None:
        """Refuse a size that no card drives."""
        check_range("width", self.width, 1, MAX_PANEL_SIDE)
        check_range("height", self.height, 1, MAX_PANEL_SIDE)

    def visible(self, color: Rgb) -> Rgb:
        """Return the nearest colour that this panel has."""
        return visible_color(color, self.colors, shades=self.shades)


class Feature(StrEnum):
    """Something that not every card can do."""

    POWER = auto()
    POWER_SCHEDULE = auto()
    BRIGHTNESS_SCHEDULE = auto()
    CLIMATE = auto()
    VARIABLES = auto()
    ZONES = auto()
    TIMERS = auto()
    RELAY = auto()
    TEMPERATURE_OFFSET = auto()
    SCREENSHOT = auto()
    REVEALS_CONTENT_LOSS = auto()
    """`Status.content_lost` can be trusted after every power cut."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Capabilities:
    """What a card can do."""

    features: frozenset[Feature]
    effects: frozenset[Effect]
    max_regions: int
    max_brightness: int
    max_file_size: int
    drives: tuple[str, ...] = ()
    """The drives' names, the default first. Empty where a card has only one."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Identity:
    """What a card reveals about itself."""

    model: str
    firmware: str | None = None
    mac: str | None = None
    width: int | None = None
    height: int | None = None
    colors: Colors | None = None


class BrightnessMode(StrEnum):
    """What sets the brightness."""

    MANUAL = auto()
    AUTO = auto()
    SCHEDULE = auto()


@dataclass(frozen=True, kw_only=True, slots=True)
class Status:
    """One poll's readings. None means that the card does not tell."""

    power: bool | None = None
    brightness: int | None = None
    brightness_mode: BrightnessMode | None = None
    temperature: float | None = None
    humidity: int | None = None
    relay: bool | None = None
    temperature_offset: int | None = None
    clock: datetime | None = None
    """The card's own time, without a zone. None also when it is impossible."""
    program: int | None = None
    """The stored program that the card was told to play, if it tells."""
    on_own_playlist: bool | None = None
    """Whether that program is what the card starts with."""
    content_lost: bool = False
    """The card shows signs of a restart, or no longer shows the last scene."""


@dataclass(frozen=True, slots=True)
class PowerSchedule:
    """The daily times at which a card switches its screen."""

    on: time
    off: time


@dataclass(frozen=True, slots=True)
class StoredProgram:
    """A program on the card, by the number that `play_programs` takes."""

    number: int
    name: str | None = None
    ours: bool = field(default=False, compare=False)
    """Whether it was published with this driver's memory."""


@dataclass(frozen=True, slots=True)
class Fonts:
    """A card's own fonts, by sizes such as `5x8`. Text in them needs few bytes."""

    installed: tuple[str, ...]
    offered: tuple[str, ...]
    """What `install_offered_fonts` would add."""


@dataclass(frozen=True, slots=True)
class FileInfo:
    """A directory entry. The name has its folder, as in `P00/PLAYLIST.LY`."""

    name: str
    size: int
    modified: datetime | None = None
    drive: str | None = None
    is_folder: bool = False


@dataclass(frozen=True, slots=True)
class CardFile:
    """A whole file that is on a card, or is meant for one."""

    name: str
    data: bytes = field(repr=False)
    drive: str | None = None


type KeepCopy = Callable[[list[CardFile]], Awaitable[None]]
"""Saves the files that are about to be replaced. If it raises, nothing is written."""


@dataclass(frozen=True, slots=True)
class WriteReport:
    """The names of the files that a publish or a restore dealt with."""

    written: tuple[str, ...] = ()
    unchanged: tuple[str, ...] = ()
    removed: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    """Sentences on what may keep the files from playing."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Found:
    """A card that answered a discovery probe."""

    family: str
    host: str
    port: int
    mac: str | None = None
    name: str | None = None
