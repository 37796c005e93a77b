"""Simulated cards on real links, with the options that reach them."""

from dataclasses import dataclass
import os

from signlink.colors import Colors
from signlink.families import FAMILIES
from signlink.model import Panel
from signlink.sim.card import SimulatedCard
from signlink.sim.servers import Server

# `doctor` and `discover` use the families' fixed ports, so each worker has a host.
HOST = f"127.0.0.{150 + int(os.environ.get('PYTEST_XDIST_WORKER', 'gw0')[2:]) % 100}"
SIZE = ("--width", "64", "--height", "16")
EVERY_LINK = [(family, link) for family in FAMILIES for link in ("network", "pty")]


def new_card(family, **switches):
    card = FAMILIES[family].simulator(Panel(64, 16, Colors.RED_GREEN))
    for name, value in switches.items():
        assert hasattr(card, name)
        setattr(card, name, value)
    return card


def lit_colors(card):
    return {color for _, color in card.screen().getcolors()} - {(0, 0, 0)}


@dataclass
class Served:
    """Unpacks to the options that reach the card."""

    family: str
    card: SimulatedCard
    server: Server

    def __iter__(self):
        yield from ("--family", self.family)
        if device := getattr(self.server, "device", None):
            yield from ("--device", device)
        else:
            yield from ("--host", self.server.host, "--port", str(self.server.port))


@dataclass
class Result:
    status: int
    out: str
    err: str

    @property
    def rows(self):
        """Return the output's lines, with one space between columns."""
        return [" ".join(line.split()) for line in self.out.splitlines()]

    def failed(self, status, words):
        """Check for an error of one line."""
        assert self.status == status, self
        assert self.err.startswith("signlink: "), self
        assert self.err.count("\n") == 1, self
        assert words in self.err, self
