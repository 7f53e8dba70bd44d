"""The plan, the schedule and a wall's working, as the sheets and the report get them."""

import math

import pytest

import clt_xl
from clt_xl.hosts.headless import FileBook
from clt_xl.inputs.building.fields import COLUMNS, SETTINGS
from clt_xl.inputs.cells import is_blank
from clt_xl.report.document import Chart
from clt_xl.report.text import plain
from clt_xl.results import handover, plan
from clt_xl.workbooks.templates import template_path
from tests.buildings import Inputs, table, the_block, value
from tests.report import printed


def test_the_plan_is_to_scale_and_its_bar_is_as_long_as_it_says():
    assessment = clt_xl.assess(the_block().building())
    rows = [dict(zip(plan.HEADS, row, strict=True)) for row in plan.plan_rows(assessment, 5)]

    def length(row):
        ends = [
            [(row[f"x {at}{how}"], row[f"y {at}{how}"]) for at in ("start", "end")]
            for how in ("", ", if it fails")
        ]
        return sum(math.dist(*pair) for pair in ends)

    per_metre = length(rows[plan.SCALE_BAR]) / float(rows[plan.SCALE_BAR]["Label"].removesuffix(" m"))
    drawn = {
        row["Label"].split("\n")[0]: length(row) / per_metre for row in rows[plan.FIRST_WALL :] if length(row)
    }
    assert (drawn["Spine 1"], drawn["Cross 1"], drawn["South c"]) == pytest.approx((5, 5.5, 3.4))
    assert "Skew" not in drawn


def test_the_schedule_of_the_house_by_hand():
    """Six walls in X with 3, 2, 1 and 1 hold-downs at each end, and four in Y with 5, 3, 2 and 1."""
    rows = handover.schedule(Inputs().building())
    assert rows == [
        ("WHT540", "hold-down", 172, "76 / 48 / 28 / 20"),
        ("BMF90", "bracket", 114, "38 / 28 / 28 / 20"),
    ]


def test_the_report_has_every_different_plan_and_the_walls_that_are_named():
    reporter = printed.opened("building", Working_wall="x2; Y4", Working_storey=3)
    report = printed.composed(reporter)
    printed.recalculate(report)
    assert {"Wall: X2, storey 3", "Wall: Y4, storey 3"} <= printed.sections(report).keys()
    captions = [plain(block.caption) for block in report.blocks if isinstance(block, Chart)]
    assert sum(caption.startswith("Plan of storey") for caption in captions) == 4
    assert reporter.book.read("Calculated_working").rows[0][0] == "Wall X2, storey 3"

    reporter.book.set("Working_wall", "X7")
    assert reporter.book.read("Verdict").rows[0][0].startswith("PASS")
    with pytest.raises(clt_xl.CltError, match=r"Plan!B\d+: Storey 3 has no wall 'X7'"):
        printed.composed(reporter)


def test_the_block_passes_as_shipped_with_few_cells_typed_before_sizing():
    book = FileBook.open(template_path("building", "block"))
    assert value(book, "Verdict").startswith("PASS")
    assert not [row for row in table(book, "Checks") if row["Result"] == "FAIL"]
    typed = sum(
        not is_blank(row.get(field.label))
        for name, fields in COLUMNS.items()
        if name != "Walls"
        for row in table(book, name)
        for field in fields.values()
    )
    assert 100 < typed + sum(not is_blank(value(book, name)) for name in SETTINGS if book.has(name)) < 400
