"""A subentry's data, read into templates and content fields."""

from collections.abc import Callable
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.helpers.template import result_as_boolean
from homeassistant.helpers.template.render_info import RenderInfo
import probatio

from ..content import fields
from ..content.scenes import SCENE_FIELDS, Fields, has_content
from ..signlink.errors import InvalidInputError
from ..signlink.render.markup import plain_text
from ..signlink.scene import Text
from ..signlink.variables import VARIABLE_COUNT
from .pictures import picture_entity
from .template import PageTemplate, has_no_value

PAGE, VARIABLE = "page", "variable"
CONDITION, SECONDS, VALUE = "condition", "seconds", "value"
DEFAULT_SECONDS, LONGEST_SECONDS = 10, 86400

_CONTENT = ("message", "title", "icon", "image", "clock")
_PAGE_SCHEMA = probatio.Schema(
    {
        **SCENE_FIELDS,
        probatio.Optional(CONDITION, default=""): fields.trimmed,
        probatio.Optional(SECONDS, default=DEFAULT_SECONDS): fields.whole_seconds(
            1, LONGEST_SECONDS
        ),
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


class _Part:
    """The fields of a whole page or of one region, and the templates among them."""

    def __init__(
        self, hass: HomeAssistant, data: Fields, placeholder: str, prefix: str = ""
    ) -> None:
        self.data = data
        self._hass = hass
        self._markup: bool = data.get("markup", False)
        self._placeholder = placeholder
        self._templates = {
            name: PageTemplate(
                hass,
                prefix + name,
                data[name],
                placeholder,
                markup=self._markup and name == "message",
            )
            for name in ("message", "title")
            if data.get(name)
        }
        self.entity_id = picture_entity(data.get("image") or "")

    def sample(self) -> Fields:
        sample = {**self.data, **{n: t.sample for n, t in self._templates.items()}}
        # A camera that is off just now must not keep its page from being saved.
        if self.entity_id and self._hass.states.get(self.entity_id):
            return _without_picture(sample, "0")
        return sample

    def render(self, reads: list[RenderInfo]) -> Fields:
        texts = {name: t.render(reads) for name, t in self._templates.items()}
        if "message" in texts and not (
            plain_text(Text(texts["message"], markup=self._markup)).strip()
        ):
            return {n: value for n, value in self.data.items() if n not in _CONTENT}
        rendered = {**self.data, **texts}
        if self.entity_id and has_no_value(self._hass.states.get(self.entity_id)):
            return _without_picture(rendered, self._placeholder)
        return rendered


def _without_picture(data: Fields, stand_in: str) -> Fields:
    rest = {**data, "image": None}
    return rest if has_content(rest) else {**rest, "message": stand_in, "markup": False}


class PageLayout:
    """What a page shows, apart from the present states."""

    def __init__(self, hass: HomeAssistant, data: Fields, placeholder: str) -> None:
        """Read a page's data, or refuse it by the name of a field."""
        read = fields.validate(_PAGE_SCHEMA, data)
        self.seconds: int = read.pop(SECONDS)
        condition = read.pop(CONDITION) or "true"
        self._condition = PageTemplate(hass, CONDITION, condition, placeholder="")
        inherited = {"markup": read.get("markup", False)}
        self._regions = [
            _Part(hass, inherited | region, placeholder, f"regions.{number}.")
            for number, region in enumerate(read.pop("regions", ()), 1)
        ]
        self._whole = _Part(hass, read, placeholder)
        parts = (self._whole, *self._regions)
        if not any(has_content(part.data) for part in parts):
            raise InvalidInputError(
                "message", "give the page text, an icon, a picture or a clock"
            )
        self.entity_ids = {part.entity_id for part in parts if part.entity_id}
        """The cameras and images that it shows."""

    def sample(self) -> Fields:
        """Return content fields like the page's, to check that it fits."""
        return self._content(_Part.sample)

    def render(self, reads: list[RenderInfo]) -> Fields | None:
        """Return the content fields as they are now, or None for a hidden page."""
        if not result_as_boolean(self._condition.render(reads)):
            return None
        content = self._content(lambda part: part.render(reads))
        return (
            content if any(map(has_content, (content, *content["regions"]))) else None
        )

    def _content(self, of: Callable[[_Part], Fields]) -> dict[str, Any]:
        return {**of(self._whole), "regions": [of(part) for part in self._regions]}
