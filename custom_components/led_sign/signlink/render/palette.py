"""Reduces pictures to a panel's colours, all frames alike so that none flickers."""

from collections.abc import Iterable, Iterator, Sequence
import re

from PIL import Image, ImageChops

from ..colors import FULL, Colors
from ..model import Panel

_HALF = 128
_NOISE = 16
_DARK = 80
_WHITE = 200
_PALE = 224
_BACKGROUND_SHARE = 0.4
_CUT_OUT_SHARE = 0.1


def _from(level: int) -> list[int]:
    """Return a table that lights what is at least so bright."""
    return [0] * level + [FULL] * (FULL + 1 - level)


def _peak(image: Image.Image) -> Image.Image:
    red, green, blue = image.split()[:3]
    return ImageChops.lighter(ImageChops.lighter(red, green), blue)


def _histogram(histograms: Iterable[list[int]]) -> list[int]:
    return [sum(counts) for counts in zip(*histograms, strict=True)]


def _is_dark_artwork(frames: Sequence[Image.Image]) -> bool:
    """Tell whether most of a cut-out shape would be as dark as the sign behind it."""
    alphas = [frame.getchannel("A") for frame in frames]
    coverage = _histogram(alpha.histogram() for alpha in alphas)
    clear = 1 - sum(level * count for level, count in enumerate(coverage)) / (
        FULL * sum(coverage)
    )
    if not clear:
        return False
    levels = _histogram(
        _peak(frame).histogram(alpha.point(_from(_NOISE)))
        for frame, alpha in zip(frames, alphas, strict=True)
    )
    # Rounded corners alone do not make a dark picture a cut-out.
    share = 0.6 if clear > _CUT_OUT_SHARE else 0.97
    return sum(levels[:_DARK]) > sum(levels) * share


def _lit(frame: Image.Image) -> Image.Image:
    """Swap black and white, and show colours at full brightness."""
    hue, saturation, value = frame.convert("RGB").convert("HSV").split()
    saturation = ImageChops.darker(saturation, value.point(_from(_NOISE * 2)))
    value = ImageChops.lighter(ImageChops.invert(value), saturation.point(_from(_HALF)))
    lit = Image.merge("HSV", (hue, saturation, value)).convert("RGB")
    lit.putalpha(frame.getchannel("A"))
    return lit


def _bands(projection: Sequence[int]) -> Iterator[tuple[int, int]]:
    for band in re.finditer(b"\1+", bytes(projection)):
        yield band.span()


def _with_dark_parts_lit(frame: Image.Image) -> Image.Image:
    """Light what stands apart and is dark, such as the black name beside a logo."""
    columns, rows = frame.getchannel("A").point(_from(_NOISE)).getprojection()
    boxes = [(start, 0, end, frame.height) for start, end in _bands(columns)]
    boxes += [(0, start, frame.width, end) for start, end in _bands(rows)]
    result = frame.copy()
    for box in boxes:
        if _is_dark_artwork([part := frame.crop(box)]):
            result.paste(_lit(part), box)
    return result


def _on_black(frame: Image.Image) -> Image.Image:
    image = Image.new("RGB", frame.size)
    image.paste(frame, mask=frame)
    return image


def _floor(image: Image.Image) -> Image.Image:
    red, green, blue = image.split()
    return ImageChops.darker(ImageChops.darker(red, green), blue)


def _is_on_white(frames: Sequence[Image.Image]) -> bool:
    floors = _histogram(_floor(frame).histogram() for frame in frames)
    return sum(floors[_WHITE:]) > sum(floors) * _BACKGROUND_SHARE


def _threshold(levels: list[int], *, on_white: bool) -> int:
    """Return the level midway between dark and light, so that faint lines show."""

    def mean(start: int, end: int) -> float:
        part = levels[start:end]
        return sum(level * n for level, n in enumerate(part, start)) / (sum(part) or 1)

    used = [level for level, count in enumerate(levels) if count]
    # A plain dim colour is lit all over, rather than split along its noise.
    darkest = used[0] if used[-1] - used[0] > 2 * _NOISE else 0
    threshold = _PALE if on_white else (darkest + used[-1]) // 2
    for _ in range(8):
        threshold = round((mean(0, threshold) + mean(threshold, FULL + 1)) / 2)
    return max(_NOISE, min(threshold, _PALE if on_white else _HALF))


def _channels(
    frame: Image.Image, level: Image.Image, colors: Colors
) -> list[Image.Image]:
    """Move light to the LEDs that the panel has, as `visible_color` does."""
    red, green, blue = frame.split()
    dark = Image.new("L", frame.size)
    if colors is Colors.RED:
        return [level, dark, dark]
    if colors is Colors.RED_GREEN:
        bluer = ImageChops.subtract(blue, red).point(_from(1))
        return [red, ImageChops.lighter(green, ImageChops.darker(blue, bluer)), dark]
    return [red, green, blue]


def _switched(
    channel: Image.Image, level: Image.Image, lit: Image.Image
) -> Image.Image:
    """Light an LED of a lit pixel if it has at least half the pixel's level."""
    lacking = ImageChops.subtract(level, ImageChops.add(channel, channel))
    return ImageChops.subtract(lit, lacking.point(_from(1)))


def reduce_colors(
    frames: Sequence[Image.Image], panel: Panel, *, dither: bool
) -> list[Image.Image]:
    """Return RGBA frames as RGB ones that the panel can show."""
    if _is_dark_artwork(frames):
        frames = [_lit(frame) for frame in frames]
    elif not frames[1:]:
        frames = [_with_dark_parts_lit(frames[0])]
    frames = [_on_black(frame) for frame in frames]
    on_white = _is_on_white(frames)
    # With one colour of LED, a red logo on white has to be dark to be seen.
    by_lightness = on_white and panel.colors is Colors.RED
    levels = [frame.convert("L") if by_lightness else _peak(frame) for frame in frames]
    histogram = _histogram(level.histogram() for level in levels)
    threshold = _threshold(histogram, on_white=on_white)
    reduced = []
    for frame, level in zip(frames, levels, strict=True):
        channels = _channels(frame, level, panel.colors)
        if not panel.shades and dither:
            channels = [channel.convert("1").convert("L") for channel in channels]
        elif not panel.shades:
            lit = level.point(_from(threshold))
            if on_white and not by_lightness:
                colorful = ImageChops.subtract(level, _floor(frame)).point(_from(_DARK))
                lit = ImageChops.lighter(lit, colorful)
            channels = [_switched(channel, level, lit) for channel in channels]
        reduced.append(Image.merge("RGB", channels))
    return reduced
