"""A scene as people will see it. Everything here blocks."""

from datetime import datetime
from io import BytesIO

from PIL import Image

from ..model import Panel
from ..scene import Box, Clock, Scene
from .renderer import Renderer


def screen(
    renderer: Renderer, scene: Scene, panel: Panel, now: datetime, seconds: float = 0.0
) -> Image.Image:
    """Return the panel so long after the scene appeared."""
    image = Image.new("RGB", (panel.width, panel.height))
    for region in scene.regions:
        box = region.box or Box.of(panel)
        size = box.width, box.height
        if isinstance(region.content, Clock):
            part = renderer.draw_clock(region.content, now, *size, panel)
        else:
            drawing = renderer.draw(region.content, *size, panel, region.motion)
            part = drawing.frames[0].image.crop((0, 0, *size))
        image.paste(part, (box.x, box.y))
    return image


def led_dots(image: Image.Image) -> Image.Image:
    """Enlarge a screen."""
    return image.resize((image.width * 4, image.height * 4), Image.Resampling.NEAREST)


def _png(image: Image.Image) -> bytes:
    file = BytesIO()
    image.save(file, "PNG")
    return file.getvalue()


def preview(
    renderer: Renderer, scene: Scene, panel: Panel, now: datetime
) -> tuple[bytes, str]:
    """Return a picture file and its content type."""
    return _png(led_dots(screen(renderer, scene, panel, now))), "image/png"


def pixels(
    renderer: Renderer, scene: Scene, panel: Panel, now: datetime
) -> tuple[bytes, list[int]]:
    """Return a PNG of frames stacked downwards, and each frame's milliseconds."""
    return _png(screen(renderer, scene, panel, now)), [0]
