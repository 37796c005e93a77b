"""What an owner can attach to a report. It holds no secret and no message text."""

from dataclasses import asdict
from typing import Any

from homeassistant.components.diagnostics import async_redact_data
from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_MAC, CONF_PASSWORD
from homeassistant.core import HomeAssistant

from .const import CONF_ID_CODE, CONF_PROGRAM_NAMES
from .runtime import LedSignConfigEntry

_PRIVATE = {CONF_HOST, CONF_ID_CODE, CONF_MAC, CONF_PASSWORD, CONF_PROGRAM_NAMES}


async def async_get_config_entry_diagnostics(
    _: HomeAssistant, entry: LedSignConfigEntry
) -> dict[str, Any]:
    """Return the settings, the readings, the board's shape and the latest frames."""
    led = entry.runtime_data
    coordinator, bus = led.coordinator, led.sign.peer.bus
    # A serial proxy's URL can hold its key.
    is_url = "://" in entry.data.get(CONF_DEVICE, "")
    return async_redact_data(
        {
            "data": entry.data,
            "options": entry.options,
            "subentries": [sub.subentry_type for sub in entry.subentries.values()],
            "identity": coordinator.identity and asdict(coordinator.identity),
            "features": sorted(led.sign.capabilities.features),
            "missing_commands": dict(led.sign.optional.missing),
            "findings": dict(led.sign.findings.answers),
            "status": asdict(coordinator.data),
            "link": {
                "kind": type(bus.link).__name__,
                "online": coordinator.online,
                "cards": len(bus.peers),
                "drops": bus.drops,
                "hangs_up": bus.hangs_up,
            },
            "screen": led.board.screen_state,
            "messages": [
                {
                    "priority": message.priority.name.lower(),
                    "characters": len(message.text),
                    "held": message.expires is None,
                    "status": led.board.delivery(message.key),
                }
                for message in led.board.messages
            ],
            "trace": led.sign.peer.trace.entries(),
        },
        _PRIVATE | {CONF_DEVICE} if is_url else _PRIVATE,
    )
