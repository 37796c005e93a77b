"""Sets phrases, each character in the best face that has it."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import groupby
import logging
from operator import itemgetter
import unicodedata

from PIL import Image, ImageDraw

from ..colors import FULL
from .bitmaps import Ink
from .font import ENGINE_LOCK
from .fonts import BOLD, PIXEL, Choice, FontFile, Fonts
from .looks import Look, Width
from .pixel_face import PIXEL_FACE
from .segments import graphemes
from .typefaces import Cache, Face, Phrase, Run

_LOGGER = logging.getLogger(__name__)

_CACHE_BYTES = 8 * 1024 * 1024
_MISFITS_BYTES = 1024 * 1024
_SET_BYTES = 1024
_NARROW_SPACES, _FIGURE_SPACE = "\u2009\u200a\u202f", "\u2007"
_UNSEEN = frozenset({"Cc", "Cf"})
_MOST_REPORTED = 1000
_MOST_NAMED = 8


class Typesetter:
    """Makes runs, and keeps a bounded number of them. Thread-safe."""

    def __init__(self, files: tuple[FontFile, ...]) -> None:
        """Use the packaged fonts and these files."""
        self.files = files
        self._fonts = Fonts(files)
        self._runs: Cache[tuple[Phrase, Look, Choice], tuple[Run, ...]] = Cache(
            _CACHE_BYTES
        )
        self._misfits: Cache[Hashable, set[Hashable]] = Cache(_MISFITS_BYTES)
        self._reported: set[str] = set()

    def names(self) -> list[str]:
        """Return the fonts' names."""
        with ENGINE_LOCK:
            return self._fonts.names()

    def font(self, name: str | None) -> Choice:
        """Return the font of a name, or refuse it."""
        if name is None:
            return None
        with ENGINE_LOCK:
            return self._fonts.named(name)

    def runs(self, phrase: Phrase, look: Look, font: Choice) -> tuple[Run, ...]:
        """Return a phrase's runs in reading order."""
        key = phrase, look, font
        if (runs := self._runs.get(key)) is not None:
            return runs
        if font == BOLD:
            look = look._replace(heavy=True, width=max(look.width, Width.BOLD))
        elif font == PIXEL and look.is_small:
            look = look._replace(width=min(look.width, Width.PLAIN))
        with ENGINE_LOCK:
            runs = tuple(self._set(phrase, look, font, frozenset()))
            return self._runs.keep(key, runs, sum(run.area for run in runs))

    def misfits(self, key: Hashable, characters: int) -> set[Hashable]:
        """Return the set in which to note the ways that a text does not fit."""
        if (noted := self._misfits.get(key)) is not None:
            return noted
        with ENGINE_LOCK:
            return self._misfits.keep(key, set(), _SET_BYTES + characters)

    def report(self, missing: set[str]) -> None:
        """Log one line about the characters that were drawn as boxes, once."""
        with ENGINE_LOCK:
            new = sorted(missing - self._reported)
            if not new or len(self._reported) > _MOST_REPORTED:
                return
            self._reported.update(new)
        codes = ", ".join(f"U+{ord(character):04X}" for character in new[:_MOST_NAMED])
        more = f" and {len(new) - _MOST_NAMED} more" if new[_MOST_NAMED:] else ""
        _LOGGER.warning(
            "No font has %s%s, so a box is shown; add a font to the fonts folder",
            codes,
            more,
        )

    def _set(
        self, phrase: Phrase, look: Look, font: Choice, failed: frozenset[Face]
    ) -> Iterator[Run]:
        chosen: list[tuple[Face | None, str]] = []
        for grapheme in graphemes(phrase.text):
            is_unseen = unicodedata.category(grapheme[0]) in _UNSEEN
            face = chosen[-1][0] if is_unseen and chosen else None
            chosen.append((face or self._face(grapheme, look, font, failed), grapheme))
        start = 0
        for face, group in groupby(chosen, itemgetter(0)):
            pieces = [grapheme for _, grapheme in group]
            end = start + sum(map(len, pieces))
            part = phrase._replace(
                text=phrase.text[start:end],
                before="" if start else phrase.before,
                after="" if phrase.text[end:] else phrase.after,
            )
            start = end
            if face is None:
                for piece in pieces:
                    yield from self._stand_in(part._replace(text=piece), look, font)
                continue
            try:
                yield face.run(part, look)
            except OSError:
                yield from self._set(part, look, font, failed | {face})

    def _face(
        self, grapheme: str, look: Look, font: Choice, failed: frozenset[Face]
    ) -> Face | None:
        """Return the first face that has a grapheme whole, or else its letter."""
        base = grapheme[0]
        if base.isspace():
            # A font of pixels has its own idea of a space.
            if isinstance(font, Face) and font not in failed and font.grid(look.reach):
                return font if font.has(base) else None
            return None
        if unicodedata.category(base) in _UNSEEN and not grapheme[1:]:
            return None
        seen = [each for each in grapheme if unicodedata.category(each) not in _UNSEEN]
        partly = None
        for face in self._fonts.candidates(base, look, font) if seen else ():
            if face not in failed and face.has(seen[0]):
                # A small letter reads better without its mark than as a tiny outline.
                small = face is PIXEL_FACE and look.is_small
                if small or all(map(face.has, seen[1:])):
                    return face
                partly = partly or face
        return partly

    def _stand_in(self, phrase: Phrase, look: Look, font: Choice) -> Iterator[Run]:
        """Yield a space, the plain letters that a fancy one stands for, or a box."""
        base = phrase.text[0]
        if base.isspace():
            width = (look.space + 1) // 2 if base in _NARROW_SPACES else look.space
            if base == _FIGURE_SPACE:
                yield Run((), self.runs(Phrase("0"), look, font)[0].advance, look.gap)
            else:
                yield Run((), width, width)
        elif unicodedata.category(base) in _UNSEEN:
            return
        elif (plain := unicodedata.normalize("NFKC", base)) != base and not any(
            run.missing for run in self.runs(phrase._replace(text=plain), look, font)
        ):
            yield from self.runs(phrase._replace(text=plain), look, font)
        else:
            yield _box(look, base)


def _box(look: Look, character: str) -> Run:
    width, height = max(3, look.size // 2), max(1, round(look.size * 0.7))
    box = Image.new("L", (width, height))
    edge = max(1, look.size // 12)
    ImageDraw.Draw(box).rectangle((0, 0, width - 1, height - 1), None, FULL, edge)
    ink = Ink(box, 0, -height, width + look.gap)
    return replace(Run.of([ink], look.gap, look.descent), missing=character)
