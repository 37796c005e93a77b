"""Turns a scene into the files of the reserved playlist slot."""

import asyncio
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from ...scene import MAX_STAY, Box, Content, Motion, Picture, Scene
from ..controllers import DIRECTLY, PLAYLIST
from ..formats.playlist import ItemType, Playlist, PlayProgram
from .regions import Clip, Painter, Reel

type _Job = tuple[Content | None, Box, Motion, int]
type Drawn = Sequence[tuple[Box, Reel]]

_LIVE_STAY = 1


@dataclass(frozen=True, slots=True)
class SlotFiles:
    """Files by name, the playlist last."""

    files: dict[str, Clip]
    live: frozenset[str]
    """Those that the card keeps reading, and so change without a replay."""


class SceneDrawer:
    """Draws scenes, and keeps the regions of the last two."""

    def __init__(self, painter: Painter) -> None:
        """Start with nothing drawn."""
        self._painter = painter
        self._latest: dict[Hashable, Reel] = {}
        self._previous: dict[Hashable, Reel] = {}

    async def draw(self, scene: Scene) -> Drawn:
        """Return each region's box and files. An empty scene is one dark region."""
        painter, whole = self._painter, Box.of(self._painter.panel)
        boxes = [region.box or whole for region in scene.regions] or [whole]
        jobs: list[_Job] = [
            (region.content, box, region.motion, painter.file_limit(box, boxes))
            for region, box in zip(scene.regions, boxes, strict=False)
        ] or [(None, whole, Motion(), painter.file_limit(whole, boxes))]
        keys = [_key(job) for job in jobs]
        reels = self._previous | self._latest
        if new := {k: job for k, job in zip(keys, jobs, strict=True) if k not in reels}:
            reels |= await asyncio.to_thread(
                lambda: {key: painter.reel(*job) for key, job in new.items()}
            )
        if self._latest.keys() != set(keys):
            self._previous, self._latest = self._latest, {k: reels[k] for k in keys}
        return [(box, reels[key]) for box, key in zip(boxes, keys, strict=True)]

    def slot_files(self, drawn: Drawn, timer_digits: int) -> SlotFiles:
        """Name the files by their area, so that new ones replace the old."""
        moving = any(reel.stay < MAX_STAY for _, reel in drawn)
        files: dict[str, Clip] = {}
        live = set()
        areas = []
        for index, (box, reel) in enumerate(drawn, 1):
            plain = reel.type is ItemType.PICTURE and reel.effect == DIRECTLY
            if moving and plain and reel.stay == MAX_STAY:
                # A replay would restart the moving areas. The card reads an area of
                # two items again at each turn, so this one needs none.
                names = [f"LIVE{index}.{reel.suffix}"]
                live.add(names[0])
                items = tuple(map(replace(reel, stay=_LIVE_STAY).item, names * 2))
            else:
                names = [f"A{index}_{n}.{reel.suffix}" for n in range(len(reel.clips))]
                items = tuple(map(reel.item, names))
            files.update(zip(names, reel.clips, strict=True))
            areas.append(self._painter.area(box, items))
        # All areas start again when the main one ends, so it is the longest.
        main = max(
            range(len(areas)),
            key=lambda n: max(areas[n].items[0].stay, drawn[n][1].seconds),
        )
        program = PlayProgram(tuple(areas), main + 1)
        newline = self._painter.controller.newline
        files[PLAYLIST] = _playlist(program, timer_digits, newline)
        return SlotFiles(files, frozenset(live))


# New words in the same layout have the same playlist.
@lru_cache(256)
def _playlist(program: PlayProgram, timer_digits: int, newline: str) -> Clip:
    return Clip.of(Playlist((program,), timer_digits, newline).encode())


def _key(job: _Job) -> Hashable:
    """Stand for a job without holding on to a picture's bytes."""
    content, *rest = job
    if isinstance(content, Picture):
        return hash(content.data), len(content.data), content.fit, content.dither, *rest
    return job
