"""What every typeface does: it turns characters into placed shapes."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
import logging
from typing import NamedTuple

from .bitmaps import Ink
from .looks import Look, Reach

_LOGGER = logging.getLogger(__name__)
_ENTRY_BYTES = 400


class Phrase(NamedTuple):
    """Characters of one direction, in reading order."""

    text: str
    right_to_left: bool = False
    before: str = ""
    """The neighbours in the same word, which its letters may join."""
    after: str = ""


@dataclass(frozen=True, slots=True)
class Run:
    """A phrase in one face, measured but not yet drawn."""

    shapes: tuple[tuple[int, Ink], ...]
    """Each with its pen's distance from the left edge."""
    advance: int
    gap: int
    """The dark columns at the end, which a line's last run does not need."""
    descent: int = 0
    """The rows that it wants under the baseline."""
    square: bool = False
    """It fills the line's height, whatever the baseline of its neighbours."""
    missing: str = ""

    @classmethod
    def of(cls, inks: Iterable[Ink], gap: int, descent: int) -> Run:
        """Return shapes one after the other. Their advances include the gap."""
        shapes, pen = [], 0
        for ink in inks:
            shapes.append((pen, ink))
            pen += ink.advance
        return cls(tuple(shapes), pen, gap, descent)

    @property
    def area(self) -> int:
        """The pixels that its shapes hold, a byte each."""
        return sum(ink.area for _, ink in self.shapes)


class Face(ABC):
    """A source of shapes. Not thread-safe. A damaged one raises OSError."""

    def grid(self, reach: Reach) -> int | None:  # noqa: ARG002
        """Return the height of a font that grows only by whole multiples."""
        return None

    @abstractmethod
    def has(self, character: str) -> bool:
        """Tell whether the face draws a character."""

    @abstractmethod
    def run(self, phrase: Phrase, look: Look) -> Run:
        """Set characters that the face has, with all ink inside the line."""


class Cache[K, V](dict[K, V]):
    """Forgets everything once it holds too many bytes."""

    def __init__(self, most_bytes: int) -> None:
        """Start empty."""
        super().__init__()
        self._most, self._held = most_bytes, 0

    def keep(self, key: K, value: V, size: int) -> V:
        """Store a value of so many bytes, and return it."""
        self._held += size + _ENTRY_BYTES
        if self._held > self._most:
            self.clear()
            self._held = size
        self[key] = value
        return value


@contextmanager
def dispensable(what: str) -> Iterator[None]:
    """Go on without a package that is missing or broken, so that words still show."""
    try:
        yield
    except Exception as error:  # noqa: BLE001 - a broken package may raise anything
        _LOGGER.warning("Drawing without %s, which does not load: %s", what, error)
