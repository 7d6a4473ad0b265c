import cmath
import csv
import json
import math
import random
import re
from importlib.resources import files
from pathlib import Path

import openpyxl
import pytest

from main import main
from solver import save
from solver.model import limits
from tests.solver.files.mutating import mutated
from tests.support.textbook import named

# The quick return's exact values, to four digits.
CLEAN = """\
quantity,value,unit,direction
v_B,1.509,m/s,345.9
omega_4,2.434,rad/s,cw
v_C/B,375.6,mm/s,78.83
alpha_4,8.020,rad/s^2,ccw
a_C,4536,,
"""
RIGHT = [(name, "ok") for name in ("v_B", "omega_4", "v_C/B", "alpha_4", "a_C")]


@pytest.fixture
def check(tmp_path, capsys):
    def run(content, *options, mechanism="quick-return"):
        path = tmp_path / "answers.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        status = main(["check", mechanism, str(path), "--json", *options])
        out, err = capsys.readouterr()
        return status, json.loads(out) if out else None, err

    return run


def assert_right(outcome, copies=1):
    status, data, err = outcome
    assert (status, err, data["mistakes"]) == (0, "", [])
    assert [(r["quantity"], r["verdict"]) for r in data["results"]] == RIGHT * copies
    assert max(r["error_percent"] for r in data["results"]) < 0.1
    assert [r["direction_error"] is None for r in data["results"]] == [*[False] * 4, True] * copies


def swapped(*pairs):
    text = CLEAN
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


WIDE = "V_B (m/s),V_B direction,ω4,v_CB,Direction of v_CB (rad),alpha_4 [rad/s²],a_C"
WIDE_ROW = "1.509,345.9,2.434 cw,375.6,1.3758,8.02 ccw,4536"
SAVED = {
    "clean": CLEAN,
    "byte-order mark and CRLF": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16 with tabs": swapped(",", "\t", "omega_", "ω").encode("utf-16"),
    "Western code page": swapped("^2", "²", "345.9", "345.9°").encode("cp1252"),
    "Greek code page": swapped("omega_", "ω", "alpha_", "α").encode("cp1253"),
    "semicolons and decimal commas": swapped(",", ";", ".", ","),
    "quoted decimal commas": re.sub(r"(\d+)\.(\d+)", r'"\1,\2"', CLEAN),
    "thousands": swapped("4536", '"4,536"'),
    "title and empty rows": "Lab 3, quick return\n\n,,,\n" + CLEAN.replace("\n", "\n\n"),
    "columns reversed": "\n".join(",".join(line.split(",")[::-1]) for line in CLEAN.split()),
    "upper case and spaces": CLEAN.upper().replace(",", " , "),
    "students' names": swapped("v_B", "VB", "omega_4", "w4", "v_C/B", "V_CB", "alpha_4", "α₄"),
    "signs and curly quotes": swapped("2.434,rad/s,cw", "“−2.434”,rad/sec,", "345.9", "–14.1"),
    "a direction in the value": swapped("1.509,m/s,345.9", "1.509 m/s @ 345.9°,,"),
    "a sense in the value": swapped("2.434,rad/s,cw", "23.24 r.p.m. cw,,"),
    "a column of remarks": swapped("direction", "direction,remark", "345.9", "345.9,long"),
    "a row for the student": f"Timestamp,Name,{WIDE}\n1/2/2025 10:00,Ann,{WIDE_ROW}\n",
}  # fmt: skip


@pytest.mark.parametrize("way", SAVED)
def test_answers_as_people_save_them(check, way):
    assert_right(check(SAVED[way]))


