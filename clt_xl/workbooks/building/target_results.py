"""What the pushover writes of the target displacement: the defined names, and their cells."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from clt_xl.assessment.demands import joint_density
from clt_xl.assessment.sdof import Point
from clt_xl.assessment.target import elastic_demand
from clt_xl.assessment.target_check import governing
from clt_xl.assessment.target_rules import METHODS
from clt_xl.building.model import DIRECTIONS, Building
from clt_xl.inputs.cells import Cell, Grid
from clt_xl.workbooks.building.results import CASES, Line, once_each
from clt_xl.workbooks.look import PASS_LIMIT

if TYPE_CHECKING:
    from collections.abc import Mapping

    from clt_xl.assessment.building_pushover import Pushover
    from clt_xl.assessment.building_target import BuildingTarget
    from clt_xl.engine.results import LimitState

CHART_POINTS = 100
CHART_LINES = ("Capacity", "Elastic", *METHODS)
"""The lines of a direction's chart. Each has two columns in `Target_lines_<direction>`: S_d and S_a."""

_METHOD_LABELS = {
    "N2": "N2: EN 1998-1, Annex B",
    "N2-CLT": "N2-CLT: Hummel's CLT rule",
    "CSM": "CSM: damping from the curve",
    "CSM15": "CSM15: 15 % damping",
}
_LIMITS = {"SD": "SD", "peak": "peak", "torsion": "SD, modal twist"}


def _by_method(method: str) -> Line:
    def value(run: "Pushover") -> Cell:
        found = run.target.targets[method].performance
        return found.d_t if found else "no point"

    return Line(f"d_{method.replace('-', '_')}", _METHOD_LABELS[method], "mm", 1, value)


def _at_target(
    key: str, label: str, unit: str, digits: int | None, value: "Callable[[Mapping[str, LimitState]], Cell]"
) -> Line:
    return _of_target(key, label, unit, digits, lambda target: value(target.states or {}))


def _of_target(
    key: str, label: str, unit: str, digits: int | None, value: "Callable[[BuildingTarget], Cell]"
) -> Line:
    return Line(key, label, unit, digits, lambda run: value(run.target) if run.target.performance else None)


def _storey_of_largest_drift(target: "BuildingTarget") -> float:
    drifts = target.run.drifts(target.reach)
    return 1.0 + drifts.index(max(drifts))


def _against(name: str) -> list[Line]:
    return [
        _at_target(
            f"connector_{name}",
            "Nearest connector",
            "",
            None,
            lambda at: at[name].connector.describe().replace(", ", "\n", 1),
        ),
        _at_target(f"uplift_{name}", "Its uplift", "mm", 1, lambda at: at[name].connector.uplift_mm),
        _at_target(f"slip_{name}", "Its slip", "mm", 1, lambda at: at[name].connector.slip_mm),
        _at_target(
            f"used_{name}", f"These over their limits at {name}", "", 2, lambda at: at[name].utilisation
        ),
        Line(
            f"drift_{name}",
            f"Largest storey drift at {name}",
            "%",
            2,
            lambda run: 100 * max(run.target.run.drifts(run.target.result.limit_states[name].d_mm)),
        ),
    ]


def _outcome(run: "Pushover") -> str:
    target = run.target
    if not target.performance:
        return "FAIL: no point"
    return (
        "pass"
        if target.utilisation <= PASS_LIMIT
        else f"FAIL: past {'peak' if target.limited_by == 'peak' else 'SD'}"
    )


