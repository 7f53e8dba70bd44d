"""A workbook that is open in Excel, as a `Book`."""

import itertools
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from clt_xl.errors import CltError
from clt_xl.hosts.excel.sheets import Area, Formulas, Sheets, Step, Table
from clt_xl.inputs.cells import Cell, CellError, Grid, to_cell
from clt_xl.workbooks.book import Block, Run, changed_runs, column_letters

_LONG_TEXT = 4000
"""Excel takes about 8,200 characters in a cell of a block. What may be longer is entered on its own."""

Entries = list[list[object]]


@dataclass(frozen=True)
class _Target:
    """Where a write goes.

    Attributes:
        old: The cells of the name, or the data rows of the table, as they are.
        height: The rows that it will have.
    """

    name: str
    table: Table | None
    old: Area
    height: int

    @property
    def reach(self) -> Area:
        """Every cell that changes."""
        return self.old.rows(0, max(self.height, self.old.height))


@dataclass(frozen=True)
class _Edit:
    """A checked write.

    Attributes:
        before: What to enter in the target's reach to have it back.
        after: What to enter in the data rows.
        calculated: The places of the table's calculated columns, which keep their formulas.
        only: The cells to be written, if not all are.
    """

    target: _Target
    before: Entries
    after: Entries
    calculated: frozenset[int]
    only: Sequence[Run] | None = None


def entry_for(cell: Cell) -> object:
    """What to give Excel so that it holds this. It reads text as if typed, unless an apostrophe leads."""
    if isinstance(cell, CellError):
        return cell.code
    if cell is None or cell == "":
        return ""
    return f"'{cell}" if isinstance(cell, str) else cell


class ExcelBook:
    """See `Book`. A write asks Excel the same few things, however many blocks it has."""

    def __init__(self, sheets: Sheets) -> None:
        self._sheets = sheets

    def has(self, name: str) -> bool:
        """See `Book.has`."""
        return self._sheets.table(name) is not None or self._sheets.has_name(name)

    def read(self, name: str) -> Block:
        """See `Book.read`."""
        table, area = self._locate(name)
        if table is None:
            return Block(area.sheet, area.top, area.left, self._sheets.values([area])[0])
        [rows] = self._sheets.values([area.rows(-1, area.height + 2 + table.totals)])
        return Block(area.sheet, area.top - 1, area.left, rows[: area.height + 1], rows[-1])

    def write(self, blocks: Mapping[str, Grid]) -> None:
        """See `Book.write`. A table's calculated columns keep their formulas; a grid may leave them out."""
        self._apply(self._edits(blocks))

    def formulas(self, name: str) -> set[tuple[int, int]]:
        """See `EditableBook.formulas`."""
        table, area = self._locate(name)
        return {
            (down, across)
            for down, row in enumerate(self._entries([area])[0], start=bool(table))
            for across, entry in enumerate(row)
            if str(entry).startswith("=")
        }

    def amend(self, blocks: Mapping[str, Grid]) -> None:
        """See `EditableBook.amend`."""
        runs = [changed_runs(self, name, grid) for name, grid in blocks.items()]
        self._apply([replace(edit, only=only) for edit, only in zip(self._edits(blocks), runs, strict=True)])

    def _edits(self, blocks: Mapping[str, Grid]) -> list[_Edit]:
        targets = [self._target(name, grid) for name, grid in blocks.items()]
        entries = self._entries([target.reach for target in targets])
        edits = [_checked(*each) for each in zip(targets, blocks.values(), entries, strict=True)]
        for one, other in itertools.combinations(targets, 2):
            if (one.table or other.table) and one.reach.meets(other.reach):
                raise CltError(f"{one.name} and {other.name} would overlap; nothing was written.")
        for sheet in dict.fromkeys(target.old.sheet for target in targets):
            # Excel puts a block into the wrong rows of a filtered range.
            if self._sheets.filtered(sheet):
                raise CltError(f"Clear the filter on the sheet {sheet}; nothing was written.")
        return edits

    def _locate(self, name: str) -> tuple[Table | None, Area]:
        """A table and its data rows, or None and the cells of a defined name."""
        if table := self._sheets.table(name):
            if not table.headers:
                raise CltError(f"The table {name} needs its header row: turn it on under Table Design.")
            return table, table.whole.rows(1, table.whole.height - 1 - table.totals)
        if not self._sheets.has_name(name):
            raise CltError(f"The workbook has no defined name or table {name}.")
        if area := self._sheets.named(name):
            return None, area
        raise CltError(f"The name {name} no longer refers to one range: see Formulas, Name Manager.")

    def _target(self, name: str, grid: Grid) -> _Target:
        table, old = self._locate(name)
        height = max(len(grid), 1) if table else old.height
        if any(isinstance(cell, float) and not math.isfinite(cell) for row in grid for cell in row):
            raise CltError(f"A value for {name} is not a finite number.")
        if table and table.totals and height != old.height:
            raise CltError(f"The table {name} must change its size: turn off its total row, and try again.")
        return _Target(name, table, old, height)

    def _entries(self, areas: Sequence[Area]) -> list[Entries]:
        """What entered in these cells would leave them as they are."""
        return [
            [
                [
                    formula if str(formula).startswith("=") and formula != value else entry_for(value)
                    for formula, value in zip(*row, strict=True)
                ]
                for row in zip(formulas or self._formulas_singly(area), values, strict=True)
            ]
            for area, formulas, values in zip(
                areas, self._sheets.formulas(areas), self._sheets.values(areas), strict=True
            )
        ]

    def _formulas_singly(self, area: Area) -> Formulas:
        """Excel refuses a block in which a text is longer than any formula, and then that one cell."""
        cells = itertools.starmap(area.cell, itertools.product(range(area.height), range(area.width)))
        found = [each[0][0] if each else "" for each in self._sheets.formulas(list(cells))]
        return [found[start : start + area.width] for start in range(0, len(found), area.width)]

    def _apply(self, edits: list[_Edit]) -> None:
        # Formats cannot be taken back, so they wait until every value is in.
        steps = [
            (edit, step) for make in (_value_steps, _format_steps) for edit in edits for step in make(edit)
        ]
        refusal = self._sheets.change([step for _, step in steps])
        if refusal is None:
            return
        begun = list({edit.target.name: edit for edit, _ in steps[: refusal.place + 1]}.values())
        changed = self._take_back(begun[::-1])
        state = (
            f"It could not restore {', '.join(changed)}: close the workbook without saving."
            if changed
            else "The workbook is as it was."
        )
        target = steps[refusal.place][0].target
        raise CltError(
            f"Excel refused to change {target.name}. Is the sheet {target.old.sheet} protected, "
            f"or are cells merged there? {state}"
        ) from RuntimeError(refusal.words)

    def _take_back(self, edits: list[_Edit]) -> list[str]:
        """Returns the names that stay changed."""
        steps: list[tuple[str, Step]] = []
        for edit, now in zip(edits, self._entries([edit.target.reach for edit in edits]), strict=True):
            target = edit.target
            if now != edit.before:
                steps += [(target.name, step) for step in _entering(target.reach, edit.before)]
            if target.table and self._sheets.table(target.name) != target.table:
                steps.append((target.name, Step("resize", target.table.whole, target.table.name)))
        changed = []
        while steps and (refusal := self._sheets.change([step for _, step in steps])):
            changed.append(steps[refusal.place][0])
            steps = [pair for pair in steps[refusal.place :] if pair[0] != changed[-1]]
        return changed


