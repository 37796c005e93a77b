"""Step 3: what is left to do of a write, and what the card holds meanwhile."""

from base64 import b64decode, b64encode
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any
from zlib import crc32

from ..errors import FormatError
from ..model import CardFile, FileInfo
from .card import Card
from .change import Change, Place, digest
from .copies import needs_of
from .errors import NoCopyError
from .survey import Survey

VERSION = 2
_BLOCK = 512
_UNWRITTEN = (0x00, 0xFF)

type Stored = dict[str, Any]


@dataclass(frozen=True, slots=True)
class Journal:
    """An unfinished change. One without files only tidies up, or starts."""

    change: Change
    before: Mapping[Place, str | None] = field(default_factory=dict)
    """The digests of files before the write; None where there was no file."""
    needs: Mapping[Place, int | None] = field(default_factory=dict)
    """The content that is already on the card, with its size if that is known."""
    begun: Mapping[Place, str] = field(default_factory=dict)
    """The fingerprints of files to take back, whose names do not prove them ours."""
    stamps: Mapping[Place, str] = field(default_factory=dict)
    """The sizes and times of other people's content, which played before the write."""
    without_copy: bool = False
    then: Stored | None = None
    """An earlier journal, which is open again once this one is done."""

    def dump(self) -> Stored:
        """Return it as JSON values."""
        files = self.change.files.items()
        return {
            "version": VERSION,
            "write": _rows({place: b64encode(data).decode() for place, data in files}),
            "remove": [[p.name, p.drive] for p in self.change.remove],
            "notes": dict(self.change.notes),
            "start": self.change.start,
            "before": _rows(self.before),
            "needs": _rows(self.needs),
            "begun": _rows(self.begun),
            "stamps": _rows(self.stamps),
            "without_copy": self.without_copy,
            "then": self.then,
        }

    @classmethod
    def load(cls, stored: Stored, card: Card) -> Journal:
        """Read a journal of any version, or raise FormatError."""
        try:
            version = stored.get("version", 1)
            if version > VERSION:
                raise LookupError(version)  # noqa: TRY301 - one wording, below
            if version == 1:
                return _from_first(card.read_first_journal(stored), card)
            return cls(
                Change(
                    {Place(n, d): b64decode(data) for n, d, data in stored["write"]},
                    [Place(name, drive) for name, drive in stored["remove"]],
                    dict(stored["notes"]),
                    start=stored["start"],
                ),
                _by_place(stored["before"]),
                _by_place(stored["needs"]),
                _by_place(stored["begun"]),
                _by_place(stored["stamps"]),
                stored["without_copy"],
                stored["then"],
            )
        except (AttributeError, LookupError, TypeError, ValueError) as error:
            raise FormatError(
                "the journal is damaged, or from a newer release"
            ) from error

    async def knowing(self, copy: Iterable[CardFile], card: Card) -> Journal:
        """Give a journal of version 1 the old playlists, from its write's own copy.

        Only our own: another's may have got new content under the same names since.
        """
        old = {Place(file.name, file.drive): file.data for file in copy}
        needed = await needs_of(card, old)
        if not needed or any(_is_foreign(place, card) for place in needed):
            return self
        return replace(self, before={p: digest(old[p]) for p in old if card.rank(p)})

    async def first_missing(self, survey: Survey) -> Place | None:
        """Return content that the playlists need, and that is known to be gone."""
        for place, size in self.needs.items():
            entry = await survey.entry(place)
            if not await survey.may_have(place) or (
                entry and size not in {None, entry.size}
            ):
                return place
        return None

    async def difference(self, survey: Survey) -> str | None:
        """Say why the card may not be as the write left it, or return None."""
        if missing := await self.first_missing(survey):
            return f"{missing.name} is no longer on the controller"
        for place, stamp in self.stamps.items():
            if (entry := await survey.entry(place)) and _stamp(entry) != stamp:
                return f"{place.name} has been written since the interrupted write"
        for place in dict.fromkeys([*self.change.files, *self.before, *self.begun]):
            try:
                held = await survey.read(place)
            except NoCopyError:
                return f"the controller does not hand over {place.name} for a check"
            if held is not None and not self._expects(place, held):
                return f"{place.name} is not what the interrupted write left"
        return None

    def _expects(self, place: Place, held: bytes) -> bool:
        if place in self.begun:
            return self.begun[place].startswith(fingerprint(held))
        new = self.change.files.get(place)
        return digest(held) == self.before.get(place) or (
            new is not None and _is_part_of(held, new)
        )


async def digests_of(
    card: Card, places: Iterable[Place], survey: Survey
) -> dict[Place, str | None]:
    """Return a journal's `before`, for the files whose names do not tell."""
    digests: dict[Place, str | None] = {}
    for place in places:
        if not card.is_named_after_bytes(place):
            with suppress(NoCopyError):
                data = await survey.read(place)
                digests[place] = None if data is None else digest(data)
    return digests


async def stamps_of(
    card: Card, before: Mapping[Place, object], change: Change, survey: Survey
) -> dict[Place, str]:
    """Return a journal's `stamps`: an editor writes new content under old names."""
    playlists = {place: await survey.peek(place) or b"" for place in before}
    return {
        place: _stamp(entry)
        for place in await needs_of(card, playlists)
        if _is_foreign(place, card) and place not in change.files
        if (entry := await survey.entry(place))
    }


def _is_foreign(place: Place, card: Card) -> bool:
    return not card.rank(place) and not card.is_named_after_bytes(place)


def _stamp(entry: FileInfo) -> str:
    return f"{entry.size} {entry.modified or ''}"


def _rows(values: Mapping[Place, object]) -> list[list[object]]:
    return [[place.name, place.drive, value] for place, value in values.items()]


def _by_place(rows: Iterable[list[Any]]) -> dict[Place, Any]:
    return {Place(name, drive): value for name, drive, value in rows}


def fingerprint(data: bytes) -> str:
    """Return a text whose start stands for the file's first blocks."""
    blocks = range(0, len(data), _BLOCK)
    return "".join(f"{crc32(data[at : at + _BLOCK]):08x}" for at in blocks)


def _from_first(change: Change, card: Card) -> Journal:
    """Version 1 has no digests, so only its own bytes and names are known as ours."""
    needed = (n for file in change.files.items() for n in card.needs(*file))
    if not change.files and not change.notes:
        folders = {place.folder for place in change.remove}
        ours = [
            p for p in change.remove if card.is_named_after_bytes(p) or p in folders
        ]
        change = replace(change, remove=ours)
    return Journal(change, needs={n: None for n in needed if n not in change.files})


def _is_part_of(held: bytes, new: bytes) -> bool:
    """Return whether a file is the new one: whole, cut short, or with blank parts."""
    return new.startswith(held) or (
        len(held) <= len(new)
        and all(a == b or a in _UNWRITTEN for a, b in zip(held, new, strict=False))
    )
