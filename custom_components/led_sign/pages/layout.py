"""A subentry's data, read into templates and content fields."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.template import is_template_string, result_as_boolean
from homeassistant.helpers.template.render_info import RenderInfo
from homeassistant.util import dt as dt_util
import probatio

from ..content import fields
from ..content.origins import entity_of, is_data
from ..content.salvage import left_out
from ..content.schedules import SCHEDULE, is_due
from ..content.schema import (
    BOX_FIELDS,
    CONTENT_FIELDS,
    CONTENT_NAMES,
    REGION_SCHEMA,
    Fields,
    has_content,
    rows,
    shows_anything,
)
from ..content.states import has_no_value
from ..signlink.errors import InvalidInputError, Reason
from ..signlink.programs import Schedule
from ..signlink.render.markup import plain_text
from ..signlink.scene import Text
from ..signlink.variables import VARIABLE_COUNT
from .template import PageTemplate

PAGE, VARIABLE = "page", "variable"
CONDITION, SECONDS, VALUE = "condition", "seconds", "value"
ENABLED, POSITION, SCHEDULED = "enabled", "position", "schedule"
DEFAULT_SECONDS, LONGEST_SECONDS = 10, 86400

_TEXTS = ("message", "title")
_COMPUTED = ("icon", "color", "image", "bar")
_ABOUT_CONTENT = (*CONTENT_NAMES, "attribute")


class _Computed(str):
    """The template of a field that is not text. Its result is read like the field."""

    __slots__ = ()


def _or_template(read: Callable[[object], object]) -> Callable[[object], object]:
    def validator(value: object) -> object:
        if isinstance(value, str) and is_template_string(value) and not is_data(value):
            return _Computed(value)
        return read(value)

    return validator


_PART_FIELDS = {
    name: _or_template(read) if str(name) in _COMPUTED else read
    for name, read in CONTENT_FIELDS.items()
}
PAGE_SCHEMA = probatio.Schema(
    {
        **_PART_FIELDS,
        probatio.Optional("regions"): rows(probatio.Schema(BOX_FIELDS | _PART_FIELDS)),
        probatio.Optional(CONDITION): fields.or_none(fields.trimmed),
        probatio.Optional(SECONDS, default=DEFAULT_SECONDS): fields.whole_seconds(
            1, LONGEST_SECONDS
        ),
        probatio.Optional(ENABLED, default=True): cv.boolean,
        probatio.Optional(POSITION): int,
        probatio.Optional(SCHEDULED): fields.or_none(SCHEDULE),
    }
)
_VARIABLE_SCHEMA = probatio.Schema(
    {
        probatio.Required(VARIABLE): fields.whole_number(1, VARIABLE_COUNT),
        probatio.Required(VALUE): fields.text,
    },
    extra=probatio.REMOVE_EXTRA,
)


def read_variable(
    hass: HomeAssistant, data: Fields, placeholder: str
) -> tuple[int, PageTemplate]:
    """Return a bound variable's number and template, or refuse them by name."""
    read = fields.validate(_VARIABLE_SCHEMA, data)
    return read[VARIABLE], PageTemplate(hass, VALUE, read[VALUE], placeholder)


def is_enabled(data: Fields) -> bool:
    """Return whether a page's stored data has it switched on."""
    return data.get(ENABLED) is not False


@dataclass(slots=True)
class Trace:
    """What one rendering of a page read, also when it fails halfway."""

    reads: list[RenderInfo] = field(default_factory=list)
    entity_ids: set[str] = field(default_factory=set)
    computed_icons: set[str] = field(default_factory=set)
    warnings: list[str] = field(default_factory=list)


