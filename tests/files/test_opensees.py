"""The exported script, run by OpenSeesPy in a process of its own."""

import ast
import importlib.util
import json
import subprocess
import sys

import pytest

import clt_xl
from clt_xl.engine.model import parse_model
from clt_xl.files.opensees import opensees_script
from tests.engine.walls import CASES, golden, lines, misses, storey, wall, with_hummels_springs
from tests.needs import missing

TRILINEAR = {
    "HD": lines([8.75, 20.05, 21.5], [40.56, 48.37, 47.0]),
    "AB_shear": lines([12.83, 28.7, 29.82], [23.95, 27.92, 27.78]),
    "SC": lines([2.47, 22.42], [2.84, 4.99]),
}
CHANGING = [storey(1500.0, 3, brackets=1), storey(4500.0), storey(1500.0, 2, hold_downs=0)]


def lopsided(**changes):
    model = golden("W07", **changes)
    for row in model["storeys"]:
        row["hold_downs"][1]["count"] = 0.5
        del row["angle_brackets"][-1]
    return model


MODELS = {
    "walls of different heights": {
        "walls": [golden("W08"), golden("W07"), golden("W10")],
        "pattern": "linear",
    },
    "trilinear": wall([storey(2000.0, 2), storey(2000.0, 2)], TRILINEAR),
    "negative sense": lopsided(sense="negative"),
    "P-delta": {"walls": [golden("W08"), golden("W06")], "pattern": "mass", "p_delta": True}
    | {"leaning_load_kN": [400, 400, 200]},
    "changing panels": wall(CHANGING, {"HD": TRILINEAR["HD"]}),
    "level floors over one panel": wall([storey(), storey()], floor="level", panels="rigid"),
    "no load": wall([storey(line_load_kN_m=0.0)] * 2),
    "Hummel's springs": with_hummels_springs(wall([storey(), storey(brackets=0)], {"HD": TRILINEAR["HD"]})),
    "weak slab screws": with_hummels_springs(wall([storey(1500.0, 2), storey(1500.0, 2)]), slab_screws=3),
}


def run_script(model, folder, edit=str):
    if importlib.util.find_spec("openseespy") is None:
        missing("OpenSeesPy is not installed")
    (folder / "model.py").write_text(edit(opensees_script(parse_model(model))), encoding="ascii")
    done = subprocess.run(
        [sys.executable, "model.py"], cwd=folder, text=True, capture_output=True, timeout=300
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize(("name", "panels"), [("W01", "framebox"), ("W04", "rigid"), ("W08", "framebox")])
def test_the_script_gives_the_reference_results(name, panels, tmp_path):
    assert misses(run_script(golden(name, panels=panels), tmp_path), CASES[name][panels]) == {}


@pytest.mark.parametrize("name", MODELS)
def test_the_engine_agrees_with_opensees(name, tmp_path):
    theirs, ours = run_script(MODELS[name], tmp_path), clt_xl.pushover(MODELS[name]).as_dict()
    assert misses(ours, theirs, share=0.5) == {}
    assert ours.keys() == theirs.keys()
    for state, point in ours["limit_states"].items():
        assert point.keys() == theirs["limit_states"][state].keys()
        assert point["drifts"] == pytest.approx(theirs["limit_states"][state]["drifts"], rel=0.01, abs=1e-5)
        assert point["connector"]["type"] == theirs["limit_states"][state]["connector"]["type"]


def test_opensees_stumbles_where_the_engine_finds_a_snap_back(tmp_path):
    theirs, ours = run_script(wall(CHANGING), tmp_path), clt_xl.pushover(wall(CHANGING))
    assert "snaps back" in ours.warnings[0]
    assert "cut its step" in theirs["warnings"][0]
    assert ours.V_max_kN == pytest.approx(theirs["V_max_kN"], rel=0.005)
    assert ours.limit_states["NC"].d_mm == pytest.approx(theirs["limit_states"]["NC"]["d_mm"], rel=0.005)


def test_a_script_that_finds_no_equilibrium_prints_what_it_reached(tmp_path):
    limits = CASES["W01"]["framebox"]["limit_states"]
    stuck = (limits["SD"]["d_mm"] + limits["NC"]["d_mm"]) / 2
    step = "moved = advance("
    theirs = run_script(
        golden("W01"),
        tmp_path,
        lambda text: text.replace(step, f"moved = curve[-1][0] < {stuck} and advance("),
    )
    assert (theirs["ended_early"], list(theirs["limit_states"])) == (True, ["Y", "SD"])
    assert theirs["warnings"][-1].startswith("Ended early, before NC")


def test_names_stay_text(tmp_path):
    name = '""" \' \\ {x} =1+1 # Süd'
    model = golden("W03") | {"name": name}
    model["connectors"][f"{name}\n"] = model["connectors"].pop("HD")
    for hold_down in model["storeys"][0]["hold_downs"]:
        hold_down["law"] = f"{name}\n"
    tree = ast.parse(opensees_script(parse_model(model)))
    data = next(
        node.value for node in tree.body if isinstance(node, ast.Assign) and node.targets[0].id == "MODEL"
    )
    assert ast.literal_eval(data)["walls"][0]["name"] == name
    assert run_script(model, tmp_path)["limit_states"]["NC"]["connector"]["wall"] == name
