"""A sign and its screen, as the card gets them."""

from base64 import b64encode
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..board.model import describe
from ..runtime import LedSign
from ..signlink.colors import NAMED_COLORS, RED
from ..signlink.effects import Effect
from ..signlink.render.plan import Plan
from ..signlink.render.preview import pixels
from ..signlink.scene import Scene
from .drafts import editable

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
    """Return what is on the sign, what it covers, and what waits."""
    board, playing = led.board, led.programs.playing
    return {
        "status": board.screen_state.value,
        "text": board.showing.text if board.showing else "",
        "program": playing and playing[0],
        "covers": bool(board.showing and (playing or led.programs.flash.programs)),
        "messages": [
            {
                **describe(message),
                "status": board.delivery(message.key).value,
                "draft": editable(message),
            }
            for message in board.messages
        ],
    }


async def async_film(hass: HomeAssistant, led: LedSign, shown: Scene | Plan) -> Payload:
    """Return the frames as the driver lays them out, in one PNG, with their times."""
    plan = shown if isinstance(shown, Plan) else await led.sign.plan(shown)
    now = dt_util.now().replace(tzinfo=None)

    def draw() -> Payload:
        png, durations = pixels(led.sign.renderer, plan, led.sign.panel, now)
        return {"png": b64encode(png).decode(), "durations": durations}

    return await hass.async_add_executor_job(draw)
