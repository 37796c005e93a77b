"""Which scene the preview shows: the sign's, or a dry run's."""

from datetime import datetime

from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers.event import async_call_later

from ..signlink.scene import Scene
from .board import Board
from .listeners import Observable

DRY_RUN_SECONDS = 60


class Preview(Observable):
    """Follows the board. It draws nothing: whoever wants the picture does."""

    def __init__(self, hass: HomeAssistant, board: Board) -> None:
        """Start dark."""
        super().__init__()
        self._hass = hass
        self._board = board
        self._live = self.scene = Scene()
        self._end_dry_run: CALLBACK_TYPE | None = None
        board.async_add_listener(self._follow_board)

    @callback
    def dry_run(self, scene: Scene) -> None:
        """Show a scene here alone, for a minute or until the sign changes."""
        self._set(scene)
        job = HassJob(self._on_timer, cancel_on_shutdown=True)
        self._end_dry_run = async_call_later(self._hass, DRY_RUN_SECONDS, job)

    @callback
    def stop(self) -> None:
        """Cancel a dry run's timer."""
        if self._end_dry_run:
            self._end_dry_run()
            self._end_dry_run = None

    @callback
    def _on_timer(self, _: datetime) -> None:
        self._set(self._live)

    def _follow_board(self) -> None:
        live = item.scene if (item := self._board.showing) else Scene()
        if live != self._live:
            self._live = live
            self._set(live)

    def _set(self, scene: Scene) -> None:
        self.stop()
        self.scene = scene
        self.tell_listeners()
