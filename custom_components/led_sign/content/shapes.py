"""Shares a region among its picture, its words and its bar or chart."""

from dataclasses import replace

from ..signlink.scene import Align, Box, Clock, Text
from .cells import Cell
from .graphics import Bar, Graphic

type Part = tuple[Text | Clock | Graphic, Box]

_LINE = 8
_TWO_LINES = 2 * _LINE
_THREE_LINES = 3 * _LINE
_NARROWEST_WITH_ICON = 36
_SHORT_VALUE = 12
_LETTER = 7
# Widths in heights: from these on there is room for an icon, and for a single row.
_ICON_BESIDE, _ONE_ROW = 3.5, 6


def _columns(box: Box, left: int, gap: int = 0) -> tuple[Box, Box]:
    right = Box(box.x + left + gap, box.y, box.width - left - gap, box.height)
    return replace(box, width=left), right


def _rows(box: Box, top: int, gap: int = 0) -> tuple[Box, Box]:
    bottom = Box(box.x, box.y + top + gap, box.width, box.height - top - gap)
    return replace(box, height=top), bottom


def has_room_for_cover(box: Box) -> bool:
    """Return whether a cover could be made out, and would leave room for words."""
    return box.height >= _TWO_LINES and box.width >= 2 * box.height


def parts_needed(cell: Cell) -> int:
    """Return how many of the controller's regions a cell takes at the least."""
    return max(1, sum(map(bool, (cell.image, cell.words, cell.graphic))))


def picture_box(cell: Cell, box: Box) -> Box:
    """Return a picture's place: left of anything else."""
    return box.beside()[0] if cell.words or cell.graphic else box


def arrange(cell: Cell, box: Box, spare: int) -> list[Part]:
    """Place all but the picture, with up to `spare` more regions than it needs."""
    if not cell.graphic:
        return _words(cell, box, spare)
    if not cell.words:
        return [(cell.graphic, box)]
    words, graphic = _share(box, cell.graphic)
    return [*_words(cell, words, spare), (cell.graphic, graphic)]


def _share(box: Box, graphic: Graphic) -> tuple[Box, Box]:
    """Put a graphic under the words, or beside them where that is too low."""
    height = box.height
    if isinstance(graphic, Bar):
        if (top := height - max(2, height // 5) - 1) >= _LINE:
            return _rows(box, top, 1)
    elif height >= _THREE_LINES and box.width < _ONE_ROW * height:
        return _rows(box, max(height // 2, _TWO_LINES), 1)
    return _columns(box, box.width * 3 // 5, 1)


def _words(cell: Cell, box: Box, spare: int) -> list[Part]:
    words = cell.words or Text("")
    if isinstance(words, Clock):
        return [(words, box)]
    if box.width < _NARROWEST_WITH_ICON and cell.spare_icon:
        words = replace(words, icon=None)
    if not cell.label:
        return [(words, box)]
    # The label seldom changes, so a region of its own saves sending it again.
    label = replace(words, text=cell.label, size=None)
    short = len(words.text) <= _SHORT_VALUE and not cell.two_lines
    # A long name would scroll in its part of a row, and squeeze the value as well.
    short &= len(cell.label) <= box.width // _LETTER
    wide = box.width >= _ONE_ROW * max(box.height, _TWO_LINES)
    if spare and wide and (short or box.height < _TWO_LINES):
        left, right = _columns(box, box.width * 11 // 20, box.height // 3)
        return [(label, left), (replace(words, icon=None), right)]
    if spare and box.height >= _TWO_LINES:
        return _stacked(label, replace(words, icon=None), box, spare)
    fits = cell.needs_label or box.height >= _TWO_LINES
    return [(replace(words, title=cell.label) if fits else words, box)]


def _stacked(label: Text, value: Text, box: Box, spare: int) -> list[Part]:
    parts: list[Part] = []
    if label.icon and spare > 1 and box.width >= _ICON_BESIDE * box.height:
        left, box = _columns(box, box.height, 2)
        parts.append((replace(label, text="", align=Align.CENTER), left))
        label = replace(label, icon=None)
    short = len(value.text) <= _SHORT_VALUE
    upper = max(_LINE, box.height // (3 if short else 2))
    top, bottom = _rows(box, upper, gap=int(box.height - upper > _LINE))
    return [*parts, (label, top), (value, bottom)]
