"""What the renderer hands to a driver."""

from dataclasses import dataclass

from PIL.Image import Image

from ..scene import Motion

PAGE_SECONDS = 3
MAX_FRAMES = 255


@dataclass(frozen=True, slots=True)
class Frame:
    """An RGB picture in the panel's colours. Only an animation's frames have a time."""

    image: Image
    seconds: float = 0


@dataclass(frozen=True, slots=True)
class Drawing:
    """A still, an animation or pages of the region's size, or one strip to scroll."""

    frames: tuple[Frame, ...]
    scrolls: bool = False
    """There is one frame, as high as the region and wider."""
    right_to_left: bool = False
    """The strip is read from its right end, so it should move rightwards."""
    loops: bool = False
    """The strip holds its own gap, so its start follows its end at once."""

    def seconds(self, width: int, motion: Motion) -> float:
        """Return the time of one full pass in a region so wide; 0 for a still."""
        if self.scrolls:
            return (self.frames[0].image.width + width) / motion.pixels_per_second
        if len(self.frames) == 1:
            return 0
        return sum(frame.seconds or PAGE_SECONDS for frame in self.frames)