class _Part:
    """The fields of a whole page or of one region, and the templates among them."""

    def __init__(
        self, hass: HomeAssistant, data: Fields, placeholder: str, prefix: str = ""
    ) -> None:
        self.data = data
        self._hass = hass
        self._markup: bool = data.get("markup", False)
        self._placeholder = placeholder
        self._prefix = prefix
        self._texts = {
            name: PageTemplate(
                hass,
                prefix + name,
                data[name],
                placeholder,
                markup=self._markup and name == "message",
            )
            for name in _TEXTS
            if data.get(name)
        }
        self._computed = {
            name: PageTemplate(hass, prefix + name, str(data[name]), placeholder="")
            for name in _COMPUTED
            if isinstance(data.get(name), _Computed)
        }
        self._fixed = {n: v for n, v in data.items() if n not in self._computed}

    def sample(self) -> Fields:
        sample = {**self._fixed, **{n: t.sample for n, t in self._texts.items()}}
        if "bar" in self._computed:
            sample["bar"] = 0.0
        # A camera that is off just now must not keep its page from being saved.
        entity_id = entity_of(self._hass, sample.get("image") or "")
        if has_content(self.data) and (
            not has_content(sample) or (entity_id and self._hass.states.get(entity_id))
        ):
            return _without_picture(sample, "0")
        return sample

    def render(self, trace: Trace) -> Fields:
        texts = {name: t.render(trace.reads) for name, t in self._texts.items()}
        if "message" in texts and not (
            plain_text(Text(texts["message"], markup=self._markup)).strip()
        ):
            return {n: v for n, v in self._fixed.items() if n not in _ABOUT_CONTENT}
        rendered = self._fixed | texts | self._values(trace)
        if entity_id := rendered.get("entity"):
            trace.entity_ids.add(entity_id)
        if (image := rendered.get("image")) and (
            entity_id := entity_of(self._hass, image)
        ):
            trace.entity_ids.add(entity_id)
            if has_no_value(self._hass.states.get(entity_id)):
                return _without_picture(rendered, self._placeholder)
        return rendered

    def _values(self, trace: Trace) -> dict[str, Any]:
        """Return the computed fields. One that comes out wrong costs only itself."""
        values: dict[str, Any] = {}
        for name, template in self._computed.items():
            result = template.render(trace.reads)
            try:
                values |= fields.validate(REGION_SCHEMA, {name: result})
            except InvalidInputError as error:
                trace.warnings.append(self._prefix + left_out(error))
        if "icon" in values:
            trace.computed_icons.add(values["icon"])
        return values


def _without_picture(data: Fields, stand_in: str) -> Fields:
    rest = {**data, "image": None}
    return rest if has_content(rest) else {**rest, "message": stand_in, "markup": False}


class PageLayout:
    """What a page shows, apart from the present states."""

    def __init__(self, hass: HomeAssistant, data: Fields, placeholder: str) -> None:
        """Read a page's data, or refuse it by the name of a field."""
        read = fields.validate(PAGE_SCHEMA, data)
        read.pop(POSITION, None)
        self.seconds: int = read.pop(SECONDS)
        self.enabled: bool = read.pop(ENABLED)
        self.schedule = _schedule(read.pop(SCHEDULED, None))
        self._condition = None
        if condition := read.pop(CONDITION, None):
            self._condition = PageTemplate(hass, CONDITION, condition, placeholder="")
        inherited = {"markup": read.get("markup", False)}
        self._regions = [
            _Part(hass, inherited | region, placeholder, f"regions.{number}.")
            for number, region in enumerate(read.pop("regions", ()), 1)
        ]
        self._whole = _Part(hass, read, placeholder)
        parts = [part.data for part in (self._whole, *self._regions)]
        self.has_words = any(has_content({**part, "image": None}) for part in parts)
        """Whether it has anything to show without its pictures."""
        if not any(map(has_content, parts)):
            raise InvalidInputError(
                "message",
                Reason.of(
                    "empty_page", "give the page text, an entity, a picture or a clock"
                ),
            )

    def sample(self) -> Fields:
        """Return content fields like the page's, to check that it fits."""
        return self._content(_Part.sample)

    def hidden_by(self, trace: Trace) -> str | None:
        """Return the name of the field that hides the page now, if one does."""
        if not self.enabled:
            return ENABLED
        if self.schedule and not is_due(self.schedule, dt_util.now()):
            return SCHEDULED
        condition = self._condition
        if condition and not result_as_boolean(condition.render(trace.reads)):
            return CONDITION
        return None

    def render(self, trace: Trace) -> Fields | None:
        """Return the content fields as they are now, or None if they are empty."""
        content = self._content(lambda part: part.render(trace))
        return content if shows_anything(content) else None

    def _content(self, of: Callable[[_Part], Fields]) -> dict[str, Any]:
        return {**of(self._whole), "regions": [of(part) for part in self._regions]}


def _schedule(data: Fields | None) -> Schedule | None:
    try:
        return Schedule(**data) if data else None
    except InvalidInputError as error:
        raise InvalidInputError(f"{SCHEDULED}.{error.field}", error.reason) from error
