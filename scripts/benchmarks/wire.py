"""The bytes that an update takes on a serial line, request and reply together."""

from collections.abc import AsyncIterator, Awaitable, Callable
from functools import partial

from custom_components.led_sign.runtime import LedSign
from custom_components.led_sign.signlink.families import FAMILIES
from custom_components.led_sign.signlink.model import CardFile
from custom_components.led_sign.signlink.scl.driver.sign import SclSign

from .bench import Bench, Row, message, new_card
from .floor import Exchange, recording

_WARM_UP, _UPDATES = 5, 20
_COMPACT_FRAME = 63
_SERIAL_ESCAPE = b"\xaa"
_NUMBER_TARGETS = {"scl2008": 350, "supercomm": 800}
_TEXT_TARGET = 250


def _number(count: int) -> str:
    return str(140 + count % 10)


async def _sent_by(
    led: LedSign, work: Callable[[], Awaitable[object]]
) -> list[Exchange]:
    with recording(led) as exchanges:
        await work()
    return exchanges


async def _updates(
    bench: Bench, led: LedSign, text: Callable[[int], str]
) -> list[list[Exchange]]:
    updates = [
        await _sent_by(led, partial(bench.show, led, text(number)))
        for number in range(_WARM_UP + _UPDATES)
    ]
    return updates[_WARM_UP:]


def _size(exchanges: list[Exchange]) -> int:
    return sum(len(sent.frame) + sent.reply_size for sent in exchanges)


async def _unpolled(bench: Bench, family: str) -> LedSign:
    led = await bench.add(family, await bench.serve(new_card(family), baudrate=115200))
    led.coordinator.update_interval = None
    await led.coordinator.async_refresh()
    return led


async def _no_copy(_: list[CardFile]) -> None:
    """Keep nothing: the card is simulated."""


async def _scl_row(
    bench: Bench, led: LedSign, work: str, text: Callable[[int], str], most: int
) -> Row:
    sizes = [_size(update) for update in await _updates(bench, led, text)]
    sign = led.sign
    if not isinstance(sign, SclSign):
        raise TypeError(sign)
    least = _size(await _sent_by(led, partial(sign.show_string, text(0))))
    return Row(
        f"{work}, {FAMILIES[sign.connection.family].title}",
        f"{min(sizes)} to {max(sizes)} bytes",
        f"{least} bytes",
        f"{most} bytes",
        max(sizes) <= most,
    )


async def update_sizes(bench: Bench) -> AsyncIterator[Row]:
    """Count what an update sends."""
    updates = await _updates(bench, await _unpolled(bench, "cpower"), message)
    frames = max(map(len, updates))
    size = max(
        sum(len(sent.frame) - sent.frame.count(_SERIAL_ESCAPE) for sent in update)
        for update in updates
    )
    yield Row(
        f"a {len(message(0))}-character update, C-Power, its request",
        f"{frames} frame, {size} bytes",
        target=f"1 frame, {_COMPACT_FRAME} bytes",
        met=frames == 1 and size <= _COMPACT_FRAME,
    )
    for family, most in _NUMBER_TARGETS.items():
        led = await _unpolled(bench, family)
        yield await _scl_row(
            bench, led, "the last of three digits, no font", _number, most
        )
        await led.sign.install_offered_fonts(_no_copy)
        work = f"{len(message(0))} characters, with a font"
        yield await _scl_row(bench, led, work, message, _TEXT_TARGET)
