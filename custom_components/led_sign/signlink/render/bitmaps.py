"""One-bit shapes, kept as mode L pictures of 0 and 255."""

from dataclasses import dataclass, replace
from itertools import groupby, product

from PIL import Image, ImageChops

from ..colors import FULL

_NOTHING = Image.new("L", (0, 0))


@dataclass(frozen=True, slots=True)
class Ink:
    """A shape without margins, placed from the pen's position on the baseline."""

    image: Image.Image
    left: int
    top: int
    advance: int

    @classmethod
    def cropped(cls, image: Image.Image, left: int, top: int, advance: int) -> Ink:
        """Return the lit part of a picture whose corner is at left, top."""
        if not (box := image.getbbox()):
            return cls(_NOTHING, 0, 0, advance)
        return cls(image.crop(box), left + box[0], top + box[1], advance)

    @property
    def right(self) -> int:
        """The first column after the shape."""
        return self.left + self.image.width

    @property
    def bottom(self) -> int:
        """The first row under the shape."""
        return self.top + self.image.height

    @property
    def area(self) -> int:
        """The pixels that the shape holds, a byte each."""
        return self.image.width * self.image.height

    def centred(self, width: int, gap: int) -> Ink:
        """Return the shape in the middle of so many columns, with a gap after them."""
        width = max(width, self.image.width)
        left = (width - self.image.width + 1) // 2
        return Ink(self.image, left, self.top, width + gap)

    def touches(self, other: Ink) -> bool:
        """Tell whether two shapes have lit pixels that meet, if only at a corner."""
        x, y = self.left - other.left, self.top - other.top
        near = other.image.crop(
            (x - 1, y - 1, x + self.image.width + 1, y + self.image.height + 1)
        )
        halo = Image.new("L", near.size)
        for across, down in product(range(3), repeat=2):
            halo.paste(FULL, (across, down), self.image)
        return ImageChops.darker(halo, near).getbbox() is not None

    def enlarged(self, scale: int) -> Ink:
        """Return the shape with each pixel as a square of pixels."""
        image = self.image
        if image.width:
            size = image.width * scale, image.height * scale
            image = image.resize(size, Image.Resampling.NEAREST)
        return Ink(image, self.left * scale, self.top * scale, self.advance * scale)

    def overlaid(self, other: Ink) -> Ink:
        """Return both shapes as one, with this one's advance."""
        left, top = min(self.left, other.left), min(self.top, other.top)
        right, bottom = max(self.right, other.right), max(self.bottom, other.bottom)
        image = Image.new("L", (right - left, bottom - top))
        for part in self, other:
            image.paste(FULL, (part.left - left, part.top - top), part.image)
        return Ink.cropped(image, left, top, self.advance)

    def within(self, above: int, below: int) -> Ink:
        """Return the shape squeezed into so many rows each side of the baseline."""
        if not self.image.width or (self.top >= -above and self.bottom <= below):
            return self
        top, bottom = min(self.top, 0), max(self.bottom, 0)
        whole = self.image.crop(
            (0, top - self.top, self.image.width, bottom - self.top)
        )
        rows = _rows(whole)
        split = -top if below else len(rows)
        upper, lower = _merge(rows[:split], above), _merge(rows[split:], below)
        return replace(self, image=_image(upper + lower, whole.width), top=-len(upper))


def squeezed(image: Image.Image, height: int) -> Image.Image:
    """Return a shape that is at most so high."""
    if image.height <= height:
        return image
    return _image(_merge(_rows(image), height), image.width)


def flipped(image: Image.Image) -> Image.Image:
    """Swap rows and columns."""
    return image.transpose(Image.Transpose.TRANSPOSE)


def _rows(image: Image.Image) -> list[int]:
    data, width = image.tobytes(), image.width
    return [int.from_bytes(data[at : at + width]) for at in range(0, len(data), width)]


def _image(rows: list[int], width: int) -> Image.Image:
    data = b"".join(row.to_bytes(width) for row in rows)
    return Image.frombytes("L", (width, len(rows)), data)


def _merge(rows: list[int], count: int) -> list[int]:
    """Shorten the longest stems, then join the rows most alike. No stroke is lost."""
    runs = [[row, len(list(same))] for row, same in groupby(rows)]
    for _ in range(len(rows) - count):
        longest = max(runs, key=lambda run: run[1])
        if longest[1] > 1:
            longest[1] -= 1
            continue
        at = min(range(1, len(runs)), key=lambda i: _loss(runs[i - 1][0], runs[i][0]))
        runs[at - 1][0] |= runs.pop(at)[0]
    return [row for row, length in runs for _ in range(length)]


def _loss(upper: int, lower: int) -> int:
    # A blank row is what keeps an accent apart from its letter, so it counts double.
    return (upper ^ lower).bit_count() * (1 if upper and lower else 2)
