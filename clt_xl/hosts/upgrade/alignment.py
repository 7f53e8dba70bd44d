"""Which cell of another workbook answers to a cell of ours."""

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Mapping

from clt_xl.hosts.headless.library import MAX_ROW, CellKey
from clt_xl.hosts.upgrade.layout import IN_ARRAY, Layout, keys

_TITLE_ROWS = 4


def _shared(one: Layout, other: Layout) -> Counter[tuple[str, str]]:
    """How many names and tables each sheet of one workbook has in common with each of another."""
    votes = Counter((one.areas[n].sheet, a.sheet) for n, a in other.areas.items() if n in one.areas)
    votes.update((one.tables[n][0].sheet, a.sheet) for n, (a, _) in other.tables.items() if n in one.tables)
    return votes


def homes(released: Layout, new: Layout) -> dict[str, str]:
    """The sheet of the current template that has taken each released one in: its namesake, or its names'."""
    found = {name: name for name in released.extents if name in new.extents}
    for (old, home), _ in _shared(released, new).most_common():
        found.setdefault(old, home)
    return found


def relocated(released: Layout, new: Layout) -> dict[str, CellKey]:
    """Our labels and formulas that the current template shows only once, by outline, wherever that is."""
    ours = {outline for _, outline in released.landmarks if "@" not in outline}
    found = defaultdict(list)
    for (sheet, outline), key in new.landmarks.items():
        if outline in ours and new.workbook.sheet(sheet).visible == "visible":
            found[outline].append(key)
    return {outline: places[0] for outline, places in found.items() if len(places) == 1}


def our_sheets(stored: Layout, released: Layout) -> dict[str, str]:
    """For each of our sheets in the stored workbook, its released name: users may rename and copy them."""
    votes = _shared(stored, released)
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
        sheet_names: The name in `target` of each of our sheets in `source`. Several may share one.
        names: The folded names and tables to go by.
        row_of: Given a table and a data row of it in `source`, counted from 1, the row in `target`.
        head_of: Likewise for a folded head.
        elsewhere: Where a label or a formula has gone that its own sheet no longer has, by outline.
    """

    def __init__(
        self,
        source: Layout,
        target: Layout,
        sheet_names: Mapping[str, str],
        names: Container[str],
        row_of: Callable[[str, int], int | None],
        head_of: Callable[[str, str], str] = lambda table, head: head,
        elsewhere: Mapping[str, CellKey] = {},
    ) -> None:
        self._target, self._source = target, source
        self.sheet_names = dict(sheet_names)
        present = {(key[0], target.outline(key)) for key in target.cells} if elsewhere else set()
        self._known: dict[CellKey, CellKey] = {
            key: other
            for (sheet, outline), key in source.landmarks.items()
            if (home := sheet_names.get(sheet))
            and (
                other := target.landmarks.get((home, outline))
                or ((home, outline) not in present and elsewhere.get(outline))
            )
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
            if self.sheet_names.get(area.sheet) == to.sheet:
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

    def section(self, sheet: str) -> tuple[int, int] | None:
        """The first and the last row that a sheet has of one which it now shares; None if it has all."""
        home = self.sheet_names.get(sheet)
        firsts = {
            old: min(to for row, to in self._rows[old].items() if row > _TITLE_ROWS < to)
            for old, new in self.sheet_names.items()
            if new == home and any(row > _TITLE_ROWS < to for row, to in self._rows[old].items())
        }
        if len(firsts) < 2 or sheet not in firsts:
            return None
        last = max(self._rows[sheet].values())
        return firsts[sheet], min((first - 1 for first in firsts.values() if first > last), default=MAX_ROW)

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
        if outline := self._source.outline(key):
            columns = range(1, 1 + self._target.extents[near[0]][1])
            alike = [at for at in columns if self._target.outline((*near[:2], at)) == outline]
            if near[2] in alike or (alike and "@" not in outline and outline != IN_ARRAY):
                return *near[:2], min(alike, key=lambda at: abs(at - near[2]))
        if key[1] not in self._rows[key[0]] or key[2] not in self._columns[key[0]]:
            return None
        return near
