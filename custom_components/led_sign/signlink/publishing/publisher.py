"""A card's writes, one at a time, as callers ask for them."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Protocol, cast

from ..errors import FormatError, InvalidInputError, RefusedError
from ..memory import Memory
from ..model import CardFile, KeepCopy, Progress, WriteReport
from ..programs import Program
from ..sign import Sign
from .card import Card
from .change import Change, History, Place
from .copies import Spares, completed, whole_copy
from .errors import ClosedError, NoCopyError
from .plan import Forecast, free_space, make_plan
from .survey import Survey
from .transaction import Transaction

CLOSING_PATIENCE = 5.0
_LABEL, _LABELS = "published_label", "ever_published_labels"
_MOST_LABELS = 50

type Build = Callable[[Survey], Awaitable[Change]]


class Publisher:
    """Every write that takes a `keep_copy` makes no copy when that is None."""

    def __init__(self, card: Card, memory: Memory) -> None:
        """Send nothing yet."""
        self.most_programs = card.most_programs
        self.is_screen_needed: Callable[[], bool] = lambda: False
        """While it holds, a restart that would wipe the screen is left to `recover`."""
        self.on_end: Callable[[], None] = lambda: None
        """Called after each write or repair, also one whose caller has left."""
        self.released_copy: Callable[[], Sequence[CardFile]] = tuple
        """Returns the last copy that release 0.1 saved of this card. May block."""
        self.sizes: Mapping[str, int] = {}
        """The bytes of each program of the latest publish, by its name."""
        self._card = card
        self._memory = memory
        self._transaction = Transaction(card, memory, lambda: self.is_screen_needed())  # noqa: PLW0108 - the host replaces it
        self._lock = asyncio.Lock()
        self._tasks: set[asyncio.Task[object]] = set()

    @property
    def label(self) -> str | None:
        """Return the label of the published set, which follows restores."""
        label: str | None = self._memory.get(_LABEL)
        return label

    @property
    def starts(self) -> int:
        """Count the times that the card's own playlist was started."""
        return self._transaction.starts

    @property
    def warnings(self) -> Sequence[str]:
        """Return what the latest start found, also that of a repair."""
        return self._transaction.warnings

    @property
    def writes(self) -> int:
        """Count the times that the card's files, or their names, may have changed."""
        return self._transaction.writes

    @property
    def has_journal(self) -> bool:
        """Return whether a write is under way, or was interrupted."""
        return self._transaction.stored is not None

    @property
    def unfinished_label(self) -> str | None:
        """Return the label of the set that an open journal publishes."""
        notes = (self._transaction.stored or {}).get("notes") or {}
        return notes.get(_LABEL)

    @property
    def needs_repair(self) -> bool:
        """Return whether `recover` has work that it can do now."""
        transaction = self._transaction
        if self._tasks or not (stored := transaction.stored):
            return False
        only_starts = stored.get("start") and not stored.get("write")
        return not (only_starts and transaction.must_wait)

    async def publish(
        self,
        programs: Sequence[Program],
        keep_copy: KeepCopy | None,
        progress: Progress | None = None,
        *,
        label: str | None = None,
    ) -> WriteReport:
        """Make programs the card's own playlist, under the host's `label`."""

        async def build(survey: Survey) -> Change:
            change = await self._card.publishing(programs, survey)
            self.sizes = change.sizes
            known = History(_LABELS, {str(change.mark): label}, _MOST_LABELS)
            return replace(
                change,
                notes={**change.notes, _LABEL: label},
                history=(*change.history, known),
            )

        return await self.write(build, keep_copy, progress)

    async def check(self, program: Program) -> None:
        """Refuse a program that `publish` would refuse, without the card."""
        await asyncio.to_thread(self._card.check, program)

    async def forecast(self, programs: Sequence[Program]) -> Forecast:
        """Return what `publish` would do, and write nothing."""
        async with self._lock:
            card, survey, can_copy = self._card, Survey(self._card), True
            change = await card.publishing(programs, survey)
            plan = await make_plan(card, replace(change, trusting=True), survey)
            try:
                for place in filter(card.rank, plan.touched):
                    await survey.read(place)
            except NoCopyError:
                can_copy = False
            drive = next(iter(change.files)).drive
            return Forecast(
                report=plan.report(),
                sizes=change.sizes,
                size=sum(map(len, change.files.values())),
                needed=plan.space[drive],
                free_space=await free_space(card, drive),
                can_copy=can_copy,
                displaced=tuple(change.displaced),
            )

    async def restore(
        self,
        files: Sequence[CardFile],
        keep_copy: KeepCopy | None,
        progress: Progress | None = None,
        *,
        spares: Spares | None = (),
    ) -> WriteReport:
        """Write saved files back, with what their playlists need from `spares`.

        Files that are known to be a whole copy take None, and go back as they are.
        """
        placed = self._card.placed(files)
        if len(wanted := dict(placed)) < len(placed):
            raise InvalidInputError("name", "two of the files have the same name")

        async def build(survey: Survey) -> Change:
            whole = wanted
            if spares is not None:
                whole = await completed(self._card, wanted, spares, survey)
            change = await self._card.restoring(whole, survey)
            if change.mark is None:
                return change
            label = (self._memory.get(_LABELS) or {}).get(change.mark)
            return replace(change, notes={**change.notes, _LABEL: label})

        return await self.write(build, keep_copy, progress)

    async def upload(
        self,
        file: CardFile,
        keep_copy: KeepCopy | None,
        progress: Progress | None = None,
    ) -> WriteReport:
        """Store one file, which has passed `Sign.check_upload`. Nothing is started."""

        async def build(_: Survey) -> Change:
            return Change({self._card.place(file.name, file.drive): file.data})

        return await self.write(build, keep_copy, progress)

    async def write(
        self, build: Build, keep_copy: KeepCopy | None, progress: Progress | None = None
    ) -> WriteReport:
        """Make the change that `build` works out from a look at the card."""

        async def job() -> WriteReport:
            survey = Survey(self._card)
            change = await build(survey)
            return await self._transaction.write(change, survey, keep_copy, progress)

        await self.settle()
        return await self._alone(job)

    async def copy(self, names: Sequence[str], drive: str | None) -> list[CardFile]:
        """Return those of the files that exist, with all that their playlists need."""
        places: list[Place] = [self._card.place(name, drive) for name in names]
        async with self._lock:
            return await whole_copy(self._card, places, Survey(self._card))

    async def settle(self) -> None:
        """Repair what can be, before a change that a later repair would undo."""
        # A repair that keeps failing must not block the set that replaces it.
        with suppress(RefusedError, FormatError):
            if self._tasks or self.has_journal:
                await self._repair()

    async def recover(self) -> None:
        """Repair an interrupted write, or raise `CardChangedError` and leave it."""
        if self.needs_repair:
            await self._repair()

    async def _repair(self) -> None:
        await self._alone(lambda: self._transaction.repair(self.released_copy))

    async def finish(
        self, keep_copy: KeepCopy, progress: Progress | None = None
    ) -> WriteReport:
        """Complete an interrupted write over what the card holds now, after a copy."""
        return await self._alone(lambda: self._transaction.finish(keep_copy, progress))

    async def forget(self) -> None:
        """Give an interrupted write up, and leave the card as it is."""
        await self._alone(lambda: self._transaction.note(None))

    async def erase(self, format_drive: Callable[[], Awaitable[object]]) -> None:
        """Format the drive of the programs, and forget all that was on it."""

        async def job() -> None:
            await format_drive()
            for note in (self._card.journal_note, self._card.published_note, _LABEL):
                await self._memory.set(note, None)

        await self._alone(job)

    async def close(self) -> None:
        """Give a commit a moment to end. What is left of it stays in the journal."""
        if (committing := self._transaction.committing) in self._tasks:
            await asyncio.wait([committing], timeout=CLOSING_PATIENCE)
        for task in (tasks := tuple(self._tasks)):
            task.cancel()
        if tasks:
            await asyncio.wait(tasks)

    async def _alone[T](self, job: Callable[[], Awaitable[T]]) -> T:
        """Run a job in its turn. It is cancelled with its caller until it commits."""

        async def run() -> T:
            async with self._lock:
                return await job()

        task = asyncio.create_task(run())
        self._tasks.add(task)
        task.add_done_callback(self._ended)
        try:
            await asyncio.wait([task])
        except asyncio.CancelledError:
            if task is not self._transaction.committing:
                task.cancel()
            raise
        if task.cancelled():
            raise ClosedError
        return task.result()

    def _ended(self, task: asyncio.Task[object]) -> None:
        self._tasks.discard(task)
        if not task.cancelled():
            task.exception()  # With no caller left, the open journal is the report.
        self.on_end()


class _Publishing(Protocol):
    publisher: Publisher


def publisher_of(sign: Sign) -> Publisher:
    """Return a driver's `publisher`, which every family's has."""
    return cast("_Publishing", sign).publisher
