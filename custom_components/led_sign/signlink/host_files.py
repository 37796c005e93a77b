"""Naming and writing files on the host, so that none is lost. All of this blocks."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from itertools import count
import os
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO


def stamped_path(folder: Path, ending: str, start: str = "") -> Path:
    """Return an unused path with the time in its name. Newer ones sort later."""
    stamp = datetime.now(UTC).strftime("%Y%m%d-%H%M%S")
    paths = (folder / f"{start}{stamp}-{number:02}{ending}" for number in count())
    return next(path for path in paths if not path.exists())


@contextmanager
def writing_whole(path: Path) -> Iterator[BinaryIO]:
    """Put a file on the disk whole or not at all. A link in its place is replaced."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=path.parent, prefix=".signlink") as folder:
        partial = Path(folder, "part")
        with partial.open("wb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        partial.replace(path)
