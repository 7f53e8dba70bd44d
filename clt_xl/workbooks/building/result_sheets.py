"""The Pushover sheet: the choice of model, the capacity curves with their q, and every push."""

from collections.abc import Mapping

from clt_xl.building.model import DIRECTIONS
from clt_xl.inputs.building import model_fields
from clt_xl.inputs.fields import Field
from clt_xl.workbooks import look
from clt_xl.workbooks.building import example
from clt_xl.workbooks.building.chart_points import ranges
from clt_xl.workbooks.building.plan_results import PUSH_COLUMNS, PUSH_ROWS
from clt_xl.workbooks.building.results import CASE_HEADS, CASES, SECTIONS, STALE, Line
from clt_xl.workbooks.building.tables import TABLES
from clt_xl.workbooks.sheets import Sheet, Template

STATUS = "=Results_status"
WIDTHS = (30, 7.5, *[14] * len(CASES), 9)
FIRST_CASE = 2


def capacity_chart(template: Template, direction: str) -> object:
    """The curves of one direction, with their bilinear fits and limit states."""
    title = f"Capacity in {direction}; dashed: bilinear; dots: Y, SD, NC"
    chart = look.xy_chart(template.workbook, title, "Roof displacement (mm)", "Base shear (kN)")
    cases = [(case, pattern) for case, (axis, pattern) in enumerate(CASES) if axis == direction]
    for (case, pattern), colour in zip(cases, look.SERIES, strict=False):
        look.line(chart, pattern, *ranges("Results_curves", case), colour)
    for (case, pattern), colour in zip(cases, look.SERIES, strict=False):
        look.line(chart, f"{pattern}, bilinear", *ranges("Results_bilinear", case), colour, dashed=True)
        look.points(chart, f"{pattern}, limit states", *ranges("Results_states", case), colour)
    look.legend(chart, hide=range(len(cases), 3 * len(cases)))
    return chart


def case_row(sheet: Sheet, prefix: str, line: Line) -> None:
    """The empty cells of a line, named `<prefix>_<key>`, which are struck through while they are stale."""
    words = {"text_wrap": True, "font_size": 8} if line.wraps else {}
    sheet.put(sheet.row, 0, line.label)
    sheet.put(sheet.row, 1, line.unit, look.UNIT)
    for case in range(len(CASES)):
        sheet.put(sheet.row, FIRST_CASE + case, None, look.VALUE, look.decimals(line.digits), words)
    sheet.define(f"{prefix}_{line.key}", sheet.row, FIRST_CASE, columns=len(CASES))
    sheet.colour(sheet.row, FIRST_CASE, 1, len(CASES), STALE, look.FADED)
    if words:
        sheet.tall(sheet.row, 2.6 if line.key.startswith("connector") else 1.7)
    sheet.row += 1


def warnings_box(sheet: Sheet, name: str, lines: int) -> None:
    """A named cell across the page, for the warnings of a run."""
    style = {"valign": "top", "font_color": look.WARNED["font_color"]}
    sheet.put(sheet.row, 0, None, look.LABEL, style, to=sheet.last)
    sheet.define(name, sheet.row, 0)
    sheet.colour(sheet.row, 0, 1, 1, STALE, look.FADED)
    sheet.tall(sheet.row, lines)


def input_line(sheet: Sheet, name: str, field: Field, note: str) -> None:
    """An input in the first column of results, with a note beside it."""
    sheet.put(sheet.row, 0, field.label)
    sheet.put(sheet.row, 1, field.unit, look.UNIT)
    sheet.entry(sheet.row, FIRST_CASE, name, field, example.SETTINGS.get(name))
    sheet.put(sheet.row, FIRST_CASE + 1, note, look.NOTE, {"indent": 1}, to=sheet.last)
    sheet.row += 1


def written_block(sheet: Sheet, name: str, columns: Mapping[str, int | None], rows: int) -> int:
    """Empty rows under heads with their decimals, for the pushover to fill. Returns the first."""
    top = sheet.row + 1
    for column, (head, digits) in enumerate(columns.items()):
        align = {"align": "center" if column else "left"}
        sheet.put(sheet.row, column, head, look.TABLE_HEAD, align)
        for row in range(top, top + rows):
            sheet.put(row, column, None, look.decimals(digits), align)
    sheet.define(name, top, 0, rows, len(columns))
    sheet.colour(top, 0, rows, len(columns), STALE, look.FADED)
    sheet.row = top + rows
    return top


