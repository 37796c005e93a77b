"""What a sign shows while no message is live: its standing line and its pages."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass

from homeassistant.core import callback

from ..const import LOGGER
from ..content.compose import async_compose
from ..content.defaults import Defaults
from ..content.sources import SourceReader
from ..coordinator import SignCoordinator
from ..signlink.errors import SignError
from ..storage.board_store import BoardStore
from .model import Page
from .painter import Painter
from .scheduler import Scheduler

TEXT_PAGE = "text"


@dataclass(eq=False)
class Standing:
    """The standing content's side of a board."""

    coordinator: SignCoordinator
    store: BoardStore
    scheduler: Scheduler
    painter: Painter
    defaults: Defaults
    successor: Callable[[], Awaitable[Standing]]
    """Gives the one that a reload has put in this one's place."""
    on_change: Callable[[], None]

    def __post_init__(self) -> None:
        """Take over the stored pin."""
        self.pages: Sequence[Page] = ()
        """Those that rotate with the standing line."""
        self._line: Page | None = None
        self._line_lock = asyncio.Lock()
        self.scheduler.pinned = self.store.state.pinned_page

    async def async_start(self) -> None:
        """Draw the stored line, and have the first pass run."""
        try:
            self._line = await self._async_draw(self.store.state.text)
        except SignError as error:
            LOGGER.warning("%s: cannot show the text: %s", self.coordinator.name, error)
        self.set_pages(self.pages)

    @callback
    def set_pages(self, pages: Sequence[Page]) -> None:
        """Replace the pages."""
        self.pages = pages
        self._rotate()
        self.painter.request()

    async def async_set_text(self, text: str) -> None:
        """Set the standing line; an empty one removes it."""
        async with self._line_lock:
            self._line = await self._async_draw(text)
            if self.painter.is_stopped:
                await (await self.successor()).async_set_text(text)
                return
            self.store.state.text = text
            self._rotate(TEXT_PAGE)
        await self._async_paint_and_save("text")

    async def async_pin_page(self, key: str | None) -> None:
        """Keep one page on the sign, or have them rotate again for None."""
        self.scheduler.pinned = self.store.state.pinned_page = key
        self._rotate(key)
        await self._async_paint_and_save("pin")

    async def async_next_page(self) -> None:
        """Turn to the following page. A pin moves with it."""
        self.scheduler.next_page()
        self.store.state.pinned_page = self.scheduler.pinned
        await self._async_paint_and_save("pin")

    async def _async_draw(self, text: str) -> Page | None:
        if not text.strip():
            return None
        sign, reader = self.coordinator.sign, SourceReader(self.coordinator.hass)
        line = await async_compose(
            {"message": text}, sign, reader, defaults=self.defaults
        )
        return Page(
            key=TEXT_PAGE, scene=line.scene, text=text, pass_time=line.pass_time
        )

    def _rotate(self, first: str | None = None) -> None:
        pages = [self._line, *self.pages] if self._line else self.pages
        self.scheduler.set_pages(pages, first)

    async def _async_paint_and_save(self, subject: str) -> None:
        painted = self.painter.paint()
        await self.store.async_save_unless_streaming(subject)
        await painted.async_wait(self.coordinator)
        self.on_change()
