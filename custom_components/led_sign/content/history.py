"""An entity's past values, from the recorder."""

import asyncio
from collections.abc import Iterable
from datetime import timedelta
from statistics import fmean
from types import ModuleType

from homeassistant.const import (
    COMPRESSED_STATE_ATTRIBUTES,
    COMPRESSED_STATE_LAST_UPDATED,
    COMPRESSED_STATE_STATE,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.importlib import async_import_module
from homeassistant.helpers.recorder import DATA_INSTANCE
from homeassistant.util import dt as dt_util
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..errors import FetchError
from .states import level_of

type Series = tuple[float | None, ...]
type _Query = tuple[str, str | None, float]

FRESH_SECONDS = 60
_STEPS = 512
_READS: HassKey[dict[_Query, tuple[float, asyncio.Future[Series | str]]]] = HassKey(
    f"{DOMAIN}_history"
)


async def async_history(
    hass: HomeAssistant, entity_id: str, attribute: str | None, hours: float
) -> tuple[Series, float]:
    """Return evenly spaced values, and the seconds until they may be read again."""
    if "recorder" not in hass.config.components:
        raise FetchError("the recorder is not running")
    history = await async_import_module(
        hass, "homeassistant.components.recorder.history"
    )
    reads, now = hass.data.setdefault(_READS, {}), hass.loop.time()
    for old in [key for key, (at, read) in reads.items() if at <= now and read.done()]:
        del reads[old]
    if (query := (entity_id, attribute, hours)) not in reads:
        recorder = hass.data[DATA_INSTANCE]
        job = recorder.async_add_executor_job(_read, hass, history, query)
        reads[query] = now + FRESH_SECONDS, job
    stale_at, read = reads[query]
    if isinstance(series := await asyncio.shield(read), str):
        raise FetchError(series)
    return series, stale_at - hass.loop.time()


def _read(hass: HomeAssistant, history: ModuleType, query: _Query) -> Series | str:
    entity_id, attribute, hours = query
    start = dt_util.utcnow() - timedelta(hours=hours)
    try:
        rows = history.get_significant_states(
            hass,
            start,
            entity_ids=[entity_id],
            significant_changes_only=not attribute,
            minimal_response=not attribute,
            no_attributes=not attribute,
            compressed_state_format=True,
        ).get(entity_id, ())
    except Exception as error:  # noqa: BLE001 - each database has its own
        return f"the recorder failed with {type(error).__name__}"
    began, step = start.timestamp(), hours * 3600 / _STEPS
    return _spaced(
        (
            int((row[COMPRESSED_STATE_LAST_UPDATED] - began) / step),
            level_of(
                row.get(COMPRESSED_STATE_ATTRIBUTES, {}).get(attribute)
                if attribute
                else row[COMPRESSED_STATE_STATE],
                attribute,
            ),
        )
        for row in rows
    )


def _spaced(changes: Iterable[tuple[int, float | None]]) -> Series:
    """Return each step's mean. A value holds until the next."""
    steps: list[list[float | None]] = [[] for _ in range(_STEPS)]
    for index, value in changes:
        steps[min(max(index, 0), _STEPS - 1)].append(value)
    series: list[float | None] = []
    held = None
    for values in steps:
        known = [value for value in values if value is not None]
        series.append(fmean(known) if known else held)
        held = values[-1] if values else held
    return tuple(series)
