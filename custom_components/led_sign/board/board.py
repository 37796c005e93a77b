"""One sign's board, as actions and entities use it."""

import asyncio
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from homeassistant.const import ATTR_DEVICE_ID, MAX_LENGTH_STATE_STATE
from homeassistant.core import callback
from homeassistant.util import dt as dt_util

from ..const import EVENT_MESSAGE, LOGGER
from ..content.scenes import Fields, async_scene, styled
from ..content.sources import SourceReader
from ..coordinator import SignCoordinator
from ..settings import Options
from ..signlink.errors import SignError
from ..signlink.scene import Scene
from ..storage.board_store import BoardStore
from .listeners import Observable
from .model import (
    Delivery,
    Happening,
    Item,
    Message,
    Page,
    Priority,
    ScreenState,
    key_of,
    words_of,
)
from .painter import Outcome, Painter
from .scheduler import Scheduler

TEXT_PAGE = "text"
# How long a sender waits to hear whether an offline sign is back.
OFFLINE_PATIENCE = 1.5
RESTART_SECONDS = 5.0


@dataclass(frozen=True, kw_only=True, slots=True)
class Terms:
    """How a message is to be treated. None takes the default."""

    key: str | None = None
    priority: Priority = Priority.NORMAL
    duration: float | None = None
    wake: bool | None = None


@dataclass(slots=True, eq=False)
class _Draft:
    """A message whose picture is still being fetched or drawn."""

    key: str | None
    overtaken: bool = False