SECTIONS = {
    "Roof target by each method": [
        Line("push", "The worst push", "", None, lambda run: run.target.run.push.way.replace(", ", "\n")),
        Line(
            "friction",
            "Worse with or without friction",
            "",
            None,
            lambda run: "with" if run.target.friction else "without",
        ),
        *map(_by_method, METHODS),
        Line("Gamma", "Roof displacement over S_d", "", 2, lambda run: run.target.chosen.capacity.sdof.Gamma),
    ],
    "Check by the chosen method": [
        _at_target("d", "Roof displacement", "mm", 1, lambda at: at["SD"].d_mm),
        _at_target("V", "Base shear", "kN", 1, lambda at: at["SD"].V_kN),
        _of_target("twist", "Twist of the roof", "mrad", 2, lambda target: 1000 * target.twist),
        _of_target("furthest", "Roof at the wall that moves most", "mm", 1, lambda t: t.furthest[1]),
        _of_target("drift", "Largest storey drift", "%", 2, lambda t: 100 * max(t.run.drifts(t.reach))),
        _of_target("storey", "Its storey", "", 0, _storey_of_largest_drift),
        Line("limit", "Limit: SD, or an earlier peak", "mm", 1, lambda run: run.target.d_limit),
        Line("wall", "The wall that sets it", "", None, lambda run: run.target.limit.wall),
        Line("by", "What it is", "", None, lambda run: _LIMITS[run.target.limited_by]),
        Line("utilisation", "Utilisation", "", 2, lambda run: run.target.utilisation),
        Line("outcome", "Result", "", None, _outcome),
        Line("scale", "Bearable factor on the spectrum", "", 3, lambda run: run.target.scale),
        Line("ag", "Bearable ag, 2004 spectrum", "m/s2", 3, lambda run: run.target.ag),
    ],
    "The target against SD": _against("SD"),
    "The target against NC": _against("NC"),
}
"""Rows with a cell for each of `CASES`, named `Target_<key>`."""

WALL_FACTS = {
    "wall": ("Longest wall to the roof", "", None),
    "aspect_ratio": ("Building height over its length", "", 2),
    "beta": ("Its joint density beta", "", 2),
    "alpha": ("alpha = V_max / V_1, modal", "", 2),
}
"""Label, unit and decimals of `Demand_<key>_<direction>`, from which Demirci's models start."""


def target_warnings(runs: "Sequence[Pushover]") -> list[str]:
    """What the user should know of the chosen method's targets, each thing once."""
    return once_each(
        runs, lambda run: (run.target.chosen.reason, *run.target.chosen.warnings, run.target.caution)
    )


def _drawn(points: Sequence[Point]) -> Sequence[Point]:
    if len(points) <= CHART_POINTS:
        return points
    return [points[round(row * (len(points) - 1) / (CHART_POINTS - 1))] for row in range(CHART_POINTS)]


def _side_by_side(lines: Sequence[Sequence[Point]], rows: int) -> Grid:
    return [
        [cell for line in lines for cell in (line[row] if row < len(line) else (None, None))]
        for row in range(rows)
    ]


def _chart(building: Building, run: "Pushover | None") -> tuple[Grid, Grid]:
    """The lines of `CHART_LINES`, and the performance point on each."""
    lines: list[Sequence[Point]] = [()] * len(CHART_LINES)
    points = list(lines)
    if run:
        targets = run.target.targets.values()
        lines = [run.target.chosen.capacity.points, elastic_demand(building.spectrum)]
        lines += [target.demand for target in targets]
        points[-len(METHODS) :] = [[one.performance.point] if one.performance else [] for one in targets]
    return _side_by_side([*map(_drawn, lines)], CHART_POINTS), _side_by_side(points, 1)


def _wall_facts(building: Building, run: "Pushover") -> dict[str, Cell]:
    storeys = len(building.storeys)
    full = (stack[0] for stack in building.stacks(run.direction) if len(stack) == storeys)
    wall = max(full, key=lambda wall: wall.length)
    aspect_ratio = sum(storey.height for storey in building.storeys) / wall.length
    return {
        "wall": wall.name,
        "aspect_ratio": aspect_ratio,
        "beta": joint_density(storeys, wall.panels - 1, aspect_ratio),
        "alpha": run.result.V_max_kN / run.result.limit_states["Y"].V_kN,
    }


def target_blocks(building: Building, runs: "Sequence[Pushover]") -> dict[str, Grid]:
    """The cells of the Target sheet and of its charts. A direction that was not pushed is cleared."""
    by_case = {(run.direction, run.pattern): run for run in runs}
    blocks: dict[str, Grid] = {
        f"Target_{line.key}": [[line.value(by_case[case]) if case in by_case else None for case in CASES]]
        for lines in SECTIONS.values()
        for line in lines
    }
    for axis in DIRECTIONS:
        own = [run for run in runs if run.direction == axis]
        worst = governing(own) if own else None
        blocks[f"Target_pattern_{axis}"] = [[worst.pattern if worst else None]]
        blocks[f"Target_lines_{axis}"], blocks[f"Target_points_{axis}"] = _chart(building, worst)
        facts = _wall_facts(building, by_case[axis, "modal"]) if own else {}
        blocks |= {f"Demand_{key}_{axis}": [[facts.get(key)]] for key in WALL_FACTS}
    blocks["Target_warnings"] = [["\n".join(target_warnings(runs)) or None]]
    return blocks
