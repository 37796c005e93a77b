"""What the trials show."""

from collections.abc import Callable
from dataclasses import replace
from io import BytesIO

from PIL import Image

from ...colors import RED
from ...effects import Effect
from ...model import Panel
from ...scene import Box, Fit, Motion, Picture, Region, Scene, Text
from ...trials import NO, YES
from ..controllers import PLAYLIST
from ..formats.playlist import Playlist
from ..formats.timers import Timer
from .encoded import Clip
from .slot import SlotFiles
from .ways import CardFont

type Maker = Callable[[Panel], Scene]

TIMER_ANSWERS = {1: YES, 2: NO}
"""By the program that plays of `by_third_timer`, counted from 0."""
_NEVER = Timer(months=(2, 2), days=(30, 31))
_CORNER = 8
_FRAME_MILLISECONDS = 400


def _picture(*rows: tuple[bool, ...]) -> Picture:
    """Return frames of lit and dark columns, to be stretched over a region."""
    frames = []
    for row in rows:
        frames.append(Image.new("RGB", (len(row), 1)))
        frames[-1].putdata([RED if is_lit else (0, 0, 0) for is_lit in row])
    file = BytesIO()
    frames[0].save(
        file,
        "GIF",
        save_all=True,
        append_images=frames[1:],
        duration=_FRAME_MILLISECONDS,
    )
    return Picture(file.getvalue(), Fit.STRETCH, verbatim=True)


def lit(_: Panel) -> Scene:
    """Light the whole panel."""
    return Scene.of(_picture((True,)))


def corner(panel: Panel) -> Scene:
    """Light one small area."""
    width, height = (min(_CORNER, -(-n // 2)) for n in (panel.width, panel.height))
    return Scene((Region(_picture((True,)), Box(0, 0, width, height)),))


def animation(_: Panel) -> Scene:
    """Light the halves in turn."""
    return Scene.of(_picture((True, False), (False, True)))


def long_line(panel: Panel) -> Scene:
    """Scroll words that are a few panels long."""
    size = min(panel.height, 2 * _CORNER)
    words = "Scroll " * min(panel.width // size + 1, 100)
    return Scene.of(Text(words, size=size), Motion(Effect.SCROLL_LEFT))


def sliding(_: Panel) -> Scene:
    """Use the disputed effect that is the easiest to tell from all others."""
    return Scene.of("OK", Motion(Effect.CONTINUOUS_SCROLL_RIGHT))


def digit(number: int, panel: Panel) -> Scene:
    """Show a digit beside something that moves, where it changes without a replay."""
    half = Box(0, 0, max(panel.width // 2, 1), panel.height)
    rolling = Region(Text("-"), half, Motion(Effect.CONTINUOUS_SCROLL_UP))
    right = replace(half, x=panel.width - half.width)
    return Scene((rolling, Region(Text(str(number)), right)))


def letters(font: CardFont, panel: Panel) -> str:
    """Return as many of some letters as the panel holds in a font."""
    return "Ab12"[: panel.width // font.width]


def in_font(font: CardFont, panel: Panel) -> Scene:
    """Ask for a font by its height."""
    return Scene.of(Text(letters(font, panel), size=font.height))


def by_third_timer(files: SlotFiles) -> SlotFiles:
    """Return a scene as the second of three programs, which only Timer3 lets play."""
    playlist = Playlist.decode(files.files[PLAYLIST].data)
    shown = playlist.programs[0]
    dot = replace(shown, areas=(replace(shown.areas[0], width=1, height=1),))
    programs = (
        replace(dot, timers=(_NEVER,)),
        replace(shown, timers=(_NEVER, _NEVER, Timer())),
        dot,
    )
    clip = Clip.of(replace(playlist, programs=programs).encode())
    return replace(files, files={**files.files, PLAYLIST: clip})
