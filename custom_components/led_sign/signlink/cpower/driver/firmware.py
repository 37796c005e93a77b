"""Which of the newer commands a card answers."""

import asyncio
from contextlib import suppress
from dataclasses import replace

from ...errors import FormatError, UnsupportedError
from ...model import Capabilities, Feature
from ..codes import EFFECT_CODES
from ..commands import card
from ..commands.base import Code, Command, describe
from ..commands.disk import MAX_FILE_SIZE
from ..commands.windows import MAX_WINDOWS
from .channel import Channel

CAPABILITIES = Capabilities(
    features=frozenset(
        {
            Feature.POWER,
            Feature.POWER_SCHEDULE,
            Feature.BRIGHTNESS_SCHEDULE,
            Feature.CLIMATE,
            Feature.VARIABLES,
            Feature.ZONES,
            Feature.TIMERS,
        }
    ),
    effects=frozenset(EFFECT_CODES),
    max_regions=MAX_WINDOWS,
    max_brightness=card.MAX_BRIGHTNESS,
    max_file_size=MAX_FILE_SIZE,
)
_FEATURES = {Code.POWER: Feature.POWER, Code.CLIMATE: Feature.CLIMATE}
_SILENCES_TO_LEARN = 3
_SHORTEST_PATIENCE = 0.2


class Firmware:
    """Old firmware meets a newer command with silence; this learns that once."""

    def __init__(self, channel: Channel) -> None:
        """Start knowing nothing."""
        self._channel = channel
        self._answers: dict[Code, bool] = {}
        self.capabilities = CAPABILITIES

    def reconsider(self) -> None:
        """Give the commands that went unanswered another chance."""
        self._answers = {code: True for code, known in self._answers.items() if known}

    async def is_modern(self) -> bool:
        """Return whether the card is newer than the power command and pure text."""
        if Code.POWER not in self._answers:
            with suppress(UnsupportedError, FormatError):
                await self.run(card.power())
        return self._answers.get(Code.POWER, False)

    async def run[T](self, command: Command[T]) -> T:
        """Run a repeatable command that this card may lack."""
        if self._answers.get(command.code):
            return await self._channel.run(command)
        if command.code not in self._answers:
            for _ in range(_SILENCES_TO_LEARN):
                if reply := await self._channel.ask(command, await self._patience()):
                    self._learn(command.code, answers=True)
                    return command.parse(reply.data)
            await self._patience()
            self._learn(command.code, answers=False)
        raise UnsupportedError(f"{describe(command.code)}, which needs newer firmware")

    async def _patience(self) -> float:
        """Prove that the card is there, and return how long to wait for it."""
        clock = asyncio.get_running_loop().time
        started = clock()
        await self._channel.exchange(card.version())
        timeout = self._channel.peer.timeout
        if self._answers.get(Code.POWER):
            return timeout
        return min(timeout, max(_SHORTEST_PATIENCE, 4 * (clock() - started)))

    def _learn(self, code: Code, *, answers: bool) -> None:
        self._answers[code] = answers or self._answers.get(code, False)
        missing = {f for c, f in _FEATURES.items() if self._answers.get(c) is False}
        self.capabilities = replace(
            CAPABILITIES, features=CAPABILITIES.features - missing
        )
