"""A sign's stored pages, for whoever lists and edits them."""

from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import blake2b
import json
import math
from types import MappingProxyType
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigSubentry
from homeassistant.helpers import config_validation as cv

from ..content import fields
from ..content.schema import Fields
from ..signlink.errors import InvalidInputError, Reason, SignError
from .composing import Draft, async_check_page, async_draft, errors_by_path
from .follower import Owner
from .layout import ENABLED, PAGE, POSITION
from .pictures import PagePictures

LONGEST_NAME = 100
# Pages are kept in the one file of all config entries, which is written whole.
LARGEST_PAGE = 256 * 1024


@dataclass(frozen=True, slots=True)
class StoredPage:
    """A page as it was saved. Its revision changes with its name and its data."""

    id: str
    name: str
    data: dict[str, Any]
    revision: str


class InvalidPageError(InvalidInputError):
    """A page cannot be saved as it is."""

    def __init__(self, errors: dict[str, str]) -> None:
        """Give each reason under its field's path, such as regions.2.icon."""
        super().__init__(*next(iter(errors.items())))
        self.errors = errors


class UnknownPageError(InvalidInputError):
    """The page does not exist, or no longer."""

    def __init__(self) -> None:
        """Blame the id."""
        super().__init__("page", "it has been deleted")


class StaleEditError(InvalidInputError):
    """The page was changed after the editor read it."""

    def __init__(self, current: StoredPage) -> None:
        """Give the page as it is now."""
        super().__init__("revision", f"'{current.name}' was changed elsewhere")
        self.current = current


def ordered_pages(entry: ConfigEntry) -> list[ConfigSubentry]:
    """Return the pages by their positions. Newer ones have none, and come last."""
    return sorted(
        entry.get_subentries_of_type(PAGE),
        key=lambda page: page.data.get(POSITION, math.inf),
    )


def without_position(data: Fields) -> dict[str, Any]:
    """Return what a page's data says about the page itself."""
    return {name: value for name, value in data.items() if name != POSITION}


def _stored(page: ConfigSubentry) -> StoredPage:
    text = json.dumps([page.title, without_position(page.data)], sort_keys=True)
    revision = blake2b(text.encode(), digest_size=8).hexdigest()
    return StoredPage(page.subentry_id, page.title, json.loads(text)[1], revision)


class PageBook:
    """Lists, checks, saves and orders pages. The sign follows at once."""

    def __init__(self, owner: Owner) -> None:
        """Work on the owner's subentries."""
        self._owner = owner
        self._entry = owner.entry
        self._entries = owner.hass.config_entries

    def all(self) -> list[StoredPage]:
        """Return the pages in the order of their turns."""
        return [_stored(page) for page in ordered_pages(self._entry)]

    def get(self, page_id: str) -> StoredPage:
        """Return one page."""
        return _stored(self._find(page_id))

    def _find(self, page_id: str, revision: str | None = None) -> ConfigSubentry:
        page = self._entry.subentries.get(page_id)
        if page is None or page.subentry_type != PAGE:
            raise UnknownPageError
        if revision is not None and (current := _stored(page)).revision != revision:
            raise StaleEditError(current)
        return page

    async def async_draft(
        self, data: Fields, reader: PagePictures | None = None
    ) -> Draft:
        """Compose an unsaved page. A reader that is used again keeps its pictures."""
        pictures = reader or PagePictures(self._owner.hass)
        return await async_draft(self._owner, data, pictures)

    async def async_check(self, name: str, data: Fields) -> dict[str, str]:
        """Return what is wrong with a page, by the path of each field."""
        errors = _name_errors(name)
        if len(json.dumps(dict(data))) > LARGEST_PAGE:
            reason = Reason.of(
                "page_too_large",
                "the page is over {limit} kB; upload its pictures",
                limit=LARGEST_PAGE // 1024,
            )
            return errors | {"image": reason}
        try:
            await async_check_page(self._owner, data)
        except SignError as error:
            errors |= errors_by_path(data, error)
        return errors

    async def _async_checked(self, name: str, data: Fields) -> dict[str, Any]:
        if errors := await self.async_check(name, data):
            raise InvalidPageError(errors)
        return _tidied(data)

    async def async_create(self, name: str, data: Fields) -> StoredPage:
        """Add a page after the others."""
        page = ConfigSubentry(
            data=MappingProxyType(await self._async_checked(name, data)),
            subentry_type=PAGE,
            title=fields.trimmed(name),
            unique_id=None,
        )
        self._entries.async_add_subentry(self._entry, page)
        return _stored(page)

    async def async_update(
        self, page_id: str, name: str, data: Fields, revision: str
    ) -> StoredPage:
        """Replace a page, unless it has changed since that revision."""
        old = self._find(page_id, revision).data
        # A page that is broken just now can still be renamed and switched off.
        if _only_switched(old, data) and not _name_errors(name):
            checked = _tidied(data)
        else:
            checked = await self._async_checked(name, data)
        page = self._find(page_id, revision)
        if POSITION in page.data:
            checked[POSITION] = page.data[POSITION]
        self._entries.async_update_subentry(
            self._entry, page, title=fields.trimmed(name), data=checked
        )
        return _stored(page)

    def delete(self, page_id: str, revision: str | None = None) -> None:
        """Remove a page, unless it has changed since a revision that is given."""
        self._find(page_id, revision)
        self._entries.async_remove_subentry(self._entry, page_id)

    def reorder(self, page_ids: Sequence[str]) -> None:
        """Put these pages first, in this order. Any others keep theirs."""
        named = {page_id: self._find(page_id) for page_id in page_ids}
        rest = [p for p in ordered_pages(self._entry) if p.subentry_id not in named]
        for position, page in enumerate((*named.values(), *rest)):
            self._entries.async_update_subentry(
                self._entry, page, data={**page.data, POSITION: position}
            )

    async def async_copy(self, page_id: str, other: PageBook) -> StoredPage:
        """Add a page to another sign, or to this one, with its regions to scale."""
        page = self.get(page_id)
        here, there = self._owner.sign.panel, other._owner.sign.panel
        for region in page.data.get("regions", ()):
            _scale(region, "x", "width", here.width, there.width)
            _scale(region, "y", "height", here.height, there.height)
        return await other.async_create(page.name, page.data)


def _name_errors(name: str) -> dict[str, str]:
    if not name.strip():
        return {"name": Reason.of("empty_name", "it cannot be empty")}
    if len(name.strip()) > LONGEST_NAME:
        return {
            "name": Reason.of(
                "long_name", "it is over {limit} characters", limit=LONGEST_NAME
            )
        }
    return {}


def _tidied(data: Fields) -> dict[str, Any]:
    """Return a copy to store, with its regions in a list and its switch a boolean."""
    tidy: dict[str, Any] = json.loads(json.dumps(without_position(data)))
    if "regions" in tidy:
        tidy["regions"] = fields.listed(tidy["regions"])
    if ENABLED in tidy:
        tidy[ENABLED] = cv.boolean(tidy[ENABLED])
    return tidy


def _only_switched(old: Fields, new: Fields) -> bool:
    before, after = (without_position(data) | {ENABLED: None} for data in (old, new))
    return isinstance(new.get(ENABLED, True), bool) and before == after


def _scale(region: dict[str, Any], start: str, size: str, old: int, new: int) -> None:
    """Move both edges, so that regions which touched still do."""
    first = fields.as_number(region.get(start)) or 0
    if first:
        region[start] = round(first * new / old)
    if length := fields.as_number(region.get(size)):
        last = round((first + length) * new / old)
        region[size] = max(1, last - round(first * new / old))