class Board(Observable):
    """Takes messages and pages, stores them, and has them painted."""

    def __init__(
        self, coordinator: SignCoordinator, store: BoardStore, options: Options
    ) -> None:
        """Take over the stored messages. Nothing is sent before `async_start`."""
        super().__init__()
        self._coordinator = coordinator
        self._store = store
        self._options = options
        self._scheduler = Scheduler(
            dt_util.now, self._report, options.quiet_hours, store.state.messages
        )
        store.state.messages = self._scheduler.messages
        self._painter = Painter(
            coordinator, store, self._scheduler, options.refresh_interval, self._notify
        )
        self.ram = self._painter.ram
        self._pages: Sequence[Page] = ()
        self._text_page: Page | None = None
        self._text_lock = asyncio.Lock()
        self._drafts: list[_Draft] = []
        self._notified: object = None
        self._basics_notified: object = None
        self.basics = Observable()
        """Tells only of the power and the standing line, which seldom change."""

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
            self._coordinator.async_add_listener(self._painter.request)
        )

    async def async_stop(self) -> None:
        """Stop, and save what is not saved."""
        await self._painter.async_stop()
        await self._store.async_flush()

    # What is there

    @property
    def showing(self) -> Item | None:
        """Return what people can see: None for a stored program or a dark sign."""
        return self._painter.showing if self._coordinator.online else None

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
    def programs(self) -> tuple[int, ...]:
        """Return the stored programs that were last chosen."""
        return self._store.state.programs

    @property
    def is_on(self) -> bool:
        """Return whether the screen is lit."""
        return self._painter.power.is_on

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
        if not self._coordinator.online:
            return Delivery.OFFLINE
        showing = self.showing
        on_sign = isinstance(showing, Message) and showing.key == key
        return Delivery.SHOWN if on_sign else Delivery.WAITING

    # Messages

    async def async_compose(
        self, content: Fields, reader: SourceReader | None = None
    ) -> tuple[Scene, float]:
        """Return the scene for validated content fields, and the time of one pass."""
        sign = self._coordinator.sign
        scene = await async_scene(
            styled(content, self._options.style),
            sign,
            reader or SourceReader(self._coordinator.hass),
        )
        return scene, await sign.prepare(scene)

    async def async_show(
        self, content: Fields, terms: Terms, reader: SourceReader | None = None
    ) -> tuple[str, Delivery]:
        """Post a message. Returns its key and where it is."""
        draft = _Draft(terms.key)
        self._drafts.append(draft)
        try:
            scene, pass_time = await self.async_compose(content, reader)
            earlier = self._drafts[: self._drafts.index(draft)]
        finally:
            self._drafts.remove(draft)
        key = terms.key or self._own_key(scene, terms.priority)
        if draft.overtaken:
            return key, self.delivery(key)
        message = self._message(key, scene, pass_time, terms)
        old = self._scheduler.find(key)
        self._scheduler.post(message)
        _overtake(earlier, key)
        painted = self._painter.paint()
        if _must_outlive_a_kill(message, old):
            await self._store.async_save()
        else:
            await self._store.async_save_unless_streaming()
        return key, await self._async_outcome(message, painted)

    def _own_key(self, scene: Scene, priority: Priority) -> str:
        """Key a message by its text, which must not demote an alert that has it too."""
        twin = self._scheduler.find(key := key_of(scene))
        outranked = twin and twin.priority > priority
        return f"{key}-{priority.name.lower()}" if outranked else key

    def _message(
        self, key: str, scene: Scene, pass_time: float, terms: Terms
    ) -> Message:
        now = self._scheduler.now()
        seconds = self._options.duration if terms.duration is None else terms.duration
        return Message(
            key=key,
            scene=scene,
            text=words_of(scene),
            pass_time=pass_time,
            priority=terms.priority,
            posted=now,
            expires=now + seconds if seconds else None,
            wake=terms.priority is Priority.CRITICAL
            if terms.wake is None
            else terms.wake,
        )

    async def _async_outcome(
        self, message: Message, painted: asyncio.Future[Outcome]
    ) -> Delivery:
        outcome = await self._async_wait(painted)
        if outcome and outcome.item and _same_key(outcome.item, message):
            if outcome.refusal:
                raise outcome.refusal
            if outcome.visible:
                return Delivery.SHOWN
            if self._coordinator.online:
                return Delivery.WAITING
        return self.delivery(message.key)

    async def _async_wait(self, painted: asyncio.Future[Outcome]) -> Outcome | None:
        if not self._coordinator.online:
            await asyncio.wait([painted], timeout=OFFLINE_PATIENCE)
            if not self._coordinator.online:
                return None
        return await painted

    async def async_dismiss(self, key: str | None = None) -> list[str]:
        """Remove the message with a key, or all. Returns the keys removed."""
        _overtake(self._drafts, key)
        if gone := self._scheduler.dismiss(key):
            painted = self._painter.paint()
            await self._store.async_save()
            await self._async_wait(painted)
        return [message.key for message in gone]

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
            self._store.state.text = text
            self._update_pages(first=TEXT_PAGE)
        painted = self._painter.paint()
        await self._store.async_save_unless_streaming()
        await self._async_wait(painted)

    async def _async_text_page(self, text: str) -> Page | None:
        if not text.strip():
            return None
        scene, pass_time = await self.async_compose({"message": text})
        return Page(key=TEXT_PAGE, scene=scene, text=text, pass_time=pass_time)

    def _update_pages(self, first: str | None = None) -> None:
        own = [self._text_page] if self._text_page else []
        self._scheduler.set_pages([*own, *self._pages], first)
        self._painter.request()

    # The screen

    async def async_switch(self, *, on: bool) -> None:
        """Switch the screen for a person."""
        await self._painter.power.async_switch(self._scheduler.wakers(), on=on)
        await self._painter.paint()

    @callback
    def card_changed(self) -> None:
        """Take a direct command's effects into account."""
        self._coordinator.async_update_listeners()

    async def async_programs_replaced(self) -> None:
        """Drop the choice of program, and send again what starting them wiped."""
        self._store.state.programs = ()
        self._store.save_soon()
        self._painter.resend_in(0)
        await self._async_wait(self._painter.paint())
        await self._coordinator.async_read_storage()
        await self._coordinator.async_refresh()
        # Once more, in case the card was still restarting.
        self._painter.resend_in(RESTART_SECONDS)

    async def async_restart_card(self) -> None:
        """Restart the card, and give it back its content once it is up."""
        await self._coordinator.sign.restart()
        self._painter.resend_in(RESTART_SECONDS)

    def _notify(self) -> None:
        basics = self._coordinator.online, self.is_on, self.text
        if basics != self._basics_notified:
            self._basics_notified = basics
            self.basics.tell_listeners()
        summary = self.showing, tuple(self._scheduler.messages), basics
        if summary != self._notified:
            self._notified = summary
            self.tell_listeners()


def describe(message: Message) -> dict[str, Any]:
    """Return a message as events and attributes give it."""
    return {
        "key": message.key,
        "message": message.text[:MAX_LENGTH_STATE_STATE],
        "priority": message.priority.name.lower(),
        "expires": message.expires
        and dt_util.utc_from_timestamp(message.expires).isoformat(),
    }


def _same_key(item: Item, message: Message) -> bool:
    return isinstance(item, Message) and item.key == message.key


def _overtake(drafts: Sequence[_Draft], key: str | None) -> None:
    """Keep slow, older calls from undoing a newer one."""
    for draft in drafts:
        draft.overtaken |= key in (None, draft.key)


def _must_outlive_a_kill(message: Message, old: Message | None) -> bool:
    """Return whether this is more than a new value for a message that is saved."""
    return (
        old is None
        or old.priority is not message.priority
        or (old.expires is None) != (message.expires is None)
    )
