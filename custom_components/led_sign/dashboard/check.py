"""The websocket commands behind the editor's "Check my sign"."""

import asyncio
from dataclasses import asdict
from typing import Any

from homeassistant.components import websocket_api
from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.const import __version__ as home_assistant_version
from homeassistant.core import HomeAssistant, callback
from homeassistant.loader import async_get_loaded_integration
import probatio

from ..board.model import ScreenTakenError
from ..const import CONF_COLORS, CONF_HEIGHT, CONF_WIDTH, DOMAIN
from ..errors import translate
from ..runtime import LedSign, async_loaded
from ..signlink.check import Check, Question, SwitchedOffError
from ..signlink.colors import Colors
from ..signlink.errors import SignError
from ..signlink.families import FAMILIES
from ..signlink.model import Panel
from ..signlink.render.drawing import Drawing, Frame
from ..signlink.render.plan import Plan, PlannedRegion
from ..signlink.scene import Box
from ..signlink.sim.card import SimulatedCard
from ..signlink.sim.virtual import VirtualLink
from .payloads import Payload, async_film
from .requests import entry_of

# Someone who walked away must not leave a test pattern in the shop window.
IDLE_SECONDS = 180
_FILM_FRAMES, _FRAME_SECONDS = 24, 0.125
_ENTRY_ID = "entry_id"

type _Event = dict[str, Any]


@callback
def async_register_check(hass: HomeAssistant) -> None:
    """Make the commands known to Home Assistant."""
    for command in (_start, _answer, _correct):
        websocket_api.async_register_command(hass, command)


class _Subscription:
    """One check that runs for one browser. Calling it abandons the check."""

    def __init__(self, led: LedSign, connection: ActiveConnection, number: int) -> None:
        self._led = led
        self._connection = connection
        self._number = number
        self._open: tuple[Question, asyncio.Future[str | None]] | None = None
        self._task = led.coordinator.config_entry.async_create_background_task(
            led.coordinator.hass, self._async_run(), "check", eager_start=False
        )

    def __call__(self) -> None:
        self._task.cancel()

    def answer(self, answer: str | None) -> bool:
        """Pass an answer on. Returns False if it fits no open question."""
        if not self._open or self._open[1].done():
            return False
        question, waiter = self._open
        if fits := answer in (None, *question.answers):
            waiter.set_result(answer)
        return fits

    def _send(self, step: str, **event: object) -> None:
        self._connection.send_event(self._number, {"step": step, **event})

    async def _async_run(self) -> None:
        led = self._led
        try:
            check = await Check.begin(led.sign)
            async with led.board.controls.async_borrow():
                await check.run(self._async_ask)
            self._send("reading")
            self._send("done", **await self._async_result(check))
        except ScreenTakenError:
            self._send("failed", reason="alert", message="")
        except TimeoutError:
            self._send("failed", reason="idle", message="")
        except SwitchedOffError:
            self._send("failed", reason="off", message="")
        except SignError as error:
            message = str(translate(error, led.coordinator.name))
            self._send("failed", reason="error", message=message)
        except asyncio.CancelledError:
            if self._number in self._connection.subscriptions:  # The sign was unloaded.
                self._send("failed", reason="error", message="")
            raise

    async def _async_ask(self, question: Question) -> str | None:
        film = None if question.consent else await _async_virtual_film(self._led)
        self._open = question, asyncio.get_running_loop().create_future()
        self._send("question", subscription=self._number, film=film, **asdict(question))
        async with asyncio.timeout(IDLE_SECONDS):
            return await self._open[1]

    async def _async_result(self, check: Check) -> _Event:
        integration = async_get_loaded_integration(self._led.coordinator.hass, DOMAIN)
        versions = {
            DOMAIN: str(integration.version),
            "home_assistant": home_assistant_version,
        }
        panel = check.correction
        return {
            "answers": check.answers,
            "report": await check.report() | versions,
            "correction": panel
            and _panel_data(panel) | {"size_is_wrong": check.size_is_wrong},
        }


async def _async_virtual_film(led: LedSign) -> Payload | None:
    """Return the test on a virtual sign, which has no panel to look at.

    A real sign gets none, or people would answer from the picture.
    """
    link, hass = led.sign.peer.bus.link, led.coordinator.hass
    if not isinstance(link, VirtualLink):
        return None
    plan = await hass.async_add_executor_job(_filmed, link.card)
    return await async_film(hass, led, plan)


def _filmed(card: SimulatedCard) -> Plan:
    frames = tuple(
        Frame(card.screen(number * _FRAME_SECONDS), _FRAME_SECONDS)
        for number in range(_FILM_FRAMES)
    )
    box = Box(0, 0, *frames[0].image.size)
    return Plan((PlannedRegion(box=box, draw=lambda _: Drawing(frames)),))


def _panel_data(panel: Panel) -> _Event:
    return {
        CONF_WIDTH: panel.width,
        CONF_HEIGHT: panel.height,
        CONF_COLORS: panel.colors.value,
    }


@websocket_api.require_admin
@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/check/start",
        probatio.Required(_ENTRY_ID): str,
    }
)
@websocket_api.async_response
async def _start(
    hass: HomeAssistant, connection: ActiveConnection, msg: _Event
) -> None:
    """Run the check, whose questions and result are this subscription's events."""
    led = await async_loaded(entry_of(hass, msg[_ENTRY_ID]))
    connection.subscriptions[msg["id"]] = _Subscription(led, connection, msg["id"])
    connection.send_result(msg["id"])


@websocket_api.require_admin
@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/check/answer",
        probatio.Required("subscription"): int,
        probatio.Required("answer"): probatio.Any(str, None),
    }
)
@callback
def _answer(_: HomeAssistant, connection: ActiveConnection, msg: _Event) -> None:
    """Answer the open question, or skip it."""
    running = connection.subscriptions.get(msg["subscription"])
    if isinstance(running, _Subscription) and running.answer(msg["answer"]):
        connection.send_result(msg["id"])
    else:
        connection.send_error(
            msg["id"], websocket_api.ERR_NOT_FOUND, "No open question has that answer"
        )


@websocket_api.require_admin
@websocket_api.websocket_command(
    {
        probatio.Required("type"): f"{DOMAIN}/check/correct",
        probatio.Required(_ENTRY_ID): str,
        probatio.Required(CONF_WIDTH): int,
        probatio.Required(CONF_HEIGHT): int,
        probatio.Required(CONF_COLORS): probatio.Coerce(Colors),
    }
)
@websocket_api.async_response
async def _correct(
    hass: HomeAssistant, connection: ActiveConnection, msg: _Event
) -> None:
    """Give a sign the panel that the check found, which reloads it."""
    entry = entry_of(hass, msg[_ENTRY_ID])
    led = await async_loaded(entry)
    with led.coordinator.command():
        panel = Panel(msg[CONF_WIDTH], msg[CONF_HEIGHT], msg[CONF_COLORS])
        FAMILIES[led.sign.connection.family].check_panel(panel)
    hass.config_entries.async_update_entry(entry, data=entry.data | _panel_data(panel))
    connection.send_result(msg["id"])
