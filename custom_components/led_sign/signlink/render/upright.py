"""A decoded frame as small, upright RGBA, without a copy of the whole of it."""

from contextlib import suppress
from math import ceil
from typing import cast

from PIL import ExifTags, Image

from ..colors import FULL

_SIXTEEN_BITS = 0xFFFF
_BAND_PIXELS = 500_000
_TURN = Image.Transpose
# For each EXIF orientation: its turn, and the corner that it brings to the top left.
_ORIENTATIONS = {
    2: (_TURN.FLIP_LEFT_RIGHT, (1, 0)),
    3: (_TURN.ROTATE_180, (1, 1)),
    4: (_TURN.FLIP_TOP_BOTTOM, (0, 1)),
    5: (_TURN.TRANSPOSE, (0, 0)),
    6: (_TURN.ROTATE_270, (0, 1)),
    7: (_TURN.TRANSVERSE, (1, 1)),
    8: (_TURN.ROTATE_90, (1, 0)),
}
_QUARTER_TURNS = {_TURN.TRANSPOSE, _TURN.ROTATE_270, _TURN.TRANSVERSE, _TURN.ROTATE_90}


class Upright:
    """Sizes are those of the picture as it is meant to be seen."""

    def __init__(self, image: Image.Image) -> None:
        """Read how the camera was held, and what white is in deep grey."""
        self._image = image
        self._turn: Image.Transpose | None = None
        self._corner = 0, 0
        with suppress(Exception):  # A picture with damaged metadata is still good.
            orientation = image.getexif()[ExifTags.Base.Orientation]
            self._turn, self._corner = _ORIENTATIONS[orientation]
        self._white = _white_of(image)
        self.size = self._turned(*image.size)

    def shrunk(self, width: int, height: int) -> Image.Image:
        """Return all of it, averaged down where it is larger than a size."""
        image = self._image
        wide, high = map(min, self._turned(width, height), image.size, strict=True)
        small = Image.new("RGBA", (wide, high))
        ratio = image.height / high
        rows = max(1, int(_BAND_PIXELS / image.width / ratio))
        for top in range(0, high, rows):
            bottom = min(top + rows, high)
            first, last = int(top * ratio), min(ceil(bottom * ratio), image.height)
            band = self._narrowed(first, last, wide)
            box = 0, top * ratio - first, wide, min(bottom * ratio, last) - first
            small.paste(
                band.resize((wide, bottom - top), Image.Resampling.BOX, box), (0, top)
            )
        return self._upright(small)

    def cropped(self, size: tuple[int, int], *, centered: bool) -> Image.Image:
        """Return the part in the middle, or else in the top left corner."""
        wide, high = self._turned(*size)
        spare = self._image.width - wide, self._image.height - high
        left, top = (
            (room + far) // 2 if centered else room * far
            for room, far in zip(spare, self._corner, strict=True)
        )
        return self._upright(self._rgba((left, top, left + wide, top + high)))

    def _narrowed(self, first: int, last: int, width: int) -> Image.Image:
        band = Image.new("RGBA", (width, last - first))
        rows = max(1, _BAND_PIXELS // self._image.width)
        for top in range(first, last, rows):
            part = self._rgba((0, top, self._image.width, min(top + rows, last)))
            narrow = part.resize((width, part.height), Image.Resampling.BOX)
            band.paste(narrow, (0, top - first))
        return band

    def _rgba(self, box: tuple[int, int, int, int]) -> Image.Image:
        part = self._image.crop(box)
        if white := self._white:
            part = part.convert("F").point(lambda level: level * (FULL / white))
            part = part.convert("L")
        return part.convert("RGBA")

    def _turned(self, width: int, height: int) -> tuple[int, int]:
        return (height, width) if self._turn in _QUARTER_TURNS else (width, height)

    def _upright(self, image: Image.Image) -> Image.Image:
        return image if self._turn is None else image.transpose(self._turn)


def _white_of(image: Image.Image) -> float | None:
    """Return the top of deep grey's scale, since Pillow would clip it at 255."""
    if image.mode.startswith("I;16"):
        return _SIXTEEN_BITS
    if image.mode not in {"I", "F"}:
        return None
    peak = cast("float", image.getextrema()[1])
    return next((top for top in (1, FULL, _SIXTEEN_BITS) if peak <= top), peak)
