"""The pushover of a building whose floors twist, worked by hand. Units kN, mm, t, s; the plan in m.

Rigid walls slide, each on brackets that are elastic up to 24 kN at 12 mm and then level, with SD at 24 mm. In
the box, four walls of 2 kN/mm stand round a floor of 12 by 10 m, which they hold against twist by 244.
"""

import math
from dataclasses import replace

import numpy as np
import pytest
import scipy.linalg

import clt_xl
from clt_xl.assessment.building_plan import displaced_plan, yield_order
from clt_xl.assessment.building_pushover import push_direction
from clt_xl.assessment.building_torsion import amplifications
from clt_xl.assessment.force_check import (
    FOUNDATION,
    PROTECTED,
    core_envelope,
    force_cautions,
    force_checks,
    held,
)
from clt_xl.assessment.target_check import governing, rigid_floor_cautions
from clt_xl.building.spatial_model import Push, building_model
from clt_xl.codes.check import Check
from tests.building.box import box, said, three_sided, with_connector, with_walls
from tests.buildings import random_inputs, wall

MASS, K_TWIST = 360 / 9.81, 2 * 2 * 5**2 + 2 * 2 * 6**2
CLOSE = 5e-3
"""The contacts give a little, and the curve is sampled."""


def sliding(ag, walls=None, **settings):
    model = {"Model_panels": "rigid", "Model_friction_base": 0, "Model_k_contact": 10000, "Code_k_mod": 1}
    inputs = box(model | {"Site_ag": ag} | settings)
    inputs.walls = walls or inputs.walls
    curve = dict(F_Rk=24, F_y=24, F_max=24, F_u=24, d_y=12, d_max=20, d_u=36)
    return with_connector(inputs, "BMF90", "shear", **curve)


def pushed(building, axis="X"):
    return push_direction(building, clt_xl.assess(building).analysis, axis, "mass")


def elastic(ag, flexibility):
    """The displacement of the elastic spectrum on ground B, for so many mm to the kN."""
    T = 2 * math.pi * math.sqrt(MASS * flexibility / 1000)
    return ag * 1.2 * 2.5 * min(0.5 / T, 1) * MASS * flexibility


def test_accidental_torsion_loads_the_nearer_wall():
    """The mass is 0.5 m off. The floor turns by 0.5 / 244 for each kN, and the walls stand 5 m out."""
    run = pushed(sliding(0.3).building())
    d_t, turn = elastic(0.3, flexibility := 1 / 4 + 0.5**2 / K_TWIST), 0.5 / K_TWIST
    assert [(case.push.sense, case.push.side) for case in run.cases] == [(1, 1), (1, -1), (-1, 1), (-1, -1)]
    for (_, _, _, side, _), target in run.cases:
        V = d_t / flexibility
        assert (target.performance.d_t, 1000 * target.twist) == pytest.approx((d_t, V * turn), rel=CLOSE)
        name = "north" if side > 0 else "south"
        assert target.furthest == (name, pytest.approx(V * (1 / 4 + 5 * turn), rel=CLOSE))
        first, second = yield_order(target)[:2]
        assert (first.connector, first.V) == (
            f"bracket, wall {name}, storey 1",
            pytest.approx(12 / (1 / 4 + 5 * turn), rel=CLOSE),
        )
        assert pytest.approx(48, rel=CLOSE) == second.V


def test_the_limit_is_that_of_the_worst_wall():
    """Once both walls in X have yielded, those in Y hold 48 x 0.5 kNm by 144, so the floor has turned by 1/6.

    The nearer wall is 4.5 m from the mass. The modal analysis has it move 1 + 5 x 0.5 x 4 / 244 times as far.
    """
    target = pushed(sliding(0.3).building()).target
    assert target.result.limit_states["SD"].d_mm == pytest.approx(24 - 4.5 / 6, rel=1e-3)
    assert (target.d_limit, target.limited_by) == (
        pytest.approx(24 / (1 + 10 / K_TWIST), rel=1e-3),
        "torsion",
    )


@pytest.mark.parametrize("settings", [{"Model_kind": "plane"}, {"Analysis_eccentricity": 0}])
def test_without_twist_every_wall_moves_as_the_centre(settings):
    run = pushed(sliding(0.3, **settings).building())
    assert [case.push.side for case in run.cases] == [0, 0]
    found = run.target.performance.d_t, run.target.d_limit
    assert (found, run.target.limited_by) == (pytest.approx((elastic(0.3, 1 / 4), 24), rel=CLOSE), "SD")


