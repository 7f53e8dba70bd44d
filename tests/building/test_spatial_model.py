"""What a building's inputs put into its nonlinear model: slabs, their screws, ties, corners, and springs."""

from dataclasses import replace

import pytest

import clt_xl
from clt_xl.assessment.building_pushover import push_direction
from clt_xl.building.slab_model import meet
from clt_xl.building.spatial_model import Push, building_model
from clt_xl.errors import InputFaults
from tests.building.box import box, with_connector
from tests.buildings import Inputs, storey, wall

JOINT = {"Floor_to_wall": "HBS8x80", "Floor_wall_spacing": 0.1}
BENDING = JOINT | {
    "Model_kind": "bending floors",
    "Model_mesh": 1,
    "Model_friction_base": 0,
    "Model_friction_floor": 0,
}
CORNERS = {"Model_corner_screw": "HBS8x80", "Model_corner_spacing": 0.25}


def cell(storeys=2, **settings):
    """A room of 4 by 4 m, whose four walls meet."""
    floor = dict(size_x=4, size_y=4, x=2, y=2, area=16, floor_layup="30-20-30-20-30")
    places = {"S": ("X", 2, 0), "N": ("X", 2, 4), "W": ("Y", 0, 2), "E": ("Y", 4, 2)}
    numbers = range(1, storeys + 1)
    walls = [
        wall(name, n, *at, line_load=3, hold_downs=1, brackets=8)
        for name, at in places.items()
        for n in numbers
    ]
    return Inputs(
        {"Model_lever": "compression zone"} | settings, [storey(n, **floor) for n in numbers], walls
    )


def test_bending_floors_have_their_screws_ties_and_corners():
    model = building_model(cell(**BENDING, **CORNERS).building(), Push("Y", sense=-1, side=1))
    (lower, upper), slab = model["walls"][0]["storeys"], model["floors"][0]["slab"]
    assert (model["push_angle_deg"], model["floors"][0]["x_mm"]) == (270, pytest.approx(2200))
    assert slab["outline_mm"] == [[0, 0], [4000, 0], [4000, 4000], [0, 4000]]
    assert (lower["slab_screws"], lower["withdrawal_kN_mm"]) == (40, 8.48)
    # The partner is one more WHT540, of 40.56 kN at 8.75 mm, right under the one above.
    assert [(tie["x_mm"], tie["k_kN_mm"]) for tie in lower["ties"]] == [
        (one["x_mm"], pytest.approx(40.56 / 8.75)) for one in upper["hold_downs"]
    ]
    assert upper["hold_downs"][0]["law"] == lower["hold_downs"][0]["law"]
    joined = {"".join(one["walls"]): one["screws"] for one in model["corners"]}
    assert joined == {pair: [12, 12] for pair in ("SW", "SE", "NW", "NE")}


def test_walls_meet_at_a_corner_or_a_t_but_not_across_a_gap():
    south, _, west, _ = cell(1).building().walls
    assert meet(south, west) and meet(south, replace(west, x=1.5)) and meet(south, replace(west, y=2.06))
    assert not (meet(south, replace(west, y=2.3)) or meet(south, replace(south, x=6)))


def test_cross_walls_and_then_joined_corners_add_strength():
    """Hummel (2017), section 5.4: even walls that are not joined lift each other through the slab."""
    rigid, bending, joined = (
        clt_xl.pushover(building_model(cell(**settings).building(), Push("X"))).V_max_kN
        for settings in (BENDING | {"Model_kind": None}, BENDING, BENDING | CORNERS)
    )
    assert 1.1 * rigid < bending < joined


def test_bending_floors_are_pushed_in_both_senses():
    building = cell(1, **BENDING).building()
    run = push_direction(building, clt_xl.assess(building).analysis, "X", "mass")
    assert [(one.run.push.sense, one.run.push.side) for one in run.targets] == [
        (1, 1),
        (1, -1),
        (-1, 1),
        (-1, -1),
    ]
    assert [case.target.utilisation for case in run.cases] == pytest.approx(
        [run.target.utilisation] * 4, rel=0.01
    )


def test_hummels_springs_stand_beside_and_above_the_brackets():
    """A bracket of 2 kN/mm and two hold-downs of 1 in shear, in series with 40 slab screws of 0.5 kN/mm."""
    curve = dict(F_Rk=10, F_y=10, F_max=10, F_u=10, d_max=30, d_u=40)
    plain = {"Model_panels": "rigid", "Model_friction_base": 0, "Code_k_mod": 1, "Model_k_contact": 10000}
    inputs = box(plain | JOINT | {"Model_slab_screws": "yes", "Model_kind": "plane"})
    inputs = with_connector(
        with_connector(inputs, "BMF90", "shear", d_y=5, **curve), "HBS8x80", "shear", d_y=20, **curve
    )
    inputs.connectors.append(
        inputs.connectors[0] | curve | {"action": "shear", "backbone": "trilinear", "d_y": 10}
    )
    inputs.walls = [one | {"hold_downs": 1} for one in inputs.walls]
    first = clt_xl.pushover(building_model(inputs.building(), Push("X"))).limit_states["Y"]
    assert (first.V_kN, first.d_mm) == pytest.approx((2 * 4 * 5, 5 + 4 * 5 / 20), rel=5e-3)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (BENDING, "Model_kind.*Floor lay-up of storey 1"),
        ({"Model_slab_screws": "yes"}, "Model_slab_screws.*joint from floor to wall"),
        (BENDING | {"Analysis_directions": "X", "Analysis_torsion": 1.6}, "Model_kind.*check X and Y"),
        ({"Model_corner_screw": "HBS8x80"}, "Model_corner_screw.*both their screw and its spacing"),
        (CORNERS | {"Model_corner_screw": "BMF90"}, "'BMF90' is a bracket, not a screw"),
    ],
)
def test_a_model_that_lacks_its_inputs_is_refused_at_its_cell(settings, words):
    with pytest.raises(InputFaults, match=words):
        box(settings).building()
