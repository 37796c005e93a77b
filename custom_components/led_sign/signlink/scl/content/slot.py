"""Turns a drawn scene into the files of the reserved playlist slot."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from ...scene import Box
from ..controllers import DIRECTLY, PLAYLIST
from ..formats.playlist import Area, ItemType, PlayItem, Playlist, PlayProgram
from ..formats.xmp import Encoding, Xmp
from .encoded import HOLD, Clip, EncodedRegion
from .regions import Encoder
from .ways import Way, Ways

_LIVE_STAY = 1
# About what a new playlist costs on the wire.
_PLAYLIST_BYTES = 500
_SNUG = 1.25


class Steady(NamedTuple):
    """The part of a region that its pictures are cropped to."""

    region: Box
    part: Box
    is_urgent: bool
    wasted: int = 0
    """The dark bytes sent since the part was last well filled."""


type Drawn = Sequence[tuple[Box, EncodedRegion]]
type Areas = Mapping[int, Steady]


@dataclass(frozen=True, slots=True)
class SlotFiles:
    """Files by name. The playlist is first, so that a picture stays in the buffer."""

    files: dict[str, Clip]
    live: frozenset[str]
    """Those that the card keeps reading, and so change without a replay."""
    areas: Areas


def slot_files(
    drawn: Drawn, encoder: Encoder, ways: Ways, timer_digits: int, before: Areas | None
) -> SlotFiles:
    """Name the files by their region, so that new ones replace the old.

    With the areas of the scene `before`, pictures are cropped to what is lit.
    """
    shown = _shown(drawn, ways)
    moving = any(encoded_region.stay < HOLD for _, encoded_region in shown.values())
    files: dict[str, Clip] = {}
    live: set[str] = set()
    areas: list[tuple[float, Area]] = []
    steady = {}
    for index, (region, encoded_region) in shown.items():
        box, clips = replace(region, width=encoded_region.width), encoded_region.clips
        if before is not None and encoded_region.ink and not _covers(drawn, index):
            earlier = before.get(index)
            steady[index] = _steady(
                region, encoded_region.ink, earlier, encoder.encoding, ways
            )
            part = steady[index].part
            box = replace(part, x=region.x + part.x, y=region.y + part.y)
            if box != region:
                clips = tuple(_cropped(c, part, encoder.encoding) for c in clips)
        still = (
            encoded_region.entry.effect == DIRECTLY
            and encoded_region.stay >= HOLD
            and encoded_region.pages == 1
        )
        gains = encoded_region.type is ItemType.TEXT or (
            moving and encoded_region.type is ItemType.PICTURE
        )
        items: tuple[PlayItem, ...]
        if still and gains and ways.allows(Way.REREADING):
            # A replay would restart the moving areas, and cost a fifth of a text's
            # bytes. The card reads an area of two items again at each turn.
            names = [f"LIVE{index + 1}.{encoded_region.suffix}"]
            live.add(names[0])
            items, length = (
                (replace(encoded_region.item(names[0]), stay=_LIVE_STAY),) * 2,
                0.0,
            )
        else:
            names = [
                f"A{index + 1}_{n}.{encoded_region.suffix}" for n in range(len(clips))
            ]
            items, length = (
                tuple(map(encoded_region.item, names)),
                encoded_region.length,
            )
        files.update(zip(names, clips, strict=True))
        areas.append((length, encoder.area(box, items)))
    # All areas start again when the main one ends, so it is the longest.
    main = max(range(len(areas)), key=lambda n: areas[n][0])
    program = PlayProgram(tuple(area for _, area in areas), main + 1)
    playlist = _playlist(program, timer_digits, encoder.controller.newline)
    return SlotFiles({PLAYLIST: playlist, **files}, frozenset(live), steady)


def _shown(drawn: Drawn, ways: Ways) -> dict[int, tuple[Box, EncodedRegion]]:
    """Leave out the dark regions that hide nothing, but never all."""
    keeps_pixels = ways.has_failed(Way.CLEARING)
    shown = {
        index: (box, encoded_region)
        for index, (box, encoded_region) in enumerate(drawn)
        if encoded_region.clips
        and (not encoded_region.is_dark or keeps_pixels or _covers(drawn, index))
    }
    return shown or {index: pair for index, pair in enumerate(drawn) if pair[1].clips}


def _covers(drawn: Drawn, index: int) -> bool:
    """Return whether a region lies over an earlier one."""
    box = drawn[index][0]
    return any(box.overlaps(other) for other, _ in drawn[:index])


def _around(*boxes: Box) -> Box:
    left, top = min(box.x for box in boxes), min(box.y for box in boxes)
    right = max(box.x + box.width for box in boxes)
    return Box(left, top, right - left, max(box.y + box.height for box in boxes) - top)


def _steady(
    region: Box, ink: Box, before: Steady | None, encoding: Encoding, ways: Ways
) -> Steady:
    """Keep the earlier part until its dark bytes have cost as much as a playlist."""

    def cost(box: Box) -> int:
        return encoding.file_type.data_size(box.width, box.height)

    # The margin is for the next value, whose first or last digit may be wider.
    margin = 0 if ways.urgent else ink.height // 4 + 1
    left = max(ink.x - margin, 0)
    right = min(ink.x + ink.width + margin, region.width)
    fresh = Steady(region, replace(ink, x=left, width=right - left), ways.urgent)
    if not before or (before.region, before.is_urgent) != (region, ways.urgent):
        return fresh
    part = _around(before.part, ink)
    if part != before.part:
        part = _around(before.part, fresh.part)
    spare = cost(part) - cost(fresh.part)
    wasted = before.wasted + spare if cost(part) > cost(fresh.part) * _SNUG else 0
    return (
        fresh if wasted > _PLAYLIST_BYTES else fresh._replace(part=part, wasted=wasted)
    )


@lru_cache(8)
def _cropped(clip: Clip, part: Box, encoding: Encoding) -> Clip:
    corners = part.x, part.y, part.x + part.width, part.y + part.height
    images = [encoding.unpack(b).crop(corners) for b in Xmp.decode(clip.data).bitmaps]
    return Clip.of(Xmp.of(images, encoding).encode())


# New words in the same layout have the same playlist.
@lru_cache(256)
def _playlist(program: PlayProgram, timer_digits: int, newline: str) -> Clip:
    return Clip.of(Playlist((program,), timer_digits, newline).encode())
