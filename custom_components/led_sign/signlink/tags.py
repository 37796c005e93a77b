"""Finds the tags in text that has markup."""

from collections.abc import Iterator
import html
import re
from typing import NamedTuple

from .colors import Rgb, parse_color
from .errors import check_range

LARGEST_SIZE = 512

_TAG = re.compile(
    r"<(?:p|/(?P<closes>size|color|font)"
    r"|(?P<name>size|color|font|align) *=(?P<value>[^<>\r\n]{1,64}))>",
    re.IGNORECASE | re.ASCII,
)
_ENTITY = re.compile(r"&(?:lt|gt|amp);")


class Tag(NamedTuple):
    """A tag that is obeyed. `<p>` and a closing tag have no value."""

    name: str
    value: Rgb | int | str | None = None


def split_tags(text: str) -> Iterator[str | Tag]:
    """Yield literal words and tags. A tag whose value means nothing is words."""
    position = 0
    for found in _TAG.finditer(text):
        yield _unescape(text[position : found.start()])
        position = found.end()
        try:
            yield _tag(found)
        except ValueError:
            yield found[0]
    yield _unescape(text[position:])


def _tag(found: re.Match[str]) -> Tag:
    if not found["name"]:
        return Tag((found["closes"] or "p").lower())
    name, value = found["name"].lower(), found["value"].strip(" \"'")
    if not value or not value.isprintable():
        raise ValueError(value)
    if name == "color":
        return Tag(name, parse_color(value))
    if name == "size":
        return Tag(name, check_range(name, int(value), 1, LARGEST_SIZE))
    if name == "align":
        value = value.lower().replace("centre", "center")
        if value not in {"left", "center", "right"}:
            raise ValueError(value)
    return Tag(name, value)


def _unescape(words: str) -> str:
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), words)
