"""What the board holds. Moments are Unix times, and spans are seconds."""

from dataclasses import dataclass
from enum import IntEnum, StrEnum, auto
from hashlib import blake2b

from ..signlink.render.markup import plain_text
from ..signlink.scene import Picture, Scene, Text


class Priority(IntEnum):
    """Which message the sign shows when there are several."""

    LOW = auto()
    NORMAL = auto()
    HIGH = auto()
    CRITICAL = auto()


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
class Message:
    """Content that is live until it expires or is dismissed."""

    key: str
    scene: Scene
    text: str = ""
    pass_time: float = 0.0
    """How long the scene takes to scroll or play through once."""
    priority: Priority = Priority.NORMAL
    posted: float
    expires: float | None = None
    wake: bool = False


@dataclass(frozen=True, kw_only=True, slots=True, eq=False)
class Page:
    """Standing content, which rotates while no message is live."""

    key: str
    scene: Scene
    text: str = ""
    pass_time: float = 0.0
    seconds: float = 10.0


type Item = Message | Page


def words_of(scene: Scene) -> str:
    """Return the text in a scene, as a person would read it out."""
    texts = (r.content for r in scene.regions if isinstance(r.content, Text))
    return " ".join(filter(None, map(plain_text, texts)))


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
