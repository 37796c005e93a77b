"""XMP picture files. Pixels run down each column, and columns left to right."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum, IntEnum
import struct

from PIL import Image

from ...errors import FormatError, InvalidInputError, check_range

MAX_PICTURES = 255

_HEADER = struct.Struct("<BBHH")
_SIZE = struct.Struct("<HH")
_LIT_FROM = 0x40
_FLIP = Image.Transpose.TRANSPOSE


def _table(rule: Callable[[int], int]) -> bytes:
    return bytes(map(rule, range(256)))


# Pillow packs the first pixel highest and a card lowest, so bytes are mirrored.
_MIRRORED = _table(lambda byte: int(f"{byte:08b}"[::-1], 2))
_RED_BIT = _table(lambda level: 2 * (level >= _LIT_FROM))
_GREEN_BIT = _table(lambda level: int(level >= _LIT_FROM))
_TWO_BIT_PALETTE = bytes((0, 0, 0, 0, 255, 0, 255, 0, 0, 255, 255, 0))
_RED_LOW = _table(lambda level: level >> 3)
_GREEN_LOW = _table(lambda level: (level >> 2 & 7) << 5)
_GREEN_HIGH = _table(lambda level: level >> 5)
_BLUE_HIGH = _table(lambda level: level & 0xF8)


class FileType(IntEnum):
    """A file's first byte."""

    WORDS = 0
    TWO_BIT = 1
    BARE_WORDS = 2
    """16-bit pictures that all have the header's size, and do not repeat it."""

    def data_size(self, width: int, height: int) -> int:
        """Return the bytes of one picture's pixels."""
        return width * ((height + 3) // 4 if self is FileType.TWO_BIT else 2 * height)


def _joined(one: bytes, other: bytes) -> bytes:
    """Return the bits of both, byte by byte."""
    return (int.from_bytes(one) | int.from_bytes(other)).to_bytes(len(one))


class Encoding(Enum):
    """How a pixel is stored, with the largest picture that the vendor converts."""

    RED_GREEN = (FileType.WORDS, 960, 512)
    RGB565 = (FileType.WORDS, 640, 320)
    TWO_BIT = (FileType.TWO_BIT, 4032, 512)

    def __init__(self, file_type: FileType, max_width: int, max_height: int) -> None:
        """Name the parts."""
        self.file_type = file_type
        self.max_width = max_width
        self.max_height = max_height

    def check_size(self, width: int, height: int) -> None:
        """Refuse a picture that is too large."""
        check_range("width", width, 1, self.max_width)
        check_range("height", height, 1, self.max_height)

    def pack(self, image: Image.Image) -> Bitmap:
        """Return an RGB picture's pixels."""
        self.check_size(*image.size)
        pixels = image.transpose(_FLIP).tobytes()
        red, green = pixels[0::3], pixels[1::3]
        if self is Encoding.TWO_BIT:
            pairs = _joined(red.translate(_RED_BIT), green.translate(_GREEN_BIT))
            indexed = Image.frombytes("P", (image.height, image.width), pairs)
            data = indexed.tobytes("raw", "P;2").translate(_MIRRORED)
        else:
            low, high = red, green
            if self is Encoding.RGB565:
                blue = pixels[2::3].translate(_BLUE_HIGH)
                low = _joined(red.translate(_RED_LOW), green.translate(_GREEN_LOW))
                high = _joined(green.translate(_GREEN_HIGH), blue)
            words = bytearray(2 * len(low))
            words[0::2], words[1::2] = low, high
            data = bytes(words)
        return Bitmap(image.width, image.height, data)

    def unpack(self, bitmap: Bitmap) -> Image.Image:
        """Return pixels as an RGB picture."""
        size, data = (bitmap.height, bitmap.width), bitmap.data
        if len(data) != self.file_type.data_size(bitmap.width, bitmap.height):
            raise FormatError("the picture was made for another kind of controller")
        if self is Encoding.TWO_BIT:
            image = Image.frombytes("P", size, data.translate(_MIRRORED), "raw", "P;2")
            image.putpalette(_TWO_BIT_PALETTE)
            image = image.convert("RGB")
        elif self is Encoding.RGB565:
            image = Image.frombytes("RGB", size, data, "raw", "RGB;16")
        else:
            channels = Image.frombytes("LA", size, data).split()
            image = Image.merge("RGB", (*channels, Image.new("L", size)))
        return image.transpose(_FLIP)


@dataclass(frozen=True, slots=True)
class Bitmap:
    """One picture's packed pixels."""

    width: int
    height: int
    data: bytes = field(repr=False)


@dataclass(frozen=True, slots=True)
class Xmp:
    """A file. It does not say which of the two 16-bit encodings it has."""

    file_type: FileType
    bitmaps: tuple[Bitmap, ...]

    def __post_init__(self) -> None:
        """Refuse a count that the header cannot hold."""
        check_range("pictures", len(self.bitmaps), 1, MAX_PICTURES)

    @classmethod
    def of(cls, images: Sequence[Image.Image], encoding: Encoding) -> Xmp:
        """Return a file of RGB pictures."""
        return cls(encoding.file_type, tuple(map(encoding.pack, images)))

    @staticmethod
    def capacity(encoding: Encoding, width: int, height: int, max_size: int) -> int:
        """Return how many such pictures fit a file of so many bytes."""
        size = encoding.file_type.data_size(width, height)
        fitting = (max_size - _HEADER.size) // (_SIZE.size + size + size % 2)
        return min(fitting, MAX_PICTURES)

    @property
    def size(self) -> tuple[int, int]:
        """Return the greatest width and the greatest height."""
        return max(b.width for b in self.bitmaps), max(b.height for b in self.bitmaps)

    def combine(self, other: Xmp, max_size: int) -> Xmp:
        """Return a file with the other's pictures after this one's."""
        if other.file_type is not self.file_type:
            raise InvalidInputError("pictures", "the files have different color types")
        if other.size != self.size:
            raise InvalidInputError("pictures", "the files differ in width or height")
        combined = Xmp(self.file_type, self.bitmaps + other.bitmaps)
        if (size := len(combined.encode())) > max_size:
            raise InvalidInputError(
                "pictures", f"{size} bytes is over the limit of {max_size}"
            )
        return combined

    def encode(self) -> bytes:
        """Return the file's bytes."""
        width, height = self.size
        parts = [_HEADER.pack(self.file_type, len(self.bitmaps), height, width)]
        for bitmap in self.bitmaps:
            if self.file_type is not FileType.BARE_WORDS:
                parts.append(_SIZE.pack(bitmap.height, bitmap.width))
            parts += bitmap.data, bytes(len(bitmap.data) % 2)
        return b"".join(parts)

    @classmethod
    def decode(cls, data: bytes) -> Xmp:
        """Read a file, with or without the vendor's padding to an even length."""
        if len(data) < _HEADER.size or data[0] not in FileType or not data[1]:
            raise FormatError("this is not an XMP file with a picture in it")
        bitmaps = _read_bitmaps(data, padded=True) or _read_bitmaps(data, padded=False)
        if not bitmaps:
            raise FormatError("the XMP file's length does not match its pictures")
        return cls(FileType(data[0]), bitmaps)


def _read_bitmaps(data: bytes, *, padded: bool) -> tuple[Bitmap, ...]:
    number, count, height, width = _HEADER.unpack_from(data)
    file_type = FileType(number)
    position = _HEADER.size
    bitmaps = []
    for _ in range(count):
        if file_type is not FileType.BARE_WORDS:
            if position + _SIZE.size > len(data):
                return ()
            height, width = _SIZE.unpack_from(data, position)
            position += _SIZE.size
        size = file_type.data_size(width, height)
        if not 0 < size <= len(data) - position:
            return ()
        bitmaps.append(Bitmap(width, height, data[position : position + size]))
        position += size + (size % 2 if padded else 0)
    return tuple(bitmaps) if 0 <= len(data) - position <= 1 else ()
