"""The card's variables, and the zones that show them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...model import Panel
from ...variables import Push, Zone, ZoneKind
from ..commands import variables
from ..content.card_font import encode
from .screen import Screen
from .window_commands import Transfers


class Variables:
    """Encodes values for the card's font, on one line unless a hint zone needs two."""

    def __init__(self, transfers: Transfers, screen: Screen, panel: Panel) -> None:
        """Start knowing of no zones."""
        self._transfers = transfers
        self._screen = screen
        self._panel = panel
        self._hinted: set[int] = set()

    def check(self, values: Mapping[int, str]) -> None:
        """Refuse what `set` would refuse."""
        variables.set_variables(self._encoded(values))

    async def set(
        self, values: Mapping[int, str], program: int | None, *, clear: bool, save: bool
    ) -> None:
        """Set variables, and with `program` also play that one."""
        encoded = self._encoded(values)
        if program is None:
            await self._transfers.run(
                variables.set_variables(encoded, clear=clear, save=save)
            )
        else:
            await self._screen.play_with_variables(
                program, encoded, clear=clear, save=save
            )

    async def push(self, push: Push) -> None:
        """Push a value into a run of variables."""
        value = self._encode(push.variable, push.value, "value")
        await self._transfers.run(variables.push_variable(push, value))

    async def set_zones(
        self, zones: Sequence[Zone], *, synchronous: bool, save: bool
    ) -> None:
        """Replace the zones."""
        for zone in zones:
            zone.box.check_on(self._panel, "zones")
        visible = [replace(z, color=self._panel.visible(z.color)) for z in zones]
        await self._transfers.run(
            variables.set_zones(visible, synchronous=synchronous, save=save)
        )
        numbered = dict(enumerate(zones, 1))
        self._hinted = {
            variable
            for hint in zones
            if hint.kind is ZoneKind.HINT
            for number in variables.served_by(hint, numbered)
            for variable in range(numbered[number].first, numbered[number].last + 1)
        }

    def _encoded(self, values: Mapping[int, str]) -> dict[int, bytes]:
        return {n: self._encode(n, value, "variables") for n, value in values.items()}

    def _encode(self, number: int, value: str, field: str) -> bytes:
        lines = value.split("\n", 1) if number in self._hinted else [value]
        return b"\n".join(encode(line, self._panel.charset, field) for line in lines)
