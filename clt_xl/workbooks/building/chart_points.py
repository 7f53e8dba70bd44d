"""The hidden sheet of what the pushover writes for the charts and the checks."""

from itertools import accumulate

from xlsxwriter.utility import xl_range_abs

from clt_xl.assessment import force_check
from clt_xl.building.model import DIRECTIONS
from clt_xl.workbooks import look
from clt_xl.workbooks.building.plan_results import CHECK_HEADS, PLAN_LINES, PLAN_POINTS
from clt_xl.workbooks.building.results import CASE_HEADS, SERIES
from clt_xl.workbooks.building.target_results import CHART_LINES, CHART_POINTS
from clt_xl.workbooks.sheets import Sheet, Template

SHEET, _TOP = "Curves", 2


def _pairs(lines: tuple[str, ...], x: str, y: str) -> list[str]:
    return [f"{line}: {head}" for line in lines for head in (x, y)]


_BLOCKS: dict[str, tuple[int, list[str]]] = {
    **{name: (rows, _pairs(CASE_HEADS, "d (mm)", "V (kN)")) for name, (rows, _) in SERIES.items()},
    **{
        f"Target_{name}_{axis}": block
        for axis in DIRECTIONS
        for name, block in {
            "pattern": (1, ["Governing pattern"]),
            "points": (1, _pairs(CHART_LINES, "S_d (mm)", "S_a (m/s2)")),
            "lines": (CHART_POINTS, _pairs(CHART_LINES, "S_d (mm)", "S_a (m/s2)")),
            "plan": (PLAN_POINTS, _pairs(PLAN_LINES, "x", "y")),
        }.items()
    },
    "Results_checks": (len(force_check.TITLES), list(CHECK_HEADS)),
    "Results_omitted": (1, ["Not checked"]),
}
"""The rows and the column heads of each. They stand side by side."""
_LEFT = dict(zip(_BLOCKS, accumulate((len(heads) for _, heads in _BLOCKS.values()), initial=0), strict=False))


def ranges(name: str, line: int) -> tuple[str, str]:
    """The x and the y of one line of a block."""
    left, last = _LEFT[name] + 2 * line, _TOP + _BLOCKS[name][0] - 1
    x, y = (f"{SHEET}!{xl_range_abs(_TOP, at, last, at)}" for at in (left, left + 1))
    return x, y


def points_sheet(template: Template) -> None:
    """Add the sheet."""
    sheet = Sheet(template, SHEET, [12] * sum(len(heads) for _, heads in _BLOCKS.values()), landscape=True)
    sheet.cells.hide()
    for name, (rows, heads) in _BLOCKS.items():
        sheet.put(0, _LEFT[name], name)
        for column, head in enumerate(heads, start=_LEFT[name]):
            sheet.put(_TOP - 1, column, head, look.TABLE_HEAD)
        sheet.define(name, _TOP, _LEFT[name], rows, len(heads))
