"""What the board holds. Moments are Unix times, and spans are seconds."""

from dataclasses import dataclass
from enum import StrEnum, auto
from hashlib import blake2b
from typing import Any

from homeassistant.const import MAX_LENGTH_STATE_STATE
from homeassistant.util import dt as dt_util

from ..signlink.errors import SignError
from ..signlink.scene import Picture, Scene
from ..storage.board_message import Message, Priority, words_of

__all__ = [
    "Delivery",
    "Happening",
    "Item",
    "Message",
    "Page",
    "Priority",
    "Receipt",
    "ScreenState",
    "ScreenTakenError",
    "Terms",
    "describe",
    "is_alert",
    "key_of",
    "words_of",
]


class Delivery(StrEnum):
    """Where a message is."""

    SHOWN = auto()
    WAITING = auto()
    OFFLINE = auto()


class ScreenState(StrEnum):
    """What kind of thing people see on a sign."""

    MESSAGE = auto()
    PAGE = auto()
    PROGRAM = auto()
    OFF = auto()
    OFFLINE = auto()


class Happening(StrEnum):
    """What an event reports about a message."""

    SHOWN = auto()
    EXPIRED = auto()
    DISMISSED = auto()
    DISPLACED = auto()


@dataclass(frozen=True, kw_only=True, slots=True, eq=False)
class Page:
    """Standing content, which rotates while no message is live."""

    key: str
    scene: Scene
    text: str = ""
    pass_time: float = 0.0
    seconds: float = 10.0


type Item = Message | Page


@dataclass(frozen=True, kw_only=True, slots=True)
class Terms:
    """How a message is to be treated. None takes the default."""

    key: str | None = None
    priority: Priority = Priority.NORMAL
    duration: float | None = None
    wake: bool | None = None
    notification: bool = False
    """It came through notify, so it joins the queue unless it has a key or a rank."""


@dataclass(frozen=True, slots=True)
class Receipt:
    """What the sender of a message is told."""

    key: str
    delivery: Delivery
    warnings: tuple[str, ...] = ()


class ScreenTakenError(SignError):
    """The screen cannot be borrowed, or is wanted back."""


def is_alert(item: Item | None) -> bool:
    """Return whether this is a high or a critical message."""
    return isinstance(item, Message) and item.is_alert


def describe(message: Message) -> dict[str, Any]:
    """Return a message as events and attributes give it."""
    return {
        "key": message.key,
        "message": message.text[:MAX_LENGTH_STATE_STATE],
        "priority": message.priority.name.lower(),
        "expires": message.expires
        and dt_util.utc_from_timestamp(message.expires).isoformat(),
    }


def key_of(scene: Scene) -> str:
    """Return the key of a message that has none: equal text gives an equal key."""
    digest = blake2b(words_of(scene).encode(), digest_size=6)
    if not words_of(scene):
        for region in scene.regions:
            content = region.content
            digest.update(
                content.data if isinstance(content, Picture) else repr(content).encode()
            )
    return f"auto-{digest.hexdigest()}"
