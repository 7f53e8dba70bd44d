"""What the spatial pushover writes, in a workbook of today and in one that was stored."""

from pathlib import Path

import numpy as np
import pytest

from clt_xl.building.cautions import STORED_FORCES, STORED_PLANE
from clt_xl.hosts.headless import FileBook
from clt_xl.hosts.verdict import check_book
from clt_xl.workbooks.building.pushover import push_workbook
from clt_xl.workbooks.dynamics.importing import copy_building
from clt_xl.workbooks.templates import template_path
from tests.assessment.test_spatial_target import CLOSE, K_TWIST, elastic, sliding
from tests.building.box import three_sided, with_walls
from tests.buildings import checks, table, value

PROTECTED, FOUNDATION = "Protected parts in the pushover", "Foundation in the pushover"


def pushed(book):
    found = push_workbook(book, lambda share, text: None)
    assert not book.calculate().faults
    return found


def test_the_example_is_pushed_every_way_without_a_warning():
    book = FileBook.open(template_path("building"))
    assert pushed(book).warnings == []
    assert len({row[0] for row in book.read("Results_pushes").rows}) == 2 * 2 * 2 * 3
    assert [checks(book)[name]["Result"] for name in (PROTECTED, FOUNDATION)] == ["pass", "pass"]


def test_a_weak_protected_part_fails_the_verdict_and_the_plan_is_to_scale():
    """Its walls in Y take 14.6 kN at the target."""
    book = with_walls(sliding(0.3), protected_strength=12).book()
    assert checks(book)[PROTECTED]["Result"] == "not checked"
    assert f"FAIL: {PROTECTED} (west, storey 1)" in pushed(book).message
    V = 2 * (1 + 14.4 / K_TWIST) * elastic(0.3, 1 / 4 + 0.6**2 / K_TWIST)
    row = checks(book)[PROTECTED]
    assert (row["Utilisation"], row["Result"]) == (pytest.approx(V / 12, rel=CLOSE), "FAIL")
    assert value(book, "Target_verdict_protected").startswith("FAIL at west, storey 1")
    assert next(one["V"] for one in table(book, "Pushed_forces") if one["Wall"] == "west") == row["Demand"]
    first = book.read("Target_yields_X").rows[0]
    assert first[:2] == ["bracket, wall north, storey 1", 1]
    width, depth = np.ptp([row[:2] for row in book.read("Target_plan_X").rows[:5]], axis=0)
    assert width / depth == pytest.approx(12 / 10)


def test_a_foundation_that_needs_more_than_the_schedule_is_named_until_its_factor_is_entered():
    """As in test_spatial_target.py, friction takes a wall to 44 kN, where capacity design gives 31.2."""
    settings = {"Code_edition": "2018 proposal", "Code_class": "DCM", "Model_friction_base": 0.25}
    book = with_walls(sliding(3, **settings, Model_k_stick=100), protected_strength=50).book()
    words = f"{FOUNDATION} (design it for 1.42 times V_p and F_a)"
    assert words in check_book(book).headline[1] and words in value(book, "Verdict")
    assert checks(book)[FOUNDATION]["Result"] == "not checked"
    book.set("Model_foundation", 1.25)
    pushed(book)
    assert checks(book)[FOUNDATION]["Utilisation"] == pytest.approx(44 / 39, rel=CLOSE)


def test_a_stored_workbook_gets_the_spatial_target():
    book = FileBook.open(Path(__file__).parents[2] / "released" / "building-2.xlsx")
    copy_building(three_sided().book(), book)
    assert STORED_PLANE in value(book, "Cautions") and STORED_FORCES in value(book, "Cautions")
    pushed(book)
    row = checks(book)["Target displacement in Y"]
    assert (row["Demand"], row["Result"]) == (pytest.approx(66, rel=0.1), "FAIL")
    assert "worst push with torsion" in value(book, "Results_warnings")
