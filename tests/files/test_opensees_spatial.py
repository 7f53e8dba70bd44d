"""The engine against its exported scripts, as an independent program, on floors that twist and bend."""

import ast
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import clt_xl
from clt_xl.engine.model import parse_model
from clt_xl.files.opensees import opensees_script
from tests.engine import buildings
from tests.engine.buildings import PEAK_TOLERANCE, PEAKS, box, golden_building, pair, placed
from tests.engine.dynamics import shaking
from tests.engine.dynamics.shaking import DT, elastic
from tests.engine.dynamics.test_opensees_histories import exported
from tests.engine.walls import golden, lines, misses, storey, wall, with_hummels_springs
from tests.files.test_opensees import run_script

CORE = {"x_mm": 1500, "y_mm": -800, "storeys": 2, "EI_x_kNm2": 2e4, "EI_y_kNm2": 5e4, "GA_y_kN": 2e4}
SLAB = {
    "outline_mm": [[0, 0], [5000, 0], [5000, 1500], [3000, 4000], [0, 4000]],
    "layup": "30-20-30-20-30",
    "span": "y",
    "load_kN_m2": 2.5,
    "supports_mm": [[2500, 2000, 2500, 2000]],
    "mesh_mm": 1300,
}
STIFFNESSES = {"HD": 4, "AB_shear": 2, "AB_tension": 2, "SC": 0.5, "HD_shear": 0.5, "WS": 1.8, "CJ": 1}
LINEAR = {name: elastic(k, 30.0) for name, k in STIFFNESSES.items()}
STRONG_PART = pair(0.5)[500:700] * np.minimum(np.arange(200) / 10, 1)[:, None]
"""It rises from 0, as OpenSees starts without acceleration."""
SHAKEN = json.loads(Path(__file__).with_name("opensees_histories.json").read_text(encoding="utf-8"))


def skew(**changes):
    """Walls in all four quadrants, one of them lower and one lopsided, round a core."""
    rows = [storey(2000.0, brackets=1), storey(2000.0, brackets=1, height_mm=2600.0)]
    split = [storey(1200.0, 2, brackets=1), storey(1200.0, 2, brackets=1, height_mm=2600.0)]
    split[0]["hold_downs"][0]["count"] = 0.4
    walls = [
        placed(wall(split), 0, -3000, 180),
        placed(wall(rows), 500, 3000, 25),
        placed(wall(rows), -4000, 0, -70),
        placed(wall(split), 4000, 1000, 125),
        placed(wall(rows[:1]), 1000, 1000, 230),
    ]
    floors = [
        {"mass_t": 30, "x_mm": 400, "y_mm": 700, "gyration_mm": 3000},
        {"mass_t": 20, "x_mm": -600, "y_mm": -300, "gyration_mm": 2600},
    ]
    loads = {"p_delta": True, "leaning_load_kN": [400, 300]}
    return {"walls": walls, "floors": floors, "cores": [CORE | {"GJ_kNm2": 3e4}], **loads, **changes}


def with_slabs(storeys=2, **changes):
    """Three walls round a slab with a cut corner and a column. One is skew, and the others share a corner."""

    def built(name, b, panels, *place, **more):
        tie = {"panel": 0, "x_mm": 150, "k_kN_mm": 5}
        rows = [storey(b, panels, brackets=1, line_load_kN_m=3.0, ties=[tie]) for _ in range(storeys)]
        one = with_hummels_springs(wall(rows, {"CJ": lines([3.0, 20.0, 25.0], [2.5, 4.0, 3.6])}), 16)
        for row in rows:
            row["withdrawal_kN_mm"] = 2.0
        rows[-1] |= more
        return placed(one, *place, name)

    walls = [
        built("south", 1500.0, 2, 1500, 0, 180),
        built("west", 2500.0, 1, -60, 1250, 90),
        built("skew", 2200.0, 1, 3600, 2700, 128, shift_mm=200.0),
    ]
    floor = {"mass_t": 10, "x_mm": 2200, "y_mm": 1700, "gyration_mm": 1800, "slab": SLAB}
    corners = [{"walls": ["south", "west"], "screws": 3}]
    return {"walls": walls, "floors": [floor] * storeys, "corners": corners, **changes}


def loose_slabs():
    """Nothing holds the slabs down on the walls, so they lift off under gravity, which sways the building."""
    model, fixings = with_slabs(push_angle_deg=135), ("slab_screws", "withdrawal_kN_mm", "ties", "contact")
    for one in model["walls"]:
        one["storeys"] = [{key: row[key] for key in row if key not in fixings} for row in one["storeys"]]
    return model | {"floors": [floor | {"slab": SLAB | {"mesh_mm": 1700}} for floor in model["floors"]]}


def linear(model):
    """Linear connectors leave out the differences between the two programs' cyclic laws."""
    return model | {"walls": [one | {"connectors": LINEAR} for one in model["walls"]]}


PUSHED = {
    "skew walls, a core and P-delta": skew(push_angle_deg=200),
    "against y, by mass": skew(push_angle_deg=90, sense="negative", pattern="mass"),
    "unloading in plan": box([storey(2000.0)] * 2, centre=(900, 1400), unloading="elastic", pattern="mass"),
    "slabs": with_slabs(push_angle_deg=20, p_delta=True),
    "loose slabs": loose_slabs(),
}


def pushed(model, folder, steps=80):
    """The results of the engine and of the script."""
    ours = clt_xl.pushover(model).as_dict()
    step = ours["limit_states"]["NC"]["d_mm"] / steps
    return ours, run_script(model, folder, lambda text: text.replace("step_mm=STEP_MM", f"step_mm={step}"))


