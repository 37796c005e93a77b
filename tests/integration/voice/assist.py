"""Talks to the built-in agent."""

from homeassistant.components import conversation
from homeassistant.core import Context
from homeassistant.helpers import area_registry as ar, device_registry as dr


async def install(rig):
    await rig.use("button", "install_voice_sentences", "press")


async def ask(hass, text, **more):
    result = await conversation.async_converse(hass, text, None, Context(), **more)
    return result.response


async def say(hass, text, **more):
    return (await ask(hass, text, **more)).speech["plain"]["speech"]


def put_in(hass, device_id, area_name):
    area = ar.async_get(hass).async_get_or_create(area_name)
    dr.async_get(hass).async_update_device(device_id, area_id=area.id)


def texts(rig):
    return [message.text for message in rig.led.board.messages]
