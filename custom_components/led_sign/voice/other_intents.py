"""The built-in agent as it would be without our sentences.

It ranks any custom sentence above its own, so "set the neon sign to red" comes to us
although it means a light. Only import this once `conversation` is loaded.
"""

from dataclasses import replace
from typing import override

from hassil.recognize import RecognizeResult
from homeassistant.components import conversation
from homeassistant.components.conversation.default_agent import (
    DefaultAgent,
    LanguageIntents,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers import intent
from homeassistant.helpers.singleton import singleton
from homeassistant.util.ulid import ulid_now

from ..const import DOMAIN
from .handler import INTENT_PREFIX
from .vocabulary import vocabulary_of, words_of


class _OtherIntents(DefaultAgent):
    @override
    async def async_get_or_load_intents(self, language: str) -> LanguageIntents | None:
        agent = conversation.async_get_agent(self.hass)
        loaded = isinstance(agent, DefaultAgent) and (
            await agent.async_get_or_load_intents(language)
        )
        if not loaded:
            return None
        others = {
            name: sentences
            for name, sentences in loaded.intents.intents.items()
            if not name.startswith(INTENT_PREFIX)
        }
        return replace(loaded, intents=replace(loaded.intents, intents=others))


@singleton(f"{DOMAIN}_other_intents")
def _agent(hass: HomeAssistant) -> _OtherIntents:
    return _OtherIntents(hass)


async def async_hand_over(
    heard: intent.Intent, *, names_a_sign: bool
) -> intent.IntentResponse | None:
    """Let another intent answer a sentence that it has too. None if there is none."""
    nouns = vocabulary_of(heard.language).nouns

    def swallows_the_sign(result: RecognizeResult) -> bool:
        # "Play anything" would take a stored program and its sign for a song.
        return names_a_sign and any(
            word.endswith(nouns)
            for slot in result.entities_list
            if slot.is_wildcard
            for word in words_of(slot.text)
        )

    agent = _agent(heard.hass)
    # It remembers results, and does not hear when the sentences are reloaded.
    await agent.async_reload()
    return await agent.async_handle_intents(
        conversation.ConversationInput(
            text=heard.text_input or "",
            context=heard.context,
            conversation_id=None,
            device_id=heard.device_id,
            satellite_id=heard.satellite_id,
            language=heard.language,
            agent_id=conversation.HOME_ASSISTANT_AGENT,
        ),
        conversation.ChatLog(heard.hass, ulid_now()),
        intent_filter=swallows_the_sign,
    )
