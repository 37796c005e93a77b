"""Builds a scene from the content fields that actions, pages and programs share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from PIL import Image

from ..signlink.errors import InvalidInputError, Reason
from ..signlink.model import Panel
from ..signlink.render import PAGE_SECONDS
from ..signlink.render.markup import words_in
from ..signlink.scene import Box, Clock, Content, Motion, Picture, Region, Scene, Text
from ..signlink.sign import Sign
from .cells import Cell, Job, async_cell
from .graphics import Bar, Chart, as_picture, draw_graphic
from .schema import GRAPHIC_NAMES, Fields, has_content, is_given, picked, styled
from .shapes import arrange, has_room_for_cover, parts_needed, picture_box

type _Placed = list[tuple[Content, Box]]


def box_of(data: Fields, panel: Panel, field: str = "regions") -> Box:
    """Return a region's box. A size that is left out reaches the panel's edge."""
    x, y = data.get("x", 0), data.get("y", 0)
    width = data.get("width", max(1, panel.width - x))
    height = data.get("height", max(1, panel.height - y))
    box = Box(x, y, width, height)
    box.check_on(panel, field)
    return box


def motion_of(data: Fields) -> Motion:
    """Return how the content enters."""
    return Motion(**picked(data, "effect", "speed"))


def regions_of(data: Fields, sign: Sign) -> list[tuple[Fields, Box]]:
    """Return each region's fields, with the style that it inherits, and its box."""
    if not (regions := data.get("regions")):
        return [(data, box_of(data, sign.panel))]
    if has_content(data):
        raise InvalidInputError("regions", "put the other content inside a region")
    if len(regions) > (limit := sign.capabilities.max_regions):
        raise InvalidInputError(
            "regions",
            Reason.of(
                "too_many_regions",
                "this controller shows at most {limit}, not {count}",
                limit=limit,
                count=len(regions),
            ),
        )
    boxes = [box_of(region, sign.panel) for region in regions]
    for (number, box), (other, later) in combinations(enumerate(boxes, 1), 2):
        if box == later:
            raise InvalidInputError(
                "regions",
                Reason.of(
                    "same_place",
                    "{first} and {second} are in the same place; "
                    "give them x, y, width or height",
                    first=number,
                    second=other,
                ),
            )
    shared = picked(data, "thresholds")
    styles = (styled({**shared, **region}, data) for region in regions)
    return list(zip(styles, boxes, strict=True))


def overlaps(boxes: Sequence[Box]) -> list[str]:
    """Return a warning for each two regions that share LEDs."""
    return [
        f"regions: {number} and {other} overlap, so one covers part of the other"
        for (number, a), (other, b) in combinations(enumerate(boxes, 1), 2)
        if a.overlaps(b)
    ]


@dataclass(slots=True, eq=False)
class Slot:
    """A region as the user gave it, which may take several of the controller's."""

    data: Fields
    box: Box
    cell: Cell
    merged: bool = False
    """The controller has too few regions, so the parts become one picture."""

    async def async_picture(self, job: Job) -> Picture:
        """Fetch the picture, which the cell must have."""
        return await job.reader.async_picture(
            self.cell.image or "",
            picture_box(self.cell, self.box),
            job.sign,
            **picked(self.data, "fit", "dither"),
        )

    async def async_contents(
        self, job: Job, picture: Picture | Text | None, spare: int = 0
    ) -> _Placed:
        """Return the parts. Without a picture, the others take its place too."""
        cell, box, hass = self.cell, self.box, job.reader.hass
        placed: _Placed = []
        if picture:
            placed.append((picture, picture_box(cell, box)))
            if not cell.words and not cell.graphic:
                return placed
            box = box.beside()[1]
            if cell.cover and isinstance(cell.words, Text):
                cell = replace(cell, words=replace(cell.words, icon=None))
                box = replace(box, x=box.x + 1, width=box.width - 1)
        for part, place in arrange(cell, box, spare):
            if isinstance(part, Bar | Chart):
                drawn = await hass.async_add_executor_job(draw_graphic, part, place)
                placed.append((drawn, place))
            else:
                placed.append((part, place))
        if self.merged and placed[1:]:
            whole = await hass.async_add_executor_job(self._merge, placed, job.sign)
            return [(whole, self.box)]
        return placed

    def _merge(self, placed: _Placed, sign: Sign) -> Picture:
        """Draw the parts as one picture, whose frames are the pages of the words."""
        layers = []
        for content, box in placed:
            size = box.width, box.height, sign.panel
            if isinstance(content, Text):
                layers.append((sign.renderer.draw_pages(content, *size).frames, box))
            elif isinstance(content, Picture):
                layers.append((sign.renderer.draw(content, *size).frames[:1], box))
        count = max(len(frames) for frames, _ in layers)
        pages = [
            Image.new("RGB", (self.box.width, self.box.height)) for _ in range(count)
        ]
        for number, page in enumerate(pages):
            for frames, box in layers:
                corner = box.x - self.box.x, box.y - self.box.y
                page.paste(frames[number % len(frames)].image, corner)
        words = words_in(content for content, _ in placed)
        return replace(as_picture(pages, PAGE_SECONDS), words=words)


async def async_slots(data: Fields, job: Job) -> list[Slot]:
    """Read each region's values, and fit their parts to the controller's regions."""
    if not data.get("regions") and not has_content(data):
        raise InvalidInputError(
            "message",
            Reason.of(
                "empty_message",
                "it is empty, and there is no icon, image, entity or region",
            ),
        )
    slots = [
        Slot(region, box, await async_cell(region, job))
        for region, box in regions_of(data, job.sign)
    ]
    job.warnings += overlaps([slot.box for slot in slots])
    for slot in reversed(slots):
        if _spare(slots, job) < 0 and parts_needed(slot.cell) > 1:
            if job.patience is not None:
                extra = (n for n in ("image", *GRAPHIC_NAMES) if is_given(slot.data, n))
                raise InvalidInputError(next(extra), "no region is left for it")
            slot.merged = not isinstance(slot.cell.words, Clock)
    for slot in slots:
        if slot.cell.cover and has_room_for_cover(slot.box) and _spare(slots, job) > 0:
            slot.cell.image = slot.cell.cover
    return slots


def _spare(slots: Sequence[Slot], job: Job) -> int:
    needed = sum(1 if slot.merged else parts_needed(slot.cell) for slot in slots)
    return job.sign.capabilities.max_regions - needed


async def async_assemble(
    slots: Sequence[Slot], pictures: Mapping[Slot, Picture | Text], job: Job
) -> Scene:
    """Return the scene of these slots, with the pictures that there are."""
    whole, spare = Box.of(job.sign.panel), max(0, _spare(slots, job))
    labelled = sum(bool(slot.cell.label) and not slot.merged for slot in slots)
    # An even share, so that regions of one kind look alike.
    share = spare // max(1, labelled)
    regions = []
    for slot in slots:
        motion = motion_of(slot.data)
        for content, box in await slot.async_contents(job, pictures.get(slot), share):
            # A bar would make its entrance again at every change.
            drawn = (
                isinstance(content, Picture) and slot.cell.graphic and slot.cell.words
            )
            # Without a box, a stored message outlives a change of the panel's size.
            place = None if box == whole else box
            regions.append(Region(content, place, Motion() if drawn else motion))
    return Scene(tuple(regions), urgent=job.patience is not None)
