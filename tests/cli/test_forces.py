"""`forces`, and the forces in `sweep` and `extremes`."""

import csv
import json
import math

import pytest

from main import main
from tests.support.loaded import LOADED, exact_forces, loaded_path, loaded_text


@pytest.fixture
def run(capsys):
    def command(*words, status=0):
        assert main([str(word) for word in words]) == status
        out, err = capsys.readouterr()
        return json.loads(out) if "--json" in words else out + err

    return command


def holds(found, wanted):
    if isinstance(wanted, dict):
        for key, value in wanted.items():
            holds(found[key], value)
    else:
        assert found == pytest.approx(wanted, rel=1e-8, abs=1e-8)


@pytest.mark.parametrize("name", LOADED)
def test_the_json_has_the_exact_forces_and_closed_polygons(run, name):
    data = run("forces", loaded_path(name), "--json")
    holds(data, exact_forces(name))
    assert data["efforts_by_power"] == pytest.approx(data["efforts"])
    assert data["method"] == "construction" and not data["notes"]
    for polygon in data["polygons"]:
        assert polygon["links"] and all(step["text"] for step in polygon["steps"])
        total = sum(complex(*v["to"]) - complex(*v["from"]) for v in polygon["vectors"])
        assert abs(total) < 1e-6
    assert "Zhukovsky" in run("forces", loaded_path(name))


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        ("planet-gear-forces", ", pressure_angle = 20", "", "Statically indeterminate"),
        ("engine-friction", '"1500 rpm ccw"', "0", "no motion to oppose"),
        ("cam-forces", "angle = 270", "angle = 90", "would lift off"),
    ],
)
def test_a_bad_case_says_what_it_is(run, tmp_path, name, old, new, said):
    (path := tmp_path / "m.toml").write_text(loaded_text(name).replace(old, new), "utf-8")
    data = run("forces", path, "--json")
    assert said in run("forces", path) and said in data["notes"][0]
    assert data["efforts"] == pytest.approx(data["efforts_by_power"])
    assert (data["pins"].get("O", {}).get("ground", 0) is None) == ("indeterminate" in said)


HOIST = """unit = "m"
[points]
O = [0, 0]
W = [0.2, -2]
[links]
ground = { points = ["O"] }
drum = { points = ["O"] }
cage = { points = ["W"] }
[sliders]
shaft = { point = "W", link = "cage", on = "ground", through = "O", angle = 90, offset = -0.2 }
[cords]
rope = { link = "drum", centre = "O", radius = 0.2, on = "cage", on_centre = "W" }
[masses]
cage = { mass = 50 }
[[inputs]]
link = "drum"
position = 0
"""


@pytest.mark.parametrize("alpha", [10, -60])
def test_a_hoist_pulls_with_weight_and_inertia_and_cannot_push(run, tmp_path, alpha):
    (path := tmp_path / "m.toml").write_text(
        f"gravity = 9.81\n{HOIST}acceleration = {alpha}", "utf-8"
    )
    data, tension = run("forces", path, "--json"), 50 * (9.81 + 0.2 * alpha)
    assert data["cords"]["rope"]["tension"] == pytest.approx(tension)
    assert data["efforts"] == pytest.approx([0.2 * tension])
    assert any("would have to push" in note for note in data["notes"]) == (tension < 0)


def test_the_flywheel_of_a_torque_that_acts_for_a_quarter_of_two_turns(run, tmp_path):
    gas = 'gas = { link = "2", torque = [[0, 0], [0, 400], [180, 400], [180, 0], [720, 0]] }\n'
    text = loaded_text("engine-forces").partition("[masses]")[0]
    text += f'[loads]\n{gas}[[inputs]]\nlink = "2"\nposition = 40\nvelocity = 50\n'
    (path := tmp_path / "m.toml").write_text(text, "utf-8")
    data = run("extremes", path, "--fluctuation", "±1 %", "--json")["forces"]
    wanted = {"mean_torque": 100, "energy_fluctuation": 300 * math.pi, "power": 5000}
    holds(data["turning_moment"], wanted | {"flywheel": 300 * math.pi / (0.02 * 2500)})
    holds(data["efforts"][0], {"min": {"value": -400}, "max": {"value": 0}})
    assert "such as 0.02" in run("extremes", path, "--fluctuation", "3", status=2)


def test_a_peak_at_a_tables_corner_is_exact(run):
    top = run("extremes", "engine-forces", "--json")["forces"]["pins"]["B"]["4"]["max"]
    there = run("forces", "engine-forces", "--at", 15, "--json")["pins"]["B"]["4"]
    assert top == pytest.approx({"value": math.hypot(*there), "at": 15}, rel=1e-8)


def test_a_sweep_has_the_forces(run, tmp_path):
    path, exact = loaded_path("shaper-forces"), exact_forces("shaper-forces")
    poses = run("sweep", path, "--steps", 4, "--csv", tmp_path / "s.csv", "--json")["poses"]
    holds(poses[0]["forces"], exact)
    row = next(csv.DictReader((tmp_path / "s.csv").read_text("utf-8-sig").splitlines()))
    assert float(row["effort 1 (N m)"]) == pytest.approx(exact["efforts"][0])
    assert float(row["pin B force on 5 x (N)"]) == pytest.approx(exact["pins"]["B"]["5"][0])
    assert float(row["shaking force (N)"]) == pytest.approx(math.hypot(*exact["shaking"]["force"]))
