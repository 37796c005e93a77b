"""Measures words in one look, wraps them evenly into rows, and paints a row."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from PIL import Image

from ..model import Panel
from ..scene import Align
from .looks import Look
from .paragraphs import Paragraph, Piece, Word, letters
from .segments import visual_order
from .typefaces import Phrase, Run
from .typesetter import Typesetter


class Cell(NamedTuple):
    """A run, with the piece that it comes from and the height of its own line."""

    run: Run
    piece: Piece
    size: int


@dataclass(frozen=True, slots=True)
class Row:
    """One line on the sign."""

    align: Align
    height: int
    cells: Sequence[Cell] = ()
    """From left to right."""
    width: int = 0

    def paint(self, image: Image.Image, x: int, y: int, panel: Panel) -> None:
        """Draw with the top left corner at x, y."""
        # All rise to the baseline of a script that hangs low, as far as they can.
        descents = [run.descent for run, _, _ in self.cells if not run.square]
        shared = self.height - max(descents, default=0)
        for run, piece, size in self.cells:
            if run.square:
                top = min(max(shared - size + size // 8, 0), self.height - size)
                baseline = top + size - run.descent
            else:
                baseline = max([shared, *(-ink.top for _, ink in run.shapes)])
            color = panel.visible(piece.style.color)
            for pen, ink in run.shapes:
                if ink.area:
                    at = x + pen + ink.left, y + baseline + ink.top
                    image.paste(color, at, ink.image)
            x += run.advance


class _Measured(NamedTuple):
    cells: list[Cell]
    spaces: list[Cell]
    width: int
    """At the end of a row."""
    advance: int


class NoRoomError(Exception):
    """A word is wider than a row, or all of them need more than the area."""


class Wrapper:
    """Wraps in one look, and gives up as soon as the words cannot fit."""

    def __init__(self, setter: Typesetter, look: Look, width: int, height: int) -> None:
        """Take the width of a row, and the height of all rows together."""
        self._setter, self._look, self._width = setter, look, width
        self._height, self._area = height, width * height

    def row(self, paragraph: Paragraph) -> Row:
        """Return all the words in one row."""
        words, used = [], 0
        for word in paragraph.words:
            measured = self._measure(word, paragraph)
            if not measured or used + measured.width > self._width:
                raise NoRoomError
            words.append(measured)
            used += measured.advance
        return self._row(words, paragraph)

    def rows(self, paragraph: Paragraph, *, split: bool = False) -> Iterator[Row]:
        """Yield as few rows as can be, as alike in width as can be."""
        words = self._words(paragraph, split=split)
        starts = _starts(words, self._width)
        if starts[1:]:
            widths = range(max(word.width for word in words), self._width + 1)
            count = len(starts)
            least = bisect_left(widths, -count, key=lambda w: -len(_starts(words, w)))
            starts = _starts(words, widths[least])
        for start, end in pairwise([*starts, len(words)]):
            yield self._row(words[start:end], paragraph)

    def _words(self, paragraph: Paragraph, *, split: bool) -> list[_Measured]:
        """Measure no further than the first word that needs a row too many."""
        least = min([self._look.size, *paragraph.own_sizes])
        words: list[_Measured] = []
        used, height = 0, least
        for word in paragraph.words:
            for part in self._parts(word, paragraph, split=split):
                if part.cells and words and used + part.width > self._width:
                    used, height = 0, height + least
                    if height > self._height:
                        raise NoRoomError
                words.append(part)
                used += part.advance
        return words

    def _parts(
        self, word: Word, paragraph: Paragraph, *, split: bool
    ) -> Iterator[_Measured]:
        """Yield a word, or with `split` the parts of one that no row holds."""
        measured = self._measure(word, paragraph)
        parts: Iterable[_Measured | None] = [measured]
        if split and not measured:
            parts = self._split(word, paragraph)
        for part in parts:
            if not part:
                raise NoRoomError
            for run, _, size in part.cells:
                self._area -= (run.advance - run.gap) * size
            if self._area < 0:
                raise NoRoomError
            yield part

    def _split(self, word: Word, paragraph: Paragraph) -> Iterator[_Measured | None]:
        """Fill each row, but rather break at a space and never before punctuation."""
        rest = [
            piece._replace(phrase=Phrase(letter, piece.phrase.right_to_left))
            for piece in word.pieces
            for letter in letters(piece.phrase.text)
        ]
        while rest:
            count = self._fitting(rest, paragraph)
            texts = [piece.phrase.text for piece in rest[: count + 1]]
            if count < len(rest) and " " in texts[1:]:
                count = len(texts) - 1 - texts[::-1].index(" ")
            elif count < len(rest) and count > 1 and not texts[-1][0].isalnum():
                count -= 1
            part, rest = _word(rest[:count]), rest[count:]
            spaces = word.spaces if not rest else []
            while rest and rest[0].phrase.text == " ":
                spaces.append(rest.pop(0))
            yield self._measure(part._replace(spaces=spaces), paragraph)

    def _fitting(self, parts: list[Piece], paragraph: Paragraph) -> int:
        """Return how many letters a row holds, but at least one."""

        def is_too_many(count: int) -> bool:
            return not self._measure(_word(parts[:count]), paragraph)

        most = 2
        while most < len(parts) and not is_too_many(most):
            most *= 2
        counts = range(2, min(most, len(parts)) + 1)
        return 1 + bisect_left(counts, True, key=is_too_many)  # noqa: FBT003 - the value sought

    def _measure(self, word: Word, paragraph: Paragraph) -> _Measured | None:
        cells, advance, width = [], 0, 0
        for cell in self._cells(word.pieces):
            cells.append(cell)
            advance += cell.run.advance
            # Reordering changes which run is last, and so which gap may hang over.
            width = advance - (0 if paragraph.reordered else cell.run.gap)
            if width > self._width:
                return None
        spaces = list(self._cells(word.spaces))
        return _Measured(
            cells, spaces, width, advance + sum(c.run.advance for c in spaces)
        )

    def _cells(self, pieces: list[Piece]) -> Iterator[Cell]:
        for piece in pieces:
            look, size = self._look, piece.style.size
            if size:
                look = look.at(size)
            for run in self._setter.runs(piece.phrase, look, piece.style.font):
                yield Cell(run, piece, look.size)

    def _row(self, words: list[_Measured], paragraph: Paragraph) -> Row:
        cells = [cell for word in words[:-1] for cell in (*word.cells, *word.spaces)]
        cells += words[-1].cells if words else []
        if not cells:
            return Row(paragraph.align, self._look.size)
        if paragraph.reordered:
            cells = visual_order(cells, [cell.piece.level for cell in cells])
        width = sum([cell.run.advance for cell in cells]) - cells[-1].run.gap
        return Row(paragraph.align, max([cell.size for cell in cells]), cells, width)


def _word(parts: list[Piece]) -> Word:
    """Put letters together again, so that they join."""
    pieces: list[Piece] = []
    for part in parts:
        if pieces and pieces[-1][1:] == part[1:]:
            text = pieces.pop().phrase.text + part.phrase.text
            pieces.append(part._replace(phrase=part.phrase._replace(text=text)))
        else:
            pieces.append(part)
    return Word(pieces, [])


def _starts(words: list[_Measured], width: int) -> list[int]:
    """Return each row's first word, when every row is filled."""
    starts, used = [0], 0
    for number, word in enumerate(words):
        if number and used + word.width > width:
            starts.append(number)
            used = 0
        used += word.advance
    return starts
