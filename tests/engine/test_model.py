"""Reading a model: what is accepted, and what each refusal says."""

import json
import random
import subprocess
import sys

import numpy as np
import pytest

import clt_xl
from clt_xl.engine.modal import periods
from clt_xl.engine.model import MAX_WALLS, parse_model
from clt_xl.errors import CltError
from tests.engine.walls import golden, lines, storey, wall
from tests.needs import ROOT

GONE = object()


def changed(model, path, value):
    *way, last = [int(step) if step.isdigit() else step for step in path.split("/")]
    inner = model
    for step in way:
        inner = inner[step]
    if value is GONE:
        del inner[last]
    else:
        inner[last] = value
    return model


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("storeys/1/heigth_mm", 3000, "storeys[1].heigth_mm is not a known key. Did you mean 'height_mm'?"),
        ("storeys/0/height_mm", 3.0, "storeys[0].height_mm must be from 100 to 100000, not 3.0. Lengths are"),
        ("storeys/0/height_mm", "3000", "storeys[0].height_mm must be a number, not '3000'"),
        ("storeys/0/mass_t", GONE, "storeys[0].mass_t is missing"),
        ("storeys/0/mass_t", 0, "no mass on storey 1"),
        ("storeys/0/friction", float("nan"), "storeys[0].friction must be from 0 to 2, not nan"),
        ("storeys/0/n_panels", 2.5, "n_panels must be a whole number"),
        ("storeys/0/screws_per_joint", GONE, "screws_per_joint is missing"),
        ("storeys/0/hold_downs/1/panel", 3, "storeys[0].hold_downs[1].panel must be from 0 to 2, not 3"),
        ("storeys/0/hold_downs/1/x_mm", 6000.0, "hold_downs[1].x_mm must be from 0 to 2000"),
        ("storeys/0/hold_downs/0/count", True, "count must be a number, not true"),
        ("storeys/0/hold_downs/0/law", "HD2", "law is 'HD2', which is not in connectors. Did you mean 'HD'?"),
        ("storeys/0/contacts_x_mm", [[0, 2000]], "contacts_x_mm must hold 3 entries, not 1"),
        ("storeys/0/contacts_x_mm/2/0", -1, "contacts_x_mm[2][0] must be from 0"),
        ("storeys", [], "storeys must hold 1 to 100 entries"),
        ("connectors/SC", GONE, "screw_law is missing, and connectors has no law 'SC'"),
        ("connectors/HD/saws/K0", 1, "connectors.HD.saws.K0 is not a known key"),
        ("connectors/HD/saws", GONE, "connectors.HD needs one backbone"),
        ("connectors/HD/limits_mm/SD", 30, "connectors.HD.limits_mm must rise"),
        ("connectors/HD", lines([5, 4], [1, 2]), "connectors.HD.trilinear.d_mm must rise"),
        ("connectors/HD", lines([5, 9], [1, 2], NC=12), "NC is 12 mm, beyond the end of the trilinear"),
        ("floor", "stacked", "n_panels is 3, but floor 'stacked' is for one panel"),
        ("panels", "elastic", "panels must be one of framebox, rigid; not 'elastic'"),
        ("pattern", [1, 2, 3], "pattern must hold one weight for each of the 2 floors, not 3"),
        ("pattern", [0, 0], "pattern needs a weight above zero"),
        ("sense", True, "sense must be one of"),
        ("p_delta", "false", "p_delta must be true or false"),
        ("leaning_load_kN", [5], "leaning_load_kN must hold 2 entries"),
        ("format_version", 3, "format_version is 3, but this clt_xl reads up to 2"),
    ],
)
def test_a_fault_is_named_with_its_path(path, value, message):
    with pytest.raises(CltError) as caught:
        parse_model(changed(golden("W07"), path, value))
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ({"walls": [golden("W08"), golden("W09")]}, r"walls\[1\].pattern contradicts walls\[0\].pattern"),
        ({"walls": [golden("W01"), golden("W08")]}, r"walls\[1\].storeys\[0\].height_mm is 3000, but"),
        (
            {"walls": [golden("W08", panels="rigid")], "panels": "framebox"},
            r"walls\[0\].panels .* contradicts",
        ),
        ({"walls": [golden("W08", sense=-1)], "sense": 1}, r"walls\[0\].sense contradicts sense"),
        ({"walls": [golden("W08")], "storeys": []}, "storeys is not a known key"),
        ({"walls": [golden("W01")] * (MAX_WALLS + 1)}, "walls must hold 1 to 1000 entries"),
        ([golden("W01")], "The model must be an object of keys, not a list"),
    ],
)
def test_contradictions_between_walls_are_refused(model, message):
    with pytest.raises(CltError, match=message):
        parse_model(model)


