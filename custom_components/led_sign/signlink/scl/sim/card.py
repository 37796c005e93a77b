"""A simulated card's state, its envelopes and its screen."""

from collections.abc import Callable
from datetime import time, timedelta
from functools import partial
from secrets import token_hex
from typing import ClassVar, override

from PIL import Image, ImageDraw

from ...colors import RED
from ...model import Panel, PowerSchedule
from ...sim.card import Medium, Request, SimulatedCard, Window, on_leds
from ..controllers import (
    CONFIG,
    DEFAULT_ADDRESS,
    MAX_BRIGHTNESS,
    MIB,
    PLAYLIST,
    PUBLISHED_FOLDER,
    SCENE_SLOT,
    SCL2008_CONTROLLER,
    SUPERCOMM_CONTROLLER,
    Controller,
    Drive,
    Slot,
)
from ..formats.config import startup_folder
from ..wire.blocks import DISCOVERY, DISCOVERY_PADDING, PowerMode
from ..wire.commands import Code
from ..wire.fat import folder_of, upper
from ..wire.frames import (
    BROADCAST,
    FAILURE,
    Body,
    Frame,
    Framing,
    SerialFraming,
    UdpFraming,
    password_hash,
)
from ..wire.names import OPTIONAL_COMMANDS
from . import firmware, text
from .disk import Disk, TransferBuffer
from .flaws import Flaws
from .player import Player
from .samples import sample_files

_CAPACITIES = {Drive.FLASH: 8 * MIB, Drive.SD: 128 * MIB, Drive.RAM: 4 * MIB}
_PASSWORD_REFUSED = 1
_DISCOVERY_FORM = 2


