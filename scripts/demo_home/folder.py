"""Fills the demo's configuration folder."""

from pathlib import Path
import shutil

from homeassistant.util.yaml import load_yaml

from scripts.home import listen_on, store

_HERE = Path(__file__).parent
_DASHBOARD = "led-signs"


def write_configuration(folder: Path, port: int) -> None:
    """Write what onboarding and the settings pages would have."""
    for name in ("configuration.yaml", "automations.yaml"):
        shutil.copy(_HERE / name, folder)
    listen_on(folder, port)
    steps = ["user", "core_config", "analytics", "integration"]
    store(folder, "onboarding", 4, {"done": steps})
    dashboard = {
        "id": "led_signs",
        "url_path": _DASHBOARD,
        "title": "LED signs",
        "icon": "mdi:sign-text",
        "mode": "storage",
        "require_admin": False,
        "show_in_sidebar": True,
    }
    store(folder, "lovelace_dashboards", 1, {"items": [dashboard]})
    store(
        folder, "lovelace.led_signs", 1, {"config": load_yaml(_HERE / "dashboard.yaml")}
    )
    store(folder, "frontend.system_data", 1, {"core": {"default_panel": _DASHBOARD}})
