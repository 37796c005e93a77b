"""How the two controllers differ, and where they keep things."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from ..colors import Colors
from ..effects import Effect
from ..errors import InvalidInputError, check_range
from ..model import Capabilities, Feature
from .formats import limits
from .formats.xmp import Encoding

MIB, BUFFER_SIZE, LAST_FOLDER = limits.MIB, limits.BUFFER_SIZE, limits.LAST_FOLDER
FLASH_BYTES_PER_SECOND = BUFFER_SIZE / 90
"""The slowest that any source allows for a save while the card plays."""
MAX_BRIGHTNESS = 30
AUTO_BRIGHTNESS = 31
DEFAULT_ADDRESS = 100
PLAYLIST = "PLAYLIST.LY"
CONFIG = "CONFIG.LY"


class Drive(IntEnum):
    """A drive, by its number on the wire."""

    FLASH = 0
    SD = 1
    RAM = 2

    @property
    def label(self) -> str:
        """Return the name that users know."""
        return self.name.lower()

    @property
    def letter(self) -> str:
        """Return the name that playlists use."""
        return "ABC"[self]


class Slot(NamedTuple):
    """A playlist's place: a drive's number and one of its Pxx folders."""

    drive: int
    number: int

    @property
    def folder(self) -> str:
        """Return the folder's name."""
        return f"P{self.number:02}"

    @property
    def playlist(self) -> str:
        """Return the playlist's name."""
        return f"{self.folder}/{PLAYLIST}"


# A card that finds no playlist falls back to a root or a P00, never to this one.
SCENE_SLOT = Slot(Drive.RAM, LAST_FOLDER)
PUBLISHED_FOLDER = 98
"""Where the published programs play together, unless the owner uses it."""


@dataclass(frozen=True, kw_only=True, slots=True)
class Magic:
    """The bytes that open a request and its reply."""

    request: bytes
    reply: bytes


@dataclass(frozen=True, kw_only=True, slots=True)
class Controller:
    """One of the two kinds of card."""

    name: str
    title: str
    udp: Magic
    serial: Magic
    discovery: Magic
    storage: Drive
    right_edge: int
    """A panel hangs from this column, so its left edge is this less its width."""
    encodings: Mapping[Colors, Encoding]
    effects: Mapping[Effect, int]
    max_areas: int
    area_sizes: tuple[int, int, int, int]
    """The largest picture file in a program of one, two, three and four areas."""
    smallest_of_four_size: int
    timer_digits: int
    newline: str
    saved_per_second: int
    """On the RAM drive."""
    first_word_seconds: float
    """The time on the wire after which an alert should show its first word."""
    is_scl2008: bool

    @property
    def drives(self) -> tuple[Drive, Drive]:
        """Return its drives, the default first."""
        return self.storage, Drive.RAM

    @property
    def capabilities(self) -> Capabilities:
        """Return what it can do."""
        return Capabilities(
            features=_FEATURES,
            effects=frozenset(self.effects),
            max_regions=self.max_areas,
            max_brightness=MAX_BRIGHTNESS,
            max_file_size=BUFFER_SIZE,
            drives=tuple(drive.label for drive in self.drives),
        )

    def drive(self, name: str | None) -> Drive:
        """Read a drive's name or letter. None is the default drive."""
        wanted = (name or "").strip().rstrip(":\\/").upper()
        for drive in self.drives:
            if wanted in {"", drive.name, drive.letter}:
                return drive
        choices = " and ".join(f"{d.label} ({d.letter})" for d in self.drives)
        raise InvalidInputError("drive", f"{self.title} has {choices}, not '{name}'")

    def max_picture_file(self, areas: int, *, smallest: bool = False) -> int:
        """Return the bytes that the card reads ahead for one of so many areas."""
        check_range("regions", areas, 1, len(self.area_sizes))
        if smallest and areas == len(self.area_sizes):
            return self.smallest_of_four_size
        return self.area_sizes[areas - 1]


