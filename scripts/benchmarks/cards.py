"""Many cards in a process of their own, so that their work does not count as ours."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass
import json
import sys

from custom_components.led_sign.signlink.sim.card import SimulatedCard
from custom_components.led_sign.signlink.sim.servers import network_server

from .bench import new_card


@dataclass
class Cards:
    """The benchmark's end of that process."""

    _process: asyncio.subprocess.Process
    ports: list[int]

    async def changes(self) -> list[int]:
        """Return how often each screen has changed since this was first asked."""
        if self._process.stdin:
            self._process.stdin.write(b"\n")
        return await _read(self._process)


async def _read(process: asyncio.subprocess.Process) -> list[int]:
    line = await process.stdout.readline() if process.stdout else b""
    return list(json.loads(line))


@asynccontextmanager
async def cards_apart(family: str, count: int) -> AsyncIterator[Cards]:
    """Serve cards on loopback for a block."""
    process = await asyncio.create_subprocess_exec(
        *(sys.executable, "-m", __name__, family, str(count)),
        stdin=asyncio.subprocess.PIPE,
        stdout=asyncio.subprocess.PIPE,
    )
    try:
        yield Cards(process, await _read(process))
    finally:
        await process.communicate(b"")


class _Watcher:
    """Counts the requests after which a card's screen is another."""

    def __init__(self, card: SimulatedCard) -> None:
        self.changes = 0
        self._card, self._windows = card, card.windows
        card.faults.choose = self._on_request

    def _on_request(self) -> None:
        asyncio.get_running_loop().call_soon(self._look)

    def _look(self) -> None:
        windows = self._card.windows
        self.changes += windows != self._windows
        self._windows = windows


def _write(numbers: list[int]) -> None:
    sys.stdout.write(f"{json.dumps(numbers)}\n")
    sys.stdout.flush()


async def _serve(family: str, count: int) -> None:
    cards = [new_card(family) for _ in range(count)]
    async with AsyncExitStack() as stack:
        _write(
            [(await stack.enter_async_context(network_server(c))).port for c in cards]
        )
        watchers: list[_Watcher] = []
        while await asyncio.to_thread(sys.stdin.readline):
            watchers = watchers or [_Watcher(card) for card in cards]
            _write([watcher.changes for watcher in watchers])


if __name__ == "__main__":
    asyncio.run(_serve(sys.argv[1], int(sys.argv[2])))
