import json
import random
import re
from pathlib import Path

import pytest

from main import main
from solver import KinegonError, load
from solver.files.read import loads
from solver.model import limits
from tests.solver.files.comparing import assert_solves_to
from tests.solver.files.mutating import mutated
from tests.support.textbook import CASES, case_path, expected

CASE = "slider-crank"
TEXT = Path(case_path(CASE)).read_text("utf-8")


def edited(*pairs):
    text = TEXT
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp1251"]
)
@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_every_encoding_and_line_end(tmp_path, encoding, end):
    title = "Кривошип" if encoding == "cp1251" else "Système"
    text = edited("position = 30", "position = “30°”", "Engine", title)
    (path := tmp_path / "m.toml").write_bytes(text.replace("\n", end).encode(encoding))
    assert load(path).title.startswith(title)
    assert_solves_to(load(path), expected(CASE))


TYPED = {
    "curly quotes": re.sub(r'"([^"\n]*)"', r"“\1”", TEXT),
    "single curly quotes": re.sub(r'"([^"\n]*)"', r"‘\1’", TEXT),
    "closing quotes curled": re.sub(r'"([^"\n]*)"', r'"\1”', TEXT),
    "upper case": TEXT.upper().replace("PISTON", "piston"),
    "typographic minus": edited('"1800 rpm cw"', '"−1800 rpm"', "position = 30", "position = −330"),
    "decimal commas": edited("x = 2.5, y = 1.5", "x = 2,5, y = 1,5", "2.5", '"2,5"'),
    "decimal commas in a pair": edited("[2, 1]", "[2,1, 1,25]", "[5, 2]", "[5,5; 2]"),
    "comma decided as decimal": edited("2.5", '"2,500"', "1.5", '"1,5"'),
    "comma decided as thousands": edited("1800 rpm cw", "1,800 rpm cw"),
    "spelled units": edited('"in"', '"Inches"', "rpm cw", "R.P.M. clockwise", "= 6", '= "½ Foot"'),
    "no quotes": edited('"in"', "in", '"1800 rpm cw"', "1800 rpm cw # fast", '"ground"', "ground"),
    "units without quotes": edited("= 6", '= 6"', "= 30", "= 30°", "[8, 0]", "[203 mm, 0]"),
    "inch mark in curly quotes": edited("= 6", "= “6””"),
    "bare link numbers": edited('link = "2"', "link = 2", 'link = "4"', "link = 4"),
    "no-break spaces": TEXT.replace(" = ", "\u00a0=\u00a0"),
    "pasted from a chat": f"```toml\n{TEXT}```\n",
    "curly quotes in a title": edited("Engine", "An “engine”, 6″", "= 30", "= 30°"),
}  # fmt: skip


@pytest.mark.parametrize("way", TYPED)
def test_a_file_as_people_type_it_gives_the_clean_result(way):
    assert_solves_to(loads(TYPED[way]), expected(CASE))


def test_a_pair_with_decimal_commas():
    assert loads(TYPED["decimal commas in a pair"]).points["B"] == 2.1 + 1.25j


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("length = 6", "lenght = 6", 'links.3: There is no key "lenght". Did you mean "length"'),
        ("velocity", "velocty", 'Did you mean "velocity"'),
        ("[sliders]", "[slider]", 'Did you mean "sliders"'),
        ("[[inputs]]", "[inputs]", "double brackets"),
        ("length = 6", "length = 6, Length = 7", "given twice"),
        ("length = 6", "length = 0", "links.3.length: This must be greater than zero"),
        ("length = 6", "length = -6", "greater than zero"),
        ("length = 6", "length = nan", "links.3.length: A number must be finite"),
        ("length = 6", "length = true", "must be a length"),
        ("[8, 0]", "[inf, 0]", "points.C: A number must be finite"),
        ("[8, 0]", "[8, 0, 1]", "two numbers"),
        ("[8, 0]", "[8,5,1]", "two numbers"),
        ("[8, 0]", "[8, 0", "is not valid TOML"),
        ("format = 1", "format = 2\nfuture = 1", "newer than format 1"),
        ('unit = "in"', "", '"unit" is missing'),
        ('"in"', '"yards"', "not a unit of length"),
        ('on = "ground"', 'on = "grund"', 'Did you mean "ground"'),
        ('through = "O2"', 'through = "B"', "not a point of link ground"),
        ('through = "O2"', 'through = "O2", radius = 2', "does not go with"),
        ("place.D", "place.C", "first two points"),
        ('link = "2"', 'link = "ground"', "relative to itself"),
        ("position = 30", "", '"position" is missing'),
        ("1800 rpm cw", "1800 m", "input 1.velocity: .* measures a length"),
    ],
)
def test_a_fault_is_refused_with_its_place_and_cause(old, new, cause):
    with pytest.raises(KinegonError, match=cause):
        loads(edited(old, new))


def test_a_comma_that_the_file_does_not_decide_is_refused():
    with pytest.raises(KinegonError, match=r"could mean 1800 or 1\.800"):
        loads(edited("2.5", "3", "1.5", "2", "1800 rpm cw", "1,800 rpm cw", "Engine", "2.5 l"))


PAST_LIMITS = {
    "larger than": lambda: "# " * limits.MECHANISM_BYTES,
    "more lines": lambda: "\n" * (limits.ROWS + 1),
    "line is longer": lambda: "#" * (limits.LINE_LENGTH + 1),
    "more values": lambda: "a = [\n" + "1,\n" * limits.VALUES,
    "nested": lambda: "a = " + "[" * 5000,
    "keys are nested": lambda: "a." * 5000 + "a = 1",
    "key is longer": lambda: "format = 0x" + "f" * 9000,
    "links; the limit": lambda: edited(
        "[links]\n", "[links]\n" + "".join(f'k{n} = {{ points = ["B"] }}\n' for n in range(400))
    ),
    "not a text file": lambda: "\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
    "is empty": lambda: "",
}


@pytest.mark.parametrize("cause", PAST_LIMITS)
def test_a_file_past_a_limit_gives_status_2_and_the_cause(tmp_path, capsys, cause):
    (path := tmp_path / "m.toml").write_text(PAST_LIMITS[cause](), "latin-1")
    assert main(["solve", str(path)]) == 2
    assert cause in capsys.readouterr().err


def test_a_missing_file_and_a_folder_are_refused(tmp_path):
    for path, cause in ((tmp_path / "m.toml", "There is no file"), (tmp_path, "cannot be read")):
        with pytest.raises(KinegonError, match=cause):
            load(path)


def try_mutant(text, path, capsys):
    try:
        loads(text)
    except KinegonError:
        return
    path.write_text(text, "utf-8")
    status, printed = main(["solve", str(path), "--json"]), capsys.readouterr()
    assert json.loads(printed.out)["points"] if status == 0 else (status == 2 and printed.err)


@pytest.mark.parametrize("case", CASES)
@pytest.mark.sampled
def test_a_mutated_file_is_solved_or_refused_with_our_own_error(case, tmp_path, capsys):
    generator, text = random.Random(case), Path(case_path(case)).read_text("utf-8")
    for _ in range(12):
        try_mutant(mutated(text, generator), tmp_path / "m.toml", capsys)
