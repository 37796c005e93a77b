"""The bytes that an update takes on a serial line, request and reply together."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from functools import partial
from itertools import pairwise

from PIL import Image, ImageChops

from custom_components.led_sign.board.controls import RESTART_SECONDS
from custom_components.led_sign.runtime import LedSign
from custom_components.led_sign.signlink.families import FAMILIES
from custom_components.led_sign.signlink.scl.controllers import Controller
from custom_components.led_sign.signlink.scl.driver.channel import FRAME_OVERHEAD
from custom_components.led_sign.signlink.scl.driver.sign import SclSign
from custom_components.led_sign.signlink.scl.formats.xmp import Xmp
from custom_components.led_sign.signlink.scl.wire.commands import NAMED, SMALL_FILE
from custom_components.led_sign.signlink.sim.card import SimulatedCard

from .bench import PANEL, Bench, Row, message, new_card, style_of
from .floor import Exchange, recording

_WARM_UP, _UPDATES = 5, 20
_COMPACT_FRAME = 63
_SERIAL_ESCAPE = b"\xaa"
_NUMBER_TARGETS = {"scl2008": 350, "supercomm": 800}
_TEXT_TARGET = 250
_EXCHANGE = 2 * FRAME_OVERHEAD


def _number(count: int) -> str:
    return str(140 + count % 10)


async def _sent_by(
    led: LedSign, work: Callable[[], Awaitable[object]]
) -> list[Exchange]:
    with recording(led) as exchanges:
        await work()
    return exchanges


async def _updates(
    bench: Bench, led: LedSign, card: SimulatedCard, text: Callable[[int], str]
) -> tuple[list[list[Exchange]], list[Image.Image]]:
    """Return each update's frames, and the screen after it."""
    style = style_of(led.sign.connection.family)
    updates, screens = [], []
    for number in range(_WARM_UP + _UPDATES):
        show = partial(bench.show, led, text(number), **style)
        updates.append(await _sent_by(led, show))
        screens.append(await asyncio.to_thread(card.screen))
    return updates[_WARM_UP:], screens[_WARM_UP - 1 :]


def _size(exchanges: list[Exchange]) -> int:
    return sum(len(sent.frame) + sent.reply_size for sent in exchanges)


def _range(sizes: Sequence[int]) -> str:
    return " to ".join(map(str, sorted({min(sizes), max(sizes)}))) + " bytes"


def _least_drawn(controller: Controller, old: Image.Image, new: Image.Image) -> int:
    """Return what it takes to save and play a picture of only the changed box."""
    if not (box := ImageChops.difference(old, new).getbbox()):
        raise RuntimeError("an update did not change the screen")
    file = Xmp.of([new.crop(box)], controller.encodings[PANEL.colors]).encode()
    if controller.is_scl2008:
        return _EXCHANGE + SMALL_FILE.size + len(file)
    return 3 * _EXCHANGE + NAMED.size + len(file)  # Send, save and replay.


async def _unpolled(bench: Bench, family: str) -> tuple[LedSign, SimulatedCard]:
    server = await bench.serve(card := new_card(family), baudrate=115200)
    return await bench.add_unpolled(family, server), card


def _row(work: str, updates: list[list[Exchange]], least: list[int], most: int) -> Row:
    sizes = [_size(update) for update in updates]
    return Row(work, _range(sizes), _range(least), f"{most} bytes", max(sizes) <= most)


async def _scl_rows(bench: Bench, family: str) -> AsyncIterator[Row]:
    led, card = await _unpolled(bench, family)
    if not isinstance(sign := led.sign, SclSign):
        raise TypeError(sign)
    updates, screens = await _updates(bench, led, card, _number)
    least = [_least_drawn(sign.controller, *pair) for pair in pairwise(screens)]
    work = f"the last of three digits, no font, {FAMILIES[family].title}"
    yield _row(work, updates, least, _NUMBER_TARGETS[family])
    await led.programs.async_install_fonts()
    await asyncio.sleep(RESTART_SECONDS + 1)  # The board then sends all again.
    updates, _ = await _updates(bench, led, card, message)
    # The one command that writes text. The next replay wipes it.
    least = [_size(await _sent_by(led, partial(sign.show_string, message(0))))]
    work = f"{len(message(0))} characters, with a font, {FAMILIES[family].title}"
    yield _row(work, updates, least, _TEXT_TARGET)


async def update_sizes(bench: Bench) -> AsyncIterator[Row]:
    """Count what an update sends."""
    updates, _ = await _updates(bench, *await _unpolled(bench, "cpower"), message)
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
    for family in _NUMBER_TARGETS:
        async for row in _scl_rows(bench, family):
            yield row
