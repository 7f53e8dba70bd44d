"""The faults in a workbook's inputs: marked where they stand, and listed beside the verdict.

The add-in gives them as one text. Formulas on a hidden sheet cut that into lines and turn each line's place
into an address, so that a fault costs no call of its own.
"""

from collections.abc import Collection, Mapping

from clt_xl.workbooks import look
from clt_xl.workbooks.sheets import Sheet

END = 'CHAR(10)&"- "'
"""What parts one fault from the next in the text of `InputFaults`."""
COLUMN = ", column "
_MOST = 110
"""The add-in lists a hundred, and a sheet may find a few more."""
_MARKED_ROWS, _MARKED_COLUMNS = 4000, 40


def _mark(sheet: Sheet) -> None:
    """Colour whichever of a sheet's cells have a fault."""
    address = f'"{sheet.name}!"&ADDRESS(ROW({{}}),COLUMN({{}}),4)'
    test = f"IF(Faults_count=0,FALSE,ISNUMBER(MATCH({address},Faults_cells,0)))"
    sheet.colour(4, 0, _MARKED_ROWS, _MARKED_COLUMNS, test, look.FAULTY)


def _places(sheet: Sheet, names: Collection[str], ranges: Mapping[str, tuple[str, str]], row: str) -> None:
    homes = sheet.template.homes
    sheet.heading("Where the inputs stand")
    sheet.define("Faults_places", sheet.row, 0, len(names) + len(ranges), 4)
    for name in names:
        sheet.put(sheet.row, 0, name)
        sheet.put(sheet.row, 1, f'=IFERROR("{homes[name]}!"&ADDRESS(ROW(!{name}),COLUMN(!{name}),4),"")')
        sheet.row += 1
    for name, before in ranges.items():
        for column, cell in enumerate((f"{name}{row}".strip(), f"{homes[name]}!", *before)):
            sheet.put(sheet.row, column, cell)
        sheet.row += 1


def _address(place: str, row_words: str) -> str:
    """Of a place that is a name, or a cell of a range; "" for any other."""
    row, column = (f'FIND("{words}",{place})+{len(words)}' for words in (row_words, COLUMN))
    origin = f"VLOOKUP(LEFT({place},{row}-2),Faults_places,{{}},FALSE)".format
    down, across = (
        f"VALUE(MID({place},{row},{column}-{len(COLUMN)}-({row})))",
        f"VALUE(MID({place},{column},3))",
    )
    in_range = f"{origin(2)}&ADDRESS({origin(3)}+{down},{origin(4)}+{across},4)"
    return f'IFERROR({in_range},IFERROR(VLOOKUP({place},Faults_places,2,FALSE),""))'


def workings(
    sheet: Sheet, text: str, names: Collection[str], ranges: Mapping[str, tuple[str, str]], row_words: str
) -> None:
    """A row for each fault, on a sheet of six columns or more, and the marks on the sheets of inputs.

    Args:
        text: The formula of every fault as "place: cause", each followed by `END`.
        names: The defined names that may be a place.
        ranges: For each table or list, the formulas of what to add to a place's row and to its column.
        row_words: What follows a range's name in a place, as ", row " in "Strips, row 2, column 6".
    """
    for home in dict.fromkeys(sheet.template.homes[name] for name in (*names, *ranges)):
        _mark(sheet.template.sheets[home])
    sheet.heading("The faults")
    for name, formula in (("Faults_text", text), ("Faults_count", '=SUMPRODUCT(--(Faults_listed<>""))')):
        sheet.put(sheet.row, 0, name)
        sheet.put(sheet.row, 1, formula, {"align": "fill"})
        sheet.define(name, sheet.row, 1)
        sheet.row += 1
    _places(sheet, names, ranges, row_words)
    sheet.heading("The faults, one by one", dict(enumerate(("Line", "Place", "Cell", "Listed", "So far"), 1)))
    top = sheet.row
    for column, name in enumerate(("Faults_cells", "Faults_listed", "Faults_so_far"), start=3):
        sheet.define(name, top, column, _MOST)
    for n in range(top + 1, top + 1 + _MOST):
        first = n == top + 1
        start = "=1" if first else f'=IF(B{n - 1}="",0,A{n - 1}+LEN(B{n - 1})+3)'
        line = f'=IF(A{n}=0,"",IFERROR(MID(Faults_text,A{n},FIND({END},Faults_text,A{n})-A{n}),""))'
        place = f'=IF(B{n}="","",LEFT(B{n},FIND(": ",B{n}&": ")-1))'
        address = f'=IF(B{n}="","",{_address(f"C{n}", row_words)})'
        listed = f'=IF(D{n}="",B{n},D{n}&MID(B{n},LEN(C{n})+1,2000))'
        so_far = f"=E{n}" if first else f'=IF(B{n}="","",F{n - 1}&CHAR(10)&E{n})'
        for column, formula in enumerate((start, line, place, address, listed, so_far)):
            sheet.put(n - 1, column, formula, {"align": "fill"})
    sheet.row += _MOST


def listing(sheet: Sheet) -> None:
    """Beside a finished sheet's page, in one tall cell: a row for each fault could not grow with its text."""
    column, style = len(sheet.widths) + 1, look.LABEL | {"valign": "top", "align": "left", "indent": 1}
    sheet.cells.print_area(0, 0, max(sheet.row, sheet.cells.dim_rowmax + 1) - 1, column - 2)
    sheet.cells.set_column(column - 1, column - 1, 2, sheet.template.format())
    sheet.cells.set_column(column, column, max(sheet.spare_width() - 5, 40), sheet.template.format())
    sheet.put(0, column, "Faults in the input", look.TITLE)
    sheet.cells.merge_range(1, column, 2 * _MOST, column, "", sheet.template.format(style))
    none = "None. A cell with a fault turns red, and is listed here."
    sheet.put(1, column, f'=IF(Faults_count=0,"{none}",INDEX(Faults_so_far,Faults_count))', style)
    sheet.define("Faults", 1, column)
    sheet.colour(1, column, 1, 1, "Faults_count>0", {"font_color": look.FAILED["font_color"]})
