"""Print what the installed Home Assistant needs for the components that we use."""

from importlib.resources import files
import json
import sys

USED = [
    "assist_pipeline",
    "automation",
    "calendar",
    "camera",
    "conversation",
    "frontend",
    "history",
    "image",
    "image_upload",
    "infrared",
    "logbook",
    "media_source",
    "radio_frequency",
    "stream",
    "usb",
]


def requirements(domain: str, seen: set[str]) -> set[str]:
    """Return the pins of a component and of those it loads."""
    path = files("homeassistant") / "components" / domain / "manifest.json"
    if domain in seen or not path.is_file():
        return set()
    seen.add(domain)
    manifest = json.loads(path.read_text())
    related = manifest.get("dependencies", []) + manifest.get("after_dependencies", [])
    return set(manifest.get("requirements", [])).union(
        *(requirements(name, seen) for name in related)
    )


if __name__ == "__main__":
    visited: set[str] = set()
    pins = set().union(*(requirements(domain, visited) for domain in USED))
    sys.stdout.write("".join(f"{pin}\n" for pin in sorted(pins)))
