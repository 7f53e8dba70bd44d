"""The Target sheet: the target displacement, the displaced plan, Demirci's estimates and the forces."""

from clt_xl.assessment import force_check
from clt_xl.assessment.target_rules import METHODS
from clt_xl.building.model import DIRECTIONS
from clt_xl.inputs.building.fields import SETTINGS
from clt_xl.inputs.fields import Field
from clt_xl.workbooks import look
from clt_xl.workbooks.building import plan_results, target_check
from clt_xl.workbooks.building.chart_points import ranges
from clt_xl.workbooks.building.result_sheets import (
    FIRST_CASE,
    STATUS,
    WIDTHS,
    case_row,
    input_line,
    warnings_box,
    written_block,
)
from clt_xl.workbooks.building.results import CASE_HEADS, CASES, CURRENT, STALE
from clt_xl.workbooks.building.target_results import CHART_LINES, SECTIONS, WALL_FACTS
from clt_xl.workbooks.sheets import Sheet, Template

_PLAN_ROWS, _PLAN_PLOT = 18, {"x": 0.02, "y": 0.09, "width": 0.96, "height": 0.895}
"""The rows of a displaced plan's chart, and the share of it that has the proportions of its frame."""
_COLOURS = ("#000000", look.SERIES[5], *look.SERIES[: len(METHODS)])
_SHAPES = ("circle", "diamond", "square", "triangle")
_GIVEN = 'LEFT(Demand_status,3)<>"Not"'
_MEAN_PERIOD = Field(
    "Mean period Tm", unit="s", required=False, low=0.05, high=4, help="Of the ground motion. Optional."
)


def _chart(template: Template, axis: str) -> object:
    chart = look.xy_chart(template.workbook, f"{axis}, governing push", "S_d (mm)", "S_a (m/s2)")
    for line, (name, colour) in enumerate(zip(CHART_LINES, _COLOURS, strict=True)):
        look.line(chart, name, *ranges(f"Target_lines_{axis}", line), colour, dashed=line > 0)
    for method, shape in zip(METHODS, _SHAPES, strict=True):
        line = CHART_LINES.index(method)
        look.points(chart, method, *ranges(f"Target_points_{axis}", line), _COLOURS[line], shape)
    look.legend(chart, hide=map(CHART_LINES.index, METHODS))
    return chart


def _plan_chart(template: Template, axis: str) -> object:
    chart = look.xy_chart(template.workbook, f"Pushed in {axis}; grey: at rest; red: the worst wall", "", "")
    for set_axis, size in zip((chart.set_x_axis, chart.set_y_axis), plan_results.FRAME, strict=True):
        set_axis({"min": 0, "max": size, "visible": False, "major_gridlines": {"visible": False}})
    chart.set_plotarea({"layout": _PLAN_PLOT})
    pens = (look.RULE, 1.0), (look.SERIES[0], 0.5), (look.SERIES[0], 2.5), ("#D00000", 3.0)
    for line, (colour, width) in enumerate(pens):
        x, y = ranges(f"Target_plan_{axis}", line)
        chart.add_series(
            {"categories": f"={x}", "values": f"={y}", "line": {"color": colour, "width": width}}
        )
    chart.set_legend({"none": True})
    return chart


def _sentence(sheet: Sheet, label: str, name: str, formula: str, lines: int = 1) -> None:
    sheet.put(sheet.row, 0, label)
    sheet.put(sheet.row, 1, formula, look.LABEL, {"align": "left"}, to=sheet.last)
    sheet.define(name, sheet.row, 1)
    sheet.colour_verdicts(sheet.row, 1)
    sheet.tall(sheet.row, lines)
    sheet.row += 1


