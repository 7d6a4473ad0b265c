"""The kinematics of planar mechanisms, with no Qt."""

import os
from typing import TYPE_CHECKING

from solver.files.output import write_text
from solver.files.read import load
from solver.kinematics.assembly import Assembly, solve, sweep
from solver.model.errors import KinegonError
from solver.model.mechanism import Mechanism
from solver.model.motion import Motion, Sweep

if TYPE_CHECKING:
    from solver.statics.equilibrium import Forces

__all__ = [
    "KinegonError", "Mechanism", "Motion", "Sweep", "force_sweep", "forces", "load", "save",
    "solve", "sweep",
]  # fmt: skip


def forces(mechanism: Mechanism, static: bool = False) -> "Forces":
    """The efforts, and the force in every joint. With `static`, inertia is left out."""
    from solver.statics.analytic import forces_at

    return forces_at(Assembly.of(mechanism), static)


def force_sweep(mechanism: Mechanism, steps: int = 360, static: bool = False) -> "Forces":
    """The same as arrays, over the cycle of the first input. Its `pose` is the sweep."""
    from solver.statics.analytic import forces_over

    return forces_over(sweep(mechanism, steps), static)


def save(mechanism: Mechanism, path: str | os.PathLike[str]) -> None:
    """Write a mechanism file. If that fails, `KinegonError` is raised and any old file is whole."""
    # Imported here, since the commands that only read start sooner without tomlkit.
    from solver.files.write import dumps

    write_text(path, dumps(mechanism))
