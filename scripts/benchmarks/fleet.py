"""What many busy signs cost, and what an idle one does."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import AsyncExitStack
from dataclasses import dataclass
from functools import partial
import gc
import mmap
from pathlib import Path
from time import perf_counter, process_time
from unittest.mock import patch

from homeassistant.helpers.storage import Store

from custom_components.led_sign.coordinator import POLL_INTERVAL
from custom_components.led_sign.runtime import LedSign
from custom_components.led_sign.signlink.families import FAMILIES
from custom_components.led_sign.signlink.render import Renderer

from .bench import Bench, Row, message, milliseconds, new_card, style_of
from .cards import cards_apart
from .floor import network_client, recording

_FEW, MANY = 20, 200
# The first values of a stream are each saved, and the registries too.
WARM_UP = 12
# Long enough to hold a poll of each sign and two writes of its board.
SECONDS = 30
_FEW_SECONDS = 15
_HEARTBEAT = 0.005
CORES, _STALL, _MEGABYTES = 0.5, 0.05, 0.5
_LINEAR = 1.25

type _Update = Callable[[int], Awaitable[object]]


@dataclass(frozen=True)
class Load:
    """The share of a core that was used, and the event loop's longest delay."""

    cores: float
    stall: float
    full_collections: int

    @property
    def stall_in_words(self) -> str:
        """Return the longest delay, with what may explain it."""
        words = f"longest stall {milliseconds(self.stall)}"
        if self.full_collections:
            words += f" (full garbage collections: {self.full_collections})"
        return words


def _full_collections() -> int:
    count: int = gc.get_stats()[-1]["collections"]
    return count


async def drive(updates: Sequence[_Update], seconds: int) -> Load:
    """Run each update once a second, spread evenly over the second."""
    stall, start, used = 0.0, perf_counter(), process_time()
    collections = _full_collections()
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
    cores = (process_time() - used) / (perf_counter() - start)
    return Load(cores, stall, _full_collections() - collections)


async def warm_up(updates: Sequence[_Update]) -> None:
    """Leave the set-up behind, with the full collection that its objects bring on."""
    await drive(updates, WARM_UP)
    gc.collect()


async def _floor(bench: Bench, led: LedSign, family: str, ports: list[int]) -> Load:
    with recording(led) as exchanges:
        await bench.show(led, message(0), **style_of(family))
    for entry in bench.hass.config_entries.async_entries("led_sign"):
        await bench.hass.config_entries.async_unload(entry.entry_id)
    tcp = new_card(family).network == "tcp"
    async with AsyncExitStack() as stack:
        clients = [
            await stack.enter_async_context(network_client(port, tcp=tcp))
            for port in ports
        ]
        return await drive([lambda _, c=c: c.replay(exchanges) for c in clients], 5)  # type: ignore[misc]


def _memory() -> float:
    gc.collect()
    return int(Path("/proc/self/statm").read_text().split()[1]) * mmap.PAGESIZE / 1e6


async def _fleet(bench: Bench, family: str) -> AsyncIterator[Row]:
    async def update(led: LedSign, number: int) -> None:
        await bench.show(led, message(number), **style_of(family))

    signs: list[LedSign] = []
    loads, memory = [], []
    async with cards_apart(family, MANY) as cards:
        ports = cards.ports
        for count, seconds in (_FEW, _FEW_SECONDS), (MANY, SECONDS):
            places = [{"family": family, "port": p} for p in ports[len(signs) : count]]
            signs += [await bench.add_at(place) for place in places]
            updates = [partial(update, led) for led in signs]
            await warm_up(updates)
            loads.append(await drive(updates, seconds))
            memory.append(_memory())
        floor = await _floor(bench, signs[0], family, ports)
        await bench.clear()
    few, many = loads
    each = (memory[1] - memory[0]) / (MANY - _FEW)
    growth = many.cores / few.cores
    yield Row(
        f"{MANY} {FAMILIES[family].title} signs, each updated once a second",
        f"{many.cores:.2f} cores ({growth:.1f} x the cost of {_FEW}), "
        f"{many.stall_in_words}, {each:.2f} MB a sign",
        f"{floor.cores:.2f} cores, {milliseconds(floor.stall)}",
        f"{CORES} cores, linear, 50 ms, {_MEGABYTES} MB",
        many.cores < CORES
        and growth <= _LINEAR * MANY / _FEW
        and many.stall <= _STALL
        and each < _MEGABYTES,
    )


async def cost(bench: Bench) -> AsyncIterator[Row]:
    """Measure signs that write in the card's font, then signs that get pictures."""
    for family in ("cpower", "scl2008"):
        async for row in _fleet(bench, family):
            yield row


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
    entries = tuple(led.coordinator.config_entry.entry_id for led in signs)
    saves = sum(call.args[0].key.endswith(entries) for call in save.call_args_list)
    yield Row(
        "three idle signs, for three polls",
        f"{others} other frames, {draw.call_count} drawings, {saves} store writes",
        target="0, 0, 0",
        met=not (others or draw.call_count or saves),
    )