class SimulatedScl(SimulatedCard):
    """Either controller. It draws pictures, clocks, and text in one-byte fonts."""

    network = "udp"
    optional_commands = OPTIONAL_COMMANDS
    controller: ClassVar[Controller]
    firmware: str
    playing: Slot

    def __init__(
        self,
        panel: Panel,
        address: int = DEFAULT_ADDRESS,
        *,
        password: str = "",
        mac: str | None = None,
    ) -> None:
        """Start with P00 to P02 stored, and P00 playing."""
        self.flaws = Flaws()
        super().__init__(panel, address)
        self.password = password
        self.mac = mac or f"02{token_hex(5)}"
        self.name = self.controller.title
        self.brightness = MAX_BRIGHTNESS
        self.temperature_offset = 0
        self.times = PowerSchedule(time(23, 59), time(23, 59))
        """The stored on and off times, whether they are followed or not."""
        self.inverted_brightness = False
        self.stays_off = False
        """It takes the order to switch on, and stays dark."""
        self.tells_settings = True
        """False refuses the LED, network and MAC blocks."""
        self.ignored_commands: set[int] = set()
        """Commands that get no answer, as from older firmware."""
        self.drives = {d.label: Disk(_CAPACITIES[d]) for d in self.controller.drives}
        self.files.update(sample_files(self.controller, panel))
        self.boot()

    @override
    def boot(self) -> None:
        self.drives[Drive.RAM.label].erase()
        self.buffer = TransferBuffer()
        self.relay = False
        self.paused = False
        self.last_string: bytes | None = None
        self.last_result = Body(Code.LAST_RESULT, 0, FAILURE)
        storage = self.controller.storage
        self.playing = self._stored = Slot(storage, 0)
        self.playlist = b""
        self._loaded: dict[str, dict[str, bytes]] = {}
        self._folder = ""
        self._old_pixels: Image.Image | None = None
        self.in_test_mode = False
        self.fonts = text.load_fonts(self.files.get(CONFIG, b""), self.files)
        if not self.replay(Slot(storage, startup_folder(self.files.get(CONFIG)))):
            self.replay(self.playing)

    def replay(self, slot: Slot) -> bool:
        """Start a folder's playlist, or else the root's, if there is one."""
        disk = self.drives[Drive(slot.drive).label]
        name = slot.playlist if slot.playlist in disk else PLAYLIST
        if name not in disk:
            if not self.flaws.replay_falls_through:
                return False
            slot, name = self._search()
            disk = self.drives[Drive(slot.drive).label]
        self._old_pixels = self.screen() if self.flaws.keeps_old_pixels else None
        self.in_test_mode = name not in disk
        self.playing, self._folder = slot, folder_of(name)
        self.playlist = disk.get(name, b"")
        self._loaded = {label: dict(disk.data) for label, disk in self.drives.items()}
        if slot != SCENE_SLOT:
            self._stored = slot
        return True

    def _search(self) -> tuple[Slot, str]:
        """Return the first playlist in a root or else in a P00, or a missing one."""
        slots = [Slot(drive, 0) for drive in reversed(self.controller.drives)]
        places = [
            (slot, name) for name in (PLAYLIST, slots[0].playlist) for slot in slots
        ]
        found = (p for p in places if p[1] in self.drives[Drive(p[0].drive).label])
        return next(found, places[-1])

    @property
    def program(self) -> int:
        """Return the place in the playlist of the first program that may play."""
        if b"[Program2]" not in self.playlist:  # Spares a poll the parsing.
            return 0
        return next(iter(self._player(0).programs()), 0)

    @property
    def glow(self) -> float:
        """Return how bright the LEDs really are, from 0 to 1."""
        share = min(self.brightness / MAX_BRIGHTNESS, 1)
        return 1 - share if self.inverted_brightness else share

    @property
    @override
    def screen_on(self) -> bool:
        if self.stays_off:
            return False
        if self.power_mode is not PowerMode.TIMED:
            return self.power_mode is PowerMode.ON
        on, off, now = self.times.on, self.times.off, self.clock.time()
        if on == off:
            return on != time()
        return on <= now < off if on < off else not off <= now < on

    @screen_on.setter
    def screen_on(self, on: bool) -> None:
        self.power_mode = PowerMode(on)

    @property
    def power_schedule(self) -> PowerSchedule | None:
        """Return the times, while the card follows them."""
        return self.times if self.power_mode is PowerMode.TIMED else None

    @power_schedule.setter
    def power_schedule(self, schedule: PowerSchedule | None) -> None:
        self.times = schedule or self.times
        self.power_mode = PowerMode.TIMED if schedule else PowerMode.ON

    @property
    def reading(self) -> int | None:
        """Return the corrected temperature, in whole degrees."""
        if self.temperature is None:
            return None
        return round(self.temperature) + self.temperature_offset

    @override
    def listen(self, medium: Medium) -> Callable[[bytes], list[Request]]:
        udp = medium == "udp"
        framing = UdpFraming if udp else SerialFraming
        magic = self.controller.udp if udp else self.controller.serial
        requests: Framing = framing(magic.request)
        parser = requests.parser()
        answer = partial(self._answer, framing(magic.reply), udp=udp)
        return lambda data: [
            Request(requests.encode(frame), partial(answer, frame))
            for frame in parser.feed(data)
            if udp or frame.address in {self.address, BROADCAST}
        ]

    def _answer(self, replies: Framing, frame: Frame, *, udp: bool) -> bytes | None:
        body = frame.body
        if body.code in self.ignored_commands:
            return None
        if udp and self.password and frame.password != password_hash(self.password):
            refusal = Body(body.code, body.arg1, FAILURE)
            return replies.encode(Frame(frame.sequence, refusal, 0, _PASSWORD_REFUSED))
        reply = firmware.answer(self, body)
        if reply is None or frame.address == BROADCAST:
            return None
        return replies.encode(Frame(frame.sequence, reply, frame.address))

    @override
    def answer_discovery(self, probe: bytes, host: str, port: int) -> bytes | None:
        magic = self.controller.discovery
        if probe != magic.request + DISCOVERY_PADDING:
            return None
        blocks = firmware.mac_block(self), firmware.network_block(self, host)
        mac = bytes.fromhex(self.mac)
        return DISCOVERY.pack(magic.reply, _DISCOVERY_FORM, mac, *blocks)

    @property
    @override
    def windows(self) -> tuple[Window, ...] | None:
        return self._player(0).windows() if self.playing == SCENE_SLOT else None

    @property
    @override
    def chosen_programs(self) -> tuple[int, ...]:
        # The wire cannot tell "your own playlist" from the folder that holds it.
        number = self._stored.number
        return () if number in {0, PUBLISHED_FOLDER} else (number,)

    @property
    @override
    def files(self) -> dict[str, bytes]:
        return self.drives[self.controller.storage.label].data

    @override
    def screen(self, seconds: float = 0.0) -> Image.Image:
        image = Image.new("RGB", (self.panel.width, self.panel.height))
        if self.powered and self.screen_on and not self.paused:
            if self._old_pixels:
                image.paste(self._old_pixels)
            if self.in_test_mode:
                ImageDraw.Draw(image).line((0, 0, *image.size), RED)
            self._player(seconds).draw(image, seconds)
        return on_leds(image, self.panel)

    def _player(self, seconds: float) -> Player:
        slot, folder, loaded = self.playing, self._folder, self._loaded

        def read(file: str, fresh: bool) -> bytes | None:  # noqa: FBT001 - a callback
            letter, _, path = upper(file).replace("\\", "/").rpartition(":")
            drive = next((d for d in Drive if d.letter == letter), Drive(slot.drive))
            name = (path if "/" in path else f"{folder}/{path}").lstrip("/")
            disk = (self.drives if fresh else loaded).get(drive.label)
            return disk.get(name) if disk else None

        return Player(
            self.playlist,
            read,
            self.controller.encodings[self.panel.colors],
            self.controller.right_edge - self.panel.width,
            self.clock + timedelta(seconds=seconds),
            self.reading or 0,
            self.humidity or 0,
            self.fonts,
            self.quirks.missing_font_sizes,
            self.flaws,
        )


class SimulatedScl2008(SimulatedScl):
    """An SCL2008."""

    controller = SCL2008_CONTROLLER
    firmware = "3.20"


class SimulatedSuperComm(SimulatedScl):
    """A SuperComm."""

    controller = SUPERCOMM_CONTROLLER
    firmware = "D150"
