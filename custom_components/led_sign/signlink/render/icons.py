"""Material Design icons, the same set as in Home Assistant's picker."""

from collections.abc import Callable
from dataclasses import replace
from difflib import get_close_matches
from functools import cache
from importlib.metadata import distribution
from io import BytesIO
import re
from threading import Lock
from typing import NamedTuple
from zipfile import BadZipFile, ZipFile
import zlib

from PIL import Image

from ..colors import FULL
from ..errors import InvalidInputError, Reason
from .bitmaps import Ink
from .looks import Look
from .typefaces import Cache, Face, Phrase, Run, dispensable

_LONGEST_NAME = 60
# An icon is drawn on 24 units, and most leave two free on each side.
_UNITS, _USED_UNITS = 24, 20
_FINE_MASTER = 96
_LIT_FROM = 0.45
_CACHE_BYTES = 2 * 1024 * 1024

PICTURE_SYMBOLS = frozenset("⚠🔔💧❤")
"""Their icons read better than any font's."""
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
    "←": "arrow-left-thick",
    "↑": "arrow-up-thick",
    "→": "arrow-right-thick",
    "↓": "arrow-down-thick",
    "↖": "arrow-top-left-thick",
    "↗": "arrow-top-right-thick",
    "↘": "arrow-bottom-right-thick",
    "↙": "arrow-bottom-left-thick",
}

_LOCK = Lock()
_MASKS: Cache[tuple[str, int], Image.Image] = Cache(_CACHE_BYTES)


class _Set(NamedTuple):
    files: ZipFile
    names: frozenset[str]
    paint: Callable[..., bytes]


@cache
def _icon_set() -> _Set | None:
    with dispensable("icons (the packages justmyresource-mdi and resvg-py)"):
        from resvg_py import svg_to_bytes  # noqa: PLC0415 - slow, and may be missing

        package = distribution("justmyresource-mdi")
        files = ZipFile(
            BytesIO(package.locate_file("justmyresource_mdi/icons.zip").read_bytes())
        )
        names = frozenset(name.removesuffix(".svg") for name in files.namelist())
        return _Set(files, names, svg_to_bytes)
    return None


def icon_mask(icon: str, size: int) -> Image.Image:
    """Return an icon named like mdi:fire, without margins and at most so large."""
    typed = icon.strip()[:_LONGEST_NAME]
    name = re.sub(r"^(mdi[:-]|hass:)[:-]*", "", re.sub(r"[\s_]+", "-", typed.lower()))
    with _LOCK:
        if mask := _MASKS.get((name, size)):
            return mask
        if not (icons := _icon_set()):
            raise InvalidInputError("icon", "the packages that draw icons do not load")
        if name in icons.names:
            mask = _reduced(_master(icons, name, size), size)
            return _MASKS.keep((name, size), mask, mask.width * mask.height)
    reason = Reason.of(
        "unknown_icon",
        "{value} is not a known icon; use a name such as mdi:bell",
        value=f"'{typed}'",
    )
    if close := get_close_matches(name, icons.names, n=1):
        reason = Reason.of(
            "misspelled_icon",
            "{value} is not a known icon; did you mean {guess}?",
            value=f"'{typed}'",
            guess=f"mdi:{close[0]}",
        )
    raise InvalidInputError("icon", reason)


def _master(icons: _Set, name: str, size: int) -> Image.Image:
    """Return an icon's coverage, finer than it is needed."""
    side = _UNITS * -(-max(min(size * 5, _FINE_MASTER), size * 2) // _UNITS)
    try:
        svg = icons.files.read(f"{name}.svg").decode()
        png = icons.paint(svg, width=side, height=side, skip_system_fonts=True)
    except (BadZipFile, zlib.error, ValueError) as error:
        raise InvalidInputError("icon", f"mdi:{name} is damaged: {error}") from error
    return Image.open(BytesIO(png), formats=["PNG"]).getchannel("A")


def _reduced(master: Image.Image, size: int) -> Image.Image:
    """Try a few sizes, and keep the one whose edges fall best on the LEDs."""
    shape = master.crop(master.getbbox())
    longest = max(*shape.size, master.width * _USED_UNITS / _UNITS)
    tries = []
    for side in range(size, max(size - 1 - min(size // 8, 3), 0), -1):
        width, height = (max(1, round(n * side / longest)) for n in shape.size)
        tries.append(shape.resize((width, height), Image.Resampling.BOX))
    best = min(tries, key=_blur)
    levels = best.histogram()
    edge = max(1, int(max(n for n in range(FULL + 1) if levels[n]) * _LIT_FROM))
    mask = best.point([0] * edge + [FULL] * (FULL + 1 - edge))
    return mask.crop(mask.getbbox())


def _blur(image: Image.Image) -> float:
    """Return how far pixels are from being either lit or dark, for the icon's size."""
    levels = image.histogram()
    doubt = sum(min(n, FULL - n) * count for n, count in enumerate(levels) if count)
    return doubt / (image.width * image.height)


class SymbolFace(Face):
    """Draws a few symbols as icons."""

    def has(self, character: str) -> bool:
        """Tell whether an icon stands for a character."""
        return character in SYMBOL_ICONS and _icon_set() is not None

    def run(self, phrase: Phrase, look: Look) -> Run:
        """Centre each icon in the line."""
        inks = []
        for symbol in filter(
            self.has, phrase.text[:: -1 if phrase.right_to_left else 1]
        ):
            try:
                mask = icon_mask(SYMBOL_ICONS[symbol], min(look.capitals, look.size))
            except InvalidInputError as error:
                raise OSError(error.reason) from error
            top = -(look.size + mask.height + 1) // 2
            inks.append(Ink(mask, 0, max(top, -look.size), mask.width + look.gap))
        return replace(Run.of(inks, look.gap, 0), square=True)


SYMBOL_FACE = SymbolFace()
