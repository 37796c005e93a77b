"""Turns a sign's subentries into pages and bound variables."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
import math
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CoreState, HomeAssistant, callback
from homeassistant.helpers.start import async_at_started
from homeassistant.helpers.template.render_info import RenderInfo

from ..board.board import Board
from ..board.listeners import Observable
from ..board.model import Page, words_of
from ..content.compose import async_check_font
from ..content.fields import AUTOMATIC, listed
from ..content.schema import Fields
from ..signlink.errors import SignError
from ..signlink.sign import Sign
from .book import PageBook, ordered_pages, without_position
from .composing import async_composed
from .follower import Follower, Owner
from .layout import PAGE, VARIABLE, PageLayout, Trace, is_enabled, read_variable
from .pictures import PagePictures
from .template import PageTemplate

# A timer may fire a little early, and would then find nothing changed.
_JUST_AFTER = 0.02


class _LivePage(Follower[Page]):
    _changes_at = math.inf

    @cached_property
    def _layout(self) -> PageLayout:
        return PageLayout(self._hass, self.data, self._owner.defaults.placeholder)

    @cached_property
    def pictures(self) -> PagePictures:
        return PagePictures(self._hass, self.wake)

    @override
    def stop(self) -> None:
        super().stop()
        self.pictures.close()

    @override
    def _stale_at(self) -> float:
        return min(self.pictures.stale_at, self._changes_at)

    @override
    async def _async_work_out(self) -> Page | None:
        self.pictures.begin()
        self._changes_at = math.inf
        if not is_enabled(self.data):
            return None
        layout, trace, began = self._layout, Trace(), self._hass.loop.time()
        try:
            content = None if layout.hidden_by(trace) else layout.render(trace)
        finally:
            self._follow(trace.reads, trace.entity_ids, minutes=bool(layout.schedule))
        if content is None:
            return None
        self.pictures.begin(hurried=layout.has_words)
        made = await async_composed(self._owner, content, trace, self.pictures)
        self._changes_at = began + made.stale_in + _JUST_AFTER
        self._owner.defaults.log(f"'{self.title}': {each}" for each in made.warnings)
        if made.idle:
            return None
        old = self.result
        if old and (old.scene, old.seconds) == (made.scene, layout.seconds):
            return old
        return Page(
            key=self._subentry.subentry_id,
            scene=made.scene,
            text=words_of(made.scene),
            pass_time=made.pass_time,
            seconds=layout.seconds,
        )


class _LiveVariable(Follower[dict[int, str]]):
    @cached_property
    def _binding(self) -> tuple[int, PageTemplate]:
        return read_variable(self._hass, self.data, self._owner.defaults.placeholder)

    @override
    async def _async_work_out(self) -> dict[int, str]:
        reads: list[RenderInfo] = []
        try:
            return self._checked(self._binding[1].render(reads))
        finally:
            self._follow(reads)

    @override
    def _fallback(self) -> dict[int, str] | None:
        # Or the controller would go on showing an old value as if it were live.
        for text in (self._owner.defaults.placeholder, ""):
            with suppress(SignError):
                return self._checked(text)
        return None

    def _checked(self, text: str) -> dict[int, str]:
        values = {self._binding[0]: text}
        # A long value fills the next variables too, which must not be bound ones.
        subentries = self._entry.get_subentries_of_type(VARIABLE)
        others = {other.data[VARIABLE]: "" for other in subentries}
        self._owner.sign.check_variables(others | values)
        return values


_FOLLOWERS: dict[str, type[Follower[Any]]] = {PAGE: _LivePage, VARIABLE: _LiveVariable}


class Pages(Observable):
    """Keeps one follower for each subentry, and hands their results to the board.

    Listeners hear of each change to the list of pages, and to the one that is pinned.
    """

    def __init__(
        self, hass: HomeAssistant, entry: ConfigEntry, board: Board, sign: Sign
    ) -> None:
        """Follow nothing before `async_start`."""
        super().__init__()
        self._owner = Owner(hass, entry, sign, board.defaults)
        self._board = board
        self._followers: dict[str, Follower[Any]] = {}
        self._loading = True
        self.book = PageBook(self._owner)

    async def async_start(self) -> None:
        """Follow the entry's subentries until it unloads."""
        owner = self._owner
        hass, entry = owner.hass, owner.entry
        entry.async_on_unload(self._stop)
        entry.async_on_unload(entry.add_update_listener(self._async_entry_updated))
        entry.async_on_unload(
            self._board.basics.async_add_listener(self.tell_listeners)
        )
        if hass.state is not CoreState.running:
            entry.async_on_unload(async_at_started(hass, self._started))
        # So that a font that is gone is reported before an alert needs it.
        entry.async_create_background_task(
            hass, async_check_font(hass, owner.sign, owner.defaults), "default font"
        )
        self._match_subentries()
        # Text is ready at once, so those pages reach the board together, in order.
        if quick := [
            follower.task
            for follower in self._followers.values()
            if follower.task and not _may_be_slow(follower.data)
        ]:
            await asyncio.wait(quick)
        self._loading = False
        if self._followers:
            self._hand_over()

    def live(self, page_id: str) -> Page | None:
        """Return a page as it is composed now, unless it is hidden or broken."""
        follower = self._followers.get(page_id)
        return follower.result if isinstance(follower, _LivePage) else None

    def fault(self, page_id: str) -> str | None:
        """Return why a page is broken, if it is."""
        follower = self._followers.get(page_id)
        return follower.cause if follower else None

    def choices(self) -> dict[str, str | None]:
        """Return the id of each page that can be pinned, under a name of its own."""
        choices: dict[str, str | None] = {AUTOMATIC: None}
        for page in ordered_pages(self._owner.entry):
            name, number = page.title, 1
            while name in choices:
                number += 1
                name = f"{page.title} ({number})"
            if is_enabled(page.data):
                choices[name] = page.subentry_id
        return choices

    @property
    def chosen(self) -> str:
        """Return the choice that is in force."""
        pinned = self._board.pinned_page
        return next(
            (n for n, key in self.choices().items() if key == pinned), AUTOMATIC
        )

    async def _async_entry_updated(self, *_: object) -> None:
        self._match_subentries()
        # How long a value may be depends on which other variables are bound.
        for follower in self._followers.values():
            if isinstance(follower, _LiveVariable):
                follower.wake()
        self._hand_over()
        self.tell_listeners()

    @callback
    def _started(self, _: HomeAssistant) -> None:
        """Try everything again, now that a failure is worth a notice."""
        for follower in self._followers.values():
            if isinstance(follower, _LivePage):
                follower.pictures.forget_failures()
            follower.wake()

    @callback
    def _stop(self) -> None:
        while self._followers:
            self._followers.popitem()[1].stop()

    def _match_subentries(self) -> None:
        entry = self._owner.entry
        earlier, self._followers = self._followers, {}
        for each in (*ordered_pages(entry), *entry.get_subentries_of_type(VARIABLE)):
            old = earlier.get(key := each.subentry_id)
            if (
                old
                and old.title == each.title
                and without_position(old.data) == without_position(each.data)
            ):
                self._followers[key] = earlier.pop(key)
            else:
                new = _FOLLOWERS[each.subentry_type](self._owner, each, self._hand_over)
                # An edited page stays on the sign until its new form is ready.
                new.result = old.result if old else None
                self._followers[key] = new
                new.wake()
        for follower in earlier.values():
            follower.stop()

    def _hand_over(self) -> None:
        if self._loading:
            return
        pages = []
        values: dict[int, str] = {}
        for follower in self._followers.values():
            if isinstance(follower.result, Page):
                pages.append(follower.result)
            elif follower.result:
                values |= follower.result
        self._board.standing.set_pages(pages)
        if values != self._board.ram.bound:
            self._board.bind_variables(values)


def _may_be_slow(data: Fields) -> bool:
    return any(
        part.get("image")
        or part.get("chart")
        or str(part.get("entity")).strip().lower().startswith("media_player.")
        for part in (data, *listed(data.get("regions")))
        if isinstance(part, Mapping)
    )
