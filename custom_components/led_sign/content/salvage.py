"""Gives up the fields of an urgent message that are in the way of its words."""

from collections.abc import Mapping
import re
from typing import Any

import probatio

from ..const import DEFAULT_PLACEHOLDER
from ..signlink.errors import InvalidInputError
from ..signlink.render.markup import plain_text
from ..signlink.scene import MAX_CHARACTERS, Text
from . import fields
from .schema import (
    BOX_FIELDS,
    MOST_ROWS,
    REGION_SCHEMA,
    VALUE_MARK,
    VALUE_NAMES,
    Fields,
    has_content,
    is_given,
    picked,
    shows_anything,
)

LEFT_OUT = "left_out"
"""Among validated fields, the warnings about those that could not be read."""

_WORDS = ("title", "message")
_SHORTEST_CUT = 15
_CUT_BY = 4
_OWN_NAMES = {"hour_24": "clock"}


def left_out(error: InvalidInputError) -> str:
    """Return the warning for a field that was given up."""
    return f"{error.field} was left out: {error.reason}"


def read_leniently(schema: probatio.Schema, data: Fields) -> dict[str, Any]:
    """Return the fields that are good, and under `LEFT_OUT` why the rest are not."""
    warnings: list[str] = []

    def good(reader: probatio.Schema, given: Fields, prefix: str) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for name, value in given.items():
            try:
                found |= picked(fields.validate(reader, {name: value}), name)
            except InvalidInputError as error:
                warnings.append(prefix + left_out(error))
        return found

    read = good(schema, {n: v for n, v in data.items() if n != "regions"}, "")
    read["regions"] = [
        good(
            REGION_SCHEMA,
            row if isinstance(row, Mapping) else {"message": row},
            f"regions.{number}.",
        )
        for number, row in enumerate(fields.listed(data.get("regions"))[:MOST_ROWS], 1)
    ]
    return read | {LEFT_OUT: warnings}


def places_of(data: Fields, error: InvalidInputError) -> list[int]:
    """Return where the field of a drawing error is: 0, or regions counted from 1."""
    name = _OWN_NAMES.get(error.field, error.field)
    values = {
        place: part[name]
        for place, part in enumerate((data, *data.get("regions", ())))
        if is_given(part, name)
    }
    quoted = (
        place
        for place, value in values.items()
        if isinstance(value, str)
        and re.search(rf"(?<![\w:.-]){re.escape(value[:80])}(?![\w?-])", error.reason)
    )
    return list(quoted) or list(values)


def mended(data: Fields, error: InvalidInputError) -> tuple[Fields, str] | None:
    """Return plainer fields and the warning, or None if there are none to be had."""
    parts = [dict(part) for part in (data, *data.get("regions", ()))]
    name = _OWN_NAMES.get(error.field, error.field)
    if name == "message" and (length := _cut(parts)):
        warning = f"message was cut to {length} characters: {error.reason}"
    elif name not in (*_WORDS, "regions") and (places := places_of(data, error)):
        for place in places:
            del parts[place][name]
            if name in VALUE_NAMES and (words := parts[place].get("message")):
                parts[place]["message"] = words.replace(VALUE_MARK, DEFAULT_PLACEHOLDER)
        warning = left_out(error)
    else:
        plain = _plain(parts)
        if plain == data:
            plain = picked(plain, "message")
        if plain == data or not has_content(plain):
            return None
        return plain, f"only the words are shown: {error}"
    rest = {**parts[0], "regions": parts[1:]}
    return (rest, warning) if shows_anything(rest) else None


def _cut(parts: list[dict[str, Any]]) -> int | None:
    """Shorten the longest texts a good deal, since each new try takes time."""
    texts = [(part, name) for part in parts for name in _WORDS if part.get(name)]
    longest = max((len(part[name]) for part, name in texts), default=0)
    if (length := min(longest, MAX_CHARACTERS) // _CUT_BY) < _SHORTEST_CUT:
        return None
    for part, name in texts:
        if len(words := part[name].strip()) > length:
            words = words[: length - 1]
            words = re.sub(r"<[^<>]*$", "", words) if part.get("markup") else words
            words += "…"
        part[name] = words
    return length


def _plain(parts: list[dict[str, Any]]) -> Fields:
    """Return all the words as one text, or else the first content by itself."""
    lines = (
        plain_text(
            Text(
                part[name][:MAX_CHARACTERS],
                markup=name == "message"
                and part.get("markup", parts[0].get("markup", False)),
            )
        ).strip()
        for part in parts
        for name in _WORDS
        if part.get(name)
    )
    first = next(filter(has_content, parts), {})
    if words := " ".join(filter(None, lines)):
        return {"message": words, **picked(first, "entity", "attribute", "color")}
    placing = (*map(str, BOX_FIELDS), "regions")
    return {name: value for name, value in first.items() if name not in placing}
