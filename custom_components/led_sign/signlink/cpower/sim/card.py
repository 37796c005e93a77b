"""The simulated card: its state, and the way from frames to its parts."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import partial
from time import monotonic
from typing import override

from PIL import Image

from ...colors import Colors
from ...errors import SignError
from ...model import ANY_ID_CODE, Panel, PowerSchedule
from ...scene import Box
from ...sim.card import Medium, Request, SimulatedCard, Window
from ...variables import Zone
from ..commands.base import Code
from ..commands.card import HOURS, MAX_BRIGHTNESS
from ..commands.names import OPTIONAL_COMMANDS
from ..commands.scan import BLOCK_SIZE
from ..commands.settings import BAUDRATES
from ..commands.variables import GAPLESS_TIMER_BITS, TIMER_BITS
from ..discovery import PROBE
from ..frames import (
    ANY_CARD,
    REPLY,
    REQUEST,
    SERIAL,
    WANTS_REPLY,
    Classic,
    Delimited,
    Envelope,
    Packet,
    Parser,
    Scrambled,
)
from ..power_times import last_switch
from .basics import Basics
from .canvas import Canvas, at_moment, decode_picture
from .disk import Disk
from .flaws import stilled, without_sizes
from .live import Live
from .player import Player, factory_files
from .receiver import Receiver
from .templates import Templates
from .variables import Timer, Variables
from .watch import Watch
from .window_content import Content, Dial, Frames, PictureData, Shown, Words

_TEMPLATE_SECONDS = 3

type _Switched = tuple[bool, tuple[datetime, bool] | None]
"""What the last power command chose, and the schedule's last switch before it."""


