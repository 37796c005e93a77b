"""Simulated SCL2008 and SuperComm cards."""

from .card import SimulatedScl, SimulatedScl2008, SimulatedSuperComm

__all__ = ["SimulatedScl", "SimulatedScl2008", "SimulatedSuperComm"]
