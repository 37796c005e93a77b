"""Keeps the reserved playlist slot on the RAM drive equal to the wanted scene."""

from collections.abc import Awaitable, Callable
from functools import partial
from itertools import count

from ...links.turns import Urgency, current_urgency, urgency
from ...render import Plan
from ...scene import Scene
from ..content.regions import Encoder
from ..content.scenes import SceneDrawer, first_pages, first_word, plan_of, words_alone
from ..content.slot import Areas, Drawn, SlotFiles, slot_files
from ..content.ways import Way, Ways
from ..controllers import PLAYLIST, Slot
from .buffer import Buffer
from .fonts import CardFonts
from .playback import Playback
from .scene_files import SceneFiles
from .settings import CardSettings
from .storage import Storage

# A first word that is not so much sooner than the whole only delays the whole.
_WORTHWHILE_BYTES = 32


class Screen:
    """Shows scenes. Of two calls, the later has its way."""

    def __init__(
        self,
        encoder: Encoder,
        buffer: Buffer,
        playback: Playback,
        storage: Storage,
        settings: CardSettings,
        fonts: CardFonts,
    ) -> None:
        """Start knowing nothing of the card."""
        self.changes = 0
        """Grows whenever the screen has been worked on."""
        self._encoder = encoder
        self._drawer = SceneDrawer(encoder)
        self._buffer = buffer
        self._link = buffer.channel.peer.bus.link
        self._playback = playback
        self._settings = settings
        self._fonts = fonts
        self._files = SceneFiles(buffer, playback, storage)
        self._up = False
        self._overwritten = False
        self._losses = 0
        self._areas: Areas = {}
        self._announced: set[str] = set()
        self._tickets = count(1)
        self._latest_ticket = 0

    def ways(self, *, urgent: bool = False) -> Ways:
        """Return what a scene may use on this card, as far as is known now."""
        return self._encoder.ways(self._fonts.listed, urgent=urgent)

    def forget(self) -> None:
        """Assume nothing about the slot."""
        self._files.forget()

    def saw(self, playing: Slot) -> None:
        """Note the program that a scene would cover, so that an alert need not ask."""
        if not self._up and not self._buffer.is_overtaken:
            self._playback.saw(playing)

    async def was_lost(self, playing: Slot | None, changes: int) -> bool:
        """Judge a poll that began when `changes` had this value."""
        if not self._up or changes != self.changes or self._buffer.is_overtaken:
            return False
        if playing and not self._playback.is_scene(playing):
            self._fonts.doubt()
            self._overwritten = True
        elif (
            not self._buffer.is_transferring and current_urgency() is not Urgency.ALERT
        ):
            async with self._buffer.overtake():
                intact = await self._buffer.undisturbed(self._files.are_intact)
            if changes != self.changes:
                return False
            self._overwritten |= intact is False
        if self._overwritten:
            self._announced.clear()
            self.forget()
        return self._overwritten

    async def plan(self, scene: Scene) -> Plan:
        """Lay a scene out as `show` would now."""
        return plan_of(await self._drawer.draw(scene, self.ways(urgent=scene.urgent)))

    async def show(self, scene: Scene, *, refresh: bool = False) -> None:
        """Send what differs from the scene before, or from what the card has now."""
        ticket = next(self._tickets)
        await self._drawer.draw(scene, self.ways(urgent=scene.urgent))
        await self._in_turn(ticket, partial(self._show, scene, refresh=refresh))

    async def refresh(self, scene: Scene) -> bool:
        """Send what the card may lack, and return whether it played something else."""
        losses = self._losses
        await self.show(scene, refresh=True)
        return losses != self._losses

    async def show_files(self, wanted: SlotFiles, *, small_files: bool = False) -> None:
        """Play a trial's files. `small_files` overrules a finding against those."""

        async def work() -> None:
            await self._study()
            await self._put(wanted, Ways() if small_files else self.ways())
            await self._playback.remember(scene_is_up=True)

        await self._in_turn(next(self._tickets), work)

    async def resume(self) -> None:
        """Go back to the stored program, if a scene has taken its place."""
        # It needs optional commands, which no alert may have to wait for.
        with urgency(max(current_urgency(), Urgency.NORMAL)):
            await self._in_turn(next(self._tickets), self._resume)

    async def _in_turn(self, ticket: int, work: Callable[[], Awaitable[None]]) -> None:
        """Have the buffer for some work, unless a later call has had its way."""

        async def unless_replaced() -> None:
            if ticket >= self._latest_ticket:
                self._latest_ticket = ticket
                self.changes += 1
                await work()

        async with self._buffer.overtake():
            await self._buffer.undisturbed(unless_replaced)

    async def _resume(self) -> None:
        playback = self._playback
        playing = await playback.playing()
        self._buffer.check_turn()
        if playing and not playback.is_scene(playing):
            # After a power cut the card plays its start-up program instead.
            if self._up and playing != (playback.remembered or playing):
                await playback.go_back()
        elif self._up or playback.shows_scene(playing):
            self.forget()
            if is_dark := not await playback.go_back():
                ways = self.ways()
                await self._play(await self._drawer.draw(Scene(), ways), ways)
            playback.has_nothing_stored = is_dark
        self._up = False
        self._announced.clear()
        self.forget()
        await playback.remember(scene_is_up=playback.has_nothing_stored)

    async def _show(self, scene: Scene, *, refresh: bool) -> None:
        if not scene.urgent:
            await self._study()
        ways = self.ways(urgent=scene.urgent)
        drawn = await self._drawer.draw(scene, ways)
        self._buffer.check_turn()
        was_lost = refresh and await self._doubt_files(drawn)
        if scene.urgent and (was_lost or not refresh):
            await self._words_first(scene, drawn, ways)
        wanted = await self._play(drawn, ways)
        await self._playback.remember(scene_is_up=True)
        if not scene.urgent:
            self._announced.clear()
            await self._files.tidy(wanted)

    async def _study(self) -> None:
        """Ask what an ordinary scene has time to ask."""
        playing = None
        if self._fonts.are_doubtful:
            state = await self._settings.state()
            await self._fonts.learn(state)
            playing = state.slot if state else None
        if not self._up:
            playing = playing or await self._playback.playing()
            self._buffer.check_turn()
            self._playback.saw(playing)
            await self._playback.learn_timers(playing)

    async def _doubt_files(self, drawn: Drawn) -> bool:
        """Resend no file that the card vouches for, and restart nothing that moves.

        Returns whether the card plays something else.
        """
        intact = was_lost = False
        if current_urgency() is not Urgency.ALERT:
            playing = await self._playback.playing()
            intact = bool(playing and self._playback.is_scene(playing))
            was_lost = bool(playing) and not intact
            intact = intact and bool(await self._files.are_intact())
            self._buffer.check_turn()
        if not intact:
            self.forget()
        # A replay also wipes what another client has written over the scene.
        self._files.needs_replay |= not any(
            encoded_region.seconds for _, encoded_region in drawn
        )
        self._losses += was_lost
        return was_lost

    async def _words_first(self, scene: Scene, drawn: Drawn, ways: Ways) -> None:
        words = words_alone(scene, drawn)
        wanted = self._slot_files(words, ways)
        if not set(self._files.changed(wanted)) - {PLAYLIST}:
            return
        word = first_word(scene)
        if word and word not in self._announced:
            cost = self._files.cost(wanted)
            await self._announce(scene, ways, cost)
            if not self._is_soon(cost) and (start := first_pages(words)) != words:
                await self._play(start, ways)
            self._announced.add(word)
        if words != drawn:
            await self._play(words, ways)

    async def _announce(self, scene: Scene, ways: Ways, cost: int) -> None:
        """On a slow line, show the first word alone, as large as there is time for."""
        if self._is_soon(cost):
            return
        choice = None
        for word in await self._drawer.first_words(scene, ways):
            own = self._files.cost(files := self._slot_files(word, ways, {}))
            if own + _WORTHWHILE_BYTES <= cost or self._is_soon(own):
                choice = files
            if self._is_soon(own):
                break
        if choice:
            await self._put(choice, ways)

    def _is_soon(self, cost: int) -> bool:
        return self._link.wire_time(cost) <= self._encoder.controller.first_word_seconds

    def _slot_files(
        self, drawn: Drawn, ways: Ways, areas: Areas | None = None
    ) -> SlotFiles:
        # Only a serial line gains enough to rely on the card to clear the rest.
        crops = ways.is_confirmed(Way.CLEARING) or (
            bool(self._link.baudrate) and not ways.has_failed(Way.CLEARING)
        )
        before = (self._areas if areas is None else areas) if crops else None
        return slot_files(
            drawn, self._encoder, ways, self._playback.timer_digits, before
        )

    async def _play(self, drawn: Drawn, ways: Ways) -> SlotFiles:
        await self._put(wanted := self._slot_files(drawn, ways), ways)
        return wanted

    async def _put(self, wanted: SlotFiles, ways: Ways) -> None:
        self._buffer.check_turn()
        self._playback.has_nothing_stored = False
        await self._files.play(wanted, ways)
        self._areas = wanted.areas
        self._up, self._overwritten = True, False
        self.changes += 1
