"""What the commands share: opening their file, and JSON without NaN."""

import cmath
import json
import math
from argparse import Namespace
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from solver.errors import KinegonError
from solver.files.examples import load_file_or_example
from solver.kinematics.assembly import Assembly
from solver.kinematics.motion import Motion
from solver.model import Mechanism
from solver.units import Dimension, parse_quantity

if TYPE_CHECKING:
    from solver.words.scales import Scale


def open_assembly(arguments: Namespace) -> Assembly:
    """The command's FILE, moved to its `--at`."""
    assembly = Assembly.of(load_file_or_example(arguments.file))
    text, m = getattr(arguments, "at", None), assembly.mechanism
    if text is None:
        return assembly
    try:
        if m.inputs[0].kind != "point":
            return assembly.at(
                parse_quantity(text, Dimension.of(m.inputs[0].kind == "link", 0), m.unit)
            )
        parts = text.strip("[]() ").split(";" if ";" in text else ",")
        if len(parts) != 2:
            raise KinegonError('A driven point needs two numbers, such as "0.4, 0.6".')
        position = complex(*(parse_quantity(part, Dimension.LENGTH, m.unit) for part in parts))
        moved = assembly.driven(m.with_input(0, position=position).inputs)
        if moved.mechanism.inputs[0].position == position:
            return moved
        return Assembly.of(m.with_input(0, position=position))
    except KinegonError as error:
        raise KinegonError(f"--at: {error}") from None


def stated_scales(arguments: Namespace, mechanism: Mechanism) -> dict[int, "Scale"]:
    """The scales given as options, by order: 0 for lengths, 1 and 2 for the polygons."""
    from solver.words.display import Display
    from solver.words.scales import parse_scale

    scales = {}
    for order, noun in enumerate(("length", "velocity", "acceleration")):
        if (text := getattr(arguments, f"{noun}_scale", None)) is not None:
            try:
                scales[order] = parse_scale(text, Dimension.of(False, order), Display.of(mechanism))
            except KinegonError as error:
                raise KinegonError(f"--{noun}-scale: {error}") from None
    return scales


def real(value: float) -> float | None:
    return value + 0.0 if math.isfinite(value) else None


def pair(value: complex | None) -> list[float] | None:
    return (
        [value.real + 0.0, value.imag + 0.0]
        if value is not None and cmath.isfinite(value)
        else None
    )


def angle(radians: float) -> float | None:
    """Degrees in [0, 360)."""
    if not math.isfinite(radians):
        return None
    value = math.degrees(radians) % 360
    return 0.0 if value > 360 - 1e-11 else value


def input_value(mechanism: Mechanism, position: float) -> float:
    """A position of the first input in the file's terms, not wrapped."""
    return math.degrees(position) if mechanism.inputs[0].kind == "link" else position


def print_json(data: dict[str, Any], key: str = "", items: Iterable[Any] = ()) -> None:
    """Print an object, optionally with one more `key` whose list is written item by item."""
    text = json.dumps(data | {key: []} if key else data, allow_nan=False)
    if not key:
        print(text)
        return
    print(text.removesuffix("]}"), end="")
    for number, item in enumerate(items):
        print(", " * bool(number) + json.dumps(item, allow_nan=False), end="")
    print("]}")


def motion_json(motion: Motion) -> dict[str, Any]:
    links = {}
    for name in motion.mechanism.moving_links:
        link, v, a = (
            motion.links[name],
            motion.velocity_image(name),
            motion.acceleration_image(name),
        )
        links[name] = {
            "angle": angle(link.angle),
            "omega": real(link.omega),
            "alpha": real(link.alpha),
            "jerk": real(link.jerk),
            "image": {
                "velocity_rotation": angle(v.rotation),
                "velocity_scale": real(v.scale),
                "acceleration_rotation": angle(a.rotation),
                "acceleration_scale": real(a.scale),
            },
        }
    return {
        "unit": motion.mechanism.unit,
        "condition": motion.condition.replace("near change point", "regular"),
        "links": links,
        "points": {
            name: {key: pair(value) for key, value in point._asdict().items()}
            for name, point in motion.points.items()
        },
        "sliders": {
            name: {
                "travel": real(s.travel),
                "velocity": real(s.velocity),
                "acceleration": real(s.acceleration),
                "jerk": real(s.jerk),
                "coriolis": pair(s.coriolis),
            }
            for name, s in motion.sliders.items()
        },
        "rolling": {
            name: {"contact": pair(contact.position), "acceleration": pair(contact.acceleration)}
            for name, contact in motion.rolling.items()
        },
    }
