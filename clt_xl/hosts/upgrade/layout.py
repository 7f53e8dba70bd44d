"""What stands where in a workbook."""

import functools
from collections import defaultdict
from collections.abc import Container, Iterator
from itertools import chain, count

from clt_xl.errors import fold
from clt_xl.hosts.headless import sheets
from clt_xl.hosts.headless.library import (
    Area,
    CellKey,
    CellRef,
    Element,
    FormulaSyntaxError,
    Table,
    Workbook,
    nodes,
)
from clt_xl.hosts.headless.names import Names
from clt_xl.hosts.upgrade.library import tokenize
from clt_xl.inputs.cells import Cell, CellError

REFERENCES = nodes.CellReference, nodes.AreaReference, nodes.AxisReference
IN_ARRAY = "{=}"
"""The outline of a cell that an array formula fills: its value is a result, and tells nothing of it."""


def inside(area: Area, key: CellKey) -> bool:
    """Whether a cell lies in an area."""
    return key[0] == area.sheet and area.top <= key[1] <= area.bottom and area.left <= key[2] <= area.right


def corner(area: Area) -> CellKey:
    """The first cell of an area."""
    return area.sheet, area.top, area.left


def keys(area: Area) -> Iterator[CellKey]:
    """Each cell of an area."""
    return ((area.sheet, row, column) for row, column in area.cells())


def unused(name: str, taken: Container[str], mark: str = "_own") -> str:
    """`name`, marked and numbered as far as is needed to keep it out of `taken`, which holds folded names."""
    marked = (f"{name}{mark}{n if n > 1 else ''}" for n in count(1))
    return next(one for one in chain([name], marked) if fold(one) not in taken)


def shown(cell: Cell) -> str:
    """A value, for a list that the user reads."""
    if isinstance(cell, CellError):
        return cell.code
    return f"{cell:.10g}" if isinstance(cell, float) else "" if cell is None else str(cell)


@functools.lru_cache(maxsize=8192)
def _outline(formula: str) -> str:
    """A formula without its addresses, and without what programs spell in their own ways when they save."""
    try:
        tokens = tokenize(formula)
    except FormulaSyntaxError:
        return formula
    words = []
    for token in tokens:
        node = token.node
        if isinstance(node, (*REFERENCES, nodes.StructuredReference)):
            words.append("@")
        elif isinstance(node, nodes.Number):
            words.append(f"{node.value:.12g}")
        else:
            words.append(node.name if isinstance(node, nodes.NameReference) else token.text.strip())
    text = "".join(words).upper()
    return text.replace("TRUE()", "TRUE").replace("FALSE()", "FALSE").replace("_XLUDF.", "")


class Layout:
    """A workbook's cells, names and tables as they stand; moving any of them outdates it.

    Attributes:
        areas: The range of each defined name that has one, by the folded name.
        tables: Each table with its whole range, by its folded name.
        extents: The last row and column of each sheet.
    """

    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        names = Names(workbook)
        self.areas = {
            fold(entry.name): area
            for entry in workbook.defined_names
            if entry.scope is None and (area := names.resolve(entry.refers_to))
        }
        self.tables: dict[str, tuple[Area, Table]] = {
            fold(table.display_name): (sheets.area_of(sheet.name, table.ref), table)
            for sheet in workbook.sheets
            for table in sheet.tables
        }
        self.cells: dict[CellKey, Element] = {
            (sheet.name, at.row, at.column): cell
            for sheet in workbook.sheets
            for at, cell in sheet.cell_elements()
        }
        self.extents = {sheet.name: (sheet.max_row, sheet.max_column) for sheet in workbook.sheets}
        self._in_arrays = {
            key for sheet in workbook.sheets for area in sheets.array_areas(sheet) for key in keys(area)
        }

    def formula(self, key: CellKey) -> str | None:
        """A cell's formula, without its "="."""
        cell = self.cells.get(key)
        return None if cell is None else self.workbook.sheet(key[0]).formula_of(cell, CellRef(*key[1:]))

    def value(self, key: CellKey) -> Cell:
        """What the file holds for a cell."""
        return sheets.stored_value(self.workbook, self.cells[key]) if key in self.cells else None

    def content(self, key: CellKey) -> str:
        """A cell as it was typed."""
        return f"={formula}" if (formula := self.formula(key)) else shown(self.value(key))

    def outline(self, key: CellKey) -> str:
        """A text that is the same for a cell and for its moved and saved self; empty for a blank."""
        if formula := self.formula(key):
            return f"={_outline(formula)}"
        return IN_ARRAY if key in self._in_arrays else fold(shown(self.value(key)))

    def is_calculated(self, key: CellKey) -> bool:
        """Whether a formula fills the cell."""
        return bool(self.formula(key)) or key in self._in_arrays

    def heads(self, table: str) -> dict[str, int]:
        """The sheet's column for each folded head of a table."""
        area, found = self.tables[table]
        return {fold(head): at for at, head in enumerate(found.column_names, start=area.left)}

    def table_at(self, key: CellKey) -> str | None:
        """The table in which a cell lies."""
        return next((name for name, (area, _) in self.tables.items() if inside(area, key)), None)

    @functools.cached_property
    def landmarks(self) -> dict[tuple[str, str], CellKey]:
        """The cells outside tables that are like no other on their sheet, by sheet and outline."""
        found = defaultdict(list)
        for key in self.cells:
            if not self.table_at(key) and (outline := self.outline(key)):
                found[key[0], outline].append(key)
        return {mark: places[0] for mark, places in found.items() if len(places) == 1}
