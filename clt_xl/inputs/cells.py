"""What a cell can hold, and how cells become the typed arguments of a function."""

import math
import numbers
import re
from collections.abc import Sequence
from dataclasses import dataclass

from clt_xl.errors import CltError


@dataclass(frozen=True)
class CellError:
    """A spreadsheet error in a cell.

    Attributes:
        code: What the cell shows, such as "#VALUE!".
        reason: Why, where the host knows that one of our functions raised it.
    """

    code: str = "#VALUE!"
    reason: str = ""


Cell = float | str | bool | CellError | None
"""One cell. None is a blank."""

Grid = list[list[Cell]]
"""A rectangle of cells, as a list of rows."""

LONGEST_IN_BLOCK = 255
"""The characters of a text in a block of results. Excel 2016 makes an error of a block with more."""


def to_cell(name: str, value: object) -> Cell:
    """A plain Python value as a cell."""
    if value is None or isinstance(value, str | bool | CellError):
        return value
    if isinstance(value, numbers.Real):
        try:
            return float(value)
        except OverflowError:
            return math.inf
    raise CltError(f"{name} holds a {type(value).__name__}, which is neither a number nor text.")


def to_grid(name: str, value: object) -> Grid:
    """One value, a list (read as a column), a list of rows or an array, as a grid."""
    if type(value) is float or type(value) is str or value is None:
        return [[value]]
    if hasattr(value, "tolist"):
        value = value.tolist()
    if not isinstance(value, list | tuple):
        return [[to_cell(name, value)]]
    rows = [row if isinstance(row, list | tuple) else [row] for row in value]
    if len({len(row) for row in rows}) > 1:
        raise CltError(f"The rows of {name} differ in length.")
    if not rows or not rows[0]:
        return [[None]]
    return [[cell if type(cell) is float else to_cell(name, cell) for cell in row] for row in rows]


def is_blank(cell: Cell) -> bool:
    """Whether a cell looks empty: a blank, or text of spaces alone such as a formula's ""."""
    return cell is None or (type(cell) is str and not cell.strip())


def trim(grid: Grid) -> Grid:
    """A grid without its trailing blank rows and columns; one blank cell if nothing is left."""
    height = len(grid)
    while height > 1 and all(map(is_blank, grid[height - 1])):
        height -= 1
    rows = grid[:height]
    width = len(rows[0])
    while width > 1 and all(is_blank(row[width - 1]) for row in rows):
        width -= 1
    return rows if width == len(rows[0]) else [row[:width] for row in rows]


def describe(cell: Cell) -> str:
    """A cell's content, for a message."""
    if isinstance(cell, CellError):
        return f"the error {cell.code}" + (f" ({cell.reason.rstrip('.')})" if cell.reason else "")
    if isinstance(cell, bool):
        return str(cell).upper()
    if is_blank(cell):
        return "blank"
    return f"the text '{cell}'" if isinstance(cell, str) else f"{cell:g}"


def as_number(name: str, cell: Cell) -> float:
    """The finite number in a cell. Text, a blank, TRUE, FALSE and errors are refused."""
    if isinstance(cell, float | int) and not isinstance(cell, bool) and math.isfinite(cell):
        return float(cell)
    raise CltError(f"{name} must be a number, but is {describe(cell)}.")


_PLAIN_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,2})?", re.ASCII)
_THOUSANDS_OR_DECIMALS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)


def number_in(name: str, text: str) -> float:
    """The number that a text plainly spells, with a decimal point or comma. "1,500" could be two numbers."""
    word = text.strip().replace("\N{MINUS SIGN}", "-")
    if _THOUSANDS_OR_DECIMALS.fullmatch(word):
        either = f"{float(word.replace(',', '.')):g} or {re.sub('[.,]', '', word)}"
        raise CltError(f"{name} is the text '{word}', which may mean {either}. Type it again as a number.")
    if not _PLAIN_NUMBER.fullmatch(word):
        raise CltError(f"{name} must be a number, but is {describe(text)}.")
    return float(word.replace(",", "."))


def as_whole(name: str, cell: Cell) -> int:
    """The whole number in a cell."""
    number = as_number(name, cell)
    if not number.is_integer():
        raise CltError(f"{name} must be a whole number, not {number:g}.")
    return int(number)


def as_text(name: str, cell: Cell) -> str:
    """The text in a cell, trimmed. A number is read as typed, so that 2018 can name an edition."""
    if isinstance(cell, CellError | bool) or cell is None or is_blank(cell):
        raise CltError(f"{name} must be text, but is {describe(cell)}.")
    return cell.strip() if isinstance(cell, str) else f"{cell:.15g}"


def as_numbers(name: str, grid: Grid) -> list[float]:
    """The numbers of one row or one column. Trailing blanks are ignored; a gap is refused."""
    grid = trim(grid)
    if len(grid) > 1 and len(grid[0]) > 1:
        raise CltError(f"{name} must be one row or one column, not {len(grid)} by {len(grid[0])} cells.")
    cells: Sequence[Cell] = grid[0] if len(grid) == 1 else [row[0] for row in grid]
    return [
        cell if type(cell) is float and math.isfinite(cell) else as_number(f"Value {place} of {name}", cell)
        for place, cell in enumerate(cells, start=1)
    ]
