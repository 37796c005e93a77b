"""Step 2: copies that hold all that their playlists need."""

import asyncio
from collections.abc import Iterable, Mapping, Sequence

from ..errors import InvalidInputError
from ..model import CardFile
from .card import Card
from .change import Place
from .survey import Survey

_MOST_NAMED = 5

type Spares = Iterable[Sequence[CardFile]]
"""The files of other backups, the likeliest first. Iterating may block."""


async def whole_copy(
    card: Card, places: Iterable[Place], survey: Survey
) -> list[CardFile]:
    """Return those of the files that exist, and all that belongs with them."""
    copies, queue = [], list(dict.fromkeys(places))
    seen = set(queue)
    for place in queue:
        related = card.companions(place)
        if (data := await survey.read(place)) is not None:
            entry = await survey.entry(place)
            copies.append(CardFile((entry or place).name, data, place.drive))
            related += await needs_of(card, {place: data})
        queue += [other for other in dict.fromkeys(related) if other not in seen]
        seen.update(related)
    return copies


async def completed(
    card: Card, files: Mapping[Place, bytes], spares: Spares, survey: Survey
) -> dict[Place, bytes]:
    """Add what the playlists need and the card lacks, or refuse."""
    needed = await needs_of(card, files)
    whole = {*files, *needed}

    def belongs(place: Place, data: bytes) -> bool:
        # A playlist keeps its name from set to set, so its contents must tell.
        return not card.rank(place) or set() < set(card.needs(place, data)) <= whole

    def search(missing: set[Place]) -> dict[Place, bytes]:
        found: dict[Place, bytes] = {}
        for spare in spares:
            for file in spare:
                place = Place(file.name, file.drive)
                if place in missing and belongs(place, file.data):
                    found.setdefault(place, file.data)
            if len(found) == len(missing):
                break
        return found

    missing = []
    for place in (place for place in needed if place not in files):
        held = await survey.peek(place) if card.rank(place) else b""
        if not await survey.may_have(place) or not belongs(place, held or b""):
            missing.append(place)
    found = await asyncio.to_thread(search, set(missing)) if missing else {}
    if lost := [place.name for place in missing if place not in found]:
        more = " and more" if len(lost) > _MOST_NAMED else ""
        raise InvalidInputError(
            "backup",
            f"its playlist needs {', '.join(lost[:_MOST_NAMED])}{more}, which is "
            "neither in it, on the controller nor in another backup",
        )
    return {**found, **files}


async def needs_of(card: Card, files: Mapping[Place, bytes]) -> list[Place]:
    """Return what the playlists among some files need."""
    playlists = [file for file in files.items() if card.rank(file[0])]

    def read() -> list[Place]:
        return list(dict.fromkeys(n for file in playlists for n in card.needs(*file)))

    return await asyncio.to_thread(read) if playlists else []
