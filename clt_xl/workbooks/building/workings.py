"""The hidden Workings sheet: the inputs on their way to the add-in, and their state."""

from collections.abc import Sequence

from clt_xl.inputs.building.anchor_fields import DATA_SHEETS
from clt_xl.inputs.building.fields import COLUMNS, FORMAT, MARKER, SETTINGS
from clt_xl.workbooks import form, look
from clt_xl.workbooks.building import faults, sizing_sheets
from clt_xl.workbooks.building.calculated import figure
from clt_xl.workbooks.sheets import VERDICT, Sheet, Template

_NAMES_OFFERED = 200


def _connector_names(sheet: Sheet) -> None:
    """A drop-down takes one range, so the names of both tables are gathered."""
    sheet.heading("The connectors that the drop-downs offer")
    sheet.define("Connector_names", sheet.row, 0, _NAMES_OFFERED)
    for n in range(1, _NAMES_OFFERED + 1):
        later = f'IFERROR(INDEX({DATA_SHEETS}[Name],{n}-ROWS(Connectors[Name]))&"","")'
        sheet.put(sheet.row, 0, f'=IF({n}<=ROWS(Connectors[Name]),INDEX(Connectors[Name],{n})&"",{later})')
        sheet.row += 1


def workings_sheet(template: Template, rows_outside: Sequence[str]) -> None:
    """`rows_outside` holds, for each table, a formula that names a typed row which would go unchecked."""
    sheet = template.sheet("Workings", "Workings: nothing to enter here", form.WIDE, status=VERDICT)
    sheet.cells.hide()

    def line(name: str, formula: str | int, note: str) -> None:
        sheet.put(sheet.row, 0, name)
        sheet.put(sheet.row, 1, formula, look.VALUE, {"align": "fill"} if name == "Inputs_model" else {})
        sheet.define(name, sheet.row, 1)
        sheet.put(sheet.row, 2, note, look.NOTE, to=sheet.last)
        sheet.row += 1

    sheet.heading("State of the inputs")
    line(MARKER, FORMAT, "Version of this workbook's layout. Do not change it.")
    tables = ",".join(map(template.typed_columns, COLUMNS))
    model = f"=CLT_BUILDING_MODEL(Inputs_list,Inputs_header_rows,{tables})"
    line("Inputs_model", model, "Every input, packed; an error if one has a fault.")
    line("Inputs_why", '=IF(ISERROR(Inputs_model),CLT_WHY(Inputs_model),"")', "The reason for that error.")
    line("Inputs_fault", '=SUBSTITUTE(Inputs_why,CHAR(10)," ")', "The same, on one line.")
    line("Inputs_fingerprint", figure("Inputs_fingerprint"), "Changes with any input.")
    line(
        "Inputs_outside",
        f"={'&'.join(rows_outside)}",
        "A row that lies outside its table or lacks its formulas.",
    )
    line("Inputs_sound", '=AND(ISTEXT(Inputs_model),Inputs_outside="")', "No check has a result without it.")
    line(
        "Sheets_sound", "=IF(AND(Inputs_sound,SUM(Calculated_spoilt)=0),1,0)", "1 if no result is typed over."
    )
    line("Sheets_agree", "=Sheets_sound=1", "The same, as TRUE or FALSE.")
    line("Sizing_inputs", sizing_sheets.INPUTS, "The fingerprint, with that of the allowed connectors.")

    sheet.heading("Where the tables start")
    sheet.define("Inputs_header_rows", sheet.row, 1, len(COLUMNS))
    for name in COLUMNS:
        sheet.put(sheet.row, 0, name)
        sheet.result(
            sheet.row, 1, "", f"=MIN(ROW({name}[[#Headers],[{template.tables[name][0].field.header}]]))", 0
        )
        sheet.row += 1

    sheet.heading("The named inputs, gathered")
    sheet.define("Inputs_list", sheet.row, 0, len(SETTINGS) + 1, 2)
    for name in (MARKER, *SETTINGS):
        sheet.put(sheet.row, 0, name)
        sheet.put(sheet.row, 1, f'=IF(ISBLANK({name}),"",{name})', look.VALUE)
        sheet.row += 1
    _connector_names(sheet)
    faults.fault_workings(sheet)
