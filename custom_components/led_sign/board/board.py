"""One sign's board, as actions and entities use it."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping, Sequence
from contextlib import asynccontextmanager

from homeassistant.const import ATTR_DEVICE_ID
from homeassistant.core import callback
from homeassistant.util import dt as dt_util

from ..const import EVENT_MESSAGE, LOGGER
from ..content.compose import async_compose
from ..content.defaults import Defaults
from ..content.schema import Fields
from ..content.sources import SourceReader
from ..coordinator import SignCoordinator
from ..settings import Options
from ..signlink.errors import SignError
from ..signlink.scene import Scene
from ..storage.board_store import BoardStore
from .alarm import Alarm
from .backoff import steady_now
from .inbox import Inbox
from .listeners import Observable
from .model import (
    Delivery,
    Happening,
    Item,
    Message,
    Page,
    Receipt,
    ScreenState,
    ScreenTakenError,
    Terms,
    describe,
    is_alert,
    words_of,
)
from .painter import Painter, State
from .scheduler import Scheduler

TEXT_PAGE = "text"
RESTART_SECONDS = 5.0


class Board(Observable):
    """Takes messages and pages, stores them, and has them painted."""

    def __init__(
        self,
        coordinator: SignCoordinator,
        store: BoardStore,
        options: Options,
        successor: Callable[[], Awaitable[Board]],
    ) -> None:
        """Take over the stored messages. Nothing is sent before `async_start`.

        `successor` gives the board that takes this one's place after a reload.
        """
        super().__init__()
        self._coordinator = coordinator
        self._store = store
        self._successor = successor
        self.defaults = Defaults(
            coordinator.config_entry, options.style, options.placeholder
        )
        self._scheduler = scheduler = Scheduler(
            dt_util.now,
            self._report,
            options.quiet_hours,
            store.state.messages,
            steady_now,
        )
        store.state.messages = scheduler.messages
        scheduler.on_clock_step = store.save_soon
        scheduler.pinned = store.state.pinned_page
        self._painter = painter = Painter(
            coordinator, store, scheduler, options.refresh_interval, self._notify
        )
        self.ram = painter.ram

        async def next_inbox() -> Inbox:
            return (await successor()).inbox

        self.inbox: Inbox = Inbox(
            coordinator, store, scheduler, painter, options, self.defaults, next_inbox
        )
        self._restarting = Alarm(coordinator.hass, coordinator.async_doubt_content)
        self._pages: Sequence[Page] = ()
        self._text_page: Page | None = None
        self._text_lock = asyncio.Lock()
        self._notified: object = None
        self._basics_notified: object = None
        self.basics = Observable()
        """Tells only of power, the standing line, the pin and which pages exist."""

    async def async_start(self) -> None:
        """Start keeping the sign equal to the board."""
        try:
            self._text_page = await self._async_text_page(self.text)
        except SignError as error:
            LOGGER.warning(
                "%s: cannot show the text: %s", self._coordinator.name, error
            )
        self._update_pages()
        self._coordinator.config_entry.async_on_unload(
            self._coordinator.async_add_listener(self._request)
        )

    async def async_stop(self) -> None:
        """Stop, leaving the sign as it is."""
        self._restarting.set(None)
        await self._painter.async_stop()

    @callback
    def _request(self) -> None:
        self._painter.request()

    # What is there

    @property
    def showing(self) -> Item | None:
        """Return what people can see: None for a stored program or a dark sign."""
        return self._painter.showing if self._coordinator.online else None

    @property
    def scene(self) -> Scene | None:
        """Return the scene of `showing`, exactly as it was sent."""
        return self._painter.screen.scene if self.showing else None

    @property
    def messages(self) -> list[Message]:
        """Return the live messages, the highest priority first."""
        return sorted(self._scheduler.messages, key=lambda message: -message.priority)

    @property
    def waiting(self) -> list[Message]:
        """Return the live messages that are not on the sign."""
        return [m for m in self.messages if self.delivery(m.key) is not Delivery.SHOWN]

    @property
    def text(self) -> str:
        """Return the standing line."""
        return self._store.state.text

    @property
    def pages(self) -> list[Page]:
        """Return the standing line and the pages, in their own order."""
        return [self._text_page, *self._pages] if self._text_page else [*self._pages]

    @property
    def pinned_page(self) -> str | None:
        """Return the key of the page that stays. While it is absent, all rotate."""
        return self._scheduler.pinned

    @property
    def programs(self) -> tuple[int, ...]:
        """Return the stored programs that were last chosen."""
        return self._store.state.programs

    @property
    def is_on(self) -> bool:
        """Return whether the screen is lit, as far as anyone can tell."""
        return self._painter.power.is_on

    @property
    def power(self) -> bool | None:
        """Return `is_on`, or None where the card does not tell."""
        return self.is_on if self._painter.power.is_known else None

    @property
    def is_quiet(self) -> bool:
        """Return whether quiet hours hold ordinary messages back now."""
        return self._scheduler.is_quiet()

    @property
    def screen_state(self) -> ScreenState:
        """Return what kind of thing people see."""
        if not self._coordinator.online:
            return ScreenState.OFFLINE
        if not self.is_on:
            return ScreenState.OFF
        if isinstance(self.showing, Message):
            return ScreenState.MESSAGE
        return ScreenState.PAGE if self.showing else ScreenState.PROGRAM

    def delivery(self, key: str) -> Delivery:
        """Return where the message with a key is."""
        return self.inbox.delivery(key)

    # Messages

    async def async_show(
        self, content: Fields, terms: Terms, reader: SourceReader | None = None
    ) -> Receipt:
        """Post a message."""
        reader = reader or SourceReader(self._coordinator.hass)
        return await self.inbox.async_show(content, terms, reader)

    async def async_dismiss(self, key: str | None = None) -> list[str]:
        """Remove the message with a key, or all. Returns the keys removed."""
        return await self.inbox.async_dismiss(key)

    def _report(self, happening: Happening, message: Message) -> None:
        if happening is Happening.EXPIRED:
            self._store.save_soon()
        hass = self._coordinator.hass
        data = {
            ATTR_DEVICE_ID: self._coordinator.device_id,
            "type": happening.value,
            **describe(message),
        }
        # Not at once: an automation may answer with a message while the board changes.
        hass.loop.call_soon(hass.bus.async_fire, EVENT_MESSAGE, data)

    # Standing content

    @callback
    def set_pages(self, pages: Sequence[Page]) -> None:
        """Replace the pages that rotate with the standing line."""
        self._pages = pages
        self._update_pages()

    @callback
    def bind_variables(self, values: Mapping[int, str]) -> None:
        """Replace the variables that follow templates."""
        self.ram.bound = values
        self._painter.request()

    async def async_set_text(self, text: str) -> None:
        """Set the standing line; an empty one removes it."""
        async with self._text_lock:
            self._text_page = await self._async_text_page(text)
            if self._painter.state is State.STOPPED:
                await (await self._successor()).async_set_text(text)
                return
            self._store.state.text = text
            self._update_pages(first=TEXT_PAGE)
        await self._async_paint_and_save("text")

    async def _async_text_page(self, text: str) -> Page | None:
        if not text.strip():
            return None
        sign, reader = self._coordinator.sign, SourceReader(self._coordinator.hass)
        line = await async_compose(
            {"message": text}, sign, reader, defaults=self.defaults
        )
        return Page(
            key=TEXT_PAGE, scene=line.scene, text=text, pass_time=line.pass_time
        )

    def _update_pages(self, first: str | None = None) -> None:
        self._scheduler.set_pages(self.pages, first)
        self._painter.request()

    async def async_pin_page(self, key: str | None) -> None:
        """Keep one page on the sign, or have them rotate again for None."""
        self._scheduler.pinned = self._store.state.pinned_page = key
        self._scheduler.set_pages(self.pages, key)
        await self._async_paint_and_save("pin")

    async def async_next_page(self) -> None:
        """Turn to the following page. A pin moves with it."""
        self._scheduler.next_page()
        self._store.state.pinned_page = self._scheduler.pinned
        await self._async_paint_and_save("pin")

    async def _async_paint_and_save(self, subject: str) -> None:
        painted = self._painter.paint()
        await self._store.async_save_unless_streaming(subject)
        await self.inbox.async_wait(painted)
        self._notify()

    # The screen

    async def async_try(self, scene: Scene, seconds: float) -> Delivery:
        """Show a scene for a while, unless an alert is live. Nothing is stored."""
        plan = await self._coordinator.sign.plan(scene)
        page = Page(
            key="try", scene=scene, text=words_of(scene), pass_time=plan.seconds
        )
        self._scheduler.try_out(page, seconds)
        await self.inbox.async_wait(painted := self._painter.paint())
        if painted.item is page and painted.refusal:
            raise painted.refusal
        if painted.item is page and painted.visible:
            return Delivery.SHOWN
        return Delivery.WAITING if self._coordinator.online else Delivery.OFFLINE

    @asynccontextmanager
    async def async_borrow(self) -> AsyncIterator[None]:
        """Have the screen for direct calls to the driver, within one task.

        An alert cancels the block, which then raises `ScreenTakenError`. Afterwards
        everything is sent afresh.
        """
        painter = self._painter
        if is_alert(self._scheduler.choose()):
            raise ScreenTakenError("an alert needs the screen")
        if painter.loan.is_out or painter.state is State.STOPPED:
            raise ScreenTakenError("the screen is in use")
        try:
            async with painter.loan.async_out():
                await painter.request().known.wait()
                painter.screen.cover()
                yield
        finally:
            self._coordinator.async_doubt_content()

    async def async_switch(self, *, on: bool, overrule: bool = False) -> None:
        """Switch the screen. Only `overrule` darkens a critical message."""
        await self._painter.power.async_switch(on=on, overrule=overrule)
        await self.inbox.async_wait(self._painter.paint())

    @callback
    def card_changed(self) -> None:
        """Take a direct command's effects into account."""
        self._coordinator.async_update_listeners()

    @callback
    def player_restarted(self) -> None:
        """Put the live content back at once, and again once the card is up."""
        self._coordinator.async_doubt_content()
        self._resend_once_up()

    def _resend_once_up(self) -> None:
        self._restarting.set(None)
        if self._painter.state is not State.STOPPED:
            self._restarting.set(steady_now() + RESTART_SECONDS)

    async def async_programs_replaced(self) -> None:
        """Drop the choice of program, and send again what starting them wiped."""
        self._store.state.programs = ()
        self._store.save_soon()
        self.player_restarted()
        await self.inbox.async_wait(self._painter.paint())
        await self._coordinator.async_refresh()

    async def async_restart_card(self) -> None:
        """Restart the card, and give it back its content once it is up."""
        await self._coordinator.sign.restart()
        self._resend_once_up()

    def _notify(self) -> None:
        keys = [page.key for page in self._pages]
        basics = self._coordinator.online, self.power, self.text, self.pinned_page, keys
        if basics != self._basics_notified:
            self._basics_notified = basics
            self.basics.tell_listeners()
        messages = [(message, message.expires) for message in self._scheduler.messages]
        summary = self.showing, self.scene, messages, basics
        if summary != self._notified:
            self._notified = summary
            self.tell_listeners()
