"""Draw the integration's icon: a speech bubble on a panel of LEDs."""

from pathlib import Path

from PIL import Image, ImageChops, ImageDraw, ImageFilter

FOLDER = Path(__file__).parents[1] / "custom_components" / "led_sign" / "brand"
SIZES = {"icon.png": 256, "icon@2x.png": 512}
LEDS = (
    ".aaaaaaa.",
    "a.......a",
    "a.ggggg.a",
    "a.......a",
    "a.rrr...a",
    "a.......a",
    ".aa.aaaa.",
    ".a.a.....",
    ".aa......",
)
COLORS = {"a": "#ffb000", "g": "#35f060", "r": "#ff3b30", ".": "#26262c"}
PANEL, FRAME = "#0c0c10", "#3a3a44"
# Drawn large and then reduced, which smooths the edges.
SIDE, MARGIN = 2048, 214


def icon() -> Image.Image:
    """Return the icon at full size."""
    dots, lit = (Image.new("RGB", (SIDE, SIDE), color) for color in (PANEL, "black"))
    pitch = (SIDE - 2 * MARGIN) / len(LEDS)
    for y, row in enumerate(LEDS):
        for x, led in enumerate(row):
            center = MARGIN + (x + 0.5) * pitch, MARGIN + (y + 0.5) * pitch
            for layer in (dots,) if led == "." else (dots, lit):
                ImageDraw.Draw(layer).circle(center, pitch * 0.42, COLORS[led])
    picture = ImageChops.screen(dots, lit.filter(ImageFilter.GaussianBlur(pitch / 2.5)))
    outline = Image.new("L", picture.size)
    edge, radius = (0, 0, SIDE - 1, SIDE - 1), SIDE // 6
    ImageDraw.Draw(picture).rounded_rectangle(edge, radius, None, FRAME, SIDE // 40)
    ImageDraw.Draw(outline).rounded_rectangle(edge, radius, "white")
    picture.putalpha(outline)
    return picture


if __name__ == "__main__":
    large = icon()
    for name, side in SIZES.items():
        large.reduce(SIDE // side).save(FOLDER / name, optimize=True)
