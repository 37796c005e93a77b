"""The one entry to drawing text, pictures and clocks."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path

from PIL.Image import Image

from ..effects import Effect
from ..errors import InvalidInputError, check_range
from ..model import MAX_PANEL_SIDE, Panel
from ..scene import MAX_TEXT_SIZE, Clock, DateOrder, Motion, Picture, Text
from .cells import draw_cells
from .drawing import Drawing
from .fonts import FontFile, list_folder
from .looks import PIXEL_SIZE
from .pictures import draw_picture, shrink_picture
from .text import draw_text
from .typesetter import Typesetter

_STANDING = Motion()
_PAGING = Motion(Effect.DRAW)
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_DATES = {
    DateOrder.YMD: "%Y-%m-%d",
    DateOrder.DMY: "%d/%m/%Y",
    DateOrder.MDY: "%m/%d/%Y",
}


def _check_size(width: int, height: int, largest: int = MAX_PANEL_SIDE) -> None:
    check_range("width", width, 1, largest)
    check_range("height", height, 1, largest)


def _clock_words(clock: Clock, now: datetime) -> str:
    time = f"{now:%H:%M}" if clock.hour_24 else f"{now:%I:%M}"
    time += f":{now:%S}" if clock.seconds else ""
    parts = (
        (_WEEKDAYS[now.weekday()], clock.weekday),
        (now.strftime(_DATES[clock.date_order]), clock.date),
        (time, clock.time),
    )
    return " ".join(words for words, shown in parts if shown)


class Renderer:
    """Draws content. Thread-safe; its methods block, so call them in a thread."""

    def __init__(self, font_folder: Path | None = None) -> None:
        """Note the folder of the user's fonts. Nothing is read yet."""
        self._folder = font_folder
        self._setter = Typesetter(())

    def _current_setter(self) -> Typesetter:
        """Start afresh when the user's fonts have changed."""
        setter = self._setter
        if (files := list_folder(self._folder)) != setter.files:
            self._setter = setter = Typesetter(files)
        return setter

    def draw(
        self,
        content: Text | Picture,
        width: int,
        height: int,
        panel: Panel,
        motion: Motion = _STANDING,
    ) -> Drawing:
        """Draw content for a region of a panel."""
        _check_size(width, height)
        if isinstance(content, Picture):
            return draw_picture(content, width, height, panel)
        return draw_text(
            content, (width, height), panel, self._current_setter(), motion
        )

    def draw_pages(self, text: Text, width: int, height: int, panel: Panel) -> Drawing:
        """Draw text as one still, or else as still pages of the region's size."""
        return self.draw(text, width, height, panel, _PAGING)

    def draw_clock(
        self, clock: Clock, now: datetime, width: int, height: int, panel: Panel
    ) -> Image:
        """Draw a stand-in for the card's own clock, which never scrolls."""
        text = Text(_clock_words(clock, now), color=clock.color, size=clock.size)
        drawing = self.draw(text, width, height, panel)
        if drawing.scrolls:
            drawing = self.draw(replace(text, size=None), width, height, panel)
        if drawing.scrolls:
            drawing = self.draw(replace(text, size=PIXEL_SIZE), width, height, panel)
        return drawing.frames[0].image.crop((0, 0, width, height))

    def shrink(
        self, picture: Picture, width: int, height: int, panel: Panel
    ) -> Picture:
        """Return a small file that draws the same in that region, for storing."""
        _check_size(width, height)
        return shrink_picture(picture, width, height, panel)

    def glyph_cells(
        self, characters: str, width: int, height: int, font: str | Path | None = None
    ) -> list[Image]:
        """Draw each character in a one-bit cell, in a font by name or by Path."""
        _check_size(width, height, MAX_TEXT_SIZE)
        if isinstance(font, Path):
            try:
                setter, font = Typesetter((FontFile.at(font),)), font.name
            except OSError as error:
                raise InvalidInputError("font", f"{font}: {error.strerror}") from error
        else:
            setter = self._current_setter()
        return draw_cells(characters, width, height, setter, setter.font(font))

    def font_names(self) -> list[str]:
        """Return the built-in fonts' names, then the user's."""
        return self._current_setter().names()
