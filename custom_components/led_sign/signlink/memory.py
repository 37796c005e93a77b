"""What a driver must remember about its card across restarts of the host."""

from collections.abc import Awaitable, Callable, Mapping
from typing import Any


class Memory:
    """JSON values by name. The host loads them and says how to save them."""

    def __init__(
        self,
        values: dict[str, Any] | None = None,
        save: Callable[[], Awaitable[None]] | None = None,
    ) -> None:
        """Without `save` the values last as long as this object."""
        self.values = {} if values is None else values
        self._save = save

    def get(self, name: str) -> Any:  # noqa: ANN401 - JSON
        """Return a value, or None."""
        return self.values.get(name)

    async def add(self, name: str, entries: Mapping[str, object], most: int) -> None:
        """Add to a mapping that keeps only its latest entries."""
        older = [
            pair for pair in (self.get(name) or {}).items() if pair[0] not in entries
        ]
        await self.set(name, dict([*older, *entries.items()][-most:]))

    async def set(self, name: str, value: object) -> None:
        """Store a value, or forget it for None. A change is saved on return."""
        if self.values.get(name) == value:
            return
        if value is None:
            del self.values[name]
        else:
            self.values[name] = value
        if self._save:
            await self._save()
