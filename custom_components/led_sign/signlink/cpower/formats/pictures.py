"""Pictures as colour planes, in the simple format, and as GIF. These calls block."""

from collections.abc import Sequence
from io import BytesIO
from itertools import batched, chain, groupby
from operator import itemgetter
import struct

from PIL import Image, ImageSequence

from ...colors import FULL
from ..binary import Reader
from ..codes import SHADES

MAX_SIDE = 0xFFFF
_LONGEST_FRAME_MS = 0xFFFF * 10
_SAMPLE_SIDE = 32
_SIMPLE = b"I1"
_GIF_COLORS = 256
_MOST_PIXELS = 40_000_000


def plane_size(width: int, height: int, screen: int) -> int:
    """Return the bytes in one colour's plane."""
    return height * (width if screen & SHADES else (width + 7) // 8)


def encode_planes(image: Image.Image, screen: int) -> bytes:
    """Return the planes of the colours that a screen byte names, red first."""
    return b"".join(
        (
            band if screen & SHADES else band.point(lambda v: FULL * (v > 0), "1")
        ).tobytes()
        for place, band in enumerate(image.split())
        if screen >> place & 1
    )


def decode_planes(data: Reader, width: int, height: int, screen: int) -> Image.Image:
    """Read what `encode_planes` wrote, as an RGB picture."""
    if not screen & 7 or not 0 < width * height <= _MOST_PIXELS:
        raise data.error("holds an impossible picture")
    size, mode = (width, height), "L" if screen & SHADES else "1"
    planes = {
        place: data.take(plane_size(width, height, screen))
        for place in range(3)
        if screen >> place & 1
    }
    bands = [
        Image.frombytes(mode, size, planes[place]).convert("L")
        if place in planes
        else Image.new("L", size)
        for place in range(3)
    ]
    return Image.merge("RGB", bands)


def decode_snapshot(planes: bytes, width: int, height: int, screen: int) -> Image.Image:
    """Read a screenshot's planes, which share its length whatever their rows need."""
    count, needed = (screen & 7).bit_count(), plane_size(width, height, screen)
    size = len(planes) // max(count, 1)
    whole = b"".join(
        planes[n * size : (n + 1) * size][:needed].ljust(needed, b"\0")
        for n in range(count)
    )
    return decode_planes(Reader(whole, "the screenshot"), width, height, screen)


def encode_simple(image: Image.Image) -> bytes:
    """Return an RGB picture with only the planes and the depth that it needs."""
    screen = 0
    for place, band in enumerate(image.split()):
        levels = band.histogram()
        screen |= any(levels[1:]) << place | SHADES * any(levels[1:FULL])
    screen = screen or 1
    head = _SIMPLE + struct.pack("<HHBx", *image.size, screen)
    return head + encode_planes(image, screen)


def decode_simple(data: bytes) -> Image.Image:
    """Read the simple format."""
    reader = Reader(data, "the simple picture")
    reader.expect(_SIMPLE)
    return decode_planes(reader, *reader.unpack("<HHBx"))


def fits_gif(image: Image.Image) -> bool:
    """Return whether a GIF holds all of a picture's colours."""
    return image.getcolors(_GIF_COLORS) is not None


def decode_gif(data: bytes) -> list[tuple[Image.Image, float]]:
    """Return a GIF's frames in RGB, each with its seconds."""
    frames = [
        (frame.convert("RGB"), frame.info.get("duration", 0) / 1000)
        for frame in ImageSequence.Iterator(Image.open(BytesIO(data), formats=["GIF"]))
    ]
    return frames if frames[1:] else [(frames[0][0], 0)]


def _quantized(image: Image.Image) -> Image.Image:
    colors = len(image.getcolors(_GIF_COLORS) or range(_GIF_COLORS))
    return image.quantize(max(colors, 2), dither=Image.Dither.NONE)


def _palette_of(image: Image.Image) -> list[tuple[int, ...]]:
    return list(batched(image.getpalette() or (), 3, strict=True))


def _in_one_palette(images: Sequence[Image.Image]) -> list[Image.Image]:
    """Go frame by frame: all at once would take five times the animation's memory."""
    frames = []
    shared: dict[tuple[int, ...], int] = {}
    for frame in map(_quantized, images):
        numbers = [shared.setdefault(c, len(shared)) for c in _palette_of(frame)]
        if len(shared) > _GIF_COLORS:
            return _in_nearest_colors(images)
        frames.append(frame.point(numbers + [0] * (_GIF_COLORS - len(numbers))))
    for frame in frames:
        frame.putpalette(bytes(chain.from_iterable(shared)))
    return frames


def _in_nearest_colors(images: Sequence[Image.Image]) -> list[Image.Image]:
    """Choose the palette by a sample of each frame."""
    width, height = (min(side, _SAMPLE_SIDE) for side in images[0].size)
    sheet = Image.new("RGB", (width, height * len(images)))
    for number, image in enumerate(images):
        sample = image.resize((width, height), Image.Resampling.NEAREST)
        sheet.paste(sample, (0, number * height))
    palette = _quantized(sheet)
    return [i.quantize(palette=palette, dither=Image.Dither.NONE) for i in images]


def encode_gif(images: Sequence[Image.Image], seconds: Sequence[float]) -> bytes:
    """Return a GIF with one palette and no transparency, for the plainest decoder."""
    frames = _in_one_palette(images)
    # Pillow joins equal frames too, but fails once their time outgrows its field.
    runs = [
        (frame, min(round(sum(time for _, time in same) * 1000), _LONGEST_FRAME_MS))
        for frame, same in groupby(zip(frames, seconds, strict=True), itemgetter(0))
    ]
    first, *others = (frame for frame, _ in runs)
    animation = {
        "save_all": True,
        "append_images": others,
        "duration": [time for _, time in runs],
        "loop": 0,
        "palette": bytes(first.getpalette() or ()),
    }
    file = BytesIO()
    first.save(
        file, "GIF", optimize=False, interlace=False, **(animation if others else {})
    )
    return file.getvalue()
