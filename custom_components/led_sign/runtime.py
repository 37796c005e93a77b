"""The objects behind one loaded sign."""

import asyncio
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.exceptions import ServiceValidationError

from .board.board import Board
from .board.live_screen import LiveScreen
from .board.preview import Preview
from .const import DOMAIN
from .coordinator import SignCoordinator
from .pages.rotation import Pages
from .programs.progress import Transfer
from .programs.stored import StoredPrograms
from .settings import Options
from .signlink.sign import Sign


@dataclass(frozen=True, slots=True)
class LedSign:
    """A config entry's runtime data."""

    coordinator: SignCoordinator
    board: Board
    pages: Pages
    screen: LiveScreen
    preview: Preview
    transfer: Transfer
    programs: StoredPrograms
    options: Options

    @property
    def sign(self) -> Sign:
        """Return the driver."""
        return self.coordinator.sign

    @property
    def device_id(self) -> str:
        """Return the sign's id in the device registry."""
        return self.coordinator.device_id


type LedSignConfigEntry = ConfigEntry[LedSign]

_CALLERS: WeakKeyDictionary[ConfigEntry, asyncio.Future[None]] = WeakKeyDictionary()


def first_caller(entry: ConfigEntry) -> asyncio.Future[None]:
    """Return what is done once someone waits for an entry's set-up."""
    if entry not in _CALLERS:
        _CALLERS[entry] = asyncio.get_running_loop().create_future()
    return _CALLERS[entry]


async def async_loaded(entry: LedSignConfigEntry) -> LedSign:
    """Return a sign, after any set-up or reload that is under way."""
    if entry.setup_lock.locked() and not (caller := first_caller(entry)).done():
        caller.set_result(None)
    async with entry.setup_lock:
        _CALLERS.pop(entry, None)
        if entry.state is ConfigEntryState.LOADED:
            return entry.runtime_data
    raise ServiceValidationError(
        translation_domain=DOMAIN,
        translation_key="not_loaded",
        translation_placeholders={"sign": entry.title},
    )
