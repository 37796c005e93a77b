"""The time from a `show` call to the card's acknowledgement."""

import asyncio
from collections.abc import AsyncIterator
from dataclasses import dataclass
from statistics import median, quantiles
from time import perf_counter

from custom_components.led_sign.runtime import LedSign
from custom_components.led_sign.signlink.families import FAMILIES

from .bench import Bench, Row, message, milliseconds, new_card, style_of
from .floor import Exchange, bare_client, recording

_WARM_UP = 3
_PACED = {9600: 1.03, 115200: 1.15}
_MEDIAN, _NINETY_NINTH = 0.002, 0.010


@dataclass(frozen=True)
class _Series:
    """Updates of one sign."""

    family: str
    repeats: int
    baudrate: int | None = None
    new_keys: bool = False
    drawn: bool = False


async def _updates(
    bench: Bench, led: LedSign, series: _Series
) -> tuple[list[float], list[list[Exchange]]]:
    """Return each update's time and its frames."""
    times, frames = [], []
    style = {} if series.drawn else style_of(series.family)
    with recording(led) as exchanges:
        for number in range(_WARM_UP + series.repeats):
            key = f"key {number}" if series.new_keys else "value"
            exchanges.clear()
            start = perf_counter()
            await bench.show(led, message(number), key=key, **style)
            times.append(perf_counter() - start)
            frames.append(exchanges[:])
            if series.new_keys:
                await bench.call(led, "dismiss", key=key)
    return times[_WARM_UP:], frames[_WARM_UP:]


async def _beside_floor(
    bench: Bench, series: _Series
) -> tuple[list[float], list[float]]:
    server = await bench.serve(new_card(series.family), baudrate=series.baudrate)
    led = await bench.add(series.family, server)
    ours, frames = await _updates(bench, led, series)
    async with bare_client(led, server) as client:
        return ours, [await client.replay(update) for update in frames]


async def _paced_row(bench: Bench, family: str, baudrate: int) -> Row:
    # An SCL update is a picture, which can take seconds at 9600 baud.
    repeats = baudrate // 600 + 50 if family == "cpower" else baudrate // 6000 + 4
    series, most = _Series(family, repeats, baudrate), _PACED[baudrate]
    ours, floor = map(median, await _beside_floor(bench, series))
    return Row(
        f"`show`, {FAMILIES[family].title}, {baudrate} baud",
        f"{milliseconds(ours)}, {ours / floor:.3f} x floor",
        milliseconds(floor),
        f"{most} x floor",
        ours / floor <= most,
    )


async def paced(bench: Bench) -> AsyncIterator[Row]:
    """Update one message over a serial line. The slow lines run side by side."""
    slow, fast = _PACED
    for row in await asyncio.gather(*(_paced_row(bench, n, slow) for n in FAMILIES)):
        yield row
    for name in FAMILIES:
        yield await _paced_row(bench, name, fast)


def _spread(times: list[float]) -> str:
    slow = quantiles(times, n=100)[-1]
    return f"median {milliseconds(median(times))}, p99 {milliseconds(slow)}"


async def unpaced(bench: Bench) -> AsyncIterator[Row]:
    """Update one message, then post new ones, over loopback."""
    ours, floor = await _beside_floor(bench, _Series("cpower", 3000))
    yield Row(
        "`show`, C-Power, loopback TCP",
        _spread(ours),
        _spread(floor),
        "2 ms, 10 ms",
        median(ours) <= _MEDIAN and quantiles(ours, n=100)[-1] <= _NINETY_NINTH,
    )
    for work, series in {
        "the same with a new key, on disk too": _Series("cpower", 500, new_keys=True),
        "`show`, C-Power, loopback TCP, drawn": _Series("cpower", 1000, drawn=True),
        "`show`, SCL2008, loopback UDP, drawn": _Series("scl2008", 1000),
    }.items():
        ours, floor = await _beside_floor(bench, series)
        yield Row(work, _spread(ours), _spread(floor))
