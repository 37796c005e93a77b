"""Text and pictures as pixels, for any card family."""

from .drawing import PAGE_SECONDS, Drawing, Frame
from .renderer import Renderer

__all__ = ["PAGE_SECONDS", "Drawing", "Frame", "Renderer"]
