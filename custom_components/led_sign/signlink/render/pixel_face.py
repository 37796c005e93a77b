"""Our own face. It needs no package, so it can always draw an alert's words."""

from functools import cache, lru_cache
from pathlib import Path
import re
from typing import NamedTuple
import unicodedata

from PIL import Image

from ..colors import FULL
from .bitmaps import Ink, squeezed
from .looks import Look, Width
from .segments import mirrored
from .strokes import LIT, Rows, spread, stroke
from .typefaces import Cache, Face, Phrase, Run

# Read now, so that a disk that fails later takes no words with it.
_SHEET = Path(__file__).with_suffix(".txt").read_text("utf-8")
_MARK_ROWS, _BASELINE = 2, 6
_DOTLESS = {"i": "ı", "і": "ı", "j": "ȷ"}  # noqa: RUF001 - the second is Cyrillic
# Vietnamese marks, which need more rows than the face has to spare.
_CRAMPED_MARKS = frozenset("\u0309\u031b\u0323")
_LATVIAN, _CEDILLA, _COMMA_BELOW = "GKLNRklnr", "\u0327", "\u0326"
_STRETCH = {Width.NARROW: 4 / 3, Width.MEDIUM: 5 / 3, Width.WIDE: 2}
_SQUARE_PEN_FROM = 11
_CACHE_BYTES = 2 * 1024 * 1024


@cache
def _parts() -> dict[str, dict[str, Rows]]:
    """Return each part of the sheet, with its glyphs by character."""
    parts: dict[str, dict[str, Rows]] = {}
    pieces = re.split(r"(?m)^== (.*)$", re.sub(r"(?m)^;;.*$", "", _SHEET))
    for title, body in zip(pieces[1::2], pieces[2::2], strict=True):
        parts[title] = {
            character: column[1:]
            for block in re.split(r"\n\n+", body.strip())
            for column in zip(*map(str.split, block.splitlines()), strict=True)
            for character in column[0].removeprefix("◌")
        }
    return parts


class _Recipe(NamedTuple):
    base: str
    marks: str


@lru_cache(4096)
def _recipe(character: str) -> _Recipe | None:
    if character in _parts()["plain"]:
        return _Recipe(character, "")
    parts = unicodedata.normalize("NFD", character)
    base, marks = parts[0], parts[1:]
    if base in _LATVIAN and marks == _CEDILLA:
        marks = _COMMA_BELOW
    if base in _parts()["plain"] and all(mark in _parts()["marks"] for mark in marks):
        return _Recipe(base, marks)
    return None


def reads_well(character: str) -> bool:
    """Tell whether the face has a character with all of its marks clear."""
    recipe = _recipe(character)
    return bool(recipe and not recipe.marks[1:] and recipe.marks not in _CRAMPED_MARKS)


def descends(character: str) -> bool:
    """Tell whether a character goes below the baseline."""
    if not (recipe := _recipe(character)):
        return True
    parts = [_parts()["plain"][recipe.base], *map(_parts()["marks"].get, recipe.marks)]
    return any(rows and LIT in rows[-1] for rows in parts)


def _shortened(base: str, rows: Rows) -> Rows:
    """Return a letter with its first two rows free for a mark."""
    if short := _parts()["short"].get(base):
        return short
    width = len(rows[0])
    data = bytes(FULL * (led == LIT) for row in rows[:-1] for led in row)
    image = squeezed(Image.frombytes("L", (width, len(rows) - 1), data), 5)
    leds = "".join(LIT if level else "." for level in image.tobytes())
    return [*["." * width] * _MARK_ROWS, *re.findall("." * width, leds), rows[-1]]


class _Pen:
    """The measures of one look."""

    def __init__(self, look: Look) -> None:
        thick = max(2, (look.size + 4) // 8)
        self.across = thick if look.width >= Width.BOLD else thick // 2
        self.down = self.across if look.capitals >= _SQUARE_PEN_FROM else 1
        self.stretch = _STRETCH.get(look.width, 1) * max(1, look.size / 16)
        self.top = -look.capitals
        span = look.capitals - self.down
        self.ys = [(row * span + 2) // _BASELINE for row in range(_BASELINE + 1)]
        self.ys.append(span + max(look.descent, 1))

    def letter(self, rows: Rows) -> Ink:
        xs = spread(rows, self.stretch, self.across)
        image = stroke(rows, xs, self.ys, (self.across, self.down))
        return Ink.cropped(image, 0, self.top, image.width)

    def mark(self, rows: Rows, headroom: int) -> Ink:
        """Draw a mark. One above is flattened, to leave a dark row under it."""
        if LIT in rows[-1]:
            return self.letter(rows)
        room = max(
            (headroom or self.ys[_MARK_ROWS]) - max(1, self.down // 2), _MARK_ROWS
        )
        down = room // 2 if LIT in rows[1] else min(self.down, room)
        xs = spread(rows, self.stretch, self.across)
        image = stroke(rows[:_MARK_ROWS], xs, (0, room - down), (self.across, down))
        return Ink.cropped(image, 0, self.top - headroom, image.width)


def _draw(character: str, look: Look) -> Ink:
    base, marks = _recipe(character) or _Recipe("?", "")
    parts, pen = _parts(), _Pen(look)
    above = [mark for mark in marks if LIT not in parts["marks"][mark][-1]]
    base = _DOTLESS.get(base, base) if above else base
    rows, headroom = parts["plain"][base], 0
    if look.width is Width.TIGHT:
        rows = parts["tight"].get(base, rows)
    if above and LIT in "".join(rows[:_MARK_ROWS]):
        headroom = look.headroom
        rows = rows if headroom else _shortened(base, rows)
    ink = pen.letter(rows)
    forms = parts["marks"] | ({} if len(rows[0]) % 2 else parts["even marks"])
    for side in above, [mark for mark in marks if mark not in above]:
        # There is no room to stack marks, so they stand side by side.
        drawn = [pen.mark(forms[mark], headroom) for mark in side]
        x = (ink.advance - sum(mark.advance + 1 for mark in drawn) + 2) // 2
        for mark in drawn:
            ink = ink.overlaid(Ink(mark.image, x + mark.left, mark.top, 0))
            x += mark.advance + 1
    return ink.within(look.size - look.descent, look.descent)


class PixelFace(Face):
    """The glyphs of pixel_face.txt."""

    def __init__(self) -> None:
        """Draw nothing yet."""
        self._inks: Cache[tuple[str, Look], Ink] = Cache(_CACHE_BYTES)

    def has(self, character: str) -> bool:
        """Tell whether a character is on the sheet, or its parts are."""
        return _recipe(character) is not None

    def run(self, phrase: Phrase, look: Look) -> Run:
        """Set each character by itself. A mark that stands alone is left out."""
        if not look.in_pixel_face:
            look = look._replace(outlines_from=look.size + 1)
        text = mirrored(phrase.text[::-1]) if phrase.right_to_left else phrase.text
        inks = [self._ink(each, look) for each in text if self.has(each)]
        return Run.of(inks, look.gap, look.descent)

    def _ink(self, character: str, look: Look) -> Ink:
        if ink := self._inks.get((character, look)):
            return ink
        # Digits share one width, so that a changing value keeps its place and size.
        alike = "0123456789" if character.isdecimal() else character
        inks = {each: _draw(each, look) for each in alike}
        width = max(ink.image.width for ink in inks.values())
        for each, ink in inks.items():
            self._inks.keep((each, look), ink.centred(width, look.gap), ink.area)
        return inks[character].centred(width, look.gap)


PIXEL_FACE = PixelFace()
