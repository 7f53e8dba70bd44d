"""Floors that twist: the reference buildings, closed forms, and what must not depend on the axes."""

import copy
import json
import math

import numpy as np
import pytest

import clt_xl
from clt_xl.engine.modal import periods
from clt_xl.engine.model import parse_model
from clt_xl.engine.results import Mechanism
from clt_xl.engine.trace import trace_pushover
from clt_xl.errors import CltError
from tests.engine.buildings import BUILDINGS, TOLERANCES, box, errors, golden_building, pair, random_spatial
from tests.engine.dynamics.shaking import DT, elastic, record
from tests.engine.test_random_buildings import assert_sound
from tests.engine.walls import STATES, golden, storey, with_hummels_springs

K, SIZE, MASS = 10.0, 6000.0, 20.0
GYRATION = SIZE / math.sqrt(6)


def sliding_box(storeys=1, **changes):
    """Four rigid walls too long to rock, each storey on one linear spring of K that reaches NC at 30 mm."""
    row = storey(1e5, hold_downs=0, brackets=1, friction=0.0, line_load_kN_m=1.0)
    model = box([row] * storeys, {"AB_shear": elastic(K, 30.0)}, panels="rigid", **changes)
    for one in model["walls"]:
        one["contact"]["k_normal_kN_mm"] = 1e5
    return model


def points(result):
    return [value for state in result.limit_states.values() for value in (state.d_mm, state.V_kN)]


def period(mass, stiffness):
    return 2 * math.pi * math.sqrt(mass / 1000 / stiffness)


@pytest.mark.parametrize("name", BUILDINGS)
def test_the_reference_buildings_are_within_a_quarter_of_their_tolerances(name):
    found = errors(clt_xl.pushover(golden_building(name)).as_dict(), name)
    assert all(found[key] <= TOLERANCES[key] / 4 for key in TOLERANCES), found


def test_an_eccentric_floor_twists_as_by_hand():
    """K_x = 2 K and K_t = 4 K 3000^2. The mass at y = 1000 turns the floor clockwise, onto the north wall."""
    result = clt_xl.pushover(sliding_box(centre=(0.0, 1000.0)))
    K_x, K_t = 2 * K, 4 * K * 3000**2
    V = 30 / (1 / K_x + 1000 * 3000 / K_t)
    end = result.limit_states["NC"]
    assert (end.V_kN, end.d_mm) == pytest.approx((V, V / K_x + V * 1000**2 / K_t), rel=1e-3)
    assert (end.twist_rad, end.connector.wall) == (pytest.approx(-V * 1000 / K_t, rel=1e-3), "north")
    coupled = [[K_x, K_x * 1000 / GYRATION], [K_x * 1000 / GYRATION, (K_t + K_x * 1000**2) / GYRATION**2]]
    expected = sorted((period(MASS, k) for k in (*np.linalg.eigvalsh(coupled), K_x)), reverse=True)
    assert result.periods_s == pytest.approx(expected, rel=1e-3)
    assert result.T_push_s == pytest.approx(period(MASS, V / end.d_mm), rel=1e-3)


def test_p_delta_softens_the_sway_and_the_twist():
    result = clt_xl.pushover(sliding_box(p_delta=True, leaning_load_kN=[5600.0]))
    softening = (5600 + 4 * 100) / 3000
    sway, twist = 2 * K - softening, 4 * K * 3000**2 / GYRATION**2 - softening
    assert result.periods_s == pytest.approx([period(MASS, k) for k in (sway, sway, twist)], rel=1e-3)


def test_a_core_is_a_timoshenko_cantilever():
    """Under a roof force: flexibility H^3 / 3 EI + H / GA beside walls of 2 K / 3, over three storeys."""
    core = {"x_mm": 0, "y_mm": 0, "storeys": 3, "EI_x_kNm2": 1e7, "EI_y_kNm2": 0, "GA_x_kN": 1e6}
    model = sliding_box(3, cores=[core], pattern=[0, 0, 1])
    levels = np.array([3.0, 6.0, 9.0])
    low, high = np.minimum.outer(levels, levels), np.maximum.outer(levels, levels)
    of_core = np.linalg.inv(1000 * (low**2 * (3 * high - low) / 6e7 + low / 1e6))
    drifts = np.eye(3) - np.eye(3, k=-1)
    shape = np.linalg.solve(of_core + 2 * K * drifts.T @ drifts, [0, 0, 1])
    trace = trace_pushover(parse_model(model))
    state, base = trace.at(10.0)["Y"], trace.cores(10.0)[0]
    forces = of_core @ shape * 10 / shape[-1]
    assert (*state.floor_d_mm, state.V_kN) == pytest.approx(np.append(shape, 1) * 10 / shape[-1], rel=1e-3)
    assert (base.V_kN, base.M_kNm) == (
        pytest.approx((forces.sum(), 0), rel=1e-3),
        pytest.approx((forces @ levels, 0), rel=1e-3),
    )


