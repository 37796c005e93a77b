"""The commands' codes, and a name for each thing that a card may lack."""

from enum import IntEnum

QUERY, SET = b"\x01", b"\x00"


class Code(IntEnum):
    """A packet's command byte."""

    ECHO = 0x01
    FORMAT = 0x26
    LIST = 0x28
    FREE_SPACE = 0x29
    REMOVE = 0x2C
    RESTART = 0x2D
    VERSION = 0x2E
    UPLOAD_OPEN = 0x30
    UPLOAD_WRITE = 0x32
    UPLOAD_CLOSE = 0x33
    DOWNLOAD_OPEN = 0x35
    DOWNLOAD_READ = 0x36
    FILE_ENTRY = 0x37
    DOWNLOAD_CLOSE = 0x38
    SCAN_WRITE = 0x3A
    SCAN_READ = 0x3B
    NETWORK = 0x3C
    SERIAL = 0x3E
    POWER_SCHEDULE = 0x45
    BRIGHTNESS = 0x46
    CLOCK = 0x47
    LONG_VERSION = 0x4B
    QUICK_OPEN = 0x50
    QUICK_WRITE = 0x51
    QUICK_CLOSE = 0x52
    RUNNING_STATE = 0x70
    CONFIG = 0x72
    INSTANT_MESSAGE = 0x74
    CLIMATE = 0x75
    POWER = 0x76
    TEST_PATTERN = 0x77
    MULTI_WINDOW = 0x7B
    RESTART_APPLICATION = 0xFE


class SubCode(IntEnum):
    """The first byte of a multi-window payload, which the manuals call CC."""

    SPLIT = 0x01
    TEXT = 0x02
    PICTURE = 0x03
    STATIC_TEXT = 0x04
    CLOCK = 0x05
    EXIT = 0x06
    SAVE_WINDOWS = 0x07
    PLAY = 0x08
    PLAY_WIDE = 0x09
    VARIABLES = 0x0A
    PLAY_WITH_VARIABLES = 0x0B
    ZONES = 0x0C
    PUSH = 0x0D
    TIMER = 0x0E
    ZONES_WITH_VARIABLES = 0x0F
    PURE_TEXT = 0x12
    TEMPLATE = 0x81
    TEMPLATE_MODE = 0x82
    TEMPLATE_STATUS = 0x83
    DELETE_PROGRAMS = 0x84
    PROGRAM_TEXT = 0x85
    PROGRAM_PICTURE = 0x86
    PROGRAM_INSTRUMENT = 0x87
    STANDALONE_PROGRAM = 0x88
    PROGRAM_INFO = 0x89
    PROGRAM_PROPERTIES = 0x8A
    SET_PLAN = 0x8B
    DELETE_PLANS = 0x8C
    READ_PLAN = 0x8D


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
    """Name a request of one packet. A query and its setter have a name each."""
    name = code.name.lower()
    if code is Code.RUNNING_STATE:
        return next((n for s, n in _SELECTORS.items() if data.startswith(s)), name)
    return f"set_{name}" if code in _SETTABLE and data[:1] != QUERY else name


def window_command_name(code: SubCode) -> str | None:
    """Name a request of the multi-window protocol; None if no card can lack it."""
    if code in _ESSENTIAL:
        return None
    return "show_clock" if code is SubCode.CLOCK else code.name.lower()


OPTIONAL_COMMANDS = (
    *(code.name.lower() for code in Code if code is not Code.MULTI_WINDOW),
    *(command_name(code, b"") for code in _SETTABLE),
    *_SELECTORS.values(),
    *filter(None, map(window_command_name, SubCode)),
)
"""All but those that divide the screen, send cells or a picture, and leave it."""
