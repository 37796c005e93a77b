"""Polls a sign, and keeps track of whether it is there."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from typing import override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.update_coordinator import DataUpdateCoordinator, UpdateFailed
from homeassistant.util import dt as dt_util

from .const import DOMAIN, LOGGER
from .errors import translate
from .signlink.errors import LinkError, PasswordError, RefusedError, SignError
from .signlink.families import FAMILIES
from .signlink.model import Feature, Identity, Status, StoredProgram
from .signlink.sign import Sign
from .storage.board_store import BoardStore

POLL_INTERVAL = timedelta(seconds=30)
CLOCK_TOLERANCE = timedelta(seconds=5)
# A card with no clock chip would otherwise be set at every poll.
_CLOCK_RETRY = timedelta(hours=1)


class SignCoordinator(DataUpdateCoordinator[Status]):
    """The card's readings, and the entry point for direct commands."""

    config_entry: ConfigEntry

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, sign: Sign, store: BoardStore
    ) -> None:
        """Register the device. The first poll is up to the caller."""
        super().__init__(
            hass,
            LOGGER,
            config_entry=entry,
            name=entry.title,
            update_interval=POLL_INTERVAL,
        )
        self.data = Status()
        self.sign = sign
        self.identity: Identity | None = None
        self.programs: list[StoredProgram] | None = None
        self.free_space: int | None = None
        self.restarts = 0
        """Counts the times that the card may have lost its RAM."""
        self._store = store
        self._clock_retry_at: datetime | None = None
        self.device_id = (
            dr.async_get(hass)
            .async_get_or_create(
                config_entry_id=entry.entry_id,
                identifiers={(DOMAIN, entry.entry_id)},
                name=entry.title,
                manufacturer=FAMILIES[sign.connection.family].manufacturer,
            )
            .id
        )

    @property
    def online(self) -> bool:
        """Return whether the card answered when it was last spoken to."""
        return self.identity is not None and self.last_update_success

    def has(self, feature: Feature) -> bool:
        """Return whether the card had a feature when it last said what it is."""
        return feature in self._store.state.features

    @override
    async def _async_update_data(self) -> Status:
        first, returning = self.identity is None, not self.online
        try:
            identity = await self.sign.identify() if returning else None
            status = await self.sign.status()
            if not first:  # Adding a sign changes nothing on it.
                await self._async_keep_time(status.clock, fresh=returning)
        except SignError as error:
            if isinstance(error, PasswordError):
                # Not ConfigEntryAuthFailed: that stops the polls, and alerts need them.
                self.config_entry.async_start_reauth(self.hass)
            raise translate(error, self.name, UpdateFailed) from error
        if returning or status.content_lost or self._lost_its_program(status):
            self.restarts += 1
        if identity:
            self._adopt(identity)
            self.config_entry.async_create_background_task(
                self.hass, self._async_catch_up(), "catch up", eager_start=False
            )
        return status

    def _lost_its_program(self, status: Status) -> bool:
        chosen = self._store.state.programs
        return bool(chosen and status.on_own_playlist and status.program not in chosen)

    def _adopt(self, identity: Identity) -> None:
        self.identity = identity
        if self._store.state.features != self.sign.capabilities.features:
            self._store.state.features = self.sign.capabilities.features
            self._store.save_soon()
        # Cards behind one network adapter report the same MAC.
        with suppress(dr.DeviceCollisionError):
            if identity.mac and self.sign.connection.host:
                dr.async_get(self.hass).async_update_device(
                    self.device_id,
                    new_connections={(dr.CONNECTION_NETWORK_MAC, identity.mac)},
                )
        dr.async_get(self.hass).async_update_device(
            self.device_id, model=identity.model, sw_version=identity.firmware
        )

    async def _async_catch_up(self) -> None:
        """Do the slow part of connecting, which a waiting alert must not sit behind."""
        try:
            await self.sign.recover()
        except SignError as error:
            LOGGER.warning("%s: interrupted work is not repaired: %s", self.name, error)
        await self.async_read_storage()

    async def async_read_storage(self) -> None:
        """Read the stored programs and the free space again."""
        try:
            self.free_space = await self.sign.free_space()
            self.programs = await self.sign.programs()
        except SignError as error:
            LOGGER.debug("%s: cannot read the storage: %s", self.name, error)
        self.async_update_listeners()

    async def _async_keep_time(self, clock: datetime | None, *, fresh: bool) -> None:
        now = dt_util.now()
        if clock and abs(clock - now.replace(tzinfo=None)) <= CLOCK_TOLERANCE:
            self._clock_retry_at = None
        elif fresh or not self._clock_retry_at or now >= self._clock_retry_at:
            with suppress(RefusedError):
                await self.async_sync_clock()
            self._clock_retry_at = dt_util.utcnow() + _CLOCK_RETRY

    async def async_sync_clock(self) -> None:
        """Set the card's clock to the wall time of Home Assistant's zone."""
        await self.sign.set_clock(dt_util.now().replace(tzinfo=None))

    @callback
    def async_set_offline(self, error: SignError) -> None:
        """Note that the card did not answer."""
        self.async_set_update_error(translate(error, self.name, UpdateFailed))

    @contextmanager
    def command(self) -> Iterator[None]:
        """Translate what a block raises, and note it if the link is down."""
        try:
            yield
        except SignError as error:
            if isinstance(error, LinkError):
                self.async_set_offline(error)
            raise translate(error, self.name) from error
