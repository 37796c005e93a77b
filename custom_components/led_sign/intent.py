"""Intents: show a message on a sign, clear it, and read it out."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, override

from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv, intent
from homeassistant.util.async_ import create_eager_task
import probatio

from .board.board import Terms
from .board.model import Delivery, Priority, ScreenState
from .content import fields
from .content.permissions import async_check_permission, async_notifier_id
from .runtime import LedSign, async_loaded
from .voice.answers import Answers, sentence
from .voice.signs import ExposedSign, NoMatchError, async_exposed_signs, choose
from .voice.wildcards import as_said

INTENT_SHOW = "LedSignShow"
INTENT_DISMISS = "LedSignDismiss"
INTENT_READ = "LedSignRead"

type _Slots = dict[str, str]

_TARGET_SLOTS: dict[Any, Any] = {
    probatio.Optional(
        "name", description="The sign's name, or 'all'. Leave out if none was said"
    ): cv.string,
    probatio.Optional("area", description="The area that the sign is in"): cv.string,
    probatio.Optional("preferred_area_id"): cv.string,
}
_SHOW_FIELDS = probatio.Schema(
    {"message": fields.trimmed, probatio.Optional("duration"): fields.duration},
    extra=probatio.REMOVE_EXTRA,
)


async def async_setup_intents(hass: HomeAssistant) -> None:
    """Register the intents."""
    for handler in (_ShowHandler(), _DismissHandler(), _ReadHandler()):
        intent.async_register(hass, handler)


@dataclass(frozen=True, slots=True)
class _Request:
    """One intent, as one sign gets it."""

    led: LedSign
    name: str
    slots: _Slots
    answers: Answers

    def say(self, answer: str, **placeholders: object) -> str:
        words = self.answers.say(
            answer, sign=self.answers.sign(self.name), **placeholders
        )
        return words[:1].upper() + words[1:]


class _SignHandler(intent.IntentHandler, ABC):
    """Finds the signs, has each do its part, and speaks for them all."""

    slot_schema = _TARGET_SLOTS
    _policy = POLICY_CONTROL
    _response_type = intent.IntentResponseType.ACTION_DONE

    @abstractmethod
    async def _async_answer(self, request: _Request) -> str:
        """Do the work on one sign, and return what to say."""

    def _slots(self, intent_obj: intent.Intent, _: Sequence[ExposedSign]) -> _Slots:
        slots = self.async_validate_slots(intent_obj.slots)
        return {name: str(slot["value"]).strip() for name, slot in slots.items()}

    @override
    async def async_handle(self, intent_obj: intent.Intent) -> intent.IntentResponse:
        answers = await Answers.async_load(intent_obj.hass, intent_obj.language)
        exposed = async_exposed_signs(intent_obj.hass, intent_obj.assistant)
        slots = self._slots(intent_obj, exposed)
        response = intent_obj.create_response()
        try:
            signs = choose(
                exposed,
                slots.get("name", ""),
                slots.get("area", ""),
                slots.get("preferred_area_id", ""),
            )
        except NoMatchError as error:
            response.async_set_error(
                intent.IntentResponseErrorCode.NO_VALID_TARGETS,
                answers.say(error.answer, **error.placeholders),
            )
            return response

        async def run(sign: ExposedSign) -> str:
            target = intent.IntentResponseTarget(
                type=intent.IntentResponseTargetType.DEVICE,
                name=sign.name,
                id=sign.device_id,
            )
            try:
                led = await self._async_permitted(intent_obj, sign)
                with led.coordinator.command():
                    said = await self._async_answer(
                        _Request(led, sign.name, slots, answers)
                    )
            except HomeAssistantError as error:
                response.failed_results.append(target)
                return answers.say("failed", cause=sentence(str(error)))
            response.success_results.append(target)
            return said

        speech = " ".join(await asyncio.gather(*map(run, signs)))
        if response.success_results:
            response.response_type = self._response_type
            response.async_set_speech(speech)
        else:
            response.async_set_error(
                intent.IntentResponseErrorCode.FAILED_TO_HANDLE, speech
            )
        return response

    async def _async_permitted(
        self, intent_obj: intent.Intent, sign: ExposedSign
    ) -> LedSign:
        hass = intent_obj.hass
        notifier = async_notifier_id(hass, sign.entry)
        await async_check_permission(hass, intent_obj.context, notifier, self._policy)
        return await async_loaded(sign.entry)


class _ShowHandler(_SignHandler):
    intent_type = INTENT_SHOW
    description = "Shows a text message on an LED sign"
    slot_schema = {  # noqa: RUF012 - core's way
        probatio.Required("message"): intent.non_empty_string,
        probatio.Optional(
            "duration",
            description="How long, as in '30 s' or '5 min'. '0' is until dismissed",
        ): cv.string,
        **_TARGET_SLOTS,
    }

    @override
    def _slots(self, intent_obj: intent.Intent, signs: Sequence[ExposedSign]) -> _Slots:
        slots = super()._slots(intent_obj, signs)
        slots["message"], slots["name"] = as_said(
            slots["message"], slots.get("name", ""), intent_obj.text_input or "", signs
        )
        if "duration" in slots and "unit" in slots:
            slots["duration"] += slots["unit"]
        return slots

    @override
    async def _async_answer(self, request: _Request) -> str:
        board = request.led.board
        data = fields.validate(_SHOW_FIELDS, request.slots)
        seconds = data.pop("duration").total_seconds() if "duration" in data else None
        _, delivery = await board.async_show(data, Terms(duration=seconds))
        if board.screen_state is ScreenState.OFF:
            return request.say("show_off")
        if delivery is Delivery.WAITING and board.is_quiet:
            return request.say("show_quiet")
        # "Closed for 2 days" may have been meant as the text, so say what was taken.
        if delivery is Delivery.SHOWN and seconds:
            return request.say("show_timed", message=sentence(data["message"]))
        return request.say(f"show_{delivery}")


class _DismissHandler(_SignHandler):
    intent_type = INTENT_DISMISS
    description = "Clears the messages from an LED sign, except critical alerts"

    @override
    async def _async_answer(self, request: _Request) -> str:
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
        if not others:
            return request.say("dismiss_nothing")
        offline = board.screen_state is ScreenState.OFFLINE
        return request.say("dismiss_offline" if offline else "dismiss_done")


class _ReadHandler(_SignHandler):
    intent_type = INTENT_READ
    description = "Tells what an LED sign shows now, and how many messages wait"
    _policy = POLICY_READ
    _response_type = intent.IntentResponseType.QUERY_ANSWER

    @override
    async def _async_answer(self, request: _Request) -> str:
        board = request.led.board
        if not (item := board.showing):
            said = request.say(f"read_{board.screen_state}")
        elif item.text:
            said = request.say("read_text", message=sentence(item.text))
        else:
            said = request.say("read_picture")
        if count := len(board.waiting):
            answer = "read_one_waits" if count == 1 else "read_several_wait"
            return f"{said} {request.say(answer, count=count)}"
        return said
