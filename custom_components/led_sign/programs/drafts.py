"""From programs as people give them to programs for the driver, and their source."""

from collections.abc import AsyncIterator, Mapping, Sequence
from contextlib import asynccontextmanager
from typing import Any, override

from ..content import fields
from ..content.cells import Job
from ..content.defaults import Defaults
from ..content.origins import is_data, public_name
from ..content.sources import SourceReader
from ..errors import FetchError, NotAllowedError
from ..signlink.errors import InvalidInputError, Reason, check_range
from ..signlink.programs import Countdown, Item, Program, Quantity, Reading, Variable
from ..signlink.publishing import publisher_of
from ..signlink.scene import Box, Region, Text
from ..signlink.sign import Sign
from ..storage.program_sources import ProgramSources, Source
from .fields import PROGRAM, async_program, inside

_WORDS = ("name", "message", "title")
_LARGEST_NUMBER = 2**53
_DEEPEST = 10
_UNITS = {Quantity.CELSIUS: "°C", Quantity.FAHRENHEIT: "°F", Quantity.HUMIDITY: "%"}


class _KeepingReader(SourceReader):
    """Notes each picture, and takes one whose origin is gone from the kept ones."""

    def __init__(self, reader: SourceReader, kept: ProgramSources) -> None:
        super().__init__(reader.hass, reader.context)
        self.pictures: dict[str, bytes] = {}
        self.warnings: list[str] = []
        self._reader = reader
        self._kept = kept

    @override
    async def async_read(self, origin: str) -> bytes:
        try:
            data = await self._reader.async_read(origin)
        except NotAllowedError:
            raise
        except FetchError, InvalidInputError:
            if (kept := await self._kept.async_picture(origin)) is None:
                raise
            data = kept
            self.warnings.append(
                f"{public_name(origin)} cannot be read, so its kept copy is used"
            )
        if not is_data(origin):
            self.pictures[origin] = data
        return data


class Draft:
    """Programs that are read, and not yet on the controller."""

    def __init__(
        self, sign: Sign, defaults: Defaults, reader: SourceReader, kept: ProgramSources
    ) -> None:
        """Start with none."""
        self.programs: list[Program] = []
        self.sources: list[Source] = []
        self._defaults = defaults
        self._reader = _KeepingReader(reader, kept)
        self._job = Job(
            sign=sign, reader=self._reader, placeholder=defaults.placeholder
        )

    @property
    def pictures(self) -> Mapping[str, bytes]:
        """Return the pictures as they were read, by their origins."""
        return self._reader.pictures

    @property
    def warnings(self) -> list[str]:
        """Return what came out otherwise than it was asked for."""
        return list(dict.fromkeys([*self._reader.warnings, *self._job.warnings]))

    async def async_add(self, given: object) -> Source:
        """Read one program."""
        if not isinstance(plain := _as_json(given), dict):
            raise InvalidInputError("", "a program has a name and content")
        data = fields.validate(PROGRAM, plain)
        program = await async_program(data, self._job, self._defaults.style)
        regions = tuple(
            tuple(self._pictured(item, region.box) for item in region.items)
            for region in program.regions
        )
        self.programs.append(program)
        self.sources.append(Source(program.name, plain, regions, program.schedule))
        return self.sources[-1]

    async def async_add_all(self, given: Sequence[object], most: int) -> None:
        """Read a whole set. An error names its program, counted from 1."""
        check_range("programs", len(given), 1, most)
        for number, program in enumerate(given, 1):
            with inside(f"programs.{number}"):
                await self.async_add(program)
        names = [program.name.casefold() for program in self.programs]
        if len(set(names)) < len(names):
            raise InvalidInputError(
                "programs",
                Reason.of("same_program_name", "two programs have the same name"),
            )

    @asynccontextmanager
    async def naming_the_program(self) -> AsyncIterator[None]:
        """Have the driver's refusal of a set say which program it is about."""
        try:
            yield
        except InvalidInputError:
            for number, program in enumerate(self.programs, 1):
                with inside(f"programs.{number}"):
                    await publisher_of(self._job.sign).check(program)
            raise

    def _pictured(self, item: Item, box: Box | None) -> Region:
        """Return an item for a preview, where the controller's own values are blank."""
        content = item.content
        if isinstance(content, Reading | Variable | Countdown):
            caption = "" if isinstance(content, Variable) else content.caption
            unit = _UNITS[content.quantity] if isinstance(content, Reading) else ""
            words = f"{caption.strip()} --{unit}".strip()
            content = Text(words, color=content.color, size=content.size)
        whole = Box.of(self._job.sign.panel)
        return Region(content, None if box == whole else box, item.motion)


def _as_json(value: object, name: object = None, depth: int = 0) -> Any:  # noqa: ANN401 - JSON
    """Return what YAML or a template gave as JSON values that mean the same."""
    if value is None or depth > _DEEPEST:
        return None
    if name not in _WORDS:
        if isinstance(value, Mapping):
            return {fields.text(k): _as_json(v, k, depth + 1) for k, v in value.items()}
        if isinstance(value, list | tuple):
            return [_as_json(each, None, depth + 1) for each in value]
        if isinstance(value, int | float) and abs(value) < _LARGEST_NUMBER:
            return value
    return fields.text(value)
