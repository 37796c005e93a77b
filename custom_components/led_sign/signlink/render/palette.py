"""Reduces pictures to a panel's colours, all frames alike so that none flickers."""

from collections.abc import Iterable, Iterator, Sequence
import re

from PIL import Image, ImageChops, ImageFilter

from ..colors import FULL, Colors, Rgb
from ..model import Panel
from .artwork import Artwork, peak, study
from .contrast import Contrast

_HALF = 128
_NOISE = 16
_HAIRLINE = 48
_DARK = 80
_PALE = 224
_CUT_OUT_SHARE = 0.1


def _from(level: int) -> list[int]:
    """Return a table that lights what is at least so bright."""
    return [0] * level + [FULL] * (FULL + 1 - level)


def _histogram(histograms: Iterable[list[int]]) -> list[int]:
    return [sum(counts) for counts in zip(*histograms, strict=True)]


def _is_dark_artwork(frames: Sequence[Image.Image]) -> bool:
    """Tell whether most of a cut-out shape would be as dark as the sign behind it."""
    coverage = _histogram(frame.getchannel("A").histogram() for frame in frames)
    clear = 1 - sum(level * count for level, count in enumerate(coverage)) / (
        FULL * sum(coverage)
    )
    if not clear:
        return False
    levels = _histogram(
        peak(frame).histogram(frame.getchannel("A").point(_from(_NOISE)))
        for frame in frames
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


def _threshold(levels: list[int], highest: int) -> int:
    """Return the level midway between dark and light, so that faint lines show."""

    def mean(start: int, end: int) -> float:
        part = levels[start:end]
        return sum(level * n for level, n in enumerate(part, start)) / (sum(part) or 1)

    used = [level for level, count in enumerate(levels) if count]
    # A plain dim colour is lit all over, rather than split along its noise.
    darkest = used[0] if used[-1] - used[0] > 2 * _NOISE else 0
    threshold = (darkest + used[-1]) // 2
    for _ in range(8):
        threshold = round((mean(0, threshold) + mean(threshold, FULL + 1)) / 2)
    return max(_NOISE, min(threshold, highest))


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


def _reduced(
    frame: Image.Image,
    panel: Panel,
    threshold: int | None,
    *,
    by_lightness: bool = False,
) -> Image.Image:
    """Return an RGBA frame in the panel's colours. No threshold means dithering."""
    frame = _on_black(frame)
    level = frame.convert("L") if by_lightness else peak(frame)
    channels = _channels(frame, level, panel.colors)
    if not panel.shades and threshold is None:
        channels = [channel.convert("1").convert("L") for channel in channels]
    elif not panel.shades and threshold:
        lit = level.point(_from(threshold))
        channels = [_switched(channel, level, lit) for channel in channels]
    return Image.merge("RGB", channels)


def _cover_hairlines(frame: Image.Image, threshold: int) -> None:
    """Give full cover to a line too thin to light an LED, where none near it is lit."""
    lit = peak(_on_black(frame)).point(_from(threshold))
    alpha = frame.getchannel("A")
    alone = ImageChops.subtract(
        alpha.point(_from(_HAIRLINE)), lit.filter(ImageFilter.MaxFilter(3))
    )
    frame.putalpha(ImageChops.lighter(alpha, alone))


def nearest_colors(frame: Image.Image, panel: Panel) -> Image.Image:
    """Return an RGBA frame with each pixel in the colour that text would get."""
    return _reduced(frame, panel, 1)


def reduce_colors(
    frames: list[Image.Image], detail: Image.Image, panel: Panel, *, dither: bool
) -> None:
    """Replace RGBA frames, one by one, by RGB ones that the panel can show.

    `detail` is the first of them before its colours were blended by shrinking.
    """
    if _is_dark_artwork(frames):
        detail = _lit(detail)
        for number, frame in enumerate(frames):
            frames[number] = _lit(frame)
    elif not frames[1:]:
        frames[0], detail = map(_with_dark_parts_lit, (frames[0], detail))
    art = study(detail)
    # A photo has its shapes in its lightness, and all that one colour can show of it.
    by_lightness = not art.colors and panel.colors is Colors.RED
    levels = _histogram(
        (image.convert("L") if by_lightness else peak(image)).histogram()
        for image in map(_on_black, frames)
    )
    threshold = _threshold(levels, _HALF if art.colors else _PALE)
    contrast = Contrast(art, _usual_colors(art, panel, threshold), panel)
    for number, frame in enumerate(frames):
        if art.colors and not dither and not panel.shades:
            _cover_hairlines(frame, threshold)
        frames[number] = _reduced(
            frame, panel, None if dither else threshold, by_lightness=by_lightness
        )
        contrast.restore(frames[number], frame if frames[1:] else detail)


def _usual_colors(art: Artwork, panel: Panel, threshold: int) -> dict[Rgb, Rgb]:
    def usual(color: Rgb) -> Rgb:
        pixel = _reduced(Image.new("RGBA", (1, 1), color), panel, threshold)
        red, green, blue = pixel.tobytes()
        return red, green, blue

    return {color: usual(color) for color in art.colors}