def test_a_workbook_with_a_cover_sheet_and_merged_names(check, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Lab 3"])
    sheet, (header, *rows) = book.create_sheet(), csv.reader(CLEAN.split())
    sheet.append(["Student", *header])
    for student in ("Ann", 1042):
        for i, (name, value, *rest) in enumerate(rows):
            sheet.append([None if i else student, name, float(value), *rest])
    book.save(path := tmp_path / "class.xlsx")
    assert_right(outcome := check(path.read_bytes()), 2)
    assert [r["student"] for r in outcome[1]["results"]] == ["Ann"] * 5 + ["1042"] * 5


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        *(("VA4", "v_A@4"), ("v_A2", "v_A"), ("a^n_CB", "an_C/B"), ("a_CB^t", "at_C/B")),
        *(("a_CB", "a_C/B"), ("ac_A", "ac_slot"), ("ω_BC", "omega_5"), ("an_A", "an_A/O2")),
        *((r"\alpha_{5}", "alpha_5"), ("v_b/c", "v_B/C"), ("VS_SLOT", "vs_slot")),
    ],
)
def test_names_as_students_write_them(check, written, meant):
    assert check(f"quantity,value\n{written},1")[1]["results"][0]["quantity"] == meant


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("omega_4", "omgea_4", 'Line 3: There is no quantity "omgea_4". Did you mean "omega_4"'),
        ("rad/s,", "m/s,", 'Line 3: "m/s" measures a velocity, but an angular velocity'),
        (",m/s", ",cm", "give the drawing's scale"),
        ("375.6", "375,6", "Line 4: The row has a cell too many"),
        ("4536,,", "4536,5,", "Line 6: The row has a cell too many"),
        ("8.020", "-8.020", "minus sign but is marked ccw"),
        ("345.9", "cw", "Give its direction in degrees"),
        ("8.020", "NaN", '"NaN" is not a number'),
        ("8.020", "#DIV/0!", "is not a number"),
        ("8.020", "2025-02-08", "is a date"),
        ("375.6", '"375.6', "Line 4"),
        ("direction", "directon", 'Did you mean "direction"'),
        ("unit", "Einheit", 'Did you mean "unit"'),
        ("quantity", "quantty", 'Did you mean "quantity"'),
        (CLEAN, "quantity,value\n", "no answers"),
        (CLEAN, 'quantity,value\na_C,"4,536"', "could mean 4536 or 4.536"),
        (CLEAN, "quantity;value\nv_C/B;375,6\na_C;4.536", "could mean 4536 or 4,536"),
        (CLEAN, "\0\1\2", "not a text file"),
        (CLEAN, "PK\3\4", "not a readable .xlsx"),
    ],
)
def test_bad_input_gives_status_2_and_the_cause(check, old, new, cause):
    status, _, err = check(swapped(old, new))
    assert status == 2
    assert cause in err


