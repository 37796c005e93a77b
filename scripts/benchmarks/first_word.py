"""The time from a call until a critical alert's words are on the screen."""

import asyncio
from collections.abc import AsyncIterator, Sequence
from pathlib import Path
from random import Random
from time import perf_counter

from PIL import Image

from custom_components.led_sign.runtime import LedSign
from custom_components.led_sign.signlink.colors import Colors
from custom_components.led_sign.signlink.families import FAMILIES
from custom_components.led_sign.signlink.model import Panel
from custom_components.led_sign.signlink.sim.card import SimulatedCard
from scripts.home import DOMAIN

from .bench import Bench, Row, new_card

_BAUDRATE = 9600
_WORDS = "FIRE"
_TARGETS = {"cpower": 0.5, "scl2008": 1.0, "supercomm": 2.5}
_BUS_TARGET, _BUS_SIGNS = 2.0, 4
_LARGE = Panel(192, 64, Colors.RGB)
_TRIES = 3


def _arrival(card: SimulatedCard, *, as_text: bool) -> asyncio.Future[float]:
    loop = asyncio.get_running_loop()
    arrived: asyncio.Future[float] = loop.create_future()

    def look() -> None:
        now, windows = perf_counter(), card.windows or ()
        if not arrived.done() and any(
            (window.text or "").strip() or (window.pictures and not as_text)
            for window in windows
        ):
            card.faults.choose = None
            arrived.set_result(now)

    def on_request() -> None:
        loop.call_soon(look)

    card.faults.choose = on_request
    return arrived


async def alert_time(
    bench: Bench, signs: Sequence[tuple[LedSign, SimulatedCard]], **fields: object
) -> float:
    """Return the time from one call until the last of some signs has the words."""
    arrivals = [_arrival(card, as_text="image" in fields) for _, card in signs]
    target = {"device_id": [led.device_id for led, _ in signs]}
    alert = {"message": _WORDS, "priority": "critical", **fields, **target}
    start = perf_counter()
    await bench.hass.services.async_call(DOMAIN, "show", alert, blocking=True)
    seconds = max(await asyncio.gather(*arrivals)) - start
    await bench.hass.services.async_call(DOMAIN, "dismiss", target, blocking=True)
    return seconds


def _row(work: str, times: list[float], most: float) -> Row:
    return Row(
        f"a critical alert's first word, {work}, {_BAUDRATE} baud",
        f"{max(times):.2f} s",
        target=f"{most:g} s",
        met=max(times) <= most,
    )


async def slow_line(bench: Bench) -> AsyncIterator[Row]:
    """Alert a sign of each family, and then a bus of large signs with a photo."""
    for name, most in _TARGETS.items():
        card = new_card(name)
        led = await bench.add(name, await bench.serve(card, baudrate=_BAUDRATE))
        times = [await alert_time(bench, [(led, card)]) for _ in range(_TRIES)]
        yield _row(FAMILIES[name].title, times, most)
    cards = [new_card("cpower", n + 1, _LARGE) for n in range(_BUS_SIGNS)]
    server = await bench.serve(*cards, baudrate=_BAUDRATE)
    signs = [(await bench.add("cpower", server, n), c) for n, c in enumerate(cards)]
    photo = Path(bench.hass.config.path("photo.png"))
    noise = Random(1).randbytes(64 * 64 * 3)  # noqa: S311 - a repeatable picture
    await asyncio.to_thread(Image.frombytes("RGB", (64, 64), noise).save, photo)
    times = [await alert_time(bench, signs, image=str(photo)) for _ in range(_TRIES)]
    yield _row("four 192x64 C-Power signs with a photo", times, _BUS_TARGET)
