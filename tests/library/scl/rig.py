"""A driver, a simulated card, and a real link between them."""

import asyncio
from dataclasses import replace
from datetime import datetime, timedelta
from io import BytesIO
import json
from random import Random

from PIL import Image

from signlink.colors import Colors
from signlink.families import create_sign
from signlink.memory import Memory
from signlink.model import Connection, Identity, Panel
from signlink.render import Renderer, preview
from signlink.scene import Fit, Motion, Picture, Scene, Text
from signlink.scl.sim import SimulatedScl2008, SimulatedSuperComm
from signlink.scl.wire.names import command_name
from signlink.sim.faults import Fault
from signlink.sim.servers import PtyServer, UdpServer

CARDS = {"scl2008": SimulatedScl2008, "supercomm": SimulatedSuperComm}
PANEL = Panel(64, 16, Colors.RED_GREEN)
RENDERER = Renderer()
SERIAL_OVERHEAD = 28
NOON = datetime(2027, 1, 1, 12)


class Rig:
    def __init__(self, family, link="udp", panel=PANEL, line=None, **options):
        self.family = family
        self.link = link
        self.card = CARDS[family](panel)
        self.memory = Memory()
        self.copies = []
        self.seen = []
        self.bytes = 0
        self.before = None
        self._options = {"timeout": 0.5} | options
        self._signs = []
        self._record_requests()
        self.server = (UdpServer if link == "udp" else PtyServer)(self.card, line=line)

    def _record_requests(self):
        answer = self.card._answer  # noqa: SLF001 - the one place where all are decoded

        def recording(replies, frame, *, udp):
            self.seen.append(frame.body)
            if self.before:
                self.before(frame.body)
            reply = answer(replies, frame, udp=udp)
            self.bytes += SERIAL_OVERHEAD + len(frame.body.data) + len(reply or b"")
            return reply

        self.card._answer = recording  # noqa: SLF001 - as above

    async def __aenter__(self):
        # Home Assistant's plug-in has every packet record its stack otherwise.
        asyncio.get_running_loop().set_debug(False)
        await self.server.start()
        self.connect()
        return self

    async def __aexit__(self, *_):
        for sign in self._signs:
            await sign.close()
        await self.server.stop()

    def connect(self, **options):
        """Make a new driver, with the memory that a restarted host would load."""
        if self.link == "udp":
            place = {"host": self.server.host, "port": self.server.port}
        else:
            place = {"device": self.server.device, "baudrate": 115200}
        connection = Connection(family=self.family, **place | self._options | options)
        self.memory = Memory(json.loads(json.dumps(self.memory.values)))
        self.sign = create_sign(
            connection, self.card.panel, renderer=RENDERER, memory=self.memory
        )
        self._signs.append(self.sign)
        return self.sign

    async def restart_host(self):
        await self.sign.close()
        return self.connect()

    def hurry(self):
        """Shorten the wait for the replies that a test loses on purpose."""
        self.sign.peer.timeout = 0.03

    def fault_at(self, packet, fault=Fault.POWER_CUT):
        self.hurry()
        self.card.faults.script.extend([None] * packet + [fault])

    async def keep(self, files):
        self.copies += files

    def codes(self):
        """Return the commands since the last call."""
        codes = [body.code for body in self.seen]
        self.seen.clear()
        return codes

    def names(self):
        """Return the names of the commands since the last call."""
        names = list(map(command_name, self.seen))
        self.seen.clear()
        return names

    async def find(self, **answers):
        await self.sign.findings.add(Identity(model=self.family), answers)

    async def with_fonts(self):
        await self.sign.install_offered_fonts(self.keep)
        await self.sign.status()

    async def previews(self, scene, seconds=0):
        """Return whether the card's screen is what the driver's plan says."""
        scene = Scene.of(scene) if isinstance(scene, str | Text) else scene
        plan, panel = await self.sign.plan(scene), self.sign.panel
        now = self.card.clock + timedelta(seconds=seconds)
        wanted = preview.screen(RENDERER, plan, panel, now, seconds)
        return self.card.screen(seconds).tobytes() == wanted.tobytes()

    def drawn(self, content, size=None, motion=None):
        content = Text(content) if isinstance(content, str) else content
        size = size or (self.card.panel.width, self.card.panel.height)
        return RENDERER.draw(content, *size, self.sign.panel, motion or Motion())

    def shows(self, content, seconds=0):
        wanted = self.drawn(content).frames[0].image
        return self.card.screen(seconds).tobytes() == wanted.tobytes()


def alert(content, motion=None):
    return replace(Scene.of(content, motion), urgent=True)


def noise(size, seed=0):
    return Random(seed).randbytes(size)


def speckles(seed, size=(64, 16), frames=1, milliseconds=100):
    """Return a picture of red dots that no other seed has."""
    images = []
    for frame in range(frames):
        dots = Image.frombytes("1", size, noise(size[0] * size[1], seed * 999 + frame))
        images.append(Image.new("RGB", size))
        images[-1].paste((255, 0, 0), mask=dots)
    file = BytesIO()
    images[0].save(
        file, "GIF", save_all=True, append_images=images[1:], duration=milliseconds
    )
    return Picture(file.getvalue(), Fit.CENTER)