def test_an_open_side_by_statics():
    """The west wall takes the shear at 6.6 m from the mass, and the two in X its couple, 10 m apart."""
    inputs = sliding(0.1)
    inputs.walls = [one for one in inputs.walls if one["name"] != "east"]
    target = pushed(inputs.building(), "Y").target
    assert target.run.push.side == 1
    assert target.performance.d_t == pytest.approx(elastic(0.1, 1 / 2 + 6.6**2 / 100), rel=CLOSE)
    plan = displaced_plan(target)
    V, (outline, *_) = target.performance.V_t, plan.strokes
    moves = 1000 * (np.array(outline.moved) - outline.rest) / plan.magnified
    turn = 6.6 * V / 100
    expected = [(-turn * (y - 5), V / 2 + turn * x) for x, y in outline.rest]
    assert moves == pytest.approx(np.array(expected), rel=CLOSE)
    # The open side drifts most, though no wall stands there.
    assert target.run.drifts(target.reach) == pytest.approx([(V / 2 + 12 * turn) / 3000], rel=CLOSE)


def test_a_three_sided_plan_moves_nearly_twice_as_far_as_its_plane_model():
    """About 66 mm is the figure reported for this plan, where the plane model has 36."""
    plane, spatial = (
        governing(clt_xl.push_building(three_sided(**settings).building()), "Y").target
        for settings in ({"Model_kind": "plane"}, {})
    )
    assert (plane.performance.d_t, spatial.performance.d_t) == pytest.approx((36, 66), rel=0.1)
    assert plane.utilisation < 1 < spatial.utilisation


def test_one_direction_alone_is_said_to_leave_out_torsion():
    alone = three_sided(Analysis_directions="Y", Analysis_torsion=1.6)
    assert any("plane model, without torsion" in words for words in said(alone))


def test_the_stiff_side_of_a_plan_that_twists_easily():
    """Walls of 4 and 2 kN/mm stand 2 m either side of the mass, so a push spares the first."""
    places = {"stiff": ("X", 6, 3, 2), "soft": ("X", 6, 7, 1), "core": ("Y", 6, 5, 3)}
    walls = [wall(name, 1, *at, line_load=25, length=3.5, brackets=n) for name, (*at, n) in places.items()]
    settings = {"Analysis_eccentricity": 0, "Model_E": 30000, "Model_G": 3000}
    building = with_walls(sliding(0.05, walls, **settings), thickness=600).building()
    squares, shapes = scipy.linalg.eigh(1000 * np.array([[6, 4], [4, 24]]), MASS * np.diag([1, 244 / 12]))
    T = 2 * np.pi / np.sqrt(squares)
    modal = (
        MASS * shapes[0] * np.minimum(0.5 / T, 1) / squares * (np.array([[1, 0], [1, 2], [1, -2]]) @ shapes)
    )
    r = T[1] / T[0]
    rho = 0.02 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 0.01 * r * (1 + r) ** 2)
    centre, stiff, soft = np.sqrt((modal**2).sum(axis=1) + 2 * rho * modal.prod(axis=1))
    factors = amplifications(building, clt_xl.assess(building).analysis, "X")
    assert factors == pytest.approx([stiff / centre, max(soft / centre, 1), 0], rel=0.01)
    run = pushed(building)
    d_t = run.target.performance.d_t
    assert run.target.run.shifts(d_t)[0] == pytest.approx(2 / 3 * d_t, rel=CLOSE)
    assert run.forces[building.walls[0]].shear == pytest.approx(4 * factors[0] * d_t, rel=0.01)


def test_a_brittle_wall_on_the_stiff_side_is_not_spared():
    """It reaches SD at 14 mm. The push moves it less than the centre, and earns nothing by that."""
    inputs = sliding(0.1, Analysis_eccentricity=0)
    brittle = dict(name="Short", d_y=12, d_max=14, d_u=16)
    inputs.connectors += [
        one | (brittle if one["action"] == "shear" else {"name": "Short"})
        for one in inputs.connectors
        if one["name"] == "BMF90"
    ]
    inputs.walls[0] |= {"bracket": "Short", "brackets": 2}
    target = pushed(inputs.building()).target
    assert target.result.limit_states["SD"].d_mm > 15
    assert target.limit == (pytest.approx(14, rel=CLOSE), "torsion", "south")


@pytest.mark.parametrize("seed", range(3))
def test_under_rigid_floors_the_other_sense_is_the_mirror_image(seed):
    """Which is why only one is run."""
    building = random_inputs(seed, Model_lever="compression zone").building()
    one, other = (
        clt_xl.pushover(building_model(building, Push("Y", "linear", sense, 1))) for sense in (1, -1)
    )
    assert other.V_max_kN == pytest.approx(one.V_max_kN, rel=1e-3)
    here, there = one.limit_states["SD"], other.limit_states["SD"]
    assert (there.d_mm, -there.twist_rad) == pytest.approx((here.d_mm, here.twist_rad), rel=2e-3)


