"""What people see on a sign, for the preview, the dashboard card and the editor."""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from enum import StrEnum, auto

from homeassistant.core import CALLBACK_TYPE, callback
from PIL.Image import Image

from ..const import LOGGER
from ..coordinator import SignCoordinator
from ..signlink.errors import SignError
from ..signlink.links.turns import Urgency, urgency
from ..signlink.model import Feature
from ..signlink.render.drawing import Drawing, Frame
from ..signlink.render.plan import Plan, PlannedRegion
from ..signlink.scene import Box, Scene
from .alarm import Alarm
from .backoff import Backoff, steady_now
from .board import Board
from .listeners import Observable
from .model import ScreenState

SHARE_OF_LINK = 0.2
SHORTEST_PAUSE = 1.0
# On a slow link a screenshot takes longer, and is announced when it has come.
_PATIENCE = 2.0


class Source(StrEnum):
    """How it is known what the sign shows."""

    BOARD = auto()
    SCREENSHOT = auto()
    PROGRAM = auto()
    """From the source of a stored program that we published."""
    DARK = auto()
    """The sign is dark, or nothing is known."""


@dataclass(frozen=True, slots=True, eq=False)
class Look:
    """The screen at one time. It is the same object until the screen changes."""

    plan: Plan
    source: Source
    scene: Scene | None = None


DARK = Look(Plan(), Source.DARK)


class LiveScreen(Observable):
    """Follows the board. It draws and fetches only for those who look."""

    def __init__(self, coordinator: SignCoordinator, board: Board) -> None:
        """Start dark."""
        super().__init__()
        self.stored_scene: Callable[[], Awaitable[Scene | None]] | None = None
        """Gives the stored program that plays, if we have its source."""
        self._coordinator = coordinator
        self._board = board
        self._followed: object = (None, False)
        self._planned = DARK
        self._shot: tuple[Image, Look] | None = None
        self._fetch: asyncio.Task[None] | None = None
        self._rest_until = 0.0
        self._failures = Backoff()
        self._watchers = 0
        self._alarm = Alarm(coordinator.hass, self._keep_fresh)
        board.async_add_listener(self._follow_board)

    @callback
    def watch(self, listener: CALLBACK_TYPE) -> CALLBACK_TYPE:
        """Call back on each change, and take screenshots until told to stop."""
        leave = self.async_add_listener(listener)
        self._watchers += 1
        self._keep_fresh()

        def stop() -> None:
            leave()
            self._watchers -= 1
            self._keep_fresh()

        return stop

    @callback
    def changed(self) -> None:
        """Note that another stored program may be playing."""
        if self._plays_program:
            self.tell_listeners()

    @callback
    def stop(self) -> None:
        """Take no more screenshots."""
        self._rest_until = float("inf")
        self._alarm.set(None)

    async def async_look(self) -> Look:
        """Return what is on the sign now."""
        if self._takes_screenshots:
            self._fetch_if_rested()
            if self._fetch and not (self._shot and self._watchers):
                await asyncio.wait([self._fetch], timeout=_PATIENCE)
            if self._shot:
                return self._shot[1]
        scene, source = self._board.scene, Source.BOARD
        if self._plays_program and self.stored_scene:
            scene, source = await self.stored_scene(), Source.PROGRAM
        if scene is None:
            return DARK
        if (self._planned.scene, self._planned.source) != (scene, source):
            self._planned = Look(
                await self._coordinator.sign.plan(scene), source, scene
            )
        return self._planned

    @property
    def _plays_program(self) -> bool:
        return self._board.screen_state is ScreenState.PROGRAM

    @property
    def _takes_screenshots(self) -> bool:
        return self._plays_program and self._coordinator.has(Feature.SCREENSHOT)

    def _follow_board(self) -> None:
        if (now := (self._board.scene, self._plays_program)) != self._followed:
            self._followed, self._shot = now, None
            if self._fetch:
                self._fetch.cancel()
            self._keep_fresh()
            self.tell_listeners()

    def _keep_fresh(self) -> None:
        if not (self._watchers and self._takes_screenshots):
            self._alarm.set(None)
        elif not self._fetch_if_rested() and self._rest_until < float("inf"):
            self._alarm.set(self._rest_until)

    def _fetch_if_rested(self) -> bool:
        """Return whether a screenshot is on its way."""
        if not self._fetch and self._rest_until <= steady_now():
            self._fetch = self._coordinator.config_entry.async_create_background_task(
                self._coordinator.hass, self._async_fetch(), "shot", eager_start=False
            )
            self._fetch.add_done_callback(self._fetched)
        return self._fetch is not None

    def _fetched(self, _: object) -> None:
        self._fetch = None
        self._keep_fresh()

    async def _async_fetch(self) -> None:
        sign = self._coordinator.sign
        before, image = sign.peer.link_time, None
        try:
            with urgency(Urgency.BULK):
                image = await sign.screenshot()
            self._failures.reset()
        except SignError as error:
            LOGGER.debug("%s: no screenshot: %s", self._coordinator.name, error)
            self._failures.extend()
        finally:
            cost = (sign.peer.link_time - before) * len(sign.peer.bus.peers)
            rested = steady_now() + max(SHORTEST_PAUSE, cost / SHARE_OF_LINK)
            self._rest_until = max(self._rest_until, rested, self._failures.until)
        if image != (self._shot and self._shot[0]):
            self._shot = (image, _look_of(image)) if image else None
            self.tell_listeners()


def _look_of(image: Image) -> Look:
    drawing = Drawing((Frame(image),))
    region = PlannedRegion(box=Box(0, 0, *image.size), draw=lambda _: drawing)
    return Look(Plan((region,)), Source.SCREENSHOT)
