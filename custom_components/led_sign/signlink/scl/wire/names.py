"""A name for each command, so that a card can lack one and have the others."""

from .commands import RELAY_BIT, Block, Code, Control, Setting
from .frames import Body

_RENAMED: dict[int, str] = {
    Code.COUNT_ENTRIES: "list",
    Code.LED_SHOW: "pause",
    Code.OLD_LED_SHOW: "old_pause",
}
_SHARED_CODES = {Code.SETTING, Code.SWITCH, Code.READ_BLOCK, Code.CONTROL}
_BY_CODE: dict[int, str] = {
    code: _RENAMED.get(code, code.name.lower())
    for code in Code
    if code not in _SHARED_CODES
}
_SETTINGS: dict[int, str] = {each: f"set_{each.name.lower()}" for each in Setting}
_SWITCHES = ("set_power", "set_relay")
_BLOCKS: dict[int, str] = {
    Block.RUN_TIME: "run_time",
    Block.MAC: "mac_block",
    Block.NETWORK: "network_block",
    Block.LED: "led_block",
}
_CONTROLS: dict[int, str] = {
    Control.REPLAY: "replay",
    Control.RESET: "restart",
    Control.RELEASE: "release",
}

NEEDED_COMMANDS = frozenset({"send_data", "make_folder", "save_file", "replay"})
"""Those that send a file, save it in its folder, and play it."""
OPTIONAL_COMMANDS = tuple(
    name
    for names in (
        _BY_CODE.values(),
        _SETTINGS.values(),
        _SWITCHES,
        _BLOCKS.values(),
        _CONTROLS.values(),
    )
    for name in names
    if name not in NEEDED_COMMANDS
)


def command_name(request: Body) -> str:
    """Name a request. One that no source describes is named by its number."""
    match request.code:
        case Code.SETTING:
            name = _SETTINGS.get(request.arg1)
        case Code.SWITCH:
            name = _SWITCHES[bool(request.arg1 & RELAY_BIT)]
        case Code.READ_BLOCK:
            name = _BLOCKS.get(request.arg2)
        case Code.CONTROL:
            name = _CONTROLS.get(request.arg1)
        case code:
            name = _BY_CODE.get(code)
    return name or f"command_{request.code:x}"
