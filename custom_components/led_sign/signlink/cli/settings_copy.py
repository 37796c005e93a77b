"""The file that holds one group of a card's settings as they were. This blocks."""

from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from itertools import count
import json
from pathlib import Path
from typing import Any

from ..errors import FormatError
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
    folder, stamp = copies_folder(), datetime.now(UTC).strftime("%Y%m%d-%H%M%S")
    paths = (folder / f"{stamp}-{number:02}-{copy.group}.json" for number in count())
    path = next(path for path in paths if not path.exists())
    write_json(path, {"version": _VERSION, **asdict(copy)})
    return path


def read_copy(path: Path) -> SettingsCopy:
    """Read a copy, also one that an editor has saved again."""
    with path.open("rb") as stream:
        data = stream.read(_MAX_BYTES + 1)
    try:
        if len(data) > _MAX_BYTES:
            raise FormatError("it is over 64 kB")
        return _checked(json.loads(data, object_pairs_hook=_without_twins))
    except (ValueError, RecursionError) as error:
        raise FormatError(f"{path} is not a copy of settings: {error}") from error


def _without_twins(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for typed, value in pairs:
        if (name := typed.strip().lower()) in found:
            raise FormatError(f"it has {name} twice")
        found[name] = value
    return found


def _checked(data: object) -> SettingsCopy:
    match data:
        case {"version": int(version)} if version > _VERSION:
            raise FormatError("it was made by a newer release")
        case {
            "version": int(),
            "family": str(family),
            "group": str(group),
            "values": dict(values),
        }:
            for name, value in values.items():
                if type(value) not in (str, int):
                    raise FormatError(f"{name} is neither text nor a whole number")
            return SettingsCopy(family.strip().lower(), group, values)
    raise FormatError("it needs a version, a family, a group and values")
