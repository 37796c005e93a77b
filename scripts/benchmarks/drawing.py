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


def _times(*, new_words: bool) -> list[float]:
    renderer, dice, times = Renderer(), Random(1), []  # noqa: S311 - a repeatable order
    for _ in range(220):
        words = _WORDS.split() * 2
        dice.shuffle(words)
        if new_words:
            # A word that was drawn before is remembered, so it would not be shaped.
            words = ["".join(dice.choices(word, k=len(word))) for word in words]
        text = Text(" ".join(words)[:100])
        start = perf_counter()
        renderer.draw(text, _PANEL.width, _PANEL.height, _PANEL)
        times.append(perf_counter() - start)
    return times


async def mixed_scripts(_: Bench) -> AsyncIterator[Row]:
    """Draw words of nine scripts, in a new order or newly spelt each time."""
    for kind, new_words in ("", False), (" in new words", True):
        times = await asyncio.to_thread(_times, new_words=new_words)
        usual = median(times[20:])
        first = (
            "" if new_words else f" (the first, which loads fonts: {times[0]:.2f} s)"
        )
        yield Row(
            f"drawing 100 mixed-script characters{kind}, 128x32",
            milliseconds(usual) + first,
            target="5 ms",
            met=usual <= _TARGET,
        )
