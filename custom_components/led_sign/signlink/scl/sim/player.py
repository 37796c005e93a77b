"""Draws what a simulated card's playlist shows, from the files that it holds."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from itertools import accumulate

from PIL import Image

from ...errors import FormatError
from ...scene import Box
from ...sim.card import Window
from ..controllers import MOVE_DOWN, MOVE_LEFT, MOVE_RIGHT, MOVE_UP
from ..formats.playlist import Area, ItemType, PlayItem, Playlist, PlayProgram
from ..formats.tmc import DIGITS, Field, Kind, Tmc
from ..formats.xmp import Encoding, Xmp

# No source gives a card's rates, so these are only plausible.
_PIXELS_PER_STEP = 10
_FRAME_SECONDS = 0.1
_HEADINGS = {
    MOVE_LEFT: (-1, 0),
    MOVE_RIGHT: (1, 0),
    MOVE_UP: (0, -1),
    MOVE_DOWN: (0, 1),
}


@dataclass(frozen=True, slots=True)
class _Page:
    image: Image.Image
    item: PlayItem

    @property
    def seconds(self) -> float:
        """Return its stay, and the time that the next page takes to push it out."""
        if self.item.type is ItemType.ANIMATION:
            return _FRAME_SECONDS
        across, down = _HEADINGS.get(self.item.effect, (0, 0))
        travel = abs(across) * self.image.width + abs(down) * self.image.height
        moving = travel / (_PIXELS_PER_STEP * max(self.item.step, 1))
        return self.item.stay + moving or _FRAME_SECONDS


def _turn(lengths: list[float], seconds: float) -> tuple[int, float]:
    """Return whose turn it is in an endless round, and for how long it has been."""
    seconds %= sum(lengths)
    starts = accumulate(lengths[:-1], initial=0.0)
    return max((n, seconds - s) for n, s in enumerate(starts) if s <= seconds)


@dataclass(frozen=True, slots=True)
class Player:
    """One look at a card. What it cannot read, it leaves dark."""

    playlist: bytes
    read: Callable[[str, bool], bytes | None]
    """Returns an item's file: as it is now, or else as it was at the replay."""
    encoding: Encoding
    left_edge: int
    now: datetime
    temperature: int
    humidity: int

    def windows(self) -> tuple[Window, ...]:
        """Return the areas of the first program that may play."""
        return tuple(
            Window(
                Box(area.left - self.left_edge, area.top, area.width, area.height),
                pictures=tuple(page.image for page in self._pages(area)),
                is_clock=any(item.type is ItemType.CLOCK for item in area.items),
            )
            for program in self._programs()[:1]
            for area in program.areas
        )

    def draw(self, screen: Image.Image, seconds: float) -> None:
        """Draw the playlist so long after it started."""
        shows = [(p, [self._pages(a) for a in p.areas]) for p in self._programs()]
        lengths = [
            sum(page.seconds for main in pages[p.main - 1 : p.main] for page in main)
            or _FRAME_SECONDS
            for p, pages in shows
        ]
        if shows:
            index, seconds = _turn(lengths, seconds)
            program, pages = shows[index]
            for area, own in zip(program.areas, pages, strict=True):
                if own:
                    corner = area.left - self.left_edge, area.top
                    screen.paste(_moment(own, area, seconds), corner)

    def _programs(self) -> list[PlayProgram]:
        try:
            programs = Playlist.decode(self.playlist).programs
        except FormatError:
            return []
        return [p for p in programs if any(t.holds(self.now) for t in p.timers)]

    def _pages(self, area: Area) -> list[_Page]:
        # A card reads the file of an area with one item only once.
        fresh = len(area.items) > 1
        items = area.items[:1] if len(set(area.items)) == 1 else area.items
        pages: list[_Page] = []
        for item in items:
            data = self.read(item.file, fresh) or b""
            with suppress(FormatError):
                if item.type is ItemType.CLOCK:
                    pages.append(_Page(self._face(Tmc.decode(data)), item))
                elif item.type in {ItemType.PICTURE, ItemType.ANIMATION}:
                    bitmaps = Xmp.decode(data).bitmaps
                    pages += [_Page(self.encoding.unpack(b), item) for b in bitmaps]
        return pages

    def _face(self, tmc: Tmc) -> Image.Image:
        image = self.encoding.unpack(tmc.background)
        for field in tmc.fields:
            font = tmc.fonts[field.font]
            padding = " " if field.hide_zeros else "0"
            text = str(self._value(field)).rjust(field.digits, padding)[-field.digits :]
            for index, digit in enumerate(text):
                corner = field.x + index * font.width, field.y
                image.paste(field.color, corner, font.glyph(DIGITS.index(digit)))
        return image

    def _value(self, field: Field) -> int:
        now, degrees = self.now, self.temperature
        passed = (now.date() - (field.counted_on or now.date())).days
        return {
            Kind.YEAR: now.year,
            Kind.MONTH: now.month,
            Kind.DAY: now.day,
            Kind.WEEKDAY: now.isoweekday(),
            Kind.HOUR: (now.hour + field.option) % 24,
            Kind.MINUTE: now.minute,
            Kind.SECOND: now.second,
            Kind.TEMPERATURE: round(degrees * 1.8 + 32) if field.option else degrees,
            Kind.HUMIDITY: self.humidity,
            Kind.DAY_COUNT: max(field.count + (-passed if field.option else passed), 0),
            Kind.SERIAL_DATA: 0,
        }[field.kind]


def _moment(pages: list[_Page], area: Area, seconds: float) -> Image.Image:
    index, seconds = _turn([page.seconds for page in pages], seconds)
    page, following = pages[index], pages[(index + 1) % len(pages)]
    across, down = _HEADINGS.get(page.item.effect, (0, 0))
    moved = int(max(seconds - page.item.stay, 0) * _PIXELS_PER_STEP * page.item.step)
    image = Image.new("RGB", (area.width, area.height))
    behind = across * (moved - area.width), down * (moved - area.height)
    image.paste(following.image, behind)
    image.paste(page.image, (across * moved, down * moved))
    return image
