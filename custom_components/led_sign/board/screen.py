"""What is on a card's screen, and the steps that change it."""

from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import partial

from ..coordinator import SignCoordinator
from ..signlink.errors import LinkError, PasswordError, SignError
from ..signlink.links.turns import Urgency, urgency
from ..signlink.render.drawing import PAGE_SECONDS
from ..signlink.scene import MAX_CHARACTERS, Picture, Region, Scene, Text
from ..storage.board_store import BoardStore
from .backoff import Chore, steady_now
from .model import Item, is_alert
from .shared_link import link_of

_SHORTEST_PAGE = 1.0


@dataclass(slots=True)
class _Paging:
    """The pages of one item, which the host turns."""

    key: str
    count: int = 1
    turns: int = 0
    turn_at: float = 0.0

    @property
    def page(self) -> int:
        return self.turns % self.count


def _is_slow(region: Region) -> bool:
    return isinstance(region.content, Picture) and not region.content.is_data


def has_pictures(scene: Scene) -> bool:
    """Return whether a scene holds more than words, clocks, bars and charts."""
    return any(map(_is_slow, scene.regions))


def _words_first(scene: Scene, there: Scene | None) -> Scene:
    """Return the scene with a dark box for each picture that must be sent first."""
    boxes = [region.box for region in scene.regions]
    # Other boxes make a card split its screen anew, which drops every picture.
    kept = there.regions if there and [r.box for r in there.regions] == boxes else ()
    regions = (
        Region(Text(""), region.box)
        if _is_slow(region) and region not in kept
        else region
        for region in scene.regions
    )
    return replace(scene, regions=tuple(regions))


class Screen:
    """Sends an item in steps: its words, its further pages, and then its pictures."""

    def __init__(self, coordinator: SignCoordinator, store: BoardStore) -> None:
        """Start knowing nothing of the screen."""
        self.scene: Scene | None = None
        """What the card last confirmed, exactly as it was sent."""
        self._coordinator = coordinator
        self._sign = coordinator.sign
        self._store = store
        self._refreshing = Chore(coordinator, "refresh the screen")
        self._wanted: Scene | None = None
        self._whole: Scene | None = None
        self._pictures = Chore(coordinator, "show an alert's picture")
        self.backoff = self._pictures.backoff
        self._paging = _Paging("")

    @property
    def turn_at(self) -> float | None:
        """Return when the next page is due."""
        return self._paging.turn_at if self._wanted and self._paging.count > 1 else None

    @property
    def covers_program(self) -> bool:
        """Return whether the stored program needs resuming."""
        return self._store.state.covered

    @property
    def _wants_pictures(self) -> bool:
        """Return whether all the words have been seen, and pictures are missing."""
        paging = self._paging
        read = paging.count == 1 or paging.turns >= paging.count
        return bool(self._wanted and self._whole and read and self.backoff.is_over)

    def forget(self) -> None:
        """Assume nothing about the screen."""
        self._sign.forget()
        self._wanted = self.scene = None
        self._paging = _Paging("")

    def cover(self) -> None:
        """Note that the stored program will need resuming."""
        if not self._store.state.covered:
            self._store.state.covered = True
            self._store.save_soon()

    async def async_show(self, item: Item | None) -> None:
        """Put an item up, or the stored program for None. Of an alert, the words."""
        job = partial(self._async_put, item) if item else self._async_uncover
        alert = is_alert(item)
        with (
            urgency(Urgency.ALERT if alert else Urgency.NORMAL),
            link_of(self._sign).words() if alert else nullcontext(),
        ):
            await self._coordinator.async_insist(job)

    async def _async_uncover(self) -> None:
        self._wanted = self.scene = None
        self._paging = _Paging("")
        if self._store.state.covered:
            await self._sign.resume()
            self._store.state.covered = False
            self._store.save_soon()

    async def _async_put(self, item: Item) -> None:
        if (scene := item.scene) == self._wanted:
            await self._async_turn_page()
            return
        there, self._wanted = self._wanted and self.scene, None
        self.cover()
        has_words = scene.urgent and bool(item.text)
        first = _words_first(scene, there) if has_words else scene
        try:
            await self._async_begin(item, first)
            self._whole = None if first == scene else scene
        except LinkError, PasswordError:
            raise
        except SignError as error:
            plain = replace(Scene.of(item.text[:MAX_CHARACTERS]), urgent=True)
            if not has_words or plain == first:
                raise
            await self._async_begin(item, plain)
            self._whole = None
            self._coordinator.warn_once(f"shows an alert in plain words: {error}")
        self._wanted = scene

    async def _async_begin(self, item: Item, scene: Scene) -> None:
        # A new value under one key keeps its page, or a stream would never turn it.
        goes_on = self._paging.key == item.key and self._paging.count > 1
        paging = self._paging if goes_on else _Paging(item.key)
        may_page = scene.urgent or item.pass_time
        paging.count = (await self._sign.plan(scene)).pages if may_page else 1
        if turns := goes_on and paging.turn_at <= steady_now():
            paging.turns += 1
        await self._sign.show(scene, paging.page)
        if turns or not goes_on:
            paging.turn_at = steady_now() + PAGE_SECONDS
        self.scene, self._paging = scene, paging

    async def _async_turn_page(self) -> None:
        paging, began = self._paging, steady_now()
        if self.scene and paging.count > 1 and paging.turn_at <= began:
            await self._sign.show(self.scene, (paging.page + 1) % paging.count)
            paging.turns += 1
            paging.turn_at = max(began + PAGE_SECONDS, steady_now() + _SHORTEST_PAGE)

    async def async_add_pictures(self) -> None:
        """Complete the scene whose words are up, or else leave the words."""
        words, whole, page = self.scene, self._whole, self._paging.page
        if words is None or whole is None or not self._wants_pictures:
            return
        await link_of(self._sign).async_wait_for_words()
        # Half a picture may cost the words, so in doubt they are sent again.
        self._wanted = None
        if await self._pictures.async_try(partial(self._sign.show, whole, page)):
            self.scene, self._whole = whole, None
        else:
            await self._coordinator.async_insist(partial(self._sign.show, words, page))
        self._wanted = whole

    async def async_refresh(self) -> bool:
        """Send what is there again. Returns whether the card had lost it."""
        scene, was_lost = self.scene, False
        if scene is None or not self._refreshing.backoff.is_over:
            return False

        async def refresh() -> None:
            nonlocal was_lost
            was_lost = await self._sign.refresh(scene, self._paging.page)

        # One that fails or is cut short may leave the screen blank.
        wanted, self._wanted = self._wanted, None
        if await self._refreshing.async_try(refresh):
            self._wanted = wanted
        else:
            self._coordinator.async_doubt_content()
        return was_lost
