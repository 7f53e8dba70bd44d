"""Reading and writing a document's defined names and tables, for the worker's `Book`."""

from __future__ import annotations

import functools
import itertools
from typing import Any

import uno  # type: ignore[import-not-found]

from . import cells
from .failures import Refused
from .formulas import is_filled_down

_COMMENT_FLAG, _FORMULA_FLAG = 8, 16  # com.sun.star.sheet.CellFlags


class _Place:
    """The range of a defined name or a table. For a table, `first` to `last` are its data rows."""

    def __init__(self, document: Any, name: str) -> None:
        self.name = name
        self.table = cells.named(document.DatabaseRanges, name)
        source = self.table or _defined(document, name)
        if source is None:
            raise Refused(f"The workbook has no defined name or table {name}.")
        area = None if "#REF!" in getattr(source, "Content", "") else source.getReferredCells()
        if area is None:
            raise Refused(f"The name {name} no longer refers to one range of cells.")
        self.sheet, self.address = area.Spreadsheet, area.RangeAddress
        self.width = self.address.EndColumn - self.address.StartColumn + 1
        self.totals = int(self.table is not None and self.table.TotalsRow)
        self.first = self.address.StartRow + int(self.table is not None)
        self.last = self.address.EndRow - self.totals
        if self.table is not None and not self.table.ContainsHeader:
            raise Refused(f"The table {name} needs its header row.")

    def rows(self, first: int, last: int) -> Any:
        return self.sheet.getCellRangeByPosition(
            self.address.StartColumn, first, self.address.EndColumn, last
        )

    @functools.cached_property
    def calculated(self) -> list[int]:
        """The columns of a table that hold one formula, filled down. A write leaves them their formulas."""
        if self.table is None:
            return []
        area = self.rows(self.first, self.last)
        texts = area.getFormulaArray()
        return [
            column
            for column in range(self.width)
            if is_filled_down([row[column] for row in texts])
            and cells.has_formulas(area.getCellByPosition(column, 0))
        ]

    def corner(self, row: int) -> Any:
        return self.sheet.getCellByPosition(self.address.StartColumn, row).CellAddress


def _defined(document: Any, name: str) -> Any:
    """A name of the workbook, or else the one sheet-level name that is spelled so."""
    found = cells.named(document.NamedRanges, name)
    if found is not None:
        return found
    local = [cells.named(sheet.NamedRanges, name) for sheet in cells.each(document.Sheets)]
    local = [entry for entry in local if entry is not None]
    return local[0] if len(local) == 1 else None


def has(document: Any, name: str) -> bool:
    """Whether the document has this defined name or table."""
    return cells.named(document.DatabaseRanges, name) is not None or _defined(document, name) is not None


def read(document: Any, name: str) -> dict[str, Any]:
    """The fields of a `Block`."""
    place = _Place(document, name)
    if not document.isAutomaticCalculationEnabled():
        document.calculate()
    below = place.address.EndRow + 1
    has_beneath = place.table is not None and below < place.sheet.Rows.Count
    return {
        "sheet": place.sheet.Name,
        "top": place.address.StartRow + 1,
        "left": place.address.StartColumn + 1,
        "rows": _typed(document, place.rows(place.address.StartRow, place.last)),
        "beneath": _typed(document, place.rows(below, below))[0] if has_beneath else [],
    }


def formulas(document: Any, name: str) -> list[tuple[int, int]]:
    """The row and column of each formula among the cells that `read` gives."""
    place = _Place(document, name)
    found = place.rows(place.first, place.last).queryContentCells(_FORMULA_FLAG)
    return [
        (row - place.address.StartRow, column - place.address.StartColumn)
        for box in found.RangeAddresses
        for row in range(box.StartRow, box.EndRow + 1)
        for column in range(box.StartColumn, box.EndColumn + 1)
    ]


