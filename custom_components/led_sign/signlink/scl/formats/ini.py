"""The INI syntax of .LY files, as forgiving as hand editing needs."""

import codecs
from dataclasses import dataclass, field
import re
from typing import NamedTuple

from ...errors import FormatError
from .limits import BUFFER_SIZE

# Text is held as Latin-1, one character a byte, so any code page survives a rewrite.
_BLANKS = " \t\0\x1a"
_WIDE_BLANK = re.compile(r"\xc2\xa0|\xe3\x80\x80|\xe2\x80[\x80-\x8b\xaf]|\xa0")
_COMMENT = re.compile(r"[;#]|//")
_TRAILING_COMMENT = re.compile(r";|[ \t](?:#|//)")
_NUMBER = re.compile(r"\+?[0-9]{1,9}")
_LONGEST_SHOWN = 40
_MOST_LINES = 100_000
# By byte-order mark, or else by the zeros between the first characters.
_WIDE_ENCODINGS = [
    (re.compile(opening), codecs.lookup(name))
    for opening, name in (
        (rb"\xff\xfe\0\0|\0\0\xfe\xff", "utf-32"),
        (rb"\xff\xfe|[^\0]\0[^\0]\0", "utf-16-le"),
        (rb"\xfe\xff|\0[^\0]\0[^\0]", "utf-16-be"),
    )
]


class Line(NamedTuple):
    """A line as it was written. Comments and other text have no key."""

    text: str
    key: str = ""
    value: str = ""


@dataclass(slots=True)
class Section:
    """A heading and its lines. Lines above the first heading have an empty name."""

    name: str
    lines: list[Line] = field(default_factory=list)

    def values(self) -> dict[str, str]:
        """Return the values by lower-case key. The first counts, as on Windows."""
        return {line.key: line.value for line in reversed(self.lines) if line.key}

    def set(self, key: str, value: object) -> None:
        """Replace a key's line, or add one after the last key."""
        line = Line(f"{key}={value}", key.lower(), str(value))
        keys = [line.key for line in self.lines]
        if line.key in keys:
            self.lines[keys.index(line.key)] = line
        else:
            last = max((n for n, key in enumerate(keys, 1) if key), default=0)
            self.lines.insert(last, line)


@dataclass(slots=True)
class Ini:
    """A file's sections, by lower-case name without spaces."""

    sections: dict[str, Section] = field(default_factory=dict)
    newline: str = "\r\n"

    def section(self, name: str) -> Section:
        """Return a section, which is added if it is new."""
        return self.sections.setdefault(_folded(name), Section(name))

    def values(self, name: str) -> dict[str, str]:
        """Return a section's values, if there is one."""
        return self.sections.get(_folded(name), Section(name)).values()

    def encode(self) -> bytes:
        """Return the file, never as UTF-16 and never with a byte-order mark."""
        lines = []
        for section in sorted(self.sections.values(), key=lambda s: bool(s.name)):
            if section.name:
                lines.append(f"[{section.name}]")
            lines += (line.text for line in section.lines)
        return self.newline.join(lines).encode("latin-1")

    @classmethod
    def decode(cls, data: bytes) -> Ini:
        """Read a file in any encoding, with any line ends."""
        if len(data) > BUFFER_SIZE:
            raise FormatError("the file is larger than a controller can load")
        text = single_bytes(data).decode("latin-1")
        lines = re.split(r"\r*\n|\r", re.sub(r"\r+", "\r", text), maxsplit=_MOST_LINES)
        if len(lines) > _MOST_LINES:
            raise FormatError(f"the file has more than {_MOST_LINES} lines")
        ini = cls(newline="\n" if "\n" in text and "\r" not in text else "\r\n")
        section = ini.section("")
        for line in lines:
            bare = _WIDE_BLANK.sub(" ", line).strip(_BLANKS)
            key, equals, _ = bare.partition("=")
            if bare.startswith("[") and "]" in bare:
                name, rest = _heading(line)
                section = ini.section(name)
                if _COMMENT.match(rest):
                    section.lines.append(Line(rest))
            elif equals and not _COMMENT.match(bare):
                value = _TRAILING_COMMENT.split(line.partition("=")[2], maxsplit=1)[0]
                section.lines.append(Line(line, _folded(key), trim(value)))
            else:
                section.lines.append(Line(line.strip("\0\x1a")))
        return ini


def single_bytes(data: bytes) -> bytes:
    """Return UTF-16 and UTF-32 as UTF-8, and any file without byte-order marks."""
    for opening, codec in _WIDE_ENCODINGS:
        if opening.match(data):
            data = codec.decode(data, "replace")[0].encode()
            break
    return data.replace(codecs.BOM_UTF8, b"")


def _heading(line: str) -> tuple[str, str]:
    """Return a heading's name, and what follows its closing bracket."""
    inside = line.partition("[")[2]
    end = inside.index("]")
    if not inside[:end].isascii():
        # In a two-byte code page, that bracket may be half of a character.
        end += _TRAILING_COMMENT.split(inside[end:], maxsplit=1)[0].rindex("]")
    return trim(inside[:end]), inside[end + 1 :].strip(_BLANKS)


def _folded(name: str) -> str:
    return re.sub(r"[ \t]", "", name).lower()


def trim(value: str) -> str:
    """Return a value without the blanks and quotes around it."""
    plain = _WIDE_BLANK.sub(" ", value)
    # In a name in some code page, those bytes may be part of a character.
    return (plain if plain.isascii() else value).strip(_BLANKS + '"')


def parts(value: str) -> list[str]:
    """Split a list at its commas."""
    return [trim(part) for part in value.rstrip(",").split(",")]


def counted_value(values: dict[str, str], key: str, count: str, name: str) -> str:
    """Return a numbered key's value, which the section's `count` key promises."""
    if not (value := values.get(key.lower())):
        raise FormatError(f"{key} in [{name}] is missing, but {count} includes it")
    return value


def number(value: str | None, place: str) -> int:
    """Read a whole number, or name the place where there is none."""
    if value is None:
        raise FormatError(f"{place} is missing")
    digits = trim(value)
    if not _NUMBER.fullmatch(digits):
        raise FormatError(f"{place} holds {value[:_LONGEST_SHOWN]!r}, not a number")
    return int(digits)
