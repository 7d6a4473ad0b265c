"""The kinematics of planar mechanisms, with no Qt."""

from solver.errors import KinegonError
from solver.files.read import load
from solver.kinematics.assembly import solve, sweep
from solver.kinematics.motion import Motion, Sweep
from solver.model import Mechanism

__all__ = ["KinegonError", "Mechanism", "Motion", "Sweep", "load", "solve", "sweep"]
