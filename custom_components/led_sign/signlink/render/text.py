"""Paints text into a region, once its layout is known to fit."""

from dataclasses import replace

from PIL import Image

from ..errors import InvalidInputError, Reason
from ..model import Panel
from ..scene import Align, Motion, Text, VerticalAlign
from .drawing import Drawing, Frame
from .layout import Fitter, Layout, icon_room
from .rows import Row
from .typesetter import Typesetter

_HALVES = {
    Align.LEFT: 0,
    Align.CENTER: 1,
    Align.RIGHT: 2,
    VerticalAlign.TOP: 0,
    VerticalAlign.MIDDLE: 1,
    VerticalAlign.BOTTOM: 2,
}


def draw_text(
    text: Text, size: tuple[int, int], panel: Panel, setter: Typesetter, motion: Motion
) -> Drawing:
    """Return a still, a strip or pages. What is too long is refused undrawn."""
    layout = _layout(text, size, setter, motion)
    frames = tuple(
        Frame(_page(text, layout, rows, size[1], panel)) for rows in layout.pages
    )
    runs = (cell.run for rows in layout.pages for row in rows for cell in row.cells)
    setter.report({run.missing for run in runs if run.missing})
    scrolls = layout.width > size[0]
    return Drawing(frames, scrolls, scrolls and layout.right_to_left)


def _layout(
    text: Text, size: tuple[int, int], setter: Typesetter, motion: Motion
) -> Layout:
    """Fit the text, or name the field without which it would fit."""
    fitter = Fitter(text, *size, setter)
    if layout := fitter.fit(motion):
        return layout
    if text.markup and (
        layout := Fitter(text, *size, setter, sized_spans=False).fit(motion)
    ):
        return layout
    region = f"{size[0]}x{size[1]}"
    for field, plainer in (
        ("icon", replace(text, icon=None)),
        ("font", replace(text, font=None)),
    ):
        if plainer != text and Fitter(plainer, *size, setter).fit(motion):
            raise InvalidInputError(
                field,
                Reason.of(
                    "no_room_for_words",
                    "it leaves the words no room in a {size} region",
                    size=region,
                ),
            )
    raise InvalidInputError(
        "message",
        Reason.of(
            "too_long_for_pages",
            "too long to fit {pages} pages of a {size} region; shorten it",
            pages=fitter.most_pages,
            size=region,
        ),
    )


def _page(
    text: Text, layout: Layout, rows: list[Row], height: int, panel: Panel
) -> Image.Image:
    image = Image.new("RGB", (layout.width, height))
    block = sum(row.height for row in rows)
    leading = 0
    if rows[1:]:
        spare = (height - block) // len(rows)
        leading = min(spare, max(1, min(row.height for row in rows) // 8))
        block += leading * (len(rows) - 1)
    y = (height - block) * _HALVES[text.valign] // 2
    left, room = 0, layout.width
    if icon := layout.icon:
        # The icon stands where reading starts, and the two are aligned as one.
        room = max((row.width for row in rows), default=0)
        beside = icon_room(icon) if rows else icon.width
        align = rows[0].align if rows else text.align
        x = left = (layout.width - room - beside) * _HALVES[align] // 2
        if layout.right_to_left:
            x += room + beside - icon.width
        else:
            left += beside
        block = max(block, icon.height)
        top = (height - block) * _HALVES[text.valign] // 2 + (block - icon.height) // 2
        colors = (
            cell.piece.style.color
            for row in rows
            for cell in row.cells[:: -1 if layout.right_to_left else 1]
        )
        image.paste(panel.visible(next(colors, text.color)), (x, top), icon)
    for row in rows:
        row.paint(image, left + (room - row.width) * _HALVES[row.align] // 2, y, panel)
        y += row.height + leading
    return image
