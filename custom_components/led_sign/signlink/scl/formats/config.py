"""CONFIG.LY: the playlist that a card starts with, and its fonts."""

from dataclasses import dataclass
import re

from ...errors import FormatError, InvalidInputError, check_range
from .fonts import glyph_size
from .ini import Ini, counted_value, number, parts
from .limits import LAST_FOLDER, MIB

MAX_FONTS = 8
MAX_FONT_BYTES = 8 * MIB

_DEFAULT_START = 0x80
_FONT_PARTS = range(5, 8)


@dataclass(frozen=True, slots=True)
class FontEntry:
    """An installed font file."""

    file: str
    count: int
    width: int
    height: int
    starts: tuple[int, int] | None = None
    """For a two-byte font, the lowest first byte and the lowest second byte."""

    @property
    def size(self) -> int:
        """Return the bytes of its glyphs."""
        return self.count * glyph_size(self.width, self.height)

    def encode(self) -> str:
        """Return the value of its line."""
        mode = "C" if self.starts else "A"
        text = f"{self.file},{self.count},{mode},{self.width},{self.height}"
        return text + "".join(f",{start:02X}" for start in reversed(self.starts or ()))

    @classmethod
    def decode(cls, value: str, place: str) -> FontEntry:
        """Read the value of its line."""
        fields = parts(value)
        if len(fields) not in _FONT_PARTS or fields[2].upper() not in {"A", "C"}:
            raise FormatError(f"{place} is not file,count,A or C,width,height")
        file, count, mode, width, height, *written = fields
        starts = [_DEFAULT_START, _DEFAULT_START]
        for index, start in enumerate(written):
            if not re.fullmatch(r"(0[xX])?[0-9A-Fa-f]{1,2}", start):
                raise FormatError(f"{place} has a starting code that is not hex")
            starts[index] = int(start, 16)
        return cls(
            file,
            number(count, place),
            number(width, place),
            number(height, place),
            (starts[1], starts[0]) if mode.upper() == "C" else None,
        )


class Config:
    """A file that is edited in place, so that every other line stays as it is."""

    def __init__(self, data: bytes = b"") -> None:
        """Read a file, also one edited by hand, or start an empty one."""
        self._ini = Ini.decode(data) if data else Ini()

    def encode(self) -> bytes:
        """Return the file's bytes."""
        return self._ini.encode()

    @property
    def startup(self) -> int | None:
        """Return the folder that plays after power-up, if the file names one."""
        value = self._ini.values("Startup").get("program_index")
        if not value:
            return None
        if (index := number(value, "Program_Index in [Startup]")) > LAST_FOLDER:
            raise FormatError(f"Program_Index in [Startup] is over {LAST_FOLDER}")
        return index

    def set_startup(self, index: int) -> None:
        """Name the folder that plays after power-up."""
        check_range("programs", index, 0, LAST_FOLDER)
        if self._ini.values("Startup").get("program_index") != str(index):
            self._ini.section("Startup").set("Program_Index", index)

    @property
    def fonts(self) -> list[FontEntry]:
        """Return the fonts. Text names them by position, from 1."""
        values = self._ini.values("Font")
        count = number(values.get("fontcount") or "0", "FontCount in [Font]")
        if count > MAX_FONTS:
            raise FormatError(f"FontCount in [Font] is over {MAX_FONTS}")
        return [
            FontEntry.decode(
                counted_value(values, key, "FontCount", "Font"), f"{key} in [Font]"
            )
            for key in (f"Font{index}" for index in range(1, count + 1))
        ]

    def add_font(self, font: FontEntry) -> int:
        """Register a font unless it is there, and return its number."""
        fonts = self.fonts
        if font not in fonts:
            fonts.append(font)
            if len(fonts) > MAX_FONTS or sum(f.size for f in fonts) > MAX_FONT_BYTES:
                raise InvalidInputError(
                    "font",
                    f"a controller holds at most {MAX_FONTS} fonts and 8 MB of them",
                )
            section = self._ini.section("Font")
            section.set("FontCount", len(fonts))
            section.set(f"Font{len(fonts)}", font.encode())
        return fonts.index(font) + 1


def startup_folder(data: bytes | None) -> int:
    """Return the folder that a card with this file, sound or not, starts with."""
    try:
        return Config(data or b"").startup or 0
    except FormatError:
        return 0