def _model(sheet: Sheet) -> None:
    sheet.section("Model", "The model that is pushed")
    for name, field in model_fields.SETTINGS.items():
        if name != "Model_foundation":
            input_line(sheet, name, field, field.help)
    sheet.note(
        "The Analysis sheet has the panels, contacts and friction, and the joint from floor to wall. With "
        "one direction alone, the model is plane. A hold-down with a row for shear on Connectors takes shear."
    )


def _capacity(sheet: Sheet) -> None:
    sheet.section("Capacity", "Capacity and behaviour factor", new_page=False)
    top = sheet.row
    for place, axis in enumerate(DIRECTIONS):
        sheet.chart(
            capacity_chart(sheet.template, axis), top, 0, sheet.last, 15, (place / 2, (place + 1) / 2)
        )
    heads = dict(enumerate(CASE_HEADS, start=FIRST_CASE))
    tabulated = {key: f"=Tabulated_{key}" for key in ("qS", "qR", "qD")} | {"q15": "=Tabulated_q"}
    for title, lines in SECTIONS.items():
        sheet.heading(title, heads | ({sheet.last: "Tabulated"} if lines[1].key in tabulated else {}))
        for line in lines:
            if line.key in tabulated:
                sheet.result(sheet.row, sheet.last, "", tabulated[line.key])
            case_row(sheet, "Results", line)


def _notes(sheet: Sheet) -> None:
    sheet.section("Notes", "Notes and warnings", new_page=False)
    sheet.note(
        "After Rinaldi (2021), Eqs. 5.2 to 5.9. Compare q15 with the tabulated q: the code fixes qS at 1.5, "
        "while the computed qS is this design's own reserve. No computed q changes the design q. Where "
        "p is 0 the second line is level, and V_1 is where the first line last crosses the curve."
    )
    warnings_box(sheet, "Results_warnings", 9)
    for name, label in (("fingerprint", "Fingerprint of the inputs"), ("release", "Release of clt_xl")):
        sheet.row += 1
        sheet.put(sheet.row, 0, label, look.NOTE)
        sheet.put(sheet.row, FIRST_CASE, None, look.UNIT, look.AS_TEXT)
        sheet.define(f"Results_{name}", sheet.row, FIRST_CASE)
    sheet.row += 1


def _pushes(sheet: Sheet) -> None:
    sheet.section("Each push", "Both senses, with the accidental eccentricity on either side", new_page=False)
    sheet.note(
        "Each at the worse of with and without friction. Displacements are those of the roof's centre of "
        "mass. Unless the floors bend, every wall is its own mirror image, and so the two senses agree."
    )
    top = written_block(sheet, "Results_pushes", PUSH_COLUMNS, PUSH_ROWS)
    sheet.colour_utilisations(top, [*PUSH_COLUMNS].index("Utilisation"), PUSH_ROWS)


def _drifts(sheet: Sheet) -> None:
    """Its table grows, and so comes last."""
    sheet.section("Drifts", "Storey drifts")
    sheet.note(
        "The shift of a floor against the one under it, at their centres of mass, over the storey height."
    )
    sheet.colour(sheet.table("Drifts", [[]]), 0, 1, len(TABLES["Drifts"]), STALE, look.FADED)


def pushover_sheet(template: Template) -> None:
    """Add the sheet."""
    status = (
        '=IF(Results_fingerprint="","NOT RUN. Press Run pushover, or run clt-xl check on this file.",'
        'IF(IF(Inputs_sound,Results_fingerprint=Inputs_fingerprint,FALSE),"CURRENT. The results belong to '
        'the present inputs.","STALE. An input has changed since the pushover. Run it again."))'
    )
    sections = ("Model", "Capacity", "Notes", "Each push", "Drifts")
    sheet = template.sheet("Pushover", "Pushover", WIDTHS, status=status, sections=sections)
    sheet.define("Results_status", 3, 0)
    for part in (_model, _capacity, _notes, _pushes, _drifts):
        part(sheet)
