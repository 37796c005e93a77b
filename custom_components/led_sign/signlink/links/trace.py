"""The latest frames of one card, safe to share."""

from collections import deque
from datetime import UTC, datetime
import logging
import time

_KEPT = 60
_LOGGER = logging.getLogger(__name__)


class Trace:
    """Holds only what its callers pass, so a secret is left out at the source."""

    def __init__(self, name: str = "") -> None:
        """Start empty. The debug log has the same entries, under this name."""
        self._name = name
        self._entries: deque[tuple[float, str, bytes, int]] = deque(maxlen=_KEPT)

    def record(self, event: str, shown: bytes = b"", hidden: int = 0) -> None:
        """Note an event, a frame's harmless bytes, and how many were left out."""
        self._entries.append((time.time(), event, shown, hidden))
        if _LOGGER.isEnabledFor(logging.DEBUG):
            rest = f" and {hidden} redacted bytes" if hidden else ""
            _LOGGER.debug("%s: %s %s%s", self._name, event, shown.hex(" "), rest)

    def clear(self) -> None:
        """Forget all entries."""
        self._entries.clear()

    def entries(self) -> list[dict[str, str | int]]:
        """Return the entries, oldest first."""
        return [
            {
                "time": datetime.fromtimestamp(at, UTC).isoformat("T", "milliseconds"),
                "event": event,
                "bytes": shown.hex(" "),
                "redacted_bytes": hidden,
            }
            for at, event, shown, hidden in self._entries
        ]
