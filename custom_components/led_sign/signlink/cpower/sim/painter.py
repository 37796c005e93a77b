"""Pixels from a window's content. The renderer stands in for the card's font."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import cache
from io import BytesIO

from PIL import Image, ImageChops, ImageSequence

from ...colors import Colors
from ...model import Panel
from ...render import Renderer, preview
from ...render.markup import escape
from ...scene import (
    FASTEST,
    MAX_CHARACTERS,
    SLOWEST,
    Align,
    Box,
    Clock,
    Motion,
    Scene,
    Text,
    VerticalAlign,
)
from ..binary import until_nul
from ..codes import EFFECT_CODES, LEFTWARD, SIDEWAYS, font_size
from ..commands.windows import Pen, PictureKind, Play
from ..formats.pictures import decode_simple
from .window_content import Dial, Frames, PictureData, Reading, Shown, Words

EFFECTS = {code: effect for effect, code in EFFECT_CODES.items()}
_LEDS = {
    Colors.RED: (255, 0, 0),
    Colors.RED_GREEN: (255, 255, 0),
    Colors.RGB: (255, 255, 255),
}

_renderer = cache(Renderer)


def at_moment[T](
    things: Sequence[T], times: Sequence[float], seconds: float
) -> tuple[T, float]:
    """Return which of several things that take turns shows now, and since when."""
    seconds %= sum(times) or 1
    for thing, time in zip(things, times, strict=True):
        if seconds < time:
            return thing, seconds
        seconds -= time
    return things[0], seconds


def _motion(play: Play) -> Motion:
    return Motion(
        EFFECTS.get(play.effect), min(max(FASTEST + 1 - play.speed, SLOWEST), FASTEST)
    )


def decode_picture(
    picture: PictureData, stored: Callable[[str], bytes | None]
) -> Frames:
    """Return a picture's frames; none if the card could not read it."""
    images, seconds, data = [], [], picture.data
    with suppress(OSError, ValueError, Image.DecompressionBombError):
        if picture.kind == PictureKind.SIMPLE:
            images, seconds = [decode_simple(data)], [0.0]
        else:
            if picture.kind != PictureKind.GIF:
                data = stored(until_nul(data).decode("latin-1")) or b""
            for frame in ImageSequence.Iterator(
                Image.open(BytesIO(data), formats=["GIF"])
            ):
                images.append(frame.convert("RGB"))
                seconds.append(frame.info.get("duration", 0) / 1000)
    return Frames(images, seconds, picture.play, picture.position)


class Painter:
    """Paints layers onto one dark screen."""

    def __init__(
        self,
        panel: Panel,
        now: datetime,
        climate: tuple[float | None, int | None],
    ) -> None:
        """Take the card's time and its probe's values."""
        self._panel = panel
        self._now = now
        self._climate = climate
        self._image = Image.new("RGB", (panel.width, panel.height))

    def finish(self) -> Image.Image:
        """Return the screen, without the colours that the panel has no LEDs for."""
        leds = Image.new("RGB", self._image.size, _LEDS[self._panel.colors])
        return ImageChops.darker(self._image, leds)

    def paint(self, box: Box, content: Shown | None, seconds: float) -> None:
        """Paint a window as it looks so long after its content appeared."""
        # Drawn in full colour, so that a colour the driver did not map stays unseen.
        window = replace(
            self._panel, width=box.width, height=box.height, colors=Colors.RGB
        )
        if isinstance(content, Reading):
            content = Words(content.caption + self._reading(content.unit), content.pen)
        if isinstance(content, Frames):
            part = _frames(content, box, seconds)
        else:
            part = preview.screen(
                _renderer(), _scene(content, window), window, self._now, seconds
            )
        self._image.paste(part, (box.x, box.y))

    def _reading(self, unit: int) -> bytes:
        celsius, humidity = self._climate
        if unit > 1:
            return b"--%" if humidity is None else b"%d%%" % humidity
        if celsius is None:
            return b"--"
        return b"%dF" % round(celsius * 1.8 + 32) if unit else b"%dC" % round(celsius)


def _frames(frames: Frames, box: Box, seconds: float) -> Image.Image:
    part = Image.new("RGB", (box.width, box.height))
    if frames.images:
        image, _ = at_moment(frames.images, frames.seconds, seconds)
        motion, (x, y) = _motion(frames.play), frames.position
        if motion.effect in SIDEWAYS and image.width > box.width:
            lap = image.width + box.width
            moved = (
                round(seconds * motion.pixels_per_second) + box.width
            ) % lap - box.width
            x = -moved if motion.effect in LEFTWARD else box.width - image.width + moved
        part.paste(image, (x, y))
    return part


def _scene(content: Words | Dial | None, window: Panel) -> Scene:
    if content is None:
        return Scene()
    if isinstance(content, Dial):
        shown = content.face.content
        parts = map(
            bool, (shown & 0x07, shown & 0x18, shown & 0x20, content.face.format & 1)
        )
        date, time, seconds, hour_24 = parts
        return Scene.of(Clock(date, time, seconds, hour_24, content.pen.color))
    motion = _motion(content.play)
    text = _text(content, window, sized=True)
    # The stand-in's letters may be wider than the card's, and must not hide any words.
    if motion.effect not in SIDEWAYS:
        drawing = _renderer().draw(text, window.width, window.height, window, motion)
        if len(drawing.frames) > 1 or drawing.scrolls:
            text = _text(content, window, sized=False)
    return Scene.of(text, motion)


def _text(words: Words, window: Panel, *, sized: bool) -> Text:
    pieces = list(words.pieces(window.charset))
    first = next((p for p in pieces if p.text.strip()), None)
    pen, align = (first.pen, first.align) if first else (Pen(0), 0)
    plain = "".join(piece.text for piece in pieces)
    mixed = any(p.text.strip() and (p.pen, p.align) != (pen, align) for p in pieces)
    marked = "".join(
        f"<color=#{bytes(p.pen.color).hex()}><align={list(Align)[p.align % 3]}>"
        + (f"<size={font_size(p.pen.font)}>" if sized else "")
        + escape(p.text)
        for p in (pieces if mixed else ())
    )
    markup = 0 < len(marked) <= MAX_CHARACTERS
    return Text(
        marked if markup else plain[:MAX_CHARACTERS],
        markup=markup,
        color=pen.color,
        align=list(Align)[align % 3],
        valign=list(VerticalAlign)[(words.align >> 2 & 3) % 3],
        size=min(font_size(pen.font), window.height) if sized else None,
    )
