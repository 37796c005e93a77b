"""Fitting text to a window in the card's own font. Quick enough for the event loop."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from math import ceil
import re
from typing import NamedTuple
import unicodedata

from ...colors import Rgb
from ...effects import Effect
from ...errors import InvalidInputError, Reason
from ...model import Panel
from ...render.markup import Line, Span, parse
from ...scene import Align, Box, Text
from ..codes import FONT_SIZES, SIDEWAYS, align_code, bits_color, color_bits, font_code
from ..formats.cells import ALIGN, NEW_LINE, STYLE, Cell, control
from .ways import PROVEN_SIZE, Ways

_STYLES = {None: 0} | {str(style): style for style in range(8)}
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_LONGEST_CODE = 2


class Run(NamedTuple):
    """Words in one colour and font."""

    text: str
    color: Rgb
    font: int


class Row(NamedTuple):
    """One line on the screen."""

    runs: tuple[Run, ...]
    align: Align
    width: int
    height: int


@dataclass(frozen=True, slots=True)
class Layout:
    """Rows that fit their window, or one row to scroll, or rows for several pages."""

    rows: tuple[Row, ...]
    scrolls: bool = False
    pages: int = 1
    joined: bool = False
    """Several lines were made into one."""
    asked_for: bool = False
    """The text names a style of the card's font."""

    @property
    def stands(self) -> bool:
        """Return whether all of it shows at once, with its own line breaks."""
        return self.pages == 1 and not (self.scrolls or self.joined)

    def in_seven_colors(self) -> tuple[Row, ...]:
        """Return the rows as three-byte cells can hold them."""
        return tuple(
            row._replace(
                runs=tuple(
                    run._replace(color=bits_color(color_bits(run.color)))
                    for run in row.runs
                )
            )
            for row in self.rows
        )

    def cells(self, charset: str, *, styles: bool) -> Iterator[Cell]:
        """Return the cells. With `styles`, a control cell announces each style."""
        align, style = self.rows[0].align, 0
        for number, row in enumerate(self.rows):
            size = row.runs[0].font & 7
            if number:
                yield Cell(NEW_LINE)
            if row.align is not align:
                align = row.align
                yield control(ALIGN, align_code(align), size)
            for text, color, font in row.runs:
                if styles and font >> 4 != style:
                    style = font >> 4
                    yield control(STYLE, style, size)
                for character in text:
                    yield Cell(int.from_bytes(character.encode(charset)), color, font)


