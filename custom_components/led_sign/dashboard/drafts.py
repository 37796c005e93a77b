"""A message as the card composes it, and a live one turned back into that."""

from typing import Any

import probatio

from ..board.model import Message, Priority
from ..content import fields
from ..content.compose import async_compose
from ..content.schema import SCENE_SCHEMA, picked
from ..content.sources import SourceReader
from ..runtime import LedSign
from ..signlink.colors import NAMED_COLORS
from ..signlink.scene import Scene, Text
from ..storage.favorites import Draft

_LOOK = ("message", "icon", "color", "effect")
_NAME = probatio.All(str, probatio.Length(max=255))
_TERMS = probatio.Schema(
    {
        probatio.Optional("priority"): fields.one_of(Priority),
        probatio.Optional("duration"): fields.duration,
        probatio.Optional("until"): fields.end_time,
    },
    extra=probatio.REMOVE_EXTRA,
)
DRAFT_FIELDS: dict[Any, Any] = {
    probatio.Optional("message"): str,
    **{probatio.Optional(name): _NAME for name in (*_LOOK[1:], "priority")},
    probatio.Exclusive("duration", "end"): probatio.Any(int, float),
    probatio.Exclusive("until", "end"): _NAME,
}


def draft_in(request: dict[str, Any]) -> Draft:
    """Return the fields of a request that make the message."""
    return {"message": ""} | picked(request, *_LOOK, "priority", "duration", "until")


async def async_scene_of(led: LedSign, draft: Draft, kept: Draft) -> Scene:
    """Return the scene that `show` would make of a draft and a kept style."""
    priority = fields.validate(_TERMS, draft).get("priority", Priority.NORMAL)
    composed = await async_compose(
        fields.validate(SCENE_SCHEMA, kept | picked(draft, *_LOOK)),
        led.sign,
        SourceReader(led.coordinator.hass),
        urgent=priority >= Priority.HIGH,
        defaults=led.board.defaults,
    )
    return composed.scene


def editable(message: Message) -> Draft | None:
    """Return a live message as a draft, if it is words alone and not critical."""
    if not (text := _text_of(message)):
        return None
    effect = message.scene.regions[0].motion.effect
    draft = {
        "message": text.text,
        "icon": text.icon,
        "color": next(
            (n for n, rgb in NAMED_COLORS.items() if rgb == text.color), None
        ),
        "effect": effect.value if effect else "auto",
        "priority": message.priority.name.lower(),
    }
    return {name: value for name, value in draft.items() if value is not None}


def kept_style(led: LedSign, key: str | None) -> Draft:
    """Return what an edit keeps of a message: all that the card has no control for."""
    message = next((m for m in led.board.messages if m.key == key), None)
    if not message or not (text := _text_of(message)):
        return {}
    names = ("title", "markup", "align", "valign", "size", "font")
    return {
        **{name: getattr(text, name) for name in names},
        "color": list(text.color),
        "speed": message.scene.regions[0].motion.speed,
    }


def _text_of(message: Message) -> Text | None:
    regions = message.scene.regions
    if len(regions) != 1 or regions[0].box or message.priority is Priority.CRITICAL:
        return None
    return content if isinstance(content := regions[0].content, Text) else None
