"""Text and pictures as pixels, for any card family."""

from .drawing import PAGE_SECONDS, Drawing, Frame
from .plan import Plan, PlannedRegion
from .renderer import Renderer

__all__ = ["PAGE_SECONDS", "Drawing", "Frame", "Plan", "PlannedRegion", "Renderer"]
