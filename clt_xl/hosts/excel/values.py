"""Excel's values, as they arrive from VBA or through xlwings, turned into cells; and results for Excel."""

from collections.abc import Sequence

from clt_xl.functions.registry import Results
from clt_xl.inputs.cells import LONGEST_IN_BLOCK, Cell, CellError, Grid, to_cell

FAULT_MARK = "\x15"
"""Between VBA and Python, text that starts with this is not a value but the reason for an error."""

_TEXTS_MARK = "\x16"
"""At the start of a table's first cell, it has VBA hand the table to Excel as an array of strings."""
_CUT = "... [cut short: ask for this item alone]"

# COM carries the VBA error n as this plus n.
_ERROR_BASE = -2146828288
ERROR_CODES = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2043: "#GETTING_DATA",
    2045: "#SPILL!",
    2046: "#CONNECT!",
    2047: "#BLOCKED!",
    2048: "#UNKNOWN!",
    2049: "#FIELD!",
    2050: "#CALC!",
}


def rows_of(value: object) -> Sequence[Sequence[object]]:
    """One value, a row, or rows, as rows."""
    if not isinstance(value, list | tuple):
        return [[value]]
    if not value:
        return [[None]]
    return value if isinstance(value[0], list | tuple) else [value]


def from_com(value: object) -> Cell:
    """One value. xlwings' own converter would take an error that it does not know for a number."""
    if type(value) is float:
        return value
    if type(value) is int and 0 <= value - _ERROR_BASE <= 0xFFFF:
        return CellError(ERROR_CODES.get(value - _ERROR_BASE, "#UNKNOWN!"))
    if isinstance(value, str) and value.startswith(FAULT_MARK):
        return CellError(reason=value[1:])
    return to_cell("A cell", value)


def grid_from_com(value: object) -> Grid:
    """The value of a range, of an array or of one cell."""
    return [[from_com(cell) for cell in row] for row in rows_of(value)]


def _units(text: str) -> bytes:
    """Excel counts a text in units of two bytes, of which a rare character takes two."""
    return text.encode("utf-16-le", "surrogatepass")


def _too_long(cell: float | str) -> bool:
    return type(cell) is str and 2 * len(cell) > LONGEST_IN_BLOCK and len(_units(cell)) > 2 * LONGEST_IN_BLOCK


def _cut(text: str) -> str:
    return _units(text)[: 2 * (LONGEST_IN_BLOCK - len(_CUT))].decode("utf-16-le", "ignore") + _CUT


def for_cells(rows: Results) -> Results:
    """A result as a VBA function can return it.

    A long text comes through alone, or in a table of texts only. Beside a number it would turn the whole
    table into #VALUE!, so there it is cut, and says so.
    """
    if len(rows) == len(rows[0]) == 1 or not any(any(map(_too_long, row)) for row in rows):
        return rows
    if all(isinstance(cell, str) for row in rows for cell in row):
        return [[f"{_TEXTS_MARK}{rows[0][0]}", *rows[0][1:]], *rows[1:]]
    return [[_cut(str(cell)) if _too_long(cell) else cell for cell in row] for row in rows]