def _estimates(axis: str) -> dict[str, tuple[str, str, int, str]]:
    """By key, the label, unit, decimals and formula of each of Demirci's estimates."""
    modal = CASES.index((axis, "modal")) + 1
    T1, V1 = (f"INDEX(Results_{key},1,{modal})" for key in ("T1", "V_Y"))
    common = f"Storey_count,{T1},Demand_Tm,Used_q"
    wall = ",".join(f"Demand_{key}_{axis}" for key in ("aspect_ratio", "beta", "alpha"))
    shear = f'CLT_SHEAR_DEMAND({common},{wall},"{{}}",{V1},"{{}}")'.format
    S_a = f"CLT_SITE_SPECTRUM(Inputs_model,{T1})"
    return {
        "V": ("Peak base shear, median", "kN", 0, shear("base", "V")),
        "V_16": ("One deviation below", "kN", 0, shear("base", "V_16")),
        "V_84": ("One deviation above", "kN", 0, shear("base", "V_84")),
        "storey": ("Storey shear factor, median", "", 2, shear("storey", "factor")),
        "storey_84": ("One deviation above", "", 2, shear("storey", "factor_84")),
        "a": (
            "Floor acceleration, indicative",
            "m/s2",
            2,
            f'CLT_FLOOR_ACCELERATION({common},Demand_beta_{axis},{S_a},"a_max")',
        ),
        "warning": ("", "", 0, shear("base", "warning")),
    }


def _demands(sheet: Sheet) -> None:
    """These never decide a check, so no fault in them may become an error in a cell."""
    sheet.section("Estimates", "Estimates of Demirci et al.")
    input_line(
        sheet, "Demand_Tm", _MEAN_PERIOD, "Of the ground motion. Optional; the estimates follow at once."
    )
    low, high = _MEAN_PERIOD.low, _MEAN_PERIOD.high
    # Between the two, in one call.
    sound = f"IFERROR(MATCH(CLT_NUMBER(Demand_Tm),{{{low},{high + 1e-9}}})=1,FALSE)"
    status = (
        f'=IF({CURRENT},IF(OR(Storey_count<6,Storey_count>20),"Not given: the models were fitted to 6 to 20 '
        f'storeys.",IF({sound},"For information.","Not given: enter Tm, {_MEAN_PERIOD.span}."'
        ')),"Not given: run the pushover.")'
    )
    _sentence(sheet, "Status", "Demand_status", status)
    sheet.heading("Shear and floor acceleration", dict(enumerate(DIRECTIONS, start=FIRST_CASE)))
    rows = {axis: _estimates(axis) for axis in DIRECTIONS}
    warnings = {axis: rows[axis].pop("warning")[-1] for axis in DIRECTIONS}
    for key, (label, unit, digits, *_) in (WALL_FACTS | rows[DIRECTIONS[0]]).items():
        sheet.put(sheet.row, 0, label)
        sheet.put(sheet.row, 1, unit, look.UNIT)
        for column, axis in enumerate(DIRECTIONS, start=FIRST_CASE):
            formula = None
            if key in rows[axis]:
                formula = f'=IF({_GIVEN},IFERROR({rows[axis][key][-1]},""),"")'
            sheet.put(sheet.row, column, formula, look.VALUE, look.decimals(digits))
            sheet.define(f"Demand_{key}_{axis}", sheet.row, column)
        sheet.colour(sheet.row, FIRST_CASE, 1, len(DIRECTIONS), STALE, look.FADED)
        sheet.row += 1
    for axis, warning in warnings.items():
        shown = f'=IF({_GIVEN},IF(Checked_{axis}=1,IFERROR({warning},"No estimate."),""),"")'
        _sentence(sheet, f"Warnings in {axis}", f"Demand_warning_{axis}", shown, 4)
    sheet.note(
        "Regressions on one wall layout of two to four panels, under records that average 1 g. The strength "
        "of shaking is no input to the shears, so they are not demands at the design earthquake. The storey "
        "factor multiplies alpha times that storey's shear at first yield. The floor acceleration is gamma "
        "Se(T1); its printed equation contradicts the paper's own trends, and may be far too low. None "
        "decides a check."
    )


