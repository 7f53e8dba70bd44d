"""Floors that bend: the plate against beams, and the building against statics and against rigid floors."""

import math

import numpy as np
import pytest

import clt_xl
from clt_xl.engine.modal import periods
from clt_xl.engine.model import parse_model
from clt_xl.engine.plate import condensed, grid_of
from clt_xl.engine.slab import parse_slab
from clt_xl.engine.trace import trace_pushover
from clt_xl.errors import CltError
from tests.engine.buildings import STIFF, box, pair, random_spatial, regular
from tests.engine.dynamics.shaking import DT
from tests.engine.test_random_buildings import assert_sound
from tests.engine.walls import lines, storey

LAYUP = {"layup": "30-20-30-20-30", "span": "x"}
MODULI = {"thickness_mm": 138, "Ex_MPa": 1540, "Ey_MPa": 9460, "Gxy_MPa": 70, "Gxz_MPa": 70, "Gyz_MPa": 150}
LIMP = {"thickness_mm": 20, "Ex_MPa": 50, "Ey_MPa": 50, "Gxy_MPa": 5, "Gxz_MPa": 5, "Gyz_MPa": 5}
SQUARE = [[0, 0], [4000, 0], [4000, 4000], [0, 4000]]


def test_a_layup_gives_the_moduli_worked_by_hand():
    """I of the outer and middle layers is 3 x 30^3 / 12 + 2 x 30 x 50^2, and of all 130^3 / 12."""
    slab = parse_slab({"outline_mm": SQUARE, **LAYUP})
    share = (3 * 30**3 / 12 + 2 * 30 * 50**2) / (130**3 / 12)
    assert pytest.approx([11 * share + 0.37 * (1 - share), 11 * (1 - share) + 0.37 * share]) == slab.E
    GA = 100**2 / (60 / 650 + 40 / 50), 100**2 / (60 / 50 + 40 / 650)
    assert slab.G[1:] == pytest.approx([one / (5 / 6 * 130) / 1000 for one in GA])
    across = parse_slab({"outline_mm": SQUARE, **LAYUP, "span": "Y"})
    assert (across.E, across.G[1:]) == (slab.E[::-1], slab.G[:0:-1])


@pytest.mark.parametrize(("axis", "E", "G"), [(0, 1.54, 0.07), (1, 9.46, 0.15)])
def test_a_slab_between_two_supports_sags_as_a_timoshenko_beam(axis, E, G):
    edges = [[at, 0, at, 4000] if axis == 0 else [0, at, 4000, at] for at in (0, 4000)]
    slab = parse_slab({"outline_mm": SQUARE, **MODULI, "load_kN_m2": 3, "supports_mm": edges, "mesh_mm": 125})
    [[(middle, _)]] = grid_of(slab, ()).shares([(2000.0, 2000.0)])
    stiffness, load = condensed(slab, (), (middle,))
    sag = 5 * 3e-6 * 4000**4 / (384 * E * 138**3 / 12) + 3e-6 * 4000**2 / (8 * 5 / 6 * G * 138)
    assert load[0] / stiffness[0, 0] == pytest.approx(-sag, rel=3e-3)


def test_a_thin_plate_on_three_corners_twists_as_kirchhoff_has_it():
    """A force at the free corner gives w = P a b / (4 G t^3 / 12), where the edges do not shear."""
    moduli = MODULI | {"thickness_mm": 20, "Gxz_MPa": 1e6, "Gyz_MPa": 1e6}
    slab = parse_slab({"outline_mm": SQUARE, **moduli, "supports_mm": [2 * corner for corner in SQUARE[:3]]})
    [[(corner, _)]] = grid_of(slab, ()).shares([(0.0, 4000.0)])
    assert 1 / condensed(slab, (), (corner,))[0][0, 0] == pytest.approx(
        4000**2 / (0.07 * 20**3 / 3), rel=1e-3
    )


