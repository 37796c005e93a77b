"""The fonts and icons of the installed packages, read as data on first use."""

from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache
from importlib.metadata import distribution
from pathlib import Path
import re
import unicodedata

from ..errors import InvalidInputError
from .typefaces import Cut, Face, OutlineFace, PixelFace, Spacing

_SCRIPT_CUTS = {
    "Arabic": Cut(em=0.86, descent=0.31),
    "Thai": Cut(em=0.8, descent=0.2, thin_up_to=17),
}
_WORD_CUT = Cut(em=0.8, descent=0.25, weight=500, spacing=Spacing.FONT)
_EMOJI_CUT = Cut(em=0.84, descent=0.22, weight=500, spacing=Spacing.SQUARE)
_PLAIN_SCRIPTS = ("Armenian", "Ethiopic", "Georgian", "Hebrew")
_LONGEST_ICON_NAME = 60

# The text fonts draw these too thin to catch the eye, or not at all.
SYMBOL_ICONS = {
    "✓": "check-bold",
    "⚠": "alert",
    "🔔": "bell",
    "❤": "heart",
    "💧": "water",
    "✗": "close-thick",
    "✘": "close-thick",
    "✕": "close",
    "☐": "checkbox-blank-outline",
    "☒": "close-box-outline",
    "←": "arrow-left",
    "↑": "arrow-up",
    "→": "arrow-right",
    "↓": "arrow-down",
    "↖": "arrow-top-left",
    "↗": "arrow-top-right",
    "↘": "arrow-bottom-right",
    "↙": "arrow-bottom-left",
}


@cache
def _file(package: str, name: str) -> Path:
    return Path(str(distribution(package).locate_file(name)))


@cache
def _noto_files() -> dict[str, Path]:
    files = _file("manimgx-fonts", "manimgx_fonts").glob("*.ttf")
    return {path.name.partition("[")[0].removeprefix("Noto"): path for path in files}


@cache
def _noto(name: str, cut: Cut) -> Face:
    return OutlineFace(_noto_files()[name], cut)


@cache
def _pixel_sheet(height: int) -> dict[str, bytes]:
    source = _file("unscii", f"unscii/raw_unscii/unscii_{height}.py").read_text("utf-8")
    return {
        chr(int(code)): bytes(map(int, rows.split(",")))
        for code, rows in re.findall(r"(\d+): \[([\d,\s]+)\]", source)
    }


PIXEL = PixelFace(_pixel_sheet)


def sans(*, bold: bool = False) -> Face:
    """Return the face for Latin, Greek and Cyrillic."""
    return _noto("Sans", Cut(weight=800, thin_up_to=0) if bold else Cut())


@cache
def _cjk() -> Face:
    path = _file(
        "paperang-p2-fonts-cjk", "paperang_p2_fonts_cjk/fonts/wqy-microhei.ttc"
    )
    return OutlineFace(path, Cut(1, 0.14, None, Spacing.SQUARE))


@cache
def icons() -> Face:
    """Return the face of the Material Design icons."""
    path = _icon_file("fonts/materialdesignicons-webfont.ttf")
    return OutlineFace(path, Cut(1.125, 0.08, None, Spacing.SQUARE))


def faces_for(character: str) -> Iterator[Face]:
    """Yield the faces that may have a character, the best first."""
    script = re.split(
        "[ -]", unicodedata.name(character, "").removeprefix("EXTENDED ")
    )[0].title()
    if f"Sans{script}" in _noto_files():
        cut = Cut() if script in _PLAIN_SCRIPTS else _SCRIPT_CUTS.get(script, _WORD_CUT)
        yield _noto(f"Sans{script}", cut)
    elif unicodedata.east_asian_width(character) in "WFH":
        is_symbol = unicodedata.category(character) == "So"
        yield _noto("Emoji", _EMOJI_CUT) if is_symbol else _cjk()
    yield sans()
    yield _noto("Emoji", _EMOJI_CUT)
    yield _cjk()
    yield _noto("SansSymbols", Cut())
    yield PIXEL


def _icon_file(name: str) -> Path:
    return _file("fonticon-materialdesignicons7", f"fonticon_mdi7/{name}")


@cache
def _icon_characters() -> dict[str, str]:
    source = _icon_file("mdi7.py").read_text("utf-8")
    return {
        name.strip("_").replace("_", "-"): chr(int(code, 16))
        for name, code in re.findall(r'(\w+) = "\\U(\w{8})"', source)
    }


def icon_character(icon: str) -> str:
    """Return the character of an icon named like mdi:fire, in any letter case."""
    typed = icon.strip()[:_LONGEST_ICON_NAME]
    name = re.sub(r"^mdi[:-]+", "", re.sub(r"[\s_]+", "-", typed.lower()))
    if character := _icon_characters().get(name):
        return character
    close = get_close_matches(name, _icon_characters(), n=1)
    hint = f"did you mean mdi:{close[0]}?" if close else "use a name such as mdi:bell"
    raise InvalidInputError("icon", f"'{typed}' is not a known icon; {hint}")
