"""The checks of floors, on boxes whose floors are simple spans."""

import math

import pytest

from clt_xl.building.checks import assess
from clt_xl.errors import InputFaults
from clt_xl.results.storey_columns import StoreyRow
from clt_xl.results.tables import STOREY_COLUMNS, WALL_COLUMNS, wall_rows
from tests.buildings import Inputs, storey, the_block, wall

PLACES = (("X", 6, 0), ("X", 6, 8), ("Y", 0, 4), ("Y", 12, 4))
PLAIN = {"Analysis_eccentricity": 0, "Analysis_combination": 0}
JOINED = {"Floor_screw": "HBS8x80", "Floor_spacing": 0.2, "Floor_chord": 30}
KEYS = ("floor_shear", "floor_joints", "floor_chord")


def box(settings=(), storeys=1, **changes):
    floor = {"size_y": 8, "y": 4, "area": 96, "floor_layup": "20-20-20-20-20"} | changes
    numbers = range(1, storeys + 1)
    walls = [wall(f"W{n}", at, *place) for n, place in enumerate(PLACES) for at in numbers]
    return Inputs(PLAIN | dict(settings), [storey(at, **floor) for at in numbers], walls)


def checked(inputs):
    found = assess(inputs.building())
    return found, {check.key: check for check in found.checks}


@pytest.mark.parametrize("method", ["lateral force", "modal"])
def test_a_simple_span_with_its_overstrength(method):
    found, checks = checked(box(JOINED | {"Analysis_method": method}))
    F = 1.6 / 0.8 * max(found.omegas["X"][0], found.omegas["Y"][0]) * found.analysis.responses["Y"].shears[0]
    screw = 1.1 * found.building.connector("HBS8x80", "shear").F_Rk
    pairs = [value for key in KEYS for value in (checks[key].demand, checks[key].capacity)]
    assert pairs == pytest.approx([F / 16, 1.1 * 5.5 * 40, F / 16, screw / 0.2, F * 1.5 / 7.2, 30], rel=1e-5)
    assert checks["floor_chord"].where == "floor 1, x = 6 m"


def test_each_floor_takes_its_own_force_and_not_the_storey_shear():
    found, _ = checked(box(storeys=3))
    F_b, floors = found.analysis.responses["Y"].F_b, found.whole.floor_forces
    assert [floors[n].shear.force for n in (1, 2, 3)] == pytest.approx(
        [F_b * n / 12 for n in (1, 2, 3)], rel=1e-5
    )


def test_a_modal_analysis_gives_the_lowest_floor_more_than_the_difference_of_its_shears():
    found, _ = checked(box({"Analysis_method": "modal"}, storeys=3))
    shears, floors = found.analysis.responses["Y"].shears, found.whole.floor_forces
    assert pytest.approx(shears[2] / 2, rel=1e-5) == floors[3].shear.force
    assert 1.2 * (shears[0] - shears[1]) / 2 < floors[1].shear.force
    for one in floors.values():
        assert pytest.approx(2 * one.shear.force * 12 / 8, rel=1e-5) == one.chord.force * 7.2


def test_at_an_end_wall_the_shear_is_that_walls_design_force_with_torsion_and_the_other_direction():
    found, _ = checked(box({"Analysis_eccentricity": 0.05, "Analysis_combination": 0.3}, x=7, y=4.5))
    most = max(one.loaded.V_Ed for one in found.walls if one.wall.direction == "Y")
    assert pytest.approx(most, rel=1e-5) == found.whole.floor_forces[1].shear.force


def test_a_plane_model_has_its_torsion_factor():
    found, _ = checked(box({"Analysis_directions": "Y", "Analysis_torsion": 1.3}))
    assert (
        pytest.approx(0.65 * found.analysis.responses["Y"].F_b, rel=1e-5)
        == found.whole.floor_forces[1].shear.force
    )


def test_what_has_no_strength_is_given_as_a_force_or_a_spacing():
    found, checks = checked(box())
    v_p, T_p = checks["floor_shear"].demand, checked(box(JOINED))[1]["floor_chord"].demand
    assert not checks.keys() & set(KEYS[1:])
    assert f"design them for {v_p:.1f} kN/m" in str(found.not_checked)
    assert f"design them for {T_p:.1f} kN'" in str(found.not_checked)
    spacing = float(
        str(checked(box({"Floor_screw": "HBS8x80"}))[0].not_checked).split("spacing; ")[1].split()[0]
    )
    assert 0.98 < checked(box(JOINED | {"Floor_spacing": spacing}))[1]["floor_joints"].utilisation <= 1


def test_without_a_layup_no_floor_is_checked():
    for settings, said in (({}, False), (JOINED, True)):
        found, checks = checked(box(settings, floor_layup=None))
        assert not checks.keys() & set(KEYS)
        assert ("no storey has a floor lay-up" in str(found.not_checked)) == said


def test_a_floor_of_unknown_shape_is_refused():
    with pytest.raises(InputFaults, match="needs its outline"):
        box(area=80).read()


@pytest.mark.parametrize("edition", [{}, {"Code_edition": "2020", "Code_class": "DC2"}])
def test_the_printed_working_of_the_block_comes_to_the_utilisation(edition):
    found, checks = checked(the_block(**edition))
    for key in KEYS:
        assert found.steps(key)[-1].value == pytest.approx(checks[key].utilisation)


@pytest.mark.parametrize(("wind", "prefix"), [(1, ""), (400, "wind_")])
def test_the_columns_show_the_action_that_needs_more(wind, prefix):
    inputs = box(JOINED | {"Floor_wall_spacing": 0.1}, wind_x=1, wind_y=wind)
    inputs.walls = [row | {"layup": "30-20-20-20-30"} for row in inputs.walls]
    found, checks = checked(inputs)
    row, end_wall = StoreyRow(found, 1), wall_rows(found)[2]
    shown = [STOREY_COLUMNS[head].value(row) for head in ("v floor (kN/m)", "Chord (kN)", "Floor")]
    shear, _, chord = governing = [checks[prefix + key] for key in KEYS]
    assert shown == pytest.approx([shear.demand, chord.demand, max(one.utilisation for one in governing)])
    used = end_wall.checked.utilisations
    assert WALL_COLUMNS["Panel"].value(end_wall) == pytest.approx(max(used[k] for k in used if "panel_" in k))
    # 40 screws stand on its 4 m.
    needed = math.ceil(40 * used[f"{prefix}protected"])
    assert WALL_COLUMNS["s floor (m)"].value(end_wall) == pytest.approx(4 / needed)
