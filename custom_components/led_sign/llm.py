"""The intents, as tools for language-model agents."""

from dataclasses import replace
import json
from typing import override

from homeassistant.components.llm import LLMTools
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import intent
from homeassistant.helpers.llm import (
    LLM_API_ASSIST,
    IntentTool,
    LLMContext,
    ToolAnnotations,
    ToolInput,
    ToolResult,
)

from .const import DOMAIN
from .intent import INTENT_DISMISS, INTENT_PLAY, INTENT_READ, INTENT_SHOW
from .voice.signs import async_exposed_signs

_TOOLS = {
    INTENT_SHOW: (
        "Show a message on an LED sign",
        ToolAnnotations(destructive=False, open_world=False),
    ),
    INTENT_DISMISS: (
        "Clear an LED sign",
        ToolAnnotations(idempotent=True, open_world=False),
    ),
    INTENT_PLAY: (
        "Play a stored program on an LED sign",
        ToolAnnotations(destructive=False, idempotent=True, open_world=False),
    ),
    INTENT_READ: (
        "Read an LED sign",
        ToolAnnotations(
            read_only=True, destructive=False, idempotent=True, open_world=False
        ),
    ),
}


class _SignTool(IntentTool):
    """Marks a spoken refusal as an error, which core takes for a success."""

    @override
    async def async_call(
        self, hass: HomeAssistant, tool_input: ToolInput, llm_context: LLMContext
    ) -> ToolResult:
        result = await super().async_call(hass, tool_input, llm_context)
        failed = result.data["response_type"] == intent.IntentResponseType.ERROR.value
        return replace(result, error=failed)


@callback
def async_get_tools(
    hass: HomeAssistant, llm_context: LLMContext, api_id: str
) -> LLMTools | None:
    """Return the tools and the signs' names, when a sign is exposed."""
    if api_id != LLM_API_ASSIST:
        return None
    if not (signs := async_exposed_signs(hass, llm_context.assistant)):
        return None
    listed = [
        {"name": sign.name, "areas": [area.name for area in sign.areas]}
        for sign in signs
    ]
    return LLMTools(
        tools=[
            _SignTool(
                f"{DOMAIN}__{handler.intent_type}",
                handler,
                title=_TOOLS[handler.intent_type][0],
                integration=DOMAIN,
                annotations=_TOOLS[handler.intent_type][1],
            )
            for handler in intent.async_get(hass)
            if handler.intent_type in _TOOLS
        ],
        prompt=f"The LED signs are: {json.dumps(listed, ensure_ascii=False)}",
    )
