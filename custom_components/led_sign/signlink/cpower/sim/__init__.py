"""A simulated C-Power card."""

from .card import SimulatedCPower

__all__ = ["SimulatedCPower"]
