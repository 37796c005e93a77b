"""A hardware report: a card's real replies, without what would locate or open it."""

from collections.abc import Awaitable, Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import fields, is_dataclass
from datetime import date, time
from enum import Enum
import re
from typing import Any

from .errors import SignError
from .sign import Sign

FORMAT_VERSION = 1
_REDACTED = "**REDACTED**"
_PRIVATE_FIELDS = frozenset({"host", "device", "mac", "name"})
_IP_ADDRESS = re.compile(r"\b\d{1,3}(?:\.\d{1,3}){3}\b")

type Report = dict[str, Any]
type Query = Callable[[], Awaitable[object]]


@contextmanager
def recording(sign: Sign) -> Iterator[Report]:
    """Give a part of a report, which gets the block's frames and what it raised."""
    sign.peer.trace.clear()
    part: Report = {}
    try:
        yield part
    except SignError as error:
        words = str(error).replace(sign.peer.bus.link.name, "the controller's link")
        part |= {"error": type(error).__name__, "message": words}
        raise
    finally:
        part["frames"] = sign.peer.trace.entries()


async def run_query(sign: Sign, query: Query) -> tuple[Report, SignError | None]:
    """Return one query's part of the report, and what it raised."""
    try:
        with recording(sign) as part:
            part["result"] = plain(await query())
    except SignError as error:
        return part, error
    return part, None


def queries_of(sign: Sign) -> dict[str, Query]:
    """Return all that a card can be asked without changing it."""
    return {"identity": sign.identify, **sign.read_only_commands()}


def plain(value: object) -> Any:  # noqa: ANN401 - JSON
    """Return a value as JSON data, without the fields that its `repr` hides."""
    if is_dataclass(value):
        value = {f.name: getattr(value, f.name) for f in fields(value) if f.repr}
    match value:
        case Enum():
            return str(value.name).lower()
        case None | bool() | int() | float() | str():
            return value
        case Mapping():
            return {str(key): plain(item) for key, item in value.items()}
        case list() | tuple():
            return [plain(item) for item in value]
        case date() | time():
            return value.isoformat()
    return value.hex(" ") if isinstance(value, bytes) else str(value)


def redacted(value: Any) -> Any:  # noqa: ANN401 - JSON
    """Return JSON data without hosts, devices, names and addresses."""
    match value:
        case dict():
            return {
                key: _REDACTED if item and key in _PRIVATE_FIELDS else redacted(item)
                for key, item in value.items()
            }
        case list():
            return [redacted(item) for item in value]
        case str():
            return _IP_ADDRESS.sub(_REDACTED, value)
    return value
