"""Templates: mechanism files whose `[view.form]` names the dimensions to ask for."""

import math
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from importlib.resources import files
from typing import NamedTuple

from solver.editing.fields import Field, fields
from solver.editing.parts import delete
from solver.editing.stated import read_position, read_rate
from solver.files.read import RATES, loads
from solver.kinematics.assembly import Assembly
from solver.model.errors import KinegonError
from solver.model.mechanism import Line, Mechanism, Part
from solver.model.units import Dimension
from solver.model.view_units import ViewUnits

_SIZES = (".length", ".distance")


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
        values = {}
        for question in self.questions:
            if question.point not in without and not question.key.startswith("input."):
                with _about(question):
                    values[question] = _value(m, question, answers[question.key])
        # A sketch of the typed size, so that it shows the same sides as the template's.
        first = next(q for q in values if q.key.endswith(_SIZES))
        m = _scaled(m, values[first] / first.value)
        for question, value in values.items():
            with _about(question):
                m = _field(m, question.key).set(value)
        # A pin's speed needs the lengths first, and an angle from dead centre the sense as well.
        inputs = [question for question in self.questions if question.key.startswith("input.")]
        for question in sorted(inputs, key=lambda question: question.key.endswith(".position")):
            with _about(question):
                m = _driven(m, question.key, answers[question.key])
        try:
            return Assembly.of(m).resketched()
        except KinegonError:
            return m


@contextmanager
def _about(question: Question) -> Iterator[None]:
    try:
        yield
    except KinegonError as error:
        raise KinegonError(f"{question.label}: {error}") from None


def _value(m: Mechanism, question: Question, text: str) -> float:
    value = ViewUnits.of(m).read(text, question.dimension)
    if value < 1e-9 and question.key.endswith(_SIZES):
        raise KinegonError("This must be greater than zero.")
    return value


def _scaled(m: Mechanism, ratio: float) -> Mechanism:
    """Every length is typed over afterwards, but a guide's offset may show a side before that."""
    sliders = {
        name: replace(s, guide=replace(s.guide, offset=s.guide.offset * ratio))
        for name, s in m.sliders.items()
        if isinstance(s.guide, Line)
    }
    points = {name: point * ratio for name, point in m.points.items()}
    return replace(m, points=points, sliders={**m.sliders, **sliders})


def _field(m: Mechanism, key: str) -> Field:
    return next(f for f in fields(m) if f.key == key and isinstance(f, Field))


def _driven(m: Mechanism, key: str, text: str) -> Mechanism:
    _, number, rate = key.split(".")
    if rate == "position":
        return _positioned(m, int(number), text)
    return m.with_input(int(number), **{rate: read_rate(text, m, int(number), RATES.index(rate))})


def _positioned(m: Mechanism, number: int, text: str) -> Mechanism:
    """The template's own position may be out of the typed mechanism's reach; another will do."""
    assembly = None
    for turn in (0, 1, -1, 2, 3, 4, 5, -2) if m.inputs[number].kind == "link" else ():
        with suppress(KinegonError):
            position = m.inputs[number].position + turn * math.tau / 8
            assembly = Assembly.of(m.with_input(number, position=position))
            break
    return m.with_input(number, position=read_position(text, m, number, assembly))


def templates() -> list[Template]:
    found = []
    for entry in sorted(files("resources").joinpath("templates").iterdir(), key=lambda e: e.name):
        m = loads(entry.read_text("utf-8"))
        optional, questions = list(m.view.get("optional", [])), []
        for label, key in m.view["form"].items():
            if key.startswith("input."):
                _, number, rate = key.split(".")
                drive, order = m.inputs[int(number)], RATES.index(rate)
                dimension = Dimension.of(drive.kind == "link", order)
                value = drive.values[order].real
            else:
                dimension, value = _field(m, key)[3:5]
            point = next((p for p in optional if f".{p}." in key), None)
            questions.append(Question(label, key, dimension, value, point))
        found.append(Template(m, questions, optional))
    return found
