"""A name for each thing that a card may lack; a query and its setter have one each."""

from .base import QUERY, Code, SubCode

_SETTABLE = (
    Code.BRIGHTNESS,
    Code.CLOCK,
    Code.NETWORK,
    Code.POWER,
    Code.POWER_SCHEDULE,
    Code.SERIAL,
)
_SELECTORS = {
    b"\x02": "fonts",
    b"\x0a": "check_programs",
    b"\x0b\x00": "play_status",
    b"\x0b": "screenshot",
}
_ESSENTIAL = {SubCode.SPLIT, SubCode.TEXT, SubCode.PICTURE, SubCode.EXIT}


def command_name(code: Code, data: bytes) -> str:
    """Name a request of one packet."""
    name = code.name.lower()
    if code is Code.RUNNING_STATE:
        return next((n for s, n in _SELECTORS.items() if data.startswith(s)), name)
    return f"set_{name}" if code in _SETTABLE and data[:1] != QUERY else name


def window_command_name(code: SubCode) -> str:
    """Name a request of the multi-window protocol."""
    return "show_clock" if code is SubCode.CLOCK else code.name.lower()


OPTIONAL_COMMANDS = (
    *(code.name.lower() for code in Code if code is not Code.MULTI_WINDOW),
    *(command_name(code, b"") for code in _SETTABLE),
    *_SELECTORS.values(),
    *(window_command_name(code) for code in SubCode if code not in _ESSENTIAL),
)
"""All but those that divide the screen, send cells or a picture, and leave it."""
