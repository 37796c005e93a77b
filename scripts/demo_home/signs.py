"""The demo's signs and what they start with."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from custom_components.led_sign.signlink.colors import Colors
from custom_components.led_sign.signlink.model import Panel

LOGO = "logo.png"


@dataclass(frozen=True)
class DemoSign:
    """A simulated sign, with the pages and stored programs that it starts with."""

    name: str
    family: str
    panel: Panel
    pages: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    programs: Sequence[Mapping[str, Any]] = ()


SIGNS = (
    DemoSign(
        "Hall",
        "cpower",
        Panel(96, 16, Colors.RGB),
        {
            "Welcome": {
                "message": "Welcome <color=cyan>home</color>",
                "markup": True,
                "color": "yellow",
                "seconds": 8,
            },
            "Free spaces": {
                "entity": "input_number.free_spaces",
                "message": "Free:",
                "icon": "mdi:arrow-right",
                "color": "green",
                "thresholds": [{"below": 1, "color": "red"}],
                "seconds": 8,
            },
            "Weather": {"entity": "weather.weather", "color": "cyan", "seconds": 8},
        },
    ),
    DemoSign(
        "Workshop",
        "scl2008",
        Panel(128, 32, Colors.RED_GREEN),
        {
            "Two lines": {
                "regions": [
                    {"height": 16, "message": "Workshop open", "color": "yellow"},
                    {"y": 16, "clock": "time", "color": "green"},
                ]
            }
        },
    ),
    DemoSign(
        "Shop window",
        "supercomm",
        Panel(96, 16, Colors.RED),
        programs=[
            {
                "name": "Hours",
                "regions": [
                    {"width": 16, "image": f"media-source://media_source/local/{LOGO}"},
                    {"x": 16, "message": "Mon-Fri 9-18\nSat 10-14"},
                ],
            }
        ],
    ),
)