_FEATURES = frozenset(
    {
        Feature.POWER,
        Feature.POWER_SCHEDULE,
        Feature.CLIMATE,
        Feature.RELAY,
        Feature.TEMPERATURE_OFFSET,
        Feature.REVEALS_CONTENT_LOSS,
    }
)
DIRECTLY, MOVE_UP, MOVE_LEFT, MOVE_DOWN, MOVE_RIGHT, FLASH = 1, 2, 3, 8, 9, 15
_SHARED_EFFECTS = {
    Effect.RANDOM: 0,
    Effect.DRAW: DIRECTLY,
    Effect.MOVE_UP: MOVE_UP,
    Effect.SCROLL_UP: MOVE_UP,
    Effect.CONTINUOUS_SCROLL_UP: MOVE_UP,
    Effect.MOVE_LEFT: MOVE_LEFT,
    Effect.SCROLL_LEFT: MOVE_LEFT,
    Effect.CONTINUOUS_SCROLL_LEFT: MOVE_LEFT,
    Effect.DISSOLVE: 4,
    Effect.OPEN_FROM_CENTER_HORIZONTAL: 7,
    Effect.MOVE_DOWN: MOVE_DOWN,
    Effect.SCROLL_DOWN: MOVE_DOWN,
    Effect.CONTINUOUS_SCROLL_DOWN: MOVE_DOWN,
    Effect.MOVE_RIGHT: MOVE_RIGHT,
    Effect.SCROLL_RIGHT: MOVE_RIGHT,
    Effect.CONTINUOUS_SCROLL_RIGHT: MOVE_RIGHT,
    Effect.SHUTTER_HORIZONTAL: 12,
    Effect.SHUTTER_VERTICAL: 13,
    Effect.FLICKER: FLASH,
}
LAST_AGREED_EFFECT = 4
"""Above this, the two sources number an SCL2008's effects differently."""
GAPLESS_EFFECTS = {7: 5, MOVE_DOWN: 6, MOVE_RIGHT: 7, 12: 8, 13: 9, FLASH: 10}
"""A later library's number for each of those in the manual."""

SCL2008_CONTROLLER = Controller(
    name="scl2008",
    title="SCL2008",
    udp=Magic(request=b"TCLY", reply=b"tClY"),
    serial=Magic(request=b"\x1b&LyTeC", reply=b"\x1b&lYtEC"),
    discovery=Magic(request=b"LYTecSCL", reply=b"lytECscl"),
    storage=Drive.FLASH,
    right_edge=4096,
    encodings={Colors.RED: Encoding.TWO_BIT, Colors.RED_GREEN: Encoding.TWO_BIT},
    effects=_SHARED_EFFECTS,
    max_areas=3,
    area_sizes=(2 * MIB, 2 * MIB, MIB, MIB),
    smallest_of_four_size=MIB,
    timer_digits=24,
    newline="\n",
    saved_per_second=64 * 1024,
    first_word_seconds=0.9,
    is_scl2008=True,
)
SUPERCOMM_CONTROLLER = Controller(
    name="supercomm",
    title="SuperComm",
    udp=Magic(request=b"LYTC", reply=b"LyTc"),
    serial=Magic(request=b"\x1b&LyTec", reply=b"\x1b&lYtEc"),
    discovery=Magic(request=b"SupLYTec", reply=b"sUPlytEC"),
    storage=Drive.SD,
    right_edge=960,
    encodings={
        Colors.RED: Encoding.RED_GREEN,
        Colors.RED_GREEN: Encoding.RED_GREEN,
        Colors.RGB: Encoding.RGB565,
    },
    effects={
        **_SHARED_EFFECTS,
        Effect.OPEN_FROM_BOTTOM: 5,
        Effect.OPEN_FROM_RIGHT: 6,
        Effect.OPEN_FROM_TOP: 10,
        Effect.OPEN_FROM_LEFT: 11,
        Effect.FAN: 14,
        Effect.DIAMOND_OUT: 15,  # The manual gives 15 for this and for flicker.
    },
    max_areas=4,
    area_sizes=(2 * MIB, MIB, MIB, MIB),
    smallest_of_four_size=MIB // 2,
    timer_digits=20,
    newline="\r\n",
    saved_per_second=100 * 1024,
    first_word_seconds=2.3,
    is_scl2008=False,
)
