"""What the pushover writes of each push, of the displaced plan, the order of yielding and the forces."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from clt_xl.assessment import force_check
from clt_xl.assessment.building_plan import DisplacedPlan, displaced_plan, yield_order
from clt_xl.assessment.target_check import governing
from clt_xl.building.checks import Assessment
from clt_xl.building.drawing import Point
from clt_xl.building.model import DIRECTIONS
from clt_xl.codes.check import NOT_APPLICABLE, NOT_CHECKED
from clt_xl.inputs.cells import Cell, Grid
from clt_xl.workbooks.building.results import CASES

if TYPE_CHECKING:
    from clt_xl.assessment.building_pushover import Pushover

PUSH_COLUMNS = {
    "Push": None,
    "Friction": None,
    "V_max (kN)": 1,
    "Target (mm)": 1,
    "Limit (mm)": 1,
    "Utilisation": 2,
    "Twist (mrad)": 2,
    "Worst wall": None,
}
"""The heads of `Results_pushes`, each with its decimals."""
PUSH_ROWS = 4 * len(CASES)

YIELD_COLUMNS = {"Connector": None, "No.": 0, "Roof (mm)": 1, "Base shear (kN)": 1, "Share of the target": 2}
YIELD_ROWS = 12

FORCES = "Pushed_forces"
FORCE_COLUMNS = {
    "Wall": None,
    "Storey": 0,
    "V (kN)": 1,
    "V_p (kN)": 1,
    "M (kNm)": 1,
    "N (kN)": 1,
    "One hold-down (kN)": 1,
    "One bracket (kN)": 1,
}
FORCE_NOTE = (
    "The largest forces of all the pushes up to their targets, with mean strengths; they do not act "
    "together. V_p is the shear of capacity design. The rows of storey 1 load the foundation. Floors that "
    f"do not bend leave out the cross walls, and give forces up to {100 * force_check.RIGID_SHORTFALL:.0f} "
    "% too low."
)
CHECK_HEADS = ("Where", "Demand", "Capacity", "Unit", "Utilisation", "Result", "Rule", "Remedy")
"""The columns of `Results_checks`, which has a row for each check of the forces.

One that is not made has the reason in place of its wall.
"""

FRAME = (100.0, 75.0)
"""Of the displaced plan's chart, whose axes are fixed so that it is to scale."""
PLAN_LINES, PLAN_POINTS = ("At rest", "Floor", "Walls", "Worst wall"), 450
"""Each line has two columns in `Target_plan_<direction>`, and a blank row lifts the pen."""


def push_rows(runs: "Sequence[Pushover]") -> Grid:
    """One for each sense and side of each direction and pattern."""
    return [
        [
            f"{push.way}, {push.pattern}",
            "with" if target.friction else "none",
            target.result.V_max_kN,
            target.performance.d_t if target.performance else "no point",
            *(target.d_limit, target.utilisation, 1000 * target.twist, target.limit.wall),
        ]
        for run in runs
        for push, target in run.cases
    ]


def yield_rows(run: "Pushover") -> Grid:
    """Of its worst push."""
    return [[name, float(n), *rest] for n, (name, *rest) in enumerate(yield_order(run.target), start=1)]


def force_rows(assessment: Assessment, runs: "Sequence[Pushover]") -> Grid:
    """Each wall and core, storey by storey from the ground up."""
    forces, rows = force_check.envelope(runs), list[list[Cell]]()
    for one in assessment.walls:
        V, M, N, hold_down, bracket, *_ = forces[one.wall]
        rows.append([one.wall.name, float(one.wall.storey), V, one.loaded.V_p, M, N, hold_down, bracket])
    for (name, storey), (V, M) in force_check.core_envelope(runs).items():
        rows.append([name, float(storey), V, None, M, None, None, None])
    return sorted(rows, key=lambda row: float(str(row[1])))


def _check_rows(assessment: Assessment, runs: "Sequence[Pushover]") -> Grid:
    checks, lacking = force_check.force_checks(assessment, runs)
    found: dict[str, list[Cell]] = {
        c.key: [
            c.where,
            c.demand,
            c.capacity,
            c.unit,
            c.utilisation,
            None,
            c.rule,
            c.remedy or "Nothing to mend.",
        ]
        for c in checks
    }
    reasons = dict(lacking)
    for key, title in force_check.TITLES.items():
        why = NOT_CHECKED if title in reasons else NOT_APPLICABLE
        found.setdefault(key, [reasons.get(title), *[None] * 4, why, force_check.RULES[key], None])
    return [found[key] for key in force_check.TITLES]


def _padded(rows: Grid, height: int, width: int) -> Grid:
    blank: list[Cell] = [None] * width
    return [*rows[:height], *[blank] * (height - len(rows))]


def _framed(plan: DisplacedPlan) -> Grid:
    points = [point for stroke in plan.strokes for point in (*stroke.rest, *stroke.moved)]
    bounds = [(min(values), max(values)) for values in zip(*points, strict=True)]
    scale = 0.94 * min(size / max(high - low, 1) for size, (low, high) in zip(FRAME, bounds, strict=True))

    def line(strokes: Sequence[Sequence[Point]]) -> Grid:
        rows: Grid = []
        for stroke in strokes:
            rows += [
                [
                    size / 2 + scale * (at - sum(ends) / 2)
                    for at, size, ends in zip(point, FRAME, bounds, strict=True)
                ]
                for point in stroke
            ]
            rows.append([None, None])
        return _padded(rows, PLAN_POINTS, 2)

    lines = (
        line([stroke.rest for stroke in plan.strokes]),
        line([stroke.moved for stroke in plan.strokes if not stroke.name]),
        line([stroke.moved for stroke in plan.strokes if stroke.name not in ("", plan.worst)]),
        line([stroke.moved for stroke in plan.strokes if stroke.name == plan.worst]),
    )
    return [[cell for pair in row for cell in pair] for row in zip(*lines, strict=True)]


def plan_blocks(assessment: Assessment, runs: "Sequence[Pushover]") -> dict[str, Grid]:
    """The cells of all these. A direction that was not pushed is cleared."""
    blocks: dict[str, Grid] = {
        "Results_pushes": _padded(push_rows(runs), PUSH_ROWS, len(PUSH_COLUMNS)),
        "Results_checks": _check_rows(assessment, runs),
        "Results_omitted": [["; ".join(map(str, force_check.force_checks(assessment, runs)[1])) or None]],
        FORCES: force_rows(assessment, runs),
    }
    for axis in DIRECTIONS:
        worst = governing(runs, axis) if axis in assessment.building.directions else None
        plan = displaced_plan(worst.target) if worst else None
        cut = plan and sum(len(stroke.rest) + 1 for stroke in plan.strokes) > PLAN_POINTS
        more = " Not every wall is drawn; the report has all." if cut else ""
        blocks[f"Target_caption_{axis}"] = [[plan.caption + more if plan else None]]
        blocks[f"Target_plan_{axis}"] = _padded(
            _framed(plan) if plan else [], PLAN_POINTS, 2 * len(PLAN_LINES)
        )
        blocks[f"Target_yields_{axis}"] = _padded(
            yield_rows(worst) if worst else [], YIELD_ROWS, len(YIELD_COLUMNS)
        )
    return blocks
