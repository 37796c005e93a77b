"""One sign's board, as actions and entities use it."""

from collections.abc import Awaitable, Callable, Mapping

from homeassistant.const import ATTR_DEVICE_ID
from homeassistant.core import callback
from homeassistant.util import dt as dt_util

from ..const import EVENT_MESSAGE
from ..content.defaults import Defaults
from ..content.schema import Fields
from ..content.sources import SourceReader
from ..coordinator import SignCoordinator
from ..settings import Options
from ..signlink.scene import Scene
from ..storage.board_store import BoardStore
from .backoff import steady_now
from .controls import Controls
from .inbox import Inbox
from .listeners import Observable
from .model import (
    Delivery,
    Happening,
    Item,
    Message,
    Receipt,
    ScreenState,
    Terms,
    describe,
)
from .painter import Painter
from .scheduler import Scheduler
from .standing import Standing


class Board(Observable):
    """Tells what is on a sign. `inbox`, `standing`, `controls` and `ram` change it."""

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
        self._painter = painter = Painter(
            coordinator, store, scheduler, options.refresh_interval, self._notify
        )
        self.ram = painter.ram

        async def next_inbox() -> Inbox:
            return (await successor()).inbox

        async def next_standing() -> Standing:
            return (await successor()).standing

        parts = coordinator, store, scheduler, painter
        self.inbox: Inbox = Inbox(*parts, options, self.defaults, next_inbox)
        self.standing: Standing = Standing(
            *parts, self.defaults, next_standing, self._notify
        )
        self.controls = Controls(*parts)
        self._notified: object = None
        self._basics_notified: object = None
        self.basics = Observable()
        """Tells only of power, the standing line, the pin and which pages exist."""

    async def async_start(self) -> None:
        """Start keeping the sign equal to the board."""
        await self.standing.async_start()
        self._coordinator.config_entry.async_on_unload(
            self._coordinator.async_add_listener(self._request)
        )

    async def async_stop(self) -> None:
        """Stop, leaving the sign as it is."""
        self.controls.stop()
        await self._painter.async_stop()

    @callback
    def _request(self) -> None:
        self._painter.request()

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

    @callback
    def bind_variables(self, values: Mapping[int, str]) -> None:
        """Replace the variables that follow templates."""
        self.ram.bound = values
        self._painter.request()

    def _notify(self) -> None:
        keys = [page.key for page in self.standing.pages]
        basics = self._coordinator.online, self.power, self.text, self.pinned_page, keys
        if basics != self._basics_notified:
            self._basics_notified = basics
            self.basics.tell_listeners()
        messages = [(message, message.expires) for message in self._scheduler.messages]
        summary = self.showing, self.scene, messages, basics
        if summary != self._notified:
            self._notified = summary
            self.tell_listeners()
