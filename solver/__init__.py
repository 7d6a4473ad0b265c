"""The kinematics of planar mechanisms, with no Qt."""

import os

from solver.files.output import write_text
from solver.files.read import load
from solver.kinematics.assembly import solve, sweep
from solver.model.errors import KinegonError
from solver.model.mechanism import Mechanism
from solver.model.motion import Motion, Sweep

__all__ = ["KinegonError", "Mechanism", "Motion", "Sweep", "load", "save", "solve", "sweep"]


def save(mechanism: Mechanism, path: str | os.PathLike[str]) -> None:
    """Write a mechanism file. If that fails, `KinegonError` is raised and any old file is whole."""
    # Imported here, since the commands that only read start sooner without tomlkit.
    from solver.files.write import dumps

    write_text(path, dumps(mechanism))