@pytest.mark.parametrize("mesh", [300, 1100])
def test_the_walls_carry_the_whole_load_of_any_outline(mesh):
    outline = [[-3000, -3000], [3000, -3000], [3000, 2000], [2000, 3000], [-3000, 3000]]
    slab = LAYUP | {"outline_mm": outline, "load_kN_m2": 4, "mesh_mm": mesh}
    model = box([storey()] * 2, slab=slab)
    model["walls"][3]["plan"] = {"x_mm": 1700, "y_mm": 300, "angle_deg": 70}
    base = [one for one in trace_pushover(parse_model(model)).walls(1e-3) if one.storey == 1]
    assert sum(one.N_kN[0] for one in base) == pytest.approx(2 * (4 * 35.5 + 4 * 30), rel=1e-3)


@pytest.mark.parametrize(
    "changes", [{}, {"bracket_interaction": True, "unloading": "elastic", "p_delta": True}]
)
def test_a_limp_slab_leaves_the_walls_as_under_rigid_floors(changes):
    """Two solvers on the same springs. The slab hangs on the top, by screws that share its load evenly."""
    row = storey(slab_screws=30, slab_screw_law="SC")
    rigid, bending = (
        box([row], centre=(0.0, 800.0), **changes),
        box([row], centre=(0.0, 800.0), slab=LIMP, **changes),
    )
    first, second = clt_xl.pushover(rigid), clt_xl.pushover(bending)
    assert second.periods_s == pytest.approx(first.periods_s, rel=1e-3)
    for state, same in zip(first.limit_states.values(), second.limit_states.values(), strict=True):
        assert (*same[:2], same.twist_rad) == pytest.approx((*state[:2], state.twist_rad), rel=3e-3)


def weightless(**changes):
    """Rigid panels of 3 by 3 m whose hold-downs give 20 kN, on strong brackets at the toe."""
    row = storey(friction=0.0, line_load_kN_m=0.001, contacts_x_mm=[[0.0, 3000.0]], **changes)
    return row | {"angle_brackets": [{"x_mm": 3000.0, "count": 100, "tension_law": "none"}]}


LAWS = {
    "HD": lines([2.0, 40.0], [20.0, 20.0]),
    "none": lines([1e3, 1e4], [1e-6, 1e-6]),
    "CJ": lines([1.0, 90.0], [1.0, 1.0]),
}


def test_a_joined_corner_adds_its_screws_to_the_hold_down():
    """Each wall along x lifts its heel against 20 kN and 8 screws of 1 kN, and V h = T b."""
    corners = [{"walls": [side, "west"], "screws": 8} for side in ("south", "north")]
    model = box(
        [weightless()], LAWS, size=3000.0, slab=LIMP | {"contact": {"k_normal_kN_mm": 1e-3}}, panels="rigid"
    )
    free, joined = clt_xl.pushover(model), trace_pushover(parse_model(model | {"corners": corners}))
    assert (free.V_max_kN, joined.result.V_max_kN) == pytest.approx((2 * 20, 2 * 28), rel=5e-3)
    assert {one.connector.type for one in joined.yields()} == {"CJ", "HD"}


def test_a_stiff_slab_lifts_the_cross_wall_through_its_screws():
    """A rigid slab tilts with the walls, and pulls up the two hold-downs of the wall across their heels."""
    row = weightless(slab_screws=1e3, slab_screw_law="SC", withdrawal_kN_mm=1.0)
    trace = trace_pushover(parse_model(box([row], LAWS, size=3000.0, slab=STIFF, panels="rigid")))
    assert trace.result.V_max_kN == pytest.approx(4 * 20, rel=5e-3)
    west = trace.walls(trace.result.curve_d_mm[-1])[2]
    assert west.forces_kN["WS_withdrawal"] == pytest.approx(2 * 20 / 1e3, rel=0.01)


def test_ties_lead_an_upper_hold_down_into_the_wall_below():
    """Under a roof force V = 2 T b / h of the upper storey. Without ties its slab would lift off."""
    lower = weightless(hold_downs=10, ties=[{"x_mm": x, "k_kN_mm": 50} for x in (0, 3000)])
    model = box([lower, weightless()], LAWS, slab=LIMP, panels="rigid", pattern=[0, 1])
    assert clt_xl.pushover(model).V_max_kN == pytest.approx(2 * 20, rel=5e-3)


