"""The check of a building's target displacement, worked by hand. Units kN, mm, t, s.

Two rigid walls slide, each on one bracket that is elastic up to 24 kN at 12 mm and then level up to 36 mm.
So the building has 4 kN/mm and 48 kN, SD is at 24 mm, and the floor of 360 kN has a period of 0.602 s.
There is no accidental eccentricity here: test_spatial_target.py has the twist.
"""

import math
from types import SimpleNamespace

import pytest

from clt_xl.assessment.building_pushover import push_building, push_direction
from clt_xl.assessment.target_check import NOT_RUN, target_checks, target_steps
from clt_xl.building.checks import assess
from clt_xl.workbooks.building.audit import own_checklist
from tests.building.box import box, with_connector
from tests.buildings import Inputs, storey, wall

MASS = 360 / 9.81
T = 2 * math.pi * math.sqrt(MASS / 4000)
CLOSE = 5e-3
"""The contacts give a little, and the curve is sampled."""


def sliding(ag, friction=0, d_u=36, **settings):
    model = {"Model_panels": "rigid", "Model_friction_base": friction, "Model_k_contact": 10000}
    curve = dict(F_Rk=24, F_y=24, F_max=24, F_u=24, d_y=12, d_max=20, d_u=d_u)
    inputs = box(model | {"Code_k_mod": 1, "Site_ag": ag, "Analysis_eccentricity": 0} | settings)
    return with_connector(inputs, "BMF90", "shear", **curve).building()


def pushed(building, axis="X"):
    return push_direction(building, assess(building).analysis, axis, "mass")


def elastic(ag, T_C=0.5, S=1.2):
    """The displacement of the elastic spectrum."""
    return 1000 * ag * S * 2.5 * min(T_C / T, 1) * (T / (2 * math.pi)) ** 2


@pytest.mark.parametrize("friction", [0, 0.35])
def test_friction_earns_nothing(friction):
    """Past T_C the target is the elastic displacement: EN 1998-1:2004, Eq. B.12."""
    building = sliding(1.1, friction)
    run = pushed(building)
    (check,) = target_checks([run])
    assert (check.demand, check.capacity) == pytest.approx((elastic(1.1), 24), rel=CLOSE)
    assert (check.utilisation, check.passed) == (pytest.approx(elastic(1.1) / 24, rel=CLOSE), False)
    assert (run.target.limited_by, run.target.friction, check.where) == ("SD", False, "south, mass pattern")
    assert run.target.ag == pytest.approx(24 / elastic(1), rel=CLOSE)
    assert run.result.V_max_kN == pytest.approx(48 + friction * 160, rel=CLOSE)
    assert (run.m_star, run.q.V_d) == pytest.approx((MASS, MASS * 1.1 * 1.2 * 2.5 / 2))
    assert target_steps(building, run)[-1].value == check.utilisation


def test_a_short_period_asks_for_more():
    """Eq. B.10, on ground D."""
    building, R = sliding(0.55, Site_ground="D"), 0.55 * 1.35 * 2.5 * MASS / 48
    run = pushed(building)
    steps = {step.symbol: step.value for step in target_steps(building, run)}
    mu = 1 + (R - 1) * 0.8 / T
    assert [steps[name] for name in ("R", "mu", "d_t", "U")] == pytest.approx(
        [R, mu, 12 * mu, mu / 2], rel=CLOSE
    )
    assert run.target.caution == ""
    words = "\n".join(map(str, target_steps(building, run)))
    assert "T_star, 5 % damping" in words and "d_e = mu * d_0" in words


def test_without_a_performance_point_the_earthquake_is_set_against_the_one_that_is_borne():
    building = sliding(3)
    run, mild = pushed(building), pushed(sliding(0.5))
    (check,) = target_checks([mild, run])
    assert (check.where, check.utilisation) == (
        "no performance point",
        pytest.approx(elastic(3) / 24, rel=CLOSE),
    )
    assert target_steps(building, run)[-1].value == check.utilisation


@pytest.mark.parametrize(("ag", "warned"), [(0.77, False), (0.85, True), (0.93, False)])
def test_another_method_that_passes_where_n2_fails_has_a_caution(ag, warned):
    """SD is at 18 mm. With 15 % damping at the secant period, d = sqrt(1 / 2) d_el sqrt(d / 12)."""
    target = pushed(sliding(ag, d_u=24, Target_method="CSM15")).target
    assert target.utilisation == pytest.approx(elastic(ag) ** 2 / 24 / 18, rel=CLOSE)
    words = f"N2, the method of EN 1998-1:2004, gives a utilisation of {elastic(ag) / 18:.2f}."
    assert target.caution == f"CSM15 passes, but {words}" * warned


def test_two_storeys_that_pass_only_on_friction_fail():
    """Their walls have no hold-downs. The target is 0.78 of its limit with friction, and 1.12 without."""
    places = {"X1": ("X", 6, 0), "X2": ("X", 6, 8), "Y1": ("Y", 0, 4), "Y2": ("Y", 12, 4)}
    walls = [
        wall(name, n, *place, length=8, line_load=8.5, hold_downs=0, brackets=brackets)
        for name, place in places.items()
        for n, brackets in ((1, 6), (2, 4))
    ]
    storeys = [storey(n, size_y=8, y=4, area=96, wall_weight=0.6) for n in (1, 2)]
    building = Inputs(
        {"Site_ag": 2.2, "Analysis_eccentricity": 0, "Model_interaction": "no"}, storeys, walls
    ).building()
    runs = push_building(building, assess(building).analysis, lambda *_: None)
    assert [check.utilisation for check in target_checks(runs)] == pytest.approx([1.12, 1.12], abs=0.01)


def test_before_the_pushover_the_target_is_named_as_not_checked():
    building = sliding(0.2)
    project = SimpleNamespace(assessment=assess(building), building=building)
    assert NOT_RUN in own_checklist(project, []).omitted
    assert NOT_RUN not in own_checklist(project, [pushed(building)]).omitted


def test_a_peak_before_sd_is_the_limit():
    """With P-delta, the level curve falls from yield on."""
    target = pushed(sliding(0.4, Model_p_delta="yes")).target
    assert (target.limited_by, target.d_limit) == ("peak", pytest.approx(12, rel=CLOSE))
