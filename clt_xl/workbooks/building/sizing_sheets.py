"""The sheets of sizing."""

from xlsxwriter.utility import xl_cell_to_rowcol, xl_range_abs

from clt_xl.inputs.building.fields import WALL_FIELDS
from clt_xl.inputs.cells import Cell
from clt_xl.workbooks import look
from clt_xl.workbooks.building import sizing_tables as tables
from clt_xl.workbooks.sheets import Sheet, Template

_EXAMPLE: list[list[Cell]] = [["WHT540", 25, None, 1, 6], ["BMF90", 6, 300, 1], ["HBS8x80", 0.5, 50, 5]]
_SPARE_ROWS, _BILL_ROWS = 7, 18

_COLUMNS = ",".join(f"{tables.ALLOWED}[{field.label}]" for field in tables.OFFER_FIELDS.values())
INPUTS = (
    f'=IFERROR(Inputs_fingerprint&" "&CLT_FINGERPRINT({_COLUMNS},LOWER(TRIM({tables.COUNTS}))),'
    "Inputs_fingerprint)"
)
"""The formula of Sizing_inputs, on the Workings sheet: one call for three statuses."""


def stored_status(name: str, button: str, current: str, now: str = "Sizing_inputs") -> str:
    """The status of what a button has stored with the fingerprint `now`: by default, that of sizing."""
    stored = f"{name}_fingerprint"
    return (
        f'=IF({stored}="","NOT RUN. Press {button}.",IF(IF(Inputs_sound,IFERROR({stored}={now},FALSE),FALSE),'
        f'{current},"STALE. An input has changed. Press {button} again."))'
    )


def _widths(table: str) -> list[float]:
    return [column.width for column in tables.TABLES[table]]


def _fade_if_stale(sheet: Sheet, name: str, top: int, rows: int = 1) -> None:
    sheet.colour(top, 0, rows, sheet.last + 1, f'LEFT({name}_status,5)="STALE"', look.FADED)


def _stamp(sheet: Sheet, name: str, label: str, column: int, to: int, left: int = 0) -> None:
    sheet.put(sheet.row, left, label, look.UNIT, {"align": "left"})
    sheet.put(sheet.row, column, None, look.UNIT, look.AS_TEXT, {"align": "left"}, to=to)
    sheet.define(name, sheet.row, column)
    sheet.row += 1


def _name_wall_columns(template: Template) -> None:
    """Plain ranges, since LibreOffice cannot write through a name that holds a table reference."""
    (table,) = template.workbook.get_worksheet_by_name("Walls").tables
    (top, left), (bottom, _) = map(xl_cell_to_rowcol, table["range"].split(":"))
    heads = [column.field for column in template.tables["Walls"]]
    for key in tables.SIZED:
        column = left + heads.index(WALL_FIELDS[key])
        template.workbook.define_name(
            f"Walls_{key}", f"=Walls!{xl_range_abs(top + 1, column, bottom, column)}"
        )


def _allowed(sheet: Sheet) -> None:
    sheet.section("Allowed", "Connectors that may be used")
    sheet.note(
        "Fewest and Most count hold-downs at one wall end, brackets along one wall and screws in one joint. "
        "Give Most, the least spacing or both. Brackets are spaced along the whole wall, so allow for the "
        "hold-downs; screws over the storey height; hold-downs within a quarter of the end panel. Without "
        "prices, every piece counts as 1. The prices and limits below are examples: enter your own."
    )
    sheet.put(sheet.row, 0, tables.COUNTS_FIELD.label)
    sheet.entry(sheet.row, 1, tables.COUNTS, tables.COUNTS_FIELD, tables.EVEN)
    sheet.put(sheet.row, 2, tables.COUNTS_FIELD.help, look.NOTE, {"indent": 1}, to=sheet.last)
    sheet.row += 1
    sheet.table(tables.ALLOWED, _EXAMPLE + [[]] * _SPARE_ROWS)


def _outcome(sheet: Sheet) -> None:
    """The bill, with the outcome beside it in the room that the bill may grow into."""
    sheet.section("Outcome", "Bill of connectors, and the outcome", new_page=False)
    sheet.note(
        "Before is the design that was on the Walls sheet. A connector that is not allowed has no cost."
    )
    top, left = sheet.row, len(tables.TABLES[tables.BILL])
    _fade_if_stale(sheet, "Sizing", sheet.table(tables.BILL, [[]]))
    stamps = {"state": "State", "fingerprint": "Fingerprint of the inputs", "release": "Release of clt_xl"}
    sheet.row = top + _BILL_ROWS + 1 - len(stamps)
    style = sheet.template.format(look.LABEL, {"valign": "top", "align": "left", "indent": 1})
    sheet.cells.merge_range(top, left, sheet.row - 1, sheet.last, "", style)
    sheet.define("Sizing_outcome", top, left)
    _fade_if_stale(sheet, "Sizing", top)
    for key, label in stamps.items():
        _stamp(sheet, f"Sizing_{key}", label, left + 2, left + 4, left)


def _proposal(sheet: Sheet) -> None:
    sheet.section("Proposal", "Proposed connectors")
    sheet.note(
        "On the left, what each wall had when it was sized. On the right, the proposal and its utilisations. "
        "Hold-downs are counted at one end, and screws in one joint."
    )
    _fade_if_stale(sheet, "Sizing", sheet.table(tables.PROPOSAL, [[]]))


def sizing_sheet(template: Template) -> None:
    """The connectors that are allowed, the outcome with the bill, and each wall's proposal."""
    current = (
        'IF(Sizing_state="blocked","FAIL. No design was found that passes; the outcome says what blocks it.",'
        'IF(Sizing_state="applied","CURRENT. The proposal has been applied to the Walls sheet.","CURRENT. '
        'The proposal belongs to the present inputs. Apply proposal puts it into the Walls sheet."))'
    )
    sheet = template.sheet(
        "Sizing",
        "Sizing the connectors",
        _widths(tables.PROPOSAL),
        landscape=True,
        status=stored_status("Sizing", "Size connectors", current),
        sections=("Allowed", "Outcome", "Proposal"),
    )
    sheet.define("Sizing_status", 3, 0)
    _allowed(sheet)
    _outcome(sheet)
    _proposal(sheet)
    _name_wall_columns(template)
