"""The validation page is current, and the figures that warnings quote from it still hold."""

from dataclasses import replace
from statistics import mean

from clt_xl.building.single_wall import push_wall
from clt_xl.functions.multipanel import TOO_STIFF
from clt_xl.walls.multipanel import Spring
from clt_xl.workbooks.wall.push import ONE_PANEL, TOO_STRONG
from tests.validation.walls import PAGE, outcome, page
from tests.walls.measured import HUMMEL, MASROOR


def test_the_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == page(), "Run: python -m tests.validation.walls"


def test_masroors_walls():
    found = [outcome(specimen) for specimen in MASROOR]
    assert [one.mode for one in found] == [specimen.mode for specimen in MASROOR]
    assert [one.specimen.name for one in found if one.F_curve is None] == ["9", "10"]
    assert mean(abs(one.F_curve / one.specimen.F_max - 1) for one in found if one.F_curve) < 0.10
    stiff = [one.K_closed / one.specimen.K for one in found if one.mode == "CP"]
    assert f"{min(stiff):.1f} to {max(stiff):.1f} times" in TOO_STIFF


def _excess(specimen):
    return outcome(specimen).F_engine / specimen.F_max - 1


def test_the_cautions_of_push_wall_are_true():
    nine, ten = MASROOR[8:10]
    assert f"by {100 * _excess(ten):.0f} and {100 * _excess(nine):.0f} %" in TOO_STRONG
    for one in (nine, ten):
        assert max(push_wall(replace(one.wall, sz=Spring())).V) < one.F_max
    assert f"up to {100 * max(map(_excess, HUMMEL)):.0f} %" in ONE_PANEL


def test_the_engines_mean_strength_error_is_under_ten_percent():
    assert mean(abs(outcome(one).F_engine / one.F_max - 1) for one in MASROOR + HUMMEL) < 0.10
