"""A simulated card on a loopback port, in a thread beside the browser."""

import asyncio
from contextlib import contextmanager
from threading import Thread

from signlink.colors import Colors
from signlink.families import FAMILIES
from signlink.model import Panel
from signlink.sim.servers import network_server

PANEL = Panel(64, 16, Colors.RGB)


class Simulator:
    def __init__(self, loop):
        self._loop = loop
        self.card = FAMILIES["cpower"].simulator(PANEL)
        self.server = network_server(self.card)

    def plug_in(self):
        asyncio.run_coroutine_threadsafe(self.server.start(), self._loop).result()

    def unplug(self):
        asyncio.run_coroutine_threadsafe(self.server.stop(), self._loop).result()

    @property
    def text(self):
        """Return the words that it received, or None while a stored program plays."""
        windows = self.card.windows
        return windows and " ".join((windows[0].text or "").split())


@contextmanager
def running_simulator():
    loop = asyncio.new_event_loop()
    thread = Thread(target=loop.run_forever)
    thread.start()
    simulator = Simulator(loop)
    try:
        simulator.plug_in()
        yield simulator
    finally:
        simulator.unplug()
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()