def test_a_core_resists_twist():
    core = {"x_mm": 0, "y_mm": 0, "storeys": 1, "EI_x_kNm2": 0, "EI_y_kNm2": 0, "GJ_kNm2": 1.08e6}
    trace = trace_pushover(parse_model(sliding_box(centre=(0.0, 1000.0), cores=[core])))
    V = trace.at(10.0)["Y"].V_kN
    # GJ / h equals the walls' 4 K 3000^2, so the core takes half the torque.
    assert trace.cores(10.0)[0].T_kNm == pytest.approx(V * 1.0 / 2, rel=1e-3)


@pytest.mark.parametrize("name", ["W06", "W11"])
def test_a_symmetric_box_is_two_plane_walls(name):
    one = golden(name, pattern="mode")
    model = box(one["storeys"], pattern="mode", push_angle_deg=90)
    for floor, row in zip(model["floors"], one["storeys"], strict=True):
        floor["mass_t"] = 2 * row["mass_t"]
    for side in model["walls"]:
        side |= {key: one[key] for key in ("floor", "contact")}
    plane, spatial = clt_xl.pushover(one), clt_xl.pushover(model)
    assert points(spatial) == pytest.approx(np.multiply(points(plane), [1, 2] * 3), rel=1e-3)
    assert (spatial.T_push_s, *spatial.mode) == pytest.approx((plane.T1_s, *plane.mode), rel=1e-4)


def turned(model, degrees, x_0=40_000.0, y_0=-7000.0):
    model, cos, sin = copy.deepcopy(model), math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    for place in (*model["floors"], *(one["plan"] for one in model["walls"])):
        x, y = place["x_mm"], place["y_mm"]
        place |= {"x_mm": x_0 + cos * x - sin * y, "y_mm": y_0 + sin * x + cos * y}
        if "angle_deg" in place:
            place["angle_deg"] += degrees
    return model | {"push_angle_deg": (model["push_angle_deg"] + degrees) % 360}


@pytest.mark.parametrize("name", ["B2", "B6"])
def test_the_axes_of_the_plan_do_not_matter(name):
    model = golden_building(name, p_delta=True)
    first, second = clt_xl.pushover(model), clt_xl.pushover(turned(model, 37))
    assert points(second) == pytest.approx(points(first), rel=1e-3)
    assert second.periods_s == pytest.approx(first.periods_s, rel=1e-6)
    cos, sin = math.cos(math.radians(37)), math.sin(math.radians(37))
    shaken = clt_xl.time_history(model, pair(0.2)[:600], DT)
    again = clt_xl.time_history(turned(model, 37), pair(0.2)[:600] @ [[cos, sin], [-sin, cos]], DT)
    assert (again.peak_roof_mm, again.peak_twist_rad) == pytest.approx(
        (shaken.peak_roof_mm, shaken.peak_twist_rad), rel=5e-3
    )


def test_the_negative_sense_is_half_a_turn():
    back, round_ = (golden_building("B2", **one) for one in ({"sense": -1}, {"push_angle_deg": 180}))
    assert points(clt_xl.pushover(back)) == pytest.approx(points(clt_xl.pushover(round_)))


@pytest.mark.parametrize("seed", range(12))
def test_the_walls_balance_the_floor_forces(seed):
    model = random_spatial(seed) | {"p_delta": False, "cores": []}
    trace = trace_pushover(parse_model(model))
    d = 0.5 * trace.result.limit_states["Y"].d_mm
    base = [state for state in trace.walls(d) if state.storey == 1]
    total = np.zeros(2)
    for one, state in zip(model["walls"], base, strict=True):
        angle = math.radians(one["plan"]["angle_deg"])
        weight = sum(
            row["line_load_kN_m"] * row["n_panels"] * row["panel_length_mm"] for row in one["storeys"]
        )
        assert state.N_kN == pytest.approx((weight / 1000,) * 2, abs=0.01 * trace.result.V_max_kN)
        total += state.V_kN * np.abs([math.cos(angle), math.sin(angle)])
    # The shears are sizes, so they cover the base shear.
    assert all(total >= 0.995 * trace.at(d)["Y"].V_kN * np.abs(trace.model.push))


