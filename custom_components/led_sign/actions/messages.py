"""Put messages on the board and take them off."""

from homeassistant.core import SupportsResponse
from homeassistant.helpers import config_validation as cv
import probatio

from ..board.board import Terms
from ..board.model import Priority, key_of
from ..content import fields
from ..content.scenes import SCENE_FIELDS, picked
from .base import Action, Call, Response

_KEY = probatio.All(fields.trimmed, probatio.Length(max=255))


async def _show(call: Call) -> Response:
    led, data = call.led, call.data
    if data["dry_run"]:
        scene, _ = await led.board.async_compose(data, call.reader)
        led.preview.dry_run(scene)
        return {"key": data.get("key") or key_of(scene), "status": "preview"}
    duration = data["duration"].total_seconds() if "duration" in data else None
    terms = Terms(duration=duration, **picked(data, "key", "priority", "wake"))
    receipt = await led.board.async_show(data, terms, call.reader)
    return {"key": receipt.key, "status": receipt.delivery.value}


async def _dismiss(call: Call) -> Response:
    return {"dismissed": await call.led.board.async_dismiss(call.data.get("key"))}


SHOW = probatio.Schema(
    {
        **SCENE_FIELDS,
        probatio.Optional("key"): fields.or_none(_KEY),
        probatio.Optional("priority"): fields.one_of(Priority),
        probatio.Optional("duration"): fields.duration,
        probatio.Optional("wake"): cv.boolean,
        probatio.Optional("dry_run", default=False): cv.boolean,
    }
)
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
