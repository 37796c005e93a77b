"""The latest frames of one card, safe to share."""

from collections import deque
from datetime import UTC, datetime
import time

_KEPT = 60


class Trace:
    """Holds only what its callers pass, so a secret is left out at the source."""

    def __init__(self) -> None:
        """Start empty."""
        self._entries: deque[tuple[float, str, bytes, int]] = deque(maxlen=_KEPT)

    def record(self, event: str, shown: bytes = b"", hidden: int = 0) -> None:
        """Note an event, a frame's harmless bytes, and how many were left out."""
        self._entries.append((time.time(), event, shown, hidden))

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
