"""The ways in which a write stops in order to lose nothing."""

from ..errors import RefusedError, SignError, UnsupportedError


class NoCopyError(UnsupportedError):
    """The card does not hand over a file that would be replaced."""


class ClosedError(SignError):
    """The sign was closed while a caller waited for its write."""

    def __init__(self) -> None:
        """Say what becomes of the write."""
        super().__init__(
            "the write was interrupted by closing or reloading the sign; what it had "
            "begun will be finished or undone"
        )


class CardChangedError(RefusedError):
    """The card may not hold what an interrupted write left, so it was not repaired."""
