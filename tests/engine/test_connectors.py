"""Elastic unloading, the interaction in brackets, and the trace of a pushover, against closed forms."""

import math

import pytest

import clt_xl
from clt_xl.engine.model import parse_model
from clt_xl.engine.trace import trace_pushover
from tests.engine.walls import golden, lines, random_building, storey, wall

PLASTIC = lines([2.0, 40.0], [20.0, 20.0])


def sliding(law):
    """A storey too long to rock, on one bracket with this law."""
    row = storey(1e5, hold_downs=0, brackets=1, friction=0.0)
    row["angle_brackets"][0]["shear_law"] = law
    return row


def two_storeys(**changes):
    """Under a roof force both carry V. The lower peaks at 60 kN, when the upper has hardened to 22 mm."""
    laws = {"soft": lines([6.0, 26.0], [60.0, 30.0], Y=5.0), "hard": lines([2.0, 42.0], [40.0, 80.0])}
    return wall([sliding("soft"), sliding("hard")], laws, 1e5, panels="rigid", pattern=[0, 1], **changes)


def test_a_storey_unloads_at_its_first_stiffness():
    """As V falls by 30 kN the lower storey slips 20 mm more, and the upper gives back 30 / 20 mm."""
    result = clt_xl.pushover(two_storeys(unloading="elastic"))
    end = result.limit_states["NC"]
    assert (end.d_mm, end.V_kN, end.utilisation) == pytest.approx((26 + 22 - 1.5, 30, 1), rel=2e-3)
    assert not any("snap" in warning for warning in result.warnings)


def test_along_its_backbone_the_same_wall_snaps_back():
    """The upper storey would give back 1 mm for each kN, and the lower gains only 2 / 3."""
    result = clt_xl.pushover(two_storeys())
    assert result.limit_states["NC"].d_mm == pytest.approx(6 + 22, rel=2e-3)
    assert any("snaps back" in warning for warning in result.warnings)


@pytest.mark.parametrize("name", ["W01", "W06", "W10"])
def test_unloading_changes_little_while_all_is_loaded(name):
    first, second = (clt_xl.pushover(golden(name, unloading=way)) for way in ("backbone", "elastic"))
    assert second.limit_states["SD"][:2] == pytest.approx(first.limit_states["SD"][:2], rel=2e-3)


def rocking(**changes):
    """A rigid panel of 3 by 3 m without weight, on one bracket at its heel: T = V, by moments on the toe."""
    row = storey(hold_downs=0, friction=0.0, line_load_kN_m=0.001, contacts_x_mm=[[0.0, 3000.0]])
    row["angle_brackets"] = [{"x_mm": 0.0, "count": 2}]
    laws = {"AB_tension": PLASTIC, "AB_shear": lines([2.0, 40.0], [30.0, 30.0])}
    return wall([row], laws, 1e4, panels="rigid", **changes)


def test_a_bracket_shares_its_strength_on_an_ellipse():
    assert clt_xl.pushover(rocking()).V_max_kN == pytest.approx(2 * 20, rel=2e-3)
    shared = trace_pushover(parse_model(rocking(bracket_interaction=True)))
    one = 1 / math.hypot(1 / 20, 1 / 30)
    assert shared.result.V_max_kN == pytest.approx(2 * one, rel=2e-3)
    forces = shared.walls(shared.result.curve_d_mm[-1])[0].forces_kN
    assert forces == pytest.approx({"AB": one, "AB_shear": one}, rel=5e-3)


def test_a_hold_down_keeps_its_strength():
    model = rocking(bracket_interaction=True)
    model["storeys"][0] |= {
        "hold_downs": [{"x_mm": 0.0, "count": 2, "law": "AB_tension", "shear_law": "AB_shear"}],
        "angle_brackets": [],
    }
    assert clt_xl.pushover(model).V_max_kN == pytest.approx(2 * 20, rel=2e-3)


def test_the_trace_has_the_forces_of_statics_and_the_order_of_yielding():
    trace = trace_pushover(parse_model(two_storeys(unloading="elastic")))
    # The upper storey yields at 40 kN, the lower at 5 mm and 50 kN.
    found = [(one.connector.storey, one.d_mm, one.V_kN) for one in trace.yields()]
    assert found == [pytest.approx(one, rel=3e-3) for one in ((2, 4 + 2, 40), (1, 5 + 12, 50))]
    lower, upper = trace.walls(40.0)
    assert (lower.V_kN, lower.M_kNm, upper.M_kNm) == pytest.approx((60, 60 * 6, 60 * 3), rel=3e-3)
    assert (*lower.N_kN, *upper.N_kN) == pytest.approx((2000, 2000, 1000, 1000), rel=1e-3)
    assert lower.forces_kN["AB_shear"] == pytest.approx(60, rel=3e-3)
    assert 3000 * (lower.drift + upper.drift) == pytest.approx(40)
    assert trace.floors(40.0)[-1] == pytest.approx((40, 0, 0))
    assert trace.utilisations(40.0, "NC")[0] == pytest.approx(3000 * lower.drift / 26, rel=1e-3)


@pytest.mark.parametrize("seed", range(30))
def test_the_steps_do_not_matter_with_both(seed):
    model = parse_model(random_building(seed) | {"unloading": "elastic", "bracket_interaction": True})
    coarse, fine = (trace_pushover(model, fineness).result for fineness in (1, 6))
    assert coarse.V_max_kN == pytest.approx(fine.V_max_kN, rel=0.005)
    assert coarse.limit_states["SD"].d_mm == pytest.approx(fine.limit_states["SD"].d_mm, rel=0.01)
