"""Direct uses of a sign's screen and card, which the painter must work around."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass

from homeassistant.core import callback

from ..coordinator import SignCoordinator
from ..signlink.scene import Scene
from ..storage.board_store import BoardStore
from .alarm import Alarm
from .backoff import steady_now
from .model import Delivery, Page, ScreenTakenError, is_alert, words_of
from .painter import Painter
from .scheduler import Scheduler

RESTART_SECONDS = 5.0


@dataclass(eq=False)
class Controls:
    """The side of a board that tries, borrows, switches and restarts."""

    coordinator: SignCoordinator
    store: BoardStore
    scheduler: Scheduler
    painter: Painter

    def __post_init__(self) -> None:
        """Start with no restart under way."""
        coordinator = self.coordinator
        self._restarting = Alarm(coordinator.hass, coordinator.async_doubt_content)

    @callback
    def stop(self) -> None:
        """Cancel the timer."""
        self._restarting.set(None)

    async def async_try(self, scene: Scene, seconds: float) -> Delivery:
        """Show a scene for a while, unless an alert is live. Nothing is stored."""
        plan = await self.coordinator.sign.plan(scene)
        page = Page(
            key="try", scene=scene, text=words_of(scene), pass_time=plan.seconds
        )
        self.scheduler.try_out(page, seconds)
        painted = self.painter.paint()
        await painted.async_wait(self.coordinator)
        if painted.item is page and painted.refusal:
            raise painted.refusal
        if painted.item is page and painted.visible:
            return Delivery.SHOWN
        return Delivery.WAITING if self.coordinator.online else Delivery.OFFLINE

    @asynccontextmanager
    async def async_borrow(self) -> AsyncIterator[None]:
        """Have the screen for direct calls to the driver, within one task.

        An alert cancels the block, which then raises `ScreenTakenError`. Afterwards
        everything is sent afresh.
        """
        painter = self.painter
        if is_alert(self.scheduler.choose()):
            raise ScreenTakenError("an alert needs the screen")
        if painter.loan.is_out or painter.is_stopped:
            raise ScreenTakenError("the screen is in use")
        try:
            async with painter.loan.async_out():
                await painter.request().known.wait()
                painter.screen.cover()
                yield
        finally:
            self.coordinator.async_doubt_content()

    async def async_switch(self, *, on: bool, overrule: bool = False) -> None:
        """Switch the screen. Only `overrule` darkens a critical message."""
        await self.painter.power.async_switch(on=on, overrule=overrule)
        await self.painter.paint().async_wait(self.coordinator)

    @callback
    def card_changed(self) -> None:
        """Take a direct command's effects into account."""
        self.coordinator.async_update_listeners()

    @callback
    def player_restarted(self) -> None:
        """Put the live content back at once, and again once the card is up."""
        self.coordinator.async_doubt_content()
        self._resend_once_up()

    async def async_programs_replaced(self) -> None:
        """Drop the choice of program, and send again what starting them wiped."""
        self.store.state.programs = ()
        self.store.save_soon()
        self.player_restarted()
        await self.painter.paint().async_wait(self.coordinator)
        await self.coordinator.async_refresh()

    async def async_restart_card(self) -> None:
        """Restart the card, and give it back its content once it is up."""
        await self.coordinator.sign.restart()
        self._resend_once_up()

    def _resend_once_up(self) -> None:
        self.stop()
        if not self.painter.is_stopped:
            self._restarting.set(steady_now() + RESTART_SECONDS)