def surroundings(document: Any, cell: Any) -> tuple[str, list[list[Any]], int]:
    """A cell's defined name; and if it is in a table, the header, its own row and its place in them."""
    at = cell.CellAddress
    for table in cells.each(document.DatabaseRanges):
        area = table.DataArea
        inside = area.StartRow < at.Row <= area.EndRow and area.StartColumn <= at.Column <= area.EndColumn
        if area.Sheet == at.Sheet and inside:
            place = _Place(document, table.Name)
            rows = [cells.values(place.rows(row, row))[0] for row in (area.StartRow, at.Row)]
            return "", rows, at.Column - area.StartColumn
    names = (name.Name for name in cells.each(document.NamedRanges) if name.Content == cell.AbsoluteName)
    return next(names, ""), [[], []], 0


def _typed(document: Any, area: Any) -> list[list[Any]]:
    rows = cells.values(area)
    for row, line in enumerate(rows):
        for column, value in enumerate(line):
            if value is None and area.getCellByPosition(column, row).getFormula():
                line[column] = ""
            elif value in (0.0, 1.0) and cells.is_logical(document, area.getCellByPosition(column, row)):
                line[column] = bool(value)
    return rows


def write(document: Any, blocks: dict[str, list[list[Any]]], only: dict[str, Any] | None = None) -> None:
    """Write every block, as one step that the user can undo, or none of them.

    `only` gives the cells of each block that are to be written, as runs of top, column and height.
    """
    if document.isReadonly():
        raise Refused("The workbook is read-only. Save a copy, and run this there.")
    places = [_Place(document, name) for name in blocks]
    planned = [(place, _widened(place, blocks[place.name])) for place in places]
    touched = [_checked(place, grid) for place, grid in planned]
    for index, area in enumerate(touched):
        for other in range(index):
            if area.queryIntersection(touched[other].RangeAddress).Count:
                raise Refused(f"{planned[index][0].name} and {planned[other][0].name} would overlap.")
    history = document.getUndoManager()
    earlier_steps = history.getAllUndoActionTitles()
    try:
        with cells.undo_step(document, "CLT results"):
            for place, grid in planned:
                _fill(document, place, grid, only[place.name] if only else None)
    except Exception:
        if history.getAllUndoActionTitles() != earlier_steps:
            history.undo()
        raise
    document.calculate()


def _widened(place: _Place, grid: list[list[Any]]) -> list[list[Any]]:
    """The grid with a blank for each calculated column, if it leaves those out."""
    rows = [list(row) for row in grid]
    if all(len(row) + len(place.calculated) == place.width for row in rows):
        for row in rows:
            for column in place.calculated:
                row.insert(column, None)
    return rows


def _checked(place: _Place, grid: list[list[Any]]) -> Any:
    """The cells that writing this grid changes."""
    height = place.last - place.first + 1
    if (
        not grid
        or any(len(row) != place.width for row in grid)
        or (place.table is None and len(grid) != height)
    ):
        size = f"{place.width} columns" if place.table else f"{height} by {place.width} cells"
        raise Refused(f"The values for {place.name} do not fit: it has {size}.")
    end = place.address.EndRow + max(len(grid) - height, 0)
    if end >= place.sheet.Rows.Count:
        raise Refused(f"The table {place.name} would grow past the end of its sheet.")
    if end > place.address.EndRow:
        taken = place.rows(place.address.EndRow + 1, end).queryContentCells(
            cells.CONTENT_FLAGS | _COMMENT_FLAG
        )
        if taken.Count:
            first = cells.label(taken.getByIndex(0).getCellByPosition(0, 0))
            raise Refused(f"The table {place.name} needs {len(grid)} rows, but {first} is in its way.")
    area = place.rows(place.first, end)
    if place.sheet.isProtected() and any(
        part.CellProtection.IsLocked for part in cells.each(area.getCellFormatRanges())
    ):
        raise Refused(f"The sheet {place.sheet.Name} is protected, so {place.name} cannot be written.")
    return area


