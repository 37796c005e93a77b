"""Runs in the Home Assistant under test: one JSON request a line, one answer each."""

import asyncio
import json
from pathlib import Path
import sys

from home import async_add_sign, async_boot
from homeassistant import runner
from homeassistant.components import image
from homeassistant.const import __version__
from homeassistant.helpers import condition, trigger


async def answer(hass, request):
    match request:
        case "add", place, panel:
            return (await async_add_sign(hass, place, panel)).state.value
        case "call", action, data:
            await hass.services.async_call(*action.split("."), data, blocking=True)
        case "respond", action, data:
            return await hass.services.async_call(
                *action.split("."), data, blocking=True, return_response=True
            )
        case ("offered",):
            return [
                name
                for helper in (trigger, condition)
                for name, form in (
                    await helper.async_get_all_descriptions(hass)
                ).items()
                if form and name.startswith("led_sign.")
            ]
        case "state", entity_id:
            return hass.states.get(entity_id).state
        case "picture", entity_id:
            return len((await image.async_get_image(hass, entity_id)).content)
    return None


async def main():
    hass = await async_boot(Path.cwd(), skip_pip="--skip-pip" in sys.argv)
    await hass.async_start()
    result = __version__
    while True:
        sys.stdout.write(f"{json.dumps(result)}\n")
        sys.stdout.flush()
        if not (line := await asyncio.to_thread(sys.stdin.readline)):
            break
        result = await answer(hass, json.loads(line))
    await hass.async_stop()


asyncio.run(main(), loop_factory=runner.create_event_loop)
