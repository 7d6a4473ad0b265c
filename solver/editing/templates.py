"""Templates: mechanism files whose `[view.form]` names the dimensions to ask for."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from importlib.resources import files
from typing import NamedTuple

from solver.editing.fields import Field, fields
from solver.editing.names import delete
from solver.editing.stated import read_position
from solver.errors import KinegonError
from solver.files.read import RATES, loads
from solver.kinematics.assembly import Assembly
from solver.model import Mechanism, Part
from solver.units import Dimension
from solver.validate import validate
from solver.words.display import Display


class Question(NamedTuple):
    """`key` is a field's, or such as "input.0.velocity". One about `point` goes if that does."""

    label: str
    key: str
    dimension: Dimension
    value: float
    point: str | None


class Template(NamedTuple):
    mechanism: Mechanism
    questions: list[Question]
    #: Points that the user may leave out.
    optional: list[str]

    def filled(
        self, answers: Mapping[str, str], unit: str, without: Collection[str] = ()
    ) -> Mechanism:
        """The mechanism for the typed answers. It may still fail to assemble."""
        m = replace(self.mechanism, unit=unit, source="", view={})
        for point in without:
            m = delete(m, Part("point", point))
        # An angle from dead centre needs the lengths and the sense of rotation first.
        for question in sorted(self.questions, key=lambda q: q.key.endswith(".position")):
            if question.point not in without:
                try:
                    m = _answered(m, question, answers[question.key])
                except KinegonError as error:
                    raise KinegonError(f"{question.label}: {error}") from None
        return m


def _field(m: Mechanism, key: str) -> Field:
    return next(f for f in fields(m) if f.key == key and isinstance(f, Field))


def _answered(m: Mechanism, question: Question, text: str) -> Mechanism:
    if not question.key.startswith("input."):
        value = Display.of(m).read(text, question.dimension)
        if value <= 0 and question.key.endswith((".length", ".distance")):
            raise KinegonError("This must be greater than zero.")
        m = _field(m, question.key).set(value)
        validate(m)
        return m
    _, number, rate = question.key.split(".")
    if rate != "position":
        return m.with_input(int(number), **{rate: Display.of(m).read(text, question.dimension)})
    try:
        assembly = Assembly.of(m)
    except KinegonError:
        assembly = None
    return m.with_input(int(number), position=read_position(text, m, int(number), assembly))


def templates() -> list[Template]:
    found = []
    for entry in sorted(files("resources").joinpath("templates").iterdir(), key=lambda e: e.name):
        m = loads(entry.read_text("utf-8"))
        optional, questions = list(m.view.get("optional", [])), []
        for label, key in m.view["form"].items():
            if key.startswith("input."):
                _, number, rate = key.split(".")
                drive, order = m.inputs[int(number)], RATES.index(rate)
                dimension, value = (
                    Dimension.of(drive.kind == "link", order),
                    drive.values[order].real,
                )
            else:
                dimension, value = _field(m, key)[3:5]
            point = next((p for p in optional if f".{p}." in key), None)
            questions.append(Question(label, key, dimension, value, point))
        found.append(Template(m, questions, optional))
    return found
