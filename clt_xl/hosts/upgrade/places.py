"""What in a stored workbook is ours and what is the user's, and where each goes in the current template."""

import functools
from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from clt_xl.errors import fold
from clt_xl.hosts.headless import sheets
from clt_xl.hosts.headless.library import CellKey, CellRef, Table, Workbook
from clt_xl.hosts.headless.names import address
from clt_xl.hosts.upgrade import tables
from clt_xl.hosts.upgrade.account import Account, Item
from clt_xl.hosts.upgrade.alignment import Alignment, homes, our_sheets, relocated
from clt_xl.hosts.upgrade.formulas import Rewriter
from clt_xl.hosts.upgrade.layout import Layout, corner, inside, keys, unused
from clt_xl.inputs.building import fields
from clt_xl.workbooks import checks
from clt_xl.workbooks.building.tables import TABLES
from clt_xl.workbooks.dynamics import fields as dynamics

RESTORED = "a formula of ours, which is restored."
_CHECKS = fold(checks.TABLE)
_STAMPS = (fold(fields.MARKER), fold(dynamics.MARKER))


def _defined(workbook: Workbook) -> set[str]:
    """The folded names and tables of the whole workbook."""
    names = (entry.name for entry in workbook.defined_names if entry.scope is None)
    return set(map(fold, (*names, *workbook.table_names)))


