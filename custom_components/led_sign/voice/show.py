"""The intent that shows a message."""

import asyncio
from datetime import datetime, timedelta
from typing import override

from homeassistant.helpers import config_validation as cv, intent
from homeassistant.util import dt as dt_util
import probatio

from ..board.board import Board
from ..board.model import Delivery, Priority, ScreenState, Terms
from ..content import fields
from .answers import sentence
from .handler import INTENT_PREFIX, TARGET_SLOTS, Request, SignHandler, Slots

_FIELDS = probatio.Schema(
    {
        "message": fields.trimmed,
        probatio.Optional("color"): fields.color,
        probatio.Optional("duration"): fields.duration,
        probatio.Optional("until"): fields.end_time,
    },
    extra=probatio.REMOVE_EXTRA,
)
_NOON = 12
# "2 at night" is after midnight, and "9 at night" before it.
_DAWN = 6


class ShowHandler(SignHandler):
    """Shows a message, in a colour and for a time if those were said."""

    intent_type = f"{INTENT_PREFIX}Show"
    description = "Shows a text message on an LED sign"
    slot_schema = {  # noqa: RUF012 - core's way
        probatio.Required("message"): intent.non_empty_string,
        probatio.Optional("color", description="A color's English name"): cv.string,
        probatio.Optional(
            "duration",
            description="How long, as in '30 s' or '5 min'. '0' is until dismissed",
        ): cv.string,
        probatio.Optional(
            "until", description="When it ends, as in '17:00', in place of a duration"
        ): cv.string,
        **TARGET_SLOTS,
    }

    @override
    async def _async_answer(self, request: Request) -> str:
        board, answers = request.led.board, request.answers
        data = fields.validate(_FIELDS, _joined(request.slots))
        span, end = data.pop("duration", None), data.pop("until", None)
        # "Set the sign to open" is a state: it stays, and nothing takes turns with it.
        sets = request.slots.get("manner") == "set"
        seconds = (0 if sets else None) if span is None else span.total_seconds()
        if end:
            seconds = end.timestamp() - dt_util.now().timestamp()
        receipt = await board.async_show(data, Terms(duration=seconds))
        delivery = receipt.delivery
        if sets:
            await _async_dismiss_others(board, receipt.key)
            delivery = board.delivery(receipt.key)
        if board.screen_state is ScreenState.OFF:
            return request.say("show_off")
        if delivery is Delivery.WAITING and board.is_quiet:
            return request.say("show_quiet")
        if delivery is not Delivery.SHOWN or not (seconds or sets or "color" in data):
            return request.say(f"show_{delivery}")
        # "Closed for 2 days" may have been meant as the text, so say what was taken.
        message = sentence(data["message"])
        if end:
            time = answers.time(dt_util.as_local(end))
            return request.say("show_until", message=message, time=time)
        if seconds:
            return request.say(
                "show_timed", message=message, duration=answers.span(seconds)
            )
        return request.say("show_held" if sets else "read_text", message=message)


async def _async_dismiss_others(board: Board, key: str) -> None:
    """Leave alerts, and the messages that an automation keeps under a key."""
    others = [
        message.key
        for message in board.messages
        if message.key.startswith("auto-") and message.priority <= Priority.NORMAL
    ]
    await asyncio.gather(*(board.async_dismiss(k) for k in others if k != key))


def _joined(slots: Slots) -> Slots:
    """Return the slots, with those that sentences fill in pieces made whole."""
    whole = {name: value for name, value in slots.items() if value}
    if "duration" in whole:
        whole["duration"] += slots.get("unit", "")
    if whole.get("hour") == "noon":
        whole["until"] = "12:00"
    elif "hour" in whole:
        hour, minute = (int(float(slots.get(name, 0))) for name in ("hour", "minute"))
        whole["until"] = f"{_next_time(hour, minute, slots.get('half', '')):%H:%M}"
    return whole


def _next_time(hour: int, minute: int, half: str) -> datetime:
    """Return when the clock next reads so. A minute below 0 is one before the hour."""
    if half == "night":
        half = "am" if hour % _NOON < _DAWN else "pm"
    hours = [hour]
    if 0 < hour <= _NOON:
        morning, evening = hour % _NOON, hour % _NOON + _NOON
        hours = {"am": [morning], "pm": [evening]}.get(half, [morning, evening])
    now = dt_util.now()
    midnight = dt_util.start_of_local_day(now)
    moments = (
        midnight + timedelta(days=day, hours=hour, minutes=minute)
        for day in range(3)
        for hour in hours
    )
    return min(moment for moment in moments if moment > now)