def test_a_shift_moves_a_storey_along_its_wall():
    moved, shifted = box([storey()], slab=LAYUP), box([storey()], slab=LAYUP)
    moved["walls"][0]["plan"]["x_mm"], shifted["walls"][0]["storeys"][0]["shift_mm"] = 900, 900
    assert clt_xl.pushover(moved) == clt_xl.pushover(shifted) != clt_xl.pushover(box([storey()], slab=LAYUP))


def test_the_mesh_matters_little():
    coarse, fine = (clt_xl.pushover(regular(2, 9, LAYUP | {"mesh_mm": mesh})) for mesh in (500, 200))
    assert (coarse.T1_s, coarse.V_max_kN) == pytest.approx((fine.T1_s, fine.V_max_kN), rel=0.02)


def test_slabs_are_shaken_with_their_energy_in_balance():
    row = storey(3000.0, 2, slab_screws=20, slab_screw_law="SC", withdrawal_kN_mm=8)
    corners = [{"walls": ["south", "west"], "screws": [10, 0], "law": "SC"}]
    model = box([row] * 2, slab=LAYUP | {"load_kN_m2": 2}, corners=corners, bracket_interaction=True)
    result = clt_xl.time_history(model, pair(0.8)[:800], DT, rayleigh=True)
    assert result.T1_s == pytest.approx(periods(parse_model(model), cyclic=True).periods_s[0], rel=1e-6)
    assert result.peak_utilisation["Y"] > 1
    assert abs(result.energy_kNmm.error) < 1e-4


def with_slabs(seed):
    """A random building of up to three storeys, under slabs that cover it."""
    model = random_spatial(seed)
    reach = [
        (
            one["plan"]["x_mm"] + sign * half * math.cos(angle),
            one["plan"]["y_mm"] + sign * half * math.sin(angle),
        )
        for one in model["walls"]
        for half in [one["storeys"][0]["n_panels"] * one["storeys"][0]["panel_length_mm"] / 2]
        for angle in [math.radians(one["plan"]["angle_deg"])]
        for sign in (1, -1)
    ]
    (left, bottom), (right, top) = np.min(reach, axis=0).tolist(), np.max(reach, axis=0).tolist()
    outline = [[left, bottom], [right, bottom], [right, top], [left, top]]
    slab = LAYUP | {"outline_mm": outline, "mesh_mm": 1000}
    screwed = {"slab_screws": 60, "slab_screw_law": "AB_shear", "withdrawal_kN_mm": 8}
    walls = [
        one | {"floor": "free", "storeys": [row | screwed for row in one["storeys"][:3]]}
        for one in model["walls"]
    ]
    return model | {
        "walls": walls,
        "floors": [one | {"slab": slab} for one in model["floors"][:3]],
        "cores": [],
    }


@pytest.mark.parametrize("seed", range(20))
def test_random_buildings_with_slabs_give_a_sound_curve(seed):
    assert_sound(clt_xl.pushover(with_slabs(seed)))


@pytest.mark.parametrize(
    ("slab", "message"),
    [
        ({"layup": "30-20-30"}, r"floors\[0\].slab.span is missing"),
        (LAYUP | {"Ex_MPa": 9000}, "needs either layup and span, or thickness_mm"),
        (LAYUP | {"layup": "30-20"}, "layup cannot be used.*three layers"),
        (LAYUP | {"outline_mm": [[-3, -3], [3, -3], [3, 3], [-3, 3]]}, "lies outside its outline"),
        (LAYUP | {"outline_mm": [[-3e3, -3e3], [3e3, 3e3], [3e3, -3e3], [-3e3, 3e3]]}, "crosses itself"),
        (LAYUP | {"outline_mm": [[-3e6, -3e6], [3e6, -3e6], [0, 3e6]]}, "over 40,000 nodes"),
        (LAYUP | {"supports_mm": [[0, 0]]}, r"supports_mm\[0\] must hold 4 entries"),
    ],
)
def test_a_faulty_slab_is_named(slab, message):
    with pytest.raises(CltError, match=message):
        clt_xl.pushover(box([storey()], slab=slab))


def test_walls_that_do_not_meet_cannot_be_joined():
    model = box([storey()], slab=LAYUP, corners=[{"walls": ["south", "west"], "screws": 5, "law": "SC"}])
    with pytest.raises(CltError, match=r"south and west .* 2121 mm apart"):
        clt_xl.pushover(model)
