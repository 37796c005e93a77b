"""List, play, publish and restore a controller's stored programs."""

from collections.abc import Mapping
from typing import Any

from homeassistant.core import SupportsResponse
from homeassistant.helpers import config_validation as cv
import probatio

from ..content import fields
from ..content.origins import is_web, public_name
from .base import Action, Call, Response


async def _play_programs(call: Call) -> None:
    led = call.led
    choices = [led.programs.names.numbers(n, "programs") for n in call.data["programs"]]
    numbers = [number for choice in choices for number in choice]
    await led.board.ram.async_play(
        numbers if all(choices) else (), save=call.data["save"]
    )
    await led.coordinator.async_refresh()


async def _list_programs(call: Call) -> Response:
    if call.led.coordinator.online:
        await call.led.programs.async_read()
    listed = call.led.programs.describe()
    return listed if await call.async_is_trusted() else _without_secrets(listed)


def _without_secrets(value: Any, *, is_origin: bool = False) -> Any:  # noqa: ANN401 - JSON
    """Leave out the passwords and tokens that a picture's address may hold."""
    if isinstance(value, Mapping):
        return {
            name: _without_secrets(each, is_origin=is_origin or name == "image")
            for name, each in value.items()
        }
    if isinstance(value, list):
        return [_without_secrets(each, is_origin=is_origin) for each in value]
    if is_origin and isinstance(value, str) and (is_web(value) or "?" in value):
        return public_name(value)
    return value


async def _async_without_backup(call: Call) -> bool:
    if without_backup := bool(call.data["without_backup"]):
        await call.async_require_trust()
    return without_backup


async def _publish_programs(call: Call) -> Response:
    programs, sources = call.led.programs, call.data["programs"]
    without_backup = await _async_without_backup(call)
    if call.data["dry_run"]:
        return await programs.async_dry_run(sources, call.reader)
    return await programs.async_publish(
        sources, call.reader, call.data.get("revision"), without_backup=without_backup
    )


async def _restore_backup(call: Call) -> Response:
    return await call.led.programs.async_restore(
        call.data.get("backup"), without_backup=call.data["without_backup"]
    )


PLAY_PROGRAMS = probatio.Schema(
    {
        probatio.Optional("programs", default=list): probatio.All(
            fields.listed, [fields.trimmed]
        ),
        probatio.Optional("save", default=False): cv.boolean,
    }
)
_WITHOUT_BACKUP: dict[object, object] = {
    probatio.Optional("without_backup", default=False): cv.boolean
}
PUBLISH_PROGRAMS = probatio.Schema(
    {
        # Each is checked with its source kept, and the limit is the controller's.
        probatio.Required("programs"): fields.listed,
        probatio.Optional("dry_run", default=False): cv.boolean,
        probatio.Optional("revision"): fields.trimmed,
        **_WITHOUT_BACKUP,
    }
)
RESTORE_BACKUP = probatio.Schema(
    {probatio.Optional("backup"): fields.path, **_WITHOUT_BACKUP}
)

ACTIONS = (
    Action("list_programs", probatio.Schema({}), _list_programs, SupportsResponse.ONLY),
    Action("play_programs", PLAY_PROGRAMS, _play_programs),
    Action(
        "publish_programs",
        PUBLISH_PROGRAMS,
        _publish_programs,
        SupportsResponse.OPTIONAL,
    ),
    Action(
        "restore_backup",
        RESTORE_BACKUP,
        _restore_backup,
        SupportsResponse.OPTIONAL,
        admin_only=True,
    ),
)
