"""Kinds of design that must not get a plain PASS. Units kN, m; the box is that of `box.py`.

The target displacement's kinds are in tests/assessment/test_building_target.py, and the embedment
of a screw in thick layers is in tests/connections/test_fasteners.py.
"""

import numpy as np
import pytest
import scipy.linalg

from clt_xl.building.checks import assess
from clt_xl.errors import InputFaults
from tests.building.box import (
    S_D,
    H,
    base_shear,
    box,
    checked,
    drift_utilisation,
    said,
    stiffness,
    three_sided,
    with_connector,
    with_walls,
)
from tests.buildings import Inputs, storey, wall


def without(inputs, name):
    inputs.walls = [each for each in inputs.walls if each["name"] != name]
    return inputs


@pytest.mark.parametrize(
    ("side", "axis", "width", "apart"),
    [("east", "Y", 12, 10), ("west", "Y", 12, 10), ("north", "X", 10, 12), ("south", "X", 10, 12)],
)
def test_drift_is_read_at_an_open_side(side, axis, width, apart):
    """The one wall takes the whole shear, and the two across it take the torque as a couple."""
    k, V = stiffness(6), base_shear(6)
    turn = V * (0.5 + 0.05) * width / (k * apart**2 / 2)
    inputs = with_walls(without(box(G_k=6), side), brackets=6, line_load=50)
    assert checked(inputs)[f"drift_{axis}"].utilisation == pytest.approx(
        drift_utilisation(V / k + turn * width), rel=1e-5
    )


def test_three_storeys_with_an_open_side_fail():
    """Their one wall in Y drifts by 0.37 of the limit, and the open edge by 2.32."""
    drift = checked(three_sided())["drift_Y"]
    assert drift.utilisation == pytest.approx(2.32, abs=0.005)


def test_an_open_side_by_the_modal_method():
    """Two modes in the floor's shift and turn, combined by the CQC of Der Kiureghian (1981)."""
    k, masses = stiffness(6), 360 / 9.81 * np.diag([1, 244 / 12])
    squares, shapes = scipy.linalg.eigh(k * np.array([[1, -6], [-6, 6**2 + 2 * 5**2]]), masses)
    periods = 2 * np.pi / np.sqrt(squares)
    assert periods[0] > 0.5 > periods[1] > 0.15
    ordinates = S_D * np.array([0.5 / periods[0], 1])
    one, two = (shapes[0] + 6 * shapes[1]) * masses[0, 0] * shapes[0] * ordinates / squares
    r = periods[1] / periods[0]
    rho = 0.02 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 0.01 * r * (1 + r) ** 2)
    modal = {"Analysis_method": "modal", "Analysis_T1_X": None, "Analysis_T1_Y": None}
    inputs = with_walls(without(box(modal | {"Analysis_eccentricity": 0}), "east"), brackets=6)
    assert checked(inputs)["drift_Y"].utilisation == pytest.approx(
        drift_utilisation(np.sqrt(one**2 + two**2 + 2 * rho * one * two)), rel=1e-5
    )


def test_drift_across_the_action_counts():
    """A floor of 4 by 30 m, with its walls in X 4 m apart. The action in Y swings its far ends along X."""
    places = {"a": ("X", 2, 13), "b": ("X", 2, 17), "c": ("Y", 0, 15)}
    inputs = box({"Analysis_eccentricity": 0}, size_x=4, size_y=30, x=2, y=15)
    inputs.walls = [wall(name, 1, *place, line_load=25, brackets=4) for name, place in places.items()]
    turn = base_shear() * 2 / (2 * stiffness(4) * 2**2)
    found = assess(inputs.building())
    assert found.steps("drift_X")[-1].value == pytest.approx(drift_utilisation(15 * turn), rel=1e-5)


@pytest.mark.parametrize("procedure", ["edition", "Masroor"])
@pytest.mark.parametrize(("q", "least"), [(None, 5.5), (2.56, 5.5), (2.55, 3.5), (2, 3.5)])
def test_the_q_of_dc3_needs_the_screws_that_it_was_found_with(procedure, q, least):
    """Rinaldi (2021), section 5.4.5 and Table 5.19."""
    inputs = with_walls(box({"Code_class": "DC3", "Code_q": q, "Code_procedure": procedure}), panels=2)
    check = checked(with_connector(inputs, "HBS8x80", "shear", d_y=5, d_u=20))["screw_ductility"]
    assert (check.utilisation, check.passed) == (pytest.approx(least / 4), least < 4)


