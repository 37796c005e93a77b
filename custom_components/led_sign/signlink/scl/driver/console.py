"""The manual's commands that the family-neutral interface has no place for."""

from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass

from ...colors import RED, Rgb
from ...errors import InvalidInputError, UnsupportedError
from ...memory import Memory
from ...scene import Box
from ..content.regions import Painter
from ..controllers import BUFFER_SIZE
from ..formats.text import TextCode, encode_text
from ..wire import commands
from ..wire.blocks import RunTime
from ..wire.commands import Code, Command
from . import memory_keys
from .buffer import Buffer

_MAX_TEXT = 1000
_FIRST_WITHOUT_OLD_LED_SHOW = 140
_FILL_BUFFER = {Code.SEND_DATA, Code.LOAD_FILE, Code.COUNT_ENTRIES, Code.SMALL_FILE}


@dataclass(frozen=True, kw_only=True, slots=True)
class TextStyle:
    """How show-string starts. Fonts are numbered as in CONFIG.LY."""

    color: Rgb = RED
    font: int = 1
    two_byte_font: int = 1
    x: int = 0
    y: int = 0


def string_command(
    painter: Painter, parts: Sequence[str | TextCode], box: Box | None, style: TextStyle
) -> Command:
    """Return show-string for a box of the panel, which must lie within one area."""
    panel = painter.panel
    box = box or Box.of(panel)
    box.check_on(panel, "box")
    for part in parts:
        lacking = isinstance(part, TextCode) and part.needs_supercomm
        if lacking and painter.controller.is_scl2008:
            raise UnsupportedError("superimposed or proportional text")
    text = encode_text(parts, panel.charset)
    if len(text) > _MAX_TEXT:
        raise InvalidInputError("message", f"{len(text)} bytes is over {_MAX_TEXT}")
    opening = (
        TextCode.color(style.color),
        TextCode.font(style.font),
        TextCode.font(style.two_byte_font, two_byte=True),
        TextCode.x(style.x),
        TextCode.y(style.y),
    )
    text = encode_text(opening, panel.charset) + text
    return commands.show_string(painter.left(box), box.y, box.width, box.height, text)


class Console:
    """Single commands, and the pause."""

    def __init__(self, buffer: Buffer, memory: Memory) -> None:
        """Share the buffer."""
        self._buffer = buffer
        self._channel = buffer.channel
        self._memory = memory
        self._pauses = 0

    def expect(self, command: Command) -> None:
        """Warn a transfer of a command from outside. The buffer is overtaken."""
        if (
            command.body.code == Code.SMALL_FILE
            and not self._channel.controller.is_scl2008
        ):
            raise UnsupportedError("the small-file command")
        if command.body.code in _FILL_BUFFER:
            self._buffer.overwrite(BUFFER_SIZE)

    @asynccontextmanager
    async def paused(self) -> AsyncIterator[None]:
        """Stop the display for the block."""
        self._pauses += 1
        try:
            await self._memory.set(memory_keys.PAUSED, value=True)
            await self._led_show(playing=False)
            yield
        finally:
            self._pauses -= 1
            await self.recover()

    async def recover(self) -> None:
        """Resume a display that was left paused."""
        if self._memory.get(memory_keys.PAUSED) and not self._pauses:
            await self._led_show(playing=True)
            await self._memory.set(memory_keys.PAUSED, None)

    async def _led_show(self, *, playing: bool) -> None:
        channel = self._channel
        if not channel.controller.is_scl2008:
            if not channel.is_udp:
                return
            reply = await channel.ask(commands.RUN_TIME)
            version = (RunTime.decode(reply.data).firmware or "")[1:]
            if not version.isdecimal() or int(version) < _FIRST_WITHOUT_OLD_LED_SHOW:
                await channel.attempt(commands.led_show(playing=playing, old=True))
        await channel.ask(commands.led_show(playing=playing))
