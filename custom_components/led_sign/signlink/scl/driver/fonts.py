"""The fonts that the card has loaded, which it does only when it starts."""

from contextlib import suppress

from ...errors import FormatError
from ...model import CardFile, Fonts, Panel
from ..content.card_fonts import build_font, offered_sizes
from ..content.regions import Encoder
from ..content.ways import CardFont
from ..formats.config import Config, FontEntry
from ..wire.blocks import RunTime
from .playback import Playback

_ASCII = 0x7F


class CardFonts:
    """Knows the one-byte fonts of CONFIG.LY, and how many the card says it loaded."""

    def __init__(self, playback: Playback) -> None:
        """Start knowing none."""
        self.listed: tuple[CardFont, ...] = ()
        self._playback = playback
        self._loaded: int | None = None

    @property
    def are_doubtful(self) -> bool:
        """Return whether the card has not been asked since it may have restarted."""
        return self._loaded is None

    def doubt(self) -> None:
        """Have them looked up again. Until then the known ones are used."""
        if self.listed:
            self._playback.config = None
        self._loaded = None

    def summary(self, panel: Panel) -> Fonts:
        """Return the sizes that the card has, and those that it could be given."""
        offered = (f"{width}x{height}" for width, height in self._lacking(panel))
        return Fonts(tuple(font.size for font in self.listed), tuple(offered))

    def build_offered(self, encoder: Encoder) -> list[tuple[CardFile, FontEntry]]:
        """Return the fonts on offer, made of the renderer's own faces. Blocks."""
        charset = encoder.panel.charset
        if len("あ".encode(charset, "replace")) > 1:  # Only one-byte fonts are used.
            charset = "ascii"
        return [
            build_font(encoder.renderer, None, width, height, charset)
            for width, height in self._lacking(encoder.panel)
        ]

    def _lacking(self, panel: Panel) -> list[tuple[int, int]]:
        there = {(font.width, font.height) for font in self.listed}
        return [size for size in offered_sizes(panel) if size not in there]

    def are_known(self, state: RunTime | None) -> bool:
        """Return whether `learn` has nothing to do."""
        return self._loaded == (state.fonts_loaded if state else 0)

    async def learn(self, state: RunTime | None) -> None:
        """Read them, unless they are known. The buffer is overtaken."""
        if self.are_known(state):
            return
        loaded, config = state.fonts_loaded if state else 0, self._playback.config
        if config is None or loaded:
            config = await self._playback.read_config()
        entries = []
        with suppress(FormatError):
            entries = Config(config).fonts
        one_byte = [(n, font) for n, font in enumerate(entries, 1) if not font.starts]
        self.listed = tuple(
            CardFont(
                number,
                font.width,
                font.height,
                font.count,
                is_default=number == one_byte[0][0],
                is_loaded=number <= loaded,
            )
            for number, font in one_byte
            if font.count >= _ASCII and font.width and font.height
        )
        self._loaded = loaded
