"""What many busy signs cost, and what an idle one does."""

import asyncio
from collections import Counter
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass
from functools import partial
import gc
import mmap
from pathlib import Path
import sys
from time import perf_counter, process_time
from types import MappingProxyType
from unittest.mock import patch

from homeassistant.config_entries import ConfigSubentry
from homeassistant.helpers.storage import Store

from custom_components.led_sign.coordinator import POLL_INTERVAL
from custom_components.led_sign.runtime import LedSign
from custom_components.led_sign.signlink.families import FAMILIES
from custom_components.led_sign.signlink.render import Renderer

from .bench import Bench, Row, message, milliseconds, new_card
from .floor import network_client, recording

_FEW, _MANY = 20, 200
# Long enough to hold a poll of each sign and two writes of its board.
_SECONDS = 35
_HEARTBEAT = 0.005
_CORES, _STALL, _MEGABYTES = 0.5, 0.05, 0.5
_LINEAR = 1.25

type _Update = Callable[[int], Awaitable[object]]


@dataclass(frozen=True)
class _Load:
    cores: float
    stall: float


@asynccontextmanager
async def _cards(family: str, count: int) -> AsyncIterator[list[int]]:
    """Yield the ports of cards whose work does not count as ours."""
    process = await asyncio.create_subprocess_exec(
        *(sys.executable, "-m", f"{__package__}.cards", family, str(count)),
        stdin=asyncio.subprocess.PIPE,
        stdout=asyncio.subprocess.PIPE,
    )
    try:
        ports = await process.stdout.readline() if process.stdout else b""
        yield [int(port) for port in ports.split()]
    finally:
        await process.communicate(b"")


async def _drive(updates: Sequence[_Update], seconds: int) -> _Load:
    """Run each update once a second, spread evenly over the second."""
    stall, start, used = 0.0, perf_counter(), process_time()
    timer: asyncio.Handle

    async def one(place: int, update: _Update) -> None:
        for second in range(seconds):
            await asyncio.sleep(start + second + place / len(updates) - perf_counter())
            await update(second * len(updates) + place)

    def beat(due: float) -> None:
        nonlocal stall, timer
        stall = max(stall, loop.time() - due)
        timer = loop.call_later(_HEARTBEAT, beat, loop.time() + _HEARTBEAT)

    loop = asyncio.get_running_loop()
    timer = loop.call_soon(beat, loop.time())
    await asyncio.gather(*(one(*pair) for pair in enumerate(updates)))
    timer.cancel()
    return _Load((process_time() - used) / (perf_counter() - start), stall)


async def _floor(bench: Bench, led: LedSign, family: str, ports: list[int]) -> _Load:
    with recording(led) as exchanges:
        await bench.show(led, message(0))
    for entry in bench.hass.config_entries.async_entries("led_sign"):
        await bench.hass.config_entries.async_unload(entry.entry_id)
    tcp = new_card(family).network == "tcp"
    async with AsyncExitStack() as stack:
        clients = [
            await stack.enter_async_context(network_client(port, tcp=tcp))
            for port in ports
        ]
        return await _drive([lambda _, c=c: c.replay(exchanges) for c in clients], 5)  # type: ignore[misc]


def _memory() -> float:
    gc.collect()
    return int(Path("/proc/self/statm").read_text().split()[1]) * mmap.PAGESIZE / 1e6


