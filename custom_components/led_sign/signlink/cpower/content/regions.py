"""A region made ready for a window: the commands that fill it, and how it will look."""

import asyncio
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from enum import IntEnum, auto
from functools import partial

from PIL import Image

from ...effects import Effect
from ...errors import InvalidInputError, Reason
from ...model import Panel
from ...render import PAGE_SECONDS, Drawing, Frame, PlannedRegion, Renderer
from ...render.smaller import as_large_as_taken
from ...scene import MAX_STAY, Box, Clock, Motion, Picture, Region, Text, VerticalAlign
from ..codes import (
    CONTINUOUS,
    EFFECT_CODES,
    SCROLLS,
    align_code,
    bits_color,
    color_bits,
    speed_code,
)
from ..commands import windows
from ..commands.base import WindowCommand
from ..commands.windows import Pen, PictureKind, Play
from ..formats.cells import encode_cells
from ..formats.pictures import (
    MAX_SIDE,
    decode_gif,
    decode_simple,
    encode_gif,
    encode_simple,
    fits_gif,
)
from .card_font import Layout, lay_out
from .clocks import draw_clock, fit_clock
from .layout import choose_effect, draw, drawable, is_settled, moves, pass_seconds
from .stand_in import draw_rows
from .ways import Ways

# Nothing says that a card takes empty text.
_ONE_SPACE = b"\x12\x00 "

type _Encoded = tuple[PictureKind, bytes]


class Kind(IntEnum):
    """What a window holds, in the order of sending. A card may lack the clock."""

    WRITTEN = auto()
    DRAWN = auto()
    DARK = auto()
    PICTURE = auto()
    CLOCK = auto()

    @property
    def is_words(self) -> bool:
        """Return whether it is text, in the card's font or ours."""
        return self <= Kind.DRAWN


@dataclass(frozen=True, slots=True)
class EncodedRegion:
    """What goes into one window."""

    kind: Kind
    planned: PlannedRegion
    pages: Sequence[Callable[[int], WindowCommand[None]]]
    """Each gives the command for a window's number. The host turns them."""

    @property
    def box(self) -> Box:
        """Return the window's place."""
        return self.planned.box

    def command(self, window: int, page: int = 0) -> WindowCommand[None]:
        """Return the command that shows a page."""
        return self.pages[page % len(self.pages)](window)


async def encode_region(
    region: Region, box: Box, panel: Panel, renderer: Renderer, ways: Ways
) -> EncodedRegion:
    """Prepare a region. Only what must be drawn leaves the event loop."""
    content, motion = region.content, region.motion
    if isinstance(content, Clock):
        return _clock(content, box, panel, ways)
    layout = None
    if isinstance(content, Text):
        if not (content.text or content.title or content.icon):
            return _dark(box)
        layout = lay_out(content, box, panel, motion.effect, ways)
        if layout and not _keeps_colors(layout):
            layout = None
        if layout and is_settled(layout, content, box, motion.effect):
            return written(layout, content.valign, box, panel.charset, motion, ways)

    def compare(content: Text | Picture) -> EncodedRegion:
        drawing = draw(renderer, content, box, panel, motion)
        if layout and isinstance(content, Text) and moves(drawing):
            return written(layout, content.valign, box, panel.charset, motion, ways)
        if ways.wide_pictures if drawing.scrolls else ways.animations:
            return painted(drawing, box, motion, is_text=isinstance(content, Text))
        return _stills(renderer, content, drawing, box, panel, motion)

    if isinstance(content, Text):
        return await asyncio.to_thread(as_large_as_taken, content, box.height, compare)
    return await asyncio.to_thread(compare, content)


def written(
    layout: Layout,
    valign: VerticalAlign,
    box: Box,
    charset: str,
    motion: Motion,
    ways: Ways,
) -> EncodedRegion:
    """Return text in the card's font."""
    effect = choose_effect(motion, scrolls=layout.scrolls)
    play = _play(effect, motion, overflows=layout.scrolls or layout.pages > 1)
    valign = VerticalAlign.TOP if ways.is_old else valign
    align = align_code(layout.rows[0].align, valign)
    rows = layout.rows
    if ways.pure_text and len(looks := _looks(layout)) == 1:
        lines = ("".join(run.text for run in row.runs) for row in rows)
        words, pen = "\r".join(lines).encode(charset), looks.pop()[0]
        page = partial(windows.pure_text, words=words, pen=pen, play=play, align=align)
    else:
        cells = encode_cells(layout.cells(charset, styles=not ways.is_old))
        page = partial(windows.text, cells=cells, play=play, align=align)
        rows = layout.in_seven_colors()
    planned = PlannedRegion(
        box=box,
        draw=lambda _: draw_rows(rows, box, valign, effect, charset),
        motion=Motion(effect, motion.speed),
        seconds=pass_seconds(layout, effect, box, motion),
    )
    return EncodedRegion(Kind.WRITTEN, planned, (page,))


