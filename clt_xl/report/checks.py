"""The rows of a Checks table: each one worked out, and all of them on the page of the verdict."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from clt_xl.codes.check import Check, Checklist, printed
from clt_xl.inputs.cells import Cell
from clt_xl.report import text
from clt_xl.report.document import Block, Head, Heading, Outcome, Paragraph, Table, head, say, table
from clt_xl.report.source import Row, Source
from clt_xl.report.steps import Calculation
from clt_xl.workbooks import checks

Worker = Callable[[Calculation, Row], Sequence[Block] | None]
"""Adds the lines of one check, ending in its utilisation. It may return blocks that go before them."""

INTRODUCTION = (
    Heading("Checks"),
    say("Each check at its worst place. It passes where the utilisation $U$ is at most 1."),
)


def applying(source: Source) -> list[Row]:
    """The rows of the table that have a utilisation, whoever added them."""
    rows = source.rows(checks.TABLE) if checks.holds_checks(source.book) else []
    return [row for row in rows if row.has("Utilisation")]


def check_of(row: Row) -> Check:
    """A row with a utilisation."""
    demand, capacity = (row[label] if row.has(label) else None for label in ("Demand", "Capacity"))
    name, where, unit, rule = map(row.words, ("Check", "Where", "Unit", "Rule"))
    used = row["Utilisation"]
    return Check(name, where, used, "", demand, capacity, unit, rule, checks.is_unmet(used, capacity))


def ratio(calc: Calculation, row: Row, demand: tuple[str, float], capacity: tuple[str, float]) -> None:
    """The last line of a check, from the symbol and the value of each side, held to the row's cells."""
    for label, (_, value) in (("Demand", demand), ("Capacity", capacity)):
        if row.has(label):
            row[label].confirm(value)
    values = {name: value for name, value in (demand, capacity) if name.isidentifier()}
    formula = demand[0] if capacity[0] == "1" else f"{demand[0]} / {capacity[0]}"
    calc.derive("Utilisation", f"U = {formula}", "", row["Utilisation"], **values)


def as_shown(calc: Calculation, check: Check) -> None:
    """A check of which the report knows only its row."""
    source, demand, capacity = "The workbook's own formula", check.demand, check.capacity
    if demand is not None and capacity is not None:
        calc.given("Demand", "E_d", demand, check.unit, source)
        calc.given("Capacity", "R_d", capacity, check.unit, source)
        if capacity and math.isclose(demand / capacity, check.utilisation, rel_tol=1e-7, abs_tol=1e-9):
            calc.derive("Utilisation", "U = E_d / R_d", E_d=demand, R_d=capacity)
            return
    calc.given("Utilisation", "U", check.utilisation, source=source)


def met_or_not(calc: Calculation, row: Row) -> None:
    """A condition without a measure."""
    calc.given("Utilisation: 0 where the condition is met, and 2 where it is not", "U", row["Utilisation"])


def section(check: Check, working: Iterable[Block], ours: bool = True) -> Iterator[Block]:
    """One check, from its heading to its result. The rule of one that is not `ours` is printed as typed."""
    yield Heading(f"{check.name} ({check.where})" if check.where else check.name, 2)
    if check.rule:
        yield Paragraph(text.technical(check.rule) if ours else check.rule, small=True)
    yield from working
    measure = f"$U$ = {check.reading} {'≤' if check.passed else '>'} 1"
    words = text.prose(f"{{}}: {check.reading if check.is_condition else measure}", check.name)
    yield Outcome("PASS", "pass", words) if check.passed else Outcome("FAIL", "fail", words)


def worked_check(row: Row, worker: Worker | None) -> Iterator[Block]:
    """The section of a row."""
    check, calc = check_of(row), Calculation()
    before = worker(calc, row) if worker else None
    if not worker:
        as_shown(calc, check)
    return section(check, [*(before or ()), calc.done()], ours=bool(worker))


def worked_checks(source: Source, workers: Mapping[str, Worker]) -> Iterator[Block]:
    """A section with every check that applies. `workers` has those that the template ships with, by name."""
    rows, unused = applying(source), dict(workers)
    yield from INTRODUCTION if rows else ()
    for row in rows:
        yield from worked_check(row, unused.pop(row.words("Check"), None))


def verdict(checklist: Checklist) -> Outcome:
    """The outcome of all the checks."""
    if not checklist.made:
        return Outcome("NO CHECK", "open", "No check applies. The report gives values only.")
    if failed := sum(not check.passed for check in checklist.made):
        return Outcome(
            "FAIL", "fail", f"{checklist.words} Checks that fail: {failed} of {len(checklist.made)}."
        )
    return Outcome("PASS", "pass", checklist.words)


def _brief(value: float | None) -> str:
    """A cell of the overview. Three decimals would hide a small number."""
    return text.figure(float(f"{value:.3g}")) if value and abs(value) < 0.01 else text.shown(value, 3)


def _overview(made: Sequence[Check]) -> Table:
    columns: dict[Head, Sequence[Cell]] = {
        head("Check"): [check.name for check in made],
        head("Where"): [check.where for check in made],
        head("Demand", right=True): [_brief(check.demand) for check in made],
        head("Capacity", right=True): [_brief(check.capacity) for check in made],
        head("Unit"): [text.unit(check.unit) for check in made],
    }
    columns = {label: cells for label, cells in columns.items() if any(cells)}
    marks = [(n, len(columns) + at) for n, check in enumerate(made) if not check.passed for at in (0, 1)]
    digits = max(len(printed(check.utilisation).partition(".")[2]) for check in made)
    columns[head("Utilisation", digits=digits)] = [
        check.reading if check.is_condition else check.utilisation for check in made
    ]
    columns[head("Result")] = ["pass" if check.passed else "FAIL" for check in made]
    return table("", list(columns), zip(*columns.values(), strict=True), marks)


def overview(checklist: Checklist) -> Iterator[Block]:
    """Every check in brief."""
    if checklist.made:
        yield _overview(checklist.made)
    for check in checklist.to_mend:
        yield say("To mend '{}': {}", check.name, check.remedy)
    if checklist.omitted:
        yield say("NOT CHECKED: {}.", "; ".join(map(str, checklist.omitted)))
    if checklist.idle:
        yield say("These do not apply: {}.", "; ".join(checklist.idle), small=True)