@pytest.mark.parametrize(
    ("edition", "name", "passes"),
    [("2020", "DC2", False), ("2018", "DCM", False), ("2004", "DCM", False), ("2020", "DC1", True)],
)
def test_a_dissipative_wall_needs_its_end_anchors(edition, name, passes):
    inputs = box({"Code_edition": edition, "Code_class": name, "Code_q": None})
    inputs.walls[2]["hold_downs"] = 0
    found = checked(inputs)
    assert found["rocking"].passed
    assert ("end_anchors" not in found) if passes else not found["end_anchors"].passed
    assert passes or found["end_anchors"].where == "west, storey 1"


def one_storey(**settings):
    places = {"X1": ("X", 6, 0), "X2": ("X", 6, 8), "Y1": ("Y", 0, 4), "Y2": ("Y", 12, 4)}
    site = {"Code_edition": "2004", "Code_class": "DCL", "Site_ag": 3.1, "Site_ground": "C"}
    floor = storey(1, height=2.7, size_y=8, y=4, area=96, G_k=4, wall_weight=0.6)
    return Inputs(site | settings, [floor], [wall(n, 1, *place, brackets=6) for n, place in places.items()])


ONE_STOREY_MASS = (96 * 4 + 0.6 * 2.7 * 16 / 2) / 9.81


def test_the_formulas_period_earns_nothing_on_the_rising_branch():
    """0.05 x 2.7^0.75 = 0.105 s is below T_B = 0.2 s, where it would give 172 kN."""
    F_b = 3.1 * 1.15 * 2.5 / 1.5 * ONE_STOREY_MASS
    torsion = 0.05 * 12 * 6 / (2 * 4**2 + 2 * 6**2) + 0.3 * 0.05 * 8 * 6 / (2 * 4**2 + 2 * 6**2)
    M_Rd = 4 * (2 * 1.1 * 42.6 / 1.3 + (5 + 0.6 * 2.7) * 4 / 2)
    found = assess(one_storey().building())
    assert found.directions["X"].F_b == pytest.approx(F_b) == pytest.approx(240, abs=0.5)
    assert found.governing.utilisation == pytest.approx(F_b * (0.5 + torsion) * 2.7 / M_Rd, rel=1e-5)
    assert (found.governing.key, found.passed) == ("rocking", False)


def test_nor_on_the_rising_branch_of_a_table():
    inputs = one_storey(Site_spectrum="table")
    inputs.spectrum = [{"T": T, "Se": Se} for T, Se in [(0, 2), (0.15, 5), (0.3, 7), (0.6, 7), (4, 0.5)]]
    assert assess(inputs.building()).directions["X"].F_b == pytest.approx(7 / 1.5 * ONE_STOREY_MASS)


def test_a_period_entered_on_the_rising_branch_has_a_caution():
    """Half-way up, the ordinate is (2 / 3 + 2.5 / 1.5) / 2, and the plateau is 43 % more."""
    assert said(one_storey(Analysis_T1_Y=0.1)) == [
        "The period in Y is the 0.10 s that you entered. The height formula gives 43 % more load."
    ]


@pytest.mark.parametrize("axis", "XY")
@pytest.mark.parametrize(
    ("along", "across", "shared"),
    [(0, 0, 4), (3.5, 0, 0.5), (-3.97, 0, 0.03), (1, 0.1, 3), (1, -0.1, 3), (3.99, 0, 0), (0, 0.12, 0)],
)
def test_walls_in_one_place_are_a_fault_that_names_both(axis, along, across, shared):
    """They are 4 m long and 120 mm thick. End to end, or face to face, they may touch."""
    inputs = box(size_y=12)
    first = next(each for each in inputs.walls if each["direction"] == axis)
    shift = dict(zip("xy" if axis == "X" else "yx", (along, across), strict=True))
    inputs.walls.append(first | {"name": "twin", "line_load": 0} | {k: first[k] + shift[k] for k in "xy"})
    if not shared:
        assert len(inputs.building().walls) == 5
        return
    with pytest.raises(InputFaults, match=f"same place, over {shared} m") as raised:
        inputs.building()
    assert "twin" in str(raised.value) and first["name"] in str(raised.value)


