"""The Plan sheet: one storey to scale, what its walls have and need, and one wall's working."""

from typing import NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from clt_xl.inputs.building.fields import STOREY_FIELDS, WALL_FIELDS
from clt_xl.inputs.fields import Field
from clt_xl.results import plan
from clt_xl.results.tables import WORKING_HEADS
from clt_xl.results.wall_columns import NEEDS, NEEDS_NOTE
from clt_xl.workbooks import look
from clt_xl.workbooks.building import calculated
from clt_xl.workbooks.building.calculated import figure, pick
from clt_xl.workbooks.building.input_sheets import colour_needs
from clt_xl.workbooks.building.schedule_sheet import listing
from clt_xl.workbooks.sheets import VERDICT, Sheet, Template

_CHART, _PLOT_SHARE = (675, 634), 0.939
"""The chart in pixels. Its plot area is then 662 by 595: as `plan.WIDTH` to `plan.HEIGHT`."""
_CHART_ROWS = 38
_UNDER_CHART = (44, 10, 41)
_WALLS = Field(
    "Wall",
    "text",
    required=False,
    help="Blank: the governing wall. For the report, several with ; between them.",
)


class _Listed(NamedTuple):
    """A column of the list beside the plan, and the head of the column of Walls that it shows."""

    head: str
    source: str
    width: float
    style: look.Style


_LISTED = (
    _Listed("Wall", "Wall read", 13, {"align": "left"}),
    _Listed("T_Ed (kN)", "T_Ed (kN)", 6.5, look.decimals(1)),
    *(
        _Listed(f"{verb}\n{label.split()[0].lower()}", source, 7.5, {})
        for count, label in NEEDS.items()
        for verb, source in (("Has", f"{WALL_FIELDS[count].label} read"), ("Needs", label))
    ),
    _Listed("Utilisation", "Highest", 9, look.UTILISATION),
)


def _plan_chart(template: Template) -> object:
    """Its frame has the proportions of its plot area, and no axes."""
    chart = look.xy_chart(template.workbook, "", "", "")
    chart.set_title({"none": True})
    for set_axis, size in ((chart.set_x_axis, plan.WIDTH), (chart.set_y_axis, plan.HEIGHT)):
        set_axis({"min": 0, "max": size, "visible": False, "major_gridlines": {"visible": False}})
    chart.set_plotarea({"layout": {"x": 0.01, "y": 0.01, "width": 0.98, "height": _PLOT_SHARE}})

    def cells(head: str, row: int, rows: int = 1, columns: int = 1) -> tuple[str, str]:
        x, y = (calculated.span("Plan", f"{axis} {head}", row, rows, columns) for axis in "xy")
        return x, y

    def series(x: str, y: str, **options: object) -> None:
        chart.add_series({"categories": f"={x}", "values": f"={y}", **options})

    look.points(chart, "Centre of mass", *cells("start", plan.MASS), look.SERIES[1], "square")
    look.points(chart, "Centre of stiffness", *cells("start", plan.STIFFNESS), look.SERIES[2], "diamond")
    series(
        *cells("start", plan.FIRST_WALL + plan.WALLS, rows=plan.CORNERS),
        line={"color": look.RULE, "width": 0.5},
    )
    labels = {"series_name": True, "position": "center", "font": {"name": "Calibri", "size": 8}}
    for row in range(plan.SCALE_BAR, plan.FIRST_WALL + plan.WALLS):
        colour = look.GREY if row == plan.SCALE_BAR else look.SERIES[0]
        series(*cells("start", row, columns=2), line={"color": colour, "width": 2.5})
        series(*cells("start, if it fails", row, columns=2), line={"color": "#D00000", "width": 3})
        name = f"={calculated.span('Plan', 'Label', row, 1)}"
        series(*cells("label", row), name=name, line={"none": True}, data_labels=labels)
    look.legend(chart, hide=range(2, len(chart.series)))
    return chart


def _list_of_walls(sheet: Sheet, top: int) -> None:
    left, rows = len(_UNDER_CHART), range(1, 1 + plan.WALLS)
    for column, listed in enumerate(_LISTED, start=left):
        sheet.put(top - 1, column, listed.head, look.TABLE_HEAD)
        for n in rows:
            row = pick("Plan", plan.FIRST_WALL + n, plan.ROW)
            cell = f'=IF(N({row})=0,"",{pick("Walls", row, listed.source)})'
            sheet.put(top + n - 1, column, cell, look.VALUE, listed.style)
        if listed.source in NEEDS.values():
            colour_needs(sheet, top, column, len(rows), xl_rowcol_to_cell(top, column - 1))
    sheet.colour_utilisations(top, sheet.last, len(rows))
    filled = f'{xl_rowcol_to_cell(top, left, col_abs=True)}<>""'
    sheet.colour(top, left, len(rows), len(_LISTED), filled, look.RULED)


def _storey(sheet: Sheet) -> None:
    sheet.section("Storey", "One storey, to scale")
    sheet.put(sheet.row, 0, "Storey shown")
    sheet.entry(sheet.row, 1, "Plan_storey", STOREY_FIELDS["number"], 1)
    sheet.put(sheet.row, 2, NEEDS_NOTE, look.NOTE, {"indent": 1}, to=sheet.last)
    sheet.row += 1
    words = (
        "Hold-downs per end / brackets / screws per joint, and the highest utilisation in sliding or "
        "rocking; if red, in any check."
    )
    sheet.put(sheet.row, 0, words, look.NOTE, to=len(_UNDER_CHART) - 1)
    sheet.tall(sheet.row, 3)
    top = sheet.row + 1
    _list_of_walls(sheet, top)
    sheet.fixed_chart(_plan_chart(sheet.template), top, *_CHART)
    sheet.row = top + _CHART_ROWS
    drawn = f'IF(N(Plan_walls)>{plan.WALLS},"WARNING: the chart shows the first {plan.WALLS}.","")'
    sheet.put(sheet.row, 0, "Walls on the ground")
    sheet.result(sheet.row, 1, "Plan_walls", figure("Plan_walls"), 0)
    sheet.put(sheet.row, 2, f"={drawn}", look.NOTE)
    sheet.row = top + plan.WALLS


def _working(sheet: Sheet) -> None:
    """Every step of every check of one wall."""
    sheet.section("One wall in full", "One wall in full")
    for name, field in (("Working_wall", _WALLS), ("Working_storey", STOREY_FIELDS["number"])):
        sheet.put(sheet.row, 0, f"{field.label}. {field.help}", look.LABEL)
        sheet.entry(sheet.row, 1, name, field, None, to=2)
        sheet.row += 1
    top, small = sheet.row + 1, look.LABEL | {"font_size": 9}
    listing(sheet, "Working", WORKING_HEADS, [small, small, look.NOTE], starts=(0, 1, 7))
    for row in range(top, sheet.row - 1):
        sheet.tall(row, 1.8)


def plan_sheet(template: Template) -> None:
    """Add the sheet."""
    widths, sections = [*_UNDER_CHART, *(one.width for one in _LISTED)], ("Storey", "One wall in full")
    sheet = template.sheet("Plan", "Plan, and one wall in full", widths, status=VERDICT, sections=sections)
    sheet.cells.panes = []  # The plan needs the whole height of a laptop's screen.
    sheet.cells.set_zoom(85)
    _storey(sheet)
    _working(sheet)
