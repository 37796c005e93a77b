"""What the command keeps on this computer: its notes on cards, and saved copies."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from hashlib import sha256
from importlib.metadata import PackageNotFoundError, version
import json
import os
from pathlib import Path
from typing import Any

from ..backup import Backup, new_backup_path, write_backup
from ..families import FAMILIES, create_sign
from ..host_files import writing_whole
from ..memory import Memory
from ..model import CardFile, Connection, KeepCopy, Panel
from ..render import Renderer
from ..sign import Sign
from .options import options_for, usual_panel
from .terminal import CommandError, note

_NOTES_VERSION = 1
_OWNER_ONLY = 0o700


def release() -> str:
    """Return the installed version. A bare copy of the folder has none."""
    try:
        return version("signlink")
    except PackageNotFoundError:
        return "unknown"


def _home() -> Path:
    if chosen := os.environ.get("SIGNLINK_HOME"):
        return Path(chosen).expanduser()
    state = os.environ.get("XDG_STATE_HOME") or Path.home() / ".local/state"
    return Path(state, "signlink")


def copies_folder() -> Path:
    """Return the folder of saved copies, which may hold a card's ID code."""
    folder = _home() / "copies"
    folder.mkdir(_OWNER_ONLY, parents=True, exist_ok=True)
    return folder


def write_whole(path: Path, data: bytes) -> None:
    """Write a file whole or not at all. A link in its place is not followed."""
    with writing_whole(path) as stream:
        stream.write(data)


def write_json(path: Path, data: object) -> None:
    """Write a file that people may read."""
    write_whole(path, f"{json.dumps(data, indent=2)}\n".encode())


def keeper(sign: Sign) -> KeepCopy:
    """Return a function that saves files that are about to go, and says where."""

    def write(files: list[CardFile]) -> Path:
        path = new_backup_path(copies_folder())
        write_backup(path, Backup(sign.connection.family, files, whole=True))
        return path

    async def keep(files: list[CardFile]) -> None:
        path = await asyncio.to_thread(write, files)
        note(f"Saved a copy for `signlink files restore`: {path}")

    return keep


def _load_notes(path: Path) -> dict[str, Any]:
    try:
        notes = json.loads(path.read_bytes())
        if notes["version"] == _NOTES_VERSION:
            return dict(notes["values"])
    except FileNotFoundError:
        return {}
    except ValueError, LookupError, TypeError:
        pass
    raise CommandError(f"{path} is damaged or from a newer release; delete it")


@asynccontextmanager
async def open_sign(
    connection: Connection, panel: Panel | None = None, renderer: Renderer | None = None
) -> AsyncIterator[Sign]:
    """Yield a card's driver, which remembers what it did in earlier runs."""
    name = sha256(options_for(connection).encode()).hexdigest()[:16]
    path = _home() / "cards" / f"{name}.json"
    values = await asyncio.to_thread(_load_notes, path)

    async def save() -> None:
        notes = {"version": _NOTES_VERSION, "values": values}
        await asyncio.to_thread(write_json, path, notes)

    async with create_sign(
        connection,
        panel or usual_panel(FAMILIES[connection.family]),
        renderer=renderer,
        memory=Memory(values, save),
    ) as sign:
        yield sign


async def read_limited(path: Path, limit: int) -> bytes:
    """Return a file, or one byte more than the limit for the caller to refuse."""

    def read() -> bytes:
        with path.open("rb") as stream:
            return stream.read(limit + 1)

    return await asyncio.to_thread(read)
