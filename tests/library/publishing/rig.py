"""Any family's driver on a virtual link, with a host that can restart."""

import asyncio
from base64 import b64decode
import json
from pathlib import Path

import pytest

from signlink import (
    Connection,
    Item,
    Memory,
    Panel,
    Program,
    ProgramRegion,
    Renderer,
    Text,
    create_sign,
)
from signlink.errors import LinkError
from signlink.publishing import publisher_of
from signlink.sim.faults import Fault

SAMPLES = Path(__file__).parent / "samples"
PANEL = Panel(32, 8)
RENDERER = Renderer()


def programs(*names):
    return [Program(name, (ProgramRegion((Item(Text(name)),)),)) for name in names]


def sample(family, name):
    """Return a card's files and a driver's memory, as release 0.1.0 left them."""
    case = json.loads((SAMPLES / family / "cards.json").read_text())[name]
    return {
        part: value if part == "memory" else {n: b64decode(d) for n, d in value.items()}
        for part, value in case.items()
    }


class Rig:
    def __init__(self, family):
        self.family = family
        self.is_cpower = family == "cpower"
        self.playlist = "playbill.lpp" if self.is_cpower else "P98/PLAYLIST.LY"
        self.journal_note = "cpower.v1.journal" if self.is_cpower else "scl_journal"
        self.backups = []
        self.disk_is_full = False
        self.on_disk = "{}"
        self._connect()

    def _connect(self, card=None):
        async def save():
            if not self.disk_is_full:
                self.on_disk = json.dumps(self.memory.values)

        async def commit():
            if self.disk_is_full:
                raise OSError(28, "No space left on device")
            await save()

        self.memory = Memory(json.loads(self.on_disk), save, commit)
        self.sign = create_sign(
            Connection(family=self.family), PANEL, renderer=RENDERER, memory=self.memory
        )
        self.publisher = publisher_of(self.sign)
        link = self.sign.peer.bus.link
        self.card = link.card = card or link.card

    async def restart_host(self, memory=None):
        """Make a new driver, from what is on the disk unless a memory is given."""
        await self.sign.close()
        self.on_disk = self.on_disk if memory is None else json.dumps(memory)
        self._connect(self.card)

    @property
    def files(self):
        return dict(self.card.files)

    def load(self, files):
        """Make the card one that holds these files, and has just started."""
        self.card.power_cut()
        self.card.files.clear()
        for drive in getattr(self.card, "drives", {}).values():
            drive.erase()
        self.card.files.update(files)
        self.card.power_cut()

    @property
    def journal(self):
        return self.memory.get(self.journal_note)

    def screens(self):
        return [self.card.screen(seconds).tobytes() for seconds in (0, 3, 7, 12)]

    async def names(self):
        return [program.name for program in await self.sign.programs() if program.ours]

    async def keep(self, files):
        self.backups.append(files)

    async def publish(self, *names, **options):
        return await self.publisher.publish(programs(*names), self.keep, **options)

    def is_committing(self):
        return bool(self.journal and self.journal["write"])

    def is_staging(self):
        return bool(self.journal and not self.journal["write"])

    async def interrupt(self, write, when):
        """Cut the power at the first request for which `when` holds, for a while."""

        def cut():
            if when():
                self.card.power_off()
                return Fault.DROP_REQUEST
            return None

        self.card.faults.choose = cut
        with pytest.raises(LinkError):
            await write
        self.card.faults.choose = None
        self.card.power_on()

    async def cancel(self, write, when):
        """Cancel a write's caller at the first request for which `when` holds."""
        task = asyncio.create_task(write)

        def cancel():
            if when():
                task.cancel()

        self.card.faults.choose = cancel
        await asyncio.wait([task])
        self.card.faults.choose = None
        assert task.cancelled()
