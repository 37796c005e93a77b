"""Wraps paragraphs into rows at one size, and paints a row."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from PIL import Image

from ..model import Panel
from ..scene import Align
from .bidi import visual_order
from .bitmaps import flipped
from .clusters import SPACES
from .glyphs import Glyph, Glyphs
from .paragraphs import Letter, Paragraph
from .typefaces import usual_descent


@dataclass(slots=True)
class Row:
    """One line on the sign."""

    align: Align
    size: int
    """The size of the letters that have none of their own."""
    height: int
    cells: list[tuple[Letter, Glyph]] = field(default_factory=list)
    """From left to right."""
    width: int = 0

    def paint(self, image: Image.Image, x: int, y: int, panel: Panel) -> None:
        """Draw with the top left corner at x, y."""
        for style, run in groupby(self.cells, key=lambda cell: cell[0].style):
            size = style.size or self.size
            columns = b"".join(on_one_baseline([glyph for _, glyph in run]))
            if columns:
                mask = Image.frombytes("L", (size, len(columns) // size), columns)
                drop = self.height - usual_descent(self.height)
                drop -= size - usual_descent(size)
                drop = max(0, min(drop, self.height - size))
                image.paste(panel.visible(style.color), (x, y + drop), flipped(mask))
                x += mask.height


def on_one_baseline(glyphs: list[Glyph]) -> list[bytes]:
    """Return each glyph's columns, raised to the baseline of any low-hanging script."""
    descents = {glyph.descent for glyph in glyphs if glyph.descent is not None}
    if len(descents) <= 1:
        return [glyph.columns for glyph in glyphs]
    deepest, parts = max(descents), []
    for glyph in glyphs:
        lift = 0 if glyph.descent is None else deepest - glyph.descent
        lift = min(lift, glyph.headroom)
        parts.append(glyph.columns[lift:] + bytes(lift))
    return parts


class TooWideError(Exception):
    """A word, or with `break_words` one glyph, is wider than the row."""


def wrap(
    paragraphs: Sequence[Paragraph],
    glyphs: Glyphs,
    size: int,
    width: int,
    *,
    break_words: bool = False,
) -> Iterator[Row]:
    """Yield rows one by one, so that a size that is too large costs few glyphs."""
    for paragraph in paragraphs:
        cells: list[tuple[Letter, Glyph]] = []
        used = 0
        # Reordering changes which glyph is last, and so which gap may hang over.
        mixed = paragraph.reordered
        for word in paragraph.words:
            start = len(cells)
            for letter in word:
                cluster, (_, own_size, face), _ = letter
                glyph = glyphs.get(cluster, own_size or size, face)
                if cluster in SPACES:
                    if not cells:
                        continue
                else:
                    while used + glyph.width - (0 if mixed else glyph.gap) > width:
                        if not start and not (break_words and cells):
                            raise TooWideError
                        end = start or len(cells)
                        yield _row(cells[:end], paragraph, size)
                        cells, start = cells[end:], 0
                        used = sum(kept.width for _, kept in cells)
                cells.append((letter, glyph))
                used += glyph.width
        yield _row(cells, paragraph, size)


def _row(cells: list[tuple[Letter, Glyph]], paragraph: Paragraph, size: int) -> Row:
    while cells and (cells[-1][0].cluster in SPACES or not cells[-1][1].width):
        cells.pop()
    if not cells:
        return Row(paragraph.align, size, size)
    levels = [letter.level for letter, _ in cells]
    if any(levels):
        cells = visual_order(cells, levels)
    height = max([letter.style.size or size for letter, _ in cells])
    width = sum([glyph.width for _, glyph in cells]) - cells[-1][1].gap
    return Row(paragraph.align, size, height, cells, width)
