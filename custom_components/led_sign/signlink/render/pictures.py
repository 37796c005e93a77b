"""Fits a picture file to a region."""

from io import BytesIO
from itertools import groupby
from operator import itemgetter

from PIL import Image

from ..errors import InvalidInputError
from ..model import Panel
from ..scene import Fit, Picture
from .decoding import Source
from .drawing import MAX_DRAWN_PIXELS, Drawing, Frame
from .palette import reduce_colors

_LONGEST_FRAME_MS = 60_000


def _scaled(image: Image.Image, size: tuple[int, int]) -> Image.Image:
    """Keep pixel art sharp when it grows, and average what shrinks."""
    grows = size[0] >= image.width and size[1] >= image.height
    return image.resize(
        size, Image.Resampling.NEAREST if grows else Image.Resampling.BOX
    )


def _fitted(image: Image.Image, fit: Fit, width: int, height: int) -> Image.Image:
    """Return the part that is in view, at its size on the sign."""
    if fit is Fit.STRETCH:
        return _scaled(image, (width, height))
    if fit is Fit.ZOOM:
        scale = min(width / image.width, height / image.height)
        wide, high = (max(1, round(side * scale)) for side in image.size)
        return _scaled(image, (wide, high))
    wide, high = min(width, image.width), min(height, image.height)
    left, top = (image.width - wide) // 2, (image.height - high) // 2
    if fit is Fit.TILE:
        left = top = 0
    return image.crop((left, top, left + wide, top + high))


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
    source = Source(picture.data)
    if source.count * width * height > MAX_DRAWN_PIXELS:
        raise InvalidInputError(
            "image",
            f"{source.count} frames are too many for a {width}x{height} region, "
            f"which takes {MAX_DRAWN_PIXELS // (width * height)}",
        )
    scaled = picture.fit in {Fit.ZOOM, Fit.STRETCH}
    images, durations = [], []
    for image, duration in source.frames(2 * max(width, height) if scaled else None):
        images.append(_fitted(image, picture.fit, width, height))
        durations.append(duration)
    images = reduce_colors(images, panel, dither=picture.dither)
    return Drawing(
        tuple(
            Frame(_placed(image, picture.fit, width, height), seconds)
            for image, seconds in _without_repeats(images, durations)
        )
    )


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
    return Picture(file.getvalue(), Fit.CENTER)
