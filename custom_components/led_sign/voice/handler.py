"""What every intent does: find the signs, have each do its part, and speak for all."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, override

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv, intent
from homeassistant.helpers.importlib import async_import_module
import probatio

from ..const import LOGGER
from ..content.permissions import async_check_permission, async_notifier_id
from ..runtime import LedSign, async_loaded
from ..storage.installer import CONVERSATION
from .answers import Answers
from .signs import ExposedSign, NoMatchError, Wish, async_exposed_signs, choose, named
from .wildcards import Sentence

INTENT_PREFIX = "LedSign"
TARGET_SLOTS: dict[Any, Any] = {
    probatio.Optional(
        "name", description="The sign's name, or 'all'. Leave out if none was said"
    ): cv.string,
    probatio.Optional("area", description="The area that the sign is in"): cv.string,
    probatio.Optional("preferred_area_id"): cv.string,
}
# More whole sentences than this are too long to listen to.
_MOST_EXAMPLES = 3

type Slots = dict[str, str]


@dataclass(frozen=True, slots=True)
class Request:
    """One intent, as one sign gets it."""

    led: LedSign
    name: str
    slots: Slots
    answers: Answers

    def say(self, answer: str, **placeholders: object) -> str:
        """Return an answer about this sign."""
        words = self.answers.say(
            answer, sign=self.answers.sign(self.name), **placeholders
        )
        return words[:1].upper() + words[1:]


class SignHandler(intent.IntentHandler, ABC):
    """An intent that is meant for one sign, or for all."""

    slot_schema = TARGET_SLOTS
    _policy = POLICY_CONTROL
    _response_type = intent.IntentResponseType.ACTION_DONE
    _wildcard = "message"
    """The slot that takes any words, besides the sign's name."""

    @abstractmethod
    async def _async_answer(self, request: Request) -> str:
        """Do the work on one sign, and return what to say."""

    @override
    async def async_handle(self, intent_obj: intent.Intent) -> intent.IntentResponse:
        answers = await Answers.async_load(intent_obj.hass, intent_obj.language)
        exposed = async_exposed_signs(intent_obj.hass, intent_obj.assistant)
        valid = self.async_validate_slots(intent_obj.slots)
        slots = {name: str(valid[name]["value"]).strip() for name in intent_obj.slots}
        wish = Wish(
            vocabulary=answers.vocabulary,
            area=slots.get("area", ""),
            nearby_area_id=slots.get("preferred_area_id", ""),
        )
        heard = Sentence(
            intent_obj.text_input or "",
            answers.vocabulary,
            slots.get(self._wildcard, ""),
            slots.get("name", ""),
            [name for name in slots if name in ("name", self._wildcard)][:1]
            == ["name"],
        )
        words, name = heard.as_said(lambda n: named(exposed, replace(wish, name=n)))
        heard = replace(heard, words=words, name=name)
        slots[self._wildcard] = words
        try:
            signs = choose(exposed, replace(wish, name=name, noun=heard.noun))
        except NoMatchError as error:
            names_a_sign = error.answer == "ambiguous"
            if other := await _async_hand_over(intent_obj, names_a_sign=names_a_sign):
                return other
            response = intent_obj.create_response()
            response.async_set_error(
                intent.IntentResponseErrorCode.NO_VALID_TARGETS,
                _refusal(error, heard, wish.area, answers),
            )
            return response
        other = await _async_hand_over(intent_obj, names_a_sign=True)
        return other or await self._async_respond(intent_obj, signs, slots, answers)

    async def _async_respond(
        self,
        intent_obj: intent.Intent,
        signs: Sequence[ExposedSign],
        slots: Slots,
        answers: Answers,
    ) -> intent.IntentResponse:
        hass, response = intent_obj.hass, intent_obj.create_response()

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
                        Request(led, sign.name, slots, answers)
                    )
            except HomeAssistantError as error:
                response.failed_results.append(target)
                return answers.failure(error)
            except CannotError as error:
                response.failed_results.append(target)
                return str(error)
            response.success_results.append(target)
            # A pipeline that prefers local answers drops one that is about no entity.
            if state := hass.states.get(async_notifier_id(hass, sign.entry)):
                response.matched_states.append(state)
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


class CannotError(Exception):
    """A sign cannot do what was asked. The argument is the whole spoken answer."""


def _refusal(error: NoMatchError, heard: Sentence, area: str, answers: Answers) -> str:
    """Name no sign alone: the agent takes a bare name for "turn on its light"."""
    if not error.signs:
        return answers.say(error.answer, area=area)
    signs = answers.listed([answers.sign(sign.name) for sign in error.signs])
    examples = [
        answers.say("quoted", sentence=example.rstrip(".?!"))
        for sign in error.signs[:_MOST_EXAMPLES]
        if (example := heard.naming(sign.name))
    ]
    if error.answer == "ambiguous" and examples:
        sentences = answers.listed(examples, "or")
        return answers.say("ambiguous_say", sentences=sentences)
    return answers.say(error.answer, name=heard.name, signs=signs)


async def _async_hand_over(
    heard: intent.Intent, *, names_a_sign: bool
) -> intent.IntentResponse | None:
    """Return another intent's answer, if the built-in agent has one."""
    if heard.platform != CONVERSATION or not heard.text_input:
        return None
    try:
        module = await async_import_module(heard.hass, f"{__package__}.other_intents")
        response: intent.IntentResponse | None = await module.async_hand_over(
            heard, names_a_sign=names_a_sign
        )
    except ImportError, AttributeError, TypeError:
        # The agent's classes may change, and signs must work all the same.
        LOGGER.exception("Cannot ask the built-in agent about its own sentences")
        return None
    return response
