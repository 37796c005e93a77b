"""Keeps a logo's colours apart where a panel would show them alike."""

from collections.abc import Mapping
from functools import partial
from itertools import combinations, product
from math import dist

from PIL import Image, ImageChops

from ..colors import BLACK, FULL, Rgb, visible_color
from ..model import Panel
from .artwork import DISTINCT, Artwork, distance

_DARK = 80
_OTHER_HUE = 128
# A part that goes dark loses its shape, where two that look alike can get a seam.
_OUTLINE_WEIGHT = 3
_HALF_COVERED = [0] * 112 + [FULL] * 144


def _lightness(color: Rgb) -> int:
    return 3 * color[0] + 6 * color[1] + color[2]


def _hue(color: Rgb) -> Rgb:
    red, green, blue = (level * FULL // (max(color) or 1) for level in color)
    return red, green, blue


class Contrast:
    """Another colour for those that would lose an edge, or else a dark seam."""

    def __init__(self, art: Artwork, usual: Mapping[Rgb, Rgb], panel: Panel) -> None:
        """`usual` has what the panel would show for each of the artwork's colours."""
        self._art = art
        self._usual = usual
        self._darks = [color for color in art.colors if max(color) < _DARK]
        self._shown = {dark: usual[dark] for dark in self._darks}
        leds = sorted(
            {
                visible_color((red, green, blue), panel.colors, shades=False)
                for red, green, blue in product((0, FULL), repeat=3)
            }
        )
        for color in self._in_order():
            self._shown[color] = min(
                usual[color], *leds, key=partial(self._loss, color)
            )
        self._changed = [c for c in art.colors if self._shown[c] != usual[c]]
        self._seams = [
            (larger, smaller)
            for larger, smaller in combinations(art.colors, 2)
            if art.border(larger, smaller)
            and smaller in self._looking_like(self._shown[larger])
        ]

    def _outline(self, color: Rgb) -> int:
        return sum(self._art.border(color, other) for other in (None, *self._darks))

    def _in_order(self) -> list[Rgb]:
        """Let what makes the outline choose first, and else the lighter."""
        art = self._art
        lights = [color for color in art.colors if color not in self._darks]
        lights.sort(key=lambda c: (self._outline(c), _lightness(c)), reverse=True)
        # Black that mostly stands free is lettering; other black is a line or a hole.
        return lights + [
            dark
            for dark in self._darks
            if art.border(dark, None) > 2 * sum(art.border(dark, c) for c in lights)
        ]

    def _looking_like(self, shown: Rgb) -> list[Rgb]:
        return [c for c, its in self._shown.items() if distance(its, shown) < DISTINCT]

    def _loss(self, color: Rgb, option: Rgb) -> tuple[int, bool, bool, bool, float]:
        art, usual = self._art, self._usual[color]
        alike = [other for other in self._looking_like(option) if other != color]
        edges = sum(art.border(color, other) for other in alike)
        if is_dark := distance(option, BLACK) < DISTINCT:
            edges += self._outline(color) * _OUTLINE_WEIGHT
        # Colours that do not touch should differ too, unless they are a gradient's.
        is_confused = not any(color in pair for pair in art.blends) and any(
            distance(_hue(color), _hue(other)) >= _OTHER_HUE for other in alike
        )
        return (
            edges,
            is_dark and option != usual,
            is_confused and not is_dark,
            option != usual,
            dist(option, _hue(color)),
        )

    def restore(self, reduced: Image.Image, source: Image.Image) -> None:
        """Repaint a reduced frame, by the colours of its RGBA source of any size."""
        if not self._changed and not self._seams:
            return
        colors = self._art.colors
        palette = Image.new("P", (1, 1))
        palette.putpalette([level for color in colors for level in color])
        nearest = source.convert("RGB").quantize(
            palette=palette, dither=Image.Dither.NONE
        )
        numbers = Image.frombytes("L", source.size, nearest.tobytes())

        def place(color: Rgb) -> Image.Image:
            own = numbers.point(lambda number: FULL * (number == colors.index(color)))
            seen = ImageChops.darker(own, source.getchannel("A"))
            return seen.resize(reduced.size, Image.Resampling.BOX).point(_HALF_COVERED)

        for color in self._changed:
            reduced.paste(self._shown[color], mask=place(color))
        for larger, smaller in self._seams:
            seam = ImageChops.darker(place(larger), _around(place(smaller)))
            reduced.paste(BLACK, mask=seam)


def _around(mask: Image.Image) -> Image.Image:
    """Return the pixels beside, above and below a shape."""
    grown = Image.new("L", mask.size)
    for step in ((1, 0), (-1, 0), (0, 1), (0, -1)):
        grown.paste(FULL, step, mask)
    return ImageChops.subtract(grown, mask)
