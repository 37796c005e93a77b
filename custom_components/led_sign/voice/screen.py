"""The intents that clear a sign, read it out and choose its stored program."""

import asyncio
from typing import override

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.helpers import intent
from homeassistant.util.async_ import create_eager_task
import probatio

from ..board.model import Priority, ScreenState
from ..programs.names import ALL
from .answers import sentence
from .handler import INTENT_PREFIX, TARGET_SLOTS, CannotError, Request, SignHandler


class DismissHandler(SignHandler):
    """Clears the messages, and says what remains."""

    intent_type = f"{INTENT_PREFIX}Dismiss"
    description = "Clears the messages from an LED sign, except critical alerts"

    @override
    async def _async_answer(self, request: Request) -> str:
        board = request.led.board
        # Anyone in earshot can say this, and need not know that an alarm is up.
        alerts = [m for m in board.messages if m.priority is Priority.CRITICAL]
        others = [m for m in board.messages if m not in alerts]
        # The one on the sign goes last, so that no other appears for a moment.
        others.sort(key=lambda message: message is board.showing)
        await asyncio.gather(
            *(create_eager_task(board.async_dismiss(m.key)) for m in others)
        )
        if alerts:
            answer = "dismiss_all_but_critical" if others else "dismiss_critical"
            words = alerts[0].text or request.answers.say("picture")
            return request.say(answer, message=sentence(words))
        if board.screen_state is ScreenState.OFFLINE:
            return request.say("dismiss_offline" if others else "dismiss_nothing")
        done = request.say("dismiss_done" if others else "dismiss_nothing")
        return f"{done} {_what_shows(request, 'remains')}"


class ReadHandler(SignHandler):
    """Reads out what people see."""

    intent_type = f"{INTENT_PREFIX}Read"
    description = "Tells what an LED sign shows now, and how many messages wait"
    _policy = POLICY_READ
    _response_type = intent.IntentResponseType.QUERY_ANSWER

    @override
    async def _async_answer(self, request: Request) -> str:
        said = _what_shows(request, "read")
        if count := len(request.led.board.waiting):
            answer = "read_one_waits" if count == 1 else "read_several_wait"
            return f"{said} {request.say(answer, count=count)}"
        return said


class PlayHandler(SignHandler):
    """Chooses a stored program, as the select does. It writes no flash."""

    intent_type = f"{INTENT_PREFIX}Play"
    description = "Plays one of the programs that are stored on an LED sign"
    slot_schema = {  # noqa: RUF012 - core's way
        probatio.Required(
            "program", description="The program's name or number, or 'all'"
        ): intent.non_empty_string,
        **TARGET_SLOTS,
    }
    _wildcard = "program"

    @override
    async def _async_answer(self, request: Request) -> str:
        led = request.led
        name = _program_named(request)
        await led.board.ram.async_play(led.programs.names.numbers(name, "program"))
        await led.coordinator.async_refresh()
        said = request.say("play_all" if name == ALL else "play_done", program=name)
        if led.board.screen_state is ScreenState.OFF:
            return f"{said} {request.say('remains_off')}"
        return f"{said} {request.say('play_covered')}" if led.board.showing else said


def _what_shows(request: Request, manner: str) -> str:
    board = request.led.board
    if not (item := board.showing):
        return request.say(f"{manner}_{board.screen_state}")
    if item.text:
        return request.say(f"{manner}_text", message=sentence(item.text))
    return request.say(f"{manner}_picture")


def _program_named(request: Request) -> str:
    """Return the option that was said: by its number, its name, or part of only one."""
    choices, letters = (
        request.led.programs.names.choices(),
        request.answers.vocabulary.letters,
    )
    said = request.slots["program"].removesuffix(".0")
    heard = letters(said)
    stored = [name for name in choices if name != ALL]
    for found in (
        [name for name in choices if letters(name) == heard],
        [name for name in stored if [*map(str, choices[name])] == [heard]],
        [name for name in stored if heard in letters(name) and not heard.isdecimal()],
    ):
        if heard and len(found) == 1:
            return found[0]
    if not stored:
        raise CannotError(request.say("play_none"))
    programs = request.answers.listed(stored)
    raise CannotError(request.say("play_unknown", program=said, programs=programs))
