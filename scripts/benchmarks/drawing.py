"""The time to draw text."""

import asyncio
from collections.abc import AsyncIterator
from random import Random
from statistics import median
from time import perf_counter

from custom_components.led_sign.signlink.colors import Colors
from custom_components.led_sign.signlink.model import Panel
from custom_components.led_sign.signlink.render import Renderer
from custom_components.led_sign.signlink.scene import Text

from .bench import Bench, Row, milliseconds

_PANEL = Panel(128, 32, Colors.RED_GREEN)
_WORDS = "Größe café Καλημέρα Выход שלום مرحبا สวัสดี 出口 こんにちは 안녕 21°C → 5€ ✓"
_TARGET = 0.005


def _times() -> list[float]:
    renderer, dice, times = Renderer(), Random(1), []  # noqa: S311 - a repeatable order
    for _ in range(220):
        words = _WORDS.split() * 2
        dice.shuffle(words)
        text = Text(" ".join(words)[:100])
        start = perf_counter()
        renderer.draw(text, _PANEL.width, _PANEL.height, _PANEL)
        times.append(perf_counter() - start)
    return times


async def mixed_scripts(_: Bench) -> AsyncIterator[Row]:
    """Draw words of nine scripts, in a new order each time."""
    times = await asyncio.to_thread(_times)
    usual = median(times[20:])
    yield Row(
        "drawing 100 mixed-script characters, 128x32",
        f"{milliseconds(usual)} (the first, which loads fonts: {times[0]:.2f} s)",
        target="5 ms",
        met=usual <= _TARGET,
    )
