"""Put messages on the board and take them off."""

from typing import Any, override

from homeassistant.core import SupportsResponse
from homeassistant.helpers import config_validation as cv
from homeassistant.util import dt as dt_util
import probatio

from ..board.model import Priority, Terms, key_of
from ..content import fields
from ..content.compose import async_compose
from ..content.salvage import LEFT_OUT, left_out, read_leniently
from ..content.schema import SCENE_FIELDS, Fields, picked, shows_anything
from ..content.sources import SourceReader
from ..runtime import LedSign
from ..signlink.errors import InvalidInputError, Reason
from .base import Action, Call, Response

_KEY = probatio.All(fields.trimmed, probatio.Length(max=255))
_PRIORITY = fields.one_of(Priority)
_SHOW_FIELDS = {
    **SCENE_FIELDS,
    probatio.Optional("key"): fields.or_none(_KEY),
    probatio.Optional("priority"): _PRIORITY,
    probatio.Optional("duration"): fields.duration,
    probatio.Optional("until"): fields.end_time,
    probatio.Optional("wake"): cv.boolean,
    probatio.Optional("dry_run"): cv.boolean,
}
_STRICT = probatio.Schema(_SHOW_FIELDS)


def _is_urgent(priority: Priority | None) -> bool:
    return priority is not None and priority >= Priority.HIGH


class _ShowSchema(probatio.Schema):
    """Lets the bad fields of a high or critical message cost only themselves."""

    @override
    def __call__(self, data: Any, **options: Any) -> Any:
        try:
            return _STRICT(data, **options)
        except probatio.Invalid:
            read = read_leniently(_STRICT, data)
            if _is_urgent(read.get("priority")) and shows_anything(read):
                return read
            raise


async def async_show(
    led: LedSign, data: Fields, reader: SourceReader, *, notification: bool = False
) -> dict[str, Any]:
    """Show the fields that `SHOW` has read, and return the action's response."""
    urgent = _is_urgent(data.get("priority"))
    duration = data["duration"].total_seconds() if "duration" in data else None
    if "until" in data:
        if duration is not None:
            error = InvalidInputError(
                "duration",
                Reason.of("duration_and_until", "give it or until, not both"),
            )
            if not urgent:
                raise error
            data = {**data, LEFT_OUT: [*data.get(LEFT_OUT, ()), left_out(error)]}
        # A duration of 0 would hold the message for good.
        duration = max(0.001, data["until"].timestamp() - dt_util.utcnow().timestamp())
    if data.get("dry_run"):
        return await _async_preview(led, data, reader, urgent=urgent)
    terms = Terms(
        duration=duration,
        notification=notification,
        **picked(data, "key", "priority", "wake"),
    )
    receipt = await led.board.async_show(data, terms, reader)
    return _response(receipt.key, receipt.delivery.value, receipt.warnings)


async def _async_preview(
    led: LedSign, data: Fields, reader: SourceReader, *, urgent: bool
) -> dict[str, Any]:
    made = await async_compose(
        data, led.sign, reader, urgent=urgent, defaults=led.board.defaults
    )
    while made.later:
        made = await made.later
    led.preview.dry_run(made.scene)
    return _response(data.get("key") or key_of(made.scene), "preview", made.warnings)


def _response(key: str, status: str, warnings: tuple[str, ...]) -> dict[str, Any]:
    return {"key": key, "status": status, "warnings": list(warnings)}


async def _show(call: Call) -> Response:
    return await async_show(call.led, call.data, call.reader)


async def _dismiss(call: Call) -> Response:
    return {"dismissed": await call.led.board.async_dismiss(call.data.get("key"))}


SHOW = _ShowSchema(_SHOW_FIELDS)
# A template that comes out empty must not take every alert off the sign.
DISMISS = probatio.Schema(
    {
        probatio.Optional("key"): probatio.All(
            _KEY,
            probatio.Length(min=1, msg="it is empty; leave it out to dismiss all"),
        )
    }
)

ACTIONS = (
    Action("show", SHOW, _show, SupportsResponse.OPTIONAL),
    Action("dismiss", DISMISS, _dismiss, SupportsResponse.OPTIONAL),
)
