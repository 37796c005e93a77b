"""The guided check: tests on the sign, questions about them, and a report."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from copy import deepcopy
from dataclasses import dataclass, replace
from io import BytesIO
from typing import Self

from PIL import Image, ImageDraw

from .colors import RED, Colors
from .errors import RefusedError, SignError, UnsupportedError
from .families import FAMILIES
from .links.bus import Peer
from .links.turns import Urgency, urgency
from .memory import Memory
from .model import Identity, Panel
from .report import (
    FORMAT_VERSION,
    Report,
    plain,
    queries_of,
    recording,
    redacted,
    run_query,
)
from .scene import Fit, Picture, Region, Scene
from .sign import Sign
from .trials import NO, YES, Trial

EDGES, COLORS = "edges", "colors"
_TICK_EVERY, _TICK_LENGTH = 8, 2
_BARS = (RED, (0, 255, 0), (0, 0, 255))


class SwitchedOffError(SignError):
    """Nobody could see the tests."""


@dataclass(frozen=True, slots=True)
class Question:
    """About the test that is on the sign, or for consent before it runs."""

    trial: str
    text: str
    answers: tuple[str, ...]
    number: int
    total: int
    consent: bool = False


type Ask = Callable[[Question], Awaitable[str | None]]
"""Returns one of the question's answers, or None to skip it."""


class Check:
    """One run on one sign. The caller puts back what the screen showed before."""

    def __init__(self, sign: Sign, identity: Identity) -> None:
        """Use `begin` rather than this."""
        self.answers: dict[str, str] = {}
        self._sign = sign
        self._identity = identity
        self._parts: dict[str, Report] = {}

    @classmethod
    async def begin(cls, sign: Sign) -> Self:
        """Ask the card what it is, and whether it is lit. Changes nothing on it."""
        identity = await sign.identify()
        if (await sign.status()).power is False:
            raise SwitchedOffError("the sign is switched off; switch it on first")
        return cls(sign, identity)

    async def run(self, ask: Ask) -> None:
        """Go through the trials. Each answer is stored, and obeyed, at once."""
        sign = self._sign
        trials = (*self._panel_trials(), *sign.trials())
        for number, trial in enumerate(trials, 1):
            question = Question(
                trial.name, trial.question, trial.answers, number, len(trials)
            )
            if trial.writes_flash and await ask(_for_consent(question)) != YES:
                continue
            if answer := await self._try(trial, question, ask):
                self.answers[trial.name] = answer
                await sign.findings.add(self._identity, {trial.name: answer})

    async def _try(self, trial: Trial, question: Question, ask: Ask) -> str | None:
        # A test that the card will not run leaves its question open, and is reported.
        with suppress(RefusedError, UnsupportedError), recording(self._sign) as part:
            self._parts[trial.name] = part
            async with trial.run() as told:
                part["answered_by"] = "controller" if told else "person"
                part["answer"] = answer = told or await ask(question)
            return answer
        return None

    @property
    def size_is_wrong(self) -> bool:
        """Return whether the frame was not seen on the panel's edges."""
        return self.answers.get(EDGES) == NO

    @property
    def correction(self) -> Panel | None:
        """Return the panel to offer in place of a wrong one.

        A wrong size stays as it is where the card does not tell another.
        """
        panel, told = self._sign.panel, self._identity
        colors = Colors(self.answers.get(COLORS, panel.colors))
        if self.size_is_wrong:
            width, height = told.width or panel.width, told.height or panel.height
            return replace(panel, width=width, height=height, colors=colors)
        return None if colors is panel.colors else replace(panel, colors=colors)

    async def report(self) -> Report:
        """Ask the card all that changes nothing, and return that with the trials."""
        sign = self._sign
        with urgency(Urgency.BULK):
            queries = {
                name: (await run_query(sign, query))[0]
                for name, query in queries_of(sign).items()
            }
        report: Report = redacted(
            {
                "version": FORMAT_VERSION,
                "given": plain(sign.connection),
                "panel": plain(sign.panel),
                "trials": self._parts,
                "queries": queries,
                "missing_commands": plain(sign.optional.missing),
            }
        )
        return report

    def _panel_trials(self) -> tuple[Trial, Trial]:
        kinds = FAMILIES[self._sign.connection.family].colors
        return (
            Trial(
                name=EDGES,
                question="Is a frame lit on the outermost LEDs of all four sides?",
                run=self._show_edges,
            ),
            Trial(
                name=COLORS,
                question="Which colors do the bars have?",
                answers=tuple(kind.value for kind in kinds),
                run=self._show_colors,
            ),
        )

    @asynccontextmanager
    async def _show_edges(self) -> AsyncIterator[None]:
        await self._sign.show(await asyncio.to_thread(_frame, self._sign.panel))
        yield

    @asynccontextmanager
    async def _show_colors(self) -> AsyncIterator[None]:
        """Use a second driver, since the sign's own sends only the colours it knows."""
        sign = self._sign
        family = FAMILIES[sign.connection.family]
        panel = replace(sign.panel, colors=family.colors[-1])
        scene = await asyncio.to_thread(_bars, panel, len(family.colors))
        peer = Peer(sign.peer.bus, sign.peer.timeout, sign.peer.attempts)
        peer.trace = sign.peer.trace
        memory = Memory(deepcopy(sign.memory.values))
        try:
            async with family.driver(
                sign.connection, panel, peer, sign.renderer, memory
            ) as colorful:
                await colorful.show(scene)
            yield
        finally:
            sign.forget()


def _for_consent(question: Question) -> Question:
    text = "The next test writes to the controller's flash, and undoes that. Run it?"
    return replace(question, text=text, answers=(YES, NO), consent=True)


def _frame(panel: Panel) -> Scene:
    """Return a frame with ticks, by which the LEDs can be counted."""
    image = Image.new("RGB", (panel.width, panel.height))
    pen = ImageDraw.Draw(image)
    pen.rectangle((0, 0, panel.width - 1, panel.height - 1), outline=RED)
    for x in range(_TICK_EVERY, panel.width, _TICK_EVERY):
        pen.line((x, 0, x, _TICK_LENGTH), RED)
    for y in range(_TICK_EVERY, panel.height, _TICK_EVERY):
        pen.line((0, y, _TICK_LENGTH, y), RED)
    return _scene(image)


def _bars(panel: Panel, count: int) -> Scene:
    """Return narrow bars, which also show on a panel smaller than we think."""
    image = Image.new("RGB", (panel.width, panel.height))
    for x in range(0, panel.width, _TICK_EVERY):
        color = _BARS[x // _TICK_EVERY % count]
        image.paste(color, (x, 0, x + _TICK_EVERY - 1, panel.height))
    return _scene(image)


def _scene(image: Image.Image) -> Scene:
    file = BytesIO()
    image.save(file, "PNG")
    picture = Picture(file.getvalue(), Fit.CENTER, verbatim=True)
    return Scene((Region(picture),), urgent=True)