def test_two_components_follow_the_modes_of_a_linear_building():
    """Modal superposition, each mode by Duhamel's integral for a record that is linear between samples."""
    from scipy.signal import lsim

    model, acc = sliding_box(2, centre=(700.0, -1200.0)), pair(0.5)
    for one in model["walls"]:
        one["connectors"] |= {"AB_shear": elastic(K), "AB_tension": elastic(1.0)}
    lines = np.array([[1, 0, 1800], [1, 0, -4200], [0, 1, -3700], [0, 1, 2300]]) / [1, 1, GYRATION]
    values, modes = np.linalg.eigh(np.kron([[2, -1], [-1, 1]], K * lines.T @ lines) / (MASS / 1000))
    times, loads = DT * np.arange(len(acc)), -1000 * acc @ np.tile(np.eye(2, 3), 2) @ modes
    systems = (([1], [1, 0.1 * math.sqrt(values[0]), value]) for value in values)
    exact = np.column_stack([lsim(one, load, times)[1] for one, load in zip(systems, loads.T, strict=True)])
    x, y, twist = (exact @ modes.T)[:, 3:].T
    result = clt_xl.time_history(model, acc, DT, max_step=0.001)
    found = result.histories.roof_mm, result.histories_y.roof_mm, result.twist_rad[:, -1] * GYRATION
    for ours, theirs in zip(found, (x, y, twist), strict=True):
        assert ours == pytest.approx(theirs, abs=0.01 * np.abs(theirs).max())
    peaks = [np.abs(one).max() for one in (x, y, twist / GYRATION, np.hypot(x, y))]
    keys = "peak_roof_x_mm", "peak_roof_y_mm", "peak_twist_rad", "peak_roof_mm"
    assert [json.loads(json.dumps(result.as_dict()))[key] for key in keys] == pytest.approx(peaks, rel=0.01)


def test_a_time_history_takes_all_that_a_pushover_takes():
    model = golden_building("B5", bracket_interaction=True, unloading="elastic", p_delta=True)
    for one in map(with_hummels_springs, model["walls"]):
        one["connectors"] |= {"HD_shear": one["connectors"]["SC"], "WS": one["connectors"]["AB_shear"]}
    result = clt_xl.time_history(model, pair(0.6), DT, rayleigh=True)
    assert result.T1_s == pytest.approx(periods(parse_model(model), cyclic=True).periods_s[0], rel=1e-6)
    assert result.peak_utilisation["Y"] > 1
    assert abs(result.energy_kNmm.error) < 1e-4


def test_one_column_shakes_along_x_and_a_plane_model_takes_no_more():
    acc = record(0.3)[:400]
    one, two = (clt_xl.time_history(golden_building("B1"), a, DT) for a in (acc, np.c_[acc, 0 * acc]))
    assert one.as_dict() == two.as_dict()
    assert "peak_twist_rad" not in clt_xl.time_history(golden("W01"), acc, DT).as_dict()
    with pytest.raises(CltError, match="Two columns need a spatial model"):
        clt_xl.time_history(golden("W01"), np.c_[acc, acc], DT)
    with pytest.raises(CltError, match="sample 3"):
        clt_xl.time_history(golden_building("B1"), [[0, 0], [1, 1], [1, np.nan]], DT)


@pytest.mark.parametrize("kept", [("south", "north"), ("south", "west")])
def test_walls_that_cannot_hold_a_floor_are_a_mechanism(kept):
    model = sliding_box()
    model["walls"] = [one for one in model["walls"] if one["name"] in kept]
    with pytest.raises(Mechanism, match=r"storey 1 is a mechanism.*in twist"):
        clt_xl.pushover(model)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda m: m.pop("floors"), r"walls\[0\].plan places the wall in a spatial model"),
        (lambda m: m["walls"][2].pop("plan"), r"walls\[2\].plan is missing"),
        (lambda m: m["floors"].pop(), "floors must hold 2 entries, not 1"),
        (lambda m: m["floors"][1].update(gyration_mm=4.4), r"floors\[1\].gyration_mm must be from 100"),
        (lambda m: m.update(cores=[{"x_mm": 0, "y_mm": 0}]), r"cores\[0\].EI_x_kNm2 is missing"),
        (lambda m: m.update(corners=[{"walls": ["W1", "W3"], "screws": 5, "law": "SC"}]), "floors that bend"),
        (lambda m: m["walls"][0]["storeys"][1].update(shift_mm=5), r"storeys\[1\] has .* only if"),
        (lambda m: m.update(unloading="elastc"), "unloading must be one of backbone, elastic"),
    ],
)
def test_faulty_keys_are_named(spoil, message):
    model = golden_building("B2")
    spoil(model)
    with pytest.raises(CltError, match=message):
        parse_model(model)


def test_a_thousand_buildings_reach_nc_or_a_stated_mechanism():
    mechanisms = 0
    for seed in range(1000):
        try:
            result = clt_xl.pushover(random_spatial(seed))
            assert_sound(result)
            assert all(math.isfinite(result.limit_states[state].twist_rad) for state in STATES)
        except Mechanism:
            mechanisms += 1
    assert mechanisms < 10


def test_masses_in_kilograms_bring_a_warning():
    assert not clt_xl.pushover(sliding_box()).warnings
    assert "masses are in t" in clt_xl.pushover(sliding_box(mass=1000 * MASS)).warnings[0]
