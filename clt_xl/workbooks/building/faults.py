"""What keeps a building's sheets from a result: the add-in's faults, and those that only a sheet can see."""

from xlsxwriter.utility import xl_range_abs

from clt_xl.inputs.building.fields import COLUMNS, MOST_WALL_ROWS, SETTINGS
from clt_xl.results.figures import FIGURES
from clt_xl.workbooks.building.tables import TABLES, column_of
from clt_xl.workbooks.faults import COLUMN, END, workings
from clt_xl.workbooks.sheets import Sheet

_ROW = ", sheet row "

IN_BAND = (
    'IF(Faults_count>1,IF(Faults_count>100,"Over 100",Faults_count)&" faults, listed on the Summary. The '
    'first: ","")&INDEX(Faults_listed,1)'
)
"""Why `Sheets_sound` is 0."""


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
    return f'IF({count}>COUNT({table}[{label}]),"{table}{_ROW}"&{row}&"{COLUMN}{column + 1};","")'


def _text() -> str:
    """The formula of every fault as "place: cause", each followed by `END`."""
    start = f'IFERROR(FIND({END},Inputs_why)+3,IFERROR(FIND("_MODEL: ",Inputs_why)+8,1))'
    outside = (
        "A row lies outside its table, or lacks its formulas. Insert a row inside the table, and copy a "
        "whole row into it."
    )
    spoilt = "INDEX(Calculated_figures,MATCH(1,Calculated_spoilt,0),1)"
    restore = "has been typed over, or cannot be calculated. Restore its formula, and change the input."
    return (
        f'=IF(ISERROR(Inputs_model),MID(Inputs_why,{start},30000)&{END},"")'
        f'&SUBSTITUTE(Inputs_outside,";",": {outside}"&{END})'
        f'&IF(AND(Inputs_sound,Sheets_sound=0),{spoilt}&": The result "&{spoilt}&" {restore}"&{END},"")'
    )


def fault_workings(sheet: Sheet) -> None:
    """A named result is a place too, since it may have been typed over."""
    homes = sheet.template.homes
    names = [name for name in (*SETTINGS, *FIGURES) if homes.get(name, sheet.name) != sheet.name]
    heads = {name: f"{name}[[#Headers],[{TABLES[name][0].field.header}]]" for name in COLUMNS}
    ranges = {name: ("=0", f"=MIN(COLUMN({head}))-1") for name, head in heads.items()}
    workings(sheet, _text(), names, ranges, _ROW)
