"""Steps 4 and 5: writing a change under its journal, and repairing one.

Content under new names goes first, while the old set still plays, and is taken back
if the write is interrupted. All that overwrites or removes is put in the journal
before it is begun, and is finished.
"""

import asyncio
from collections.abc import Callable, Sequence
from dataclasses import replace

from ..errors import FileMissingError
from ..memory import Memory
from ..model import CardFile, KeepCopy, Progress, WriteReport
from .card import Card
from .change import Change, Place
from .copies import whole_copy
from .errors import CardChangedError, NoCopyError
from .journal import Journal, Stored, digests_of, fingerprint, stamps_of
from .plan import Plan, check_space, make_plan
from .survey import Survey


class _Tally:
    """Adds the progress of several uploads up."""

    def __init__(self, total: int = 0, progress: Progress | None = None) -> None:
        self.done = 0
        self._total = total
        self._progress = progress

    def __call__(self, done: int, _: int) -> None:
        if self._progress is not None:
            self._progress(self.done + done, self._total)


class Transaction:
    """Does one thing at a time; its owner sees to that."""

    def __init__(
        self, card: Card, memory: Memory, is_screen_needed: Callable[[], bool]
    ) -> None:
        """While `is_screen_needed`, a start that would wipe the screen waits."""
        self.committing: asyncio.Task[object] | None = None
        """The latest task that went past the point of no return."""
        self.starts = self.writes = 0
        self.warnings: list[str] = []
        self._card = card
        self._memory = memory
        self._is_screen_needed = is_screen_needed

    @property
    def stored(self) -> Stored | None:
        """Return the open journal, unread."""
        stored = self._memory.get(self._card.journal_note)
        return stored if stored is None or isinstance(stored, dict) else {"version": ""}

    @property
    def must_wait(self) -> bool:
        """Return whether starting the playlist now would wipe an alert."""
        return self._card.start_wipes_scene and self._is_screen_needed()

    async def write(
        self,
        change: Change,
        survey: Survey,
        keep_copy: KeepCopy | None,
        progress: Progress | None,
    ) -> WriteReport:
        """Make a change. One that starts the playlist supersedes an open journal."""
        card, earlier = self._card, self.stored
        plan = await make_plan(card, change, survey)
        await check_space(card, plan)
        if keep_copy is not None and (
            copies := await whole_copy(card, plan.touched, survey)
        ):
            await keep_copy(copies)
        for history in change.history:
            await self._memory.add(*history)
        start_is_work = change.start and (earlier or self.must_wait)
        if not (plan.touched or plan.emptied or start_is_work):
            await self._remember(change)
            warnings = await self._start(changed=False) if change.start else []
            return replace(plan.report(), warnings=tuple(warnings))

        decisive = [
            place
            for place in change.files
            if card.rank(place) or place in plan.committed
        ]
        before = await digests_of(
            card, [*decisive, *change.remove, *change.watched], survey
        )
        stamps = await stamps_of(card, before, change, survey)
        written = plan.staged + plan.committed
        tally = _Tally(sum(len(change.files[place]) for place in written), progress)
        if plan.staged:
            undo = Change(remove=plan.staged + plan.new_folders)
            begun = {
                place: fingerprint(change.files[place])
                for place in plan.staged
                if not card.is_named_after_bytes(place)
            }
            await self._open(Journal(undo, before, begun=begun, then=earlier))
            await self._upload(plan.staged, change, tally)
        journal = Journal(
            replace(change, files={place: change.files[place] for place in decisive}),
            before,
            {p: len(data) for p, data in change.files.items() if p not in decisive},
            stamps=stamps,
            without_copy=keep_copy is None,
            then=None if change.start else earlier,
        )
        self.committing = asyncio.current_task()
        await self._open(journal)
        return await self._commit(journal, plan, tally)

    async def repair(self, released_copy: Callable[[], Sequence[CardFile]]) -> None:
        """Do what the journal has left, if the card is as the write left it."""
        while stored := self.stored:
            journal, survey = Journal.load(stored, self._card), Survey(self._card)
            change = journal.change
            if change.files and stored.get("version", 1) == 1:
                copy = await asyncio.to_thread(released_copy)
                journal = await journal.knowing(copy, self._card)
            if difference := await journal.difference(survey):
                if change.files:
                    raise CardChangedError(difference)
                # Only leftovers were to go, and they may be someone else's by now.
                await self.note(journal.then)
                continue
            self.committing = asyncio.current_task()
            plan = await make_plan(self._card, change, survey)
            await self._commit(journal, plan, _Tally())
            if self.stored != journal.then:
                return

    async def finish(
        self, keep_copy: KeepCopy, progress: Progress | None
    ) -> WriteReport:
        """Complete the open journal over whatever the card holds, after a copy."""
        if not (stored := self.stored):
            return WriteReport()
        journal, survey = Journal.load(stored, self._card), Survey(self._card)
        if missing := await journal.first_missing(survey):
            raise FileMissingError(f"the controller no longer has {missing.name}")
        try:
            report = await self.write(journal.change, survey, keep_copy, progress)
        except NoCopyError:
            if not journal.without_copy:
                raise
            report = await self.write(journal.change, survey, None, progress)
        if not journal.change.start:
            await self.note(journal.then)
        return report

    async def note(self, stored: Stored | None) -> None:
        """Replace the journal by one that may be lost: a repair can be repeated."""
        await self._memory.set(self._card.journal_note, stored)

    async def _open(self, journal: Journal) -> None:
        """Save a journal that the next writes rely on, or raise."""
        await self._memory.commit(self._card.journal_note, journal.dump())

    async def _upload(self, places: list[Place], change: Change, tally: _Tally) -> None:
        for place in places:
            await self._card.write(place, change.files[place], tally)
            tally.done += len(change.files[place])

    async def _remember(self, change: Change) -> None:
        self.writes += 1
        for name, value in change.notes.items():
            await self._memory.set(name, value)

    async def _commit(self, journal: Journal, plan: Plan, tally: _Tally) -> WriteReport:
        card, change, warnings = self._card, journal.change, []
        left = [
            place for place in plan.staged + plan.committed if place in change.files
        ]
        await self._upload(left, change, tally)
        await self._remember(change)
        # Old files stay until the new ones play, unless that takes a restart.
        if change.start and not card.start_wipes_scene:
            warnings = await self._start(changed=True)
        plan.removed = [place for place in plan.removed if await card.remove(place)]
        for folder in plan.emptied:
            await card.remove(folder)
        self.writes += 1
        if change.start and card.start_wipes_scene:
            await self.note(Journal(Change(start=True)).dump())
            if self.must_wait:
                warning = "The programs start when the alert on the sign has ended"
                return replace(plan.report(), warnings=(warning,))
            warnings = await self._start(changed=True)
        await self.note(journal.then)
        return replace(plan.report(), warnings=tuple(warnings))

    async def _start(self, *, changed: bool) -> list[str]:
        self.warnings = []
        try:
            self.warnings = await self._card.start(changed=changed)
        finally:
            self.starts += 1
        return self.warnings
