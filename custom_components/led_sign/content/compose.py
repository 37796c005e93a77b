"""From content fields to a scene that the sign is known to take."""

import asyncio
from dataclasses import dataclass, replace
import math

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import Unauthorized

from ..const import LOGGER
from ..errors import NotAllowedError, cause_of
from ..signlink.errors import InvalidInputError, Reason, SignError
from ..signlink.scene import Picture, Scene, Text
from ..signlink.sign import Sign
from .cells import Job
from .defaults import Defaults
from .salvage import LEFT_OUT, left_out, mended
from .scenes import Slot, async_assemble, async_slots
from .schema import Fields, styled
from .sources import SourceReader

PATIENCE = 0.25
"""The seconds that urgent words wait for a picture, to go out together."""
ORDINARY_PATIENCE = 3.0
"""The same for other words. It is enough for most cameras."""

_NO_DEFAULTS = Defaults()
_DARK = Text("")

type _Failure = SignError | Unauthorized
type _Fetches = dict[Slot, asyncio.Task[Picture | _Failure]]


@dataclass(frozen=True, slots=True)
class Composition:
    """A scene, its timing by the driver's plan, and what was left out of it."""

    scene: Scene
    pass_time: float = 0.0
    pages: int = 1
    warnings: tuple[str, ...] = ()
    later: asyncio.Task[Composition] | None = None
    """Gives the next, once a slow picture has come or failed. It raises nothing."""
    stale_in: float = math.inf
    """The seconds until a countdown or a chart in it would come out otherwise."""
    idle: bool = False
    """All that it shows is a player or a calendar with nothing to say."""


async def async_compose(
    fields: Fields,
    sign: Sign,
    reader: SourceReader,
    *,
    urgent: bool = False,
    defaults: Defaults = _NO_DEFAULTS,
) -> Composition:
    """Return what validated content fields put on a sign.

    Words survive a picture that cannot be fetched, and urgent ones any other fault.
    """
    job = Job(sign=sign, reader=reader, patience=PATIENCE if urgent else None)
    wait = PATIENCE if urgent else ORDINARY_PATIENCE
    return await Composer(job, defaults, wait=wait).async_compose(fields)


async def async_check_font(hass: HomeAssistant, sign: Sign, defaults: Defaults) -> bool:
    """Return whether the default font is usable, and keep its notice in step."""
    usable = True
    if font := defaults.style.get("font"):
        try:
            await sign.plan(Scene.of(Text("A", font=font)))
        except InvalidInputError as error:
            usable = error.field != "font"
    defaults.note_font(hass, missing=not usable)
    return usable