async def _fleet(bench: Bench, family: str) -> AsyncIterator[Row]:
    async def update(led: LedSign, number: int) -> None:
        await bench.show(led, message(number))

    signs: list[LedSign] = []
    loads, memory = [], []
    async with _cards(family, _MANY) as ports:
        for count in (_FEW, _MANY):
            places = [{"family": family, "port": p} for p in ports[len(signs) : count]]
            signs += [await bench.add_at(place) for place in places]
            updates = [partial(update, led) for led in signs]
            # The first values of a stream are each saved, and the registries too.
            await _drive(updates, 12)
            loads.append(await _drive(updates, _SECONDS))
            memory.append(_memory())
        floor = await _floor(bench, signs[0], family, ports)
        await bench.clear()
    few, many = loads
    each = (memory[1] - memory[0]) / (_MANY - _FEW)
    growth = many.cores / few.cores
    yield Row(
        f"{_MANY} {FAMILIES[family].title} signs, each updated once a second",
        f"{many.cores:.2f} cores ({growth:.1f} x the cost of {_FEW}), longest stall "
        f"{milliseconds(many.stall)}, {each:.2f} MB a sign",
        f"{floor.cores:.2f} cores, {milliseconds(floor.stall)}",
        f"{_CORES} cores, linear, 50 ms, {_MEGABYTES} MB",
        many.cores < _CORES
        and growth <= _LINEAR * _MANY / _FEW
        and many.stall <= _STALL
        and each < _MEGABYTES,
    )


async def cost(bench: Bench) -> AsyncIterator[Row]:
    """Measure signs that write in the card's font, then signs that get pictures."""
    for family in ("cpower", "scl2008"):
        async for row in _fleet(bench, family):
            yield row


async def entity_pages(bench: Bench) -> AsyncIterator[Row]:
    """Give each sign a page that follows a sensor of its own."""
    hass = bench.hass

    async def update(place: int, number: int) -> None:
        attributes = {"friendly_name": "Free", "icon": "mdi:parking"}
        hass.states.async_set(f"sensor.free_{place}", str(number % 997), attributes)

    for family in ("cpower", "scl2008"):
        async with _cards(family, _MANY) as ports:
            signs = [await bench.add_at({"family": family, "port": p}) for p in ports]
            for place, led in enumerate(signs):
                await update(place, 0)
                page = ConfigSubentry(
                    data=MappingProxyType({"entity": f"sensor.free_{place}"}),
                    subentry_type="page",
                    title="Free",
                    unique_id=None,
                )
                hass.config_entries.async_add_subentry(
                    led.coordinator.config_entry, page
                )
            updates = [partial(update, place) for place in range(_MANY)]
            await _drive(updates, 12)
            shown = Counter[str]()
            for led in signs:
                led.board.async_add_listener(partial(shown.update, [led.device_id]))
            load = await _drive(updates, _SECONDS)
            rate = shown.total() / _MANY / _SECONDS
            await bench.clear()
        yield Row(
            f"{_MANY} {FAMILIES[family].title} signs, each with an entity page that "
            "changes once a second",
            f"{load.cores:.2f} cores, longest stall {milliseconds(load.stall)}, "
            f"{rate:.2f} changes a second on each",
            target=f"{_CORES} cores",
            met=load.cores < _CORES,
        )


async def idle(bench: Bench) -> AsyncIterator[Row]:
    """Leave a held message on a sign of each family for three polls."""
    cards = {name: new_card(name) for name in FAMILIES}
    signs = [
        await bench.add(name, await bench.serve(card, baudrate=None))
        for name, card in cards.items()
    ]
    for led in signs:
        await bench.show(led, "Grüße", duration=0)
        await led.coordinator.async_refresh()
    await asyncio.sleep(2)

    def requests() -> int:
        return sum(card.requests for card in cards.values())

    before = requests()
    for led in signs:
        await led.coordinator.async_refresh()
    poll, before = requests() - before, requests()
    write = Store._async_write_data  # noqa: SLF001 - every save ends here
    with (
        patch.object(
            Renderer, "draw", autospec=True, side_effect=Renderer.draw
        ) as draw,
        patch.object(Store, write.__name__, autospec=True, side_effect=write) as save,
    ):
        await asyncio.sleep(3.5 * POLL_INTERVAL.total_seconds())
    others = requests() - before - 3 * poll
    saves = sum("led_sign" in call.args[0].key for call in save.call_args_list)
    yield Row(
        "three idle signs, for three polls",
        f"{others} other frames, {draw.call_count} drawings, {saves} store writes",
        target="0, 0, 0",
        met=not (others or draw.call_count or saves),
    )
