"""The windows that the host fills, and the choice of stored programs."""

from collections.abc import Callable
import struct
from time import monotonic

from ...scene import Box
from ..binary import Reader, until_nul
from ..codes import bits_color
from ..commands.base import SubCode
from ..commands.instant import LAST_PIECE
from ..commands.windows import MAX_WINDOWS, ClockFace, Pen, Play
from ..frames import checksum
from .window_content import Content, Dial, Handler, Layers, PictureData, Words


def _pen(request: Reader) -> Pen:
    font, red, green, blue = request.take(4)
    return Pen(font, (red, green, blue))


class Live:
    """Where sources are silent, it behaves in the way that is hardest on a driver."""

    def __init__(self, screen: Box, wrote_flash: Callable[[], None]) -> None:
        """Start with nothing saved."""
        self._screen = screen
        self._wrote_flash = wrote_flash
        self._saved_windows: Layers | None = None
        self._saved_choice: tuple[int, ...] = ()
        self.handlers: dict[int, Handler] = {
            SubCode.SPLIT: self._split,
            SubCode.TEXT: lambda request: self._text(request, pure=False),
            SubCode.PURE_TEXT: lambda request: self._text(request, pure=True),
            SubCode.PICTURE: self._picture,
            SubCode.STATIC_TEXT: self._static_text,
            SubCode.CLOCK: self._clock,
            SubCode.EXIT: lambda _: self._leave(),
            SubCode.SAVE_WINDOWS: self._save,
            SubCode.PLAY: lambda request: self._play(request, "B"),
            SubCode.PLAY_WIDE: lambda request: self._play(request, "H"),
        }
        self.boot()

    def boot(self) -> None:
        """Start from flash."""
        self.windows = list(self._saved_windows) if self._saved_windows else None
        self.choice = self._saved_choice
        self.instant_message: tuple[Box, Words] | None = None
        self._instant_block = b""
        self.changed_at = monotonic()

    def choose(self, programs: tuple[int, ...], *, save: bool) -> None:
        """Play stored programs, which ends the live windows."""
        self._leave()
        self.choice = programs
        if save:
            self._saved_choice = programs
            self._wrote_flash()

    def take_instant_piece(self, request: Reader, flag: int) -> bytes:
        """Collect an instant message, and show it until another command replaces it."""
        offset, size = request.unpack("<IH")
        block = self._instant_block = self._instant_block[:offset] + request.take(size)
        if flag & LAST_PIECE:
            message = Reader(block, "the instant message")
            total, x, y, width, height, look, align = message.unpack(">xHx4HBB2x")
            effect, speed, stay, length = message.unpack(">HBBH")
            if total != checksum(block[3:22]):
                return bytes(5)
            box = Box(x, y, width or self._screen.width, height or self._screen.height)
            pen = Pen(look & 0x0F, bits_color(look >> 4))
            words = Words(
                message.take(length), pen, Play(effect, speed, stay), align & 0x0F
            )
            self.instant_message = box, words
        return struct.pack("<BI", 1, offset)

    def _leave(self) -> None:
        self.windows = self.instant_message = None

    def _split(self, request: Reader) -> None:
        if not 0 < (count := request.byte()) <= MAX_WINDOWS:
            raise request.error("has a wrong number of windows")
        self.windows = [(request.box(), None) for _ in range(count)]
        self.instant_message = None

    def _fill(self, number: int, content: Content) -> None:
        """Without a split there is one window. Others are acknowledged, and lost."""
        windows = self.windows or [(self._screen, None)]
        if number < len(windows):
            windows[number] = windows[number][0], content
            self.windows, self.instant_message = windows, None
            self.changed_at = monotonic()

    def _text(self, request: Reader, *, pure: bool) -> None:
        number, effect, align, speed, stay = request.unpack(">4BH")
        pen = _pen(request) if pure else None
        data = until_nul(request.rest()) if pure else request.rest()
        self._fill(number, Words(data, pen, Play(effect, speed, stay), align))

    def _static_text(self, request: Reader) -> None:
        number, align = request.unpack("BxB8x")
        pen = _pen(request)
        self._fill(number, Words(until_nul(request.rest()), pen, align=align))

    def _picture(self, request: Reader) -> None:
        number, effect, speed, stay, kind, x, y = request.unpack(">3BHBHH")
        self._fill(
            number, PictureData(kind, request.rest(), Play(effect, speed, stay), (x, y))
        )

    def _clock(self, request: Reader) -> None:
        number, calendar, form, content = request.unpack("B2x3B")
        self._fill(number, Dial(ClockFace(form, content, calendar), _pen(request)))

    def _save(self, request: Reader) -> None:
        self._saved_windows = None if request.byte() else list(self.windows or ())
        self._wrote_flash()

    def _play(self, request: Reader, width: str) -> None:
        options, count = request.unpack(f">B{width}")
        self.choose(request.unpack(f">{count}{width}"), save=bool(options & 1))