def _fill(document: Any, place: _Place, grid: list[list[Any]], only: Any) -> None:
    runs = [
        list(run)
        for kept, run in itertools.groupby(range(place.width), place.calculated.__contains__)
        if not kept
    ]
    if place.table is not None:
        _resize(place, len(grid))
        _stretch_names(document, place, len(grid))
    area = place.rows(place.first, place.first + len(grid) - 1)
    boxes = [(run[0], 0, run[-1], len(grid) - 1) for run in runs]
    if only is not None:
        boxes = [(at, top, at, top + height - 1) for top, at, height in only if at not in place.calculated]
    for left, top, right, bottom in boxes:
        part = area.getCellRangeByPosition(left, top, right, bottom)
        try:
            _put(document, part, [row[left : right + 1] for row in grid[top : bottom + 1]])
        except Exception as error:
            raise Refused(
                f"LibreOffice refuses to change {place.name}. Is an array formula in it?"
            ) from error


def _resize(place: _Place, height: int) -> None:
    last = place.first + height - 1
    if last == place.last:
        return
    if last < place.last:
        place.rows(last + 1, place.last).clearContents(cells.CONTENT_FLAGS)
    if place.totals:
        place.sheet.moveRange(place.corner(last + 1), place.rows(place.last + 1, place.last + 1).RangeAddress)
    # Copy the first row once, then double the copies, until each new row has its format and formulas.
    start = done = place.last + 1
    while done <= last:
        count = min(max(done - start, 1), last + 1 - done)
        source = (
            place.rows(start, start + count - 1) if done > start else place.rows(place.first, place.first)
        )
        place.sheet.copyRange(place.corner(done), source.RangeAddress)
        place.rows(done, done + count - 1).clearContents(_COMMENT_FLAG)
        done += count
    place.table.setDataArea(place.rows(place.address.StartRow, last + place.totals).RangeAddress)


def _stretch_names(document: Any, place: _Place, height: int) -> None:
    """A name that covered a whole column of the table goes on doing so, as it does in Excel."""
    if place.first < place.last != place.first + height - 1:
        was, now = place.rows(place.first, place.last), place.rows(place.first, place.first + height - 1)
        moved = {
            was.getCellRangeByPosition(n, 0, n, place.last - place.first).AbsoluteName: n
            for n in range(place.width)
        }
        for name in cells.each(document.NamedRanges):
            if (n := moved.get(name.Content)) is not None:
                name.setContent(now.getCellRangeByPosition(n, 0, n, height - 1).AbsoluteName)


def _put(document: Any, area: Any, grid: list[list[Any]]) -> None:
    data = tuple(
        tuple(v if isinstance(v, str) else "" if v is None else float(v) for v in row) for row in grid
    )
    comments = [note.Position for note in cells.each(area.Spreadsheet.Annotations)]
    box = area.RangeAddress
    if any(
        box.StartRow <= at.Row <= box.EndRow and box.StartColumn <= at.Column <= box.EndColumn
        for at in comments
    ):
        _put_singly(area, data)
    else:
        area.setDataArray(data)
    for row, line in enumerate(grid):
        for column, value in enumerate(line):
            if value in (0.0, 1.0):
                cell = area.getCellByPosition(column, row)
                if isinstance(value, bool) != cells.is_logical(document, cell):
                    kind = cells.LOGICAL_FORMAT if isinstance(value, bool) else 0
                    locale = uno.createUnoStruct("com.sun.star.lang.Locale")
                    cell.NumberFormat = document.NumberFormats.getStandardFormat(kind, locale)


def _put_singly(area: Any, data: tuple[tuple[Any, ...], ...]) -> None:
    """Slower than setDataArray, which deletes the cells' comments."""
    area.clearContents(cells.CONTENT_FLAGS)
    if area.queryContentCells(cells.CONTENT_FLAGS).Count:
        raise Refused("The cells cannot be cleared.")
    for row, line in enumerate(data):
        for column, value in enumerate(line):
            if isinstance(value, float):
                area.getCellByPosition(column, row).setValue(value)
            elif value:
                area.getCellByPosition(column, row).setString(value)
