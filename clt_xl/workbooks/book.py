"""The small interface through which macros read and write a workbook, whatever program holds it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple, Protocol

from clt_xl.inputs.cells import Cell, Grid, is_blank

Progress = Callable[[float, str], None]
"""Told the share done (0 to 1) and what is running. It raises `Cancelled` to stop the macro."""
UNDER_TABLE = (
    "This row lies under the {} table but is not part of it. Insert a row inside the table, and move the "
    "values there."
)


def column_letters(column: int) -> str:
    """The letters of a column, counted from 1."""
    letters = ""
    while column:
        column, rest = divmod(column - 1, 26)
        letters = chr(ord("A") + rest) + letters
    return letters


@dataclass(frozen=True)
class Block:
    """The values of a defined name or a table, and where they stand.

    Attributes:
        sheet: The sheet's name.
        top: The first row, counted from 1.
        left: The first column, counted from 1.
        rows: Every number as a float (a date as its serial), a blank as None, an error as `CellError`.
            A table's first row is its header; its totals row is left out.
        beneath: For a table, the row of cells right under it, where a row that failed to join it would be.
    """

    sheet: str
    top: int
    left: int
    rows: Grid
    beneath: list[Cell] = field(default_factory=list)

    def address(self, row: int = 0, column: int = 0) -> str:
        """The address of a cell, given by its place in `rows`, for a message."""
        return f"{self.sheet}!{column_letters(self.left + column)}{self.top + row}"

    def row_beneath(self, table: str, *, any_cell: bool = False, column: int | None = None) -> list[str]:
        """The fault, if there is one, of a row right under a table: with a number, or with `any_cell` filled.

        `column` limits it to one of the table's columns.
        """
        cells = self.beneath if column is None else self.beneath[column : column + 1]
        stray = any(not is_blank(cell) if any_cell else isinstance(cell, float) for cell in cells)
        return [f"{self.address(len(self.rows))}: {UNDER_TABLE.format(table)}"] * stray


class Book(Protocol):
    """A workbook, addressed by defined names and table names (in any case), never by position."""

    def has(self, name: str) -> bool:
        """Whether the workbook has this defined name or table."""

    def read(self, name: str) -> Block:
        """The values of a defined name or a table.

        Raises:
            CltError: There is no such name, or it no longer refers to one range.
        """

    def write(self, blocks: Mapping[str, Grid]) -> None:
        """Write plain values, all of them or none. Text stays text, even "=1+1" or "1/2"; None clears.

        A grid for a defined name has the size of its range. A grid for a table holds its data rows, at
        least one, and the table grows or shrinks to fit; new rows take the format of the first.

        Raises:
            CltError: A grid does not fit, or a table would grow over cells that hold something.
        """


class EditableBook(Book, Protocol):
    """A `Book` in which a macro can change some of the user's cells and spare the rest. Every host's is."""

    def formulas(self, name: str) -> set[tuple[int, int]]:
        """The row and column, in `Block.rows`, of each cell that holds a formula."""

    def amend(self, blocks: Mapping[str, Grid]) -> None:
        """As `write`, but a cell that already shows its value is not touched, and so keeps any formula.

        A table's grid has all its columns.
        """


class Run(NamedTuple):
    """Cells under one another. Rows and columns count from 0, in the grid that is written."""

    top: int
    column: int
    height: int


def changed_runs(book: Book, name: str, grid: Grid) -> list[Run]:
    """The cells of a grid that `amend` has to write."""
    block, runs = book.read(name), []
    old = block.rows[bool(block.beneath) :]
    for column, cells in enumerate(zip(*grid, strict=False)):
        was = [row[column] for row in old if column < len(row)]
        same = [n < len(was) and repr(was[n]) == repr(cell) for n, cell in enumerate(cells)]
        for kept, rows in groupby(range(len(cells)), same.__getitem__):
            if not kept:
                places = list(rows)
                runs.append(Run(places[0], column, len(places)))
    return runs
