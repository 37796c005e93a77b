"""Turns a sign's subentries into pages and bound variables."""

import asyncio
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any, override

from homeassistant.core import CoreState, HomeAssistant, callback
from homeassistant.helpers.start import async_at_started
from homeassistant.helpers.template.render_info import RenderInfo

from ..board.model import Page, words_of
from ..content.fields import listed
from ..content.scenes import Fields
from ..runtime import LedSignConfigEntry
from ..signlink.errors import SignError
from .follower import Follower
from .layout import PAGE, VARIABLE, PageLayout, read_variable
from .pictures import PagePictures
from .template import PageTemplate


class _LivePage(Follower[Page]):
    @cached_property
    def _layout(self) -> PageLayout:
        return PageLayout(self._hass, self.data, self._led.options.placeholder)

    @cached_property
    def pictures(self) -> PagePictures:
        return PagePictures(self._hass)

    @override
    def _stale_at(self) -> float:
        return self.pictures.stale_at

    @override
    async def _async_work_out(self) -> Page | None:
        self.pictures.begin()
        layout = self._layout
        reads: list[RenderInfo] = []
        try:
            content = layout.render(reads)
        finally:
            self._follow(reads, layout.entity_ids)
        if content is None:
            return None
        scene, pass_time = await self._led.board.async_compose(content, self.pictures)
        if (old := self.result) and (old.scene, old.seconds) == (scene, layout.seconds):
            return old
        return Page(
            key=self._subentry.subentry_id,
            scene=scene,
            text=words_of(scene),
            pass_time=pass_time,
            seconds=layout.seconds,
        )


class _LiveVariable(Follower[dict[int, str]]):
    @cached_property
    def _binding(self) -> tuple[int, PageTemplate]:
        return read_variable(self._hass, self.data, self._led.options.placeholder)

    @override
    async def _async_work_out(self) -> dict[int, str]:
        reads: list[RenderInfo] = []
        try:
            return self._checked(self._binding[1].render(reads))
        finally:
            self._follow(reads)

    @override
    def _fallback(self) -> dict[int, str] | None:
        # Or the card would go on showing an old value as if it were live.
        for text in (self._led.options.placeholder, ""):
            with suppress(SignError):
                return self._checked(text)
        return None

    def _checked(self, text: str) -> dict[int, str]:
        values = {self._binding[0]: text}
        # A long value fills the next variables too, which must not be bound ones.
        subentries = self._entry.get_subentries_of_type(VARIABLE)
        others = {other.data[VARIABLE]: "" for other in subentries}
        self._led.sign.check_variables(others | values)
        return values


_FOLLOWERS: dict[str, type[Follower[Any]]] = {PAGE: _LivePage, VARIABLE: _LiveVariable}


class _Pages:
    """Keeps one follower for each subentry, and hands their results to the board."""

    def __init__(self, hass: HomeAssistant, entry: LedSignConfigEntry) -> None:
        self._hass = hass
        self._entry = entry
        self._followers: dict[str, Follower[Any]] = {}
        self._loading = True

    async def async_start(self) -> None:
        self._match_subentries()
        # Text is ready at once, so those pages reach the board together, in order.
        if quick := [
            follower.task
            for follower in self._followers.values()
            if follower.task and not _has_picture(follower.data)
        ]:
            await asyncio.wait(quick)
        self._loading = False
        if self._followers:
            self._hand_over()

    async def async_entry_updated(self, *_: object) -> None:
        self._match_subentries()
        # How long a value may be depends on which other variables are bound.
        for follower in self._followers.values():
            if isinstance(follower, _LiveVariable):
                follower.wake()
        self._hand_over()

    @callback
    def started(self, _: HomeAssistant) -> None:
        """Try everything again, now that a failure is worth a notice."""
        for follower in self._followers.values():
            if isinstance(follower, _LivePage) and not follower.result:
                follower.pictures.forget()
            follower.wake()

    @callback
    def stop(self) -> None:
        while self._followers:
            self._followers.popitem()[1].stop()

    def _match_subentries(self) -> None:
        earlier, self._followers = self._followers, {}
        for key, subentry in self._entry.subentries.items():
            old = earlier.get(key)
            if old and (old.title, old.data) == (subentry.title, subentry.data):
                self._followers[key] = earlier.pop(key)
            elif kind := _FOLLOWERS.get(subentry.subentry_type):
                new = kind(self._hass, self._entry, subentry, self._hand_over)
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
        board = self._entry.runtime_data.board
        board.set_pages(pages)
        if values != board.ram.bound:
            board.bind_variables(values)


def _has_picture(data: Fields) -> bool:
    parts = (data, *listed(data.get("regions")))
    return any(isinstance(part, Mapping) and part.get("image") for part in parts)


async def async_start_pages(hass: HomeAssistant, entry: LedSignConfigEntry) -> None:
    """Follow the entry's subentries until it unloads."""
    pages = _Pages(hass, entry)
    entry.async_on_unload(pages.stop)
    entry.async_on_unload(entry.add_update_listener(pages.async_entry_updated))
    if hass.state is not CoreState.running:
        entry.async_on_unload(async_at_started(hass, pages.started))
    await pages.async_start()
