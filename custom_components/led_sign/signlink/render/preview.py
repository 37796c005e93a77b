"""A scene as people will see it. Everything here blocks."""

from datetime import datetime
from functools import cache
from io import BytesIO
from itertools import groupby, islice, pairwise, takewhile
from operator import itemgetter

from PIL import Image, ImageChops, ImageDraw

from ..colors import FULL
from ..model import Panel
from ..scene import Box, Clock, Region, Scene
from .drawing import Drawing, Frame
from .motion import Playing, play
from .pictures import tiled
from .plan import Plan, PlannedRegion
from .renderer import Renderer

_MOST_FRAMES = 240
_MOST_BYTES = 2 * 1024 * 1024
_GIF_PIXELS = 24_000_000
_STACK_PIXELS = 4_000_000
_TALLEST_STACK = 16384  # Browsers refuse taller pictures.
# GIF counts hundredths of a second, and browsers slow down frames that are shorter.
_TICK_MS, _BRIEFEST_MS, _SLOWEST_STEP_MS = 10, 40, 200
_DOTS_SIDE, _LARGEST_DOT, _SMALLEST_DOT = 1024, 8, 3
_UNLIT = (28, 28, 28)

type _Regions = list[tuple[Box, Playing]]


def drawn_plan(renderer: Renderer, scene: Scene, panel: Panel) -> Plan:
    """Return the plan of a card that takes each region as the renderer draws it."""

    def planned(region: Region) -> PlannedRegion:
        box, content = region.box or Box.of(panel), region.content

        def draw(now: datetime) -> Drawing:
            size = box.width, box.height
            if isinstance(content, Clock):
                return Drawing(
                    (Frame(renderer.draw_clock(content, now, *size, panel)),)
                )
            return renderer.draw(content, *size, panel, region.motion)

        return PlannedRegion(box=box, draw=draw, motion=region.motion)

    return Plan(tuple(map(planned, scene.regions)))


def _playing(
    renderer: Renderer, scene: Scene | Plan, panel: Panel, now: datetime
) -> _Regions:
    plan = scene if isinstance(scene, Plan) else drawn_plan(renderer, scene, panel)
    return [(r.box, play(r.draw(now), r.box.width, r.motion)) for r in plan.regions]


def _compose(regions: _Regions, panel: Panel, millisecond: int) -> Image.Image:
    image = Image.new("RGB", (panel.width, panel.height))
    for box, playing in regions:
        image.paste(playing.at(millisecond), (box.x, box.y))
    return image


def _changes(regions: _Regions, total: int, most: int) -> list[int]:
    """Return the first moments at which the screen should be drawn again."""
    # All that scrolls uses this one step, so that several regions share their frames.
    step = min(max(_BRIEFEST_MS, total // most + _TICK_MS), _SLOWEST_STEP_MS)
    moments: set[int] = set()
    for _, playing in regions:
        if playing.milliseconds:
            endless = playing.moments(step - step % _TICK_MS)
            moments.update(islice(takewhile(lambda at: at < total, endless), most + 1))
    return sorted(moments)


def _film(
    renderer: Renderer, scene: Scene | Plan, panel: Panel, now: datetime, most: int
) -> list[tuple[Image.Image, int]]:
    """Return screens and their milliseconds for one pass, or for its beginning."""
    most = max(1, min(most, _MOST_FRAMES))
    regions = _playing(renderer, scene, panel, now)
    total = max((playing.milliseconds for _, playing in regions), default=0)
    moments = [0]
    for at in _changes(regions, total, most):
        if at - moments[-1] >= _BRIEFEST_MS // 2:
            moments.append(at)
    screens = (
        (_compose(regions, panel, start), end - start)
        for start, end in islice(pairwise([*moments, total]), most)
    )
    film = [
        (image, max(sum(time for _, time in same), _BRIEFEST_MS // 2))
        for image, same in groupby(screens, itemgetter(0))
    ]
    return film if film[1:] else [(film[0][0], 0)]


def screen(
    renderer: Renderer,
    scene: Scene | Plan,
    panel: Panel,
    now: datetime,
    seconds: float = 0.0,
) -> Image.Image:
    """Return the panel so long after the scene appeared. A clock shows `now`."""
    regions = _playing(renderer, scene, panel, now)
    return _compose(regions, panel, round(seconds * 1000))


def _dot_size(width: int, height: int) -> int:
    return max(1, min(_LARGEST_DOT, _DOTS_SIDE // max(width, height)))


@cache
def _dot(size: int) -> Image.Image:
    dot = Image.new("L", (size, size))
    ImageDraw.Draw(dot).rounded_rectangle((0, 0, size - 2, size - 2), size // 3, FULL)
    return dot


def led_dots(image: Image.Image) -> Image.Image:
    """Enlarge a screen into LED dots. One too large for dots keeps square pixels."""
    scale = _dot_size(*image.size)
    size = image.width * scale, image.height * scale
    glowing = ImageChops.lighter(
        image.convert("RGB"), Image.new("RGB", image.size, _UNLIT)
    )
    enlarged = glowing.resize(size, Image.Resampling.NEAREST)
    if scale < _SMALLEST_DOT:
        return enlarged
    dots = Image.new("RGB", size)
    dots.paste(enlarged, mask=tiled(_dot(scale), *size))
    return dots


def _png(image: Image.Image) -> bytes:
    file = BytesIO()
    image.save(file, "PNG")
    return file.getvalue()


def preview(
    renderer: Renderer, scene: Scene | Plan, panel: Panel, now: datetime
) -> tuple[bytes, str]:
    """Return LED dots and their content type: a PNG, or a GIF if the scene moves."""
    area = panel.width * panel.height * _dot_size(panel.width, panel.height) ** 2
    film = _film(renderer, scene, panel, now, _GIF_PIXELS // area)
    while film[1:]:
        frames = (
            led_dots(image).quantize(method=Image.Quantize.FASTOCTREE)
            for image, _ in film
        )
        file = BytesIO()
        durations = [time for _, time in film]
        next(frames).save(
            file,
            "GIF",
            save_all=True,
            append_images=frames,
            duration=durations,
            loop=0,
            optimize=False,
        )
        if file.tell() <= _MOST_BYTES:
            return file.getvalue(), "image/gif"
        film = _shortened(film, file.tell())
    return _png(led_dots(film[0][0])), "image/png"


def pixels(
    renderer: Renderer, scene: Scene | Plan, panel: Panel, now: datetime
) -> tuple[bytes, list[int]]:
    """Return a PNG of screens stacked downwards, and their milliseconds; 0 if still."""
    most = min(_STACK_PIXELS // panel.width, _TALLEST_STACK) // panel.height
    film = _film(renderer, scene, panel, now, most)
    while True:
        stack = Image.new("RGB", (panel.width, panel.height * len(film)))
        for number, (image, _) in enumerate(film):
            stack.paste(image, (0, panel.height * number))
        data = _png(stack)
        if len(data) <= _MOST_BYTES or not film[1:]:
            return data, [time for _, time in film]
        film = _shortened(film, len(data))


def _shortened[T](film: list[T], size: int) -> list[T]:
    """Keep as many frames as should bring a file of that size under the limit."""
    return film[: max(1, int(len(film) * 0.9 * _MOST_BYTES / size))]
