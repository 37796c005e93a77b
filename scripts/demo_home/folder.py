"""Fills the demo's configuration folder."""

import json
from pathlib import Path
import shutil

from homeassistant.util.yaml import load_yaml
from PIL import Image, ImageDraw

from scripts.home import listen_on, store

from .signs import LOGO

_HERE = Path(__file__).parent
_DASHBOARD = "demo-signs"


def _write_media(media: Path) -> None:
    """Keep uploads here: in a container, Home Assistant would use /media."""
    media.mkdir()
    (media.parent / "media.yaml").write_text(json.dumps({"local": str(media)}))
    logo = Image.new("RGB", (16, 16))
    pen = ImageDraw.Draw(logo)
    pen.rounded_rectangle(
        (1, 6, 11, 13), 3, "orange", corners=(False, False, True, True)
    )
    pen.ellipse((10, 7, 15, 11), outline="orange")
    pen.line((0, 15, 13, 15), "orange")
    for x in (3, 6, 9):
        pen.line((x + 1, 0, x, 1, x, 2, x + 1, 3), "white")
    logo.save(media / LOGO)


def write_configuration(folder: Path, port: int) -> None:
    """Write what onboarding and the settings pages would have."""
    for name in ("configuration.yaml", "automations.yaml"):
        shutil.copy(_HERE / name, folder)
    _write_media(folder / "media")
    listen_on(folder, port)
    steps = ["user", "core_config", "analytics", "integration"]
    store(folder, "onboarding", 4, {"done": steps})
    dashboard = {
        "id": "demo_signs",
        "url_path": _DASHBOARD,
        "title": "Demo",
        "icon": "mdi:view-dashboard",
        "mode": "storage",
        "require_admin": False,
        "show_in_sidebar": True,
    }
    store(folder, "lovelace_dashboards", 1, {"items": [dashboard]})
    store(
        folder,
        "lovelace.demo_signs",
        1,
        {"config": load_yaml(_HERE / "dashboard.yaml")},
    )
    store(folder, "frontend.system_data", 1, {"core": {"default_panel": _DASHBOARD}})
