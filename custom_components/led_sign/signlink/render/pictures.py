"""Fits a picture file to a region."""

from collections.abc import Iterator
from io import BytesIO
from itertools import groupby, starmap
from operator import itemgetter

from PIL import Image

from ..errors import InvalidInputError
from ..model import Panel
from ..scene import Fit, Picture
from .artwork import find_background
from .decoding import Source
from .drawing import Drawing, Frame
from .palette import nearest_colors, reduce_colors
from .svg import is_markup, rasterize

_LONGEST_FRAME_MS = 60_000
# In all the frames of an animation, which keeps them within 40 MB.
_MOST_PIXELS = 10_000_000
# Colours are told apart at so many times the size, in regions up to so large.
_DETAIL, _DETAILED_PIXELS = 4, 32_768


def _scaled(image: Image.Image, size: tuple[int, int]) -> Image.Image:
    """Keep pixel art sharp when it grows, and average what shrinks."""
    grows = size[0] >= image.width and size[1] >= image.height
    return image.resize(
        size, Image.Resampling.NEAREST if grows else Image.Resampling.BOX
    )


def _size_on_sign(
    size: tuple[int, int], fit: Fit, width: int, height: int
) -> tuple[int, int]:
    if fit is Fit.STRETCH:
        return width, height
    if fit is Fit.ZOOM:
        scale = min(width / size[0], height / size[1])
        return max(1, round(size[0] * scale)), max(1, round(size[1] * scale))
    return min(width, size[0]), min(height, size[1])


def _frames_in_view(
    picture: Picture, width: int, height: int
) -> Iterator[tuple[Image.Image, tuple[int, int], int]]:
    """Yield the part of each frame that shows, its size on the sign, and its time."""
    scaled = picture.fit in {Fit.ZOOM, Fit.STRETCH}
    detail = _DETAIL if width * height <= _DETAILED_PIXELS else 1
    data = picture.data
    if is_markup(data):
        data = rasterize(data, (width * detail, height * detail) if scaled else None)
    source = Source(data)
    if source.count > (most := max(1, _MOST_PIXELS // (width * height))):
        raise InvalidInputError(
            "image",
            f"{source.count} frames are too many for a {width}x{height} region, "
            f"which takes {most}",
        )
    for frame, duration in source.frames(2 * max(width, height) if scaled else None):
        wide, high = size = _size_on_sign(frame.size, picture.fit, width, height)
        if scaled:
            yield frame.shrunk(wide * detail, high * detail), size, duration
        else:
            yield (
                frame.cropped(size, centered=picture.fit is Fit.CENTER),
                size,
                duration,
            )


def _placed(image: Image.Image, fit: Fit, width: int, height: int) -> Image.Image:
    if fit is Fit.TILE:
        return tiled(image, width, height)
    region = Image.new("RGB", (width, height))
    region.paste(image, ((width - image.width) // 2, (height - image.height) // 2))
    return region


def tiled(image: Image.Image, width: int, height: int) -> Image.Image:
    """Repeat a picture from the top left corner, doubling it at each step."""
    whole = Image.new(image.mode, (width, height))
    whole.paste(image)
    wide, high = image.size
    while wide < width:
        whole.paste(whole.crop((0, 0, wide, high)), (wide, 0))
        wide *= 2
    while high < height:
        whole.paste(whole.crop((0, 0, width, high)), (0, high))
        high *= 2
    return whole


def draw_picture(picture: Picture, width: int, height: int, panel: Panel) -> Drawing:
    """Return a still or an animation of the region's size."""
    images, durations = [], []
    first = background = None
    for frame, size, duration in _frames_in_view(picture, width, height):
        if first is None and not picture.verbatim:
            background = find_background(frame)
        detailed = background.removed_from(frame) if background else frame
        first = first or detailed
        image = _scaled(detailed, size)
        images.append(nearest_colors(image, panel) if picture.verbatim else image)
        durations.append(duration)
    if first and not picture.verbatim:
        reduce_colors(images, first, panel, dither=picture.dither)
    for number, image in enumerate(images):
        images[number] = _placed(image, picture.fit, width, height)
    return Drawing(tuple(starmap(Frame, _without_repeats(images, durations))))


def _without_repeats(
    images: list[Image.Image], durations: list[int]
) -> list[tuple[Image.Image, float]]:
    """Join frames that came out the same, since each costs time on the wire."""
    kept = [
        (image, min(sum(duration for _, duration in same), _LONGEST_FRAME_MS) / 1000)
        for image, same in groupby(zip(images, durations, strict=True), itemgetter(0))
    ]
    return kept if kept[1:] else [(images[0], 0)]


def shrink_picture(picture: Picture, width: int, height: int, panel: Panel) -> Picture:
    """Return the drawn frames as a PNG, unless the original is smaller."""
    first, *others = frames = draw_picture(picture, width, height, panel).frames
    file = BytesIO()
    first.image.save(
        file,
        "PNG",
        append_images=[frame.image for frame in others],
        duration=[round(frame.seconds * 1000) for frame in frames],
    )
    if file.tell() >= len(picture.data):
        return picture
    return Picture(file.getvalue(), Fit.CENTER, verbatim=True)
