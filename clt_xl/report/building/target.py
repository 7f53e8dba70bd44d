"""The target displacement by every method, the plan that it displaces, and the forces that it brings."""

from collections.abc import Iterator, Mapping, Sequence

from clt_xl.assessment.building_plan import displaced_plan
from clt_xl.assessment.building_pushover import Pushover
from clt_xl.assessment.target_check import governing
from clt_xl.assessment.target_rules import METHODS
from clt_xl.building.drawing import Point
from clt_xl.inputs.cells import Grid
from clt_xl.report import text
from clt_xl.report.building.design import Designed
from clt_xl.report.building.drawings import BLUE, GREY, RED, to_scale
from clt_xl.report.building.pushover import by_case
from clt_xl.report.document import Block, Chart, Heading, Series, Table, head, say, table
from clt_xl.report.source import Source, split_head
from clt_xl.workbooks.building import plan_results
from clt_xl.workbooks.building.target_results import CHART_LINES, SECTIONS

_MOST_YIELDS = 20


def _chart(source: Source, axis: str) -> Chart:
    lines = {
        name: source.points(f"Target_lines_{axis}", 2 * n, 2 * n + 1) for n, name in enumerate(CHART_LINES)
    }
    reach, series = 1.5 * max(lines["Capacity"][0]), []
    for n, (name, (d, a)) in enumerate(lines.items()):
        end = next((place + 1 for place, value in enumerate(d) if value > reach), len(d))
        point = source.points(f"Target_points_{axis}", 2 * n, 2 * n + 1)
        series += [Series(d[:end], a[:end], name, "dashed" if name in METHODS else "line", n)]
        series += [Series(*point, "", "dots", n)]
    caption = (
        f"Capacity and demand in {axis}, {source.words(f'Target_pattern_{axis}')} pattern. Dots: the targets."
    )
    labels = "Spectral displacement (mm)", "Spectral acceleration (m/s²)"
    return Chart(caption, *labels, [one for one in series if one.x])


def _listed(caption: str, columns: Mapping[str, int | None], rows: Grid) -> Table:
    return table(text.technical(caption), [head(*split_head(one), columns[one]) for one in columns], rows)


def _plan(run: Pushover) -> Chart:
    def line(points: Sequence[Point]) -> tuple[list[float], list[float]]:
        return [x for x, _ in points], [y for _, y in points]

    plan = displaced_plan(run.target)
    series = [
        Series(*line(one.rest), "At rest", "line" if one.name else "faint", GREY) for one in plan.strokes
    ]
    for name, _, moved in plan.strokes:
        if name == plan.worst:
            series.append(Series(*line(moved), "The worst wall", "thick", RED, [name]))
        else:
            series.append(Series(*line(moved), "Displaced" * bool(name), "thick" if name else "thin", BLUE))
    return to_scale(text.prose("{}", plan.caption), ("x (m)", "y (m)"), series, 10)


def target_displacement(design: Designed, runs: Sequence[Pushover]) -> Iterator[Block]:
    """The section, of results that are current."""
    source = design.source
    yield Heading("Target displacement")
    caption = "Each push, at the worse of with and without friction."
    yield _listed(caption, plan_results.PUSH_COLUMNS, plan_results.push_rows(runs))
    for axis in design.building.directions:
        yield _chart(source, axis)
    for title, lines in SECTIONS.items():
        rows = {f"Target_{line.key}": (text.technical(line.label), line) for line in lines}
        yield by_case(source, f"{title}.", {name: row for name, row in rows.items() if source.book.has(name)})
    yield Heading("The plan at the target, and the order of yielding", 2)
    for axis in design.building.directions:
        yield _plan(worst := governing(runs, axis))
        order = plan_results.yield_rows(worst)
        first = f"The first {_MOST_YIELDS} of {len(order)} yields" if order[_MOST_YIELDS:] else "The yields"
        caption = f"{first} in that push: one for each wall, storey and kind of connector."
        yield _listed(caption, plan_results.YIELD_COLUMNS, order[:_MOST_YIELDS])
    yield Heading("Forces on the walls and the foundation", 2)
    yield say(plan_results.FORCE_NOTE)
    rows_of_forces = plan_results.force_rows(design.assessment, runs)
    yield _listed("Forces in the pushover.", plan_results.FORCE_COLUMNS, rows_of_forces)