class Composer:
    """Makes one composition."""

    def __init__(
        self,
        job: Job,
        defaults: Defaults,
        *,
        strict: bool = False,
        wait: float | None = None,
    ) -> None:
        """With `strict`, a picture that cannot be fetched is an error.

        One that takes more than `wait` seconds is left to `Composition.later`.
        """
        job.placeholder = defaults.placeholder
        self._job = job
        self._defaults = defaults
        self._strict = strict
        self._wait = wait
        self._fetches: _Fetches = {}
        self._hass = job.reader.hass
        self._urgent = job.patience is not None
        self._warnings: list[str] = []

    async def async_compose(self, fields: Fields) -> Composition:
        """Return the composition of validated fields."""
        self._warnings += fields.get(LEFT_OUT, ())
        slots, composition = await self._async_fitted(fields)
        if self._urgent:
            await self._async_await_pictures(slots)
        if self._fetches:
            return await self._async_with_arrived(slots, self._fetches, {}, composition)
        return replace(composition, idle=True) if _is_idle(slots) else composition

    async def _async_fitted(self, fields: Fields) -> tuple[list[Slot], Composition]:
        """Try until the sign takes it, giving up whatever may be given up."""
        data = styled(fields, self._defaults.style)
        font = None if "font" in fields else data.get("font")
        first: Exception | None = None
        while True:
            try:
                slots, composition = await self._async_attempt(data)
                break
            except Exception as error:
                if font and await self._async_blames_default_font(error):
                    self._warnings.append(f"the default font {font} is missing")
                    data, font = {**data, "font": None}, None
                    continue
                if not self._urgent:
                    raise
                first = first or error
                if not (plainer := mended(data, _as_input_error(error))):
                    raise first from None
                data, warning = plainer
                self._warnings.append(warning)
        if font and any(
            isinstance(slot.cell.words, Text) and slot.cell.words.font == font
            for slot in slots
        ):
            self._defaults.note_font(self._hass, missing=False)
        return slots, composition

    async def _async_blames_default_font(self, error: Exception) -> bool:
        if not isinstance(error, InvalidInputError) or error.field != "font":
            return False
        return not await async_check_font(self._hass, self._job.sign, self._defaults)

    async def _async_attempt(self, data: Fields) -> tuple[list[Slot], Composition]:
        """Compose all, or the words beside dark boxes if they are not to wait."""
        self._job.warnings.clear()
        slots = await async_slots(data, self._job)
        pictures = _dark(slots)
        if not self._urgent and await self._async_await_pictures(slots):
            fetched, self._fetches = self._fetches, {}
            pictures = self._sorted(slots, fetched)
        try:
            return slots, await self._async_planned(slots, pictures)
        except InvalidInputError as error:
            if error.field != "image" or self._strict or not _has_words(slots):
                raise
            self._warnings.append(left_out(error))
            return slots, await self._async_planned(slots, {})

    async def _async_await_pictures(self, slots: list[Slot]) -> bool:
        """Start the fetches, and return whether all ended while the words can wait."""
        self._fetches = {
            slot: self._hass.async_create_background_task(
                self._async_fetch(slot), "picture for a sign"
            )
            for slot in _dark(slots)
        }
        if tasks := self._fetches.values():
            await asyncio.wait(tasks, timeout=self._wait if _has_words(slots) else None)
        return all(task.done() for task in tasks)

    async def _async_fetch(self, slot: Slot) -> Picture | _Failure:
        try:
            return await slot.async_picture(self._job)
        except (SignError, Unauthorized) as error:
            return error
        except Exception as error:  # noqa: BLE001 - no picture may cost the words
            return _as_input_error(error)

    def _sorted(
        self, slots: list[Slot], fetches: _Fetches, *, posted: bool = False
    ) -> dict[Slot, Picture | Text]:
        """Return the pictures, and warn of the failures that the rest can survive."""
        results = {slot: task.result() for slot, task in fetches.items() if task.done()}
        pictures = {
            s: found for s, found in results.items() if isinstance(found, Picture)
        }
        for slot, error in results.items():
            if isinstance(error, Picture):
                continue
            forbidden = isinstance(error, NotAllowedError | Unauthorized)
            fatal = self._strict or (forbidden and not self._urgent and not posted)
            if (fatal and not slot.cell.cover) or not (pictures or _has_words(slots)):
                raise error
            self._warnings.append(f"image was left out: {_cause(error)}")
        return dict(pictures)

    async def _async_planned(
        self, slots: list[Slot], pictures: dict[Slot, Picture | Text]
    ) -> Composition:
        job = self._job
        scene = await async_assemble(slots, pictures, job)
        plan = await job.sign.plan(scene)
        return Composition(
            scene, plan.seconds, plan.pages, self._all_warnings(), None, job.stale_in
        )

    def _all_warnings(self, *more: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*self._warnings, *self._job.warnings, *more)))

    async def _async_with_arrived(
        self,
        slots: list[Slot],
        fetches: _Fetches,
        shown: dict[Slot, Picture | Text],
        before: Composition,
    ) -> Composition:
        """Add the pictures that are there. A box that was shown keeps its place."""
        coming = {slot: task for slot, task in fetches.items() if not task.done()}
        arrived = self._sorted(slots, fetches, posted=bool(shown))
        pictures = shown | dict.fromkeys(coming, _DARK) | arrived
        try:
            now = await self._async_planned(slots, pictures)
        except Exception as error:
            if not _has_words(slots):
                raise
            self._warnings.append(
                f"image was left out: {_as_input_error(error).reason}"
            )
            now = replace(before, warnings=self._all_warnings())
            pictures = shown or _dark(slots)
        if not coming:
            return now

        async def next_one() -> Composition:
            await asyncio.wait(coming.values(), return_when=asyncio.FIRST_COMPLETED)
            return await self._async_with_arrived(slots, coming, pictures, now)

        return replace(
            now,
            warnings=self._all_warnings("image is slow, and follows when it arrives"),
            later=self._hass.async_create_background_task(next_one(), "slow picture"),
        )


def _dark(slots: list[Slot]) -> dict[Slot, Picture | Text]:
    return {slot: _DARK for slot in slots if slot.cell.image}


def _has_words(slots: list[Slot]) -> bool:
    return any(slot.cell.words or slot.cell.graphic for slot in slots)


def _is_idle(slots: list[Slot]) -> bool:
    cells = [slot.cell for slot in slots]
    return any(cell.idle for cell in cells) and not any(
        cell.words or cell.graphic or cell.image for cell in cells
    )


def _cause(error: _Failure) -> str:
    if isinstance(error, Unauthorized):
        return Reason.of(
            "entity_not_allowed", "you may not read {entity}", entity=error.entity_id
        )
    return cause_of(error)


def _as_input_error(error: Exception) -> InvalidInputError:
    if isinstance(error, InvalidInputError):
        return error
    if isinstance(error, Unauthorized):
        return InvalidInputError("entity", _cause(error))
    if not isinstance(error, SignError):
        LOGGER.error("Content could not be drawn as it was given", exc_info=error)
    return InvalidInputError("style", str(error) or type(error).__name__)
