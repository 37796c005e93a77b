"""Step 3: what is left to do of a write, and what the card holds meanwhile."""

from base64 import b64decode, b64encode
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any
from zlib import crc32

from ..errors import FormatError
from .card import Card
from .change import Change, Place, digest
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
    without_copy: bool = False
    then: Stored | None = None
    """An earlier journal, which is open again once this one is done."""

    def dump(self) -> Stored:
        """Return it as JSON values."""
        files = self.change.files.items()
        return {
            "version": VERSION,
            "write": [[p.name, p.drive, b64encode(data).decode()] for p, data in files],
            "remove": [[p.name, p.drive] for p in self.change.remove],
            "notes": dict(self.change.notes),
            "start": self.change.start,
            "before": [[p.name, p.drive, old] for p, old in self.before.items()],
            "needs": [[p.name, p.drive, size] for p, size in self.needs.items()],
            "begun": [[p.name, p.drive, blocks] for p, blocks in self.begun.items()],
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
                {Place(name, drive): old for name, drive, old in stored["before"]},
                {Place(name, drive): size for name, drive, size in stored["needs"]},
                {Place(name, drive): blocks for name, drive, blocks in stored["begun"]},
                stored["without_copy"],
                stored["then"],
            )
        except (AttributeError, LookupError, TypeError, ValueError) as error:
            raise FormatError(
                "the journal is damaged, or from a newer release"
            ) from error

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
