"""Changes to CONFIG.LY: the folder that the card starts with, and its fonts."""

import asyncio
from collections.abc import Sequence

from ...model import CardFile, KeepCopy, Progress
from ...publishing import Publisher
from ...publishing.change import Change, Place
from ...publishing.survey import Survey
from ..controllers import CONFIG, Controller
from ..formats.config import Config, FontEntry
from .programs import Programs


class ConfigFile:
    """Writes through the transaction, since a torn file would lose every setting."""

    def __init__(
        self, controller: Controller, programs: Programs, publisher: Publisher
    ) -> None:
        """Share the driver's other parts."""
        self._drive = controller.storage.label
        self._programs = programs
        self._publisher = publisher

    async def start_with(self, number: int) -> None:
        """Have the card start with a folder."""

        async def build(survey: Survey) -> Change:
            return Change(await self._programs.starting_with(number, survey))

        # A change of one number loses nothing, so no copy is kept.
        await self._publisher.write(build, None)

    async def install_fonts(
        self,
        fonts: Sequence[tuple[CardFile, FontEntry]],
        keep_copy: KeepCopy,
        progress: Progress | None = None,
    ) -> list[int]:
        """Store fonts and register them. Return their numbers."""
        numbers: list[int] = []

        async def build(survey: Survey) -> Change:
            place = Place(CONFIG, self._drive)
            config = await asyncio.to_thread(Config, await survey.read(place) or b"")
            numbers.extend(config.add_font(entry) for _, entry in fonts)
            files = {Place(file.name, self._drive): file.data for file, _ in fonts}
            return Change({**files, place: config.encode()}, trusting=True)

        await self._publisher.write(build, keep_copy, progress)
        return numbers
