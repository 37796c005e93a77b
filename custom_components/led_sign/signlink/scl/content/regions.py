"""Turns one region's content into the files that play it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import partial
from itertools import batched
from math import ceil
from statistics import fmean

from PIL import Image

from ...effects import Effect
from ...errors import InvalidInputError, Reason
from ...memory import Memory
from ...model import Panel
from ...programs import ItemContent, Variable
from ...render import PAGE_SECONDS, Drawing, Renderer
from ...render.smaller import as_large_as_taken
from ...scene import MAX_STAY, Box, Motion, Picture, Text
from ...trials import Findings
from ..controllers import BUFFER_SIZE, DIRECTLY, MOVE_LEFT, MOVE_RIGHT, Controller
from ..formats.playlist import MAX_ITEMS, Area, ItemType, PlayItem
from ..formats.xmp import Encoding, Xmp
from .clocks import Face, draw_face, face_at
from .encoded import HOLD, Clip, EncodedRegion, Entry
from .playing import step_for
from .text_items import Page, PlainText
from .ways import CardFont, Way, Ways

# How long a message stays before its effect runs again. Other effects hold it.
_REPEAT_AFTER: dict[Effect | None, int] = {
    Effect.SCROLL_LEFT: 0,
    Effect.SCROLL_RIGHT: 0,
    Effect.CONTINUOUS_SCROLL_LEFT: 0,
    Effect.CONTINUOUS_SCROLL_RIGHT: 0,
    Effect.CONTINUOUS_SCROLL_UP: 0,
    Effect.CONTINUOUS_SCROLL_DOWN: 0,
    Effect.FLICKER: 1,
}
_BLINK_SECONDS = 1
# Cropping is done without a thread.
_LARGEST_CROPPED = 256 * 1024


@dataclass(frozen=True, slots=True)
class Job:
    """One piece of content in its place."""

    content: ItemContent | None
    """None is darkness."""
    box: Box
    motion: Motion
    file_limit: int
    ways: Ways
    stay: int | None = None
    """Without one it is a message, which holds."""
    today: date = date.min

    @property
    def size(self) -> tuple[int, int]:
        """Return the width and the height."""
        return self.box.width, self.box.height


@dataclass(frozen=True, slots=True)
class Encoder:
    """Draws for one card and its panel."""

    controller: Controller
    panel: Panel
    renderer: Renderer
    findings: Findings = field(default_factory=lambda: Findings(Memory()))

    def ways(self, fonts: tuple[CardFont, ...] = (), *, urgent: bool = False) -> Ways:
        """Return what may be used, by all that checks of this card have found."""
        return Ways(frozenset(self.findings.answers.items()), fonts, urgent)

    @property
    def encoding(self) -> Encoding:
        """Return how this panel's pixels are stored."""
        return self.controller.encodings[self.panel.colors]

    def left(self, box: Box) -> int:
        """Return a box's left edge in the card's own coordinates."""
        return self.controller.right_edge - self.panel.width + box.x

    def area(self, box: Box, items: tuple[PlayItem, ...]) -> Area:
        """Return a playlist's area."""
        return Area(self.left(box), box.y, box.width, box.height, items)

    def file_limit(self, box: Box, boxes: list[Box]) -> int:
        """Return the largest file for one of a program's areas."""
        smallest = box.width * box.height == min(b.width * b.height for b in boxes)
        return self.controller.max_picture_file(len(boxes), smallest=smallest)

    def encode_region(self, job: Job) -> EncodedRegion:
        """Draw content."""
        content = job.content
        if isinstance(content, Variable):
            raise InvalidInputError("variable", "this controller has no variables")
        if content is None:
            return self._stills(job, [Image.new("RGB", job.size)])
        if isinstance(content, Text):
            return as_large_as_taken(content, job.box.height, partial(self._text, job))
        if isinstance(content, Picture):
            # Only the words of an alert must get through.
            job = replace(job, ways=replace(job.ways, urgent=False))
            drawing = self.renderer.draw(content, *job.size, self.panel, job.motion)
            return self._pictures(job, drawing)
        return self._face(job, content)

    def _face(self, job: Job, face: Face) -> EncodedRegion:
        tmc = draw_face(
            face, job.size, self.renderer, self.panel, self.encoding, job.today
        )
        stay = MAX_STAY if job.stay is None else job.stay
        return EncodedRegion(
            clips=(Clip.of(tmc.encode()),),
            type=ItemType.CLOCK,
            entry=Entry(DIRECTLY, DIRECTLY, 1, stay),
            width=job.box.width,
            pages=1,
            look=lambda now: [face_at(tmc, now)],
        )

    def _text(self, job: Job, text: Text) -> EncodedRegion:
        plain = PlainText.of(text, job.ways.usable_fonts, self.panel)
        if plain and (page := plain.standing(*job.size)):
            standing = self._entry(job, 1)
            if not self._blinks(job, standing):
                return self._text_files(job, [page], standing, job.box.width)
        drawing = self.renderer.draw(text, *job.size, self.panel, job.motion)
        if not drawing.scrolls:
            return self._pictures(job, drawing)
        if not (entry := self._sliding(job, drawing)):
            # Past the limit for pages, the strip is still cut into some.
            with suppress(InvalidInputError):
                drawing = self.renderer.draw_pages(text, *job.size, self.panel)
        elif (
            plain and entry.effect == MOVE_LEFT and (laid := plain.scrolling(*job.size))
        ):
            return self._text_files(job, laid[0], entry, laid[1])
        return self._pictures(job, drawing)

    def _text_files(
        self, job: Job, pages: list[Page], entry: Entry, width: int
    ) -> EncodedRegion:
        def look(_: datetime) -> list[Image.Image]:
            images = (
                page.draw((width, job.box.height), self.renderer) for page in pages
            )
            return [self.encoding.unpack(self.encoding.pack(image)) for image in images]

        return EncodedRegion(
            clips=tuple(Clip.of(page.encode(self.panel.charset)) for page in pages),
            type=ItemType.TEXT,
            entry=entry,
            width=width,
            pages=len(pages),
            look=look,
        )

    def _pictures(self, job: Job, drawing: Drawing) -> EncodedRegion:
        images = [frame.image for frame in drawing.frames]
        if drawing.scrolls:
            entry = self._sliding(job, drawing)
            rightwards = entry.effect == MOVE_RIGHT if entry else drawing.right_to_left
            images = list(_pages(images[0], job.box.width, rightwards=rightwards))
            return self._files(job, images, entry or self._entry(job, len(images)))
        if len(images) == 1 or not drawing.frames[0].seconds:
            return self._stills(job, images)
        # Stays are whole seconds, so quicker frames run at the card's own pace.
        mean = fmean(frame.seconds for frame in drawing.frames)
        if mean < 1 and not job.ways.allows(Way.ANIMATION):
            return self._stills(job, images[:1])
        stay = min(round(mean), MAX_STAY)
        entry = Entry(DIRECTLY, DIRECTLY, step_for(job.motion.speed), stay)
        kind = ItemType.PICTURE if mean >= 1 else ItemType.ANIMATION
        return self._files(job, images, entry, kind)

    def _stills(self, job: Job, images: list[Image.Image]) -> EncodedRegion:
        entry = self._entry(job, len(images))
        if len(images) == 1 and self._blinks(job, entry):
            images = [*images, Image.new("RGB", job.size)]
            entry = replace(entry, stay=_BLINK_SECONDS)
        return self._files(job, images, entry)

    @staticmethod
    def _blinks(job: Job, entry: Entry) -> bool:
        """Return whether a dark picture has to stand in for the card's own flash."""
        flickers = job.motion.effect is Effect.FLICKER
        return flickers and entry.effect == DIRECTLY and job.stay is None

    def _entry(self, job: Job, pages: int) -> Entry:
        """Return how pages enter that need not slide to be read."""
        effect = job.motion.effect
        number = self.controller.effects[effect or Effect.DRAW]
        if (sent := job.ways.effect(self.controller, number, asked=True)) is None:
            effect, number, sent = None, DIRECTLY, DIRECTLY
        stay = job.stay
        if stay is None:
            for_ever = number == DIRECTLY and not job.ways.urgent
            stay = _REPEAT_AFTER.get(effect, MAX_STAY if for_ever else HOLD)
            stay = PAGE_SECONDS if stay and pages > 1 else stay
        return Entry(number, sent, step_for(job.motion.speed), stay)

    def _sliding(self, job: Job, drawing: Drawing) -> Entry | None:
        """Return how a strip's pages push each other along, if they may."""
        number = self.controller.effects[job.motion.effect or Effect.DRAW]
        if not (asked := number in {MOVE_LEFT, MOVE_RIGHT}):
            number = MOVE_RIGHT if drawing.right_to_left else MOVE_LEFT
        sent = job.ways.effect(self.controller, number, asked=asked)
        return Entry(number, sent, step_for(job.motion.speed), 0) if sent else None

    def _files(
        self,
        job: Job,
        images: list[Image.Image],
        entry: Entry,
        kind: ItemType = ItemType.PICTURE,
    ) -> EncodedRegion:
        (width, height), encoding = job.size, self.encoding
        size = len(images) * encoding.file_type.data_size(width, height)
        per_file = Xmp.capacity(encoding, width, height, job.file_limit)
        if size > BUFFER_SIZE or not per_file:
            raise InvalidInputError(
                "image" if len(images) == 1 else "message",
                Reason.of(
                    "too_many_bytes",
                    "{count} pictures of {width}x{height} need {size} bytes, "
                    "and this controller takes {limit}",
                    count=len(images),
                    width=width,
                    height=height,
                    size=size,
                    limit=BUFFER_SIZE if per_file else job.file_limit,
                ),
            )
        if job.ways.urgent and entry.effect == DIRECTLY:
            # No file of several pictures is known to have run on a card.
            per_file = min(per_file, ceil(len(images) / MAX_ITEMS))
        clips = tuple(
            Clip.of(Xmp.of(batch, encoding).encode())
            for batch in batched(images, per_file, strict=False)
        )
        ink = _ink(images)
        croppable = entry.effect == DIRECTLY and size <= _LARGEST_CROPPED
        return EncodedRegion(
            clips=clips,
            type=kind,
            entry=entry,
            width=width,
            pages=len(images),
            look=lambda _: [
                encoding.unpack(bitmap)
                for clip in clips
                for bitmap in Xmp.decode(clip.data).bitmaps
            ],
            ink=ink if croppable else None,
            is_dark=ink is None,
        )


def _ink(images: list[Image.Image]) -> Box | None:
    if not (boxes := [box for image in images if (box := image.getbbox())]):
        return None
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    left, top = min(lefts), min(tops)
    return Box(left, top, max(rights) - left, max(bottoms) - top)


def _pages(
    strip: Image.Image, width: int, *, rightwards: bool
) -> Iterator[Image.Image]:
    """Cut a strip into pages that push each other along, with a gap at its end."""
    for start in range(0, strip.width + width // 2, width):
        left = strip.width - start - width if rightwards else start
        yield strip.crop((left, 0, left + width, strip.height))
