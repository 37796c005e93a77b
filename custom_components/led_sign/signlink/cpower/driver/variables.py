"""The card's variables, the zones that show them, and its stopwatches."""

from collections.abc import AsyncIterator, Mapping, Sequence
from contextlib import asynccontextmanager
from dataclasses import replace
from datetime import timedelta

from ...model import Panel
from ...scene import Box
from ...trials import Findings
from ...variables import Push, TimerAction, TimerCommand, Zone, ZoneKind
from ..codes import font_size
from ..commands import variables
from ..commands.variables import GAPLESS_TIMER_BITS, TIMER_BITS
from ..content.card_font import encode
from ..content.layout import fit_font
from .channel import going_without
from .screen import Screen
from .window_commands import WindowCommands

STOPWATCH_TRIAL = "stopwatch_3"
AS_IN_MANUAL, GAPLESS = "33", "22"
"""The minutes that the third stopwatch shows in that trial."""

_THIRD = 3


class Variables:
    """Encodes values for the card's font, on one line unless a hint zone needs two."""

    def __init__(
        self,
        window_commands: WindowCommands,
        screen: Screen,
        panel: Panel,
        findings: Findings,
    ) -> None:
        """Start knowing of no zones."""
        self._window_commands = window_commands
        self._screen = screen
        self._panel = panel
        self._findings = findings
        self._hinted: set[int] = set()
        self._zones = variables.set_zones(())
        self.uses_later_timers = False
        """Whether a stopwatch is in use that the trial would spoil."""

    def check(self, values: Mapping[int, str]) -> None:
        """Refuse what `set` would refuse."""
        variables.set_variables(self._encoded(values))

    async def set(
        self, values: Mapping[int, str], program: int | None, *, clear: bool, save: bool
    ) -> None:
        """Set variables, and with `program` also play that one."""
        encoded = self._encoded(values)
        if program is None:
            await self._window_commands.run(
                variables.set_variables(encoded, clear=clear, save=save)
            )
        else:
            await self._screen.play_with_variables(
                program, encoded, clear=clear, save=save
            )

    async def push(self, push: Push) -> None:
        """Push a value into a run of variables."""
        value = self._encode(push.variable, push.value, "value")
        await self._window_commands.run(variables.push_variable(push, value))

    async def set_zones(
        self, zones: Sequence[Zone], *, synchronous: bool, save: bool
    ) -> None:
        """Replace the zones."""
        for zone in zones:
            zone.box.check_on(self._panel, "zones")
        visible = [replace(z, color=self._panel.visible(z.color)) for z in zones]
        await self._window_commands.run(
            variables.set_zones(visible, synchronous=synchronous, save=save)
        )
        self._zones = variables.set_zones(visible, synchronous=synchronous)
        numbered = dict(enumerate(zones, 1))
        self._hinted = {
            variable
            for hint in zones
            if hint.kind is ZoneKind.HINT
            for number in variables.served_by(hint, numbered)
            for variable in range(numbered[number].first, numbered[number].last + 1)
        }

    async def control_timer(self, command: TimerCommand) -> None:
        """Set up, start or stop a stopwatch."""
        is_gapless = self._findings.answers.get(STOPWATCH_TRIAL) == GAPLESS
        bits = GAPLESS_TIMER_BITS if is_gapless else TIMER_BITS
        self.uses_later_timers |= command.timer in {_THIRD, _THIRD + 1}
        await self._window_commands.run(variables.control_timer(command, bits))

    @asynccontextmanager
    async def third_timer_shown(self) -> AsyncIterator[None]:
        """Give each bit that may mean timer 3 its own time, and show that timer.

        No field says which timer a zone shows, so two tiny ones come before it.
        """
        whole, tiny = Box.of(self._panel), Box(0, 0, 1, 1)
        size = font_size(fit_font(None, len("00:00"), whole))
        zones = [Zone(box, ZoneKind.TIMER, size=size) for box in (tiny, tiny, whole)]
        readings = {AS_IN_MANUAL: TIMER_BITS, GAPLESS: GAPLESS_TIMER_BITS}
        run = self._window_commands.run
        try:
            for minutes, bits in readings.items():
                time = timedelta(minutes=int(minutes))
                paused = TimerCommand(_THIRD, TimerAction.INITIALIZE, time)
                await run(variables.control_timer(paused, bits))
            await run(variables.set_zones(zones))
            yield
        finally:
            with going_without():
                await run(self._zones)
            with going_without():
                for bits in readings.values():
                    unused = TimerCommand(_THIRD, TimerAction.INITIALIZE)
                    await run(variables.control_timer(unused, bits))

    def _encoded(self, values: Mapping[int, str]) -> dict[int, bytes]:
        return {n: self._encode(n, value, "variables") for n, value in values.items()}

    def _encode(self, number: int, value: str, field: str) -> bytes:
        lines = value.split("\n", 1) if number in self._hinted else [value]
        return b"\n".join(encode(line, self._panel.charset, field) for line in lines)
