"""Card fonts: one-bit glyphs of one size, with no header."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from PIL import Image

from ...errors import FormatError

_FLIP = Image.Transpose.TRANSPOSE


def glyph_size(width: int, height: int) -> int:
    """Return the bytes of one glyph."""
    return width * ((height + 7) // 8)


@dataclass(frozen=True, slots=True)
class Font:
    """Glyphs stored by column, the top row in the highest bit."""

    width: int
    height: int
    data: bytes = field(repr=False)

    def __post_init__(self) -> None:
        """Refuse data that ends within a glyph."""
        size = glyph_size(self.width, self.height)
        if min(self.width, self.height) < 1 or len(self.data) % size:
            raise FormatError(
                f"{len(self.data)} bytes are not glyphs of {self.width}x{self.height}"
            )

    def __len__(self) -> int:
        """Return the number of glyphs."""
        return len(self.data) // glyph_size(self.width, self.height)

    @classmethod
    def of(cls, cells: Sequence[Image.Image]) -> Font:
        """Return a font of one-bit pictures that have one size."""
        data = b"".join(cell.transpose(_FLIP).tobytes() for cell in cells)
        return cls(*cells[0].size, data)

    def glyph(self, index: int) -> Image.Image:
        """Return one glyph as a one-bit picture."""
        if not 0 <= index < len(self):
            raise FormatError(f"the font has no glyph {index}")
        size = glyph_size(self.width, self.height)
        data = self.data[index * size : (index + 1) * size]
        return Image.frombytes("1", (self.height, self.width), data).transpose(_FLIP)