def painted(
    drawing: Drawing,
    box: Box,
    motion: Motion,
    *,
    is_text: bool = False,
    paged: bool = False,
) -> EncodedRegion:
    """Return a drawing as one picture, or `paged` as one for each frame. Blocks."""
    field = "message" if is_text else "image"
    if (width := drawing.frames[0].image.width) > MAX_SIDE:
        raise InvalidInputError(
            field,
            Reason.of(
                "too_wide",
                "it is {width} pixels long, and the controller takes {limit}",
                width=width,
                limit=MAX_SIDE,
            ),
        )
    scrolls = drawing.scrolls
    effect = choose_effect(motion, scrolls=scrolls, right_to_left=drawing.right_to_left)
    play = _play(effect, motion, overflows=scrolls)
    groups = [[frame] for frame in drawing.frames] if paged else [drawing.frames]
    pictures = [_smallest_picture(frames) for frames in groups]
    pages = [
        partial(windows.picture, kind=kind, data=data, play=play)
        for kind, data in pictures
    ]
    for page in pages:
        page(0).check_size(field)
    planned = PlannedRegion(
        box=box,
        draw=lambda _: Drawing(_decoded(pictures), scrolls),
        motion=Motion(effect, motion.speed),
        seconds=0 if paged else drawing.seconds(box.width, motion),
    )
    return EncodedRegion(Kind.DRAWN if is_text else Kind.PICTURE, planned, pages)


def _stills(
    renderer: Renderer,
    content: Text | Picture,
    drawing: Drawing,
    box: Box,
    panel: Panel,
    motion: Motion,
) -> EncodedRegion:
    """Return only pictures of the window's size: pages, or a picture's beginning."""
    if isinstance(content, Picture):
        first = drawing.frames[0].image.crop((0, 0, box.width, box.height))
        return painted(Drawing((Frame(first),)), box, motion)
    if drawing.scrolls:
        drawing = renderer.draw_pages(drawable(content), box.width, box.height, panel)
    if len(drawing.frames) > 1 and (
        motion.effect in SCROLLS or motion.effect in {Effect.MOVE_UP, Effect.MOVE_DOWN}
    ):
        motion = replace(motion, effect=None)  # It would take up a page's turn.
    return painted(drawing, box, motion, is_text=True, paged=True)


def _dark(box: Box) -> EncodedRegion:
    def look(_: datetime) -> Drawing:
        return Drawing((Frame(Image.new("RGB", (box.width, box.height))),))

    page = partial(windows.text, cells=_ONE_SPACE, play=Play(), align=0)
    return EncodedRegion(Kind.DARK, PlannedRegion(box=box, draw=look), (page,))


def _clock(clock: Clock, box: Box, panel: Panel, ways: Ways) -> EncodedRegion:
    face, pen = fit_clock(clock, box, panel, ways)
    planned = PlannedRegion(box=box, draw=partial(draw_clock, face, pen, box))
    return EncodedRegion(
        Kind.CLOCK, planned, (partial(windows.clock, face=face, pen=pen),)
    )


def _looks(layout: Layout) -> set[tuple[Pen, str]]:
    return {(Pen(r.font, r.color), row.align) for row in layout.rows for r in row.runs}


def _keeps_colors(layout: Layout) -> bool:
    """Return False for mixed shades, which cells would round to seven colours."""
    looks = _looks(layout)
    return len(looks) == 1 or all(
        pen.color == bits_color(color_bits(pen.color)) for pen, _ in looks
    )


def _play(effect: Effect, motion: Motion, *, overflows: bool) -> Play:
    """Keep the stay short wherever it counts passes, or would hide a part."""
    stay = MAX_STAY
    if effect in CONTINUOUS or (overflows and effect in SCROLLS):
        stay = 0
    elif overflows or effect in SCROLLS:
        stay = PAGE_SECONDS
    return Play(EFFECT_CODES[effect], speed_code(motion.speed), stay)


def _smallest_picture(frames: Sequence[Frame]) -> _Encoded:
    images = [frame.image for frame in frames]
    gif = encode_gif(images, [frame.seconds or PAGE_SECONDS for frame in frames])
    if len(images) == 1:
        simple = encode_simple(images[0])
        if len(simple) <= (
            len(gif) if fits_gif(images[0]) else windows.MAX_PICTURE_SIZE
        ):
            return PictureKind.SIMPLE, simple
    return PictureKind.GIF, gif


def _decoded(pictures: Sequence[_Encoded]) -> tuple[Frame, ...]:
    """Return what the bytes hold, since a GIF may have lost colours."""
    return tuple(
        Frame(*frame)
        for kind, data in pictures
        for frame in (
            decode_gif(data) if kind is PictureKind.GIF else [(decode_simple(data), 0)]
        )
    )
