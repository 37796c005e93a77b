"""Step 1: what a change means for the files that a card holds."""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from ..errors import NoSpaceError, UnsupportedError
from ..model import StoredProgram, WriteReport
from .card import Card
from .change import Change, Place
from .survey import Survey

_SECTOR = 512


def space_for(size: int) -> int:
    """Return the least that a file takes up."""
    return -(-size // _SECTOR) * _SECTOR


@dataclass(frozen=True, kw_only=True, slots=True)
class Forecast:
    """What a publish would do."""

    report: WriteReport
    sizes: Mapping[str, int]
    """The bytes of each program, by its name."""
    size: int
    """The bytes of the whole set, with its playlists."""
    needed: int
    """The free bytes that writing it takes."""
    free_space: int | None
    can_copy: bool
    displaced: tuple[StoredProgram, ...]


@dataclass(slots=True)
class Plan:
    """A change's files, by what happens to them."""

    staged: list[Place] = field(default_factory=list)
    """Content under new names, which harms nothing that plays."""
    committed: list[Place] = field(default_factory=list)
    """Content that overwrites, and then the playlists in their order."""
    unchanged: list[Place] = field(default_factory=list)
    removed: list[Place] = field(default_factory=list)
    emptied: list[Place] = field(default_factory=list)
    """Folders, which go after their files."""
    new_folders: list[Place] = field(default_factory=list)
    space: Counter[str | None] = field(default_factory=Counter)
    """The bytes needed on each drive. Old files stay until the new ones are there."""

    @property
    def touched(self) -> list[Place]:
        """Return the files that are written or removed."""
        return [*self.staged, *self.committed, *self.removed]

    def report(self) -> WriteReport:
        """Return the names of the files."""
        groups = self.staged + self.committed, self.unchanged, self.removed
        written, unchanged, removed = (tuple(p.name for p in g) for g in groups)
        return WriteReport(written, unchanged, removed)


async def make_plan(card: Card, change: Change, survey: Survey) -> Plan:
    """Compare a change with the card."""
    plan = Plan()
    for place in sorted(change.files, key=card.rank):
        data = change.files[place]
        if await survey.holds(place, data, trusting=change.trusting):
            plan.unchanged.append(place)
            continue
        in_use = card.rank(place) or await survey.may_have(place)
        (plan.committed if in_use else plan.staged).append(place)
        old = await survey.entry(place)
        growth = space_for(len(data)) - space_for(old.size if old else 0)
        plan.space[place.drive] += max(growth, 0)
        folder = place.folder
        if folder and folder not in plan.new_folders and not await survey.entry(folder):
            plan.new_folders.append(folder)
            plan.space[place.drive] += _SECTOR
    for place in change.remove:
        if entry := await survey.entry(place):
            listed = Place(entry.name, place.drive)
            (plan.emptied if entry.is_folder else plan.removed).append(listed)
        elif await survey.may_have(place):
            plan.removed.append(place)
    return plan


async def free_space(card: Card, drive: str | None) -> int | None:
    """Return the free bytes, if the card tells."""
    with suppress(UnsupportedError):
        return await card.free_space(drive)
    return None


async def check_space(card: Card, plan: Plan) -> None:
    """Refuse a plan that is known not to fit."""
    for drive, needed in (+plan.space).items():
        if (free := await free_space(card, drive)) is not None and free < needed:
            raise NoSpaceError(
                f"the files need {needed} bytes, and {drive or 'the controller'} "
                f"has {free} free"
            )
