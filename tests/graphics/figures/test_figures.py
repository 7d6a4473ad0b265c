from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import shapely

from graphics.canvas.figure import Arrow, Label, Stroke
from graphics.canvas.typeset import typeset, wrap
from graphics.text import rich
from gui.state.settings import Settings
from gui.window import Window
from solver.files.examples import example_names, load_example
from solver.model.mechanism import Circle, Slider
from tests.support.driving import labels


@pytest.fixture(scope="module")
def window(qapp, tmp_path_factory):
    made = Window(Settings(tmp_path_factory.mktemp("settings")))
    made.resize(1366, 740)
    made.show()
    made.viewing.set(hinting=False)
    yield made
    made.close()
    made.deleteLater()


def box(label):
    shape, x, y = typeset(label.text, label.bold), label.at.real, label.at.imag
    size = label.size
    return shapely.box(x, y - shape.ascent * size, x + shape.width * size, y + shape.descent * size)


def poses(window):
    document = window.document
    start = document.assembly
    if start.mechanism.inputs[0].kind == "point":
        places = 0.6 * np.exp(1j * np.linspace(0, 2 * np.pi, 12, endpoint=False))
        moved = [
            start.driven([replace(start.mechanism.inputs[0], position=complex(p))]) for p in places
        ]
    else:
        moved = [start.toward(float(x)) for x in start.steps(12)]
    for assembly in moved:
        document.move("Move", lambda _, assembly=assembly: assembly)
        yield


@pytest.mark.parametrize("name", example_names())
def test_no_labels_overlap_or_leave_their_pane_and_every_point_is_named(window, name):
    window.files.open_example(name)
    m, overlaps = window.document.mechanism, 0
    for _ in poses(window):
        for canvas in (window.mechanism, *window.polygons.values()):
            figure = canvas.figure
            boxes = [box(shape) for shape in figure.shapes if isinstance(shape, Label)]
            overlaps += sum(a.intersection(b).area > 0 for a, b in combinations(boxes, 2))
            pane = shapely.box(0, 0, figure.size.real, figure.size.imag)
            assert all(pane.contains(each) for each in boxes)
        # Overlaps could be avoided by leaving labels out, so none that names a point may be.
        named = {text.replace("_", "") for text in labels(window.mechanism)}
        assert set(m.points) <= named
        for order, polygon in window.polygons.items():
            vector = tuple("va"[order - 1] + mark for mark in "_^")
            assert all(rich.plain(text).startswith(vector) for text in polygon.figure.unlabelled)
    assert overlaps == 0


@pytest.mark.parametrize("name", example_names())
def test_each_polygon_fills_its_pane(window, name):
    window.files.open_example(name)
    for polygon in window.polygons.values():
        arrows = [s for s in polygon.figure.shapes if isinstance(s, Arrow) and s.layer == "vectors"]
        ends = np.array([end for arrow in arrows for end in (arrow.tail, arrow.head)])
        size = polygon.figure.size
        assert max(np.ptp(ends.real) / size.real, np.ptp(ends.imag) / size.imag) > 0.5


def test_coincident_vertices_share_one_label(window):
    window.files.open_example("double-parallelogram")
    assert "a, b, c" in labels(window.polygons[1])


def test_an_image_is_similar_to_its_link_and_not_mirrored(window):
    window.files.open_example("four-bar")
    for polygon in window.polygons.values():
        [image] = [
            s
            for s in polygon.figure.shapes
            if isinstance(s, Stroke) and s.layer == "images" and s.closed
        ]
        # AB is 8 and AP is 9, at 300°. Paper's y runs down, which conjugates the ratio.
        ratios = [
            ((c - a) / (b - a)).conjugate()
            for a in image.points
            for b in image.points
            for c in image.points
            if len({a, b, c}) == 3
        ]
        assert min(abs(ratio - 9 / 8 * np.exp(1j * np.radians(300))) for ratio in ratios) < 1e-9


def test_wrapped_text_keeps_its_words_and_its_width(qapp):
    text = f"lay off a{rich.sub('B / A')} from the pole, " * 6 + "and stop"
    lines = wrap(text, 14)
    assert " ".join(lines) == text
    assert max(typeset(line).width for line in lines) <= 14.01


def test_vectors_that_only_look_alike_are_not_called_equal(window):
    window.files.open_example("four-bar")
    assert "a_A ≈ a^n_A/O2" in labels(window.polygons[2])
    window.files.open_example("slider-crank")
    assert "a_B = a^n_B/O2" in labels(window.polygons[2])


def test_a_slot_far_smaller_than_its_symbol_takes_few_strokes(window):
    m = load_example("curved-slot")
    slot = Slider("A", "ground", Circle("O3", 1e-9))
    window.files.start(replace(m, sliders={"slot": slot}))
    assert max(len(getattr(s, "points", ())) for s in window.mechanism.figure.shapes) < 100
