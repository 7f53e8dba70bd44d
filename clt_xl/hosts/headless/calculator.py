"""Calculating every formula of a workbook, and storing the results."""

import contextlib
import itertools
import math
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from typing import Any, TypeVar

from clt_xl.functions.bare_labels import bare_call
from clt_xl.hosts.headless import sheets
from clt_xl.hosts.headless.context import FormulaContext
from clt_xl.hosts.headless.library import (
    EMPTY,
    Area,
    Array,
    CellKey,
    CellRef,
    Element,
    ErrorValue,
    FormulaSyntaxError,
    PendingCellsError,
    PyOfficeEditorError,
    Scalar,
    UnsupportedFormulaError,
    Value,
    Workbook,
    Worksheet,
    engine,
    nodes,
    read_value,
    scalars,
    worksheet,
    write_cached,
)
from clt_xl.hosts.headless.memory import Memory
from clt_xl.hosts.headless.names import address
from clt_xl.hosts.headless.shifted_references import shared
from clt_xl.hosts.headless.syntax import is_relative, parse_formula
from clt_xl.hosts.headless.values import TracedError

_T = TypeVar("_T")
_ITEM_COLUMNS = 3


def _read_strictly(cell: Element, **options: Any) -> object:
    """A cell's stored value. The engine would take a damaged one for a blank, and compute with NaN."""
    try:
        value = read_value(cell, **options)
    except (ValueError, IndexError) as error:
        if cell.child("f") is None:
            raise PyOfficeEditorError(f"cell {cell.get('r')} cannot be read.") from error
        return None
    return scalars.NUM if isinstance(value, float) and not math.isfinite(value) else value


@dataclass(slots=True)
class _Part:
    """A further cell of an array formula. The library's is frozen, and takes four times as long to make."""

    master: CellKey
    row: int
    column: int


# The library has no hooks: it finds these by name, for what-if tables too.
vars(engine).update(parse=parse_formula, read_value=_read_strictly, Context=FormulaContext, _Part=_Part)
vars(worksheet).update(shared_formula_for=shared)


