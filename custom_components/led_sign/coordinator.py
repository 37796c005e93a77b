"""Polls a sign, and keeps track of whether it is there."""

import asyncio
from collections import deque
from collections.abc import Awaitable, Callable, Coroutine, Iterator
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
from .signlink.errors import (
    GarbledReplyError,
    LinkError,
    NoReplyError,
    PasswordError,
    Reason,
    RefusedError,
    SignError,
)
from .signlink.families import FAMILIES
from .signlink.links.turns import Urgency, urgency
from .signlink.model import Feature, Identity, Status
from .signlink.sign import Sign
from .storage.board_store import BoardStore

POLL_INTERVAL = timedelta(seconds=30)
CLOCK_TOLERANCE = timedelta(seconds=5)
# A card with no clock chip would otherwise be set at every poll.
_CLOCK_RETRY = timedelta(hours=1)
_REMEMBERED_WARNINGS = 10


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
        self.on_connect: Callable[[], Coroutine[None, None, None]] | None = None
        """The slow part of connecting, which a waiting alert must not sit behind."""
        self.restarts = 0
        """Counts the times that the card may have lost its RAM."""
        self._store = store
        self._warned: deque[str] = deque(maxlen=_REMEMBERED_WARNINGS)
        self._first_poll = True
        self._answered = self._connected = False
        self._clock_set: tuple[datetime, float] | None = None
        self.device_id = (
            dr.async_get(hass)
            .async_get_or_create(
                config_entry_id=entry.entry_id,
                identifiers={(DOMAIN, entry.entry_id)},
                name=entry.title,
                manufacturer=FAMILIES[sign.connection.family].manufacturer,
                configuration_url=f"homeassistant://led-signs/{entry.entry_id}",
            )
            .id
        )

    @property
    def online(self) -> bool:
        """Return whether the card answered when it was last spoken to."""
        return self._answered and self.last_update_success

    @property
    def has_readings(self) -> bool:
        """Return whether a poll has shown what the card tells."""
        return not self._first_poll

    def has(self, feature: Feature) -> bool:
        """Return whether the card had a feature when it last said what it is."""
        return feature in self._store.state.features

    @override
    async def _async_update_data(self) -> Status:
        try:
            # Whoever asked for this poll, it must not get in the way of an alert.
            with urgency(Urgency.NORMAL):
                status = await self._async_poll()
        except SignError as error:
            if isinstance(error, PasswordError):
                # Not ConfigEntryAuthFailed: that stops the polls, and alerts need them.
                self.config_entry.async_start_reauth(self.hass)
            self._lose_touch()
            raise translate(error, self.name, UpdateFailed) from error
        self._answered = True
        if status.content_lost or self._lost_its_program(status):
            self.restarts += 1
        if self._store.state.features != self.sign.capabilities.features:
            self._store.state.features = self.sign.capabilities.features
            self._store.save_soon()
        return status

    async def _async_poll(self) -> Status:
        first, returning = self._first_poll, not self._connected
        identity, status = None, Status()
        if returning:
            with self._doing_without("its identity"):
                identity = await self.sign.connect()
        with self._doing_without("its readings"):
            status = await self.sign.status()
        if not first:  # Adding a sign changes nothing on it.
            with suppress(LinkError), self._doing_without("setting its clock"):
                await self._async_keep_time(status.clock, fresh=returning)
        self._first_poll, self._connected = False, True
        if identity:
            self._adopt(identity)
        if returning and self.on_connect:
            self.config_entry.async_create_background_task(
                self.hass, self.on_connect(), "catch up", eager_start=False
            )
        return status

    @contextmanager
    def _doing_without(self, what: str) -> Iterator[None]:
        """Let a block fail in any way that shows the card to be there."""
        try:
            yield
        except LinkError, PasswordError:
            raise
        except SignError as error:
            LOGGER.debug("%s: doing without %s: %s", self.name, what, error)

    def _lose_touch(self) -> None:
        self._connected = False
        self.restarts += 1

    def _lost_its_program(self, status: Status) -> bool:
        chosen = self._store.state.programs
        return bool(chosen and status.on_own_playlist and status.program not in chosen)

    def _adopt(self, identity: Identity) -> None:
        self.identity = identity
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

    async def _async_keep_time(self, clock: datetime | None, *, fresh: bool) -> None:
        now = dt_util.now().replace(tzinfo=None)
        if clock and abs(clock - now) <= CLOCK_TOLERANCE:
            self._clock_set = None
            return
        if self._clock_set and not fresh:
            wall, steady = self._clock_set
            since = timedelta(seconds=self.hass.loop.time() - steady)
            if since < _CLOCK_RETRY and abs(wall + since - now) <= CLOCK_TOLERANCE:
                return
        self._clock_set = now, self.hass.loop.time()
        await self.async_sync_clock()

    async def async_sync_clock(self) -> None:
        """Set the card's clock to the wall time of Home Assistant's zone."""
        await self.sign.set_clock(dt_util.now().replace(tzinfo=None))

    @callback
    def async_set_offline(self, error: SignError) -> None:
        """Note that the card did not answer."""
        self._lose_touch()
        self.async_set_update_error(translate(error, self.name, UpdateFailed))

    @callback
    def async_set_online(self) -> None:
        """Note that the card answered, and have its readings follow."""
        if not self.online:
            if not self.last_update_success:
                LOGGER.info("%s answers again", self.name)
            self._answered = self.last_update_success = True
            self.async_update_listeners()
            self.config_entry.async_create_background_task(
                self.hass, self.async_request_refresh(), "poll", eager_start=False
            )

    @callback
    def async_doubt_content(self) -> None:
        """Have everything sent to the card again."""
        self.restarts += 1
        self.async_update_listeners()

    def warn_once(self, trouble: str) -> None:
        """Log what the sign does or cannot do, but not at every new try."""
        if trouble not in self._warned:
            self._warned.append(trouble)
            LOGGER.warning("%s %s", self.name, trouble)

    async def async_poll(self, patience: float | None = None) -> None:
        """Poll now. The poll goes on if the caller is cancelled, or stops waiting."""
        poll = self.config_entry.async_create_background_task(
            self.hass, self.async_refresh(), "poll"
        )
        await asyncio.wait([poll], timeout=patience)

    async def async_insist(self, job: Callable[[], Awaitable[None]]) -> None:
        """Run a repeatable job. Silence from a card that is there is a refusal."""
        for _ in range(2):
            try:
                return await job()
            except NoReplyError, GarbledReplyError:
                if not self.online:
                    raise
            await self.sign.ping()
        raise RefusedError(
            Reason.of(
                "command_ignored",
                "the controller answers other commands, but not this one",
            )
        )

    @contextmanager
    def command(self) -> Iterator[None]:
        """Translate what a block raises, and note it if the link is down."""
        try:
            yield
        except SignError as error:
            if isinstance(error, LinkError):
                self.async_set_offline(error)
            raise translate(error, self.name) from error
