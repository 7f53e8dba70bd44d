"""The sheets that the time history and the incremental dynamic analysis fill."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any

from xlsxwriter.utility import xl_range_abs

from clt_xl.assessment.fragility_statistics import LIMIT_STATES
from clt_xl.building.model import DIRECTIONS
from clt_xl.inputs.fields import Field
from clt_xl.workbooks import look
from clt_xl.workbooks.building.results import STATES
from clt_xl.workbooks.dynamics import fields
from clt_xl.workbooks.dynamics.input_sheets import STATUS
from clt_xl.workbooks.dynamics.results import BY_DIRECTION, CHECK_ROWS, ENERGIES, IN_PLAN, POINTS, STATISTICS
from clt_xl.workbooks.sheets import Column, Sheet, Template

TABLES = {
    "IDA_records": [
        Column(Field("Direction"), 9),
        Column(Field("No."), 5),
        Column(Field("Record"), 24, align="left"),
        *(Column(Field(f"PGA at {state}", unit="m/s2"), 11, digits=2) for state in LIMIT_STATES),
        *(Column(Field(f"Drift at {state}", unit="%"), 9, digits=2) for state in LIMIT_STATES),
        Column(Field("q0"), 7, digits=2),
        Column(Field("Runs"), 6),
        Column(Field("Remark"), 17),
    ],
    "History_storeys": [
        Column(Field("Storey"), 24),
        Column(Field("Displacement", unit="mm"), 18, digits=1),
        Column(Field("Drift", unit="%"), 18, digits=2),
        Column(Field("Shear", unit="kN"), 18, digits=1),
        Column(Field("Acceleration", unit="m/s2"), 18, digits=2),
    ],
}

_GROUPS = {"Dynamics": fields.SHARED, "History": fields.HISTORY, "IDA": fields.IDA}
_POINTS_TOP = 6
_LEFTS = dict(zip(POINTS, accumulate((len(heads) for _, heads in POINTS.values()), initial=2), strict=False))
_SMALL: look.Style = {"num_format": "0.00E+00"}
_WARNING: look.Style = {"valign": "top", "font_size": 9, "font_color": look.WARNED["font_color"]}


def _range(name: str, column: int) -> str:
    at = _LEFTS[name] + column
    return f"Points!{xl_range_abs(_POINTS_TOP, at, _POINTS_TOP + POINTS[name][0] - 1, at)}"


def _status(template: Template, prefix: str, button: str, current: str) -> str:
    tables = ",".join(map(template.typed_columns, fields.TABLES))
    code = f"CLT_FINGERPRINT(Inputs_fingerprint,{tables},Dynamics_list,{prefix}_list)"
    return (
        f'=IF({prefix}_fingerprint="","NOT RUN. Press {button}, or run clt-xl ida on this file.",'
        f"IF(IF(Inputs_sound,IFERROR({prefix}_fingerprint={code},FALSE),FALSE),{current},"
        f'"STALE. An input has changed since this analysis. Press {button} again."))'
    )


def _stale(name: str) -> str:
    return f'LEFT({name.split("_")[0]}_status,5)="STALE"'


def _cells(sheet: Sheet, name: str, left: int, styles: Sequence[look.Style], rows: int = 1) -> None:
    """Name a block on the next free row that a macro fills, and that fades when it is stale."""
    for row in range(sheet.row, sheet.row + rows):
        for column, style in enumerate(styles, start=left):
            sheet.put(row, column, None, look.VALUE, style)
    sheet.define(name, sheet.row, left, rows, len(styles))
    sheet.colour(sheet.row, left, rows, len(styles), _stale(name), look.FADED)


def _text(sheet: Sheet, name: str, label: str, style: look.Style, lines: int = 1) -> None:
    """A line for a text that a macro writes; without a label, it has the whole width."""
    sheet.put(sheet.row, 0, label, look.NOTE)
    sheet.put(sheet.row, bool(label), None, look.LABEL, look.AS_TEXT, style, to=sheet.last)
    sheet.define(name, sheet.row, bool(label))
    sheet.tall(sheet.row, lines)
    sheet.row += 1


def _notes(sheet: Sheet, prefix: str, lines: int) -> None:
    sheet.heading("Warnings")
    _text(sheet, f"{prefix}_warnings", "", _WARNING, lines)
    _text(sheet, f"{prefix}_fingerprint", "Fingerprint of the inputs", look.NOTE)
    _text(sheet, f"{prefix}_release", "Release of clt_xl", look.NOTE)


def _side_by_side(sheet: Sheet, charts: Sequence[Any], rows: int) -> None:
    top = sheet.row
    for place, chart in enumerate(charts):
        sheet.chart(chart, top, 0, sheet.last, rows, (place / len(charts), (place + 1) / len(charts)))


def _trace(template: Template, titles: Iterable[str], name: str, x: int, y: int) -> Any:
    """A chart of one thin line. `titles` are its own and those of its axes."""
    chart = look.xy_chart(template.workbook, *titles, from_zero=name != "History_points")
    series = {"categories": f"={_range(name, x)}", "values": f"={_range(name, y)}"}
    marker = {"type": "circle", "size": 5, "fill": {"color": look.SERIES[0]}, "border": {"none": True}}
    marked = {"marker": marker} if name == "History_profile" else {}
    chart.add_series({**series, **marked, "line": {"color": look.SERIES[0], "width": 0.75}})
    chart.set_legend({"none": True})
    return chart


def _fragility_chart(template: Template, axis: str) -> Any:
    chart = look.xy_chart(template.workbook, f"Fragility in {axis}", "PGA (m/s2)", "Probability")
    chart.y_axis["max"] = 1
    name = f"IDA_fragility_{axis}"
    for column, (state, colour) in enumerate(zip(LIMIT_STATES, look.SERIES, strict=False), start=1):
        look.line(chart, state, _range(name, 0), _range(name, column), colour)
    return chart


def _checks(sheet: Sheet) -> None:
    sheet.heading("Checks")
    heads = ("Check", "Where", "Median PGA (m/s2)", "beta_total", "P (1/year)", "Target (1/year)")
    for column, head in enumerate((*heads, "Utilisation", "Result")):
        sheet.put(sheet.row, column, head, look.TABLE_HEAD)
    sheet.row += 1
    two = look.decimals(2)
    styles = [look.CELL | style for style in ({"align": "left"}, {}, two, two, _SMALL, _SMALL, two)]
    _cells(sheet, "IDA_checks", 0, styles, CHECK_ROWS)
    sheet.colour_verdicts(sheet.row, len(styles), CHECK_ROWS)
    for number in range(sheet.row + 1, sheet.row + 1 + CHECK_ROWS):
        met = f'IF(G{number}>1,"FAIL",IF(LEFT(IDA_status,9)="NO RESULT","no result","pass"))'
        sheet.put(
            number - 1, len(styles), f'=IF(G{number}="","",IF({_stale("IDA")},"stale",{met}))', look.CELL
        )
    sheet.row += CHECK_ROWS


def _statistics(sheet: Sheet) -> None:
    def labelled(label: str, unit: str) -> None:
        sheet.put(sheet.row, 0, label)
        sheet.put(sheet.row, 1, unit, look.UNIT)

    heads = [f"{state} in {axis}" for axis in DIRECTIONS for state in ("Yield", *LIMIT_STATES[1:])]
    sheet.heading("Limit states", dict(enumerate(heads, start=2)))
    lines = {name: line[:3] for name, line in STATISTICS.items()}
    for name, (label, unit, digits) in (
        lines | {"IDA_drift_proposed": ("Drift that Rinaldi proposes; not checked", "%", 2)}
    ).items():
        labelled(label, unit)
        _cells(sheet, name, 2, [look.decimals(digits)] * len(heads))
        sheet.row += 1
    columns = dict(zip((3, 6), DIRECTIONS, strict=True))
    sheet.heading("Directions", columns)
    for name, (label, unit, _) in BY_DIRECTION.items():
        labelled(label, unit)
        for column, axis in columns.items():
            _cells(sheet, f"{name}_{axis}", column, [look.decimals(2)])
        sheet.row += 1


def summary_sheet(template: Template) -> None:
    """The verdict of the incremental dynamic analysis, and what it rests on."""
    status = _status(template, "IDA", "Run IDA", "IDA_verdict")
    title, sections = "Incremental dynamic analysis", ("Verdict", "Warnings", "Each record")
    widths = [34, 7, 20, *[11] * 5, 9, 6, 6, 15]
    sheet = template.sheet("Dynamics", title, widths, status=status, sections=sections)
    sheet.define("IDA_status", 3, 0)
    sheet.section("Verdict", "Annual probabilities and fragility")
    sheet.note(
        "Describe the building from the Summary sheet on, or press Import building. Give its connectors "
        "their Cyclic laws, choose the Shaking with its records, and press Run IDA. The design checks are "
        "separate:"
    )
    sheet.put(sheet.row, 0, "=Verdict", look.STATUS, {"bold": False}, to=sheet.last)
    sheet.colour_verdicts(sheet.row, 0)
    sheet.tall(sheet.row, 2)
    sheet.row += 1
    _checks(sheet)
    _statistics(sheet)
    _side_by_side(sheet, [_fragility_chart(template, axis) for axis in DIRECTIONS], 12)
    titles = {axis: (f"Each record in {axis}", "Largest drift (%)", "PGA (m/s2)") for axis in DIRECTIONS}
    _side_by_side(sheet, [_trace(template, titles[a], f"IDA_curves_{a}", 0, 1) for a in DIRECTIONS], 12)
    sheet.section("Warnings", "What to know of these results", new_page=False)
    _notes(sheet, "IDA", 12)
    _text(sheet, "IDA_verdict", "Verdict of the last run", look.NOTE, 2)
    _each_record(sheet)


def _table(sheet: Sheet, name: str) -> int:
    first = sheet.table(name, [[]])
    sheet.colour(first, 0, 1, len(TABLES[name]), _stale(name), look.FADED)
    return first


def _each_record(sheet: Sheet) -> None:
    """Its table grows, and so comes last."""
    sheet.section("Each record", "Limit states of each record")
    sheet.note(
        "PGA: the lowest level at which a connector yields (Y), or reaches significant damage (SD) or near "
        "collapse (NC); of a pair, the geometric mean. The direction is that of its first component. "
        "Drift: the largest of any wall in that run, which stops at NC. A run that fails counts as "
        "reaching every state that is left."
    )
    first = _table(sheet, "IDA_records")
    sheet.colour_verdicts(first, sheet.last)
    sheet.tall(first, 2)


def _energy(sheet: Sheet) -> None:
    sheet.heading("Energy at the end", {1: "kNm"})
    top = sheet.row
    _cells(sheet, "History_energy", 1, [look.decimals(3)], len(ENERGIES))
    for label in ENERGIES.values():
        sheet.put(sheet.row, 0, label)
        sheet.row += 1
    sheet.put(sheet.row, 0, "Unbalanced (% of input)")
    _cells(sheet, "History_energy_error", 1, [look.decimals(3)])
    chart = look.bar_chart(
        sheet.template.workbook,
        "Energy balance (kNm)",
        *(sheet.span(top, column, len(ENERGIES)) for column in (0, 1)),
    )
    sheet.chart(chart, top, 2, sheet.last, len(ENERGIES) + 2)


def history_sheet(template: Template) -> None:
    """One time history."""
    status = _status(template, "History", "Run time history", '"CURRENT. "&History_case&"."')
    widths = [column.width for column in TABLES["History_storeys"]]
    sheet = template.sheet("History", "One time history", widths, status=status)
    sheet.define("History_status", 3, 0)
    heads = POINTS["History_points"][1]
    for titles, y in (
        (("Ground acceleration", heads[0], "m/s2"), 1),
        (("Roof displacement", heads[0], "mm"), 2),
    ):
        _side_by_side(sheet, [_trace(template, titles, "History_points", 0, y)], 8)
    charts = [
        _trace(template, ("Base shear loop", *heads[2:]), "History_points", 2, 3),
        _trace(template, ("Peak drifts", "Drift (%)", "Storey"), "History_profile", 1, 0),
        _trace(template, ("Peak floor accelerations", "m/s2", "Storey"), "History_profile", 2, 0),
    ]
    _side_by_side(sheet, charts, 11)
    sheet.note(
        "The charts run along the first component. Where the floors twist, the peaks of each storey are "
        "resultants, and the drifts are those of the worst wall."
    )
    sheet.heading("Peaks in plan", dict(enumerate(IN_PLAN, start=1)))
    sheet.put(sheet.row, 0, "Roof")
    _cells(sheet, "History_plan", 1, [look.decimals(digits) for digits in (1, 1, 2)])
    sheet.row += 1
    sheet.heading("Connectors", {1: "Utilisation", 2: "Governing"})
    _cells(sheet, "History_states", 1, [look.decimals(2), {"align": "left"}], len(STATES))
    for label in STATES.values():
        sheet.put(sheet.row, 0, label)
        sheet.row += 1
    _energy(sheet)
    _notes(sheet, "History", 5)
    _text(sheet, "History_case", "Record of the last run", look.NOTE)
    sheet.put(sheet.row, 0, "T1, in small cycles (s)", look.NOTE)
    _cells(sheet, "History_T1", 1, [look.NOTE | look.decimals(3) | {"align": "left"}])
    sheet.row += 1
    sheet.heading("Peaks of each storey")
    _table(sheet, "History_storeys")
    sheet.cells.fit_to_pages(1, 1)


def points_sheet(template: Template) -> None:
    """The inputs gathered for the fingerprints, and the points that the charts draw. It is hidden."""
    widths = [24, 12, *(9 for _, heads in POINTS.values() for _ in heads)]
    title = "Workings of the dynamic analyses: nothing to enter here"
    sheet = template.sheet("Points", title, widths, landscape=True, status=STATUS)
    sheet.note("The points of the charts. A long history is thinned; the peaks are those of every step.")
    sheet.tall(_POINTS_TOP - 1, 2)
    for name, (rows, heads) in POINTS.items():
        for column, head in enumerate(heads, start=_LEFTS[name]):
            sheet.put(_POINTS_TOP - 1, column, head, look.TABLE_HEAD)
        sheet.define(name, _POINTS_TOP, _LEFTS[name], rows, len(heads))
    row = _POINTS_TOP
    sheet.put(row, 0, fields.MARKER)
    sheet.put(row, 1, fields.FORMAT, look.VALUE)
    sheet.define(fields.MARKER, row, 1)
    for prefix, names in _GROUPS.items():
        sheet.define(f"{prefix}_list", row + 1, 1, len(names))
        for name in names:
            row += 1
            sheet.put(row, 0, name)
            sheet.put(row, 1, f'=IF(ISBLANK({name}),"",{name})', look.VALUE)
    sheet.cells.hide()
