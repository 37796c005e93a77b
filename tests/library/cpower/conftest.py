import asyncio
from contextlib import AsyncExitStack
from dataclasses import dataclass, field
from io import BytesIO
import random

from PIL import Image
import pytest

from signlink.colors import Colors
from signlink.cpower.driver.sign import CPowerSign
from signlink.cpower.frames import SERIAL, Packet, Parser
from signlink.cpower.sim import SimulatedCPower
from signlink.links.bus import Bus, Peer
from signlink.memory import Memory
from signlink.model import Connection, Identity, Panel
from signlink.render import Renderer
from signlink.sim.virtual import VirtualLink

RENDERER = Renderer()


class WatchedLink(VirtualLink):
    """Keeps each request, and lets a test pick its fault or answer it itself."""

    def __init__(self, card):
        super().__init__(card)
        self.sent: list[Packet] = []
        self.frames: list[bytes] = []
        self.fault_for = lambda _: None
        self.answer = lambda _: None
        card.faults.choose = lambda: self.fault_for(self.latest)

    async def open(self, listener):
        await super().open(listener)
        self.listener = listener

    def write(self, data):
        (packet,) = Parser(SERIAL).feed(data)
        self.sent.append(packet)
        self.latest = packet
        self.frames.append(data)
        match self.answer(packet):
            case None:
                super().write(data)
            case bytes(reply):
                self.reply(packet.command, reply)
            case flag, reply:
                self.reply(packet.command, reply, flag)

    def reply(self, command, data, flag=1):
        self.listener.received(SERIAL.wrap(Packet(1, command, flag, data, 0xE8)))


@dataclass
class Rig:
    card: SimulatedCPower
    link: WatchedLink
    panel: Panel
    memory: Memory = field(default_factory=Memory)
    sign: CPowerSign = None

    def new_driver(self, timeout=0.01):
        peer = Peer(Bus(self.link), timeout)
        connection = Connection(family="cpower", address=1)
        self.link.close()
        self.sign = CPowerSign(connection, self.panel, peer, RENDERER, self.memory)
        return self.sign

    def took(self):
        """Return the commands sent since the last call: 7B by its sub-code, in hex."""
        sent, self.link.sent = self.link.sent, []
        return [
            f"{p.command:02x}"
            if p.command != 0x7B
            else ("+" if p.data[2] else f"cc{p.data[4]:02x}")
            for p in sent
        ]

    def fail(self, command, *faults):
        """Give the next requests of one command these faults."""
        left = list(faults)
        self.link.fault_for = lambda p: (
            left.pop(0) if p.command == command and left else None
        )

    def lacks(self, quirk, *names):
        """Give these optional commands a quirk; without names, all of them."""
        names = names or self.card.optional_commands
        self.card.quirks.commands |= dict.fromkeys(names, quirk)

    async def answer(self, **answers):
        """Store what a check would have found."""
        await self.sign.findings.add(Identity(model="any"), answers)

    @property
    def texts(self):
        return [window.text for window in self.card.windows]


@pytest.fixture
async def make_rig():
    async with AsyncExitStack() as stack:

        async def make(
            width=64, height=16, colors=Colors.RED, charset="ascii", **switches
        ):
            panel = Panel(width, height, colors, charset)
            card = SimulatedCPower(panel, **switches)
            rig = Rig(card, WatchedLink(card), panel)
            rig.new_driver()
            stack.push_async_callback(lambda: rig.sign.close())  # noqa: PLW0108 - the driver may be replaced
            await rig.sign.identify()
            rig.took()
            return rig

        yield make


@pytest.fixture
async def rig(make_rig):
    return await make_rig()


def noise(width, height, seed=0):
    data = random.Random(seed).randbytes(width * height * 3)
    return Image.frombytes("RGB", (width, height), data)


def picture_file(first, *others):
    file = BytesIO()
    more = {"save_all": True, "append_images": others, "duration": 200}
    first.save(file, "GIF" if others else "PNG", **(more if others else {}))
    return file.getvalue()


def skip_ahead(monkeypatch, seconds):
    """Move the event loop's clock."""
    loop = asyncio.get_running_loop()
    time = loop.time
    monkeypatch.setattr(loop, "time", lambda: time() + seconds)


def colors_of(image):
    return {color for _, color in image.getcolors(1 << 24)} - {(0, 0, 0)}
