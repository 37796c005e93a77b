"""Lasting ways in which a real card may differ from its manual."""

from dataclasses import dataclass, field
from enum import StrEnum, auto


class Quirk(StrEnum):
    """What a card does with a command instead of obeying it."""

    SILENT = auto()
    REFUSED = auto()
    NO_EFFECT = auto()
    """It acknowledges the command, and does nothing."""


@dataclass(slots=True)
class Quirks:
    """Those that a card of any family can have."""

    commands: dict[str, Quirk] = field(default_factory=dict)
    """By the names in the card's `optional_commands`."""
    missing_font_sizes: set[int] = field(default_factory=set)
    """Text in these heights of the card's font shows nothing."""
    flash_rate: float | None = None
    """Bytes a second. None writes at once."""
    restart_seconds: float = 0.0
    """How long the card is deaf after it was told to restart."""
    restarts_without_reply: bool = False
