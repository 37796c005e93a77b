"""The demo's signs and what they start with."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from custom_components.led_sign.signlink.colors import Colors
from custom_components.led_sign.signlink.model import Panel


@dataclass(frozen=True)
class DemoSign:
    """A simulated sign, and the pages that it starts with."""

    name: str
    family: str
    panel: Panel
    pages: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)


SIGNS = (
    DemoSign(
        "Hall",
        "cpower",
        Panel(96, 16, Colors.RGB),
        {
            "Welcome": {
                "message": "Welcome home",
                "icon": "mdi:home-heart",
                "color": "yellow",
                "seconds": 8,
            },
            "Temperature": {
                "message": "{{ states('sensor.hall_temperature') }} °C",
                "icon": "mdi:thermometer",
                "color": "cyan",
                "seconds": 8,
            },
        },
    ),
    DemoSign("Workshop", "scl2008", Panel(128, 32, Colors.RED_GREEN)),
    DemoSign("Shop window", "supercomm", Panel(96, 16, Colors.RED)),
)

FIRST_ACTIONS: Mapping[str, Mapping[str, Any]] = {
    "led_sign.show": {
        "entity_id": "notify.workshop",
        "key": "garage",
        "message": "Garage door is open",
        "icon": "mdi:garage-open",
        "color": "yellow",
        # So that a visitor's first message goes ahead of it.
        "priority": "low",
        "duration": 0,
    },
    "text.set_value": {"entity_id": "text.shop_window_text", "value": "Open until 6"},
}
