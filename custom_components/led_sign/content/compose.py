"""From content fields to a scene that the sign is known to take."""

import asyncio
from dataclasses import dataclass, replace

from ..signlink.scene import Scene
from ..signlink.sign import Sign
from .defaults import Defaults
from .scenes import Fields, async_scene, styled
from .sources import SourceReader

_NO_DEFAULTS = Defaults()


@dataclass(frozen=True, slots=True)
class Composition:
    """A scene, its timing by the driver's plan, and what was left out of it."""

    scene: Scene
    pass_time: float = 0.0
    pages: int = 1
    warnings: tuple[str, ...] = ()
    later: asyncio.Task[Composition] | None = None
    """Gives the whole, once a slow picture has come or failed. It raises nothing."""


async def async_compose(
    fields: Fields,
    sign: Sign,
    reader: SourceReader,
    *,
    urgent: bool = False,
    defaults: Defaults = _NO_DEFAULTS,
) -> Composition:
    """Return what validated content fields put on a sign."""
    scene = await async_scene(styled(fields, defaults.style), sign, reader)
    scene = replace(scene, urgent=urgent)
    plan = await sign.plan(scene)
    return Composition(scene, plan.seconds, plan.pages)
