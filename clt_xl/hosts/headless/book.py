"""A workbook file as a `Book`."""

import gc
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Self

from clt_xl.errors import CltError, choose
from clt_xl.files.atomic import write_atomically
from clt_xl.hosts.headless import edits, opening, sheets, values
from clt_xl.hosts.headless.calculator import Calculator
from clt_xl.hosts.headless.charts import refresh_charts
from clt_xl.hosts.headless.context import MOST_CELLS
from clt_xl.hosts.headless.faults import Recalculation, recalculation
from clt_xl.hosts.headless.library import Area, CellRef, PyOfficeEditorError, Workbook
from clt_xl.hosts.headless.names import Names
from clt_xl.inputs.cells import Cell, Grid, to_cell
from clt_xl.workbooks.book import Block, changed_runs

_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_SUFFIXES = {
    "sheet.main+xml": ".xlsx",
    "sheet.macroEnabled.main+xml": ".xlsm",
    "template.main+xml": ".xltx",
    "template.macroEnabled.main+xml": ".xltm",
    "addin.macroEnabled.main+xml": ".xlam",
}


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """Python's collector would walk the workbook's XML again and again, for a third of the time taken."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except PyOfficeEditorError as error:
        raise CltError(f"The workbook is damaged: {error}") from error


class FileBook:
    """An .xlsx or .xlsm file, held in memory. Whatever is not edited is saved as it was.

    Until the first edit or `calculate`, formulas show the values stored in the file. After an edit they are
    never stale: reading a formula, or saving, recalculates first.
    """

    def __init__(self, workbook: Workbook) -> None:
        self._workbook = workbook
        self._names = Names(workbook)
        self._edited = self._stored = False
        self._calculated: tuple[Calculator, Recalculation] | None = None

    @classmethod
    @_without_cycle_collection()
    def open(cls, path: Path | str) -> Self:
        """Read a file; it is not held open.

        Raises:
            CltError: It is missing, locked, encrypted, damaged, too large or of another format.
        """
        return cls(opening.load(opening.read_file(Path(path)), str(path)))

    @classmethod
    @_without_cycle_collection()
    def from_bytes(cls, data: bytes) -> Self:
        """As `open`, for a file's content."""
        return cls(opening.load(data, "The file"))

    @property
    def suffix(self) -> str:
        """The ending that a file of this workbook must have, such as ".xlsm" for one with macros."""
        kind = self._workbook.package.content_types.of(self._workbook.workbook_part) or ""
        return next((suffix for ending, suffix in _SUFFIXES.items() if kind.endswith(ending)), ".xlsx")

    def has(self, name: str) -> bool:
        """See `Book.has`."""
        return name in self._names

    def read(self, name: str) -> Block:
        """See `Book.read`."""
        found = self._names.table(name)
        if found is None:
            area = self._names.area(name)
            if area.height * area.width > MOST_CELLS:
                raise CltError(f"The name {name} refers to more than {MOST_CELLS:,} cells.")
            return Block(area.sheet, area.top, area.left, self._values(area))
        sheet, table = found
        data = edits.data_area(sheet, table)
        rows = self._values(replace(data, bottom=table.ref.bottom + 1))
        header: list[Cell] = list(table.column_names)
        return Block(sheet, data.top - 1, data.left, [header, *rows[: data.height]], rows[-1])

    def write(self, blocks: Mapping[str, Grid]) -> None:
        """See `Book.write`.

        A table's calculated columns keep their formulas: a grid may leave them out, and what it holds for
        them is passed over.
        """
        self._apply([self._edit(name, grid) for name, grid in blocks.items()])

    def formulas(self, name: str) -> set[tuple[int, int]]:
        """See `EditableBook.formulas`."""
        block = self.read(name)
        top, left = block.top, block.left
        area = Area(block.sheet, top, left, top + len(block.rows) - 1, left + len(block.rows[0]) - 1)
        cells = sheets.elements(self._workbook, area).items()
        return {(row - top, column - left) for (row, column), cell in cells if cell.child("f") is not None}

    def amend(self, blocks: Mapping[str, Grid]) -> None:
        """See `EditableBook.amend`."""
        edited = [self._edit(name, grid) for name, grid in blocks.items()]
        self._apply([replace(edit, only=changed_runs(self, edit.name, edit.rows)) for edit in edited])

    def set(self, name: str, value: Cell) -> None:
        """Put a value in one cell, given by a defined name or as Sheet!A1.

        Text is read as typed: a number with a decimal point, TRUE, FALSE, nothing for a blank, or else text,
        never a formula. A leading apostrophe forces text, and so does a cell that is formatted as text.
        """
        area = self._one_cell(name.strip())
        as_text = self._workbook.sheet(area.sheet).number_format(CellRef(area.top, area.left)) == "@"
        cell = _typed(name, value, as_text) if isinstance(value, str) else to_cell(name, value)
        self._apply([edits.Edit(name, area, [[cell]])])

    def replace_rows(self, table: str, rows: Sequence[Mapping[str, object]]) -> None:
        """Replace a table's rows by these, each a value by header. Other input columns are left blank."""
        sheet, found = self._names.require_table(table)
        headers = found.column_names
        calculated = edits.calculated_columns(self._workbook, sheet, found)
        grid: Grid = []
        for row in rows or [{}]:
            grid.append([None] * len(headers))
            for header, value in row.items():
                place = headers.index(choose(f"A column of {table}", header, headers))
                if place in calculated:
                    raise CltError(f"The column '{header}' of {table} is calculated, and takes no input.")
                grid[-1][place] = to_cell(header, value)
        self.write({table: grid})

    @_without_cycle_collection()
    def calculate(self) -> Recalculation:
        """Recalculate every formula."""
        if self._calculated is None or self._edited:
            with _refusing_damage():
                calculator = Calculator(self._workbook, self._calculated[0] if self._calculated else None)
                calculator.calculate()
            self._calculated = calculator, recalculation(calculator, self._names)
            self._edited, self._stored = False, False
        return self._calculated[1]

    @_without_cycle_collection()
    def to_bytes(self) -> bytes:
        """The file, with the results in cells and charts. The same input and edits give the same bytes."""
        if self._edited:
            self.calculate()
        if self._calculated is not None and not self._stored:
            with _refusing_damage():
                self._calculated[0].write()
                refresh_charts(self._workbook, self._calculated[0])
            self._workbook.mark_changed()
            self._stored = True
        return self._workbook.to_bytes()

    def save(self, path: Path | str) -> None:
        """Write the file whole, or leave what is at `path` as it was."""
        path = Path(path)
        if path.suffix.lower() != self.suffix:
            raise CltError(
                f"Cannot write {path}: Excel opens this workbook only if its name ends in {self.suffix}."
            )
        opening.require_closed(path)
        write_atomically(path, self.to_bytes())

    def _values(self, area: Area) -> Grid:
        if self._edited:
            self.calculate()
        rows: Grid = [[None] * area.width for _ in range(area.height)]
        if self._calculated is not None:
            for row, column, value in self._calculated[0].cells(area):
                rows[row - area.top][column - area.left] = values.to_cell(value)
        else:
            for (row, column), element in sheets.elements(self._workbook, area).items():
                rows[row - area.top][column - area.left] = sheets.stored_value(self._workbook, element)
        return rows

    def _one_cell(self, name: str) -> Area:
        area = self._names.place(name)
        for block in self._workbook.sheet(area.sheet).merged_ranges:
            merged = sheets.area_of(area.sheet, block)
            corner = replace(merged, bottom=merged.top, right=merged.left)
            if area in (merged, corner):
                return corner
            if area.is_cell and merged.intersection(area):
                raise CltError(f"{name} is hidden in the merged cells {block.a1}; set the first of them.")
        if not area.is_cell:
            raise CltError(f"{name} is not one cell. Give a defined name of one cell, or Sheet!A1.")
        return area

    def _edit(self, name: str, grid: Grid) -> edits.Edit:
        rows = [[to_cell(name, value) for value in row] for row in grid]
        found = self._names.table(name)
        if found is None:
            return edits.Edit(name, self._names.area(name), rows)
        sheet, table = found
        data = edits.data_area(sheet, table)
        calculated = edits.calculated_columns(self._workbook, sheet, table)
        if all(len(row) + len(calculated) == data.width for row in rows):
            for row in rows:
                for place in calculated:
                    row.insert(place, None)
        return edits.Edit(name, replace(data, bottom=data.top + len(rows) - 1), rows, table)

    def _apply(self, planned: list[edits.Edit]) -> None:
        if planned:
            edits.apply(self._workbook, planned)
            self._names = Names(self._workbook)
            self._edited = True


def _typed(name: str, text: str, as_text: bool) -> Cell:
    word = text.strip()
    if word.startswith("'"):
        return word[1:]
    if as_text:
        return text if word else None
    if _NUMBER.fullmatch(word):
        return float(word)
    if _NUMBER.fullmatch(word.replace(",", "")):
        raise CltError(
            f"{name}: write {word} with a decimal point and no commas, or as '{word} if it is text."
        )
    return {"": None, "TRUE": True, "FALSE": False}.get(word.upper(), text)
