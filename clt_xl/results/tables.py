"""The blocks of results that CLT_BUILDING_TABLE hands to a sheet."""

from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate
from operator import itemgetter
from typing import Any

from clt_xl.building.checks import CHECKS, Assessment, Check
from clt_xl.building.checks.remedies import advice
from clt_xl.building.model import DIRECTIONS
from clt_xl.codes.check import NOT_APPLICABLE, NOT_CHECKED
from clt_xl.errors import CltError, choose
from clt_xl.inputs.building.packing import Packed
from clt_xl.inputs.cells import LONGEST_IN_BLOCK
from clt_xl.results import handover, plan
from clt_xl.results.columns import Result, Value
from clt_xl.results.figures import FIGURES, Project
from clt_xl.results.storey_columns import STOREY_PAGES, StoreyRow
from clt_xl.results.wall_columns import WALL_PAGES, WallRow, wall_rows
from clt_xl.results.wall_working import governing_wall, wall_steps, walls_named

Getters = Mapping[str, Callable[[Any], Value]]


def by_head(pages: Sequence[Sequence[Result[Any]]]) -> dict[str, Result[Any]]:
    """Columns, by the heads that they have on a sheet."""
    return {result.field.header: result for page in pages for result in page}


WALL_COLUMNS, STOREY_COLUMNS = by_head(WALL_PAGES), by_head(STOREY_PAGES)


def _walls(project: Project) -> list[WallRow | None]:
    """With a gap for each blank row of the input table."""
    by_place = dict(zip(project.inputs.wall_places, wall_rows(project.assessment), strict=True))
    return [by_place.get(place) for place in range(1, max(by_place) + 1)]


def _storeys(project: Project) -> list[StoreyRow]:
    return [StoreyRow(project.assessment, storey.number) for storey in project.building.storeys]


CHECK_HEADS = ("Key", "Check", "Where", "Demand", "Capacity", "Unit", "Utilisation", "Result", "Rule")
ADVICE, CONDITION = "Remedy", "Condition"
"""Further heads of Checks: what would mend the governing check, and 1 for one that is simply met or not."""


def check_cells(check: Check) -> list[Value]:
    """The cells of a check that was made, in the order of `CHECK_HEADS`."""
    figures = check.demand, check.capacity, check.unit, round(check.utilisation, 9)
    return [check.key, check.name, check.where, *figures, "pass" if check.passed else "FAIL", check.rule]


def check_rows(assessment: Assessment) -> list[list[Value]]:
    """Every linear check, whether it applies or not."""
    made, design = {check.key: check for check in assessment.checks}, assessment.building.design
    lacking = {omission.name for omission in assessment.not_checked}
    return [
        check_cells(made[key])
        if key in made
        else [
            key,
            title,
            *[None] * 5,
            NOT_CHECKED if title in lacking else NOT_APPLICABLE,
            rule.source(design),
        ]
        for key, title, rule, _ in CHECKS
    ]


def _checks(project: Project) -> list[list[Value]]:
    assessment = project.assessment
    made, governing = {check.key: check for check in assessment.checks}, assessment.governing
    return [
        [*row, advice(assessment, check) if check is governing else None, bool(check and check.is_condition)]
        for row in check_rows(assessment)
        for check in [made.get(str(row[0]))]
    ]


MODE_HEADS = ("Mode", "Period (s)", "Mass in X (%)", "Mass in Y (%)", "Sum in X (%)", "Sum in Y (%)")


def _modes(project: Project) -> list[Sequence[Value]]:
    modes = project.assessment.analysis.modes
    found = dict(zip(project.building.directions, (100 * modes.mass_shares).T.tolist(), strict=True))
    shares = [found.get(axis, [0.0] * len(modes.periods)) for axis in DIRECTIONS]
    numbers = range(1, len(modes.periods) + 1)
    return list(zip(numbers, modes.periods.tolist(), *shares, *map(accumulate, shares), strict=True))


SPECTRUM_HEADS, SPECTRUM_POINTS = ("Period (s)", "Elastic (m/s2)", "Design (m/s2)"), 61


