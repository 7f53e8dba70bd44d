"""What a recalculation could not vouch for, cell by cell."""

import bisect
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from clt_xl.functions.bare_labels import ADVICE
from clt_xl.hosts.headless.add_in import meaning
from clt_xl.hosts.headless.calculator import Calculator
from clt_xl.hosts.headless.context import FormulaContext
from clt_xl.hosts.headless.library import Area, CellKey, Reference, UnsupportedFormulaError, nodes
from clt_xl.hosts.headless.names import Names, address
from clt_xl.hosts.headless.syntax import calls_add_in, expanded
from clt_xl.hosts.headless.values import TracedError

FaultKind = Literal["error", "unsupported", "circular", "array", "dependent"]

_REFERENCES = nodes.CellReference, nodes.AreaReference, nodes.AxisReference, nodes.StructuredReference


@dataclass(frozen=True)
class CellFault:
    """A formula cell whose value is an error, or cannot be trusted.

    Attributes:
        address: The cell, as Sheet!A1.
        kind: "error": an error starts here (NA() is meant, and is no fault). "unsupported": the formula
            cannot be calculated here, and keeps its stored value. "circular": likewise, for a circular
            reference. "array": the result is larger than its range. "dependent": it takes its value or
            its error from a cell of the other kinds.
        reason: A sentence for the user.
        ours: The cell calls a CLT_* function, or refers to one that does, however indirectly.
    """

    address: str
    kind: FaultKind
    reason: str
    ours: bool

    def __str__(self) -> str:
        return f"{self.address}: {self.reason}"


@dataclass(frozen=True)
class Recalculation:
    """What recalculating a workbook came to.

    Attributes:
        formulas: How many formulas the workbook has.
        faults: At most one for each formula: the causes in sheet order, then the cells that depend on them.
    """

    formulas: int
    faults: list[CellFault]


def recalculation(calculator: Calculator, names: Names) -> Recalculation:
    """The account of a finished calculation."""
    keys = calculator.formula_keys
    found = [(key, *fault) for key in keys if (fault := _fault(calculator, key))]
    ours = _downstream_of_add_in(calculator, names) if found else set()
    faults = [CellFault(address(key), kind, reason, key in ours) for key, kind, reason in found]
    return Recalculation(len(keys), sorted(faults, key=lambda fault: fault.kind == "dependent"))


def _fault(calculator: Calculator, key: CellKey) -> tuple[FaultKind, str] | None:
    if key in calculator.circular:
        return "circular", "It is part of a circular reference, and keeps the value stored in the file."
    if key in calculator.kept:
        return "unsupported", (
            f"It keeps the value stored in the file, because clt_xl cannot calculate {calculator.kept[key]}."
        )
    if key in calculator.labels:
        return "array", f"{calculator.labels[key]} gives a label here, not a number. {ADVICE}"
    if key in calculator.cut:
        area = calculator.source(key)[2]
        return "array", (
            "The result has {} by {} cells, but its range has {} by {}, so only a part is stored. "
            "Enter it again over a larger range, or ask for one item."
        ).format(*calculator.cut[key], area.height, area.width)
    errors = (v for _, _, v in calculator.outcomes(key) if isinstance(v, TracedError) and not v.intended)
    error = next(errors, None)
    if error is not None and error.origin == key:
        return "error", error.reason or f"{error.code} {meaning(error)}"
    if error is not None:
        return "dependent", f"It passes on the error of {address(error.origin)}: {meaning(error)}"
    if key in calculator.doubtful:
        source = calculator.doubtful[key]
        state = "is cut short" if source in calculator.cut else "was not recalculated"
        return "dependent", f"It depends on {address(source)}, which {state}."
    return None


def _downstream_of_add_in(calculator: Calculator, names: Names) -> set[CellKey]:
    """The formulas that call the add-in or refer to one that does, going by their text."""
    by_text: dict[str, tuple[bool, list[nodes.Node]]] = {}
    readers: dict[Area, list[CellKey]] = defaultdict(list)
    filled: dict[str, list[tuple[int, int, CellKey]]] = defaultdict(list)
    ours: set[CellKey] = set()
    for key in calculator.formula_keys:
        text, tree, area = calculator.source(key)
        filled[area.sheet] += [(column, row, key) for row, column in area.cells()]
        if text not in by_text:
            parts = expanded(tree, names.trees) if tree else ()
            by_text[text] = calls_add_in(text, names.trees), [n for n in parts if isinstance(n, _REFERENCES)]
        calls, references = by_text[text]
        if calls:
            ours.add(key)
        else:
            for read in _areas(FormulaContext(calculator, *key, now=calculator.now), references):
                readers[read].append(key)
    for cells in filled.values():
        cells.sort()
    feeds: dict[CellKey, list[Area]] = defaultdict(list)
    for area in readers:
        for key in _within(filled[area.sheet], area):
            feeds[key].append(area)
    fresh = list(ours)
    while fresh:
        for area in feeds[fresh.pop()]:
            reached = set(readers.pop(area, ())) - ours
            ours |= reached
            fresh += reached
    return ours


def _areas(context: FormulaContext, references: list[nodes.Node]) -> Iterator[Area]:
    for node in references:
        try:
            value = context.evaluate(node)
        except UnsupportedFormulaError:
            continue
        if isinstance(value, Reference):
            yield from value.areas


def _within(cells: list[tuple[int, int, CellKey]], area: Area) -> Iterator[CellKey]:
    """The formulas that fill a cell of the area, from a list sorted by column and row."""
    last = cells[-1][0] if cells else 0
    for column in range(area.left, min(area.right, last) + 1):
        start = bisect.bisect_left(cells, (column, area.top))
        stop = bisect.bisect_left(cells, (column, area.bottom + 1))
        yield from (key for _, _, key in cells[start:stop])
