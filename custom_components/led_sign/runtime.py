"""The objects behind one loaded sign."""

from dataclasses import dataclass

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


async def async_loaded(entry: LedSignConfigEntry) -> LedSign:
    """Return a sign, after any set-up or reload that is under way."""
    async with entry.setup_lock:
        if entry.state is ConfigEntryState.LOADED:
            return entry.runtime_data
    raise ServiceValidationError(
        translation_domain=DOMAIN,
        translation_key="not_loaded",
        translation_placeholders={"sign": entry.title},
    )