@pytest.mark.parametrize(
    ("kind", "panels", "most"),
    [("hold_downs", 1, 2 * 7), ("hold_downs", 2, 2 * 4), ("brackets", 1, 2 * 15), ("screws", 2, 2 * 75)],
)
@pytest.mark.parametrize("more", [0, 1, 16])
def test_connectors_must_fit(kind, panels, most, more):
    """On both faces of a wall of 2.5 by 3 m: 100 mm apart in 625 or 312 mm, 150 in 2300, and 40 in 3000."""
    check = checked(with_walls(box(), length=2.5, panels=panels, **{kind: most + more}))["room"]
    assert (check.demand, check.capacity, check.passed) == (most + more, most, not more)


@pytest.mark.parametrize(("count", "panels", "lost"), [(6, 1, None), (8, 1, 6), (14, 1, 12), (6, 2, 8)])
def test_hold_downs_that_fit_but_lose_their_lever_have_a_caution(count, panels, lost):
    """In pairs 100 mm apart, the centre of 8 is 150 mm in from the end, which is 6 % of 2.5 m."""
    words = [
        w for w in said(with_walls(box(), length=2.5, hold_downs=count, panels=panels)) if "their lever" in w
    ]
    assert [f"lose {lost} %" in each for each in words] == [True] * bool(lost)


@pytest.mark.parametrize(
    ("x", "delta", "least"), [(6.25, 1, 1.6), (6.25, 1.59, 1.6), (6.25, 1.6, None), (7.5, 1.6, 1.72)]
)
def test_a_low_torsion_factor_has_a_caution(x, delta, least):
    """1 + 1.2 x / L_e, with the outermost walls 12.5 m apart."""
    inputs = Inputs({"Analysis_torsion": delta})
    inputs.storeys[1]["x"] = x
    words = f"The torsion factor is {delta:g}, but plane models need 1 + 1.2 x / L_e, here {least or 0:.2f}"
    assert [each.startswith(words) for each in said(inputs)] == [True] * bool(least)


def test_walls_on_one_line_need_the_factor_of_a_symmetric_plan():
    inputs = without(box({"Analysis_directions": "Y", "Analysis_torsion": 1.5}), "east")
    assert any("here 1.60" in each for each in said(inputs))


@pytest.mark.parametrize(("axis", "other"), ["XY", "YX"])
def test_one_direction_says_what_it_leaves_out(axis, other):
    found = assess(Inputs({"Analysis_directions": axis, "Analysis_torsion": 1.6}).building())
    assert [each.name for each in found.not_checked] == [f"Direction {other}", "Regularity in plan", "Wind"]
    assert found.not_checked[1].reason == "one direction alone is analysed"


TYPED_GROUND_B = {"Site_S": 1.2, "Site_TB": 0.15, "Site_TC": 0.5, "Site_TD": 2}
SECOND = {"Site_spectrum": "second generation", "Site_S_alpha": 3, "Site_S_beta": 1, "Site_category": "A"}


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (TYPED_GROUND_B, None),
        (TYPED_GROUND_B | {"Site_ground": "E"}, "ground type E: S = 1.2 (not 1.4)."),
        (
            TYPED_GROUND_B | {"Site_ground": "D"},
            "ground type D: S = 1.2 (not 1.35), T_B = 0.15 (not 0.2), T_C = 0.5 (not 0.8).",
        ),
        ({"Site_TD": 2, "Site_spectrum_type": 2}, "ground type B: T_D = 2 (not 1.2)."),
        (SECOND | {"Site_F_alpha": 1.3}, "site category A: F_alpha = 1.3 (not 1)."),
        (SECOND, None),
        ({"Site_TD": 2.009}, None),
        ({"Site_TD": 2.011}, "ground type B: T_D = 2.011 (not 2)."),
    ],
)
def test_typed_values_that_overrule_the_ground_are_named(settings, words):
    assert said(Inputs(settings)) == [f"Your own values overrule {words}"] * bool(words)


