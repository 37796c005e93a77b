"""Keeps a sign's wanted state in Home Assistant's storage."""

from collections import deque
from contextlib import suppress
from pathlib import Path

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.storage import Store
from homeassistant.util import dt as dt_util

from ..const import DOMAIN, LOGGER
from .board_state import DAMAGE, Json, State, dump_state, load_state

VERSION = 1
# More changes than this within the window are a stream, and are saved in batches.
_BURST, _WINDOW = 5, 60.0
STREAM_DELAY = 15.0


class BoardStore:
    """Loads and saves one sign's `state`."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        """Start with an empty state."""
        self.state = State()
        self._hass = hass
        self._entry = entry
        self._store = Store[Json](
            hass, VERSION, f"{DOMAIN}.{entry.entry_id}", atomic_writes=True
        )
        self._changes: deque[float] = deque(maxlen=_BURST)
        self._unsaved = False

    async def async_load(self) -> None:
        """Read the state. A damaged file is set aside, and what it still holds kept."""
        try:
            # Home Assistant sets aside and reports a file that is not JSON at all.
            if (stored := await self._store.async_load()) is None:
                return
            self.state, whole = load_state(stored)
        except (HomeAssistantError, NotImplementedError, *DAMAGE):
            whole = False
        if not whole:
            await self._async_set_aside()
        # A kill can fall between sending a message and saving that we did.
        self.state.covered |= bool(self.state.messages) or not whole

    async def _async_set_aside(self) -> None:
        path = Path(self._store.path)
        aside = path.with_name(f"{path.name}.damaged-{dt_util.utcnow():%Y%m%d-%H%M%S}")
        with suppress(OSError):
            await self._hass.async_add_executor_job(path.rename, aside)
        LOGGER.error(
            "%s: the stored board is damaged: see %s", self._entry.title, aside
        )
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            f"damaged_store_{self._entry.entry_id}",
            is_fixable=True,
            is_persistent=True,
            severity=ir.IssueSeverity.WARNING,
            translation_key="damaged_store",
            translation_placeholders={"sign": self._entry.title, "path": str(aside)},
        )
        await self.async_save()

    def _snapshot(self) -> Json:
        self._unsaved = False
        return dump_state(self.state)

    async def async_save(self) -> None:
        """Write the state, and return once it is on disk."""
        await self._store.async_save(self._snapshot())

    async def async_save_unless_streaming(self) -> None:
        """Write the state now, or within `STREAM_DELAY` if it changes all the time."""
        now = self._hass.loop.time()
        streaming = len(self._changes) == _BURST and now - self._changes[0] < _WINDOW
        self._changes.append(now)
        if streaming:
            self.save_soon(STREAM_DELAY)
        else:
            await self.async_save()

    @callback
    def save_soon(self, delay: float = 0.0) -> None:
        """Have the state written in the background."""
        # Asking again would put the write off, for as long as a stream lasts.
        if not self._unsaved or not delay:
            self._unsaved = True
            self._store.async_delay_save(self._snapshot, delay)

    async def async_flush(self) -> None:
        """Write what is waiting to be written."""
        if self._unsaved:
            await self.async_save()

    async def async_remove(self) -> None:
        """Delete the file."""
        await self._store.async_remove()
