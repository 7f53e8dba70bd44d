"""Skew walls and concrete cores in the linear analysis, by statics and closed forms."""

import math
from dataclasses import replace

import numpy as np
import pytest

from clt_xl.building.analysis import analyse
from clt_xl.building.cautions import cautions
from clt_xl.building.checks import assess
from clt_xl.building.frame import Frame
from clt_xl.building.secant import Loading, secant_model
from clt_xl.errors import CltError, InputFaults
from clt_xl.hosts.verdict import check_book
from tests.buildings import Inputs, random_inputs, storey, table, the_block, value, wall

CORE = dict(name="Stair", x=6, y=5, size_x=3, size_y=3, EI_x=900, EI_y=400, GA_x=300, GJ=500, weight=0)
CENTRAL = {"Analysis_eccentricity": 0, "Analysis_combination": 0}


def turned(building, **angles):
    return replace(building, walls=tuple(replace(w, angle=angles.get(w.name)) for w in building.walls))


def box(storeys=1, cores=(), **settings):
    """Four equal weightless walls round the centre of mass, so every spring is linear."""
    places = [("S", "X", 6, 0), ("N", "X", 6, 10), ("W", "Y", 0, 5), ("E", "Y", 12, 5)]
    numbers = range(1, storeys + 1)
    walls = [wall(name, n, *place, line_load=0) for name, *place in places for n in numbers]
    return Inputs(
        CENTRAL | settings, [storey(n) for n in numbers], walls, more={"Cores": list(cores) or [{}]}
    )


def with_core(seed, **settings):
    inputs = random_inputs(seed, **settings)
    inputs.more = {"Cores": [CORE | {"x": 8.5, "y": 2}]}
    return turned(inputs.building(), W0=-20.0, W2=60.0)


@pytest.mark.parametrize("sharing", ["stiffness", "length"])
def test_three_walls_take_what_statics_gives_them(sharing):
    """A along x through (6, 0), B along y through (0, 5), C at 30 degrees through (9, 8); F at (6, 5)."""
    walls = [wall("A", 1, "X", 6, 0), wall("B", 1, "Y", 0, 5), wall("C", 1, "X", 9, 8)]
    settings = CENTRAL | {"Analysis_combination": 0.3, "Analysis_sharing": sharing}
    analysis = analyse(turned(Inputs(settings, [storey(1)], walls).building(), C=30.0))
    cos, sin = math.sqrt(3) / 2, 0.5
    statics = [[1, 0, cos], [0, 1, sin], [5, -6, 3 * sin - 3 * cos]]
    F = [one.F_b * one.amplification for one in analysis.responses.values()]
    for name, (x, y) in zip("abc", np.abs(np.linalg.inv(statics)[:, :2]) * F, strict=True):
        assert analysis.walls[name, 1].V_Ed == pytest.approx(max(x + 0.3 * y, y + 0.3 * x))


@pytest.mark.parametrize("seed", range(6))
def test_walls_and_core_balance_the_floor_forces_and_their_moment(seed):
    building = with_core(seed)
    frame = Frame(building, [secant_model(building, axis, 1.5, 0.3)[0] for axis in "XY"], turns=True)
    F = np.arange(1.0, len(building.storeys) + 1)
    forces = frame.elastic.wall_forces(frame.elastic.displace(0, F))
    *of_walls, in_x, in_y, torque = forces
    moment = torque + 8.5 * in_y - 2 * in_x
    for (one, *_), force in zip(frame.stacks, of_walls, strict=True):
        in_x, in_y = in_x + one.unit[0] * force, in_y + one.unit[1] * force
        moment = moment + force * (one.x * one.unit[1] - one.y * one.unit[0])
    assert np.array([in_x, in_y, moment]) == pytest.approx(
        np.array([F, 0 * F, -F * [s.y for s in building.storeys]]), abs=1e-6
    )


@pytest.mark.parametrize("seed", range(6))
def test_the_secant_springs_deflect_as_the_rocking_walls_and_the_core_do(seed):
    building = with_core(seed)
    pattern = np.full(len(building.storeys), 1 / len(building.storeys))
    loading = Loading(building, "Y", pattern)
    shifts, rotations = loading.at(900.0)
    springs = loading.springs(rotations)
    stacks = [*springs.stacks, *building.stacks("X")]
    every = replace(
        springs, stacks=stacks, stiffness=springs.walls.stiffness(springs.walls.flexibility(rotations))
    )
    in_x, in_y = np.split(Frame(building, [every], turns=False).elastic.displace(1, 900 * pattern), 2)
    assert np.concatenate([in_y, in_x]) == pytest.approx(shifts, rel=1e-5, abs=1e-9)


