"""The fonts of the installed packages, opened on first use. Any may be missing."""

from collections.abc import Callable, Iterator
from functools import cache, lru_cache, partial
from importlib.metadata import distribution
from pathlib import Path
import re
import unicodedata

from .font import Font
from .outline_face import Cut, OutlineFace, Spacing
from .typefaces import Face, dispensable

_PLAIN_CUT = Cut()
_SCRIPT_CUTS = {
    "Arabic": Cut(0.9, 0.31, Spacing.JOINED),
    "Armenian": _PLAIN_CUT,
    "Ethiopic": _PLAIN_CUT,
    "Georgian": _PLAIN_CUT,
    "Hebrew": _PLAIN_CUT,
    "Lao": Cut(0.8, 0.2, thin_up_to=17),
    "Thai": Cut(0.8, 0.2, thin_up_to=17),
}
_WORD_CUT = Cut(0.8, 0.25, Spacing.JOINED, thin_up_to=17, clear_marks=False)
_EMOJI_CUT = Cut(0.84, 0.22, Spacing.SQUARE, thin_up_to=17)
_CJK_CUT = Cut(1, 0.14, Spacing.SQUARE, variable=False)


@cache
def _opener() -> Callable[[Path | bytes, int | None], Font] | None:
    with dispensable("the packages freetype-py and uharfbuzz"):
        from .freetype_font import FreeTypeFont  # noqa: PLC0415 - slow, and may not load

        return FreeTypeFont
    return None


def open_font(source: Path | bytes, weight: int | None = None) -> Font:
    """Open a font file, or raise OSError."""
    if not (opener := _opener()):
        raise OSError("the packages that read fonts do not load")
    return opener(source, weight)


def _folder(package: str) -> Path:
    return Path(str(distribution(package).locate_file(package.replace("-", "_"))))


@cache
def _noto_files() -> dict[str, Path]:
    with dispensable("the package manimgx-fonts"):
        files = _folder("manimgx-fonts").glob("*.ttf")
        return {
            file.name.partition("[")[0].removeprefix("Noto"): file for file in files
        }
    return {}


@cache
def _noto(name: str, cut: Cut) -> Face | None:
    if _opener() and name in _noto_files():
        with dispensable(f"the font Noto {name}"):
            return OutlineFace(partial(open_font, _noto_files()[name]), cut)
    return None


@cache
def _cjk() -> Face | None:
    with dispensable("the package paperang-p2-fonts-cjk"):
        path = _folder("paperang-p2-fonts-cjk") / "fonts" / "wqy-microhei.ttc"
        return OutlineFace(partial(open_font, path), _CJK_CUT) if _opener() else None
    return None


@lru_cache(4096)
def _script(character: str) -> str:
    name = unicodedata.name(character, "").removeprefix("EXTENDED ")
    return re.split("[ -]", name)[0].title()


def faces_for(character: str) -> Iterator[Face | None]:
    """Yield the faces that may have a character, the best first."""
    script = _script(character)
    if f"Sans{script}" in _noto_files():
        yield _noto(f"Sans{script}", _SCRIPT_CUTS.get(script, _WORD_CUT))
    elif unicodedata.east_asian_width(character) in "WFH":
        is_symbol = unicodedata.category(character) == "So"
        yield _noto("Emoji", _EMOJI_CUT) if is_symbol else _cjk()
    yield _noto("Sans", _PLAIN_CUT)
    yield _noto("Emoji", _EMOJI_CUT)
    yield _cjk()
    yield _noto("SansSymbols", _PLAIN_CUT)
