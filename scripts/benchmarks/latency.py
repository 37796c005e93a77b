"""The time from a `show` call to the card's acknowledgement."""

from collections.abc import AsyncIterator
from statistics import median, quantiles
from time import perf_counter

from custom_components.led_sign.runtime import LedSign
from custom_components.led_sign.signlink.families import FAMILIES

from .bench import Bench, Row, message, milliseconds, new_card
from .floor import Exchange, bare_client, recording

_WARM_UP = 10
_PACED = {9600: 1.03, 115200: 1.15}
_MEDIAN, _NINETY_NINTH = 0.002, 0.010


async def _updates(
    bench: Bench, led: LedSign, repeats: int, *, new_keys: bool = False
) -> tuple[list[float], list[list[Exchange]]]:
    """Return each update's time and its frames."""
    times, frames = [], []
    with recording(led) as exchanges:
        for number in range(_WARM_UP + repeats):
            key = f"key {number}" if new_keys else "value"
            exchanges.clear()
            start = perf_counter()
            await bench.show(led, message(number), key=key)
            times.append(perf_counter() - start)
            frames.append(exchanges[:])
            if new_keys:
                await bench.call(led, "dismiss", key=key)
    return times[_WARM_UP:], frames[_WARM_UP:]


async def _beside_floor(
    bench: Bench,
    family: str,
    baudrate: int | None,
    repeats: int,
    *,
    new_keys: bool = False,
) -> tuple[list[float], list[float]]:
    server = await bench.serve(new_card(family), baudrate=baudrate)
    led = await bench.add(family, server)
    ours, frames = await _updates(bench, led, repeats, new_keys=new_keys)
    async with bare_client(led, server) as client:
        return ours, [await client.replay(update) for update in frames]


async def paced(bench: Bench) -> AsyncIterator[Row]:
    """Update one message over a serial line."""
    for baudrate, most in _PACED.items():
        for name, family in FAMILIES.items():
            # An SCL update is a picture, which can take seconds at 9600 baud.
            repeats = 200 if name == "cpower" else baudrate // 3000 + 5
            ours, floor = map(
                median, await _beside_floor(bench, name, baudrate, repeats)
            )
            yield Row(
                f"`show`, {family.title}, {baudrate} baud",
                f"{milliseconds(ours)}, {ours / floor:.3f} x floor",
                milliseconds(floor),
                f"{most} x floor",
                ours / floor <= most,
            )


def _spread(times: list[float]) -> str:
    slow = quantiles(times, n=100)[-1]
    return f"median {milliseconds(median(times))}, p99 {milliseconds(slow)}"


async def unpaced(bench: Bench) -> AsyncIterator[Row]:
    """Update one message, then post new ones, over loopback."""
    ours, floor = await _beside_floor(bench, "cpower", None, 3000)
    yield Row(
        "`show`, C-Power, loopback TCP",
        _spread(ours),
        _spread(floor),
        "2 ms, 10 ms",
        median(ours) <= _MEDIAN and quantiles(ours, n=100)[-1] <= _NINETY_NINTH,
    )
    ours, floor = await _beside_floor(bench, "cpower", None, 500, new_keys=True)
    yield Row("the same with a new key, on disk too", _spread(ours), _spread(floor))
    ours, floor = await _beside_floor(bench, "scl2008", None, 1000)
    yield Row("`show`, SCL2008, loopback UDP, drawn", _spread(ours), _spread(floor))
