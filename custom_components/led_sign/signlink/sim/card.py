"""What all simulated cards have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import ClassVar, Literal

from PIL import Image, ImageChops

from ..colors import Colors
from ..model import Panel
from ..scene import Box
from .faults import Faults
from .quirks import Quirks

type Medium = Literal["serial", "tcp", "udp"]

_LEDS = {
    Colors.RED: (255, 0, 0),
    Colors.RED_GREEN: (255, 255, 0),
    Colors.RGB: (255, 255, 255),
}


def on_leds(image: Image.Image, panel: Panel) -> Image.Image:
    """Return a screen without the colours that the panel has no LEDs for."""
    return ImageChops.darker(image, Image.new("RGB", image.size, _LEDS[panel.colors]))


@dataclass(frozen=True, slots=True)
class Request:
    """A whole frame that is meant for this card."""

    frame: bytes
    obey: Callable[[], bytes | None]
    """Carries the request out and returns the reply's frame, if there is one."""


@dataclass(frozen=True, slots=True)
class Window:
    """One region as a card understood it from the bytes it received."""

    box: Box
    text: str | None = None
    """Words in the card's own font."""
    pictures: tuple[Image.Image, ...] = ()
    """RGB pages or animation frames."""
    is_clock: bool = False


class SimulatedCard(ABC):
    """A card's state. The servers in this package put it on a wire."""

    network: ClassVar[Literal["tcp", "udp"]]
    optional_commands: ClassVar[tuple[str, ...]] = ()
    """The names of all commands but those that an alert's words need."""

    def __init__(self, panel: Panel, address: int) -> None:
        """Start powered, with a probe fitted and a clock that is right."""
        self.panel = panel
        self.address = address
        self.faults = Faults()
        self.quirks = Quirks()
        self.reply_after = 0.0
        """Set while obeying: the seconds of work that come before the reply."""
        self.deaf_after = 0.0
        """Set while obeying: the seconds after the reply in which nothing is heard."""
        self.busy_until = 0.0
        """By the event loop's clock. Requests that come earlier are lost."""
        self.powered = True
        self.screen_on = True
        self.temperature: float | None = 21.0
        """None when no probe is fitted; likewise `humidity`."""
        self.humidity: int | None = 45
        self.clock_error = timedelta()
        """How far the card's clock is ahead of the host's local time."""
        self.requests = 0
        self.bytes_received = 0
        self.flash_writes = 0
        """Counts each command that may write to flash: files, saves, settings."""
        self.on_power_loss: list[Callable[[], None]] = []

    @property
    def clock(self) -> datetime:
        """Return the time on the card's clock."""
        return datetime.now() + self.clock_error  # noqa: DTZ005 - cards have no zone

    @clock.setter
    def clock(self, now: datetime) -> None:
        self.clock_error += now - self.clock

    def power_off(self) -> None:
        """Cut the power."""
        self.powered, self.busy_until = False, 0.0
        for notify in self.on_power_loss:
            notify()

    def power_on(self) -> None:
        """Bring the power back."""
        self.powered = True
        self.boot()

    def power_cut(self) -> None:
        """Cut the power for a moment."""
        self.power_off()
        self.power_on()

    @abstractmethod
    def boot(self) -> None:
        """Lose all that is in RAM, and start from what is in flash."""

    @abstractmethod
    def listen(self, medium: Medium) -> Callable[[bytes], list[Request]]:
        """Return a parser for one connection, which turns bytes into requests."""

    @abstractmethod
    def answer_discovery(self, probe: bytes, host: str, port: int) -> bytes | None:
        """Return the answer of a card at this host and port to a datagram."""

    @property
    @abstractmethod
    def windows(self) -> tuple[Window, ...] | None:
        """Return the live scene, or None while a stored program plays."""

    @property
    @abstractmethod
    def chosen_programs(self) -> tuple[int, ...]:
        """Return the stored programs it was told to play; none is its playlist."""

    @property
    @abstractmethod
    def files(self) -> dict[str, bytes]:
        """Return the files of the default drive, by names such as `P00/A.XMP`."""

    @abstractmethod
    def screen(self, seconds: float = 0.0) -> Image.Image:
        """Draw the panel in RGB, so long after its content arrived. Blocks."""
