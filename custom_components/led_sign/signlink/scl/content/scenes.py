"""Draws a scene's regions: the one layout that is sent, timed and previewed."""

import asyncio
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace

from ...errors import InvalidInputError
from ...render import Plan
from ...render.markup import plain_text
from ...scene import Box, Motion, Picture, Region, Scene, Text
from ..controllers import DIRECTLY
from .encoded import EncodedRegion
from .regions import Encoder, Job
from .slot import Drawn
from .ways import Ways

_LONGEST_FIRST_WORD = 12
_SMALL_TYPE = 8


class SceneDrawer:
    """Draws scenes, and keeps the regions of the last two."""

    def __init__(self, encoder: Encoder) -> None:
        """Start with nothing drawn."""
        self._encoder = encoder
        self._whole = Box.of(encoder.panel)
        self._last: tuple[Scene, Ways, Drawn] | None = None
        self._latest: dict[Hashable, EncodedRegion] = {}
        self._previous: dict[Hashable, EncodedRegion] = {}

    async def draw(self, scene: Scene, ways: Ways) -> Drawn:
        """Return each region's box and files. An empty scene is one dark region."""
        # One update asks several times.
        if self._last and self._last[0] is scene and self._last[1] == ways:
            return self._last[2]
        encoder, whole = self._encoder, self._whole
        boxes = [region.box or whole for region in scene.regions] or [whole]
        jobs = [
            Job(
                region.content, box, region.motion, encoder.file_limit(box, boxes), ways
            )
            for region, box in zip(scene.regions, boxes, strict=False)
        ] or [Job(None, whole, Motion(), encoder.file_limit(whole, boxes), ways)]
        keys = [_key(job) for job in jobs]
        known = self._previous | self._latest
        found = [known.get(key) for key in keys]

        def complete() -> list[EncodedRegion]:
            return [
                r or encoder.encode_region(job)
                for r, job in zip(found, jobs, strict=True)
            ]

        encoded_regions = (
            complete() if all(found) else await asyncio.to_thread(complete)
        )
        if (
            latest := dict(zip(keys, encoded_regions, strict=True))
        ).keys() != self._latest.keys():
            self._previous, self._latest = self._latest, latest
        drawn = list(zip(boxes, encoded_regions, strict=True))
        is_heavy = any(isinstance(job.content, Picture) for job in jobs)
        self._last = None if is_heavy else (scene, ways, drawn)
        return drawn

    async def first_words(self, scene: Scene, ways: Ways) -> list[Drawn]:
        """Return a scene's first word standing alone, in ever smaller type."""
        region, text = _first_text(scene)[0]
        box = region.box or self._whole
        word = Text(first_word(scene), color=text.color)
        job = Job(word, box, Motion(), self._encoder.file_limit(box, [box]), ways)
        sizes = {box.height * 3 // 4, box.height // 2, _SMALL_TYPE}
        smaller = (n for n in sorted(sizes)[::-1] if _SMALL_TYPE <= n < box.height)

        def draw() -> list[Drawn]:
            encoded_regions = []
            for size in (None, *smaller):
                with suppress(InvalidInputError):
                    sized = replace(job, content=replace(word, size=size))
                    encoded_regions.append(self._encoder.encode_region(sized))
            return [
                [(box, encoded_region)]
                for encoded_region in encoded_regions
                if encoded_region.pages == 1
            ]

        return await asyncio.to_thread(draw)


def plan_of(drawn: Drawn) -> Plan:
    """Return what the card will make of the files."""
    return Plan(tuple(encoded_region.planned(box) for box, encoded_region in drawn))


def first_word(scene: Scene) -> str:
    """Return the first of a scene's words, if it has any."""
    for _, text in _first_text(scene):
        return plain_text(text).split()[0][:_LONGEST_FIRST_WORD]
    return ""


def words_alone(scene: Scene, drawn: Drawn) -> Drawn:
    """Return a scene with its pictures dark, or as it is if it has no words."""
    if not _first_text(scene):
        return drawn
    return [
        (box, replace(encoded_region, clips=(), is_dark=True))
        if isinstance(region.content, Picture)
        else (box, encoded_region)
        for region, (box, encoded_region) in zip(scene.regions, drawn, strict=True)
    ]


def first_pages(drawn: Drawn) -> Drawn:
    """Return a scene with only the first file of all that is paged."""
    return [
        (box, replace(encoded_region, clips=encoded_region.clips[:1]))
        if encoded_region.entry.effect == DIRECTLY
        else (box, encoded_region)
        for box, encoded_region in drawn
    ]


def _first_text(scene: Scene) -> list[tuple[Region, Text]]:
    return [
        (region, region.content)
        for region in scene.regions
        if isinstance(region.content, Text) and plain_text(region.content).strip()
    ][:1]


def _key(job: Job) -> Hashable:
    """Stand for a job without holding on to a picture's bytes."""
    if isinstance(content := job.content, Picture):
        look = hash(content.data), len(content.data), replace(content, data=b"")
        return look, replace(job, content=None)
    return job
