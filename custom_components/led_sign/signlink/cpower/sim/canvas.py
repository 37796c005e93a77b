"""Pixels from a window's content. Other letters stand in for the card's font."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime

from PIL import Image

from ...model import Panel
from ...render import Drawing, Frame
from ...render.motion import play
from ...scene import FASTEST, SLOWEST, Align, Box, Motion, VerticalAlign
from ...sim.card import on_leds
from ..binary import until_nul
from ..codes import EFFECT_CODES, SIDEWAYS, font_size
from ..commands.windows import PictureKind, Play
from ..content.card_font import Row, Run, glyph_width
from ..content.clocks import draw_clock
from ..content.stand_in import draw_rows
from ..formats.pictures import decode_gif, decode_simple
from .window_content import Dial, Frames, PictureData, Reading, Shown, Words

EFFECTS = {code: effect for effect, code in EFFECT_CODES.items()}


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


def _motion(codes: Play) -> Motion:
    return Motion(
        EFFECTS.get(codes.effect), min(max(FASTEST + 1 - codes.speed, SLOWEST), FASTEST)
    )


def decode_picture(
    picture: PictureData, stored: Callable[[str], bytes | None]
) -> Frames:
    """Return a picture's frames; none if the card could not read it."""
    frames, data = [], picture.data
    with suppress(OSError, ValueError, Image.DecompressionBombError):
        if picture.kind == PictureKind.SIMPLE:
            frames = [(decode_simple(data), 0.0)]
        elif picture.kind == PictureKind.GIF:
            frames = decode_gif(data)
        else:
            frames = decode_gif(stored(until_nul(data).decode("latin-1")) or b"")
    images, seconds = [image for image, _ in frames], [time for _, time in frames]
    return Frames(images, seconds, picture.play, picture.position)


class Canvas:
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
        return on_leds(self._image, self._panel)

    def paint(self, box: Box, content: Shown | None, seconds: float) -> None:
        """Paint a window as it looks so long after its content appeared."""
        if isinstance(content, Reading):
            content = Words(content.caption + self._reading(content.unit), content.pen)
        motion = Motion()
        if isinstance(content, Dial):
            drawing = draw_clock(content.face, content.pen, box, self._now)
        elif isinstance(content, Words):
            motion = _motion(content.play)
            drawing = _words(content, box, motion, self._panel.charset)
        else:
            frames = content or Frames((), ())
            motion = _motion(frames.play)
            drawing = _frames(frames, box, motion)
        part = play(drawing, box.width, motion).at(round(seconds * 1000))
        self._image.paste(part, (box.x, box.y))

    def _reading(self, unit: int) -> bytes:
        celsius, humidity = self._climate
        if unit > 1:
            return b"--%" if humidity is None else b"%d%%" % humidity
        if celsius is None:
            return b"--"
        return b"%dF" % round(celsius * 1.8 + 32) if unit else b"%dC" % round(celsius)


def _frames(frames: Frames, box: Box, motion: Motion) -> Drawing:
    images = frames.images or [Image.new("RGB", (1, 1))]
    scrolls = motion.effect in SIDEWAYS and images[0].width > box.width
    placed = []
    for image, seconds in zip(images, frames.seconds or [0], strict=True):
        part = Image.new("RGB", (image.width if scrolls else box.width, box.height))
        part.paste(image, frames.position)
        placed.append(Frame(part, seconds))
    return Drawing(tuple(placed), scrolls)


def _words(words: Words, box: Box, motion: Motion, charset: str) -> Drawing:
    """Break lines where the text does, and as a card would at the window's edge."""
    sideways = motion.effect in SIDEWAYS
    rows, runs, width, height, align = [], list[Run](), 0, 8, 0
    for piece in words.pieces(charset):
        size = font_size(piece.pen.font)
        for character in piece.text.replace("\n", " ") if sideways else piece.text:
            advance = glyph_width(size) * len(character.encode(charset, "replace"))
            is_full = runs and not sideways and width + advance > box.width
            if is_full or character == "\n":
                rows.append(Row(tuple(runs), list(Align)[align % 3], width, height))
                runs, width = [], 0
            if character != "\n":
                height = max(height, size) if runs else size
                runs.append(Run(character, piece.pen.color, piece.pen.font))
                width, align = width + advance, piece.align
    rows.append(Row(tuple(runs), list(Align)[align % 3], width, height))
    valign = list(VerticalAlign)[(words.align >> 2 & 3) % 3]
    return draw_rows(rows, box, valign, motion.effect, charset)
