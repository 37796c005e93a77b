"""What a sign's options add to its content, and how its owner hears of trouble."""

from collections import deque
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir

from ..const import DEFAULT_PLACEHOLDER, DOMAIN, FONT_FOLDER, LOGGER

_REMEMBERED_WARNINGS = 100


@dataclass(frozen=True, slots=True, eq=False)
class Defaults:
    """One sign's style and placeholder. Without an entry, it reports nothing."""

    entry: ConfigEntry | None = None
    style: Mapping[str, Any] = field(default_factory=dict)
    placeholder: str = DEFAULT_PLACEHOLDER
    _logged: deque[str] = field(
        default_factory=lambda: deque(maxlen=_REMEMBERED_WARNINGS), init=False
    )

    def log(self, warnings: Iterable[str]) -> None:
        """Log each warning once, however often its message is sent."""
        for warning in warnings:
            if self.entry and warning not in self._logged:
                self._logged.append(warning)
                LOGGER.warning("%s: %s", self.entry.title, warning)

    def note_font(self, hass: HomeAssistant, *, missing: bool) -> None:
        """Raise the repair notice of the default font, or take it away."""
        if not self.entry:
            return
        issue_id = f"missing_font_{self.entry.entry_id}"
        if not missing:
            ir.async_delete_issue(hass, DOMAIN, issue_id)
            return
        ir.async_create_issue(
            hass,
            DOMAIN,
            issue_id,
            is_fixable=False,
            severity=ir.IssueSeverity.WARNING,
            translation_key="missing_font",
            translation_placeholders={
                "sign": self.entry.title,
                "font": self.style["font"].replace("`", "'"),
                "folder": FONT_FOLDER,
            },
        )
