from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.core import Context
from homeassistant.helpers import llm
from homeassistant.setup import async_setup_component
import probatio
import pytest

from custom_components.led_sign.llm import async_get_tools

CONTEXT = llm.LLMContext("test", Context(), "*", "conversation", None)


@pytest.fixture(autouse=True)
async def _assist(hass):
    for domain in ("homeassistant", "intent", "llm"):
        assert await async_setup_component(hass, domain, {})


async def our_tools(hass):
    await hass.async_block_till_done()
    api = await llm.async_get_api(hass, llm.LLM_API_ASSIST, CONTEXT)
    return api, {t.name: t for t in api.tools if t.integration == "led_sign"}


@pytest.mark.usefixtures("rig")
async def test_tools_describe_themselves(hass):
    api, tools = await our_tools(hass)
    assert {name: tool.annotations.read_only for name, tool in tools.items()} == {
        "led_sign__LedSignShow": False,
        "led_sign__LedSignDismiss": False,
        "led_sign__LedSignRead": True,
        "led_sign__LedSignPlay": False,
    }
    schema = probatio.to_openapi(
        tools["led_sign__LedSignShow"].parameters,
        custom_serializer=api.custom_serializer,
    )
    assert schema["required"] == ["message"]
    assert {name: field["type"] for name, field in schema["properties"].items()} == (
        dict.fromkeys(
            ("message", "color", "duration", "until", "name", "area"), "string"
        )
    )
    assert '"name": "Hall"' in api.api_prompt
    assert async_get_tools(hass, CONTEXT, "another_api") is None


async def test_tools_work_and_report_failure(hass, rig):
    _, tools = await our_tools(hass)

    async def call(kind, **args):
        tool = tools[f"led_sign__LedSign{kind}"]
        result = await tool.async_call(hass, llm.ToolInput(tool.name, args), CONTEXT)
        return result.error, result.data["speech"]["plain"]["speech"]

    said = await call("Show", message="Tea", name="hall sign", duration=90, area="")
    assert said == (False, "For 1 minute and 30 seconds, the Hall sign says: Tea.")
    [message] = rig.led.board.messages
    assert round(message.expires - message.posted) == 90
    assert await call("Read") == (False, "The Hall sign says: Tea.")
    assert (await call("Dismiss", name="Garage"))[0]
    said = await call("Show", message="Tea", until="5:30 pm", color="green")
    assert said == (False, "Until 5:30 PM, the Hall sign says: Tea.")
    said = await call("Dismiss")
    assert said == (False, "Cleared the Hall sign. It's playing its own program.")

    for entity_id in hass.states.async_entity_ids():
        async_expose_entity(hass, "conversation", entity_id, False)
    assert await call("Read") == (True, "No LED sign is exposed to this assistant.")
    api, tools = await our_tools(hass)
    assert not tools
    assert "Hall" not in api.api_prompt
