"""Takes messages in and off again, and tells each sender how that went."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass

from homeassistant.exceptions import HomeAssistantError
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN, LOGGER
from ..content.compose import Composition, async_compose
from ..content.defaults import Defaults
from ..content.schema import Fields
from ..content.sources import SourceReader
from ..coordinator import SignCoordinator
from ..settings import Options
from ..signlink.scene import Scene
from ..storage.board_store import BoardStore
from .model import Delivery, Message, Priority, Receipt, Terms, key_of, words_of
from .painter import Painter
from .passes import Pass
from .scheduler import Scheduler
from .shared_link import link_of

_NOT_SAVED = "the board could not be saved, so a restart may lose this message"


@dataclass(slots=True, eq=False)
class _Draft:
    """A message whose picture is still being fetched or drawn."""

    entry_id: str
    key: str | None
    overtaken: bool = False


# Not the inbox's own, since a draft may outlast a reload.
_DRAFTS: HassKey[list[_Draft]] = HassKey(f"{DOMAIN}_drafts")


@dataclass(eq=False)
class Inbox:
    """The messages' side of a board."""

    coordinator: SignCoordinator
    store: BoardStore
    scheduler: Scheduler
    painter: Painter
    options: Options
    defaults: Defaults
    successor: Callable[[], Awaitable[Inbox]]
    """Gives the inbox that a reload has put in this one's place."""

    def __post_init__(self) -> None:
        """Join the drafts of all signs."""
        self._hass = self.coordinator.hass
        self._entry_id = self.coordinator.config_entry.entry_id
        self._drafts = self._hass.data.setdefault(_DRAFTS, [])
        # Notifications are drawn one by one, so that they queue in the order they came.
        self._queue_lock = asyncio.Lock()

    def delivery(self, key: str) -> Delivery:
        """Return where the message with a key is."""
        if not self.coordinator.online:
            return Delivery.OFFLINE
        showing = self.painter.showing
        on_sign = isinstance(showing, Message) and showing.key == key
        return Delivery.SHOWN if on_sign else Delivery.WAITING

    async def async_show(
        self, content: Fields, terms: Terms, reader: SourceReader
    ) -> Receipt:
        """Post a message, and wait for the sign and the disk, side by side."""
        sign, urgent = self.coordinator.sign, terms.priority >= Priority.HIGH
        # A picture that hangs must hold up no later notification.
        fetches = content.get("image") or content.get("regions")
        in_order = self._queues(terms) and not fetches
        draft = _Draft(self._entry_id, terms.key)
        self._drafts.append(draft)
        try:
            async with self._queue_lock if in_order else nullcontext():
                with link_of(sign).words() if urgent else nullcontext():
                    composed = await async_compose(
                        content, sign, reader, urgent=urgent, defaults=self.defaults
                    )
                inbox = await self._async_current()
            earlier = self._drafts[: self._drafts.index(draft)]
        finally:
            self._drafts.remove(draft)
        self.defaults.log(composed.warnings)
        key = terms.key or inbox.own_key(composed.scene, terms.priority)
        if draft.overtaken:
            return Receipt(key, inbox.delivery(key), composed.warnings)
        return await inbox.async_post(key, composed, terms, earlier)

    async def _async_current(self) -> Inbox:
        return await self.successor() if self.painter.is_stopped else self

    def _queues(self, terms: Terms) -> bool:
        plain = terms.priority is Priority.NORMAL and not terms.key
        return terms.notification and plain and self.options.queue_notifications

    def own_key(self, scene: Scene, priority: Priority) -> str:
        """Key a message by its text, which must not demote an alert that has it too."""
        twin = self.scheduler.find(key := key_of(scene))
        outranked = twin and twin.priority > priority
        return f"{key}-{priority.name.lower()}" if outranked else key

    async def async_post(
        self, key: str, composed: Composition, terms: Terms, earlier: Sequence[_Draft]
    ) -> Receipt:
        """Put what is drawn on the board."""
        message, old = self._message(key, composed, terms), self.scheduler.find(key)
        self.scheduler.post(message)
        self._overtake(earlier, key)
        painted = self.painter.paint()
        if composed.later:
            # Not the entry's task, which a reload would cancel.
            self._hass.async_create_background_task(
                self._async_complete(message, composed), f"{DOMAIN} picture"
            )
        if terms.notification and not message.is_alert and self.scheduler.is_quiet():
            LOGGER.warning(
                "%s: a notification is held back by quiet hours", self.coordinator.name
            )
        if _must_outlive_a_kill(message, old):
            saved = await self.store.async_save()
        else:
            saved = await self.store.async_save_unless_streaming(("message", key))
        warnings = composed.warnings if saved else (*composed.warnings, _NOT_SAVED)
        return Receipt(key, await self._async_outcome(key, painted), warnings)

    def _message(self, key: str, composed: Composition, terms: Terms) -> Message:
        now = self.scheduler.now()
        seconds = self.options.duration if terms.duration is None else terms.duration
        critical = terms.priority is Priority.CRITICAL
        return Message(
            key=key,
            scene=composed.scene,
            text=words_of(composed.scene),
            pass_time=composed.pass_time,
            priority=terms.priority,
            posted=now,
            expires=now + seconds if seconds else None,
            wake=critical if terms.wake is None else terms.wake,
            queued=self._queues(terms),
        )

    async def _async_complete(self, first: Message, composed: Composition) -> None:
        """Give a message each of its slow pictures, for as long as it is live."""
        while composed.later:
            composed = await composed.later
            self.defaults.log(composed.warnings)
            try:
                inbox = await self._async_current()
            except HomeAssistantError:  # The sign is gone.
                return
            live = inbox.scheduler.find(first.key)
            if live and live.posted == first.posted:
                live.scene, live.pass_time = composed.scene, composed.pass_time
                inbox.store.save_soon()
                inbox.painter.request()

    async def _async_outcome(self, key: str, painted: Pass) -> Delivery:
        item = painted.item if await painted.async_wait(self.coordinator) else None
        if isinstance(item, Message) and item.key == key:
            if painted.refusal:
                raise painted.refusal
            if painted.visible:
                return Delivery.SHOWN
            if self.coordinator.online:
                return Delivery.WAITING
        return self.delivery(key)

    async def async_dismiss(self, key: str | None) -> list[str]:
        """Remove the message with a key, or all. Returns the keys removed."""
        self._overtake(self._drafts, key)
        if gone := self.scheduler.dismiss(key):
            painted = self.painter.paint()
            await self.store.async_save()
            await painted.async_wait(self.coordinator)
        return [message.key for message in gone]

    def _overtake(self, drafts: Sequence[_Draft], key: str | None) -> None:
        """Keep slow, older calls from undoing a newer one."""
        for draft in drafts:
            if draft.entry_id == self._entry_id and key in (None, draft.key):
                draft.overtaken = True


def _must_outlive_a_kill(message: Message, old: Message | None) -> bool:
    """Return whether this is more than a new value for a message that is saved."""
    return (
        old is None
        or old.priority is not message.priority
        or old.overruled
        or (old.expires is None) != (message.expires is None)
    )
