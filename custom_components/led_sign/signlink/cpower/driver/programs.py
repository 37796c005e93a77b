"""The programs in the card's flash: their names, and the changes that replace them."""

import asyncio
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

from ...errors import FormatError
from ...memory import Memory
from ...model import Panel, StoredProgram
from ...programs import Program
from ...publishing.change import Change, History, Place, digest
from ...publishing.survey import Survey
from ...render import Renderer
from ..content.programs import Compiled, compile_programs
from ..content.ways import Ways
from ..formats.playbill import PLAYBILL, Playbill
from ..formats.schedules import RUNNING_PLAN, TIME_LIMITS

PUBLISHED = "cpower.v1.published"
"""The names of our programs, by their files."""
PLAYLISTS = tuple(map(Place, (TIME_LIMITS, RUNNING_PLAN, PLAYBILL)))
"""In the order of writing."""

_EVER_PUBLISHED = "cpower.v1.ever_published"
_MOST_REMEMBERED = 600


def read_playbill(data: bytes | None) -> Playbill | None:
    """Return the playlist in a file, if it is one."""
    with suppress(FormatError):
        return Playbill.decode(data or b"")
    return None


def _mark(files: Mapping[Place, bytes]) -> str:
    return digest(b"".join(files.get(place, b"") for place in PLAYLISTS))


def _stale_schedules(files: Mapping[Place, bytes]) -> list[Place]:
    """Schedules go by position, so those of another playlist would mislead."""
    return [place for place in PLAYLISTS if place not in files]


class Programs:
    """Knows which programs are ours."""

    def __init__(
        self, panel: Panel, renderer: Renderer, memory: Memory, ways: Callable[[], Ways]
    ) -> None:
        """Compile for this panel, in the ways that its card is known to have."""
        self._ways = ways
        self._panel = panel
        self._renderer = renderer
        self._memory = memory

    @property
    def _titles(self) -> dict[str, str]:
        return self._memory.get(PUBLISHED) or {}

    def listed(self, playbill: Playbill) -> list[StoredProgram]:
        """Return a playlist's programs. Those of others go by their files' names."""
        return [
            StoredProgram(number, title or file or None, ours=title is not None)
            for number, file in enumerate(playbill.programs, 1)
            for title in [self._titles.get(file.lower())]
        ]

    def compiled(self, programs: Sequence[Program]) -> Compiled:
        """Return the programs' files. Blocks."""
        return compile_programs(programs, self._panel, self._renderer, self._ways())

    async def publishing(self, programs: Sequence[Program], survey: Survey) -> Change:
        """Return the change that replaces the playlist, and our earlier programs."""
        compiled = await asyncio.to_thread(self.compiled, programs)
        titles, displaced = compiled.titles, []
        if present := read_playbill(await survey.peek(Place(PLAYBILL))):
            old = zip(present.programs, self.listed(present), strict=True)
            displaced = [program for file, program in old if file.lower() not in titles]
        turned = compiled.turned(present.rotation if present else 0)
        files = {Place(file.name): file.data for file in turned}
        retired = [Place(file) for file in self._titles if file not in titles]
        return Change(
            files,
            _stale_schedules(files) + retired,
            {PUBLISHED: titles},
            start=True,
            history=[History(_EVER_PUBLISHED, titles, _MOST_REMEMBERED)],
            mark=_mark(files),
            sizes={title: len(files[Place(file)]) for file, title in titles.items()},
            displaced=displaced,
        )

    def restoring(self, files: Mapping[Place, bytes]) -> Change:
        """Return the change that writes files back, and gives ours their names."""
        known = self._memory.get(_EVER_PUBLISHED) or {}
        playbill = read_playbill(files.get(Place(PLAYBILL)))
        names = [*(p.name for p in files), *(playbill.programs if playbill else ())]
        titles = self._titles | {
            n: known[n] for n in map(str.lower, names) if n in known
        }
        replaces_set = Place(PLAYBILL) in files
        return Change(
            files,
            _stale_schedules(files) if replaces_set else (),
            {PUBLISHED: titles or None},
            start=True,
            mark=_mark(files) if replaces_set else None,
        )
