"""A frozen, family-neutral description of the screen."""

from dataclasses import dataclass, field, replace
from enum import StrEnum, auto

from .colors import RED, Rgb
from .effects import Effect
from .errors import InvalidInputError, Reason, check_range
from .model import MAX_PANEL_SIDE, Panel
from .tags import LARGEST_SIZE, split_tags

MAX_CHARACTERS = 4000
MAX_WITH_TAGS = 16 * MAX_CHARACTERS
MAX_PICTURE_BYTES = 20 * 1024 * 1024
MAX_TEXT_SIZE = LARGEST_SIZE
MAX_STAY = 0xFFFF
SLOWEST, DEFAULT_SPEED, FASTEST = 1, 5, 10


class Align(StrEnum):
    """Where text sits across its region."""

    LEFT = auto()
    CENTER = auto()
    RIGHT = auto()


class VerticalAlign(StrEnum):
    """Where text sits down its region."""

    TOP = auto()
    MIDDLE = auto()
    BOTTOM = auto()


class Fit(StrEnum):
    """How a picture fills its region."""

    CENTER = auto()
    """Pixel for pixel, cropped where it is too large."""
    ZOOM = auto()
    """As large as fits, in proportion."""
    STRETCH = auto()
    TILE = auto()


class DateOrder(StrEnum):
    """The order of a date's year, month and day."""

    YMD = auto()
    DMY = auto()
    MDY = auto()


@dataclass(frozen=True, slots=True)
class Box:
    """A rectangle in pixels from the panel's top left corner."""

    x: int
    y: int
    width: int
    height: int

    def __post_init__(self) -> None:
        """Refuse an empty or negative rectangle."""
        check_range("x", self.x, 0, MAX_PANEL_SIDE)
        check_range("y", self.y, 0, MAX_PANEL_SIDE)
        check_range("width", self.width, 1, MAX_PANEL_SIDE)
        check_range("height", self.height, 1, MAX_PANEL_SIDE)

    @classmethod
    def of(cls, panel: Panel) -> Box:
        """Return the whole panel."""
        return cls(0, 0, panel.width, panel.height)

    def beside(self) -> tuple[Box, Box]:
        """Split into the place of a picture, and that of the words on its right."""
        side = max(1, min(self.height, self.width // 2))
        right = replace(self, x=self.x + side, width=self.width - side)
        return replace(self, width=side), right

    def overlaps(self, other: Box) -> bool:
        """Return whether the two share a pixel."""
        return (
            self.x < other.x + other.width
            and other.x < self.x + self.width
            and self.y < other.y + other.height
            and other.y < self.y + self.height
        )

    def check_on(self, panel: Panel, field_name: str) -> None:
        """Refuse a rectangle that leaves the panel."""
        if self.x + self.width > panel.width or self.y + self.height > panel.height:
            raise InvalidInputError(
                field_name,
                Reason.of(
                    "off_panel",
                    "{width}x{height} at {x},{y} does not fit "
                    "the {panel_width}x{panel_height} panel",
                    width=self.width,
                    height=self.height,
                    x=self.x,
                    y=self.y,
                    panel_width=panel.width,
                    panel_height=panel.height,
                ),
            )


@dataclass(frozen=True, slots=True)
class Text:
    """Words. Tags in `text` are obeyed only with `markup`, in `title` never."""

    text: str
    title: str = ""
    icon: str | None = None
    markup: bool = False
    color: Rgb = RED
    align: Align = Align.CENTER
    valign: VerticalAlign = VerticalAlign.MIDDLE
    size: int | None = None
    """The height of a line in pixels. None picks the largest that fits."""
    font: str | None = None
    """A font to draw with, by name, or a style "0" to "7" of the card's font."""

    def __post_init__(self) -> None:
        """Refuse text past the limits."""
        length = len(self.text) + len(self.title)
        if self.markup and length > MAX_WITH_TAGS:
            raise InvalidInputError(
                "message",
                Reason.of(
                    "too_many_with_tags",
                    "{length} characters with the tags is over the limit of {limit}",
                    length=length,
                    limit=MAX_WITH_TAGS,
                ),
            )
        if self.markup and length > MAX_CHARACTERS:
            words = (part for part in split_tags(self.text) if isinstance(part, str))
            length = sum(map(len, words)) + len(self.title)
        if length > MAX_CHARACTERS:
            raise InvalidInputError(
                "message",
                Reason.of(
                    "too_many_characters",
                    "{length} characters is over the limit of {limit}",
                    length=length,
                    limit=MAX_CHARACTERS,
                ),
            )
        if self.size is not None:
            check_range("size", self.size, 1, MAX_TEXT_SIZE)


@dataclass(frozen=True, slots=True)
class Picture:
    """The bytes of any picture file that Pillow reads."""

    data: bytes = field(repr=False)
    fit: Fit = Fit.ZOOM
    dither: bool = False
    verbatim: bool = False
    """It was drawn for LEDs, so each pixel just takes the panel's nearest colour."""
    is_data: bool = False
    """A bar or a chart. Unlike a photo, it is not held back behind an alert's words."""
    words: str = ""
    """What is written in it, for those who cannot see the sign."""

    def __post_init__(self) -> None:
        """Refuse a file past the limit."""
        if len(self.data) > MAX_PICTURE_BYTES:
            raise InvalidInputError(
                "image",
                Reason.of("picture_too_large", "the file is over the limit of 20 MB"),
            )


@dataclass(frozen=True, slots=True)
class Clock:
    """The card's own clock, which runs without further traffic."""

    date: bool = False
    time: bool = True
    seconds: bool = False
    hour_24: bool = True
    color: Rgb = RED
    size: int | None = None
    weekday: bool = False
    date_order: DateOrder = DateOrder.YMD
    """A wish: a card that lacks this order keeps its own."""


type Content = Text | Picture | Clock


@dataclass(frozen=True, slots=True)
class Motion:
    """How content enters. Without an effect it stands if it fits, else scrolls."""

    effect: Effect | None = None
    speed: int = DEFAULT_SPEED

    def __post_init__(self) -> None:
        """Refuse a speed off the scale."""
        check_range("speed", self.speed, SLOWEST, FASTEST)

    @property
    def pixels_per_second(self) -> int:
        """Estimate the scrolling rate. No manual gives one, so this errs slow."""
        return 5 + 5 * self.speed


@dataclass(frozen=True, slots=True)
class Region:
    """One part of the screen. Without a box it is the whole panel."""

    content: Content
    box: Box | None = None
    motion: Motion = Motion()


@dataclass(frozen=True, slots=True)
class Scene:
    """Everything on the screen. With no regions the screen is dark."""

    regions: tuple[Region, ...] = ()
    urgent: bool = False
    """The words must get through, so they take only ways proven on real cards."""

    @classmethod
    def of(cls, content: Content | str, motion: Motion | None = None) -> Scene:
        """Return a scene that fills the panel with one thing."""
        if isinstance(content, str):
            content = Text(content)
        return cls((Region(content, motion=motion or Motion()),))
