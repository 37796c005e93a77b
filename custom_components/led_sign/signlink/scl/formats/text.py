"""Text in the card's own fonts, for show-string and for a playlist's text items.

A `str` is always shown as it is. Only a `TextCode` is obeyed.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
import re
import unicodedata

from ...colors import Rgb
from ...errors import FormatError, InvalidInputError, check_range
from .config import MAX_FONTS

_MARK = b"`"
_FIRST_HIGH_BYTE = 0x80
_LARGEST = 999
_CODE = r"[AH][1-8]|[BC][0-9A-Fa-f]{6}|[DW][01]|M[1-3]|[RZ][0-9]{12}|[XY][+-]?[0-9]{3}"
_PIECE = re.compile(rf"[`\x1b](?:(`)|({_CODE}))?|[^`\x1b]+")


class Blend(IntEnum):
    """How text meets what is on the screen."""

    COVER = 1
    SUPERIMPOSE = 2
    REVERSE = 3


def _numbers(**values: int) -> str:
    return "".join(f"{check_range(n, v, 0, _LARGEST):03}" for n, v in values.items())


@dataclass(frozen=True, slots=True)
class TextCode:
    """One of the manual's escape codes, without the mark that opens it."""

    code: str

    def __post_init__(self) -> None:
        """Refuse anything else."""
        if not re.fullmatch(_CODE, self.code):
            raise InvalidInputError("code", f"{self.code[:20]!r} is not a text code")

    @property
    def needs_supercomm(self) -> bool:
        """Return whether an SCL2008 lacks it."""
        return self.code in {"M2", "W1"}

    @classmethod
    def font(cls, number: int, *, two_byte: bool = False) -> TextCode:
        """Choose the font for one-byte or for two-byte characters."""
        check_range("font", number, 1, MAX_FONTS)
        return cls(f"{'H' if two_byte else 'A'}{number}")

    @classmethod
    def color(cls, color: Rgb, *, background: bool = False) -> TextCode:
        """Set the colour of the text, or of what is behind it."""
        return cls(("B" if background else "C") + bytes(color[::-1]).hex().upper())

    @classmethod
    def direction(cls, *, vertical: bool) -> TextCode:
        """Write across or down."""
        return cls(f"D{vertical:d}")

    @classmethod
    def blend(cls, blend: Blend) -> TextCode:
        """Cover, superimpose or reverse."""
        return cls(f"M{blend:d}")

    @classmethod
    def spacing(cls, *, proportional: bool) -> TextCode:
        """Give each character its own width, or the font's."""
        return cls(f"W{proportional:d}")

    @classmethod
    def clear(cls, x: int, y: int, width: int, height: int) -> TextCode:
        """Clear a rectangle within the text's area."""
        return cls("R" + _numbers(x=x, y=y, width=width, height=height))

    @classmethod
    def area(cls, left: int, top: int, width: int, height: int) -> TextCode:
        """Go on in another area, in the card's own coordinates."""
        return cls("Z" + _numbers(x=left, y=top, width=width, height=height))

    @classmethod
    def x(cls, pixels: int, *, relative: bool = False) -> TextCode:
        """Move across, to a column or by so many."""
        return cls(f"X{pixels:+04}" if relative else "X" + _numbers(x=pixels))

    @classmethod
    def y(cls, pixels: int, *, relative: bool = False) -> TextCode:
        """Move down, to a row or by so many."""
        return cls(f"Y{pixels:+04}" if relative else "Y" + _numbers(y=pixels))


def encode_text(parts: Iterable[str | TextCode], charset: str) -> bytes:
    """Return words and codes as the card reads them."""
    data = bytearray()
    after_lone_high_byte = False
    for part in parts:
        if isinstance(part, TextCode):
            pieces = [_MARK + part.code.encode()]
        else:
            pieces = [_encode_character(c, charset) for c in _printable(part)]
        for piece in pieces:
            # A card with a two-byte font would swallow the mark, and obey the rest.
            if after_lone_high_byte and piece.startswith(_MARK):
                data += b" "
            data += piece
            after_lone_high_byte = len(piece) == 1 and piece[0] >= _FIRST_HIGH_BYTE
    return bytes(data)


def _printable(words: str) -> str:
    # No source says what a line break does, and the card wraps lines by itself.
    spaced = re.sub(r"[\r\n\t]+", " ", unicodedata.normalize("NFC", words))
    return "".join(c for c in spaced if unicodedata.category(c) != "Cc")


def _encode_character(character: str, charset: str) -> bytes:
    if character == "`":
        return _MARK * 2
    try:
        encoded = character.encode(charset)
    except UnicodeError:
        raise InvalidInputError(
            "message", f"the controller's {charset} font has no {character!r}"
        ) from None
    if _MARK in encoded:
        raise InvalidInputError(
            "message", f"in {charset}, a controller could read {character!r} as a code"
        )
    return encoded


def decode_text(data: bytes, charset: str) -> list[str | TextCode]:
    """Read a text item's file."""
    try:
        text = data.partition(b"\0")[0].decode(charset)
    except UnicodeError:
        raise FormatError(f"the text is not in {charset}") from None
    parts: list[str | TextCode] = []
    words: list[str] = []
    for piece in _PIECE.finditer(text):
        if piece[2]:
            parts += "".join(words), TextCode(piece[2])
            words = []
        elif piece[0] in {"`", "\x1b"}:
            raise FormatError(f"the code at character {piece.start()} is not known")
        else:
            words.append(piece[1] or piece[0])
    return [part for part in (*parts, "".join(words)) if part]
