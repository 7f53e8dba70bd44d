"""The state at any point of a curve, and the optional springs of Hummel (2017), against closed forms."""

import math
import random

import numpy as np
import pytest

import clt_xl
from clt_xl.engine.model import parse_model
from clt_xl.engine.pushover import run_pushover, state_at
from clt_xl.errors import CltError
from tests.engine.walls import (
    CASES,
    STATES,
    golden,
    lines,
    random_building,
    storey,
    wall,
    with_hummels_springs,
)

LONG = {"b": 30_000.0, "friction": 0, "line_load_kN_m": 50.0}
"""A storey too long and heavy to rock."""


def sliding(laws, **changes):
    return wall([storey(**LONG, **changes)], laws, k_normal=1e5, panels="rigid")


def test_hold_downs_alone_carry_the_shear_of_a_wall_without_brackets():
    model = sliding({"HD_shear": lines([5, 25], [6, 8])}, brackets=0, hold_downs=2)
    for hold_down in model["storeys"][0]["hold_downs"]:
        hold_down["shear_law"] = "HD_shear"
    result = clt_xl.pushover(model)
    end = result.limit_states["NC"]
    assert (end.d_mm, end.V_kN, end.connector.type) == (
        pytest.approx(25, 1e-3),
        pytest.approx(32, 1e-3),
        "HD",
    )
    assert result.T1_s == pytest.approx(2 * math.pi * math.sqrt(5 / (4 * 1200)), rel=1e-3)


@pytest.mark.parametrize("panels", [1, 3])
def test_slab_screws_act_in_series_with_the_brackets(panels):
    laws = {"AB_shear": lines([10, 30], [90 / panels, 100 / panels]), "WS": lines([4, 24], [5, 6])}
    result = clt_xl.pushover(sliding(laws, panels=panels, slab_screws=12))
    for name, slip, V in (("Y", 4, 60), ("SD", 14, 66), ("NC", 24, 72)):
        state = result.limit_states[name]
        assert (state.d_mm, state.V_kN) == pytest.approx((slip + V / 18, V), rel=2e-3)
        assert (state.connector.type, state.connector.slip_mm) == ("WS", pytest.approx(slip))
    assert state.connector.describe() == "slab screws, wall 1, storey 1"


@pytest.mark.parametrize("points", [21, 81])
def test_contact_by_length_is_an_elastic_bed(points):
    """A rigid block on a bed of c per mm turns against c b^3 / 12, however many the contacts."""
    places = np.linspace(0, 3000, points).tolist()
    random.Random(1).shuffle(places)
    bed = {"k_normal_kN_mm": 70, "k_shear_kN_mm": 0, "per_length_mm": 300}
    row = storey(contacts_x_mm=[places], contact=bed)
    model = wall([row], {"AB_shear": lines([10, 30], [100, 110])}, panels="rigid")
    flexibility = 3000**2 / (70 / 300 * 3000**3 / 12) + 1 / 20
    assert clt_xl.pushover(model).T1_s == pytest.approx(2 * math.pi * math.sqrt(0.005 * flexibility), 1e-3)


def test_the_state_of_a_sliding_wall():
    laws = {"AB_shear": lines([10, 30], [20, 24])}
    found = state_at(parse_model(sliding(laws)), 15)
    assert [found[name].utilisation for name in STATES] == pytest.approx([1.5, 0.75, 0.5], rel=1e-3)
    assert (found["SD"].V_kN, *found["SD"].drifts) == pytest.approx((42, 0.005), rel=1e-3)
    assert found["NC"].connector.slip_mm == pytest.approx(15, rel=1e-3)


@pytest.mark.parametrize("name", ["W01", "W04", "W08", "W10"])
def test_the_state_where_opensees_reaches_a_limit(name):
    model = parse_model(golden(name))
    for state in ("Y", "SD"):
        theirs = CASES[name]["framebox"]["limit_states"][state]
        ours = state_at(model, theirs["d_mm"])[state]
        assert (ours.utilisation, ours.V_kN) == pytest.approx((1, theirs["V_kN"]), rel=0.005)


@pytest.mark.parametrize("seed", range(40))
def test_states_lie_on_the_curve_of_any_building(seed):
    description = random_building(seed)
    if seed % 2:
        for one in description["walls"]:
            with_hummels_springs(one, slab_screws=seed)
    model = parse_model(description)
    result = run_pushover(model)
    for share in (1e-6, random.Random(seed).random(), 1):
        d = share * result.curve_d_mm[-1]
        found = state_at(model, d)
        V = np.interp(d, result.curve_d_mm, result.curve_V_kN)
        assert (found["SD"].floor_d_mm[-1], found["SD"].V_kN) == pytest.approx((d, V), rel=1e-6, abs=1e-6)
        assert found["Y"].utilisation >= found["SD"].utilisation >= found["NC"].utilisation
        assert found["NC"].utilisation < 1.001
    assert found["NC"].drifts == pytest.approx(result.limit_states["NC"].drifts, abs=1e-6)


@pytest.mark.parametrize("d", [0, -1, 1e4, math.nan])
def test_a_state_off_the_curve_is_refused(d):
    with pytest.raises(CltError, match="d_mm"):
        state_at(parse_model(golden("W01")), d)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"slab_screws": 4}, r"storeys\[0\].slab_screw_law is missing"),
        ({"slab_screw_law": "SC"}, r"storeys\[0\].slab_screws is missing"),
        ({"slab_screws": 0, "slab_screw_law": "SC"}, "slab_screws must be from"),
        ({"contact": {"k_normal_kN_mm": 70}}, r"storeys\[0\].contact.k_shear_kN_mm is missing"),
        ({"contact": {"k_normal_kN_mm": 70, "k_shear_kN_mm": 1, "per_length_mm": 0.3}}, "Lengths are in mm"),
    ],
)
def test_faulty_keys_are_named(changes, message):
    with pytest.raises(CltError, match=message):
        parse_model(wall([storey(**changes)]))
