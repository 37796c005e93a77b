"""The variables, zones and program choice, which a card forgets without power."""

import asyncio
from collections.abc import Mapping, Sequence

from ..coordinator import SignCoordinator
from ..signlink.errors import InvalidInputError
from ..signlink.variables import Push, Zone
from ..storage.board_store import BoardStore
from .backoff import Chore


class CardRam:
    """Sends each of them, remembers it once the card has it, and sends it again."""

    def __init__(self, coordinator: SignCoordinator, store: BoardStore) -> None:
        """Assume that the card has none of it."""
        self._sign = coordinator.sign
        self._restoring = Chore(coordinator, "send its variables, zones or program")
        self.backoff = self._restoring.backoff
        self._store = store
        self.bound: Mapping[int, str] = {}
        """The variables that follow a template."""
        self._bound_sent: dict[int, str] = {}
        self._lost = True
        # Or a restore that began earlier could overwrite a newer command.
        self._lock = asyncio.Lock()

    @property
    def in_use(self) -> bool:
        """Return whether there is anything to lose."""
        state = self._store.state
        return bool(self.bound or state.variables or state.zones or state.programs)

    def forget(self) -> None:
        """Note that the card may have lost it all."""
        self._lost = True
        self._bound_sent = {}

    async def async_restore(self) -> None:
        """Send whatever the card lacks."""
        if not self.in_use:
            self._lost = False
        elif self._lost or self.bound != self._bound_sent:
            await self._restoring.async_try(self._async_restore)

    async def _async_restore(self) -> None:
        async with self._lock:
            state = self._store.state
            if self._lost:
                # Zones first: a hint zone decides how line breaks in values are sent.
                if state.zones:
                    await self._sign.set_zones(
                        state.zones, synchronous=state.zones_synchronous
                    )
                await self._async_send_variables(
                    {n: v for n, v in state.variables.items() if n not in self.bound}
                )
                if state.programs:
                    await self._sign.play_programs(state.programs)
                self._lost = False
            bound = dict(self.bound)
            await self._async_send_variables(
                {n: v for n, v in bound.items() if self._bound_sent.get(n) != v}
            )
            self._bound_sent = bound

    async def _async_send_variables(self, values: Mapping[int, str]) -> None:
        if not values:
            return
        try:
            await self._sign.set_variables(values)
        except InvalidInputError:
            # Long values overlap; in their first order they overlap as they did then.
            for number, value in values.items():
                await self._sign.set_variables({number: value})

    async def async_set_variables(
        self,
        values: Mapping[int, str],
        *,
        program: int | None = None,
        clear: bool = False,
        save: bool = False,
    ) -> None:
        """Set variables now."""
        async with self._lock:
            await self._sign.set_variables(
                values, program=program, clear=clear, save=save
            )
            state = self._store.state
            kept = {} if clear else state.variables
            state.variables = {n: v for n, v in kept.items() if n not in values}
            state.variables |= values
            if clear:
                self._bound_sent = {}
            if program is not None:
                state.programs = (program,)
        await self._store.async_save_unless_streaming("variables")

    async def async_push(self, push: Push) -> None:
        """Push a value now. The run it moves is then the card's alone."""
        async with self._lock:
            await self._sign.push_variable(push)
            state = self._store.state
            run = range(push.variable, push.variable + push.areas)
            state.variables = {n: v for n, v in state.variables.items() if n not in run}
        await self._store.async_save_unless_streaming("variables")

    async def async_set_zones(
        self, zones: Sequence[Zone], *, synchronous: bool, save: bool
    ) -> None:
        """Replace the zones now."""
        async with self._lock:
            await self._sign.set_zones(zones, synchronous=synchronous, save=save)
            self._store.state.zones = tuple(zones)
            self._store.state.zones_synchronous = synchronous
        await self._store.async_save_unless_streaming("zones")

    async def async_play(self, numbers: Sequence[int], *, save: bool = False) -> None:
        """Choose the stored programs now."""
        async with self._lock:
            await self._sign.play_programs(numbers, save=save)
            self._store.state.programs = tuple(numbers)
        await self._store.async_save_unless_streaming("programs")
