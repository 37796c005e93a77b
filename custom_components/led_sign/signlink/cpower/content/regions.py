"""A region made ready for a window, on whichever firmware it meets."""

import asyncio
from dataclasses import dataclass
from typing import Protocol

from ...effects import Effect
from ...errors import InvalidInputError
from ...model import Panel
from ...render import PAGE_SECONDS, Drawing, Renderer
from ...scene import MAX_STAY, Box, Clock, Motion, Picture, Region, Text, VerticalAlign
from ..codes import (
    CONTINUOUS,
    EFFECT_CODES,
    SCROLLS,
    SIDEWAYS,
    align_code,
    bits_color,
    color_bits,
    speed_code,
)
from ..commands import windows
from ..commands.base import WindowCommand
from ..commands.windows import ClockFace, Pen, PictureKind, Play
from ..formats.cells import encode_cells
from ..formats.pictures import MAX_SIDE, encode_gif, encode_simple, fits_gif
from .card_font import Layout, lay_out
from .layout import choose_effect, draw, fit_clock


class Filling(Protocol):
    """What goes into one window."""

    @property
    def seconds(self) -> float:
        """Return the time of one pass; 0 for a still."""

    def command(self, window: int, *, modern: bool) -> WindowCommand[None]:
        """Return the command that shows it."""


@dataclass(frozen=True, slots=True)
class _Words:
    layout: Layout
    charset: str
    valign: VerticalAlign
    play: Play
    seconds: float

    def command(self, window: int, *, modern: bool) -> WindowCommand[None]:
        rows = self.layout.rows
        # The manual of the older firmware knows only the horizontal alignments.
        align = align_code(rows[0].align, self.valign if modern else VerticalAlign.TOP)
        if modern and len(looks := _looks(self.layout)) == 1:
            lines = ("".join(run.text for run in row.runs) for row in rows)
            words = "\r".join(lines).encode(self.charset)
            return windows.pure_text(window, words, looks.pop()[0], self.play, align)
        cells = encode_cells(self.layout.cells(self.charset, styles=modern))
        return windows.text(window, cells, self.play, align)


@dataclass(frozen=True, slots=True)
class _Drawn:
    kind: PictureKind
    data: bytes
    play: Play
    seconds: float

    def command(self, window: int, *, modern: bool) -> WindowCommand[None]:
        del modern
        return windows.picture(window, self.kind, self.data, self.play)


@dataclass(frozen=True, slots=True)
class _Clock:
    face: ClockFace
    pen: Pen
    seconds: float = 0

    def command(self, window: int, *, modern: bool) -> WindowCommand[None]:
        del modern
        return windows.clock(window, self.face, self.pen)


@dataclass(frozen=True, slots=True)
class Dark:
    """One space, since nothing says that a card takes empty text."""

    seconds: float = 0

    def command(self, window: int, *, modern: bool) -> WindowCommand[None]:
        """Return the command, which is the same for all firmware."""
        del modern
        return windows.text(window, b"\x10\x00 ", Play(), 0)


async def fill(region: Region, box: Box, panel: Panel, renderer: Renderer) -> Filling:
    """Prepare a region. Only what must be drawn leaves the event loop."""
    content, motion = region.content, region.motion
    if isinstance(content, Clock):
        return _Clock(*fit_clock(content, box, panel))
    if isinstance(content, Text):
        layout = lay_out(content, box, panel, motion.effect)
        if layout and _keeps_colors(layout):
            return _write(layout, content, box, panel, motion)
    return await asyncio.to_thread(_paint, renderer, content, box, panel, motion)


def _looks(layout: Layout) -> set[tuple[Pen, str]]:
    return {(Pen(r.font, r.color), row.align) for row in layout.rows for r in row.runs}


def _keeps_colors(layout: Layout) -> bool:
    """Return False for mixed shades, which cells would round to seven colours."""
    looks = _looks(layout)
    return len(looks) == 1 or all(
        pen.color == bits_color(color_bits(pen.color)) for pen, _ in looks
    )


def _play(effect: Effect, motion: Motion, *, overflows: bool) -> Play:
    stay = MAX_STAY
    if overflows and effect not in CONTINUOUS:
        # The card repeats a window by itself; a long stay would hide all but a part.
        stay = 0 if effect in SCROLLS else PAGE_SECONDS
    return Play(EFFECT_CODES[effect], speed_code(motion.speed), stay)


def pass_seconds(layout: Layout, effect: Effect, box: Box, motion: Motion) -> float:
    """Return the time that the card takes to show all of some text."""
    if effect in SIDEWAYS:
        return (layout.rows[0].width + box.width) / motion.pixels_per_second
    return layout.pages * PAGE_SECONDS if layout.pages > 1 else 0


def _write(
    layout: Layout, text: Text, box: Box, panel: Panel, motion: Motion
) -> _Words:
    effect = choose_effect(motion, scrolls=layout.scrolls)
    play = _play(effect, motion, overflows=layout.scrolls or layout.pages > 1)
    seconds = pass_seconds(layout, effect, box, motion)
    return _Words(layout, panel.charset, text.valign, play, seconds)


def _paint(
    renderer: Renderer, content: Text | Picture, box: Box, panel: Panel, motion: Motion
) -> _Drawn:
    field = "message" if isinstance(content, Text) else "image"
    drawing = draw(renderer, content, box, panel, motion)
    if (width := drawing.frames[0].image.width) > MAX_SIDE:
        raise InvalidInputError(
            field, f"it is {width} pixels long, and the card takes {MAX_SIDE}"
        )
    effect = choose_effect(
        motion, scrolls=drawing.scrolls, right_to_left=drawing.right_to_left
    )
    drawn = _Drawn(
        *_smallest_picture(drawing),
        _play(effect, motion, overflows=drawing.scrolls),
        drawing.seconds(box.width, motion),
    )
    drawn.command(0, modern=False).check_size(field)
    return drawn


def _smallest_picture(drawing: Drawing) -> tuple[PictureKind, bytes]:
    images = [frame.image for frame in drawing.frames]
    gif = encode_gif(
        images, [frame.seconds or PAGE_SECONDS for frame in drawing.frames]
    )
    if len(images) == 1:
        simple = encode_simple(images[0])
        if len(simple) <= (
            len(gif) if fits_gif(images[0]) else windows.MAX_PICTURE_SIZE
        ):
            return PictureKind.SIMPLE, simple
    return PictureKind.GIF, gif
