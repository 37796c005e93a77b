"""What the controller holds apart from programs: its daily schedules, and its fonts."""

from dataclasses import asdict

from ...signlink.errors import RefusedError, UnsupportedError
from ...signlink.model import Feature
from .command import Json, Request, command


@command("schedules")
async def _schedules(request: Request) -> Json:
    """Answer with the power times and the levels. `unknown` names those not told."""
    sign = request.led.sign

    async def power() -> Json | None:
        if (times := await sign.power_schedule()) is None:
            return None
        return {"on": times.on.isoformat(), "off": times.off.isoformat()}

    answer: Json = {"power": None, "levels": None, "unknown": []}
    for name, feature, read in (
        ("power", Feature.POWER_SCHEDULE, power),
        ("levels", Feature.BRIGHTNESS_SCHEDULE, sign.brightness_schedule),
    ):
        try:
            if feature in sign.capabilities.features:
                answer[name] = await read()
        except RefusedError, UnsupportedError:
            answer["unknown"].append(name)
    return answer


@command("fonts")
async def _fonts(request: Request) -> Json | None:
    """Answer with the sizes that are installed and offered, where there are such."""
    fonts = await request.led.sign.fonts()
    return asdict(fonts) if fonts else None


@command("fonts/install")
async def _install_fonts(request: Request) -> Json:
    """Write the offered fonts to flash, after a backup of what they replace."""
    await request.led.programs.async_install_fonts()
    return {}


COMMANDS = (_schedules, _fonts, _install_fonts)
