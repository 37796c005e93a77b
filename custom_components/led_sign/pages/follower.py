"""Works a subentry out again when what it read changes, at a bounded rate."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Callable, Set as AbstractSet
from dataclasses import dataclass
import math

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.core import (
    CALLBACK_TYPE,
    CoreState,
    HassJob,
    HomeAssistant,
    callback,
)
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.event import (
    TrackStates,
    async_call_at,
    async_track_state_change_filtered,
    async_track_utc_time_change,
)
from homeassistant.helpers.template.render_info import RenderInfo

from ..const import DOMAIN, LOGGER
from ..content.defaults import Defaults
from ..signlink.errors import SignError
from ..signlink.sign import Sign

SHORTEST_GAP = 1.0
_LONGEST_CAUSE = 500


@dataclass(frozen=True, slots=True)
class Owner:
    """The sign that pages belong to."""

    hass: HomeAssistant
    entry: ConfigEntry
    sign: Sign
    defaults: Defaults


class Follower[T](ABC):
    """Runs one update at a time, on the newest states, so none pile up."""

    def __init__(
        self, owner: Owner, subentry: ConfigSubentry, on_change: Callable[[], None]
    ) -> None:
        """Start idle. The first update is up to the caller."""
        self.result: T | None = None
        self.title, self.data = subentry.title, subentry.data
        self.task: asyncio.Task[None] | None = None
        self.cause: str | None = None
        """Why it is broken, if it is."""
        self._owner = owner
        self._hass, self._entry = hass, entry = owner.hass, owner.entry
        self._subentry = subentry
        self._on_change = on_change
        self._issue_id = f"broken_{entry.entry_id}_{subentry.subentry_id}"
        self._wanted = False
        self._gap = SHORTEST_GAP
        self._began = -math.inf
        self._followed = TrackStates(all_states=False, entities=set(), domains=set())
        self._states = async_track_state_change_filtered(
            hass, self._followed, self.wake
        )
        self._stop_minutes: CALLBACK_TYPE | None = None
        self._timer: tuple[float, CALLBACK_TYPE] | None = None

    @abstractmethod
    async def _async_work_out(self) -> T | None:
        """Render, `_follow` what was read before any wait, and return the result."""

    def _fallback(self) -> T | None:
        """Return the result of a subentry that is broken."""
        return None

    def _stale_at(self) -> float:
        """Return the loop time at which to update although no state changed."""
        return math.inf

    @callback
    def wake(self, _: object = None) -> None:
        """Update now, or as soon as the rate allows."""
        self._wanted = True
        if not self.task:
            self._plan()

    @callback
    def stop(self) -> None:
        """Stop for good, and take the repair notice away."""
        self._states.async_remove()
        self._follow_time(wanted=False)
        self._set_timer(math.inf)
        if self.task:
            self.task.cancel()
        ir.async_delete_issue(self._hass, DOMAIN, self._issue_id)

    def _plan(self) -> None:
        # A countdown keeps its own beat, which waiting out whole gaps would lose.
        due = max(self._began + SHORTEST_GAP / 2, self._stale_at())
        if self._wanted:
            due = min(due, self._began + self._gap)
        if due > self._hass.loop.time():
            self._set_timer(due)
            return
        self._set_timer(math.inf)
        # Not eagerly: states that change together then make one update.
        self.task = self._entry.async_create_background_task(
            self._hass, self._async_update(), f"page {self.title}", eager_start=False
        )

    def _set_timer(self, moment: float) -> None:
        if self._timer:
            if self._timer[0] == moment:
                return
            self._timer[1]()
            self._timer = None
        if moment < math.inf:
            job = HassJob(self._on_timer, cancel_on_shutdown=True)
            self._timer = moment, async_call_at(self._hass, job, moment)

    @callback
    def _on_timer(self, _: object) -> None:
        self._timer, self._began = None, -math.inf
        self.wake()

    async def _async_update(self) -> None:
        self._wanted, self._began = False, self._hass.loop.time()
        try:
            result = await self._async_work_out()
        except SignError as error:
            self._report(str(error)[:_LONGEST_CAUSE])
            result = self._fallback()
        else:
            self._report(None)
        finally:
            self.task = None
        if result != self.result:
            self.result = result
            self._on_change()
        self._plan()

    def _follow(
        self,
        reads: list[RenderInfo],
        entity_ids: AbstractSet[str] = frozenset(),
        *,
        minutes: bool = False,
    ) -> None:
        """Wake for what the templates read, for these entities, and each minute."""
        followed = TrackStates(
            any(read.all_states or read.all_states_lifecycle for read in reads),
            {*entity_ids, *(e for read in reads for e in read.entities)},
            {d for r in reads for d in (*r.domains, *r.domains_lifecycle)},
        )
        if followed != self._followed:
            self._followed = followed
            self._states.async_update_listeners(followed)
        self._follow_time(wanted=minutes or any(read.has_time for read in reads))
        # Reading every state is slow, so Home Assistant has a longer gap for it.
        gaps = (read.rate_limit or 0 for read in reads if read.all_states)
        self._gap = max([SHORTEST_GAP, *gaps])

    def _follow_time(self, *, wanted: bool) -> None:
        if wanted and not self._stop_minutes:
            self._stop_minutes = async_track_utc_time_change(
                self._hass, self.wake, second=0
            )
        elif self._stop_minutes and not wanted:
            self._stop_minutes()
            self._stop_minutes = None

    def _report(self, cause: str | None) -> None:
        # During start-up, what a page needs may just not be there yet.
        if cause == self.cause or self._hass.state is not CoreState.running:
            return
        earlier, self.cause = self.cause, cause
        if cause is None:
            ir.async_delete_issue(self._hass, DOMAIN, self._issue_id)
        elif earlier is None:
            sign = self._entry.title
            LOGGER.warning("%s cannot show '%s': %s", sign, self.title, cause)
            ir.async_create_issue(
                self._hass,
                DOMAIN,
                self._issue_id,
                is_fixable=False,
                severity=ir.IssueSeverity.WARNING,
                translation_key=f"broken_{self._subentry.subentry_type}",
                translation_placeholders={
                    "sign": sign,
                    "name": self.title,
                    # The notice is Markdown, and quotes the cause as code.
                    "cause": " ".join(cause.replace("`", "'").split()),
                },
            )