def _target(sheet: Sheet) -> None:
    sheet.section("Target", "The checks that need the pushover")
    note = "It decides the check. Only N2 is a standard's. After a change, run the pushover again."
    input_line(sheet, "Target_method", SETTINGS["Target_method"], note)
    input_line(sheet, "Model_foundation", SETTINGS["Model_foundation"], SETTINGS["Model_foundation"].help)
    for axis in DIRECTIONS:
        _sentence(sheet, f"Outcome in {axis}", f"Target_verdict_{axis}", target_check.outcome(axis))
    for key, title in force_check.TITLES.items():
        _sentence(sheet, title, f"Target_verdict_{key.split('_')[1]}", target_check.force_outcome(key))
    top = sheet.row
    for place, axis in enumerate(DIRECTIONS):
        sheet.chart(_chart(sheet.template, axis), top, 0, sheet.last, 15, (place / 2, (place + 1) / 2))
    for title, lines in SECTIONS.items():
        sheet.heading(title, dict(enumerate(CASE_HEADS, start=FIRST_CASE)))
        for line in lines:
            case_row(sheet, "Target", line)
            if line.key == "outcome":
                failed = f'AND({CURRENT},LEFT({{}},4)="FAIL")'
                sheet.colour(sheet.row - 1, FIRST_CASE, 1, len(CASES), failed, look.FAILED)


def _notes(sheet: Sheet) -> None:
    sheet.section("Notes", "Notes and warnings", new_page=False)
    sheet.note(
        "Each column is the worst of its pushes. The target and its limit are displacements of the roof's "
        "centre of mass. The limit is where the first connector of any wall reaches SD, with the twist of "
        "the push, or with that of a modal analysis if that is worse. Dashed lines are the elastic "
        "spectrum and each method's reduced one. Every method takes the deflected shape at the peak, after "
        "Hummel (2017). Without a performance point nothing is extrapolated, and the utilisation is at "
        "least one over the bearable factor, which is that up to the limit."
    )
    warnings_box(sheet, "Target_warnings", 6)
    sheet.row += 1


def _plans(sheet: Sheet) -> None:
    sheet.section("Plan", "The plan at the target, and the order of yielding")
    top = sheet.row
    for row in range(top, top + _PLAN_ROWS):
        sheet.cells.set_row(row, 15.01)  # LibreOffice would choose lower rows, and squeeze the plan.
    for place, axis in enumerate(DIRECTIONS):
        share = place / 2, (place + 1) / 2
        sheet.chart(_plan_chart(sheet.template, axis), top, 0, sheet.last, _PLAN_ROWS, share)
    for axis in DIRECTIONS:
        sheet.heading(f"The governing push in {axis}")
        sheet.put(sheet.row, 0, None, look.NOTE, look.AS_TEXT, to=sheet.last)
        sheet.define(f"Target_caption_{axis}", sheet.row, 0)
        sheet.colour(sheet.row, 0, 1, 1, STALE, look.FADED)
        sheet.tall(sheet.row, 1.8)
        sheet.row += 1
        written_block(sheet, f"Target_yields_{axis}", plan_results.YIELD_COLUMNS, plan_results.YIELD_ROWS)


def _forces(sheet: Sheet) -> None:
    """Its table grows, and so comes last."""
    sheet.section("Forces", "Forces on the walls and the foundation", new_page=False)
    sheet.note(plan_results.FORCE_NOTE)
    first = sheet.table(plan_results.FORCES, [[]])
    sheet.colour(first, 0, 1, len(plan_results.FORCE_COLUMNS), STALE, look.FADED)


def target_sheet(template: Template) -> None:
    """Add the sheet."""
    title, sections = "Target displacement and forces", ("Target", "Notes", "Plan", "Estimates", "Forces")
    sheet = template.sheet("Target", title, WIDTHS[:-1], status=STATUS, sections=sections)
    for part in (_target, _notes, _plans, _demands, _forces):
        part(sheet)
