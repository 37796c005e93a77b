"""What a card that lacks a font size, or a way with pictures, makes of content."""

from collections.abc import Collection
from dataclasses import replace

from ..codes import font_size
from ..formats.cells import ALIGN, NEW_LINE, STYLE, decode_cells
from .window_content import Frames, Shown, Words

_CONTROLS = {ALIGN, NEW_LINE, STYLE}


def without_sizes(content: Shown | None, missing: Collection[int]) -> Shown | None:
    """Drop whatever is written in a size that the card has no font for."""
    if not missing or content is None or isinstance(content, Frames):
        return content
    if isinstance(content, Words) and not content.pen:
        data = content.data
        kept = (
            cell
            for cell in (decode_cells(data) if isinstance(data, bytes) else data)
            if cell.code in _CONTROLS or font_size(cell.font) not in missing
        )
        return replace(content, data=tuple(kept))
    return None if content.pen and font_size(content.pen.font) in missing else content


def stilled(frames: Frames, width: int, *, scrolls: bool, animates: bool) -> Frames:
    """Keep only a wide picture's beginning, or only an animation's first frame."""
    if not animates:
        frames = replace(frames, images=frames.images[:1], seconds=frames.seconds[:1])
    if not scrolls and any(image.width > width for image in frames.images):
        frames = replace(frames, play=replace(frames.play, effect=0))
    return frames
