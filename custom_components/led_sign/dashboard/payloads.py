"""A sign and its screen, as the card gets them."""

from base64 import b64encode
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..board.board import describe
from ..runtime import LedSign
from ..signlink.colors import NAMED_COLORS, RED
from ..signlink.effects import Effect
from ..signlink.render.preview import pixels
from ..signlink.scene import Scene

type Payload = dict[str, Any]


def sign_payload(led: LedSign) -> Payload:
    """Return the panel, and the choices that make a difference on it."""
    panel = led.sign.panel
    colors = {
        name: rgb for name, rgb in NAMED_COLORS.items() if panel.visible(rgb) == rgb
    }
    usual = panel.visible(led.options.style.get("color", RED))
    return {
        "device_id": led.device_id,
        "width": panel.width,
        "height": panel.height,
        "colors": colors,
        "color": next((name for name, rgb in colors.items() if rgb == usual), None),
        "effects": [e.value for e in Effect if e in led.sign.capabilities.effects],
        "duration": led.options.duration,
    }


def board_payload(led: LedSign) -> Payload:
    """Return what is on the sign and what waits."""
    board = led.board
    return {
        "status": board.screen_state.value,
        "text": board.showing.text if board.showing else "",
        "messages": [
            {**describe(message), "status": board.delivery(message.key).value}
            for message in board.messages
        ],
    }


async def async_film(hass: HomeAssistant, led: LedSign, scene: Scene) -> Payload:
    """Return a scene's frames, stacked in one PNG, and their milliseconds."""
    now = dt_util.now().replace(tzinfo=None)

    def draw() -> Payload:
        png, durations = pixels(led.sign.renderer, scene, led.sign.panel, now)
        return {"png": b64encode(png).decode(), "durations": durations}

    return await hass.async_add_executor_job(draw)
