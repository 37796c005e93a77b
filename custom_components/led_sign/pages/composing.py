"""Composes a page: live, as a draft in the editor, and to check it before saving."""

from dataclasses import dataclass, field
import math

from ..content import fields
from ..content.cells import Job
from ..content.compose import Composer, Composition
from ..content.icons import async_is_drawable
from ..content.salvage import LEFT_OUT, places_of
from ..content.schema import NO_ICON, Fields
from ..content.sources import SourceReader
from ..errors import cause_of
from ..signlink.errors import InvalidInputError, SignError
from .follower import Owner
from .layout import PAGE_SCHEMA, PageLayout, Trace
from .pictures import PagePictures

EMPTY, IDLE = "empty", "idle"


@dataclass(frozen=True, kw_only=True, slots=True)
class Draft:
    """An unsaved page as it would look now."""

    composition: Composition | None = None
    errors: dict[str, str] = field(default_factory=dict)
    entity_ids: frozenset[str] = frozenset()
    stale_in: float | None = None
    """The seconds until it changes although none of its entities did."""
    hidden: str | None = None
    """Why the sign would skip it: enabled, schedule, condition, empty or idle."""


async def async_composed(
    owner: Owner,
    content: Fields,
    trace: Trace,
    reader: SourceReader,
    *,
    hides_idle: bool = True,
) -> Composition:
    """Compose a rendered page, less any computed icon that does not exist."""
    for icon in trace.computed_icons - {NO_ICON}:
        if not await async_is_drawable(owner.hass, owner.sign, icon):
            trace.warnings.append(f"icon was left out: '{icon:.60}' is not known")
            whole, *regions = (
                {n: v for n, v in part.items() if (n, v) != ("icon", icon)}
                for part in (content, *content["regions"])
            )
            content = {**whole, "regions": regions}
    job = Job(sign=owner.sign, reader=reader, hides_idle=hides_idle)
    content = {**content, LEFT_OUT: trace.warnings}
    return await Composer(job, owner.defaults).async_compose(content)


async def async_check_page(owner: Owner, data: Fields) -> None:
    """Refuse a page that the sign could not show, whatever its templates give."""
    sample = PageLayout(owner.hass, data, placeholder="").sample()
    job = Job(sign=owner.sign, reader=SourceReader(owner.hass))
    await Composer(job, owner.defaults, strict=True).async_compose(sample)


def errors_by_path(data: Fields, error: SignError) -> dict[str, str]:
    """Return a page's mistakes, each under the field that holds it."""
    if errors := fields.errors_of(PAGE_SCHEMA, data):
        return errors
    if not isinstance(error, InvalidInputError):
        error = InvalidInputError("image", cause_of(error))
    places = places_of(fields.validate(PAGE_SCHEMA, data), error) or [0]
    return {
        f"regions.{place}.{error.field}" if place else error.field: error.reason
        for place in places
    }


async def async_draft(owner: Owner, data: Fields, pictures: PagePictures) -> Draft:
    """Compose a page with live values, also one that is hidden just now."""
    trace, composition, hidden, errors = Trace(), None, None, {}
    stale_in = math.inf
    pictures.begin()
    try:
        layout = PageLayout(owner.hass, data, owner.defaults.placeholder)
        hidden = layout.hidden_by(trace)
        if (content := layout.render(trace)) is None:
            hidden = hidden or EMPTY
        else:
            composition = await async_composed(owner, content, trace, pictures)
            if composition.idle:
                hidden = hidden or IDLE
                composition = await async_composed(
                    owner, content, trace, pictures, hides_idle=False
                )
            stale_in = composition.stale_in
        if layout.schedule or any(read.has_time for read in trace.reads):
            stale_in = min(stale_in, 60)
    except SignError as error:
        errors = errors_by_path(data, error)
    stale_in = min(stale_in, pictures.stale_at - owner.hass.loop.time())
    return Draft(
        composition=composition,
        errors=errors,
        entity_ids=frozenset(trace.entity_ids).union(
            *(read.entities for read in trace.reads)
        ),
        stale_in=None if stale_in == math.inf else max(0, stale_in),
        hidden=hidden,
    )
