"""The programs in the card's flash: listing them, and replacing them."""

import asyncio
from collections.abc import Sequence

from ...model import CardFile, KeepCopy, Panel, Progress, StoredProgram, WriteReport
from ...programs import Program
from ...render import Renderer
from ..content.programs import compile_programs
from .disk import check_drive, no_progress
from .monitor import Monitor
from .publisher import Publisher
from .screen import Screen


class Programs:
    """Compiles programs for this card, and hands their files to the publisher."""

    def __init__(
        self,
        monitor: Monitor,
        screen: Screen,
        publisher: Publisher,
        panel: Panel,
        renderer: Renderer,
    ) -> None:
        """Take the parts that read the playlist, start it and write it."""
        self._monitor = monitor
        self._screen = screen
        self._publisher = publisher
        self._panel = panel
        self._renderer = renderer

    async def stored(self) -> list[StoredProgram] | None:
        """List the playlist, if the card hands it over."""
        if not (playbill := await self._monitor.playbill()):
            return None
        titles = self._publisher.titles
        return [
            StoredProgram(number, titles.get(name.lower(), name) or None)
            for number, name in enumerate(playbill.programs, 1)
        ]

    async def publish(
        self,
        programs: Sequence[Program],
        keep_copy: KeepCopy,
        progress: Progress | None,
    ) -> WriteReport:
        """Make these programs the card's playlist."""
        compiled = await asyncio.to_thread(
            compile_programs, programs, self._panel, self._renderer
        )
        present = await self._monitor.playbill()
        files = compiled.turned(present.rotation if present else 0)
        return await self._write(files, compiled.titles, keep_copy, progress)

    async def restore(
        self, files: Sequence[CardFile], keep_copy: KeepCopy, progress: Progress | None
    ) -> WriteReport:
        """Write saved files back."""
        for file in files:
            check_drive(file.drive)
        return await self._write(files, None, keep_copy, progress)

    async def _write(
        self,
        files: Sequence[CardFile],
        titles: dict[str, str] | None,
        keep_copy: KeepCopy,
        progress: Progress | None,
    ) -> WriteReport:
        report = await self._publisher.write(
            files, titles, keep_copy, progress or no_progress
        )
        if not (report.written or report.removed):
            await self._screen.play((), save=False)
        return report
