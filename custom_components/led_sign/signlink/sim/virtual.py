"""A link to a simulated card in the same process."""

import asyncio
from typing import override

from ..links.base import Link, Listener
from .card import SimulatedCard
from .wire import Line, Wire


class VirtualLink(Link):
    """Carries serial frames to a simulated card without a port."""

    name = "the virtual sign"

    def __init__(self, card: SimulatedCard) -> None:
        """Hold the card, which keeps its state while the link is closed."""
        self.card = card
        self._wire: Wire | None = None

    @property
    @override
    def place(self) -> Link:
        return self

    @property
    @override
    def is_open(self) -> bool:
        return self._wire is not None

    @override
    async def open(self, listener: Listener) -> None:
        self._wire = Wire([self.card], "serial", Line(), listener.received)

    @override
    def write(self, data: bytes) -> None:
        if self._wire:
            # A later turn of the loop, so that a long transfer lets others run.
            asyncio.get_running_loop().call_soon(self._wire.received, data)

    @override
    def close(self) -> None:
        if self._wire:
            self._wire.close()
            self._wire = None
