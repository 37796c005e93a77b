"""Repairs an interrupted write, again and again, and says so if that keeps failing."""

from homeassistant.core import callback
from homeassistant.helpers import issue_registry as ir

from ..board.alarm import Alarm
from ..board.backoff import Backoff
from ..const import DOMAIN, LOGGER
from ..coordinator import SignCoordinator
from ..signlink.errors import SignError
from ..signlink.publishing import CardChangedError, publisher_of

ISSUE = "interrupted_write"
FAILURES_TO_NOTICE = 3
_LONGEST_WAIT = 3600.0


class Recovery:
    """Works only while the sign is online: being switched off is no failure."""

    def __init__(self, coordinator: SignCoordinator) -> None:
        """Do nothing before `consider`."""
        self._coordinator = coordinator
        self._publisher = publisher_of(coordinator.sign)
        self._issue_id = f"{ISSUE}_{coordinator.config_entry.entry_id}"
        self._backoff = Backoff()
        self._alarm = Alarm(coordinator.hass, self.consider)
        self._failures = 0
        self._was_open = True
        self._busy = self._stopped = False

    @callback
    def stop(self) -> None:
        """Try no more."""
        self._stopped = True
        self._alarm.set(None)

    @callback
    def consider(self) -> None:
        """Start a repair if one is due, or drop the notice if none is left."""
        coordinator = self._coordinator
        if self._busy or self._stopped:
            return
        was_open, self._was_open = self._was_open, self._publisher.has_journal
        if was_open and not self._was_open:
            self._failures = 0
            self._backoff.reset()
            ir.async_delete_issue(coordinator.hass, DOMAIN, self._issue_id)
        if not (self._publisher.needs_repair and coordinator.online):
            self._alarm.set(None)
        elif not self._backoff.is_over:
            self._alarm.set(self._backoff.until)
        else:
            self._busy = True
            coordinator.config_entry.async_create_background_task(
                coordinator.hass, self.async_try(), "repair", eager_start=False
            )

    async def async_try(self) -> None:
        """Have the driver finish or undo what was interrupted."""
        self._busy = True
        try:
            await self._coordinator.sign.recover()
        except SignError as error:
            self._failed(error)
        finally:
            self._busy = False
        self.consider()

    def _failed(self, error: SignError) -> None:
        coordinator = self._coordinator
        self._backoff.extend(_LONGEST_WAIT)
        self._failures += 1
        log = LOGGER.warning if self._failures == 1 else LOGGER.debug
        log("%s: interrupted work is not repaired: %s", coordinator.name, error)
        changed = isinstance(error, CardChangedError)
        keeps_failing = self._failures >= FAILURES_TO_NOTICE and coordinator.online
        if self._publisher.has_journal and (changed or keeps_failing):
            ir.async_create_issue(
                coordinator.hass,
                DOMAIN,
                self._issue_id,
                data={"entry_id": coordinator.config_entry.entry_id},
                is_fixable=True,
                severity=ir.IssueSeverity.WARNING,
                translation_key=ISSUE,
                translation_placeholders={
                    "sign": coordinator.name,
                    "cause": str(error),
                },
            )
