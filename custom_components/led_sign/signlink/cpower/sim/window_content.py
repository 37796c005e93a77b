"""What a window holds, kept as it arrived until someone looks."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from PIL import Image

from ...scene import Box
from ..binary import Reader
from ..codes import color_bits
from ..commands.windows import ClockFace, Pen, Play
from ..formats.cells import ALIGN, NEW_LINE, STYLE, Cell, decode_cells

type Handler = Callable[[Reader], bytes | None]
"""Obeys a request's data, and returns what its reply holds."""


class RefusalError(Exception):
    """A multi-window command fails with this return code."""

    def __init__(self, result: int) -> None:
        """Keep the code."""
        self.result = result


class Piece(NamedTuple):
    """Characters in one look."""

    text: str
    pen: Pen
    align: int


@dataclass(frozen=True, slots=True)
class Words:
    """Plain bytes in one pen, or cells."""

    data: bytes | tuple[Cell, ...]
    pen: Pen | None = None
    play: Play = field(default_factory=Play)
    align: int = 0

    def pieces(self, charset: str) -> Iterator[Piece]:
        """Decode the words."""
        align = self.align & 3
        cells = self.data
        if isinstance(cells, bytes):
            if self.pen:
                text = cells.decode(charset, "replace").replace("\r", "\n")
                yield Piece(text, self.pen, align)
                return
            cells = decode_cells(cells)
        marked = []
        for code, color, font in cells:
            if code == ALIGN:
                align = color_bits(color) & 3
            elif code != STYLE:
                raw = b"\n" if code == NEW_LINE else code.to_bytes(2).lstrip(b"\0")
                marked.append(
                    Piece(raw.decode(charset, "replace"), Pen(font, color), align)
                )
        for look, group in groupby(marked, key=lambda piece: (piece.pen, piece.align)):
            yield Piece("".join(piece.text for piece in group), *look)


@dataclass(frozen=True, slots=True)
class PictureData:
    """A picture as a command carries it."""

    kind: int
    data: bytes
    play: Play = field(default_factory=Play)
    position: tuple[int, int] = (0, 0)


@dataclass(frozen=True, slots=True)
class Frames:
    """Decoded pictures, each with its seconds."""

    images: Sequence[Image.Image]
    seconds: Sequence[float]
    play: Play = field(default_factory=Play)
    position: tuple[int, int] = (0, 0)


@dataclass(frozen=True, slots=True)
class Dial:
    """The card's clock."""

    face: ClockFace
    pen: Pen


@dataclass(frozen=True, slots=True)
class Reading:
    """The probe's value: unit 0 is Celsius, 1 Fahrenheit and 2 humidity."""

    unit: int
    pen: Pen
    caption: bytes = b""


type Shown = Words | Frames | Dial | Reading
type Content = Shown | PictureData
type Layers = list[tuple[Box, Content | None]]
