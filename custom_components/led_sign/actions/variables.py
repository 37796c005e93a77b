"""A card's variables, zones and stopwatches."""

from collections.abc import Mapping

from homeassistant.helpers import config_validation as cv
import probatio

from ..content import fields
from ..content.scenes import box_of
from ..content.schema import BOX_FIELDS, picked
from ..signlink.errors import InvalidInputError
from ..signlink.scene import MAX_STAY, MAX_TEXT_SIZE, Align
from ..signlink.variables import (
    MAX_PUSH_COUNT,
    TIMER_COUNT,
    VARIABLE_COUNT,
    Push,
    TimerAction,
    TimerCommand,
    Zone,
    ZoneKind,
)
from .base import Action, Call

variable_number = fields.whole_number(1, VARIABLE_COUNT)


def _variables(value: object) -> dict[int, str]:
    if not isinstance(value, Mapping):
        raise probatio.Invalid('give a text for each number, as in {1: "Open"}')
    values = {variable_number(n): fields.text(text) for n, text in value.items()}
    if len(values) < len(value):
        raise probatio.Invalid("a number is there twice")
    return values


async def _set_variables(call: Call) -> None:
    data, program = call.data, None
    if "program" in data:
        if not (numbers := call.led.programs.names.numbers(data["program"], "program")):
            raise InvalidInputError("program", "name one program")
        program = numbers[0]
    if not (data["variables"] or data["clear"] or data["save"] or program):
        raise InvalidInputError("variables", "there is nothing to set")
    await call.led.board.ram.async_set_variables(
        data["variables"], program=program, **picked(data, "clear", "save")
    )
    call.led.board.controls.card_changed()


async def _push_variable(call: Call) -> None:
    await call.led.board.ram.async_push(Push(**call.data))


async def _set_zones(call: Call) -> None:
    zones = []
    for data in call.data["zones"]:
        rest = {name: value for name, value in data.items() if name not in BOX_FIELDS}
        rest.setdefault("last", rest.get("first", 1))
        zones.append(Zone(box_of(data, call.led.sign.panel, "zones"), **rest))
    await call.led.board.ram.async_set_zones(
        zones, **picked(call.data, "synchronous", "save")
    )
    call.led.board.controls.card_changed()


async def _control_timer(call: Call) -> None:
    await call.led.sign.control_timer(TimerCommand(**call.data).checked())


_SAVE = {probatio.Optional("save", default=False): cv.boolean}
SET_VARIABLES = probatio.Schema(
    {
        probatio.Optional("variables", default=dict): _variables,
        probatio.Optional("program"): fields.trimmed,
        probatio.Optional("clear", default=False): cv.boolean,
        **_SAVE,
    }
)
PUSH_VARIABLE = probatio.Schema(
    {
        probatio.Required("variable"): variable_number,
        probatio.Required("value"): fields.text,
        probatio.Required("areas"): variable_number,
        probatio.Optional("count"): fields.whole_number(1, MAX_PUSH_COUNT),
        probatio.Optional("forward"): cv.boolean,
        **_SAVE,
    }
)
_ZONE = probatio.Schema(
    {
        **BOX_FIELDS,
        probatio.Optional("kind"): fields.one_of(ZoneKind),
        probatio.Optional("first"): variable_number,
        probatio.Optional("last"): variable_number,
        probatio.Optional("stay"): fields.whole_seconds(0, MAX_STAY),
        probatio.Optional("size"): fields.whole_number(1, MAX_TEXT_SIZE),
        probatio.Optional("color"): fields.color,
        probatio.Optional("invert"): cv.boolean,
        probatio.Optional("align"): fields.one_of(Align),
        probatio.Optional("hundredths"): cv.boolean,
    }
)
SET_ZONES = probatio.Schema(
    {
        probatio.Optional("zones", default=list): probatio.All(fields.listed, [_ZONE]),
        probatio.Optional("synchronous", default=False): cv.boolean,
        **_SAVE,
    }
)
CONTROL_TIMER = probatio.Schema(
    {
        probatio.Required("timer"): fields.whole_number(1, TIMER_COUNT),
        probatio.Required("action"): fields.one_of(TimerAction),
        probatio.Optional("countdown"): fields.duration,
        probatio.Optional("start"): cv.boolean,
    }
)

ACTIONS = (
    Action("set_variables", SET_VARIABLES, _set_variables),
    Action("push_variable", PUSH_VARIABLE, _push_variable),
    Action("set_zones", SET_ZONES, _set_zones),
    Action("control_timer", CONTROL_TIMER, _control_timer),
)
