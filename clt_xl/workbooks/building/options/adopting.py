"""The Adopt option macro, which alone puts an option's changes into the user's inputs."""

from collections.abc import Iterator
from typing import NamedTuple

from clt_xl.building.checks import assess
from clt_xl.errors import CltError, InputFaults, fold, suggestion
from clt_xl.inputs.building.fields import COLUMNS, SETTINGS
from clt_xl.inputs.building.options import fields
from clt_xl.inputs.building.options.draft import Draft
from clt_xl.inputs.cells import Cell, CellError, Grid, as_text, is_blank
from clt_xl.workbooks.book import EditableBook, Progress
from clt_xl.workbooks.building.options import tables
from clt_xl.workbooks.building.options.trying import Snapshot, some, typed_options
from clt_xl.workbooks.building.reader import read_workbook


class Changed(NamedTuple):
    """A cell that changes: a row of the table of what was adopted."""

    cell: str
    label: str
    row: str
    was: Cell
    now: Cell


def _chosen(book: EditableBook, name: str) -> fields.Option:
    options, block = typed_options(book), book.read(fields.ADOPT)
    where = "" if name else f"{block.address()}: "
    if not name and (isinstance(cell := block.rows[0][0], CellError | bool) or is_blank(cell)):
        raise CltError(f"{where}Choose the option to adopt in this cell first.")
    name = name or as_text("The option", block.rows[0][0])
    for option in options:
        if fold(option.name) == fold(name):
            if option.faults:
                raise InputFaults(option.faults)
            return option
    raise CltError(f"{where}There is no option '{name}'.{suggestion(name, (one.name for one in options))}")


def _row_title(name: str, heads: list[Cell], row: list[Cell]) -> str:
    """Whose row it is: its name and its storey, as far as it has them."""
    cells = dict(zip(heads, row, strict=True))
    found = (
        cells.get(COLUMNS[name][key].header) for key in ("name", "storey", "number") if key in COLUMNS[name]
    )
    return ", ".join(f"storey {c:g}" if isinstance(c, float) else str(c) for c in found if not is_blank(c))


def _changes(snapshot: Snapshot, draft: Draft, book: EditableBook) -> Iterator[tuple[str, Changed, bool]]:
    """Each cell that changes, with its name or table, and whether it holds a formula.

    The formulas of columns that are no inputs stay as they are, in the draft too.
    """
    for name, grid in draft.grids.items():
        block = snapshot.read(name)
        if grid == block.rows:
            continue
        formulas = book.formulas(name)
        if name in SETTINGS:
            change = Changed(block.address(), SETTINGS[name].label, "", block.rows[0][0], grid[0][0])
            yield name, change, bool(formulas)
            continue
        heads, ours = grid[0], {fold(field.header) for field in COLUMNS[name].values()}
        for place, row in enumerate(grid[1:], start=1):
            is_new = place >= len(block.rows)
            old: list[Cell] = [None] * len(row) if is_new else block.rows[place]
            title = _row_title(name, heads, old) or _row_title(name, heads, row)
            for column, (was, now) in enumerate(zip(old, row, strict=True)):
                if fold(str(heads[column])) not in ours and (1 if is_new else place, column) in formulas:
                    row[column] = was
                elif was != now:
                    change = Changed(block.address(place, column), str(heads[column]), title, was, now)
                    yield name, change, (place, column) in formulas


def _log(book: EditableBook, option: str, changes: list[Changed]) -> Grid:
    """The table of what was adopted, with these changes under the earlier ones."""
    heads, *rows = book.read(tables.ADOPTED).rows
    rows = [row for row in rows if not all(map(is_blank, row))]
    labels = [column.field.header for column in tables.TABLES[tables.ADOPTED]]
    for change in changes:
        cells = dict(zip(labels, (option, *change), strict=True))
        row = (cells.get(str(head)) for head in heads)
        rows.append([cell.code if isinstance(cell, CellError) else cell for cell in row])
    return rows


def _followers(book: EditableBook, draft: Draft, formulas: list[str]) -> list[str]:
    """Those of these input formulas that now show another value than the option was worked with."""
    now = Snapshot.of(book)
    return [
        address
        for name, grid in draft.grids.items()
        for place, (row, shown) in enumerate(zip(grid, now.read(name).rows, strict=False))
        for column, (cell, other) in enumerate(zip(row, shown, strict=True))
        if cell != other and (address := now.read(name).address(place, column)) in formulas
    ]


def adopt_option(book: EditableBook, name: str = "") -> str:
    """Write an option's changes into the inputs, and list each. Without a name, the sheet's cell gives it.

    Raises:
        CltError: The option has a fault, or it would overwrite a formula. Nothing is changed.
    """
    option = _chosen(book, name)
    read_workbook(book)
    snapshot = Snapshot.of(book)
    draft, inputs = snapshot.tried(option.changes, option.address)
    governing = assess(inputs.building).governing
    found = list(_changes(snapshot, draft, book))
    if lost := [f"{one.cell} ({one.label})" for _, one, is_formula in found if is_formula]:
        raise CltError(
            f"'{option.name}' would overwrite the formula in {some(lost)}, so nothing is changed. Put the "
            "formula's value in its place first, or make the change by hand."
        )
    if not found:
        return f"The inputs already hold '{option.name}'."
    blocks = {name: draft.grids[name][name in COLUMNS :] for name, *_ in found}
    log = _log(book, option.name, [change for _, change, _ in found])
    # Cleared, so that a second press does not add a difference twice.
    book.amend({**blocks, tables.ADOPTED: log, fields.ADOPT: [[None]]})
    cells = f"{len(found)} cell{'s' * (len(found) > 1)}"
    listed = f"the table in {book.read(tables.ADOPTED).address()} lists what was there"
    message = f"'{option.name}' is adopted. {cells} changed; {listed}."
    if moved := _followers(book, draft, Snapshot.of(book).formulas(book)):
        return (
            f"WARNING. {message} The formulas in {some(moved)} have followed the change, so the design "
            "differs from the option's column. Read its verdict on the Summary."
        )
    again = " Its lines remain, and a difference would now be added again." * any(
        change.by for change in option.changes
    )
    return f"{message} Governing linear check: {governing}. Run the pushover again.{again}"


def run_macro(book: EditableBook, progress: Progress) -> str:
    """The button."""
    progress(0.0, "Checking the option")
    return adopt_option(book)