class SimulatedCPower(SimulatedCard):
    """A C-Power5200. Every switch is also an attribute that can change later."""

    network = "tcp"
    optional_commands = OPTIONAL_COMMANDS

    def __init__(
        self,
        panel: Panel,
        address: int = 1,
        *,
        old_firmware: bool = False,
        mac_framing_only: bool = False,
        replies_0x68: bool = False,
        ascii_temperature: bool = False,
    ) -> None:
        """Start with three stored programs, at full brightness."""
        self.power_schedule: PowerSchedule | None = None
        super().__init__(replace(panel, shades=panel.colors == Colors.RGB), address)
        self.old_firmware = old_firmware
        """Ignores discovery, pure text, and the power, probe and download commands."""
        self.mac_framing_only = mac_framing_only
        self.password = ""
        """With eight characters, it takes only scrambled frames on the network."""
        self.replies_0x68 = replies_0x68
        self.ascii_temperature = ascii_temperature
        self.scrolls_wide_pictures = True
        self.animates_gifs = True
        self.inverted_brightness = False
        """Level 0 is the brightest. See `glow`."""
        self.stays_off = False
        """Acknowledges "on", and does not obey."""
        self.mac = f"00606e0000{address:02x}"
        self.id_code = ANY_ID_CODE
        self.card_type = 0x33
        self.baudrate = BAUDRATES[0]
        self.scan_block = bytes(BLOCK_SIZE)
        self.brightness = [MAX_BRIGHTNESS] * HOURS
        self.restarts = 0
        """Counts the restart commands obeyed."""
        self.disk = Disk(factory_files(self.panel), self._wrote_flash)
        self.templates = Templates(self._wrote_flash)
        self._live = Live(Box.of(panel), self._wrote_flash)
        self._variables = Variables(self._live, self._wrote_flash)
        self._receiver = Receiver(
            self,
            self._live,
            Basics(self).handlers
            | self.disk.handlers
            | {Code.RUNNING_STATE: Watch(self).answer},
            self._live.handlers | self._variables.handlers | self.templates.handlers,
        )
        self.boot()

    def _wrote_flash(self) -> None:
        self.flash_writes += 1

    @override
    def boot(self) -> None:
        self.disk.close_files()
        for part in (self._live, self._variables, self.templates, self._receiver):
            part.boot()
        self._switched: _Switched = True, None
        self.test_pattern: int | None = None
        self._player = Player(self.disk, self._variables, self.panel)

    @property
    def screen_on(self) -> bool:
        """Return what the last command chose, or the schedule if that came later."""
        on, after = self._switched
        latest = self._scheduled_switch()
        return latest[1] if latest and latest != after else on

    @screen_on.setter
    def screen_on(self, on: bool) -> None:
        self._switched = on, self._scheduled_switch()

    def _scheduled_switch(self) -> tuple[datetime, bool] | None:
        times = self.power_schedule
        return last_switch(times, self.clock) if times else None

    @property
    def glow(self) -> float:
        """Return how bright the LEDs look now, from 0 to 1."""
        share = min(self.brightness[self.clock.hour] / MAX_BRIGHTNESS, 1)
        return 1 - share if self.inverted_brightness else share

    @property
    def variables(self) -> dict[int, bytes]:
        """Return the variables that hold a value."""
        return self._variables.values

    @property
    def zones(self) -> tuple[Zone, ...]:
        """Return the zones."""
        return tuple(self._variables.zones.values())

    @property
    def timers(self) -> dict[int, Timer]:
        """Return the stopwatches that were used, by their numbers from 1."""
        return self._variables.timers

    @property
    def gapless_timer_bits(self) -> bool:
        """Return whether timer 3 is bit 2, which the manual skips."""
        return self._variables.timer_bits == GAPLESS_TIMER_BITS

    @gapless_timer_bits.setter
    def gapless_timer_bits(self, gapless: bool) -> None:
        self._variables.timer_bits = GAPLESS_TIMER_BITS if gapless else TIMER_BITS

    @property
    def playlist(self) -> tuple[str, ...]:
        """Return the program files that it read from its playlist when it started."""
        return self._player.playlist

    @property
    def due_programs(self) -> list[str]:
        """Return the program files that its choice and its schedules allow now."""
        return self._player.due(self.chosen_programs, self.clock)

    @property
    def playing(self) -> int:
        """Return the first stored program that is due, or 0 if none shows."""
        due = (
            []
            if self._live.windows or self._live.instant_message
            else self.due_programs
        )
        return self.playlist.index(due[0]) + 1 if due else 0

    @property
    def faulty_programs(self) -> list[bool]:
        """Return for each program in its playlist whether it cannot be read."""
        return self._player.faulty()

    def snapshot(self) -> Image.Image:
        """Draw a screenshot. Live windows move, and a playlist has just begun."""
        live = self._live.windows is not None
        return self.screen(monotonic() - self._live.changed_at if live else 0)

    @property
    @override
    def chosen_programs(self) -> tuple[int, ...]:
        return self._live.choice

    @property
    @override
    def files(self) -> dict[str, bytes]:
        return self.disk.files

    @property
    @override
    def windows(self) -> tuple[Window, ...] | None:
        live = self._live
        layers = [live.instant_message] if live.instant_message else live.windows
        return (
            None if layers is None else tuple(self._window(*layer) for layer in layers)
        )

    def _as_shown(self, box: Box, content: Content | None) -> Shown | None:
        if isinstance(content, PictureData):
            return stilled(
                decode_picture(content, self.disk.get),
                box.width,
                scrolls=self.scrolls_wide_pictures,
                animates=self.animates_gifs,
            )
        if self.old_firmware and isinstance(content, Words):
            content = replace(content, align=content.align & 3)
        return without_sizes(content, self.quirks.missing_font_sizes)

    def _window(self, box: Box, content: Content | None) -> Window:
        shown = self._as_shown(box, content)
        if isinstance(shown, Words):
            return Window(
                box, "".join(p.text for p in shown.pieces(self.panel.charset))
            )
        if isinstance(shown, Frames):
            return Window(box, pictures=tuple(shown.images))
        return Window(box, is_clock=isinstance(shown, Dial))

    @override
    def screen(self, seconds: float = 0.0) -> Image.Image:
        now, live = self.clock, self._live
        canvas = Canvas(self.panel, now, (self.temperature, self.humidity))
        if not (self.powered and self.screen_on):
            return canvas.finish()
        layers = [live.instant_message] if live.instant_message else live.windows
        if layers is None and self.templates.active:
            programs = [
                p.windows for _, p in sorted(self.templates.programs.items())
            ] or [[]]
            layers, _ = at_moment(
                programs, [_TEMPLATE_SECONDS] * len(programs), seconds
            )
        if layers is None:
            for box, content, age in self._player.layers(live.choice, now, seconds):
                canvas.paint(box, self._as_shown(box, content), age)
        for box, content in (*(layers or ()), *self._player.zones(seconds)):
            canvas.paint(box, self._as_shown(box, content), seconds)
        return canvas.finish()

    @override
    def answer_discovery(self, probe: bytes, host: str, port: int) -> bytes | None:
        if probe != PROBE or self.old_firmware:
            return None
        framing = ("8003", "0002") if self.mac_framing_only else ("0001", "0000")
        if self.password:
            framing = "8003", "8002"
        fields = (
            f"CP~:{host}",
            self.mac,
            f"CPB{self.mac[-7:]}",
            *framing,
            "0010",
            f"{port:04X}",
        )
        return "\t".join(fields).encode()

    @override
    def listen(self, medium: Medium) -> Callable[[bytes], list[Request]]:
        envelopes: list[Envelope] = [SERIAL]
        if medium != "serial":
            envelopes = [Classic(self.id_code), Delimited(self.mac)]
            if self.password:
                envelopes = [Scrambled(self.mac, self.password)]
        parsers = [Parser(envelope, strict=True) for envelope in envelopes]

        def parse(data: bytes) -> list[Request]:
            for parser in parsers:
                if self.mac_framing_only and isinstance(parser.envelope, Classic):
                    continue
                if packets := parser.feed(data):
                    parsers[:] = [parser]
                    wrap = parser.envelope.wrap
                    return [
                        Request(wrap(packet), partial(self._obey, packet, wrap))
                        for packet in packets
                        if packet.kind == REQUEST
                        and packet.card in {self.address, ANY_CARD}
                    ]
            return []

        return parse

    def _obey(self, packet: Packet, wrap: Callable[[Packet], bytes]) -> bytes | None:
        flag, data, writes = 0, None, self.flash_writes
        with suppress(SignError):
            flag, data = self._receiver.answer(packet, old_firmware=self.old_firmware)
        if self.quirks.flash_rate and self.flash_writes != writes:
            self.reply_after = len(packet.data) / self.quirks.flash_rate
        if data is None or not packet.flag & WANTS_REPLY:
            return None
        kind = REQUEST if self.replies_0x68 else REPLY
        return wrap(Packet(packet.card, packet.command, flag, data, kind))
