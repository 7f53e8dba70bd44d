"""Writing blocks of values: all are checked before the first cell changes."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

from clt_xl.errors import CltError
from clt_xl.hosts.headless import sheets
from clt_xl.hosts.headless.library import (
    MAX_ROW,
    Area,
    CellRef,
    Element,
    RangeRef,
    Table,
    Workbook,
)
from clt_xl.hosts.headless.names import address
from clt_xl.hosts.headless.references import Resize, follow
from clt_xl.hosts.headless.shifted_references import copied
from clt_xl.inputs.cells import Grid
from clt_xl.workbooks.book import Run


@dataclass(frozen=True)
class Edit:
    """Values for a range, or for the data rows of a table.

    Attributes:
        name: What the user calls the place.
        area: The cells that take the values.
        rows: The values; those for a table's calculated columns are passed over.
        table: The table whose data becomes `area`.
        only: The cells to be written, if not all are.
    """

    name: str
    area: Area
    rows: Grid
    table: Table | None = None
    only: Sequence[Run] | None = None

    @property
    def reach(self) -> Area:
        """Every cell that changes."""
        if self.table is None:
            return self.area
        bottom = max(self.table.ref.bottom, self.area.bottom + self.table.totals_row_count)
        return replace(self.area, bottom=bottom)


def data_area(sheet: str, table: Table) -> Area:
    """A table's rows between its header and its totals."""
    whole = sheets.area_of(sheet, table.ref)
    return replace(
        whole, top=whole.top + table.header_row_count, bottom=whole.bottom - table.totals_row_count
    )


def calculated_columns(workbook: Workbook, sheet: str, table: Table) -> dict[int, str]:
    """The formula of each calculated column as its first row has it, by the column's place in the table."""
    declared = {place: text for place, c in enumerate(table.columns) if (text := c.calculated_formula)}
    if declared:
        return declared
    # LibreOffice saves the formulas, but not the declaration.
    data = data_area(sheet, table)
    cells = sheets.elements(workbook, data)
    found = {}
    for place, column in enumerate(range(data.left, data.right + 1)):
        first, *rest = (
            workbook.sheet(sheet).formula_of(cells[row, column], CellRef(row, column))
            if (row, column) in cells
            else None
            for row in range(data.top, max(data.top, data.bottom) + 1)
        )
        if not first or ("[#this row]" not in first.casefold() and copied(first, 1, 0) == first):
            continue
        if all(text == copied(first, down, 0) for down, text in enumerate(rest, start=1)):
            found[place] = first
    return found


def apply(workbook: Workbook, edits: Sequence[Edit]) -> None:
    """Make all the edits, or raise `CltError` and make none."""
    arrays = {name: sheets.array_areas(workbook.sheet(name)) for name in {e.area.sheet for e in edits}}
    for edit in edits:
        _check_values(edit)
        _check_place(workbook, edit, arrays[edit.area.sheet])
    for one, other in itertools.combinations(edits, 2):
        if (one.table or other.table) and one.reach.intersection(other.reach):
            raise CltError(f"{one.name} and {other.name} would overlap; nothing was written.")
    for edit in edits:
        written = (cell.child("f") for cell in sheets.elements(workbook, edit.reach).values())
        if any(formula is not None and formula.get("t") == "shared" for formula in written):
            sheets.unshare(workbook.sheet(edit.area.sheet))
        if edit.table is None:
            _fill(workbook, edit, {})
        else:
            _write_table(workbook, edit, edit.table)
    workbook.mark_values_changed()


def _check_values(edit: Edit) -> None:
    area = edit.area
    widths = sorted({len(row) for row in edit.rows})
    if edit.table is not None and not edit.rows:
        raise CltError(f"The table {edit.name} needs at least one row.")
    if len(edit.rows) != area.height or widths != [area.width]:
        raise CltError(
            f"{edit.name} has {area.height} by {area.width} cells, but the values for it have "
            f"{len(edit.rows)} by {' or '.join(map(str, widths or [0]))}."
        )
    for row in edit.rows:
        for value in row:
            sheets.require_storable(edit.name, value)


