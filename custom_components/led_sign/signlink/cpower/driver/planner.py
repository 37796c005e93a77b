"""Lays scenes out in the ways that this card is known to have."""

from collections.abc import Sequence

from ...model import Panel
from ...render import Renderer
from ...render.markup import plain_text
from ...scene import Box, Region, Scene, Text
from ...trials import Findings
from ..codes import FONT_SIZES
from ..content.regions import EncodedRegion, encode_region
from ..content.ways import (
    ANIMATION,
    PROVEN_SIZE,
    PURE_TEXT,
    WIDE_PICTURE,
    Ways,
    font_trial,
)
from .channel import Channel

_DARK = Region(Text(""))
# With the split and the replies, more would keep the first word past half a second.
_LONGEST_WAIT = 0.3
_WORTH_SENDING = 0.7
_TRIALS = {font_trial(size): size for size in FONT_SIZES}


class Planner:
    """Keeps the windows of the last two scenes, so that nothing is drawn twice."""

    def __init__(
        self, channel: Channel, findings: Findings, panel: Panel, renderer: Renderer
    ) -> None:
        """Start with none."""
        self.panel = panel
        self._channel = channel
        self._findings = findings
        self._renderer = renderer
        self._ready: dict[tuple[Region, Ways], EncodedRegion] = {}
        self._ready_before: dict[tuple[Region, Ways], EncodedRegion] = {}
        self._last: tuple[Scene, Ways, tuple[EncodedRegion, ...]] | None = None

    def ways(self, *, urgent: bool = False) -> Ways:
        """Return what a check confirmed, and unless `urgent` also what is open."""
        findings, optional = self._findings, self._channel.optional
        answers = findings.answers

        def allows(trial: str) -> bool:
            return bool(findings.works(trial)) if trial in answers else not urgent

        sizes = {_TRIALS[t]: findings.works(t) for t in answers if t in _TRIALS}
        # Pure text and the power command came at about the same time.
        is_old = self._channel.ignores("power") and not (
            optional.works(PURE_TEXT) or findings.works(PURE_TEXT)
        )
        has_pure_text = (
            optional.works(PURE_TEXT) is not False
            if urgent
            else optional.is_worth_trying(PURE_TEXT)
        )
        return Ways(
            confirmed_sizes=frozenset(s for s, works in sizes.items() if works),
            failed_sizes=frozenset(s for s, works in sizes.items() if not works),
            own_fonts=not urgent,
            is_old=is_old,
            pure_text=allows(PURE_TEXT) and has_pure_text and not is_old,
            wide_pictures=allows(WIDE_PICTURE),
            animations=allows(ANIMATION),
        )

    async def encode_region(self, scene: Scene) -> tuple[EncodedRegion, ...]:
        """Return a window for each region, or one dark window for none."""
        ways, panel = self.ways(urgent=scene.urgent), self.panel
        # One update asks several times.
        if self._last and self._last[0] is scene and self._last[1] == ways:
            return self._last[2]
        keys = [(region, ways) for region in scene.regions or (_DARK,)]
        ready = {}
        for key in keys:
            region = key[0]
            ready[key] = (
                self._ready.get(key)
                or self._ready_before.get(key)
                or await encode_region(
                    region, region.box or Box.of(panel), panel, self._renderer, ways
                )
            )
        if ready.keys() != self._ready.keys():
            self._ready_before, self._ready = self._ready, ready
        self._last = scene, ways, tuple(ready[key] for key in keys)
        return self._last[2]

    async def opening(
        self, scene: Scene, encoded_regions: Sequence[EncodedRegion]
    ) -> list[EncodedRegion] | None:
        """Return the windows with only the first word, where all would be slow."""
        if not scene.regions:
            return None
        number, slow = min(enumerate(encoded_regions), key=lambda pair: pair[1].kind)
        text, size = scene.regions[number].content, len(slow.command(0).data)
        is_slow = self._channel.peer.bus.link.wire_time(size) > _LONGEST_WAIT
        if not (is_slow and isinstance(text, Text)):
            return None
        word = "".join(plain_text(text).split()[:1])
        first = Text(word, color=text.color, size=min(PROVEN_SIZE, slow.box.height))
        ways = self.ways(urgent=True)
        quick = await encode_region(
            Region(first), slow.box, self.panel, self._renderer, ways
        )
        if len(quick.command(0).data) > _WORTH_SENDING * size:
            return None
        return [*encoded_regions[:number], quick, *encoded_regions[number + 1 :]]
