"""The ways in which a write stops in order to lose nothing."""

from ..errors import RefusedError, UnsupportedError


class NoCopyError(UnsupportedError):
    """The card does not hand over a file that would be replaced."""


class CardChangedError(RefusedError):
    """The card may not hold what an interrupted write left, so it was not repaired."""
