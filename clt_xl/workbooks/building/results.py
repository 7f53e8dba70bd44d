"""What the pushover writes: the defined names, and how a run becomes their cells."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from clt_xl.building.engine_model import PATTERNS
from clt_xl.building.model import DIRECTIONS
from clt_xl.inputs.cells import Cell, Grid

if TYPE_CHECKING:
    from clt_xl.assessment.building_pushover import Pushover
    from clt_xl.assessment.q_factor import QComponents

CASES = tuple(product(DIRECTIONS, PATTERNS))
"""The direction and pattern of each result column."""

CASE_HEADS = tuple(f"{axis}, {pattern}" for axis, pattern in CASES)
CURRENT, STALE = 'LEFT(Results_status,7)="CURRENT"', 'LEFT(Results_status,5)="STALE"'

STATES = {"Y": "First yield, Y", "SD": "Significant damage, SD", "NC": "Near collapse, NC"}
CURVE_POINTS = 100
NO_Q = "No q: the connectors' curves are assumed from data sheets"


@dataclass(frozen=True)
class Line:
    """A row of results. Its cells, one for each case, have a defined name such as `Results_<key>`."""

    key: str
    label: str
    unit: str
    digits: int | None
    value: "Callable[[Pushover], Cell]"

    @property
    def wraps(self) -> bool:
        """Whether its cells hold several lines of text."""
        return self.key.startswith(("connector", "push", "wall"))


def _state(state: str) -> list[Line]:
    return [
        Line(f"d_{state}", "Roof displacement", "mm", 1, lambda run: run.result.limit_states[state].d_mm),
        Line(f"V_{state}", "Base shear", "kN", 1, lambda run: run.result.limit_states[state].V_kN),
        Line(
            f"drift_{state}",
            "Largest storey drift",
            "%",
            2,
            lambda run: 100 * max(run.run.drifts(run.result.limit_states[state].d_mm)),
        ),
        Line(
            f"connector_{state}",
            "Governing connector",
            "",
            None,
            lambda run: run.result.limit_states[state].connector.describe().replace(", ", "\n", 1),
        ),
    ]


def _of_q(value: "Callable[[QComponents], Cell]") -> "Callable[[Pushover], Cell]":
    """Blank for a run on assumed curves."""
    return lambda run: value(run.q) if run.q else None


SECTIONS = {
    "Behaviour factor": [
        Line("push", "The push with the least q", "", None, lambda run: run.run.push.way.replace(", ", "\n")),
        Line("qS", "qS = V_1 / V_d", "", 2, _of_q(lambda q: q.qS)),
        Line("qR", "qR = V_SD / V_1", "", 2, _of_q(lambda q: q.qR)),
        Line("qD", "qD = V_E / V_SD", "", 2, _of_q(lambda q: q.qD)),
        Line("q15", "q15 = 1.5 qR qD", "", 2, _of_q(lambda q: q.q15)),
        Line("q", "q = qS qR qD", "", 2, _of_q(lambda q: q.q)),
    ],
    **{title: _state(state) for state, title in STATES.items()},
    "Bilinear curve": [
        Line("V_d", "Design base shear V_d", "kN", 1, lambda run: run.V_d),
        Line("V_1", "First yield V_1", "kN", 1, _of_q(lambda q: q.V_1)),
        Line("k", "First slope k", "kN/mm", 2, _of_q(lambda q: q.fit.k)),
        Line("d_knee", "Knee d_y", "mm", 1, _of_q(lambda q: q.fit.d_y)),
        Line("V_knee", "Knee V_y", "kN", 1, _of_q(lambda q: q.fit.V_y)),
        Line("p", "Second slope over first, p", "", 3, _of_q(lambda q: q.fit.p)),
        Line("V_max", "Peak V_max", "kN", 1, lambda run: run.result.V_max_kN),
        Line("V_SD_bilinear", "V_SD, on the bilinear curve", "kN", 1, _of_q(lambda q: q.V_SD)),
        Line("V_E", "Elastic demand V_E", "kN", 1, _of_q(lambda q: q.V_E)),
        Line("rule", "V_E follows from equal", "", None, _of_q(lambda q: q.rule.removeprefix("equal "))),
    ],
    "Periods": [
        Line("T1", "T1, first slope of the backbones", "s", 3, lambda run: run.result.T1_s),
        Line("T1_cyclic", "T1, stiffness in small cycles", "s", 3, lambda run: run.T1_cyclic),
        Line("m_star", "Equivalent mass m*", "t", 1, lambda run: run.m_star),
        Line("T_star", "T*, of the bilinear curve", "s", 3, _of_q(lambda q: q.T_star)),
    ],
}

Points = list[tuple[float, float]]


def _curve(run: "Pushover") -> Points:
    """The limit states, the peak, and those other points of the curve that best keep its shape."""
    d, V = np.asarray(run.result.curve_d_mm), np.asarray(run.result.curve_V_kN)
    states = (int(np.abs(d - state.d_mm).argmin()) for state in run.result.limit_states.values())
    kept = sorted({0, len(d) - 1, int(V.argmax()), *states})
    while len(kept) < min(CURVE_POINTS, len(d)):
        miss = np.abs(V - np.interp(d, d[kept], V[kept]))
        miss[kept] = -1
        kept = sorted([*kept, int(miss.argmax())])
    return [(float(d[index]), float(V[index])) for index in kept]


def _bilinear(run: "Pushover") -> Points:
    if run.q is None:
        return []
    fit, end = run.q.fit, float(run.result.curve_d_mm[-1])
    return [(0.0, 0.0), (fit.d_y, fit.V_y), (fit.d_m, fit.V_m), (end, fit.V_m)]


def _states(run: "Pushover") -> Points:
    return [(run.result.limit_states[state].d_mm, run.result.limit_states[state].V_kN) for state in STATES]


SERIES: "dict[str, tuple[int, Callable[[Pushover], Points]]]" = {
    "Results_states": (len(STATES), _states),
    "Results_bilinear": (4, _bilinear),
    "Results_curves": (CURVE_POINTS, _curve),
}
"""The blocks that the charts draw: their rows and points. Each case has two columns, d and V."""


def once_each(runs: "Sequence[Pushover]", warnings: "Callable[[Pushover], Iterable[str]]") -> list[str]:
    """The warnings of several runs. Those that differ only from their first figure on are given once."""
    kinds: dict[str, list[tuple[str, str]]] = {}
    for run in runs:
        for text in filter(None, warnings(run)):
            kinds.setdefault(re.split(r"\d", text)[0], []).append((f"{run.direction} {run.pattern}", text))
    found = []
    for (case, text), *others in kinds.values():
        if len(others) + 1 == len(runs) and all(other == text for _, other in others):
            found.append(text)
        else:
            found.append(
                f"{case}: {text}" + (f" Likewise {', '.join(c for c, _ in others)}." if others else "")
            )
    return found


def result_blocks(runs: "Sequence[Pushover]") -> dict[str, Grid]:
    """The cells of every result. A direction that was not pushed is cleared."""
    by_case = {(run.direction, run.pattern): run for run in runs}
    columns = [by_case.get(case) for case in CASES]
    blocks: dict[str, Grid] = {
        f"Results_{line.key}": [[line.value(run) if run else None for run in columns]]
        for lines in SECTIONS.values()
        for line in lines
    }
    for name, (rows, points) in SERIES.items():
        series = [points(run) if run else [] for run in columns]
        blocks[name] = [
            [cell for one in series for cell in (one[row] if row < len(one) else (None, None))]
            for row in range(rows)
        ]
    blocks["Drifts"] = [
        [run.direction, run.pattern, float(storey), *(100 * drift for drift in drifts)]
        for run in runs
        for storey, drifts in enumerate(
            zip(*(run.result.limit_states[state].drifts for state in STATES), strict=True), start=1
        )
    ]
    return blocks