@pytest.mark.parametrize("method", [{}, {"Analysis_method": "modal"}, {"Analysis_torsion": 1.6}])
def test_a_core_takes_its_share_by_stiffness(method):
    analysis = analyse(box(cores=[CORE], **method).building())
    k, (core,), delta = analysis.walls["s", 1].k, analysis.cores, method.get("Analysis_torsion", 1)
    k_x, k_y = 1 / (3**3 / (3 * 900e3) + 3 / 300e3), 3 * 400e3 / 3**3
    V_x, V_y = (delta * analysis.responses[axis].shears[0] for axis in "XY")
    V_x, V_y, south = V_x * k_x / (k_x + 2 * k), V_y * k_y / (k_y + 2 * k), V_x * k / (k_x + 2 * k)
    assert (*core[2:6], analysis.walls["s", 1].V_Ed) == pytest.approx((V_x, V_y, 3 * V_x, 3 * V_y, south))
    assert core.T is None if delta > 1 else pytest.approx(0, abs=1e-9) == core.T


def test_the_torque_of_a_core_and_the_centre_of_stiffness():
    analysis = analyse(box(cores=[CORE], Analysis_eccentricity=0.05).building())
    k, k_t = analysis.walls["s", 1].k, 500e3 / 3
    torque = 0.05 * 12 * analysis.responses["Y"].F_b
    assert pytest.approx(torque * k_t / (k_t + 2 * k * (5**2 + 6**2))) == analysis.cores[0].T
    (plan,), k_y = analyse(box(cores=[CORE | {"x": 9}]).building()).plan, 3 * 400e3 / 3**3
    x_s = (12 * k + 9 * k_y) / (2 * k + k_y)
    torsion = k_t + k * (2 * 5**2 + x_s**2 + (12 - x_s) ** 2) + k_y * (9 - x_s) ** 2
    assert (plan.x_s, plan.y_s, plan.r_x) == pytest.approx((x_s, 5, math.sqrt(torsion / (2 * k + k_y))))


def test_a_force_through_the_centre_of_stiffness_of_skew_walls_does_not_turn_the_floor():
    building = turned(box().building(), S=30.0, E=70.0)
    (plan,) = analyse(building).plan
    centred = replace(building, storeys=(replace(building.storeys[0], x=plan.x_s, y=plan.y_s),))
    assert math.dist((plan.x_s, plan.y_s), (6, 5)) > 0.3
    for response in analyse(centred).responses.values():
        assert response.edge_drifts == pytest.approx(response.centre_drifts)


def test_a_skew_wall_counts_in_the_storey_ratio_by_its_component():
    found = assess(turned(box().building(), S=40.0))
    south, north, cos = found.walls[0].loaded, found.walls[1].loaded, math.cos(math.radians(40))
    sliding = (cos * south.fitted.V_Rd + north.fitted.V_Rd) / (cos * south.V_Ed + north.V_Ed)
    rocking = (cos * south.fitted.M_Rd + north.fitted.M_Rd) / (cos * south.M_Ed + north.M_Ed)
    assert found.omegas["X"] == pytest.approx([min(sliding, rocking)])


@pytest.mark.parametrize(("core_q", "q"), [(None, 1.5), (2, 2), (4, 2.3)])
def test_the_lower_q_applies_and_the_core_is_declared_unchecked(core_q, q):
    found = assess(box(cores=[CORE], Core_q=core_q, Code_q=2.3).building())
    assert found.analysis.q == q
    assert "Strength of the concrete cores" in dict(found.not_checked)
    assert any("concrete cores" in one for one in cautions(found.building, found.analysis)) == (q > 1.5)


def test_a_core_that_stops_short_is_irregular():
    assert analyse(box(3, [CORE]).building()).elevation_fault is None
    assert (
        analyse(box(3, [CORE | {"top": 2}]).building()).elevation_fault == "core Stair stops under storey 3"
    )


def test_what_cannot_be_analysed_is_refused_at_its_input():
    with pytest.raises(InputFaults, match=r"Analysis_sharing.*A core has no length"):
        box(cores=[CORE], Analysis_sharing="length").building()
    with pytest.raises(InputFaults, match=r"Analysis_directions.*Wall Skew is skew"):
        the_block(Analysis_directions="X", Analysis_torsion=1.6).building()
    with pytest.raises(CltError, match="check X and Y"):
        analyse(replace(turned(box().building(), S=30.0), directions=("X",)))


def test_a_workbook_with_a_core_is_pushed_and_lists_its_forces():
    inputs = Inputs(more={"Cores": [CORE | {"y": 3.75}]})
    verdict = check_book(book := inputs.book())
    assert verdict.status in (0, 1) and not verdict.errors
    for words in (verdict.headline[1], value(book, "Verdict")):
        assert "Strength of the concrete cores" in words
        assert "Target displacement (run" not in words
    assert "The cores stay elastic" in value(book, "Results_warnings")
    ground = next(row for row in table(book, "Pushed_forces") if row["Wall"] == CORE["name"])
    assert ground["Storey"] == 1 and ground["M"] > 2.75 * ground["V"] > 0
