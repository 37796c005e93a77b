"""All that a sign should hold, and its form in storage."""

from base64 import b64decode, b64encode
from copy import deepcopy
from dataclasses import asdict, dataclass, field
from typing import Any

from ..signlink.effects import Effect
from ..signlink.model import Feature
from ..signlink.scene import (
    Align,
    Box,
    Clock,
    Content,
    DateOrder,
    Fit,
    Motion,
    Picture,
    Region,
    Scene,
    Text,
    VerticalAlign,
)
from ..signlink.variables import Zone, ZoneKind
from .board_message import Message, Priority, words_of

type Json = dict[str, Any]

# What reading stored JSON of the wrong shape raises.
DAMAGE = (AttributeError, LookupError, TypeError, ValueError)
_BEFORE_1_2: Json = {"brightened": False, "off_pending": False, "pinned_page": None}


@dataclass(slots=True)
class State:
    """The wanted state of one sign."""

    messages: list[Message] = field(default_factory=list)
    text: str = ""
    variables: dict[int, str] = field(default_factory=dict)
    zones: tuple[Zone, ...] = ()
    zones_synchronous: bool = False
    programs: tuple[int, ...] = ()
    covered: bool = False
    """A scene of ours may be on the sign, so the stored program needs resuming."""
    blanked: bool = False
    """Switched off, on a card that has no power command or does not obey it."""
    woken: bool = False
    """Switched on by a message, so it needs switching off again."""
    brightened: bool = False
    """Made brighter for a message, so it needs its own level back."""
    off_pending: bool = False
    """Asked to switch off during a critical message, and not yet switched."""
    pinned_page: str | None = None
    features: frozenset[Feature] = frozenset()
    memory: Json = field(default_factory=dict)
    """The driver's own notes."""


def dump_state(state: State) -> Json:
    """Return the state as JSON values."""
    return {
        "messages": [_dump_message(message) for message in state.messages],
        "text": state.text,
        "variables": [[number, value] for number, value in state.variables.items()],
        "zones": [asdict(zone) for zone in state.zones],
        "zones_synchronous": state.zones_synchronous,
        "programs": list(state.programs),
        "covered": state.covered,
        "blanked": state.blanked,
        "woken": state.woken,
        "brightened": state.brightened,
        "off_pending": state.off_pending,
        "pinned_page": state.pinned_page,
        "features": sorted(state.features),
        "memory": deepcopy(state.memory),
    }


def load_state(stored: Json) -> tuple[State, bool]:
    """Return all of the state that can be read, and whether that was everything."""
    state, whole = State(), True
    for name, load in _LOADERS.items():
        try:
            setattr(state, name, load((_BEFORE_1_2 | stored)[name]))
        except DAMAGE:
            whole = False
    try:
        messages = list(stored["messages"])
    except DAMAGE:
        return state, False
    for message in messages:
        try:
            state.messages.append(_load_message(message))
        except DAMAGE:
            whole = False
    return state, whole


def _typed[T](kind: type[T], value: object) -> T:
    if not isinstance(value, kind):
        raise TypeError(kind)
    return value


def _dump_message(message: Message) -> Json:
    return {
        "key": message.key,
        "regions": [dump_region(region) for region in message.scene.regions],
        "pass_time": message.pass_time,
        "priority": message.priority.name.lower(),
        "posted": message.posted,
        "expires": message.expires,
        "wake": message.wake,
        "overruled": message.overruled,
        "queued": message.queued,
    }


def _load_message(stored: Json) -> Message:
    priority = Priority[stored["priority"].upper()]
    regions = tuple(map(load_region, stored["regions"]))
    scene = Scene(regions, urgent=priority >= Priority.HIGH)
    return Message(
        key=_typed(str, stored["key"]),
        scene=scene,
        text=words_of(scene),
        pass_time=float(stored["pass_time"]),
        priority=priority,
        posted=float(stored["posted"]),
        expires=None if stored["expires"] is None else float(stored["expires"]),
        wake=_typed(bool, stored["wake"]),
        overruled=_typed(bool, stored.get("overruled", False)),
        queued=_typed(bool, stored.get("queued", False)),
    )


def dump_region(region: Region) -> Json:
    """Return a region as JSON values."""
    content = asdict(region.content)
    if isinstance(region.content, Picture):
        content["data"] = b64encode(region.content.data).decode()
    return {
        "kind": type(region.content).__name__.lower(),
        "content": content,
        "box": region.box and asdict(region.box),
        "motion": asdict(region.motion),
    }


def load_region(stored: Json) -> Region:
    """Read a region, or raise one of `DAMAGE`."""
    motion = stored["motion"]
    return Region(
        _load_content(stored["kind"], stored["content"]),
        stored["box"] and Box(**stored["box"]),
        Motion(motion["effect"] and Effect(motion["effect"]), motion["speed"]),
    )


def _load_content(kind: str, stored: Json) -> Content:
    if kind == "picture":
        data = b64decode(stored["data"], validate=True)
        return Picture(**stored | {"data": data, "fit": Fit(stored["fit"])})
    stored = stored | {"color": _load_color(stored["color"])}
    if kind == "clock":
        stored["date_order"] = DateOrder(stored.get("date_order", DateOrder.YMD))
        return Clock(**stored)
    stored["align"] = Align(stored["align"])
    stored["valign"] = VerticalAlign(stored["valign"])
    return Text(**stored)


def _load_color(stored: list[int]) -> tuple[int, int, int]:
    red, green, blue = bytes(stored)
    return red, green, blue


def _load_zone(stored: Json) -> Zone:
    return Zone(
        **stored
        | {
            "box": Box(**stored["box"]),
            "kind": ZoneKind(stored["kind"]),
            "color": _load_color(stored["color"]),
            "align": Align(stored["align"]),
        }
    )


_LOADERS: dict[str, Any] = {
    "text": lambda value: _typed(str, value),
    "variables": lambda pairs: {_typed(int, n): _typed(str, v) for n, v in pairs},
    "zones": lambda zones: tuple(map(_load_zone, zones)),
    "zones_synchronous": lambda value: _typed(bool, value),
    "programs": lambda numbers: tuple(_typed(int, number) for number in numbers),
    "covered": lambda value: _typed(bool, value),
    "blanked": lambda value: _typed(bool, value),
    "woken": lambda value: _typed(bool, value),
    "brightened": lambda value: _typed(bool, value),
    "off_pending": lambda value: _typed(bool, value),
    "pinned_page": lambda key: key and _typed(str, key),
    "features": lambda names: frozenset(f for f in Feature if f in names),
    "memory": lambda value: _typed(dict, value),
}
