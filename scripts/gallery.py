"""Draw the documentation's galleries into the folder that is given."""

from datetime import UTC, datetime
from io import BytesIO
from itertools import cycle
from pathlib import Path
import sys

from PIL import Image, ImageDraw

from custom_components.led_sign.signlink.colors import NAMED_COLORS, Colors
from custom_components.led_sign.signlink.model import Panel
from custom_components.led_sign.signlink.render import Renderer
from custom_components.led_sign.signlink.render.preview import led_dots, screen
from custom_components.led_sign.signlink.scene import Fit, Picture, Scene, Text

WIDTH, MARGIN, PAPER = 1024, 12, (70, 70, 78)
AMBER, GREEN = NAMED_COLORS["amber"], NAMED_COLORS["green"]
SCRIPTS = (
    "Åre Łódź Tiếng Việt Ωμέγα Привет",
    "21.5°C € £ µ m² → ↗ ✓ “ok” 🔥⚠️🔔🚪",
    "שלום עולם \u2066-5°C\u2069",
    "مرحبا بالعالم ٹھیک ہے नमस्ते สวัสดี",
    "火災警報 こんにちは 안녕",
)
RENDERER = Renderer()


def sign(content: Text | Picture, panel: Panel) -> Image.Image:
    """Return a panel as LED dots, four pixels to an LED."""
    wide = Image.new("RGB", (WIDTH // 4, panel.height))
    wide.paste(screen(RENDERER, Scene.of(content), panel, datetime.now(UTC)))
    return led_dots(wide).crop((0, 0, panel.width * 4, panel.height * 4))


def sheet(signs: list[Image.Image]) -> Image.Image:
    """Lay signs out in rows."""
    paper = Image.new("RGB", (WIDTH + 2 * MARGIN, 4 * WIDTH), PAPER)
    x = y = bottom = MARGIN
    for each in signs:
        if x + each.width > WIDTH + MARGIN:
            x, y = MARGIN, bottom
        paper.paste(each, (x, y))
        x += each.width + MARGIN
        bottom = max(bottom, y + each.height + MARGIN)
    return paper.crop((0, 0, paper.width, bottom))


def scripts() -> list[Image.Image]:
    """Show each script at 8 and 16 pixels, and a few at 32 and 64."""
    rows = [(words, height) for height in (8, 16) for words in SCRIPTS]
    rows += [("Ågå Ệ مرحبا น้ำ 警報", 32), ("Ågå 火🔥", 64)]
    return [
        sign(Text(words, color=AMBER), Panel(256, height, Colors.RGB, shades=True))
        for words, height in rows
    ]


def layouts() -> list[Image.Image]:
    """Show the same messages on three panels."""
    texts = (
        Text("21.5°C", icon="mdi:thermometer", color=GREEN),
        Text("Kitchen", title="Smoke", icon="mdi:fire"),
        Text("Smoke! Get out"),
        Text("Gate 4 open - mind the step", color=AMBER),
        Text("<color=green>Bus 12<p><size=8><color=yellow>in 4 min", markup=True),
    )
    return [
        sign(text, Panel(*size, Colors.RGB))
        for text in texts
        for size in ((64, 16), (64, 32), (120, 16))
    ]


def heights() -> list[Image.Image]:
    """Show one message at each height, on each kind of panel in turn."""
    text = Text("<color=green>Free: <color=yellow>142", icon="mdi:car", markup=True)
    sizes = (48, 7), (64, 8), (72, 12), (96, 16), (128, 24), (128, 32), (112, 48)
    return [
        sign(text, Panel(*size, colors))
        for size, colors in zip((*sizes, (128, 64)), cycle(Colors), strict=False)
    ]


def pictures() -> list[Image.Image]:
    """Show a cut-out, line art, a tile and a gradient on each kind of panel."""
    face, house = (Image.new("RGBA", (320, 320)) for _ in range(2))
    pen = ImageDraw.Draw(face)
    pen.ellipse((10, 10, 310, 310), "yellow")
    pen.ellipse((85, 80, 135, 140), "black")
    pen.ellipse((185, 80, 235, 140), "black")
    pen.arc((70, 100, 250, 260), 20, 160, "black", 24)
    walls = [(50, 290), (50, 150), (160, 30), (270, 150), (270, 290), (50, 290)]
    ImageDraw.Draw(house).line(walls, "black", 20)
    tile = Image.new("RGB", (320, 320), "#1560bd")
    arrow = [(60, 135), (170, 135), (170, 70), (270, 160), (170, 250), (170, 185)]
    ImageDraw.Draw(tile).polygon([*arrow, (60, 185)], "white")
    ramp = Image.linear_gradient("L")
    wash = Image.merge("RGB", (ramp, ramp.rotate(90), ramp.rotate(180)))
    panels = [Panel(32, 16), *(Panel(48, 32, colors) for colors in Colors)]
    panels.append(Panel(64, 32, Colors.RGB, shades=True))
    signs = []
    for image in face, house, tile, wash:
        file = BytesIO()
        image.save(file, "PNG")
        fit = Fit.STRETCH if image is wash else Fit.ZOOM
        picture = Picture(file.getvalue(), fit, dither=image is wash)
        signs += [sign(picture, panel) for panel in panels]
    return signs


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for gallery in scripts, layouts, heights, pictures:
        sheet(gallery()).save(folder / f"gallery-{gallery.__name__}.png", optimize=True)
