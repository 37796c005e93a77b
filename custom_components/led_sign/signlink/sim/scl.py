"""The released name of `signlink.scl.sim`."""

from ..scl.sim import SimulatedScl, SimulatedScl2008, SimulatedSuperComm

__all__ = ["SimulatedScl", "SimulatedScl2008", "SimulatedSuperComm"]
