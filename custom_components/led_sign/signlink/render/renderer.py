"""Draws text, pictures and clocks."""

from datetime import datetime
from io import BytesIO
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont, ImageOps

from ..errors import InvalidInputError
from ..model import Panel
from ..scene import Clock, Motion, Picture, Text
from .drawing import Drawing, Frame
from .markup import plain_text


def _mask(words: str, width: int, height: int) -> Image.Image:
    font = ImageFont.load_default(max(6, height * 3 // 4))
    mask = Image.new("1", (max(width, int(font.getlength(words, "1"))), height))
    ImageDraw.Draw(mask).text((mask.width // 2, height // 2), words, 1, font, "mm")
    return mask


class Renderer:
    """Draws content. Thread-safe; every method blocks."""

    def __init__(self, font_folder: Path | None = None) -> None:
        """Remember where the user's fonts are."""
        self._folder = font_folder

    def draw(
        self,
        content: Text | Picture,
        width: int,
        height: int,
        panel: Panel,
        motion: Motion = Motion(),
    ) -> Drawing:
        """Draw content for a region."""
        if isinstance(content, Picture):
            try:
                source = Image.open(BytesIO(content.data)).convert("RGB")
            except OSError as error:
                raise InvalidInputError("image", "not a picture") from error
            image = ImageOps.pad(source, (width, height))
            image.putdata([panel.visible(c) for c in image.get_flattened_data()])
            return Drawing((Frame(image),))
        mask = _mask(plain_text(content).replace("\n", " "), width, height)
        image = Image.new("RGB", mask.size)
        image.paste(panel.visible(content.color), mask=mask)
        return Drawing((Frame(image),), scrolls=image.width > width)

    def draw_clock(
        self, clock: Clock, now: datetime, width: int, height: int, panel: Panel
    ) -> Image.Image:
        """Draw a stand-in for the card's own clock."""
        text = Text(f"{now:%H:%M}", color=clock.color)
        image = self.draw(text, width, height, panel).frames[0].image
        return image.crop((0, 0, width, height))

    def shrink(
        self, picture: Picture, width: int, height: int, panel: Panel
    ) -> Picture:
        """Return a small file that draws the same."""
        file = BytesIO()
        self.draw(picture, width, height, panel).frames[0].image.save(file, "PNG")
        return Picture(file.getvalue())

    def glyph_cells(
        self, characters: str, width: int, height: int, font: str | Path | None = None
    ) -> list[Image.Image]:
        """Draw each character in a cell of its own."""
        return [_mask(c, width, height).resize((width, height)) for c in characters]

    def font_names(self) -> list[str]:
        """Return the names that `font` takes."""
        return []
