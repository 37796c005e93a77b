"""Which face draws which character, the user's own fonts included."""

import codecs
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
import logging
import os
from pathlib import Path
import unicodedata

from ..errors import InvalidInputError, Reason
from . import packaged
from .icons import PICTURE_SYMBOLS, SYMBOL_FACE
from .looks import SMALLEST_OUTLINE, Look
from .own_faces import own_face
from .pixel_face import PIXEL_FACE
from .typefaces import Face

_LOGGER = logging.getLogger(__name__)

DEFAULT, BOLD, PIXEL = "sans", "bold", "pixel"
_CARD_STYLES = frozenset("01234567")
_SUFFIXES = (".ttf", ".otf", ".ttc", ".otc", ".woff", ".woff2", ".bdf", ".pcf", ".otb")
_MAX_FILE_BYTES = 50 * 1024 * 1024
_LONGEST_NAME = 255

type Choice = Face | str | None
"""A user's face, BOLD, PIXEL, or None for the default."""


@dataclass(frozen=True, order=True, slots=True)
class FontFile:
    """One version of a file in the user's folder."""

    path: str
    size: int
    modified: int

    @classmethod
    def at(cls, path: Path | os.DirEntry[str]) -> FontFile:
        """Return the file as it is now."""
        stat = path.stat()
        return cls(os.fspath(path), stat.st_size, stat.st_mtime_ns)


def list_folder(folder: Path | None) -> tuple[FontFile, ...]:
    """Return the font files in a folder, which need not exist."""
    if folder is None:
        return ()
    files = []
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            if entry.name.lower().endswith(_SUFFIXES) and entry.name[0] != ".":
                with suppress(OSError):
                    if entry.is_file():
                        files.append(FontFile.at(entry))
    return tuple(sorted(files))


def _spelling(name: str) -> str:
    return unicodedata.normalize("NFC", name.strip()).casefold()


class Fonts:
    """The packaged fonts and one state of the user's folder. Not thread-safe."""

    def __init__(self, files: tuple[FontFile, ...]) -> None:
        """Open no file until it is needed."""
        self.files = files
        self._faces: dict[FontFile, Face] = {}
        self._damaged: dict[FontFile, str] = {}
        # A name is only ever looked up here, so it cannot lead out of the folder.
        self._by_name = {
            _spelling(name): file
            for file in files
            for name in (Path(file.path).stem, Path(file.path).name)
        }

    def names(self) -> list[str]:
        """Return the built-in names, then those of the files that can be read."""
        own = [Path(file.path).stem for file in self.files if self._open(file)]
        return list(dict.fromkeys([DEFAULT, BOLD, PIXEL, *own]))

    def named(self, font: str | None) -> Choice:
        """Return the font that a user asked for."""
        name = _spelling((font or "")[:_LONGEST_NAME])
        if not name or name in _CARD_STYLES:
            return None
        if file := self._by_name.get(name):
            if face := self._open(file):
                return face
            cause = self._damaged[file]
            raise InvalidInputError(
                "font", f"{Path(file.path).name} is not readable: {cause}"
            )
        if name in {DEFAULT, "default"}:
            return None
        if name in {BOLD, PIXEL}:
            return name
        raise InvalidInputError(
            "font",
            Reason.of(
                "unknown_font",
                "{value} is not a font; use one of {choices}",
                value=f"'{name}'",
                choices=", ".join(self.names()),
            ),
        )

    def candidates(self, character: str, look: Look, chosen: Choice) -> Iterator[Face]:
        """Yield the faces to ask for a character, the best first."""
        if isinstance(chosen, Face):
            yield chosen
        if look.size >= SMALLEST_OUTLINE and character in PICTURE_SYMBOLS:
            yield SYMBOL_FACE
        if look.in_pixel_face or chosen == PIXEL:
            yield PIXEL_FACE
        yield SYMBOL_FACE
        yield from filter(None, packaged.faces_for(character))
        yield from filter(None, map(self._open, self.files))
        yield PIXEL_FACE

    def _open(self, file: FontFile) -> Face | None:
        if file not in self._faces and file not in self._damaged:
            try:
                self._faces[file] = _read(file)
            except OSError as error:
                self._damaged[file] = error.strerror or str(error)
                _LOGGER.warning("Cannot read the font %s: %s", file.path, error)
        return self._faces.get(file)


def _read(file: FontFile) -> Face:
    if file.size > _MAX_FILE_BYTES:
        raise OSError("it is over the limit of 50 MB")
    # FreeType maps a file into memory, and crashes if it is then overwritten.
    data = Path(file.path).read_bytes()
    if not data:
        raise OSError("it is empty")
    if data.startswith(b"wOF2"):
        raise OSError("it is packed as WOFF2; use its TTF, OTF or WOFF file")
    if file.path.lower().endswith(".bdf"):
        data = _as_plain_text(data)
    return own_face(packaged.open_font(data))


def _as_plain_text(data: bytes) -> bytes:
    """Undo what a text editor may have done to a BDF file."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", "replace").encode()
    return data.removeprefix(codecs.BOM_UTF8) + b"\n"
