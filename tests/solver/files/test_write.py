import errno
import os
from dataclasses import replace
from pathlib import Path

import pytest

from solver import KinegonError, Mechanism, load, save
from solver.editing import build
from solver.editing.fields import fields
from solver.editing.parts import delete, rename, with_view
from solver.files.output import write_csv
from solver.files.read import loads
from solver.files.write import dumps
from solver.model.mechanism import GROUND, Part
from tests.solver.files.comparing import assert_solves_to
from tests.support.textbook import CASES, case_path, expected, named

BY_HAND = """\
# Problem 4.12
unit = "mm"   # unless it says otherwise
Title = "By hand"

[points]
O = [0, 0]      # the crankshaft
A = ["3 cm", 40]
B = [200, 0]    # the piston

# Three moving links.
[links]
Ground = { points = ["O"] }
crank = { length = "2 in", points = ["O", "A"] }  # measured
4 = { points = ["B"] }

[links.rod]  # long
points = ["A", "B"]
length = "18 cm"  # or so

[sliders]
piston = { point = "B", link = 4, on = "ground", through = "O" }

[[inputs]]
link = "crank"
velocity = "300 rpm cw"  # steady
position = "1 rad"
"""


def typed(m, key, value):
    return next(field for field in fields(m) if field.key == key).set(value)


@pytest.mark.parametrize("case", CASES)
def test_every_case_saved_and_reopened_gives_its_answer(case, tmp_path):
    save(named(case), path := tmp_path / "m.toml")
    assert path.read_text("utf-8") == Path(case_path(case)).read_text("utf-8")
    save(replace(named(case), source=""), path)
    assert_solves_to(load(path), expected(case))


@pytest.mark.parametrize("case", ["four-bar-images", "quick-return", "planet-gear", "two-link-arm"])
def test_a_new_file_is_written_as_a_person_would(case):
    assert dumps(replace(named(case), source="")) == Path(case_path(case)).read_text("utf-8")


EDITS = {
    "a length in inches": (lambda m: typed(m, "links.crank.length", 76.2), '"2 in"', '"3 in"'),
    "a length in its own table": (lambda m: typed(m, "links.rod.length", 175), "18 cm", "17.5 cm"),
    "a sense": (lambda m: m.with_input(0, velocity=-m.inputs[0].velocity), "rpm cw", "rpm ccw"),
    "an angle": (lambda m: m.with_input(0, position=2.0), "1 rad", "2 rad"),
    "an offset": (lambda m: typed(m, "sliders.piston.offset", 5), '"O" }', '"O", offset = 5 }'),
    "a place": (lambda m: replace(m, points={**m.points, "A": 30 + 41j}), "40]", "41]"),
    "a link's name": (lambda m: rename(m, Part("link", "rod"), "con rod"), ".rod", '."con rod"'),
    "a point's name": (lambda m: rename(m, Part("point", "B"), "P"), "B", "P"),
    "a title": (lambda m: replace(m, title="Mine"), "By hand", "Mine"),
    "a view": (lambda m: with_view(m, "trace", ["A"]), 'rad"\n', 'rad"\n\n[view]\ntrace = ["A"]\n'),
}


@pytest.mark.parametrize("what", EDITS)
def test_an_edit_changes_only_its_own_words(what):
    edit, old, new = EDITS[what]
    wanted = BY_HAND.replace(old, new).replace('"Py hand"', '"By hand"')
    assert dumps(edit(loads(BY_HAND))) == wanted


def test_a_new_entry_goes_above_the_next_tables_comment():
    text = dumps(build.add_point(loads(BY_HAND), GROUND, 5j))
    assert "# the piston\nO1 = [0, 5]\n\n# Three moving links.\n[links]" in text


def test_the_input_that_is_left_keeps_its_own_comment():
    text = named("two-link-arm").source.replace("= 35", "= 35 # shoulder")
    m = loads(text.replace("= 50", "= 50 # elbow"))
    text = dumps(replace(m, inputs=m.inputs[1:]))
    assert "# elbow" in text
    assert "# shoulder" not in text


def test_another_unit_restates_bare_numbers_and_keeps_comments():
    m = replace(loads(BY_HAND), unit="cm")
    assert loads(dumps(m)).links["crank"].length == pytest.approx(m.links["crank"].length)
    assert "# measured" in dumps(m)


def test_an_unfinished_or_empty_mechanism_is_saved():
    for m in (Mechanism(), delete(named("quick-return"), Part("link", "2"))):
        assert loads(dumps(m)) == m


def test_notes_with_any_characters_are_saved_on_lines_of_their_own():
    m = replace(loads(BY_HAND), notes='One """\\ ω\n\ttwo # "')
    assert loads(dumps(m)).notes == m.notes
    assert 'notes = """\nOne' in dumps(m)


@pytest.fixture
def old_file(tmp_path):
    (path := tmp_path / "m.toml").write_text(BY_HAND, "utf-8")
    yield path
    assert path.read_text("utf-8") == BY_HAND
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("owner", "call", "number"),
    [(os, "fsync", errno.ENOSPC), (Path, "open", errno.EROFS), (Path, "replace", errno.EACCES)],
)
def test_a_full_disk_or_a_read_only_folder_leaves_the_old_file(old_file, owner, call, number):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    m = named("four-bar")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(owner, call, fail)
        with pytest.raises(KinegonError, match=os.strerror(number)):
            save(m, old_file)


@pytest.mark.parametrize("changes", [{"points": {}}, {"title": "x" * 30_000}, {"title": "\ud800"}])
def test_a_mechanism_that_could_not_be_read_again_is_not_saved(old_file, changes):
    with pytest.raises(KinegonError, match="cannot be saved"):
        save(replace(named("four-bar"), **changes), old_file)


@pytest.mark.skipif(os.name == "nt", reason="needs links and file modes")
def test_saving_through_a_link_keeps_the_link_and_the_mode(tmp_path):
    (path := tmp_path / "m.toml").touch(0o640)
    (link := tmp_path / "link.toml").symlink_to(path)
    save(named("four-bar"), link)
    assert (link.is_symlink(), path.stat().st_mode & 0o777) == (True, 0o640)
    assert load(path) == named("four-bar")


def test_no_text_in_a_csv_becomes_a_formula(tmp_path):
    write_csv(path := tmp_path / "marks.csv", [["=1+1", " @x", "-A", "\t+", "Zoë", "", -1.5]])
    assert path.read_bytes().decode() == "\ufeff'=1+1,' @x,'-A,'\t+,Zoë,,-1.5\r\n"
