"""A timer that can be set again and again at little cost."""

from collections.abc import Callable
from datetime import datetime

from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers.event import async_call_at

_MARGIN = 1e-3


class Alarm:
    """Rings once, by the event loop's clock, at or before the moment last set."""

    def __init__(self, hass: HomeAssistant, ring: Callable[[], object]) -> None:
        """Start unset."""
        self._hass = hass
        self._ring = ring
        self._timer: tuple[float, CALLBACK_TYPE] | None = None
        self._job = HassJob(self._on_timer, cancel_on_shutdown=True)

    def set(self, moment: float | None) -> None:
        """Ring by this moment, or not at all for None."""
        if self._timer:
            # Ringing early is cheaper than a new timer for each update.
            if moment is not None and self._timer[0] <= moment:
                return
            self._timer[1]()
            self._timer = None
        if moment is not None:
            self._timer = moment, async_call_at(self._hass, self._job, moment + _MARGIN)

    @callback
    def _on_timer(self, _: datetime) -> None:
        self._timer = None
        self._ring()
