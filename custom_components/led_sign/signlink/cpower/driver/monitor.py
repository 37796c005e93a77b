"""What a card is, how it is doing, and whether it may have restarted."""

from dataclasses import replace
from datetime import datetime

from ...model import MAX_PANEL_SIDE, Capabilities, Feature, Identity, Status
from ...trials import Findings
from ..capabilities import CAPABILITIES
from ..codes import screen_colors
from ..commands import card, watch
from ..commands.watch import Snapshot
from ..formats.playbill import PLAYBILL, Playbill
from .brightness import Brightness, mode_of
from .channel import Channel, going_without
from .clock import CardClock
from .disk import Disk
from .screenshots import Screenshots


class Monitor:
    """Asks the card about itself. Only a card that answers nothing is an error."""

    def __init__(
        self, channel: Channel, disk: Disk, brightness: Brightness, findings: Findings
    ) -> None:
        """Start with no reason to suspect a restart."""
        self._channel = channel
        self._disk = disk
        self._brightness = brightness
        self._findings = findings
        self.clock = CardClock(channel)
        self.screenshots = Screenshots(channel)
        self._restarts = 0
        self._reported = self._signs_of_restart

    @property
    def _signs_of_restart(self) -> int:
        return self._restarts + self.clock.jumps + self._channel.breaks

    @property
    def capabilities(self) -> Capabilities:
        """Return the family's, less what this card is known to lack."""
        works, ignores = self._channel.optional.works, self._channel.ignores
        lacks = {
            Feature.POWER: ignores("power") and not works("set_power"),
            Feature.CLIMATE: works("climate") is False,
            Feature.SCREENSHOT: works("screenshot") is False,
        }
        features = (f for f in CAPABILITIES.features if not lacks.get(f))
        return replace(CAPABILITIES, features=frozenset(features))

    def note_restart(self) -> None:
        """Have the next status report lost content."""
        self._restarts += 1

    async def playbill(self) -> Playbill | None:
        """Return the card's playlist, if it has one and hands it over."""
        with going_without():
            return Playbill.decode(await self._disk.download(PLAYBILL))
        return None

    async def connect(self) -> Identity:
        """Ask for the version, the newer commands and the screen's size."""
        channel = self._channel
        replies = channel.line.replies
        channel.optional.reconsider()
        version = await channel.poll(card.version())
        await channel.poll(card.power())
        await channel.poll(card.climate())
        snapshot = await self.screenshots.describe()
        await self._need_an_answer(replies)
        identity = Identity(model="C-Power", mac=channel.line.framing.mac or None)
        if version:
            kind = version.card_type
            model = f"C-Power{card.MODELS.get(kind, f' type {kind:#04x}')}"
            identity = replace(identity, model=model, firmware=version.application)
        await self._findings.keep_if_about(identity)
        return _with_panel(identity, snapshot)

    async def identify(self) -> Identity:
        """Connect, and take the panel from the playlist if nothing else told."""
        identity = await self.connect()
        if identity.width:
            return identity
        return _with_panel(identity, await self.playbill())

    async def status(self) -> Status:
        """Poll the clock, the brightness, the power and the probe."""
        channel = self._channel
        replies = channel.line.replies
        clock = await self.clock.read()
        levels = await self._brightness.poll()
        power = await channel.poll(card.power())
        climate = await channel.poll(card.climate()) or card.Climate()
        await self._need_an_answer(replies)
        reported, self._reported = self._reported, self._signs_of_restart
        return Status(
            power=power,
            brightness=levels[(clock or datetime.now()).hour] if levels else None,  # noqa: DTZ005 - cards have no zone
            brightness_mode=mode_of(levels) if levels else None,
            temperature=climate.temperature,
            humidity=climate.humidity,
            clock=clock,
            content_lost=reported != self._reported,
        )

    async def _need_an_answer(self, replies_before: int) -> None:
        if self._channel.line.replies == replies_before:
            await self._channel.line.knock()


async def program_faults(channel: Channel) -> list[str]:
    """Return what the card finds wrong with its programs, if it checks them."""
    check = await channel.poll(watch.check_programs())
    if not (check and check.faulty):
        return []
    return [f"The controller cannot play {check.faulty} of its {check.listed} programs"]


def _with_panel(identity: Identity, source: Snapshot | Playbill | None) -> Identity:
    if not source:
        return identity
    if all(0 < side <= MAX_PANEL_SIDE for side in (source.width, source.height)):
        identity = replace(identity, width=source.width, height=source.height)
    return replace(identity, colors=screen_colors(source.screen))
