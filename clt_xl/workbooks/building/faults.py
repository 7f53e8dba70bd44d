"""The faults in a building's inputs: marked where they stand, listed on the Summary, and told in the band.

The add-in gives them as one text, the reason for its error. Formulas on the Workings sheet cut that into
lines and turn each line's place into an address, so that none of this costs a further call.
"""

from xlsxwriter.utility import xl_range_abs

from clt_xl.inputs.building.fields import COLUMNS, MOST_WALL_ROWS, SETTINGS
from clt_xl.results.figures import FIGURES
from clt_xl.workbooks import look
from clt_xl.workbooks.building.tables import TABLES, column_of
from clt_xl.workbooks.sheets import Sheet

_MOST = 110
"""The add-in lists a hundred, and rows outside their tables follow."""
_END = 'CHAR(10)&"- "'
"""What parts one fault from the next in the text of `InputFaults`."""
_ROW, _COLUMN = ", sheet row ", ", column "
_LAST_MARKED_COLUMN = 40

IN_BAND = (
    'IF(Faults_count>1,IF(Faults_count>100,"Over 100",Faults_count)&" faults, listed on the Summary. The '
    'first: ","")&INDEX(Faults_listed,1)'
)
"""Why `Sheets_sound` is 0."""


def mark(sheet: Sheet) -> None:
    """Colour whichever of a sheet's cells have a fault. Call it before other rules, which it overrules."""
    address = f'"{sheet.name}!"&ADDRESS(ROW({{}}),COLUMN({{}}),4)'
    test = f"IF(Sheets_sound=1,FALSE,ISNUMBER(MATCH({address},Faults_cells,0)))"
    sheet.colour(4, 0, 2 * MOST_WALL_ROWS, _LAST_MARKED_COLUMN, test, look.FAULTY)


def row_outside(sheet: Sheet, table: str, label: str, first: int, last: int | None = None) -> str:
    """A formula that gives the place of a row which is under a table or lacks its formulas, or else "".

    Args:
        label: A column in which such a row has a number.
        first, last: The table's first row, and the row where the next section starts, if one does.
    """
    column = column_of(table, label)
    typed = f"{sheet.name}!{xl_range_abs(first - 1, column, last or first + MOST_WALL_ROWS, column)}"
    count, row = f"COUNT({typed})", f"SUMPRODUCT(MAX(ISNUMBER({typed})*ROW({typed})))"
    if any(one.formula for one in TABLES[table]):
        bare = f"ISNUMBER({table}[{label}])*({table}[Counted]<>1)"
        head = f"INDEX(Inputs_header_rows,{list(COLUMNS).index(table) + 1})"
        count += f"+SUMPRODUCT({bare})"
        row = f"IF(SUMPRODUCT({bare})>0,{head}+SUMPRODUCT(MATCH(1,{bare},0)),{row})"
    return f'IF({count}>COUNT({table}[{label}]),"{table}{_ROW}"&{row}&"{_COLUMN}{column + 1};","")'


def text() -> str:
    """The formula of every fault as "place: cause", each followed by `_END`."""
    start = f'IFERROR(FIND({_END},Inputs_why)+3,IFERROR(FIND("_MODEL: ",Inputs_why)+8,1))'
    outside = (
        "A row lies outside its table, or lacks its formulas. Insert a row inside the table, and copy a "
        "whole row into it."
    )
    spoilt = "INDEX(Calculated_figures,MATCH(1,Calculated_spoilt,0),1)"
    restore = "has been typed over, or cannot be calculated. Restore its formula, and change the input."
    return (
        f'=IF(ISERROR(Inputs_model),MID(Inputs_why,{start},30000)&{_END},"")'
        f'&SUBSTITUTE(Inputs_outside,";",": {outside}"&{_END})'
        f'&IF(AND(Inputs_sound,Sheets_sound=0),{spoilt}&": The result "&{spoilt}&" {restore}"&{_END},"")'
    )


