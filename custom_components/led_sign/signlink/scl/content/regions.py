"""Turns one region's content into the files that play it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from hashlib import sha256
from itertools import batched
from statistics import fmean

from PIL import Image

from ...effects import Effect
from ...errors import InvalidInputError
from ...model import Panel
from ...programs import ItemContent, Variable
from ...render import PAGE_SECONDS, Drawing, Renderer
from ...scene import FASTEST, MAX_STAY, SLOWEST, Box, Motion, Picture, Text
from ..controllers import BUFFER_SIZE, DIRECTLY, MOVE_LEFT, MOVE_RIGHT, Controller
from ..formats.playlist import Area, ItemType, PlayItem
from ..formats.xmp import Encoding, Xmp
from .clocks import draw_face

_FASTEST_STEP = 8
# How long a message stays before its effect runs again. Other effects run once.
_REPEAT_AFTER = {
    Effect.SCROLL_LEFT: 0,
    Effect.SCROLL_RIGHT: 0,
    Effect.CONTINUOUS_SCROLL_LEFT: 0,
    Effect.CONTINUOUS_SCROLL_RIGHT: 0,
    Effect.CONTINUOUS_SCROLL_UP: 0,
    Effect.CONTINUOUS_SCROLL_DOWN: 0,
    Effect.FLICKER: 1,
    None: MAX_STAY,
}


@dataclass(frozen=True, slots=True)
class Clip:
    """One file's bytes, with a name for them."""

    data: bytes = field(repr=False)
    digest: str

    @classmethod
    def of(cls, data: bytes) -> Clip:
        """Name the bytes."""
        return cls(data, sha256(data).hexdigest().upper())


@dataclass(frozen=True, slots=True)
class Reel:
    """Files that play one after the other, and how each of their pictures enters."""

    clips: tuple[Clip, ...]
    type: ItemType
    effect: int
    step: int
    stay: int
    seconds: float = 0.0
    """The time of one pass; 0 for one picture."""

    @property
    def suffix(self) -> str:
        """Return its files' extension."""
        return "TMC" if self.type is ItemType.CLOCK else "XMP"

    def item(self, file: str) -> PlayItem:
        """Return the playlist's line for one of its files."""
        return PlayItem(self.type, file, self.effect, self.step, self.stay)


@dataclass(frozen=True, slots=True)
class Painter:
    """Draws for one card and its panel."""

    controller: Controller
    panel: Panel
    renderer: Renderer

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

    def reel(
        self,
        content: ItemContent | None,
        box: Box,
        motion: Motion,
        file_limit: int,
        stay: int | None = None,
        today: date = date.min,
    ) -> Reel:
        """Draw content, or darkness. Without `stay` it is a message, which holds."""
        if isinstance(content, Variable):
            raise InvalidInputError("variable", "this card has no variables")
        size = box.width, box.height
        if isinstance(content, Text | Picture):
            drawing = self.renderer.draw(content, *size, self.panel, motion)
            return self._pictures(drawing, box, motion, file_limit, stay)
        if content is None:
            kind = ItemType.PICTURE
            data = Xmp.of([Image.new("RGB", size)], self.encoding).encode()
        else:
            kind = ItemType.CLOCK
            data = draw_face(
                content, size, self.renderer, self.panel, self.encoding, today
            ).encode()
        stay = MAX_STAY if stay is None else stay
        return Reel((Clip.of(data),), kind, DIRECTLY, 1, stay)

    def _pictures(
        self,
        drawing: Drawing,
        box: Box,
        motion: Motion,
        file_limit: int,
        stay: int | None,
    ) -> Reel:
        kind = ItemType.PICTURE
        effect = self.controller.effects[motion.effect or Effect.DRAW]
        images = [frame.image for frame in drawing.frames]
        if drawing.scrolls:
            if effect not in {MOVE_LEFT, MOVE_RIGHT}:
                effect = MOVE_RIGHT if drawing.right_to_left else MOVE_LEFT
            images = list(_pages(images[0], box.width, rightwards=effect == MOVE_RIGHT))
            stay = 0
        elif len(images) > 1 and drawing.frames[0].seconds:
            # Stays are whole seconds, so quicker frames run at the card's own pace.
            mean = fmean(frame.seconds for frame in drawing.frames)
            kind = ItemType.PICTURE if mean >= 1 else ItemType.ANIMATION
            effect, stay = DIRECTLY, min(round(mean), MAX_STAY)
        elif stay is None:
            stay = _REPEAT_AFTER.get(motion.effect, MAX_STAY)
            stay = PAGE_SECONDS if stay and len(images) > 1 else stay
        step = (motion.speed - SLOWEST) * (_FASTEST_STEP - 1) / (FASTEST - SLOWEST)
        return Reel(
            self._clips(images, box, file_limit),
            kind,
            effect,
            1 + round(step),
            stay,
            drawing.seconds(box.width, motion),
        )

    def _clips(
        self, images: list[Image.Image], box: Box, file_limit: int
    ) -> tuple[Clip, ...]:
        size = len(images) * self.encoding.file_type.data_size(box.width, box.height)
        per_file = Xmp.capacity(self.encoding, box.width, box.height, file_limit)
        if size > BUFFER_SIZE or not per_file:
            raise InvalidInputError(
                "image" if len(images) == 1 else "message",
                f"{len(images)} pictures of {box.width}x{box.height} need {size} bytes,"
                f" and this card takes {BUFFER_SIZE if per_file else file_limit}",
            )
        return tuple(
            Clip.of(Xmp.of(batch, self.encoding).encode())
            for batch in batched(images, per_file, strict=False)
        )


def _pages(
    strip: Image.Image, width: int, *, rightwards: bool
) -> Iterator[Image.Image]:
    """Cut a strip into pages that push each other along, with a gap at its end."""
    for start in range(0, strip.width + width // 2, width):
        left = strip.width - start - width if rightwards else start
        yield strip.crop((left, 0, left + width, strip.height))
