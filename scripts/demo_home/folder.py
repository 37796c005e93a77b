"""Fills the demo's configuration folder."""

import json
from pathlib import Path
import shutil
from typing import Any

from homeassistant.util.yaml import load_yaml

from signlink.sim.servers import LOOPBACK

_HERE = Path(__file__).parent
_DASHBOARD = "led-signs"


def write_configuration(folder: Path, port: int) -> None:
    """Write what onboarding and the settings pages would have."""
    for name in ("configuration.yaml", "automations.yaml"):
        shutil.copy(_HERE / name, folder)
    (folder / ".storage").mkdir()

    def store(key: str, version: int, data: dict[str, Any]) -> None:
        content = {"version": version, "key": key, "data": data}
        (folder / ".storage" / key).write_text(json.dumps(content))

    store("http", 1, {"server_host": [LOOPBACK], "server_port": port})
    steps = ["user", "core_config", "analytics", "integration"]
    store("onboarding", 4, {"done": steps})
    dashboard = {
        "id": "led_signs",
        "url_path": _DASHBOARD,
        "title": "LED signs",
        "icon": "mdi:sign-text",
        "mode": "storage",
        "require_admin": False,
        "show_in_sidebar": True,
    }
    store("lovelace_dashboards", 1, {"items": [dashboard]})
    store("lovelace.led_signs", 1, {"config": load_yaml(_HERE / "dashboard.yaml")})
    store("frontend.system_data", 1, {"core": {"default_panel": _DASHBOARD}})
