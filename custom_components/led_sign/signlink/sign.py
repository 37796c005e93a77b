"""The interface that every card family's driver implements."""

from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Mapping, Sequence
from datetime import datetime
from typing import Self

from PIL.Image import Image

from .errors import InvalidInputError, Reason, UnsupportedError
from .links.bus import Peer
from .memory import Memory
from .model import (
    BrightnessMode,
    Capabilities,
    CardFile,
    Connection,
    FileInfo,
    Fonts,
    Identity,
    KeepCopy,
    Panel,
    PowerSchedule,
    Progress,
    Status,
    StoredProgram,
    WriteReport,
)
from .optional import OptionalCommands
from .programs import Program
from .render import Plan, Renderer
from .render.preview import drawn_plan
from .scene import Scene
from .trials import Findings, Trial
from .variables import Push, TimerCommand, Zone

type Settings = dict[str, str | int]


class Sign(ABC):
    """One card and its panel.

    Every method checks its input before it sends a byte, may be called while
    others run, and may be cancelled. None writes to flash unless it says so,
    and a setting equal to the card's is not written again.
    """

    capabilities: Capabilities
    """The family's, narrowed to this card's by `identify`."""
    setting_groups: tuple[str, ...] = ()
    """What `read_settings` takes."""

    def __init__(
        self,
        connection: Connection,
        panel: Panel,
        peer: Peer,
        renderer: Renderer,
        memory: Memory,
    ) -> None:
        """Use `create_sign` rather than this. Nothing is sent yet."""
        self.connection = connection
        self.panel = panel
        self.peer = peer
        self.renderer = renderer
        self.memory = memory
        self.optional = OptionalCommands()
        self.findings = Findings(memory)

    async def __aenter__(self) -> Self:
        """Return the sign; the link opens on first use."""
        return self

    async def __aexit__(self, *_: object) -> None:
        """Close the sign."""
        await self.close()

    async def close(self) -> None:
        """Give up this sign's share of its link."""
        await self.peer.close()

    # The card

    @abstractmethod
    async def ping(self) -> None:
        """Prove that the card is there, by any answer. Changes nothing on it."""

    async def connect(self) -> Identity:
        """Learn what `identify` does, less all that needs a file from the card."""
        return await self.identify()

    @abstractmethod
    async def identify(self) -> Identity:
        """Learn what the card is and can do. Changes nothing on it."""

    @abstractmethod
    async def status(self) -> Status:
        """Poll the card, which changes nothing. What it will not tell is None."""

    @abstractmethod
    async def recover(self) -> None:
        """Finish or undo what an outage interrupted. Sends nothing otherwise."""

    @abstractmethod
    async def restart(self) -> None:
        """Restart the card, which loses all that is not in its flash."""

    @abstractmethod
    async def set_clock(self, now: datetime) -> None:
        """Set the card's clock to this wall time."""

    # The screen

    @abstractmethod
    async def prepare(self, scene: Scene) -> float:
        """Check and draw a scene without the card. Return the seconds of one pass.

        A pass is one scroll or animation from start to end; 0 for a still scene.
        """

    async def plan(self, scene: Scene) -> Plan:
        """Check and lay out a scene without the card, just as `show` will send it."""
        await self.prepare(scene)
        return drawn_plan(self.renderer, scene, self.panel)

    @abstractmethod
    async def show(self, scene: Scene, page: int = 0) -> None:
        """Put a scene on the screen, sending only the regions that changed.

        Words go before pictures. An urgent scene needs no earlier call and no
        optional command. `page` counts through `Plan.pages`.
        """

    async def refresh(self, scene: Scene, page: int = 0) -> bool:
        """Send the scene on the screen again, in case it was lost.

        Returns whether the card showed that it was. Short of that, an urgent scene's
        pictures may be passed over, and its words are not blanked.
        """
        self.forget()
        await self.show(scene, page)
        return False

    async def screenshot(self) -> Image:
        """Return the screen as the card sees it. Needs `Feature.SCREENSHOT`."""
        raise UnsupportedError("screenshots")

    def trials(self) -> Sequence[Trial]:
        """Return the tests of all that the sources leave open about this family."""
        return ()

    @abstractmethod
    async def resume(self) -> None:
        """Take any scene off and let the stored program play again."""

    @abstractmethod
    def forget(self) -> None:
        """Assume nothing about the card's RAM, so that `show` sends everything."""

    def check_layout(self, scene: Scene) -> None:
        """Refuse more regions than the card has, or one off the panel."""
        limit = self.capabilities.max_regions
        if len(scene.regions) > limit:
            raise InvalidInputError(
                "regions",
                Reason.of(
                    "too_many_regions",
                    "this controller shows at most {limit}, not {count}",
                    limit=limit,
                    count=len(scene.regions),
                ),
            )
        for region in scene.regions:
            if region.box:
                region.box.check_on(self.panel, "regions")
            effect = region.motion.effect
            if effect and effect not in self.capabilities.effects:
                raise InvalidInputError(
                    "effect",
                    Reason.of(
                        "missing_effect",
                        "this controller does not have {effect}",
                        effect=effect,
                    ),
                )

    # Power and brightness

    @abstractmethod
    async def set_power(self, *, on: bool) -> None:
        """Switch the screen. Needs `Feature.POWER`."""

    async def wake(self) -> None:
        """Switch a dark screen on until `end_wake`."""
        await self.set_power(on=True)

    async def end_wake(self) -> None:
        """Put the screen's power back as it would be now without `wake`."""
        await self.set_power(on=False)

    async def raise_brightness(self) -> bool:
        """Go to full if the level is below a quarter. Returns whether it is raised.

        `memory` keeps the earlier setting, until `restore_brightness` or a new one.
        """
        return False

    async def restore_brightness(self) -> None:  # noqa: B027 - nothing was raised
        """Undo `raise_brightness`. Sends nothing if there is nothing to undo."""

    async def power_schedule(self) -> PowerSchedule | None:
        """Return the daily times that are in force, if any."""
        raise UnsupportedError("a command to tell its power times")

    @abstractmethod
    async def set_power_schedule(self, schedule: PowerSchedule | None) -> None:
        """Have the card switch its screen daily; None ends that."""

    @abstractmethod
    async def set_brightness(self, level: int) -> None:
        """Set one level, 0 to `max_brightness`, for the whole day."""

    @abstractmethod
    async def set_brightness_mode(self, mode: BrightnessMode) -> None:
        """Hand the brightness to a fixed level, the light sensor or the kept table."""

    async def brightness_schedule(self) -> Sequence[int | None]:
        """Return the level of each of the 24 hours; None is the light sensor."""
        raise UnsupportedError("a brightness schedule")

    async def set_brightness_schedule(self, levels: Sequence[int | None]) -> None:
        """Set a level for each of the 24 hours; None is the light sensor."""
        raise UnsupportedError("a brightness schedule")

    async def set_relay(self, *, on: bool) -> None:
        """Switch the card's spare output."""
        raise UnsupportedError("a relay")

    async def set_temperature_offset(self, degrees: int) -> None:
        """Correct the temperature probe."""
        raise UnsupportedError("a temperature offset")

    # Fonts

    async def fonts(self) -> Fonts | None:
        """Return the card's fonts and those on offer, or None if it takes none."""
        return None

    async def install_offered_fonts(
        self,
        keep_copy: KeepCopy,
        progress: Progress | None = None,
        *,
        restart: bool = True,
    ) -> None:
        """Write the fonts on offer to flash. The card loads them by a `restart`."""
        raise UnsupportedError("installable fonts")

    # Variables

    def check_variables(self, values: Mapping[int, str]) -> None:
        """Refuse numbers or values that `set_variables` would refuse."""
        raise UnsupportedError("variables")

    async def set_variables(
        self,
        values: Mapping[int, str],
        *,
        program: int | None = None,
        clear: bool = False,
        save: bool = False,
    ) -> None:
        """Set variables, and with `program` also play that one. `save` is to flash."""
        raise UnsupportedError("variables")

    async def push_variable(self, push: Push) -> None:
        """Push a value into a run of variables. Never sent twice."""
        raise UnsupportedError("variables")

    async def set_zones(
        self, zones: Sequence[Zone], *, synchronous: bool = False, save: bool = False
    ) -> None:
        """Replace the zones; none removes them. `save` is to flash."""
        raise UnsupportedError("zones")

    async def control_timer(self, command: TimerCommand) -> None:
        """Set up, start or stop one of the card's stopwatches."""
        raise UnsupportedError("timers")

    # Stored programs

    @abstractmethod
    async def programs(self) -> list[StoredProgram] | None:
        """List the stored programs, or return None where the card does not tell."""

    @abstractmethod
    def check_programs(self, numbers: Sequence[int]) -> None:
        """Refuse a choice that `play_programs` would refuse."""

    @abstractmethod
    async def play_programs(
        self, numbers: Sequence[int], *, save: bool = False
    ) -> None:
        """Play these stored programs; none is the card's own playlist.

        A scene on the screen stays there, and `resume` then plays this choice.
        With `save` the choice goes to flash and outlives a power cut.
        """

    @abstractmethod
    async def publish(
        self,
        programs: Sequence[Program],
        keep_copy: KeepCopy,
        progress: Progress | None = None,
    ) -> WriteReport:
        """Compile programs to flash as the card's own playlist, and start them."""

    # Files. A drive of None is the card's default one.

    @abstractmethod
    def check_upload(self, name: str, size: int, drive: str | None = None) -> None:
        """Refuse a name, a size or a drive that `upload` would refuse."""

    def check_file(self, file: CardFile) -> tuple[CardFile, list[str]]:
        """Return a user's file as the card can read it, and warnings. Blocks."""
        return file, []

    @abstractmethod
    async def upload(self, file: CardFile, progress: Progress | None = None) -> None:
        """Store a file and verify it. A scene may overtake it between packets."""

    @abstractmethod
    async def download(
        self, name: str, drive: str | None = None, progress: Progress | None = None
    ) -> bytes:
        """Return a file's contents."""

    @abstractmethod
    async def list_files(self, drive: str | None = None) -> list[FileInfo]:
        """List a whole drive, with the contents of its folders."""

    @abstractmethod
    async def delete_file(self, name: str, drive: str | None = None) -> None:
        """Remove a file or an empty folder."""

    @abstractmethod
    async def free_space(self, drive: str | None = None) -> int:
        """Return the free bytes."""

    @abstractmethod
    async def format_storage(self, drive: str | None = None) -> None:
        """Erase every file on a drive."""

    @abstractmethod
    async def restore(
        self,
        files: Sequence[CardFile],
        keep_copy: KeepCopy,
        progress: Progress | None = None,
    ) -> WriteReport:
        """Write saved files back, playlists last, and start the card's playlist."""

    # For the command line

    @abstractmethod
    async def read_settings(self, group: str) -> Settings:
        """Return one of `setting_groups`, without secrets that cannot be restored."""

    async def write_settings(self, group: str, changes: Settings) -> None:
        """Read a group, change the named values, and write it to flash."""
        raise UnsupportedError("changing its settings remotely")

    async def show_test_pattern(self, pattern: str | None) -> None:
        """Start the `fill`, `diagonal` or `grid` pattern; None ends it."""
        raise UnsupportedError("a test pattern command")

    @abstractmethod
    def read_only_commands(self) -> Mapping[str, Callable[[], Awaitable[object]]]:
        """Return every query by name, each with a result that holds no secret."""
