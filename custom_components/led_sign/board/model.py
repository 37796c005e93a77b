"""What the board holds. Moments are Unix times, and spans are seconds."""

from dataclasses import dataclass
from enum import StrEnum, auto
from hashlib import blake2b

from ..signlink.scene import Picture, Scene
from ..storage.board_message import Message, Priority, words_of

__all__ = [
    "Delivery",
    "Happening",
    "Item",
    "Message",
    "Page",
    "Priority",
    "ScreenState",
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
