"""The file that holds one group of a card's settings as they were. This blocks."""

from dataclasses import asdict, dataclass
import json
from pathlib import Path
from typing import Any

from ..errors import FormatError
from ..families import get_family
from ..host_files import stamped_path
from ..sign import Settings
from .home import copies_folder, write_json

_VERSION = 1
_MAX_BYTES = 64 * 1024


@dataclass(frozen=True, slots=True)
class SettingsCopy:
    """One group's values."""

    family: str
    group: str
    values: Settings


def write_copy(copy: SettingsCopy) -> Path:
    """Save a copy under a new name, and return where."""
    path = stamped_path(copies_folder(), f"-{copy.group}.json")
    write_json(path, {"version": _VERSION, **asdict(copy)})
    return path


def read_copy(path: Path) -> SettingsCopy:
    """Read a copy, also one that an editor has saved again."""
    with path.open("rb") as stream:
        data = stream.read(_MAX_BYTES + 1)
    try:
        if len(data) > _MAX_BYTES:
            raise FormatError("it is over 64 kB")
        parsed = json.loads(data, object_pairs_hook=_without_twins, parse_float=_number)
        return _checked(parsed)
    except json.JSONDecodeError as error:
        raise FormatError(
            f"{path} is not plain JSON at line {error.lineno}: {error.msg}"
        ) from error
    except (ValueError, RecursionError) as error:
        raise FormatError(f"{path} is not a copy of settings: {error}") from error


def _without_twins(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for typed, value in pairs:
        if (name := typed.strip().lower()) in found:
            raise FormatError(f"it has {name} twice")
        found[name] = value
    return found


def _number(text: str) -> int | float:
    """Read `5200.0`, as some editors and scripts write a whole number."""
    value = float(text)
    return int(value) if value.is_integer() else value


def _checked(data: object) -> SettingsCopy:
    if not isinstance(data, dict):
        raise FormatError("it is not a JSON object")
    version = str(data.get("version")).strip()
    if not version.isdecimal():
        raise FormatError("it has no version")
    if int(version) > _VERSION:
        raise FormatError("it was made by a newer release")
    for name, kind in (("family", str), ("group", str), ("values", dict)):
        if not (data.get(name) and isinstance(data[name], kind)):
            raise FormatError(f"it has no {name}")
    for name, value in data["values"].items():
        if type(value) not in (str, int):
            raise FormatError(f"{name} is neither text nor a whole number")
    return SettingsCopy(get_family(data["family"]).name, data["group"], data["values"])