def _check_place(workbook: Workbook, edit: Edit, arrays: list[Area]) -> None:
    reach = edit.reach
    sheet = workbook.sheet(reach.sheet)
    for area in arrays:
        if area.intersection(reach) not in (None, area):
            where = f"{area.sheet}!{sheets.range_of(area).a1}"
            raise CltError(f"{edit.name} is part of the array formula in {where}, and cannot change alone.")
    if edit.table is None:
        for table in sheet.tables:
            header = replace(sheets.area_of(sheet.name, table.ref), bottom=table.ref.top)
            if table.header_row_count and header.intersection(reach):
                raise CltError(f"{edit.name} is in the header of the table {table.display_name}.")
        return
    if reach.bottom > MAX_ROW:
        raise CltError(f"The table {edit.name} cannot grow past the last row of the sheet.")
    if reach.bottom == edit.table.ref.bottom:
        return
    new = replace(reach, top=edit.table.ref.bottom + 1)
    taken = [
        at for at, cell in sheets.elements(workbook, new).items() if sheets.holds_something(workbook, cell)
    ]
    blocks = [sheets.area_of(sheet.name, b) for b in (*sheet.merged_ranges, *(t.ref for t in sheet.tables))]
    taken += [(hit.top, hit.left) for block in blocks + arrays if (hit := block.intersection(new))]
    if taken:
        raise CltError(
            f"The table {edit.name} cannot grow to {len(edit.rows)} rows: "
            f"{address((sheet.name, *min(taken)))} is in the way. Move what is there, and try again."
        )


def _write_table(workbook: Workbook, edit: Edit, table: Table) -> None:
    old = data_area(edit.area.sheet, table)
    if edit.area != old:
        resize = Resize(old, table.ref.top, edit.area.bottom, table.has_totals_row)
        follow(workbook, resize)
    formulas = calculated_columns(workbook, old.sheet, table)
    table.document.root.unset("insertRow")
    if edit.area != old:
        _resize(workbook, table, old, edit.area)
    _fill(workbook, edit, formulas)


def _resize(workbook: Workbook, table: Table, old: Area, new: Area) -> None:
    """Move the totals row, drop the rows given up, and format the new ones like the first."""
    sheet = workbook.sheet(old.sheet)
    totals = sheets.elements(workbook, replace(old, top=old.bottom + 1, bottom=table.ref.bottom))
    first = sheets.elements(workbook, replace(old, bottom=old.top))
    end = new.bottom + table.totals_row_count
    top = min(old.bottom, new.bottom) + 1
    sheet.remove_cells(sheets.range_of(replace(old, top=top, bottom=max(end, table.ref.bottom))))
    height = sheet.row_element(old.top).attributes
    for row in range(old.bottom + 1, new.bottom + 1):
        made = []
        for column in range(old.left, old.right + 1):
            made.append(Element.create("c", {"r": CellRef(row, column).a1}))
            if (old.top, column) in first and (style := first[old.top, column].get("s")):
                made[-1].set("s", style)
        sheet.place_cells(row, made)
        if height.get("customHeight") in ("1", "true") and not sheet.row_element(row).has("customHeight"):
            sheet.set_row_height(row, sheet.row_height(old.top))
    for (_, column), cell in totals.items():
        cell.set("r", CellRef(end, column).a1)
        if (formula := cell.child("f")) is not None and formula.has("ref"):
            formula.set("ref", CellRef(end, column).a1)
    sheet.place_cells(end, list(totals.values()))
    root = table.document.root
    for element in (root, *root.descendants()):
        if ref := element.get("ref"):
            block = RangeRef.parse(ref)
            bottom = end if element is root else new.bottom
            element.set("ref", RangeRef(block.start, CellRef(bottom, block.right)).a1)


def _fill(workbook: Workbook, edit: Edit, formulas: dict[int, str]) -> None:
    area = edit.area
    cells = sheets.ensured_elements(workbook, area)
    for place, text in formulas.items():
        column = [cells[row, area.left + place] for row in range(area.top, area.bottom + 1)]
        _fill_formula(workbook, column, text)
    whole = [Run(0, place, area.height) for place in range(area.width)]
    for top, place, height in whole if edit.only is None else edit.only:
        for row in range(top, top + height) if place not in formulas else ():
            sheets.put(workbook, cells[area.top + row, area.left + place], edit.rows[row][place])


def _fill_formula(workbook: Workbook, column: list[Element], text: str) -> None:
    first = column[0].child("f")
    array = first is not None and first.get("t") == "array"
    dynamic = column[0].get("cm")
    moves = copied(text, 1, 0) != text
    for down, cell in enumerate(column):
        sheets.put_formula(workbook, cell, copied(text, down, 0) if moves else text, array=array)
        if dynamic:
            cell.set("cm", dynamic)
