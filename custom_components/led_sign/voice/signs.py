"""Finds the signs that someone means, among those exposed to their assistant."""

from collections.abc import Sequence
from dataclasses import dataclass

from homeassistant.components.homeassistant.exposed_entities import async_should_expose
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import (
    area_registry as ar,
    device_registry as dr,
    entity_registry as er,
)

from ..const import DOMAIN
from ..runtime import LedSignConfigEntry
from .vocabulary import Vocabulary


class NoMatchError(Exception):
    """The words name no sign, or several."""

    def __init__(self, answer: str, signs: Sequence[ExposedSign] = ()) -> None:
        """Keep the key of the spoken answer, and the signs that there are."""
        super().__init__(answer)
        self.answer = answer
        self.signs = signs


@dataclass(frozen=True, slots=True)
class ExposedSign:
    """A sign, as an assistant knows it."""

    entry: LedSignConfigEntry
    device_id: str
    name: str
    aliases: Sequence[str]
    areas: Sequence[ar.AreaEntry]

    @property
    def names(self) -> list[str]:
        """Return all that it is called."""
        return [self.name, *self.aliases]

    @property
    def places(self) -> list[str]:
        """Return all that its areas are called."""
        return [name for a in self.areas for name in (a.id, a.name, *a.aliases)]


@dataclass(frozen=True, kw_only=True, slots=True)
class Wish:
    """What someone said about the sign that they mean."""

    vocabulary: Vocabulary
    name: str = ""
    noun: str = ""
    area: str = ""
    nearby_area_id: str = ""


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


def named(signs: Sequence[ExposedSign], wish: Wish) -> list[ExposedSign]:
    """Return the signs whose name fits best, or else those in an area of that name."""
    letters, gist = wish.vocabulary.letters, wish.vocabulary.gist
    name, noun, heard = letters(wish.name), letters(wish.noun), gist(wish.name)
    stems = {heard.removesuffix(link) for link in wish.vocabulary.links}
    # The noun may be all that tells "Hall sign" from "Hall display".
    for wanted, reduce, of_area in (
        ({name + noun, noun + name}, letters, False),
        ({name}, letters, False),
        ({heard}, gist, False),
        ({heard}, gist, True),
        (stems, gist, False),
        (stems, gist, True),
    ):
        if found := [
            sign
            for sign in signs
            if (wanted - {""}) & {*map(reduce, sign.places if of_area else sign.names)}
        ]:
            return found
    return []


def choose(signs: Sequence[ExposedSign], wish: Wish) -> Sequence[ExposedSign]:
    """Return the one sign that is meant, or all of them when that is asked for."""
    words = wish.vocabulary
    if not signs:
        raise NoMatchError("no_sign")
    if area := words.letters(wish.area):
        signs = [sign for sign in signs if area in map(words.letters, sign.places)]
        if not signs:
            raise NoMatchError("unknown_area")
    if words.gist(wish.name):
        if matches := named(signs, wish):
            signs = matches
        elif words.gist(wish.name) in words.every:
            return signs
        else:
            raise NoMatchError("unknown_name", signs)
    nearby = [s for s in signs if any(a.id == wish.nearby_area_id for a in s.areas)]
    # A sign that is called just "Display" is the one that "the display" names.
    signs = named(nearby or signs, wish) or nearby or signs
    if len(signs) > 1:
        raise NoMatchError("ambiguous", signs)
    return signs