def test_the_pattern_beside_the_walls_replaces_their_own():
    model = parse_model({"walls": [golden("W07"), golden("W09"), golden("W09")], "pattern": " Mass "})
    assert model.fixed_weights() == model.masses
    assert model.masses[2] == pytest.approx(2 * 4.89297)
    assert [w.name for w in model.walls] == ["W07", "W09", "W09 (3)"]


def test_other_spellings_give_the_same_model():
    plain, other = golden("W06"), golden("W06", pattern=np.array([1, 1]), sense="+X", format_version=1)
    for row in other["storeys"]:
        row["n_panels"], row["height_mm"] = 1.0, np.int64(3000)
        row["contacts_x_mm"] = (np.array(row["contacts_x_mm"][0]),)
        row["hold_downs"] = [
            {"x_mm": round(h["x_mm"]), "count": h["count"], "law": "HD"} for h in row["hold_downs"]
        ]
        row["angle_brackets"].append({"x_mm": 10, "count": 0})
        del row["Eh_MPa"], row["screws_per_joint"]
    assert parse_model(other) == parse_model(plain)


def test_an_overhang_brings_a_warning():
    assert "longer in storey 2" in parse_model(wall([storey(2000.0), storey(3000.0)])).warnings[0]


def test_cyclic_periods_need_a_cyclic_stiffness_for_the_laws_in_use():
    law = lines([5, 20], [20, 30])
    assert periods(parse_model(wall([storey()], {"SC": law})), cyclic=True).periods_s[0] > 0
    with pytest.raises(CltError, match=r"connectors\.HD has no stiffness in small cycles"):
        periods(parse_model(wall([storey()], {"HD": law})), cyclic=True)
    given = parse_model(wall([storey()], {"HD": law | {"k_cyclic_kN_mm": 7.95}}))
    assert periods(given, cyclic=True) == periods(parse_model(wall([storey()])), cyclic=True)


def paths(value, way=""):
    steps = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    for step in steps:
        yield f"{way}{step}"
        yield from paths(value[step], f"{way}{step}/")


def test_any_value_in_any_place_gives_a_finite_result_or_a_clear_error():
    rng = random.Random(1)
    odd = [
        GONE,
        None,
        True,
        "",
        "x",
        [],
        {},
        [[]],
        {1: 2},
        -1,
        0,
        1e-3,
        1,
        100,
        1e5,
        1e9,
        10**400,
        float("inf"),
    ]
    everywhere, refused = list(paths(golden("W07"))), 0
    for _ in range(1500):
        try:
            result = clt_xl.pushover(changed(golden("W07"), rng.choice(everywhere), rng.choice(odd)))
        except CltError:
            refused += 1
        else:
            json.dumps(result.as_dict(), allow_nan=False)
    assert 500 < refused < 1400


def test_reading_and_exporting_a_model_do_not_load_numba():
    modules = "clt_xl.engine.results, clt_xl.files.model_file, clt_xl.files.opensees"
    subprocess.run(
        [sys.executable, "-c", f"import sys, {modules}; sys.exit('numba' in sys.modules)"], check=True
    )


def test_the_example_of_the_manual_runs():
    example = (
        (ROOT / "docs" / "methods" / "engine.md")
        .read_text(encoding="utf-8")
        .split("```json")[1]
        .split("```")[0]
    )
    assert clt_xl.pushover(json.loads(example)).limit_states["NC"].utilisation == pytest.approx(1)
