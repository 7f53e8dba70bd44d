"""The `Book` of a live Calc document, and the form in which cells cross the pipe."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from clt_xl.errors import CltError
from clt_xl.inputs.cells import Cell, CellError, Grid, describe
from clt_xl.workbooks.book import Block, changed_runs


def decoded(value: Any) -> Any:
    """A value or nested lists from LibreOffice, with each error as a `CellError`."""
    if isinstance(value, list):
        return [decoded(part) for part in value]
    return CellError(value["error"], value["reason"]) if isinstance(value, dict) else value


def _encoded(name: str, cell: Cell) -> Cell:
    if cell is None or isinstance(cell, str | bool):
        return cell
    if isinstance(cell, CellError) or not math.isfinite(cell):
        raise CltError(f"A value for {name} is {describe(cell)}, which cannot be written.")
    return float(cell)


class CalcBook:
    """A document open in LibreOffice, reached through `ask`, which runs a function of `office.blocks`."""

    def __init__(self, ask: Callable[..., Any]) -> None:
        self._ask = ask

    def has(self, name: str) -> bool:
        """See `Book.has`."""
        return bool(self._ask("has", name))

    def read(self, name: str) -> Block:
        """See `Book.read`."""
        return Block(**{field: decoded(value) for field, value in self._ask("read", name).items()})

    def write(self, blocks: Mapping[str, Grid]) -> None:
        """See `Book.write`."""
        plain = {
            name: [[_encoded(name, cell) for cell in row] for row in grid] for name, grid in blocks.items()
        }
        self._ask("write", plain)

    def formulas(self, name: str) -> set[tuple[int, int]]:
        """See `EditableBook.formulas`."""
        return {(row, column) for row, column in self._ask("formulas", name)}

    def amend(self, blocks: Mapping[str, Grid]) -> None:
        """See `EditableBook.amend`."""
        only = {name: changed_runs(self, name, grid) for name, grid in blocks.items()}
        plain: dict[str, Grid] = {name: [[None] * len(row) for row in grid] for name, grid in blocks.items()}
        for name, runs in only.items():  # A cell that stays may hold an error, which cannot be sent.
            for top, column, height in runs:
                for row in range(top, top + height):
                    plain[name][row][column] = _encoded(name, blocks[name][row][column])
        self._ask("write", plain, only)
