"""What the preview entity shows: the sign's screen, or a dry run."""

from homeassistant.core import HomeAssistant, callback

from ..signlink.scene import Scene
from ..signlink.sign import Sign
from .alarm import Alarm
from .backoff import steady_now
from .board import Board
from .listeners import Observable
from .live_screen import LiveScreen, Look, Source
from .model import ScreenState

DRY_RUN_SECONDS = 60
# Each change is a row in the recorder, and standing content changes all day.
STANDING_INTERVAL = 60


class Preview(Observable):
    """Follows the screen. It draws nothing: whoever wants the picture does."""

    def __init__(
        self, hass: HomeAssistant, sign: Sign, board: Board, screen: LiveScreen
    ) -> None:
        """Start dark."""
        super().__init__()
        self._sign = sign
        self._board = board
        self._screen = screen
        self._dry_run: Scene | None = None
        self._told: tuple[object, float] = None, 0.0
        self._alarm = Alarm(hass, self._tell)
        screen.async_add_listener(self._follow)

    async def async_look(self) -> Look:
        """Return what to draw."""
        if scene := self._dry_run:
            return Look(await self._sign.plan(scene), Source.BOARD, scene)
        return await self._screen.async_look()

    @callback
    def dry_run(self, scene: Scene) -> None:
        """Show a scene here alone, for a minute or until a message comes or goes."""
        self._tell(scene)
        self._alarm.set(steady_now() + DRY_RUN_SECONDS)

    @callback
    def stop(self) -> None:
        """Cancel the timer."""
        self._alarm.set(None)

    def _setting(self) -> object:
        """Return what people change by hand, and expect to see at once."""
        board = self._board
        return board.screen_state, board.text, board.pinned_page, board.programs

    def _follow(self) -> None:
        told, when = self._told
        standing = self._board.screen_state is not ScreenState.MESSAGE
        if (
            standing
            and told == self._setting()
            and steady_now() < when + STANDING_INTERVAL
        ):
            self._alarm.set(when + STANDING_INTERVAL)
        else:
            self._tell()

    def _tell(self, dry_run: Scene | None = None) -> None:
        self.stop()
        self._dry_run = dry_run
        self._told = self._setting(), steady_now()
        self.tell_listeners()
