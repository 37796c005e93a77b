"""The messages that a sign's card offers again: recent ones, and favourites."""

import asyncio
from collections.abc import Callable
from typing import Any

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.storage import Store
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN, LOGGER
from ..signlink.errors import InvalidInputError, Reason

type Draft = dict[str, Any]
"""A message as the card composes it: some of the fields of `show`."""

VERSION = 1
MOST_RECENT, MOST_FAVORITES = 10, 24
_OPEN: HassKey[dict[str, Favorites]] = HassKey(f"{DOMAIN}_favorites")


class Favorites:
    """One sign's lists. Two drafts with the same words and icon are the same one."""

    def __init__(self, hass: HomeAssistant, entry_id: str) -> None:
        """Start with empty lists."""
        self.favorites: list[Draft] = []
        self.recent: list[Draft] = []
        self._store = Store[dict[str, list[Draft]]](
            hass, VERSION, f"{DOMAIN}.favorites.{entry_id}", atomic_writes=True
        )
        self._loading = asyncio.Lock()
        self._loaded = False
        self._listeners: set[Callable[[], None]] = set()

    @classmethod
    async def async_open(cls, hass: HomeAssistant, entry_id: str) -> Favorites:
        """Return a sign's lists, which outlive a reload of the sign."""
        opened = hass.data.setdefault(_OPEN, {})
        if entry_id not in opened:
            opened[entry_id] = cls(hass, entry_id)
        return await opened[entry_id].async_load()

    async def async_load(self) -> Favorites:
        """Read the lists, once."""
        async with self._loading:
            if not self._loaded:
                try:
                    stored = await self._store.async_load()
                except (HomeAssistantError, NotImplementedError) as error:
                    LOGGER.error("Cannot read %s: %r", self._store.path, error)
                    # It may be a newer release's, and must stay whole.
                    self._store.make_read_only()
                    stored = None
                self.favorites = _drafts(stored, "favorites")
                self.recent = _drafts(stored, "recent")
                self._loaded = True
        return self

    @callback
    def async_add_listener(self, listener: Callable[[], None]) -> CALLBACK_TYPE:
        """Call a listener after each change. Returns the way to stop."""
        self._listeners.add(listener)
        return lambda: self._listeners.discard(listener)

    def as_dict(self) -> dict[str, list[Draft]]:
        """Return both lists, as they are stored."""
        return {"favorites": self.favorites, "recent": self.recent}

    async def async_remember(self, draft: Draft) -> None:
        """Put a draft that was sent first among the recent ones."""
        self.recent = [draft, *_without(self.recent, draft)][:MOST_RECENT]
        await self._async_changed()

    async def async_save(self, draft: Draft) -> None:
        """Add a favourite, or change one where it stands."""
        others = _without(self.favorites, draft)
        if len(others) >= MOST_FAVORITES:
            raise InvalidInputError(
                "favorites",
                Reason.of(
                    "too_many_favorites",
                    "a sign keeps at most {limit}; remove one first",
                    limit=MOST_FAVORITES,
                ),
            )
        changed = [draft if _same(old, draft) else old for old in self.favorites]
        self.favorites = changed if draft in changed else [*others, draft]
        await self._async_changed()

    async def async_forget(self, draft: Draft) -> None:
        """Take a draft off both lists."""
        self.favorites = _without(self.favorites, draft)
        self.recent = _without(self.recent, draft)
        await self._async_changed()

    async def async_remove(self) -> None:
        """Delete the file."""
        await self._store.async_remove()

    async def _async_changed(self) -> None:
        for listener in tuple(self._listeners):
            listener()
        await self._store.async_save(self.as_dict())


async def async_remove_favorites(hass: HomeAssistant, entry_id: str) -> None:
    """Delete the lists of a sign that is removed."""
    opened = hass.data.get(_OPEN, {}).pop(entry_id, None)
    await (opened or Favorites(hass, entry_id)).async_remove()


def _drafts(stored: object, name: str) -> list[Draft]:
    """Return what is whole of a stored list."""
    found = stored.get(name) if isinstance(stored, dict) else None
    return [
        draft
        for draft in (found if isinstance(found, list) else ())
        if isinstance(draft, dict) and isinstance(draft.get("message"), str)
    ]


def _same(one: Draft, other: Draft) -> bool:
    return all(one.get(name) == other.get(name) for name in ("message", "icon"))


def _without(drafts: list[Draft], draft: Draft) -> list[Draft]:
    return [other for other in drafts if not _same(other, draft)]
