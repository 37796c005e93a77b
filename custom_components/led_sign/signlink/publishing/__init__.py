"""The one way to write a card's files: plan, copy, journal, write, repair."""

from .errors import CardChangedError, ClosedError, NoCopyError
from .plan import Forecast
from .publisher import Publisher, publisher_of

__all__ = [
    "CardChangedError",
    "ClosedError",
    "Forecast",
    "NoCopyError",
    "Publisher",
    "publisher_of",
]
