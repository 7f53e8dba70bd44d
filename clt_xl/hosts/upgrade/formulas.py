"""Rewriting the user's formulas, so that each reference finds its cells in the new workbook."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from clt_xl.errors import fold
from clt_xl.hosts.headless.library import (
    MAX_COLUMN,
    MAX_ROW,
    Area,
    AxisRef,
    CellKey,
    CellRef,
    FormulaSyntaxError,
    nodes,
)
from clt_xl.hosts.headless.syntax import PREFIX
from clt_xl.hosts.upgrade.alignment import Alignment
from clt_xl.hosts.upgrade.layout import REFERENCES, Layout, corner, keys
from clt_xl.hosts.upgrade.library import quote_sheet_name, tokenize

_REORDERED = "The rows or columns of {} have changed: check whatever counts them, such as VLOOKUP or INDEX."
_SHARED = "{} shares its sheet with other parts now, and is cut to its own part."
_Reference = nodes.CellReference | nodes.AreaReference | nodes.AxisReference
_Moved = tuple[str, str] | None
"""A sheet and an address on it; None for cells that are gone."""


@dataclass
class Rewritten:
    """A formula as the new workbook needs it.

    Attributes:
        lost: The references to cells that are gone. The text has #REF! in their place.
        doubts: A sentence on each other thing that the user should look at.
    """

    text: str
    lost: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


@dataclass
class Rewriter:
    """Knows where everything has gone.

    Attributes:
        cell: The new place of a cell of our sheets; None if it has none.
        own_sheets: The new name of each of the user's sheets, whose cells stay where they are.
        renamed: The new spelling of the user's names and tables, by the folded old one.
        renamed_heads: Likewise for their columns, by table and head.
        links: Whether any formula so far reads another workbook.
    """

    stored: Layout
    new: Layout
    alignment: Alignment
    cell: Callable[[CellKey], CellKey | None]
    own_sheets: Mapping[str, str]
    renamed: Mapping[str, str]
    renamed_heads: Mapping[tuple[str, str], str]
    links: bool = False

    def __call__(self, formula: str, home: str, new_home: str) -> Rewritten:
        """A formula that stood on the sheet `home`, and now stands on `new_home`."""
        try:
            tokens = tokenize(formula)
        except FormulaSyntaxError:
            return Rewritten(formula, doubts=["It could not be read, so its references were not moved."])
        found = Rewritten("")
        for token in tokens:
            found.text += self._word(token.text, token.node, home, new_home, found)
            if token.text.upper() == "INDIRECT(":
                found.doubts.append("INDIRECT takes its address from text, which was not moved.")
        return found

    def _word(self, text: str, node: nodes.Node | None, home: str, new_home: str, found: Rewritten) -> str:
        if isinstance(node, nodes.StructuredReference):
            return self._table_part(text, node, found)
        if not isinstance(node, (*REFERENCES, nodes.NameReference)):
            return text
        prefix = node.prefix or nodes.Prefix()
        if isinstance(node, nodes.NameReference) and node.prefix and PREFIX in node.name.upper():
            return node.name  # Excel's link to the add-in; it binds the bare name when it opens the file.
        if prefix.book not in (None, "0"):
            self.links = True
            return text
        if prefix.last_sheet:
            found.doubts.append(f"{text} runs over several sheets, and was not moved.")
            return text
        spelled = {fold(name): name for name in self.stored.workbook.sheet_names}
        sheet = spelled.get(fold(prefix.sheet or home))
        if isinstance(node, nodes.NameReference):
            to = {**self.alignment.sheet_names, **self.own_sheets}.get(sheet or "") if prefix.sheet else None
            start = f"{quote_sheet_name(to)}!" if to else text[: text.rfind("!") + 1]
            return start + self.renamed.get(fold(node.name), node.name)
        if sheet is None:
            return text
        own = self.own_sheets.get(sheet)
        moved = (own, text.rpartition("!")[2]) if own else self._moved(sheet, node, text, found)
        if moved is None:
            found.lost.append(text)
            return "#REF!"
        return (
            moved[1]
            if moved[0] == new_home and not prefix.sheet
            else f"{quote_sheet_name(moved[0])}!{moved[1]}"
        )

    def _table_part(self, text: str, node: nodes.StructuredReference, found: Rewritten) -> str:
        table = fold(node.table or "")
        if table in self.renamed:
            return self.renamed[table] + text[len(node.table or "") :]
        if table not in self.new.tables:
            return text
        for head in {node.first, node.last}:
            if new := self.renamed_heads.get((table, fold(head or ""))):
                text = re.sub(rf"\[{re.escape(head or '')}\]", f"[{new}]", text)
            elif (head and fold(head) not in self.new.heads(table)) or node.items == (nodes.TOTALS,):
                found.lost.append(text)
                return "#REF!"
        return text

    def _moved(self, sheet: str, node: _Reference, text: str, found: Rewritten) -> _Moved:
        if isinstance(node, nodes.CellReference):
            to = self.cell((sheet, node.ref.row, node.ref.column))
            return to and (to[0], _at(node.ref, to).a1)
        if isinstance(node, nodes.AxisReference):
            return self._lines(sheet, node.ref, text, found)
        top, bottom = sorted((node.first.row, node.last.row))
        left, right = sorted((node.first.column, node.last.column))
        ends = self._range(Area(sheet, top, left, bottom, right), text, found)
        own_part = self.alignment.section(sheet) if ends and bottom > self.stored.extents[sheet][0] else None
        if ends and own_part and ends[0][1] <= own_part[1] < ends[1][1]:
            found.doubts.append(_SHARED.format(text))
            ends = ends[0], (ends[1][0], own_part[1], ends[1][2])
        return ends and (ends[0][0], f"{_at(node.first, ends[0]).a1}:{_at(node.last, ends[1]).a1}")

    def _range(self, area: Area, text: str, found: Rewritten) -> tuple[CellKey, CellKey] | None:
        """The new corners of a range whose cells have moved as one, or that covers all rows of a table."""
        sheet, start = area.sheet, corner(area)
        first = self.cell(start) or self.alignment.near(start)
        if first is None:
            return None
        rows, columns = self.stored.extents[sheet]
        used = replace(area, bottom=min(area.bottom, rows), right=min(area.right, columns))
        down, across = first[1] - area.top, first[2] - area.left
        filled = filter(self.stored.outline, keys(used))
        if all(self.cell(key) == (first[0], key[1] + down, key[2] + across) for key in filled):
            return first, (first[0], area.bottom + down, area.right + across)
        for name, (table, _) in self.stored.tables.items():
            covered = table.intersection(area) and area.top <= table.top + 1 and area.bottom >= table.bottom
            if covered and name in self.new.tables:
                found.doubts.append(_REORDERED.format(text))
                to = self.new.tables[name][0]
                left, right = sorted(self.alignment.column(sheet, end) for end in (area.left, area.right))
                top, bottom = max(1, to.top + area.top - table.top), to.bottom + area.bottom - table.bottom
                return (to.sheet, top, left), (to.sheet, bottom, right)
        return None

    def _lines(self, sheet: str, lines: AxisRef, text: str, found: Rewritten) -> _Moved:
        """Whole rows or columns."""
        if sheet not in self.alignment.sheet_names:
            return None
        move, most = (self.alignment.row, MAX_ROW) if lines.is_row else (self.alignment.column, MAX_COLUMN)
        low, high = sorted(min(move(sheet, end), most) for end in (lines.low, lines.high))
        if high - low != lines.high - lines.low:
            found.doubts.append(_REORDERED.format(text))
        if not lines.is_row and (own_part := self.alignment.section(sheet)):
            found.doubts.append(_SHARED.format(text))
            first, last = (CellRef(*at, True, True).a1 for at in zip(own_part, (low, high), strict=True))
            return self.alignment.sheet_names[sheet], f"{first}:{last}"
        return self.alignment.sheet_names[sheet], replace(lines, low=low, high=high).a1


def _at(reference: CellRef, key: CellKey) -> CellRef:
    return replace(reference, row=min(key[1], MAX_ROW), column=min(key[2], MAX_COLUMN))
