"""A message, as a board keeps it. Moments are Unix times, and spans are seconds."""

from dataclasses import dataclass
from enum import IntEnum, auto

from ..signlink.render.markup import words_in
from ..signlink.scene import Scene


class Priority(IntEnum):
    """Which message the sign shows when there are several."""

    LOW = auto()
    NORMAL = auto()
    HIGH = auto()
    CRITICAL = auto()


@dataclass(kw_only=True, slots=True, eq=False)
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
    overruled: bool = False
    """Someone switched the sign off all the same."""
    queued: bool = False
    """A notification, which is seen once and then makes way for the next."""

    @property
    def is_alert(self) -> bool:
        """Return whether its words must get through, whatever else fails."""
        return self.priority >= Priority.HIGH


def words_of(scene: Scene) -> str:
    """Return the text in a scene, as a person would read it out."""
    return words_in(region.content for region in scene.regions)
