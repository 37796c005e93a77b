"""Drive LED signs on C-Power, SCL2008 and SuperComm cards, with asyncio."""

from .colors import Colors
from .effects import Effect
from .errors import (
    FormatError,
    InvalidInputError,
    LinkError,
    RefusedError,
    SignError,
    UnsupportedError,
)
from .families import FAMILIES, create_sign
from .links.pool import BusPool
from .links.turns import Urgency, urgency
from .memory import Memory
from .model import CardFile, Connection, Feature, Panel
from .programs import Item, Program, ProgramRegion, Schedule
from .render import Renderer
from .scene import Box, Clock, Motion, Picture, Region, Scene, Text
from .sign import Sign

__all__ = [
    "FAMILIES",
    "Box",
    "BusPool",
    "CardFile",
    "Clock",
    "Colors",
    "Connection",
    "Effect",
    "Feature",
    "FormatError",
    "InvalidInputError",
    "Item",
    "LinkError",
    "Memory",
    "Motion",
    "Panel",
    "Picture",
    "Program",
    "ProgramRegion",
    "RefusedError",
    "Region",
    "Renderer",
    "Scene",
    "Schedule",
    "Sign",
    "SignError",
    "Text",
    "UnsupportedError",
    "Urgency",
    "create_sign",
    "urgency",
]
