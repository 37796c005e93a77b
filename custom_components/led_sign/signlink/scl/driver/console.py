"""The manual's commands that the family-neutral interface has no place for."""

from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from dataclasses import dataclass
from secrets import token_bytes

from ...colors import RED, Rgb
from ...errors import InvalidInputError, UnsupportedError
from ...links.turns import Urgency, urgency
from ...memory import Memory
from ...optional import Lack
from ...scene import Box
from ..content.regions import Encoder
from ..controllers import BUFFER_SIZE
from ..formats.text import TextCode, encode_text
from ..wire import commands
from ..wire.blocks import RunTime
from ..wire.commands import Code, Command, FailedError
from ..wire.frames import Body
from . import memory_keys
from .buffer import Buffer

_MAX_TEXT = 1000
_MARK_SIZE = 8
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
    encoder: Encoder, parts: Sequence[str | TextCode], box: Box | None, style: TextStyle
) -> Command:
    """Return show-string for a box of the panel, which must lie within one area."""
    panel = encoder.panel
    box = box or Box.of(panel)
    box.check_on(panel, "box")
    for part in parts:
        lacking = isinstance(part, TextCode) and part.needs_supercomm
        if lacking and encoder.controller.is_scl2008:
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
    return commands.show_string(encoder.left(box), box.y, box.width, box.height, text)


class Console:
    """Single commands, and the pause."""

    def __init__(self, buffer: Buffer, memory: Memory) -> None:
        """Share the buffer."""
        self._buffer = buffer
        self._channel = buffer.channel
        self._memory = memory
        self._pauses = 0

    async def restart(self) -> None:
        """Restart the card. One that does so without a reply has lost its buffer."""
        if not self._channel.optional.is_worth_trying("restart"):
            raise UnsupportedError("a command to restart")
        mark, read = token_bytes(_MARK_SIZE), commands.receive_data(0, _MARK_SIZE)
        async with self._buffer.overtake():
            self._buffer.overwrite(BUFFER_SIZE)
            leave = commands.send_data(0, mark)
            await self._buffer.undisturbed(lambda: self._buffer.use(leave))
        try:
            reply = await self._channel.ask_once(commands.RESET)
        except FailedError:
            self._channel.optional.note("restart", Lack.REFUSED)
            raise
        if not reply:
            with suppress(FailedError):
                if (kept := await self._channel.ask_once(read)) and kept.data == mark:
                    self._channel.optional.note("restart", Lack.IGNORED)
                    raise UnsupportedError("a command to restart")
        self._channel.optional.note("restart", None)

    async def execute(self, command: Command, forget: Callable[[], None]) -> Body:
        """Send a command from outside between two scenes, which it makes doubtful."""

        async def work() -> Body:
            self._expect(command)
            forget()
            return await self._channel.ask(command, self._buffer.check_turn)

        async with self._buffer.overtake():
            return await self._buffer.undisturbed(work)

    @asynccontextmanager
    async def exclusive(self, command: Command) -> AsyncIterator[None]:
        """Keep even alerts off the card, for a command that goes round the channel."""
        async with AsyncExitStack() as stack:
            with urgency(Urgency.ALERT):
                await stack.enter_async_context(self._buffer.overtake())
            self._expect(command)
            yield

    def _expect(self, command: Command) -> None:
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
            # A card that cannot resume has not paused either.
            with suppress(FailedError, UnsupportedError):
                await self._led_show(playing=True)
            await self._memory.set(memory_keys.PAUSED, None)

    async def _led_show(self, *, playing: bool) -> None:
        channel = self._channel
        if not channel.controller.is_scl2008:
            if not channel.is_udp:
                return
            reply = await channel.query(commands.RUN_TIME)
            version = ((RunTime.decode(reply.data).firmware if reply else "") or "")[1:]
            if not version.isdecimal() or int(version) < _FIRST_WITHOUT_OLD_LED_SHOW:
                await channel.attempt(commands.led_show(playing=playing, old=True))
        await channel.ask(commands.led_show(playing=playing))
