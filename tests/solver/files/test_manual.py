"""The files shown in the manual are whole, and mean what it says."""

import json
import math
import re
from pathlib import Path

import pytest

from main import main
from solver import solve
from solver.files.read import loads

PAGE = (Path(__file__).parents[3] / "docs" / "files.md").read_text("utf-8")


def blocks(language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", PAGE)


def test_the_mechanisms_solve():
    engine, gears = (solve(loads(text)) for text in blocks("toml"))
    piston = 3 * math.cos(math.pi / 6) + math.sqrt(8**2 - 3.5**2) + 2j
    assert engine.points["B"].position == pytest.approx(piston)
    assert gears.links["planet"][:2] == pytest.approx((math.pi / 2, 6 * (1 - 90 / 30)))


@pytest.mark.parametrize("text", blocks("csv"), ids=["by answer", "by student"])
def test_the_answers_are_read_and_right(text, tmp_path, capsys):
    (path := tmp_path / "answers.csv").write_text(text, "utf-8")
    assert main(["check", "quick-return", str(path), "--json"]) == 0
    assert [r["verdict"] for r in json.loads(capsys.readouterr().out)["results"]] == ["ok"] * 4
