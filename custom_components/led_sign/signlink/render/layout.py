"""Fits text to a region: as large as stands still, else as a strip or as pages."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

from PIL.Image import Image

from ..effects import Effect
from ..scene import MAX_TEXT_SIZE, Motion, Text
from .drawing import MAX_FRAMES
from .icons import icon_mask
from .looks import LARGE, PIXEL_SIZE, Look, Reach, Width, ladder, sizes
from .markup import Line, parse
from .paragraphs import Paragraph, paragraph, smallest_look
from .rows import NoRoomError, Row, Wrapper
from .typesetter import Typesetter

MAX_TEXT_PIXELS = 2 * 1024 * 1024
"""In a strip, or in all pages together. With a driver's copies that is under 50 MB."""
_PAGE_SIZE = 16
_FEW_PAGES = 3
_FEW_WORDS = 8
_ZEROED = str.maketrans("123456789", "0" * 9)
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


@dataclass(frozen=True, slots=True)
class Layout:
    """Rows on pages of one width. A strip is one page that is wider than its region."""

    pages: list[list[Row]]
    width: int
    icon: Image | None
    right_to_left: bool


def icon_room(icon: Image | None) -> int:
    """Return the width of an icon and of the gap between it and the text."""
    return icon.width + max(3, (max(icon.size) + 2) // 4) if icon else 0


def _is_small_and_bold(look: Look) -> bool:
    return look.is_small and look.width > Width.PLAIN


def _on_one_line(lines: Sequence[Line], separator: str) -> Line:
    spans = []
    filled = [line for line in lines if not line.is_blank]
    for line in filled[:-1]:
        last = line.spans[-1]
        ending = " " if last.text.rstrip().endswith(":") else separator
        spans += [*line.spans[:-1], replace(last, text=last.text.rstrip() + ending)]
    last_line = filled[-1] if filled else lines[0]
    return Line((*spans, *last_line.spans), last_line.align)


class Fitter:
    """Measures one text for one region, and draws nothing."""

    def __init__(
        self,
        text: Text,
        width: int,
        height: int,
        setter: Typesetter,
        *,
        sized_spans: bool = True,
    ) -> None:
        """Read the text, and refuse an unknown icon or font."""
        self._text, self._setter = text, setter
        self._width, self._height = width, height
        self._tallest = min(height, MAX_TEXT_SIZE)
        self._tallest_span = self._tallest if sized_spans else None
        self.most_pages = max(1, min(MAX_FRAMES, MAX_TEXT_PIXELS // (width * height)))
        setter.font(text.font)
        # The size asked for is tried like any other, so that it too can be reduced.
        unsized = replace(text, size=None) if text.size else text
        self._body = parse(unsized)
        self._title: tuple[Line, ...] = ()
        if text.title.strip():
            self._title = parse(
                replace(unsized, text=text.title, title="", markup=False)
            )
        lines = [*self._title, *self._body]
        while lines and lines[-1].is_blank:
            lines.pop()
        self._paragraphs = [self._paragraph(line) for line in lines]
        self._smallest, self._grids = smallest_look(self._paragraphs)
        self._right_to_left = next(
            (each.right_to_left for each in self._paragraphs if each.words), False
        )
        widest = max(width // 4, min(_PAGE_SIZE, width // 2)) if lines else width
        self._icon = self._icon_at(min(self._tallest, max(widest, 1)))

    def fit(self, motion: Motion) -> Layout | None:
        """Choose between a still, a strip and pages. None means that it is too long."""
        asked, readable = self._text.size, self._smallest.size
        ticker = motion.effect in _TICKERS and len(self._paragraphs) == 1
        layout = None
        if not ticker:
            smallest = asked or readable
            layout = self._still(smallest) or self._still_by_small_icon(smallest)
        if not layout:
            sideways = motion.effect in _SIDEWAYS
            layout = self._strip() if sideways else self._pages(self._paragraphs)
        if not layout and (ticker or asked):
            layout = self._still(readable)
        # A strip leaves most of a tall region dark, and so do short lines on pages.
        return layout or self._pages([self._single_line()])

    def _paragraph(self, line: Line) -> Paragraph:
        return paragraph(line, self._setter, self._tallest_span)

    def _single_line(self) -> Paragraph:
        if len(self._paragraphs) == 1:
            return self._paragraphs[0]
        parts = [
            _on_one_line(part, "   ") for part in (self._title, self._body) if part
        ]
        return self._paragraph(_on_one_line(parts, ": "))

    def _icon_at(self, size: int) -> Image | None:
        name = (self._text.icon or "").strip()
        return icon_mask(name, size) if name else None

    def _looks(self, smallest: int, largest: int = MAX_TEXT_SIZE) -> Iterator[Look]:
        """Yield the looks worth trying, the most striking first."""
        largest = min(self._text.size or largest, self._tallest)
        multiples = (n for grid in self._grids for n in range(grid, largest + 1, grid))
        heights = sizes(
            smallest, largest, self._height // 2, self._height // 3, *multiples
        )
        yield from ladder(self._smallest, heights)
        if self._text.size and smallest >= largest >= LARGE:
            # Smaller letters in the line that was asked for, rather than scrolling.
            yield Look(largest, Width.WIDE, Reach.ACCENTS)

    def _paged(
        self,
        paragraphs: Sequence[Paragraph],
        look: Look,
        most: int,
        *,
        split: bool = False,
    ) -> list[list[Row]] | None:
        """Return at most so many pages, or None."""
        room = self._width - icon_room(self._icon)
        wrapper = Wrapper(self._setter, look, room, self._height * most)
        pages: list[list[Row]] = [[]]
        used = 0
        try:
            for each in paragraphs:
                for row in wrapper.rows(each, split=split):
                    if used + row.height > self._height:
                        if most > 1 and not row.cells:
                            continue
                        if len(pages) == most:
                            return None
                        pages.append([])
                        used = 0
                    pages[-1].append(row)
                    used += row.height
        except NoRoomError:
            return None
        return pages

    def _in_region(self, pages: list[list[Row]]) -> Layout:
        return Layout(pages, self._width, self._icon, self._right_to_left)

    def _still(self, smallest: int) -> Layout | None:
        """Keep the lines apart if that can be read, and else run them together."""
        looks, misfits = list(self._looks(smallest)), self._misfits()
        for together in False, True:
            if together and not self._paragraphs[1:]:
                break
            paragraphs = [self._single_line()] if together else self._paragraphs
            # What the last look cannot hold, none can: that spares shaping for each.
            is_long = sum(len(each.words) for each in paragraphs) > _FEW_WORDS
            if is_long and not self._paged(paragraphs, looks[-1], 1):
                continue
            for look in looks:
                if (together, look) in misfits:
                    continue
                if pages := self._paged(paragraphs, look, 1):
                    return self._in_region(pages)
                if look.in_pixel_face:
                    misfits.add((together, look))
        return None

    def _misfits(self) -> set[Hashable]:
        """Return what failed for other values: the pixel face's digits are alike."""
        text = self._text
        if text.markup or text.font:
            return set()
        words, title = text.text.translate(_ZEROED), text.title.translate(_ZEROED)
        key = words, title, self._width - icon_room(self._icon), self._height
        return self._setter.misfits(key, len(words) + len(title))

    def _still_by_small_icon(self, smallest: int) -> Layout | None:
        """Shrink an icon that takes half of a narrow region, rather than scroll."""
        if not (icon := self._icon) or self._width > 2 * _PAGE_SIZE:
            return None
        self._icon = self._icon_at(min(PIXEL_SIZE, self._tallest))
        layout, self._icon = self._still(smallest), icon
        return layout

    def _strip(self) -> Layout | None:
        line = self._single_line()
        # Letters as large as a square panel pass too slowly to be read as words.
        largest = max(self._width // 3, _PAGE_SIZE, *self._grids)
        tried = None
        for look in self._looks(PIXEL_SIZE, largest):
            # One width of each size. The smallest letters pass soonest when plain.
            if look.size == tried or _is_small_and_bold(look):
                continue
            tried = look.size
            icon = self._icon_at(look.size)
            longest = max(MAX_TEXT_PIXELS // self._height, self._width) - icon_room(
                icon
            )
            try:
                row = Wrapper(self._setter, look, longest, self._height).row(line)
            except NoRoomError:
                continue
            width = max(self._width, row.width + icon_room(icon))
            return Layout([[row]], width, icon, self._right_to_left)
        return None

    def _pages(self, paragraphs: Sequence[Paragraph]) -> Layout | None:
        """Take the largest letters that need few more pages than the smallest do."""
        most, readable = self.most_pages, self._smallest.size
        looks = list(self._looks(readable, max(_PAGE_SIZE, readable)))
        if self._text.size:
            tries = (self._paged(paragraphs, look, most) for look in looks)
            pages = next(filter(None, tries), None)
        elif pages := self._paged(paragraphs, looks[-1], most):
            few = min(most, max(_FEW_PAGES, len(pages) * 3 // 2))
            tries = (self._paged(paragraphs, look, few) for look in looks[:-1])
            pages = next(filter(None, tries), pages)
        for look in self._looks(PIXEL_SIZE, readable):
            if not pages and look.size <= readable and not _is_small_and_bold(look):
                pages = self._paged(paragraphs, look, most, split=True)
        return self._in_region(pages) if pages else None