def test_a_turned_plan_has_the_same_target():
    """With walls alike in both directions, the box is as stiff whichever way it is pushed."""
    building = sliding(0.3, Analysis_eccentricity=0).building()
    cos, sin = math.cos(math.radians(30)), math.sin(math.radians(30))
    walls = [
        replace(
            w, x=6 + cos * (w.x - 6) - sin * (w.y - 5), y=5 + sin * (w.x - 6) + cos * (w.y - 5), angle=angle
        )
        for w, angle in zip(building.walls, (30, 30, 120, 120), strict=True)
    ]
    floor = replace(building.storeys[0], size_x=16, size_y=16)
    target = pushed(replace(building, walls=tuple(walls), storeys=(floor,))).target
    assert target.performance.d_t == pytest.approx(elastic(0.3, 1 / 4), rel=CLOSE)


@pytest.mark.parametrize(
    "settings", [{"Analysis_eccentricity": 0}, {"Analysis_directions": "X", "Analysis_torsion": 1.6}]
)
def test_a_core_takes_its_share(settings):
    """3 EI / h^3 is 2 kN/mm, as much as one wall. A model of one direction takes it too."""
    inputs = sliding(0.3, **settings)
    core = dict(name="Lift", x=6, y=5, size_x=2, size_y=2, top=1, EI_x=18, EI_y=18, weight=0)
    inputs.more = {"Cores": [core]}
    run, d_t = pushed(inputs.building()), elastic(0.3, 1 / 6)
    assert run.target.performance.d_t == pytest.approx(d_t, rel=CLOSE)
    assert core_envelope([run]) == {("Lift", 1): pytest.approx((2 * d_t, 3 * 2 * d_t), rel=CLOSE)}


def forces(inputs):
    building = inputs.building()
    assessment, runs = clt_xl.assess(building), clt_xl.push_building(building)
    return assessment, runs, {check.key: check for check in force_checks(assessment, runs)[0]}


def test_protected_parts_under_an_elastic_target():
    """The walls in Y, 6 m out with the mass 0.6 m off, move 1 + 6 x 0.6 x 4 / 244 times as far as it does."""
    assessment, runs, checks = forces(with_walls(sliding(0.3), protected_strength=25))
    V = 2 * (1 + 14.4 / K_TWIST) * elastic(0.3, 1 / 4 + 0.6**2 / K_TWIST)
    found = checks[PROTECTED]
    assert (found.demand, found.capacity, found.where) == (pytest.approx(V, rel=CLOSE), 25, "west, storey 1")
    assert [one.steps()[-1].value for one in held(assessment, runs)] == [
        c.utilisation for c in checks.values()
    ]
    (caution,) = force_cautions(assessment.building, [found])
    assert f"Confirm the utilisation of {V / 25:.2f}" in caution


def test_friction_overloads_what_capacity_design_passes():
    """A wall slides at 24 kN and 0.25 x 80 kN of friction, but is protected for 1.3 x 24 kN, as of 2018."""
    settings = {"Code_edition": "2018 proposal", "Code_class": "DCM", "Model_friction_base": 0.25}
    inputs = with_walls(sliding(3, **settings, Model_k_stick=100), protected_strength=40, hold_downs=8)
    assessment, runs, checks = forces(inputs)
    assert next(c.utilisation for c in assessment.checks if c.key == "protected") == pytest.approx(31.2 / 40)
    assert checks[PROTECTED].utilisation == pytest.approx(44 / 40, rel=CLOSE)
    (lacking,) = force_checks(assessment, runs)[1]
    assert str(lacking) == "Foundation in the pushover (design it for 1.42 times V_p and F_a)"
    for factor in (1.2, 1.5):
        inputs.settings["Model_foundation"] = factor
        assert forces(inputs)[2][FOUNDATION].utilisation == pytest.approx(44 / (factor * 31.2), rel=CLOSE)


def test_what_has_no_strength_is_not_checked_and_an_elastic_class_has_no_protected_parts():
    assessment, runs, checks = forces(sliding(0.3))
    assert (list(checks), str(*force_checks(assessment, runs)[1])) == (
        [FOUNDATION],
        "Protected parts in the pushover (none has a known strength)",
    )
    assert forces(sliding(0.3, Code_class="DC1", Code_q=1.5))[2] == {}


@pytest.mark.parametrize(("utilisation", "cautions"), [(0.6, 0), (0.8, 1), (1.2, 0)])
def test_a_target_that_passes_narrowly_on_rigid_floors_has_a_caution(utilisation, cautions):
    check = Check("Target displacement in X", "north", utilisation)
    assert len(rigid_floor_cautions(box().building(), [check])) == cautions