def _spectrum(project: Project) -> list[Sequence[Value]]:
    """At periods that close up towards zero, with T_C among them."""
    site, q, rising = project.building.spectrum, project.assessment.analysis.q, SPECTRUM_POINTS // 3
    end, falling = min(4.0, site.longest_period), SPECTRUM_POINTS - 1 - rising
    periods = [site.T_C * (n / rising) for n in range(rising + 1)]
    periods += [min(end, site.T_C * (end / site.T_C) ** (n / falling)) for n in range(1, falling + 1)]
    return [(T, site.elastic(T), site.design(T, q)) for T in periods]


def _storey_chosen(project: Project) -> int:
    """Whatever is no storey is taken for the ground: a slip in what is shown must not stop the verdict."""
    number = project.chosen.rpartition(";")[2].strip()
    return int(number) if number.isdecimal() and 1 <= int(number) <= len(project.building.storeys) else 1


def _working(project: Project) -> list[Sequence[Value]]:
    names, storey = project.chosen.rpartition(";")[0], _storey_chosen(project)
    try:
        wall, *_ = walls_named(project.assessment, names, storey) or [governing_wall(project.assessment)]
    except CltError as error:
        return [(str(error), None, None)]
    rows: list[Sequence[Value]] = [(f"Wall {wall.wall.where}", None, None)]
    for step in wall_steps(project.assessment, wall):
        words, _, numbers = str(step._replace(source="")).partition("\n    ")
        rows.append((words, numbers, step.source))
    return rows


WORKING_HEADS = ("Step", "Formula, numbers and result", "Source")


CORE_HEADS = ("Core", "Storey", "V_x (kN)", "V_y (kN)", "M_x (kNm)", "M_y (kNm)", "T (kNm)")


def _cores(project: Project) -> list[Sequence[Value]]:
    """At their bases."""
    return [core for core in project.assessment.analysis.cores if core.storey == 1]


def _by_place(heads: Sequence[str]) -> Getters:
    return {head: itemgetter(place) for place, head in enumerate(heads)}


TABLES: dict[str, tuple[Callable[[Project], Sequence[Any]], Getters]] = {
    "Walls": (_walls, {head: result.value for head, result in WALL_COLUMNS.items()}),
    "Storeys": (_storeys, {head: result.value for head, result in STOREY_COLUMNS.items()}),
    "Checks": (_checks, _by_place((*CHECK_HEADS, ADVICE, CONDITION))),
    "Figures": (lambda project: [project], FIGURES),
    "Modes": (_modes, _by_place(MODE_HEADS)),
    "Spectrum": (_spectrum, _by_place(SPECTRUM_HEADS)),
    "Cores": (_cores, _by_place(CORE_HEADS)),
    "Plan": (
        lambda project: plan.plan_rows(
            project.assessment, _storey_chosen(project), project.inputs.wall_places
        ),
        _by_place(plan.HEADS),
    ),
    "Schedule": (lambda project: handover.schedule(project.building), _by_place(handover.SCHEDULE_HEADS)),
    "Foundation": (lambda project: handover.on_the_ground(project.assessment), handover.FOUNDATION_COLUMNS),
    "Working": (_working, _by_place(WORKING_HEADS)),
}


def _cell(value: Value) -> float | str:
    if isinstance(value, str):
        return value if len(value) <= LONGEST_IN_BLOCK else value[: LONGEST_IN_BLOCK - 3] + "..."
    return "" if value is None else float(value)


def block(
    packed: Packed,
    table: str,
    heads: Sequence[str],
    first: int = 1,
    rows: int | None = None,
    chosen: str = "",
) -> list[list[float | str]]:
    """These columns of a table, from the row `first`, cut or filled up with blanks to so many rows."""
    table = choose("table", table, TABLES)
    subjects, getters = TABLES[table]
    wanted = [getters.get(head) or getters[choose(f"A head of {table}", head, getters)] for head in heads]
    listed = subjects(Project(packed.inputs, packed.assessment, chosen=chosen))[first - 1 :][:rows]
    blank: list[float | str] = [""] * len(heads)
    found = [blank if one is None else [_cell(get(one)) for get in wanted] for one in listed]
    if table == "Figures":
        return [[value] for row in found for value in row] or [[""]]
    return found + [blank] * ((rows or 1) - len(found))
