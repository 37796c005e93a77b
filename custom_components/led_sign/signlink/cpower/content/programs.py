"""Family-neutral programs as the card's own files. All of this blocks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from hashlib import sha256
from math import ceil

from PIL import Image

from ...effects import Effect
from ...errors import InvalidInputError, Reason, check_range
from ...model import CardFile, Panel
from ...programs import Countdown, Item, Program, Quantity, Reading, Variable
from ...render import Drawing, Renderer
from ...scene import MAX_STAY, Align, Box, Clock, Picture, Text, VerticalAlign
from ...variables import VARIABLE_COUNT
from ..codes import EFFECT_CODES, LEFTWARD, SCROLLS, align_code, screen_code, speed_code
from ..commands.disk import MAX_FILE_SIZE
from ..commands.windows import MAX_CHOSEN_PROGRAMS, MAX_WINDOWS, Pen, Play
from ..formats import items
from ..formats.cells import ALIGN, control
from ..formats.items import StoredItem
from ..formats.pictures import encode_planes, plane_size
from ..formats.playbill import PLAYBILL, Playbill
from ..formats.program import ProgramFile, ProgramWindow
from ..formats.schedules import RUNNING_PLAN
from .card_font import Layout, encode, lay_out
from .clocks import fit_clock
from .layout import choose_effect, draw, fit_font, is_settled, moves, pass_seconds
from .schedules import running_plan
from .ways import Ways

_UNITS = {Quantity.CELSIUS: 0, Quantity.FAHRENHEIT: 1}
# The characters to leave room for, where the card writes a value by itself.
_READING_LENGTH, _VARIABLE_LENGTH, _COUNTER_LENGTH = 5, 8, 12


@dataclass(frozen=True, slots=True)
class Compiled:
    """A playlist's files, and the name that the user gave to each program's file."""

    files: tuple[CardFile, ...]
    titles: dict[str, str]

    def turned(self, rotation: int) -> tuple[CardFile, ...]:
        """Return the files for a card that is mounted with this rotation."""
        *others, last = self.files
        playbill = replace(Playbill.decode(last.data), rotation=rotation)
        return *others, CardFile(PLAYBILL, playbill.encode())


def compile_programs(
    programs: Sequence[Program],
    panel: Panel,
    renderer: Renderer,
    ways: Ways | None = None,
) -> Compiled:
    """Return the files. A program's file name follows from its contents."""
    check_range("programs", len(programs), 1, MAX_CHOSEN_PROGRAMS)
    compiler = _Compiler(panel, renderer, ways or Ways())
    files, titles, order = {}, {}, []
    for program in programs:
        data = compiler.program(program).encode()
        if len(data) > MAX_FILE_SIZE:
            raise _too_large(f"'{program.name}'")
        digest = sha256(data + program.name.encode(errors="replace")).hexdigest()
        name = f"{digest[:8]}.lpb"
        files[name], titles[name] = data, program.name
        order.append(name)
    schedules = [program.schedule for program in programs]
    if any(schedules):
        files[RUNNING_PLAN] = running_plan(schedules).encode()
    playbill = Playbill(panel.width, panel.height, screen_code(panel), tuple(order))
    files[PLAYBILL] = playbill.encode()
    return Compiled(tuple(CardFile(*file) for file in files.items()), titles)


def _too_large(subject: str) -> InvalidInputError:
    return InvalidInputError(
        "programs", f"{subject} is over the controller's limit of 1.5 MB"
    )


def _play(item: Item, effect: Effect, seconds: float) -> Play:
    stay = item.stay
    if effect in SCROLLS:
        stay = _passes(item, seconds) - 1
    return Play(EFFECT_CODES[effect], speed_code(item.motion.speed), stay)


def _passes(item: Item, seconds: float) -> int:
    """Return how many whole passes fill an item's time."""
    return min(max(1, ceil(item.stay / seconds)), MAX_STAY) if seconds else 1


