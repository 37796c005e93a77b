"""The released name of `signlink.cpower.sim`."""

from ..cpower.sim import SimulatedCPower

__all__ = ["SimulatedCPower"]
