"""What only a look at the real sign can tell, and the answers that were given."""

from collections.abc import Callable, Mapping
from contextlib import AbstractAsyncContextManager
from dataclasses import dataclass

from .memory import Memory
from .model import Identity

YES, NO = "yes", "no"
FORMAT_VERSION = 1
_KEY = "check"


@dataclass(frozen=True, kw_only=True, slots=True)
class Trial:
    """One test on the sign, and one question about it."""

    name: str
    """What the answer is stored under."""
    question: str
    run: Callable[[], AbstractAsyncContextManager[str | None]]
    """Holds the test on the sign for a block, and then undoes any setting it changed.

    It gives the answer where the card itself tells, and otherwise None.
    """
    answers: tuple[str, ...] = (YES, NO)
    writes_flash: bool = False


class Findings:
    """The answers about one card, which its driver obeys."""

    def __init__(self, memory: Memory) -> None:
        """Read them from the driver's memory, whenever they are asked for."""
        self._memory = memory

    @property
    def answers(self) -> Mapping[str, str]:
        """Return each answer by its trial's name."""
        stored = self._memory.get(_KEY)
        if not stored or stored["version"] != FORMAT_VERSION:
            return {}
        answers: Mapping[str, str] = stored["answers"]
        return answers

    def works(self, name: str) -> bool | None:
        """Return the answer to a question of yes or no, or None if it is open."""
        return {YES: True, NO: False}.get(self.answers.get(name, ""))

    async def add(self, card: Identity, answers: Mapping[str, str]) -> None:
        """Store answers beside the earlier ones about the same card."""
        await self.keep_if_about(card)
        await self._memory.set(
            _KEY,
            {
                "version": FORMAT_VERSION,
                "card": _marks(card),
                "answers": {**self.answers, **answers},
            },
        )

    async def keep_if_about(self, card: Identity) -> None:
        """Drop the answers if this card is plainly another one."""
        if (stored := self._memory.get(_KEY)) and any(
            mark and stored["card"].get(name) not in {mark, None}
            for name, mark in _marks(card).items()
        ):
            await self._memory.set(_KEY, None)


def _marks(card: Identity) -> dict[str, str | None]:
    return {"firmware": card.firmware, "mac": card.mac}
