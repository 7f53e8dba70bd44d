"""The page on Hummel's buildings is current, as far as a few seconds can show, and its findings hold."""

import pytest

from tests.validation import hummel
from tests.validation.hummel_printed import FREE, OMEGAS

SLIDING, TALL = (2, "X", "uniform"), (8, "X", "uniform")


def test_the_periods_and_some_pushovers_are_those_of_the_page():
    rows = [hummel.period_row(*key) for key in OMEGAS]
    rows += [hummel.point_row(case) for case in (SLIDING, (4, "Y", "linear"), TALL)]
    rows.append(hummel.point_row(SLIDING, joined=True))
    lines = hummel.PAGE.read_text(encoding="utf-8").splitlines()
    assert [row for row in rows if row not in lines] == [], "Run: python -m tests.validation.hummel"


def test_slabs_give_his_base_shears_at_eight_storeys_and_rigid_floors_do_not():
    assert all(max(map(abs, pair)) <= hummel.AIM for pair in hummel.differences(TALL))
    assert max(hummel.shear_differences(TALL, bending=False)) < -0.25


def test_a_building_that_slides_peaks_where_statics_says_and_below_his_shear():
    """The steps may pass over the very peak, hence 1 %."""
    case = 4, "X", "uniform"
    assert hummel.push(case).V.max() == pytest.approx(hummel.sliding_strength(4, "X"), rel=0.01)
    assert min(V for _, V in FREE[case]) > 1.1 * hummel.sliding_strength(4, "X")
