"""A sign's stored programs, as actions, the editor and the dashboard card use them."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from hashlib import sha256
from typing import Any

from homeassistant.core import callback
from homeassistant.util import dt as dt_util

from ..board.board import Board
from ..board.listeners import Observable
from ..content.schedules import is_due
from ..content.sources import SourceReader
from ..coordinator import SignCoordinator
from ..settings import Options
from ..signlink.errors import FileMissingError, InvalidInputError
from ..signlink.model import KeepCopy, Progress, StoredProgram, WriteReport
from ..signlink.publishing import NoCopyError
from ..signlink.scene import Scene
from ..storage.program_sources import ProgramSources, Source
from .drafts import Draft
from .flash import Flash
from .fonts import FontInstaller
from .names import ProgramNames
from .progress import Transfer

type Response = dict[str, Any]
type _Write = Callable[[KeepCopy, Progress], Awaitable[WriteReport]]


class StoredPrograms(Observable):
    """Tells its listeners when the programs change, or another of ours plays."""

    def __init__(
        self,
        coordinator: SignCoordinator,
        board: Board,
        transfer: Transfer,
        options: Options,
        kept: ProgramSources,
    ) -> None:
        """`kept` is loaded."""
        super().__init__()
        self.flash = Flash(coordinator, board, transfer)
        self.names = ProgramNames(coordinator, board, self.flash, options.program_names)
        self._coordinator = coordinator
        self._board = board
        self._kept = kept
        self._fonts = FontInstaller(coordinator, board, self.flash)
        self._publisher = self.flash.publisher
        self._writing = asyncio.Lock()
        self._told: object = None
        coordinator.config_entry.async_on_unload(
            coordinator.async_add_listener(self._tell_of_changes)
        )

    @callback
    def _tell_of_changes(self) -> None:
        state = self.revision, self.flash.free_space, self.playing
        if state != self._told:
            self._told = state
            self.tell_listeners()

    # What is there

    async def async_read(self) -> None:
        """Ask the controller again."""
        await self.flash.async_read()

    @property
    def revision(self) -> str:
        """Return a word that changes whenever the stored programs do."""
        listed = [(p.number, p.name) for p in self.flash.programs or ()]
        return sha256(repr((self._publisher.label, listed)).encode()).hexdigest()[:16]

    def _ours(self) -> list[tuple[int | None, Source]]:
        """Return our programs that are still on the controller, with their numbers."""
        sources = self._kept.get(self._publisher.label)
        if self.flash.programs is None:
            return [(None, source) for source in sources]
        numbers = {p.name: p.number for p in self.flash.programs if p.ours}
        return [(numbers[s.name], s) for s in sources if s.name in numbers]

    def describe(self) -> Response:
        """List the programs: first those whose source is kept, in playing order."""
        ours = self._ours()
        known = {number for number, _ in ours}
        programs: list[Response] = [
            {
                "number": number,
                "name": source.name,
                "ours": True,
                "source": source.fields,
                "size": source.size,
            }
            for number, source in ours
        ]
        programs += (
            self._described(program) | {"source": None, "size": None}
            for program in self.flash.programs or ()
            if program.number not in known
        )
        return {
            "revision": self.revision,
            "limit": self._publisher.most_programs,
            "free_space": self.flash.free_space,
            "programs": programs,
        }

    def _described(self, program: StoredProgram) -> Response:
        name = program.name if program.ours else self.names.of(program)
        return {"number": program.number, "name": name, "ours": program.ours}

    def scenes(self, name: str) -> tuple[Scene, ...]:
        """Return a program of ours as it was published: a scene for each turn."""
        return next((s.scenes for _, s in self._ours() if s.name == name), ())

    @property
    def playing(self) -> tuple[str, Scene] | None:
        """Return the first of ours that the choice and the schedules let play."""
        told, now = self._coordinator.data.program, dt_util.now()
        chosen = self._board.programs if told is None else (told,)
        for number, source in self._ours():
            due = not source.schedule or is_due(source.schedule, now)
            if number in chosen if chosen else due:
                return source.name, source.scenes[0]
        return None

    async def async_playing_scene(self) -> Scene | None:
        """Return the scene of `playing`, unless it is more than a preview can hold."""
        with suppress(InvalidInputError):
            if playing := self.playing:
                await self._coordinator.sign.plan(playing[1])
                return playing[1]
        return None

    async def async_backups(self) -> list[Response]:
        """List the backups, the newest first."""
        return [
            backup | {"programs": self._kept.programs_in(backup["name"])}
            for backup in await self.flash.backups.async_list()
        ]

    # Trying

    def _draft(self, reader: SourceReader) -> Draft:
        return Draft(self._coordinator.sign, self._board.defaults, reader, self._kept)

    async def _async_draft(
        self, sources: Sequence[object], reader: SourceReader
    ) -> Draft:
        draft = self._draft(reader)
        await draft.async_add_all(sources, self._publisher.most_programs)
        return draft

    async def async_scenes(
        self, source: object, reader: SourceReader
    ) -> tuple[Scene, ...]:
        """Check one program without the controller, and return its scenes."""
        draft = self._draft(reader)
        scenes = (await draft.async_add(source)).scenes
        await self._publisher.check(draft.programs[0])
        return scenes

    async def async_dry_run(
        self, sources: Sequence[object], reader: SourceReader
    ) -> Response:
        """Check and size a set, and say what it would replace. Writes nothing."""
        draft = await self._async_draft(sources, reader)
        async with draft.naming_the_program():
            forecast = await self._publisher.forecast(draft.programs)
        free = forecast.free_space
        return _listed(forecast.report, draft.warnings) | {
            "programs": [{"name": n, "size": s} for n, s in forecast.sizes.items()],
            "size": forecast.size,
            "needed": forecast.needed,
            "free_space": free,
            "fits": free is None or forecast.needed <= free,
            "can_back_up": forecast.can_copy,
            "replaced": list(map(self._described, forecast.displaced)),
        }

    # Writing

    async def async_publish(
        self,
        sources: Sequence[object],
        reader: SourceReader,
        revision: str | None = None,
        *,
        without_backup: bool = False,
    ) -> Response:
        """Make a set the controller's playlist, unless `revision` is out of date."""
        draft = await self._async_draft(sources, reader)

        async def publish(keep_copy: KeepCopy, progress: Progress) -> WriteReport:
            publisher, kept = self._publisher, self._kept
            label = await kept.async_add(draft.sources, draft.pictures, publisher.label)
            keep = None if without_backup else keep_copy
            async with draft.naming_the_program():
                report = await publisher.publish(
                    draft.programs, keep, progress, label=label
                )
            await kept.async_note_sizes(label, publisher.sizes)
            return report

        return await self._async_replace(publish, revision, draft.warnings)

    async def async_restore(
        self, name: str | None = None, *, without_backup: bool = False
    ) -> Response:
        """Write a backup back, or the newest."""
        backup, spares = await self.flash.backups.async_read(name)
        return await self._async_replace(
            lambda keep_copy, progress: self._publisher.restore(
                backup.files,
                None if without_backup else keep_copy,
                progress,
                spares=spares,
            )
        )

    async def async_finish(self) -> Response:
        """Complete an interrupted write over whatever is there, after a copy."""
        sources = self._kept.get(self._publisher.unfinished_label)
        await self.async_read()
        try:
            return await self._async_replace(self._publisher.finish)
        except FileMissingError:
            if not sources:
                raise
        # Another controller has none of the new files, so they are made again.
        reader = SourceReader(self._coordinator.hass)
        return await self.async_publish([source.fields for source in sources], reader)

    async def async_install_fonts(self) -> Response:
        """Store the fonts that the driver offers, after a backup."""
        backup = await self._fonts.async_install()
        return {"backup": backup and str(backup)}

    async def _async_replace(
        self, write: _Write, revision: str | None = None, warnings: Sequence[str] = ()
    ) -> Response:
        async with self._writing:
            if revision is not None:
                await self.async_read()
                if revision != self.revision:
                    raise InvalidInputError(
                        "revision", "the stored programs were changed meanwhile"
                    )
            before = [program["name"] for program in self.describe()["programs"]]
            try:
                report, backup = await self.flash.async_write(write)
            except NoCopyError as error:
                raise NoCopyError(f"{error}; without_backup goes on anyway") from None
            if backup:
                await self._kept.async_note_backup(backup.name, before)
            return _listed(report, warnings) | {
                "backup": backup and str(backup),
                "revision": self.revision,
            }


def _listed(report: WriteReport, warnings: Sequence[str]) -> Response:
    return {
        "written": list(report.written),
        "unchanged": list(report.unchanged),
        "removed": list(report.removed),
        "warnings": [*warnings, *report.warnings],
    }
