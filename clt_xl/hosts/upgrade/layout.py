"""What stands where in a workbook, and which cell of another workbook answers to it."""

import functools
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterator, Mapping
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
_IN_ARRAY = "{=}"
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
        return _IN_ARRAY if key in self._in_arrays else fold(shown(self.value(key)))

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


def our_sheets(stored: Layout, released: Layout) -> dict[str, str]:
    """For each of our sheets in the stored workbook, its released name: users may rename and copy them."""
    votes = Counter((stored.areas[n].sheet, a.sheet) for n, a in released.areas.items() if n in stored.areas)
    votes.update(
        (stored.tables[n][0].sheet, a.sheet) for n, (a, _) in released.tables.items() if n in stored.tables
    )
    # A name may have been pointed at another sheet, so it counts for no more than a label does.
    home = defaultdict(list)
    for sheet, outline in released.landmarks:
        home[outline].append(sheet)
    votes.update((sheet, ours) for sheet, outline in stored.landmarks for ours in home[outline])
    labels = Counter(sheet for sheet, _ in released.landmarks)
    found: dict[str, str] = {}
    for sheet, ours in sorted(votes, key=lambda pair: (pair[0] != pair[1], -votes[pair])):
        if sheet not in found and ours not in found.values() and 2 * votes[sheet, ours] > labels[ours]:
            found[sheet] = ours
    return found


def _along(known: Mapping[int, int], at: int) -> int:
    """A row or column that is not known keeps its distance from those before it."""
    if at in known:
        return known[at]
    before = [one for one in known if one < at]
    return max(known[one] for one in before) + at - max(before) if before else at


class Alignment:
    """Where the cells of our sheets in `source` stand in `target`: by table and head, by name, or by label.

    Args:
        sheet_names: The name in `target` of each of our sheets in `source`.
        names: The folded names and tables to go by.
        row_of: Given a table and a data row of it in `source`, counted from 1, the row in `target`.
        head_of: Likewise for a folded head.
    """

    def __init__(
        self,
        source: Layout,
        target: Layout,
        sheet_names: Mapping[str, str],
        names: Container[str],
        row_of: Callable[[str, int], int | None],
        head_of: Callable[[str, str], str] = lambda table, head: head,
    ) -> None:
        self._target, self._source = target, source
        self.sheet_names = {
            old: new for old, new in sheet_names.items() if new in target.workbook.sheet_names
        }
        self._known: dict[CellKey, CellKey] = {
            key: other
            for (sheet, outline), key in source.landmarks.items()
            if (other := target.landmarks.get((sheet_names.get(sheet, ""), outline)))
        }
        for name, area in source.areas.items():
            to = target.areas.get(name)
            if name in names and to and (to.height, to.width) == (area.height, area.width):
                self._known.update(zip(keys(area), keys(to), strict=True))
        self._tables = [name for name in source.tables if name in names and name in target.tables]
        ends = []
        for name in self._tables:
            (area, _), (to, _), heads = source.tables[name], target.tables[name], target.heads(name)
            rows = {area.top + n: row_of(name, n) if n else 0 for n in range(area.height)}
            for head, column in source.heads(name).items():
                for row, down in rows.items():
                    self._known.pop((area.sheet, row, column), None)
                    if down is not None and head_of(name, head) in heads:
                        self._known[area.sheet, row, column] = (
                            to.sheet,
                            to.top + down,
                            heads[head_of(name, head)],
                        )
            ends.append((area, to))
        self._rows, self._columns = self._lines(1), self._lines(2)
        for area, to in ends:
            self._rows[area.sheet][area.bottom] = to.bottom
        self._match_plain_rows()

    def _match_plain_rows(self) -> None:
        """A row with no landmark goes with the known row above it or under it, whichever fits its cells."""
        plain = defaultdict(list)
        for key in self._source.cells:
            if key[0] in self.sheet_names and key[1] not in self._rows[key[0]] and self._source.outline(key):
                plain[key[0], key[1]].append(key)
        for (sheet, row), cells in plain.items():
            known, to = self._rows[sheet], self.sheet_names[sheet]
            under = min((one for one in known if one > row), default=0)
            tried = [self.row(sheet, row), *([known[under] - under + row] if under else [])]
            alike = {
                other: sum(
                    self._source.outline(key) == self._target.outline((to, other, self.column(sheet, key[2])))
                    for key in cells
                )
                for other in tried
                if other not in known.values()
            }
            if any(alike.values()):
                known[row] = max(alike, key=alike.__getitem__)

    def _lines(self, axis: int) -> dict[str, dict[int, int]]:
        """For each sheet, where most of the known cells of a row (axis 1) or a column (axis 2) have gone."""
        votes = Counter(
            (old[0], old[1] if axis == 1 else old[2], new[1] if axis == 1 else new[2])
            for old, new in self._known.items()
            if self.sheet_names.get(old[0]) == new[0]
        )
        lines: dict[str, dict[int, int]] = defaultdict(dict)
        for (sheet, old, new), _ in votes.most_common():
            lines[sheet].setdefault(old, new)
        return lines

    def row(self, sheet: str, row: int) -> int:
        """Where a row has gone, or would have."""
        return _along(self._rows[sheet], row)

    def column(self, sheet: str, column: int) -> int:
        """Where a column has gone, or would have."""
        return _along(self._columns[sheet], column)

    def near(self, key: CellKey) -> CellKey | None:
        """The cell that answers to this one, or else the one that lies alike among its neighbours."""
        sheet, row, column = key
        if key in self._known or sheet not in self.sheet_names:
            return self._known.get(key)
        return self.sheet_names[sheet], self.row(sheet, row), self.column(sheet, column)

    def same(self, key: CellKey) -> CellKey | None:
        """The cell that answers to this one; None in a row or column that the other workbook lacks."""
        near = self.near(key)
        if near is None or key in self._known:
            return near
        if self._source.table_at(key) in self._tables:
            return None
        if (outline := self._source.outline(key)) and outline == self._target.outline(near):
            return near
        return near if key[1] in self._rows[key[0]] and key[2] in self._columns[key[0]] else None
