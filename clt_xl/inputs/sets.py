"""A set of a workbook's inputs, and the reading of its cells, in which every fault is found at once.

One declaration serves the sheet, through CLT_INPUT_FAULT, and the commands and buttons, which know addresses.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from statistics import median_low
from typing import Any

from clt_xl.errors import CltError
from clt_xl.inputs.cells import Grid, is_blank, trim
from clt_xl.inputs.fields import Field
from clt_xl.inputs.tables import InputTable, Locate, Row

MOST_LISTED = 60
"""The most values in a list, which leaves room for inserted rows."""


@dataclass(frozen=True)
class InputSet:
    """Inputs that are sound or faulty together.

    Attributes:
        name: The workbook's cells `<name>_fault` and `<name>_sound` give its state.
        cells: The field of each defined name of one cell.
        rules: Finds the faults that no cell shows alone.
        lists: The field of each defined name of a column, whose cells may be blank.
        tables: The fields of each table, by attribute. Blank rows are skipped.
        since: The first format of its workbook that has it.
    """

    name: str
    cells: Mapping[str, Field]
    rules: Callable[["Entries"], None]
    lists: Mapping[str, Field] = field(default_factory=dict)
    tables: Mapping[str, Mapping[str, Field]] = field(default_factory=dict)
    since: int = 1


class Entries:
    """What the cells of a set hold. A name that `grids` lacks is blank.

    Attributes:
        values: The value of each named cell that has no fault.
        lists: The values of each list up to its last, with None for a blank or a faulty cell.
        rows: The sound rows of each table.
    """

    def __init__(self, inputs: InputSet, grids: Mapping[str, Grid], locate: Locate) -> None:
        self.inputs, self._grids, self._locate = inputs, grids, locate
        self._causes: dict[str, str] = {}
        self._faulty: set[str] = set()
        self.values: dict[str, Any] = {}
        for name, one in inputs.cells.items():
            grid = grids.get(name, [[None]])
            with self.blaming(name):
                if len(grid) * len(grid[0]) > 1:
                    raise CltError(f"The name {name} must refer to one cell.")
                self.values[name] = one.read_typed(grid[0][0])
        self.lists = {name: self._list(name, one) for name, one in inputs.lists.items()}
        self._tables = {
            name: InputTable(name, grids.get(name, [[None]]), fields, locate)
            for name, fields in inputs.tables.items()
        }
        self.rows = {name: self._rows(table) for name, table in self._tables.items()}
        inputs.rules(self)

    def _list(self, name: str, one: Field) -> list[Any]:
        cells = [row[0] for row in trim(self._grids.get(name, [[None]]))]
        values: list[Any] = [None] * len(cells)
        for place, cell in enumerate(cells):
            try:
                values[place] = None if is_blank(cell) else one.read_typed(cell)
            except CltError as error:
                self.refuse(name, error, place)
        if len(cells) > MOST_LISTED:
            self.refuse(name, f"The list may have at most {MOST_LISTED} rows.", len(cells) - 1)
        return [] if len(cells) == 1 and is_blank(cells[0]) else values

    def _rows(self, table: InputTable) -> list[Row]:
        places = range(1, 1 if table.faults else len(table.grid))
        rows = [row for place in places if (row := table.row(place))]
        if table.faults:
            self._faulty.add(table.name)
        return rows

    @property
    def faults(self) -> list[str]:
        """Each faulty cell once, with its cause."""
        own = [f"{place}: {cause}" for place, cause in self._causes.items()]
        return own + [fault for table in self._tables.values() for fault in table.faults]

    def sound(self, *names: str) -> bool:
        """Whether these inputs have no fault so far."""
        return self._faulty.isdisjoint(names)

    def blank(self, name: str, row: int = 0) -> bool:
        """Whether nothing is typed in a named cell, or in a row of a list."""
        grid = self._grids.get(name, [])
        return row >= len(grid) or is_blank(grid[row][0])

    def refuse(self, name: str, cause: object, row: int = 0, attribute: str = "") -> None:
        """Record a fault in a named cell, in a row of a list, or in a row and a column of a table."""
        column = self._tables[name].columns[attribute] if attribute else 0
        self._causes.setdefault(self._locate(name, row, column), str(cause))
        self._faulty.add(name)
        self.values.pop(name, None)

    def need(self, purpose: str, *names: str) -> None:
        """Refuse those of these optional cells that are blank."""
        for name in filter(self.blank, names):
            self.refuse(name, f"{self.inputs.cells[name].label} is blank, but is required {purpose}.")

    def blame(self, error: CltError, name: str, symbols: Mapping[str, str]) -> None:
        """Lay a calculation's refusal on the first input whose symbol it names, or else on `name`."""
        cause = re.sub(r"^CLT_\w+: ", "", str(error))
        self.refuse(next((symbols[w] for w in re.findall(r"\w+", cause) if w in symbols), name), cause)

    @contextmanager
    def blaming(self, name: str, symbols: Mapping[str, str] | None = None) -> Iterator[None]:
        """`blame` for whatever is refused within."""
        try:
            yield
        except CltError as error:
            self.blame(error, name, symbols or {})


def apart(values: Mapping[int, float], one: Field, factor: float) -> Iterator[tuple[int, str]]:
    """The place of each value that is more than `factor` times above or below the median, with the cause."""
    usual = median_low(values.values()) if values else 0.0
    for place, value in values.items():
        if not usual / factor <= value <= usual * factor:
            yield (
                place,
                f"{one.label} is {value:g} {one.unit}, but the median of the series is {usual:g}: they are "
                f"more than {factor:g} times apart. Mend its unit or decimal mark, or leave it out.",
            )