@pytest.mark.parametrize(("area", "regular"), [(120, True), (114.3, True), (114.2, False), (90, False)])
def test_a_floor_with_recesses_is_not_regular_in_plan(area, regular):
    """EN 1998-1:2004, 4.2.3.2 (3): they are at most 5 % of the floor's area, and 120 / 1.05 = 114.29."""
    assert checked(box({"Analysis_torsion": 1.6}, area=area, G_k=4))["plan"].passed == regular


@pytest.mark.parametrize("axis", "xy")
@pytest.mark.parametrize("side", [-1, 1])
@pytest.mark.parametrize("first", [2, 3])
def test_a_one_sided_set_back_of_half_is_not_regular_even_at_the_top(axis, side, first):
    full = {"size_x": 25, "size_y": 25, "x": 0, "y": 0, "area": 625}
    set_back = full | {f"size_{axis}": 12, axis: side * 6.5, "area": 300, "G_k": 6}
    centre = {"x": 0, "y": 0} | {axis: side * 6.5}
    places = [("X", 0, -5), ("X", 0, 5), ("Y", -5, 0), ("Y", 5, 0)]
    walls = [
        wall(f"W{i}", n, along, centre["x"] + x, centre["y"] + y)
        for i, (along, x, y) in enumerate(places)
        for n in (1, 2, 3)
    ]
    found = assess(
        Inputs({}, [storey(n, **(full if n < first else set_back)) for n in (1, 2, 3)], walls).building()
    )
    assert f"storey {first} is set back along {axis} by 52 % on one side" in found.analysis.elevation_fault
    assert found.analysis.q == pytest.approx(0.8 * 1.5 * 1.3 * 1.15)
    assert not next(check for check in found.checks if check.key == "elevation").passed


@pytest.mark.parametrize("blank", [0, 1, 39, 40])
def test_a_blank_protected_strength_is_not_a_pass(blank):
    inputs = Inputs()
    for each in inputs.walls[:blank]:
        each["protected_strength"] = None
    found = assess(inputs.building())
    words = f"Protected panels and floor joints (no Protected F_Rd on {blank} of 40 wall rows)"
    assert [*map(str, found.not_checked)] == [words] * bool(blank) + ["Wind (none is entered)"]
    assert any(check.key == "protected" for check in found.checks) == (blank < 40)


@pytest.mark.parametrize("name", ["DCL", "DCM", "DCH"])
@pytest.mark.parametrize("thickness", [45, 59, 60])
def test_the_2018_rules_ask_for_60_mm(name, thickness):
    inputs = box({"Code_edition": "2018", "Code_class": name, "Code_q": None})
    inputs.walls[1]["thickness"] = thickness
    assert checked(inputs)["thickness"].passed == (thickness == 60)


@pytest.mark.parametrize("thickness", [59, 60])
def test_other_editions_have_a_caution_on_thin_walls(thickness):
    inputs = Inputs()
    inputs.walls[5]["thickness"] = thickness
    assert said(inputs) == ["Wall X2 is 59 mm thick; Follesa et al. (2018) ask for 60."] * (thickness < 60)


@pytest.mark.parametrize("brackets", [1, 2])
def test_sharing_by_length_has_a_caution_where_stiffness_gives_more(brackets):
    """Equal lengths take half each. By stiffness, the wall with more brackets takes k / (k + k_1)."""
    settings = {"Analysis_sharing": "length", "Analysis_torsion": 1.6}
    inputs, k = box(settings, {"north": brackets}), stiffness(brackets)
    demand = assess(inputs.building()).analysis.walls["north", 1]
    assert (demand.V_Ed, demand.M_Ed) == pytest.approx((0.8 * base_shear(), 0.8 * base_shear() * H))
    words = f"wall north, storey 1 takes {100 * (2 * k / (k + stiffness()) - 1):.0f} % more."
    assert [each.endswith(words) for each in said(inputs) if "length" in each] == [True] * (brackets > 1)
