"""A simulated card on a loopback port, in a thread beside the browser."""

import asyncio
from contextlib import contextmanager
from threading import Thread

from signlink.families import FAMILIES
from signlink.model import Panel


def panel_of(family):
    return Panel(64, 16, FAMILIES[family].colors[-1])


def new_card(family="cpower", **settings):
    card = FAMILIES[family].simulator(panel_of(family))
    for name, value in settings.items():
        setattr(card, name, value)
    return card


class Simulator:
    def __init__(self, loop, server):
        self._loop = loop
        self.server = server
        self.card = server.cards[0]

    def plug_in(self):
        asyncio.run_coroutine_threadsafe(self.server.start(), self._loop).result()

    def unplug(self):
        asyncio.run_coroutine_threadsafe(self.server.stop(), self._loop).result()

    @property
    def text(self):
        """Return the words that it received, or None while a stored program plays.

        Only up to eight characters, or enough to scroll, are sent as words.
        """
        windows = self.card.windows
        return windows and " ".join((windows[0].text or "").split())


@contextmanager
def running_simulator(server):
    loop = asyncio.new_event_loop()
    thread = Thread(target=loop.run_forever)
    thread.start()
    simulator = Simulator(loop, server)
    try:
        simulator.plug_in()
        yield simulator
    finally:
        simulator.unplug()
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()