class _Compiler:
    def __init__(self, panel: Panel, renderer: Renderer, ways: Ways) -> None:
        self._ways = ways
        self._panel = panel
        self._renderer = renderer
        self._screen = screen_code(panel)

    def program(self, program: Program) -> ProgramFile:
        panel = self._panel
        check_range("regions", len(program.regions), 1, MAX_WINDOWS)
        windows = []
        for region in program.regions:
            box = region.box or Box.of(panel)
            box.check_on(panel, "regions")
            windows.append(
                ProgramWindow(box, tuple(self._item(i, box) for i in region.items))
            )
        length = (0, program.play_time) if program.play_time else (program.repeat, 0)
        return ProgramFile(
            panel.width, panel.height, self._screen, tuple(windows), *length
        )

    def _item(self, item: Item, box: Box) -> StoredItem:
        effect = item.motion.effect
        if effect and effect not in EFFECT_CODES:
            raise InvalidInputError(
                "effect",
                Reason.of(
                    "missing_effect",
                    "this controller does not have {effect}",
                    effect=effect,
                ),
            )
        match content := item.content:
            case Text():
                return self._text(item, content, box)
            case Picture():
                return self._drawn(item, self._draw(item, content, box), box)
            case Clock():
                face, pen = fit_clock(content, box, self._panel, self._ways)
                return items.ClockItem(face.format << 8 | face.content, pen, item.stay)
            case Variable():
                number = check_range("variable", content.number, 1, VARIABLE_COUNT)
                pen = self._pen(content, _VARIABLE_LENGTH, box)
                return items.VariableItem(number, pen, item.stay)
            case _:
                return self._captioned(item, content, box)

    def _captioned(
        self, item: Item, content: Reading | Countdown, box: Box
    ) -> StoredItem:
        caption = encode(content.caption, self._panel.charset, "caption")
        if isinstance(content, Countdown):
            pen = self._pen(content, len(caption) + _COUNTER_LENGTH, box)
            return items.CounterItem(
                content.moment, not content.count_up, pen, item.stay, caption
            )
        if content.quantity not in _UNITS:
            raise InvalidInputError(
                "quantity",
                "a C-Power program cannot show the humidity",
            )
        pen = self._pen(content, len(caption) + _READING_LENGTH, box)
        return items.TemperatureItem(_UNITS[content.quantity], pen, item.stay, caption)

    def _pen(
        self, content: Reading | Variable | Countdown, length: int, box: Box
    ) -> Pen:
        return Pen(
            fit_font(content.size, length, box, self._ways),
            self._panel.visible(content.color),
        )

    def _text(self, item: Item, text: Text, box: Box) -> StoredItem:
        effect = item.motion.effect
        layout = lay_out(text, box, self._panel, effect, self._ways)
        if layout and not _can_be_placed(layout, text, box):
            layout = None
        if layout and is_settled(layout, text, box, effect):
            return self._written(item, layout, box)
        drawing = self._draw(item, text, box)
        if layout and moves(drawing):
            return self._written(item, layout, box)
        return self._drawn(item, drawing, box)

    def _written(self, item: Item, layout: Layout, box: Box) -> StoredItem:
        first = layout.rows[0]
        font = first.runs[0].font
        cells = tuple(layout.cells(self._panel.charset, styles=False))
        if first.align is not Align.LEFT:
            cells = (control(ALIGN, align_code(first.align), font & 7), *cells)
        effect = choose_effect(item.motion, scrolls=layout.scrolls)
        seconds = pass_seconds(layout, effect, box, item.motion)
        return items.TextItem(cells, _play(item, effect, seconds), font)

    def _draw(self, item: Item, content: Text | Picture, box: Box) -> Drawing:
        return draw(self._renderer, content, box, self._panel, item.motion)

    def _drawn(self, item: Item, drawing: Drawing, box: Box) -> StoredItem:
        screen = self._screen
        colors = (screen & 7).bit_count()
        if (
            colors * sum(plane_size(*f.image.size, screen) for f in drawing.frames)
            > MAX_FILE_SIZE
        ):
            raise _too_large("a picture")
        seconds = drawing.seconds(box.width, item.motion)
        if len(drawing.frames) > 1 and drawing.frames[0].seconds:
            frames = tuple(
                items.AnimationFrame(
                    min(round(frame.seconds * 1000), MAX_STAY),
                    box.width,
                    box.height,
                    screen,
                    encode_planes(frame.image, screen),
                )
                for frame in drawing.frames
            )
            return items.AnimationItem(frames, _passes(item, seconds))
        effect = choose_effect(
            item.motion, scrolls=drawing.scrolls, right_to_left=drawing.right_to_left
        )
        pages = _pages(drawing, box, leftward=effect in LEFTWARD)
        red, green, blue = (len(pages) * (screen >> place & 1) for place in range(3))
        planes = b"".join(encode_planes(page, screen) for page in pages)
        play = _play(item, effect, seconds)
        return items.PictureItem(
            box.width, box.height, (red, green, blue), planes, play
        )


def _can_be_placed(layout: Layout, text: Text, box: Box) -> bool:
    """Return False where only a picture can: a stored text is always at the top."""
    fills = sum(row.height for row in layout.rows) >= box.height
    return (
        fills or text.valign is VerticalAlign.TOP or layout.scrolls or layout.asked_for
    )


def _pages(drawing: Drawing, box: Box, *, leftward: bool) -> list[Image.Image]:
    """Return window-sized pages, the only kind known to have run, in order of entry."""
    if not drawing.scrolls:
        return [frame.image for frame in drawing.frames]
    strip = drawing.frames[0].image
    steps = range(0, strip.width, box.width)
    lefts = steps if leftward else (strip.width - box.width - step for step in steps)
    return [strip.crop((left, 0, left + box.width, box.height)) for left in lefts]
