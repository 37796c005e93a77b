"""Lays text out in one of the card's fonts, whose characters all have one size.

No source says what a card does with text that overflows, so each line is placed here.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil
import textwrap
import unicodedata

from PIL import Image

from ...colors import Rgb
from ...model import Panel
from ...render import Renderer
from ...render.markup import parse
from ...scene import Align, Text, VerticalAlign
from ..formats.text import TextCode, encode_text
from .ways import CardFont

ASCII = "".join(map(chr, range(0x20, 0x7F)))
_STYLES = tuple("01234567")
_WHOLE_CODE_PAGE = 256
_FARTHEST = 999
_MOST_PAGES = 32
# Drawn letters are about half as wide as they are high.
_MUCH_LARGER, _DRAWN_SHAPE = 1.5, 0.5
_HALVES: dict[Align | VerticalAlign, int] = {
    **dict(zip(Align, range(3), strict=True)),
    **dict(zip(VerticalAlign, range(3), strict=True)),
}

type _Line = tuple[str, Align]


@dataclass(frozen=True, slots=True)
class Page:
    """One text file: lines and their corners."""

    font: CardFont
    color: Rgb
    lines: tuple[tuple[str, int, int], ...]

    def encode(self, charset: str) -> bytes:
        """Return the file, in which the words' backticks stay text."""
        parts: list[str | TextCode] = [TextCode.color(self.color)]
        if not self.font.is_default:
            parts.append(TextCode.font(self.font.number))
        for index, (words, x, y) in enumerate(self.lines):
            parts += [TextCode.x(x)] * bool(x or index) + [TextCode.y(y)] * bool(y)
            parts.append(words)
        return encode_text(parts, charset)

    def draw(self, size: tuple[int, int], renderer: Renderer) -> Image.Image:
        """Draw it in stand-in letters, which are the true ones of an offered font."""
        width, height = self.font.width, self.font.height
        used = "".join({*"".join(words for words, _, _ in self.lines)} - {*ASCII})
        cells = renderer.glyph_cells(ASCII + used, width, height)
        glyphs = dict(zip(ASCII + used, cells, strict=True))
        image = Image.new("RGB", size)
        for words, x, y in self.lines:
            for index, character in enumerate(words):
                image.paste(self.color, (x + index * width, y), glyphs[character])
        return image


@dataclass(frozen=True, slots=True)
class PlainText:
    """Text of one colour, with the fonts that could write it, the tallest first."""

    lines: tuple[_Line, ...]
    color: Rgb
    valign: VerticalAlign
    fonts: tuple[CardFont, ...]
    is_asked_for: bool

    @classmethod
    def of(
        cls, text: Text, fonts: Sequence[CardFont], panel: Panel
    ) -> PlainText | None:
        """Return the text, or None if only drawing can show it."""
        if not fonts or text.icon or text.title:
            return None
        lines = parse(text)
        spans = [span for line in lines for span in line.spans]
        if len({(span.color, span.size, span.font) for span in spans}) != 1:
            return None
        span, words = spans[0], "".join(span.text for span in spans)
        if not words.strip() or span.font not in {None, *_STYLES}:
            return None
        able = [
            font
            for font in fonts
            if span.size in {None, font.height}
            and _can_write(font, words, panel.charset)
        ]
        chosen = [font for font in able if span.font == str(font.number - 1)]
        return cls(
            tuple(("".join(s.text for s in line.spans), line.align) for line in lines),
            panel.visible(span.color),
            text.valign,
            tuple(chosen or able),
            is_asked_for=bool(span.font or span.size),
        )

    def standing(self, width: int, height: int) -> Page | None:
        """Return it in the tallest font that it fits, unless drawing is much larger."""
        for font in self.fonts:
            rows = self._wrapped(width // font.width, height // font.height)
            if not rows:
                continue
            larger = ceil(font.height * _MUCH_LARGER)
            if not self.is_asked_for and self._wrapped(
                int(width / (larger * _DRAWN_SHAPE)), height // larger
            ):
                return None
            top = (height - len(rows) * font.height) * _HALVES[self.valign] // 2
            lines = tuple(
                (
                    words,
                    (width - len(words) * font.width) * _HALVES[align] // 2,
                    top + index * font.height,
                )
                for index, (words, align) in enumerate(rows)
                if words
            )
            fits = all(x <= _FARTHEST for _, x, _ in lines)
            return Page(font, self.color, lines) if fits else None
        return None

    def scrolling(self, width: int, height: int) -> tuple[list[Page], int] | None:
        """Return pages that push each other along, and the width that they fill."""
        for font in self.fonts:
            columns = width // font.width
            is_large = self.is_asked_for or font.height > height // 2
            if not columns or font.height > height or not is_large:
                continue
            line = " ".join(" ".join(words for words, _ in self.lines).split())
            starts = range(0, len(line) + columns // 2, columns)
            if len(starts) > _MOST_PAGES:
                return None
            top = (height - font.height) * _HALVES[self.valign] // 2
            pieces = (line[start : start + columns] or " " for start in starts)
            pages = [Page(font, self.color, ((words, 0, top),)) for words in pieces]
            return pages, columns * font.width
        return None

    def _wrapped(self, columns: int, rows: int) -> list[_Line] | None:
        if (
            not columns
            or sum(len(words) for words, _ in self.lines) > (columns + 1) * rows
        ):
            return None
        lines = [
            (piece, align)
            for words, align in self.lines
            for piece in _evenly(words, columns)
        ]
        fits = len(lines) <= rows and all(len(words) <= columns for words, _ in lines)
        return lines if fits else None


def _evenly(words: str, columns: int) -> list[str]:
    """Wrap at spaces, in the narrowest column that needs no more lines."""
    if len(words := words.strip()) <= columns:
        return [words]

    def wrapped(width: int) -> list[str]:
        return textwrap.wrap(
            words, width, break_long_words=False, break_on_hyphens=False
        )

    fewest = len(wrapped(columns))
    narrower = map(wrapped, range(min(len(words) // fewest, columns), columns + 1))
    return next(lines for lines in narrower if len(lines) <= fewest)


def _can_write(font: CardFont, words: str, charset: str) -> bool:
    if not words.isprintable():
        return False
    if words.isascii():
        return True
    return font.count >= _WHOLE_CODE_PAGE and all(
        # A card neither joins letters nor turns them round.
        len(character.encode(charset, "ignore")) == 1
        and unicodedata.bidirectional(character) not in {"R", "AL", "NSM"}
        for character in words
    )