def _checked(target: _Target, grid: Grid, before: Entries) -> _Edit:
    name, old, height = target.name, target.old, target.height
    calculated = _calculated_columns(before[: old.height]) if target.table else frozenset()
    after = [[entry_for(to_cell(name, cell)) for cell in row] for row in grid]
    if all(len(row) + len(calculated) == old.width for row in after):
        for row, place in itertools.product(after, sorted(calculated)):
            row.insert(place, "")
    if len(after) != height or any(len(row) != old.width for row in after):
        raise CltError(f"The values for {name} must fill {height} by {old.width} cells.")
    for down, row in enumerate(before[old.height :], start=old.height):
        for across in (place for place, entry in enumerate(row) if entry != ""):
            raise CltError(
                f"The table {name} cannot grow to {height} rows: {old.sheet}!"
                f"{column_letters(old.left + across)}{old.top + down} is in the way. "
                "Move what is there, and try again."
            )
    return _Edit(target, before, after, calculated)


def _calculated_columns(entries: Entries) -> frozenset[int]:
    """The places of the columns that have one formula on every row, which reads that row."""
    return frozenset(
        place
        for place, column in enumerate(zip(*entries, strict=True))
        if len(set(column)) == 1 and re.match(r"(?is)=.*\[(@|#this row\])", str(column[0]))
    )


def _entering(area: Area, entries: Entries) -> list[Step]:
    if area.height == area.width == 1:
        return [Step("enter", area, entries[0][0])]
    block, singly = [list(row) for row in entries], []
    for down, row in enumerate(block):
        for across, entry in enumerate(row):
            if isinstance(entry, str) and len(entry) > _LONG_TEXT:
                row[across] = ""
                singly.append(Step("enter", area.cell(down, across), entry))
    return [Step("enter", area, block), *singly]


def _value_steps(edit: _Edit) -> Iterator[Step]:
    table, old, height = edit.target.table, edit.target.old, edit.target.height
    if table and height != old.height:
        yield Step("resize", old.rows(-1, height + 1), table.name)
    if height < old.height:
        yield Step("clear", old.rows(height, old.height - height))
    for calculated, run in itertools.groupby(range(old.width), edit.calculated.__contains__):
        places = list(run)
        part = old.rows(0, height).columns(places[0], len(places))
        if not calculated and edit.only is None:
            yield from _entering(part, [row[places[0] : places[-1] + 1] for row in edit.after])
        elif calculated and height > old.height:
            yield Step("fill", part)
    for top, place, count in edit.only or ():
        if place not in edit.calculated:
            entries = [[row[place]] for row in edit.after[top : top + count]]
            yield from _entering(old.rows(top, count).columns(place, 1), entries)


def _format_steps(edit: _Edit) -> Iterator[Step]:
    old, height = edit.target.old, edit.target.height
    if height > old.height:
        yield Step("fill formats", old.rows(0, height))
    elif height < old.height:
        yield Step("clear formats", old.rows(height, old.height - height))
