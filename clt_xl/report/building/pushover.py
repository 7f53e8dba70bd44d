"""The pushover of a building: its curves, limit states and behaviour factor."""

from collections.abc import Iterator, Mapping

from clt_xl.building.spatial_model import described
from clt_xl.report import text
from clt_xl.report.behaviour import q_working
from clt_xl.report.building.design import Designed
from clt_xl.report.document import Block, Chart, Heading, Series, Table, head, say, table
from clt_xl.report.source import Figure, Source, columns_of
from clt_xl.report.steps import Calculation
from clt_xl.workbooks.building.results import CASES, SECTIONS, STATES, Line


def pushed_cases(source: Source) -> list[int]:
    """The places, among `CASES`, of the runs."""
    return [case for case, cell in enumerate(source.grid("Results_V_d")[0]) if isinstance(cell, float)]


def points(source: Source, name: str, case: int) -> tuple[list[float], list[float]]:
    """One run's displacements and shears in a block of chart points."""
    return source.points(name, 2 * case, 2 * case + 1)


def _chart(source: Source, axis: str) -> Chart:
    cases, series = [case for case in pushed_cases(source) if CASES[case][0] == axis], []
    for colour, case in enumerate(cases):
        notes = () if colour else tuple(STATES)
        series += [
            Series(*points(source, "Results_curves", case), f"{CASES[case][1]} pattern", colour=colour),
            Series(*points(source, "Results_bilinear", case), "", "dashed", colour),
            Series(*points(source, "Results_states", case), "", "dots", colour, notes),
        ]
    V_d = source.at("Results_V_d", 0, cases[0])
    series.append(
        Series([0, max(max(one.x, default=0) for one in series)], [V_d, V_d], "design base shear", "thin", 5)
    )
    fitted = all(one.x for one in series)
    series = [one for one in series if one.x]
    dashed = "Dashed: the bilinear fit." if fitted else "The connectors' curves are assumed."
    caption = f"Capacity in {axis}. {dashed} Dots: first yield, significant damage, near collapse."
    return Chart(caption, "Roof displacement (mm)", "Base shear (kN)", series)


def by_case(source: Source, caption: str, lines: Mapping[str, tuple[text.Text, Line]]) -> Table:
    """A table with a column for each run. `lines` gives the label and the line of each defined name."""
    cases = pushed_cases(source)

    def narrow(name: str, case: int, digits: int | None) -> str:
        cell = source.grid(name)[0][case]
        return cell.replace(", ", "\n") if isinstance(cell, str) else text.shown(cell, digits)

    rows = (
        [label, text.unit(line.unit), *(narrow(name, case, line.digits) for case in cases)]
        for name, (label, line) in lines.items()
    )
    heads = [head("Result"), head("Unit"), *(head(", ".join(CASES[case]), right=True) for case in cases)]
    return table(caption, heads, rows)


def _results(source: Source) -> Table:
    rows = {}
    for line in (line for lines in SECTIONS.values() for line in lines if line.digits is not None):
        state = line.key.rpartition("_")[2]
        label = f"{line.label} at {state}" if state in STATES else line.label
        if any(isinstance(cell, float) for cell in source.grid(f"Results_{line.key}")[0]):
            rows[f"Results_{line.key}"] = text.technical(label), line
    return by_case(source, "Results of each pushover, from the nonlinear analysis.", rows)


def _least_q(source: Source) -> Iterator[Block]:
    case, calc = min(pushed_cases(source), key=lambda case: source.at("Results_q15", 0, case)), Calculation()
    same = ("k", "p", "V_1", "V_d", "V_E", "d_SD", "m_star", "T_star", "qS", "qR", "qD", "q15", "q")
    keys = {key: key for key in same} | {"d_y": "d_knee", "V_SD": "V_SD_bilinear"}
    found: dict[str, Figure] = {name: source.at(f"Results_{key}", 0, case) for name, key in keys.items()}
    found["d_m"] = source.at("Results_bilinear", 2, 2 * case)
    q_working(calc, found, source.grid("Results_rule")[0][case] == "energy")
    yield Heading("The least behaviour factor ({}, {} pattern)".format(*CASES[case]), 2)
    yield calc.done()


def pushover(design: Designed) -> Iterator[Block]:
    """The section, of results that are current."""
    source = design.source
    yield Heading("Pushover")
    yield say(
        f"{described(design.building)} Each direction is pushed in both senses, with three patterns. The "
        "building reaches a limit state when any one connector does. Displacements are those of the roof's "
        "centre of mass, and the largest drifts those of the worst wall or edge. Each curve is that of the "
        "push with the least $q$, which never replaces the design $q$."
    )
    if assumed := design.building.assumed_curves():
        yield say("{}", assumed)
    for axis in design.building.directions:
        yield _chart(source, axis)
    yield _results(source)
    names = [f"Results_connector_{state}" for state in STATES]
    rows = (
        [", ".join(CASES[case]), *(str(source.grid(name)[0][case]).replace("\n", ", ") for name in names)]
        for case in pushed_cases(source)
    )
    yield table("The connector that sets each limit state.", [head("Run"), *map(head, STATES.values())], rows)
    heads = {label: head(label) for label in ("Direction", "Pattern", "Storey")}
    heads |= {f"Drift at {state}": head(f"Drift at {state}", "%", 2) for state in STATES}
    yield columns_of("Storey drifts in the pushover, at the centres of mass.", source.rows("Drifts"), heads)
    if not assumed:
        yield from _least_q(source)
