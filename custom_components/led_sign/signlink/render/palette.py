"""Reduces pictures to a panel's colours. All frames share each choice, or they flicker."""

from collections.abc import Iterable, Sequence

from PIL import Image, ImageChops

from ..colors import FULL, Colors
from ..model import Panel

_HALF = 128
_NOISE = 16
_DARK = 80
_WHITE = 200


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
    return sum(levels[:_DARK]) > sum(levels) * (0.6 if clear > 0.1 else 0.97)  # noqa: PLR2004 - see above


def _lit(frame: Image.Image) -> Image.Image:
    """Swap black and white, and show colours at full brightness."""
    hue, saturation, value = frame.convert("RGB").convert("HSV").split()
    saturation = ImageChops.darker(saturation, value.point(_from(_NOISE * 2)))
    value = ImageChops.lighter(ImageChops.invert(value), saturation.point(_from(_HALF)))
    lit = Image.merge("HSV", (hue, saturation, value)).convert("RGB")
    lit.putalpha(frame.getchannel("A"))
    return lit


def _on_black(frame: Image.Image) -> Image.Image:
    image = Image.new("RGB", frame.size)
    image.paste(frame, mask=frame)
    return image


def _is_on_white(frames: Sequence[Image.Image]) -> bool:
    """Tell whether the background is white, against which colours read as dark."""
    floors = _histogram(
        ImageChops.invert(_peak(ImageChops.invert(frame))).histogram()
        for frame in frames
    )
    return sum(floors[_WHITE:]) > sum(floors) * 0.4


def _threshold(levels: list[int]) -> int:
    """Return the level midway between the dark and the light parts, for dim pictures."""

    def mean(start: int, end: int) -> float:
        part = levels[start:end]
        return sum(level * n for level, n in enumerate(part, start)) / (sum(part) or 1)

    threshold = max(level for level, count in enumerate(levels) if count) // 2
    for _ in range(8):
        threshold = round((mean(0, threshold) + mean(threshold, FULL + 1)) / 2)
    return max(_NOISE, min(threshold, _HALF))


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
    frames = [_on_black(frame) for frame in frames]
    by_lightness = panel.colors is Colors.RED and _is_on_white(frames)
    levels = [frame.convert("L") if by_lightness else _peak(frame) for frame in frames]
    threshold = _threshold(_histogram(level.histogram() for level in levels))
    table = _from(_WHITE - _NOISE if by_lightness else threshold)
    reduced = []
    for frame, level in zip(frames, levels, strict=True):
        channels = _channels(frame, level, panel.colors)
        if not panel.shades and dither:
            channels = [channel.convert("1").convert("L") for channel in channels]
        elif not panel.shades:
            lit = level.point(table)
            channels = [_switched(channel, level, lit) for channel in channels]
        reduced.append(Image.merge("RGB", channels))
    return reduced
