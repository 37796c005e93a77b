"""Fits text to a region: as large as stands still, else as a strip or as pages."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import replace

from PIL import Image

from ..effects import Effect
from ..errors import InvalidInputError
from ..model import Panel
from ..scene import MAX_TEXT_SIZE, Align, Motion, Text, VerticalAlign
from .drawing import MAX_DRAWN_PIXELS, MAX_FRAMES, Drawing, Frame
from .glyphs import Glyphs
from .markup import Line, parse
from .paragraphs import Paragraph, paragraph, smallest_readable
from .rows import Row, TooWideError, wrap
from .typefaces import PIXEL_SIZE, SMALLEST_OUTLINE

# Few sizes, so that few glyphs are made and small changes of text keep their size.
_SIZES = (8, 11, 12, 13, 14, 16, 18, 20, 22, 24, 28, 32, 36, 40, 48, 56, 64, 80, 96)
_LARGE_SIZES = (112, 128, 160, 192, 256, 320, 384)
_PAGE_SIZE = 16
_TICKERS = frozenset(
    {
        Effect.SCROLL_LEFT,
        Effect.SCROLL_RIGHT,
        Effect.SCROLL_LEFT_TO_RIGHT,
        Effect.CONTINUOUS_SCROLL_LEFT,
        Effect.CONTINUOUS_SCROLL_RIGHT,
    }
)
_SIDEWAYS = _TICKERS | {None, Effect.MOVE_LEFT, Effect.MOVE_RIGHT}
_HALVES = {
    Align.LEFT: 0,
    Align.CENTER: 1,
    Align.RIGHT: 2,
    VerticalAlign.TOP: 0,
    VerticalAlign.MIDDLE: 1,
    VerticalAlign.BOTTOM: 2,
}


def _is_blank(line: Line) -> bool:
    return not any(span.text.strip() for span in line.spans)


def _on_one_line(lines: Sequence[Line], separator: str) -> Line:
    spans = []
    filled = [line for line in lines if not _is_blank(line)]
    for line in filled[:-1]:
        last = line.spans[-1]
        ending = " " if last.text.rstrip().endswith(":") else separator
        spans += [*line.spans[:-1], replace(last, text=last.text.rstrip() + ending)]
    last_line = filled[-1] if filled else lines[0]
    return Line((*spans, *last_line.spans), last_line.align)


class Layout:
    """One text in one region."""

    def __init__(
        self, text: Text, width: int, height: int, panel: Panel, glyphs: Glyphs
    ) -> None:
        """Read the text, and refuse an unknown icon or font."""
        self._text, self._panel, self._glyphs = text, panel, glyphs
        self._width, self._height = width, height
        self._tallest = min(height, MAX_TEXT_SIZE)
        glyphs.face(text.font)
        # The size asked for is tried like any other, so that it too can be reduced.
        unsized = replace(text, size=None) if text.size else text
        self._body = parse(unsized)
        self._title: tuple[Line, ...] = ()
        if text.title.strip():
            self._title = parse(
                replace(unsized, text=text.title, title="", markup=False)
            )
        lines = [*self._title, *self._body]
        while lines and _is_blank(lines[-1]):
            lines.pop()
        self._paragraphs = [self._shape(line) for line in lines]
        self._right_to_left = next(
            (each.right_to_left for each in self._paragraphs if each.words), False
        )
        self._icon = None
        if text.icon and text.icon.strip():
            widest = max(width // 4, min(_PAGE_SIZE, width // 2)) if lines else width
            self._icon = self._icon_at(min(self._tallest, max(widest, 1)))

    def draw(self, motion: Motion) -> Drawing:
        """Choose between a still, a strip and pages."""
        room = self._width - self._icon_room()
        ticker = motion.effect in _TICKERS and len(self._paragraphs) == 1
        if not ticker:
            rows = self._fit(self._paragraphs, room)
            if rows is None and len(self._paragraphs) > 1:
                rows = self._fit([self._single_line()], room)
            if rows is not None:
                return Drawing((self._frame(rows, self._width),))
        if motion.effect in _SIDEWAYS:
            return self._strip()
        return self._pages(room)

    def _shape(self, line: Line) -> Paragraph:
        return paragraph(line, self._glyphs, self._tallest)

    def _single_line(self) -> Paragraph:
        if len(self._paragraphs) == 1:
            return self._paragraphs[0]
        parts = [
            _on_one_line(part, "   ") for part in (self._title, self._body) if part
        ]
        return self._shape(_on_one_line(parts, ": "))

    def _icon_at(self, size: int) -> Image.Image:
        return self._glyphs.icon(self._text.icon or "", size)

    def _icon_room(self) -> int:
        """Return the width of the icon and of the gap between it and any text."""
        if not self._icon:
            return 0
        gap = max(2, max(self._icon.size) // 6) if self._paragraphs else 0
        return self._icon.width + gap

    def _sizes(self, smallest: int) -> list[int]:
        """Return the sizes worth trying, the largest first."""
        largest = min(self._text.size or self._tallest, self._tallest)
        sizes = {*_SIZES, *_LARGE_SIZES, largest, self._height // 2, self._height // 3}
        smallest = min(smallest, largest)
        return sorted((s for s in sizes if smallest <= s <= largest), reverse=True)

    def _fit(self, paragraphs: list[Paragraph], width: int) -> list[Row] | None:
        """Return the rows at the largest readable size at which all are in view."""
        sizes = self._sizes(self._text.size or smallest_readable(paragraphs))
        tried: dict[int, list[Row] | None] = {}

        def fits(size: int) -> bool:
            if size not in tried:
                tried[size] = self._rows_in_view(paragraphs, size, width)
            return tried[size] is not None

        if fits(sizes[0]):
            return tried[sizes[0]]
        # The pixel font is wider than the outline font just above it, so it goes last.
        outline = [size for size in sizes if size >= SMALLEST_OUTLINE]
        if outline and fits(outline[-1]):
            return tried[outline[bisect_left(outline, True, key=fits)]]  # noqa: FBT003 - the value sought
        return next((tried[size] for size in sizes[len(outline) :] if fits(size)), None)

    def _rows_in_view(
        self, paragraphs: list[Paragraph], size: int, width: int
    ) -> list[Row] | None:
        rows, height = [], 0
        try:
            for row in wrap(paragraphs, self._glyphs, size, width):
                rows.append(row)
                if (height := height + row.height) > self._height:
                    return None
        except TooWideError:
            return None
        return rows

    def _strip(self) -> Drawing:
        line = self._single_line()
        sizes = self._sizes(PIXEL_SIZE)
        if not self._text.size:
            # Letters as large as a square panel pass too slowly to be read as words.
            sizes = [s for s in sizes if s <= max(self._width // 3, _PAGE_SIZE)]
        for size in sizes:
            if self._icon:
                self._icon = self._icon_at(size)
            longest = MAX_DRAWN_PIXELS // self._height - self._icon_room()
            if rows := self._only_row(line, size, longest):
                width = max(self._width, rows[0].width + self._icon_room())
                scrolls = width > self._width
                frame = self._frame(rows, width)
                return Drawing((frame,), scrolls, scrolls and self._right_to_left)
        raise self._too_long("scroll through")

    def _only_row(self, line: Paragraph, size: int, width: int) -> list[Row] | None:
        whole = replace(line, words=[[each for word in line.words for each in word]])
        return self._rows_in_view([whole], size, width)

    def _pages(self, width: int) -> Drawing:
        most = min(MAX_FRAMES, MAX_DRAWN_PIXELS // (self._width * self._height))
        sizes = self._sizes(self._text.size or smallest_readable(self._paragraphs))
        sizes = [size for size in sizes if size <= _PAGE_SIZE] or sizes
        tries = [(size, False) for size in sizes]
        tries += [(size, True) for size in self._sizes(PIXEL_SIZE) if size <= sizes[-1]]
        for size, break_words in tries:
            rows = wrap(
                self._paragraphs, self._glyphs, size, width, break_words=break_words
            )
            if pages := _paginate(rows, self._height, most):
                return Drawing(tuple(self._frame(page, self._width) for page in pages))
        raise self._too_long(f"fit {most} pages of")

    def _too_long(self, attempt: str) -> InvalidInputError:
        return InvalidInputError(
            "message",
            f"too long to {attempt} a {self._width}x{self._height} region; "
            "shorten it or make it smaller",
        )

    def _frame(self, rows: list[Row], width: int) -> Frame:
        image = Image.new("RGB", (width, self._height))
        left, room = 0, width
        block = sum(row.height for row in rows)
        y = (self._height - block) * _HALVES[self._text.valign] // 2
        if self._icon:
            left, room = self._paint_icon(image, self._icon, rows, block)
        for row in rows:
            row.paint(
                image,
                left + (room - row.width) * _HALVES[row.align] // 2,
                y,
                self._panel,
            )
            y += row.height
        self._glyphs.report(
            {glyph.missing for row in rows for _, glyph in row.cells if glyph.missing}
        )
        return Frame(image)

    def _paint_icon(
        self, image: Image.Image, icon: Image.Image, rows: list[Row], block: int
    ) -> tuple[int, int]:
        """Put the icon where reading starts, and return the text's left and width."""
        room = max((row.width for row in rows), default=0)
        align = rows[0].align if rows else self._text.align
        left = (image.width - room - self._icon_room()) * _HALVES[align] // 2
        if self._right_to_left:
            x = left + room + self._icon_room() - icon.width
        else:
            x, left = left, left + self._icon_room()
        block = max(block, icon.height)
        y = (self._height - block) * _HALVES[self._text.valign] // 2
        color = self._panel.visible(self._text.color)
        image.paste(color, (x, y + (block - icon.height) // 2), icon)
        return left, room


def _paginate(rows: Iterable[Row], height: int, most: int) -> list[list[Row]] | None:
    pages: list[list[Row]] = []
    used = height
    try:
        for row in rows:
            if used + row.height > height:
                if not row.cells:
                    continue
                if len(pages) == most:
                    return None
                pages.append([])
                used = 0
            pages[-1].append(row)
            used += row.height
    except TooWideError:
        return None
    return pages