def _places(sheet: Sheet) -> None:
    """For a name its address; for a table its sheet, and the column before its first."""
    homes = sheet.template.homes
    names = [name for name in (*SETTINGS, *FIGURES) if homes.get(name, sheet.name) != sheet.name]
    sheet.heading("Where the inputs and the named results stand")
    sheet.define("Faults_places", sheet.row, 0, len(names) + len(COLUMNS), 3)
    for name in names:
        sheet.put(sheet.row, 0, name)
        sheet.put(sheet.row, 1, f'=IFERROR("{homes[name]}!"&ADDRESS(ROW({name}),COLUMN({name}),4),"")')
        sheet.row += 1
    for name in COLUMNS:
        sheet.put(sheet.row, 0, f"{name}{_ROW}".strip())
        sheet.put(sheet.row, 1, f"{homes[name]}!")
        sheet.put(sheet.row, 2, f"=MIN(COLUMN({name}[[#Headers],[{TABLES[name][0].field.header}]]))-1")
        sheet.row += 1


def _address(place: str) -> str:
    """Of a place that is a name, or reads "Walls, sheet row 9, column 6"; "" for any other."""
    row, column = (f'FIND("{words}",{place})+{len(words)}' for words in (_ROW, _COLUMN))
    table = f"VLOOKUP(LEFT({place},{row}-2),Faults_places,{{}},FALSE)".format
    number = f"VALUE(MID({place},{row},{column}-{len(_COLUMN)}-({row})))"
    in_table = f"{table(2)}&ADDRESS({number},{table(3)}+VALUE(MID({place},{column},3)),4)"
    return f'IFERROR({in_table},IFERROR(VLOOKUP({place},Faults_places,2,FALSE),""))'


def workings(sheet: Sheet) -> None:
    """A row for each fault. It needs the cell Faults_text, and every sheet of inputs to be placed."""
    _places(sheet)
    sheet.heading("The faults, one by one", dict(enumerate(("Line", "Place", "Cell", "Listed", "So far"), 1)))
    top = sheet.row
    for name, column in (("Faults_cells", 3), ("Faults_listed", 4)):
        sheet.define(name, top, column, _MOST)
    for n in range(top + 1, top + 1 + _MOST):
        first = n == top + 1
        start = "=1" if first else f'=IF(B{n - 1}="",0,A{n - 1}+LEN(B{n - 1})+3)'
        line = f'=IF(A{n}=0,"",IFERROR(MID(Faults_text,A{n},FIND({_END},Faults_text,A{n})-A{n}),""))'
        place = f'=IF(B{n}="","",LEFT(B{n},FIND(": ",B{n}&": ")-1))'
        address = f'=IF(B{n}="","",{_address(f"C{n}")})'
        listed = f'=IF(D{n}="",B{n},D{n}&MID(B{n},LEN(C{n})+1,2000))'
        so_far = f"=E{n}" if first else f'=IF(B{n}="","",F{n - 1}&CHAR(10)&E{n})'
        for column, formula in enumerate((start, line, place, address, listed, so_far)):
            sheet.put(n - 1, column, formula, {"align": "fill"})
    sheet.row += _MOST
    sheet.define("Faults_so_far", top, 5, _MOST)


def listing(sheet: Sheet, column: int, width: float) -> None:
    """One tall cell beside the page, since a row for each fault could not grow with its text."""
    sheet.cells.set_column(column - 1, column - 1, 2, sheet.template.format())
    sheet.cells.set_column(column, column, width, sheet.template.format())
    sheet.put(0, column, "Faults in the input", look.TITLE)
    style = sheet.template.format(look.LABEL, {"valign": "top", "indent": 1})
    sheet.cells.merge_range(1, column, 2 * _MOST, column, "", style)
    none = "None. A cell with a fault turns red, and is listed here."
    formula = f'=IF(Faults_count=0,"{none}",INDEX(Faults_so_far,Faults_count))'
    sheet.put(1, column, formula, look.LABEL, {"valign": "top", "indent": 1})
    sheet.define("Faults", 1, column)
    sheet.colour(1, column, 1, 1, "Faults_count>0", {"font_color": look.FAILED["font_color"]})