def glyph_width(size: int) -> int:
    """Estimate a single-byte character's width; too wide is the harmless error."""
    return max(size // 2, 8)


def encode(words: str, charset: str, field: str) -> bytes:
    """Return one line of words for the card's font, without control bytes."""
    line = _CONTROLS.sub("", re.sub(r"\r?\n|\t", " ", words))
    try:
        return unicodedata.normalize("NFC", line).encode(charset)
    except UnicodeEncodeError as error:
        raise InvalidInputError(
            field,
            Reason.of(
                "missing_character",
                "the controller's font ({charset}) has no {character}",
                charset=charset,
                character=repr(error.object[error.start]),
            ),
        ) from None


def lay_out(
    text: Text, box: Box, panel: Panel, effect: Effect | None, ways: Ways
) -> Layout | None:
    """Return the best layout, or None for text that the card's font cannot show."""
    if text.icon:
        return None
    title = (
        parse(replace(text, text=text.title, title="", markup=False))
        if text.title
        else ()
    )
    body = parse(text)
    lines = (*title, *body) if body[-1].spans or not title else title
    blank = Span(" ", text.color, text.size, text.font)
    lines = tuple(line if line.spans else Line((blank,), line.align) for line in lines)
    if not ways.own_fonts:
        lines = tuple(map(_without_styles, lines))
    spans = [span for line in lines for span in line.spans]
    if not (sizes := _usable_sizes(spans, box.height, panel.charset, ways)):
        return None
    asked_for = any(span.font for span in spans)
    if effect not in SIDEWAYS:
        paragraphs = [_Paragraph(line.spans, line.align, panel) for line in lines]
        for size in sizes:
            rows = _wrap(paragraphs, size, box.width, box.height)
            if rows and len(into_pages(rows, box.height)) == 1:
                return Layout(rows, asked_for=asked_for)
        if effect:
            layout = _paged(paragraphs, sizes, box)
            return layout and replace(layout, asked_for=asked_for)
    paragraph = _Paragraph(
        _joined(lines, len(title)) or spans[:1], lines[0].align, panel
    )
    row = paragraph.row(0, len(paragraph.text), sizes[0])
    return Layout((row,), row.width > box.width, 1, len(lines) > 1, asked_for)


def into_pages(rows: Sequence[Row], height: int) -> list[list[Row]]:
    """Return the rows that show together in a window so high."""
    pages: list[list[Row]] = []
    used = height
    for row in rows:
        used += row.height
        if used > height:
            pages.append([])
            used = row.height
        pages[-1].append(row)
    return pages


def _without_styles(line: Line) -> Line:
    spans = (replace(s, font=None) if s.font in _STYLES else s for s in line.spans)
    return Line(tuple(spans), line.align)


def _joined(lines: Sequence[Line], title_lines: int) -> list[Span]:
    spans: list[Span] = []
    for number, line in enumerate(lines):
        if len(lines) == 1 or any(span.text.strip() for span in line.spans):
            if spans:
                between = ": " if number == title_lines else " "
                spans.append(replace(spans[-1], text=between))
            spans += line.spans
    return spans


def _usable_sizes(
    spans: Sequence[Span], height: int, charset: str, ways: Ways
) -> list[int]:
    """Return the sizes to try, the largest first; none if the font will not do."""
    trusted = ways.sizes
    for character in {
        c for span in spans if not span.text.isascii() for c in span.text
    }:
        length = len(character.encode(charset, "ignore"))
        # The card neither joins letters, nor stacks marks, nor writes leftwards.
        shaped = unicodedata.bidirectional(character) in {"R", "AL", "NSM"}
        if shaped or not 0 < length <= _LONGEST_CODE:
            return []
        if length == _LONGEST_CODE:  # Such fonts have been seen in one size only.
            trusted &= {PROVEN_SIZE}
    # Whoever names one of the card's styles knows which sizes it has.
    named = frozenset(FONT_SIZES) - ways.failed_sizes
    for span in spans:
        known = named if span.font else trusted
        if span.font not in _STYLES or (
            span.size and (span.size not in known or span.size > height)
        ):
            return []
    if all(span.size for span in spans):
        return [spans[0].size or PROVEN_SIZE]
    if height < PROVEN_SIZE and all(span.font for span in spans):
        trusted |= named & {FONT_SIZES[0]}
    # Small text reads better in our own face, so it is for low windows only.
    least = PROVEN_SIZE if height >= PROVEN_SIZE else 0
    return sorted((size for size in trusted if least <= size <= height), reverse=True)


class _Paragraph:
    """A line of text before wrapping, with the span and the bytes of each character."""

    def __init__(self, spans: Sequence[Span], align: Align, panel: Panel) -> None:
        self.text = "".join(span.text for span in spans)
        self._spans = [span for span in spans for _ in span.text]
        self._lengths = (
            [1] * len(self.text)
            if self.text.isascii()
            else [len(character.encode(panel.charset)) for character in self.text]
        )
        self.smallest = min(span.size or FONT_SIZES[-1] for span in spans)
        self._align = align
        self._panel = panel

    def row(self, start: int, end: int, size: int) -> Row:
        runs, width, height = [], 0, 0
        for span, group in groupby(self._spans[start:end]):
            stop = start + len(list(group))
            own_size = span.size or size
            font = font_code(own_size, _STYLES[span.font])
            runs.append(
                Run(self.text[start:stop], self._panel.visible(span.color), font)
            )
            width += glyph_width(own_size) * sum(self._lengths[start:stop])
            height, start = max(height, own_size), stop
        return Row(tuple(runs), self._align, width, height)

    def breaks(
        self, size: int, width: int, *, split_words: bool
    ) -> list[tuple[int, int]]:
        """Return where each row starts and ends; nothing if a word is too wide."""
        widths = [
            glyph_width(span.size or size) * length
            for span, length in zip(self._spans, self._lengths, strict=True)
        ]
        rows, start, used = [], 0, 0
        for index, advance in enumerate(widths):
            used += advance
            while used > width:
                space = self.text.rfind(" ", start + 1, index + 1)
                may_split = split_words or self._lengths[index] > 1
                if space < 0 and (index == start or not may_split):
                    return []
                rows.append((start, index if space < 0 else space))
                start = index if space < 0 else space + 1
                used = sum(widths[start : index + 1])
        return [*rows, (start, len(widths))] if start < len(widths) else rows


def _wrap(
    paragraphs: Sequence[_Paragraph],
    size: int,
    width: int,
    height: int | None = None,
    *,
    split_words: bool = False,
) -> tuple[Row, ...]:
    """Return the rows; none if a word is too wide or they are plainly too many."""
    if height:
        least = min(size, *(paragraph.smallest for paragraph in paragraphs))
        per_row = width // glyph_width(least) + 1  # A break swallows a space.
        if sum(ceil(len(p.text) / per_row) for p in paragraphs) * least > height:
            return ()
    rows: list[Row] = []
    for paragraph in paragraphs:
        if not (breaks := paragraph.breaks(size, width, split_words=split_words)):
            return ()
        rows += (paragraph.row(start, end, size) for start, end in breaks)
    return tuple(rows)


def _paged(
    paragraphs: Sequence[_Paragraph], sizes: Sequence[int], box: Box
) -> Layout | None:
    for size, split_words in (*((size, False) for size in sizes), (sizes[-1], True)):
        if rows := _wrap(paragraphs, size, box.width, split_words=split_words):
            return Layout(rows, pages=len(into_pages(rows, box.height)))
    return None