def test_the_script_gives_a_reference_building(tmp_path):
    found = buildings.errors(pushed(golden_building("B5"), tmp_path)[1], "B5")
    assert all(error < buildings.TOLERANCES[head] / 4 for head, error in found.items()), found


@pytest.mark.parametrize("name", PUSHED)
def test_the_pushover_agrees_with_opensees(name, tmp_path):
    ours, theirs = pushed(PUSHED[name], tmp_path)
    assert misses(ours, theirs, share=0.5) == {}
    assert ours.keys() == theirs.keys()
    for key in ("periods_s", "T_push_s", "mode", "force_pattern"):
        assert ours[key] == pytest.approx(theirs[key], rel=0.001), key
    for state, point in ours["limit_states"].items():
        other = theirs["limit_states"][state]
        assert point.keys() == other.keys()
        assert point["drifts"] == pytest.approx(other["drifts"], rel=0.01)
        assert point["twist_rad"] == pytest.approx(other["twist_rad"], rel=0.01, abs=1e-5)


def test_corner_screws_reach_their_limits_as_in_opensees(tmp_path):
    model = with_slabs(1, push_angle_deg=90)
    model["walls"][0]["connectors"]["CJ"] = lines([0.1, 0.3, 0.4], [0.1, 0.2, 0.2])
    ours, theirs = (one["limit_states"]["NC"] for one in pushed(model, tmp_path, steps=40))
    assert ours["connector"]["type"] == "CJ"
    assert ours["connector"] == theirs["connector"] | {"slip_mm": pytest.approx(0.4, rel=0.001)}
    assert ours["d_mm"] == pytest.approx(theirs["d_mm"], rel=0.01)


def test_elastic_unloading_agrees_with_opensees(tmp_path):
    """The lower hold-down softens over a long way, in which all else unloads."""
    rows = [storey(2000.0, hold_downs=2), storey(2000.0, hold_downs=0.5)]
    model = wall(rows, {"HD": lines([4.0, 12.0, 40.0], [30.0, 40.0, 30.0])})
    ours, theirs = pushed(model | {"unloading": "elastic"}, tmp_path, steps=400)
    assert misses(ours, theirs, share=0.2) == {}
    assert "d" in misses(clt_xl.pushover(model).as_dict(), theirs)


@pytest.mark.parametrize(
    ("model", "samples", "options"),
    [(skew(), 200, {"rayleigh": True}), (with_slabs(1), 70, {})],
    ids=["a core and P-delta", "slabs"],
)
def test_the_time_history_agrees_with_opensees(model, samples, options, tmp_path):
    acc = STRONG_PART[:samples]
    ours = clt_xl.time_history(linear(model), acc, DT, **options).as_dict()
    theirs = exported(linear(model), acc, DT, tmp_path, **options)
    assert theirs.keys() > set(PEAKS)
    for key in theirs.keys() - {"warnings"}:
        assert ours[key] == pytest.approx(theirs[key], rel=0.01), key


@pytest.mark.parametrize("name", SHAKEN["cases"])
def test_a_reference_building_has_the_peaks_of_its_script(name):
    """Under a whole record, in which the connectors pinch and slide. The data say how they were made."""
    ours = clt_xl.time_history(golden_building(name), pair(SHAKEN["scale"]), DT).as_dict()
    for key, theirs in SHAKEN["cases"][name].items():
        assert ours[key] == pytest.approx(theirs, rel=0.01 if key == "T1_s" else PEAK_TOLERANCE), key


def test_hummels_springs_are_shaken_as_in_opensees(tmp_path):
    model = with_hummels_springs(wall([storey(1500.0, 2), storey(1500.0, 2)]), slab_screws=4)
    cyclic = model["connectors"]["AB_shear"]
    model["connectors"] |= {"WS": cyclic, "HD_shear": cyclic}
    acc = STRONG_PART[:, 0]
    ours, theirs = clt_xl.time_history(model, acc, DT).as_dict(), exported(model, acc, DT, tmp_path)
    assert ours["peak_utilisation"]["Y"] > 0.5
    assert shaking.misses(ours, theirs) == {}


def test_one_series_shakes_a_spatial_model_along_x(tmp_path):
    model, acc = linear(box([storey()], centre=(0, 1000))), STRONG_PART[:100, 0]
    ours, theirs = clt_xl.time_history(model, acc, DT).as_dict(), exported(model, acc, DT, tmp_path)
    assert [ours[key] for key in PEAKS] == pytest.approx([theirs[key] for key in PEAKS], rel=0.01, abs=1e-6)


def test_the_script_and_the_command_say_what_is_left_out(tmp_path):
    model, said = golden("W03", bracket_interaction=True), "leaves out bracket_interaction"
    assert said in run_script(model, tmp_path)["warnings"][0]
    (tmp_path / "wall.json").write_text(json.dumps(model), encoding="utf-8")
    command = [sys.executable, "-m", "clt_xl", "export", tmp_path / "wall.json"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert said in done.stderr
    assert said in ast.get_docstring(ast.parse(done.stdout))


def test_a_slab_that_misses_its_walls_is_refused():
    model = with_slabs(1)
    model["walls"][2]["plan"]["x_mm"] = 9000
    with pytest.raises(clt_xl.CltError, match=r"floors\[0\].slab cannot be used: the wall or support"):
        opensees_script(parse_model(model))
