"""A long upload, and alerts that must not wait for it."""

import asyncio
from collections.abc import AsyncIterator
from pathlib import Path
from random import Random
from statistics import median
from time import perf_counter

from custom_components.led_sign.runtime import LedSign
from custom_components.led_sign.signlink.families import FAMILIES
from custom_components.led_sign.signlink.sim.card import SimulatedCard

from .bench import Bench, Row, milliseconds, new_card
from .first_word import alert_time
from .floor import Exchange, bare_client, recording

_BAUDRATE = 115200
_MEGABYTE = 1024 * 1024
_VENDOR_BLOCK = 512
_MOST = 1.03
_NAME = "BIG.BIN"
_ALERTS = 8


async def _upload(bench: Bench, led: LedSign, card: SimulatedCard, size: int) -> None:
    data = Random(size).randbytes(size)  # noqa: S311 - repeatable content
    path = Path(bench.hass.config.path(f"{led.device_id}.bin"))
    await asyncio.to_thread(path.write_bytes, data)
    await bench.call(led, "upload_file", source=str(path), name=_NAME)
    if data not in card.files.values():
        raise RuntimeError("the upload did not arrive intact")


async def _timed_upload(
    bench: Bench, led: LedSign, card: SimulatedCard
) -> tuple[float, list[Exchange]]:
    with recording(led) as exchanges:
        start = perf_counter()
        await _upload(bench, led, card, _MEGABYTE)
        return perf_counter() - start, exchanges


async def _megabyte(bench: Bench, family: str) -> Row:
    """Run the floor meanwhile, with frames that a twin took without pacing."""
    card, twin = new_card(family), new_card(family)
    server = await bench.serve(twin, baudrate=_BAUDRATE)
    other = await bench.add_unpolled(family, server)
    led = await bench.add_unpolled(family, await bench.serve(card, baudrate=_BAUDRATE))
    server.line.baudrate = None
    _, frames = await _timed_upload(bench, other, twin)
    server.line.baudrate = _BAUDRATE
    async with bare_client(other, server) as client:
        (ours, exchanges), floor = await asyncio.gather(
            _timed_upload(bench, led, card), client.replay(frames)
        )
    blocks = sum(len(sent.frame) > _VENDOR_BLOCK for sent in exchanges)
    return Row(
        f"1 MB upload, {FAMILIES[family].title}, {_BAUDRATE} baud",
        f"{ours:.1f} s, {ours / floor:.3f} x floor; {blocks} blocks and "
        f"{len(exchanges) - blocks} other frames",
        f"{floor:.1f} s",
        f"{_MOST} x floor; {_MEGABYTE // _VENDOR_BLOCK} blocks",
        ours / floor <= _MOST and blocks <= _MEGABYTE // _VENDOR_BLOCK,
    )


async def megabyte(bench: Bench) -> AsyncIterator[Row]:
    """Upload to a card of each family, on lines of their own."""
    for row in await asyncio.gather(*(_megabyte(bench, name) for name in FAMILIES)):
        yield row


def _packet_time(exchanges: list[Exchange]) -> float:
    sizes = [len(sent.frame) + sent.reply_size for sent in exchanges]
    return median(size for size in sizes if size > _VENDOR_BLOCK) * 10 / _BAUDRATE


async def _alerts(bench: Bench, family: str) -> Row:
    dice = Random(family)  # noqa: S311 - repeatable moments
    cards = [new_card(family, address) for address in (1, 2)]
    server = await bench.serve(*cards, baudrate=_BAUDRATE)
    signs = [(await bench.add(family, server, n), cards[n]) for n in range(2)]
    alone = median([await alert_time(bench, signs[:1]) for _ in range(_ALERTS)])
    await alert_time(bench, signs[1:])
    slowest = [0.0, 0.0]
    with recording(signs[0][0]) as exchanges:
        upload = asyncio.create_task(_upload(bench, *signs[0], _MEGABYTE // 4))
        for turn in range(2 * _ALERTS):
            await asyncio.sleep(0.3 + dice.random() * 0.3)
            seconds = await alert_time(bench, [signs[turn % 2]])
            slowest[turn % 2] = max(slowest[turn % 2], seconds)
        if upload.done():
            raise RuntimeError("the upload ended before the last alert")
        await upload
    most = alone + 2 * _packet_time(exchanges)
    return Row(
        f"critical alert during an upload, {FAMILIES[family].title}, "
        f"slowest of {_ALERTS}",
        f"{milliseconds(slowest[0])}; to a neighbour {milliseconds(slowest[1])}",
        f"{milliseconds(alone)} on a quiet bus",
        milliseconds(most),
        max(slowest) <= most,
    )


async def alerts(bench: Bench) -> AsyncIterator[Row]:
    """Send critical alerts to the sign that takes an upload, and to its neighbour."""
    for row in await asyncio.gather(*(_alerts(bench, name) for name in FAMILIES)):
        yield row
