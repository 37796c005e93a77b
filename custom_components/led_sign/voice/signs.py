"""Finds the signs that someone means, among those exposed to their assistant."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
import re

from homeassistant.components.homeassistant.exposed_entities import async_should_expose
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)

from ..const import DOMAIN
from ..runtime import LedSignConfigEntry

_FILLERS = frozenset({"the", "my", "our", "led", "sign", "signs"})
_EVERY_SIGN = ("all", "every")


class NoMatchError(Exception):
    """The words name no sign, or several."""

    def __init__(self, answer: str, **placeholders: str) -> None:
        """Keep the key of the spoken answer, and what goes into it."""
        super().__init__(answer)
        self.answer = answer
        self.placeholders = placeholders


@dataclass(frozen=True, slots=True)
class ExposedSign:
    """A sign, as an assistant knows it."""

    entry: LedSignConfigEntry
    device_id: str
    name: str
    aliases: Sequence[str]
    areas: Sequence[ar.AreaEntry]

    def is_called(self, words: str) -> bool:
        """Return whether these words are one of its names."""
        return _among(words, (self.name, *self.aliases))

    def is_in(self, words: str) -> bool:
        """Return whether these words name its area."""
        return any(_among(words, (a.id, a.name, *a.aliases)) for a in self.areas)


def _gist(words: str) -> str:
    """Return a name without its case, spacing, punctuation and filler words."""
    found = re.findall(r"[^\W_]+", words.casefold())
    return "".join(word for word in found if word not in _FILLERS)


def _among(words: str, names: Iterable[str]) -> bool:
    return _gist(words) in map(_gist, names)


@callback
def async_exposed_signs(
    hass: HomeAssistant, assistant: str | None
) -> list[ExposedSign]:
    """Return the signs that have at least one entity exposed to an assistant."""
    registry, areas = er.async_get(hass), ar.async_get(hass)
    signs = []
    for entry in hass.config_entries.async_entries(DOMAIN, include_disabled=False):
        entities = [
            entity
            for entity in er.async_entries_for_config_entry(registry, entry.entry_id)
            if not entity.disabled
            and (
                not assistant or async_should_expose(hass, assistant, entity.entity_id)
            )
        ]
        devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
        if not entities or not devices:
            continue
        device = devices[0]
        area_ids = {device.area_id, *(entity.area_id for entity in entities)}
        signs.append(
            ExposedSign(
                entry,
                device.id,
                device.name_by_user or entry.title,
                [n for e in entities for n in er.async_get_entity_aliases(hass, e)],
                [area for area in areas.async_list_areas() if area.id in area_ids],
            )
        )
    return sorted(signs, key=lambda sign: sign.name)


def named(signs: Sequence[ExposedSign], name: str) -> list[ExposedSign]:
    """Return the signs with a name, or else those in the area with that name."""
    called = [sign for sign in signs if sign.is_called(name)]
    return called or [sign for sign in signs if sign.is_in(name)]


def choose(
    signs: Sequence[ExposedSign], name: str, area: str, nearby_area_id: str
) -> Sequence[ExposedSign]:
    """Return the one sign that is meant, or all of them when that is asked for."""
    if not signs:
        raise NoMatchError("no_sign")
    if area and not (signs := [sign for sign in signs if sign.is_in(area)]):
        raise NoMatchError("unknown_area", area=area)
    if _gist(name):
        if matches := named(signs, name):
            signs = matches
        elif _among(name, _EVERY_SIGN):
            return signs
        else:
            raise NoMatchError("unknown_name", name=name, signs=_listed(signs))
    nearby = [s for s in signs if any(a.id == nearby_area_id for a in s.areas)]
    if len(signs := nearby or signs) > 1:
        raise NoMatchError("ambiguous", signs=_listed(signs))
    return signs


def _listed(signs: Sequence[ExposedSign]) -> str:
    return ", ".join(sign.name for sign in signs)