class Places:
    """Makes room in the template, and enters in the account whatever gets no place.

    Attributes:
        ours: The folded names and tables of the released template.
        sheets: Our sheets in the stored workbook, each with its released name.
        entries: The old and the new cell of each input and each stored result.
        placed: Likewise for each cell that the user added to our sheets.
        heads: The new head of each own column, by its table and old head, folded.
    """

    def __init__(self, stored: Workbook, released: Workbook, new: Workbook, account: Account) -> None:
        self.stored, self.released, self.account = Layout(stored), Layout(released), account
        self.ours, self.sheets = _defined(released), our_sheets(self.stored, self.released)
        self.placed: dict[CellKey, CellKey] = {}
        self.heads: dict[tuple[str, str], str] = {}
        self._check_rows: dict[int, int] = {}
        self._own_checks: list[int] = []
        self._workbook = new
        self._shape_tables(Layout(new))
        self.new = Layout(new)
        self._back = Alignment(self.stored, self.released, self.sheets, self.ours, self._released_row)
        home, elsewhere = homes(self.released, self.new), relocated(self.released, self.new)
        onward = {sheet: home[ours] for sheet, ours in self.sheets.items() if ours in home}
        self.onward = Alignment(
            self.stored, self.new, onward, self.ours, self._new_row, self.new_head, elsewhere
        )
        self.rewrite = Rewriter(
            self.stored,
            self.new,
            self.onward,
            functools.cache(self.new_cell),
            self._own_sheets(),
            self._own_names(),
            self.heads,
        )
        self.entries = dict(self._entries())
        stamps = [corner(self.stored.areas[name]) for name in _STAMPS if name in self.stored.areas]
        self._place(
            [
                key
                for key in self.stored.cells
                if key not in self.entries and key not in stamps and self._is_own(key)
            ]
        )

    def item(self, key: CellKey, why: str) -> Item:
        """A cell of the stored workbook, for the account."""
        return Item(key[0], CellRef(*key[1:]).a1, self.stored.content(key), why)

    def _shape_tables(self, template: Layout) -> None:
        stored, workbook = self.stored, template.workbook
        for name, (_, table) in template.tables.items():
            spelled, rows = table.display_name, tables.rows_of(template, name)
            if name not in stored.tables or name not in self.ours:
                if any(column.typed for column in TABLES.get(spelled, ())):
                    tables.resize(workbook, spelled, rows)  # The template's example is not this building's.
                if name in self.ours:
                    self.account.not_carried.append(Item("", "", f"The table {spelled}", "It was missing."))
                continue
            if name == _CHECKS:
                self._match_checks(template)
                if self._own_checks:
                    tables.resize(workbook, spelled, rows + len(self._own_checks), keep=True)
            else:
                tables.resize(workbook, spelled, max(1, tables.rows_of(stored, name)))
            self._add_own_columns(name, table)

    def _add_own_columns(self, name: str, table: Table) -> None:
        before = ""
        for head in self.stored.tables[name][1].column_names:
            if fold(head) not in self.released.heads(name):
                new_head = self.heads[name, fold(head)] = unused(
                    head, {*map(fold, table.column_names)}, " own"
                )
                tables.add_column(self._workbook, table.display_name, new_head, before)
                self._note_renamed(f"The column {head} of {table.display_name}", head, new_head)
            before = self.new_head(name, fold(head))

    def _match_checks(self, template: Layout) -> None:
        """Our rows go by their names. The office's own follow them."""
        ours, now = (tables.column_texts(one, _CHECKS, "Check") for one in (self.released, template))
        titles = tables.column_texts(self.stored, _CHECKS, "Check")
        for row, title in enumerate(titles, start=1):
            if title not in ours or title in titles[: row - 1]:
                self._own_checks.append(row)
                self._check_rows[row] = len(now) + len(self._own_checks)
            elif title in now:
                self._check_rows[row] = now.index(title) + 1

    def _released_row(self, table: str, row: int) -> int | None:
        if row > tables.rows_of(self.stored, table) or (table == _CHECKS and row in self._own_checks):
            return None
        if table != _CHECKS:
            return 1
        title = tables.column_texts(self.stored, table, "Check")[row - 1]
        return tables.column_texts(self.released, table, "Check").index(title) + 1

    def _new_row(self, table: str, row: int) -> int | None:
        if row > tables.rows_of(self.stored, table):
            return None
        return self._check_rows.get(row) if table == _CHECKS else row

    def new_head(self, table: str, head: str) -> str:
        """The folded head that a column has now."""
        return fold(self.heads.get((table, head), head))

    def _note_renamed(self, what: str, old: str, new: str) -> None:
        if new != old:
            self.account.to_review.append(Item("", "", what, f"We use that name now, so yours is {new}."))

    def _own_sheets(self) -> dict[str, str]:
        own = [sheet.name for sheet in self.stored.workbook.sheets if sheet.name not in self.sheets]
        taken = {*map(fold, self.new.workbook.sheet_names)}
        found = {
            name: unused(name[:25], taken | {*map(fold, own)}, " own") if fold(name) in taken else name
            for name in own
        }
        for name, new_name in found.items():
            self._note_renamed(f"The sheet {name}", name, new_name)
        return found

    def _own_names(self) -> dict[str, str]:
        """The new spelling of those that the template has taken."""
        stored, taken = self.stored.workbook, _defined(self.new.workbook)
        found = {}
        for name in (*(entry.name for entry in stored.defined_names), *stored.table_names):
            if fold(name) in taken - self.ours and fold(name) not in found:
                found[fold(name)] = unused(name, taken | _defined(stored))
                self._note_renamed(f"The name {name}", name, found[fold(name)])
        return found

    def new_cell(self, key: CellKey) -> CellKey | None:
        """Where a reference to a cell of our sheets must point."""
        if key in self.placed:
            return self.placed[key]
        same, copied = self.onward.same(key), self.new.areas.get(fold(self.stored.formula(key) or ""))
        if copied and copied.is_cell and not (same and self.new.outline(same) == self.stored.outline(key)):
            return corner(copied)  # It only repeated a named cell, as the bands do.
        if same and (self.new.table_at(same) or any(inside(area, same) for area in self.new.areas.values())):
            return same
        if self.stored.outline(key):
            was = self._back.same(key)
            # A result of ours must never turn into one of our labels.
            spoilt = same and was and self.released.is_calculated(was) and not self.new.is_calculated(same)
            return same if same and self.new.outline(same) and not spoilt else None
        near = self.onward.near(key)
        return near if near and not self.new.outline(near) else None

    def _place(self, own: list[CellKey]) -> None:
        """Each own cell goes among its old neighbours; if ours stand there now, to the right of all."""
        new = self.new
        blocks = [*new.areas.values(), *(area for area, _ in new.tables.values())]
        blocks += [sheets.area_of(s.name, block) for s in new.workbook.sheets for block in s.merged_ranges]
        edges = {sheet.name: sheet.max_column for sheet in new.workbook.sheets}
        taken: set[CellKey] = set()
        hidden = {sheet.name for sheet in new.workbook.sheets if sheet.visible != "visible"}
        visible = {sheet.name for sheet in self.stored.workbook.sheets if sheet.visible == "visible"}

        def is_free(key: CellKey) -> bool:
            return key not in taken and not new.outline(key) and not any(inside(area, key) for area in blocks)

        for key in own:
            table = self.stored.table_at(key)
            in_ours = table in self.ours and table in new.tables
            to = self.onward.same(key) if in_ours else self.onward.near(key)
            if to is None:
                why = (
                    "A totals row would count as a row under the table." if in_ours else "Its sheet is gone."
                )
                self.account.not_carried.append(self.item(key, why))
                continue
            beyond = self._back.column(key[0], key[2]) - self.released.extents[self.sheets[key[0]]][1]
            if not in_ours and beyond > 0:  # What stood beside our page still does, though that is wider.
                to = to[0], to[1], max(to[2], edges[to[0]] + beyond)
            if not in_ours and not is_free(to):
                sheet, row, column = to[0], to[1], edges[to[0]] + 1 + key[2]
                to = next(filter(is_free, ((sheet, row + down, column) for down in count())))
                self.account.to_review.append(self.item(key, f"Its place is taken; it is in {address(to)}."))
            elif not in_ours and to[0] in hidden and key[0] in visible:
                self.account.to_review.append(self.item(key, f"It is in {address(to)}, a hidden sheet now."))
            taken.add(to)
            self.placed[key] = to

    def _entries(self) -> Iterator[tuple[CellKey, CellKey]]:
        """The old and the new cell of each input and each stored result: those of ours with no formula."""
        stored, released, new = self.stored, self.released, self.new
        for name, area in released.areas.items():
            old, to = stored.areas.get(name), new.areas.get(name)
            if not old or not to or name in _STAMPS or released.table_at(corner(area)):
                continue
            plain = not any(map(released.is_calculated, keys(area))) and not new.is_calculated(corner(to))
            if plain and (old.height, old.width) == (to.height, to.width):
                yield from zip(keys(old), keys(to), strict=True)
        for name in (self.ours & stored.tables.keys() & new.tables.keys()) - {_CHECKS}:
            for key in keys(replace(area := stored.tables[name][0], top=area.top + 1)):
                was, place = self._back.same(key), self.onward.same(key)
                if was and place and not released.formula(was) and not new.formula(place):
                    yield key, place

    def _is_own(self, key: CellKey) -> bool:
        """Whether the user added this cell to a sheet of ours. A changed cell of ours is listed."""
        if key[0] not in self.sheets:
            return False
        outline, was = self.stored.outline(key), self._back.same(key)
        ours = self.released.outline(was) if was else ""
        table = self.stored.table_at(key)
        if was is None or not (ours or table in self.ours):
            return bool(outline) or table in self.ours
        if outline != ours:
            if self.released.is_calculated(was):
                why = f"It was typed over {RESTORED}" if outline else f"It had been cleared of {RESTORED}"
            else:
                why = f"It stood in the place of our '{self.released.content(was)}'."
            self.account.not_carried.append(self.item(key, why))
        return False
