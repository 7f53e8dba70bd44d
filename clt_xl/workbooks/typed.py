"""Reading sets of inputs from a workbook's typed cells, with the sheet and cell of every fault."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from clt_xl.errors import CltError, InputFaults, fold
from clt_xl.inputs.cells import Cell, Grid, describe, is_blank, to_cell
from clt_xl.inputs.fields import Field
from clt_xl.inputs.sets import Entries, InputSet
from clt_xl.workbooks.book import UNDER_TABLE, Block, Book


def require_format(book: Book, marker: str, latest: int) -> None:
    """Refuse a workbook of a later format."""
    stamp = book.read(marker)
    if stamp.rows[0][0] not in range(1, latest + 1):
        raise CltError(
            f"{stamp.address()}: This release reads {marker.removesuffix('_format').lower()} workbooks up to "
            f"format {latest}, not {describe(stamp.rows[0][0])}. Update clt_xl."
        )


def _entries(book: Book, inputs: InputSet) -> Entries:
    blocks, lost = {}, []
    for name in (*inputs.cells, *inputs.lists, *inputs.tables):
        try:
            if book.has(name) or name not in inputs.cells or inputs.cells[name].required:
                blocks[name] = book.read(name)
        except CltError as error:
            lost.append(str(error))
    if lost:
        raise InputFaults(lost)
    grids = {name: block.rows for name, block in blocks.items()}
    entries = Entries(inputs, grids, lambda name, *at: blocks[name].address(*at) if name in blocks else name)
    for name in inputs.tables:
        if blocks[name].row_beneath(name):
            entries.refuse(name, UNDER_TABLE.format(name), len(grids[name]))
    return entries


def read_inputs(book: Book, sets: Sequence[InputSet]) -> list[Entries]:
    """The entries of each set. An optional input that the workbook lacks is blank.

    Raises:
        CltError: With the sheet, cell and cause of every fault.
    """
    found = [_entries(book, inputs) for inputs in sets]
    if faults := [fault for entries in found for fault in entries.faults]:
        raise InputFaults(faults)
    return found


def reading(field: Field, cell: Cell) -> Cell:
    """What the Readings sheet makes of a sound cell."""
    if is_blank(cell):
        return None
    return (
        cell if field.kind == "text" and not field.options else to_cell(field.label, field.read_typed(cell))
    )


@dataclass(frozen=True)
class AsRead:
    """A `Book` with sound inputs, which gives their readings in place of what was typed."""

    book: Book
    sets: Sequence[InputSet]

    def has(self, name: str) -> bool:
        """See `Book.has`."""
        return self.book.has(name)

    def read(self, name: str) -> Block:
        """See `Book.read`."""
        block = self.book.read(name)
        for inputs in self.sets:
            if field := inputs.cells.get(name) or inputs.lists.get(name):
                return replace(block, rows=[[reading(field, cell) for cell in row] for row in block.rows])
            if name in inputs.tables:
                return replace(block, rows=_read_table(block.rows, inputs.tables[name]))
        return block

    def write(self, blocks: Mapping[str, Grid]) -> None:
        """See `Book.write`."""
        self.book.write(blocks)


def _read_table(grid: Grid, fields: Mapping[str, Field]) -> Grid:
    by_head = {fold(field.header): field for field in fields.values()}
    columns = [by_head.get(fold(str(head))) for head in grid[0]]
    rows = (
        [reading(f, cell) if f else cell for f, cell in zip(columns, row, strict=True)] for row in grid[1:]
    )
    return [grid[0], *rows]