class Calculator(engine.Engine, Memory):
    """One calculation of a workbook as it stands.

    The sheets that are still as the file has them are not read again after an `earlier` calculation.

    Attributes:
        cut: The formulas whose result is larger than their range, with its rows and columns.
        labels: The formulas in one cell that take the first label of a table, with its function's name.
        doubtful: The formulas that read a value which was kept or cut, with the cell that holds it.
    """

    def __init__(self, workbook: Workbook, earlier: "Calculator | None" = None) -> None:
        self._earlier = earlier
        super().__init__(workbook)
        self._earlier = None
        self.cut: dict[CellKey, tuple[int, int]] = {}
        self.labels: dict[CellKey, str] = {}
        self.doubtful: dict[CellKey, CellKey] = {}
        self._doubt: CellKey | None = None
        self._memory: dict[Hashable, tuple[Any, CellKey | None]] = {}
        self._spills: dict[CellKey, Area] = {}
        self._name_texts = {(n.name.casefold(), n.scope): n.refers_to for n in workbook.defined_names}

    def _load(self, sheet: Worksheet) -> None:
        name, earlier = sheet.name, self._earlier
        if earlier is not None and not sheet.document.is_modified:
            self._grid[name], self._rows[name] = earlier._grid[name], earlier._rows[name]
            self._used[name] = earlier._used[name]
            self._formulas.update((key, one) for key, one in earlier._formulas.items() if key[0] == name)
            return
        before = len(self._formulas)
        super()._load(sheet)
        # Excel marks each further cell of a volatile array formula with an empty <f ca="1"/>, which the
        # library takes for a formula of its own. The array fills those cells.
        for key in list(self._formulas)[before:]:
            if isinstance(self._grid[name][key[1]][key[2]], _Part):
                del self._formulas[key]

    @property
    def kept(self) -> dict[CellKey, str]:
        """The formulas that keep the value stored in the file, with what stopped each."""
        return self._failed

    @property
    def circular(self) -> set[CellKey]:
        """Those of `kept` that are part of a circular reference."""
        return self._circular

    def source(self, key: CellKey) -> tuple[str, nodes.Node | None, Area]:
        """A formula's text, its tree if it parses, and the cells that it fills."""
        formula = self._formulas[key]
        sheet, row, column = key
        return formula.text, formula.node, formula.area or Area(sheet, row, column, row, column)

    def remember(self, key: Hashable, work: Callable[[], _T]) -> _T:
        entry = self._memory.get(key)
        if entry is None:
            outer, self._doubt = self._doubt, None
            entry = self._memory[key] = work(), self._doubt
            self._doubt = outer
        self._doubt = self._doubt or entry[1]
        result: _T = entry[0]
        return result

    def defined_name(self, name: str, sheet: str | None) -> nodes.Node | None:
        if (name.casefold(), sheet) not in self._names:
            # The library would give #NAME? for the one, and the cells as seen from A1 for the other.
            text = self._name_texts.get((name.casefold(), sheet))
            try:
                tree = None if text is None else parse_formula(text)
            except FormulaSyntaxError:
                raise UnsupportedFormulaError(f"the name {name}, whose formula does not parse") from None
            if tree is not None and is_relative(tree):
                raise UnsupportedFormulaError(f"the name {name}, whose reference is relative (it has no $)")
            self._names[name.casefold(), sheet] = tree
        return self._names[name.casefold(), sheet]

    def whole(self, tree: nodes.Node, sheet: str) -> Array:
        """All that a formula gives, as if it could spill from the first cell of a sheet."""
        while True:
            context = FormulaContext(self, sheet, 1, 1, array=True, today=self.today, now=self.now)
            try:
                return context.array_of(context.formula(tree))
            except PendingCellsError as need:
                self.calculate(need.cells)

    def spill(self, sheet: str, row: int, column: int) -> Area | None:
        stored = super().spill(sheet, row, column)
        if stored is None:
            return None
        self.cell(sheet, row, column)
        return self._spills.get((sheet, row, column), stored)

    def _note(self, key: CellKey) -> None:
        if self._doubt is None:
            self._doubt = key if key in self._failed or key in self.cut else self.doubtful.get(key)

    def _give_up(self, key: CellKey, reason: str) -> None:
        super()._give_up(key, reason)
        stored = self._results[key]
        if isinstance(stored, ErrorValue):
            self._results[key] = TracedError(stored.code, key)
        elif stored is EMPTY:
            # Read as a blank, it would count as zero.
            why = f"{address(key)} cannot be calculated here, and the file holds no value for it."
            self._results[key] = TracedError("#N/A", key, why)

    def _evaluate(self, formula: Any) -> Value:
        self._doubt = None
        if formula.node is None:
            result = super()._evaluate(formula)
            if self._reading_tainted:
                raise UnsupportedFormulaError("a what-if table over cells that cannot be calculated here")
            return result
        key: CellKey = formula.key
        context = FormulaContext(self, *key, array=formula.area is not None, today=self.today, now=self.now)
        try:
            value = context.formula(formula.node)
            if formula.area is not None:
                result = self._fitted(formula, context.array_of(value))
            else:
                result = _settled(context.first(value), key)
                if isinstance(value, Array) and value.height * value.width > 1 and context.called_add_in:
                    self.cut[key] = value.height, value.width
            if context.got_items and self.source(key)[2].is_cell:
                # A whole table in one cell has lost its item, even if the formula names a cell for it.
                is_table = isinstance(value, Array) and value.width == _ITEM_COLUMNS
                if name := bare_call(formula.text, shows_label=is_table):
                    self.labels[key] = name
                    self.cut.setdefault(key, (1, 1))
        except RecursionError:
            raise UnsupportedFormulaError("a formula that is nested too deeply") from None
        except (ArithmeticError, AssertionError, LookupError, TypeError, ValueError) as defect:
            raise UnsupportedFormulaError(f"this formula ({defect!r})") from defect
        if self._doubt is not None:
            self.doubtful[key] = self._doubt
        return result

    def _fitted(self, formula: Any, result: Array) -> Array:
        """A result in its range. A fixed array repeats or pads it as Excel does; a dynamic one does not."""
        key: CellKey = formula.key
        area: Area = formula.area
        if result.height > area.height or result.width > area.width:
            self.cut[key] = result.height, result.width
        dynamic = formula.element.get("cm") is not None
        if dynamic:
            height, width = min(result.height, area.height), min(result.width, area.width)
            self._spills[key] = Area(area.sheet, *key[1:], area.top + height - 1, area.left + width - 1)

        def item(row: int, column: int) -> Scalar:
            if dynamic and (row >= result.height or column >= result.width):
                return EMPTY
            if 1 < result.height <= row or 1 < result.width <= column:
                return TracedError("#N/A", key, intended=True)
            return _settled(result.at(row, column), key)

        if result.height == 1 == result.width and not dynamic:
            return Array([[item(0, 0)] * area.width] * area.height)
        return Array([[item(row, column) for column in range(area.width)] for row in range(area.height)])

    def outcomes(self, key: CellKey) -> Iterator[tuple[int, int, Scalar]]:
        """The row, column and value of each cell that a calculated formula fills, but for empty texts."""
        result = self._results[key]
        _, top, left = key
        rows: Any = result.rows if isinstance(result, Array) else [[result]]
        for row, line in enumerate(rows, start=top):
            if line.count("") < len(line):
                yield from ((row, column, one) for column, one in enumerate(line, start=left) if one != "")

    def write(self) -> None:
        """Store each result in its cell. Unlike the library, store the doubtful too: they are reported."""
        for key, formula in self._formulas.items():
            if key in self._failed:
                continue
            result = self._results[key]
            if isinstance(result, Array):
                self._write_array(key, formula.area)
            elif not _same(result, formula.cached):
                _store(formula.element, result)

    def _write_array(self, key: CellKey, area: Any) -> None:
        """No cell is made for an empty text: the spare rows of a block would make up most of the file."""
        values = {(row, column): value for row, column, value in self.outcomes(key)}
        for place, element in sheets.elements(self._workbook, area).items():
            _store(element, values.pop(place, ""))
        for row, places in itertools.groupby(values, key=lambda place: place[0]):
            made = {place: Element.create("c", {"r": CellRef(*place).a1}) for place in places}
            for place, element in made.items():
                _store(element, values[place])
            self._sheets[area.sheet].place_cells(row, list(made.values()))


def _store(cell: Element, value: Value) -> None:
    """A cell that holds the value already is left alone, so that its sheet may be saved as it was."""
    if cell.get("t") in (None, "n", "str"):
        with contextlib.suppress(ValueError):
            stored = read_value(cell, shared_strings=None, styles=None)
            if type(value) in (float, str) and value == stored:
                return
    cell.unset("vm")
    write_cached(cell, value if isinstance(value, float | str | bool | ErrorValue) else None)


def _same(one: Value, other: Value) -> bool:
    return one == other and _kind(one) is _kind(other)


def _kind(value: Value) -> type:
    """The type, which tells TRUE from 1."""
    return ErrorValue if isinstance(value, ErrorValue) else type(value)


def _settled(value: Scalar, key: CellKey) -> Scalar:
    """A result as its cell holds it: a blank is 0, and a new error starts here."""
    if isinstance(value, float | str | bool | TracedError):
        return value
    if isinstance(value, ErrorValue):
        return TracedError(value.code, key)
    return 0.0 if value is EMPTY else float(value)  # type: ignore[arg-type]  # a few built-ins give an int
