"""Draws what a simulated card's playlist shows, from the files that it holds."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import accumulate, groupby

from PIL import Image

from ...errors import FormatError
from ...render.motion import play
from ...scene import Box
from ...sim.card import Window
from ..content.clocks import face_at
from ..content.playing import FRAME_SECONDS, drawing_of, motion_of, seconds_of
from ..controllers import GAPLESS_EFFECTS, LAST_AGREED_EFFECT
from ..formats.fonts import Font
from ..formats.playlist import Area, ItemType, PlayItem, Playlist, PlayProgram
from ..formats.tmc import Tmc
from ..formats.xmp import Encoding, Xmp
from . import text
from .flaws import Flaws

_IN_THE_MANUAL = {gapless: number for number, gapless in GAPLESS_EFFECTS.items()}


@dataclass(frozen=True, slots=True)
class _Run:
    """The pictures of items in a row that all enter in the same way."""

    item: PlayItem
    pages: list[Image.Image]
    words: str

    @property
    def seconds(self) -> float:
        return seconds_of(self.item, len(self.pages), self.pages[0].width)

    def at(self, seconds: float) -> Image.Image:
        drawing = drawing_of(self.item, self.pages)
        playing = play(drawing, self.pages[0].width, motion_of(self.item))
        return playing.at(round(seconds * 1000))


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
    fonts: Mapping[int, Font | None]
    missing_font_sizes: set[int]
    flaws: Flaws

    def windows(self) -> tuple[Window, ...]:
        """Return the areas of the first program that may play."""
        return tuple(
            self._window(area)
            for program in [*self.programs().values()][:1]
            for area in program.areas
        )

    def draw(self, screen: Image.Image, seconds: float) -> None:
        """Draw the playlist so long after it started."""
        shows = [
            (p, [self._runs(a) for a in p.areas]) for p in self.programs().values()
        ]
        lengths = [
            sum(run.seconds for main in runs[p.main - 1 : p.main] for run in main)
            or FRAME_SECONDS
            for p, runs in shows
        ]
        if shows:
            index, seconds = _turn(lengths, seconds)
            program, runs = shows[index]
            for area, own in zip(program.areas, runs, strict=True):
                if own:
                    turn, since = _turn([run.seconds for run in own], seconds)
                    image = own[turn].at(since if own[1:] else seconds)
                    image = image.crop((0, 0, area.width, area.height))
                    screen.paste(image, (area.left - self.left_edge, area.top))

    def programs(self) -> dict[int, PlayProgram]:
        """Return those that may play now, by their place in the playlist."""
        try:
            programs = Playlist.decode(self.playlist).programs
        except FormatError:
            return {}
        read = 2 if self.flaws.ignores_timer_3 else None
        return {
            index: program
            for index, program in enumerate(programs)
            if any(timer.holds(self.now) for timer in program.timers[:read])
        }

    def _window(self, area: Area) -> Window:
        runs = self._runs(area)
        kinds = {item.type for item in area.items}
        words = " ".join(" ".join(run.words for run in runs).split())
        return Window(
            Box(area.left - self.left_edge, area.top, area.width, area.height),
            text=words if ItemType.TEXT in kinds else None,
            pictures=tuple(
                page
                for run in runs
                if run.item.type is not ItemType.TEXT
                for page in run.pages
            ),
            is_clock=ItemType.CLOCK in kinds,
        )

    def _runs(self, area: Area) -> list[_Run]:
        # A card reads the file of an area with one item only once.
        fresh = len(area.items) > 1
        items = area.items[:1] if len(set(area.items)) == 1 else area.items
        runs = []
        for like, same in groupby(items, lambda item: replace(item, file="ANY")):
            pages: list[Image.Image] = []
            words = ""
            for item in same:
                with suppress(FormatError):
                    data = self.read(item.file, fresh) or b""
                    more, said = self._pages(item.type, data, area)
                    pages += more
                    words += said
            effect: int | None = like.effect
            if self.flaws.gapless_effects and like.effect > LAST_AGREED_EFFECT:
                effect = _IN_THE_MANUAL.get(like.effect)
            if pages and effect is not None:
                runs.append(_Run(replace(like, effect=effect), pages, words))
        return runs

    def _pages(
        self, kind: ItemType, data: bytes, area: Area
    ) -> tuple[list[Image.Image], str]:
        if kind is ItemType.CLOCK:
            return [
                face_at(Tmc.decode(data), self.now, self.temperature, self.humidity)
            ], ""
        if kind is ItemType.TEXT:
            size = area.width, area.height
            image, words = text.write(data, size, self.fonts, self.missing_font_sizes)
            # The panel's LEDs may lack the colour that was asked for.
            return [self.encoding.unpack(self.encoding.pack(image))], words
        return [self.encoding.unpack(b) for b in Xmp.decode(data).bitmaps], ""
