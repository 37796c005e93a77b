"""Which of the ways that the sources leave open may be used on one card."""

from dataclasses import dataclass
from enum import StrEnum, auto

from ...trials import NO, YES
from ..controllers import (
    DIRECTLY,
    GAPLESS_EFFECTS,
    LAST_AGREED_EFFECT,
    MOVE_LEFT,
    MOVE_RIGHT,
    Controller,
)


class Way(StrEnum):
    """The name of a trial, and so of its finding."""

    CLEARING = auto()
    """A new playlist darkens the screen outside its areas."""
    SCROLLING = auto()
    ANIMATION = auto()
    REREADING = auto()
    """A file that an area lists twice is read again at each turn."""
    SMALL_FILE = auto()
    EFFECTS_AS_IN_MANUAL = auto()
    EFFECTS_WITHOUT_GAPS = auto()
    TIMER_3 = auto()
    BRIGHTNESS = auto()


@dataclass(frozen=True, slots=True)
class CardFont:
    """A one-byte font that CONFIG.LY lists."""

    number: int
    width: int
    height: int
    count: int
    is_default: bool
    is_loaded: bool

    @property
    def size(self) -> str:
        """Return its size as people write it."""
        return f"{self.width}x{self.height}"

    @property
    def trial(self) -> str:
        """Return the name of its trial."""
        return f"font_{self.size}"


@dataclass(frozen=True, slots=True)
class Ways:
    """An urgent scene takes only confirmed ways; others all that have not failed."""

    answers: frozenset[tuple[str, str]] = frozenset()
    fonts: tuple[CardFont, ...] = ()
    urgent: bool = False

    def is_confirmed(self, way: str) -> bool:
        """Return whether a check saw this work."""
        return (way, YES) in self.answers

    def has_failed(self, way: str) -> bool:
        """Return whether a check saw this fail."""
        return (way, NO) in self.answers

    def allows(self, way: str) -> bool:
        """Return whether this scene may use it."""
        return self.is_confirmed(way) if self.urgent else not self.has_failed(way)

    @property
    def usable_fonts(self) -> list[CardFont]:
        """Return the fonts that this scene may use, the tallest first."""
        usable = (
            font
            for font in self.fonts
            if self.allows(font.trial)
            and (font.is_loaded or self.is_confirmed(font.trial))
        )
        return sorted(usable, key=lambda font: (-font.height, -font.width))

    def effect(self, controller: Controller, number: int, *, asked: bool) -> int | None:
        """Return the card's number for one of the manual's, or None to go without.

        A disputed number that no check has settled is sent only if it was `asked` for.
        """
        if number == DIRECTLY:
            return number
        slides = number in {MOVE_LEFT, MOVE_RIGHT}
        if slides and self.has_failed(Way.SCROLLING):
            return None
        if number <= LAST_AGREED_EFFECT or not controller.is_scl2008:
            proven = not self.urgent or self.is_confirmed(Way.SCROLLING)
            return number if proven else None
        if self.is_confirmed(Way.EFFECTS_AS_IN_MANUAL):
            return number
        if self.is_confirmed(Way.EFFECTS_WITHOUT_GAPS):
            return GAPLESS_EFFECTS[number]
        return number if asked and self.allows(Way.EFFECTS_AS_IN_MANUAL) else None
