"""A simulated card on a real link, added to a real Home Assistant."""

import asyncio
from dataclasses import dataclass, replace
from datetime import datetime

from homeassistant.core import Context, HomeAssistant
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.led_sign.const import DOMAIN
from custom_components.led_sign.signlink.colors import RED
from custom_components.led_sign.signlink.render.preview import screen
from custom_components.led_sign.signlink.scene import Box, Scene, Text
from custom_components.led_sign.signlink.sim.card import SimulatedCard
from custom_components.led_sign.signlink.sim.servers import Server

FAMILIES = ("cpower", "scl2008", "supercomm")
EVERY_CARD_AND_LINK = [(f, link) for f in FAMILIES for link in ("network", "serial")]


async def until(condition, tries=2000):
    """Wait for real I/O, by a clock that tests do not move."""
    for _ in range(tries):
        if condition():
            return
        await asyncio.sleep(0.005)
    assert condition()


@dataclass
class Rig:
    hass: HomeAssistant
    entry: MockConfigEntry
    card: SimulatedCard
    server: Server

    @property
    def led(self):
        return self.entry.runtime_data

    @property
    def slug(self):
        return self.entry.title.lower().replace(" ", "_")

    def entity(self, platform, suffix=""):
        return f"{platform}.{self.slug}{suffix and '_'}{suffix}"

    def state(self, platform, suffix=""):
        return self.hass.states.get(self.entity(platform, suffix))

    async def call(self, action, /, **data):
        """Call one of our actions on this sign, and return its response if any."""
        responds = self.hass.services.supports_response(DOMAIN, action) != "none"
        response = await self.hass.services.async_call(
            DOMAIN,
            action,
            {"entity_id": self.entity("notify"), **data},
            blocking=True,
            return_response=responds,
        )
        return response[self.led.device_id] if responds else None

    async def show(self, message, **data):
        return (await self.call("show", message=message, **data))["status"]

    async def use(self, platform, suffix, service, **data):
        """Call a platform's own action on one of this sign's entities."""
        data["entity_id"] = self.entity(platform, suffix)
        await self.hass.services.async_call(platform, service, data, blocking=True)

    async def switch_by_hand(self, service, user):
        """Use the power switch as a person does on a dashboard."""
        data = {"entity_id": self.entity("switch", "power")}
        await self.hass.services.async_call(
            "switch", service, data, blocking=True, context=Context(user_id=user.id)
        )

    async def reload(self):
        await self.hass.config_entries.async_reload(self.entry.entry_id)
        await self.settle()

    async def settle(self):
        await self.hass.async_block_till_done(wait_background_tasks=True)

    async def poll(self):
        await self.led.coordinator.async_refresh()
        await self.settle()

    def holds(self, words, window=0, color=RED):
        """Return whether the bytes that the card received say these plain words."""
        if not self.card.windows or len(self.card.windows) <= window:
            return False
        shown = self.card.windows[window]
        if shown.text is not None:
            return shown.text.split() == words.split()
        # A picture may be cropped to what is lit, so its box need not be its region's.
        sign, scene = self.led.sign, self.led.board.scene
        regions = scene.regions if scene else ()
        boxes = (shown.box, Box.of(sign.panel), *(r.box for r in regions if r.box))
        drawings = (
            draw(Text(words, color=color), box.width, box.height, sign.panel)
            for box in dict.fromkeys(boxes)
            for draw in (sign.renderer.draw, sign.renderer.draw_pages)
        )
        columns = _lit_columns(shown.pictures)
        return any(
            columns == _lit_columns([frame.image for frame in drawing.frames])
            for drawing in drawings
        )

    async def displays(self, words):
        """Return whether the LEDs show these words as they would a plain alert."""
        sign = self.led.sign
        plan = await sign.plan(replace(Scene.of(words), urgent=True))
        wanted = screen(sign.renderer, plan, sign.panel, self.card.clock)
        assert wanted.getbbox()
        return self.card.screen_on and self.card.screen().tobytes() == wanted.tobytes()

    @property
    def plays_stored_program(self):
        return self.card.windows is None


def _lit_columns(pictures):
    """Return the columns that are not dark, however a strip was cut or padded."""
    masks = [p.convert("L").point(lambda level: 255 * (level > 8)) for p in pictures]
    if not (inks := [ink for mask in masks if (ink := mask.getbbox())]):
        return []
    top, bottom = min(ink[1] for ink in inks), max(ink[3] for ink in inks)
    columns = (
        mask.crop((x, top, x + 1, bottom)).tobytes()
        for mask in masks
        for x in range(mask.width)
    )
    return [column for column in columns if any(column)]


def wall_time(card, now: datetime):
    """Return how far a card's clock is from a local time, in seconds."""
    return abs((card.clock - now.replace(tzinfo=None)).total_seconds())
