"""Opens a picture file within the limits, and yields its frames."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
import re
import struct

from PIL import Image, UnidentifiedImageError

from ..errors import InvalidInputError, Reason
from .drawing import MAX_FRAMES
from .upright import Upright

MAX_PIXELS = 40_000_000
MAX_ANIMATION_PIXELS = 250_000_000
_MAX_SIDE = 65535
# EPS runs Ghostscript, IPTC can hold an EPS, and the others have no decoder.
_REFUSED_FORMATS = {"EPS", "IPTC", "WMF", "BUFR", "GRIB", "HDF5", "MPEG"}
_ANIMATED_FORMATS = {"GIF", "PNG", "WEBP", "AVIF", "FLI"}
_ICON_FILES = (b"\0\0\1\0", b"icns")
_PNG_SIZE = re.compile(rb"\x89PNG\r\n\x1a\n.{4}IHDR(.{8})", re.DOTALL)
# Browsers play frames that claim no time at ten a second, and authors count on it.
_TOO_BRIEF_MS, _USUAL_MS = 10, 100
_GIF_BLOCK = re.compile(b"[,!;]")

# Loading Pillow's plug-ins imports modules, so it is done with our own import.
Image.init()
_FORMATS = [name for name in Image.ID if name not in _REFUSED_FORMATS]


def _check(width: int, height: int, frames: int = 1) -> None:
    if width * height > MAX_PIXELS:
        reason = f"{width}x{height} is over the limit of 40 megapixels"
    elif max(width, height) > _MAX_SIDE:
        reason = f"{width}x{height} is over the limit of {_MAX_SIDE} pixels a side"
    elif frames > MAX_FRAMES:
        reason = f"the animation is over the limit of {MAX_FRAMES} frames"
    elif width * height * frames > MAX_ANIMATION_PIXELS:
        reason = (
            f"{frames} frames of {width}x{height} are over the limit of "
            "250 megapixels in all"
        )
    else:
        return
    raise InvalidInputError("image", reason)


def _checked_gif(data: bytes) -> bytes:
    """Walk a GIF's blocks, because any frame may enlarge it and none counts them.

    Comments are left out, as Pillow takes half a minute over a long one.
    """

    def palette(flags: int) -> int:
        return 3 << (flags & 7) + 1 if flags & 0x80 else 0

    width, height, flags = struct.unpack_from("<HHB", data, 6)
    at, frames = 13 + palette(flags), 0
    kept = bytearray(data[:at])
    while (block := _GIF_BLOCK.search(data, at)) and block[0] != b";":
        at = block.end() + 1
        if block[0] == b"," and at + 8 <= len(data):
            x, y, wide, high, flags = struct.unpack_from("<HHHHB", data, at - 1)
            width, height = max(width, x + wide), max(height, y + high)
            frames += 1
            _check(width, height, frames)
            at += 9 + palette(flags)
        while at < len(data) and data[at]:
            at += data[at] + 1
        at += 1
        if not data.startswith(b"!\xfe", block.start()):
            kept += data[block.start() : at]
    return bytes(kept + b";")


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except InvalidInputError:
        raise
    except Image.DecompressionBombError, Image.DecompressionBombWarning:
        raise InvalidInputError(
            "image",
            Reason.of("too_many_pixels", "it is over the limit of 40 megapixels"),
        ) from None
    except UnidentifiedImageError:
        raise InvalidInputError(
            "image",
            Reason.of(
                "not_a_picture",
                "the file is not a picture such as a PNG, JPEG, GIF or WebP",
            ),
        ) from None
    except Exception as error:  # Pillow's decoders raise many kinds on damaged files.
        raise InvalidInputError(
            "image",
            Reason.of("damaged_picture", "the file is damaged: {detail}", detail=error),
        ) from error


class Source:
    """A picture file whose size and frames are within the limits."""

    def __init__(self, data: bytes) -> None:
        """Read the headers only."""
        with _reading():
            if data.startswith((b"GIF87a", b"GIF89a")):
                data = _checked_gif(data)
            elif data.startswith(_ICON_FILES):
                # Their own header does not give the size of a PNG inside.
                for header in _PNG_SIZE.finditer(data):
                    _check(*struct.unpack(">II", header[1]))
            self._image = image = Image.open(BytesIO(data), formats=_FORMATS)
            _check(*image.size)
            # The further pictures of a TIFF or a phone's JPEG are no animation.
            animated = image.format in _ANIMATED_FORMATS
            count = getattr(image, "n_frames", 1) if animated else 1
            poster = int(bool(image.info.get("default_image")) and count > 1)
            self.count: int = count - poster
            _check(*image.size, self.count)
            self._numbers = range(poster, count)

    def frames(self, smallest_side: int | None) -> Iterator[tuple[Upright, int]]:
        """Yield each frame and its milliseconds. A JPEG may come reduced."""
        image = self._image
        with _reading():
            if smallest_side:
                image.draft(None, (smallest_side, smallest_side))
            for number in self._numbers:
                if number:
                    image.seek(number)
                    _check(*image.size, self.count)
                image.load()
                duration = round(image.info.get("duration") or 0)
                yield (
                    Upright(image),
                    duration if duration > _TOO_BRIEF_MS else _USUAL_MS,
                )
