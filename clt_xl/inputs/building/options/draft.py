"""A copy of a building's typed cells, in which changes are made. No row ever moves but those of Storeys."""

from collections.abc import Mapping
from typing import Any

from clt_xl.building.drawing import DrawnWall, Pier
from clt_xl.errors import CltError, fold
from clt_xl.inputs.building.fields import COLUMNS, SETTINGS
from clt_xl.inputs.building.layout import SHORTEST_PIER, Layout
from clt_xl.inputs.building.layout_fields import LAYOUT
from clt_xl.inputs.cells import Cell, Grid, is_blank, to_cell
from clt_xl.inputs.tables import InputTable, Locate


class Draft:
    """The cells of each defined name and table of a building.

    Attributes:
        cause: The address of the line whose changes are being made.
        causes: That address for each cell that has changed, by the cell's own.
        notes: What the engineer should know of the changes.
    """

    def __init__(self, grids: Mapping[str, Grid], locate: Locate) -> None:
        self.grids = {name: [list(row) for row in grid] for name, grid in grids.items()}
        self.locate, self.cause = locate, ""
        self.causes: dict[str, str] = {}
        self.notes: list[str] = []
        self._tables = {
            name: InputTable(name, grid, COLUMNS[name])
            for name, grid in self.grids.items()
            if name in COLUMNS
        }

    def setting(self, name: str) -> Any:
        """The value of a defined name; None if the workbook lacks it."""
        return SETTINGS[name].read_typed(self.grids[name][0][0]) if name in self.grids else None

    def rows(self, table: str) -> list[int]:
        """The places of a table's rows that are not blank."""
        return self._tables[table].filled() if table in self._tables else []

    @property
    def drawn(self) -> bool:
        return bool(self.rows(LAYOUT))

    def value(self, table: str, row: int, key: str, grid: Grid | None = None) -> Any:
        """What a cell is read as, here or in another state of its table; None if it is blank."""
        column = self._tables[table].columns.get(key)
        cell = None if column is None else (grid or self.grids[table])[row][column]
        return None if is_blank(cell) else COLUMNS[table][key].read_typed(cell)

    def put(self, name: str, row: int, column: int, cell: Cell) -> None:
        """Change a cell of a name or a table."""
        if self.grids[name][row][column] != cell:
            self.grids[name][row][column] = cell
            self.causes[self.locate(name, row, column)] = self.cause

    def set(self, table: str, row: int, key: str, value: object) -> None:
        """Give a table's cell a value, unless it is read as that already."""
        if value == self.value(table, row, key):
            return
        if key not in self._tables[table].columns:
            raise CltError(f"The {table} table has no column headed '{COLUMNS[table][key].header}'.")
        self.put(table, row, self._tables[table].columns[key], to_cell(key, value))

    def clear(self, table: str, row: int) -> None:
        """Blank a row's inputs. The row stays, with whatever else the user keeps in it."""
        for column in self._tables[table].columns.values():
            if not is_blank(self.grids[table][row][column]):
                self.put(table, row, column, None)

    def append(self, table: str, like: int = 0) -> int:
        """The place of a new last row: blank, or with the inputs of the row `like`."""
        grid, row = self.grids[table], max(self.rows(table), default=0) + 1
        if row == len(grid):
            grid.append([None] * len(grid[0]))
        for column in self._tables[table].columns.values() if like else ():
            self.put(table, row, column, grid[like][column])
        return row

    def _layout(self, grids: Mapping[str, Grid]) -> Layout:
        settings = {name: self.setting(name) for name in SETTINGS if name.startswith("Layout_")}
        return Layout(grids, settings, self.locate)

    def filled_in(self) -> Mapping[str, Grid]:
        """The tables with all that follows from outlines and drawn walls in their blank cells."""
        return self._layout(self.grids).grids

    def piers(self) -> list[tuple[DrawnWall, Pier]]:
        """Those that the Layout gives, whatever the Walls table lists."""
        walls = self._layout({**self.grids, "Walls": self.grids["Walls"][:1]}).walls if self.drawn else []
        shortest = self.setting("Layout_shortest_pier") or SHORTEST_PIER
        return [(wall, pier) for wall in walls for pier in wall.piers(shortest)]

    def list_piers(self, before: list[tuple[DrawnWall, Pier]]) -> None:
        """Give each pier its rows of Walls. A row follows its pier, which may now bear another letter."""
        piers = self.piers()
        heirs = {fold(old.name): _heir(wall, old, piers) for wall, old in before}
        wanted = {(pier.name, storey): None for _, pier in piers for storey in range(1, pier.top + 1)}
        for row in self.rows("Walls"):
            name, storey = (self.value("Walls", row, key) for key in ("name", "storey"))
            if (heir := heirs.get(fold(name), ""), storey) in wanted:
                del wanted[heir, storey]
                self.set("Walls", row, "name", heir)
            else:
                self.clear("Walls", row)
        for name, storey in wanted:
            row = self.append("Walls")
            self.set("Walls", row, "name", name)
            self.set("Walls", row, "storey", storey)


def _heir(wall: DrawnWall, old: Pier, piers: list[tuple[DrawnWall, Pier]]) -> str:
    """The pier of the same wall that covers most of an earlier one's place along it; empty if none does."""

    def along(pier: Pier) -> list[float]:
        (x0, y0), (x1, y1) = wall.start, wall.end
        return sorted(((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / wall.length for x, y in pier[1:3])

    def shared(pier: Pier) -> float:
        (low, high), (start, end) = along(pier), along(old)
        return min(high, end) - max(low, start)

    own = [pier for other, pier in piers if other.name == wall.name and shared(pier) > 0]
    return max(own, key=shared).name if own else ""
