"""Edits that several controls make, each as one undoable entry."""

from graphics.text.fields import field_label, field_text
from gui.state.document import Document, Snapshot
from solver.editing.entries import chosen, entered
from solver.editing.fields import Choice, Field, field_of
from solver.editing.giving_way import given
from solver.editing.sketched import progress, renamed, with_typed
from solver.editing.stated import read_position, read_rate
from solver.files.read import RATES
from solver.model.digits import short
from solver.model.errors import AssemblyError, KinegonError
from solver.model.mechanism import Part
from solver.model.units import Dimension


def _input_key(key: str) -> tuple[int, int, str] | None:
    """ "input.0.velocity" as the input's number and the order; a point's also has .x or .y."""
    head, *rest = key.split(".")
    if head != "input" or len(rest) < 2 or rest[1] not in RATES:
        return None
    return int(rest[0]), RATES.index(rest[1]), "".join(rest[2:])


def input_text(now: Snapshot, number: int, order: int, axis: str = "") -> str:
    drive = now.mechanism.inputs[number]
    value = drive.values[order].imag if axis == "y" else drive.values[order].real
    dimension = Dimension.of(drive.subject(order).kind == "link", order)
    if dimension is Dimension.ANGLE:
        return f"{short(round(now.display.convert(value, dimension), 2))}°"
    return now.display.text(value, dimension, exact=True)


def value_text(now: Snapshot, key: str) -> str | None:
    """A number as it is shown for typing over; None if there is no such number."""
    if found := _input_key(key):
        return input_text(now, *found)
    field = field_of(now.mechanism, key, now.seen)
    if not isinstance(field, Field):
        return None
    return field_text(field, now.display, key in progress(now.mechanism).loose)


def caption(now: Snapshot, key: str) -> str:
    """A short name for a number that `value_text` shows."""
    field = field_of(now.mechanism, key, now.seen)
    return field_label(field) if field else " ".join(key.split(".")[2:])


def rename(document: Document, part: Part, name: str) -> None:
    document.edit(f"Rename {part.name}", lambda now: renamed(now.mechanism, part, name))


def set_value(document: Document, key: str, text: str) -> None:
    """Type a dimension or an input's value, or make a choice. Raises `KinegonError`."""
    document.end()
    if found := _input_key(key):
        _set_input(document, key, *found, text)
        return
    m, seen = document.mechanism, document.now.seen
    field = field_of(m, key, seen)
    if field is None:
        raise KinegonError("That part is no longer there.")
    changed = chosen(m, field, text) if isinstance(field, Choice) else entered(m, seen, field, text)
    document.edit(f"Set {field.part.name}: {field_label(field)}", lambda _: changed)


def _set_input(document: Document, key: str, number: int, order: int, axis: str, text: str) -> None:
    m, assembly = document.mechanism, document.assembly
    if number >= len(m.inputs):
        raise KinegonError("That input is no longer there.")
    drive = m.inputs[number]
    value: complex
    if order or drive.kind == "point":
        typed, old = read_rate(text, m, number, order), drive.values[order]
        value = (
            complex(old.real, typed) if axis == "y" else complex(typed, old.imag) if axis else typed
        )
    else:
        value = read_position(text, m, number, assembly)
    changed, name = m.with_input(number, **{RATES[order]: value}), f"Set the input's {RATES[order]}"
    state = progress(m)
    if assembly is not None and not order:
        # Along the branch if there is a way; else it is entered as it is, and its fault shown.
        try:
            first = not number and drive.kind != "point"
            moved = assembly.at(value.real) if first else assembly.driven(changed.inputs)
            if first or moved.mechanism.inputs[number].position == value:
                if key in state.loose:
                    marked = with_typed(moved.wrapped().settled(), {*state.typed, key})
                    document.edit(name, lambda _: marked)
                else:
                    document.move(name, lambda _: moved)
                return
        except AssemblyError:
            pass
    if not order and state.missing:
        changed = given(m, document.now.seen, key, value.imag if axis == "y" else value.real)
    document.edit(name, lambda _: changed)


def flip(document: Document, number: int) -> None:
    """Change to one of the other assemblies."""
    document.end()
    others = document.assembly.others() if document.assembly else []
    if number < len(others):
        document.attempt("Flip the assembly", lambda _: others[number][1].resketched())
    else:
        document.refused.emit("This mechanism has no other assembly at this position.")
