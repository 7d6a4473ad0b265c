"""The cases that have forces."""

import json
from pathlib import Path

from solver import load

_FOLDER = Path(__file__).parents[1] / "cases" / "forces"
LOADED = sorted(path.stem for path in _FOLDER.glob("*.toml"))


def loaded_path(name):
    return str(_FOLDER / f"{name}.toml")


def loaded(name):
    return load(loaded_path(name))


def loaded_text(name):
    return (_FOLDER / f"{name}.toml").read_text("utf-8")


def exact_forces(name):
    return json.loads((_FOLDER / f"{name}.expected.json").read_text("utf-8"))["forces"]
