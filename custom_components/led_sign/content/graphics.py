"""Bars and charts, drawn LED by LED."""

from collections.abc import Sequence
from dataclasses import dataclass
from io import BytesIO
from statistics import fmean

from PIL import Image, ImageDraw

from ..signlink.colors import Rgb
from ..signlink.scene import Box, Fit, Picture

_LOWEST_FRAMED = 5
_NARROWEST_SPACED = 3


@dataclass(frozen=True, slots=True)
class Threshold:
    """A colour for the values between two bounds, either of which may be open."""

    color: Rgb
    above: float | None = None
    below: float | None = None


def color_for(value: float | None, thresholds: Sequence[Threshold], usual: Rgb) -> Rgb:
    """Return the colour of the first threshold that holds."""
    for each in thresholds:
        if (
            value is not None
            and (each.above is None or value > each.above)
            and (each.below is None or value < each.below)
        ):
            return each.color
    return usual


def _share(value: float, low: float, high: float) -> float:
    return min(1.0, max(0.0, (value - low) / (high - low)))


@dataclass(frozen=True, slots=True)
class Bar:
    """A level between two ends. Without a value, only its track shows."""

    value: float | None
    low: float
    high: float
    color: Rgb

    def draw(self, width: int, height: int) -> Image.Image:
        """Return the bar in a frame, or over a dotted line where it is too low."""
        image = Image.new("RGB", (width, height))
        pen = ImageDraw.Draw(image)
        inset = int(min(width, height) >= _LOWEST_FRAMED)
        if inset:
            pen.rectangle((0, 0, width - 1, height - 1), outline=self.color)
        else:
            pen.point([(x, height - 1) for x in range(width - 1, -1, -2)], self.color)
        room = width - 2 * inset
        share = 0 if self.value is None else _share(self.value, self.low, self.high)
        if share:
            # Only the ends themselves look empty or full.
            lit = max(1, min(round(share * room), room - (share < 1)))
            pen.rectangle((inset, 0, inset + lit - 1, height - 1), self.color)
        return image


@dataclass(frozen=True, slots=True)
class Chart:
    """Columns from left to right. An open end of the scale follows the values."""

    values: Sequence[float | None]
    low: float | None
    high: float | None
    color: Rgb
    thresholds: Sequence[Threshold] = ()

    def draw(self, width: int, height: int) -> Image.Image:
        """Return the columns. The lowest is one LED high, and a missing one dark."""
        image = Image.new("RGB", (width, height))
        columns = self._columns(min(width, len(self.values)))
        if not (known := [value for value in columns if value is not None]):
            return image
        low = min(known) if self.low is None else self.low
        high = max(known) if self.high is None else self.high
        gap = width // len(columns) >= _NARROWEST_SPACED
        for index, value in enumerate(columns):
            if value is not None:
                left, right = (n * width // len(columns) for n in (index, index + 1))
                share = _share(value, low, high) if high > low else 0
                top = round((1 - share) * (height - 1))
                color = color_for(value, self.thresholds, self.color)
                image.paste(color, (left, top, right - gap, height))
        return image

    def _columns(self, count: int) -> list[float | None]:
        total = len(self.values)
        groups = (
            self.values[n * total // count : (n + 1) * total // count]
            for n in range(count)
        )
        known = ([value for value in group if value is not None] for group in groups)
        return [fmean(values) if values else None for values in known]


type Graphic = Bar | Chart


def as_picture(frames: Sequence[Image.Image], seconds: float = 0) -> Picture:
    """Return drawn frames as a picture that reaches the panel unchanged. Blocks."""
    file = BytesIO()
    frames[0].save(file, "PNG", append_images=frames[1:], duration=seconds * 1000)
    return Picture(file.getvalue(), Fit.CENTER, verbatim=True, is_data=True)


def draw_graphic(graphic: Graphic, box: Box) -> Picture:
    """Return a bar or a chart of a box's size. Blocks."""
    return as_picture([graphic.draw(box.width, box.height)])
