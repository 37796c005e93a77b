"""Draws an unsaved page or program, and tries it on the sign."""

from dataclasses import dataclass, field
import time
from typing import Any

import probatio

from ...errors import FetchError, cause_of
from ...pages.pictures import PagePictures
from ...signlink.errors import InvalidInputError, SignError
from ...signlink.scene import Clock, Scene
from ..payloads import async_film
from .command import Json, Request, command
from .signs import Editor

TRY_SECONDS = 10

_DRAFT: dict[Any, Any] = {
    probatio.Required("kind"): probatio.In(("page", "program")),
    probatio.Required("data"): dict,
    probatio.Optional("turn", default=0): probatio.All(int, probatio.Range(min=0)),
}


@dataclass(frozen=True, slots=True)
class _Composed:
    scene: Scene | None = None
    errors: dict[str, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    hidden: str | None = None
    entity_ids: frozenset[str] = frozenset()
    stale_in: float | None = None


def mistake(error: SignError) -> dict[str, str]:
    """Return an error under the path of the field that it is about."""
    if isinstance(error, InvalidInputError):
        return {error.field: error.reason}
    return {"image" if isinstance(error, FetchError) else "": cause_of(error)}


def _pictures(request: Request) -> PagePictures:
    editors = request.connection.subscriptions.values()
    kept = (editor.pictures for editor in editors if isinstance(editor, Editor))
    return next(kept, None) or PagePictures(request.hass)


async def _async_compose(request: Request) -> _Composed:
    led, data = request.led, request.data["data"]
    if request.data["kind"] == "program":
        try:
            scenes = await led.programs.async_scenes(data, _pictures(request))
        except SignError as error:
            return _Composed(errors=mistake(error))
        return _Composed(scenes[request.data["turn"] % len(scenes)])
    draft = await led.pages.book.async_draft(data, _pictures(request))
    made = draft.composition
    return _Composed(
        made.scene if made else None,
        draft.errors,
        tuple(made.warnings) if made else (),
        draft.hidden,
        draft.entity_ids,
        draft.stale_in,
    )


def _stale_in(composed: _Composed) -> float | None:
    """Return the seconds until the picture changes by itself, as a clock's does."""
    regions = composed.scene.regions if composed.scene else ()
    clocks = [r.content for r in regions if isinstance(r.content, Clock)]
    waits = [-time.time() % (1 if clock.seconds else 60) for clock in clocks]
    if composed.stale_in is not None:
        waits.append(composed.stale_in)
    return min(waits, default=None)


@command("preview", _DRAFT)
async def _preview(request: Request) -> Json:
    composed = await _async_compose(request)
    scene = composed.scene
    return {
        "film": scene and await async_film(request.hass, request.led, scene),
        "errors": composed.errors,
        "warnings": composed.warnings,
        "hidden": composed.hidden,
        "entity_ids": sorted(composed.entity_ids),
        "stale_in": _stale_in(composed),
    }


@command("try", _DRAFT)
async def _try(request: Request) -> Json:
    composed = await _async_compose(request)
    if composed.errors:
        return {"errors": composed.errors}
    scene = composed.scene or Scene()
    return {"status": await request.led.board.controls.async_try(scene, TRY_SECONDS)}


COMMANDS = (_preview, _try)