def test_a_file_past_a_limit_is_refused(check):
    for cause, text in {
        "rows": "\n" * (limits.ROWS + 1),
        "cells": ("," * 99 + "\n") * (limits.CELLS // 98),
        "columns": "x," * (limits.COLUMNS + 1),
        "One student": "quantity,value\n" + "v_B,1\n" * (limits.ANSWERS + 1),
        "larger than": " " * (limits.ANSWERS_BYTES + 1),
    }.items():
        status, _, err = check(text)
        assert (status, cause in err) == (2, True)


def test_ruler_lengths_are_read_at_the_stated_scale(check):
    text = swapped("1.509,m/s", "7.545,cm", "4536,", "2.268,in")
    scales = "--velocity-scale", "1 cm = 0.2 m/s", "--acceleration-scale", "1 in = 2 m/s^2"
    assert_right(check(text, *scales))


def test_a_tolerance_decides_the_status(check):
    text = swapped("1.509", "1.54")
    assert [check(text, "--tolerance", t)[0] for t in ("5", "0,5 %", "0", "x")] == [0, 1, 2, 2]


def test_the_sample_names_one_mistake_and_its_first_step(capsys):
    assert main(["check", "quick-return", "sample"]) == 1
    out = capsys.readouterr().out
    assert out.strip().endswith("here clockwise.")
    assert [line.split()[0] for line in out.splitlines() if "first wrong" in line] == ["ac_slot"]


def test_the_sample_class(capsys):
    assert main(["check", "quick-return", "sample-class", "--json"]) == 1
    data = json.loads(capsys.readouterr().out)
    assert data["frequencies"] == {
        "coriolis-reversed": 2,
        "coriolis-omitted": 1,
        "coriolis-halved": 1,
        "normal-reversed": 1,
        "rpm-as-rad-s": 1,
    }
    assert main(["check", "quick-return", "sample-class"]) == 1
    assert "How often each mistake occurred" in capsys.readouterr().out


def test_a_class_with_unreadable_rows_is_still_marked(check, tmp_path):
    text = (
        "student;quantity;value\n=cmd();v_B;1509\n=cmd();v_Z;1\nBo;a_C;??\n"
        "#12;a_C;4,536 m/s²\n#12;v_C/B;375,6\n;v_B;1\nDi;a_C;4,536\nDi;v_C/B;37.56\n"
    )
    status, data, err = check(text, "--csv", str(path := tmp_path / "marks.csv"))
    assert (status, [p["line"] for p in data["unreadable"]]) == (1, [3, 4, 7])
    assert "Line 4" in err
    rows = csv.DictReader(path.read_text("utf-8-sig").splitlines())
    assert [(r["student"], r["ok"], r["wrong"], r["unreadable"]) for r in rows] == [
        ("'=cmd()", "1", "0", "1"),
        ("#12", "2", "0", "0"),
        ("Di", "1", "1", "0"),
        ("Bo", "0", "0", "1"),
    ]


def test_namesakes_in_a_form_are_marked_apart(check):
    outcome = check(f"First name,Surname,{WIDE}\n" + f"Ann,Lee,{WIDE_ROW}\n" * 2)
    assert_right(outcome, 2)
    assert {r["student"] for r in outcome[1]["results"]} == {"Ann Lee", "Ann Lee (line 3)"}


def test_each_student_is_marked_against_their_own_variant(check, tmp_path):
    for number in (2, 3):  # The crank is 5 long.
        m = named("four-bar").with_input(0, velocity=10 * number)
        save(m, tmp_path / f"variant-00{number}.toml")
    text = (
        "student,variant,quantity,value\nAnn,2,v_A,100\nAnn,,omega_2,20\n"
        "Bo,Variant 003,v_A,150\nCy,3.0,v_A,100\nDi,9,v_A,100\nEd,2 or 3,v_A,100\n"
    )
    for source in (tmp_path, tmp_path / "variant-002.toml"):
        status, data, _ = check(text, mechanism=str(source))
        found = [(r["variant"], r["verdict"]) for r in data["results"]]
        assert (status, found) == (1, [("2", "ok"), ("2", "ok"), ("3", "ok"), ("3", "wrong")])
        assert [p["student"] for p in data["unreadable"]] == ["Di", "Ed"]
    (empty := tmp_path / "empty").mkdir()
    assert "variant-001.toml" in check(text, mechanism=str(empty))[2]


@pytest.mark.parametrize("rounds", [4, 15])
@pytest.mark.sampled(1)
def test_mutated_answers_are_marked_or_refused_with_our_own_error(check, rounds):
    generator = random.Random(0)
    sample = files("resources").joinpath("samples/answers.csv").read_text("utf-8")
    for text in (sample, SAVED["a row for the student"]) * rounds:
        status, data, err = check(mutated(text, generator))
        assert err if status == 2 else data["results"]


def test_a_worksheets_answers_may_be_ruler_lengths_at_its_own_scale(tmp_path, capsys):
    text = (Path(__file__).parents[1] / "cases" / "four-bar.toml").read_text("utf-8")
    (tmp_path / "variant-001.toml").write_text(
        f'{text}\n[view]\nvelocity_scale = "1 cm = 50 in/s"', "utf-8"
    )
    answers = tmp_path / "answers.csv"
    answers.write_text(
        "student,variant,quantity,value,unit\nA,1,v_A,50,mm\nB,1,v_A,25,mm\n", "utf-8"
    )
    assert main(["check", str(tmp_path), str(answers), "--json"]) == 1
    results = json.loads(capsys.readouterr().out)["results"]
    assert [result["verdict"] for result in results] == ["ok", "wrong"]


def test_a_blank_is_counted_as_not_answered(tmp_path, capsys):
    answers, marks = tmp_path / "answers.csv", tmp_path / "marks.csv"
    answers.write_text("student,quantity,value\nA,omega_4,2.434\nA,alpha_4,\nB,omega_4,\n", "utf-8")
    assert main(["check", "quick-return", str(answers), "--csv", str(marks)]) == 0
    assert not capsys.readouterr().err
    rows = list(csv.DictReader(marks.read_text("utf-8-sig").splitlines()))
    assert [(r["ok"], r["blank"], r["unreadable"]) for r in rows] == [
        ("1", "1", "0"),
        ("0", "1", "0"),
    ]
    assert rows[0]["comment"].endswith("1 not answered.")
    answers.write_text("quantity,value\nomega_4,\n", "utf-8")
    assert main(["check", "quick-return", str(answers)]) == 2


def test_a_formula_that_was_never_calculated_is_reported_not_taken_as_blank(tmp_path, capsys):
    book = openpyxl.Workbook()
    for row in (["quantity", "value"], ["omega_4", 2.434], ["omega_5", "=2*50"]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert main(["check", "quick-return", str(tmp_path / "a.xlsx")]) == 2
    assert "Line 3" in capsys.readouterr().err


def test_a_small_mistake_is_named_though_its_values_are_only_imprecise(tmp_path, capsys):
    # With a steady crank each acceleration is less by α₂ times its velocity over ω₂.
    exact = json.loads(
        (Path(__file__).parents[1] / "cases/four-bar.expected.json").read_text("utf-8")
    )
    text = (Path(__file__).parents[1] / "cases/four-bar.toml").read_text("utf-8")
    (tmp_path / "m.toml").write_text(
        text.replace("acceleration = 10", "acceleration = 170"), "utf-8"
    )
    rows = ["quantity,value,direction"]
    for name in "ABP":
        v, a = (complex(*exact["points"][name][key]) for key in ("velocity", "acceleration"))
        steady = a - v / -50 * 10
        rows.append(f"a_{name},{abs(steady)},{math.degrees(cmath.phase(steady))}")
    (tmp_path / "a.csv").write_text("\n".join(rows), "utf-8")
    assert main(["check", str(tmp_path / "m.toml"), str(tmp_path / "a.csv"), "--json"]) == 0
    said = json.loads(capsys.readouterr().out)
    assert {result["verdict"] for result in said["results"]} == {"imprecise"}
    assert [mistake["kind"] for mistake in said["mistakes"]] == ["input-acceleration-omitted"]


@pytest.mark.parametrize(
    ("row", "verdict"),
    [
        ("-4536,,left", "ok"),
        ("-4536,,180", "ok"),
        ("-4536,,0", "ok"),
        ("4536,,right", "wrong"),
        ("-2500,,180", "wrong"),
    ],
)
def test_a_minus_sign_that_repeats_the_direction_is_no_fault(check, row, verdict):
    _, data, _ = check(f"quantity,value,unit,direction\na_C,{row}\n")
    assert [result["verdict"] for result in data["results"]] == [verdict]


def test_a_rods_force_may_be_given_as_compression(check):
    rows = "quantity,value,unit,direction\nF_34,7.148,kN,compression\n"
    status, data, err = check(rows, mechanism="engine-forces")
    assert (status, err, data["results"][0]["verdict"]) == (0, "", "ok")


@pytest.mark.parametrize(
    ("row", "name", "verdict"),
    [
        ("v_ram,≈1.536,m/s,to the right", "v_C", "ok"),
        ("v_C,1.536,m/s,leftwards", "v_C", "wrong"),
        ("v_C/B,375.6,mm/s,up", "v_C/B", "ok"),
        ("v_C/B,375.6,mm/s,down", "v_C/B", "wrong"),
        ("v_A,1.178,m/s,↘", "v_A", "ok"),
        ("an_C/B,705.2,mm/s^2,towards B", "an_C/B", "ok"),
        ("a_A,11.10,m/s^2,towards B", "a_A", "wrong"),
        ("coriolis,3.360,m/s^2,165.9", "ac_slot", "ok"),
        ("omega_O4A,2.434,rad/s,a.c.w.", "omega_4", "wrong"),
        ("an_A/O4,2.324,m/s^2,255.9", "an_A@4/O4", "ok"),
    ],
)
def test_names_and_directions_in_a_students_words(check, row, name, verdict):
    _, data, err = check(f"quantity,value,unit,direction\n{row}\n")
    assert [(r["quantity"], r["verdict"]) for r in data["results"]] == [(name, verdict)], err
