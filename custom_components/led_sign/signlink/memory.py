"""What a driver must remember about its card across restarts of the host."""

from collections.abc import Awaitable, Callable, Mapping
from typing import Any


class Memory:
    """JSON values by name. The host loads them and says how to save them."""

    def __init__(
        self,
        values: dict[str, Any] | None = None,
        save: Callable[[], Awaitable[None]] | None = None,
        commit: Callable[[], Awaitable[None]] | None = None,
    ) -> None:
        """Without `save` the values last as long as this object.

        A host whose `save` does not insist on the disk gives a `commit` that does.
        """
        self.values = {} if values is None else values
        self._save = save
        self._commit = commit or save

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
        """Store a value, or forget it for None, and have a change saved."""
        if self.values.get(name) != value:
            self._put(name, value)
            if self._save:
                await self._save()

    async def commit(self, name: str, value: object) -> None:
        """Store a value that must be on disk, or else raise and keep the old one."""
        old = self.get(name)
        self._put(name, value)
        try:
            if self._commit:
                await self._commit()
        except BaseException:
            self._put(name, old)
            raise

    def _put(self, name: str, value: object) -> None:
        if value is None:
            self.values.pop(name, None)
        else:
            self.values[name] = value
