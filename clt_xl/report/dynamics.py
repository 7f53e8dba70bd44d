"""The report of the dynamics workbook: that of its building, then its IDA and its time history."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from clt_xl.assessment.fragility_statistics import LIMIT_STATES
from clt_xl.building.model import DIRECTIONS
from clt_xl.codes.check import Checklist
from clt_xl.errors import CltError
from clt_xl.report import checks, text
from clt_xl.report.building import body as building
from clt_xl.report.document import Block, Body, Chart, Heading, Series, Table, head, say, table
from clt_xl.report.generic import whole_table
from clt_xl.report.source import Row, Source, declared_table, split_head
from clt_xl.report.steps import Calculation
from clt_xl.workbooks.building.results import STATES
from clt_xl.workbooks.dynamics import fields
from clt_xl.workbooks.dynamics.result_sheets import TABLES
from clt_xl.workbooks.dynamics.results import BY_DIRECTION, ENERGIES, IN_PLAN, STATISTICS

_CHECK_COLUMNS = ("check", "where", "median", "beta", "demand", "capacity", "utilisation")
_PGA = "Peak ground acceleration (m/s²)"
_MOST_WRITTEN_OUT = 50


def _has_ida(source: Source) -> bool:
    status = source.words("IDA_status")
    if not status.startswith(("PASS", "FAIL", "NOT RUN")):
        raise CltError(f"{source.book.read('IDA_status').address()}: {status} No report is written.")
    return not status.startswith("NOT RUN")


def _check_rows(source: Source) -> list[Row]:
    block, columns = source.book.read("IDA_checks"), {label: n for n, label in enumerate(_CHECK_COLUMNS)}
    return [row for n in range(len(block.rows)) if (row := Row(block, n, columns)).has("Utilisation")]


def _setting(source: Source, name: str) -> float:
    return float(fields.SETTINGS[name].read_typed(source.cell(name)) or source["Site_pga"])


def _median(source: Source, calc: Calculation, row: Row, state: str) -> float:
    records = [one for one in source.rows("IDA_records") if one.words("Direction") == row.words("Where")]
    label, what = f"PGA at {state}", f"Median peak ground acceleration at {state}"
    if 1 < len(records) <= _MOST_WRITTEN_OUT and all(one.has(label) for one in records):
        levels, origin = [one[label] for one in records], "Rinaldi (2021), Eq. 5.17"
        return calc.derive(what, "a_m = exp(mean(ln(a_i)))", "m/s2", row["Median"], origin, a_i=levels)
    return calc.given(what, "a_m", row["Median"], "m/s2", "The fragility, at most the highest level run")


def _annual(source: Source, calc: Calculation, row: Row) -> None:
    state = row.words("Check").split()[-1]
    median = _median(source, calc, row, state)
    beta = calc.given("Total dispersion, or that of the records if greater", "beta_total", row["Beta"])
    if row["Demand"] >= 1:
        calc.given("The formula gives more than 1, so the probability is", "P", row["Demand"], "1/year")
        checks.ratio(calc, row, ("P", row["Demand"]), ("P_target", row["Capacity"]))
        return
    S_ref, target, k, T_ref = (
        _setting(source, name) for name in ("Hazard_pga", f"Target_{state}", "Hazard_k", "Hazard_period")
    )
    letters = {"median": "a_m", "S_ref": "a_ref", "utilisation": "U"}
    for what, step, cell in (
        ("Hazard at the median", "H", None),
        ("Annual probability", "P", row["Demand"]),
        ("Its target", "P_target", row["Capacity"]),
        ("Utilisation", "utilisation", row["Utilisation"]),
    ):
        calc.call(
            what, "CLT_RELIABILITY", (median, S_ref, target, k, beta, T_ref), cell, step=step, letters=letters
        )


def _statistics(source: Source, axes: list[str]) -> Iterator[Table]:
    cases = [(axis, state) for axis in DIRECTIONS for state in LIMIT_STATES]
    places = [n for n, (axis, _) in enumerate(cases) if axis in axes]
    rows = [
        [
            line.label,
            text.unit(line.unit),
            *(text.shown(source.grid(name)[0][n], line.digits) for n in places),
        ]
        for name, line in STATISTICS.items()
    ]
    heads = [head("Over the records"), head("Unit")]
    yield table(
        "Limit states.", heads + [head("{1} in {0}".format(*cases[n]), right=True) for n in places], rows
    )
    by_axis = (
        [text.technical(label), unit, *(source.cell(f"{name}_{axis}") for axis in axes)]
        for name, (label, unit, _) in BY_DIRECTION.items()
    )
    yield table("Directions.", heads + [head(axis, digits=2) for axis in axes], by_axis)


def _ida(source: Source, rows: list[Row]) -> Iterator[Block]:
    axes = [axis for axis in DIRECTIONS if source.has(f"IDA_T1_{axis}")]
    yield Heading("Incremental dynamic analysis")
    yield say(
        "Each record is scaled up until a connector yields (Y), and reaches significant damage (SD) and near "
        "collapse (NC). These levels come from the nonlinear analysis. The fragilities are lognormal."
    )
    yield declared_table("Limit states of each record.", source.rows("IDA_records"), TABLES["IDA_records"])
    yield from _statistics(source, axes)
    for axis in axes:
        curves = [Series(*source.points(f"IDA_curves_{axis}"), "", "thin")]
        yield Chart(f"Each record in {axis}.", "Largest storey drift (%)", _PGA, curves, height=5.5)
        fits = ((source.points(f"IDA_fragility_{axis}", 0, n + 1), n) for n in range(len(LIMIT_STATES)))
        if series := [Series(x, y, LIMIT_STATES[n], colour=n) for (x, y), n in fits if y]:
            yield Chart(f"Fragility in {axis}.", _PGA, "Probability", series, height=5.5)
    for row in rows:
        yield from checks.worked_check(row, partial(_annual, source))


def _history(source: Source) -> Iterator[Block]:
    yield Heading("One time history")
    yield say("{}.", source.words("History_case"))
    for caption, labels, columns in (
        ("The record.", ("Time (s)", "Ground (m/s²)"), (0, 1)),
        ("Displacement of the roof.", ("Time (s)", "Roof (mm)"), (0, 2)),
        ("Base shear against it.", ("Roof (mm)", "Base shear (kN)"), (2, 3)),
    ):
        yield Chart(
            caption, *labels, [Series(*source.points("History_points", *columns), "", "thin")], height=4.5
        )
    yield declared_table("Peaks of each storey.", source.rows("History_storeys"), TABLES["History_storeys"])
    if source.has("History_plan"):
        heads = [head(*split_head(one), 2) for one in IN_PLAN]
        yield table("Peaks of the roof in plan.", heads, source.grid("History_plan"))
    states = ([name, *row] for name, row in zip(STATES.values(), source.grid("History_states"), strict=True))
    heads = [head("Limit state"), head("Utilisation", digits=2), head("Governing connector")]
    yield table("The connectors in this one run. These are not checks.", heads, states)
    caption = (
        f"Energy at the end; {text.shown(source['History_energy_error'], 3)} % of the input is unbalanced."
    )
    energies = zip(ENERGIES.values(), source.numbers("History_energy"), strict=True)
    yield table(caption, [head("Part"), head("Energy", "kNm", 3)], energies)


def body(source: Source) -> Body:
    """The report. The annual probabilities count in its verdict."""
    ida, history = _has_ida(source), source.words("History_status").startswith("CURRENT")
    design, rows = building.body(source), _check_rows(source) if ida else []
    blocks: list[Block] = [
        Heading("Inputs of the dynamic analyses"),
        say(
            "The model is that of the pushover, with a cyclic law for each connector. Where its floors "
            "twist, their masses are moved away from the centre of stiffness by the accidental "
            "eccentricity. The intensity of a pair of components is the geometric mean of their peaks."
        ),
        source.inputs("Records, damping, search and hazard.", fields.SHARED | fields.HISTORY | fields.IDA),
        *(part for name in fields.TABLES for part in whole_table(source, name, ours=True)),
        *(_ida(source, rows) if ida else ()),
        *(_history(source) if history else ()),
    ]
    warnings = source.words("IDA_warnings").splitlines() if ida else []
    if not ida:
        warnings.append(
            "The incremental dynamic analysis has not been run, so no annual probability is checked."
        )
    if history:
        warnings += [f"Time history: {words}" for words in source.words("History_warnings").splitlines()]
    elif source.words("History_status").startswith("STALE"):
        warnings.append("The time history is left out: an input has changed since it was run.")
    return replace(
        design,
        title="Design and dynamic analysis of a CLT building",
        fingerprint=source.fingerprint(["Inputs_fingerprint", *fields.SETTINGS, *fields.TABLES]),
        warnings=[*design.warnings, *warnings],
        blocks=[*design.blocks, *blocks],
        checklist=(design.checklist or Checklist()) + Checklist([*map(checks.check_of, rows)]),
    )
